//! The variable by which to set a value that no source gives.

use super::layer;
use super::sources::Source;
use crate::report::{Path, Segment};
use std::string::{String, ToString};
use std::vec::Vec;

pub(super) struct Suppliers {
    /// What the names of the last source of variables begin with.
    lead: Option<String>,
    /// The path and the name of each `variable`.
    named: Vec<(Path, String)>,
    /// Whether a variable can add to an item of a list that another source gave.
    pub reach_items: bool,
}

impl Suppliers {
    pub fn of(sources: &[Source], reach_items: bool) -> Self {
        let named = |source: &Source| match source {
            Source::Variable { name, path } => Some((Path::parse(path)?, name.clone())),
            _ => None,
        };
        Self {
            lead: sources.iter().rev().find_map(Source::lead),
            named: sources.iter().filter_map(named).collect(),
            reach_items,
        }
    }

    /// The variable that would supply the value at a path. That of a table ends in `*`.
    pub fn variable(&self, path: &Path, is_table: bool) -> Option<String> {
        if let Some((_, name)) = self.named.iter().rev().find(|(other, _)| other.segments().eq(path.segments())) {
            return Some(name.clone());
        }
        let key = |step| match step {
            Segment::Key(key) if key.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-')) => Some(key.into()),
            Segment::Index(index) => Some(index.to_string()),
            _ => None,
        };
        let keys: Vec<String> = path.segments().map(key).collect::<Option<_>>()?;
        Some(layer::variable(self.lead.as_deref()?, keys.iter().map(|key| &**key).chain(is_table.then_some("*"))))
    }
}
