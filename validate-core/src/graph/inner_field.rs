//! Finds the property that `field(name, …)` or `unique(by = name)` is about.

use super::{Clause, Graph, Id, Property};
use crate::validate::info::FieldName;

impl Graph {
    /// That field of the value at `id`, if the value is a derived struct that is sent as an object.
    #[cfg_attr(unoptimized, inline)]
    pub fn inner_field(&self, id: Id, name: &FieldName) -> Option<&Property> {
        // The input of a converted type may have other fields under the same names.
        let is_converted = self.chain(id).any(|(_, node)| matches!(node.clauses[..], [Clause::Converted(_)]));
        let core = Some(self.core(id)).filter(|core| !is_converted && !self.is_leaf(*core))?;
        let [Clause::Object(object)] = &self[core].clauses[..] else { return None };
        object.properties.get(self[core].derived()?.position_of(name.rust)?)
    }
}
