//! What each token of a document is known to be, by the nodes that it goes with.

use super::foreign::Disclosure;
use crate::collect::CollectVec;
use crate::document::de_error::TypeHint;
use crate::document::tree::{ANCHORED, KEY, Tree};
use crate::document::{Cursor, View};
use crate::graph::walk::Walker;
use crate::graph::walk::survey::Edge;
use crate::graph::{Clause, Id, Secrecy};
use core::cell::Cell;
use std::vec::Vec;

/// What is known of one token. Of two findings the later variant holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Finding {
    Unknown,
    /// It is inside a foreign container. A key there is shown if an issue's path has it.
    Inside,
    /// The same, in one that has decoded. A value is shown too if a rule has judged it and not called it secret.
    InsideDecoded,
    Harmless,
    /// A foreign type has refused it. Its reason may be shown, and the value may not.
    Refused,
    Secret,
}

/// A finding for each token of a value of the node `id`.
pub(super) fn findings<'a>(walker: &'a Walker<'a>, id: Id) -> Vec<Finding> {
    let survey = Survey { walker, findings: std::vec![Cell::new(Finding::Unknown); walker.tree.len()] };
    let link = |edge: &Edge<'_, '_>, _| {
        if let Edge::Tag(_, Some(name)) = edge {
            survey.note(name.index, Finding::Harmless);
        }
    };
    walker.survey_from(id, true, false, |id, cursor, is_secret| is_secret || survey.visit(id, cursor), link);
    survey.findings.into_iter().map(Cell::into_inner).collect_vec()
}

/// Whether a key looks like what a slip makes of a value: `{password:hunter2}`, or `{password: a, b}`.
pub(super) fn is_suspect(tree: &Tree<'_>, key: u32) -> bool {
    let has_no_colon = || !tree.source.get(tree.span(key).end..).unwrap_or_default().trim_start().starts_with(':');
    tree.text(key).contains([':', '=', ' ', '\u{a0}'])
        && (tree.is_null(key + 1) || matches!(tree.view(key + 1), View::Text("")))
        || tree.is_blank(key + 1) && has_no_colon()
        || tree.has(key, ANCHORED) && has_no_colon()
}

/// Goes through a document along its graph, and notes what each node tells of its value.
struct Survey<'a> {
    walker: &'a Walker<'a>,
    findings: Vec<Cell<Finding>>,
}

impl<'a> Survey<'a> {
    fn note(&self, token: u32, finding: Finding) {
        if let Some(known) = self.findings.get(token as usize) {
            known.set(known.get().max(finding));
        }
    }

    /// Notes the same of a value and all that is in it. A flattened field has only some of its object's entries.
    fn note_all(&self, cursor: &Cursor<'_>, finding: Finding) {
        let tree = cursor.tree();
        self.note(cursor.index, finding);
        for member in cursor.members() {
            let end = tree.extent(member + u32::from(tree.has(member, KEY))).end;
            for token in member..end {
                self.note(token, finding);
            }
        }
    }

    /// Tells whether the value is a secret, so that nothing below it need be looked at.
    fn visit(&self, id: Id, cursor: &Cursor<'a>) -> bool {
        let graph = self.walker.graph;
        let node = &graph[id];
        let is_leaf = graph.is_leaf(id);
        let is_container = cursor.view().is_container();
        let finding = match graph.foreign_leaf(id) {
            // A hand-written `Deserialize` may have the secret anywhere.
            _ if node.secrecy == Secrecy::Secret || is_leaf && graph.holds_secret(id) => Finding::Secret,
            Some(_) if is_container && !is_leaf => Finding::Secret,
            Some(leaf) if !is_container => match graph.disclosure(leaf, self.walker, cursor) {
                Disclosure::Shows => Finding::Harmless,
                Disclosure::Refuses if is_leaf => Finding::Refused,
                _ => Finding::Secret,
            },
            _ if is_container => {
                if is_leaf {
                    self.leaf_container(id, cursor)
                } else {
                    self.keys(id, cursor)
                }
                return false;
            }
            _ if is_leaf || !graph.root_is_typed() || matches!(cursor.view(), View::Null) => Finding::Harmless,
            _ if matches!(node.clauses[..], [Clause::Tagged(_)]) => Finding::Harmless,
            // This may be text where a table should be, which is no secret unless the type has some.
            _ if node.clauses.last().is_some_and(|last| last.in_place().is_empty()) && self.is_open(id) => {
                Finding::Harmless
            }
            _ => return false,
        };
        self.note_all(cursor, finding);
        finding == Finding::Secret
    }

    /// Whether no type is marked secret, and none at or below this node may conceal one.
    fn is_open(&self, id: Id) -> bool {
        let graph = self.walker.graph;
        let mut reached = (0..).zip(graph.reached(id));
        !graph.holds_secret(graph.root) && !reached.any(|(id, is_reached)| is_reached && graph.may_conceal(id))
    }

    /// The keys of an object that has a description.
    fn keys(&self, id: Id, cursor: &Cursor<'_>) {
        let graph = self.walker.graph;
        let tree = cursor.tree();
        let last = graph[id].clauses.last();
        for key in cursor.members().filter(|key| tree.has(*key, KEY)) {
            let finding = match last {
                Some(last) if graph.root_is_typed() && !last.in_place().is_empty() => return,
                Some(Clause::Map { key: keys, .. }) if graph.holds_secret(*keys) => Finding::Secret,
                Some(Clause::Object(object)) if object.position(tree.text(key)).is_some() => Finding::Harmless,
                _ if is_suspect(tree, key) => continue,
                _ => Finding::Harmless,
            };
            self.note(key, finding);
        }
    }

    /// An array or an object for a type that has no description of its inside.
    fn leaf_container(&self, id: Id, cursor: &Cursor<'a>) {
        let graph = self.walker.graph;
        let tree = cursor.tree();
        let Some(typed) = &graph[id].typed else { return };
        let want = graph.probed(id).and_then(|probed| probed.want);
        let is_decoded = typed.run(self.walker, cursor, None, None).is_ok();
        // Untyped JSON beside a secret may well have more of them.
        let is_fixed = matches!(want, Some(TypeHint::Struct(_)));
        if typed.is_known && is_decoded && (is_fixed || !graph.holds_secret(graph.root)) {
            return self.note_all(cursor, Finding::Harmless);
        }
        let is_judged = is_decoded && !graph.holds_secret(graph.root);
        self.note_all(cursor, if is_judged { Finding::InsideDecoded } else { Finding::Inside });
        for key in cursor.members().filter(|key| tree.has(*key, KEY)) {
            let is_harmless = match want {
                Some(TypeHint::Struct(names) | TypeHint::Enum(names)) => {
                    names.iter().any(|name| cursor.is_named(tree.text(key), name))
                }
                _ => typed.is_known && !is_suspect(tree, key),
            };
            if is_harmless {
                self.note(key, Finding::Harmless);
            }
        }
    }
}
