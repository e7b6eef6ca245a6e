//! Writes durations and sizes in their units, for messages, templates and `explain()`.

use crate::document::{Cursor, MAX_DEPTH, value};
use crate::graph::walk::{Options, Walker};
use crate::graph::{Graph, Id};
use crate::prepare::units;
use crate::report::message as m;
use crate::report::{Issue, Param};
use crate::validate::info::Notation;
use serde_json::Value;
use std::collections::HashMap;
use std::string::String;

/// The parameters that are values of the field's own type.
const ARGUMENTS: [&str; 9] = ["min", "max", "gt", "lt", "eq", "ne", "one_of", "none_of", "multiple_of"];

impl Notation {
    /// A value as serde has it, in units.
    pub(super) fn write(self, value: &Param) -> Option<String> {
        match (self, value) {
            // A bound is written by its `Debug`, which has only seconds and less.
            (Self::Duration, Param::Text(text)) => units::read_duration(text).ok().map(units::write_duration),
            (Self::Duration, _) => units::serialized_duration(value).map(units::write_duration),
            (Self::ByteSize, _) => Some(units::write_size(value.as_number()?.as_i128()?.try_into().ok()?)),
            (Self::RelativePath, _) => None,
        }
    }

    /// The argument of a rule in units, if it is such a value or a list of them.
    pub(super) fn argument(self, argument: Param) -> Param {
        match argument {
            Param::List(items) => Param::List(items.into_iter().map(|item| self.argument(item)).collect()),
            other => self.write(&other).map_or(other, Param::from),
        }
    }

    /// Has an issue about a value in this notation speak of its units. `text` is the value's, if it is a string.
    pub(super) fn reword(self, issue: &mut Issue, text: Option<&str>) {
        // An untagged enum offers the names of its variants for a text that none of them takes.
        let is_unread =
            issue.row.code() == m::INVALID_TYPE.code() || text.is_some() && issue.row.code() == m::ONE_OF.code();
        let cause = match (self, text) {
            (Self::RelativePath, _) => return,
            _ if !is_unread => None,
            (Self::Duration, Some(text)) => units::read_duration(text).err(),
            (Self::Duration, None) => Some(Issue::of(&m::NOT_A_DURATION)),
            (Self::ByteSize, Some(text)) => units::read_size(text).err(),
            (Self::ByteSize, None) => Some(Issue::of(&m::NOT_A_SIZE)),
        };
        let mut params = issue.take_params().into_named();
        if let Some(mut cause) = cause {
            params.retain(|(name, _)| !["expected", "found", "one_of", "suggestion"].contains(&&**name));
            params.extend(cause.take_params().into_named());
            issue.row = cause.row;
        }
        for (name, value) in params {
            let value = if ARGUMENTS.contains(&&*name) { self.argument(value) } else { value };
            issue.set_param(name, value);
        }
    }
}

/// A value of that node, with the durations and sizes in it as text.
pub(super) fn in_units(graph: &Graph, id: Id, whole: Value) -> Value {
    let Ok(mut tree) = value::to_tree(&whole, MAX_DEPTH) else { return whole };
    let mut texts = HashMap::new();
    let walker = Walker::new(graph, &tree, Options::DEFAULT);
    let visit = |id: Id, cursor: &Cursor<'_>, inherited: Option<Notation>| {
        let notation = graph.notation(id).or(inherited);
        let write = |notation: Notation| notation.write(&Param::from(&value::from_tree(&tree, cursor.index)));
        texts.extend(notation.filter(|_| graph.is_leaf(id)).and_then(write).map(|text| (cursor.index, text)));
        notation
    };
    walker.survey_from(id, false, None, visit, |_, _| {});
    drop(walker);
    if texts.is_empty() {
        return whole;
    }
    tree.substitute(usize::MAX, &|_, token, _, builder| {
        texts.get(&token).map(|text| builder.text(text, 0, 0..0)).is_some()
    });
    value::from_tree(&tree, 0)
}
