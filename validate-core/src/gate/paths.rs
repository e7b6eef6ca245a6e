//! Which keys of a path may be shown, by the type alone.
//!
//! Config speaks of keys that are in no merged document: unknown variables, overridden values, defaults. And the name of
//! a variable spells a path.

use super::keys::{Keys, Member};
use super::passwords::{self, has_password};
use super::{SECRET_KEY, redact};
use crate::document::formats::env::has_same_letters;
use crate::document::tree::{Tree, VERBATIM};
use crate::graph::{Clause, Graph, Id};
use crate::report::{Issue, Path, Segment, nearest};
use std::string::String;
use std::vec::Vec;

/// What a key is to the type.
#[derive(Clone, Copy, PartialEq)]
enum KeyKind {
    Open,
    /// It is inside a type without the derive, which does not say what its keys are.
    Undescribed,
    Secret,
}

/// The place in a type that some keys lead to. Without a document to name a variant, it is in all of them.
struct Position<'g> {
    graph: &'g Graph,
    keys: Keys<'g>,
    is_secret: bool,
}

impl<'g> Position<'g> {
    fn root(graph: &'g Graph, is_in_secret: bool) -> Self {
        Self::of(graph, &[Member { node: Some(graph.root), is_in_secret, is_tag: false }])
    }

    fn of(graph: &'g Graph, members: &[Member]) -> Self {
        let nodes: Vec<Id> = members.iter().filter_map(|member| member.node).collect();
        let is_in_secret = members.iter().any(|member| member.is_in_secret);
        let mut keys = Keys::of(graph, &nodes, is_in_secret);
        keys.is_foreign |= members.iter().any(|member| member.node.is_none() && !member.is_tag);
        Self { graph, keys, is_secret: is_in_secret || nodes.iter().any(|id| graph.is_secret(*id)) }
    }

    fn step(&self, key: &str) -> (KeyKind, Self) {
        let keys = &self.keys;
        let at = |members: &[Member]| Self::of(self.graph, members);
        let named = |key: &str| -> Vec<Member> {
            keys.named.iter().filter(|(name, _)| has_same_letters(name, key)).map(|(_, member)| *member).collect()
        };
        // A variable that ends in `_FILE` stands for the field before that.
        for members in [Some(key), key.strip_suffix("_file")].into_iter().flatten().map(named) {
            if !members.is_empty() {
                return (KeyKind::Open, at(&members));
            }
        }
        let is_index = key.parse::<usize>().is_ok();
        if is_index && !keys.items.is_empty() {
            return (KeyKind::Open, at(&keys.items));
        }
        // A slip for a field's name is no secret, and what is below it was meant for that field.
        if let Some(meant) = nearest(key, &keys.names())
            && keys.entries.is_empty()
        {
            return (KeyKind::Open, at(&named(meant)));
        }
        let kind = if keys.are_other_keys_secret {
            KeyKind::Secret
        } else if keys.is_foreign && !is_index {
            KeyKind::Undescribed
        } else {
            KeyKind::Open
        };
        let mut members = keys.entries.clone();
        if members.is_empty() && (keys.are_others_secret || keys.is_foreign) {
            members.push(Member { node: None, is_in_secret: keys.are_others_secret, is_tag: false });
        }
        (kind, at(&members))
    }

    /// Follows a path, and gives it with stars for its secret keys.
    fn follow(mut self, path: &Path) -> (Path, Self) {
        let mut shown = Path::root();
        for segment in path.segments() {
            let kind;
            (kind, self) = match segment {
                Segment::Key(key) => self.step(key),
                Segment::Index(index) => (KeyKind::Open, self.step(&std::format!("{index}")).1),
            };
            shown = shown.join(if kind == KeyKind::Secret { Segment::Key(SECRET_KEY) } else { segment });
        }
        (shown, self)
    }

    /// Marks the values in this table of a flat layer whose names spell a key that must not be shown.
    fn mark_names(&self, tree: &Tree<'_>, table: u32, marks: &mut [bool]) {
        // JSON inside a variable is no part of its name.
        if !tree.is_object(table) || tree.has(table, VERBATIM) {
            return;
        }
        for key in tree.members(table) {
            match self.step(tree.text(key)) {
                (KeyKind::Open, below) if !has_password(tree.text(key)) => below.mark_names(tree, key + 1, marks),
                _ => marks[key as usize..tree.extent(key + 1).end as usize].fill(true),
            }
        }
    }
}

impl Graph {
    /// Whether all of the value at this path is secret.
    pub fn is_secret_at(&self, path: &Path) -> bool {
        self.holds_secret(self.root) && Position::root(self, false).follow(path).1.is_secret
    }

    /// The issue with stars for the secret keys in its path, and redacted if it is about a secret. All of a value from
    /// a secret source is one.
    pub(super) fn shown_by_path(&self, mut issue: Issue, has_secret_source: bool) -> Issue {
        if !has_secret_source && !self.holds_secret(self.root) {
            return issue;
        }
        let (path, position) = Position::root(self, has_secret_source).follow(&issue.path);
        issue.path = path;
        if position.is_secret { redact(issue) } else { issue }
    }

    /// For each token of a layer of variables, files or `set`s: whether the name that gives it must not be shown.
    pub fn secret_names(&self, tree: &Tree<'_>) -> Vec<bool> {
        let mut marks = std::vec![false; tree.len()];
        Position::root(self, false).mark_names(tree, 0, &mut marks);
        marks
    }

    /// The path of a `set` that could not be read, as it was written. If it may lead into a secret, it ends in stars at
    /// the first word that names no field.
    pub fn shown_set_path(&self, path: &str) -> String {
        let mut words = path.split(['.', '[', ']', '"']).filter(|word| !word.is_empty()).peekable();
        let may_be_secret = self.may_hold_secret() && words.peek().is_some_and(|first| self.may_read(first));
        match words.find(|word| !self.has_field_named(word)) {
            Some(word) if may_be_secret => {
                let start = word.as_ptr().addr() - path.as_ptr().addr();
                std::format!("{}{SECRET_KEY}", &path[..start])
            }
            _ => passwords::starred(path),
        }
    }

    /// Whether the root may read this key, or one that it is a slip for.
    fn may_read(&self, key: &str) -> bool {
        let [Clause::Object(object)] = &self[self.core(self.root)].clauses[..] else { return true };
        let name = key.split(['=', ':', ' ']).next().unwrap_or(key);
        object.has_flattened() || nearest(name, &object.names()).is_some()
    }
}
