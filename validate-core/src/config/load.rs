//! The way from the sources to a value and its warnings, or to a report.

use super::loaded::Loaded;
use super::merged::{Finding, Merged, Weight};
use super::place::Placed;
use super::sources::{Ignored, Source};
use super::unused::Outcome;
use super::{merge, place};
use crate::decode::Settings;
use crate::gate::RawReport;
use crate::graph::walk::{self, Walker};
use crate::graph::{Graph, Node};
use crate::report::message as m;
use crate::report::{Issue, Param, Report};
use crate::validate::{Validate, warnings};
use std::string::String;
use std::vec::Vec;

/// What holds for all layers.
#[derive(Clone)]
pub(super) struct Options {
    pub ignored: Ignored,
    pub merges_indexes: bool,
}

/// A load, before and after its one step that needs the type.
pub(super) struct Load {
    pub merged: Merged,
    findings: Vec<Finding>,
    /// The warnings about a source as a whole.
    notes: Vec<Issue>,
    settings: Settings,
    /// What the names of the last source of variables begin with.
    lead: Option<String>,
}

impl Load {
    pub fn begin(
        sources: &[Source],
        options: &Options,
        settings: Settings,
        graph: &'static Graph,
    ) -> Result<Self, Report> {
        let mut layers = Vec::new();
        let mut notes = Vec::new();
        let mut report = Report::new();
        for source in sources {
            let resolved = source.resolved();
            let mut warnings = Vec::new();
            let source = resolved.as_ref().ok().and_then(Option::as_ref).unwrap_or(source);
            let read = match &resolved {
                Ok(_) => source.read(settings.capacity, &options.ignored, &mut warnings),
                Err(issue) => Err(issue.clone().into()),
            };
            if !warnings.is_empty() {
                notes.extend(place::unread(warnings.into_iter().collect(), source.name(), graph));
            }
            #[cfg(feature = "yaml")]
            let read = read.and_then(|layer| {
                use crate::graph::misread::misread;
                layer.iter().try_for_each(|layer| misread(&Walker::new(graph, &layer.tree, settings.options(&()))))?;
                Ok(layer)
            });
            match read {
                Ok(layer) => layers.extend(layer),
                Err(unread) => report.extend(place::unread(unread, source.name_if_unread(graph), graph)),
            }
        }
        report.truncated = report.len() > settings.limits.issues;
        report.issues.truncate(settings.limits.issues);
        report.into_result()?;
        let (merged, findings) = merge::merge(graph, layers, &settings, options.merges_indexes);
        Ok(Self { merged, findings, notes, settings, lead: sources.iter().rev().find_map(Source::lead) })
    }

    /// `decoded` has been given [`faults`](Self::faults) to make its report.
    pub fn end<T: Validate<C>, C: 'static>(self, decoded: Result<T, Report>, context: &C) -> Result<Loaded<T>, Report> {
        let value = decoded?;
        let warnings =
            self.warnings(&|| warnings::gather(self.settings.limits, context, &|check| value.check(check)))?;
        Ok(Loaded::new(value, warnings, self.merged, self.settings))
    }

    /// The warnings of a value that has decoded, unless merging has found a fault. `advice` runs the rules that only warn.
    fn warnings(&self, advice: &dyn Fn() -> RawReport) -> Result<Report, Report> {
        let Self { merged, findings, notes, settings, lead } = self;
        let graph = merged.graph;
        if findings.iter().any(|found| matches!(found.weight, Weight::Fault | Weight::Unreadable)) {
            let tree = merged.prepared(settings);
            return Err(self.faults(RawReport::new(), &Walker::new(graph, &tree, settings.options(&()))));
        }
        let limit = settings.limits.issues;
        let mut raw = if graph.buffers { Outcome::of(merged, settings).warnings } else { RawReport::new() };
        // Finding them runs all rules again, so it is done only for a type that may have some.
        let may_warn = |node: &Node| {
            node.derived().is_some_and(|info| info.warns) || node.typed.as_ref().is_some_and(|it| it.is_foreign)
        };
        if graph.nodes.iter().any(may_warn) {
            raw.append(advice(), limit);
        }
        if notes.is_empty() && findings.is_empty() && raw.iter().len() == 0 {
            return Ok(Report::new());
        }
        let tree = merged.prepared(settings);
        let masks = merged.masks(&Walker::new(graph, &tree, walk::Options::DEFAULT), &mut raw);
        let mut placed = Placed::default();
        notes.iter().for_each(|note| placed.push(note.clone()));
        findings.iter().take(limit.saturating_add(1)).for_each(|found| placed.push_finding(merged, found));
        placed.append(merged.trace(raw, lead.as_deref()), limit);
        placed.raw.issues_mut().iter_mut().for_each(Issue::set_warning);
        Ok(merged.report(placed, &masks))
    }

    /// The report of a load that has failed. `raw` has the issues of the walker's tree, which is the merged one.
    pub fn faults(&self, mut raw: RawReport, walker: &Walker<'_>) -> Report {
        let Self { merged, findings, notes, settings, lead } = self;
        let unread: Vec<_> = findings.iter().filter(|found| found.weight == Weight::Unreadable).collect();
        raw.retain(|issue| {
            let is_below = |path: &crate::Path| issue.path.segments().take(path.segments().len()).eq(path.segments());
            !unread.iter().any(|found| is_below(&found.issue.path))
        });
        let masks = merged.masks(walker, &mut raw);
        let traced = merged.trace(raw, lead.as_deref());
        // A misspelt key is only a warning, unless it is why a value is missing.
        let mut missing = std::collections::HashSet::new();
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
                missing.extend(lead.as_deref().and_then(|lead| place::supplier(lead, &path, false)));
            }
        }
        let has_gaps = |list: &Issue| traced.raw.iter().any(|issue| issue.is(&m::GAPS) && issue.path == list.path);
        let is_cause = |issue: &Issue| {
            issue.is(&m::REPLACED_LIST) && has_gaps(issue)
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
