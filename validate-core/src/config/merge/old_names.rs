//! The keys that are written under a name of `renamed_from`.

use super::Merger;
use crate::config::layer::{Kind, Layer, Spot};
use crate::config::merged::{Finding, Weight};
use crate::config::renamed::{self, Move};
use crate::config::section::Slot;
use crate::document::{Scalar, View};
use crate::report::message as m;
use crate::report::{Issue, Segment};
use std::collections::{HashMap, HashSet};
use std::string::{String, ToString};
use std::vec::Vec;

/// A key of a layer, with its old name and its field's present one.
#[derive(Clone, Copy)]
pub(super) struct OldKey {
    pub key: Spot,
    pub old: &'static str,
    pub new: &'static str,
}

/// Applies the moves to each layer. The `spots` follow their tokens.
pub(super) fn move_keys(moves: &[Move], layers: &mut [Layer], spots: &mut HashSet<Spot>, max_depth: usize) {
    for (at, layer) in layers.iter_mut().enumerate() {
        for origins in moves.iter().filter_map(|one| one.apply(layer, max_depth)) {
            let is_listed =
                |origin: &Option<u32>| origin.is_some_and(|token| spots.contains(&Spot { layer: at, token }));
            let moved: Vec<_> =
                (0..).zip(&origins).filter(|(_, origin)| is_listed(origin)).map(|(token, _)| token).collect();
            spots.retain(|spot| spot.layer != at);
            spots.extend(moved.into_iter().map(|token| Spot { layer: at, token }));
        }
    }
}

/// Gives the old keys their present names, by which the gate knows their values. Returns the old names.
pub(super) fn respell(layers: &mut [Layer], keys: Vec<OldKey>) -> HashMap<Spot, &'static str> {
    for OldKey { key, new, .. } in &keys {
        layers[key.layer].tree.set_scalar(key.token, Scalar::Text((*new).into()));
    }
    keys.into_iter().map(|OldKey { key, old, .. }| (key, old)).collect()
}

impl Merger<'_> {
    /// Notes that a key of the table being merged has an old name, and warns of that.
    pub(super) fn note_old_key(&mut self, key: Spot, slot: &Slot, old: &'static str) {
        let old_key = OldKey { key, old, new: slot.name };
        self.old_keys.push(old_key);
        let layer = &self.layers[key.layer];
        let mut issue = Issue::with(&m::RENAMED, self.new_name(old_key));
        match layer.kind {
            Kind::Defaults => return,
            Kind::Variables(_)
                if layer.is_caseless(key.token) && !layer.has_secret_name(self.graph, key.value().token) =>
            {
                issue.row = &m::RENAMED_VARIABLE;
                issue.set_param("new_variable", self.new_variable(key, slot));
            }
            _ => {}
        }
        self.note_at_old_key(Weight::Warning, old_key, issue);
    }

    /// Notes the fault of two keys of one layer for one field, if either has an old name. Tells whether one has.
    pub(super) fn note_old_and_new(&mut self, keys: [Spot; 2]) -> bool {
        let Some(old_key) = self.old_keys.iter().rev().find(|old| keys.contains(&old.key)).copied() else {
            return false;
        };
        self.note_at_old_key(Weight::Fault, old_key, Issue::with(&m::OLD_AND_NEW, self.new_name(old_key)));
        true
    }

    /// Whether a key of the table being merged leads to an old key, and has a table with something left in it.
    pub(super) fn is_old_table(&self, key: Spot) -> bool {
        let leads_there = |one: &Move| {
            let steps = self.path.iter().copied().chain([Segment::Key(self.text(key))]);
            one.from.len() > self.path.len() + 1
                && one.from.iter().zip(steps).all(|(old, step)| Segment::Key(old) == step)
        };
        self.moves.iter().any(leads_there)
            && matches!(self.view(key.value()), View::Object)
            && self.members(key.value()).next().is_some()
    }

    /// Notes each key that is left in such a table as unknown. The table itself is not to blame.
    pub(super) fn note_leftovers(&mut self, key: Spot, weight: Weight) {
        if !self.is_old_table(key) {
            return self.note(weight, key.value(), Some(self.text(key)), Issue::of(&m::UNKNOWN_FIELD));
        }
        self.path.push(Segment::Key(self.text(key)));
        for inner in self.members(key.value()) {
            self.note_leftovers(inner, weight);
        }
        self.path.pop();
    }

    fn note_at_old_key(&mut self, weight: Weight, OldKey { key, old, .. }: OldKey, mut issue: Issue) {
        issue.path = renamed::old_path(old, self.path_to(None));
        self.findings.push(Finding { issue, spot: key.value(), weight });
    }

    /// A key that has moved needs its whole path, in which there are only the names of fields.
    fn new_name(&self, OldKey { old, new, .. }: OldKey) -> String {
        let has_only_fields = self.trail.iter().all(Option::is_some);
        if old.starts_with('/') && has_only_fields { self.path_to(Some(new)).to_string() } else { new.into() }
    }

    fn new_variable(&self, key: Spot, slot: &Slot) -> String {
        let tree = &self.layers[key.layer].tree;
        let steps = self.path.iter().map(|step| match step {
            Segment::Key(key) => String::from(*key),
            Segment::Index(index) => index.to_string(),
        });
        let keys: Vec<_> =
            steps.chain([slot.name.into()]).chain(tree.is_object(key.value().token).then(|| "*".into())).collect();
        let is_file = tree.text(key.token).ends_with("_file") && slot.old_name(tree.text(key.token), true).is_none();
        crate::config::layer::variable(tree.raw(0), keys.iter().map(|key| &**key)) + if is_file { "_FILE" } else { "" }
    }
}
