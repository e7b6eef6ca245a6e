//! Values of `defaults` and `values` whose type rounds when it is serialized, as 10 GB becomes `9.3 GiB`.
//!
//! Such a type mostly writes its exact value to a format that is not human-readable. So the layer is serialized both
//! ways, and where the two differ the type reads both, and its `Debug` tells whether they are one value.

use crate::config::layer::{Compact, Layer};
use crate::document::Cursor;
use crate::document::tree::{KEY, Tree};
use crate::gate::Sensitive;
use crate::graph::walk::{Options, Walker};
use crate::graph::{Clause, Graph, Id};
use std::collections::HashSet;
use std::string::String;
use std::vec::Vec;

/// Puts the exact numbers in place of the layer's rounded texts, and gives the values that are still rounded.
pub(super) fn restore(graph: &Graph, layer: &mut Layer) -> Vec<u32> {
    let Some(compact) = layer.compact.take() else { return Vec::new() };
    let (tree, rounded) = restored(graph, &layer.tree, &compact);
    layer.tree = tree;
    rounded
}

fn restored(graph: &Graph, tree: &Tree<'static>, compact: &Compact) -> (Tree<'static>, Vec<u32>) {
    let written = Walker::new(graph, tree, Options::DEFAULT);
    let Differences { leaves, choices } = Differences::find(&written, compact);
    let has_number = |token: &u32| compact.number(*token).is_some() && !tree.view(*token).is_container();
    let trial = with_numbers(tree, compact, &compact.tokens.keys().copied().filter(has_number).collect());
    let tried = Walker::new(graph, &trial, Options::DEFAULT);
    let exact = Walker::new(graph, &compact.tree, Options::DEFAULT);

    let mut replaced = HashSet::new();
    let mut rounded = Vec::new();
    for Visit { id, cursor, warn_at } in leaves {
        let token = cursor.index;
        let Some(meant) = printed(&exact, id, &compact_cursor(&exact, compact, &cursor)) else { continue };
        // A value that is refused is reported as any other.
        let is_exact = printed(&written, id, &cursor).is_none_or(|read| read.is_same_print(&meant));
        // A `Debug` may round too, and then shows no difference.
        let may_round = cursor.text().starts_with(|c: char| c.is_ascii_digit())
            && compact.number(token).is_some_and(|number| !meant.has_number(number));
        if (!is_exact || may_round)
            && has_number(&token)
            && printed(&tried, id, &tried.cursor(token)).is_some_and(|read| read.is_same_print(&meant))
        {
            replaced.insert(token);
        }
        if !is_exact {
            rounded.push((token, warn_at));
        }
    }

    // In an untagged enum, an earlier variant may take the number.
    let trial = with_numbers(tree, compact, &replaced);
    let tried = Walker::new(graph, &trial, Options::DEFAULT);
    for Visit { id, cursor, .. } in choices {
        let changed = Cursor { subset: cursor.subset.clone(), ..tried.cursor(cursor.index) };
        if variant(&written, id, &cursor) != variant(&tried, id, &changed) {
            for token in tree.extent(cursor.index) {
                replaced.remove(&token);
            }
        }
    }
    let rounded = rounded.into_iter().filter(|(token, _)| !replaced.contains(token));
    (with_numbers(tree, compact, &replaced), rounded.map(|(_, warn_at)| warn_at).collect())
}

/// A node with a value or a key that the compact form writes otherwise.
struct Visit<'a> {
    id: Id,
    cursor: Cursor<'a>,
    /// The value itself, or the map that has the key.
    warn_at: u32,
}

#[derive(Default)]
struct Differences<'a> {
    /// The types whose inside we cannot see.
    leaves: Vec<Visit<'a>>,
    /// The untagged enums around them.
    choices: Vec<Visit<'a>>,
}

impl<'a> Differences<'a> {
    fn find(walker: &'a Walker<'a>, compact: &Compact) -> Self {
        let graph = walker.graph;
        let mut found = Self::default();
        let mut seen = HashSet::new();
        let mut waiting = std::vec![Visit { id: graph.root, cursor: walker.root(), warn_at: 0 }];
        while let Some(visit) = waiting.pop() {
            let Visit { id, ref cursor, warn_at } = visit;
            if !compact.tokens.contains_key(&cursor.index) || !seen.insert((id, cursor.index)) {
                continue;
            }
            if graph.is_leaf(id) {
                found.leaves.push(visit);
                continue;
            }
            let mut below = walker.below(id, cursor, false);
            match graph[id].clauses.last() {
                Some(Clause::Map { key: keys, .. }) => below.extend(cursor.entries().map(|(key, _)| (*keys, key))),
                // Another layer may have the tag.
                Some(Clause::Tagged(tagged)) if below.is_empty() && tagged.tag().is_some() => {
                    below.extend(tagged.cases.iter().map(|case| (case.content, cursor.clone())));
                }
                Some(Clause::Choice(_)) => found.choices.push(visit),
                _ => {}
            }
            for (id, cursor) in below {
                let warn_at = if walker.tree.has(cursor.index, KEY) { warn_at } else { cursor.index };
                waiting.push(Visit { id, cursor, warn_at });
            }
        }
        found
    }
}

/// The same value in the compact form, which is the walker's tree.
fn compact_cursor<'a>(walker: &'a Walker<'a>, compact: &Compact, cursor: &Cursor<'_>) -> Cursor<'a> {
    let whole = walker.cursor(compact.tokens[&cursor.index]);
    if cursor.subset.is_none() {
        return whole;
    }
    // A flattened field has only some of its object's entries.
    let own: HashSet<_> = cursor.members().collect();
    let keys = cursor.tree().members(cursor.index).zip(whole.members());
    whole.only(keys.filter(|(key, _)| own.contains(key)).map(|(_, key)| key).collect(), cursor.is_shared())
}

/// A copy in which these values and keys are as the compact form has them. Each token keeps its index.
fn with_numbers(tree: &Tree<'static>, compact: &Compact, tokens: &HashSet<u32>) -> Tree<'static> {
    let mut copy = tree.clone();
    for token in tokens {
        copy.set_scalar(*token, compact.tree.scalar(compact.tokens[token]));
    }
    copy
}

/// The variant of an untagged enum that reads a value.
fn variant(walker: &Walker<'_>, id: Id, cursor: &Cursor<'_>) -> Option<Id> {
    walker.below(id, cursor, false).first().map(|(id, _)| *id)
}

/// What the `Debug` of a type without the derive prints of a value.
fn printed<'a>(walker: &'a Walker<'a>, leaf: Id, cursor: &Cursor<'a>) -> Option<Sensitive<String>> {
    let typed = walker.graph[leaf].typed.as_ref().filter(|typed| !typed.is_known)?;
    typed.debug(walker, cursor).ok().filter(|printed| *printed != Sensitive::new(String::new()))
}
