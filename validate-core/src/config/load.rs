//! The way from the sources to a value and its warnings, or to a report.

use super::loaded::Loaded;
use super::merged::{Finding, Merged, Weight};
use super::sources::{Ignored, Source};
use super::unused::Outcome;
use super::{merge, place};
use crate::decode::Settings;
use crate::document::Document;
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
                use crate::graph::{misread::misread, walk::Walker};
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

    pub fn document(&self) -> Document<'static> {
        self.merged.tree.clone().into()
    }

    pub fn end<T: Validate<C>, C: 'static>(
        mut self,
        decoded: Result<T, Report>,
        context: &C,
    ) -> Result<Loaded<T>, Report> {
        let is_sound = self.findings.iter().all(|found| matches!(found.weight, Weight::Warning | Weight::Overridden));
        match decoded {
            Ok(value) if is_sound => {
                // Finding them runs all rules again, so it is done only for a type that may have some.
                let may_warn = |node: &Node| {
                    node.derived().is_some_and(|info| info.warns) || node.typed.as_ref().is_some_and(|it| it.is_foreign)
                };
                let advice = match self.merged.graph.nodes.iter().any(may_warn) {
                    true => warnings::gather(self.settings.limits, context, &|check| value.check(check)),
                    false => Report::new(),
                };
                Ok(Loaded::new(value, self.warnings(advice), self.merged, self.settings))
            }
            decoded => Err(self.faults(decoded.err().unwrap_or_default())),
        }
    }

    /// `advice` is what the rules that only warn have said.
    fn warnings(&mut self, advice: Report) -> Report {
        let merged = &self.merged;
        let is_truncated = advice.truncated;
        let unused =
            if merged.graph.buffers { Outcome::of(merged, &self.settings).warnings } else { Default::default() };
        let mut placed: Vec<_> = self.notes.drain(..).map(|issue| (issue, None)).collect();
        placed.extend(self.findings.drain(..).map(Finding::placed));
        if !unused.is_empty() || !advice.is_empty() {
            placed.extend(merged.trace(unused.into_iter().chain(advice), self.lead.as_deref()));
        }
        let mut warnings = merged.report(placed, self.settings.limits.issues);
        warnings.truncated |= is_truncated;
        warnings.issues.iter_mut().for_each(Issue::set_warning);
        warnings
    }

    fn faults(self, decoded: Report) -> Report {
        let Self { merged, findings, notes, settings, lead } = self;
        let unread: Vec<_> = findings.iter().filter(|found| found.weight == Weight::Unreadable).collect();
        let is_moot = |issue: &Issue| {
            let is_below = |path: &crate::Path| issue.path.segments().take(path.segments().len()).eq(path.segments());
            unread.iter().any(|found| is_below(&found.issue.path))
        };
        let is_truncated = decoded.truncated;
        let traced = merged.trace(decoded.into_iter().filter(|issue| !is_moot(issue)), lead.as_deref());
        // A misspelt key is only a warning, unless it is why a value is missing.
        let mut missing = std::collections::HashSet::new();
        for (issue, _) in traced.iter().filter(|(issue, _)| issue.is(&m::MISSING)) {
            missing.extend(issue.params().get("variable").and_then(Param::as_str).map(String::from));
            let pointer = issue.path.pointer() + "/";
            missing.extend(pointer.match_indices('/').map(|(end, _)| String::from(&pointer[..end])));
        }
        let has_gaps = |list: &Issue| traced.iter().any(|(issue, _)| issue.is(&m::GAPS) && issue.path == list.path);
        // So is a file or a line that was passed over.
        let notes = notes.into_iter().filter(|_| !missing.is_empty()).map(|issue| (issue, None));
        let is_cause = |issue: &Issue| {
            issue.is(&m::REPLACED_LIST) && has_gaps(issue)
                || issue.params().get("suggestion").and_then(Param::as_str).is_some_and(|meant| {
                    let table = issue.path.segments().take(issue.path.segments().len().saturating_sub(1));
                    missing.contains(meant)
                        || missing.contains(&table.fold(crate::Path::root(), crate::Path::join).join(meant).pointer())
                })
        };
        let found = findings.into_iter().filter(|found| found.weight != Weight::Warning || is_cause(&found.issue));
        let found: Vec<_> = notes.chain(found.map(Finding::placed)).collect();
        let mut report = merged.report(found.into_iter().chain(traced).collect(), settings.limits.issues);
        report.truncated |= is_truncated;
        report
    }
}
