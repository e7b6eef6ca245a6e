//! `anyOf`, `oneOf`, `not` and `if`. If no branch of a choice fits, the nearest one's faults are reported.

use super::guide::{self, Guide};
use super::limits::Question;
use super::values::as_list;
use super::{Check, Pass, Walker, is_of, values};
use crate::document::coerce::Coerce;
use crate::document::{Kinds, value};
use crate::graph::Id;
use crate::report::Issue;
use crate::report::message as m;
use crate::sort;
use serde_json::Value;
use std::sync::{Arc, OnceLock};
use std::vec::Vec;

pub(in crate::schema) struct Choice {
    pub branches: Vec<Id>,
    /// Whether exactly one branch must fit, rather than at least one.
    pub exclusive: bool,
    /// Made on first use, when all nodes are there.
    guide: OnceLock<Guide>,
}

impl Choice {
    #[cfg_attr(unoptimized, inline)]
    pub fn new(branches: Vec<Id>, exclusive: bool) -> Self {
        Self { branches, exclusive, guide: OnceLock::new() }
    }
}

/// Several of `if` and `then`, which often ask for different values of one property. The guide tells which may hold.
pub(in crate::schema) struct Cases {
    /// In ascending order.
    conditions: Choice,
    outcomes: Vec<Id>,
}

impl Cases {
    /// Makes one check of those that have no `else`, if there are several.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn group(checks: &mut Vec<Check>) {
        let case = |check: &Check| match check {
            Check::If(condition, outcomes) if outcomes[1].is_none() => Some((*condition, outcomes[0]?)),
            _ => None,
        };
        let mut conditions = Vec::new();
        let mut outcomes = Vec::new();
        for check in &*checks {
            if let Some((condition, outcome)) = case(check) {
                conditions.push(condition);
                outcomes.push(outcome);
            }
        }
        if conditions.len() < 2 {
            return;
        }
        let mut cases = Self { conditions: Choice::new(Vec::new(), false), outcomes: Vec::new() };
        for at in sort::order_of(&conditions) {
            cases.conditions.branches.push(conditions[at]);
            cases.outcomes.push(outcomes[at]);
        }
        checks.retain(|check| case(check).is_none());
        checks.push(Check::Cases(Arc::new(cases)));
    }
}

impl Walker<'_> {
    #[inline]
    fn guide<'c>(&self, choice: &'c Choice) -> &'c Guide {
        choice.guide.get_or_init(|| Guide::new(self.nodes, &choice.branches))
    }

    /// The branches that the value may fit.
    #[inline]
    pub fn candidates<'c>(&self, choice: &'c Choice, value: &Value) -> &'c [Id] {
        if self.coerce == Coerce::NONE { self.guide(choice).narrow(value) } else { &choice.branches }
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    pub(super) fn choice(&self, choice: &Choice, value: &Value, pass: Pass<'_>) -> bool {
        match self.candidates(choice, value) {
            // The verdict of a lone candidate is that of the choice, and needs no trial.
            [only] if pass.wants_verdict() => self.apply(*only, value, pass),
            branches => self.try_branches(choice, branches, value, pass),
        }
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn try_branches(&self, choice: &Choice, branches: &[Id], value: &Value, pass: Pass<'_>) -> bool {
        let mut has_fitted = false;
        let mut has_doubt = false;
        for id in branches {
            match self.try_fit(*id, value, pass) {
                Some(true) if !choice.exclusive => return true,
                Some(true) if has_fitted => return pass.refuse(&|| Issue::of(&m::AMBIGUOUS)),
                Some(true) => has_fitted = true,
                Some(false) => {}
                None => has_doubt = true,
            }
        }
        if has_doubt {
            self.doubt(pass)
        } else {
            has_fitted || pass.at.is_some() && self.none_fits(choice, value, pass)
        }
    }

    #[cold]
    #[cfg_attr(unoptimized, inline)]
    fn none_fits(&self, choice: &Choice, value: &Value, pass: Pass<'_>) -> bool {
        let (Some(at), false) = (pass.at, pass.wants_verdict()) else { return pass.refuse(&|| Issue::of(&m::ANY)) };
        let before = pass.faults();
        match self.nearest(choice, value, pass) {
            Some(id) if at.sink.keeps() => _ = self.apply(id, value, pass),
            Some(id) => at.sink.add_faults(self.faults(id, value, pass)),
            None => return pass.refuse(&|| self.no_branch(choice, value)),
        }
        // A rule of the caller's may have changed its mind.
        !at.sink.is_stopped() && (pass.faults() > before || pass.refuse(&|| Issue::of(&m::ANY)))
    }

    /// The first branch that the value fits.
    #[cfg_attr(unoptimized, inline)]
    pub fn first_fit(&self, choice: &Choice, value: &Value) -> Option<Id> {
        self.candidates(choice, value).iter().copied().find(|id| self.fits(*id, value))
    }

    /// Of the branches for the value's type: the one that its tag names, else the one that knows most of its keys,
    /// else the one with the fewest faults.
    #[cfg_attr(unoptimized, inline)]
    pub fn nearest(&self, choice: &Choice, value: &Value, pass: Pass<'_>) -> Option<Id> {
        if let Some(named) = self.guide(choice).named(value) {
            return named.ok();
        }
        let candidates = self.of_its_type(choice, value);
        if candidates.len() < 2 {
            return candidates.first().copied();
        }
        let mut best = None;
        let mut are_constants = true;
        for &id in &candidates {
            are_constants &= self.constants(id).is_some();
        }
        if are_constants {
            return None;
        }
        for &id in &candidates {
            let known = guide::keys_known(self.nodes, id, value);
            if matches!(best, Some((_, most, _)) if known < most) {
                continue;
            }
            let faults = self.faults(id, value, pass);
            if !matches!(best, Some((_, most, fewest)) if known == most && faults >= fewest) {
                best = Some((id, known, faults));
            }
        }
        Some(best?.0)
    }

    #[cfg_attr(unoptimized, inline)]
    fn of_its_type(&self, choice: &Choice, value: &Value) -> Vec<Id> {
        let mut branches = Vec::new();
        for &id in &choice.branches {
            let kinds = self.program.kinds(id);
            if is_of(kinds, value) || values::converted(value, kinds, self.coerce).is_some() {
                branches.push(id);
            }
        }
        branches
    }

    #[cfg_attr(unoptimized, inline)]
    fn faults(&self, id: Id, value: &Value, pass: Pass<'_>) -> usize {
        let Some(at) = pass.at else { return 0 };
        if let Some(faults) = self.recall(id, value, Question::Faults) {
            return faults;
        }
        let faults = at.count(|at| _ = self.apply(id, value, Pass { at: Some(&at), levels: pass.levels }));
        self.remember(id, value, Question::Faults, faults);
        faults
    }

    /// The values that a branch allows, if it only lists them.
    #[cfg_attr(unoptimized, inline)]
    fn constants(&self, id: Id) -> Option<&[Value]> {
        match &self.nodes[self.program.core(id)].checks[..] {
            [Check::Among(listed)] => Some(&listed.values),
            _ => None,
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn no_branch(&self, choice: &Choice, value: &Value) -> Issue {
        if let Some(Err(issue)) = self.guide(choice).named(value) {
            return issue;
        }
        let mut allowed = Vec::new();
        for id in self.of_its_type(choice, value) {
            allowed.extend_from_slice(self.constants(id).unwrap_or_default());
        }
        if !allowed.is_empty() {
            return Issue::one_of(as_list(&allowed), Some(value.as_str().unwrap_or_default()));
        }
        let mut kinds = Kinds::NONE;
        for id in &choice.branches {
            kinds = kinds | self.program.kinds(*id);
        }
        kinds.mismatch(value::view(value).kind())
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    pub(super) fn not(&self, id: Id, value: &Value, pass: Pass<'_>) -> bool {
        match self.try_fit(id, value, pass) {
            Some(fits) => !fits || pass.refuse(&|| Issue::of(&m::NOT)),
            None => self.doubt(pass),
        }
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    pub(super) fn cases(&self, cases: &Cases, value: &Value, pass: Pass<'_>) -> bool {
        for condition in self.candidates(&cases.conditions, value) {
            let at = cases.conditions.branches.partition_point(|other| other < condition);
            if !self.conditional(*condition, &[Some(cases.outcomes[at]), None], value, pass) {
                return false;
            }
        }
        true
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    pub(super) fn conditional(&self, condition: Id, outcomes: &[Option<Id>; 2], value: &Value, pass: Pass<'_>) -> bool {
        if matches!(outcomes, [None, None]) {
            return true;
        }
        let Some(holds) = self.try_fit(condition, value, pass) else { return self.doubt(pass) };
        match outcomes[usize::from(!holds)] {
            Some(id) => self.apply(id, value, pass),
            None => true,
        }
    }
}
