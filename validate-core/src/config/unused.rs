//! The keys that have been merged, and are not in the loaded value all the same.

use super::merged::Merged;
use super::section::{Others, Section, Slot};
use crate::decode::Settings;
use crate::document::tree::Tree;
use crate::gate::{self, Mask, SECRET_KEY};
use crate::graph::walk::Walker;
use crate::report::message as m;
use crate::report::{Issue, Path, Report, Segment};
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
    pub warnings: Vec<Issue>,
}

impl Outcome {
    pub fn of(merged: &Merged, settings: &Settings) -> Self {
        let graph = merged.graph;
        let options = settings.options(&());
        let mut tree = merged.tree.clone();
        settings.prepare(graph, &mut tree, options);
        let walker = Walker::new(graph, &tree, options);
        let mut unused = HashSet::new();
        let mut cleared = HashMap::<_, Vec<_>>::new();
        let dropped = walker.dropped();
        let mut warnings = Vec::new();
        let is_known = |key: &u32| !merged.marks[merged.unedited(&tree, *key) as usize].is_unknown;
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
                let is_secret = graph[*id].is_in_secret;
                found
                    .extend(faults.into_iter().map(|it| (cursor.index, if is_secret { gate::redact(it) } else { it })));
                found.extend(others.into_iter().map(|key| (key + 1, Issue::of(&m::UNUSED))));
            }
            unused.extend(keys);
            cleared.entry(cursor.index).or_default().extend(section.slots);
        }
        for key in dropped.keys.iter().copied().filter(is_known) {
            found.extend(unused.insert(key).then(|| (key + 1, Issue::of(&m::UNKNOWN_FIELD))));
        }
        found.truncate(settings.limits.issues.saturating_add(1));
        let mask = (!found.is_empty()).then(|| Mask::new(&walker, &Report::new()));
        for (token, issue) in found {
            let is_hidden = |key: u32| {
                !merged.marks[merged.unedited(&tree, key) as usize].is_field
                    && mask.as_ref().is_some_and(|mask| mask.hides(key))
            };
            warnings.push(match (0..token).find(|key| tree.is_key_above(*key, token) && is_hidden(*key)) {
                Some(key) => {
                    let path = walker.cursor(0).path_to(key);
                    let table = path.segments().take(path.segments().len() - 1).fold(Path::root(), Path::join);
                    let mut issue = gate::redact(issue);
                    issue.path = table.join(SECRET_KEY);
                    issue
                }
                None => issue.under(walker.cursor(0).path_to(token)),
            });
        }
        drop((mask, dropped));
        drop(walker);
        Self { tree, unused, cleared, warnings }
    }
}
