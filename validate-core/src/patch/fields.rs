//! Hands the entries of a patch's object to the fields of a struct.

use super::part::Part;
use super::patchable::{Patchable, graph};
use crate::document::tree::ABSENT;
use crate::graph::patch::Null;
use crate::graph::walk::{Options, Walker};
use crate::validate::info::Field;
use crate::validate::plan::{Plan, WithContext};
use crate::validate::shape::InputValue;
use crate::validate::sink::Step;
use core::marker::PhantomData;

impl Part<'_> {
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

    /// Whether this object passes the patch of a `T`, `read_only` included. The graph of an outer type has asked that
    /// already, unless it could not see the way here.
    fn may_change<T: Patchable>(&self) -> bool {
        let (graph, id) = graph::<T>();
        let walker = Walker::new(graph, self.walker.tree, Options::DEFAULT);
        !self.is_unchecked || self.passes(|at| walker.check_form(id, &self.cursor, at))
    }
}
