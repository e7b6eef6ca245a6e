//! One value of a patch, and how it reaches the field or entry that it is meant for.

use crate::document::Cursor;
use crate::document::tree::{Builder, Tag};
use crate::graph::Clause;
use crate::graph::input::Input;
use crate::graph::walk::{Options, Walker};
use crate::report::message as m;
use crate::report::{Hop, Issue};
use crate::validate::shape::InputValue;
use crate::validate::sink::{At, Step};
use core::marker::PhantomData;
use serde_core::de::DeserializeOwned;
use serde_json::Value;

/// A value of a patch, with the place that its faults are reported at.
#[derive(Clone)]
pub struct Part<'a> {
    pub(super) walker: &'a Walker<'a>,
    pub(super) cursor: Cursor<'a>,
    pub(super) at: &'a At<'a>,
    /// Whether the field that it is for has a `sanitize = f` for its whole value.
    pub(super) is_rewritten: bool,
    /// Whether the graph has no description of that field, so that nothing has looked at this value.
    pub(super) is_unchecked: bool,
}

impl<'a> Part<'a> {
    pub(super) fn new(walker: &'a Walker<'a>, cursor: Cursor<'a>, at: &'a At<'a>) -> Self {
        Self { walker, cursor, at, is_rewritten: false, is_unchecked: false }
    }

    pub(super) fn is_null(&self) -> bool {
        self.walker.tree.is_null(self.cursor.index)
    }

    /// The value as untyped JSON. `None` if a fault was reported.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn to_json(&self) -> Option<Value> {
        self.site().read(PhantomData::<Value>).map(|json| *json).map_err(|_| self.refuse()).ok()
    }

    /// Whether `check` reports nothing at this place.
    pub(super) fn passes(&self, check: impl FnOnce(&At<'_>)) -> bool {
        let before = self.at.sink.faults.get();
        check(self.at);
        self.at.sink.faults.get() == before
    }

    /// Gives each key of this object, with its value.
    pub(super) fn entries<K: DeserializeOwned>(&self, mut each: impl FnMut(K, &Part<'_>)) {
        let tree = self.walker.tree;
        let graph = self.walker.graph;
        if !tree.is_object(self.cursor.index) {
            return self.refuse();
        }
        // The graph does not tell which of its maps this is, so a key is shown only if that of any map would be.
        let maps = graph.nodes.iter().flat_map(|node| &node.clauses);
        let key_nodes = maps.filter_map(|clause| if let Clause::Map { key, .. } = clause { Some(*key) } else { None });
        // Of two equal keys the last one counts, as in any map.
        let last: std::collections::HashMap<_, _> = self.cursor.members().map(|key| (tree.text(key), key)).collect();
        for key in self.cursor.members().filter(|key| last[tree.text(*key)] == *key) {
            let hop = |_| Hop::Key(key_nodes.clone().fold(tree.text(key), |key, id| graph.shown_key(id, key)).into());
            let at = self.at.step(Step::Entry(&hop));
            let part = Part { cursor: self.cursor.to(key + 1), at: &at, is_rewritten: false, ..*self };
            match Input::new(self.walker, self.cursor.to(key)).read(PhantomData::<K>) {
                Ok(key) => each(*key, &part),
                Err(_) => part.refuse(),
            }
        }
    }

    pub(super) fn refuse(&self) {
        self.at.report(Issue::of(&m::INVALID_VALUE));
    }

    pub(super) fn site(&self) -> Input<'a> {
        Input::new(self.walker, self.cursor.clone())
    }

    /// Has `read` look at a copy in which that many levels of objects have no null entries.
    pub(super) fn without_nulls<R>(&self, levels: usize, read: impl FnOnce(&Part<'_>) -> R) -> R {
        let mut builder = Builder::new(usize::MAX);
        copy(&self.cursor, levels, &mut builder);
        let tree = builder.finish(self.walker.tree.dialect).with_source((*self.walker.tree.source).into());
        let walker = Walker::new(self.walker.graph, &tree, Options::DEFAULT);
        read(&Part::new(&walker, walker.cursor(0), self.at))
    }
}

#[cfg_attr(unoptimized, inline)]
fn copy(cursor: &Cursor<'_>, levels: usize, builder: &mut Builder) {
    let tree = cursor.tree();
    let token = cursor.tree().token(cursor.index);
    if token.tag == Tag::Stored {
        return builder.scalar(tree.scalar(cursor.index), token.flags, tree.span(cursor.index));
    }
    if !cursor.view().is_container() {
        return builder.copy(token);
    }
    builder.enter(token.tag, token.flags, tree.span(cursor.index));
    for member in cursor.members() {
        if token.tag == Tag::Array {
            copy(&cursor.to(member), 0, builder);
        } else if levels == 0 || !tree.is_null(member + 1) {
            copy(&cursor.to(member), 0, builder);
            copy(&cursor.to(member + 1), levels.saturating_sub(1), builder);
        }
    }
    builder.close(0);
}
