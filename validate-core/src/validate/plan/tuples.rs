//! Tuples of up to twelve values.

use super::{ChecksNothing, NoRules, Plan, WithContext};
use crate::validate::shape::{Describer, InputValue, Shape};
use crate::validate::sink::Step;
use crate::validate::stack::Depth;
use crate::validate::tasks::Tasks;
use crate::validate::{Check, Validate};
use alloc::boxed::Box;
use core::marker::PhantomData;

/// The plan of a tuple, given a tuple of plans.
pub struct TuplePlan<P>(PhantomData<P>);

/// A tuple as its first value and the rest.
pub trait Split {
    /// The first value's type.
    type Head;
    /// The tuple of the others.
    type Tail;
}

/// Decodes one value of a tuple. `None` is for an input with too few items.
fn decode_item<'de, T, C: 'static, P: Plan<T, C>, I: InputValue<'de>>(item: Option<I>) -> Result<T, I::Error> {
    Ok(*P::decode(item.ok_or_else(I::unavailable)?)?)
}

macro_rules! own {
    ($ty:ident) => {
        WithContext
    };
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $next:tt $($rest:tt)*) => {
        tuples!(@one $($done)* $next);
        tuples!([$($done)* $next] $($rest)*);
    };
    (@split $head:ident $($tail:ident)*) => {
        impl<$head, $($tail),*> Split for ($head, $($tail,)*) {
            type Head = $head;
            type Tail = ($($tail,)*);
        }
    };
    (@one $(($at:tt $ty:ident $plan:ident))*) => {
        tuples!(@split $($ty)*);

        #[diagnostic::do_not_recommend]
        impl<$($ty: NoRules),*> NoRules for ($($ty,)*) {}
        impl<$($ty, $plan: ChecksNothing<$ty>),*> ChecksNothing<($($ty,)*)> for TuplePlan<($($plan,)*)> {}

        #[diagnostic::do_not_recommend]
        impl<C: 'static, $($ty: Validate<C>),*> Validate<C> for ($($ty,)*) {
            super::by_plan!(TuplePlan<($(own!($ty),)*)>, C);
        }

        impl<C: 'static, $($ty, $plan: Plan<$ty, C>),*> Plan<($($ty,)*), C> for TuplePlan<($($plan,)*)> {
            const PLAIN: bool = true $(&& $plan::PLAIN)*;
            const ASYNC: bool = false $(|| $plan::ASYNC)*;

            fn check(tuple: &($($ty,)*), check: &Check<'_, C>) {
                $(if !check.is_done() {
                    $plan::check(&tuple.$at, &check.step(Step::Index($at)));
                })*
            }

            fn sanitize(tuple: &mut ($($ty,)*), depth: &mut Depth) {
                $($plan::sanitize(&mut tuple.$at, depth);)*
            }

            fn start_async<'v>(tuple: &'v ($($ty,)*), tasks: &mut Tasks<'v>) {
                $(
                    tasks.enter_field($at);
                    $plan::start_async(&tuple.$at, tasks);
                    tasks.leave();
                )*
            }

            fn shape<D: Describer>(describer: &mut D) -> Shape {
                Shape::Tuple(alloc::vec![$(describer.describe::<$ty, C, $plan>()),*])
            }

            fn decode<'de, I: InputValue<'de>>(input: I) -> Result<Box<($($ty,)*)>, I::Error> {
                let mut items = input.items()?.into_iter();
                let tuple = Box::new(($(decode_item::<$ty, C, $plan, I>(items.next())?,)*));
                if items.next().is_some() { Err(I::unavailable()) } else { Ok(tuple) }
            }
        }
    };
}

tuples!([] (0 T0 P0) (1 T1 P1) (2 T2 P2) (3 T3 P3) (4 T4 P4) (5 T5 P5) (6 T6 P6) (7 T7 P7) (8 T8 P8) (9 T9 P9) (10 T10 P10) (11 T11 P11));
