//! Finds the value that a rule is about: the field's own if that suits the rule, or else one inside a derived newtype.
//!
//! Each rule has a *need*, such as [`NeedsText`]. The priorities try each way to meet it on the value itself, then one layer
//! further in, and so on. So a user's own `Text` or `Numeric` wins over what the newtype holds. Where nothing suits, the
//! rule gets the value as it is, and its own bound gives the build error.

use super::unwrap::Optional;
use crate::derive_support::reuse::DerivedNewtype;
use crate::rules::clock::moment::Moment;
use crate::rules::formats::uuid_version::AsUuid;
use crate::rules::{Collection, Measure, Numeric, Text, Wrapper};
use crate::validate::each::Each;
use core::marker::PhantomData;
use core::ops::Deref;

/// Removes the wrappers and derived newtypes that `N` lists. The compiler infers which of the two each layer is.
pub trait Layers<'v, N> {
    /// What is inside them all.
    type Core: ?Sized + 'v;
    /// The value inside, if there is one.
    fn core(&'v self) -> Option<&'v Self::Core>;
}

impl<'v, T: ?Sized + 'v> Layers<'v, ()> for T {
    type Core = T;

    #[inline]
    fn core(&'v self) -> Option<&'v T> {
        Some(self)
    }
}

impl<'v, T: Wrapper<Inner: Layers<'v, N> + 'v> + ?Sized, N> Layers<'v, ((), N)> for T {
    type Core = <T::Inner as Layers<'v, N>>::Core;

    #[inline]
    fn core(&'v self) -> Option<&'v Self::Core> {
        Layers::<N>::core(self.inner()?)
    }
}

impl<'v, T: DerivedNewtype<M, Inner: Layers<'v, N> + 'v>, M, N> Layers<'v, ((M,), N)> for T {
    type Core = <T::Inner as Layers<'v, N>>::Core;

    #[inline]
    fn core(&'v self) -> Option<&'v Self::Core> {
        Layers::<N>::core(self.field())
    }
}

/// The need of a format, a pattern or another rule on text.
pub struct NeedsText;
/// The need of `bytes(…)` and `content_type`.
pub struct NeedsBytes;
/// The need of `finite` and `multiple_of`.
pub struct NeedsNumber;
/// The need of `past` and `future`.
pub struct NeedsMoment;
/// The need of `uuid(version = …)`.
pub struct NeedsUuid;
/// The need of the rules on a collection or a map.
pub struct NeedsItems;
/// The need of `required` and `absent`.
pub struct NeedsPresence;
/// The need of a bound of the type `B`, if that is a number.
pub struct NeedsSize<B: ?Sized = usize>(PhantomData<B>);
/// The need of any other bound.
pub struct NeedsOrder<B: ?Sized>(PhantomData<B>);
/// The need of a rule that compares the value with operands of the type `B`.
pub struct NeedsEquality<B>(PhantomData<B>);

/// A need that any text meets.
pub trait TakesText {}

impl TakesText for NeedsText {}
impl TakesText for NeedsBytes {}
impl TakesText for NeedsUuid {}
impl<B: Numeric + ?Sized> TakesText for NeedsSize<B> {}
impl<B: Text> TakesText for NeedsEquality<B> {}

/// A type that meets a need in the way with that number. The lowest way wins.
pub trait Meets<'v, Need, const WAY: u8, M> {
    /// What dereferences to the value for the rule.
    type View;
    /// The value as the rule takes it.
    fn view(&'v self) -> Self::View;
}

macro_rules! ways {
    ($($(#[$cfg:meta])? $way:literal [$($generics:tt)*] $need:ty, $marker:ty $(, |$value:ident| -> $view:ty $body:block)?;)*) => {$(
        $(#[$cfg])?
        impl<'v, $($generics)*> Meets<'v, $need, $way, $marker> for T
        where
            T: 'v,
        {
            ways!(@view $($value $view $body)?);
        }
    )*};
    (@view) => {
        ways!(@view value &'v T { value });
    };
    (@view $value:ident $view:ty $body:block) => {
        type View = $view;

        #[inline]
        fn view(&'v self) -> $view {
            let $value = self;
            $body
        }
    };
}

ways! {
    0 [T: Text + ?Sized] NeedsText, ();
    0 [T: Text + ?Sized] NeedsBytes, ();
    #[cfg(feature = "multipart")] 1 [T: core::borrow::Borrow<crate::validate::upload::Upload>] NeedsBytes, ();
    0 [T: Numeric + ?Sized] NeedsNumber, ();
    0 [T: Moment + ?Sized] NeedsMoment, ();
    0 [T: AsUuid<M> + ?Sized, M] NeedsUuid, M;
    0 [T: Each<M> + ?Sized, M] NeedsItems, M;
    0 [T: Measure<M> + ?Sized, M, B: Numeric + ?Sized] NeedsSize<B>, M;
    0 [T: PartialOrd<B> + ?Sized, B: ?Sized] NeedsOrder<B>, ();
    0 [T: Text + ?Sized, B: Text] NeedsEquality<B>, ();
    1 [T: Numeric + ?Sized, B: Numeric] NeedsEquality<B>, ();
    2 [T: PartialEq<B> + ?Sized, B] NeedsEquality<B>, ();
    0 [T: Optional + ?Sized] NeedsPresence, ();
    // A pointer is always there, so the wrapper behind it decides.
    1 [T: Wrapper<Inner: Wrapper> + Deref<Target = <T as Wrapper>::Inner> + ?Sized] NeedsPresence, (),
        |pointer| -> &'static Option<()> { as_option(pointer.inner().and_then(Wrapper::inner).is_some()) };
    2 [T: Wrapper + ?Sized] NeedsPresence, (), |wrapper| -> &'static Option<()> { as_option(wrapper.inner().is_some()) };
    3 [T: AsRef<str> + ?Sized, N: TakesText] N, (), |text| -> &'v str { text.as_ref() };
    #[cfg(feature = "std")] 4 [T: AsRef<std::path::Path> + ?Sized, N: TakesText] N, (),
        |path| -> alloc::borrow::Cow<'v, str> { path.as_ref().to_string_lossy() };
}

#[inline]
fn as_option(is_present: bool) -> &'static Option<()> {
    if is_present { &Some(()) } else { &None }
}

/// The method of each priority. It comes from a trait, as the priorities infer types of their own.
pub trait Subject<'v, T: ?Sized, M> {
    /// What dereferences to the value for the rule.
    type View;
    /// The value that the rule is about, unless a wrapper on the way is empty.
    fn __subject(&self, value: &'v T) -> Option<Self::View>;
}

macro_rules! subjects {
    ($($markers:tt $layers:ty: $($priority:ident $way:literal)*;)*) => {
        priorities! {
            $($(#[doc = "One way to meet the need `X`, at one depth."] $priority)*)*
            /// Nothing meets the need.
            Otherwise
        }
        $($(subjects!(@one $priority $way $markers $layers);)*)*
    };
    (@one $priority:ident $way:literal [$($marker:ident)*] $layers:ty) => {
        impl<'v, T, X, M, $($marker),*> Subject<'v, T, (M, $($marker,)*)> for $priority<T, X>
        where
            T: Layers<'v, $layers, Core: Meets<'v, X, $way, M>> + ?Sized,
        {
            type View = <T::Core as Meets<'v, X, $way, M>>::View;

            #[inline]
            fn __subject(&self, value: &'v T) -> Option<Self::View> {
                Some(Layers::<$layers>::core(value)?.view())
            }
        }
    };
}

subjects! {
    [] (): Own0 0 Own1 1 Own2 2 Own3 3 Own4 4;
    [A] (A, ()): First0 0 First1 1 First2 2 First3 3 First4 4;
    [A B] (A, (B, ())): Second0 0 Second1 1 Second2 2 Second3 3 Second4 4;
    [A B C] (A, (B, (C, ()))): Third0 0 Third1 1 Third2 2 Third3 3 Third4 4;
}

impl<'v, T: ?Sized + 'v, X> Subject<'v, T, ()> for Otherwise<T, X> {
    type View = &'v T;

    #[inline]
    fn __subject(&self, value: &'v T) -> Option<&'v T> {
        Some(value)
    }
}

/// The highest priority for a value and a need.
#[inline]
pub fn subject<Need, T: ?Sized>(_value: &T) -> Own0<T, Need> {
    Own0(PhantomData)
}

/// The same for a bound that may be a number.
#[inline]
pub fn measured_by<T: ?Sized, B: ?Sized>(_value: &T, _bound: &B) -> Own0<T, NeedsSize<B>> {
    Own0(PhantomData)
}

/// The same for a bound that may be of an ordered type.
#[inline]
pub fn ordered_by<T: ?Sized, B: ?Sized>(_value: &T, _bound: &B) -> Own0<T, NeedsOrder<B>> {
    Own0(PhantomData)
}

/// The same for operands that the value is compared with.
#[inline]
pub fn compared_with<T: ?Sized, B>(_value: &T, _operands: &[B]) -> Own0<T, NeedsEquality<B>> {
    Own0(PhantomData)
}

/// Tells in a constant whether a type says itself how rules measure it. Each constant is the inherent one if the type has
/// that trait, and that of [`Unmeasured`] if not.
pub struct OwnMeasure<T>(PhantomData<T>);

/// The fallback of [`OwnMeasure`].
#[allow(missing_docs)]
pub trait Unmeasured {
    const __TEXT: bool = false;
    const __NUMBER: bool = false;
    const __ITEMS: bool = false;
}

impl<T> Unmeasured for OwnMeasure<T> {}

macro_rules! own_measures {
    ($($name:ident $bound:ident)*) => {$(
        impl<T: $bound> OwnMeasure<T> {
            #[doc = concat!("It implements `", stringify!($bound), "`.")]
            pub const $name: bool = true;
        }
    )*};
}
own_measures!(__TEXT Text __NUMBER Numeric __ITEMS Collection);
