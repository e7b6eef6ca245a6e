//! The walk of a value against a node, within limits on its depth, its stack and its steps.
//!
//! Every step returns whether the walk goes on. A walk without a place wants only a verdict, and ends at the first
//! fault. One with a place reports each fault there, and ends when the sink has had enough.

use super::limits::{Notes, Stage};
use super::{Check, Node, Program, ROOT, values};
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
fn report(at: &At<'_>, issue: &dyn Fn() -> Issue) -> bool {
    if at.sink.keeps() {
        at.report(issue());
    } else {
        at.sink.fail();
    }
    !at.sink.is_stopped()
}

/// Whether the value is of one of these types. JSON Schema counts 1.0 as an integer.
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
        self.nodes[ROOT].passes.has(value::kind(value))
            || Walker::new(self, value, MAX_DEPTH).visit(ROOT, value, Pass { at: None, levels: MAX_DEPTH })
    }

    #[inline(never)]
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
    pub fn fits(&self, id: Id, value: &Value) -> bool {
        self.unreported(|pass| self.try_fit(id, value, pass) == Some(true))
    }

    /// The same, with no code of the caller's run, which is taken to pass.
    pub fn may_hold(&self, id: Id, value: &Value) -> bool {
        self.visit(id, value, Pass { at: None, levels: self.max_depth })
    }

    /// The node, or the one that it stands for.
    #[inline]
    pub(super) fn resolved(&self, id: Id) -> &'a Node {
        let node = &self.nodes[id];
        match node.stands_for {
            Some(id) => &self.nodes[id as usize],
            None => node,
        }
    }

    #[inline]
    pub(super) fn visit(&self, id: Id, value: &Value, pass: Pass<'_>) -> bool {
        let node = self.resolved(id);
        node.passes.has(value::kind(value)) || self.node(node, value, pass)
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

    /// The commonest nodes have one check, which is made without the call for all others.
    #[inline]
    pub(super) fn node(&self, node: &Node, value: &Value, pass: Pass<'_>) -> bool {
        match (&node.checks[..], value) {
            ([Check::Object(object)], Value::Object(entries)) if pass.at.is_none() => {
                node.kinds.has(Kinds::OBJECT) && self.object(object, entries, pass)
            }
            ([Check::Items(list)], Value::Array(items)) if pass.at.is_none() => {
                node.kinds.has(Kinds::ARRAY) && self.items(list, items, pass)
            }
            ([Check::Among(listed)], Value::String(text)) if node.kinds.has(Kinds::STRING) && listed.has_text(text) => {
                true
            }
            _ => match pass.at {
                Some(_) if node.is_secret => self.secret(node, value, pass),
                _ => self.checks(node, value, pass),
            },
        }
    }

    #[cold]
    fn secret(&self, node: &Node, value: &Value, pass: Pass<'_>) -> bool {
        pass.step(Step::Marks(&SECRET_FIELD), &|pass| self.checks(node, value, pass))
    }

    #[inline(never)]
    fn checks(&self, node: &Node, value: &Value, pass: Pass<'_>) -> bool {
        if !node.kinds.has(value::kind(value)) && !is_of(node.kinds, value) {
            return self.mismatch(node, value, pass);
        }
        let before = pass.faults();
        for (at, check) in node.checks.iter().enumerate() {
            let goes_on = match (check, value) {
                (Check::Same(id), _) => self.apply(*id, value, pass),
                (Check::Object(object), Value::Object(entries)) => self.object(object, entries, pass),
                (Check::Items(list), Value::Array(items)) => self.items(list, items, pass),
                (Check::Choice(choice), _) => self.choice(choice, value, pass),
                (Check::Among(listed), _) => listed.has(value) || self.fault(check, value, pass),
                (Check::NotAmong(listed), _) => !listed.has(value) || self.fault(check, value, pass),
                (Check::MinLength(kinds, least), _) => {
                    values::has_length(value, *kinds, *least) != Some(false) || self.fault(check, value, pass)
                }
                (Check::MaxLength(kinds, most), _) => {
                    values::has_length(value, *kinds, most.saturating_add(1)) != Some(true)
                        || self.fault(check, value, pass)
                }
                (Check::Bound(op, bound), Value::Number(number)) => {
                    values::is_within(number, *op, bound) || self.fault(check, value, pass)
                }
                (Check::Pattern(pattern), Value::String(text)) => match pattern.is_match(text) {
                    Some(matches) => matches || self.fault(check, value, pass),
                    None => self.too_complex(pass),
                },
                (Check::Format(format), Value::String(text)) => self.outcome(&|| format(text), pass),
                (Check::MultipleOf(step), Value::Number(number)) => {
                    self.outcome(&|| rules::multiple_of(number, **step), pass)
                }
                (Check::Unique, Value::Array(items)) => items.len() < 2 || self.unique(items, pass),
                (Check::Contains(contains), Value::Array(items)) => self.contains(contains, items, pass),
                (Check::Keys(id), Value::Object(entries)) => self.keys(*id, entries, pass),
                (Check::Dependent(nodes), Value::Object(_)) => self.dependent(nodes, value, pass),
                (Check::Not(id), _) => self.not(*id, value, pass),
                (Check::If(condition, outcomes), _) => self.conditional(*condition, outcomes, value, pass),
                (Check::Unevaluated(unevaluated), _) => self.unevaluated(unevaluated, value, pass),
                // These come last, and wait for the verdict of all others.
                (Check::Extension(extension), _) if extension.is_guarded => {
                    return pass.faults() != before || self.guarded(&node.checks[at..], value, pass);
                }
                (Check::Extension(extension), _) => extension.check(self, value, pass),
                (Check::NoDecimal, _) if value::view(value).kind() == Kinds::DECIMAL => {
                    pass.refuse(&|| node.kinds.mismatch(Kinds::DECIMAL))
                }
                (Check::Never, _) => self.fault(check, value, pass),
                _ => true,
            };
            if !goes_on {
                return false;
            }
        }
        true
    }

    fn guarded(&self, checks: &[Check], value: &Value, pass: Pass<'_>) -> bool {
        for check in checks {
            if matches!(check, Check::Extension(extension) if !extension.check(self, value, pass)) {
                return false;
            }
        }
        true
    }

    #[inline(never)]
    fn outcome(&self, rule: &dyn Fn() -> Result<(), Issue>, pass: Pass<'_>) -> bool {
        match rule() {
            Ok(()) => true,
            Err(issue) => pass.refuse(&|| issue.clone()),
        }
    }

    #[inline(never)]
    fn mismatch(&self, node: &Node, value: &Value, pass: Pass<'_>) -> bool {
        match values::converted(value, node.kinds, self.coerce) {
            Some(converted) => self.checks(node, &converted, pass),
            None => pass.refuse(&|| node.kinds.mismatch(value::view(value).kind())),
        }
    }

    /// Refuses a value that has failed a check of its own.
    #[inline(never)]
    fn fault(&self, check: &Check, value: &Value, pass: Pass<'_>) -> bool {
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
            _ => Issue::of(&m::ABSENT),
        })
    }

    /// Whether the value fits. `None` if that cannot be told, for which [`doubt`](Self::doubt) refuses it.
    #[inline]
    pub(super) fn try_fit(&self, id: Id, value: &Value, pass: Pass<'_>) -> Option<bool> {
        let kind = value::kind(value);
        if self.nodes[id].passes.has(kind) {
            return Some(true);
        }
        if !self.may_fit(id, kind) {
            return Some(false);
        }
        let was_trial = self.is_trial.replace(true);
        let fits = match pass.at {
            Some(at) if self.program.has_extensions => self.try_at(id, value, at, pass.levels),
            _ if self.apply(id, value, Pass { at: None, levels: pass.levels }) => Some(true),
            _ if self.has_doubt.replace(false) => None,
            _ => Some(false),
        };
        self.is_trial.set(was_trial);
        fits
    }

    #[inline]
    pub(super) fn may_fit(&self, id: Id, kind: Kinds) -> bool {
        self.nodes[id].may_pass.has(kind) || self.coerce != Coerce::NONE
    }

    #[inline(never)]
    fn try_at(&self, id: Id, value: &Value, at: &At<'_>, levels: usize) -> Option<bool> {
        let outcome = at.trial(|at| _ = self.apply(id, value, Pass { at: Some(&at), levels }));
        outcome.map_err(|issue| self.notes().doubt = Some(issue)).ok()
    }
}
