//! Merges the layers into one tree, in one pass along the type's graph.
//!
//! The trees alone do not say how to merge them: only the type knows that two keys are one field, that a text is a list, or
//! that two tables are different variants. So the merge asks the graph at each table. The price is that inside a type
//! without the derive, tables merge by their keys alone.
//!
//! ```text
//! app.toml        store = { kind = "Disk", path = "/data" }     max-size = 1
//! environment     APP_STORE__KIND=Memory                        APP_MAX_SIZE=2
//! merged          store = { kind = "Memory" }                   max-size = 2
//! ```

mod absent;
mod keys;
mod lists;
mod old_names;
mod rounded;
mod scalars;
mod text;

use super::layer::{Layer, Spot, run_start};
use super::merged::{Absent, Finding, Mark, Merged, Weight};
use super::section::{Others, Section, Slot};
use super::{renamed, sources};
use crate::decode::Settings;
use crate::document::text::MAX_BYTES;
use crate::document::tree::{Builder, Dialect, Flags, KEY, TAGGED, Tag, VERBATIM};
use crate::document::{Kinds, View};
use crate::gate::{RawReport, Supply};
use crate::graph::walk::{Options, Walker};
use crate::graph::{Graph, Id};
use crate::report::message as m;
use crate::report::{Issue, Path, Segment};
use crate::sort;
use crate::validate::info::Notation;
use core::ops::Range;
use std::collections::{HashMap, HashSet};
use std::string::String;
use std::vec::Vec;

pub(super) fn merge(
    graph: &'static Graph,
    mut layers: Vec<Layer>,
    settings: &Settings,
    merges_indexes: bool,
) -> (Merged, Vec<Finding>) {
    let roots = layers.iter().enumerate().filter(|(_, layer)| layer.tree.len() > 1 || !layer.tree.is_object(0));
    let roots: Vec<_> = roots.map(|(layer, _)| Given { spot: Spot { layer, token: 0 }, is_file: false }).collect();
    let mut rounded = HashSet::new();
    for (index, layer) in layers.iter_mut().enumerate() {
        rounded.extend(rounded::restore(graph, layer).into_iter().map(|token| Spot { layer: index, token }));
    }
    let mut files = HashMap::new();
    let moves = renamed::moves(graph);
    loop {
        // JSON in a variable may have old keys too, so this is done in each round.
        old_names::move_keys(&moves, &mut layers, &mut rounded, settings.capacity.depth);
        let mut merger = Merger {
            graph,
            layers: &layers,
            settings,
            builder: Builder::new(usize::MAX),
            text: String::new(),
            marks: Vec::new(),
            absent: Vec::new(),
            findings: Vec::new(),
            path: Vec::new(),
            trail: Vec::new(),
            inherited: None,
            moves: &moves,
            old_keys: Vec::new(),
            merges_indexes,
            rounded: &rounded,
            rewrites: HashMap::new(),
            files: &mut files,
            read: layers.iter().map(|layer| layer.embedded_files.values().sum()).collect(),
        };
        merger.value(Some(graph.root), &roots, None);
        let Merger { builder, text, marks, mut absent, mut findings, rewrites, old_keys, .. } = merger;
        if rewrites.is_empty() {
            sort::by(&mut absent, |a, b| a.table.cmp(&b.table));
            sort::by(&mut findings, |a, b| a.spot.cmp(&b.spot));
            let tree = builder.finish(Dialect::Layers).with_source(text.into());
            let old_names = old_names::respell(&mut layers, old_keys);
            return (Merged { graph, layers, tree, marks, absent, old_names }, findings);
        }
        text::rewrite(&mut layers, &rewrites, settings.capacity.depth);
    }
}

/// One layer's value for a key.
#[derive(Clone, Copy)]
struct Given {
    spot: Spot,
    /// Whether its text is the path of a file that holds the value.
    is_file: bool,
}

/// What all layers give for one key.
struct Entry<'a, 's> {
    name: &'a str,
    slot: Option<&'s Slot>,
    /// Its last value in the [`Chains`](keys::Chains) of its table.
    last: Option<u32>,
}

struct Merger<'a> {
    graph: &'static Graph,
    layers: &'a [Layer],
    settings: &'a Settings,
    builder: Builder,
    /// The merged tree's text: each token that needs to be written, and a colon after every token.
    text: String,
    marks: Vec<Mark>,
    absent: Vec<Absent>,
    findings: Vec<Finding>,
    path: Vec<Segment<'a>>,
    /// The field of each step of `path`, if it is one.
    trail: Vec<Option<Slot>>,
    /// The notation that the value at `path` has from its list or its map.
    inherited: Option<Notation>,
    moves: &'a [renamed::Move],
    old_keys: Vec<old_names::OldKey>,
    merges_indexes: bool,
    /// The values that are not exactly what the program gave.
    rounded: &'a HashSet<Spot>,
    rewrites: HashMap<Spot, text::Rewrite>,
    /// The files that values name. One may be a pipe, which can be read only once.
    files: &'a mut HashMap<String, Result<String, RawReport>>,
    /// How many bytes have been read from the files that each layer names.
    read: Vec<usize>,
}

impl<'a> Merger<'a> {
    fn view(&self, spot: Spot) -> View<'a> {
        self.layers[spot.layer].tree.view(spot.token)
    }

    fn text(&self, spot: Spot) -> &'a str {
        self.layers[spot.layer].tree.text(spot.token)
    }

    fn is_text(&self, spot: Spot) -> bool {
        self.layers[spot.layer].is_text(spot.token)
    }

    fn is_caseless(&self, spot: Spot) -> bool {
        self.layers[spot.layer].is_caseless(spot.token)
    }

    fn members(&self, spot: Spot) -> impl Iterator<Item = Spot> + use<'a> {
        self.layers[spot.layer].tree.members(spot.token).map(move |token| spot.to(token))
    }

    fn kinds(&self, node: Option<Id>) -> Kinds {
        node.map_or(Kinds::ALL, |id| self.graph.kinds(id))
    }

    /// The notation of the value that is being merged, whose node this is.
    fn notation(&self, node: Option<Id>) -> Option<Notation> {
        node.and_then(|id| self.graph.notation(id)).or(self.inherited)
    }

    /// The notation that the items of that value have from it.
    fn item_notation(&self, node: Option<Id>) -> Option<Notation> {
        let graph = Some(self.graph).filter(|graph| graph.has_notations())?;
        let lists = || node.iter().flat_map(|id| graph.branches(*id)).filter(|id| graph.kinds(**id).has(Kinds::ARRAY));
        let notation = self.notation(node).or_else(|| lists().find_map(|id| graph.notation(*id)));
        notation.filter(|notation| *notation != Notation::Duration)
    }

    /// Whether one layer's value has the form that a node asks for.
    fn fits(&self, id: Id, spot: Spot) -> bool {
        let walker = Walker::new(self.graph, &self.layers[spot.layer].tree, Options::DEFAULT);
        walker.fits(id, &walker.cursor(spot.token))
    }

    /// Makes the mark and the span of the next token.
    fn mark(&mut self, spot: Option<Spot>, written: &[&str]) -> Range<usize> {
        let start = self.text.len();
        self.text.extend(written.iter().copied().chain([":"]));
        let supply = spot.map_or(Supply::Written, |spot| self.layers[spot.layer].supply(spot.token));
        self.marks.push(Mark { start, spot, supply, is_field: false, is_unknown: false, aliases: &[], notation: None });
        start..self.text.len() - 1
    }

    /// Says what the last token is the key of.
    fn mark_key(&mut self, slot: Option<&Slot>, is_unknown: bool) {
        if let Some(mark) = self.marks.last_mut() {
            mark.is_field = slot.is_some();
            mark.is_unknown = is_unknown;
            mark.aliases = slot.map_or(&[], |slot| slot.aliases);
        }
    }

    /// The path of the value that is being merged, or of one of its keys.
    fn path_to(&self, key: Option<&str>) -> Path {
        self.path.iter().copied().chain(key.map(Segment::Key)).fold(Path::root(), Path::join)
    }

    fn note(&mut self, weight: Weight, spot: Spot, key: Option<&str>, mut issue: Issue) {
        issue.path = self.path_to(key);
        self.findings.push(Finding { issue, spot, weight });
    }

    /// Adds the value that the layers give. `content` is that of the file that the last one names.
    fn value(&mut self, node: Option<Id>, values: &[Given], content: Option<String>) {
        if let Some(id) = node {
            self.reread(id, values, content.as_deref());
        }
        let is_section = |kinds: Kinds| kinds.has(Kinds::OBJECT) && !kinds.has(Kinds::NULL);
        let is_table = |given: &Given| match self.view(given.spot) {
            View::Null => self.layers[given.spot.layer].tree.is_blank(given.spot.token) && is_section(self.kinds(node)),
            view => matches!(view, View::Object),
        };
        let tables = values.iter().rev().take_while(|given| is_table(given)).count();
        let (replaced, held) = values.split_at(values.len().saturating_sub(tables.max(1)));
        let is_clash = |given: &&Given| is_table(given) != (tables > 0) && !matches!(self.view(given.spot), View::Null);
        let clashes: Vec<_> = replaced.iter().filter(is_clash).map(|given| given.spot).collect();
        if self.is_numbered_list(node, held) {
            let list = replaced.last().filter(|given| matches!(self.view(given.spot), View::Array));
            if let Some(list) = list
                && self.merges_indexes
                && held.iter().all(|it| self.is_numbered(it.spot))
            {
                return self.list(node, list.spot, held);
            }
            let run = self.replacing(held);
            self.note_replaced_list(&values[..values.len() - run.len()], run);
        }
        for spot in clashes {
            let kinds = self.kinds(node);
            let found = self.view(spot).kind();
            let may_be_list = kinds.has(Kinds::ARRAY) && self.is_text(spot);
            let fits = if tables > 0 { kinds.without(Kinds::NULL) != Kinds::OBJECT } else { kinds.has(Kinds::OBJECT) };
            let may_be_duration =
                matches!(self.view(spot), View::Text(_)) && self.notation(node) == Some(Notation::Duration);
            if !fits && !may_be_list && !may_be_duration && node.is_some_and(|id| !self.fits(id, spot)) {
                self.note(Weight::Overridden, spot, None, kinds.mismatch(found));
            }
        }
        for given in held {
            if self.rounded.contains(&given.spot) {
                self.note(Weight::Warning, given.spot, None, Issue::of(&m::ROUNDED));
            }
        }
        match held.last() {
            Some(last) if tables == 0 => self.single(node, last.spot, content),
            _ => self.table(node, held),
        }
    }

    /// Adds a string or a key. In the tree's text, it needs no allocation of its own.
    fn string(&mut self, spot: Option<Spot>, text: &str, flags: Flags) {
        // The reader takes quoted text as it stands, and a variable's name may have to be respelled.
        if self.text.len() < MAX_BYTES && flags != KEY {
            let span = self.mark(spot, &["\"", text, "\""]);
            return self.builder.push(Tag::Quoted, flags, span);
        }
        let span = self.mark(spot, &[]);
        self.builder.text(text, flags, span);
    }

    /// The last of these numbered tables, which make one list. It is replaced whole unless indexes merge, though each of
    /// its items needs a `set` of its own.
    fn replacing<'t>(&self, tables: &'t [Given]) -> &'t [Given] {
        if self.merges_indexes {
            return tables;
        }
        let first = tables.last().map_or(0, |last| run_start(self.layers, last.spot.layer));
        &tables[tables.partition_point(|given| given.spot.layer < first)..]
    }

    fn table(&mut self, node: Option<Id>, mut tables: &[Given]) {
        let layers = self.layers;
        let last = tables.last().map(|given| given.spot);
        let is_flat = |given: &Given| layers[given.spot.layer].is_text(given.spot.token);
        let is_list = self.is_numbered_list(node, tables);
        if is_list {
            tables = self.replacing(tables);
        }
        let mut keys: Vec<_> = tables.iter().flat_map(|given| self.members(given.spot)).collect();
        let table_node = if is_list { None } else { node };
        let section = Section::of(self.graph, table_node, layers, &mut keys, &|key| self.tag(key));
        let (entries, chains) = self.group(&section, &keys);
        let mut values = Vec::new();
        let mut given = Vec::new();

        let index = self.builder.next_index();
        let mut is_given = std::vec![false; section.slots.len()];
        // Where the type's names are not known here, it is left to decoding to match variables with them.
        let is_loose = section.slots.is_empty() && tables.iter().any(is_flat);
        let span = self.mark(last, &[]);
        let notation = self.notation(node);
        self.mark_notation(index, notation.filter(|notation| *notation == Notation::Duration));
        let inherited = match section.others {
            Others::Entries(..) => section.notation.or(notation),
            _ if is_list => self.item_notation(node),
            _ => None,
        };
        let tagged = last.map_or(0, |last| layers[last.layer].tree.token(last.token).flags & TAGGED);
        self.builder.enter(Tag::Object, tagged | if is_loose { 0 } else { VERBATIM }, span);
        for entry in entries {
            let node = match (entry.slot, section.others) {
                (Some(slot), _) => slot.node,
                (None, Others::Entries(_, value)) => Some(value),
                _ if is_list => node.and_then(|id| self.graph.item_at(id, entry.name.parse().ok()?)),
                _ => None,
            };
            let step = match entry.name.parse() {
                Ok(index) if is_list => Segment::Index(index),
                _ => Segment::Key(entry.name),
            };
            self.path.push(step);
            self.trail.push(entry.slot.copied());
            self.inherited = inherited.filter(|_| entry.slot.is_none());
            chains.fill(entry.last, &mut values);
            if self.entry(&entry, &values, node, entry.slot.is_none() && section.others == Others::Unknown) {
                given.extend(entry.slot.is_none().then_some(entry.name));
                if let Some(at) = entry.slot.and_then(|slot| section.find(slot.name, false)) {
                    is_given[at] = true;
                }
            }
            self.trail.pop();
            self.path.pop();
        }
        // Of the variants that share a key, the first stands for all.
        let is_absent = |slot: &&Slot| {
            section.find(slot.name, false).is_some_and(|at| !is_given[at] && core::ptr::eq(&section.slots[at], *slot))
        };
        let absent: Vec<_> = match is_given.contains(&false) {
            true => section.slots.iter().filter(is_absent).collect(),
            false => Vec::new(),
        };
        for slot in &absent {
            self.leave_out(index, slot);
        }
        if let Some(id) = node {
            self.note_lost_defaults(id, tables, &section, &absent, &given);
        }
        self.builder.close(0);
    }

    /// The text of a tag, which may be in a file.
    fn tag(&self, key: Spot) -> Option<String> {
        let layer = &self.layers[key.layer];
        let value = key.value();
        match self.view(value) {
            View::Text(path)
                if self.is_text(value) && layer.names_files()
                    || self.is_caseless(value) && self.text(key).ends_with("_file") =>
            {
                sources::value_in(path, self.settings.capacity).ok()
            }
            View::Text(text) => Some(text.into()),
            _ => Some(layer.tree.raw(value.token).into()),
        }
    }

    /// Adds a key with its value, and tells whether it has one.
    fn entry(&mut self, entry: &Entry<'a, '_>, values: &[Given], node: Option<Id>, is_unknown: bool) -> bool {
        let Some(last) = values.last() else { return false };
        let key = self.marks.len();
        let absent = self.absent.len();
        let found = self.findings.len();
        let Ok(content) = self.file_of(*last) else { return false };
        if content.is_some() {
            self.note_path_from_file(entry, last.spot);
        }
        let is_caseless =
            entry.slot.is_none() && values.iter().all(|it| self.is_caseless(it.spot.to(it.spot.token - 1)));
        let flags = if is_caseless { KEY } else { KEY | VERBATIM };
        self.string(Some(last.spot.to(last.spot.token - 1)), entry.name, flags);
        self.mark_key(entry.slot, is_unknown);
        let inherited = self.inherited;
        self.value(node, values, content);
        self.inherited = inherited;
        // Variables that were all passed over give no table, which would switch on an optional one.
        let is_table = |given: &&Given| self.is_caseless(given.spot) && matches!(self.view(given.spot), View::Object);
        let tables = values.iter().rev().take_while(is_table).count();
        let is_hollow = tables > 0
            && self.marks[key + 2..].iter().all(|mark| mark.spot.is_none())
            && self.findings[found..].iter().all(|found| matches!(found.weight, Weight::Warning | Weight::Overridden));
        if is_hollow {
            // Of numbered tables, only the last has been read.
            let (values, hollow) = values.split_at(values.len() - if self.is_numbered(last.spot) { 1 } else { tables });
            self.builder.take_back(key as u32);
            self.marks.truncate(key);
            self.absent.truncate(absent);
            let stands = |it: &Finding| {
                it.weight == Weight::Warning && it.spot.layer >= hollow[0].spot.layer && it.issue.code() != "overridden"
            };
            let noted = self.findings.split_off(found);
            self.findings.extend(noted.into_iter().filter(stands));
            return self.entry(entry, values, node, is_unknown);
        }
        true
    }

    /// The content of the file that a value names, if it names one. What keeps it from being read is noted.
    fn file_of(&mut self, given: Given) -> Result<Option<String>, ()> {
        given.is_file.then(|| self.content(given.spot)).transpose().map_err(|raw| {
            for issue in raw.iter().cloned() {
                self.note(Weight::Unreadable, given.spot, None, issue);
            }
        })
    }
}
