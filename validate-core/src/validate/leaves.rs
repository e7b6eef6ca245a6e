//! `Validate` for types that have no rules of their own, so that they satisfy a `T: Validate`.

use super::Validate;
use super::info::{Argument, RuleInfo};
use super::plan::{NoRules, Plan, by_plan, no_rules};
use super::shape::{Describer, InputValue, Shape};
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::marker::PhantomData;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::num::NonZero;
use serde_core::de::DeserializeOwned;

/// A plain value of a type that we know.
pub trait Known {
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
        Shape::Leaf(T::RULES)
    }

    fn decode<'de, I: InputValue<'de>>(input: I) -> Result<Box<T>, I::Error> {
        input.read(PhantomData::<Box<T>>).map(|boxed| *boxed)
    }
}

/// Each row has the types, what their `Deserialize` insists on (for export), and their key text.
macro_rules! leaves {
    ($($(#[$cfg:meta])? [$($generics:tt)*] $ty:ty, $rules:tt, $key:expr;)*) => {$(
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
            const RULES: &[RuleInfo] = &$rules;

            #[inline] // So that it is compiled only for the types that a program has.
            fn key(&self) -> Option<String> {
                $key(self)
            }
        }
    )*};
    ($rules:tt: $($ty:ty),*) => {
        leaves!($([] $ty, $rules, displayed;)*);
    };
}

/// How a value is written, for a message.
const fn written(format: &'static str) -> RuleInfo {
    RuleInfo::Named("written", Argument::Text(format))
}

const fn pattern(text: &'static str) -> RuleInfo {
    RuleInfo::Named("pattern", Argument::Text(text))
}

fn displayed(key: &(impl ToString + ?Sized)) -> Option<String> {
    Some(key.to_string())
}

fn unnamed<T: ?Sized>(_key: &T) -> Option<String> {
    None
}

leaves!([]: bool, char, str, String, f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
leaves!([written("ip:port"), pattern(r"^([0-9]{1,3}(\.[0-9]{1,3}){3}|\[[0-9A-Fa-f:.]+(%[0-9]+)?\]):[0-9]+$")]: SocketAddr);
leaves!([written("ipv4:port"), pattern(r"^[0-9]{1,3}(\.[0-9]{1,3}){3}:[0-9]+$")]: SocketAddrV4);
leaves!([written("[ipv6]:port"), pattern(r"^\[[0-9A-Fa-f:.]+(%[0-9]+)?\]:[0-9]+$")]: SocketAddrV6);
leaves!([RuleInfo::Named("ne", Argument::Int(0))]: NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>, NonZero<i128>, NonZero<isize>);
leaves!([RuleInfo::Min(Argument::Int(1))]: NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<u128>, NonZero<usize>);
leaves! {
    [] (), [], unnamed;
    [T: ?Sized] PhantomData<T>, [], unnamed;
    [] core::time::Duration, [], unnamed;
    [] IpAddr, [RuleInfo::Flag("ip")], displayed;
    [] Ipv4Addr, [RuleInfo::Flag("ipv4")], displayed;
    [] Ipv6Addr, [RuleInfo::Flag("ipv6")], displayed;
    #[cfg(feature = "std")] [] std::time::SystemTime, [], unnamed;
    #[cfg(feature = "std")] [] std::path::Path, [RuleInfo::Flag("path")], |path: &std::path::Path| displayed(&path.display());
    #[cfg(feature = "std")] [] std::path::PathBuf, [RuleInfo::Flag("path")], |path: &std::path::PathBuf| displayed(&path.display());
    #[cfg(feature = "decode")] [] serde_json::Value, [], unnamed;
    #[cfg(feature = "decode")] [] serde_json::Number, [RuleInfo::Types(&["number"])], displayed;
    #[cfg(feature = "decode")] [] serde_json::Map<String, serde_json::Value>, [], unnamed;
    #[cfg(feature = "url")] [] url::Url, [RuleInfo::Flag("uri")], displayed;
    #[cfg(feature = "uuid")] [] uuid::Uuid, [RuleInfo::Flag("uuid")], displayed;
    #[cfg(feature = "rust_decimal")] [] rust_decimal::Decimal, [RuleInfo::Types(&["string", "number"])], displayed;
    #[cfg(feature = "chrono")] [] chrono::NaiveDate, [RuleInfo::Flag("date")], displayed;
    #[cfg(feature = "chrono")] [] chrono::NaiveTime, [written("HH:MM:SS")], displayed;
    #[cfg(feature = "chrono")] [] chrono::NaiveDateTime, [written("YYYY-MM-DDTHH:MM:SS"), RuleInfo::Flag("local_date_time")], displayed;
    #[cfg(feature = "chrono")] [] chrono::DateTime<chrono::Utc>, [RuleInfo::Flag("date_time")], |at| Some(alloc::format!("{at:?}"));
    #[cfg(feature = "chrono")] [] chrono::DateTime<chrono::FixedOffset>, [RuleInfo::Flag("date_time")], |at| Some(alloc::format!("{at:?}"));
    #[cfg(feature = "jiff")] [] jiff::civil::Date, [RuleInfo::Flag("date")], displayed;
    #[cfg(feature = "jiff")] [] jiff::civil::Time, [written("HH:MM:SS")], displayed;
    #[cfg(feature = "jiff")] [] jiff::civil::DateTime, [written("YYYY-MM-DDTHH:MM:SS"), RuleInfo::Flag("local_date_time")], displayed;
    #[cfg(feature = "jiff")] [] jiff::Timestamp, [RuleInfo::Flag("date_time")], displayed;
    #[cfg(feature = "jiff")] [] jiff::Span, [written("P1DT12H")], displayed;
    #[cfg(feature = "jiff")] [] jiff::SignedDuration, [written("PT12H30M")], displayed;
    #[cfg(feature = "secrecy")] [] secrecy::SecretString, [RuleInfo::Flag("secret")], |_| Some(crate::gate::SECRET_KEY.into());
    #[cfg(feature = "secrecy")] [T: secrecy::zeroize::Zeroize + Clone + DeserializeOwned + NoRules] secrecy::SecretBox<T>, [RuleInfo::Flag("secret")], |_| Some(crate::gate::SECRET_KEY.into());
    // The form on the wire of these depends on the features of `time`, so nothing is claimed.
    #[cfg(feature = "time")] [] time::Date, [], displayed;
    #[cfg(feature = "time")] [] time::Time, [], displayed;
    #[cfg(feature = "time")] [] time::PrimitiveDateTime, [], displayed;
    #[cfg(feature = "time")] [] time::OffsetDateTime, [], displayed;
    #[cfg(feature = "time")] [] time::Duration, [], displayed;
}
