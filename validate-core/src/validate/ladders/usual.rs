//! The short way for a type in which nothing is spelled that could have rules, such as `Option<String>`.
//!
//! The compiler looks at every rung of a ladder before it picks one. An inherent item hides a trait's, which makes a
//! choice between two that costs a third as much. The trait's items are for when the names stand for other types.

use super::peel::{Peel, Settled, peeled};
use super::plans::{Hides, Unreachable};
use super::wires::Serde;
use crate::rules::Collection;
use crate::validate::derived::{Fields, check_inside, sanitize_inside};
use crate::validate::plan::holders::{Held, Holder};
use crate::validate::plan::lists::{AsArray, Layout, Listed};
use crate::validate::plan::{Foreign, Free, Planned, Wired};
use crate::validate::shape::Rules;
use crate::validate::stack::Depth;
use crate::validate::{Check, Validate};
use core::marker::PhantomData;
use serde_core::de::DeserializeOwned;

/// The choices for a `T` so spelled.
pub struct Usual<T>(PhantomData<T>);

/// A ladder of one rung.
pub struct Sure<T>(PhantomData<T>);

impl<T: Validate> Usual<T> {
    /// Runs a field's rules, and then those inside its value.
    #[inline]
    pub fn __check<C: 'static>(fields: &mut Fields<'_, C>, index: usize, value: &T, rules: Rules<T, C>) {
        if T::__PLAIN {
            fields.check(index, value, rules)
        } else {
            fields.nest(index, value, rules, Planned::<T, Free>::NEW)
        }
    }

    /// Runs the rules inside a value.
    #[inline]
    pub fn __check_inside<C: 'static>(value: &T, check: &Check<'_, C>) {
        check_inside(Planned::<T, Free>::NEW, value, check);
    }

    /// Runs the sanitizers inside a value.
    #[inline]
    pub fn __sanitize_inside(value: &mut T, depth: &mut Depth) {
        sanitize_inside::<T, (), Free>(Planned::NEW, value, depth);
    }
}

impl<T: Validate + DeserializeOwned> Usual<T> {
    /// The ladder of its plan.
    pub const __PLANS: Sure<T> = Sure(PhantomData);
}

impl<T: Settled> Usual<T> {
    /// The ladder to the value that its rules are about.
    pub const __LAYERS: Sure<T> = Sure(PhantomData);
}

/// The second choices of [`Usual`], which says what each is for.
#[allow(missing_docs)]
pub trait Unusual<T> {
    const __PLANS: other::Validated<T> = other::new();
    const __LAYERS: peeled::Common<T> = peeled::new();

    #[inline]
    fn __check<C: 'static>(fields: &mut Fields<'_, C>, index: usize, value: &T, rules: Rules<T, C>) {
        fields.check(index, value, rules);
    }

    fn __check_inside<C: 'static>(_value: &T, _check: &Check<'_, C>) {}
    fn __sanitize_inside(_value: &mut T, _depth: &mut Depth) {}
}

impl<T> Unusual<T> for Usual<T> {}

impl<T> Sure<T> {
    /// The type's own plan.
    #[inline]
    pub fn __choose(self) -> Planned<T, Wired<Free, Serde>> {
        Planned::NEW
    }
}

impl<T: Settled> Sure<T> {
    /// The value that rules are about.
    #[inline]
    pub fn __core(self, value: &T) -> Option<&T::Core>
    where
        T: Peel<T::Layers>,
    {
        Peel::core(value)
    }
}

type Read<P = Foreign> = Wired<P, Serde>;

ladder! {
    /// The plan of a primitive, or of an `Option` or a `Vec` of one, if some name in it stands for another type.
    other {
        Validated [Validate] { pub fn __choose(&self) -> Planned<T, Free> { Planned::NEW } }
        Hiding [Sized] {}
        Holding [Holder<Inner: DeserializeOwned> + DeserializeOwned] {
            pub fn __choose(&self) -> Planned<T, Read<Held<Read>>> { Planned::NEW }
        }
        Listing [Sized] {}
        Deserializable [DeserializeOwned] { pub fn __choose(&self) -> Planned<T, Read> { Planned::NEW } }
        Otherwise [Sized] { pub fn __choose(&self) -> Planned<T, Foreign> { Planned::NEW } }
    }
}

impl<T: Hides<M>, M> Unreachable<T, M> for other::Hiding<T> {}

impl<T: Collection<Item: DeserializeOwned> + DeserializeOwned> other::Listing<T>
where
    AsArray: Layout<T>,
{
    /// The plan of a list of foreign values.
    pub fn __choose(&self) -> Planned<T, Read<Listed<Read>>> {
        Planned::NEW
    }
}
