//! What lets the cost of an object follow its entries rather than its properties.

use super::node::{Graph, Object, Property};
use crate::document::names::NameTable;
use crate::document::{Kinds, value};
use serde_json::Value;
use std::vec::Vec;

pub(crate) struct Index {
    /// The property that takes each key.
    pub names: NameTable<Indexed>,
    /// The positions of the required properties.
    pub required: Vec<u32>,
    /// Whether the entries of any `Value` come in the order of the properties.
    pub is_sorted: bool,
    /// A required scalar with rules that follows some container, such as a `version`. It may rule out a branch cheaply.
    pub telltale: Option<u32>,
}

/// A property's position, the node that its own stands for, and the types that pass it.
#[derive(Clone, Copy)]
pub(crate) struct Indexed {
    pub at: u32,
    pub node: u32,
    pub passes: Kinds,
}

impl Index {
    /// The position of the property that takes a key.
    pub fn position(&self, key: &str) -> Option<usize> {
        self.names.get(key).map(|property| property.at as usize)
    }

    fn new(properties: &[Property], graph: &Graph) -> Self {
        let (mut names, mut required) = (Vec::new(), Vec::new());
        for (property, at) in properties.iter().zip(0..) {
            let own = &graph[property.node];
            let indexed = Indexed { at, node: own.stands_for.unwrap_or(property.node) as u32, passes: own.passes };
            names.extend(property.names().map(|name| (name, indexed)));
            required.extend(property.required.then_some(at));
        }
        // They do not if some crate has turned on serde_json's `preserve_order`.
        let maps_sort = || value::object(["b", "a"].map(|key| (key.into(), Value::Null))).keys().is_sorted();
        let is_sorted = properties.len() < 2 || properties.is_sorted_by_key(|property| &property.name) && maps_sort();
        let is_scalar = |property: &Property| {
            ![Kinds::ARRAY, Kinds::OBJECT].into_iter().any(|kind| graph[property.node].may_pass.has(kind))
        };
        let has_rules = |property: &Property| graph[property.node].passes == Kinds::NONE;
        let mut later = properties.iter().zip(0..).skip_while(|(property, _)| is_scalar(property));
        let telltale = later.find(|(it, _)| it.required && is_scalar(it) && has_rules(it)).map(|(_, at)| at);
        Self { names: NameTable::new(names), required, is_sorted, telltale }
    }
}

impl Object {
    /// It is made on first use, when the graph must be complete.
    #[inline]
    pub fn index(&self, graph: &Graph) -> &Index {
        self.index.get_or_init(|| Index::new(&self.properties, graph))
    }
}
