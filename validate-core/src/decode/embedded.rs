//! Reads a string that holds JSON, where the type has an object or a list.

use crate::document::de_error::{DeErrorKind, TypeHint};
use crate::document::embedded::is_meant_as_json;
use crate::document::tree::{EMBEDDED, KEY, Tag, Tree};
use crate::document::{Cursor, Kinds, View, json};
use crate::graph::walk::{Options, Walker};
use crate::graph::{Clause, Graph, Id, Typed};
use crate::report::message as m;
use serde_json::json;
use std::boxed::Box;
use std::collections::HashSet;

/// JSON may have such strings in it too, and a type without a description shows them only up to its first refusal.
/// This many rounds are enough for any real input, and keep the work linear.
const ROUNDS: usize = 64;

/// Reads every such string.
pub(crate) fn everywhere(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
    read(graph, tree, options, &|tree, index| is_meant_as_json(tree.text(index)));
}

/// Reads those that have no type of their own, such as variables.
#[cfg(feature = "config")]
pub(crate) fn in_flat_text(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
    use crate::document::tree::VERBATIM;
    read(graph, tree, options, &|tree, index| !tree.has(index, VERBATIM) && is_meant_as_json(tree.text(index)));
}

/// Reads the strings that `is_offered` picks. One that was given the flag [`EMBEDDED`] may be any JSON, such as `null`.
pub(crate) fn read(
    graph: &Graph,
    tree: &mut Tree<'_>,
    options: Options<'_>,
    is_offered: &dyn Fn(&Tree<'_>, u32) -> bool,
) {
    // Malformed JSON stays a string, and is not read again. Its span and text outlast the edits.
    let mut tried = HashSet::new();
    for _ in 0..ROUNDS {
        let identity = |index: u32| (tree.span(index), Box::<str>::from(tree.text(index)));
        let mut offered = HashSet::new();
        for index in 0..tree.len() as u32 {
            let is_text = !tree.has(index, KEY) && matches!(tree.view(index), View::Text(_));
            if is_text && is_offered(tree, index) && !(tree.has(index, EMBEDDED) && tried.contains(&identity(index))) {
                offered.insert(index);
            }
        }
        if offered.is_empty() {
            return;
        }
        let found = find(graph, tree, options, &offered);
        if found.json.is_empty() {
            return;
        }
        for index in &found.json {
            tried.insert(identity(*index));
        }
        tree.substitute(options.max_depth, &|tree, index, levels, builder| {
            if !found.json.contains(&index) {
                return false;
            }
            if found.lone_items.contains(&index) {
                builder.enter(Tag::Array, 0, tree.span(index));
                tree.embed(index, tree.text(index), levels.saturating_sub(1), builder);
                builder.close(0);
            } else {
                tree.embed(index, tree.text(index), levels, builder);
            }
            true
        });
    }
}

#[derive(Default)]
struct Found {
    /// The strings to read as JSON.
    json: HashSet<u32>,
    /// The strings that stand for a list of one item, as a lone value does in a form.
    lone_items: HashSet<u32>,
}

fn find(graph: &Graph, tree: &Tree<'_>, options: Options<'_>, offered: &HashSet<u32>) -> Found {
    let walker = Walker::new(graph, tree, options);
    let mut found = Found::default();
    let visit = |id: Id, cursor: &Cursor<'_>, ()| {
        if found.json.contains(&cursor.index) || graph.core(id) != id {
            return;
        }
        if offered.contains(&cursor.index) {
            let is_list = matches!(graph[id].clauses.last(), Some(Clause::Array { .. }));
            if is_list && cursor.is_flat() && cursor.text().trim_start().starts_with('{') {
                found.lone_items.insert(cursor.index);
            } else if wants_json(&walker, id, cursor, cursor.text()) {
                found.json.insert(cursor.index);
            }
        } else if let Some(typed) =
            graph[id].typed.as_ref().filter(|_| graph.is_leaf(id) && cursor.view().is_container())
        {
            for index in &refused_strings(&walker, typed, cursor) {
                if offered.contains(index) {
                    found.json.insert(*index);
                }
            }
        }
    };
    walker.survey(false, (), visit, |_, ()| {});
    found
}

/// Whether the node is to be given the JSON in `text`, rather than the string at `cursor`.
pub(crate) fn wants_json(walker: &Walker<'_>, id: Id, cursor: &Cursor<'_>, text: &str) -> bool {
    let graph = walker.graph;
    let kinds = walker.graph.kinds(id);
    if !kinds.has(Kinds::OBJECT | Kinds::ARRAY) {
        return false;
    }
    if !kinds.has(Kinds::STRING) {
        return true;
    }
    let core = graph.core(id);
    let is_any = graph.is_leaf(core) && graph.probed(core).is_some_and(|probed| probed.want == Some(TypeHint::ANY));
    let is_choice = is_any || matches!(graph[core].clauses.last(), Some(Clause::Choice(_)));
    let json_fits = || {
        json::parse(text.into(), walker.options.max_depth).is_ok_and(|json| {
            let walker = Walker::new(graph, &json, walker.options);
            walker.fits(id, &walker.root())
        })
    };
    if !walker.fits(id, cursor) {
        // A type that asks for anything may want nothing but strings.
        return !is_any || json_fits();
    }
    // Flat text has no type of its own, so it is the list that it looks like. A type that takes every value keeps it.
    let takes_all = |typed: &Typed| [json!(true), json!([]), json!({})].iter().all(|it| graph.decodes(typed, it));
    cursor.is_flat() && is_choice && !(is_any && graph[core].typed.as_deref().is_some_and(takes_all)) && json_fits()
}

/// The values inside a type without a description at which it asked for a list or an object, and got neither.
fn refused_strings(walker: &Walker<'_>, typed: &Typed, cursor: &Cursor<'_>) -> HashSet<u32> {
    let conversions = &walker.reading.conversions;
    conversions.replace(Some(Box::default()));
    let refusal = typed.run(walker, cursor, None, None).err();
    let mut refused = conversions.take().unwrap_or_default().listed;
    if let Some(DeErrorKind::Settled(issue, token, _)) = refusal.as_ref().map(|refusal| refusal.why()) {
        let expected = issue.params().get("expected").and_then(|expected| expected.as_str());
        if issue.is(&m::SYNTAX) || matches!(expected, Some("object" | "array")) {
            refused.insert(*token);
        }
    }
    refused
}
