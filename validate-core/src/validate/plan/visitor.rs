//! Gets from a type that implements `Validate` to its plan.
//!
//! The plan cannot be an associated type, as a hand-written impl would have to name it. So `Validate::__plan` calls a
//! visitor with it, and each operation of `Plan` other than `check` is a visitor here.

use super::{Plan, PlanFor};
use crate::validate::Validate;
use crate::validate::shape::{Describer, InputValue, Shape};
use crate::validate::stack::Depth;
use crate::validate::tasks::Tasks;
use alloc::boxed::Box;
use alloc::string::String;

/// An operation on a `T` that needs its plan.
pub trait PlanVisitor<T: ?Sized, C: 'static>: Sized {
    /// Its result.
    type Output;

    /// Called by a derived type or a container.
    fn visit_plan<P: Plan<T, C>>(self, plan: PlanFor<T, P>) -> Self::Output;
    /// Called by a hand-written `Validate`, which has no plan.
    fn visit_hand_written(self) -> Self::Output;
}

pub(in crate::validate) struct Sanitize<'a, T: ?Sized> {
    pub value: &'a mut T,
    pub depth: &'a mut Depth,
    /// Whether a hand-written `sanitize` is still to be called. If not, it is what called us.
    pub is_delegated: bool,
}

pub(in crate::validate) struct StartAsync<'a, 'v, T: ?Sized>(pub &'v T, pub &'a mut Tasks<'v>);
pub(in crate::validate) struct Key<'a, T: ?Sized>(pub &'a T);
pub(crate) struct Describe<'a, D>(pub &'a mut D);
pub(in crate::validate) struct Decode<'de, I>(pub I, pub core::marker::PhantomData<&'de ()>);

macro_rules! impl_plan_visitors {
    ($([$($generics:tt)*] $ty:ty => $output:ty, |$this:ident| $visit_plan:expr, $visit_hand_written:expr;)*) => {$(
        impl<$($generics)* T: Validate<C> + ?Sized, C: 'static> PlanVisitor<T, C> for $ty {
            type Output = $output;

            #[inline]
            fn visit_plan<P: Plan<T, C>>($this, _plan: PlanFor<T, P>) -> $output {
                $visit_plan
            }

            #[inline]
            fn visit_hand_written($this) -> $output {
                $visit_hand_written
            }
        }
    )*};
}

impl_plan_visitors! {
    [] Sanitize<'_, T> => (), |self| P::sanitize(self.value, self.depth), if self.is_delegated { self.value.sanitize() };
    [] StartAsync<'_, '_, T> => (), |self| P::start_async(self.0, self.1), {};
    [] Key<'_, T> => Option<String>, |self| P::key(self.0), None;
    [D: Describer,] Describe<'_, D> => Shape, |self| P::shape(self.0), Shape::OPAQUE;
    ['de, I: InputValue<'de>,] Decode<'de, I> => Result<Box<T>, I::Error>, |self| P::decode(self.0), Err(I::unavailable());
}
