//! Works out what the type of a value alone decides, so that most values need no walk at all.

use super::{Check, Node, Program, simplify};
use crate::document::Kinds;
use crate::graph::Id;
use std::sync::Arc;
use std::vec::Vec;

/// A node that expands to more than this is left to the walk, whose limit on steps then holds for every value.
const MAX_EXPANSION: usize = 1 << 20;

impl Program {
    /// `order` has each node after those that it applies in place.
    #[cfg_attr(unoptimized, inline)]
    pub fn new(mut nodes: Vec<Node>, order: &[Id]) -> Self {
        let mut expansions = std::vec![1_usize; nodes.len()];
        let mut applied = Vec::new();
        for &id in order {
            nodes[id].in_place(&mut applied);
            while let Some(other) = applied.pop() {
                expansions[id] = expansions[id].saturating_add(expansions[other]);
            }
            if expansions[id] <= MAX_EXPANSION {
                settle(&mut nodes, id);
            }
        }
        let mut has_extensions = false;
        let mut size = nodes.len();
        for id in 0..nodes.len() {
            let mut checks = core::mem::take(&mut nodes[id].checks);
            for check in &mut checks {
                match check {
                    // Nothing shares them yet.
                    Check::Object(object) => {
                        size += object.properties.len();
                        if let Some(object) = Arc::get_mut(object) {
                            object.settle(&nodes);
                        }
                    }
                    Check::Items(items) => {
                        if let Some(items) = Arc::get_mut(items) {
                            items.settle(&nodes);
                        }
                    }
                    Check::Extension(extension) => has_extensions |= extension.action.is_some(),
                    _ => {}
                }
            }
            nodes[id].checks = checks;
        }
        Self { nodes: simplify::simplify(nodes, size).into(), has_extensions }
    }
}

#[cfg_attr(unoptimized, inline)]
pub(super) fn settle(nodes: &mut [Node], id: Id) {
    let node = &nodes[id];
    let mut passes = node.kinds;
    let mut may_pass = with_whole_decimals(node.kinds);
    for check in &node.checks {
        let (sure, possible) = decided(nodes, check);
        passes = passes.and(sure);
        may_pass = may_pass.and(possible);
    }
    let stands_for = match node.checks[..] {
        [Check::Same(target)] if !node.is_secret && (node.kinds == Kinds::ALL || node.kinds == nodes[target].kinds) => {
            nodes[target].stands_for.or(u32::try_from(target).ok())
        }
        _ => None,
    };
    let node = &mut nodes[id];
    (node.passes, node.may_pass, node.stands_for) = (passes, may_pass, stands_for);
}

/// 1.0 is an integer, and equals 1.
#[cfg_attr(unoptimized, inline)]
fn with_whole_decimals(kinds: Kinds) -> Kinds {
    if kinds.has(Kinds::NUMBER) { kinds | Kinds::NUMBER } else { kinds }
}

/// The types that surely pass a check, and those that may.
#[cfg_attr(unoptimized, inline)]
pub(super) fn decided(nodes: &[Node], check: &Check) -> (Kinds, Kinds) {
    let can_fail = match check {
        Check::Never => return (Kinds::NONE, Kinds::NONE),
        Check::Same(id) => return (nodes[*id].passes, nodes[*id].may_pass),
        Check::Among(listed) => return (Kinds::NONE, with_whole_decimals(listed.kinds())),
        Check::Not(id) => return (Kinds::ALL.without(nodes[*id].may_pass), Kinds::ALL),
        Check::Choice(choice) => {
            let mut sure = Kinds::NONE;
            let mut once = Kinds::NONE;
            let mut twice = Kinds::NONE;
            for id in &choice.branches {
                sure = sure | nodes[*id].passes;
                twice = twice | once.and(nodes[*id].may_pass);
                once = once | nodes[*id].may_pass;
            }
            return (if choice.exclusive { sure.without(twice) } else { sure }, once);
        }
        Check::NoDecimal(_) => Kinds::DECIMAL,
        Check::Bound(..) | Check::MultipleOf(_) => Kinds::NUMBER,
        Check::MinLength(kinds, _) | Check::MaxLength(kinds, _) => *kinds,
        Check::Pattern(_) | Check::Format(_) => Kinds::STRING,
        Check::Object(_) | Check::Keys(_) | Check::Dependent(_) => Kinds::OBJECT,
        Check::Items(_) | Check::Contains(_) | Check::Unique => Kinds::ARRAY,
        Check::Unevaluated(unevaluated) => unevaluated.kind,
        Check::If(_, outcomes) if **outcomes == [None, None] => Kinds::NONE,
        _ => Kinds::ALL,
    };
    (Kinds::ALL.without(can_fail), Kinds::ALL)
}
