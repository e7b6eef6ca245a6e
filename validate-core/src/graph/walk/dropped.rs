//! Finds the input that serde accepts and then drops.

use super::{Pass, Walker};
use crate::document::{Cursor, Kinds, View};
use crate::gate::RawReport;
use crate::graph::{Clause, Id};
use crate::validate::info::Field;
use crate::validate::sink::{Limits, Sink};
use std::collections::BTreeSet;
use std::vec::Vec;

#[derive(Default)]
pub(crate) struct Dropped<'a> {
    /// Each flattened `Option` that is `None`, with the entries that it saw.
    pub groups: Vec<(Id, Cursor<'a>)>,
    /// The keys that the variant of an untagged enum, or the struct around a flattened field, does not read.
    pub keys: BTreeSet<u32>,
}

impl<'a> Walker<'a> {
    pub fn dropped(&'a self) -> Dropped<'a> {
        let graph = self.graph;
        let mut dropped = Dropped::default();
        let visit = |id: Id, cursor: &Cursor<'a>, is_dropped: bool| {
            if is_dropped || !matches!(cursor.view(), View::Object) {
                return is_dropped;
            }
            let is_flattened = graph[id].field().is_some_and(|field| field.has(Field::FLATTENED));
            if is_flattened && graph.is_optional(id) && graph.kinds(id) != Kinds::NULL && !self.fits(id, cursor) {
                dropped.groups.push((id, cursor.clone()));
                return true;
            }
            if matches!(graph[id].clauses[..], [Clause::Choice(_) | Clause::Object(_)])
                && !cursor.is_shared()
                && let Some(names) = self.names_read(id, cursor)
            {
                let is_read = |key: &u32| names.iter().any(|name| cursor.is_named(self.tree.text(*key), name));
                dropped.keys.extend(cursor.members().filter(|key| !is_read(key)));
            }
            false
        };
        if graph.buffers {
            self.survey(false, false, visit, |_, _| {});
        }
        dropped
    }

    /// Why a value does not fit, by paths from that value.
    pub fn faults_of(&self, id: Id, cursor: &Cursor<'_>, limits: Limits) -> RawReport {
        let sink = Sink::all(limits);
        let root = sink.root();
        self.same(id, cursor, Pass { rules: false, ..Pass::new(&root, self.options.max_depth) });
        sink.finish().err().unwrap_or_default()
    }
}
