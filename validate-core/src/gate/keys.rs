//! Which keys a type has at one place, in any of its variants, and which of them lead to a secret.
//!
//! The gate asks this where an input does not say which field a value is meant for: the tag is misspelt, the field is
//! never read, or there is only a path and no document.

use crate::collect::CollectVec;
use crate::document::de_error::TypeHint;
use crate::graph::{Clause, Graph, Id, Object, Secrecy, Tagged};
use crate::validate::info::{Field, Tagging};
use std::vec::Vec;

/// The value under a key, or an item.
#[derive(Clone, Copy)]
pub(super) struct Member {
    /// `None` if the type has no description of it.
    pub node: Option<Id>,
    /// Whether something around it is a secret.
    pub is_in_secret: bool,
    /// Whether it is the name of a variant, which has no node and yet is no unknown type.
    #[cfg_attr(not(feature = "config"), allow(dead_code, reason = "only config asks"))]
    pub is_tag: bool,
}

#[derive(Default)]
pub(super) struct Keys<'g> {
    /// Tags, variants, and fields under all names that they are read or serialized by.
    pub named: Vec<(&'g str, Member)>,
    /// The values of maps, which take any key.
    pub entries: Vec<Member>,
    pub items: Vec<Member>,
    /// Whether a key that is not in `named` may be part of a secret.
    pub are_others_secret: bool,
    /// Whether such a key may be a secret itself. Beside a flattened secret that does not read it, it is none.
    pub are_other_keys_secret: bool,
    /// Whether a type without the derive reads keys here, and does not say which.
    pub is_foreign: bool,
}

impl<'g> Keys<'g> {
    /// The keys of a value that is any of these nodes.
    pub fn of(graph: &'g Graph, nodes: &[Id], is_in_secret: bool) -> Self {
        let mut keys = Self { are_others_secret: is_in_secret, are_other_keys_secret: is_in_secret, ..Self::default() };
        let mut waiting = nodes.iter().map(|id| (*id, is_in_secret, false)).collect_vec();
        let mut seen = Vec::new();
        while let Some((id, is_in_secret, is_flattened)) = waiting.pop() {
            // A type may flatten itself.
            if seen.contains(&(id, is_in_secret)) {
                continue;
            }
            seen.push((id, is_in_secret));
            // A hand-written `Deserialize` may have the secret anywhere.
            let is_secret =
                is_in_secret || graph[id].secrecy == Secrecy::Secret || graph.is_leaf(id) && graph.holds_secret(id);
            keys.are_others_secret |= is_secret;
            let is_flattened = is_flattened || graph[id].field().is_some_and(|field| field.has(Field::FLATTENED));
            let takes_any_key = graph.is_leaf(id) || matches!(graph[id].clauses.last(), Some(Clause::Map { .. }));
            keys.are_other_keys_secret |= is_secret && (takes_any_key || !is_flattened);
            for inner in keys.add(graph, id, is_secret) {
                waiting.push((inner, is_secret, is_flattened));
            }
        }
        keys
    }

    pub fn names(&self) -> Vec<&'g str> {
        self.named.iter().map(|(name, _)| *name).collect_vec()
    }

    /// Adds the keys of one node, and gives the other nodes that read the same object.
    fn add(&mut self, graph: &'g Graph, id: Id, is_in_secret: bool) -> Vec<Id> {
        let member = |node: Id| Member { node: Some(node), is_in_secret, is_tag: false };
        let clause = if graph.is_leaf(id) { None } else { graph[id].clauses.last() };
        match clause {
            Some(Clause::Object(object)) => return self.add_fields(object, is_in_secret),
            Some(Clause::Tagged(tagged)) => return self.add_variants(tagged, is_in_secret),
            Some(Clause::Map { key, value, .. }) => {
                self.are_others_secret |= graph.holds_secret(*key);
                self.are_other_keys_secret |= graph.holds_secret(*key);
                self.entries.push(member(*value));
            }
            Some(list @ Clause::Array { .. }) => {
                for item in list.targets() {
                    self.items.push(member(item));
                }
            }
            Some(other) => return other.in_place(),
            None => match graph.probed(id).and_then(|probed| probed.want) {
                Some(TypeHint::Struct(names) | TypeHint::Enum(names)) => {
                    for name in names {
                        self.named.push((name, Member { node: None, is_in_secret, is_tag: false }));
                    }
                }
                _ => self.is_foreign |= graph.may_conceal(id),
            },
        }
        Vec::new()
    }

    fn add_fields(&mut self, object: &'g Object, is_in_secret: bool) -> Vec<Id> {
        let mut flattened = Vec::new();
        for property in &object.properties {
            if property.has(Field::FLATTENED) {
                flattened.push(property.node);
                continue;
            }
            let member = Member { node: Some(property.node), is_in_secret, is_tag: false };
            self.named.push((&property.name, member));
            self.named.extend(property.field.and_then(|field| field.notes().serialized_as).map(|name| (name, member)));
            for alias in property.field.map_or(&[][..], |field| field.wire.aliases) {
                self.named.push((alias, member));
            }
            for old_name in property.field.map_or(&[][..], |field| field.notes().renamed_from) {
                self.named.push((old_name, member));
            }
        }
        flattened
    }

    fn add_variants(&mut self, tagged: &'g Tagged, is_in_secret: bool) -> Vec<Id> {
        if let Tagging::External = tagged.tagging {
            for case in &tagged.cases {
                for name in case.names() {
                    self.named.push((name, Member { node: Some(case.content), is_in_secret, is_tag: false }));
                }
            }
            return Vec::new();
        }
        self.named.extend(tagged.tag().map(|tag| (tag, Member { node: None, is_in_secret, is_tag: true })));
        tagged.cases.iter().map(|case| case.content).collect_vec()
    }
}

impl Member {
    pub fn holds_secret(self, graph: &Graph) -> bool {
        self.is_in_secret || self.node.is_some_and(|id| graph.holds_secret(id))
    }
}
