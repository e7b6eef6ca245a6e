//! Untagged enums. If no branch fits, the nearest one's faults are reported.

use super::{Pass, Question, Walker};
use crate::collect::CollectVec;
use crate::document::{Cursor, Kinds, View};
use crate::graph::{Choice, Id};
use crate::report::Issue;
use crate::report::message as m;
use core::cmp::Reverse;
use std::vec::Vec;

impl Walker<'_> {
    pub(super) fn choice(&self, choice: &Choice, cursor: &Cursor<'_>, pass: Pass<'_>) {
        let mut fitting = None;
        let mut doubt = None;
        for id in &choice.branches {
            match self.try_fit(*id, cursor, pass) {
                Ok(true) => {
                    (fitting, doubt) = (Some(*id), None);
                    break;
                }
                Ok(false) => {}
                Err(issue) => doubt = Some(std::boxed::Box::new(issue)),
            }
        }
        match (doubt, fitting) {
            (Some(doubt), _) => self.refuse(pass, *doubt),
            // A Rust type that gets here could not be decoded as a whole, so its parts' rules are due.
            (_, Some(id)) if pass.rules => self.same(id, cursor, pass),
            (_, Some(_)) => {}
            _ if pass.at.sink.stops_at_first() && !pass.at.sink.keeps() => {
                self.refuse_with(&pass, || Issue::of(&m::ANY))
            }
            _ => match self.nearest(choice, cursor, pass) {
                Some(id) if pass.at.sink.keeps() => {
                    if !self.refuse_undecided(choice, id, cursor, pass) {
                        self.same(id, cursor, pass);
                    }
                }
                Some(id) => pass.at.sink.add_faults(self.faults(id, cursor, pass)),
                None => self.no_branch(choice, cursor, pass),
            },
        }
    }

    /// The branch that the value is meant for. One that needs no coercion comes first, except
    /// where all input is text.
    pub(super) fn pick(&self, choice: &Choice, cursor: &Cursor<'_>, pass: Pass<'_>) -> Option<Id> {
        let first = || choice.branches.iter().copied().find(|id| self.try_fit(*id, cursor, pass) == Ok(true));
        let lenient = self.reading.is_lenient.replace(self.tree.dialect.is_flat());
        let exact = first();
        self.reading.is_lenient.set(lenient);
        exact.or_else(first).or_else(|| self.nearest(choice, cursor, pass))
    }

    /// The branches for the value's type.
    pub(super) fn candidates(&self, choice: &Choice, cursor: &Cursor<'_>) -> Vec<Id> {
        choice.branches.iter().copied().filter(|id| self.is_for(*id, cursor)).collect_vec()
    }

    /// Of the candidates: one that the value names, then the one that knows most of its keys, then the one with the
    /// fewest faults.
    fn nearest(&self, choice: &Choice, cursor: &Cursor<'_>, pass: Pass<'_>) -> Option<Id> {
        let candidates = self.named_among(self.candidates(choice, cursor), cursor);
        let is_alone = candidates.len() == 1;
        candidates.into_iter().min_by_key(|id| {
            (!is_alone).then(|| (Reverse(self.keys_known(*id, cursor)), self.faults(*id, cursor, pass)))
        })
    }

    fn is_for(&self, id: Id, cursor: &Cursor<'_>) -> bool {
        let is_fraction = cursor.view().kind() == Kinds::DECIMAL;
        if is_fraction { self.graph.kinds(id).has(Kinds::DECIMAL) } else { Self::accepts(self.graph.kinds(id), cursor) }
    }

    pub(super) fn keys_known(&self, id: Id, cursor: &Cursor<'_>) -> usize {
        let names =
            matches!(cursor.view(), View::Object).then(|| self.names_read(id, cursor)).flatten().unwrap_or_default();
        names.iter().filter(|name| cursor.entry(name).is_some()).count()
    }

    fn faults(&self, id: Id, cursor: &Cursor<'_>, pass: Pass<'_>) -> usize {
        self.recall(id, cursor, Question::Faults).unwrap_or_else(|| {
            let faults = pass
                .at
                .count(|at| self.same(id, cursor, Pass { rules: false, trial: true, ..Pass::new(&at, pass.levels) }));
            self.remember(id, cursor, Question::Faults, faults);
            faults
        })
    }

    #[cold]
    fn no_branch(&self, choice: &Choice, cursor: &Cursor<'_>, pass: Pass<'_>) {
        let kinds = choice.branches.iter().map(|id| self.graph.kinds(*id)).fold(Kinds::NONE, Kinds::or);
        self.refuse_with(&pass, || choice.worded(cursor.mismatch(kinds)));
    }
}
