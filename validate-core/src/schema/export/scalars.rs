//! The keywords of one plain value, from which config puts together the schema of a file.

use super::Exporter;
use crate::graph::{Graph, Id};
use crate::schema::keywords::Keywords;
use crate::validate::info::RuleInfo;

/// What the type of a leaf asks of it.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn of_leaf(graph: &Graph, id: Id) -> Keywords {
    Exporter::new(graph, "").body(id)
}

/// What one of the rules of the node `owner` asks of a value of the node `id`.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn of_rule(graph: &Graph, owner: Id, rule: &RuleInfo, id: Id) -> Keywords {
    Exporter::new(graph, "").keywords(owner, core::slice::from_ref(rule), Some(id), &mut true)
}
