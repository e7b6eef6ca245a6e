//! Where a type has read-only fields, and under which keys a patch could reach them.

use super::clause::{Clause, Property};
use super::node::{Graph, Node};
use crate::document::Kinds;
use crate::document::de_error::TypeHint;
use crate::validate::info::{Field, Tagging};
use crate::validate::shape::Id;
use std::string::String;
use std::vec::Vec;

/// A key under which a field is read or serialized.
struct Key {
    name: String,
    /// The node of that field, or of a read-only flattened field around it.
    field: Id,
    /// Whether the key leads a patch to that field.
    reaches_field: bool,
}

/// The keys of one object, through all its flattened fields.
#[derive(Default)]
struct Keys {
    named: Vec<Key>,
    /// Whether it takes any other key too, as it does with a flattened map.
    is_open: bool,
}

impl Keys {
    #[cfg_attr(unoptimized, inline)]
    fn add(&mut self, name: &str, field: Id, reaches_field: bool) {
        self.named.push(Key { name: name.into(), field, reaches_field });
    }
}

impl Graph {
    #[cfg_attr(unoptimized, inline)]
    pub fn is_read_only(&self, id: Id) -> bool {
        self[id].field().is_some_and(|field| field.has(Field::READ_ONLY))
    }

    /// Whether any field at all is read-only.
    #[cfg_attr(unoptimized, inline)]
    pub fn has_read_only(&self) -> bool {
        self.fields.iter().any(|(_, field)| field.has(Field::READ_ONLY))
    }

    /// Whether the struct or variant at this node has a read-only field of its own.
    #[cfg_attr(unoptimized, inline)]
    pub fn has_read_only_field(&self, id: Id) -> bool {
        self[id].fields.iter().any(|field| self.is_read_only(*field))
    }

    /// Whether a value of this node may have a read-only field in it, other than in the items of a list.
    #[cfg_attr(unoptimized, inline)]
    pub fn holds_read_only(&self, id: Id) -> bool {
        let below = |node: &Node| match node.clauses.last() {
            Some(Clause::Array { rest: Some(_), .. }) => Vec::new(),
            _ => [&node.below()[..], &node.fields].concat(),
        };
        (0..).zip(self.reached_by(id, &below)).any(|(id, is_reached)| is_reached && self.is_read_only(id))
    }

    /// Whether the flattened field at this node takes keys that it has no names for.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn takes_any_key(&self, field: Id) -> bool {
        self.keys(field, &mut Vec::new()).is_open
    }

    /// The keys that a patch of this struct must refuse though they lead to none of its fields, each with the field
    /// that it would change. A flattened map would take such a key, and be serialized over that field.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn reserved_keys(&self, whole: Id) -> Vec<(String, Id)> {
        let keys = self.keys(whole, &mut Vec::new());
        let mut reserved: Vec<(String, Id)> = Vec::new();
        for key in &keys.named {
            let is_guarded = self.is_read_only(key.field) || keys.is_open && self.holds_read_only(key.field);
            let is_taken = keys.named.iter().any(|other| other.reaches_field && other.name == key.name)
                || reserved.iter().any(|(name, _)| *name == key.name);
            if is_guarded && !is_taken {
                reserved.push((key.name.clone(), key.field));
            }
        }
        reserved
    }

    /// `around` has the nodes that this one is flattened into, as a type may be flattened into itself.
    #[cfg_attr(unoptimized, inline)]
    fn keys(&self, id: Id, around: &mut Vec<Id>) -> Keys {
        let mut keys = Keys::default();
        let core = self.chain(id).last().map_or(id, |(core, _)| core);
        if around.contains(&core) {
            return keys;
        }
        around.push(core);
        let mut variants = Vec::new();
        match self[core].clauses.last() {
            Some(Clause::Object(object)) => {
                for property in &object.properties {
                    self.add_keys_of(property, &mut keys, around);
                }
            }
            Some(Clause::Choice(choice)) => variants.clone_from(&choice.branches),
            Some(Clause::Tagged(tagged)) if matches!(tagged.tagging, Tagging::External) => {
                for case in &tagged.cases {
                    case.names().for_each(|name| keys.add(name, case.content, true));
                }
            }
            Some(Clause::Tagged(tagged)) => {
                tagged.tag().inspect(|tag| keys.add(tag, core, true));
                variants.extend(tagged.cases.iter().map(|case| case.content));
            }
            _ => match self.probed(core).and_then(|probed| probed.want) {
                Some(TypeHint::Struct(names) | TypeHint::Enum(names)) => {
                    names.iter().for_each(|name| keys.add(name, core, true));
                }
                _ => keys.is_open = self.kinds(core).has(Kinds::OBJECT),
            },
        }
        for variant in variants {
            let mut inner = self.keys(variant, around);
            keys.named.append(&mut inner.named);
            keys.is_open |= inner.is_open;
        }
        around.pop();
        keys
    }

    #[cfg_attr(unoptimized, inline)]
    fn add_keys_of(&self, property: &Property, keys: &mut Keys, around: &mut Vec<Id>) {
        let is_sent = !property.has(Field::SKIPPED);
        if !property.has(Field::FLATTENED) {
            keys.add(&property.name, property.node, is_sent);
            if let Some(field) = property.field {
                field.wire.aliases.iter().for_each(|alias| keys.add(alias, property.node, is_sent));
                field.notes().serialized_as.inspect(|name| keys.add(name, property.node, false));
            }
            return;
        }
        let inner = self.keys(property.node, around);
        keys.is_open |= inner.is_open;
        for key in inner.named {
            if property.has(Field::READ_ONLY) {
                keys.add(&key.name, property.node, false);
            } else {
                keys.add(&key.name, key.field, key.reaches_field && is_sent);
            }
        }
    }
}
