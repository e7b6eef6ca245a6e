//! Reads a form as a browser means it: boxes that are not ticked, lists with nothing chosen, groups that are left blank.

use super::meaning::{Form, Meaning, SentText, Syntax, is_blank, meaning};
use super::place::{Around, TextPlace};
use crate::document::edit::{Edits, Implied};
use crate::document::formats::query::CHARSET;
use crate::document::tree::{BARE, Dialect, KEY, REPEATED, Tag, Tree};
use crate::document::{Cursor, Kinds, Scalar, View};
use crate::graph::walk::survey::Edge;
use crate::graph::walk::{Options, Walker};
use crate::graph::{Clause, Graph, Id, Property};
use crate::validate::info::Field;
use std::string::String;
use std::vec::Vec;

/// What `html_forms()` does.
pub(crate) fn html(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
    complete(graph, tree, options, Form::Html);
}

/// The same, for a form that is shown again.
pub(crate) fn submission(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>) {
    complete(graph, tree, options, Form::Submission);
}

fn complete(graph: &Graph, tree: &mut Tree<'_>, options: Options<'_>, form: Form) {
    if tree.dialect != Dialect::Query {
        return;
    }
    tree.allow_gaps();
    let mut completion = Completion { form, edits: Edits::default(), moved: Vec::new() };
    let charsets = tree.members(0).filter(|key| tree.has(*key, KEY) && tree.text(*key) == CHARSET);
    completion.edits.removed.extend(charsets.filter(|_| graph.node_named(CHARSET).is_none()));
    let walker = Walker::new(graph, tree, options);
    let visit = |id: Id, cursor: &Cursor<'_>, around: Around| {
        if !cursor.is_flat() {
            return Around::default();
        }
        completion.visit(&walker, id, cursor, around);
        around.inside(graph, id)
    };
    walker.survey(false, Around::default(), visit, |_, _| {});
    drop(walker);
    for (position, item) in completion.moved {
        tree.keep_number(item, position);
    }
    completion.edits.apply(tree);
}

struct Completion {
    form: Form,
    edits: Edits,
    /// The items that follow a removed one, with their positions as sent.
    moved: Vec<(usize, u32)>,
}

impl Completion {
    /// Notes what one node makes of a value. The nodes inside it come later, and so have the last word.
    fn visit(&mut self, walker: &Walker<'_>, id: Id, cursor: &Cursor<'_>, around: Around) {
        let graph = walker.graph;
        let node = &graph[id];
        if let View::Text(text) = cursor.view() {
            if is_blank(text) {
                self.blank(graph, id, cursor, around, cursor.index);
            }
            return;
        }
        // Of a hidden field and its checkbox, the last counts.
        if graph.is_leaf(id) && graph.is_checkbox(id) {
            let last = cursor.members().last().filter(|_| walker.tree.has(cursor.index, REPEATED));
            if let Some(last) = last {
                self.replace(cursor.index, walker.tree.scalar(last));
                if is_empty(&cursor.to(last)) {
                    self.blank(graph, id, &cursor.to(last), around, cursor.index);
                }
            }
            return;
        }
        match node.clauses.last() {
            Some(Clause::Object(object)) => {
                // A flattened `Option` of which nothing is sent stays `None`, and a patch leaves alone what it does not name.
                let is_none = around.is_optional && cursor.members().all(|key| self.edits.removed.contains(&key));
                if is_none || graph.patches.iter().any(|(_, patch)| *patch == id) {
                    return;
                }
                walker.edges(id, cursor, false, &mut |edge| {
                    let Edge::Absent(absent) = edge else { return };
                    let property = object.properties.iter().find(|property| property.node == absent.node);
                    for entry in property.and_then(|property| implied_entries(graph, property)).unwrap_or_default() {
                        self.edits.added.entry(cursor.index).or_default().push(entry);
                    }
                });
            }
            Some(Clause::Array { rest: Some(item), .. }) => self.list(walker, id, *item, cursor, around),
            Some(Clause::Optional(_)) if self.form == Form::Submission && node.typed.is_some() => {
                self.group(cursor, around.is_trimmed);
            }
            _ => {}
        }
    }

    fn replace(&mut self, index: u32, scalar: Scalar) {
        self.edits.emptied.remove(&index);
        self.edits.replaced.insert(index, scalar);
    }

    /// Puts what a blank input means in the place of the value at `index`.
    fn blank(&mut self, graph: &Graph, id: Id, input: &Cursor<'_>, around: Around, index: u32) {
        let place = TextPlace { around, ..TextPlace::of(graph, id) };
        match meaning(graph, &place, SentText::at(input), &Syntax { form: Some(self.form), ..Syntax::PLAIN }) {
            Meaning::Null => self.replace(index, Scalar::Null),
            // A name without `=` stays as it is until `coerce`, since it may yet be split as a list.
            Meaning::Bool(true) if index == input.index => drop(self.edits.replaced.remove(&index)),
            Meaning::Bool(value) => self.replace(index, Scalar::Bool(value)),
            Meaning::EmptyList => drop(self.edits.emptied.insert(index, Tag::Array)),
            _ => {}
        }
    }

    /// An empty hidden field before a list's inputs is there so that something is sent when nothing is chosen.
    fn list(&mut self, walker: &Walker<'_>, id: Id, item: Id, cursor: &Cursor<'_>, around: Around) {
        let kinds = walker.graph.kinds(item);
        let Some(first) = cursor.members().next().map(|first| cursor.to(first)) else { return };
        let is_ticked = walker.tree.has(first.index, BARE) && kinds == Kinds::BOOLEAN;
        if !matches!(cursor.view(), View::Array) || kinds.has(Kinds::NULL) || !is_empty(&first) || is_ticked {
            return;
        }
        if cursor.members().nth(1).is_none() {
            self.blank(walker.graph, id, &first, around, cursor.index);
        } else if self.form == Form::Submission || around.is_patched || !walker.fits(item, &first) {
            self.edits.removed.insert(first.index);
            self.moved.extend(cursor.members().enumerate().skip(1));
        }
    }

    /// An `Option` is `None` if all the inputs inside it are blank.
    fn group(&mut self, cursor: &Cursor<'_>, is_trimmed: bool) {
        let tree = cursor.tree();
        let is_blank = |index: u32| match tree.view(index) {
            View::Text(_) if tree.has(index, KEY) => true,
            View::Text(text) => (text.is_empty() || is_trimmed && text.trim().is_empty()) && !tree.has(index, BARE),
            view => view.is_container(),
        };
        if cursor.subset.is_none() {
            if tree.extent(cursor.index).all(is_blank) {
                self.replace(cursor.index, Scalar::Null);
            }
        } else if !cursor.is_shared() && cursor.members().all(|key| tree.extent(key + 1).all(is_blank)) {
            self.edits.removed.extend(cursor.members());
        }
    }
}

fn is_empty(cursor: &Cursor<'_>) -> bool {
    matches!(cursor.view(), View::Text(""))
}

/// The entries that stand for a field which is not sent. `None` if it must be sent.
pub(super) fn implied_entries(graph: &Graph, property: &Property) -> Option<Vec<(String, Implied)>> {
    entries_within(graph, property, 16)
}

fn entries_within(graph: &Graph, property: &Property, levels: usize) -> Option<Vec<(String, Implied)>> {
    if property.has(Field::SKIPPED) {
        return Some(Vec::new());
    }
    match implied(graph, property.node, levels) {
        Some(Implied::Fields(fields)) if property.has(Field::FLATTENED) => Some(fields),
        Some(implied) => Some(std::vec![(property.name.clone(), implied)]),
        None => (!property.required || graph.is_optional(property.node)).then(Vec::new),
    }
}

fn implied(graph: &Graph, id: Id, levels: usize) -> Option<Implied> {
    if graph.is_option(id) {
        return None;
    }
    let core = graph.core(id);
    match (graph.kinds(core), &graph[core].clauses[..]) {
        (Kinds::BOOLEAN, _) => Some(Implied::False),
        (Kinds::ARRAY, [] | [Clause::Array { rest: Some(_), .. }]) => Some(Implied::EmptyList),
        (_, [Clause::Object(object)]) if graph[core].derived().is_some() && !graph.is_leaf(core) => {
            let mut fields = Vec::new();
            for property in &object.properties {
                fields.extend(entries_within(graph, property, levels.checked_sub(1)?)?);
            }
            (!fields.is_empty()).then_some(Implied::Fields(fields))
        }
        _ => None,
    }
}
