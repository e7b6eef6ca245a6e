//! The way from the sources to a value and its warnings, or to a report.

use super::loaded::Loaded;
use super::merged::{Finding, Merged, Weight};
use super::place::Placed;
use super::reading::{Options, Reading};
use super::sources::Source;
use super::suppliers::Suppliers;
use super::unused::Outcome;
use super::{kubernetes, merge};
use crate::decode::Settings;
use crate::gate::RawReport;
use crate::graph::walk::{self, Walker};
use crate::graph::{Graph, Node};
use crate::report::message as m;
use crate::report::{Issue, Param, Report};
use crate::validate::{Validate, warnings};
use std::collections::HashSet;
use std::string::String;
use std::vec::Vec;

/// A load, before and after its one step that needs the type.
pub(super) struct Load {
    pub merged: Merged,
    findings: Vec<Finding>,
    /// The warnings about a source as a whole.
    notes: Vec<Issue>,
    settings: Settings,
    suppliers: Suppliers,
}

impl Load {
    pub fn begin(
        sources: &[Source],
        options: &Options,
        settings: Settings,
        graph: &'static Graph,
    ) -> Result<Self, Report> {
        let mut reading = Reading::of(sources, options, settings, graph);
        core::mem::take(&mut reading.unread).into_result()?;
        Ok(Self::merge(reading, sources, options, settings, graph))
    }

    fn merge(
        reading: Reading,
        sources: &[Source],
        options: &Options,
        settings: Settings,
        graph: &'static Graph,
    ) -> Self {
        let Reading { layers, notes, named, .. } = reading;
        let (merged, mut findings) = merge::merge(graph, layers, &settings, options.merges_indexes);
        if !findings.is_empty() {
            findings.retain(|Finding { issue, spot, .. }| {
                let layer = &merged.layers[spot.layer];
                let is_unknown = issue.code() == m::UNKNOWN_FIELD.code() && layer.is_caseless(spot.token);
                !(is_unknown && named.contains(layer.carrier(spot.token)))
            });
            kubernetes::explain(&merged.layers, &mut findings);
        }
        Self { merged, findings, notes, settings, suppliers: Suppliers::of(sources, options.merges_indexes) }
    }

    /// The warnings about the sources that can be read, whatever faults they have.
    pub fn only_warnings<C: 'static>(
        sources: &[Source],
        options: &Options,
        settings: Settings,
        graph: &'static Graph,
        context: &C,
    ) -> Report {
        let reading = Reading::of(sources, options, settings, graph);
        // A source that is not read may override any value, so no rule can tell what it will be given.
        let is_whole = reading.unread.is_empty();
        let load = Self::merge(reading, sources, options, settings, graph);
        load.warnings(&|| {
            if !is_whole {
                return RawReport::new();
            }
            let tree = load.merged.prepared(&settings);
            let walker = Walker::new(graph, &tree, settings.options(context));
            warnings::gather(settings.limits, context, &|check| walker.run(&check.place))
        })
    }

    /// `decoded` has been given [`faults`](Self::faults) to make its report.
    pub fn end<T: Validate<C>, C: 'static>(self, decoded: Result<T, Report>, context: &C) -> Result<Loaded<T>, Report> {
        let value = decoded?;
        self.faults_of_merge()?;
        let warnings = self.warnings(&|| warnings::gather(self.settings.limits, context, &|check| value.check(check)));
        Ok(Loaded::new(value, warnings, self.merged, self.settings))
    }

    /// The report of a load whose value has decoded, if merging has found a fault.
    fn faults_of_merge(&self) -> Result<(), Report> {
        if !self.findings.iter().any(Finding::is_fault) {
            return Ok(());
        }
        let tree = self.merged.prepared(&self.settings);
        Err(self.faults(RawReport::new(), &Walker::new(self.merged.graph, &tree, self.settings.options(&()))))
    }

    /// `advice` runs the rules that only warn.
    fn warnings(&self, advice: &dyn Fn() -> RawReport) -> Report {
        let Self { merged, findings, notes, settings, suppliers } = self;
        let graph = merged.graph;
        let limit = settings.limits.issues;
        let mut raw = if graph.buffers { Outcome::of(merged, settings).warnings } else { RawReport::new() };
        // Finding them runs all rules again, so it is done only for a type that may have some.
        let may_warn = |node: &Node| {
            node.derived().is_some_and(|info| info.warns) || node.typed.as_ref().is_some_and(|it| it.is_foreign)
        };
        if graph.nodes.iter().any(may_warn) {
            raw.append(self.without_unread(advice()), limit);
        }
        if notes.is_empty() && findings.is_empty() && raw.iter().len() == 0 {
            return Report::new();
        }
        let tree = merged.prepared(settings);
        let masks = merged.masks(&Walker::new(graph, &tree, walk::Options::DEFAULT), &mut raw);
        let mut placed = Placed::default();
        notes.iter().for_each(|note| placed.push(note.clone()));
        findings
            .iter()
            .filter(|found| !found.is_fault())
            .take(limit.saturating_add(1))
            .for_each(|found| placed.push_finding(merged, found));
        placed.append(merged.trace(raw, suppliers), limit);
        placed.raw.issues_mut().iter_mut().for_each(Issue::set_warning);
        merged.report(placed, &masks)
    }

    /// Drops the issues of the values that could not be read, as they are about text that nobody meant.
    fn without_unread(&self, mut raw: RawReport) -> RawReport {
        let unread: Vec<_> = self.findings.iter().filter(|found| found.weight == Weight::Unreadable).collect();
        raw.retain(|issue| !unread.iter().any(|found| is_within(issue, &found.issue)));
        raw
    }

    /// The report of a load that has failed. `raw` has the issues of the walker's tree, which is the merged one.
    pub fn faults(&self, raw: RawReport, walker: &Walker<'_>) -> Report {
        let Self { merged, findings, notes, settings, suppliers } = self;
        let mut raw = self.without_unread(raw);
        let masks = merged.masks(walker, &mut raw);
        let traced = merged.trace(raw, suppliers);
        // A misspelt key is only a warning, unless it is why a value is missing.
        let mut missing = HashSet::new();
        for issue in traced.raw.iter().filter(|issue| issue.is(&m::MISSING)) {
            missing.extend(issue.params().get("variable").and_then(Param::as_str).map(String::from));
            let pointer = issue.path.pointer() + "/";
            missing.extend(pointer.match_indices('/').map(|(end, _)| String::from(&pointer[..end])));
        }
        // Something flattened is missing, whose issue names its keys.
        for issue in traced.raw.iter().filter(|issue| issue.is(&m::MISSING_FIELDS) || issue.is(&m::AT_LEAST_ONE)) {
            let Some(Param::List(keys)) = issue.params().get(issue.row.params[0]) else { continue };
            for path in keys.iter().filter_map(Param::as_str).map(|key| issue.path.clone().join(key)) {
                missing.insert(path.pointer());
                missing.extend(suppliers.variable(&path, false));
            }
        }
        let has_gaps = |list: &Issue| traced.raw.iter().any(|issue| issue.is(&m::GAPS) && issue.path == list.path);
        let is_cause = |issue: &Issue| {
            issue.is(&m::REPLACED_LIST) && has_gaps(issue)
                || issue.is(&m::LINES_IN_ITEM) && traced.raw.iter().any(|fault| is_within(fault, issue))
                || issue.params().get("suggestion").and_then(Param::as_str).is_some_and(|meant| {
                    let table = issue.path.segments().take(issue.path.segments().len().saturating_sub(1));
                    missing.contains(meant)
                        || missing.contains(&table.fold(crate::Path::root(), crate::Path::join).join(meant).pointer())
                })
        };
        let limit = settings.limits.issues;
        let mut placed = Placed::default();
        // So is a file or a line that was passed over.
        if !missing.is_empty() {
            notes.iter().for_each(|note| placed.push(note.clone()));
        }
        let listed = findings.iter().filter(|found| found.weight != Weight::Warning || is_cause(&found.issue));
        listed.take(limit.saturating_add(1)).for_each(|found| placed.push_finding(merged, found));
        placed.append(traced, limit);
        merged.report(placed, &masks)
    }
}

/// Whether an issue is about the same value as `outer`, or about a part of it.
fn is_within(issue: &Issue, outer: &Issue) -> bool {
    issue.path.segments().take(outer.path.segments().len()).eq(outer.path.segments())
}
