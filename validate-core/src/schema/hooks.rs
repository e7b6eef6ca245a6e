//! The small generic functions through which the walker reaches Rust types.

use super::document::refusal::{Refusal, Want, Why};
use super::document::{Cursor, Doc, View};
use super::graph::Id;
use crate::report::{Number, Param};
use crate::rules::bounds::Op;
use crate::validate::Check;
use crate::validate::derived::Derived;
use crate::validate::describe::Input;
use crate::validate::facts::{Field, Type};
use crate::validate::fields::{Extras, Part, Visitor, check_field, sanitize_field, visit_field};
use crate::validate::plan::Plan;
use crate::validate::sink::At;
use crate::validate::tasks::context_as;
use core::any::type_name;
use std::boxed::Box;
use std::sync::OnceLock;
use std::vec::Vec;

pub(crate) type Hook = fn(&Job<'_>) -> Outcome;
type Outcome = Result<Vec<Param>, Refusal>;

pub(crate) struct Job<'a> {
    pub input: &'a Cursor<'a>,
    pub task: Task<'a>,
    /// Which field is meant, for the hook of a derived type's fields.
    pub slot: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum Task<'a> {
    Decode,
    /// Decode, sanitize and run the rules.
    Check(&'a At<'a>),
    /// Give a field's default.
    Default,
    /// Give the arguments of a field's rules.
    Arguments,
}

/// The Rust side of a node.
pub(crate) struct Typed {
    pub hook: Hook,
    pub slot: usize,
    pub field: Option<&'static Field>,
    /// A derived type's facts and full name.
    pub derived: Option<(&'static Type, &'static str)>,
    /// The rules for export, in the derive's notation.
    pub rules: &'static str,
    /// Whether the value is secret as a whole, because its secret parts cannot be told apart.
    pub secret: bool,
    /// Whether this is a plain value of a type that we know, whose rules mean the same on the wire.
    pub is_known: bool,
    /// The node of the type that a `deserialize_with` function gives.
    pub hides: Option<Id>,
    /// A field's literal bounds.
    pub bounds: Vec<(Op, Number)>,
    /// Found out on first use, so that valid input never has `Deserialize` called for nothing.
    pub probed: OnceLock<Probed>,
}

/// What a type's `Deserialize` shows of itself.
#[derive(Clone, Copy)]
pub(crate) struct Probed {
    /// `None` if it cannot be called.
    pub want: Option<Want>,
    /// Whether it does without a value, as `Option` does.
    pub optional: bool,
    /// Whether the node's steps describe it. A hand-written impl may read something else.
    pub described: bool,
}

impl Typed {
    pub fn new(hook: Hook) -> Self {
        Self {
            hook,
            slot: 0,
            field: None,
            derived: None,
            rules: "",
            secret: false,
            is_known: false,
            hides: None,
            bounds: Vec::new(),
            probed: OnceLock::new(),
        }
    }

    /// The field whose label and secrecy hold here.
    pub fn marks(&self) -> Option<&'static Field> {
        static SECRET: Field = Field::new("", 0, Field::SECRET, "");
        self.field.or(self.secret.then_some(&SECRET))
    }

    pub fn run<'a>(&self, input: &'a Cursor<'a>, task: Task<'a>) -> Outcome {
        (self.hook)(&Job { input, task, slot: self.slot }).map_err(|refusal| input.settle(refusal, Want::ANY))
    }
}

/// Tells derived types apart without asking them to be `'static`. Two types of one name have one
/// address only if the code that decodes and checks them is the same.
pub(crate) fn identity<T: Derived<C>, C: 'static>() -> (usize, &'static str) {
    (field::<T, C> as Hook as usize, type_name::<T>())
}

fn check<'a, C: 'static>(job: &Job<'a>) -> Option<Check<'a, C>> {
    let Task::Check(at) = job.task else { return None };
    let context = context_as::<C>(job.input.walker.options.context);
    if context.is_none() {
        job.input.walker.note_skipped();
    }
    Some(Check::new(*at, context?))
}

// What follows is generated for each of a user's types, so it does without closures and combinators,
// each of which would be one more function.

pub(crate) fn value<T: ?Sized, C: 'static, P: Plan<T, C>>(job: &Job<'_>) -> Outcome {
    match P::decode(job.input.clone()) {
        Ok(mut value) => {
            if !P::PLAIN
                && let Some(check) = check::<C>(job)
            {
                P::sanitize(&mut value, check.place.room as usize);
                P::check(&value, &check);
            }
            Ok(Vec::new())
        }
        Err(refusal) => Err(refusal),
    }
}

pub(crate) fn field<T: Derived<C>, C: 'static>(job: &Job<'_>) -> Outcome {
    let mut visitor = FieldJob { job, outcome: None };
    T::fields(Part::Absent, &mut visitor);
    visitor.finish()
}

struct FieldJob<'j, 'a> {
    job: &'j Job<'a>,
    outcome: Option<Outcome>,
}

impl FieldJob<'_, '_> {
    #[inline]
    fn finish(self) -> Outcome {
        self.outcome.unwrap_or_else(|| Err(Cursor::unavailable()))
    }
}

impl<'v, C: 'static> Visitor<'v, C> for FieldJob<'_, '_> {
    const CHECKS: bool = true;
    const SANITIZES: bool = true;
    const DECODES: bool = true;

    visit_field!(#[inline] self, index, _, rules, extras => {
        if index != self.job.slot {
            return;
        }
        match field_value::<F, C, P>(self.job, extras) {
            Ok(mut value) => {
                if let Some(check) = check::<C>(self.job) {
                    sanitize_field::<F, C, P>(&mut value, check.place.room as usize, extras);
                    check_field::<F, C, P>(&value, &check, rules, extras);
                }
                self.outcome = Some(Ok(Vec::new()));
            }
            Err(outcome) => self.outcome = Some(outcome),
        }
    });
}

/// The value that the job is about, or its outcome if there is nothing to check.
#[inline]
fn field_value<F, C: 'static, P: Plan<F, C>>(
    job: &Job<'_>,
    extras: Option<&Extras<'_, F, C>>,
) -> Result<Box<F>, Outcome> {
    match (job.task, extras) {
        (Task::Arguments, Some(Extras { arguments: Some(arguments), .. })) => return Err(Ok(arguments())),
        (Task::Default, Some(Extras { default: Some((make, write)), .. })) => {
            if let Some(value) = make()
                && let Some(written) = write(&value)
            {
                return Err(Ok(std::vec![written]));
            }
        }
        (Task::Arguments | Task::Default, _) => {}
        (_, Some(Extras { default: Some((make, _)), .. })) if job.input.is_absent() => {
            if let Some(value) = make() {
                return Ok(Box::new(value));
            }
        }
        _ => return P::decode(job.input.clone()).map_err(Err),
    }
    Err(Err(Cursor::unavailable()))
}

impl<'a> Input<'a> for Cursor<'a> {
    fn unavailable() -> Refusal {
        Refusal::new(Why::Unavailable)
    }

    fn is_absent(&self) -> bool {
        matches!(self.view(), View::Absent)
    }

    fn is_null(&self) -> bool {
        matches!(self.view(), View::Absent | View::Null)
    }

    fn items(self) -> Result<Vec<Self>, Refusal> {
        // A lone value that passes for a list is made one before it gets here.
        let items = matches!(self.view(), View::Array).then(|| self.members()).ok_or_else(Self::unavailable)?;
        Ok(items.map(|item| self.to(item)).collect())
    }

    fn entries(self) -> Result<Vec<(Self, Self)>, Refusal> {
        let keys = matches!(self.view(), View::Object).then(|| self.members()).ok_or_else(Self::unavailable)?;
        Ok(keys.map(|key| (self.to(key), self.to(key + 1))).collect())
    }

    fn parts<T: Derived<C>, C: 'static>(self) -> Result<(usize, Vec<Self>), Refusal> {
        let walker = self.walker;
        let id = walker.graph.known(identity::<T, C>());
        id.and_then(|id| walker.parts(id, &Doc::Tree(self))).ok_or_else(Self::unavailable)
    }
}
