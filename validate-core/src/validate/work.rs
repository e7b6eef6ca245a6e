//! The walks other than checking, as values that a type hands its plan to.

use super::Validate;
use super::plan::{Plan, Planned};
use super::shape::{Describer, Fragment, Shape};
use super::stack::Depth;
use super::tasks::Tasks;
use alloc::boxed::Box;
use alloc::string::String;

/// Something to be done for a `T`.
pub trait Work<T: ?Sized, C: 'static>: Sized {
    /// What comes of it.
    type Output;

    /// Does it through the type's plan.
    fn by_plan<P: Plan<T, C>>(self, plan: Planned<T, P>) -> Self::Output;
    /// Does what can be done for a hand-written `Validate`.
    fn by_hand(self) -> Self::Output;
}

pub(super) struct Sanitize<'a, T: ?Sized> {
    pub value: &'a mut T,
    pub depth: &'a mut Depth,
    /// Whether a hand-written `sanitize` is still to be called. If not, it is what called us.
    pub is_delegated: bool,
}

pub(super) struct Lending<'a, 'v, T: ?Sized>(pub &'v T, pub &'a mut Tasks<'v>);
pub(super) struct Key<'a, T: ?Sized>(pub &'a T);
pub(crate) struct Describe<'a, D>(pub &'a mut D);
pub(super) struct Decode<'de, I>(pub I, pub core::marker::PhantomData<&'de ()>);

macro_rules! work {
    ($([$($generics:tt)*] $ty:ty => $output:ty, |$this:ident| $by_plan:expr, $by_hand:expr;)*) => {$(
        impl<$($generics)* T: Validate<C> + ?Sized, C: 'static> Work<T, C> for $ty {
            type Output = $output;

            #[inline]
            fn by_plan<P: Plan<T, C>>($this, _plan: Planned<T, P>) -> $output {
                $by_plan
            }

            #[inline]
            fn by_hand($this) -> $output {
                $by_hand
            }
        }
    )*};
}

work! {
    [] Sanitize<'_, T> => (), |self| P::sanitize(self.value, self.depth), if self.is_delegated { self.value.sanitize() };
    [] Lending<'_, '_, T> => (), |self| P::lend(self.0, self.1), {};
    [] Key<'_, T> => Option<String>, |self| P::key(self.0), None;
    [D: Describer,] Describe<'_, D> => Shape, |self| P::shape(self.0), Shape::OPAQUE;
    ['de, I: Fragment<'de>,] Decode<'de, I> => Result<Box<T>, I::Error>, |self| P::decode(self.0), Err(I::unavailable());
}
