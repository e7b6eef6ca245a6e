//! What a field holds when no source gives it.

use super::merged::Merged;
use crate::document::value;
use crate::gate::Sensitive;
use crate::graph::{Clause, Graph, Id, Property};
use crate::validate::info::Field;
use serde_json::Value;

/// What the default of a table around a value says of it. That wins over the value's own, if the table is left out.
#[derive(Clone)]
pub(super) enum Inherited {
    Nothing,
    /// With whether it comes from a function that the field names, and so is not its type's `Default`.
    Known(Sensitive<Value>, bool),
    /// It comes from such a function, and cannot be written down.
    Unknown,
}

impl Inherited {
    /// What it says of one of its keys.
    pub fn part(&self, name: &str) -> Self {
        match self {
            Self::Known(whole, is_own_function) => match whole.get(name) {
                Some(part) => Self::Known(part, *is_own_function),
                None => Self::Nothing,
            },
            other => other.clone(),
        }
    }

    /// The same, or else the field's own default.
    pub fn field(&self, graph: &Graph, property: &Property) -> Self {
        match self.part(&property.name) {
            Self::Known(part, _) if part.is_null() => Self::Nothing,
            Self::Nothing => match (graph.stable_default(property.node), property.has(Field::DEFAULT_FN)) {
                (Some(own), is_own_function) => Self::Known(own, is_own_function),
                (None, true) => Self::Unknown,
                (None, false) => Self::Nothing,
            },
            part => part,
        }
    }

    pub fn known(&self) -> Option<Sensitive<Value>> {
        if let Self::Known(value, _) = self { Some(value.clone()) } else { None }
    }
}

/// Makes the merged values the defaults of the fields of `graph`, which is a copy of theirs.
pub(super) fn adopt(graph: &mut Graph, merged: &Merged) {
    let mut uses = std::vec![0; graph.nodes.len()];
    for id in merged.graph.nodes.iter().flat_map(|node| node.below()) {
        uses[id] += 1;
    }
    let mut waiting: std::vec::Vec<(Id, Value)> = std::vec![(graph.root, value::from_tree(&merged.tree, 0))];
    while let Some((id, table)) = waiting.pop() {
        // A type that is used in several places has other defaults in each. They stay with the field that holds it.
        let is_shared = merged.graph.chain(id).any(|(id, _)| uses[id] > 1);
        let [Clause::Object(object)] = &merged.graph[merged.graph.core(id)].clauses[..] else { continue };
        for property in object.properties.iter().filter(|property| !is_shared && !property.has(Field::SKIPPED)) {
            if property.has(Field::FLATTENED) {
                waiting.push((property.node, table.clone()));
            } else if let Some(part) = table.get(&property.name).cloned() {
                waiting.push((property.node, part.clone()));
                graph.configured_defaults.insert(property.node, Sensitive::new(part));
            }
        }
    }
}
