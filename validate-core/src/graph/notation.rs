//! Which nodes an operator writes in a notation: durations, sizes and relative paths.

use super::{Clause, Graph, Id, Node};
use crate::document::Kinds;
use crate::validate::info::{Field, Notation, RuleInfo};
use crate::validate::shape::LeafKind;

impl Graph {
    /// The notation of a node's value, or of its items.
    ///
    /// The node of an item does not know what its field says, as a derived type has one node for all its uses. So whoever
    /// goes down into a list or a map takes the notation along.
    pub fn notation(&self, id: Id) -> Option<Notation> {
        if self.has_notations() { self.chain(id).find_map(|(_, node)| node_notation(node)) } else { None }
    }

    pub fn has_notations(&self) -> bool {
        *self.has_notations.get_or_init(|| self.nodes.iter().any(|node| node_notation(node).is_some()))
    }

    /// Whether the node takes nothing but a table of settings. To serde, a duration is a table too.
    pub fn is_table(&self, id: Id) -> bool {
        self.kinds(id).without(Kinds::NULL) == Kinds::OBJECT && self.notation(id) != Some(Notation::Duration)
    }

    /// The variants of the untagged enum at this node. None if it is no such enum.
    pub fn branches(&self, id: Id) -> &[Id] {
        let core = self.core(id);
        match &self[core].clauses[..] {
            [Clause::Choice(choice)] if !self.is_leaf(core) => &choice.branches,
            _ => &[],
        }
    }
}

fn node_notation(node: &Node) -> Option<Notation> {
    let typed = node.typed.as_ref()?;
    if typed.leaf == LeafKind::Duration {
        return Some(Notation::Duration);
    }
    typed.field.and_then(own_notation).or_else(|| reused_notation(typed.rules))
}

fn own_notation(field: &Field) -> Option<Notation> {
    field.notes?.notation
}

/// `rules = Size` brings the notation of that newtype, in whose units its bounds are meant.
fn reused_notation(rules: &[RuleInfo]) -> Option<Notation> {
    rules.iter().find_map(|rule| match rule {
        RuleInfo::Reused(info) => info().fields.iter().find_map(own_notation).or_else(|| reused_notation(info().rules)),
        RuleInfo::All(inner) | RuleInfo::Worded(inner) | RuleInfo::Each(inner) => reused_notation(inner),
        _ => None,
    })
}
