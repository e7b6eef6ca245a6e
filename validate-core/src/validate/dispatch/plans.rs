//! Chooses a field's plan, and refuses to build where a rule would be skipped.
//!
//! The derive passes the plans of the type's written arguments. They count only if the type turns
//! out, by trait, to be a container of exactly those.

use super::{Planned, Rung, rung};
use crate::rules::Collection;
use crate::rules::subject::Mapping;
use crate::validate::Validate;
use crate::validate::derived::{ByFields, HasRules};
use crate::validate::describe::Input;
use crate::validate::plan::holders::{Held, Holder};
use crate::validate::plan::lists::{AsArray, Layout, Listed, Unknown};
use crate::validate::plan::maps::{Map, Mapped};
use crate::validate::plan::tuples::{Split, Tupled};
use crate::validate::plan::{Foreign, Free, Inert, Own, Plan, Unchecked, Wire, Wired};
use alloc::boxed::Box;
use alloc::string::String;
use core::fmt::Debug;
use core::marker::PhantomData;
use serde_core::de::DeserializeOwned;

/// The first rung for `T` under a parent with context `C`.
pub fn plan<T: ?Sized, C, A>(_arguments: A) -> Rung<T, (C, A), 0> {
    rung()
}

/// The first rung that can suit a type which is written without arguments.
pub fn bare<T: ?Sized, C>() -> Rung<T, (C, ()), 4> {
    Rung(PhantomData)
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
impl<T: ?Sized, P> Nested<T> for Tupled<P> {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized, P: Nested<T>, W> Nested<T> for Wired<P, W> {}
#[diagnostic::do_not_recommend]
impl<T: Holder, P: Nested<T::Inner>> Nested<T> for Held<P> {}
#[diagnostic::do_not_recommend]
impl<T: Collection + ?Sized, P: Nested<T::Item>, Y> Nested<T> for Listed<P, Y> {}
#[diagnostic::do_not_recommend]
impl<T: Mapping, K, P: Nested<T::Value>> Nested<T> for Mapped<K, P> {}

/// The rungs that find a plan.
pub trait Walked {
    /// The type with its plan.
    type Choice;

    /// The plan that suits the type.
    fn __walked(self) -> Self::Choice;
}

macro_rules! rungs {
    ($($rung:literal [$($generics:tt)*] $arguments:ty => $plan:ty $(where [$($bounds:tt)*])?;)*) => {$(
        impl<C: 'static, $($generics)*> Walked for Rung<T, (C, $arguments), $rung> $(where $($bounds)*)? {
            type Choice = Planned<T, $plan>;

            fn __walked(self) -> Self::Choice {
                rung()
            }
        }
    )*};
}

rungs! {
    0 [T: Holder<Inner = I>, I: ?Sized, P] (Planned<I, P>,) => Held<P>;
    1 [T: Collection + ?Sized, A: Leading<(T::Item,)>] A => Listed<A::Plan> where [AsArray: Layout<T>];
    2 [T: Map, A: Leading<(T::Key, T::Value)>] A => A::Plan;
    3 [T, A: Arguments<Types = T>] A => Tupled<A::Plans>;
    4 [T: Validate<C> + ?Sized, A] A => Own;
    5 [T: Validate + ?Sized, A] A => Free;
    8 [T: Collection + ?Sized, A: Leading<(T::Item,)>] A => Listed<A::Plan, Unknown>;
    9 [T: Collection<Item: Validate<C>> + ?Sized, A] A => Listed<Own, Unknown>;
    10 [T: Collection<Item: Validate> + ?Sized, A] A => Listed<Free, Unknown>;
}

/// Rung 6: a type that needs another context.
pub trait NeedsContext<T: ?Sized, X> {
    /// Does not compile.
    fn __walked(&self) -> Planned<T, Foreign>
    where
        T: HasContext<X>,
    {
        rung()
    }
}

impl<T: Validate<X> + ?Sized, X: 'static, C, A> NeedsContext<T, X> for Rung<T, (C, A), 6> {}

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

/// Rung 11: an alias of such a map.
pub trait Aliased<T: ForeignKeyed<M> + ?Sized, M> {
    /// The plan that suits the type.
    fn __walked(&self) -> Planned<T, T::Plan> {
        rung()
    }
}

impl<T: ForeignKeyed<M> + ?Sized, M, C, A> Aliased<T, M> for Rung<T, (C, A), 11> {}

/// Rungs 7 and 12: a derived type that none of the rungs above could reach.
pub trait Unreachable<T: ?Sized, M> {
    /// Does not compile.
    fn __walked(&self) -> Planned<T, Foreign>
    where
        T: Reachable,
    {
        rung()
    }
}

impl<T: HasRules + ?Sized, C, A> Unreachable<T, ()> for Rung<T, (C, A), 7> {}
impl<T: Hides<M> + ?Sized, M, C, A> Unreachable<T, M> for Rung<T, (C, A), 12> {}

impl<T: ?Sized, C, A> Rung<T, (C, A), 13> {
    /// The plan of a foreign type, whose arguments must have no rules.
    pub fn __walked(&self) -> Planned<T, Foreign>
    where
        A: InertArguments,
    {
        rung()
    }
}

/// Reads through `Deserialize`.
pub struct Serde;

impl<T: DeserializeOwned> Wire<T> for Serde {
    const READS: bool = true;

    fn read<'de, I: Input<'de>>(input: I) -> Result<Box<T>, I::Error> {
        match T::deserialize(input) {
            Ok(value) => Ok(Box::new(value)),
            Err(error) => Err(error),
        }
    }
}

/// Stands for a `deserialize_with` function that cannot be called from here.
pub struct Unreadable;

impl<T: ?Sized> Wire<T> for Unreadable {
    const OPAQUE: bool = true;
    const READS: bool = true;
}

/// Names a key by `Debug`, without the quotes and the name of a newtype around it.
pub struct Debugged;

impl<T: Debug + ?Sized> Wire<T> for Debugged {
    fn key(key: &T) -> Option<String> {
        let text = alloc::format!("{key:?}");
        let inner =
            text.split_once('(').and_then(|(_, inner)| inner.strip_suffix(')')).filter(|_| !text.starts_with('"'));
        Some(inner.unwrap_or(&text).trim_matches('"').into())
    }
}

/// A type that method resolution, which ignores lifetimes, would take for `DeserializeOwned`.
pub trait Borrows {}

impl<T: ?Sized> Borrows for &T {}
impl<T: Borrows> Borrows for Option<T> {}
impl<T: Borrows> Borrows for alloc::vec::Vec<T> {}
impl<T: Borrows, const N: usize> Borrows for [T; N] {}

/// The rungs that let a plan decode through `Deserialize`, where that is in sight.
pub trait Readable {
    /// The type with its plan.
    type Choice;

    /// The plan, able to decode if it can be.
    fn __readable(self) -> Self::Choice;
}

macro_rules! readable {
    ($($rung:literal [$($bounds:tt)*] $plan:ty;)*) => {$(
        impl<T: $($bounds)*, P> Readable for Rung<T, P, $rung> {
            type Choice = Planned<T, $plan>;

            fn __readable(self) -> Self::Choice {
                rung()
            }
        }
    )*};
}
readable!(0 [Borrows] P; 1 [DeserializeOwned] Wired<P, Serde>; 2 [?Sized] P;);

/// Gives the plan of a derived type itself. An inherent constant hides a trait's, which makes a
/// ladder of two rungs that is cheaper than any other.
pub struct Reading<T>(PhantomData<T>);

impl<T: DeserializeOwned> Reading<T> {
    /// It decodes through `Deserialize`.
    pub const __PLAN: Planned<T, ByFields<Serde>> = rung();
}

/// The second rung of [`Reading`].
pub trait Unread<T> {
    /// It cannot decode.
    const __PLAN: Planned<T, ByFields> = rung();
}

impl<T> Unread<T> for Reading<T> {}

// A short ladder for what is spelled `String`, the commonest field of all.
impl<T: Validate + ?Sized> Rung<T, (), 0> {
    /// The type's own plan.
    pub fn string_plan(&self) -> Planned<T, Free> {
        rung()
    }
}

impl<T: DeserializeOwned> Rung<T, (), 1> {
    /// That of another crate's string type.
    pub fn string_plan(&self) -> Planned<T, Wired<Foreign, Serde>> {
        rung()
    }
}

impl<T: ?Sized> Rung<T, (), 2> {
    /// That of a foreign type.
    pub fn string_plan(&self) -> Planned<T, Foreign> {
        rung()
    }
}

// The plan that knows a type's form, where its rules are not wanted and nothing is an error.
impl<T: Validate<C> + ?Sized, C: 'static> Rung<T, C, 0> {
    /// The type's own.
    pub fn unchecked(&self) -> Planned<T, Unchecked<Own>> {
        rung()
    }
}

impl<T: Validate + ?Sized, C> Rung<T, C, 1> {
    /// The type's own, without context.
    pub fn unchecked(&self) -> Planned<T, Unchecked<Free>> {
        rung()
    }
}

impl<T: ?Sized, C> Rung<T, C, 2> {
    /// None.
    pub fn unchecked(&self) -> Planned<T, Foreign> {
        rung()
    }
}

impl<T: ?Sized, P> Planned<T, P> {
    /// The plan, with `W` having its say on the wire.
    pub fn wired<W>(&self) -> Planned<T, Wired<P, W>> {
        rung()
    }

    /// The plan as it is, if it checks something.
    pub fn nested(self) -> Self
    where
        P: Nested<T>,
    {
        self
    }
}

/// The text of a key, by the plan that `plan` gives.
pub fn key<T: ?Sized, P: Plan<T, ()>>(key: &T, _plan: Planned<T, P>) -> Option<String> {
    P::key(key)
}
