//! The keys that have been merged, and are not in the loaded value all the same.

use super::merged::Merged;
use super::section::{Others, Section, Slot};
use crate::decode::Settings;
use crate::document::tree::Tree;
use crate::gate::{RawReport, Supply};
use crate::graph::walk::Walker;
use crate::report::message as m;
use crate::report::{Issue, Segment};
use std::collections::{HashMap, HashSet};
use std::vec::Vec;

/// The merged tree as the type has read it.
pub(super) struct Outcome {
    pub tree: Tree<'static>,
    /// The keys that serde has dropped.
    pub unused: HashSet<u32>,
    /// For a table, the fields of its flattened `Option`s that are `None`.
    pub cleared: HashMap<u32, Vec<Slot>>,
    /// Why those keys were dropped.
    pub warnings: RawReport,
}

impl Outcome {
    pub fn of(merged: &Merged, settings: &Settings) -> Self {
        let graph = merged.graph;
        let tree = merged.prepared(settings);
        let walker = Walker::new(graph, &tree, settings.options(&()));
        let mut unused = HashSet::new();
        let mut cleared = HashMap::<_, Vec<_>>::new();
        let dropped = walker.dropped();
        let is_known = |key: &u32| !merged.mark(&tree, *key).is_unknown;
        // The issues, each with the token that its path starts from.
        let mut found = Vec::new();
        for (id, cursor) in &dropped.groups {
            let section = Section::widest(graph, *id);
            let is_own = |key: &u32| section.others != Others::Unknown || section.find(tree.text(*key), true).is_some();
            let keys: Vec<_> = cursor.members().filter(is_known).filter(is_own).collect();
            if !keys.is_empty() && found.len() <= settings.limits.issues {
                let faults = walker.faults_of(*id, cursor, settings.limits);
                let is_named =
                    |key: &&u32| faults.iter().any(|issue| issue.path.segments().eq([Segment::Key(tree.text(**key))]));
                let others: Vec<_> = keys.iter().filter(|key| !is_named(key)).copied().collect();
                found.extend(faults.iter().map(|issue| (cursor.index, issue.clone())));
                found.extend(others.into_iter().map(|key| (key + 1, Issue::of(&m::UNUSED))));
            }
            unused.extend(keys);
            cleared.entry(cursor.index).or_default().extend(section.slots);
        }
        for key in dropped.keys.iter().copied().filter(is_known) {
            found.extend(unused.insert(key).then(|| (key + 1, Issue::of(&m::UNKNOWN_FIELD))));
        }
        found.truncate(settings.limits.issues.saturating_add(1));
        // The keys that come from a secret source are starred with those of all other issues.
        let warning = |(token, issue): (u32, Issue)| {
            graph.shown_finding(issue.under(walker.root().path_to(token)), Supply::Written)
        };
        let warnings = found.into_iter().map(warning).collect();
        drop(dropped);
        drop(walker);
        Self { tree, unused, cleared, warnings }
    }
}
