//! Puts lists and objects in the place of the texts that stand for them: JSON, and items between commas.

use super::meaning::{Meaning, SentText, Syntax, meaning};
use super::place::TextPlace;
use crate::document::de_error::DeErrorKind;
use crate::document::embedded::is_meant_as_json;
use crate::document::tree::{KEY, REPEATED, Tag, Tree, VERBATIM};
use crate::document::{Cursor, View};
use crate::graph::walk::{Options, Walker};
use crate::graph::{Graph, Id, Typed};
use crate::report::message as m;
use core::cell::Cell;
use std::boxed::Box;
use std::collections::HashSet;

/// One round is all that a derived type needs for its flat text. But JSON may hold JSON in a string, and a type without
/// a description shows what it wants only up to its first refusal. This limit keeps the work on those linear.
const ROUNDS: usize = 64;

/// Picks the strings that may be expanded.
type Offer<'a> = &'a dyn Fn(&Tree<'_>, u32) -> bool;

/// What `split_lists()` does.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn lists(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
    if tree.dialect.is_flat() {
        let syntax = Syntax { lists: true, ..Syntax::PLAIN };
        expand(graph, tree, options, &syntax, &|tree, index| !tree.has(index, VERBATIM));
    }
}

/// What `embedded_json()` does.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn json_everywhere(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
    json(graph, tree, options, &|tree, index| is_meant_as_json(tree.text(index)));
}

/// The same, only in strings that have no type of their own, such as variables.
#[cfg(feature = "config")]
#[cfg_attr(unoptimized, inline)]
pub(crate) fn json_in_flat_text(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
    json(graph, tree, options, &|tree, index| !tree.has(index, VERBATIM) && is_meant_as_json(tree.text(index)));
}

/// Reads JSON in the strings that `is_offered` picks.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn json(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>, is_offered: Offer<'_>) {
    expand(graph, tree, options, &Syntax { json: Some(options), ..Syntax::PLAIN }, is_offered);
}

#[cfg_attr(unoptimized, inline)]
fn expand(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>, syntax: &Syntax<'_>, is_offered: Offer<'_>) {
    let is_offered = |tree: &Tree<'_>, index: u32| {
        !tree.has(index, KEY) && matches!(tree.view(index), View::Text(_)) && is_offered(tree, index)
    };
    for _ in 0..ROUNDS {
        if !(0..tree.len() as u32).any(|index| is_offered(tree, index)) {
            return;
        }
        let found = find(&Walker::new(graph, tree, options), syntax, &is_offered);
        if found.expanded.is_empty() {
            return;
        }
        let may_be_more = Cell::new(found.has_unseen_lists);
        tree.substitute(options.max_depth, &|tree, index, levels, builder| {
            if !found.expanded.contains(&index) {
                return false;
            }
            if syntax.lists {
                tree.split(index, levels, builder);
                return true;
            }
            let is_item = found.lone_items.contains(&index);
            if is_item {
                builder.enter(Tag::Array, 0, tree.span(index));
            }
            // Malformed JSON stays a string, and is no reason to look again.
            if tree.embed(index, tree.text(index), levels.saturating_sub(is_item.into()), builder) {
                may_be_more.set(true);
            }
            if is_item {
                builder.close(0);
            }
            true
        });
        if !may_be_more.get() {
            return;
        }
    }
}

#[derive(Default)]
struct Found {
    expanded: HashSet<u32>,
    /// The strings that stand for a list of one item.
    lone_items: HashSet<u32>,
    /// Whether a type without a description stopped at a list that has yet to be split.
    has_unseen_lists: bool,
}

#[cfg_attr(unoptimized, inline)]
fn find(walker: &Walker<'_>, syntax: &Syntax<'_>, is_offered: Offer<'_>) -> Found {
    let (graph, tree) = (walker.graph, walker.tree);
    let mut found = Found::default();
    let visit = |id: Id, cursor: &Cursor<'_>, ()| {
        if graph.core(id) != id || found.expanded.contains(&cursor.index) && !syntax.lists {
            return;
        }
        let place = TextPlace::of_node(graph, id);
        if is_offered(tree, cursor.index) {
            match meaning(graph, &place, SentText::at(cursor), syntax) {
                Meaning::Json | Meaning::Items => found.expanded.insert(cursor.index),
                Meaning::OneItem => found.lone_items.insert(cursor.index),
                _ => false,
            };
        } else if syntax.lists && place.is_list() && tree.has(cursor.index, REPEATED) {
            found.expanded.insert(cursor.index);
        } else if let Some(typed) = &graph[id].typed
            && graph.is_leaf(id)
            && cursor.view().is_container()
        {
            let (wanted, is_refused) = containers_wanted(walker, typed, cursor, syntax);
            for index in wanted {
                if is_offered(tree, index) {
                    found.expanded.insert(index);
                    found.has_unseen_lists |= is_refused && syntax.lists;
                }
            }
        }
    };
    walker.survey(false, (), visit, |_, ()| {});
    found
}

/// The values at which a type without a description asked for a container and got none, and whether it refused.
#[cfg_attr(unoptimized, inline)]
fn containers_wanted(
    walker: &Walker<'_>,
    typed: &Typed,
    cursor: &Cursor<'_>,
    syntax: &Syntax<'_>,
) -> (HashSet<u32>, bool) {
    let conversions = &walker.reading.conversions;
    conversions.replace(Some(Box::default()));
    let refusal = typed.run(walker, cursor, None, None).err();
    let mut wanted = conversions.take().unwrap_or_default().listed;
    if syntax.json.is_some()
        && let Some(DeErrorKind::Settled(issue, token, _)) = refusal.as_ref().map(|refusal| refusal.why())
    {
        let expected = issue.params().get("expected").and_then(|expected| expected.as_str());
        if issue.is(&m::SYNTAX) || matches!(expected, Some("object" | "array")) {
            wanted.insert(*token);
        }
    }
    (wanted, refusal.is_some())
}
