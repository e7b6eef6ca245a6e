//! The names that a schema may use, and the documents that it may refer to: all that a registry holds.

use super::check::Format;
use super::extension::Addition;
use super::{dialect, formats};
use crate::document::Kinds;
use crate::document::names::NameMap;
use crate::sort;
use serde_json::Value;
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Space {
    Type,
    Keyword,
    Format,
}

#[derive(Clone)]
pub(super) enum Entry {
    BuiltIn,
    Added(Addition),
    Alias(String),
    Format(Format),
    Removed,
}

/// What each name stands for, in each [`Space`].
#[derive(Clone, Default)]
pub(super) struct Entries(NameMap<[Option<Entry>; 3]>);

impl Entries {
    #[inline]
    fn get(&self, space: Space, name: &str) -> Option<&Entry> {
        self.0.get(name)?[space as usize].as_ref()
    }

    #[cfg_attr(unoptimized, inline)]
    pub fn set(&mut self, space: Space, name: &str, entry: Option<Entry>) {
        self.0.get_or_insert(name, [None, None, None])[space as usize] = entry;
    }

    /// Sets the same for each name that `other` has.
    #[cfg_attr(unoptimized, inline)]
    pub fn set_all(&mut self, other: &Self, entry: Option<&Entry>) {
        for name in other.0.names.iter() {
            for space in [Space::Type, Space::Keyword, Space::Format] {
                if other.get(space, name).is_some() {
                    self.set(space, name, entry.cloned());
                }
            }
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Vocabulary {
    pub entries: Entries,
    /// Each with its name. A later one comes before an earlier one, and `entries` before all.
    pub plugins: Vec<(String, Entries)>,
    /// What the plugins that were removed had added.
    pub withdrawn: Entries,
    pub documents: NameMap<Arc<Value>>,
    pub ignores_formats: bool,
    pub denies_unknown: bool,
}

impl Vocabulary {
    #[cfg_attr(unoptimized, inline)]
    pub fn get(&self, space: Space, name: &str) -> Option<&Entry> {
        let is_built_in = || match space {
            Space::Type => Kinds::named(name).is_some(),
            Space::Keyword => dialect::keyword(name).is_some(),
            Space::Format => formats::named(name).is_some(),
        };
        match self.entry(space, name) {
            Some(Entry::Removed) => None,
            None if is_built_in() => Some(&Entry::BuiltIn),
            entry => entry,
        }
    }

    /// What the caller has made of a name.
    #[inline]
    pub fn entry(&self, space: Space, name: &str) -> Option<&Entry> {
        if self.entries.0.values.is_empty() && self.plugins.is_empty() {
            return None;
        }
        let mut entry = self.entries.get(space, name);
        let mut below = self.plugins.len();
        while entry.is_none() && below > 0 {
            below -= 1;
            entry = self.plugins[below].1.get(space, name);
        }
        entry
    }

    #[cfg_attr(unoptimized, inline)]
    pub fn was_removed(&self, space: Space, name: &str) -> bool {
        matches!(self.entry(space, name), Some(Entry::Removed)) || self.withdrawn.get(space, name).is_some()
    }

    /// The names that are in force.
    #[cfg_attr(unoptimized, inline)]
    pub fn names(&self, space: Space) -> Vec<&str> {
        let mut names = Vec::new();
        match space {
            Space::Type => {
                for (name, _) in Kinds::NAMES {
                    names.push(name);
                }
            }
            Space::Keyword => {
                for name in dialect::keywords() {
                    names.push(name);
                }
            }
            Space::Format => names = formats::names(),
        }
        names.retain(|name| self.entry(space, name).is_none());
        names.extend_from_slice(&self.added(space));
        names
    }

    /// The names in force that the caller has added.
    #[cfg_attr(unoptimized, inline)]
    pub fn added(&self, space: Space) -> Vec<&str> {
        let mut names = Vec::new();
        for at in 0..=self.plugins.len() {
            let entries = self.plugins.get(at).map_or(&self.entries, |(_, entries)| entries);
            for name in entries.0.names.iter() {
                if !matches!(self.entry(space, name), None | Some(Entry::Removed)) {
                    names.push(name);
                }
            }
        }
        sort::by(&mut names, Ord::cmp);
        names.dedup();
        names
    }

    /// The built-in type that a name stands for.
    #[cfg_attr(unoptimized, inline)]
    pub fn kinds(&self, name: &str) -> Option<Kinds> {
        match self.get(Space::Type, name)? {
            Entry::BuiltIn => Kinds::named(name),
            Entry::Alias(target) => Kinds::named(target),
            _ => None,
        }
    }

    /// Whether the caller has added this keyword, or a type that reads it.
    #[cfg_attr(unoptimized, inline)]
    pub fn is_own_keyword(&self, name: &str) -> bool {
        for added in self.added(Space::Type) {
            if matches!(self.entry(Space::Type, added), Some(Entry::Added(own)) if own.has_name(name)) {
                return true;
            }
        }
        matches!(self.entry(Space::Keyword, name), Some(Entry::Added(_)))
    }
}
