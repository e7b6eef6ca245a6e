//! Changes to a tree, which are gathered first and then made in one copy.

use super::tree::{Builder, KEY, Tag, Tree};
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
}

impl Edits {
    pub fn apply(self, tree: &mut Tree<'_>) {
        if !(self.replaced.is_empty() && self.listed.is_empty() && self.removed.is_empty()) {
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
        let (token, view) = (tree.token(index), tree.view(index));
        if !view.is_container() {
            return match self.replaced.get(&index) {
                Some(scalar) => builder.scalar(scalar.clone(), token.flags & KEY, tree.span(index)),
                None => builder.copy(token),
            };
        }
        builder.enter(token.tag, token.flags, tree.span(index));
        for member in tree.members(index).filter(|member| !self.removed.contains(member)) {
            self.copy(tree, member, builder);
            if matches!(view, View::Object) {
                self.copy(tree, member + 1, builder);
            }
        }
        builder.close(0);
    }
}
