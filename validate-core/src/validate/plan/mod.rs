//! A plan is a type that says how to check, sanitize and decode a value of another type.
//!
//! A trait impl for `HashMap<K, V>` must ask the same of every `K`, so it could not check `HashMap<Foreign, Address>`,
//! whose key has no `Validate`. A plan is put together for one field, from the plans of its parts:
//!
//! | the field | its plan |
//! |---|---|
//! | `Address` | `WithContext`: call its own `Validate` |
//! | `Instant` | `Foreign`: nothing to check |
//! | `Option<Vec<Address>>` | `OptionPlan<VecPlan<WithContext>>` |
//! | `HashMap<Instant, Address>` | `MapPlan<Foreign, WithContext>` |
//!
//! `derive_support/specialize/plans.rs` chooses them. The containers' own `Validate` impls use the same plans.

pub(crate) mod holders;
pub(crate) mod input;
pub(crate) mod lists;
pub(crate) mod maps;
pub(crate) mod tuples;
pub(crate) mod vec;
pub(crate) mod visitor;

use super::shape::{Describer, InputValue, Shape};
use super::stack::Depth;
use super::tasks::Tasks;
use super::{Check, Validate};
use alloc::boxed::Box;
use alloc::string::String;
use core::any::type_name;
use core::marker::PhantomData;

/// A function that prints a value with its `Debug`, if there is one.
pub type AsDebug<T> = Option<fn(&T, &mut core::fmt::Formatter<'_>) -> core::fmt::Result>;

/// All that can be done with a `T` whose parent has the context `C`.
pub trait Plan<T: ?Sized, C: 'static> {
    /// Whether there is nothing to check or sanitize.
    const PLAIN: bool;
    /// Whether an async rule is known to be there.
    const ASYNC: bool;
    /// Whether `shape` is sure to give the node of a derived type.
    const IS_DERIVED: bool = false;

    /// The value's `Debug`, where it is the only thing that tells whether the type keeps its value secret.
    const DEBUG: AsDebug<T> = None;

    /// Runs the rules.
    fn check(value: &T, check: &Check<'_, C>);
    /// Runs the sanitizers.
    fn sanitize(value: &mut T, depth: &mut Depth);
    /// Lends the parts of the value to the async rules that need to borrow them, or to the rules that compare.
    fn start_async<'v>(value: &'v T, tasks: &mut Tasks<'v>);

    /// The value's text as a map's key.
    fn key(_value: &T) -> Option<String> {
        None
    }

    /// The form on the wire.
    fn shape<D: Describer>(_describer: &mut D) -> Shape {
        Shape::foreign(type_name::<T>(), alloc::vec::Vec::new())
    }

    /// Decodes a value. The box allows for `str` and slices.
    fn decode<'de, I: InputValue<'de>>(_input: I) -> Result<Box<T>, I::Error> {
        Err(I::unavailable())
    }
}

/// An empty value that says "the plan for `T` is `P`". Generated code passes it, so that it never has to name `P`.
pub struct PlanFor<T: ?Sized, P>(PhantomData<fn(&T) -> P>);

impl<T: ?Sized, P> PlanFor<T, P> {
    /// The only value.
    pub const NEW: Self = Self(PhantomData);
}

/// A type that implements `Validate` but has no rules, such as `Vec<String>`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has rules, but it is inside a container that validate-core cannot see through",
    label = "its rules would be skipped",
    note = "implement `validate_core::rules::Collection` or `Validate` for the container, or turn on the feature for its crate",
    note = "or write `#[validate(skip)]` on the field, to leave it unchecked"
)]
pub trait NoRules {}

/// A plan for `T` that checks nothing.
pub trait ChecksNothing<T: ?Sized> {}

/// Implements the items of `Validate` through a plan.
macro_rules! by_plan {
    ($plan:ty, $context:ty) => {
        const __PLAIN: bool = <$plan as $crate::validate::plan::Plan<Self, $context>>::PLAIN;
        const __ASYNC: bool = <$plan as $crate::validate::plan::Plan<Self, $context>>::ASYNC;

        #[inline]
        fn check(&self, check: &$crate::Check<'_, $context>) {
            <$plan as $crate::validate::plan::Plan<Self, $context>>::check(self, check);
        }

        #[inline]
        fn __plan<W: $crate::validate::plan::visitor::PlanVisitor<Self, $context>>(visitor: W) -> W::Output {
            visitor.visit_plan($crate::validate::plan::PlanFor::<Self, $plan>::NEW)
        }
    };
}
pub(super) use by_plan;

/// The items of a plan that checks nothing.
macro_rules! no_rules {
    ($ty:ty, $context:ty) => {
        const PLAIN: bool = true;
        const ASYNC: bool = false;

        fn check(_value: &$ty, _check: &$crate::Check<'_, $context>) {}
        fn sanitize(_value: &mut $ty, _depth: &mut $crate::validate::stack::Depth) {}
        fn start_async<'v>(_value: &'v $ty, _tasks: &mut $crate::validate::tasks::Tasks<'v>) {}
    };
}
pub(crate) use no_rules;

/// A type with no rules that we know of.
pub struct Foreign;

impl<T: ?Sized> ChecksNothing<T> for Foreign {}

impl<T: ?Sized, C: 'static> Plan<T, C> for Foreign {
    no_rules!(T, C);
}

/// A foreign type under `skip`. `A` has the plans of its type arguments, which may hold a secret or a read-only field.
pub struct Around<A>(PhantomData<A>);

impl<T: ?Sized, C: 'static, A, P: Plan<A, C>> Plan<T, C> for Around<PlanFor<A, P>> {
    no_rules!(T, C);

    fn shape<D: Describer>(describer: &mut D) -> Shape {
        Shape::foreign(type_name::<T>(), alloc::vec![describer.describe::<A, C, P>()])
    }
}

/// A type under `skip` whose rules need another context than its parent has.
pub struct OfModel;

impl<T: super::Model + ?Sized, C: 'static> Plan<T, C> for OfModel {
    no_rules!(T, C);

    fn shape<D: Describer>(describer: &mut D) -> Shape {
        Shape::Same(describer.describe::<T, T::Context, WithContext>())
    }
}

/// A skipped field. It has the form that plan `P` knows, and no rules.
pub struct Unchecked<P>(PhantomData<P>);

impl<T: ?Sized, C: 'static, P: Plan<T, C>> Plan<T, C> for Unchecked<P> {
    no_rules!(T, C);

    fn shape<D: Describer>(describer: &mut D) -> Shape {
        Shape::Unchecked(describer.describe::<T, C, P>())
    }

    fn decode<'de, I: InputValue<'de>>(input: I) -> Result<Box<T>, I::Error> {
        P::decode(input)
    }
}

/// A type's own `Validate`, with its parent's context.
pub struct WithContext;
/// A type's own `Validate`, which needs no context.
pub struct NoContext;

macro_rules! own_plans {
    ($($plan:ident, $context:ty, |$check:ident| $adapted:expr;)*) => {$(
        impl<T: NoRules + ?Sized> ChecksNothing<T> for $plan {}

        impl<T: Validate<$context> + ?Sized, C: 'static> Plan<T, C> for $plan {
            const PLAIN: bool = T::__PLAIN;
            const ASYNC: bool = T::__ASYNC;

            #[inline]
            fn check(value: &T, $check: &Check<'_, C>) {
                value.check($adapted);
            }

            #[inline]
            fn sanitize(value: &mut T, depth: &mut Depth) {
                value.__sanitize_within(depth);
            }

            fn start_async<'v>(value: &'v T, tasks: &mut Tasks<'v>) {
                T::__plan(visitor::StartAsync(value, tasks));
            }

            fn key(value: &T) -> Option<String> {
                T::__plan(visitor::Key(value))
            }

            fn shape<D: Describer>(describer: &mut D) -> Shape {
                T::__plan(visitor::Describe(describer))
            }

            fn decode<'de, I: InputValue<'de>>(input: I) -> Result<Box<T>, I::Error> {
                T::__plan(visitor::Decode(input, PhantomData))
            }
        }
    )*};
}

own_plans! {
    WithContext, C, |check| check;
    NoContext, (), |check| &check.with_context(&());
}

/// Replaces how a plan deserializes a value, or writes it as a key. What is left at its default stays the plan's.
pub trait Override<T: ?Sized> {
    /// Whether the plan's idea of the form on the wire no longer holds.
    const OPAQUE: bool = false;
    /// Whether `read` replaces the plan's `decode`.
    const READS: bool = false;
    /// Whether the type is a derived one.
    const IS_DERIVED: bool = false;
    /// See [`Plan::DEBUG`].
    const DEBUG: AsDebug<T> = None;

    /// Decodes a value.
    fn read<'de, I: InputValue<'de>>(_input: I) -> Result<Box<T>, I::Error> {
        Err(I::unavailable())
    }

    /// The value's text as a map's key.
    fn key(_value: &T) -> Option<String> {
        None
    }
}

/// `P`, with its deserialization and key names overridden by `W`.
pub struct Overridden<P, W>(PhantomData<(P, W)>);

impl<T: ?Sized, P: ChecksNothing<T>, W> ChecksNothing<T> for Overridden<P, W> {}

impl<T: ?Sized, C: 'static, P: Plan<T, C>, W: Override<T>> Plan<T, C> for Overridden<P, W> {
    const PLAIN: bool = P::PLAIN;
    const ASYNC: bool = P::ASYNC;
    const IS_DERIVED: bool = !W::OPAQUE && (P::IS_DERIVED || W::IS_DERIVED);
    const DEBUG: AsDebug<T> = if W::DEBUG.is_some() { W::DEBUG } else { P::DEBUG };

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
        P::key(value).or_else(|| W::key(value))
    }

    fn shape<D: Describer>(describer: &mut D) -> Shape {
        if W::OPAQUE { Shape::ReadWith(describer.describe::<T, C, P>()) } else { P::shape(describer) }
    }

    fn decode<'de, I: InputValue<'de>>(input: I) -> Result<Box<T>, I::Error> {
        // The compiler would follow the branch that is not taken too, unless a constant makes the choice.
        (const { if W::READS { W::read as fn(I) -> _ } else { P::decode } })(input)
    }
}
