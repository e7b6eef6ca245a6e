//! Changes to a tree, which are gathered first and then made in one copy.

use super::tree::{ANCHORED, Builder, KEY, TYPED, Tag, Tree, VERBATIM};
use super::view::{Scalar, View};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub(crate) struct Edits {
    /// Scalars and keys with new values.
    pub replaced: HashMap<u32, Scalar>,
    /// What is to become an array: see [`Tree::flat_list`].
    pub listed: HashSet<u32>,
    /// The keys of entries to leave out.
    pub removed: HashSet<u32>,
    /// Keys that get the flag [`TYPED`].
    pub typed: HashSet<u32>,
    /// Scalars that become an empty array or object.
    pub emptied: HashMap<u32, Tag>,
    /// YAML tags that are known to name a variant, and become plain objects.
    pub untagged: HashSet<u32>,
}

impl Edits {
    pub fn apply(self, tree: &mut Tree<'_>) {
        let sets = [&self.listed, &self.removed, &self.typed, &self.untagged];
        if !(self.replaced.is_empty() && self.emptied.is_empty() && sets.iter().all(|set| set.is_empty())) {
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
        if !view.is_container() {
            return match self.replaced.get(&index) {
                _ if self.typed.contains(&index) => builder.text(tree.text(index), KEY | TYPED, tree.span(index)),
                Some(scalar) => {
                    builder.scalar(scalar.clone(), token.flags & (KEY | ANCHORED | VERBATIM), tree.span(index))
                }
                None => builder.copy(token),
            };
        }
        builder.enter(token.tag, if self.untagged.contains(&index) { 0 } else { token.flags }, tree.span(index));
        for member in tree.members(index).filter(|member| !self.removed.contains(member)) {
            self.copy(tree, member, builder);
            if matches!(view, View::Object) {
                self.copy(tree, member + 1, builder);
            }
        }
        builder.close(0);
    }
}
