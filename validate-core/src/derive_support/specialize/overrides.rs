//! Chooses how a type is deserialized, and how it is written as a key in a path. Each choice is an `Override` of its plan.

#[cfg(feature = "decode")]
use super::serialized::serialized;
use crate::derive_support::derived::{Assembled, Deserialized, HasRules};
use crate::report::Param;
use crate::validate::Validate;
use crate::validate::plan::holders::WrapperPlan;
use crate::validate::plan::{Around, AsDebug, Foreign, NoContext, Overridden, Override, Plan, PlanFor, WithContext};
use crate::validate::shape::{Borrow, InputValue};
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt::{Debug, Display};
use core::marker::PhantomData;
use serde_core::de::{Deserialize, DeserializeOwned, DeserializeSeed, Deserializer};

/// Reads through `Deserialize`.
pub struct Serde<const IS_DERIVED: bool = false>;

impl<T: DeserializeOwned, const IS_DERIVED: bool> Override<T> for Serde<IS_DERIVED> {
    const READS: bool = true;
    const IS_DERIVED: bool = IS_DERIVED;

    fn read<'de, F: InputValue<'de>>(input: F) -> Result<Box<T>, F::Error> {
        input.read(PhantomData)
    }
}

/// Lets the gate see what the type's `Debug` prints.
pub struct Printed;

impl<T: Debug + ?Sized> Override<T> for Printed {
    const DEBUG: AsDebug<T> = Some(T::fmt);
}

/// A plan that may know nothing of its type's form.
pub trait MaybeForeign {}

impl MaybeForeign for Foreign {}
impl MaybeForeign for WithContext {}
impl MaybeForeign for NoContext {}
impl<P> MaybeForeign for WrapperPlan<P> {}
impl<A> MaybeForeign for Around<A> {}

specialize! {
    /// Adds the type's `Debug` to the plan `X`.
    debugged {
        Debuggable [Debug] {
            pub fn __choose(&self) -> PlanFor<T, Overridden<X, Printed>> { PlanFor::NEW }
        }
        Otherwise [Sized] {
            pub fn __choose(&self) -> PlanFor<T, X> { PlanFor::NEW }
        }
    }
}

impl<T, P> PlanFor<T, P> {
    /// The highest priority of `debugged`.
    pub fn debugged(self) -> debugged::Debuggable<T, P> {
        debugged::new()
    }
}

/// A field's `deserialize_with` function.
pub trait With<T> {
    /// Calls it.
    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error>;
}

/// Reads through the function `W`.
pub struct Through<T, W>(PhantomData<(T, W)>);

impl<'de, T, W: With<T>> DeserializeSeed<'de> for Through<T, W> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        W::read(deserializer)
    }
}

impl<T, W: With<T>> Override<T> for Through<T, W> {
    const OPAQUE: bool = true;
    const READS: bool = true;

    fn read<'de, F: InputValue<'de>>(input: F) -> Result<Box<T>, F::Error> {
        input.read(Self(PhantomData))
    }
}

/// Stands for a `deserialize_with` function that cannot be called from here.
pub struct Unreadable;

impl<T: ?Sized> Override<T> for Unreadable {
    const OPAQUE: bool = true;
    const READS: bool = true;
}

/// An `example` that is no literal.
#[cfg(feature = "decode")]
pub fn example(value: &(impl serde_core::Serialize + ?Sized)) -> Param {
    serialized(value).unwrap_or(Param::Null)
}

/// Names a key by `Serialize`.
#[cfg(feature = "decode")]
pub struct Serialized;

#[cfg(feature = "decode")]
impl<T: serde_core::Serialize + ?Sized> Override<T> for Serialized {
    fn key(key: &T) -> Option<String> {
        serialized(key).map(|key| key.to_string())
    }
}

/// Names a key by `Display`.
pub struct Displayed;

impl<T: Display + ?Sized> Override<T> for Displayed {
    fn key(key: &T) -> Option<String> {
        Some(key.to_string())
    }
}

/// Names a key by `Debug`, without the quotes and the name of a newtype around it.
pub struct Debugged;

impl<T: Debug + ?Sized> Override<T> for Debugged {
    fn key(key: &T) -> Option<String> {
        let text = alloc::format!("{key:?}");
        let inner = if text.starts_with('"') {
            None
        } else {
            text.split_once('(').and_then(|(_, inner)| inner.strip_suffix(')'))
        };
        Some(inner.unwrap_or(&text).trim_matches('"').into())
    }
}

/// A type that method resolution, which ignores lifetimes, would take for `DeserializeOwned`.
pub trait Borrows {}

impl<T: ?Sized> Borrows for &T {}
impl<T: Borrows> Borrows for Option<T> {}
impl<T: Borrows> Borrows for alloc::vec::Vec<T> {}
impl<T: Borrows, const N: usize> Borrows for [T; N] {}

// `PlanFor` dereferences to the highest priority here, so generated code can chain `.__readable().named()`.
specialize! {
    /// Lets a plan decode through `Deserialize`, and name keys, where it cannot by itself.
    refined {
        Borrowing [Borrows] { pub fn __readable(&self) -> PlanFor<T, X> { PlanFor::NEW } }
        Derived [Sized] {}
        Printable [Sized] {}
        Deserializable [DeserializeOwned] { pub fn __readable(&self) -> PlanFor<T, Overridden<X, Serde>> { PlanFor::NEW } }
        Serializable #[cfg(feature = "decode")] [serde_core::Serialize + ?Sized] {
            pub fn named(&self) -> PlanFor<T, Overridden<X, Serialized>> { PlanFor::NEW }
        }
        Displayable [Display + ?Sized] { pub fn named(&self) -> PlanFor<T, Overridden<X, Displayed>> { PlanFor::NEW } }
        Debuggable [Debug + ?Sized] { pub fn named(&self) -> PlanFor<T, Overridden<X, Debugged>> { PlanFor::NEW } }
        Otherwise [?Sized] {
            pub fn __readable(&self) -> PlanFor<T, X> { PlanFor::NEW }
            pub fn named(&self) -> PlanFor<T, X> { PlanFor::NEW }
        }
    }
}

impl<T: HasRules + DeserializeOwned> refined::Derived<T, WithContext> {
    /// Through `Deserialize`.
    pub fn __readable(&self) -> PlanFor<T, Overridden<WithContext, Serde<true>>> {
        PlanFor::NEW
    }
}

impl<T: HasRules + DeserializeOwned> refined::Derived<T, NoContext> {
    /// Through `Deserialize`.
    pub fn __readable(&self) -> PlanFor<T, Overridden<NoContext, Serde>> {
        PlanFor::NEW
    }
}

impl<T: DeserializeOwned + Debug, P: MaybeForeign> refined::Printable<T, P> {
    /// Through `Deserialize`, and with its `Debug`.
    pub fn __readable(&self) -> PlanFor<T, Overridden<Overridden<P, Serde>, Printed>> {
        PlanFor::NEW
    }
}

impl<T: ?Sized, P> core::ops::Deref for PlanFor<T, P> {
    type Target = refined::Borrowing<T, P>;

    fn deref(&self) -> &Self::Target {
        &const { refined::new() }
    }
}

/// Gives the plan of a derived type itself: `PlanOf::<T>::__PLAN` is the inherent constant if `T` has `Deserialize`, and
/// that of [`Unread`] if not.
pub struct PlanOf<T>(PhantomData<T>);

impl<T: DeserializeOwned> PlanOf<T> {
    /// It decodes through `Deserialize`.
    pub const __PLAN: PlanFor<T, Deserialized> = PlanFor::NEW;
}

/// The fallback of [`PlanOf`].
pub trait Unread<T> {
    /// It cannot decode.
    const __PLAN: PlanFor<T, Assembled> = PlanFor::NEW;
}

impl<T> Unread<T> for PlanOf<T> {}

specialize! {
    /// How a type that borrows from its input is decoded.
    borrowed {
        Deserializable [Sized] {}
        Otherwise [Sized] { pub fn __reader<'de, F: InputValue<'de>>(&self) -> Option<Borrow<'de, T, F>> { None } }
    }
}

impl<'de, T: Deserialize<'de>> borrowed::Deserializable<T, &'de ()> {
    /// Through `Deserialize`.
    pub fn __reader<F: InputValue<'de>>(&self) -> Option<Borrow<'de, T, F>> {
        Some(|input| input.read(PhantomData))
    }
}

specialize! {
    /// A type's `Default`, if it has one.
    default {
        Defaulted [Default] { pub fn __value(&self) -> Option<T> { Some(T::default()) } }
        Otherwise [Sized] { pub fn __value(&self) -> Option<T> { None } }
    }
}

specialize! {
    /// How a default is written in a schema.
    exported {
        Serializable #[cfg(feature = "decode")] [serde_core::Serialize] {
            pub fn __write(&self, value: &T) -> Option<Param> { serialized(value) }
        }
        Validated [HasRules + Validate] {
            pub fn __write(&self, value: &T) -> Option<Param> { <NoContext as Plan<T, ()>>::key(value).map(Param::from) }
        }
        Otherwise [Sized] { pub fn __write(&self, _value: &T) -> Option<Param> { None } }
    }
}

specialize! {
    /// How to tell whether a default that was written down has been read back as the same value.
    sameness {
        Equal [PartialEq] {
            #[allow(clippy::eq_op, reason = "a value with NaN in it equals nothing")]
            pub fn __is_same(&self, a: &T, b: &T) -> bool { a == b || a != a }
        }
        Debuggable #[cfg(feature = "json")] [Debug] { pub fn __is_same(&self, a: &T, b: &T) -> bool { print_alike(a, b) } }
        Otherwise [Sized] { pub fn __is_same(&self, _a: &T, _b: &T) -> bool { true } }
    }
}

#[cfg(feature = "json")]
fn print_alike(a: &dyn Debug, b: &dyn Debug) -> bool {
    let [a, b] = [a, b].map(|value| crate::gate::Sensitive::new(alloc::format!("{value:?}")));
    a.is_same_print(&b)
}
