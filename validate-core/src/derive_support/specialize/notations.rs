//! Fails the build where `byte_size` or `relative_to_source` finds nothing to read.
//!
//! Each holds for the field's value, or for the items of its list or map. A type that has such values is viewed as
//! [`Suited`], and any other gets the error of the function that it is then passed to.

use super::subjects::{Layers, Meets};
use crate::rules::Collection;
use crate::rules::subject::Mapping;
use core::marker::PhantomData;
use core::num::NonZero;

/// Stands for `byte_size`.
pub struct Size;
/// Stands for `relative_to_source`. `P` is `Path`, which we cannot name without the feature `std`.
pub struct Relative<P: ?Sized>(PhantomData<P>);
/// The need of one of those.
pub struct NeedsNotation<N>(PhantomData<N>);
/// The view of a type that meets that need.
pub struct Suited;

/// A value that can be written in the notation `N`.
pub trait Suits<N> {}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        impl Suits<Size> for $ty {}
        impl Suits<Size> for NonZero<$ty> {}
    )*};
}
integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl<T: AsRef<P> + ?Sized, P: ?Sized> Suits<Relative<P>> for T {}

macro_rules! ways {
    ($($way:literal [$($marker:ident)?] [$($bounds:tt)*];)*) => {$(
        impl<'v, T: $($bounds)* + 'v, N $(, $marker)?> Meets<'v, NeedsNotation<N>, $way, ($($marker,)?)> for T {
            type View = &'static Suited;

            fn view(&'v self) -> &'static Suited {
                &Suited
            }
        }
    )*};
}

ways! {
    0 [] [Suits<N> + ?Sized];
    1 [] [Collection<Item: Suits<N>> + ?Sized];
    2 [] [Mapping<Value: Suits<N>>];
    3 [A] [Collection<Item: Layers<'v, (A, ()), Core: Suits<N>>> + ?Sized];
    4 [A] [Mapping<Value: Layers<'v, (A, ()), Core: Suits<N>>>];
}

/// What `byte_size` takes.
#[diagnostic::on_unimplemented(
    message = "`byte_size` is for an integer, or a list or a map of integers, and `{Self}` is none of those",
    label = "needs an integer, such as `u64`"
)]
pub trait HoldsIntegers {}

#[diagnostic::do_not_recommend]
impl HoldsIntegers for Suited {}

/// What `relative_to_source` takes.
#[diagnostic::on_unimplemented(
    message = "`relative_to_source` is for a path, or a list or a map of paths, and `{Self}` is none of those",
    label = "needs a `PathBuf` or a `String`"
)]
pub trait HoldsPaths {}

#[diagnostic::do_not_recommend]
impl HoldsPaths for Suited {}

/// Compiles only where `byte_size` can work.
pub fn holds_integers(_value: &(impl HoldsIntegers + ?Sized)) {}

/// Compiles only where `relative_to_source` can work.
pub fn holds_paths(_value: &(impl HoldsPaths + ?Sized)) {}
