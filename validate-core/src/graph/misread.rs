//! Finds YAML that parses, but plainly means something else than the type would read.

use super::clause::{Clause, Tagged};
use super::walk::Walker;
use crate::document::formats::yaml::foreign_tag;
use crate::document::hints::{ODD_SPACE, is_odd_space};
use crate::document::text::{syntax, unparsed};
use crate::document::tree::{Dialect, PLAIN, TAGGED};
use crate::document::{Cursor, Kinds, View};
use crate::gate::RawReport;
use crate::validate::info::Tagging;
use core::cell::RefCell;
use std::vec::Vec;

/// Refuses a tag on what is no enum, and a key that a special space has spoilt.
pub(crate) fn misread<'a>(walker: &'a Walker<'a>) -> Result<(), RawReport> {
    let graph = walker.graph;
    let tree = walker.tree;
    let has_tag = |index: &u32| tree.has(*index, TAGGED);
    let has_odd_space = || !tree.source.is_ascii() && tree.source.contains(is_odd_space);
    if tree.dialect != Dialect::Yaml || !(0..tree.len() as u32).any(|index| has_tag(&index)) && !has_odd_space() {
        return Ok(());
    }
    let faults = RefCell::new(Vec::new());
    let visit = |id, cursor: &Cursor<'_>, ()| {
        let node = &graph[id];
        let mut faults = faults.borrow_mut();
        let tagged = match node.clauses.last() {
            // Whether another crate's type takes a tag shows when it is read.
            _ if graph.is_leaf(id) => tree
                .extent(cursor.index)
                .filter(|_| node.typed.as_ref().is_some_and(|typed| typed.is_known))
                .find(has_tag),
            Some(Clause::Tagged(Tagged { tagging: Tagging::External, .. })) => None,
            _ => Some(cursor.index).filter(|index| node.kinds != Kinds::ALL && has_tag(index)),
        };
        faults.extend(tagged.map(|index| (index, foreign_tag())));
        let mut spoilt = |index| faults.push((index, syntax("YAML", ODD_SPACE)));
        match (cursor.view(), node.clauses.last()) {
            (View::Text(text), Some(Clause::Object(_) | Clause::Map { .. })) if tree.has(cursor.index, PLAIN) => {
                text.split(':').skip(1).any(|rest| rest.starts_with(is_odd_space)).then(|| spoilt(cursor.index));
            }
            (View::Object, Some(Clause::Object(object))) => {
                let is_declared =
                    |key: &str| object.properties.iter().flat_map(|it| it.names()).any(|name| name == key);
                let is_spoilt = |key: &str| !is_declared(key) && is_declared(key.trim_matches(is_odd_space));
                cursor.members().filter(|key| is_spoilt(tree.text(*key))).for_each(spoilt);
            }
            _ => {}
        }
    };
    walker.survey(false, (), visit, |_, _| {});
    match faults.into_inner().into_iter().min_by_key(|(index, _)| *index) {
        Some((index, issue)) => Err(unparsed(&tree.source, tree.span(index), issue)),
        None => Ok(()),
    }
}
