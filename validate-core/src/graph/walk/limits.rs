//! Keeps a walk within its stack, its steps and its async rules, and remembers answers so that few steps are needed.

use super::{FREE_STEPS, Pass, Question, Walker};
use crate::document::{Cursor, View};
use crate::graph::{Id, Node};
use crate::report::message as m;
use crate::validate::stack;

impl Walker<'_> {
    /// Counts a step that may repeat work. After too many it refuses, and gives `false`.
    #[inline]
    pub fn may_step(&self, pass: &Pass<'_>) -> bool {
        let (steps, allowed) = self.steps.get();
        self.steps.set((steps + 1, allowed));
        let may = self.has_stack() && (steps < allowed || self.allow_more());
        if !may {
            self.refuse_as(*pass, None, &m::TOO_COMPLEX);
        }
        may
    }

    /// Starts no async rule inside a collection that may have too many items.
    ///
    /// A collection is walked item by item only if it did not decode, or is merged by a patch. There is then no value to
    /// run its rules on, so its limits are held against what was sent.
    pub(super) fn hold_back_excess(node: &Node, cursor: &Cursor<'_>, pass: &Pass<'_>) {
        if node.limits.is_empty() || !cursor.view().is_container() {
            return;
        }
        let is_merged = node.typed.is_none();
        let count = if is_merged {
            cursor.entries().filter(|(_, value)| !matches!(value.view(), View::Null)).count()
        } else {
            cursor.count()
        };
        if !node.limits.iter().all(|limit| limit.allows(count)) {
            pass.at.hold_back_items();
        }
    }

    #[inline(never)]
    pub(super) fn walk_once(&self, id: Id, cursor: &Cursor<'_>, pass: Pass<'_>) {
        let question = if self.reading.is_lenient.get() { Question::FailsLeniently } else { Question::Fails };
        match self.recall(id, cursor, question) {
            Some(0) => {}
            Some(_) => self.refuse_as(pass, None, &m::ANY),
            None => {
                self.walk(id, cursor, pass);
                if !pass.at.sink.has_doubt() {
                    self.remember(id, cursor, question, usize::from(pass.is_over()));
                }
            }
        }
    }

    #[inline]
    pub(super) fn has_stack(&self) -> bool {
        self.stack.abs_diff(stack::position()) < self.stack_room
    }

    /// A large document may take a few steps for each of its values. After that answers are remembered, and no node
    /// needs to meet a value more than a few times.
    #[cold]
    fn allow_more(&self) -> bool {
        if self.is_repeating.get() {
            return false;
        }
        let steps = self.steps.get().0;
        let few = self.tree.len().saturating_mul(16);
        let most = few.saturating_mul(self.graph.nodes.len()).saturating_add(2 * FREE_STEPS);
        self.is_repeating.set(steps >= few);
        self.steps.set((steps, if steps < few { few } else { most }));
        true
    }

    pub(super) fn recall(&self, id: Id, cursor: &Cursor<'_>, question: Question) -> Option<usize> {
        self.memo.borrow().get(&[id, self.memo_key(cursor)?, question as usize, 0]).copied()
    }

    pub(super) fn remember(&self, id: Id, cursor: &Cursor<'_>, question: Question, answer: usize) {
        if let Some(key) = self.memo_key(cursor) {
            self.memo.borrow_mut().insert([id, key, question as usize, 0], answer);
        }
    }

    /// A scalar is quicker to check again, and a subset has no identity of its own.
    fn memo_key(&self, cursor: &Cursor<'_>) -> Option<usize> {
        (cursor.view().is_container() && cursor.subset.is_none()).then_some(cursor.index as usize)
    }
}
