//! Moves the keys that a `renamed_from` names by a pointer to the table that now has their field.
//!
//! There the key is the pointer itself, which the merge takes for an old name like any other. Each token keeps its span,
//! so an issue still points at the line that was written.
//!
//! ```text
//! #[validate(renamed_from = "/legacy/threads")] on server.workers
//!
//! {legacy: {threads: 4}}   ->   {server: {"/legacy/threads": 4}}
//! ```

use super::layer::{Kind, Layer};
use super::section::{Section, Slot, is_same_key};
use crate::document::tree::{Builder, Dialect, KEY, Tag, Tree, VERBATIM};
use crate::graph::{Graph, Id};
use crate::report::Path;
use crate::sort;
use std::string::String;
use std::vec::Vec;

/// One `renamed_from` with a pointer.
pub(super) struct Move {
    pub pointer: &'static str,
    /// The keys that the pointer spells.
    pub from: Vec<String>,
    /// For each of those, the field that has the key now.
    present: Vec<Option<Slot>>,
    /// The fields that lead to its field's table.
    pub tables: Vec<Slot>,
    pub field: Slot,
    /// Whether a table of the type has taken the old key, as in `db = "…"` and now `db.url = "…"`.
    is_now_table: bool,
}

/// The keys of an old name that is a pointer.
pub(super) fn keys(old_name: &str) -> Option<Vec<String>> {
    Some(old_name.strip_prefix('/')?.split('/').map(|key| key.replace("~1", "/").replace("~0", "~")).collect())
}

/// Where an old name was written, for a field of the table at that path.
pub(super) fn old_path(old_name: &str, table: Path) -> Path {
    match keys(old_name) {
        Some(keys) => keys.iter().fold(Path::root(), |path, key| path.join(&**key)),
        None => table.join(old_name),
    }
}

/// The type's moves, the deepest first, so that a key leaves its table before that moves.
pub(super) fn moves(graph: &'static Graph) -> Vec<Move> {
    let mut moves = Vec::new();
    let is_pointer = |name: &&str| name.starts_with('/');
    if graph.fields.iter().any(|(_, field)| field.notes().renamed_from.iter().any(is_pointer)) {
        find(graph, graph.root, &mut Vec::new(), &mut Vec::new(), &mut moves);
        sort::by(&mut moves, |a, b| b.from.len().cmp(&a.from.len()));
    }
    moves
}

/// A type that is used in several places gets the old key in the first. An item or a map's entry has no one place.
fn find(graph: &'static Graph, id: Id, tables: &mut Vec<Slot>, seen: &mut Vec<Id>, moves: &mut Vec<Move>) {
    if seen.contains(&graph.core(id)) {
        return;
    }
    seen.push(graph.core(id));
    for field in Section::widest(graph, id).slots {
        for &pointer in field.old_names() {
            let Some(from) = keys(pointer) else { continue };
            let mut node = Some(graph.root);
            let mut present = Vec::new();
            for key in &from {
                let slots = node.map(|id| Section::widest(graph, id).slots).unwrap_or_default();
                let slot = slots.into_iter().find(|slot| slot.names().any(|name| name == key));
                node = slot.and_then(|slot| slot.node);
                present.push(slot);
            }
            // Any other field that has the key now keeps it.
            if node.is_none_or(|id| graph.is_table(id)) {
                moves.push(Move {
                    pointer,
                    from,
                    present,
                    tables: tables.clone(),
                    field,
                    is_now_table: node.is_some(),
                });
            }
        }
        if let Some(inner) = field.node {
            tables.push(field);
            find(graph, inner, tables, seen, moves);
            tables.pop();
        }
    }
}

impl Move {
    /// Moves the layer's old key, if it has one. Gives the old index of each token of the new tree.
    pub fn apply(&self, layer: &mut Layer, max_depth: usize) -> Option<Vec<Option<u32>>> {
        self.read_json_on_the_way(layer, max_depth);
        let tree = &layer.tree;
        let (keys, suffix) = self.old_keys(layer)?;
        let key = *keys.last()?;
        // The tables that are left empty go too, as they would be unknown keys, or switch on an optional section.
        let is_only_key = |at: &usize| tree.members(keys[at - 1] + 1).count() == 1;
        let emptied = (1..keys.len()).rev().take_while(is_only_key).count();
        let mut removed = std::vec![keys[keys.len() - 1 - emptied]];

        let mut table = 0;
        let mut missing = &self.tables[..];
        while let [slot, rest @ ..] = missing {
            let is_slot = |other: &u32| {
                let mut names = slot.names().chain(slot.old_names().iter().copied());
                names.any(|name| is_same_key(name, tree.text(*other), layer.is_caseless(*other)))
                    && *other != removed[0]
            };
            let present: Vec<_> = tree.members(table).filter(is_slot).collect();
            let Some(found) = present.iter().find(|other| tree.is_object(**other + 1)) else {
                // A YAML section with nothing in it gives way to the new one.
                removed.extend(present.into_iter().filter(|other| tree.is_blank(other + 1)));
                break;
            };
            (table, missing) = (found + 1, rest);
        }

        let name = String::from(self.pointer) + suffix;
        let mut copier = Copier { tree, removed, table, missing, key, name, origins: Vec::new() };
        let edited = tree.edited(|builder| copier.copy(0, builder));
        let origins = copier.origins;
        layer.tree.replace(edited);
        if layer.tree.dialect == Dialect::Json {
            // Its values can no longer be read from its text.
            (layer.tree.dialect, layer.tree.was_json) = (Dialect::Value, true);
        }
        layer.secret_names.take();
        Some(origins)
    }

    /// A variable may hold one of the old tables as JSON. The merge would not read that, as the type has no such table.
    fn read_json_on_the_way(&self, layer: &mut Layer, max_depth: usize) {
        let mut table = 0;
        for step in 0..self.from.len() - 1 {
            if let Some(key) = self.key_at(step, layer, table, &|key| is_json(layer, key + 1)) {
                layer.tree.substitute(max_depth, &|tree, token, levels, builder| {
                    (token == key + 1)
                        .then(|| tree.embed_as(token, tree.text(token), VERBATIM, levels, builder))
                        .is_some()
                });
                layer.secret_names.take();
                return;
            }
            let Some(key) = self.key_at(step, layer, table, &|key| layer.tree.is_object(key + 1)) else { return };
            table = key + 1;
        }
    }

    /// The key of a table for one step of the pointer. A section on the way may be written under any of its names.
    fn key_at(&self, step: usize, layer: &Layer, table: u32, is_wanted: &dyn Fn(u32) -> bool) -> Option<u32> {
        let named = |name: &str| key_named(layer, table, name, is_wanted);
        named(&self.from[step]).or_else(|| {
            let slot = self.present[step]?;
            let old_names = slot.old_names().iter().copied().filter(|name| !name.starts_with('/'));
            slot.names().chain(old_names).find_map(named)
        })
    }

    /// The keys of the layer that spell the pointer, and the `_file` that the last one may end in.
    fn old_keys(&self, layer: &Layer) -> Option<(Vec<u32>, &'static str)> {
        let tree = &layer.tree;
        let (last, above) = self.from.split_last()?;
        let mut keys = Vec::new();
        let mut table = 0;
        for step in 0..above.len() {
            keys.push(self.key_at(step, layer, table, &|key| tree.is_object(key + 1))?);
            table = keys.last()? + 1;
        }
        let is_old_value = |key: u32| {
            !self.is_now_table || !tree.is_object(key + 1) && !tree.is_null(key + 1) && !is_json(layer, key + 1)
        };
        let (key, suffix) = match key_named(layer, table, last, &is_old_value) {
            Some(key) => (key, ""),
            None if matches!(layer.kind, Kind::Variables(_)) => {
                (key_named(layer, table, &std::format!("{last}_file"), &|key| layer.is_caseless(key))?, "_file")
            }
            None => return None,
        };
        keys.push(key);
        Some((keys, suffix))
    }
}

/// The first key of a table that has this name, and that `is_wanted` picks.
fn key_named(layer: &Layer, table: u32, name: &str, is_wanted: &dyn Fn(u32) -> bool) -> Option<u32> {
    let mut keys = layer.tree.members(table).filter(|_| layer.tree.is_object(table));
    keys.find(|key| is_same_key(name, layer.tree.text(*key), layer.is_caseless(*key)) && is_wanted(*key))
}

/// Whether a value is the text of a variable that holds a table.
fn is_json(layer: &Layer, value: u32) -> bool {
    layer.is_text(value) && layer.tree.text(value).trim_start().starts_with('{')
}

/// Copies a tree with one entry in another place.
struct Copier<'a> {
    tree: &'a Tree<'static>,
    /// The keys of the entries to leave out.
    removed: Vec<u32>,
    /// The table that gets the entry, inside new tables for the `missing` fields.
    table: u32,
    missing: &'a [Slot],
    key: u32,
    name: String,
    origins: Vec<Option<u32>>,
}

impl Copier<'_> {
    fn copy(&mut self, index: u32, builder: &mut Builder) {
        let tree = self.tree;
        let token = tree.token(index);
        self.origins.push(Some(index));
        if !tree.view(index).is_container() {
            return builder.copy(token);
        }
        builder.enter(token.tag, token.flags, tree.span(index));
        for member in tree.members(index) {
            if !self.removed.contains(&member) {
                for index in member..=member + u32::from(tree.is_object(index)) {
                    self.copy(index, builder);
                }
            }
        }
        if index == self.table {
            self.add_entry(builder);
        }
        builder.close(0);
    }

    fn add_entry(&mut self, builder: &mut Builder) {
        let flags = self.tree.token(self.key).flags & VERBATIM;
        let span = self.tree.span(self.key);
        for slot in self.missing {
            builder.text(slot.name, KEY | flags, span.clone());
            builder.enter(Tag::Object, flags, span.clone());
        }
        builder.text(&self.name, KEY | flags, span);
        self.origins.resize(builder.next_index() as usize, None);
        self.copy(self.key + 1, builder);
        self.missing.iter().for_each(|_| builder.close(0));
    }
}
