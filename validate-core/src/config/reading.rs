//! Reads all sources, and gathers what keeps any of them from being read.

use super::layer::{Kind, Layer};
use super::sources::{Ignored, Source};
use super::{place, references};
use crate::decode::Settings;
use crate::graph::Graph;
use crate::report::{Issue, Report};
use std::collections::HashSet;
use std::string::String;
use std::vec::Vec;

/// What holds for all layers.
#[derive(Clone)]
pub(super) struct Options {
    pub ignored: Ignored,
    pub merges_indexes: bool,
    pub expands_variables: bool,
}

/// The sources as far as they can be read.
#[derive(Default)]
pub(super) struct Reading {
    pub layers: Vec<Layer>,
    /// The warnings about a source as a whole.
    pub notes: Vec<Issue>,
    /// Why the others cannot.
    pub unread: Report,
    /// The variables that are read by their whole names, and so are not unknown even if they have the prefix.
    pub named: HashSet<String>,
}

impl Reading {
    pub fn of(sources: &[Source], options: &Options, settings: Settings, graph: &'static Graph) -> Self {
        let mut reading = Self::default();
        for source in sources {
            let mut warnings = Vec::new();
            let resolved = source.resolved(&mut warnings);
            reading.note(warnings, source, graph);
            match resolved {
                Ok(sources) => sources.iter().for_each(|source| reading.add(source, options, settings, graph)),
                Err(issue) => reading.unread.extend(place::unread(issue.into(), source.name(), graph)),
            }
        }
        reading.unread.truncated = reading.unread.len() > settings.limits.issues;
        reading.unread.issues.truncate(settings.limits.issues);
        reading
    }

    fn add(&mut self, source: &Source, options: &Options, settings: Settings, graph: &'static Graph) {
        let mut warnings = Vec::new();
        let read = source.read(settings.capacity, &options.ignored, &mut warnings).and_then(|layer| {
            let Some(mut layer) = layer else { return Ok(None) };
            #[cfg(feature = "yaml")]
            crate::graph::misread::misread(&crate::graph::walk::Walker::new(
                graph,
                &layer.tree,
                settings.options(&()),
            ))?;
            if options.expands_variables && matches!(layer.kind, Kind::File) {
                self.named.extend(references::expand(&mut layer, options.ignored.empty, settings.capacity)?);
            }
            Ok(Some(layer))
        });
        if let Source::Variable { name, .. } = source {
            self.named.insert(name.clone());
        }
        self.note(warnings, source, graph);
        match read {
            Ok(layer) => self.layers.extend(layer),
            Err(unread) => self.unread.extend(place::unread(unread, source.name_if_unread(graph), graph)),
        }
    }

    fn note(&mut self, warnings: Vec<Issue>, source: &Source, graph: &Graph) {
        if !warnings.is_empty() {
            self.notes.extend(place::unread(warnings.into_iter().collect(), source.name(), graph));
        }
    }
}
