//! Lists each value of a merged tree with its origin, and finds the origin of one.

use super::layer::Spot;
use super::merged::{Mark, Merged};
use super::origin::Origin;
use super::section::{self, Section};
use super::template::literal;
use crate::document::tree::{ANCHORED, Tree};
use crate::document::{View, value};
use crate::graph::walk::{Options, Walker};
use crate::graph::{Clause, Id, Property, secrets};
use crate::report::{Path, Report, Segment};
use crate::validate::facts::Field;
use core::cell::OnceCell;
use serde_json::Value;
use std::string::{String, ToString};
use std::vec::Vec;

const STARS: &str = "********";
/// Stands for a default that the type has no way to write down.
const UNWRITTEN: &str = "…";

/// The merged tree as the type has read it.
pub(super) struct Explainer<'a> {
    pub merged: &'a Merged,
    pub tree: &'a Tree<'static>,
}

struct Line {
    path: Path,
    value: String,
    spot: Option<Spot>,
}

impl Explainer<'_> {
    fn mark(&self, token: u32) -> Mark {
        self.merged.marks[self.merged.unedited(self.tree, token) as usize]
    }

    fn absent(&self, token: u32) -> impl Iterator<Item = &'static Property> {
        self.merged.absent_from(self.merged.unedited(self.tree, token))
    }

    fn known_keys(&self, token: u32) -> impl Iterator<Item = u32> {
        self.tree.members(token).filter(|key| !self.mark(*key).is_unknown)
    }

    pub fn explain(&self) -> String {
        let find = |tree| secrets::hidden(&Walker::new(self.merged.graph, tree, Options::DEFAULT), &Report::new());
        let (hidden, by_layer) = (find(self.tree), std::vec![OnceCell::new(); self.merged.layers.len()]);
        let among =
            |hidden: &Option<Vec<bool>>, token: u32| hidden.as_ref().is_some_and(|hidden| hidden[token as usize]);
        // Only its own file tells whether a YAML alias repeats a secret.
        let repeats_secret = |spot: Spot| {
            among(by_layer[spot.layer].get_or_init(|| find(&self.merged.layers[spot.layer].tree)), spot.token)
        };
        let is_hidden = |token: u32| {
            among(&hidden, token) || self.tree.has(token, ANCHORED) && self.mark(token).spot.is_some_and(repeats_secret)
        };
        let mut lines = Vec::new();
        self.given(0, Path::root(), &is_hidden, &mut lines);
        let spots: Vec<_> = lines.iter().map(|line| line.spot.map(|spot| (spot, false))).collect();
        let line = |(Line { path, value, .. }, origin): (Line, Origin)| match path.is_root() {
            true => std::format!("{value} ({origin})"),
            false => std::format!("{path} = {value} ({origin})"),
        };
        lines.into_iter().zip(Origin::of_all(&self.merged.layers, &spots)).map(line).collect::<Vec<_>>().join("\n")
    }

    fn given(&self, token: u32, path: Path, is_hidden: &dyn Fn(u32) -> bool, lines: &mut Vec<Line>) {
        let (tree, before) = (self.tree, lines.len());
        match tree.view(token) {
            View::Object if !self.known_keys(token).any(is_hidden) => {
                for key in self.known_keys(token) {
                    self.given(key + 1, path.clone().join(tree.text(key)), is_hidden, lines);
                }
                for property in self.absent(token) {
                    let (node, path) = (property.node, path.clone().join(&property.name));
                    let known = self
                        .merged
                        .graph
                        .default_of(node)
                        .or_else(|| (!property.has(Field::DEFAULTED)).then_some(Value::Null));
                    self.default(node, known.as_ref(), path, &mut Vec::new(), lines);
                }
                if lines.len() == before {
                    lines.push(Line { path, value: "{}".into(), spot: self.mark(token).spot });
                }
            }
            View::Array if tree.members(token).any(|item| tree.view(item).is_container()) => {
                for (index, item) in tree.members(token).enumerate() {
                    self.given(item, path.clone().join(index), is_hidden, lines);
                }
            }
            _ => {
                let is_secret = tree.extent(token).any(|token| is_hidden(token) || self.mark(token).is_secret);
                let value = match tree.view(token) {
                    _ if is_secret => STARS.into(),
                    // JSON has no form for an infinite number, nor for a very large one.
                    View::Number(number) if !number.fits_json() => number.to_string(),
                    _ => literal::json(&value::from_tree(tree, token)),
                };
                lines.push(Line { path, value, spot: self.mark(token).spot });
            }
        }
    }

    /// `above` has the types that are being listed, of which none may be so twice.
    fn default(&self, node: Id, known: Option<&Value>, path: Path, above: &mut Vec<Id>, lines: &mut Vec<Line>) {
        let (graph, core) = (self.merged.graph, self.merged.graph.core(node));
        let is_struct = matches!(graph[core].clauses[..], [Clause::Object(_)]) && !graph.is_leaf(core);
        let is_option = graph.chain(node).any(|(_, node)| matches!(node.clauses[..], [Clause::Optional(_)]));
        let has_fields = known.map_or_else(|| !is_option, Value::is_object);
        let slots = Section::widest(graph, node).slots;
        if is_struct && has_fields && !slots.is_empty() && !graph.is_secret(node) && !above.contains(&core) {
            above.push(core);
            for (slot, node) in slots.iter().filter_map(|slot| Some((slot, slot.node?))) {
                let known = known.and_then(|known| known.get(slot.name));
                self.default(node, known, path.clone().join(slot.name), above, lines);
            }
            above.pop();
            return;
        }
        let value = match known {
            Some(Value::Null) => "null".into(),
            _ if graph.holds_secret(node) => STARS.into(),
            _ => known.map_or(UNWRITTEN.into(), literal::json),
        };
        lines.push(Line { path, value, spot: None });
    }

    pub fn origin(&self, path: &str) -> Option<Origin> {
        let (tree, path, mut token) = (self.tree, Path::parse(path)?, 0);
        let mut steps = path.segments();
        while let Some(step) = steps.next() {
            token = match (step, tree.view(token)) {
                (Segment::Index(index), View::Array) => tree.members(token).nth(index)?,
                (Segment::Key(name), View::Object) => {
                    let is_meant = |key: &u32| tree.text(*key) == name || self.mark(*key).aliases.contains(&name);
                    let Some(key) = self.known_keys(token).find(is_meant) else {
                        let field = self.absent(token).find(|property| property.names().any(|known| known == name))?;
                        return steps
                            .try_fold(field.node, |node, step| self.below(node, step))
                            .map(|_| Origin::DEFAULT);
                    };
                    key + 1
                }
                _ => return None,
            };
        }
        Origin::of_all(&self.merged.layers, &[self.mark(token).spot.map(|spot| (spot, false))]).pop()
    }

    /// The node one step below one that has its default.
    fn below(&self, node: Id, step: Segment<'_>) -> Option<Id> {
        let graph = self.merged.graph;
        let default = || graph[node].field().and_then(|_| graph.default_of(node));
        match (step, Section::widest(graph, node)) {
            (Segment::Index(index), _) => default()?.get(index).and(section::item(graph, node, index)),
            (Segment::Key(name), section) => match (section.find(name, false), section.others) {
                (Some(at), _) => section.slots[at].node,
                (None, section::Others::Entries(_, value)) => default()?.get(name).map(|_| value),
                _ => None,
            },
        }
    }
}
