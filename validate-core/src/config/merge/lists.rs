//! Lists, and the numbered variables that replace one or change its items.

use super::{Given, Merger};
use crate::config::layer::Spot;
use crate::config::merged::Weight;
use crate::document::tree::{Tag, VERBATIM};
use crate::document::{Kinds, View};
use crate::graph::Id;
use crate::report::message as m;
use crate::report::{Issue, Segment};
use std::collections::BTreeMap;
use std::vec::Vec;

impl Merger<'_> {
    /// Whether this is a table of variables or of a `set` that has only numbers for keys.
    pub(super) fn is_numbered(&self, spot: Spot) -> bool {
        self.is_text(spot)
            && matches!(self.view(spot), View::Object)
            && self.members(spot).all(|key| self.text(key).parse::<usize>().is_ok())
    }

    /// Whether these tables stand for a list.
    pub(super) fn is_numbered_list(&self, node: Option<Id>, tables: &[Given]) -> bool {
        let is_numbered = |given: &Given| self.is_numbered(given.spot);
        tables.last().is_some_and(is_numbered) && {
            let kinds = self.kinds(node);
            kinds.has(Kinds::ARRAY) && (!kinds.has(Kinds::OBJECT) || tables.iter().all(is_numbered))
        }
    }

    /// Adds a list, with its items changed by the numbered `tables` of later layers.
    pub(super) fn list(&mut self, node: Option<Id>, list: Spot, tables: &[Given]) {
        let item_node = |index: usize| node.and_then(|id| self.graph.item_at(id, index));
        let mut changes = BTreeMap::<usize, Vec<Given>>::new();
        let mut repeated = Vec::new();
        for key in tables.iter().flat_map(|table| self.members(table.spot)) {
            let spot = key.value();
            let index = self.text(key).parse().unwrap_or(usize::MAX);
            let is_text = self.is_text(spot) && matches!(self.view(spot), View::Text(_));
            let is_file = is_text && self.layers[spot.layer].names_files();
            if !self.is_unset(item_node(index), spot, is_file) {
                let values = changes.entry(index).or_default();
                repeated.extend(values.last().filter(|last| last.spot.layer == spot.layer).map(|_| spot));
                values.push(Given { spot, is_file });
            }
        }
        for spot in repeated {
            self.note(Weight::Fault, spot, None, Issue::of(&m::DUPLICATE_FIELD));
        }

        let last = changes.values().flatten().map(|given| given.spot).max().unwrap_or(list);
        let span = self.mark(Some(last), &[]);
        let layer = &self.layers[list.layer];
        let flags = if layer.is_flat() { layer.tree.token(list.token).flags } else { VERBATIM };
        self.builder.enter(Tag::Array, flags, span);
        let inherited = self.item_notation(node);
        let mut items = self.members(list);
        let mut values = Vec::new();
        for index in 0.. {
            values.clear();
            values.extend(items.next().map(|spot| Given { spot, is_file: false }));
            values.extend(changes.remove(&index).into_iter().flatten());
            let Some(last) = values.last().copied() else { break };
            let node = node.and_then(|id| self.graph.item_at(id, index));
            self.path.push(Segment::Index(index));
            self.trail.push(None);
            self.inherited = inherited;
            match self.file_of(last) {
                Ok(content) => self.value(node, &values, content),
                Err(()) => self.value(node, &[Given { is_file: false, ..last }], Some("".into())),
            }
            self.trail.pop();
            self.path.pop();
        }
        for given in changes.values().flatten() {
            self.note(Weight::Fault, given.spot, None, Issue::of(&m::GAPS));
        }
        self.builder.close(0);
    }

    /// Warns if the numbered `tables` replace a list of which they may not give every value anew.
    pub(super) fn note_replaced_list(&mut self, earlier: &[Given], tables: &[Given]) {
        let count = tables.iter().flat_map(|table| self.members(table.spot)).count();
        let has_more = |given: &Given| {
            let is_lost = |index: usize, item: Spot| index >= count || self.view(item).is_container();
            let mut members = self.members(given.spot).enumerate();
            match self.view(given.spot) {
                View::Array => members.any(|(index, item)| is_lost(index, item)),
                View::Object => members.any(|(_, key)| self.text(key).parse().is_ok_and(|at| is_lost(at, key.value()))),
                _ => given.is_file,
            }
        };
        let numbered = earlier.iter().rev().take_while(|given| self.is_numbered(given.spot)).count();
        if let Some(first) = tables.first()
            && earlier.iter().rev().take(numbered.max(1)).any(has_more)
        {
            self.note(Weight::Warning, first.spot, None, Issue::of(&m::REPLACED_LIST));
        }
    }
}
