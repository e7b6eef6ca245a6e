//! Fast path for fields written as `String`, `Option<u32>`, `Vec<Address>` and so on. Aliases use the fallback.
//!
//! For autoderef specialization the compiler considers every priority, which is most of what a field costs to build.
//! Here it has two choices: an inherent item of `FastPath<T>`, which exists if the names mean the standard types, or else
//! the item of the same name in the trait `Fallback`.

use super::overrides::{Borrows, Debugged, Printed, Serde};
use super::plans::{ContainsDerived, Holding, NeedsContext, Unreachable, plan};
use super::unwrap::{KnownDepth, Unwrap, unwrapped};
use crate::derive_support::derived::{Fields, check_inside, sanitize_inside};
use crate::rules::Collection;
use crate::validate::each::Each;
use crate::validate::plan::holders::{Holder, HolderPlan};
use crate::validate::plan::lists::{AsArray, Layout, ListPlan};
use crate::validate::plan::vec::{OptionPlan, VecPlan};
use crate::validate::plan::{Foreign, NoContext, NoRules, Overridden, Override, Plan, PlanFor};
use crate::validate::shape::Rules;
use crate::validate::stack::Depth;
use crate::validate::tasks::Tasks;
use crate::validate::{Check, Model, Validate};
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;
use serde_core::de::DeserializeOwned;

/// The choices for a field of the type `T`. `I` is its type argument, if that is written as `String`.
pub struct FastPath<T, I = ()>(PhantomData<(T, I)>);

/// Has the methods of a specialization, with only one implementation of each.
pub struct Direct<T>(PhantomData<T>);

impl<T: Validate> FastPath<T> {
    /// Runs a field's rules, and then those inside its value.
    #[inline]
    pub fn __check<C: 'static>(fields: &mut Fields<'_, C>, index: usize, value: &T, rules: Rules<T, C>) {
        if T::__PLAIN {
            fields.check(index, value, rules)
        } else {
            fields.nest(index, value, rules, PlanFor::<T, NoContext>::NEW)
        }
    }

    /// Runs the rules inside a value.
    #[inline]
    pub fn __check_inside<C: 'static>(value: &T, check: &Check<'_, C>) {
        check_inside(PlanFor::<T, NoContext>::NEW, value, check);
    }

    /// Runs the sanitizers inside a value.
    #[inline]
    pub fn __sanitize_inside(value: &mut T, depth: &mut Depth) {
        sanitize_inside::<T, (), NoContext>(PlanFor::NEW, value, depth);
    }

    /// Starts the async rules inside a value.
    pub fn __start_async_inside<'v>(value: &'v T, tasks: &mut Tasks<'v>) {
        <NoContext as Plan<T, ()>>::start_async(value, tasks);
    }
}

/// A type that is what its spelling says.
pub trait Primitive {}

macro_rules! impl_primitive {
    ($($ty:ty),*) => {$(impl Primitive for $ty {})*};
}
impl_primitive!(String, bool, char, f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
impl<T: Primitive> Primitive for Option<T> {}
impl<T: Primitive> Primitive for Vec<T> {}

impl<T: Primitive, I> FastPath<T, I> {
    /// Where to call `__choose` for its plan.
    pub const __PLANS: Direct<T> = Direct(PhantomData);
}

impl<T: KnownDepth> FastPath<T> {
    /// Where to call `__core` for the value inside its `Option`s.
    pub const __LAYERS: Direct<T> = Direct(PhantomData);
}

/// What [`FastPath`] does when a standard name stands for another type, such as a `String` of the user's own.
#[allow(missing_docs)]
pub trait Fallback<T, I> {
    const __PLANS: other::Borrowing<T, I> = other::new();
    const __LAYERS: unwrapped::Common<T> = unwrapped::new();

    #[inline]
    fn __check<C: 'static>(fields: &mut Fields<'_, C>, index: usize, value: &T, rules: Rules<T, C>) {
        fields.check(index, value, rules);
    }

    fn __around<C, A>(arguments: A) -> Holding<T, (C, A)> {
        plan(arguments)
    }

    fn __check_inside<C: 'static>(_value: &T, _check: &Check<'_, C>) {}
    fn __sanitize_inside(_value: &mut T, _depth: &mut Depth) {}

    fn __start_async_inside<'v>(_value: &'v T, _tasks: &mut Tasks<'v>) {}
}

impl<T, I> Fallback<T, I> for FastPath<T, I> {}

/// The plan `P`, which needs no choosing.
pub struct Chosen<T, P>(PhantomData<(T, P)>);

impl<T, P> Chosen<T, P> {
    /// That plan.
    pub fn __choose(self) -> PlanFor<T, P> {
        PlanFor::NEW
    }
}

impl<T> FastPath<Option<T>> {
    /// The plan of an `Option`, given that of its argument.
    pub fn __around<C, P>(_argument: (PlanFor<T, P>,)) -> Chosen<Option<T>, OptionPlan<P>> {
        Chosen(PhantomData)
    }
}

impl<T> FastPath<Vec<T>> {
    /// The plan of a `Vec`, given that of its argument.
    pub fn __around<C, P>(_argument: (PlanFor<T, P>,)) -> Chosen<Vec<T>, VecPlan<P>> {
        Chosen(PhantomData)
    }
}

impl<T> Direct<T> {
    /// The type's own plan.
    #[inline]
    pub fn __choose(self) -> PlanFor<T, Overridden<NoContext, Serde>> {
        PlanFor::NEW
    }
}

impl<T: KnownDepth> Direct<T> {
    /// The value that rules are about.
    #[inline]
    pub fn __core(self, value: &T) -> Option<&T::Core>
    where
        T: Unwrap<T::Layers>,
    {
        Unwrap::core(value)
    }
}

type Read<P = Foreign> = Overridden<P, Serde>;

specialize! {
    /// The plan of a primitive, or of an `Option` or a `Vec` of one, if some name in it stands for another type.
    other {
        Borrowing [Validate + Borrows] { pub fn __choose(&self) -> PlanFor<T, NoContext> { PlanFor::NEW } }
        Readable [Validate + DeserializeOwned] { pub fn __choose(&self) -> PlanFor<T, Read<NoContext>> { PlanFor::NEW } }
        Validated [Validate] { pub fn __choose(&self) -> PlanFor<T, NoContext> { PlanFor::NEW } }
        OtherContext [Sized] {}
        ContainingDerived [Sized] {}
        Holding [Holder<Inner: DeserializeOwned> + DeserializeOwned] {
            pub fn __choose(&self) -> PlanFor<T, Read<HolderPlan<Read>>> { PlanFor::NEW }
        }
        Listing [Sized] {}
        ReadableAround [Sized] {}
        Around [Sized] {}
        Printable [DeserializeOwned + core::fmt::Debug] {
            pub fn __choose(&self) -> PlanFor<T, Overridden<Read, Printed>> { PlanFor::NEW }
        }
        Deserializable [DeserializeOwned] { pub fn __choose(&self) -> PlanFor<T, Read> { PlanFor::NEW } }
        Otherwise [Sized] { pub fn __choose(&self) -> PlanFor<T, Foreign> { PlanFor::NEW } }
    }
}

impl<T: Validate<X>, X: 'static, I> NeedsContext<T, X> for other::OtherContext<T, I> {}
impl<T: ContainsDerived<M>, M, I> Unreachable<T, M> for other::ContainingDerived<T, I> {}

impl<T: DeserializeOwned, I: Model> other::ReadableAround<T, I> {
    /// The plan of a foreign container, which fails the build if its contents have rules.
    pub fn __choose(&self) -> PlanFor<T, Read>
    where
        I: NoRules,
    {
        PlanFor::NEW
    }
}

impl<T, I: Model> other::Around<T, I> {
    /// The same for one without `Deserialize`.
    pub fn __choose(&self) -> PlanFor<T, Foreign>
    where
        I: NoRules,
    {
        PlanFor::NEW
    }
}

impl<T: Collection<Item: DeserializeOwned> + DeserializeOwned, I> other::Listing<T, I>
where
    AsArray: Layout<T>,
{
    /// The plan of a list of foreign values.
    pub fn __choose(&self) -> PlanFor<T, Read<ListPlan<Read>>> {
        PlanFor::NEW
    }
}

/// Starts the choice of `named` for the items of a collection that is written as a `Vec`.
pub fn items_of<L: Each<M> + ?Sized, M>(_collection: &L) -> named::Validated<L::Key> {
    named::new()
}

specialize! {
    /// The function that gives a key's text, should the collection be a set or a map after all.
    named {
        Validated [Validate] { pub fn __name(&self) -> fn(&T) -> Option<String> { <NoContext as Plan<T, ()>>::key } }
        Debuggable [core::fmt::Debug] { pub fn __name(&self) -> fn(&T) -> Option<String> { Debugged::key } }
        Otherwise [Sized] { pub fn __name(&self) -> fn(&T) -> Option<String> { |_| None } }
    }
}
