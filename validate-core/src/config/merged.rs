//! What merging gives: one tree that knows where each token came from, and the issues met on the way.

use super::layer::{Layer, Spot};
use crate::decode::{Settings, locate};
use crate::document::tree::Tree;
use crate::gate::{LayeredMask, Provenance, RawReport, Supply};
use crate::graph::walk::Walker;
use crate::graph::{Graph, Property};
use crate::report::Issue;
use crate::validate::info::Notation;
use std::collections::HashMap;
use std::vec::Vec;

/// What a merged tree has beside its tokens. A token's span leads to its mark, however the tree is edited.
pub(super) struct Merged {
    pub graph: &'static Graph,
    pub layers: Vec<Layer>,
    pub tree: Tree<'static>,
    /// One for each token as it was merged.
    pub marks: Vec<Mark>,
    /// The fields that no layer gives, in the order of their tables' tokens.
    pub absent: Vec<Absent>,
    /// The keys of the layers that were written under an old name, with that name.
    pub old_names: HashMap<Spot, &'static str>,
}

#[derive(Clone, Copy)]
pub(super) struct Absent {
    pub table: u32,
    pub property: &'static Property,
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    /// Where its span starts in the merged tree.
    pub start: usize,
    /// Where it came from. For a table, the last layer that has it.
    pub spot: Option<Spot>,
    pub supply: Supply,
    /// Whether it is a key that the type declares.
    pub is_field: bool,
    /// Whether it is a key that the type does not read.
    pub is_unknown: bool,
    /// For a key, the other names of its field.
    pub aliases: &'static [&'static str],
    /// For a value, the units that it is shown in.
    pub notation: Option<Notation>,
}

impl Merged {
    /// The index, as it was merged, of a token of the merged tree or of an edited copy.
    pub fn unedited(&self, tree: &Tree<'_>, token: u32) -> u32 {
        let start = tree.span(token).start;
        self.marks.partition_point(|mark| mark.start < start) as u32
    }

    /// The mark of a token of the merged tree or of an edited copy.
    pub fn mark(&self, tree: &Tree<'_>, token: u32) -> Mark {
        self.marks[self.unedited(tree, token) as usize]
    }

    /// Asks the gate what may be shown of the walker's tree, which is an edited copy of the merged one, and of the
    /// layers. `raw` has the issues of that tree.
    pub fn masks<'a>(&'a self, walker: &Walker<'a>, raw: &mut RawReport) -> LayeredMask<'a> {
        let located = locate::find(raw, walker);
        let texts: Vec<_> = self.layers.iter().map(|layer| layer.has_text().then_some(&layer.tree)).collect();
        let provenance = |token| {
            let Mark { spot, supply, is_field, .. } = self.mark(walker.tree, token);
            Provenance { place: spot.map(|spot| (spot.layer, spot.token)), supply, is_field }
        };
        LayeredMask::new(walker, &texts, &provenance, raw, &located)
    }

    /// The merged tree as the type reads it.
    pub fn prepared(&self, settings: &Settings) -> Tree<'static> {
        let mut tree = self.tree.clone();
        settings.prepare(self.graph, &mut tree, settings.options(&()));
        tree
    }

    pub fn absent_from(&self, table: u32) -> impl Iterator<Item = &Absent> {
        let first = self.absent.partition_point(|absent| absent.table < table);
        self.absent[first..].iter().take_while(move |absent| absent.table == table)
    }
}

/// An issue that came to light in merging.
pub(super) struct Finding {
    pub issue: Issue,
    pub spot: Spot,
    pub weight: Weight,
}

impl Finding {
    pub fn is_fault(&self) -> bool {
        matches!(self.weight, Weight::Fault | Weight::Unreadable)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Weight {
    Warning,
    /// A wrong value that has been replaced. It is a warning, but may be why the load fails, and is then listed too.
    Overridden,
    Fault,
    /// A fault that leaves its path without a value, of which nothing more can be said.
    Unreadable,
}
