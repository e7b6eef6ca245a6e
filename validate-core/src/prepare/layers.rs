//! The further readings of a text in `Layers`, which [`meaning`](super::meaning::meaning) tries.

use super::meaning::{Meaning, SentText, json_fits, wants_json};
use super::place::TextPlace;
use super::units;
use crate::document::Kinds;
use crate::document::embedded::is_meant_as_json;
use crate::document::formats::env::has_same_letters;
use crate::document::json::{self, numeral::is_numeral};
use crate::document::tree::VERBATIM;
use crate::graph::walk::Options;
use crate::graph::{Graph, Id};
use crate::validate::info::{Field, Notation};
use serde_json::Value;
use std::string::{String, ToString};
use std::vec::Vec;

/// How many untagged enums are followed, one inside the other. Such an enum may contain itself.
const NESTED_CHOICES: usize = 4;

/// What a text means in the notation of its place, or as the name of a variant in another case.
pub(super) fn as_written_by_hand(graph: &Graph, place: &TextPlace, sent: SentText<'_>) -> Option<Meaning> {
    if sent.text.is_empty() {
        return None;
    }
    in_notation(graph, place.id, place.notation, sent, NESTED_CHOICES).or_else(|| as_variant(graph, place.id, sent))
}

fn in_notation(
    graph: &Graph,
    id: Id,
    notation: Option<Notation>,
    sent: SentText<'_>,
    levels: usize,
) -> Option<Meaning> {
    match notation {
        Some(Notation::Duration) => return units::read_duration(sent.text).ok().map(Meaning::Duration),
        Some(Notation::ByteSize) if graph.kinds(id).has(Kinds::INTEGER) => {
            return units::read_size(sent.text).ok().map(|bytes| Meaning::Size(bytes.into()));
        }
        Some(Notation::RelativePath) if graph.kinds(id).has(Kinds::STRING) => return Some(Meaning::RelativePath),
        _ => {}
    }
    // As for serde, the first variant that takes the text has it.
    for &branch in graph.branches(id) {
        let meaning = in_notation(graph, branch, graph.notation(branch), sent, levels.checked_sub(1)?);
        if meaning.is_some() || graph.kinds(branch).has(Kinds::STRING) && sent.fits(graph, branch) {
            return meaning;
        }
    }
    None
}

fn as_variant(graph: &Graph, id: Id, sent: SentText<'_>) -> Option<Meaning> {
    if sent.flags & VERBATIM != 0 {
        return None;
    }
    let mut names = graph.variant_names(id);
    for branch in graph.branches(id) {
        names.extend(graph.variant_names(*branch));
    }
    // A type that takes the text as it is, as with `#[serde(other)]`, has the last word.
    variant_spelled(&names, sent.text).filter(|_| !sent.fits(graph, id)).map(Meaning::Variant)
}

/// The one of these names that the text spells in another case, unless it is a name itself.
pub(crate) fn variant_spelled(names: &[&'static str], text: &str) -> Option<&'static str> {
    if names.contains(&text) {
        return None;
    }
    let mut alike = names.iter().copied().filter(|name| has_same_letters(name, text));
    alike.next().filter(|first| alike.all(|other| other == *first))
}

/// Whether a `deserialize_with` function gives a number or a boolean here. It may make 0 of an empty string.
pub(super) fn is_read_as_number(graph: &Graph, place: &TextPlace) -> bool {
    let is_number = |inner: &Id| graph.kinds(*inner).without(Kinds::NUMBER | Kinds::BOOLEAN) == Kinds::NONE;
    graph[place.core].inner.first().is_some_and(is_number)
        && graph[place.id].field().is_some_and(|field| field.has(Field::CUSTOM_READER))
}

/// The JSON that a text stands for, unless it is to stay text.
pub(super) fn as_json(graph: &Graph, place: &TextPlace, sent: SentText<'_>, options: Options<'_>) -> Option<String> {
    let (id, text) = (place.id, sent.text);
    let kinds = graph.kinds(id);
    if is_meant_as_json(text) {
        if kinds.has(Kinds::OBJECT) || !text.trim_start().starts_with('{') {
            return wants_json(graph, id, sent, options).then(|| text.into());
        }
        let is_item = graph.item_at(id, 0).is_some_and(|item| wants_json(graph, item, sent, options));
        return (is_item && json::parse(text.into(), usize::MAX).is_ok()).then(|| std::format!("[{text}]"));
    }
    // Nothing tells such a type that the text has no type of its own, so each reading has to be tried.
    let asks_for_anything = kinds.has(Kinds::STRING)
        && kinds.has(Kinds::ARRAY)
        && graph.is_leaf(place.core)
        && graph[place.core].typed.as_ref().is_some_and(|typed| !typed.is_known);
    let is_lone_object = text.trim_start().starts_with('{') && !kinds.has(Kinds::OBJECT);
    if !(asks_for_anything || text == "null") || is_lone_object || sent.fits(graph, id) {
        return None;
    }
    let string = |item: &str| Value::from(item).to_string();
    let typed = |item: &str| {
        let is_literal = is_numeral(item) || matches!(item, "true" | "false" | "null");
        if is_literal { item.into() } else { string(item) }
    };
    let list = |write: &dyn Fn(&str) -> String| {
        std::format!("[{}]", text.split(',').map(str::trim).map(write).collect::<Vec<_>>().join(","))
    };
    let mut readings = std::vec![typed(text)];
    if asks_for_anything && !text.is_empty() {
        readings.extend([list(&string), list(&typed)]);
    }
    readings.into_iter().find(|json| json_fits(graph, id, json, options))
}
