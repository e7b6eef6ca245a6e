//! What merging gives: one tree that knows where each token came from, and the issues met on the way.

use super::layer::{Layer, Spot};
use crate::document::tree::Tree;
use crate::graph::{Graph, Property};
use crate::report::Issue;
use std::collections::HashSet;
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
    /// The values of flat layers for which the name of the variable would show a secret key.
    pub secret_names: HashSet<Spot>,
}

#[derive(Clone, Copy)]
pub(super) struct Absent {
    pub table: u32,
    pub property: &'static Property,
    /// Whether it belongs to a flattened field or a variant that is a secret.
    pub is_secret: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    /// Where its span starts in the merged tree.
    pub start: usize,
    /// Where it came from. For a table, the last layer that has it.
    pub spot: Option<Spot>,
    /// Whether it was read from a file that holds nothing else, or may be a copy of a secret by `${NAME}`.
    pub is_secret: bool,
    /// Whether it is a table that is, or is inside, a secret.
    pub is_secret_table: bool,
    /// Whether it is a key that the type declares.
    pub is_field: bool,
    /// Whether it is a key that the type does not read.
    pub is_unknown: bool,
    /// For a key, the other names of its field.
    pub aliases: &'static [&'static str],
}

impl Merged {
    /// The index, as it was merged, of a token of the merged tree or of an edited copy.
    pub fn unedited(&self, tree: &Tree<'_>, token: u32) -> u32 {
        let start = tree.span(token).start;
        self.marks.partition_point(|mark| mark.start < start) as u32
    }

    /// Whether the name of the variable, the file or the `set` that gives this value has a secret key in it.
    pub fn spells_secret(&self, spot: Spot) -> bool {
        // A table goes by the name of the first scalar in it.
        let tree = &self.layers[spot.layer].tree;
        let first = self.layers[spot.layer].leaves(spot.token).next().unwrap_or(spot.token);
        let has_table = |token| tree.is_object(token) && self.secret_names.contains(&spot.to(token));
        self.secret_names.contains(&spot.to(first)) || (spot.token..first).any(has_table)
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

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Weight {
    Warning,
    /// A wrong value that has been replaced. It is a warning, but may be why the load fails, and is then listed too.
    Overridden,
    Fault,
    /// A fault that leaves its path without a value, of which nothing more can be said.
    Unreadable,
}
