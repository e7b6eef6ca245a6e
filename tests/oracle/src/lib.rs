//! Decodes the same bytes with our reader and with serde_json, as many types, and asserts that they agree.

pub mod generate;
mod types;

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::Value;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Debug;
use types::{
    Adjacent, Borrowing, Bytes, External, Flat, Internal, Key, Keys, Lenient, Marker, Record, Unread, Untagged,
};
use validate_core::{Decoder, Model, Validate};

/// Takes any type's place, so that types without rules can be decoded too.
#[derive(Debug, Deserialize, Validate)]
#[serde(transparent)]
struct Any<T>(#[validate(skip)] T);

/// `Debug` tells `-0.0` from `0.0`, and shows the order of keys and every digit.
fn shown<T: Debug, E>(result: &Result<T, E>) -> Option<String> {
    result.as_ref().ok().map(|value| format!("{value:?}"))
}

fn agree_as<'a, T: Debug + Deserialize<'a> + Model<Context = ()>>(text: &'a str) -> usize {
    let theirs = serde_json::from_str::<T>(text);
    // We take 128 levels, which is one more than serde_json does.
    if theirs.as_ref().is_err_and(|error| error.to_string().starts_with("recursion limit")) {
        return 0;
    }
    let (theirs, name) = (shown(&theirs), std::any::type_name::<T>());
    let ours = validate_core::from_json_borrowed::<T>(text);
    assert_eq!(shown(&ours), theirs, "{name} from {text}");
    assert!(ours.as_ref().err().is_none_or(|report| !report.is_empty()), "{name} from {text}");
    // `strict` may refuse more, and never gives another value.
    let strict = shown(&Decoder::new().strict().json_borrowed::<T>(text));
    assert!(strict.is_none() || strict == theirs, "strict {name} from {text}: {strict:?}, not {theirs:?}");
    usize::from(theirs.is_some())
}

/// Panics unless value and verdict are those of serde_json. Gives the number of types that took the input.
pub fn agree(bytes: &[u8]) -> usize {
    // serde_json knows no byte order mark and no UTF-16, and lets invalid UTF-8 pass where it skips a value.
    let is_utf8 = |text: &&str| !text.starts_with('\u{feff}') && !text.bytes().take(2).any(|byte| byte == 0);
    let Some(text) = std::str::from_utf8(bytes).ok().filter(is_utf8) else { return 0 };
    macro_rules! each {
        ($($ty:ty),*) => { 0 $(+ agree_as::<$ty>(text))* };
    }
    #[cfg(feature = "raw_value")]
    let _ = each!(Any<Vec<Box<serde_json::value::RawValue>>>, Any<BTreeMap<String, &serde_json::value::RawValue>>);
    each!(Value, bool, u8, i64, u64, i128, u128, f32, f64, char, String, (), Option<f64>, Vec<f64>, (u8, String))
        + each!(Any<serde_json::Number>, Any<rust_decimal::Decimal>, Any<IgnoredAny>, Any<Bytes>)
        + each!(Any<&str>, Any<Cow<'_, str>>, Any<BTreeMap<bool, Value>>, Any<BTreeMap<Key, Value>>)
        + each!(BTreeMap<i32, Value>, BTreeMap<u128, Value>, BTreeMap<String, Option<f32>>)
        + each!(Record, Vec<Record>, Marker, External, Internal, Adjacent, Untagged, Flat, Borrowing<'_>)
}

fn agree_in_place_as<T: Debug + DeserializeOwned + Validate>(value: &Value) -> usize {
    for decoder in [Decoder::new(), Decoder::new().strict(), Decoder::new().max_depth(1)] {
        let in_place = format!("{:?}", decoder.value::<T>(value));
        // This option has a tree made first.
        let from_tree = format!("{:?}", decoder.deny_nul().value::<T>(value));
        assert_eq!(in_place, from_tree, "{} from {value}", std::any::type_name::<T>());
    }
    usize::from(validate_core::from_value::<T>(value).is_ok())
}

/// Panics unless a `Value` without a NUL gives the same value or report where it is as it does from a tree. Gives the
/// number of types that took it.
pub fn agree_in_place(value: &Value) -> usize {
    macro_rules! each {
        ($($ty:ty),*) => { 0 $(+ agree_in_place_as::<Any<$ty>>(value))* };
    }
    #[cfg(feature = "raw_value")]
    let _ = each!(Vec<Box<serde_json::value::RawValue>>);
    each!(Value, bool, u8, i64, i128, f32, Option<f64>, char, String, (u8, String), Vec<IgnoredAny>, Bytes)
        + each!(BTreeMap<bool, Value>, BTreeMap<Key, Value>, BTreeMap<i8, Value>, BTreeMap<u128, Value>)
        + each!(Vec<Record>, Marker, External, Internal, Adjacent, Flat)
        + each!(Vec<Lenient<u8>>, Lenient<Record>, Lenient<External>, Lenient<(Value,)>, Vec<Unread>, Keys<1>, Keys<4>)
}
