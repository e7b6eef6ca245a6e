//! What a generated `check` and `sanitize` call to go through a value's fields, and the plans of derived types.

use crate::validate::info::TypeInfoFn;
use crate::validate::plan::{Plan, PlanFor};
use crate::validate::shape::{Describer, Id, InputValue, Reflect, Rules, Shape};
use crate::validate::sink::Step;
use crate::validate::stack::Depth;
use crate::validate::tasks::Tasks;
use crate::validate::{Check, Validate};
use alloc::boxed::Box;
use alloc::string::String;
use core::marker::PhantomData;
use serde_core::de::DeserializeOwned;

/// Marks a derived type, whatever its type arguments are.
pub trait HasRules {}

/// A derived type.
pub trait Derived<C: 'static>: Validate<C> + Reflect<C> {}

impl<T: Validate<C> + Reflect<C>, C: 'static> Derived<C> for T {}

/// The plan of a derived type that is put together by [`Reflect::assemble`].
pub struct Assembled;

/// The plan of one that has `Deserialize`.
pub struct Deserialized;

macro_rules! plans {
    ($($plan:ident [$($bound:tt)*] $describe:ident, |$input:ident| $decode:expr;)*) => {$(
        impl<T: Derived<C> $($bound)*, C: 'static> Plan<T, C> for $plan {
            const PLAIN: bool = false;
            // The derive says so in its `Validate` impl.
            const ASYNC: bool = false;

            fn check(value: &T, check: &Check<'_, C>) {
                value.check(check);
            }

            fn sanitize(value: &mut T, depth: &mut Depth) {
                value.__sanitize_within(depth);
            }

            fn start_async<'v>(value: &'v T, tasks: &mut Tasks<'v>) {
                if tasks.is_wanted() && tasks.depth.enter() {
                    value.start_async(tasks);
                    tasks.depth.leave();
                }
            }

            fn key(value: &T) -> Option<String> {
                value.key()
            }

            fn shape<D: Describer>(describer: &mut D) -> Shape {
                Shape::Same(describer.$describe::<T, C>())
            }

            fn decode<'de, F: InputValue<'de>>($input: F) -> Result<Box<T>, F::Error> {
                $decode
            }
        }
    )*};
}

plans! {
    Assembled [] derived, |input| T::assemble(input).map(Box::new);
    Deserialized [+ DeserializeOwned] deserialized, |input| input.read(PhantomData);
}

/// The place inside a derived type, which moves from field to field.
pub struct Fields<'a, C> {
    check: Check<'a, C>,
}

/// Starts on a derived type. Too deep a type stops the work, so that its fields are passed over.
#[inline]
pub fn enter<'a, C>(check: &'a Check<'a, C>, info: TypeInfoFn) -> Fields<'a, C> {
    let room = check.place.enter().unwrap_or(0);
    Fields { check: check.step(Step::Field(info, 0)).with_room(room) }
}

impl<'a, C> Fields<'a, C> {
    /// The place of the field at `index` in `TypeInfo::fields`, unless the work is over.
    #[inline]
    pub fn at(&mut self, index: usize) -> Option<&Check<'a, C>> {
        if let Step::Field(_, at) = &mut self.check.place.step {
            *at = index;
        }
        if self.check.is_done() { None } else { Some(&self.check) }
    }

    /// Runs a field's rules.
    #[inline]
    pub fn check<F>(&mut self, index: usize, value: &F, rules: Rules<F, C>) {
        if let Some(check) = self.at(index) {
            rules(value, check);
        }
    }

    /// Runs a field's rules, and then those inside its value.
    #[inline]
    pub fn nest<F, P: Plan<F, C>>(&mut self, index: usize, value: &F, rules: Rules<F, C>, _plan: PlanFor<F, P>)
    where
        C: 'static,
    {
        if let Some(check) = self.at(index) {
            rules(value, check);
            if !P::PLAIN && !check.is_done() {
                P::check(value, check);
            }
        }
    }

    /// The place of the type itself, for the rules on it. No field may follow.
    #[inline]
    pub fn whole(&mut self) -> &Check<'a, C> {
        if let Step::Field(info, _) = self.check.place.step {
            self.check.place.step = Step::Whole(info);
        }
        &self.check
    }
}

/// The rules of a field that has none.
#[inline]
pub fn no_rules<F, C>(_value: &F, _check: &Check<'_, C>) {}

/// Runs the rules inside a value.
#[inline]
pub fn check_inside<F, C: 'static, P: Plan<F, C>>(_plan: PlanFor<F, P>, value: &F, check: &Check<'_, C>) {
    if !P::PLAIN && !check.is_done() {
        P::check(value, check);
    }
}

/// Runs the sanitizers inside a field's value, which is one derived type further down.
#[inline]
pub fn sanitize_inside<F, C: 'static, P: Plan<F, C>>(_plan: PlanFor<F, P>, value: &mut F, depth: &mut Depth) {
    if !P::PLAIN && depth.enter() {
        P::sanitize(value, depth);
        depth.leave();
    }
}

/// Lends the parts of the value of the field at `index`.
pub fn start_async_inside<'v, F, C: 'static, P: Plan<F, C>>(
    index: usize,
    _plan: PlanFor<F, P>,
    value: &'v F,
    tasks: &mut Tasks<'v>,
) {
    if !P::PLAIN {
        tasks.enter_field(index);
        P::start_async(value, tasks);
        tasks.leave();
    }
}

/// The function that gives a value's text as a key.
pub fn naming<F: ?Sized, C: 'static, P: Plan<F, C>>(_plan: PlanFor<F, P>) -> fn(&F) -> Option<String> {
    P::key
}

/// Decodes the next field of a value that is put together from its fields.
pub fn take<'de, I: InputValue<'de>, F, C: 'static, P: Plan<F, C>>(
    inputs: &mut impl Iterator<Item = I>,
    _plan: PlanFor<F, P>,
    default: Option<fn() -> Option<F>>,
) -> Result<F, I::Error> {
    let input = inputs.next().ok_or_else(I::unavailable)?;
    match default {
        Some(default) if input.is_absent() => default().ok_or_else(I::unavailable),
        _ => P::decode(input).map(|value| *value),
    }
}

/// The node of a type that serde converts from, or to.
pub fn node<D: Describer, F, C: 'static, P: Plan<F, C>>(describer: &mut D, _plan: PlanFor<F, P>) -> Id {
    describer.describe::<F, C, P>()
}
