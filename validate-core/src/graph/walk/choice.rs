//! Untagged enums, `anyOf` and `oneOf`. If no branch fits, the nearest one's faults are reported.

use super::{Pass, Question, Walker};
use crate::document::{Doc, Kinds, View, value};
use crate::graph::{Choice, Clause, Id};
use crate::report::message as m;
use crate::report::{Issue, Param};
use core::cmp::Reverse;
use std::vec::Vec;

impl Walker<'_> {
    /// The branches that the value may fit.
    #[inline]
    pub fn candidates<'c>(&self, choice: &'c Choice, doc: &Doc<'_>) -> &'c [Id] {
        match (&choice.guide, doc) {
            (Some(guide), Doc::Json(value)) if value.is_object() => guide.narrow(value).unwrap_or(&choice.branches),
            _ => &choice.branches,
        }
    }

    pub(super) fn choice(&self, choice: &Choice, doc: &Doc<'_>, pass: &Pass<'_>) {
        let (branches, sink) = (self.candidates(choice, doc), pass.at.sink);
        if let (Doc::Json(value), true) = (doc, sink.stops_at_first() && !sink.keeps()) {
            // The verdict of a lone candidate is that of the choice, and needs no trial.
            let kind = value::kind(value);
            let mut candidates = branches.iter().filter(|id| self.graph[**id].may_pass.has(kind));
            if let (Some(only), None) = (candidates.next(), candidates.next()) {
                return self.apply(*only, doc, pass);
            }
        }
        self.try_branches(choice, branches, doc, *pass);
    }

    #[inline(never)]
    fn try_branches(&self, choice: &Choice, branches: &[Id], doc: &Doc<'_>, pass: Pass<'_>) {
        let (mut fitting, mut doubt) = (None, None);
        for id in branches {
            match self.try_fit(*id, doc, pass) {
                Ok(true) if fitting.is_some() => return self.refuse_with(&pass, || Issue::of(&m::AMBIGUOUS)),
                Ok(true) => fitting = Some(*id),
                Ok(false) => {}
                Err(issue) => doubt = Some(std::boxed::Box::new(issue)),
            }
            if fitting.is_some() && !choice.exclusive {
                doubt = None;
                break;
            }
        }
        match (doubt, fitting) {
            (Some(doubt), _) => self.refuse(pass, *doubt),
            // A Rust type that gets here could not be decoded as a whole, so its parts' rules are due.
            (_, Some(id)) if pass.rules && self.value.is_none() => self.same(id, doc, pass),
            (_, Some(_)) => {}
            _ if pass.at.sink.stops_at_first() && !pass.at.sink.keeps() => {
                self.refuse_with(&pass, || Issue::of(&m::ANY))
            }
            _ => match self.nearest(choice, doc, pass) {
                Some(id) if pass.at.sink.keeps() => self.same(id, doc, pass),
                Some(id) => pass.at.sink.add_faults(self.faults(id, doc, pass)),
                None => self.no_branch(choice, doc, pass),
            },
        }
    }

    /// The branch that the value is meant for. One that needs no coercion comes first, except
    /// where all input is text.
    pub(super) fn pick(&self, choice: &Choice, doc: &Doc<'_>, pass: Pass<'_>) -> Option<Id> {
        let first = || choice.branches.iter().copied().find(|id| self.try_fit(*id, doc, pass) == Ok(true));
        let lenient = self.reading.is_lenient.replace(self.tree.dialect.is_flat());
        let exact = first();
        self.reading.is_lenient.set(lenient);
        exact.or_else(first).or_else(|| self.nearest(choice, doc, pass))
    }

    /// Of the branches for the value's type: the one that its tag names, else the one that knows
    /// most of its keys, else the one with the fewest faults.
    pub fn nearest(&self, choice: &Choice, doc: &Doc<'_>, pass: Pass<'_>) -> Option<Id> {
        if let Some(named) = choice.guide.as_ref().and_then(|guide| guide.named(doc)) {
            return named.ok();
        }
        let candidates: Vec<_> = choice.branches.iter().copied().filter(|id| self.is_for(*id, doc)).collect();
        if candidates.len() > 1 && candidates.iter().all(|id| self.constants(*id).is_some()) {
            return None;
        }
        let is_alone = candidates.len() == 1;
        candidates.into_iter().min_by_key(|id| {
            (!is_alone).then(|| (Reverse(self.keys_known(choice, *id, doc)), self.faults(*id, doc, pass)))
        })
    }

    fn is_for(&self, id: Id, doc: &Doc<'_>) -> bool {
        let is_fraction = doc.view().kind() == Kinds::DECIMAL && self.graph.root_is_typed();
        if is_fraction { self.graph.kinds(id).has(Kinds::DECIMAL) } else { Self::accepts(self.graph.kinds(id), doc) }
    }

    fn keys_known(&self, choice: &Choice, id: Id, doc: &Doc<'_>) -> usize {
        if let Some(guide) = &choice.guide {
            return guide.keys_known(self.graph, id, doc);
        }
        let names = matches!(doc.view(), View::Object).then(|| self.names_read(id, doc)).flatten().unwrap_or_default();
        names.iter().filter(|name| doc.entry(name).is_some()).count()
    }

    fn faults(&self, id: Id, doc: &Doc<'_>, pass: Pass<'_>) -> usize {
        self.recall(id, doc, Question::Faults).unwrap_or_else(|| {
            let faults = pass
                .at
                .count(|at| self.same(id, doc, Pass { rules: false, trial: true, ..Pass::new(&at, pass.levels) }));
            self.remember(id, doc, Question::Faults, faults);
            faults
        })
    }

    /// The values that a branch allows, if it only lists them.
    fn constants(&self, id: Id) -> Option<Vec<Param>> {
        match &self.graph[self.graph.core(id)].clauses[..] {
            [Clause::Keyword(keyword)] => Some(keyword.listed()?.iter().map(Param::from).collect()),
            _ => None,
        }
    }

    #[cold]
    fn no_branch(&self, choice: &Choice, doc: &Doc<'_>, pass: Pass<'_>) {
        if let Some(Err(issue)) = choice.guide.as_ref().and_then(|guide| guide.named(doc)) {
            return self.refuse(pass, issue);
        }
        let candidates = choice.branches.iter().filter(|id| self.is_for(**id, doc));
        let allowed: Vec<_> = candidates.filter_map(|id| self.constants(*id)).flatten().collect();
        if allowed.is_empty() {
            return self.mismatch(
                choice.branches.iter().map(|id| self.graph.kinds(*id)).fold(Kinds::NONE, Kinds::or),
                doc,
                pass,
            );
        }
        self.refuse(pass, Issue::one_of(Param::List(allowed), Some(doc.text())));
    }
}
