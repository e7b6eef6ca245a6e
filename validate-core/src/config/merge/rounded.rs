//! Values of `defaults` and `values` whose type rounds when it is serialized, as 10 GB becomes `9.3 GiB`.
//!
//! Such a type mostly writes its exact value to a format that is not human-readable. So the layer is serialized both
//! ways, and where the two differ the type reads both, and its `Debug` tells whether they are one value.

use super::{Given, Merger};
use crate::config::layer::Spot;
use crate::config::merged::Weight;
use crate::document::tree::{Builder, Dialect, Tree};
use crate::document::{Scalar, View};
use crate::gate::Sensitive;
use crate::graph::Id;
use crate::graph::walk::{Options, Walker};
use crate::report::message as m;
use crate::report::{Issue, Number};
use std::string::String;

impl Merger<'_> {
    /// Gives the exact number to use in place of a rounded text. If there is none that the type reads, it warns.
    pub(super) fn unrounded(&mut self, id: Id, held: &[Given]) -> Option<Number> {
        for Given { spot, .. } in held {
            let Some((compact, token)) = self.layers[spot.layer].compact_form(spot.token) else { continue };
            let Some(meant) = self.printed(id, compact, token) else { continue };
            let is_exact = self.prints(id, *spot, &meant);
            if let View::Number(number) = compact.view(token) {
                // A `Debug` may round too, and then shows no difference.
                let may_round = self.text(*spot).starts_with(|c: char| c.is_ascii_digit()) && !meant.has_number(number);
                let mut builder = Builder::new(0);
                builder.scalar(Scalar::Number(number), 0, 0..0);
                let read = self.printed(id, &builder.finish(Dialect::Serde(true)), 0);
                if (!is_exact || may_round) && read.is_some_and(|read| read.is_same_print(&meant)) {
                    return Some(number);
                }
            }
            if !is_exact {
                self.note(Weight::Warning, *spot, None, Issue::of(&m::ROUNDED));
            }
        }
        None
    }

    /// Whether the value at `spot` is printed like that. One that is refused is reported as any other.
    fn prints(&self, id: Id, spot: Spot, meant: &Sensitive<String>) -> bool {
        self.printed(id, &self.layers[spot.layer].tree, spot.token).is_none_or(|read| read.is_same_print(meant))
    }

    /// What the `Debug` of a type without the derive prints of a value.
    fn printed(&self, id: Id, tree: &Tree<'_>, token: u32) -> Option<Sensitive<String>> {
        let leaf = self.graph.core(id);
        let typed = self.graph[leaf].typed.as_ref().filter(|typed| !typed.is_known && self.graph.is_leaf(leaf))?;
        let walker = Walker::new(self.graph, tree, Options::DEFAULT);
        typed.debug(&walker, &walker.cursor(token)).ok().filter(|printed| *printed != Sensitive::new(String::new()))
    }
}
