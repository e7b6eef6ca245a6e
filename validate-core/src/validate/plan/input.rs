//! The plans for values of which `input = Type` says what they look like on the wire.

use super::{AsDebug, Plan, PlanFor};
use crate::validate::Check;
use crate::validate::shape::{Describer, Id, InputValue, Shape};
use crate::validate::stack::Depth;
use crate::validate::tasks::Tasks;
use alloc::boxed::Box;
use alloc::string::String;
use core::marker::PhantomData;

/// The plan `P` of a field with a `deserialize_with` function. `I` has the type of its input, and that type's plan.
pub struct ReadAs<P, I>(PhantomData<(P, I)>);

impl<T, P> PlanFor<T, P> {
    /// The plan, with the form of an `I` on the wire.
    pub fn read_as<I, Q>(self, _input: PlanFor<I, Q>) -> PlanFor<T, ReadAs<P, PlanFor<I, Q>>> {
        PlanFor::NEW
    }
}

impl<T, C: 'static, P: Plan<T, C>, I, Q: Plan<I, C>> Plan<T, C> for ReadAs<P, PlanFor<I, Q>> {
    const PLAIN: bool = P::PLAIN;
    const ASYNC: bool = P::ASYNC;
    const DEBUG: AsDebug<T> = P::DEBUG;

    #[inline]
    fn check(value: &T, check: &Check<'_, C>) {
        P::check(value, check);
    }

    #[inline]
    fn sanitize(value: &mut T, depth: &mut Depth) {
        P::sanitize(value, depth);
    }

    fn start_async<'v>(value: &'v T, tasks: &mut Tasks<'v>) {
        P::start_async(value, tasks);
    }

    fn key(value: &T) -> Option<String> {
        P::key(value)
    }

    fn shape<D: Describer>(describer: &mut D) -> Shape {
        match P::shape(describer) {
            Shape::ReadWith(value) => Shape::ReadAs { value, input: describer.describe::<I, C, Q>() },
            other => other,
        }
    }

    fn decode<'de, V: InputValue<'de>>(input: V) -> Result<Box<T>, V::Error> {
        P::decode(input)
    }
}

/// A derived wrapper without rules of its own, whose `input` is its type argument or an `Option` of that.
pub trait ReadsAsArgument {
    /// Whether it is the `Option`.
    const IS_OPTIONAL: bool;
}

/// What is known of how the wrapper `W` is written.
pub trait WrapperForm<W> {
    /// Its form, given the node of the value inside.
    fn shape(inner: Id) -> Shape;
}

/// Only the wrapper's `Deserialize` knows its form.
pub struct Unstated;

impl<W> WrapperForm<W> for Unstated {
    fn shape(inner: Id) -> Shape {
        Shape::Foreign(alloc::vec![inner])
    }
}

/// The wrapper's `input` tells its form.
pub struct Stated;

impl<W: ReadsAsArgument> WrapperForm<W> for Stated {
    fn shape(inner: Id) -> Shape {
        if W::IS_OPTIONAL { Shape::Optional(inner) } else { Shape::Same(inner) }
    }
}
