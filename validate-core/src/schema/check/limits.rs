//! Keeps a walk within its depth, its stack and its steps, and remembers answers so that few steps are needed.

use super::{Pass, Walker};
use crate::document::value;
use crate::graph::Id;
use crate::graph::memo::IdMap;
use crate::graph::walk::FREE_STEPS;
use crate::report::Issue;
use crate::report::message as m;
use crate::validate::stack;
use serde_json::Value;
use std::string::String;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    Unmeasured,
    /// The walk has been given a few steps for each value of the document.
    Measured,
    /// The steps have outrun the document, so answers are worth remembering.
    Repeating,
}

/// What few walks need.
#[derive(Default)]
pub(super) struct Notes {
    /// Answers by node, address and [`Question`].
    answers: IdMap,
    /// The issue of the last trial that gave no verdict.
    pub doubt: Option<Issue>,
    /// Room to hold a key as a `Value`.
    pub key: String,
}

#[derive(Clone, Copy)]
pub(super) enum Question {
    Fits,
    Faults,
}

impl Walker<'_> {
    #[cold]
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn apply_near_limits(&self, id: Id, value: &Value, pass: Pass<'_>) -> bool {
        if !self.may_step() {
            return self.too_complex(pass);
        }
        if self.stage.get() != Stage::Repeating || !self.is_trial.get() || !pass.wants_verdict() {
            return self.visit(id, value, pass);
        }
        if let Some(fits) = self.recall(id, value, Question::Fits) {
            return fits == 1 || pass.refuse(&|| Issue::of(&m::ANY));
        }
        let fits = self.visit(id, value, pass);
        if !self.has_doubt.get() && !matches!(pass.at, Some(at) if at.sink.has_doubt()) {
            self.remember(id, value, Question::Fits, fits.into());
        }
        fits
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn notes(&self) -> core::cell::RefMut<'_, Notes> {
        core::cell::RefMut::map(self.notes.borrow_mut(), |notes| &mut **notes.get_or_insert_default())
    }

    /// Refuses a value for what kept the last trial from a verdict.
    #[cold]
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn doubt(&self, pass: Pass<'_>) -> bool {
        let issue = self.notes().doubt.clone();
        self.give_up(issue.unwrap_or_else(|| Issue::of(&m::TOO_COMPLEX)), pass)
    }

    #[cold]
    #[cfg_attr(unoptimized, inline)]
    pub fn too_deep(&self, pass: Pass<'_>) -> bool {
        self.give_up(Issue::with(&m::TOO_DEEP, self.max_depth), pass)
    }

    #[cold]
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn too_complex(&self, pass: Pass<'_>) -> bool {
        self.give_up(Issue::of(&m::TOO_COMPLEX), pass)
    }

    #[cfg_attr(unoptimized, inline)]
    fn give_up(&self, issue: Issue, pass: Pass<'_>) -> bool {
        let Some(at) = pass.at else {
            self.has_doubt.set(true);
            self.notes().doubt = Some(issue);
            return false;
        };
        at.report(issue);
        !at.sink.is_stopped()
    }

    /// The pass for the members of an array or an object. `None` ends the walk, as that is beyond a limit.
    #[inline]
    pub(super) fn enter<'p>(&self, pass: Pass<'p>) -> Option<Pass<'p>> {
        if pass.levels > 0 && self.has_stack() {
            return Some(Pass { at: pass.at, levels: pass.levels - 1 });
        }
        _ = if pass.levels == 0 { self.too_deep(pass) } else { self.too_complex(pass) };
        None
    }

    #[inline]
    pub(super) fn has_stack(&self) -> bool {
        self.stack.abs_diff(stack::position()) < self.stack_room
    }

    /// Counts a step. A large document may take a few for each of its values. After that answers are remembered, and
    /// no node needs to meet a value more than a few times.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn may_step(&self) -> bool {
        if self.steps.get() == 0 && self.stage.get() != Stage::Repeating {
            let few = value::size(self.document).saturating_mul(16);
            let is_large = self.stage.get() == Stage::Unmeasured && few > FREE_STEPS;
            self.stage.set(if is_large { Stage::Measured } else { Stage::Repeating });
            self.steps.set(if is_large {
                few
            } else {
                few.saturating_mul(self.nodes.len()).saturating_add(FREE_STEPS)
            });
        }
        self.steps.replace(self.steps.get().saturating_sub(1)) > 0 && self.has_stack()
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn recall(&self, id: Id, value: &Value, question: Question) -> Option<usize> {
        self.notes().answers.get(&[id, value::address(value), question as usize, 0]).copied()
    }

    /// A scalar is quicker to check again, and may be a copy whose address is used again.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn remember(&self, id: Id, value: &Value, question: Question, answer: usize) {
        if value.is_array() || value.is_object() {
            self.notes().answers.insert([id, value::address(value), question as usize, 0], answer);
        }
    }
}
