//! Lists each value of a merged tree with its origin, and finds the origin of one.

use super::layer::Spot;
use super::merged::{Absent, Mark, Merged};
use super::notation;
use super::origin::Origin;
use super::section::{self, Section, Slot};
use super::template::literal;
use super::unused::Outcome;
use crate::document::View;
use crate::document::tree::Tree;
use crate::gate::{self, LayeredMask, SECRET_KEY, Sensitive};
use crate::graph::walk::{Options, Walker};
use crate::graph::{Clause, Id};
use crate::report::{Param, Path, Report, Segment};
use crate::validate::info::Field;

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
    pub outcome: &'a Outcome,
}

struct Line {
    path: Path,
    value: String,
    spot: Option<Spot>,
}

impl Explainer<'_> {
    fn mark(&self, token: u32) -> Mark {
        self.merged.mark(self.tree, token)
    }

    fn absent(&self, token: u32) -> impl Iterator<Item = &Absent> {
        let is_cleared = move |name: &str| self.cleared(token).iter().any(|slot| slot.name == name);
        let absent = self.merged.absent_from(self.merged.unedited(self.tree, token));
        absent.filter(move |absent| !is_cleared(&absent.property.name))
    }

    /// The fields of the table's flattened `Option`s that are `None`.
    fn cleared(&self, token: u32) -> &[Slot] {
        self.outcome.cleared.get(&token).map_or(&[], |slots| slots)
    }

    fn known_keys(&self, token: u32) -> impl Iterator<Item = u32> {
        self.tree.members(token).filter(|key| !self.mark(*key).is_unknown && !self.outcome.unused.contains(key))
    }

    /// A warning may tell that a value holds another field's secret.
    pub fn explain(&self, warnings: &Report) -> String {
        let walker = Walker::new(self.merged.graph, self.tree, Options::DEFAULT);
        let masks = self.merged.masks(&walker, &mut warnings.clone().into());
        let mut lines = Vec::new();
        self.given(0, Path::root(), &masks, &mut lines);
        let spots: Vec<_> = lines.iter().map(|line| line.spot.map(|spot| (spot, false))).collect();
        let line = |(Line { path, value, .. }, origin): (Line, Origin)| match path.is_root() {
            true => std::format!("{value} ({origin})"),
            false => std::format!("{} = {value} ({origin})", gate::without_passwords(&path)),
        };
        lines.into_iter().zip(Origin::of_all(self.merged, &spots)).map(line).collect::<Vec<_>>().join("\n")
    }

    fn has_fields(&self, token: u32) -> bool {
        self.known_keys(token).any(|key| self.mark(key).is_field) || self.absent(token).next().is_some()
    }

    /// Whether a token is a table, other than the one that serde has for a duration.
    fn is_table(&self, token: u32) -> bool {
        self.tree.is_object(token) && self.mark(token).notation.is_none()
    }

    /// The value of a token, with a duration or a size, or a list of them, as text.
    fn in_units(&self, token: u32, value: Value) -> Value {
        match (value, self.mark(token).notation) {
            (Value::Array(items), None) => {
                self.tree.members(token).zip(items).map(|(token, item)| self.in_units(token, item)).collect()
            }
            (value, notation) => notation.and_then(|it| it.write(&Param::from(&value))).map_or(value, Value::from),
        }
    }

    fn starred(&self, token: u32, path: Path) -> Line {
        Line { path, value: STARS.into(), spot: self.mark(token).spot }
    }

    fn given(&self, token: u32, path: Path, masks: &LayeredMask<'_>, lines: &mut Vec<Line>) {
        let (tree, mask) = (self.tree, &masks.merged);
        let before = lines.len();
        // The name of a field is no secret, though its value may be.
        let is_hidden = |key: u32| mask.hides(key) && !self.mark(key).is_field;
        match tree.view(token) {
            _ if masks.has_secret_source(token) || tree.is_object(token) && mask.is_secret(token) => {
                lines.push(self.starred(token, path))
            }
            View::Object
                if self.is_table(token) && (!self.known_keys(token).any(is_hidden) || self.has_fields(token)) =>
            {
                for key in self.known_keys(token).filter(|key| !is_hidden(*key)) {
                    match mask.hides(key) {
                        true => lines.push(self.starred(key + 1, path.clone().join(tree.text(key)))),
                        false => self.given(key + 1, path.clone().join(tree.text(key)), masks, lines),
                    }
                }
                let hidden = self.known_keys(token).filter(|key| is_hidden(*key)).last();
                lines.extend(hidden.map(|key| self.starred(key + 1, path.clone().join(SECRET_KEY))));
                for Absent { property, .. } in self.absent(token) {
                    let node = property.node;
                    let path = path.clone().join(&property.name);
                    let none = || (!property.has(Field::DEFAULTED)).then(|| Sensitive::new(Value::Null));
                    let known = self.merged.graph.default_of(node).or_else(none);
                    self.default(node, known.as_ref(), path, &mut Vec::new(), lines);
                }
                let mut names = Vec::new();
                for name in self.cleared(token).iter().map(|slot| slot.name) {
                    if !names.contains(&name) && self.known_keys(token).all(|key| tree.text(key) != name) {
                        lines.push(Line { path: path.clone().join(name), value: "null".into(), spot: None });
                        names.push(name);
                    }
                }
                if lines.len() == before {
                    lines.push(Line { path, value: "{}".into(), spot: self.mark(token).spot });
                }
            }
            View::Array
                if tree.members(token).any(|item| self.is_table(item) || matches!(tree.view(item), View::Array)) =>
            {
                for (index, item) in tree.members(token).enumerate() {
                    self.given(item, path.clone().join(index), masks, lines);
                }
            }
            _ => {
                let value = match (mask.json(token), tree.view(token)) {
                    (None, _) => STARS.into(),
                    // JSON has no form for an infinite number, nor for a very large one.
                    (_, View::Number(number)) if !number.fits_json() => number.to_string(),
                    (Some(json), _) => literal::json(&self.in_units(token, json)),
                };
                lines.push(Line { path, value, spot: self.mark(token).spot });
            }
        }
    }

    /// `above` has the types that are being listed, of which none may be so twice.
    fn default(
        &self,
        node: Id,
        known: Option<&Sensitive<Value>>,
        path: Path,
        above: &mut Vec<Id>,
        lines: &mut Vec<Line>,
    ) {
        let graph = self.merged.graph;
        // That a secret is not set at all may be told, but not what is set or not inside one.
        let is_unset = known.is_some_and(Sensitive::is_null) && graph.is_secret(node);
        if !is_unset && graph.is_secret_at(&path) {
            return lines.push(Line { path, value: STARS.into(), spot: None });
        }
        let core = self.merged.graph.core(node);
        let is_struct = matches!(graph[core].clauses[..], [Clause::Object(_)]) && !graph.is_leaf(core);
        let is_option = graph.chain(node).any(|(_, node)| matches!(node.clauses[..], [Clause::Optional(_)]));
        let has_fields = known.map_or_else(|| !is_option, Sensitive::is_object);
        let slots = Section::widest(graph, node).slots;
        if is_struct && has_fields && !slots.is_empty() && !above.contains(&core) {
            above.push(core);
            for (slot, node) in slots.iter().filter_map(|slot| Some((slot, slot.node?))) {
                let known = known.and_then(|known| known.get(slot.name));
                self.default(node, known.as_ref(), path.clone().join(slot.name), above, lines);
            }
            above.pop();
            return;
        }
        let value = match known {
            Some(known) if known.is_null() => "null".into(),
            Some(known) => graph
                .shown_value(node, known)
                .map_or(STARS.into(), |value| literal::json(&notation::in_units(graph, node, value))),
            None if graph.holds_secret(node) => STARS.into(),
            None => UNWRITTEN.into(),
        };
        lines.push(Line { path, value, spot: None });
    }

    pub fn origin(&self, path: &str) -> Option<Origin> {
        let tree = self.tree;
        let path = Path::parse(path)?;
        let mut token = 0;
        let mut steps = path.segments();
        while let Some(step) = steps.next() {
            token = match (step, tree.view(token)) {
                (Segment::Index(index), View::Array) => tree.members(token).nth(index)?,
                (Segment::Key(name), View::Object) => {
                    let is_meant = |key: &u32| tree.text(*key) == name || self.mark(*key).aliases.contains(&name);
                    let Some(key) = self.known_keys(token).find(is_meant) else {
                        if self.cleared(token).iter().any(|slot| slot.names().any(|known| known == name)) {
                            return steps.next().is_none().then_some(Origin::DEFAULT);
                        }
                        let mut fields = self.absent(token).map(|absent| absent.property);
                        let field = fields.find(|property| property.names().any(|known| known == name))?;
                        return steps
                            .try_fold(field.node, |node, step| self.below(node, step))
                            .map(|_| Origin::DEFAULT);
                    };
                    key + 1
                }
                _ => return None,
            };
        }
        Origin::of_all(self.merged, &[self.mark(token).spot.map(|spot| (spot, false))]).pop()
    }

    /// The node one step below one that has its default.
    fn below(&self, node: Id, step: Segment<'_>) -> Option<Id> {
        let graph = self.merged.graph;
        let default = || graph[node].field().and_then(|_| graph.default_of(node));
        match (step, Section::widest(graph, node)) {
            (Segment::Index(index), _) => default()?.get(index).and(graph.item_at(node, index)),
            (Segment::Key(name), section) => match (section.find(name, false), section.others) {
                (Some(at), _) => section.slots[at].node,
                (None, section::Others::Entries(_, value)) => default()?.get(name).map(|_| value),
                _ => None,
            },
        }
    }
}
