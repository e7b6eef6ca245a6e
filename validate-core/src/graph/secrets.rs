//! What is secret. It is decided here for each node, and whatever shows input or defaults asks here.

use super::node::{Clause, Graph, Node, Secrecy};
use super::walk::Walker;
use super::walk::survey::Edge;
use crate::document::refusal::Want;
use crate::document::tree::{ANCHORED, KEY, Tree};
use crate::document::{Doc, Kinds, View};
use crate::report::{Hop, Issue, Path, Report};
use crate::validate::derived::SECRET_KEY;
use crate::validate::facts::{Field, Stated};
use crate::validate::shape::Id;
use core::cell::{Cell, RefCell};
use std::collections::HashSet;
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

    /// For a loaded schema, whose loader has marked the secret nodes. Only the root is asked whether it holds one.
    pub fn note_secrets(&mut self) {
        if self[self.root].secrecy == Secrecy::Open && self.nodes.iter().any(|node| node.secrecy == Secrecy::Secret) {
            self.nodes[self.root].secrecy = Secrecy::Partial;
        }
    }

    fn secrecy_of(&self, node: &Node) -> Secrecy {
        let is_marked = |field: &Field| field.has(Field::SECRET);
        // The secret parts of a value that is converted or read by a function cannot be told apart on the wire.
        let is_converted = matches!(node.clauses[..], [Clause::Converted(_)]);
        let hides = node.typed.as_ref().and_then(|typed| typed.hides);
        if node.field().is_some_and(is_marked)
            || node.derived().is_some_and(|facts| facts.secret || is_converted && facts.fields.iter().any(is_marked))
            || node.typed.as_ref().is_some_and(|typed| matches!(typed.rules, [Stated::Flag("secret")]))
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

    /// Whether all of a value of this node is secret.
    #[cfg(feature = "config")]
    pub fn is_secret(&self, id: Id) -> bool {
        self.chain(id).any(|(_, node)| node.secrecy == Secrecy::Secret)
    }

    /// Whether this is a struct or a container that cannot be seen into, so that a secret may be inside.
    pub fn is_doubtful(&self, id: Id) -> bool {
        let is_unknown = self.is_leaf(id) && self[id].typed.as_ref().is_some_and(|typed| !typed.is_known);
        let want = is_unknown.then(|| self.probed(id)?.want).flatten();
        want.is_some_and(|want| {
            !matches!(want, Want::Enum(_) | Want::BYTES) && want.kinds().has(Kinds::OBJECT | Kinds::ARRAY)
        })
    }

    /// Whether any input may hold a secret.
    pub fn has_secrets(&self) -> bool {
        self.holds_secret(self.root) || (0..self.nodes.len()).any(|id| self.is_doubtful(id))
    }
}

impl Node {
    /// The field whose label and secrecy hold for the issues here.
    pub fn marks(&self) -> Option<&'static Field> {
        static SECRET: Field = Field::new("", 0, Field::SECRET, 0);
        self.field().or((self.secrecy == Secrecy::Secret).then_some(&SECRET))
    }
}

/// Whether the HTTP header of that name carries credentials.
#[cfg(any(feature = "axum", feature = "actix", feature = "utoipa"))]
pub(crate) fn is_secret_header(name: &str) -> bool {
    ["authorization", "proxy-authorization", "cookie"].iter().any(|secret| secret.eq_ignore_ascii_case(name))
}

/// For each token of the tree, whether it must be hidden. `None` if the type has no secrets.
///
/// A value is shown only if it is known to be no secret, since a mistyped key or a value in the
/// wrong place may hold one too.
pub(crate) fn hidden<'a>(walker: &'a Walker<'a>, report: &Report) -> Option<Vec<bool>> {
    let tree = walker.tree;
    let mut hidden = if walker.graph.holds_secret(walker.graph.root) {
        not_known_harmless(walker)
    } else if report.iter().any(Issue::is_secret) {
        // A hand-written `Validate` has led to a secret, and there is no telling where others are.
        (0..tree.len() as u32).map(|index| is_value(tree, index)).collect()
    } else {
        Some(doubtful(walker, report)).filter(|hidden| hidden.contains(&true))?
    };
    // What an alias repeats is as hidden as any of its copies.
    let anchored = || (0..tree.len() as u32).filter(|index| tree.has(*index, ANCHORED));
    let spans: HashSet<_> = anchored().filter(|index| hidden[*index as usize]).map(|index| tree.span(index)).collect();
    anchored().for_each(|index| hidden[index as usize] |= spans.contains(&tree.span(index)));
    Some(hidden)
}

/// Puts stars in a path for each key that may be, or hold, a secret that was mistyped.
pub(crate) fn star_keys<'a>(report: &mut Report, walker: &'a Walker<'a>) {
    let (tree, is_typed) =
        (walker.tree, |issue: &Issue| issue.path.hops().iter().any(|hop| matches!(hop, Hop::Key(_))));
    if !walker.graph.holds_secret(walker.graph.root) || !report.iter().any(is_typed) {
        return;
    }
    let hidden = hidden(walker, report).unwrap_or_default();
    let is_stray = |key: &u32| tree.has(*key, KEY) && hidden[*key as usize] && is_suspect(tree, *key);
    let keys: HashSet<_> = (0..tree.len() as u32).filter(is_stray).map(|key| tree.text(key)).collect();
    for issue in report.issues.iter_mut().filter(|_| !keys.is_empty()) {
        let mut path = Path::root();
        for hop in issue.path.hops() {
            path.push(if matches!(hop, Hop::Key(key) if keys.contains(&**key)) {
                Hop::Key(SECRET_KEY.into())
            } else {
                hop.clone()
            });
        }
        issue.path = path;
    }
}

fn is_value(tree: &Tree<'_>, index: u32) -> bool {
    !tree.view(index).is_container() && !tree.has(index, KEY)
}

/// Whether a key looks like what a slip makes of a value: `{password:hunter2}`, or `{password: a, b}`.
fn is_suspect(tree: &Tree<'_>, key: u32) -> bool {
    let has_no_colon = || !tree.source.get(tree.span(key).end..).unwrap_or_default().trim_start().starts_with(':');
    tree.text(key).contains([':', '=', ' ', '\u{a0}'])
        && (tree.is_null(key + 1) || matches!(tree.view(key + 1), View::Text("")))
        || tree.is_blank(key + 1) && has_no_colon()
        || tree.has(key, ANCHORED) && has_no_colon()
}

/// The values inside types that cannot be seen into, but for those that a rule has judged and not called secret.
fn doubtful<'a>(walker: &'a Walker<'a>, report: &Report) -> Vec<bool> {
    let (graph, tree) = (walker.graph, walker.tree);
    let (hidden, judged) = (RefCell::new(std::vec![false; tree.len()]), RefCell::new(std::vec![false; tree.len()]));
    let visit = |id: Id, doc: &Doc<'_>, ()| {
        let Some((typed, cursor)) = graph[id].typed.as_ref().zip(doc.cursor()).filter(|_| graph.is_doubtful(id)) else {
            return;
        };
        let is_decoded = typed.run(walker, cursor, None, None).is_ok();
        let inside =
            cursor.members().flat_map(|member| member..tree.extent(member + u32::from(tree.has(member, KEY))).end);
        for index in inside.filter(|index| is_value(tree, *index)) {
            (hidden.borrow_mut()[index as usize], judged.borrow_mut()[index as usize]) = (true, is_decoded);
        }
    };
    if graph.has_secrets() {
        walker.survey(false, (), visit, |_, _| {});
    }
    let (mut hidden, judged) = (hidden.into_inner(), judged.into_inner());
    let pointers: Vec<_> = report.iter().filter(|_| judged.contains(&true)).map(|issue| issue.path.pointer()).collect();
    let above = pointers.iter().flat_map(|pointer| pointer.match_indices('/').map(|(at, _)| &pointer[..at]));
    let (above, exact): (HashSet<_>, HashSet<_>) = (above.collect(), pointers.iter().collect());
    let mut waiting = std::vec![(0, Path::root())];
    while let Some((index, path)) = waiting.pop() {
        let pointer = path.pointer();
        if judged.get(index as usize) == Some(&true) && exact.contains(&pointer) {
            hidden[index as usize] = false;
        }
        for (position, member) in tree.members(index).enumerate().take_while(|_| above.contains(&*pointer)) {
            waiting.push(match tree.has(member, KEY) {
                true => (member + 1, path.clone().join(tree.text(member))),
                false => (member, path.clone().join(position)),
            });
        }
    }
    hidden
}

fn not_known_harmless<'a>(walker: &'a Walker<'a>) -> Vec<bool> {
    let (graph, tree) = (walker.graph, walker.tree);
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
                let is_declared = |key: u32| match node.clauses.last() {
                    Some(Clause::Object(object)) => {
                        object.properties.iter().flat_map(|it| it.names()).any(|name| name == tree.text(key))
                    }
                    _ => false,
                };
                let keys = cursor.members().filter(|key| !is_suspect(tree, *key) || is_declared(*key));
                keys.for_each(|key| mark(&shown, key as usize))
            }
            _ if graph.is_leaf(id)
                || !graph.root_is_typed()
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
    (0..tree.len() as u32).map(is_hidden).collect()
}
