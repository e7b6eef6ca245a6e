//! Changes to a tree, which are gathered first and then made in one copy.

use super::tree::{ANCHORED, Builder, KEY, TYPED, Tag, Tree, VERBATIM};
use super::view::{Scalar, View};
use std::collections::{HashMap, HashSet};
#[cfg(feature = "query")]
use std::{string::String, vec::Vec};

#[derive(Default)]
pub(crate) struct Edits {
    /// Values and keys that become that scalar.
    pub replaced: HashMap<u32, Scalar>,
    /// What is to become an array: see [`Tree::flat_list`].
    pub listed: HashSet<u32>,
    /// The keys of entries to leave out.
    pub removed: HashSet<u32>,
    /// Keys that get the flag [`TYPED`].
    pub typed: HashSet<u32>,
    /// Values that become an empty array or object.
    pub emptied: HashMap<u32, Tag>,
    /// YAML tags that are known to name a variant, and become plain objects.
    pub untagged: HashSet<u32>,
    /// Entries for the end of an object.
    #[cfg(feature = "query")]
    pub added: HashMap<u32, Vec<(String, Implied)>>,
}

/// What a form means by not sending a field.
#[cfg(feature = "query")]
pub(crate) enum Implied {
    False,
    EmptyList,
    /// A struct, all of whose required fields are implied.
    Fields(Vec<(String, Implied)>),
}

#[cfg(feature = "query")]
fn add_entries(entries: &[(String, Implied)], builder: &mut Builder) {
    for (name, implied) in entries {
        builder.text(name, KEY | super::tree::IMPLIED, 0..0);
        match implied {
            Implied::False => builder.scalar(Scalar::Bool(false), 0, 0..0),
            Implied::EmptyList => {
                builder.enter(Tag::Array, 0, 0..0);
                builder.close(0);
            }
            Implied::Fields(fields) => {
                builder.enter(Tag::Object, 0, 0..0);
                add_entries(fields, builder);
                builder.close(0);
            }
        }
    }
}

impl Edits {
    pub fn apply(self, tree: &mut Tree<'_>) {
        let sets = [&self.listed, &self.removed, &self.typed, &self.untagged];
        let is_empty = self.replaced.is_empty() && self.emptied.is_empty() && sets.iter().all(|set| set.is_empty());
        #[cfg(feature = "query")]
        let is_empty = is_empty && self.added.is_empty();
        if !is_empty {
            tree.replace(tree.edited(|builder| self.copy(tree, 0, builder)));
        }
    }

    fn copy(&self, tree: &Tree<'_>, index: u32, builder: &mut Builder) {
        let Some(items) = self.listed.contains(&index).then(|| tree.flat_list(index)).flatten() else {
            return self.copy_as_it_is(tree, index, builder);
        };
        builder.enter(Tag::Array, 0, tree.span(index));
        for item in items {
            if item == index { self.copy_as_it_is(tree, item, builder) } else { self.copy(tree, item, builder) }
        }
        builder.close(0);
    }

    fn copy_as_it_is(&self, tree: &Tree<'_>, index: u32, builder: &mut Builder) {
        let token = tree.token(index);
        let view = tree.view(index);
        if let Some(tag) = self.emptied.get(&index) {
            builder.enter(*tag, 0, tree.span(index));
            return builder.close(0);
        }
        if self.typed.contains(&index) {
            return builder.text(tree.text(index), KEY | TYPED, tree.span(index));
        }
        if let Some(scalar) = self.replaced.get(&index) {
            return builder.scalar(scalar.clone(), token.flags & (KEY | ANCHORED | VERBATIM), tree.span(index));
        }
        if !view.is_container() {
            return builder.copy(token);
        }
        builder.enter(token.tag, if self.untagged.contains(&index) { 0 } else { token.flags }, tree.span(index));
        for member in tree.members(index).filter(|member| !self.removed.contains(member)) {
            self.copy(tree, member, builder);
            if matches!(view, View::Object) {
                self.copy(tree, member + 1, builder);
            }
        }
        #[cfg(feature = "query")]
        if let Some(entries) = self.added.get(&index) {
            add_entries(entries, builder);
        }
        builder.close(0);
    }
}
