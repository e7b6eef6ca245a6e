//! What may be shown of config that is merged from several sources.
//!
//! The merged document and each file get the mask that a single document gets, and what either hides of a value is
//! hidden in the other too. Config only says where each token came from.

use super::document::{Located, drop_variable, star_in_path};
use super::mask::Mask;
use super::{RawReport, SECRET_KEY, redact};
use crate::document::tree::{ANCHORED, KEY, Tree};
use crate::graph::Graph;
use crate::graph::walk::{Options, Walker};
use crate::report::message as m;
use crate::report::{Hop, Issue, Report};
use std::collections::HashSet;
use std::vec::Vec;

/// How a value got into its layer.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Supply {
    /// It is written there.
    Written,
    /// It is in a file that holds nothing else, which is how secrets are handed to a program.
    OwnFile,
    /// A file has taken it from a variable, which may be any secret setting.
    Copied,
}

/// Where a token of the merged document came from.
pub(crate) struct Provenance {
    /// The index of a layer, and a token of it.
    pub place: Option<(usize, u32)>,
    pub supply: Supply,
    /// Whether it is a key that the type declares.
    pub is_field: bool,
}

/// The masks of a merged document and of its layers.
pub(crate) struct LayeredMask<'a> {
    graph: &'a Graph,
    pub merged: Mask<'a>,
    /// The mask of each layer that has a text.
    pub layers: Vec<Option<Mask<'a>>>,
    /// For each merged token, whether it is a secret by its supply.
    has_secret_source: Vec<bool>,
    /// The keys among those.
    secret_keys: HashSet<&'a str>,
}

impl Graph {
    fn is_secret_supply(&self, supply: Supply) -> bool {
        supply == Supply::OwnFile || supply == Supply::Copied && self.may_hold_secret()
    }

    /// An issue that came to light in merging, as it may be shown. `supply` is that of the keys in its path.
    pub fn shown_finding(&self, issue: Issue, supply: Supply) -> Issue {
        self.shown_by_path(issue, self.is_secret_supply(supply))
    }
}

impl<'a> LayeredMask<'a> {
    /// `raw` has the issues of the merged document, which is the walker's. They get the values and reasons that may
    /// be shown.
    pub fn new(
        walker: &Walker<'a>,
        layers: &[Option<&'a Tree<'a>>],
        provenance: &dyn Fn(u32) -> Provenance,
        raw: &mut RawReport,
        located: &[Located],
    ) -> Self {
        let graph = walker.graph;
        let of_layer = |tree: &'a Tree<'a>| Mask::new(&Walker::new(graph, tree, Options::DEFAULT), raw);
        let mut masks = Self {
            graph,
            merged: Mask::new(walker, raw),
            layers: layers.iter().map(|tree| tree.map(of_layer)).collect(),
            has_secret_source: Vec::new(),
            secret_keys: HashSet::new(),
        };
        masks.merged.hide_reported(raw, located);
        masks.share_secrets(provenance);
        masks.hide_secret_sources(provenance);
        for place in located {
            masks.show_issue(&mut raw.0.issues[place.issue], place, walker.options.include_values);
        }
        masks
    }

    fn share_secrets(&mut self, provenance: &dyn Fn(u32) -> Provenance) {
        let tree = self.merged.tree;
        for token in tree.extent(0).filter(|token| self.merged.is_secret(*token)) {
            if let Some((layer, token)) = provenance(token).place
                && let Some(mask) = &mut self.layers[layer]
            {
                mask.hide(token);
            }
        }
        self.layers.iter_mut().flatten().for_each(Mask::hide_repeats);
        // Only its own file tells whether a YAML alias repeats a secret, which another layer may have overridden.
        let mut aliased_keys = HashSet::new();
        for mask in self.layers.iter().flatten() {
            aliased_keys.extend(mask.aliased_keys.iter().copied());
        }
        for token in tree.extent(0) {
            let is_hidden = |(layer, token)| {
                self.layers.get(layer).and_then(Option::as_ref).is_some_and(|it: &Mask<'_>| it.hides(token))
            };
            let is_repeat = if tree.has(token, KEY) {
                aliased_keys.contains(tree.text(token))
            } else {
                tree.has(token, ANCHORED) && provenance(token).place.is_some_and(is_hidden)
            };
            if is_repeat {
                self.merged.hide(token);
            }
        }
    }

    fn hide_secret_sources(&mut self, provenance: &dyn Fn(u32) -> Provenance) {
        let tree = self.merged.tree;
        for token in tree.extent(0) {
            let Provenance { place, supply, is_field } = provenance(token);
            let is_secret = self.graph.is_secret_supply(supply);
            self.has_secret_source.push(is_secret);
            if !is_secret {
                continue;
            }
            self.merged.hide(token);
            // A quote that is left open takes in the lines below it.
            if let Some((layer, token)) = place
                && supply == Supply::Copied
                && let Some(mask) = &mut self.layers[layer]
            {
                mask.hide(token);
            }
            if tree.has(token, KEY) && !is_field && !self.graph.has_field_named(tree.text(token)) {
                self.secret_keys.insert(tree.text(token));
            }
        }
    }

    fn show_issue(&self, issue: &mut Issue, place: &Located, include_values: bool) {
        let tree = self.merged.tree;
        if self.has_secret_source(place.token) {
            // Beyond a secret value, only the names of fields are known to be no part of it.
            let found = issue.path.hops().len() - place.steps_left;
            for hop in &mut issue.path.hops_mut()[found..] {
                if matches!(hop, Hop::Key(key) if !self.graph.has_field_named(key)) {
                    *hop = Hop::Key(SECRET_KEY.into());
                }
            }
        }
        let is_left_out = place.steps_left > 0 && tree.is_object(place.token) && !issue.path.has_secret_key();
        if !is_left_out && tree.extent(place.token).any(|token| self.has_secret_source(token)) {
            *issue = redact(issue.clone());
        } else if place.steps_left == 0 && include_values {
            self.merged.include_value(issue, place.token);
        } else if place.steps_left == 0 {
            self.merged.include_reason(issue, place.token);
        }
    }

    /// Whether a merged token is a secret by where it comes from, whatever its field.
    pub fn has_secret_source(&self, token: u32) -> bool {
        self.has_secret_source.get(token as usize) == Some(&true)
    }

    /// The report on the layers.
    pub fn close(&self, mut raw: RawReport) -> Report {
        for issue in raw.issues_mut() {
            // Any other issue names the variable that gave the whole value.
            if star_in_path(issue, &self.secret_keys) && issue.is(&m::MISSING) {
                drop_variable(issue);
            }
        }
        self.merged.star_keys(&mut raw);
        for mask in self.layers.iter().flatten() {
            mask.star_keys(&mut raw);
        }
        raw.close()
    }
}
