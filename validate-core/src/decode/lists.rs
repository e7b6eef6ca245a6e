//! Reads `a,b` and JSON arrays as lists, in input that has only text.

use crate::document::tree::{Builder, KEY, REPEATED, Tag, Tree, VERBATIM};
use crate::document::{Cursor, Doc, Kinds, View, json};
use crate::graph::walk::{Options, Walker};
use crate::graph::{Graph, Id};
use core::ops::Range;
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
            let splitter = Splitter { tree, lists };
            tree.replace(tree.edited(|builder| splitter.copy(0, options.max_depth, builder)));
        }
        if !may_be_more {
            break;
        }
    }
}

/// The values that stand where the type has a list, and whether splitting them may bring more to light.
fn find(graph: &Graph, tree: &Tree<'_>, options: Options<'_>) -> (HashSet<u32>, bool) {
    let (walker, mut lists, mut may_be_more) = (Walker::new(graph, tree, options), HashSet::new(), false);
    let visit = |id: Id, doc: &Doc<'_>, ()| {
        let Some(cursor) = doc.cursor() else { return };
        let kinds = if graph.is_leaf(id) { graph.kinds(id) } else { graph[id].kinds };
        let is_repeated = tree.has(cursor.index, REPEATED);
        if kinds.has(Kinds::ARRAY) && !kinds.has(Kinds::STRING) && (is_text(cursor) || is_repeated) {
            lists.insert(cursor.index);
        } else if let Some(typed) = graph[id].typed.as_ref().filter(|_| graph.is_leaf(id) && doc.view().is_container())
        {
            let conversions = &walker.reading.conversions;
            conversions.replace(Some(Box::default()));
            let is_refused = typed.run(&walker, cursor, None, None).is_err();
            let listed = conversions.take().unwrap_or_default().listed;
            for index in listed.into_iter().filter(|index| is_text(&cursor.to(*index))) {
                lists.insert(index);
                may_be_more |= is_refused;
            }
        }
    };
    walker.survey(false, (), visit, |_, ()| {});
    (lists, may_be_more)
}

fn is_text(cursor: &Cursor<'_>) -> bool {
    cursor.is_flat() && matches!(cursor.view(), View::Text(_))
}

/// Whether the text is meant as JSON. `[::1]:80,[::2]:80` is not.
fn is_bracketed(text: &str) -> bool {
    let first = text.split(',').next().unwrap_or_default().trim();
    first.starts_with('[') && (first.contains(['"', '\'', '{']) || !first.contains(']'))
}

struct Splitter<'a> {
    tree: &'a Tree<'a>,
    lists: HashSet<u32>,
}

impl Splitter<'_> {
    /// `levels` is how many more the value may have.
    fn copy(&self, index: u32, levels: usize, builder: &mut Builder) {
        let (tree, token) = (self.tree, self.tree.token(index));
        if self.lists.contains(&index) {
            return self.list(index, levels, builder);
        }
        if !tree.view(index).is_container() {
            return builder.copy(token);
        }
        builder.enter(token.tag, token.flags, tree.span(index));
        for member in tree.members(index) {
            let has_key = tree.is_object(index);
            (member..=member + u32::from(has_key))
                .for_each(|index| self.copy(index, levels.saturating_sub(1), builder));
        }
        builder.close(0);
    }

    fn list(&self, index: u32, levels: usize, builder: &mut Builder) {
        let (tree, text, span) = (self.tree, self.tree.text(index), self.tree.span(index));
        match text.trim_start().starts_with('[').then(|| json::parse(text.into(), levels)) {
            Some(Ok(array)) => return graft(&array, 0, &span, builder),
            // Broken JSON stays one string, which no list takes.
            Some(Err(_)) if is_bracketed(text) => return builder.text(text, VERBATIM, span),
            _ => {}
        }
        builder.enter(Tag::Array, 0, span.clone());
        let texts = tree.members(index).map(|item| tree.text(item)).chain([text]);
        for item in texts.filter(|text| !text.trim().is_empty()).flat_map(|text| text.split(',')) {
            builder.text(item.trim(), 0, span.clone());
        }
        builder.close(0);
    }
}

/// Copies JSON into the place of the value that held it.
fn graft(json: &Tree<'_>, index: u32, span: &Range<usize>, builder: &mut Builder) {
    let token = json.token(index);
    if !json.view(index).is_container() {
        return builder.scalar(json.scalar(index), token.flags & KEY | VERBATIM, span.clone());
    }
    builder.enter(token.tag, VERBATIM, span.clone());
    for member in json.members(index) {
        (member..=member + u32::from(json.is_object(index))).for_each(|index| graft(json, index, span, builder));
    }
    builder.close(0);
}
