//! The nodes of a type's merge patch, which are made from those of the type.

use super::node::{Clause, Graph, Node, Object, Property};
use crate::document::Kinds;
use crate::validate::facts::Field;
use crate::validate::shape::{Core, Id, Merging};
use core::any::Any;
use std::boxed::Box;
use std::vec::Vec;

/// What a patch may send for one field.
pub(crate) struct Change {
    /// The field's node in the type.
    pub field: Id,
    /// The node for anything but null. It is the field's, if the field is replaced.
    pub value: Id,
    pub null: Null,
    /// Cleared where the rules must wait for the result, as a sanitizer of the whole comes before them.
    pub runs_rules: bool,
    /// Whether the field's `each` and `keys` rules can run on the entries that are sent.
    pub is_itemwise: bool,
}

/// What null does to a field.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Null {
    Clears,
    Resets,
    IsMissing,
}

impl Graph {
    pub fn change(&self, id: Id) -> Option<&Change> {
        let [Clause::Keyword(keyword)] = &self[id].clauses[..] else { return None };
        (&**keyword as &dyn Any).downcast_ref()
    }

    /// What null does to the field at `index` in a struct's patch.
    pub fn null_for(&self, patch: Id, index: usize) -> Option<Null> {
        let [Clause::Object(object)] = &self[patch].clauses[..] else { return None };
        Some(self.change(object.properties.get(index)?.node)?.null)
    }

    /// The node of a struct's patch, which is the same at each mention.
    pub(super) fn add_patch(&mut self, whole: Id, merges: &[Merging]) -> Id {
        if let Some((_, id)) = self.patches.iter().find(|(other, _)| *other == whole) {
            return *id;
        }
        let id = self.add(Node::new(Kinds::OBJECT, []));
        // A struct that holds a patch of itself is still being described. That patch is walked in a graph of its own.
        let (Some(facts), [Clause::Object(object)]) = (self[whole].derived(), &self[whole].clauses[..]) else {
            return id;
        };
        let (rest, fields) = (object.rest, object.properties.iter().map(|it| it.node).collect::<Vec<_>>());
        self.patches.push((whole, id));
        // A patch is a copy of its input, which is made before the types of its values are known.
        self.buffers = true;
        let mut properties = Vec::new();
        for ((field, node), merging) in facts.fields.iter().zip(fields).zip(merges) {
            let node = self.add_change(field, node, *merging, !facts.sanitizes);
            properties.push(Property { name: field.wire.name.into(), node, required: false, field: Some(field) });
        }
        self.nodes[id].clauses.push(Clause::Object(Object { properties, rest, ..Object::default() }));
        id
    }

    fn add_change(&mut self, field: &Field, id: Id, merging: Merging, runs_rules: bool) -> Id {
        let value = self.add_merged(id, merging);
        let is_unchecked = self.layers(id).any(|node| matches!(node.clauses[..], [Clause::Converted(_)]));
        let runs_rules = runs_rules && !(merging.is_merged() && (is_unchecked || field.has(Field::REWRITTEN_WHOLE)));
        if field.has(Field::FLATTENED) {
            return if runs_rules { value } else { self.add(Node::new(Kinds::ALL, [Clause::Converted(value)])) };
        }
        let hidden = self.layers(id).find_map(|node| node.typed.as_ref()?.hides);
        let null = match self.layers(hidden.unwrap_or(id)).any(|it| matches!(it.clauses[..], [Clause::Optional(_)])) {
            true => Null::Clears,
            false if field.has(Field::DEFAULTED) => Null::Resets,
            false => Null::IsMissing,
        };
        let is_itemwise = field.has(Field::ITEMWISE) && merging.maps == 1 && matches!(merging.core, Core::Replaced);
        let change = Change { field: id, value, null, runs_rules, is_itemwise };
        self.add(Node::new(Kinds::ALL, [Clause::Keyword(Box::new(change))]))
    }

    /// The node and those that it stands for, down to a derived type.
    fn layers(&self, id: Id) -> impl Iterator<Item = &Node> {
        self.chain(id).map(|(_, node)| node).take_while(|node| node.derived().is_none())
    }

    /// The node of a patch for the value at `id`.
    fn add_merged(&mut self, id: Id, merging: Merging) -> Id {
        let map = self.layers(id).find_map(|node| match node.clauses.last()? {
            Clause::Map { key, value, sorted } => Some((*key, *value, *sorted)),
            _ => None,
        });
        let derived = self.chain(id).find(|(_, node)| node.derived().is_some()).map(|(id, _)| id);
        match (merging.maps.checked_sub(1), merging.core, map, derived) {
            (Some(maps), _, Some((key, value, sorted)), _) => {
                let value = self.add_merged(value, Merging { maps, ..merging });
                let value = self.add(Node::new(Kinds::ALL, [Clause::Optional(value)]));
                self.add(Node::new(Kinds::OBJECT, [Clause::Map { key, value, sorted }]))
            }
            (None, Core::Replaced, ..) => id,
            (None, Core::Json, ..) => self.add(Node::any()),
            (None, Core::Fields(merges), _, Some(whole)) => self.add_patch(whole, merges()),
            _ => self.add(Node::new(Kinds::OBJECT, [])),
        }
    }
}
