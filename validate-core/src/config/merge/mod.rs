//! Merges the layers into one tree, in one pass along the type's graph.

mod keys;

use super::layer::{Kind, Layer, Spot, run_start};
use super::merged::{Finding, Mark, Merged, Weight};
use super::section::{self, Others, Section, Slot};
use super::sources;
use crate::decode::Settings;
use crate::document::text::{self, MAX_BYTES};
use crate::document::tree::{ANCHORED, Builder, DATE, Dialect, KEY, PLAIN, TAGGED, Tag, VERBATIM};
use crate::document::{Doc, Kinds, Scalar, View};
use crate::gate::SECRET_KEY;
use crate::graph::walk::{Options, Walker};
use crate::graph::{Graph, Id, Property};
use crate::report::message as m;
use crate::report::{Issue, Path, Report, Segment};
use crate::sort;
use core::ops::Range;
use std::collections::HashSet;
use std::string::String;
use std::vec::Vec;

pub(super) fn merge(graph: &'static Graph, layers: Vec<Layer>, settings: &Settings) -> (Merged, Vec<Finding>) {
    let roots = layers.iter().enumerate().filter(|(_, layer)| layer.tree.len() > 1 || !layer.tree.is_object(0));
    let roots: Vec<_> = roots.map(|(layer, _)| Given { spot: Spot { layer, token: 0 }, is_file: false }).collect();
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
        is_secret: graph.is_secret(graph.root),
        secret_names: HashSet::new(),
        read: std::vec![0; layers.len()],
    };
    merger.value(Some(graph.root), &roots, None);
    let Merger { builder, text, marks, mut absent, mut findings, secret_names, .. } = merger;
    sort::by(&mut absent, |a, b| a.0.cmp(&b.0));
    sort::by(&mut findings, |a, b| a.spot.cmp(&b.spot));
    let tree = builder.finish(Dialect::Layers).with_source(text.into());
    (Merged { graph, layers, tree, marks, absent, secret_names }, findings)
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
    absent: Vec<(u32, &'static Property)>,
    findings: Vec<Finding>,
    path: Vec<Segment<'a>>,
    /// Whether the value at `path` is part of a secret.
    is_secret: bool,
    secret_names: HashSet<Spot>,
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

    fn members(&self, spot: Spot) -> impl Iterator<Item = Spot> + use<'a> {
        self.layers[spot.layer].tree.members(spot.token).map(move |token| spot.to(token))
    }

    fn kinds(&self, node: Option<Id>) -> Kinds {
        node.map_or(Kinds::ALL, |id| self.graph.kinds(id))
    }

    /// Whether one layer's value has the form that a node asks for.
    fn fits(&self, id: Id, spot: Spot) -> bool {
        let walker = Walker::new(self.graph, &self.layers[spot.layer].tree, Options::DEFAULT);
        walker.fits(id, &Doc::Tree(walker.cursor(spot.token)))
    }

    /// Makes the mark and the span of the next token.
    fn mark(&mut self, spot: Option<Spot>, written: &[&str]) -> Range<usize> {
        let start = self.text.len();
        self.text.extend(written.iter().copied().chain([":"]));
        self.marks.push(Mark { start, spot, is_secret: false, is_unknown: false, aliases: &[] });
        start..self.text.len() - 1
    }

    fn note(&mut self, weight: Weight, spot: Spot, key: Option<&str>, mut issue: Issue) {
        issue.path = self.path.iter().copied().chain(key.map(Segment::Key)).fold(Path::root(), Path::join);
        self.findings.push(Finding { issue, spot, weight });
    }

    /// Adds the value that the layers give. `content` is that of the file that the last one names.
    fn value(&mut self, node: Option<Id>, values: &[Given], content: Option<String>) {
        let is_section = |kinds: Kinds| kinds.has(Kinds::OBJECT) && !kinds.has(Kinds::NULL);
        let is_table = |given: &Given| match self.view(given.spot) {
            View::Null => self.layers[given.spot.layer].tree.is_blank(given.spot.token) && is_section(self.kinds(node)),
            view => matches!(view, View::Object),
        };
        let tables = values.iter().rev().take_while(|given| is_table(given)).count();
        let (replaced, held) = values.split_at(values.len().saturating_sub(tables.max(1)));
        let is_clash = |given: &&Given| is_table(given) != (tables > 0) && !matches!(self.view(given.spot), View::Null);
        let clashes: Vec<_> = replaced.iter().filter(is_clash).map(|given| given.spot).collect();
        for spot in clashes {
            let (kinds, found) = (self.kinds(node), self.view(spot).kind());
            let may_be_list = kinds.has(Kinds::ARRAY) && self.layers[spot.layer].is_flat();
            let fits = if tables > 0 { kinds.without(Kinds::NULL) != Kinds::OBJECT } else { kinds.has(Kinds::OBJECT) };
            if !fits && !may_be_list && node.is_some_and(|id| !self.fits(id, spot)) {
                self.note(Weight::Overridden, spot, None, kinds.mismatch(found));
            }
        }
        match held.last() {
            Some(last) if tables == 0 => self.single(node, last.spot, content),
            _ => self.table(node, held),
        }
    }

    fn single(&mut self, node: Option<Id>, spot: Spot, content: Option<String>) {
        let layer = &self.layers[spot.layer];
        let (tree, token) = (&layer.tree, layer.tree.token(spot.token));
        if token.tag == Tag::Array {
            let span = self.mark(Some(spot), &[]);
            self.builder.enter(Tag::Array, if layer.is_flat() { token.flags } else { VERBATIM }, span);
            for (index, spot) in self.members(spot).enumerate() {
                let node = node.and_then(|id| section::item(self.graph, id, index));
                let was_secret = self.is_secret;
                self.is_secret |= node.is_some_and(|id| self.graph.is_secret(id));
                self.path.push(Segment::Index(index));
                self.value(node, &[Given { spot, is_file: false }], None);
                self.is_secret = was_secret;
                self.path.pop();
            }
            return self.builder.close(0);
        }
        if !layer.is_flat() {
            let flags = token.flags & (PLAIN | DATE | ANCHORED) | VERBATIM;
            return match (tree.view(spot.token), token.tag) {
                (View::Text(text), _) if flags & (PLAIN | DATE) == 0 => self.string(spot, text, flags),
                (_, Tag::Number) if self.text.len() < MAX_BYTES => {
                    let span = self.mark(Some(spot), &[tree.raw(spot.token)]);
                    self.builder.push(Tag::Number, flags, span);
                }
                _ => {
                    let span =
                        self.mark(Some(spot), &[if flags & (PLAIN | DATE) == 0 { "" } else { tree.raw(spot.token) }]);
                    self.builder.scalar(tree.scalar(spot.token), flags, span);
                }
            };
        }
        let (kinds, text) = (self.kinds(node), content.as_deref().unwrap_or(tree.text(spot.token)));
        match text {
            "null" if kinds.has(Kinds::NULL) && !kinds.has(Kinds::STRING | Kinds::ARRAY) => {
                let span = self.mark(Some(spot), &[]);
                self.builder.scalar(Scalar::Null, VERBATIM, span);
            }
            // An empty value that has come this far is meant, and is not to be left out.
            "" if !kinds.has(Kinds::ARRAY) => self.string(spot, "", VERBATIM),
            _ => self.string(spot, text, 0),
        }
        self.marks.last_mut().into_iter().for_each(|mark| mark.is_secret = content.is_some());
    }

    /// Adds a string or a key. In the tree's text, it needs no allocation of its own.
    fn string(&mut self, spot: Spot, text: &str, flags: u8) {
        // The reader takes quoted text as it stands, and a variable's name may have to be respelled.
        if self.text.len() < MAX_BYTES && flags != KEY {
            let span = self.mark(Some(spot), &["\"", text, "\""]);
            return self.builder.push(Tag::Quoted, flags, span);
        }
        let span = self.mark(Some(spot), &[]);
        self.builder.text(text, flags, span);
    }

    fn table(&mut self, node: Option<Id>, mut tables: &[Given]) {
        let (layers, last) = (self.layers, tables.last().map(|given| given.spot));
        let is_flat = |given: &Given| layers[given.spot.layer].is_flat();
        let is_numbered = |given: &Given| {
            is_flat(given) && self.members(given.spot).all(|key| self.text(key).parse::<usize>().is_ok())
        };
        let is_list = tables.last().is_some_and(is_numbered) && {
            let kinds = self.kinds(node);
            kinds.has(Kinds::ARRAY) && (!kinds.has(Kinds::OBJECT) || tables.iter().all(is_numbered))
        };
        if is_list {
            // A list is replaced whole, though each of its items needs a `set` of its own.
            let first = last.map_or(0, |last| run_start(layers, last.layer));
            tables = &tables[tables.partition_point(|given| given.spot.layer < first)..];
        }
        let mut keys: Vec<_> = tables.iter().flat_map(|given| self.members(given.spot)).collect();
        let section = Section::of(self.graph, node.filter(|_| !is_list), layers, &mut keys, &|key| self.tag(key));
        let is_foreign = node.is_none_or(|id| self.graph.may_conceal(self.graph.core(id)));
        if is_foreign && !is_list && section.slots.is_empty() && self.graph.may_hold_secret() {
            // Any key that the type does not declare may be a secret.
            self.secret_names.extend(tables.iter().filter(|given| is_flat(given)).map(|given| given.spot));
        }
        let (entries, chains) = self.group(&section, &keys);
        let mut values = Vec::new();

        let index = self.builder.next_index();
        let mut is_given = std::vec![false; section.slots.len()];
        // Where the type's names are not known here, it is left to decoding to match variables with them.
        let is_loose = section.slots.is_empty() && tables.iter().any(is_flat);
        let span = self.mark(last, &[]);
        let tagged = last.map_or(0, |last| layers[last.layer].tree.token(last.token).flags & TAGGED);
        self.builder.enter(Tag::Object, tagged | if is_loose { 0 } else { VERBATIM }, span);
        for entry in entries {
            let node = match (entry.slot, section.others) {
                (Some(slot), _) => slot.node,
                (None, Others::Entries(_, value)) => Some(value),
                _ if is_list => node.and_then(|id| section::item(self.graph, id, entry.name.parse().ok()?)),
                _ => None,
            };
            let step = match entry.name.parse() {
                Ok(index) if is_list => Segment::Index(index),
                _ => Segment::Key(self.shown(&section, entry.slot, entry.name)),
            };
            let was_secret = self.is_secret;
            self.is_secret |= node.is_some_and(|id| self.graph.is_secret(id));
            self.path.push(step);
            chains.fill(entry.last, &mut values);
            if self.entry(&entry, &values, node, entry.slot.is_none() && section.others == Others::Unknown) {
                entry
                    .slot
                    .and_then(|slot| section.find(slot.name, false))
                    .into_iter()
                    .for_each(|at| is_given[at] = true);
            }
            self.path.pop();
            self.is_secret = was_secret;
        }
        let absent = section.slots.iter().zip(is_given).filter(|(_, is_given)| !is_given);
        self.absent.extend(absent.filter_map(|(slot, _)| Some((index, slot.property?))));
        self.builder.close(0);
    }

    /// A key as a path may show it. Inside a secret, that is only a field's name or a slip for one.
    fn shown(&self, section: &Section, slot: Option<&Slot>, key: &'a str) -> &'a str {
        let is_slip = || crate::report::nearest(key, section.slots.iter().flat_map(Slot::names)).is_some();
        match section.others {
            _ if slot.is_some() => key,
            Others::Entries(keys, _) if !self.is_secret && !section.has_secret_entries => {
                self.graph.shown_key(keys, key)
            }
            Others::Entries(..) => SECRET_KEY,
            _ if (self.is_secret || section.has_secret_entries) && !is_slip() => SECRET_KEY,
            _ => key,
        }
    }

    /// Notes that the names of the variables at or below this key spell a secret.
    fn hide_names(&mut self, key: Spot) {
        let layer = &self.layers[key.layer];
        if layer.is_flat() {
            self.secret_names.extend(layer.leaves(key.token + 1).map(|leaf| key.to(leaf)));
        }
    }

    /// The text of a tag, which may be in a file.
    fn tag(&self, key: Spot) -> Option<String> {
        let (layer, value) = (&self.layers[key.layer], key.value());
        match self.view(value) {
            View::Text(path)
                if matches!(layer.kind, Kind::Secrets) || layer.is_ambient() && self.text(key).ends_with("_file") =>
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
        let (key, absent, found) = (self.marks.len(), self.absent.len(), self.findings.len());
        let content = match last.is_file.then(|| self.content(last.spot)).transpose() {
            Ok(content) => content,
            Err(report) => {
                report.into_iter().for_each(|issue| self.note(Weight::Unreadable, last.spot, None, issue));
                return false;
            }
        };
        let is_caseless = entry.slot.is_none() && values.iter().all(|given| self.layers[given.spot.layer].is_ambient());
        self.string(last.spot.to(last.spot.token - 1), entry.name, if is_caseless { KEY } else { KEY | VERBATIM });
        if let Some(mark) = self.marks.last_mut() {
            (mark.is_unknown, mark.aliases) = (is_unknown, entry.slot.map_or(&[][..], |slot| slot.aliases));
        }
        self.value(node, values, content);
        // Variables that were all passed over give no table, which would switch on an optional one.
        let is_table = |given: &&Given| matches!(self.view(given.spot), View::Object);
        let tables = || values.iter().rev().take_while(is_table);
        let is_hollow = self.marks.len() == key + 2
            && tables().count() > 0
            && tables().all(|given| self.layers[given.spot.layer].is_ambient())
            && self.findings[found..].iter().all(|found| matches!(found.weight, Weight::Warning | Weight::Overridden));
        if is_hollow {
            let values = &values[..values.len() - tables().count()];
            self.builder.take_back(key as u32);
            self.marks.truncate(key);
            self.absent.truncate(absent);
            let noted = self.findings.split_off(found);
            self.findings.extend(noted.into_iter().filter(|found| found.weight == Weight::Warning));
            return self.entry(entry, values, node, is_unknown);
        }
        true
    }

    /// Reads the file that a value names. The files of one layer share its limit on size.
    fn content(&mut self, spot: Spot) -> Result<String, Report> {
        let (path, capacity) = (self.text(spot), self.settings.capacity);
        // Opening a pipe that happens to lie in the folder would wait for ever.
        let is_special = || std::fs::metadata(path).is_ok_and(|metadata| !metadata.is_file());
        if matches!(self.layers[spot.layer].kind, Kind::Secrets) && is_special() {
            return Err(Issue::with(&m::IO, "it is not a regular file").into());
        }
        let content = sources::value_in(path, capacity)?;
        self.read[spot.layer] += content.len();
        text::check_size(self.read[spot.layer], capacity).map(|()| content)
    }
}
