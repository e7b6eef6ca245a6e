//! Chooses how to get an argument out of another field, and how to name a variant that a condition tests for.

use crate::derive_support::derived::Derived;
use crate::report::Param;
use crate::rules::{Numeric, Text, Wrapper};
use crate::validate::info::{Style, Tagging};
use crate::validate::shape::Reflect;
use core::mem::discriminant;
use serde_core::de::value::{Error, StrDeserializer};
use serde_core::de::{Deserialize, Deserializer, Error as _, Visitor};

specialize! {
    /// Takes one wrapper off a field that is a rule's argument. What is text or a number already stays as it is.
    argument {
        Textual [Text] { pub fn __inner<'v>(&self, value: &'v T) -> Option<&'v T> { Some(value) } }
        Numerical [Numeric] { pub fn __inner<'v>(&self, value: &'v T) -> Option<&'v T> { Some(value) } }
        Wrapping [Wrapper<Inner: Sized>] { pub fn __inner<'v>(&self, value: &'v T) -> Option<&'v T::Inner> { value.inner() } }
        Otherwise [?Sized] { pub fn __inner<'v>(&self, value: &'v T) -> Option<&'v T> { Some(value) } }
    }
}

specialize! {
    /// Takes the `Option` off a struct on the way to such a field. Any other wrapper may have the field itself.
    present {
        Optional [?Sized] {}
        Otherwise [?Sized] { pub fn __inner<'v>(&self, value: &'v T) -> Option<&'v T> { Some(value) } }
    }
}

impl<T> present::Optional<Option<T>> {
    /// The struct, if it is there.
    #[inline]
    pub fn __inner<'v>(&self, value: &'v Option<T>) -> Option<&'v T> {
        value.as_ref()
    }
}

specialize! {
    /// A unit variant as it is sent, or null if that is not known.
    variant {
        DerivedAndSent [Derived<()> + Deserialize<'static>] {
            pub fn __name(&self, value: &T, _: Option<&'static str>) -> Param { derived(value, names::<T>().is_empty()) }
        }
        OnlyDerived [Derived<()>] { pub fn __name(&self, value: &T, _: Option<&'static str>) -> Param { derived(value, false) } }
        Sent [Deserialize<'static>] {
            pub fn __name(&self, value: &T, in_rust: Option<&'static str>) -> Param { foreign(value, in_rust) }
        }
        Otherwise [?Sized] {
            pub fn __name(&self, _: &T, in_rust: Option<&'static str>) -> Param { in_rust.map_or(Param::Null, Param::from) }
        }
    }
}

/// An enum with a `repr` whose `Deserialize` has no names is sent as its number, as under `serde_repr`.
fn derived<T: Derived<()>>(value: &T, has_no_names: bool) -> Param {
    let info = T::type_info();
    let name = Reflect::key(value).filter(|_| !matches!(info.tagging, Tagging::Struct | Tagging::Untagged));
    let found = info.variants.iter().enumerate().find(|(_, variant)| {
        variant.style == Style::Unit && !variant.untagged && name.as_deref() == Some(variant.wire.name)
    });
    let Some((index, variant)) = found else { return Param::Null };
    match info.discriminants.get(index) {
        Some(number) if has_no_names && matches!(info.tagging, Tagging::External) => (*number).into(),
        _ => variant.wire.name.into(),
    }
}

/// The name that decodes to the variant. serde lists aliases among the names, so the likest to that in Rust is taken.
fn foreign<T: Deserialize<'static>>(value: &T, in_rust: Option<&str>) -> Param {
    let gives_it = |name: &&&str| {
        T::deserialize(StrDeserializer::<Error>::new(name)).is_ok_and(|it| discriminant(&it) == discriminant(value))
    };
    let is_unlike = |name: &&&str| !in_rust.is_some_and(|it| name.replace(['_', '-'], "").eq_ignore_ascii_case(it));
    names::<T>().iter().filter(gives_it).min_by_key(is_unlike).map_or(Param::Null, |name| (*name).into())
}

/// The names of the variants that a type's `Deserialize` asks for.
fn names<T: Deserialize<'static>>() -> &'static [&'static str] {
    let mut names: &[&str] = &[];
    drop(T::deserialize(NamesProbe(&mut names)));
    names
}

struct NamesProbe<'a>(&'a mut &'static [&'static str]);

impl<'de> Deserializer<'de> for NamesProbe<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        Err(Error::custom("there is no input"))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        *self.0 = names;
        self.deserialize_any(visitor)
    }

    serde_core::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
