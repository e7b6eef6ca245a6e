//! What each token of a document is known to be, by the nodes that it goes with.
//!
//! The document may be wrong in any way, so a token is harmless only if some node vouches for it and none calls it a
//! secret. Where a value might have been meant for a secret, the node that happens to get it does not vouch.

use super::foreign::Disclosure;
use super::keys::{Keys, Member};
use crate::collect::CollectVec;
use crate::document::de_error::TypeHint;
use crate::document::embedded::is_meant_as_json;
use crate::document::tree::{ANCHORED, KEY, Tree};
use crate::document::{Cursor, View};
use crate::graph::walk::Walker;
use crate::graph::walk::survey::Edge;
use crate::graph::{Clause, Graph, Id, Secrecy, Tagged};
use crate::report::nearest;
use core::cell::{Cell, OnceCell};
use std::vec::Vec;

/// What is known of one token. Of two findings the later variant holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Finding {
    Unknown,
    /// It is inside a foreign container. A key there is shown if an issue's path has it.
    Inside,
    /// The same, in one that has decoded. A value is shown too if a rule has judged it and not called it secret.
    InsideDecoded,
    /// In a form, no node has got it, but it stands under a name that no secret field has.
    #[cfg_attr(not(feature = "query"), allow(dead_code, reason = "there are no forms"))]
    UnderOpenName,
    Harmless,
    /// A foreign type has refused it. Its reason may be shown, and the value may not.
    Refused,
    /// No mark says that it is a secret, but it may be one.
    Guessed,
    Secret,
}

/// What an output is. A guess may star what an operator reads, but must not take a person's data out of a form.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Output {
    Diagnostic,
    #[cfg_attr(not(feature = "query"), allow(dead_code, reason = "there are no forms"))]
    SentForm,
    #[cfg_attr(not(feature = "query"), allow(dead_code, reason = "there are no forms"))]
    StoredForm,
}

/// What a node tells the nodes below it.
#[derive(Clone, Copy, PartialEq)]
enum Trust {
    Full,
    /// They are variants, which each get the value. One that it does not fit may vouch only if it has the secret itself.
    AsVariant,
    /// The value is an entry of a flattened map, which also gets copies of the entries that fields take.
    UnlessDeclared,
    /// They may call a token a secret, but not vouch for one.
    Withdrawn,
    /// All of the value is hidden already.
    Settled,
}

/// A finding for each token of a value of the node `id`.
pub(super) fn findings<'a>(walker: &'a Walker<'a>, id: Id, output: Output) -> Vec<Finding> {
    let survey = Survey {
        walker,
        output,
        findings: std::vec![Cell::new(Finding::Unknown); walker.tree.len()],
        may_vouch: Cell::new(true),
        keys: walker.graph.nodes.iter().map(|_| OnceCell::new()).collect_vec(),
        may_conceal: std::vec![Cell::new(None); walker.graph.nodes.len()],
        is_declared: declared_keys(walker, id),
        secret_names: OnceCell::new(),
    };
    walker.survey_from(id, true, Trust::Full, |id, cursor, trust| survey.visit(id, cursor, trust), |_, _| {});
    survey.findings.into_iter().map(Cell::into_inner).collect_vec()
}

/// For each token, whether it is a key that a field or a tag takes.
fn declared_keys<'a>(walker: &'a Walker<'a>, id: Id) -> Vec<bool> {
    let mut is_declared = std::vec![false; walker.tree.len()];
    let link = |edge: &Edge<'_, '_>, ()| {
        if let Edge::Entry(_, key, _, Some(_)) | Edge::Tag(Some((key, _)), _) = edge {
            is_declared[key.index as usize] = true;
        }
    };
    walker.survey_from(id, true, (), |_, _, ()| {}, link);
    is_declared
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
    output: Output,
    findings: Vec<Cell<Finding>>,
    /// Whether the node that is being visited may call a token harmless.
    may_vouch: Cell<bool>,
    /// The keys of each node, made on first use.
    keys: Vec<OnceCell<Keys<'a>>>,
    /// For each node, once it is asked: whether it reaches a type whose marks we cannot see.
    may_conceal: Vec<Cell<Option<bool>>>,
    is_declared: Vec<bool>,
    secret_names: OnceCell<Vec<&'static str>>,
}

impl<'a> Survey<'a> {
    fn graph(&self) -> &'a Graph {
        self.walker.graph
    }

    fn may_guess(&self) -> bool {
        self.output == Output::Diagnostic
    }

    fn note(&self, token: u32, finding: Finding) {
        if let Some(known) = self.findings.get(token as usize)
            && (self.may_vouch.get() || finding > Finding::Refused)
        {
            known.set(known.get().max(finding));
        }
    }

    /// Notes the same of a value and all that is in it.
    fn note_all(&self, cursor: &Cursor<'_>, finding: Finding) {
        let tree = cursor.tree();
        // A flattened field has only some of its object's entries.
        if cursor.subset.is_none() || !cursor.view().is_container() {
            self.note(cursor.index, finding);
        }
        for member in cursor.members() {
            let end = tree.extent(member + u32::from(tree.has(member, KEY))).end;
            for token in member..end {
                self.note(token, finding);
            }
        }
    }

    fn visit(&self, id: Id, cursor: &Cursor<'a>, trust: Trust) -> Trust {
        let graph = self.graph();
        self.may_vouch.set(match trust {
            Trust::Settled => return trust,
            Trust::Full => true,
            Trust::AsVariant => self.may_hide_secret(id) || self.walker.fits(id, cursor),
            Trust::UnlessDeclared => !self.is_declared[cursor.index as usize - 1],
            Trust::Withdrawn => false,
        });
        // A hand-written `Deserialize` may have the secret anywhere.
        if graph[id].secrecy == Secrecy::Secret || graph.is_leaf(id) && graph.holds_secret(id) {
            self.note_all(cursor, Finding::Secret);
            return Trust::Settled;
        }
        if let Some(leaf) = graph.foreign_leaf(id) {
            self.foreign(id, leaf, cursor);
        } else if !cursor.view().is_container() {
            self.scalar(id, cursor);
        } else if graph.is_leaf(id) {
            self.leaf_container(id, cursor);
        } else {
            self.entries(id, cursor);
        }
        if self.may_vouch.get() { self.trust_below(id, cursor) } else { Trust::Withdrawn }
    }

    fn trust_below(&self, id: Id, cursor: &Cursor<'a>) -> Trust {
        let graph = self.graph();
        match graph[id].clauses.last() {
            Some(Clause::Map { .. }) if cursor.is_shared() => Trust::UnlessDeclared,
            _ if !graph.root_is_typed() => Trust::Full,
            // Each variant gets the value, and one without a secret would vouch for anything.
            Some(Clause::Choice(_)) if self.may_hide_secret(id) => Trust::AsVariant,
            Some(Clause::Array { prefix, rest: None, .. })
                if self.may_be_shifted(prefix, cursor) && self.may_hide_secret(id) =>
            {
                Trust::Withdrawn
            }
            _ => Trust::Full,
        }
    }

    /// Whether an item of a tuple may be in another item's position.
    fn may_be_shifted(&self, items: &[Id], cursor: &Cursor<'a>) -> bool {
        // Among flat pairs a lone value passes for a list, but nothing says which item it is meant for.
        if items.len() > 1 && !cursor.view().is_container() {
            return true;
        }
        let fits = |(item, id): (Cursor<'_>, &Id)| self.walker.fits(*id, &item);
        cursor.count() != items.len() && !cursor.items().zip(items).all(fits)
    }

    fn scalar(&self, id: Id, cursor: &Cursor<'a>) {
        let graph = self.graph();
        let is_plain = graph.is_leaf(id) || !graph.root_is_typed() || cursor.tree().is_null(cursor.index);
        let is_harmless = is_plain
            || match graph[id].clauses.last() {
                Some(Clause::Tagged(tagged)) => self.is_harmless_variant(id, tagged, cursor),
                Some(Clause::Choice(_)) => {
                    // Broken JSON that was meant for the variant with the secret passes for another variant's string.
                    if self.may_guess() && graph.holds_secret(id) && is_meant_as_json(cursor.text()) {
                        self.note(cursor.index, Finding::Guessed);
                    }
                    false
                }
                // Text where a table or a list should be may be a secret that belongs anywhere.
                Some(last) => {
                    last.in_place().is_empty() && !graph.holds_secret(graph.root) && !self.may_hide_secret(id)
                }
                None => false,
            };
        if is_harmless {
            self.note(cursor.index, Finding::Harmless);
        }
    }

    /// Whether a value of this node has a marked secret in it, or one that we cannot see.
    fn may_hide_secret(&self, id: Id) -> bool {
        self.graph().holds_secret(id) || self.may_guess() && self.may_conceal(id)
    }

    fn may_conceal(&self, id: Id) -> bool {
        let (graph, known) = (self.graph(), &self.may_conceal[id]);
        if known.get().is_none() {
            let may_conceal = |(id, is_reached)| is_reached && graph.may_conceal(id);
            known.set(Some((0..).zip(graph.reached(id)).any(may_conceal)));
        }
        known.get() == Some(true)
    }

    /// What stands for a variant's name may be the variant's content instead, as in `auth = "the-token"`.
    fn is_harmless_variant(&self, id: Id, tagged: &Tagged, name: &Cursor<'_>) -> bool {
        let is_named = |known: &str| name.is_named(name.text(), known);
        tagged.cases.iter().any(|case| case.names().any(is_named)) || !self.may_hide_secret(id)
    }

    /// The keys of an object that has a description, and its tag.
    fn entries(&self, id: Id, cursor: &Cursor<'a>) {
        let graph = self.graph();
        let last = graph[id].clauses.last();
        if graph.root_is_typed() && last.is_some_and(|last| !last.in_place().is_empty()) {
            return;
        }
        for (key, value) in cursor.entries() {
            if let Some(Clause::Map { value: values, .. }) = last
                && self.may_lead_to_secret(&key)
                && !self.walker.fits(*values, &value)
            {
                self.note_all(&value, Finding::Guessed);
            }
            let is_harmless = match last {
                Some(Clause::Map { key: keys, .. }) if graph.holds_secret(*keys) => {
                    self.note(key.index, Finding::Secret);
                    false
                }
                Some(Clause::Object(object)) if object.position(key.text()).is_some() => true,
                Some(Clause::Tagged(tagged)) if tagged.tag().is_some_and(|tag| cursor.is_named(key.text(), tag)) => {
                    if self.is_harmless_variant(id, tagged, &value) {
                        self.note(value.index, Finding::Harmless);
                    }
                    true
                }
                // A map may well have a key with a space in it, whose input was left blank.
                Some(Clause::Map { .. }) if !self.may_guess() => true,
                _ if is_suspect(cursor.tree(), key.index) => false,
                // The level of the variant may have been left out, above a map with secret keys.
                Some(Clause::Tagged(tagged)) if tagged.tag().is_none() => {
                    self.is_harmless_variant(id, tagged, &key)
                        || nearest(key.text(), &tagged.accepted_names()).is_some()
                }
                _ => true,
            };
            if is_harmless {
                self.note(key.index, Finding::Harmless);
            }
        }
        if graph.root_is_typed() && self.may_hide_secret(id) {
            self.hide_strays(id, cursor);
        }
    }

    /// Whether a map's key is a nested name, such as `user[password]`, that may have been meant for a secret.
    fn may_lead_to_secret(&self, key: &Cursor<'_>) -> bool {
        let (graph, name) = (self.graph(), key.text());
        if !key.is_flat() || !name.contains(['[', '.']) || !graph.holds_secret(graph.root) {
            return false;
        }
        // In JSON it would be a table in the wrong place, all of which is starred.
        if self.may_guess() && name.contains('[') {
            return true;
        }
        let secrets = self.secret_names.get_or_init(|| graph.secret_field_names());
        name.split(['[', ']', '.']).any(|step| secrets.contains(&step) || nearest(step, secrets).is_some())
    }

    /// Hides the entries that may be meant for a secret which does not get them. A flattened map takes those, and
    /// would vouch for them.
    fn hide_strays(&self, id: Id, cursor: &Cursor<'a>) {
        let graph = self.graph();
        let has_own_entries = match graph[id].clauses.last() {
            Some(Clause::Object(_)) => false,
            // The maps of other variants have no claim on the entries of a variant that has its object to itself.
            Some(Clause::Tagged(_)) => cursor.subset.is_none() && !self.walker.below(id, cursor, false).is_empty(),
            _ => return,
        };
        let keys = self.keys[id].get_or_init(|| Keys::of(graph, &[id], false));
        let names = keys.names();
        let is_secret = |key: &str| {
            keys.named.iter().any(|(name, member)| cursor.is_named(key, name) && member.holds_secret(graph))
        };
        let may_be_secret = |key: &str| {
            let may_hide = |member: &Member| member.node.is_some_and(|id| self.may_hide_secret(id));
            is_secret(key) || keys.named.iter().any(|(name, member)| cursor.is_named(key, name) && may_hide(member))
        };
        let is_secret_entry = |entry: &Member| entry.is_in_secret || entry.node.is_some_and(|id| graph.is_secret(id));
        let has_secret_map = !has_own_entries && keys.entries.iter().any(is_secret_entry);
        // A form must give back what a flattened map takes, since the next save would erase it.
        let is_refused = |value: &Cursor<'a>| {
            !keys.is_foreign
                && keys.entries.iter().all(|entry| entry.node.is_some_and(|id| !self.walker.fits(id, value)))
        };
        for (key, value) in cursor.entries().filter(|(key, _)| !self.is_declared[key.index as usize]) {
            let text = key.text();
            // In a query, a name that the type has no place for stays one key, such as `db[pasword]`.
            let first_step = if key.is_flat() { text.split(['[', '.']).next().unwrap_or(text) } else { text };
            if is_secret(text) {
                self.note_all(&value, Finding::Secret);
            } else if may_be_secret(text) {
                self.note_all(&value, Finding::Guessed);
            } else if names.iter().any(|name| cursor.is_named(text, name)) {
                continue;
            } else if is_secret(first_step)
                || !has_own_entries && keys.are_others_secret && nearest(text, &names).is_none()
            {
                self.note(key.index, Finding::Secret);
                self.note_all(&value, Finding::Secret);
            } else if has_secret_map {
                self.note_all(&value, Finding::Secret);
            } else if nearest(first_step, &names).is_some_and(may_be_secret) && (self.may_guess() || is_refused(&value))
            {
                self.note_all(&value, Finding::Guessed);
            }
        }
    }

    /// A value that a type without the derive reads. `leaf` is the node to ask about it.
    fn foreign(&self, id: Id, leaf: Id, cursor: &Cursor<'a>) {
        let tree = cursor.tree();
        let is_leaf = self.graph().is_leaf(id);
        let finding = match self.output {
            Output::SentForm => Finding::Harmless,
            // A struct may have a marked field, which we cannot see.
            Output::StoredForm if tree.extent(cursor.index).any(|token| tree.is_object(token)) => Finding::Guessed,
            Output::StoredForm => Finding::Harmless,
            Output::Diagnostic if cursor.view().is_container() && is_leaf => return self.leaf_container(id, cursor),
            Output::Diagnostic => match self.graph().disclosure(leaf, self.walker, cursor) {
                Disclosure::Shows => Finding::Harmless,
                Disclosure::Refuses => Finding::Refused,
                Disclosure::Hides => Finding::Guessed,
            },
        };
        self.note_all(cursor, finding);
    }

    /// An array or an object for a type that has no description of its inside.
    fn leaf_container(&self, id: Id, cursor: &Cursor<'a>) {
        let graph = self.graph();
        let tree = cursor.tree();
        let Some(typed) = &graph[id].typed else { return };
        if !self.may_guess() {
            return self.note_all(cursor, Finding::Harmless);
        }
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
