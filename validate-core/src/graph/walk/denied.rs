//! What a decoder refuses though serde would take it: a read-only field, and U+0000.
//!
//! Such tokens are looked for first. The walk then treats each as a value of the wrong type: what is around it is taken
//! apart, so its issue stands in the order of the fields, and no rule on it runs. A lookup thus never gets a U+0000.

use super::{Pass, Walker};
use crate::collect::CollectVec;
use crate::document::tree::{IMPLIED, KEY};
use crate::document::{Cursor, View};
use crate::graph::{Clause, Id};
use crate::report::Issue;
use crate::report::message::{self as m, Message};
use crate::sort;
use crate::validate::info::Field;
use crate::validate::sink::Step;
use core::cell::Cell;
use core::ops::Range;
use std::vec::Vec;

/// A token that is refused.
pub(crate) struct Denied {
    token: u32,
    row: &'static Message,
    is_reported: Cell<bool>,
}

/// Adds the tokens of one kind. It is a pointer, so that only a program with the option links it.
pub(crate) type Search = for<'a> fn(&'a Walker<'a>, &mut Vec<Denied>);

fn denied(token: u32, row: &'static Message) -> Denied {
    Denied { token, row, is_reported: Cell::new(false) }
}

/// Finds each string and key with U+0000.
pub(crate) fn nul(walker: &Walker<'_>, found: &mut Vec<Denied>) {
    for token in 0..walker.tree.len() as u32 {
        if matches!(walker.tree.view(token), View::Text(text) if text.contains('\0')) {
            found.push(denied(token, &m::NUL));
        }
    }
}

/// Finds each value that is sent for a read-only field.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn read_only<'a>(walker: &'a Walker<'a>, found: &mut Vec<Denied>) {
    let graph = walker.graph;
    // For each node, once it is needed.
    let mut reserved_keys = std::vec![None; graph.nodes.len()];
    let mut holds_read_only = std::vec![None; graph.nodes.len()];
    let mut arrays = Vec::new();
    let mut deny = |token: u32| {
        if token == 0 || !walker.tree.has(token - 1, IMPLIED) {
            found.push(denied(token, &m::READ_ONLY_GIVEN));
        }
    };
    // A patch guards its read-only fields itself, except in a list or a `replace` field.
    let visit = |id: Id, cursor: &Cursor<'a>, is_guarded: bool| {
        let node = &graph[id];
        if let Some(change) = graph.change(id) {
            return !graph[change.field].field().is_some_and(|field| field.has(Field::REPLACE));
        }
        if is_guarded {
            return !matches!(node.clauses.last(), Some(Clause::Array { rest: Some(_), .. }));
        }
        match (node.clauses.last(), cursor.view()) {
            _ if graph.is_read_only(id) && cursor.subset.is_none() => deny(cursor.index),
            // A flattened field. If it has names for its keys, they are among the reserved ones of its struct.
            _ if graph.is_read_only(id) && graph.takes_any_key(id) => cursor.members().for_each(|key| deny(key + 1)),
            (Some(Clause::Object(_)), View::Object) if !node.fields.is_empty() => {
                for (name, field) in reserved_keys[id].get_or_insert_with(|| graph.reserved_keys(id)).iter() {
                    if let Some((_, value)) = cursor.entry(name).filter(|_| graph.is_read_only(*field)) {
                        deny(value.index);
                    }
                }
            }
            // serde takes an array for a struct, whose fields are then out of sight. So it is refused, as by `strict()`.
            (Some(Clause::Object(_)), View::Array) => {
                let is_read_only = |(inner, is_reached)| is_reached && graph.is_read_only(inner);
                if *holds_read_only[id].get_or_insert_with(|| (0..).zip(graph.reached(id)).any(is_read_only)) {
                    arrays.push(denied(cursor.index, &m::INVALID_TYPE));
                }
            }
            _ => {}
        }
        false
    };
    walker.survey(false, false, visit, |_, _| {});
    found.append(&mut arrays);
}

impl<'a> Walker<'a> {
    /// The tokens that these searches find, in order.
    pub fn search(&'a self, searches: [Option<Search>; 2]) -> Vec<Denied> {
        let mut found = Vec::new();
        for search in searches.into_iter().flatten() {
            search(self, &mut found);
        }
        sort::by(&mut found, |a, b| a.token.cmp(&b.token));
        found.dedup_by_key(|denied| denied.token);
        found
    }

    fn denied_among(&self, tokens: Range<u32>) -> &[Denied] {
        let [start, end] = [tokens.start, tokens.end].map(|at| self.denied.partition_point(|it| it.token < at));
        &self.denied[start..end]
    }

    /// Whether this value is denied, or has a part that is.
    #[inline]
    pub(super) fn holds_denied(&self, cursor: &Cursor<'_>) -> bool {
        !self.denied.is_empty() && !self.denied_in(cursor).is_empty()
    }

    /// The denied tokens of a value: one run for each member of a subset that has any, and else at most one.
    fn denied_in(&self, cursor: &Cursor<'_>) -> Vec<&[Denied]> {
        let of_member = |first: u32| {
            let value = first + u32::from(self.tree.has(first, KEY));
            self.denied_among(first..self.tree.extent(value).end)
        };
        let mut runs = match cursor.subset {
            Some(_) if cursor.view().is_container() => cursor.members().map(of_member).collect_vec(),
            _ if matches!(cursor.view(), View::Absent | View::Probe) => Vec::new(),
            _ => std::vec![self.denied_among(self.tree.extent(cursor.index))],
        };
        runs.retain(|run| !run.is_empty());
        runs
    }

    /// Whether this very value is denied.
    pub(super) fn is_denied(&self, cursor: &Cursor<'_>) -> bool {
        (cursor.subset.is_none() || !cursor.view().is_container())
            && !self.denied_among(cursor.index..cursor.index + 1).is_empty()
    }

    /// Reports the denied tokens in the value of a node that is not walked any further.
    #[cold]
    pub(super) fn report_denied_at(&self, id: Id, cursor: &Cursor<'_>, pass: Pass<'_>) {
        let is_known = self.graph[self.graph.core(id)].typed.as_ref().is_some_and(|typed| typed.is_known);
        // In a type that we cannot see into, any key may be part of a secret.
        if is_known { self.report_denied(cursor, pass) } else { self.report_denied_once(cursor, pass) }
    }

    /// Reports one issue for all that is denied in a value, at that value.
    fn report_denied_once(&self, cursor: &Cursor<'_>, pass: Pass<'_>) {
        let mut row = None;
        for denied in self.denied_in(cursor).into_iter().flatten() {
            if !denied.is_reported.replace(true) {
                row = row.or(Some(denied.row));
            }
        }
        match row {
            Some(row) if row.id == m::INVALID_TYPE.id => {
                self.refuse(pass, Issue::with(row, "object").with_param("found", "array"));
            }
            Some(row) => self.refuse_as(pass, None, row),
            None => {}
        }
    }

    /// Reports each denied token in a value that no type describes.
    pub(super) fn report_denied(&self, cursor: &Cursor<'_>, pass: Pass<'_>) {
        if pass.is_over() || !self.holds_denied(cursor) {
            return;
        }
        // Where the input has secrets, the keys in here may be meant for one, and so must be in no path.
        if self.is_denied(cursor) || self.graph.holds_secret(self.graph.root) || !self.has_stack() {
            return self.report_denied_once(cursor, pass);
        }
        for (key, _) in cursor.entries() {
            self.report_denied_entry(&key, pass);
        }
        if matches!(cursor.view(), View::Array) {
            for (index, item) in cursor.items().enumerate() {
                self.report_denied(&item, pass.at(&pass.at.step(Step::Index(index))));
            }
        }
    }

    /// Whether the value of this key is sent for a read-only field.
    pub(super) fn is_read_only_key(&self, key: &Cursor<'_>) -> bool {
        self.denied_among(key.index + 1..key.index + 2).iter().any(|denied| denied.row.id == m::READ_ONLY_GIVEN.id)
    }

    /// As `report_denied`, for an entry that no field takes.
    pub(super) fn report_denied_entry(&self, key: &Cursor<'_>, pass: Pass<'_>) {
        let at = pass.at.step(Step::Stray(key.text()));
        self.report_denied(key, pass.at(&at.step(Step::OfKey)));
        self.report_denied(&key.to(key.index + 1), pass.at(&at));
    }

    /// Reports the denied tokens that the walk has not met, such as those in a tag or beside a flattened field.
    pub fn report_other_denied(&'a self, pass: Pass<'_>) {
        if self.denied.iter().any(|denied| !denied.is_reported.get()) {
            self.report_denied(&self.root(), pass);
        }
    }
}
