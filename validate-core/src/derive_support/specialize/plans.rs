//! Chooses a field's plan, and refuses to build where a rule would be skipped.
//!
//! The derive passes the plans of the type's written arguments. They count only if the type turns
//! out, by trait, to be a container of exactly those.

use super::overrides::Debugged;
use crate::derive_support::derived::HasRules;
use crate::rules::subject::Mapping;
use crate::rules::{Collection, Wrapper, WrapperMut};
use crate::validate::dynamic::{DynValidate, Dynamic};
use crate::validate::each::Each;
use crate::validate::plan::holders::{Holder, HolderPlan, WrapperPlan};
use crate::validate::plan::input::{ReadsAsArgument, Stated};
use crate::validate::plan::lists::{AsArray, Layout, ListPlan, Unknown};
use crate::validate::plan::maps::{Map, MapPlan};
use crate::validate::plan::tuples::{Split, TuplePlan};
use crate::validate::plan::vec::{OptionPlan, VecPlan};
use crate::validate::plan::{
    Around, ChecksNothing, Foreign, NoContext, OfModel, Overridden, Plan, PlanFor, Unchecked, WithContext, no_rules,
};
use crate::validate::valid::{Valid, ValidateWithoutContext};
use crate::validate::{Model, Validate};
use core::fmt::Debug;
use core::marker::PhantomData;

// `X` is the parent's context, and the plans of the written arguments.
priorities! {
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
    /// A derived wrapper with `input`, whose argument is foreign or needs a context.
    WrappingInput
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
    ContainingDerived
    /// A foreign type.
    Otherwise
}

/// The highest priority for `T` under a parent with context `C`.
pub fn plan<T: ?Sized, C, A>(_arguments: A) -> Holding<T, (C, A)> {
    Holding(PhantomData)
}

/// The highest priority that can suit a type which is written without arguments.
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
pub trait ArgumentsWithoutRules {}

macro_rules! arguments {
    () => {
        impl ArgumentsWithoutRules for () {}
    };
    ($first:ident $first_plan:ident $($ty:ident $plan:ident)*) => {
        impl<$first, $first_plan, $($ty, $plan),*> Arguments for (PlanFor<$first, $first_plan>, $(PlanFor<$ty, $plan>,)*) {
            type Types = ($first, $($ty,)*);
            type Plans = ($first_plan, $($plan,)*);
        }

        impl<$first: ?Sized, $first_plan: ChecksNothing<$first>, $($ty: ?Sized, $plan: ChecksNothing<$ty>),*> ArgumentsWithoutRules
            for (PlanFor<$first, $first_plan>, $(PlanFor<$ty, $plan>,)*) {}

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
        impl<T, P, $($hasher)?> Leading<(T,)> for (PlanFor<T, P>, $($hasher,)?) {
            type Plan = P;
        }

        impl<K, KP, V, VP, $($hasher)?> Leading<(K, V)> for (PlanFor<K, KP>, PlanFor<V, VP>, $($hasher,)?) {
            type Plan = MapPlan<KP, VP>;
        }
    )*};
}
leading!([][S]);

/// A type in which a derived type is found by the way `M`.
pub trait ContainsDerived<M> {}

impl<T: HasRules + ?Sized> ContainsDerived<()> for T {}
impl<T: Holder<Inner: ContainsDerived<M>>, M> ContainsDerived<[M; 0]> for T {}
impl<T: Collection<Item: ContainsDerived<M>> + ?Sized, M> ContainsDerived<[M; 1]> for T {}
impl<T: Mapping<Key: ContainsDerived<M>>, M> ContainsDerived<[M; 2]> for T {}
impl<T: Mapping<Value: ContainsDerived<M>>, M> ContainsDerived<[M; 3]> for T {}
impl<T: Split<Head: ContainsDerived<M>>, M> ContainsDerived<[M; 4]> for T {}
impl<T: Split<Tail: ContainsDerived<M>>, M> ContainsDerived<[M; 5]> for T {}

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
    note = "or give the field a `&{X}`, as in `#[validate(context = &ctx.part)]`",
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
impl<T: ?Sized> Nested<T> for WithContext {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized> Nested<T> for NoContext {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized> Nested<T> for Dynamic {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized, P> Nested<T> for TuplePlan<P> {}
#[diagnostic::do_not_recommend]
impl<T: ?Sized, P: Nested<T>, W> Nested<T> for Overridden<P, W> {}
#[diagnostic::do_not_recommend]
impl<T: Wrapper, P: Nested<T::Inner>, F> Nested<T> for WrapperPlan<P, F> {}
#[diagnostic::do_not_recommend]
impl<T: Holder, P: Nested<T::Inner>> Nested<T> for HolderPlan<P> {}
#[diagnostic::do_not_recommend]
impl<T: Collection + ?Sized, P: Nested<T::Item>, Y> Nested<T> for ListPlan<P, Y> {}
#[diagnostic::do_not_recommend]
impl<T, P: Nested<T>> Nested<Option<T>> for OptionPlan<P> {}
#[diagnostic::do_not_recommend]
impl<T, P: Nested<T>> Nested<alloc::vec::Vec<T>> for VecPlan<P> {}
#[diagnostic::do_not_recommend]
impl<T: Mapping, K, P: Nested<T::Value>> Nested<T> for MapPlan<K, P> {}

macro_rules! plans {
    ($($priority:ident [$($generics:tt)*] $arguments:ty => $plan:ty $(where [$($bounds:tt)*])?;)*) => {$(
        impl<C: 'static, $($generics)*> $priority<T, (C, $arguments)> $(where $($bounds)*)? {
            /// The plan that suits the type.
            pub fn __choose(&self) -> PlanFor<T, $plan> {
                PlanFor::NEW
            }

            /// The same under `skip`, where only the type's form is wanted and nothing fails the build.
            pub fn __describe(&self) -> PlanFor<T, $plan> {
                PlanFor::NEW
            }
        }
    )*};
}

plans! {
    Holding [T: Holder<Inner = I>, I: ?Sized, P] (PlanFor<I, P>,) => HolderPlan<P>;
    Listing [T: Collection + ?Sized, A: Leading<(T::Item,)>] A => ListPlan<A::Plan> where [AsArray: Layout<T>];
    Keyed [T: Map, A: Leading<(T::Key, T::Value)>] A => A::Plan;
    Tuple [T, A: Arguments<Types = T>] A => TuplePlan<A::Plans>;
    InContext [T: Validate<C> + ?Sized, A] A => WithContext;
    WithoutContext [T: Validate + ?Sized, A] A => NoContext;
    Object [T: DynValidate + ?Sized, A] A => Dynamic;
    WrappingInput [T: ReadsAsArgument + Wrapper<Inner = I> + WrapperMut<Inner = I>, I, P] (PlanFor<I, P>,) => WrapperPlan<P, Stated>;
    Wrapping [T: Wrapper<Inner = I> + WrapperMut<Inner = I>, I, P] (PlanFor<I, P>,) => WrapperPlan<P>;
    OwnListing [T: Collection + ?Sized, A: Leading<(T::Item,)>] A => ListPlan<A::Plan, Unknown>;
    ItemsInContext [T: Collection<Item: Validate<C>> + ?Sized, A] A => ListPlan<WithContext, Unknown>;
    ItemsWithoutContext [T: Collection<Item: Validate> + ?Sized, A] A => ListPlan<NoContext, Unknown>;
}

// The priorities that infer a type of their own have their method from a trait.

/// The plan of a type whose context is missing. That has failed the build, and the plan is to cause no further error.
pub struct LacksContext;

impl<T: ?Sized> ChecksNothing<T> for LacksContext {}

impl<T: ?Sized, C: 'static> Plan<T, C> for LacksContext {
    no_rules!(T, C);
}

/// The method of `OtherContext`.
pub trait NeedsContext<T: ?Sized, X> {
    /// Does not compile.
    fn __choose(&self) -> PlanFor<T, LacksContext>
    where
        T: HasContext<X>,
    {
        PlanFor::NEW
    }
}

impl<T: Validate<X> + ?Sized, X: 'static, C, A> NeedsContext<T, X> for OtherContext<T, (C, A)> {}

/// A map whose keys are foreign and whose values are validated, perhaps in holders and lists.
pub trait ForeignKeyed<M> {
    /// The plan that checks the values.
    type Plan;
}

impl<T: Map<Key: Debug, Value: Validate>> ForeignKeyed<()> for T {
    type Plan = MapPlan<Overridden<Foreign, Debugged>, NoContext>;
}

impl<T: Holder<Inner: ForeignKeyed<M>>, M> ForeignKeyed<[M; 0]> for T {
    type Plan = HolderPlan<<T::Inner as ForeignKeyed<M>>::Plan>;
}

impl<T: Collection<Item: ForeignKeyed<M>> + ?Sized, M> ForeignKeyed<[M; 1]> for T {
    type Plan = ListPlan<<T::Item as ForeignKeyed<M>>::Plan, Unknown>;
}

/// The method of `AliasedMap`.
pub trait Aliased<T: ForeignKeyed<M> + ?Sized, M> {
    /// The plan that suits the type.
    fn __choose(&self) -> PlanFor<T, T::Plan> {
        PlanFor::NEW
    }

    /// The same under `skip`.
    fn __describe(&self) -> PlanFor<T, T::Plan> {
        PlanFor::NEW
    }
}

impl<T: ForeignKeyed<M> + ?Sized, M, C, A> Aliased<T, M> for AliasedMap<T, (C, A)> {}

/// The method of `Unsatisfied` and `ContainingDerived`.
pub trait Unreachable<T: ?Sized, M> {
    /// Does not compile.
    fn __choose(&self) -> PlanFor<T, Foreign>
    where
        T: Reachable,
    {
        PlanFor::NEW
    }
}

impl<T: HasRules + ?Sized, C, A> Unreachable<T, ()> for Unsatisfied<T, (C, A)> {}
impl<T: ContainsDerived<M> + ?Sized, M, C, A> Unreachable<T, M> for ContainingDerived<T, (C, A)> {}

impl<T: HasRules, C, P> Unsatisfied<Valid<T>, (C, (PlanFor<T, P>,))> {
    /// Does not compile: a `Valid<T>` gets this far only if `T` needs a context.
    pub fn __choose(&self) -> PlanFor<Valid<T>, Foreign>
    where
        T: ValidateWithoutContext,
    {
        PlanFor::NEW
    }
}

impl<T: Model + ?Sized, X> OtherContext<T, X> {
    /// Under `skip`, the type's context does not matter.
    pub fn __describe(&self) -> PlanFor<T, OfModel> {
        PlanFor::NEW
    }
}

impl<T: ?Sized, C, A: Arguments> ContainingDerived<T, (C, A)> {
    /// Under `skip`, a foreign type with its arguments.
    #[allow(clippy::type_complexity, reason = "the type is the whole answer")]
    pub fn __describe(&self) -> PlanFor<T, Around<PlanFor<A::Types, TuplePlan<A::Plans>>>> {
        PlanFor::NEW
    }
}

impl<T: ?Sized, C, A> Otherwise<T, (C, A)> {
    /// Under `skip`, a foreign type.
    pub fn __describe(&self) -> PlanFor<T, Foreign> {
        PlanFor::NEW
    }

    /// The plan of a foreign type, whose arguments must have no rules.
    pub fn __choose(&self) -> PlanFor<T, Foreign>
    where
        A: ArgumentsWithoutRules,
    {
        PlanFor::NEW
    }
}

/// The highest priority for the plan that names the keys met by `each` and `keys`.
pub fn keys_of<L: Each<M> + ?Sized, M>(_container: &L) -> keyed::Validated<L::Key> {
    keyed::new()
}

specialize! {
    /// The plan of a key, or of the type that serde converts from.
    keyed {
        Validated [Validate + ?Sized] { pub fn __choose(&self) -> PlanFor<T, NoContext> { PlanFor::NEW } }
        Otherwise [?Sized] { pub fn __choose(&self) -> PlanFor<T, Foreign> { PlanFor::NEW } }
    }
}

impl<T: ?Sized, P> PlanFor<T, P> {
    /// The plan, with its deserialization and key names overridden by `W`.
    pub fn overridden<W>(&self) -> PlanFor<T, Overridden<P, W>> {
        PlanFor::NEW
    }

    /// The plan without its rules.
    pub fn unchecked(self) -> PlanFor<T, Unchecked<P>> {
        PlanFor::NEW
    }

    /// The plan as it is, if it checks something.
    pub fn nested(self) -> Self
    where
        P: Nested<T>,
    {
        self
    }
}
