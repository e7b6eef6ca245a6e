//! The nodes of a type's merge patch, which are made from those of the type.

use super::clause::{Clause, Object, Property};
use super::node::{Graph, Node};
use crate::collect::CollectVec;
use crate::document::Kinds;
use crate::validate::info::Field;
use crate::validate::shape::{Core, Id, MergeInfo};
use core::any::Any;
use std::boxed::Box;
use std::sync::OnceLock;
use std::vec::Vec;

/// What a patch may send for one field.
pub(crate) struct Change {
    /// The field's node in the type.
    pub field: Id,
    /// The node for anything but null. It is the field's, if the field is replaced.
    pub value: Id,
    pub null: Null,
    /// Whether whatever is sent is refused.
    pub is_read_only: bool,
    /// Cleared where the rules must wait for the result, as a sanitizer of the whole comes before them.
    pub runs_rules: bool,
    /// Whether the field's `each` and `keys` rules can run on the entries that are sent.
    pub is_itemwise: bool,
    /// Whether `value` describes all that is merged. An alias under `skip` may hide the way.
    pub is_described: bool,
    /// Whether a new value could hold a read-only field. It is found out on first use, when the graph is complete.
    pub is_guarded: OnceLock<bool>,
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
        let [Clause::Dyn(clause)] = &self[id].clauses[..] else { return None };
        (&**clause as &dyn Any).downcast_ref()
    }

    /// What may be sent for the field at `index` in a struct's patch. A flattened field has no such thing.
    pub fn change_of(&self, patch: Id, index: usize) -> Option<&Change> {
        let [Clause::Object(object)] = &self[patch].clauses[..] else { return None };
        self.change(object.properties.get(index)?.node)
    }

    /// The node of a struct's patch, which is the same at each mention.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn add_patch(&mut self, whole: Id, merges: &[MergeInfo]) -> Id {
        if let Some((_, id)) = self.patches.iter().find(|(other, _)| *other == whole) {
            return *id;
        }
        let id = self.add(Node::new(Kinds::OBJECT, Vec::new()));
        // A struct that holds a patch of itself is still being described. That patch is walked in a graph of its own.
        let (Some(info), [Clause::Object(object)]) = (self[whole].derived(), &self[whole].clauses[..]) else {
            return id;
        };
        let rest = object.rest;
        let fields = object.properties.iter().map(|it| it.node).collect_vec();
        self.patches.push((whole, id));
        // A patch is a copy of its input, which is made before the types of its values are known.
        self.buffers = true;
        let mut properties = Vec::new();
        for ((field, node), merging) in info.fields.iter().zip(fields).zip(merges) {
            let node = self.add_change(field, node, *merging, !info.sanitizes);
            properties.push(Property { name: field.wire.name.into(), node, required: false, field: Some(field) });
        }
        // As properties, these keys are taken before any flattened field sees them.
        for (name, field) in self.reserved_keys(whole) {
            properties.push(Property { name, node: self.add_refusal(field), required: false, field: None });
        }
        self.nodes[id].clauses.push(Clause::Object(Object { properties, rest, ..Object::default() }));
        id
    }

    /// The node that refuses any value, as it would change the field at `field`.
    #[cfg_attr(unoptimized, inline)]
    fn add_refusal(&mut self, field: Id) -> Id {
        // The value may be meant for any part of the field, so it is secret if some part is.
        let value = self.add(Node { inner: std::vec![field], ..Node::any() });
        let change = Change {
            field,
            value,
            null: Null::IsMissing,
            is_read_only: true,
            runs_rules: false,
            is_itemwise: false,
            is_described: true,
            is_guarded: OnceLock::new(),
        };
        self.add(Node::new(Kinds::ALL, std::vec![Clause::Dyn(Box::new(change))]))
    }

    /// The node of a flattened field that is read-only. The keys that it has names for are refused by its struct.
    #[cfg_attr(unoptimized, inline)]
    fn add_read_only_flattened(&mut self, field: Id) -> Id {
        let core = self.chain(field).last().map_or(field, |(core, _)| core);
        let clause = if self.takes_any_key(field) {
            let key = match self[core].clauses.last() {
                Some(Clause::Map { key, .. }) => *key,
                _ => self.add(Node::any()),
            };
            Clause::Map { key, value: self.add_refusal(field), sorted: false }
        } else {
            Clause::Object(Object::default())
        };
        self.add(Node::new(Kinds::OBJECT, std::vec![clause]))
    }

    #[cfg_attr(unoptimized, inline)]
    fn add_change(&mut self, field: &Field, id: Id, merging: MergeInfo, runs_rules: bool) -> Id {
        if field.has(Field::FLATTENED) && field.has(Field::READ_ONLY) {
            return self.add_read_only_flattened(id);
        }
        let described = self.add_merged(id, merging);
        let is_merged_json = matches!(merging.core, Core::Json);
        let value = described.unwrap_or_else(|| {
            self.add(Node { inner: std::vec![id], is_merged_json, ..Node::new(Kinds::OBJECT, Vec::new()) })
        });
        let is_unchecked = self.layers(id).iter().any(|node| matches!(node.clauses[..], [Clause::Converted(_)]));
        let notes = field.notes();
        // A flattened field has no `Change`, which is what would give its values their context.
        let lacks_context = notes.gives_context && field.has(Field::FLATTENED);
        let waits = is_unchecked || field.has(Field::REWRITTEN_WHOLE) || notes.is_nested_on_change || lacks_context;
        let runs_rules = runs_rules && !(merging.is_merged() && waits);
        if field.has(Field::FLATTENED) {
            return if runs_rules {
                value
            } else {
                self.add(Node::new(Kinds::ALL, std::vec![Clause::Converted(value)]))
            };
        }
        let hidden = self.layers(id).iter().find_map(|node| node.inner.first().copied());
        let null =
            match self.layers(hidden.unwrap_or(id)).iter().any(|it| matches!(it.clauses[..], [Clause::Optional(_)])) {
                true => Null::Clears,
                false if field.has(Field::DEFAULTED) => Null::Resets,
                false => Null::IsMissing,
            };
        let is_itemwise = field.has(Field::ITEMWISE) && merging.maps == 1 && matches!(merging.core, Core::Replaced);
        let change = Change {
            field: id,
            value,
            null,
            is_read_only: field.has(Field::READ_ONLY),
            runs_rules,
            is_itemwise,
            is_described: described.is_some(),
            is_guarded: OnceLock::new(),
        };
        self.add(Node::new(Kinds::ALL, std::vec![Clause::Dyn(Box::new(change))]))
    }

    /// The node of a patch for the value at `id`, if the graph has the way to what is merged.
    #[cfg_attr(unoptimized, inline)]
    fn add_merged(&mut self, id: Id, merging: MergeInfo) -> Option<Id> {
        let map = self.layers(id).iter().find_map(|node| match node.clauses.last()? {
            Clause::Map { key, value, sorted } => Some((*key, *value, *sorted, node.limits.clone())),
            _ => None,
        });
        let derived = self.chain(id).find(|(_, node)| node.derived().is_some()).map(|(id, _)| id);
        Some(match (merging.maps.checked_sub(1), merging.core, map, derived) {
            (Some(maps), _, Some((key, value, sorted, limits)), _) => {
                let value = self.add_merged(value, MergeInfo { maps, ..merging })?;
                let value = self.add(Node::new(Kinds::ALL, std::vec![Clause::Optional(value)]));
                self.add(Node { limits, ..Node::new(Kinds::OBJECT, std::vec![Clause::Map { key, value, sorted }]) })
            }
            (None, Core::Replaced, ..) => id,
            (None, Core::Json, ..) => self.add(Node { is_merged_json: true, ..Node::any() }),
            (None, Core::Fields(merges), _, Some(whole)) => self.add_patch(whole, merges()),
            _ => return None,
        })
    }
}
