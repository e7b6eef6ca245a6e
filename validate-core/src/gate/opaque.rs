//! How far a path may lead into a value that only its own `Deserialize` can read, and that holds a secret.
//!
//! All that was sent for a user's wrapper, or for a `deserialize_with` function, is hidden if the value has a secret in it.
//! But the place of a fault can be told, as far as each key on the way is one that the value's type shows anywhere else.

use super::keys::{Keys, Member};
use super::redact;
use crate::collect::CollectVec;
use crate::graph::{Graph, Id, Secrecy};
use crate::report::message as m;
use crate::report::{Issue, Path, Segment};
use std::vec::Vec;

impl Graph {
    /// The issue of a refusal inside the value at `id`, whose path starts there. `None` if all of the value is a secret.
    pub fn shown_inside(&self, id: Id, issue: Issue) -> Option<Issue> {
        let mut nodes = std::vec![self.held_by(id)?];
        let mut shown = Path::root();
        let mut is_in_secret = false;
        for (segment, hop) in issue.path.segments().zip(issue.path.hops()) {
            let members = members_at(&Keys::of(self, &nodes, is_in_secret), segment);
            if members.is_empty() {
                return Some(redact(Issue::of(&m::INVALID_VALUE)).under(shown));
            }
            shown.push(hop.clone());
            is_in_secret = members.iter().any(|member| member.is_in_secret);
            nodes = members.iter().filter_map(|member| member.node).map(|id| self.seen_through(id)).collect_vec();
        }
        Some(redact(issue))
    }

    /// The value that a wrapper or a function gives, if this is the node of one and is a secret for that reason.
    fn held_by(&self, id: Id) -> Option<Id> {
        match (&self[id].inner[..], self[id].derived()) {
            ([inner], None) if self[id].clauses.is_empty() && self[id].secrecy == Secrecy::Secret => {
                Some(self.seen_through(*inner))
            }
            _ => None,
        }
    }

    /// The node, or what a wrapper or a function there gives, unless a mark stands on the way to that.
    fn seen_through(&self, mut id: Id) -> Id {
        // A newtype may hold itself.
        for _ in 0..64 {
            let core = self.core(id);
            let is_marked = self.chain(id).any(|(other, node)| other != core && node.secrecy == Secrecy::Secret);
            match (&self[core].inner[..], self[core].derived()) {
                ([inner], None) if !is_marked => id = *inner,
                _ => break,
            }
        }
        id
    }
}

/// What the type has at one step. It is nothing if the step may be part of a secret.
fn members_at(keys: &Keys<'_>, segment: Segment<'_>) -> Vec<Member> {
    let Segment::Key(key) = segment else { return keys.items.clone() };
    let named = keys.named.iter().filter(|(name, _)| *name == key).map(|(_, member)| *member).collect_vec();
    if named.is_empty() && !keys.are_others_secret { keys.entries.clone() } else { named }
}
