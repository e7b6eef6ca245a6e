//! `Validate` for types that have no rules of their own, so that they satisfy a `T: Validate`.

use super::Validate;
use super::describe::{Describer, Form, Input};
use super::plan::{Plain, Plan, by_plan, no_rules};
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::marker::PhantomData;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::num::NonZero;
use serde_core::de::{Deserialize, DeserializeOwned};

/// A plain value of a type that we know.
pub trait Known {
    /// What its `Deserialize` insists on, in the derive's notation.
    const RULES: &str;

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

    fn form<D: Describer>(_describer: &mut D) -> Form {
        Form::Leaf(T::RULES)
    }

    fn decode<'de, I: Input<'de>>(input: I) -> Result<Box<T>, I::Error> {
        Box::<T>::deserialize(input)
    }
}

/// Each row has the types, what their `Deserialize` insists on (for export), and their key text.
macro_rules! leaves {
    ($($(#[$cfg:meta])? [$($generics:tt)*] $ty:ty, $rules:literal, $key:expr;)*) => {$(
        $(#[$cfg])?
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Plain for $ty {}

        $(#[$cfg])?
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Validate for $ty {
            by_plan!(Leaf, ());
        }

        $(#[$cfg])?
        impl<$($generics)*> Known for $ty {
            const RULES: &str = $rules;

            fn key(&self) -> Option<String> {
                $key(self)
            }
        }
    )*};
    ($rules:literal: $($ty:ty),*) => {
        leaves!($([] $ty, $rules, displayed;)*);
    };
}

fn displayed(key: &(impl ToString + ?Sized)) -> Option<String> {
    Some(key.to_string())
}

fn unnamed<T: ?Sized>(_key: &T) -> Option<String> {
    None
}

leaves!("": bool, char, str, String, f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
leaves!("": SocketAddr, SocketAddrV4, SocketAddrV6);
leaves!(r#"[{"ne":0}]"#: NonZero<i8>, NonZero<i16>, NonZero<i32>, NonZero<i64>, NonZero<i128>, NonZero<isize>);
leaves!(r#"[{"min":1}]"#: NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<u128>, NonZero<usize>);
leaves! {
    [] (), "", unnamed;
    [T: ?Sized] PhantomData<T>, "", unnamed;
    [] core::time::Duration, "", unnamed;
    [] IpAddr, r#"[{"ip":true}]"#, displayed;
    [] Ipv4Addr, r#"[{"ipv4":true}]"#, displayed;
    [] Ipv6Addr, r#"[{"ipv6":true}]"#, displayed;
    #[cfg(feature = "std")] [] std::time::SystemTime, "", unnamed;
    #[cfg(feature = "std")] [] std::path::Path, "", |path: &std::path::Path| displayed(&path.display());
    #[cfg(feature = "std")] [] std::path::PathBuf, "", |path: &std::path::PathBuf| displayed(&path.display());
    #[cfg(feature = "json")] [] serde_json::Value, "", unnamed;
    #[cfg(feature = "json")] [] serde_json::Number, r#"[{"type":"number"}]"#, displayed;
    #[cfg(feature = "json")] [] serde_json::Map<String, serde_json::Value>, "", unnamed;
    #[cfg(feature = "url")] [] url::Url, r#"[{"uri":true}]"#, displayed;
    #[cfg(feature = "uuid")] [] uuid::Uuid, r#"[{"uuid":true}]"#, displayed;
    #[cfg(feature = "rust_decimal")] [] rust_decimal::Decimal, r#"[{"type":["string","number"]}]"#, displayed;
    #[cfg(feature = "chrono")] [] chrono::NaiveDate, r#"[{"date":true}]"#, displayed;
    #[cfg(feature = "chrono")] [] chrono::NaiveTime, "", displayed;
    #[cfg(feature = "chrono")] [] chrono::NaiveDateTime, r#"[{"local_date_time":true}]"#, displayed;
    #[cfg(feature = "chrono")] [] chrono::DateTime<chrono::Utc>, r#"[{"date_time":true}]"#, |at| Some(alloc::format!("{at:?}"));
    #[cfg(feature = "chrono")] [] chrono::DateTime<chrono::FixedOffset>, r#"[{"date_time":true}]"#, |at| Some(alloc::format!("{at:?}"));
    #[cfg(feature = "jiff")] [] jiff::civil::Date, r#"[{"date":true}]"#, displayed;
    #[cfg(feature = "jiff")] [] jiff::civil::Time, "", displayed;
    #[cfg(feature = "jiff")] [] jiff::civil::DateTime, r#"[{"local_date_time":true}]"#, displayed;
    #[cfg(feature = "jiff")] [] jiff::Timestamp, r#"[{"date_time":true}]"#, displayed;
    #[cfg(feature = "jiff")] [] jiff::Span, "", displayed;
    #[cfg(feature = "jiff")] [] jiff::SignedDuration, "", displayed;
    // The wire form of these depends on the features of `time`, so nothing is claimed.
    #[cfg(feature = "time")] [] time::Date, "", displayed;
    #[cfg(feature = "time")] [] time::Time, "", displayed;
    #[cfg(feature = "time")] [] time::PrimitiveDateTime, "", displayed;
    #[cfg(feature = "time")] [] time::OffsetDateTime, "", displayed;
    #[cfg(feature = "time")] [] time::Duration, "", displayed;
}
