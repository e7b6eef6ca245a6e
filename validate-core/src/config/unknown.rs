//! The issues for keys and variables that a type does not read, with what may have been meant.

use super::layer::{Kind, Layer};
use super::section::Section;
use crate::document::de_error::unknown_field;
use crate::document::formats::env::{SEPARATOR, spelled};
use crate::document::tree::KEY;
use crate::graph::Graph;
use crate::report::message as m;
use crate::report::{Issue, nearest};
use std::collections::VecDeque;
use std::string::String;
use std::vec::Vec;

/// How many names are weighed for a suggestion. A type that contains itself has no end of them.
const CANDIDATES: usize = 1000;

pub(super) fn key(section: &Section, name: &str) -> Issue {
    unknown_field(name, &section.names())
}

/// An issue for each variable or file below a key, up to `limit`, with the token of its value.
pub(super) fn variables(
    graph: &'static Graph,
    section: &Section,
    layer: &Layer,
    key: u32,
    limit: usize,
) -> Vec<(u32, Issue)> {
    let tree = &layer.tree;
    let is_variable = matches!(layer.kind, Kind::Variables(_));
    // Without a prefix, most variables are some other program's.
    if limit == 0 || is_variable && tree.raw(0).is_empty() {
        return Vec::new();
    }
    let names = names(graph, section);
    let names: Vec<&str> = names.iter().map(|name| &**name).collect();
    let before = tree.raw(key).rsplit_once(SEPARATOR).filter(|(before, _)| before.len() >= tree.raw(0).len());
    let start = before.map_or(tree.raw(0).len(), |(before, _)| before.len() + SEPARATOR.len());
    let issue = |leaf: u32| {
        let near = |given: &str| nearest(given, &names);
        let halves = if is_variable { tree.raw(leaf).split_at_checked(start) } else { None };
        let suggestion = match halves {
            Some((known, rest)) => near(rest)
                .map(|name| std::format!("{known}{name}"))
                .or_else(|| near(rest.strip_suffix("_FILE")?).map(|name| std::format!("{known}{name}_FILE"))),
            None => {
                let leads_there = |index: &u32| tree.has(*index, KEY) && tree.extent(index + 1).contains(&leaf);
                let given: String = (key..leaf).filter(leads_there).map(|key| tree.text(key)).collect();
                near(&given).map(str::to_lowercase)
            }
        };
        (leaf, suggestion.map_or(Issue::of(&m::UNKNOWN_FIELD), |near| Issue::with(&m::UNKNOWN_FIELD_NEAR, near)))
    };
    layer.leaves(key + 1).take(limit).map(issue).collect()
}

/// The ends of the variables' names for the values in a table, the shallowest first.
fn names(graph: &'static Graph, section: &Section) -> Vec<String> {
    let mut waiting: VecDeque<_> = section.slots.iter().map(|slot| (spelled(slot.name), slot.node)).collect();
    let mut names = Vec::new();
    for _ in 0..CANDIDATES {
        let Some((name, node)) = waiting.pop_front() else { break };
        let inner = node.map(|id| Section::widest(graph, id).slots).unwrap_or_default();
        waiting.extend(inner.iter().map(|slot| (std::format!("{name}{SEPARATOR}{}", spelled(slot.name)), slot.node)));
        if node.is_none_or(|id| !graph.is_table(id)) {
            names.push(name);
        }
    }
    names
}
