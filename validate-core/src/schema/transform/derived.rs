//! Reshapes a value by the graph of a Rust type.

use super::{Mode, Progress, empty_form};
use crate::document::{Cursor, MAX_DEPTH, View, value};
use crate::graph::memo::IdMap;
use crate::graph::walk::survey::Edge;
use crate::graph::walk::{Options, Walker};
use crate::graph::{Clause, Graph, Id, Property, Rest};
use crate::validate::info::Field;
use core::cell::Cell;
use serde_json::{Map, Value};
use std::vec::Vec;

#[cfg_attr(unoptimized, inline)]
pub(in crate::schema) fn reshape(graph: &Graph, value: Value, mode: Mode) -> Value {
    document(graph, Progress { mode, depth: 0, adding: &[], budget: &Cell::new(0) }, graph.root, value)
}

#[cfg_attr(unoptimized, inline)]
fn document(graph: &Graph, progress: Progress<'_>, id: Id, value: Value) -> Value {
    let (true, Ok(tree)) = (progress.allows(&value), value::to_tree(&value, MAX_DEPTH)) else { return value };
    let walker = Walker::new(graph, &tree, Options::DEFAULT);
    part(&walker, progress, &[id], &walker.root())
}

#[cfg_attr(unoptimized, inline)]
fn part(walker: &Walker<'_>, progress: Progress<'_>, ids: &[Id], cursor: &Cursor<'_>) -> Value {
    let graph = walker.graph;
    let mut waiting = Vec::new();
    let mut seen = Vec::new();
    let mut absent = Vec::new();
    for id in ids.iter().rev() {
        waiting.push((*id, cursor.clone()));
    }
    // The nodes of each member that has some, and where they are by the member's token.
    let mut below = Vec::<Vec<Id>>::new();
    let mut places = IdMap::default();
    let mut link = |member: &Cursor<'_>, id: Option<Id>| {
        let at = *places.entry([member.index as usize, 0, 0, 0]).or_insert(below.len());
        below.resize(below.len().max(at + 1), Vec::new());
        below[at].extend_from_slice(id.as_slice());
    };
    // An object that lists no fields is free-form, and so is one with a part of unknown form.
    let mut lists_fields = false;
    let mut is_unknown = false;
    while let Some((id, part)) = waiting.pop() {
        if seen.contains(&id) {
            continue;
        }
        seen.push(id);
        is_unknown |= graph.is_leaf(id);
        for clause in &graph[id].clauses {
            lists_fields |=
                matches!(clause, Clause::Object(it) if !it.properties.is_empty() || it.rest == Rest::Refused);
        }
        walker.edges(id, &part, false, &mut |edge| match edge {
            Edge::Here(id, part) => waiting.push((id, part)),
            Edge::Item(id, member) | Edge::Entry(id, _, member, _) => link(&member, Some(id)),
            Edge::Absent(property) => absent.push(property),
            Edge::Tag(_, Some(name)) if name.index != cursor.index => link(&name, None),
            Edge::Tag(..) => {}
        });
    }

    let nodes = |member: &Cursor<'_>| Some(&below[*places.get(&[member.index as usize, 0, 0, 0])?][..]);
    match cursor.view() {
        View::Array => {
            let mut items = Vec::new();
            for item in cursor.items() {
                items.push(part(walker, progress, nodes(&item).unwrap_or_default(), &item));
            }
            Value::Array(items)
        }
        View::Object => {
            let drops = progress.mode == Mode::Normalize && lists_fields && !is_unknown;
            let mut entries = Map::new();
            for (key, member) in cursor.entries() {
                if !drops || nodes(&member).is_some() {
                    entries
                        .insert(key.text().into(), part(walker, progress, nodes(&member).unwrap_or_default(), &member));
                }
            }
            for property in absent {
                if !entries.contains_key(&property.name)
                    && let Some(value) = added(graph, progress, property)
                {
                    entries.insert(property.name.clone(), value);
                }
            }
            entries.into()
        }
        _ => value::from_tree(walker.tree, cursor.index),
    }
}

#[cfg_attr(unoptimized, inline)]
fn added(graph: &Graph, progress: Progress<'_>, property: &Property) -> Option<Value> {
    let value = match progress.mode {
        _ if property.has(Field::SKIPPED) => return None,
        Mode::Normalize => graph.default_of(property.node)?.into_data(),
        Mode::Fill => empty_form(graph.kinds(property.node)),
    };
    progress.add(graph.core(property.node), value, &|progress, value| document(graph, progress, property.node, value))
}
