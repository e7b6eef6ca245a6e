//! Reads a form as a browser means it: boxes that are not ticked, lists with nothing chosen, inputs that are blank.

use crate::document::formats::query::CHARSET;
use crate::document::tree::{BARE, Builder, Dialect, KEY, REPEATED, Tag, Tree};
use crate::document::{Cursor, Kinds, Scalar, View};
use crate::graph::walk::survey::Edge;
use crate::graph::walk::{Options, Walker};
use crate::graph::{Clause, Graph, Id, Property};
use crate::validate::info::Field;
use serde_json::Value;
use std::collections::{HashMap, HashSet};
use std::vec::Vec;

/// What it means that a field is not sent.
enum Silence<'g> {
    False,
    EmptyList,
    /// A struct, all of whose required fields may be silent.
    Fields(Vec<(&'g str, Silence<'g>)>),
}

/// What a value that was sent is read as.
enum Meaning {
    Null,
    False,
    EmptyList,
    /// The value at that token: of a hidden field and its checkbox, the last.
    Token(u32),
}

/// What the fields and wrappers around a value say of it.
#[derive(Clone, Copy, Default, PartialEq)]
struct Around {
    is_optional: bool,
    is_trimmed: bool,
    is_patched: bool,
}

#[derive(Default)]
struct Completion<'g> {
    /// Whether a blank input is `None` in any `Option`.
    is_submission: bool,
    /// The entries that each object gets.
    added: HashMap<u32, Vec<(&'g str, Silence<'g>)>>,
    replaced: HashMap<u32, Meaning>,
    /// Items and the keys of entries.
    removed: HashSet<u32>,
    /// The items that follow a removed one, with their positions as sent.
    moved: Vec<(usize, u32)>,
}

/// What `html_forms()` does.
pub(crate) fn complete(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
    Completion::default().apply(graph, tree, options);
}

/// The same, for a form that is shown again.
pub(crate) fn complete_submission(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
    Completion { is_submission: true, ..Completion::default() }.apply(graph, tree, options);
}

impl<'g> Completion<'g> {
    fn apply(mut self, graph: &'g Graph, tree: &mut Tree<'_>, options: Options<'_>) {
        if tree.dialect != Dialect::Query {
            return;
        }
        tree.allow_gaps();
        let charsets = tree.members(0).filter(|key| tree.has(*key, KEY) && tree.text(*key) == CHARSET);
        self.removed.extend(charsets.filter(|_| graph.node_named(CHARSET).is_none()));
        let walker = Walker::new(graph, tree, options);
        let visit = |id: Id, cursor: &Cursor<'_>, around: Around| {
            if cursor.is_flat() { self.visit(graph, &walker, id, cursor, around) } else { Around::default() }
        };
        walker.survey(false, Around::default(), visit, |_, _| {});
        drop(walker);
        for (position, item) in &self.moved {
            tree.keep_number(*item, *position);
        }
        if !(self.replaced.is_empty() && self.removed.is_empty() && self.added.values().all(Vec::is_empty)) {
            tree.replace(tree.edited(|builder| self.copy(tree, 0, builder)));
        }
    }

    /// Notes what one node makes of a value. The nodes inside it come later, and so have the last word.
    fn visit(&mut self, graph: &'g Graph, walker: &Walker<'_>, id: Id, cursor: &Cursor<'_>, around: Around) -> Around {
        let node = &graph[id];
        let is_trimmed = around.is_trimmed || node.field().is_some_and(|field| field.has(Field::TRIMMED));
        let around = Around { is_trimmed, ..around };
        if let Some(change) = graph.change(id) {
            if is_empty(cursor) && !walker.fits(change.value, cursor) {
                self.replaced.insert(cursor.index, Meaning::Null);
            }
            return Around { is_patched: true, ..around };
        }
        match node.clauses.last() {
            _ if graph.is_leaf(id) && graph.is_checkbox(id) => self.checkbox(cursor, around),
            // An `Option` behind `deserialize_with`.
            None if self.is_submission && node.inner.iter().any(|inner| is_option(graph, *inner)) => {
                let takes_null = || node.typed.as_ref().is_some_and(|typed| graph.decodes(typed, &Value::Null));
                if is_empty(cursor) && takes_null() {
                    self.replaced.insert(cursor.index, Meaning::Null);
                }
            }
            // A flattened `Option` of which nothing is sent stays `None`, and a patch leaves alone what it does not name.
            Some(Clause::Object(_))
                if around.is_optional && cursor.members().all(|key| self.removed.contains(&key)) => {}
            Some(Clause::Object(_)) if graph.patches.iter().any(|(_, patch)| *patch == id) => {}
            Some(Clause::Object(object)) => walker.edges(id, cursor, false, &mut |edge| {
                let Edge::Absent(absent) = edge else { return };
                let property = object.properties.iter().find(|property| property.node == absent.node);
                let entries = property.and_then(|property| entries(graph, property, 16));
                self.added.entry(cursor.index).or_default().extend(entries.into_iter().flatten());
            }),
            Some(Clause::Array { rest: Some(item), .. }) => {
                self.list(walker, *item, cursor, around);
                return Around { is_trimmed, ..Around::default() };
            }
            Some(Clause::Map { .. }) => return Around { is_trimmed, ..Around::default() },
            Some(Clause::Optional(inner)) => {
                // A node of no type is the null that removes a map's entry in a patch, which no blank input means.
                if self.is_submission && node.typed.is_some() {
                    // Spaces are blank too, for a type that is not text.
                    let has_spaces = matches!(cursor.view(), View::Text(text) if text.trim().is_empty());
                    self.option(cursor, is_trimmed || has_spaces && !walker.fits(*inner, cursor));
                }
                return Around { is_optional: true, ..around };
            }
            Some(last) if last.alias().is_some() => return around,
            _ => {}
        }
        Around::default()
    }

    fn checkbox(&mut self, cursor: &Cursor<'_>, around: Around) {
        let tree = cursor.tree();
        let last = tree.has(cursor.index, REPEATED).then(|| cursor.members().last()).flatten().unwrap_or(cursor.index);
        // An empty hidden field is one way to say that the box is not ticked.
        let meaning = match is_empty(&cursor.to(last)) && !tree.has(last, BARE) {
            true if !around.is_optional => Meaning::False,
            true if around.is_patched || self.is_submission => Meaning::Null,
            _ if tree.view(last).is_container() => return,
            _ => Meaning::Token(last),
        };
        self.replaced.insert(cursor.index, meaning);
    }

    /// An empty hidden field before a list's inputs is there so that something is sent when nothing is chosen.
    fn list(&mut self, walker: &Walker<'_>, item: Id, cursor: &Cursor<'_>, around: Around) {
        let takes_null = walker.graph.kinds(item).has(Kinds::NULL);
        let (first, has_more) = match (cursor.view(), cursor.members().next()) {
            (View::Array, Some(first)) if !takes_null => (cursor.to(first), cursor.members().nth(1).is_some()),
            _ => (cursor.clone(), false),
        };
        if !is_empty(&first) || cursor.tree().has(first.index, BARE) && walker.graph.kinds(item) == Kinds::BOOLEAN {
            return;
        }
        if !has_more {
            self.replaced.insert(cursor.index, if around.is_optional { Meaning::Null } else { Meaning::EmptyList });
        } else if self.is_submission || around.is_patched || !walker.fits(item, &first) {
            self.removed.insert(first.index);
            self.moved.extend(cursor.members().enumerate().skip(1));
        }
    }

    /// An `Option` is `None` if its input is blank, or all the inputs inside it are.
    fn option(&mut self, cursor: &Cursor<'_>, is_trimmed: bool) {
        let tree = cursor.tree();
        let is_blank = |index: u32| match tree.view(index) {
            _ if tree.has(index, KEY) => true,
            View::Text(text) => (text.is_empty() || is_trimmed && text.trim().is_empty()) && !tree.has(index, BARE),
            view => view.is_container(),
        };
        if cursor.subset.is_none() {
            if is_empty(cursor) || tree.extent(cursor.index).all(is_blank) {
                self.replaced.insert(cursor.index, Meaning::Null);
            }
        } else if !cursor.is_shared() && cursor.members().all(|key| tree.extent(key + 1).all(is_blank)) {
            self.removed.extend(cursor.members());
        }
    }
}

fn is_empty(cursor: &Cursor<'_>) -> bool {
    matches!(cursor.view(), View::Text(""))
}

fn is_option(graph: &Graph, id: Id) -> bool {
    graph.chain(id).any(|(_, node)| matches!(node.clauses[..], [Clause::Optional(_)]))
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
    let core = graph.core(id);
    match (graph.kinds(core), &graph[core].clauses[..]) {
        _ if is_option(graph, id) => None,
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
        match self.replaced.get(&index) {
            Some(Meaning::Null) => return builder.scalar(Scalar::Null, 0, tree.span(index)),
            Some(Meaning::False) => return builder.scalar(Scalar::Bool(false), 0, tree.span(index)),
            Some(Meaning::EmptyList) => {
                builder.enter(Tag::Array, 0, tree.span(index));
                return builder.close(0);
            }
            Some(Meaning::Token(last)) => {
                return builder.scalar(tree.scalar(*last), tree.token(*last).flags, tree.span(index));
            }
            None if !tree.view(index).is_container() => return builder.copy(token),
            None => {}
        }
        builder.enter(token.tag, token.flags, tree.span(index));
        for member in tree.members(index).filter(|member| !self.removed.contains(member)) {
            for index in member..=member + u32::from(tree.is_object(index)) {
                self.copy(tree, index, builder);
            }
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
