//! Chooses by trait, never by spelling, at the place where the derive names a concrete type.
//!
//! Each choice is a ladder. Rung 0 dereferences to rung 1, and so on, and each rung has the method
//! only for the types that it suits. Method resolution thus stops at the first rung that fits.
//!
//! The ladders that most fields go down are traits. The compiler tries every inherent method of a
//! name at every rung, but asks a trait once for each, and remembers the answer.

pub(crate) mod limits;
pub(crate) mod operands;
pub(crate) mod peel;
pub(crate) mod plans;

use core::marker::PhantomData;
use core::ops::Deref;

/// Rung `N` of the ladders for `T`. `X` carries whatever else a ladder needs.
pub struct Rung<T: ?Sized, X, const N: usize>(PhantomData<fn(&T) -> X>);

impl<T: ?Sized, X> Rung<T, X, 0> {
    /// The only value.
    pub const FIRST: Self = Self(PhantomData);
}

/// `T` with the plan `P`.
pub type Planned<T, P> = Rung<T, P, 0>;

/// The first rung for a type.
#[inline]
pub const fn rung<T: ?Sized, X>() -> Rung<T, X, 0> {
    Rung(PhantomData)
}

/// The first rung for a value's type.
#[inline]
pub const fn probe<T: ?Sized>(_value: &T) -> Rung<T, (), 0> {
    rung()
}

macro_rules! ladder {
    ($($rung:literal)*) => {$(
        impl<T: ?Sized, X> Deref for Rung<T, X, $rung> {
            type Target = Rung<T, X, { $rung + 1 }>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &Rung(PhantomData)
            }
        }
    )*};
}
ladder!(0 1 2 3 4 5 6 7 8 9 10 11 12);
