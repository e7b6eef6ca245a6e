//! What a report may show of the path of a `set` that could not be read, and so has no place in the type.

use super::{SECRET_KEY, passwords};
use crate::graph::{Clause, Graph};
use crate::report::nearest;
use std::string::String;

/// The path as it was written. If it may lead into a secret, it ends in stars at the first word that names no field.
pub(crate) fn shown_set_path(graph: &Graph, path: &str) -> String {
    let mut words = path.split(['.', '[', ']', '"']).filter(|word| !word.is_empty()).peekable();
    let may_be_secret = graph.may_hold_secret() && words.peek().is_some_and(|first| may_be_read(graph, first));
    match words.find(|word| !graph.has_field_named(word)) {
        Some(word) if may_be_secret => {
            let start = word.as_ptr().addr() - path.as_ptr().addr();
            std::format!("{}{SECRET_KEY}", &path[..start])
        }
        _ => passwords::starred(path),
    }
}

/// Whether the root may read this key, or one that it is a slip for.
fn may_be_read(graph: &Graph, key: &str) -> bool {
    let [Clause::Object(object)] = &graph[graph.core(graph.root)].clauses[..] else { return true };
    let name = key.split(['=', ':', ' ']).next().unwrap_or(key);
    object.has_flattened() || nearest(name, &object.names()).is_some()
}
