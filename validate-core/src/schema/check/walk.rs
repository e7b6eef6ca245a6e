//! The walk of a value against a node, within limits on its depth, its stack and its steps.
//!
//! Every step returns whether the walk goes on. A walk without a place wants only a verdict, and ends at the first
//! fault, so it takes a node's [simplified](super::simplify) check. One with a place takes the checks as they were
//! written, reports each fault there, and ends when the sink has had enough.

use super::limits::{Notes, Stage};
use super::{Check, Listed, Matcher, Node, Program, ROOT, type_index, type_of, values};
use crate::document::coerce::Coerce;
use crate::document::{Kinds, MAX_DEPTH, value};
use crate::gate::SECRET_FIELD;
use crate::graph::Id;
use crate::graph::walk::{FREE_STEPS, STACK_PER_LEVEL};
use crate::report::message as m;
use crate::report::{Issue, Number};
use crate::rules::{self, bounds::Op};
use crate::validate::sink::{At, Sink, Step};
use crate::validate::stack;
use core::cell::{Cell, RefCell};
use serde_json::Value;
use std::boxed::Box;
use std::string::ToString;

pub(in crate::schema) struct Walker<'a> {
    pub program: &'a Program,
    pub(super) nodes: &'a [Node],
    pub(super) document: &'a Value,
    pub(super) max_depth: usize,
    /// What a value may be converted to, while coercion looks for the branch that it is meant for.
    pub(super) coerce: Coerce,
    /// Where the stack was when the walk began, and how far it may grow.
    pub(super) stack: usize,
    pub(super) stack_room: usize,
    /// How many more nodes may be entered in place, before `stage` moves on.
    pub(super) steps: Cell<usize>,
    pub(super) stage: Cell<Stage>,
    /// Whether a branch or a condition is being tried.
    pub(super) is_trial: Cell<bool>,
    /// Whether the walk without a place has ended for a limit, and not for a fault.
    pub(super) has_doubt: Cell<bool>,
    pub(super) notes: RefCell<Option<Box<Notes>>>,
}

/// Where one value is.
#[derive(Clone, Copy)]
pub(in crate::schema) struct Pass<'p> {
    /// `None` if only a verdict is wanted.
    pub at: Option<&'p At<'p>>,
    /// How many more levels the value may have.
    pub levels: usize,
}

impl Pass<'_> {
    /// Does work one step further on the path.
    #[inline]
    pub fn step(self, step: Step<'_>, work: &dyn Fn(Pass<'_>) -> bool) -> bool {
        match self.at {
            None => work(self),
            Some(at) => work(Pass { at: Some(&at.step(step)), levels: self.levels }),
        }
    }

    /// Refuses with an issue that is made only if somebody will read it.
    #[inline]
    pub(super) fn refuse(self, issue: &dyn Fn() -> Issue) -> bool {
        match self.at {
            None => false,
            Some(at) => report(at, issue),
        }
    }

    /// Whether the first fault ends the walk, and nobody reads its issue.
    #[inline]
    pub(super) fn wants_verdict(self) -> bool {
        match self.at {
            None => true,
            Some(at) => at.sink.stops_at_first() && !at.sink.keeps(),
        }
    }

    #[inline]
    pub fn faults(self) -> usize {
        match self.at {
            None => 0,
            Some(at) => at.sink.faults.get(),
        }
    }
}

#[cold]
#[cfg_attr(unoptimized, inline)]
fn report(at: &At<'_>, issue: &dyn Fn() -> Issue) -> bool {
    if at.sink.keeps() {
        at.report(issue());
    } else {
        at.sink.fail();
    }
    !at.sink.is_stopped()
}

/// Whether the value is of one of these types. JSON Schema counts 1.0 as an integer.
#[cfg_attr(unoptimized, inline)]
pub(in crate::schema) fn is_of(kinds: Kinds, value: &Value) -> bool {
    kinds.has(value::kind(value))
        || kinds.has(Kinds::INTEGER) && matches!(value, Value::Number(number) if Number::from(number).is_whole())
}

impl Program {
    #[inline]
    pub fn is_valid(&self, value: &Value) -> bool {
        if self.has_extensions {
            return self.passes_extensions(value);
        }
        Walker::new(self, value, MAX_DEPTH).node(ROOT, value, Pass { at: None, levels: MAX_DEPTH })
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn passes_extensions(&self, value: &Value) -> bool {
        let sink = Sink::verdict();
        self.report(value, MAX_DEPTH, &sink.root());
        sink.passed()
    }

    /// Whether the value is valid, if that can be told without running code of the caller's. Most values are, and a
    /// walk that keeps track of places costs more.
    #[inline]
    pub fn is_plainly_valid(&self, value: &Value) -> bool {
        !self.has_extensions && self.is_valid(value)
    }

    /// Reports the faults of a value.
    #[cfg_attr(unoptimized, inline)]
    pub fn report(&self, value: &Value, max_depth: usize, at: &At<'_>) {
        Walker::new(self, value, max_depth).visit(ROOT, value, Pass { at: Some(at), levels: max_depth });
    }
}

impl<'a> Walker<'a> {
    #[inline]
    pub fn new(program: &'a Program, document: &'a Value, max_depth: usize) -> Self {
        Self {
            program,
            nodes: &program.nodes,
            document,
            max_depth,
            coerce: Coerce::NONE,
            stack: stack::position(),
            stack_room: max_depth.max(MAX_DEPTH).saturating_mul(STACK_PER_LEVEL),
            steps: Cell::new(FREE_STEPS),
            stage: Cell::new(Stage::Unmeasured),
            is_trial: Cell::new(false),
            has_doubt: Cell::new(false),
            notes: RefCell::new(None),
        }
    }

    /// Walks a value that is no part of the document, and shares the limits with it.
    #[cfg_attr(unoptimized, inline)]
    pub fn walk_other(&self, id: Id, value: &Value, pass: Pass<'_>) -> bool {
        let other = Walker {
            stack: self.stack,
            steps: self.steps.clone(),
            stage: self.stage.clone(),
            is_trial: self.is_trial.clone(),
            ..Walker::new(self.program, self.document, self.max_depth)
        };
        let goes_on = other.apply(id, value, pass);
        self.steps.set(other.steps.get());
        self.stage.set(other.stage.get());
        goes_on
    }

    /// Does work whose faults are of no interest.
    pub fn unreported<R>(&self, work: impl FnOnce(Pass<'_>) -> R) -> R {
        let sink = Sink::verdict();
        let outcome = work(Pass { at: Some(&sink.root()), levels: self.max_depth });
        self.has_doubt.set(false);
        outcome
    }

    /// Whether the value fits, outside of any walk.
    #[cfg_attr(unoptimized, inline)]
    pub fn fits(&self, id: Id, value: &Value) -> bool {
        self.unreported(|pass| self.try_fit(id, value, pass) == Some(true))
    }

    /// The same, with no code of the caller's run, which is taken to pass.
    #[cfg_attr(unoptimized, inline)]
    pub fn may_hold(&self, id: Id, value: &Value) -> bool {
        self.visit(id, value, Pass { at: None, levels: self.max_depth })
    }

    #[inline]
    pub(super) fn visit(&self, id: Id, value: &Value, pass: Pass<'_>) -> bool {
        self.nodes[id].passes.covers(type_of(value)) || self.node(id, value, pass)
    }

    /// Walks a value that other nodes may walk too. Only this can repeat work, so it is counted.
    #[inline]
    pub(super) fn apply(&self, id: Id, value: &Value, pass: Pass<'_>) -> bool {
        if self.steps.get() == 0 || self.stage.get() == Stage::Repeating || !self.has_stack() {
            return self.apply_near_limits(id, value, pass);
        }
        self.steps.set(self.steps.get() - 1);
        self.visit(id, value, pass)
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn node(&self, id: Id, value: &Value, pass: Pass<'_>) -> bool {
        match pass.at {
            None => self.check(&self.nodes[id].by_type[type_index(value)], value, pass),
            Some(_) => self.written(id, value, pass),
        }
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn written(&self, id: Id, value: &Value, pass: Pass<'_>) -> bool {
        let node = &self.nodes[self.nodes[id].stands_for.map_or(id, |id| id as Id)];
        if node.is_secret {
            return pass.step(Step::Marks(&SECRET_FIELD), &|pass| self.checks(node, value, pass));
        }
        self.checks(node, value, pass)
    }

    #[cfg_attr(unoptimized, inline)]
    fn checks(&self, node: &Node, value: &Value, pass: Pass<'_>) -> bool {
        if !is_of(node.kinds, value) {
            return self.mismatch(node, value, pass);
        }
        let before = pass.faults();
        for (at, check) in node.checks.iter().enumerate() {
            // These come last, and wait for the verdict of all others.
            if matches!(check, Check::Extension(extension) if extension.is_guarded) {
                return pass.faults() != before || self.all(&node.checks[at..], value, pass);
            }
            if !self.check(check, value, pass) {
                return false;
            }
        }
        true
    }

    /// Each arm is a comparison or ends in a call, so that this function needs no frame of its own.
    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    pub(super) fn check(&self, check: &Check, value: &Value, pass: Pass<'_>) -> bool {
        match (check, value) {
            (Check::Always, _) => true,
            (Check::Never, _) => self.fault(check, value, pass),
            (Check::All(checks), _) => self.all(checks, value, pass),
            (Check::Same(id), _) => self.same(*id, value, pass),
            (Check::Written(id), _) => self.written(*id, value, pass),
            (Check::Object(object), Value::Object(entries)) => self.object(object, entries, pass),
            (Check::Items(list), Value::Array(items)) => self.items(list, items, pass),
            (Check::Choice(choice), _) => self.choice(choice, value, pass),
            (Check::Cases(cases), _) => self.cases(cases, value, pass),
            (Check::Among(listed), _) => self.among(check, listed, value, pass),
            (Check::Pattern(pattern), Value::String(_)) => self.pattern(check, pattern, value, pass),
            (Check::Integers(range), Value::Number(number)) => match number.as_i64() {
                Some(number) => range.least <= number && number <= range.most,
                None => self.all(core::slice::from_ref(&range.otherwise), value, pass),
            },
            // A character takes one to four bytes.
            (Check::MinLength(_, least), Value::String(text)) if text.len().div_ceil(4) >= *least => true,
            (Check::MaxLength(_, most), Value::String(text)) if text.len() <= *most => true,
            (Check::Unique, Value::Array(items)) => items.len() < 2 || self.unique(items, pass),
            (Check::Contains(contains), Value::Array(items)) => self.contains(contains, items, pass),
            (Check::Keys(id), Value::Object(entries)) => self.keys(*id, entries, pass),
            (Check::Dependent(nodes), Value::Object(_)) => self.dependent(nodes, value, pass),
            (Check::Not(id), _) => self.not(*id, value, pass),
            (Check::If(condition, outcomes), _) => self.conditional(*condition, outcomes, value, pass),
            (Check::Unevaluated(unevaluated), _) => self.unevaluated(unevaluated, value, pass),
            _ => self.assertion(check, value, pass),
        }
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn same(&self, id: Id, value: &Value, pass: Pass<'_>) -> bool {
        self.apply(id, value, pass)
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn among(&self, check: &Check, listed: &Listed, value: &Value, pass: Pass<'_>) -> bool {
        listed.has(value) || self.fault(check, value, pass)
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn pattern(&self, check: &Check, pattern: &Matcher, value: &Value, pass: Pass<'_>) -> bool {
        match pattern.is_match(value.as_str().unwrap_or_default()) {
            Some(matches) => matches || self.fault(check, value, pass),
            None => self.too_complex(pass),
        }
    }

    /// The rarer checks of a value by itself, and the checks that are not for its type.
    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn assertion(&self, check: &Check, value: &Value, pass: Pass<'_>) -> bool {
        let passes = match (check, value) {
            (Check::NotAmong(listed), _) => !listed.has(value),
            (Check::MinLength(kinds, least), _) => values::has_length(value, *kinds, *least) != Some(false),
            (Check::MaxLength(kinds, most), _) => {
                values::has_length(value, *kinds, most.saturating_add(1)) != Some(true)
            }
            (Check::Bound(op, bound), Value::Number(number)) => values::is_within(number, *op, bound),
            (Check::Whole, _) => is_of(Kinds::INTEGER, value),
            (Check::NoDecimal(_), _) => value::view(value).kind() != Kinds::DECIMAL,
            (Check::Format(format), Value::String(text)) => return self.outcome(&|| format(text), pass),
            (Check::MultipleOf(step), Value::Number(number)) => {
                return self.outcome(&|| rules::multiple_of(number, **step), pass);
            }
            (Check::Extension(extension), _) => return extension.check(self, value, pass),
            _ => true,
        };
        passes || self.fault(check, value, pass)
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn all(&self, checks: &[Check], value: &Value, pass: Pass<'_>) -> bool {
        for check in checks {
            if !self.check(check, value, pass) {
                return false;
            }
        }
        true
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn outcome(&self, rule: &dyn Fn() -> Result<(), Issue>, pass: Pass<'_>) -> bool {
        match rule() {
            Ok(()) => true,
            Err(issue) => pass.refuse(&|| issue.clone()),
        }
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn mismatch(&self, node: &Node, value: &Value, pass: Pass<'_>) -> bool {
        match values::converted(value, node.kinds, self.coerce) {
            Some(converted) => self.checks(node, &converted, pass),
            None => pass.refuse(&|| node.kinds.mismatch(value::view(value).kind())),
        }
    }

    /// Refuses a value that has failed a check of its own.
    #[inline]
    fn fault(&self, check: &Check, value: &Value, pass: Pass<'_>) -> bool {
        pass.at.is_some() && self.report_fault(check, value, pass)
    }

    #[cold]
    #[cfg_attr(unoptimized, inline)]
    fn report_fault(&self, check: &Check, value: &Value, pass: Pass<'_>) -> bool {
        if matches!(check, Check::Among(listed) if listed.conversion(value, self.coerce).is_some()) {
            return true;
        }
        let bound = |op, bound| values::size(value).check(op, bound).err().unwrap_or_else(|| Issue::of(&m::ANY));
        pass.refuse(&|| match check {
            Check::Among(listed) => listed.issue(value, true),
            Check::NotAmong(listed) => listed.issue(value, false),
            Check::MinLength(_, least) => bound(Op::Min, (*least).into()),
            Check::MaxLength(_, most) => bound(Op::Max, (*most).into()),
            Check::Bound(op, number) => bound(*op, **number),
            Check::Pattern(pattern) => Issue::with(&m::PATTERN, pattern.source.to_string()),
            Check::NoDecimal(kinds) => kinds.mismatch(Kinds::DECIMAL),
            _ => Issue::of(&m::ABSENT),
        })
    }

    /// Whether the value fits. `None` if that cannot be told, for which [`doubt`](Self::doubt) refuses it.
    #[inline]
    pub(super) fn try_fit(&self, id: Id, value: &Value, pass: Pass<'_>) -> Option<bool> {
        let node = &self.nodes[id];
        if node.passes.covers(type_of(value)) {
            return Some(true);
        }
        if !node.may_pass.has(type_of(value)) && self.coerce == Coerce::NONE {
            return Some(false);
        }
        let was_trial = self.is_trial.replace(true);
        let fits = match pass.at {
            // The simplified checks know nothing of coercion.
            Some(at) if self.program.has_extensions || self.coerce != Coerce::NONE => {
                self.try_at(id, value, at, pass.levels)
            }
            _ if self.apply(id, value, Pass { at: None, levels: pass.levels }) => Some(true),
            _ if self.has_doubt.replace(false) => None,
            _ => Some(false),
        };
        self.is_trial.set(was_trial);
        fits
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn try_at(&self, id: Id, value: &Value, at: &At<'_>, levels: usize) -> Option<bool> {
        let outcome = at.trial(|at| _ = self.apply(id, value, Pass { at: Some(&at), levels }));
        outcome.map_err(|issue| self.notes().doubt = Some(issue)).ok()
    }
}
