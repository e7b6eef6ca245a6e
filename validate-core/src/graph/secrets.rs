//! What is secret. It is decided here for each node, and whatever shows input or defaults asks here.

use super::node::{Clause, Graph, Node, Secrecy};
use super::walk::Walker;
use super::walk::survey::Edge;
use crate::document::tree::KEY;
use crate::document::{Doc, View};
use crate::report::{Issue, Report};
use crate::validate::facts::Field;
use crate::validate::shape::Id;
use core::cell::Cell;
use std::vec::Vec;

impl Graph {
    pub(super) fn decide_secrets(&mut self) {
        // Each round can only raise a node, and most graphs have no secret at all.
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for id in 0..self.nodes.len() {
                let secrecy = self.secrecy_of(&self[id]);
                has_changed |= core::mem::replace(&mut self.nodes[id].secrecy, secrecy) != secrecy;
            }
        }
    }

    fn secrecy_of(&self, node: &Node) -> Secrecy {
        let is_marked = |field: &Field| field.has(Field::SECRET);
        // The secret parts of a value that is converted or read by a function cannot be told apart on the wire.
        let is_converted = matches!(node.clauses[..], [Clause::Converted(_)]);
        let hides = node.typed.as_ref().and_then(|typed| typed.hides);
        if node.field().is_some_and(is_marked)
            || node.derived().is_some_and(|facts| facts.secret || is_converted && facts.fields.iter().any(is_marked))
            || hides.is_some_and(|inner| self.holds_secret(inner))
        {
            return Secrecy::Secret;
        }
        let mut inside = node.clauses.iter().flat_map(Clause::targets);
        if inside.any(|inner| self.holds_secret(inner)) { Secrecy::Partial } else { Secrecy::Open }
    }

    /// Whether a value of this node has a secret in it, or is one.
    pub fn holds_secret(&self, id: Id) -> bool {
        self[id].secrecy > Secrecy::Open
    }

    pub fn has_secrets(&self) -> bool {
        self.holds_secret(self.root)
    }
}

impl Node {
    /// The field whose label and secrecy hold for the issues here.
    pub fn marks(&self) -> Option<&'static Field> {
        static SECRET: Field = Field::new("", 0, Field::SECRET, &[]);
        self.field().or((self.secrecy == Secrecy::Secret).then_some(&SECRET))
    }
}

/// For each token of the tree, whether it must be hidden. `None` if the type has no secrets.
///
/// A value is shown only if it is known to be no secret, since a mistyped key or a value in the
/// wrong place may hold one too.
pub(crate) fn hidden<'a>(walker: &'a Walker<'a>, report: &Report) -> Option<Vec<bool>> {
    let (graph, tree) = (walker.graph, walker.tree);
    if !graph.has_secrets() {
        // A hand-written `Validate` has led to a secret, and there is no telling where others are.
        return report.iter().any(Issue::is_secret).then(|| {
            (0..tree.len() as u32).map(|index| !tree.view(index).is_container() && !tree.has(index, KEY)).collect()
        });
    }
    let (shown, secret) = (std::vec![Cell::new(false); tree.len()], std::vec![Cell::new(false); tree.len()]);
    let mark = |marks: &[Cell<bool>], index: usize| marks.get(index).into_iter().for_each(|mark| mark.set(true));
    let visit = |id: Id, doc: &Doc<'_>, inherited: bool| {
        let node = &graph[id];
        let is_marked = node.secrecy == Secrecy::Secret;
        let is_unknown = graph.is_leaf(id) && node.derived().is_some() && graph.holds_secret(id);
        match doc.cursor() {
            Some(cursor) if (is_marked || is_unknown) && !inherited => {
                let entries = cursor
                    .members()
                    .flat_map(|member| member..tree.extent(member + u32::from(tree.has(member, KEY))).end);
                entries.chain([cursor.index]).for_each(|index| mark(&secret, index as usize));
            }
            _ if !graph.is_leaf(id)
                && node.clauses.last().and_then(Clause::alias).is_some()
                && doc.view().is_container() => {}
            _ if matches!(node.clauses[..], [Clause::Map { key, .. }] if graph.holds_secret(key)) => {}
            Some(cursor) if matches!(doc.view(), View::Object) => {
                cursor.members().for_each(|key| mark(&shown, key as usize))
            }
            _ if graph.is_leaf(id)
                || matches!(node.clauses[..], [Clause::Tagged(_)])
                || matches!(doc.view(), View::Null) =>
            {
                mark(&shown, doc.identity())
            }
            _ => {}
        }
        inherited || is_marked || is_unknown
    };
    walker.survey(true, false, visit, |edge, _| {
        if let Edge::Tag(_, Some(name)) = edge {
            mark(&shown, name.identity());
        }
    });
    let is_hidden =
        |index: u32| !tree.view(index).is_container() && (secret[index as usize].get() || !shown[index as usize].get());
    Some((0..tree.len() as u32).map(is_hidden).collect())
}
