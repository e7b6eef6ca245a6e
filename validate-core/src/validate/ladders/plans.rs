//! Chooses a field's plan, and refuses to build where a rule would be skipped.
//!
//! The derive passes the plans of the type's written arguments. They count only if the type turns
//! out, by trait, to be a container of exactly those.

use super::wires::Debugged;
use crate::rules::subject::Mapping;
use crate::rules::{Collection, Wrapper, WrapperMut};
use crate::validate::derived::HasRules;
use crate::validate::dynamic::{DynValidate, Dynamic};
use crate::validate::each::Each;
use crate::validate::plan::holders::{Held, Holder, Unwrapped};
use crate::validate::plan::lists::{AsArray, Layout, Listed, Unknown};
use crate::validate::plan::maps::{Map, Mapped};
use crate::validate::plan::tuples::{Split, Tupled};
use crate::validate::plan::{Around, Foreign, Free, Inert, OfModel, Own, Planned, Unchecked, Wired};
use crate::validate::{Model, Validate};
use core::fmt::Debug;
use core::marker::PhantomData;

// `X` is the parent's context, and the plans of the written arguments.
rungs! {
    /// An option, pointer, cell or lock of its argument.
    Holding
    /// One of the standard collections of its argument.
    Listing
    /// A map of its arguments.
    Keyed
    /// A tuple.
    Tuple
    /// A type with rules for its parent's context.
    InContext
    /// A type with rules that need no context.
    WithoutContext
    /// A trait object with rules.
    Object
    /// A type with rules for another context, which fails the build.
    OtherContext
    /// A derived type whose arguments lack rules, which fails the build.
    Unsatisfied
    /// A user's wrapper of its argument.
    Wrapping
    /// A user's collection of its argument.
    OwnListing
    /// A user's collection of some type with rules for the parent's context.
    ItemsInContext
    /// A user's collection of some type with rules that need no context.
    ItemsWithoutContext
    /// An alias of a map with foreign keys.
    AliasedMap
    /// Any other type in which a derived type is found, which fails the build.
    Hiding
    /// A foreign type.
    Otherwise
}

/// The top rung for `T` under a parent with context `C`.
pub fn plan<T: ?Sized, C, A>(_arguments: A) -> Holding<T, (C, A)> {
    Holding(PhantomData)
}

/// The first rung that can suit a type which is written without arguments.
pub fn bare<T: ?Sized, C>() -> InContext<T, (C, ())> {
    InContext(PhantomData)
}

/// A list of type arguments with their plans.
pub trait Arguments {
    /// The types as a tuple.
    type Types;
    /// The plans as a tuple.
    type Plans;
}

/// A list of type arguments that have no rules.
pub trait InertArguments {}

macro_rules! arguments {
    () => {
        impl InertArguments for () {}
    };
    ($first:ident $first_plan:ident $($ty:ident $plan:ident)*) => {
        impl<$first, $first_plan, $($ty, $plan),*> Arguments for (Planned<$first, $first_plan>, $(Planned<$ty, $plan>,)*) {
            type Types = ($first, $($ty,)*);
            type Plans = ($first_plan, $($plan,)*);
        }

        impl<$first: ?Sized, $first_plan: Inert<$first>, $($ty: ?Sized, $plan: Inert<$ty>),*> InertArguments
            for (Planned<$first, $first_plan>, $(Planned<$ty, $plan>,)*) {}

        arguments!($($ty $plan)*);
    };
}
arguments!(A PA B PB C PC D PD E PE F PF G PG H PH I PI J PJ K PK L PL);

/// The arguments of a container of `Contents`, with or without a hasher after them.
pub trait Leading<Contents> {
    /// The container's plan.
    type Plan;
}

macro_rules! leading {
    ($([$($hasher:ident)?])*) => {$(
        impl<T, P, $($hasher)?> Leading<(T,)> for (Planned<T, P>, $($hasher,)?) {
            type Plan = P;
        }

        impl<K, KP, V, VP, $($hasher)?> Leading<(K, V)> for (Planned<K, KP>, Planned<V, VP>, $($hasher,)?) {
            type Plan = Mapped<KP, VP>;
        }
    )*};
}
leading!([][S]);

/// A type in which a derived type is found by the way `M`.
pub trait Hides<M> {}

impl<T: HasRules + ?Sized> Hides<()> for T {}
impl<T: Holder<Inner: Hides<M>>, M> Hides<[M; 0]> for T {}
impl<T: Collection<Item: Hides<M>> + ?Sized, M> Hides<[M; 1]> for T {}
impl<T: Mapping<Key: Hides<M>>, M> Hides<[M; 2]> for T {}
impl<T: Mapping<Value: Hides<M>>, M> Hides<[M; 3]> for T {}
impl<T: Split<Head: Hides<M>>, M> Hides<[M; 4]> for T {}
impl<T: Split<Tail: Hides<M>>, M> Hides<[M; 5]> for T {}

/// Has no impls. Asking for it gives the error.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has rules that cannot be reached from here",
    label = "its rules would be skipped",
    note = "if it is generic, each of its type arguments needs `#[derive(Validate)]`",
    note = "if such an argument has no rules, write `#[validate(skip)]` on the field that holds it in the generic type",
    note = "if it is a type alias that mixes validated and foreign types, write the type out in the field",
    note = "or write `#[validate(skip)]` on the field, to leave it unchecked"
)]
pub trait Reachable {}

/// Has no impls. Asking for it gives the error.
#[diagnostic::on_unimplemented(
    message = "`{Self}` needs the context `{X}`, which this type does not have",
    label = "its rules would be skipped",
    note = "add `#[validate(context = {X})]` to this type",
    note = "or write `#[validate(skip)]` on the field, to leave it unchecked"
)]
pub trait HasContext<X> {}

/// A plan that checks something, as `nested` asks.
#[diagnostic::on_unimplemented(
    message = "`nested` finds nothing to check: `{T}` does not implement `Validate`",
    label = "has no rules",
    note = "add `#[derive(Validate)]` to that type, or remove `nested`"
)]
pub trait Nested<T: ?Sized> {}

#[diagnostic::do_not_recommend]
impl<T: ?Sized> Nested<T> for Own {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized> Nested<T> for Free {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized> Nested<T> for Dynamic {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized, P> Nested<T> for Tupled<P> {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized, P: Nested<T>, W> Nested<T> for Wired<P, W> {}
#[diagnostic::do_not_recommend]
impl<T: Wrapper, P: Nested<T::Inner>> Nested<T> for Unwrapped<P> {}
#[diagnostic::do_not_recommend]
impl<T: Holder, P: Nested<T::Inner>> Nested<T> for Held<P> {}
#[diagnostic::do_not_recommend]
impl<T: Collection + ?Sized, P: Nested<T::Item>, Y> Nested<T> for Listed<P, Y> {}
#[diagnostic::do_not_recommend]
impl<T: Mapping, K, P: Nested<T::Value>> Nested<T> for Mapped<K, P> {}

macro_rules! plans {
    ($($rung:ident [$($generics:tt)*] $arguments:ty => $plan:ty $(where [$($bounds:tt)*])?;)*) => {$(
        impl<C: 'static, $($generics)*> $rung<T, (C, $arguments)> $(where $($bounds)*)? {
            /// The plan that suits the type.
            pub fn __choose(&self) -> Planned<T, $plan> {
                Planned::NEW
            }

            /// The same under `skip`, where only the type's form is wanted and nothing fails the build.
            pub fn __describe(&self) -> Planned<T, $plan> {
                Planned::NEW
            }
        }
    )*};
}

plans! {
    Holding [T: Holder<Inner = I>, I: ?Sized, P] (Planned<I, P>,) => Held<P>;
    Listing [T: Collection + ?Sized, A: Leading<(T::Item,)>] A => Listed<A::Plan> where [AsArray: Layout<T>];
    Keyed [T: Map, A: Leading<(T::Key, T::Value)>] A => A::Plan;
    Tuple [T, A: Arguments<Types = T>] A => Tupled<A::Plans>;
    InContext [T: Validate<C> + ?Sized, A] A => Own;
    WithoutContext [T: Validate + ?Sized, A] A => Free;
    Object [T: DynValidate + ?Sized, A] A => Dynamic;
    Wrapping [T: Wrapper<Inner = I> + WrapperMut<Inner = I>, I, P] (Planned<I, P>,) => Unwrapped<P>;
    OwnListing [T: Collection + ?Sized, A: Leading<(T::Item,)>] A => Listed<A::Plan, Unknown>;
    ItemsInContext [T: Collection<Item: Validate<C>> + ?Sized, A] A => Listed<Own, Unknown>;
    ItemsWithoutContext [T: Collection<Item: Validate> + ?Sized, A] A => Listed<Free, Unknown>;
}

// The rungs that infer a type of their own have their method from a trait.

/// The method of `OtherContext`.
pub trait NeedsContext<T: ?Sized, X> {
    /// Does not compile.
    fn __choose(&self) -> Planned<T, Foreign>
    where
        T: HasContext<X>,
    {
        Planned::NEW
    }
}

impl<T: Validate<X> + ?Sized, X: 'static, C, A> NeedsContext<T, X> for OtherContext<T, (C, A)> {}

/// A map whose keys are foreign and whose values are validated, perhaps in holders and lists.
pub trait ForeignKeyed<M> {
    /// The plan that checks the values.
    type Plan;
}

impl<T: Map<Key: Debug, Value: Validate>> ForeignKeyed<()> for T {
    type Plan = Mapped<Wired<Foreign, Debugged>, Free>;
}

impl<T: Holder<Inner: ForeignKeyed<M>>, M> ForeignKeyed<[M; 0]> for T {
    type Plan = Held<<T::Inner as ForeignKeyed<M>>::Plan>;
}

impl<T: Collection<Item: ForeignKeyed<M>> + ?Sized, M> ForeignKeyed<[M; 1]> for T {
    type Plan = Listed<<T::Item as ForeignKeyed<M>>::Plan, Unknown>;
}

/// The method of `AliasedMap`.
pub trait Aliased<T: ForeignKeyed<M> + ?Sized, M> {
    /// The plan that suits the type.
    fn __choose(&self) -> Planned<T, T::Plan> {
        Planned::NEW
    }

    /// The same under `skip`.
    fn __describe(&self) -> Planned<T, T::Plan> {
        Planned::NEW
    }
}

impl<T: ForeignKeyed<M> + ?Sized, M, C, A> Aliased<T, M> for AliasedMap<T, (C, A)> {}

/// The method of `Unsatisfied` and `Hiding`.
pub trait Unreachable<T: ?Sized, M> {
    /// Does not compile.
    fn __choose(&self) -> Planned<T, Foreign>
    where
        T: Reachable,
    {
        Planned::NEW
    }
}

impl<T: HasRules + ?Sized, C, A> Unreachable<T, ()> for Unsatisfied<T, (C, A)> {}
impl<T: Hides<M> + ?Sized, M, C, A> Unreachable<T, M> for Hiding<T, (C, A)> {}

impl<T: Model + ?Sized, X> OtherContext<T, X> {
    /// Under `skip`, the type's context does not matter.
    pub fn __describe(&self) -> Planned<T, OfModel> {
        Planned::NEW
    }
}

impl<T: ?Sized, C, A: Arguments> Hiding<T, (C, A)> {
    /// Under `skip`, a foreign type with its arguments.
    pub fn __describe(&self) -> Planned<T, Around<Planned<A::Types, Tupled<A::Plans>>>> {
        Planned::NEW
    }
}

impl<T: ?Sized, C, A> Otherwise<T, (C, A)> {
    /// Under `skip`, a foreign type.
    pub fn __describe(&self) -> Planned<T, Foreign> {
        Planned::NEW
    }

    /// The plan of a foreign type, whose arguments must have no rules.
    pub fn __choose(&self) -> Planned<T, Foreign>
    where
        A: InertArguments,
    {
        Planned::NEW
    }
}

/// The top rung for the plan that names the keys met by `each` and `keys`.
pub fn keys_of<L: Each<M> + ?Sized, M>(_container: &L) -> keyed::Validated<L::Key> {
    keyed::new()
}

ladder! {
    /// The plan of a key, or of the type that serde converts from.
    keyed {
        Validated [Validate + ?Sized] { pub fn __choose(&self) -> Planned<T, Free> { Planned::NEW } }
        Otherwise [?Sized] { pub fn __choose(&self) -> Planned<T, Foreign> { Planned::NEW } }
    }
}

impl<T: ?Sized, P> Planned<T, P> {
    /// The plan, with `W` having its say on the wire.
    pub fn wired<W>(&self) -> Planned<T, Wired<P, W>> {
        Planned::NEW
    }

    /// The plan without its rules.
    pub fn unchecked(self) -> Planned<T, Unchecked<P>> {
        Planned::NEW
    }

    /// The plan as it is, if it checks something.
    pub fn nested(self) -> Self
    where
        P: Nested<T>,
    {
        self
    }
}
