//! One value of a patch, and how it reaches the field or entry that it is meant for.

use super::merge::Merge;
use super::{Patchable, graph};
use crate::document::Cursor;
use crate::document::tree::{ABSENT, Builder, Tag};
use crate::graph::Clause;
use crate::graph::input::Input;
use crate::graph::patch::Null;
use crate::graph::walk::{Options, Walker};
use crate::report::message as m;
use crate::report::{Hop, Issue};

use crate::validate::info::Field;
use crate::validate::plan::{Plan, PlanFor, WithContext};
use crate::validate::shape::{Core, FieldCode, InputValue};
use crate::validate::sink::{At, Step};
use core::marker::PhantomData;
use serde_core::de::DeserializeOwned;
use serde_json::Value;

/// A value of a patch, with the place that its faults are reported at.
#[derive(Clone)]
pub struct Part<'a> {
    walker: &'a Walker<'a>,
    cursor: Cursor<'a>,
    at: &'a At<'a>,
    /// Whether the field that it is for has a `sanitize = f` for its whole value.
    is_rewritten: bool,
    /// Whether the graph has no description of that field, so that nothing has looked at this value.
    is_unchecked: bool,
}

impl<'a> Part<'a> {
    pub(super) fn new(walker: &'a Walker<'a>, cursor: Cursor<'a>, at: &'a At<'a>) -> Self {
        Self { walker, cursor, at, is_rewritten: false, is_unchecked: false }
    }

    pub(super) fn is_null(&self) -> bool {
        self.walker.tree.is_null(self.cursor.index)
    }

    /// The value as untyped JSON. `None` if a fault was reported.
    pub(super) fn to_json(&self) -> Option<Value> {
        self.site().read(PhantomData::<Value>).map(|json| *json).map_err(|_| self.refuse()).ok()
    }

    /// Whether this object passes the patch of a `T`, `read_only` included. The graph of an outer type has asked that
    /// already, unless it could not see the way here.
    fn may_change<T: Patchable>(&self) -> bool {
        let (graph, id) = graph::<T>();
        let walker = Walker::new(graph, self.walker.tree, Options::DEFAULT);
        !self.is_unchecked || self.passes(|at| walker.check_form(id, &self.cursor, at))
    }

    /// Whether `check` reports nothing at this place.
    pub(super) fn passes(&self, check: impl FnOnce(&At<'_>)) -> bool {
        let before = self.at.sink.faults.get();
        check(self.at);
        self.at.sink.faults.get() == before
    }

    /// Changes the fields that this object names.
    pub(super) fn fields<T: Patchable>(&self, value: &mut T) {
        if !self.may_change::<T>() {
            return;
        }
        let (graph, id) = graph::<T>();
        let walker = Walker::new(graph, self.walker.tree, Options::DEFAULT);
        let Some(sent) = walker.changes(id, &self.cursor) else { return self.refuse() };
        for (index, key, cursor) in sent {
            // The properties after those of the fields are the keys that are reserved for read-only ones.
            let Some(field) = T::type_info().fields.get(index) else { return self.refuse() };
            let named = self.at.step(key.map_or(Step::Here, Step::Key));
            let at = named.step(Step::Marks(field));
            let is_reset = walker.tree.is_null(cursor.index)
                && graph.change_of(id, index).is_some_and(|change| change.null == Null::Resets);
            let cursor = if is_reset { cursor.to(ABSENT) } else { cursor };
            value.__merge(
                index,
                &Part {
                    walker: &walker,
                    cursor,
                    at: &at,
                    is_rewritten: field.has(Field::REWRITTEN_WHOLE),
                    is_unchecked: graph.change_of(id, index).is_none_or(|change| !change.is_described),
                },
            );
        }
        value.__sanitize_whole();
    }

    /// Changes one field. Sanitizers see only what was sent, unless they are for the whole of it.
    pub fn field<F, C: 'static, P: Plan<F, C>, S: Merge<F>>(
        &self,
        value: &mut F,
        _plan: PlanFor<F, P>,
        _strategy: PlanFor<F, S>,
        code: &FieldCode<'_, F, C>,
    ) {
        let own = |value: &mut F| {
            if let Some(sanitize) = code.sanitize {
                sanitize(value);
            }
        };
        let decode = |part: &Part<'_>| {
            let mut new = match code.default.filter(|_| part.cursor.index == ABSENT) {
                Some((default, _)) => default(),
                None => P::decode(part.site()).ok().map(|new| *new),
            };
            match &mut new {
                Some(new) => P::sanitize(new, &mut part.at.depth()),
                None => part.refuse(),
            }
            new
        };
        if self.is_null() || !S::MERGING.is_merged() {
            if let Some(new) = decode(self) {
                *value = new;
                own(value);
            }
            return;
        }
        if !matches!(S::MERGING.core, Core::Replaced) {
            S::merge(value, None, self);
            return own(value);
        }
        // The new entries make a value of the field's type, which is read and sanitized as any other.
        let Some(mut added) = self.without_nulls(S::MERGING.maps, decode) else { return };
        if !self.is_rewritten {
            own(&mut added);
        }
        S::merge(value, Some(added), self);
        if self.is_rewritten {
            own(value);
        }
    }

    /// A struct where there was none, for which the patch must have every required field.
    pub(super) fn whole<T: Patchable>(&self) -> Option<T> {
        if !self.may_change::<T>() {
            return None;
        }
        self.without_nulls(usize::MAX, |part| {
            if let Ok(mut value) = part.site().read(PhantomData::<T>) {
                <WithContext as Plan<T, T::Context>>::sanitize(&mut value, &mut part.at.depth());
                return Some(*value);
            }
            let graph = crate::decode::graph::<T, T::Context>();
            let walker = Walker::new(graph, part.walker.tree, Options::DEFAULT);
            if part.passes(|at| walker.run_from(graph.root, at, false)) {
                part.refuse();
            }
            None
        })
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
            let hop = || Hop::Key(key_nodes.clone().fold(tree.text(key), |key, id| graph.shown_key(id, key)).into());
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

    fn site(&self) -> Input<'a> {
        Input::new(self.walker, self.cursor.clone())
    }

    /// Has `read` look at a copy in which that many levels of objects have no null entries.
    fn without_nulls<R>(&self, levels: usize, read: impl FnOnce(&Part<'_>) -> R) -> R {
        let mut builder = Builder::new(usize::MAX);
        copy(&self.cursor, levels, &mut builder);
        let tree = builder.finish(self.walker.tree.dialect).with_source((*self.walker.tree.source).into());
        let walker = Walker::new(self.walker.graph, &tree, Options::DEFAULT);
        read(&Part::new(&walker, walker.cursor(0), self.at))
    }
}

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
