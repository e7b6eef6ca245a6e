//! Which nodes of a graph are secret. It is decided once, when the graph is complete.

use crate::graph::{Graph, Id, Node, Secrecy};
use crate::validate::info::Field;
use crate::validate::shape::LeafKind;
use std::vec::Vec;

/// Marks a secret that is no field of a Rust type.
pub(crate) static SECRET_FIELD: Field = Field::new("", 0, Field::SECRET, 0);

/// The nodes of all that a value holds. A variant that is never read may still be written.
fn held_by(node: &Node) -> Vec<Id> {
    let mut held = node.below();
    if let Some(typed) = &node.typed {
        held.extend_from_slice(&typed.field_nodes);
    }
    held
}

impl Graph {
    pub fn decide_secrets(&mut self) {
        // Each round can only raise a node, and most graphs have no secret at all.
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for id in 0..self.nodes.len() {
                let secrecy = self.secrecy_of(&self[id]);
                if secrecy > self[id].secrecy {
                    (self.nodes[id].secrecy, has_changed) = (secrecy, true);
                }
            }
        }
        for id in 0..self.nodes.len() {
            if self[id].secrecy == Secrecy::Secret && !self[id].is_in_secret {
                let reached = self.reached_by(id, &held_by);
                for (node, is_reached) in self.nodes.iter_mut().zip(reached) {
                    node.is_in_secret |= is_reached;
                }
            }
        }
    }

    /// For a loaded schema, whose loader has marked the secret nodes. Only the root is asked whether it holds one.
    #[cfg(feature = "json")]
    pub fn note_secrets(&mut self) {
        if self[self.root].secrecy == Secrecy::Open && self.nodes.iter().any(|node| node.secrecy == Secrecy::Secret) {
            self.nodes[self.root].secrecy = Secrecy::Partial;
        }
    }

    fn secrecy_of(&self, node: &Node) -> Secrecy {
        let is_marked = node.field().is_some_and(|field| field.has(Field::SECRET))
            || node.derived().is_some_and(|info| info.secret)
            || node.typed.as_ref().is_some_and(|typed| typed.leaf == LeafKind::Secret);
        // Where the secret parts of a value cannot be told apart on the wire, all of it is secret.
        if is_marked || node.inner.iter().chain(&node.equal_to).any(|other| self.holds_secret(*other)) {
            Secrecy::Secret
        } else if node.targets().iter().any(|inner| self.holds_secret(*inner)) {
            Secrecy::Partial
        } else {
            Secrecy::Open
        }
    }

    /// Whether a value of this node has a secret in it, or is one.
    pub fn holds_secret(&self, id: Id) -> bool {
        self[id].secrecy > Secrecy::Open
    }

    /// Whether all of a value of this node is secret.
    pub fn is_secret(&self, id: Id) -> bool {
        self.chain(id).any(|(_, node)| node.secrecy == Secrecy::Secret)
    }

    /// Whether any input may hold a secret, be it in a type that we cannot see into.
    pub(super) fn may_hold_secret(&self) -> bool {
        *self.may_hold_secret.get_or_init(|| {
            let is_unsent = |node: &Node| node.field().is_some_and(|field| field.has(Field::SKIPPED));
            let sent = |node: &Node| if is_unsent(node) { Vec::new() } else { node.targets() };
            let mut reached = (0..).zip(self.reached_by(self.root, &sent));
            self.holds_secret(self.root) || reached.any(|(id, is_sent)| is_sent && self.may_conceal(id))
        })
    }

    /// How many keys of a name a path may show, where there is no document to tell which of them are secret.
    #[cfg(feature = "query")]
    pub fn shown_levels(&self) -> usize {
        let has_fields = matches!(self[self.core(self.root)].clauses.last(), Some(crate::graph::Clause::Object(_)));
        if self.holds_secret(self.root) { has_fields.into() } else { usize::MAX }
    }

    /// Whether some field has this name or alias, which is then no secret wherever it stands.
    pub fn has_field_named(&self, name: &str) -> bool {
        self.fields.iter().any(|(_, field)| field.wire.name == name || field.wire.aliases.contains(&name))
    }

    /// Whether the node is a secret, holds one, or is inside one at some place where its type is used.
    #[cfg(feature = "json")]
    pub(super) fn touches_secret(&self, id: Id) -> bool {
        self.holds_secret(id) || self[id].is_in_secret
    }

    /// The names of the fields that are secrets.
    pub(super) fn secret_field_names(&self) -> Vec<&'static str> {
        let mut names = Vec::new();
        for (id, node) in self.nodes.iter().enumerate() {
            if let Some(field) = node.field()
                && field.has(Field::NAMED)
                && self.is_secret(id)
            {
                names.push(field.wire.name);
                names.extend(field.wire.aliases);
            }
        }
        names
    }

    /// The names that fields have, other than those of any field that touches a secret.
    #[cfg(feature = "query")]
    pub(super) fn open_field_names(&self) -> Vec<&'static str> {
        let (mut open, mut secret) = (Vec::new(), Vec::new());
        for (id, node) in self.nodes.iter().enumerate() {
            let Some(field) = node.field().filter(|field| field.has(Field::NAMED)) else { continue };
            let names = if self.touches_secret(id) { &mut secret } else { &mut open };
            names.push(field.wire.name);
            names.extend(field.wire.aliases);
        }
        open.retain(|name| !secret.contains(name));
        open
    }

    /// The key of a map as a path may show it, given the node of its keys.
    pub fn shown_key<'k>(&self, key_node: Id, key: &'k str) -> &'k str {
        if self.holds_secret(key_node) { super::SECRET_KEY } else { key }
    }
}

impl Node {
    /// The field whose label, wording and secrecy hold for the issues here, if there is any of them.
    pub fn marks(&self) -> Option<&'static Field> {
        match self.field() {
            Some(field) if field.has(Field::SECRET) => Some(field),
            _ if self.secrecy == Secrecy::Secret => Some(&SECRET_FIELD),
            field => field.filter(|field| field.words_issues()),
        }
    }
}
