//! Gives each node one check for each type of value, which is all that a verdict needs. This is partial evaluation.
//!
//! Once the type is known, most keywords fall away, a choice often has one branch left, and the nodes of `allOf` and
//! `$ref` can be [merged](super::merge), so that an object is gone through once. The issues of an invalid value come
//! from the checks as they were written.

use super::choice::Cases;
use super::{Check, Integers, Node, TYPES};
use crate::document::Kinds;
use crate::document::names::NameMap;
use crate::graph::Id;
use std::sync::Arc;
use std::vec::Vec;

/// How many nodes one check may take in. Further ones are referred to.
const MAX_INLINED: usize = 256;

pub(super) struct Simplifier {
    pub nodes: Vec<Node>,
    /// How much more work may be done. The nodes that are left over keep their checks as written.
    pub budget: usize,
    /// The nodes made for several that must all hold, by their list.
    pub conjunctions: NameMap<Id>,
    /// The nodes that are being taken in.
    inlined: Vec<Id>,
}

/// `size` counts the nodes and their properties.
#[cfg_attr(unoptimized, inline)]
pub(super) fn simplify(nodes: Vec<Node>, size: usize) -> Vec<Node> {
    let budget = size.saturating_mul(8).saturating_add(10_000);
    let mut simplifier = Simplifier { nodes, budget, conjunctions: NameMap::default(), inlined: Vec::new() };
    let mut id = 0;
    while id < simplifier.nodes.len() {
        if simplifier.nodes[id].stands_for.is_none() {
            for (at, kinds) in TYPES.iter().enumerate() {
                simplifier.nodes[id].by_type[at] = simplifier.check(id, *kinds);
            }
        }
        id += 1;
    }
    let mut nodes = simplifier.nodes;
    for id in 0..nodes.len() {
        if let Some(target) = nodes[id].stands_for {
            nodes[id].by_type = nodes[target as usize].by_type.clone();
        }
    }
    nodes
}

impl Simplifier {
    #[cfg_attr(unoptimized, inline)]
    fn check(&mut self, id: Id, kinds: Kinds) -> Check {
        if self.nodes[id].passes.covers(kinds) {
            return Check::Always;
        }
        if !self.nodes[id].may_pass.has(kinds) {
            return Check::Never;
        }
        if self.budget == 0 {
            return Check::Written(id);
        }
        let Some(mut checks) = self.gather(id, kinds) else { return Check::Never };
        match kinds {
            Kinds::NUMBER => return Integers::around(checks),
            Kinds::ARRAY => self.merge_items(&mut checks),
            Kinds::OBJECT => {
                self.merge_objects(&mut checks);
                Cases::group(&mut checks);
            }
            _ => {}
        }
        Check::all(checks)
    }

    /// The checks of a node and of those that must hold with it, for one type. `None` if no such value can pass.
    #[cfg_attr(unoptimized, inline)]
    fn gather(&mut self, id: Id, kinds: Kinds) -> Option<Vec<Check>> {
        let mut checks = Vec::new();
        self.inlined.clear();
        self.inlined.push(id);
        let mut next = 0;
        while let Some(&id) = self.inlined.get(next) {
            next += 1;
            let node = &self.nodes[id];
            self.budget = self.budget.saturating_sub(1 + node.checks.len());
            if !node.kinds.has(kinds) {
                return None;
            }
            if !node.kinds.covers(kinds) {
                checks.push(Check::Whole);
            }
            for check in &node.checks {
                match outcome(&self.nodes, check, kinds) {
                    Outcome::Passes => {}
                    Outcome::Fails => return None,
                    Outcome::Stays => checks.push(check.clone()),
                    Outcome::Is(id) => {
                        let id = self.nodes[id].stands_for.map_or(id, |id| id as Id);
                        if self.nodes[id].passes.covers(kinds) || self.inlined.contains(&id) {
                            continue;
                        }
                        if self.inlined.len() < MAX_INLINED {
                            self.inlined.push(id);
                        } else {
                            checks.push(Check::Same(id));
                        }
                    }
                }
            }
        }
        Some(checks)
    }
}

/// What a check comes to for one type of value.
enum Outcome {
    Passes,
    Fails,
    /// The verdict is that of this node.
    Is(Id),
    Stays,
}

#[cfg_attr(unoptimized, inline)]
fn outcome(nodes: &[Node], check: &Check, kinds: Kinds) -> Outcome {
    let (sure, possible) = super::settle::decided(nodes, check);
    match check {
        _ if sure.covers(kinds) => Outcome::Passes,
        _ if !possible.has(kinds) => Outcome::Fails,
        Check::Same(id) => Outcome::Is(*id),
        Check::Object(object) if object.is_trivial() => Outcome::Passes,
        Check::Choice(choice) => {
            let mut only = None;
            for &id in &choice.branches {
                if nodes[id].may_pass.has(kinds) && only.replace(id).is_some() {
                    return Outcome::Stays;
                }
            }
            only.map_or(Outcome::Fails, Outcome::Is)
        }
        Check::If(condition, outcomes) if nodes[*condition].passes.covers(kinds) => {
            outcomes[0].map_or(Outcome::Passes, Outcome::Is)
        }
        Check::If(condition, outcomes) if !nodes[*condition].may_pass.has(kinds) => {
            outcomes[1].map_or(Outcome::Passes, Outcome::Is)
        }
        _ => Outcome::Stays,
    }
}

impl Check {
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn all(mut checks: Vec<Self>) -> Self {
        if checks.len() > 1 { Self::All(Arc::new(checks)) } else { checks.pop().unwrap_or(Self::Always) }
    }
}
