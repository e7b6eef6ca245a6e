//! Sorts the keys that the layers have in one table by what they stand for.

use super::{Entry, Given, Merger};
use crate::config::layer::{Kind, Layer, Spot};
use crate::config::merged::Weight;
use crate::config::section::{self, Others, Section};
use crate::config::unknown;
use crate::document::{Kinds, View};
use crate::graph::Id;
use crate::report::Issue;
use crate::report::message as m;
use crate::validate::info::Field;
use std::collections::HashMap;
use std::string::String;
use std::vec::Vec;

/// The values of a table's keys, each with the place of the one before it for the same key.
pub(super) struct Chains(Vec<(Given, Option<u32>)>);

impl Chains {
    fn get(&self, at: Option<u32>) -> Option<(Given, Option<u32>)> {
        at.map(|at| self.0[at as usize])
    }

    /// Makes `values` those that end at `last`, in the order of their layers.
    pub fn fill(&self, last: Option<u32>, values: &mut Vec<Given>) {
        values.clear();
        values.extend(core::iter::successors(self.get(last), |(_, before)| self.get(*before)).map(|(given, _)| given));
        values.reverse();
    }
}

impl<'a> Merger<'a> {
    /// Gathers the values of each key, and notes the keys that are unknown, deprecated or repeated.
    pub(super) fn group<'s>(&mut self, section: &'s Section, keys: &[Spot]) -> (Vec<Entry<'a, 's>>, Chains) {
        let mut entries = Vec::<Entry<'_, '_>>::new();
        let mut chains = Chains(Vec::with_capacity(keys.len()));
        let mut by_slot = std::vec![None; section.slots.len()];
        let mut by_name = Unslotted::new(self.layers, section, keys);
        for &key in keys {
            let layer = &self.layers[key.layer];
            let value = key.value();
            let (name, at, is_file) = self.meaning(section, key);
            let is_caseless = self.is_caseless(key);
            let slot = at.map(|at| &section.slots[at]);
            if slot.is_none() && section.others == Others::Unknown && is_caseless {
                let limit = self.settings.limits.issues.saturating_add(1).saturating_sub(self.findings.len());
                for (token, issue) in unknown::variables(self.graph, section, layer, key.token, limit) {
                    self.note(Weight::Warning, key.to(token), Some(name), issue);
                }
                continue;
            }
            let entry_node = if let Others::Entries(_, value) = section.others { Some(value) } else { None };
            let node = slot.map_or(entry_node, |slot| slot.node);
            let is_default = matches!(layer.kind, Kind::Defaults);
            if is_default && slot.is_none() && section.others == Others::Unknown {
                // A field may be written and never read.
                if !self.graph.fields.iter().any(|(_, field)| field.has(Field::SKIPPED) && field.wire.name == name) {
                    self.note(Weight::Warning, value, Some(name), unknown::key(section, name));
                }
                continue;
            }
            // Under `deny_unknown_fields` or `strict`, an unknown key is a fault.
            let is_fault = section.is_closed || self.settings.strict;
            let weight = if is_fault { Weight::Fault } else { Weight::Warning };
            if slot.is_none() && section.others == Others::Unknown && self.is_old_table(key) {
                self.note_leftovers(key, weight);
                continue;
            }
            let is_no_default = is_default && layer.tree.is_null(value.token) && !self.kinds(node).has(Kinds::NULL);
            if is_no_default || self.is_unset(node, value, is_file) {
                continue;
            }
            if let Some((slot, old)) = slot.and_then(|slot| Some((slot, slot.old_name(name, is_caseless)?))) {
                self.note_old_key(key, slot, old);
            }
            let next = entries.len();
            let at = match at {
                Some(at) => *by_slot[at].get_or_insert(next),
                None => by_name.index(name, is_caseless, next),
            };
            if at == next {
                entries.push(Entry { name: slot.map_or(name, |slot| slot.name), slot, last: None });
            }
            let entry = &mut entries[at];
            if slot.is_none() && !is_caseless {
                entry.name = name;
            }
            let is_json = layer.tree.dialect.allows_repeats() || layer.is_flat() && !self.is_text(key);
            let may_repeat = slot.is_none() && is_json && !self.settings.strict;
            if let Some((other, before)) = chains.get(entry.last).filter(|(given, _)| given.spot.layer == key.layer) {
                // An empty variable gives way to another for the same field, such as its `_FILE`.
                if self.is_empty_variable(value) {
                    continue;
                }
                entry.last = before;
                let other_key = other.spot.to(other.spot.token - 1);
                if !may_repeat && !self.is_empty_variable(other.spot) && !self.note_old_and_new([other_key, key]) {
                    self.note(Weight::Fault, value, Some(name), Issue::of(&m::DUPLICATE_FIELD));
                }
            }
            if slot.is_none() && section.others == Others::Unknown {
                // Where it is a fault, decoding finds it in the last layer that has it.
                let noted = if is_fault { chains.get(entry.last).map(|(given, _)| given.spot) } else { Some(value) };
                if let Some(spot) = noted {
                    self.note(weight, spot, Some(name), unknown::key(section, name));
                }
            }
            // The field of a newtype or of a newtype variant has no key but the one above it.
            let advice = |id| self.graph.chain(id).find_map(|(_, node)| node.field()?.notes().deprecated);
            if let Some((slot, advice)) =
                slot.and_then(|slot| Some((slot, slot.node.and_then(advice).or(slot.deprecated)?)))
                && !is_default
            {
                let issue = if advice.is_empty() {
                    Issue::of(&m::DEPRECATED)
                } else {
                    Issue::with(&m::DEPRECATED_ADVICE, advice)
                };
                self.note(Weight::Warning, value, Some(if is_caseless { slot.name } else { name }), issue);
            }
            chains.0.push((Given { spot: value, is_file }, entry.last));
            entry.last = Some(chains.0.len() as u32 - 1);
        }
        (entries, chains)
    }

    /// The name that a key stands for, its slot, and whether its value names a file.
    fn meaning(&self, section: &Section, key: Spot) -> (&'a str, Option<usize>, bool) {
        let layer = &self.layers[key.layer];
        let name = self.text(key);
        let is_caseless = self.is_caseless(key);
        let value = key.value();
        let is_text = self.is_text(value) && matches!(self.view(value), View::Text(_));
        let at = section.find(name, is_caseless);
        let names_file = is_text || layer.is_from_file(value.token);
        let (name, at, is_file) = match (&layer.kind, name.strip_suffix("_file")) {
            (Kind::Variables(_), Some(stem)) if at.is_none() && names_file && is_caseless => {
                match (section.find(stem, true), section.others) {
                    (Some(at), _) => (stem, Some(at), is_text),
                    (None, Others::Entries(_, values)) if self.is_secret_entry(stem, values) => (stem, None, is_text),
                    (None, _) => (name, None, false),
                }
            }
            _ => (name, at, is_text && layer.names_files()),
        };
        match section.others {
            Others::Entries(keys, _) if is_caseless && at.is_none() => {
                (self.graph.variant_named(keys, name).unwrap_or(name), at, is_file)
            }
            _ => (name, at, is_file),
        }
    }

    /// Whether a map's entry is a secret, or a table with one. In any other map, `_FILE` may be the end of a key.
    fn is_secret_entry(&self, key: &str, values: Id) -> bool {
        self.graph.is_table(values) && self.graph.holds_secret(values)
            || self.graph.is_secret_at(&self.path_to(Some(key)))
    }
}

/// The entries of the keys that have no slot.
struct Unslotted<'a> {
    exact: HashMap<&'a str, usize>,
    /// If only some keys are variables: by all that those can spell, with whether the entry has only such keys.
    folded: Option<HashMap<String, (usize, bool)>>,
    is_map: bool,
}

impl<'a> Unslotted<'a> {
    fn new(layers: &[Layer], section: &Section, keys: &[Spot]) -> Self {
        let is_ambient = |key: &Spot| layers[key.layer].is_caseless(key.token);
        let folded = (keys.iter().any(is_ambient) && !keys.iter().all(is_ambient)).then(HashMap::new);
        // Growing would hash each key again, from wherever its text lies.
        let capacity = if section.others == Others::Unknown { 0 } else { keys.len() / 2 };
        Self { exact: HashMap::with_capacity(capacity), folded, is_map: matches!(section.others, Others::Entries(..)) }
    }

    /// The entry for a key, which is `next` if it has none yet.
    fn index(&mut self, key: &'a str, is_caseless: bool, next: usize) -> usize {
        let Some(folded) = &mut self.folded else { return *self.exact.entry(key).or_insert(next) };
        *self.exact.entry(key).or_insert_with(|| {
            let fold = if self.is_map { key.to_lowercase().replace('-', "_") } else { section::letters(key).collect() };
            let (at, was_caseless) = folded.entry(fold).or_insert((next, is_caseless));
            // Two keys of files, or two variables, are the same only if they are equal.
            let is_same = is_caseless != *was_caseless;
            *was_caseless &= is_caseless;
            if is_same { *at } else { next }
        })
    }
}
