//! `Validate` for types that have no rules of their own, so that they satisfy a `T: Validate`.

use super::Validate;
use super::info::{Argument, Relation, RuleInfo};
use super::plan::{NoRules, Plan, by_plan, no_rules};
use super::shape::{Describer, InputValue, LeafKind, Shape};
use crate::rules::bounds::Op;
use crate::rules::formats::table::Format;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::marker::PhantomData;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::num::NonZero;
use serde_core::de::DeserializeOwned;

/// A plain value of a type that we know.
pub trait Known {
    /// What it is.
    const KIND: LeafKind;
    /// What its `Deserialize` insists on.
    const RULES: &[RuleInfo];

    /// Its text as a map's key.
    fn key(&self) -> Option<String>;
}

/// The plan of such a value.
pub struct Leaf;

impl<T: Known + ?Sized> Plan<T, ()> for Leaf
where
    Box<T>: DeserializeOwned,
{
    no_rules!(T, ());

    fn key(value: &T) -> Option<String> {
        value.key()
    }

    fn shape<D: Describer>(_describer: &mut D) -> Shape {
        Shape::Leaf(T::KIND, T::RULES)
    }

    fn decode<'de, I: InputValue<'de>>(input: I) -> Result<Box<T>, I::Error> {
        input.read(PhantomData::<Box<T>>).map(|boxed| *boxed)
    }
}

/// Each row has the types, their kind, what their `Deserialize` insists on (for export), and their key text.
macro_rules! leaves {
    ($($(#[$cfg:meta])? [$($generics:tt)*] $ty:ty, $kind:ident $(($form:literal))?, $rules:tt, $key:expr;)*) => {$(
        $(#[$cfg])?
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> NoRules for $ty {}

        $(#[$cfg])?
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Validate for $ty {
            by_plan!(Leaf, ());
        }

        $(#[$cfg])?
        impl<$($generics)*> Known for $ty {
            const KIND: LeafKind = LeafKind::$kind $(($form))?;
            const RULES: &[RuleInfo] = &$rules;

            #[inline] // So that it is compiled only for the types that a program has.
            fn key(&self) -> Option<String> {
                $key(self)
            }
        }
    )*};
    ($rules:tt: $($ty:ty),*) => {
        leaves!($([] $ty, Plain, $rules, displayed;)*);
    };
}

const fn pattern(text: &'static str) -> RuleInfo {
    RuleInfo::Relation(Relation::Pattern, Argument::Text(text))
}

fn displayed(key: &(impl ToString + ?Sized)) -> Option<String> {
    Some(key.to_string())
}

fn unnamed<T: ?Sized>(_key: &T) -> Option<String> {
    None
}

leaves!([]: bool, char, str, String, f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
leaves!([RuleInfo::Relation(Relation::Ne, Argument::Int(0))]: NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>, NonZero<i128>, NonZero<isize>);
leaves!([RuleInfo::Bound(Op::Min, Argument::Int(1))]: NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<u128>, NonZero<usize>);
leaves! {
    [] (), Plain, [], unnamed;
    [T: ?Sized] PhantomData<T>, Plain, [], unnamed;
    [] core::time::Duration, Duration, [], unnamed;
    [] IpAddr, Plain, [RuleInfo::Format(Format::Ip)], displayed;
    [] Ipv4Addr, Plain, [RuleInfo::Format(Format::Ipv4)], displayed;
    [] Ipv6Addr, Plain, [RuleInfo::Format(Format::Ipv6)], displayed;
    [] SocketAddr, Written("ip:port"), [pattern(r"^([0-9]{1,3}(\.[0-9]{1,3}){3}|\[[0-9A-Fa-f:.]+(%[0-9]+)?\]):[0-9]+$")], displayed;
    [] SocketAddrV4, Written("ipv4:port"), [pattern(r"^[0-9]{1,3}(\.[0-9]{1,3}){3}:[0-9]+$")], displayed;
    [] SocketAddrV6, Written("[ipv6]:port"), [pattern(r"^\[[0-9A-Fa-f:.]+(%[0-9]+)?\]:[0-9]+$")], displayed;
    #[cfg(feature = "std")] [] std::time::SystemTime, Plain, [], unnamed;
    #[cfg(feature = "std")] [] std::path::Path, Path, [], |path: &std::path::Path| displayed(&path.display());
    #[cfg(feature = "std")] [] std::path::PathBuf, Path, [], |path: &std::path::PathBuf| displayed(&path.display());
    #[cfg(feature = "decode")] [] serde_json::Value, Plain, [], unnamed;
    #[cfg(feature = "decode")] [] serde_json::Number, Number, [], displayed;
    #[cfg(feature = "decode")] [] serde_json::Map<String, serde_json::Value>, Plain, [], unnamed;
    #[cfg(feature = "url")] [] url::Url, Plain, [RuleInfo::Format(Format::Uri)], displayed;
    #[cfg(feature = "uuid")] [] uuid::Uuid, Plain, [RuleInfo::Format(Format::Uuid)], displayed;
    #[cfg(feature = "rust_decimal")] [] rust_decimal::Decimal, Decimal, [], displayed;
    #[cfg(feature = "chrono")] [] chrono::NaiveDate, Plain, [RuleInfo::Format(Format::Date)], displayed;
    #[cfg(feature = "chrono")] [] chrono::NaiveTime, Written("HH:MM:SS"), [], displayed;
    #[cfg(feature = "chrono")] [] chrono::NaiveDateTime, LocalDateTime, [], displayed;
    #[cfg(feature = "chrono")] [] chrono::DateTime<chrono::Utc>, Plain, [RuleInfo::Format(Format::DateTime)], |at| Some(alloc::format!("{at:?}"));
    #[cfg(feature = "chrono")] [] chrono::DateTime<chrono::FixedOffset>, Plain, [RuleInfo::Format(Format::DateTime)], |at| Some(alloc::format!("{at:?}"));
    #[cfg(feature = "jiff")] [] jiff::civil::Date, Plain, [RuleInfo::Format(Format::Date)], displayed;
    #[cfg(feature = "jiff")] [] jiff::civil::Time, Written("HH:MM:SS"), [], displayed;
    #[cfg(feature = "jiff")] [] jiff::civil::DateTime, LocalDateTime, [], displayed;
    #[cfg(feature = "jiff")] [] jiff::Timestamp, Plain, [RuleInfo::Format(Format::DateTime)], displayed;
    #[cfg(feature = "jiff")] [] jiff::Span, Written("P1DT12H"), [], displayed;
    #[cfg(feature = "jiff")] [] jiff::SignedDuration, Written("PT12H30M"), [], displayed;
    #[cfg(feature = "secrecy")] [] secrecy::SecretString, Secret, [], |_| Some(crate::gate::SECRET_KEY.into());
    #[cfg(feature = "secrecy")] [T: secrecy::zeroize::Zeroize + Clone + DeserializeOwned + NoRules] secrecy::SecretBox<T>, Secret, [], |_| Some(crate::gate::SECRET_KEY.into());
    // The form on the wire of these depends on the features of `time`, so nothing is claimed.
    #[cfg(feature = "time")] [] time::Date, Calendar, [], displayed;
    #[cfg(feature = "time")] [] time::Time, Plain, [], displayed;
    #[cfg(feature = "time")] [] time::PrimitiveDateTime, Plain, [], displayed;
    #[cfg(feature = "time")] [] time::OffsetDateTime, Calendar, [], displayed;
    #[cfg(feature = "time")] [] time::Duration, Plain, [], displayed;
}
