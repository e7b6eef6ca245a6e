//! Reads `a,b` and JSON arrays as lists, in input that has only text.

use crate::collect::CollectVec;
use crate::document::embedded::is_meant_as_json;
use crate::document::tree::{Builder, KEY, REPEATED, Tag, Tree, VERBATIM};
use crate::document::{Cursor, Kinds, View, json};
use crate::graph::walk::{Options, Walker};
use crate::graph::{Graph, Id};
use std::boxed::Box;
use std::collections::HashSet;

pub(crate) type Split = fn(&Graph, &mut Tree<'_>, Options<'_>);

/// A type without a description shows its lists only up to its first refusal, so it is asked again after they are
/// split. This many times are enough for any config, and keep the work linear.
const ROUNDS: usize = 64;

pub(super) fn split(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
    let is_flat_text = |index| !tree.has(index, KEY | VERBATIM) && matches!(tree.view(index), View::Text(_));
    if !tree.dialect.is_flat() || !(0..tree.len() as u32).any(is_flat_text) {
        return;
    }
    for _ in 0..ROUNDS {
        let (lists, may_be_more) = find(graph, tree, options);
        if !lists.is_empty() {
            tree.substitute(options.max_depth, &|tree, index, levels, builder| {
                lists.contains(&index).then(|| list(tree, index, levels, builder)).is_some()
            });
        }
        if !may_be_more {
            break;
        }
    }
}

/// The values that stand where the type has a list, and whether splitting them may bring more to light.
fn find(graph: &Graph, tree: &Tree<'_>, options: Options<'_>) -> (HashSet<u32>, bool) {
    let walker = Walker::new(graph, tree, options);
    let mut lists = HashSet::new();
    let mut may_be_more = false;
    let visit = |id: Id, cursor: &Cursor<'_>, ()| {
        let kinds = if graph.is_leaf(id) { graph.kinds(id) } else { graph[id].kinds };
        let is_repeated = tree.has(cursor.index, REPEATED);
        if kinds.has(Kinds::ARRAY) && !kinds.has(Kinds::STRING) && (is_text(cursor) || is_repeated) {
            lists.insert(cursor.index);
        } else if let Some(typed) =
            graph[id].typed.as_ref().filter(|_| graph.is_leaf(id) && cursor.view().is_container())
        {
            let conversions = &walker.reading.conversions;
            conversions.replace(Some(Box::default()));
            let is_refused = typed.run(&walker, cursor, None, None).is_err();
            let listed = conversions.take().unwrap_or_default().listed;
            for &index in &listed {
                if is_text(&cursor.to(index)) {
                    lists.insert(index);
                    may_be_more |= is_refused;
                }
            }
        }
    };
    walker.survey(false, (), visit, |_, ()| {});
    (lists, may_be_more)
}

fn is_text(cursor: &Cursor<'_>) -> bool {
    cursor.is_flat() && matches!(cursor.view(), View::Text(_))
}

/// `levels` is how many the list may have.
pub(crate) fn list(tree: &Tree<'_>, index: u32, levels: usize, builder: &mut Builder) {
    let text = tree.text(index);
    let span = tree.span(index);
    if text.trim_start().starts_with('[') && is_meant_as_json(text) {
        return match json::parse(text.into(), levels) {
            Ok(array) => array.graft(0, VERBATIM, &span, builder),
            // Broken JSON stays one string, which no list takes.
            Err(_) => builder.text(text, VERBATIM, span),
        };
    }
    builder.enter(Tag::Array, 0, span.clone());
    let mut texts = tree.members(index).map(|item| tree.text(item)).collect_vec();
    texts.push(text);
    for text in texts {
        if !text.trim().is_empty() {
            for item in text.split(',') {
                builder.text(item.trim(), 0, span.clone());
            }
        }
    }
    builder.close(0);
}
