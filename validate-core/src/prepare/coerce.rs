//! Coerces a tree before serde sees it.
//!
//! The deserializer converts what a type asks it for. But inside `flatten` and tagged enums serde
//! asks for nothing, so the graph has to say what each value should be.

use super::meaning::{Meaning, SentText, Syntax, meaning};
use super::place::TextPlace;
use crate::document::coerce::Coerce;
use crate::document::dates::DateKind;
use crate::document::edit::Edits;
use crate::document::tree::{BARE, DATE, Dialect, TAGGED, Tree, VERBATIM};
use crate::document::{Cursor, Kinds, Scalar, View};
use crate::graph::walk::survey::Edge;
use crate::graph::walk::{Options, Walker};
use crate::graph::{Clause, Graph, Typed};
use crate::validate::shape::Id;
use core::cell::RefCell;
use std::boxed::Box;

pub(crate) fn coerce(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
    let has_flat = tree.dialect.is_flat() && (0..tree.len() as u32).any(|index| !tree.has(index, VERBATIM));
    if options.coerce == Coerce::NONE && !has_flat && !format_converts(graph, tree) {
        return;
    }
    let edits = RefCell::new(Edits::default());
    let syntax = Syntax::PLAIN;
    #[cfg(feature = "query")]
    let syntax = Syntax { form: options.form.filter(|_| tree.dialect == Dialect::Query), ..syntax };
    let walker = Walker::new(graph, tree, options);
    let visit = |id: Id, cursor: &Cursor<'_>, inherited: Option<DateKind>| {
        let moment = graph[id].moment.or(inherited);
        convert(&walker, id, cursor, moment, &syntax, &mut edits.borrow_mut());
        // A field's `date` rule holds for its value and its items, but not for fields inside those.
        moment.filter(|_| graph[id].derived().is_none() && graph.root_is_typed())
    };
    walker.survey(false, None, visit, |edge, _| respell(&walker, edge, &mut edits.borrow_mut()));
    edits.into_inner().apply(tree);
}

/// Whether the format has values that stand for another type even without coercion, where the deserializer is not told
/// which.
fn format_converts(graph: &Graph, tree: &Tree<'_>) -> bool {
    let mut tokens = 0..tree.len() as u32;
    match tree.dialect {
        Dialect::Json | Dialect::Value | Dialect::Serde(_) => false,
        // In TOML those are the dates, and the keys that may spell a number or a boolean.
        #[cfg(feature = "toml")]
        Dialect::Toml => {
            let may_be_typed = |key: &str| matches!(key.as_bytes(), [b'-' | b'0'..=b'9', ..] | b"true" | b"false");
            let is_typed_key = |index| tree.has(index, crate::document::tree::KEY) && may_be_typed(tree.text(index));
            graph.loses_places() && tokens.any(|index| tree.has(index, DATE) || is_typed_key(index))
        }
        _ => graph.loses_places() || tokens.any(|index| tree.is_blank(index)),
    }
}

fn convert(
    walker: &Walker<'_>,
    id: Id,
    cursor: &Cursor<'_>,
    moment: Option<DateKind>,
    syntax: &Syntax<'_>,
    edits: &mut Edits,
) {
    let graph = walker.graph;
    let place = TextPlace { date: moment, ..TextPlace::of_node(graph, id) };
    let kinds = place.kinds;
    let is_loose =
        walker.reading.coerce != Coerce::NONE || !matches!(walker.tree.dialect, Dialect::Json | Dialect::Value);
    if let Some(Clause::Map { key: keys, .. }) = graph[id].clauses.last().filter(|_| cursor.is_caseless()) {
        for (key, _) in cursor.entries().filter(|(key, _)| key.is_caseless()) {
            let name = graph.variant_named(*keys, key.text());
            if let Some(name) = name {
                edits.replaced.insert(key.index, Scalar::Text(name.into()));
            }
        }
    }
    match (graph[id].clauses.last(), graph[id].typed.as_ref().filter(|_| graph.is_leaf(id))) {
        (_, Some(typed)) if graph.buffers && is_loose && cursor.view().is_container() => {
            return rehearse(walker, typed, cursor, edits);
        }
        (_, Some(typed)) if graph.buffers && walker.tree.has(cursor.index, DATE) => {
            rehearse(walker, typed, cursor, edits)
        }
        (Some(Clause::Map { key, .. }), None) if graph.buffers && is_loose && matches!(cursor.view(), View::Object) => {
            let kinds = graph.kinds(*key);
            for key in cursor.members() {
                if cursor.to(key).converted(kinds).is_some() {
                    edits.typed.insert(key);
                }
            }
        }
        (Some(Clause::Tagged(tagged)), None) if tagged.tag().is_none() && walker.tree.has(cursor.index, TAGGED) => {
            edits.untagged.insert(cursor.index);
        }
        _ => {}
    }
    if let Some(tag) = cursor.emptied(kinds) {
        edits.emptied.insert(cursor.index, tag);
    }
    let is_list = kinds.has(Kinds::ARRAY)
        || matches!(graph[id].clauses.last(), Some(Clause::Array { .. }) if graph.root_is_typed());
    let converted = match cursor.view() {
        view if is_list && !kinds.has(view.kind()) && cursor.list().is_some() => {
            edits.listed.insert(cursor.index);
            return;
        }
        // What an empty text means was decided at the link that leads here.
        View::Text("") if !walker.tree.has(cursor.index, BARE) => None,
        View::Text(_) if cursor.is_flat() => match meaning(graph, &place, SentText::at(cursor), syntax) {
            Meaning::Bool(value) => Some(Scalar::Bool(value)),
            Meaning::Digits(number) => Some(Scalar::Number(number.into())),
            Meaning::Number(number) => Some(Scalar::Number(number)),
            Meaning::Date(date) => Some(Scalar::Text(date.into())),
            _ => None,
        },
        View::Text(text) => {
            match moment.filter(|_| cursor.coerce().contains(Coerce::DATE)).and_then(|moment| moment.respell(text)) {
                Some(date) if kinds.has(Kinds::STRING) => Some(Scalar::Text(date.into())),
                _ if walker.tree.has(cursor.index, DATE) && kinds.without(Kinds::NULL) == Kinds::STRING => {
                    Some(Scalar::Text(text.into()))
                }
                _ => cursor.converted(kinds),
            }
        }
        _ => cursor.converted(kinds),
    };
    if let Some(scalar) = converted {
        edits.replaced.entry(cursor.index).or_insert(scalar);
    }
}

/// Has a type of unknown form read its value directly, and makes the conversions that it asked for then.
fn rehearse(walker: &Walker<'_>, typed: &Typed, cursor: &Cursor<'_>, edits: &mut Edits) {
    let conversions = &walker.reading.conversions;
    conversions.replace(Some(Box::new(core::mem::take(edits))));
    // A refusal comes again, and is reported then.
    drop(typed.run(walker, cursor, None, None));
    *edits = *conversions.take().unwrap_or_default();
}

/// Gives environment variables their fields' spelling, and drops empty values that mean nothing.
fn respell(walker: &Walker<'_>, edge: &Edge<'_, '_>, edits: &mut Edits) {
    let mut rename = |key: &Cursor<'_>, name: &str| {
        if key.text() != name {
            edits.replaced.insert(key.index, Scalar::Text(name.into()));
        }
    };
    let is_unset = |id: &Id, value: &Cursor<'_>| {
        let meaning = || meaning(walker.graph, &TextPlace::of(walker.graph, *id), SentText::at(value), &Syntax::PLAIN);
        matches!(value.view(), View::Text("")) && matches!(meaning(), Meaning::Unset)
    };
    match edge {
        Edge::Entry(id, key, value, Some(property)) if value.is_flat() => {
            rename(key, property.names().find(|name| *name == key.text()).unwrap_or(&property.name));
            if is_unset(id, value) {
                edits.removed.insert(key.index);
            }
        }
        // An item or a map's entry cannot be left out, so it is null if it may be.
        Edge::Item(id, value) | Edge::Entry(id, _, value, None)
            if value.is_flat() && is_unset(id, value) && walker.graph.kinds(*id).has(Kinds::NULL) =>
        {
            edits.replaced.insert(value.index, Scalar::Null);
        }
        Edge::Tag(key, value) => {
            if let Some((key, name)) = &key {
                rename(key, name);
            }
            if let Some(value) = value
                && let Some(text) = value.converted(Kinds::STRING)
            {
                edits.replaced.insert(value.index, text);
            }
        }
        _ => {}
    }
}
