//! `normalize` and `fill`: a new value, shaped by every node that applies to each of its draft.

use crate::document::{Doc, Kinds, View, value};
use crate::graph::assertion::Assertion;
use crate::graph::walk::survey::Edge;
use crate::graph::walk::{Options, Walker};
use crate::graph::{Clause, Graph, Id, Property};
use crate::validate::info::Field;
use core::cell::Cell;
use serde_json::{Map, Value};
use std::collections::{HashMap, HashSet};
use std::vec::Vec;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Normalize,
    Fill,
}

/// How many values one added field may bring with it. Objects that share definitions could
/// otherwise make a value that is exponentially larger than their schema.
const MAX_ADDED: usize = 10_000;

pub(super) fn reshape(graph: &Graph, id: Id, value: Value, mode: Mode, depth: usize) -> Value {
    Reshaper { graph, mode, depth, adding: &[], budget: &Cell::new(MAX_ADDED) }.document(id, value)
}

#[derive(Clone, Copy)]
struct Reshaper<'a> {
    graph: &'a Graph,
    mode: Mode,
    /// How many documents are being reshaped one inside the other.
    depth: usize,
    /// The nodes that values are being added for. A recursive one is not added to again.
    adding: &'a [Id],
    budget: &'a Cell<usize>,
}

impl Reshaper<'_> {
    fn document(&self, id: Id, value: Value) -> Value {
        if self.depth > crate::document::MAX_DEPTH || !value::is_within(&value, crate::document::MAX_DEPTH) {
            return value;
        }
        let tree =
            self.graph.root_is_typed().then(|| value::to_tree(&value, crate::document::MAX_DEPTH).ok()).flatten();
        let walker = tree.as_ref().map_or_else(
            || Walker::over_json(self.graph, &value, Options::DEFAULT),
            |tree| Walker::new(self.graph, tree, Options::DEFAULT),
        );
        self.value(&walker, &[id], &walker.root())
    }

    fn value<'d>(&self, walker: &Walker<'_>, ids: &[Id], doc: &Doc<'d>) -> Value {
        let mut waiting: Vec<_> = ids.iter().rev().map(|id| (*id, doc.clone())).collect();
        let (mut seen, mut nodes, mut absent) = (HashSet::new(), Vec::new(), Vec::new());
        let mut below: HashMap<usize, Vec<Id>> = HashMap::new();
        while let Some((id, part)) = waiting.pop() {
            if !seen.insert(id) {
                continue;
            }
            nodes.push(id);
            walker.edges(id, &part, false, &mut |edge| match edge {
                Edge::Here(id, part) => waiting.push((id, part)),
                Edge::Item(id, child) | Edge::Entry(id, _, child, _) => {
                    below.entry(child.identity()).or_default().push(id)
                }
                Edge::Absent(property) => absent.push(property),
                Edge::Tag(_, name) => below.extend(
                    name.filter(|name| name.identity() != doc.identity()).map(|name| (name.identity(), Vec::new())),
                ),
            });
        }

        let child =
            |child: &Doc<'d>| self.value(walker, below.get(&child.identity()).map_or(&[], Vec::as_slice), child);
        let value = match doc.view() {
            View::Array => doc.items().map(|item| child(&item)).collect(),
            View::Object => {
                let drops = self.mode == Mode::Normalize && self.declares_fields(&nodes);
                let is_kept = |(key, value): &(Doc<'d>, Doc<'d>)| {
                    !drops || below.contains_key(&value.identity()) || self.requires(&nodes, key.text())
                };
                let mut entries =
                    value::object(doc.entries().filter(is_kept).map(|(key, value)| (key.text().into(), child(&value))));
                for property in absent {
                    if !entries.contains_key(&property.name) {
                        entries.extend(self.added(property).map(|value| (property.name.clone(), value)));
                    }
                }
                entries.into()
            }
            _ => doc.to_json().into_owned(),
        };
        let clauses = nodes.iter().flat_map(|id| &self.graph[*id].clauses).filter(|_| self.mode == Mode::Normalize);
        clauses.fold(value, |value, clause| match clause {
            Clause::Extension(extension) => extension.normalize(self.graph, self.depth, value),
            _ => value,
        })
    }

    /// An object that lists no fields is free-form, and so is one with a part of unknown form.
    fn declares_fields(&self, nodes: &[Id]) -> bool {
        nodes.iter().any(|id| self.graph[*id].clauses.iter().any(super::check::declares_fields))
            && !nodes.iter().any(|id| self.graph.is_leaf(*id))
    }

    fn requires(&self, nodes: &[Id], key: &str) -> bool {
        let mut clauses = nodes.iter().flat_map(|id| &self.graph[*id].clauses);
        clauses.any(
            |clause| matches!(clause, Clause::Object(object) if object.also_required.iter().any(|name| name == key)),
        )
    }

    fn added(&self, property: &Property) -> Option<Value> {
        let (graph, core) = (self.graph, self.graph.core(property.node));
        if property.has(Field::SKIPPED) || matches!(graph[core].clauses[..], [Clause::Assert(Assertion::Never(_))]) {
            return None;
        }
        let value = match (self.mode, graph.kinds(property.node)) {
            (Mode::Normalize, _) => graph.default_of(property.node)?.into_data(),
            (Mode::Fill, kinds) if kinds.without(Kinds::NULL) == Kinds::ARRAY => Value::Array(Vec::new()),
            (Mode::Fill, kinds) if kinds.without(Kinds::NULL) == Kinds::OBJECT => Map::new().into(),
            (Mode::Fill, _) => Value::Null,
        };
        let left = if self.adding.is_empty() { MAX_ADDED } else { self.budget.get() };
        self.budget.set(left.saturating_sub(1));
        if self.adding.contains(&core) || left == 0 {
            return (self.mode == Mode::Fill).then_some(Value::Null);
        }
        let adding: Vec<_> = self.adding.iter().copied().chain([core]).collect();
        Some(Reshaper { depth: self.depth + 1, adding: &adding, ..*self }.document(property.node, value))
    }
}
