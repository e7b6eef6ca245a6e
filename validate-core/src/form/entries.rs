//! The texts and the issues of a form, as a tree of its inputs' keys.

use crate::report::Issue;
use std::collections::HashMap;
use std::string::String;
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
    /// Whether its value is no secret, though another variant has one under the same name.
    pub is_open: bool,
    /// Whether it had a value that the form does not give back.
    pub is_withheld: bool,
    /// Whether some of that is under keys which are hidden too, so that it has no entry.
    pub has_hidden_keys: bool,
    /// Whether more rows were sent than it keeps.
    pub is_cut_short: bool,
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
}
