//! Supplies what a browser leaves out of a form: boxes that are not ticked, and lists with nothing chosen.

use crate::document::tree::{Builder, Dialect, KEY, REPEATED, Tag, Tree};
use crate::document::{Doc, Kinds, Scalar, View};
use crate::graph::walk::survey::Edge;
use crate::graph::walk::{Options, Walker};
use crate::graph::{Clause, Graph, Id, Property};
use crate::validate::info::Field;
use std::collections::HashMap;
use std::vec::Vec;

/// What it means that a field is not sent.
enum Silence<'g> {
    False,
    EmptyList,
    /// A struct, all of whose required fields may be silent.
    Fields(Vec<(&'g str, Silence<'g>)>),
}

#[derive(Default)]
struct Completion<'g> {
    /// The entries that each object gets.
    added: HashMap<u32, Vec<(&'g str, Silence<'g>)>>,
    /// For each checkbox, the value that counts, and whether its field is an `Option`.
    boxes: HashMap<u32, (u32, bool)>,
}

pub(super) fn complete(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
    if tree.dialect != Dialect::Query {
        return;
    }
    let (walker, mut completion) = (Walker::new(graph, tree, options), Completion::default());
    let visit = |id: Id, doc: &Doc<'_>, is_optional: bool| {
        let Some(cursor) = doc.cursor() else { return false };
        match graph[id].clauses.last() {
            _ if graph.is_leaf(id) && graph.kinds(id).without(Kinds::NULL) == Kinds::BOOLEAN => {
                let last = tree.has(cursor.index, REPEATED).then(|| cursor.members().last()).flatten();
                completion.boxes.insert(cursor.index, (last.unwrap_or(cursor.index), is_optional));
            }
            // A flattened `Option` of which nothing is sent stays `None`, and a patch leaves alone what it does not name.
            Some(Clause::Object(_)) if is_optional && doc.entries().next().is_none() => {}
            Some(Clause::Object(_)) if graph.patches.iter().any(|(_, patch)| *patch == id) => {}
            Some(Clause::Object(object)) => walker.edges(id, doc, false, &mut |edge| {
                let Edge::Absent(absent) = edge else { return };
                let property = object.properties.iter().find(|property| property.node == absent.node);
                let entries = property.and_then(|property| entries(graph, property, 16));
                completion.added.entry(cursor.index).or_default().extend(entries.into_iter().flatten());
            }),
            last => {
                return matches!(last, Some(Clause::Optional(_)))
                    || is_optional && last.and_then(Clause::alias).is_some();
            }
        }
        false
    };
    walker.survey(false, false, visit, |_, _| {});
    drop(walker);
    if !(completion.boxes.is_empty() && completion.added.values().all(Vec::is_empty)) {
        tree.replace(tree.edited(|builder| completion.copy(tree, 0, builder)));
    }
}

/// The entries that stand for a field which is not sent. `None` if it must be sent.
fn entries<'g>(graph: &'g Graph, property: &'g Property, levels: usize) -> Option<Vec<(&'g str, Silence<'g>)>> {
    if property.has(Field::SKIPPED) {
        return Some(Vec::new());
    }
    match silence(graph, property.node, levels) {
        Some(Silence::Fields(fields)) if property.has(Field::FLATTENED) => Some(fields),
        Some(silence) => Some(std::vec![(&property.name, silence)]),
        None => (!property.required || graph.is_optional(property.node)).then(Vec::new),
    }
}

fn silence(graph: &Graph, id: Id, levels: usize) -> Option<Silence<'_>> {
    let (core, is_option) =
        (graph.core(id), graph.chain(id).any(|(_, node)| matches!(node.clauses[..], [Clause::Optional(_)])));
    match (graph.kinds(core), &graph[core].clauses[..]) {
        _ if is_option => None,
        (Kinds::BOOLEAN, _) => Some(Silence::False),
        (Kinds::ARRAY, [] | [Clause::Array { rest: Some(_), .. }]) => Some(Silence::EmptyList),
        (_, [Clause::Object(object)]) if graph[core].derived().is_some() && !graph.is_leaf(core) => {
            let mut fields = Vec::new();
            for property in &object.properties {
                fields.extend(entries(graph, property, levels.checked_sub(1)?)?);
            }
            (!fields.is_empty()).then_some(Silence::Fields(fields))
        }
        _ => None,
    }
}

impl Completion<'_> {
    fn copy(&self, tree: &Tree<'_>, index: u32, builder: &mut Builder) {
        let token = tree.token(index);
        match self.boxes.get(&index) {
            // An empty hidden field is one way to say that the box is not ticked.
            Some((last, false)) if matches!(tree.view(*last), View::Text("")) => return Silence::False.write(builder),
            Some((last, _)) if *last != index => return builder.copy(tree.token(*last)),
            _ if !tree.view(index).is_container() => return builder.copy(token),
            _ => {}
        }
        builder.enter(token.tag, token.flags, tree.span(index));
        for member in tree.members(index) {
            (member..=member + u32::from(tree.is_object(index))).for_each(|index| self.copy(tree, index, builder));
        }
        self.added.get(&index).inspect(|entries| write_entries(entries, builder));
        builder.close(0);
    }
}

fn write_entries(entries: &[(&str, Silence<'_>)], builder: &mut Builder) {
    for (name, silence) in entries {
        builder.text(name, KEY, 0..0);
        silence.write(builder);
    }
}

impl Silence<'_> {
    fn write(&self, builder: &mut Builder) {
        match self {
            Self::False => return builder.scalar(Scalar::Bool(false), 0, 0..0),
            Self::EmptyList => builder.enter(Tag::Array, 0, 0..0),
            Self::Fields(fields) => {
                builder.enter(Tag::Object, 0, 0..0);
                write_entries(fields, builder);
            }
        }
        builder.close(0);
    }
}
