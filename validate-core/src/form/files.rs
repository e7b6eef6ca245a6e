//! A form whose body is over its limit because of a file that is too large for its own field.
//!
//! Of such a body all text is there, and the size of each file. That is enough to tell the person which file to replace,
//! and what else is wrong, in one answer.

use super::input::Place;
use super::submit::Inputs;
use crate::decode::Settings;
use crate::document::formats::pairs::NameStep;
use crate::document::formats::query::Sent;
use crate::gate::RawReport;
use crate::graph::Graph;
use crate::report::message as m;
use crate::report::{Issue, Report};
use crate::validate::upload::{SentFile, Upload};
use std::vec::Vec;

/// The fault of a body that is too large, held back while the rules run.
pub(crate) struct Excess(RawReport);

impl Excess {
    /// Makes the inputs fit to be decoded, if a file that breaks its `bytes(max = …)` explains their size.
    ///
    /// No rule of the user's may see a file without its content. One that is too large keeps its size, so that a
    /// built-in rule fails first. Any other becomes a value that does not decode.
    pub fn of_files(graph: &'static Graph, inputs: &mut Inputs, settings: &Settings) -> Option<Self> {
        if inputs.read.is_ok() || !inputs.is_whole {
            return None;
        }
        let mut has_large_file = false;
        for (name, sent) in &mut inputs.query.0 {
            let Sent::File(value) = sent else { continue };
            let (file, place) = (SentFile::of(value)?, place_of_file(graph, name)?);
            let size = file.content.len() + file.unread;
            let is_too_large = place.max_file_size().is_some_and(|max| size > max);
            *value = if is_too_large { Upload::head(file.name, file.content_type, size) } else { Vec::new() };
            has_large_file |= is_too_large;
        }
        if !has_large_file || inputs.query.size() > settings.capacity.bytes {
            return None;
        }
        core::mem::replace(&mut inputs.read, Ok(())).err().map(Self)
    }

    /// The form's faults, out of what the rules found. There always is one.
    pub fn refusal(self, mut found: Report) -> Report {
        // These only say that a file's content was not kept.
        found.issues.retain(|issue| !issue.is(&m::FILE) && !issue.is(&m::BODY_TOO_LARGE));
        let is_about_size = |issue: &Issue| issue.is(&m::MAX_BYTES) || issue.is(&m::LONG_BYTES);
        if !found.iter().any(is_about_size) {
            found.extend(self.0.close());
        }
        found
    }
}

/// The place of one file that is sent under a name. `None` if the type has no `Upload` there.
fn place_of_file(graph: &'static Graph, name: &str) -> Option<Place> {
    let mut place = Place::root(graph);
    for step in graph.steps_of_path(name) {
        place = match step {
            NameStep::Key(key) | NameStep::Variant(key) => place.below(&key).1,
            NameStep::Item => place.below("0").1,
        };
    }
    if place.is_list() {
        place = place.below("0").1;
    }
    place.is_file().then_some(place)
}
