//! Which node goes with which part of a document, whether or not it is valid.
//!
//! Coercion, normalizing and the masking of secrets are all written in terms of this.

use super::Walker;
use super::members::Member;
use crate::document::{Cursor, View};
use crate::graph::memo::IdMap;
use crate::graph::{Clause, Id, Property};
use std::vec::Vec;

/// One link from a node and its value to another.
pub(crate) enum Edge<'g, 'd> {
    /// Another node for the same value, or for some of its entries.
    Here(Id, Cursor<'d>),
    Item(Id, Cursor<'d>),
    /// An entry's key and value, and the property that takes it if there is one.
    Entry(Id, Cursor<'d>, Cursor<'d>, Option<&'g Property>),
    Absent(&'g Property),
    /// The value that names a variant, with its key and that key's proper spelling.
    Tag(Option<(Cursor<'d>, &'g str)>, Option<Cursor<'d>>),
}

impl<'a> Walker<'a> {
    /// The links from one node. A choice gives the branch that the value is meant for, or all.
    pub fn edges<'d>(&self, id: Id, cursor: &Cursor<'d>, all_branches: bool, each: &mut dyn FnMut(Edge<'a, 'd>)) {
        if self.graph.is_leaf(id) {
            return;
        }
        let here = |id: &Id| Edge::Here(*id, cursor.clone());
        for clause in &self.graph[id].clauses {
            match clause {
                Clause::Optional(_) if matches!(cursor.view(), View::Null) => {}
                Clause::Same(id) | Clause::Optional(id) | Clause::Enforced(id) | Clause::Converted(id) => {
                    each(here(id))
                }
                Clause::Object(object) => {
                    for member in self.members(object, cursor) {
                        match member {
                            Member::Sent(property, key, value) | Member::Repeated(property, key, value) => {
                                each(Edge::Entry(property.node, key, value, Some(property)))
                            }
                            Member::Absent(property) => each(Edge::Absent(property)),
                            Member::Flattened(property, subset) => each(Edge::Here(property.node, subset)),
                            Member::Rest(_) => {}
                        }
                    }
                }
                Clause::Map { value: id, .. } => {
                    for (key, value) in cursor.entries() {
                        each(Edge::Entry(*id, key, value, None));
                    }
                }
                Clause::Dyn(clause) => clause.edges(self, cursor, all_branches, each),
                Clause::Array { prefix, rest, .. } => {
                    for (index, item) in cursor.items().enumerate() {
                        let Some(id) = prefix.get(index).copied().or(*rest) else { break };
                        each(Edge::Item(id, item));
                    }
                }
                Clause::Choice(choice) if all_branches => choice.branches.iter().map(here).for_each(&mut *each),
                // A loaded schema picks its own branches.
                Clause::Choice(choice) if self.graph.root_is_typed() => {
                    self.unreported(|pass| self.pick(choice, cursor, pass)).iter().map(here).for_each(&mut *each)
                }
                Clause::Tagged(tagged) => {
                    let Ok(found) = self.select(tagged, cursor) else { continue };
                    match (found.key.zip(tagged.tag()), found.content) {
                        (None, Some(content)) => {
                            let name = found
                                .case
                                .names()
                                .find(|name| *name == found.name.text())
                                .unwrap_or(found.case.variant.wire.name);
                            let key = if found.case.variant.other { None } else { Some((found.name.clone(), name)) };
                            each(Edge::Tag(key, None));
                            each(Edge::Entry(found.case.content, found.name, content, None));
                        }
                        (key, content) => {
                            each(Edge::Tag(key, Some(found.name)));
                            if let Some(content) = content {
                                each(Edge::Here(found.case.content, content));
                            }
                        }
                    }
                }
                _ => {}
            }
        }
    }

    /// The nodes and values that one node links to.
    pub fn below<'d>(&self, id: Id, cursor: &Cursor<'d>, all_branches: bool) -> Vec<(Id, Cursor<'d>)> {
        let mut found = Vec::new();
        self.edges(id, cursor, all_branches, &mut |edge| {
            if let Edge::Here(id, cursor) | Edge::Item(id, cursor) | Edge::Entry(id, _, cursor, _) = edge {
                found.push((id, cursor));
            }
        });
        found
    }

    /// Visits each node with each value that it goes with, once, and every link on the way.
    /// `visit` gives the state that the nodes below inherit.
    pub fn survey<S: Copy + PartialEq>(
        &'a self,
        all_branches: bool,
        state: S,
        visit: impl FnMut(Id, &Cursor<'a>, S) -> S,
        link: impl FnMut(&Edge<'a, 'a>, S),
    ) {
        self.survey_from(self.graph.root, all_branches, state, visit, link);
    }

    /// As `survey`, for a document that is a value of the node `start`.
    pub fn survey_from<S: Copy + PartialEq>(
        &'a self,
        start: Id,
        all_branches: bool,
        state: S,
        mut visit: impl FnMut(Id, &Cursor<'a>, S) -> S,
        mut link: impl FnMut(&Edge<'a, 'a>, S),
    ) {
        // There are few states. By their numbers, the survey itself is compiled once.
        let states = core::cell::RefCell::new(std::vec![state]);
        let mut numbered = |id, cursor: &Cursor<'a>, number: usize| {
            let inherited = states.borrow()[number];
            let state = visit(id, cursor, inherited);
            let mut states = states.borrow_mut();
            states.iter().position(|other| *other == state).unwrap_or_else(|| {
                states.push(state);
                states.len() - 1
            })
        };
        self.survey_numbered(start, all_branches, &mut numbered, &mut |edge, number| {
            link(edge, states.borrow()[number])
        });
    }

    #[inline(never)]
    fn survey_numbered(
        &'a self,
        start: Id,
        all_branches: bool,
        visit: &mut dyn FnMut(Id, &Cursor<'a>, usize) -> usize,
        link: &mut dyn FnMut(&Edge<'a, 'a>, usize),
    ) {
        let mut waiting = std::vec![(start, self.root(), 0)];
        let mut seen = IdMap::default();
        // Only choices and references can lead to the same value by two ways.
        let may_repeat =
            all_branches && self.graph.buffers || !self.graph.root_is_typed() || self.tree.dialect.is_flat();
        while let Some((id, cursor, state)) = waiting.pop() {
            let size = cursor.subset.as_ref().map(|subset| subset.members.len());
            if may_repeat && seen.insert([id, cursor.index as usize, size.unwrap_or(usize::MAX), state], 0).is_some() {
                continue;
            }
            let state = visit(id, &cursor, state);
            self.edges(id, &cursor, all_branches, &mut |edge| {
                link(&edge, state);
                if let Edge::Here(id, cursor) | Edge::Item(id, cursor) | Edge::Entry(id, _, cursor, _) = edge {
                    waiting.push((id, cursor, state));
                }
            });
        }
    }
}
