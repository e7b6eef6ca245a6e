//! The texts and the issues of a form, as a tree of its inputs' keys.

use super::input::Place;
use crate::document::View;
use crate::document::tree::{BARE, Dialect, Tree};
use crate::gate::Mask;
use crate::report::Issue;
use std::collections::HashMap;
use std::string::{String, ToString};
use std::vec::Vec;

/// Entry 0 is the whole form.
#[derive(Clone)]
pub(super) struct Entries {
    pub all: Vec<Entry>,
    /// Each entry by its parent and its key.
    named: HashMap<(usize, String), usize>,
}

#[derive(Clone, Default)]
pub(super) struct Entry {
    pub values: Vec<String>,
    pub issues: Vec<Issue>,
    /// The keys of the entries below it, as they came.
    pub keys: Vec<String>,
    /// Whether it was sent as several inputs, each with a key or a number of its own.
    pub is_group: bool,
}

impl Entries {
    pub fn new() -> Self {
        Self { all: std::vec![Entry::default()], named: HashMap::new() }
    }

    pub fn find(&self, parent: usize, key: &str) -> Option<usize> {
        self.named.get(&(parent, key.into())).copied()
    }

    pub fn find_or_add(&mut self, parent: usize, key: String) -> usize {
        *self.named.entry((parent, key)).or_insert_with_key(|(_, key)| {
            self.all[parent].keys.push(key.clone());
            self.all.push(Entry::default());
            self.all.len() - 1
        })
    }

    /// Copies what may be shown of the value at `token` into an entry.
    pub fn fill(&mut self, entry: usize, place: &Place, tree: &Tree<'_>, token: u32, mask: &Mask<'_>) {
        let is_list = place.is_list();
        let members: Vec<(String, u32)> = match tree.view(token) {
            View::Object => {
                self.all[entry].is_group = tree.dialect == Dialect::Query;
                tree.members(token).filter_map(|key| Some((mask.input_text(key)?, key + 1))).collect()
            }
            View::Array if is_list => (tree.members(token).enumerate())
                .map(|(at, item)| (tree.sent_number(token, item).unwrap_or(at).to_string(), item))
                .collect(),
            View::Array => {
                return tree.members(token).for_each(|item| self.fill(entry, place, tree, item, mask));
            }
            View::Null => return,
            _ => {
                let mut text = mask.input_text(token).filter(|_| !place.is_file() && !place.is_secret());
                if tree.dialect == Dialect::Query && tree.has(token, BARE) && place.is_checkbox() {
                    text = text.map(|_| "on".into());
                }
                // A lone value passes for a list of itself.
                let row = is_list.then(|| self.find_or_add(entry, "0".into()));
                for entry in row.into_iter().chain([entry]) {
                    self.all[entry].values.extend(text.clone());
                }
                return;
            }
        };
        for (key, token) in members {
            let (key, place) = place.below(&key);
            let member = self.find_or_add(entry, key);
            let before = self.all[member].values.len();
            self.fill(member, &place, tree, token, mask);
            if is_list && !tree.view(token).is_container() {
                let added = self.all[member].values[before..].to_vec();
                self.all[entry].values.extend(added);
            }
        }
    }
}
