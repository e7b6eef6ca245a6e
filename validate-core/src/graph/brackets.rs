//! Nests a query string as its type expects. A declared name is matched before its brackets or dots are split.

use super::clause::Clause;
use super::node::Graph;
use crate::document::de_error::TypeHint;
use crate::document::formats::input_name::InputName;
use crate::document::formats::pairs::NameStep;
use crate::document::formats::query::{Query, Sent};
use crate::document::tree::Tree;
use crate::document::{Kinds, MAX_DEPTH, convert};
use crate::gate::RawReport;
use crate::validate::info::Field;
use crate::validate::shape::Id;
use std::vec::Vec;

impl Graph {
    pub fn nest(&self, mut query: Query, max_depth: usize, is_form: bool) -> Result<Tree<'static>, RawReport> {
        if self.takes_pairs() {
            return query.listed();
        }
        if is_form {
            self.drop_hidden_fields(&mut query);
        }
        query.nested(max_depth, self.shown_levels(), &|name, steps| {
            if !name.contains(['[', '.']) {
                return steps.push(NameStep::Key(name.into()));
            }
            if matches!(self.place(name, max_depth, false, steps), Target::Unread) {
                steps.truncate(1);
            }
        })
    }

    /// Drops the hidden field before a ticked box in a row without a number, where the repeated name would start a row.
    fn drop_hidden_fields(&self, query: &mut Query) {
        let is_ticked = |sent: &Sent| match sent {
            Sent::Text(text) if text.is_empty() => Some(false),
            Sent::Text(text) => convert::boolean(text),
            _ => None,
        };
        query.0.dedup_by(|(name, sent), (earlier_name, earlier)| {
            let is_pair = name == earlier_name
                && (is_ticked(earlier), is_ticked(sent)) == (Some(false), Some(true))
                && name.contains("[]")
                && !name.ends_with("[]")
                && self.node_named(name).is_some_and(|id| self.is_checkbox(id));
            if is_pair {
                core::mem::swap(earlier, sent);
            }
            is_pair
        });
    }

    /// Whether the type is a list of names and values.
    pub fn takes_pairs(&self) -> bool {
        self.item_of(self.root).is_some_and(|item| {
            matches!(self[self.core(item)].clauses.last(), Some(Clause::Array { prefix, .. }) if prefix.len() == 2)
        })
    }

    /// The node of what is sent under a name, if the type describes it.
    pub fn node_named(&self, name: &str) -> Option<Id> {
        if let Target::Node(id) = self.place(name, MAX_DEPTH, false, &mut Vec::new()) { Some(id) } else { None }
    }

    /// The steps of a report's path, or else of an input's name.
    pub fn steps_of_path<'n>(&self, path: &'n str) -> Vec<NameStep<'n>> {
        let mut steps = Vec::new();
        self.place(path, MAX_DEPTH, true, &mut steps);
        steps
    }

    /// The node of a list's items.
    pub fn item_of(&self, id: Id) -> Option<Id> {
        if let Some(Clause::Array { rest, .. }) = self[self.core(id)].clauses.last() { *rest } else { None }
    }

    /// Whether the node takes only a boolean, or that and null.
    pub fn is_checkbox(&self, id: Id) -> bool {
        self.kinds(id).without(Kinds::NULL) == Kinds::BOOLEAN
    }

    /// Whether the node is an `Upload`, or a list of them.
    pub fn takes_files(&self, id: Id) -> bool {
        let typed = self[self.core(self.item_of(id).unwrap_or(id))].typed.as_ref();
        typed.is_some_and(|typed| typed.leaf == crate::validate::shape::LeafKind::File)
    }

    /// Adds the steps that a name stands for. Unless it is a path, dots nest only if it leads nowhere without that.
    fn place<'n>(&self, name: &'n str, max_depth: usize, is_path: bool, steps: &mut Vec<NameStep<'n>>) -> Target {
        let bracketed = InputName::bracketed(name, max_depth);
        let dotted = InputName::dotted(name, max_depth);
        if bracketed.len() > max_depth {
            steps.extend(bracketed.steps(0));
            return Target::Unknown;
        }
        let readings = if is_path { [dotted.as_ref(), Some(&bracketed)] } else { [Some(&bracketed), dotted.as_ref()] };
        for may_end_at_object in [is_path, true] {
            for name in readings.into_iter().flatten() {
                let mut search = Search { graph: self, name, end: name.len(), may_end_at_object, steps, fuel: 256 };
                if let Some(target) = search.follow(self.root, 0) {
                    return target;
                }
            }
        }
        // A slip below a known field is nested, so that it is reported there.
        let is_below_field = |name: &&InputName<'n>| {
            let steps = &mut Vec::new();
            let mut search = Search { graph: self, name, end: 1, may_end_at_object: true, steps, fuel: 256 };
            matches!(search.follow(self.root, 0), Some(Target::Node(id)) if !self.takes_scalar(id))
        };
        let name = dotted.as_ref().filter(is_below_field).unwrap_or(&bracketed);
        steps.extend(name.steps(0));
        let root = self.core(self.root);
        match self[root].clauses.last() {
            Some(Clause::Object(object))
                if !self.is_leaf(root) && object.position(name.key(0)).is_none() && !object.has_flattened() =>
            {
                Target::Unread
            }
            _ => Target::Unknown,
        }
    }

    /// Whether one text may be a value of the node, or an item of it.
    pub fn takes_scalar(&self, id: Id) -> bool {
        self.kinds(self.item_of(id).unwrap_or(id)).has(Kinds::STRING | Kinds::NUMBER | Kinds::BOOLEAN)
    }

    /// Whether the node, or an item of it, has no inside that is known.
    fn takes_only_scalars(&self, id: Id) -> bool {
        let item = self.item_of(id).unwrap_or(id);
        self.takes_scalar(id) && (!self.kinds(item).has(Kinds::OBJECT | Kinds::ARRAY) || self.is_leaf(self.core(item)))
    }
}

/// Where a name leads.
enum Target {
    Node(Id),
    /// To a place that has no description.
    Unknown,
    /// To a field that the type does not have.
    Unread,
}

/// A depth-first search for the way along a name's keys, from a node to one of its values.
struct Search<'s, 'n> {
    graph: &'s Graph,
    name: &'s InputName<'n>,
    /// How many of the keys to follow.
    end: usize,
    /// Whether the value may be an object, as JSON in one input is.
    may_end_at_object: bool,
    steps: &'s mut Vec<NameStep<'n>>,
    fuel: usize,
}

impl<'n> Search<'_, 'n> {
    /// Follows the keys from `level` on. It leaves the steps as they were if they lead nowhere.
    fn follow(&mut self, id: Id, level: usize) -> Option<Target> {
        let graph = self.graph;
        let name = self.name;
        let id = self.graph.core(id);
        if let Some(change) = graph.change(id) {
            return self.follow(change.value, level);
        }
        if level >= self.end {
            let is_object = || graph.kinds(graph.item_of(id).unwrap_or(id)).without(Kinds::NULL) == Kinds::OBJECT;
            return (self.may_end_at_object || !is_object()).then_some(Target::Node(id));
        }
        self.fuel = self.fuel.checked_sub(1)?;
        let key = name.key(level);
        let Some(clause) = graph[id].clauses.last().filter(|_| !graph.is_leaf(id)) else {
            return self.undescribed(id, level);
        };
        match clause {
            Clause::Object(object) => {
                let mut named: Vec<_> = (object.properties.iter())
                    .filter_map(|it| Some((it.names().filter_map(|field| name.after(level, field)).max()?, it.node)))
                    .collect();
                crate::sort::by(&mut named, |a, b| b.0.cmp(&a.0));
                let mut flattened = object.properties.iter().filter(|property| property.has(Field::FLATTENED));
                (named.into_iter().find_map(|(next, id)| self.below_key(id, level, next)))
                    .or_else(|| flattened.find_map(|property| self.follow(property.node, level)))
            }
            // Where the values have an inside, brackets that lead nowhere are a slip, and no part of the key.
            Clause::Map { value, .. } => (self.below_key(*value, level, level + 1))
                .or_else(|| graph.takes_only_scalars(*value).then(|| self.below_key(*value, level, self.end))?),
            Clause::Array { prefix, rest, .. } if key.bytes().all(|byte| byte.is_ascii_digit()) => {
                let item = key.parse().ok().and_then(|at: usize| prefix.get(at)).or(rest.as_ref())?;
                self.below(*item, name.step(level), level + 1)
            }
            Clause::Tagged(tagged) if tagged.tag().is_none() => {
                let case = tagged.cases.iter().find(|case| case.names().any(|name| name == key))?;
                self.below(case.content, NameStep::Variant(name.joined(level, level + 1)), level + 1)
            }
            Clause::Tagged(tagged) if tagged.tag() == Some(key) && level + 1 == self.end => {
                self.steps.push(name.step(level));
                Some(Target::Unknown)
            }
            Clause::Tagged(_) | Clause::Choice(_) => clause.targets().into_iter().find_map(|id| self.follow(id, level)),
            _ => None,
        }
    }

    /// A node of which at most the names of the fields are known. Below those, all keys nest.
    fn undescribed(&mut self, id: Id, level: usize) -> Option<Target> {
        let name = self.name;
        let want = self.graph.probed(id).map_or(Some(TypeHint::Kinds(self.graph[id].kinds)), |probed| probed.want)?;
        match want {
            TypeHint::Struct(fields) => {
                let next = fields.iter().filter_map(|field| name.after(level, field)).max()?;
                self.steps.push(NameStep::Key(name.joined(level, next)));
                self.steps.extend(name.steps(next));
            }
            TypeHint::Enum(variants) if variants.contains(&name.key(level)) => {
                self.steps.push(NameStep::Variant(name.joined(level, level + 1)));
                self.steps.extend(name.steps(level + 1));
            }
            TypeHint::Enum(_) => return None,
            _ if want.kinds().has(Kinds::OBJECT | Kinds::ARRAY) => self.steps.extend(name.steps(level)),
            _ => return None,
        }
        Some(Target::Unknown)
    }

    /// Takes the levels `from..to` as one key.
    fn below_key(&mut self, id: Id, from: usize, to: usize) -> Option<Target> {
        self.below(id, NameStep::Key(self.name.joined(from, to)), to)
    }

    fn below(&mut self, id: Id, step: NameStep<'n>, level: usize) -> Option<Target> {
        self.steps.push(step);
        let target = self.follow(id, level);
        if target.is_none() {
            self.steps.pop();
        }
        target
    }
}
