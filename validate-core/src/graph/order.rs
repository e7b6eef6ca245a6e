//! Gives the sets and the hash maps in a value an order, which they would otherwise have by chance.

use super::{Clause, Graph, Id};
use crate::document::value;
use serde_json::Value;

impl Graph {
    /// A value of this node, written the same on every run.
    #[cfg_attr(unoptimized, inline)]
    pub fn in_fixed_order(&self, id: Id, mut json: Value) -> Value {
        let sort = |node: Id, part: &mut Value| *part = self.in_fixed_order(node, part.take());
        match (self[self.core(id)].clauses.last(), &mut json) {
            (Some(Clause::Array { prefix, rest, merges }), Value::Array(items)) => {
                for (index, item) in items.iter_mut().enumerate() {
                    if let Some(node) = prefix.get(index).copied().or(*rest) {
                        sort(node, item);
                    }
                }
                if *merges {
                    crate::sort::by(items, value::order);
                }
            }
            (Some(Clause::Map { value, sorted, .. }), Value::Object(entries)) => {
                for entry in entries.values_mut() {
                    sort(*value, entry);
                }
                if *sorted {
                    entries.sort_keys();
                }
            }
            (Some(Clause::Object(object)), Value::Object(entries)) => {
                for property in &object.properties {
                    if let Some(entry) = entries.get_mut(&property.name) {
                        sort(property.node, entry);
                    }
                }
            }
            _ => {}
        }
        json
    }
}
