//! Reads JSON numbers as serde_json does. Those of many digits are left to serde_json itself.

use super::scanner::{ONES, Scanner, word_at};
use crate::document::de_error::{TypeHint, Width};
use crate::report::{KEEPS_DIGITS, Number};
use core::fmt;
use serde_core::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, Visitor};
use std::string::String;
use std::sync::LazyLock;

/// A number that fits in 64 bits.
#[derive(Clone, Copy)]
pub(crate) enum SmallNumber {
    Unsigned(u64),
    Negative(i64),
    Float(f64),
}

/// A number as serde_json shows it to a visitor.
pub(crate) enum Amount {
    Small(SmallNumber),
    U128(u128),
    I128(i128),
    /// Its text, with the feature `arbitrary_precision`.
    Digits(String),
}

/// The powers of ten that an `f64` holds exactly.
const POWERS: [f64; 23] = {
    let (mut powers, mut at) = ([1.0; 23], 1);
    while at < powers.len() {
        powers[at] = powers[at - 1] * 10.0;
        at += 1;
    }
    powers
};

/// For each power of five that a `u64` holds: how far it can be shifted up, and 2^126 divided by it when it is.
const RECIPROCALS: [(u32, u64); 28] = {
    let (mut reciprocals, mut at) = ([(0, 0); 28], 0);
    while at < reciprocals.len() {
        let power = 5_u64.pow(at as u32);
        let shift = power.leading_zeros();
        reciprocals[at] = (shift, ((1 << 126) / (power << shift) as u128) as u64);
        at += 1;
    }
    reciprocals
};

/// Whether serde_json rounds a float's digits first and then scales them, as it does without its feature
/// `float_roundtrip`. That cannot be asked, so it is given numbers for which the two ways differ.
static ROUNDS_TWICE: LazyLock<bool> = LazyLock::new(|| {
    let samples = [("747784910.27943236", 74778491027943236_u64, 8), ("2466465.800505386285", 2466465800505386285, 12)];
    samples.iter().all(|(text, digits, scale)| serde_json::from_str(text).ok() == Some(*digits as f64 / POWERS[*scale]))
});

/// Appends the digits from `at` on to `value`, and gives their end. The value wraps past 19 digits.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn digits(bytes: &[u8], mut at: usize, value: &mut u64) -> usize {
    while let Some(digit) = bytes.get(at).map(|byte| byte.wrapping_sub(b'0')).filter(|digit| *digit < 10) {
        *value = value.wrapping_mul(10).wrapping_add(digit.into());
        at += 1;
    }
    at
}

/// As `digits`, eight at a time. That is faster for all but the shortest numbers, as no branch depends on each digit.
#[cfg_attr(not(debug_assertions), inline(always))]
fn many_digits(bytes: &[u8], mut at: usize, value: &mut u64) -> usize {
    const TENS: [u64; 8] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];
    while let Some(word) = word_at(bytes, at) {
        // A digit becomes its value, and any other byte something above 9, which the sum carries into its top bit.
        let word = word ^ (ONES * u64::from(b'0'));
        let others = (word | word.wrapping_add(ONES * 0x76)) & (ONES << 7);
        if others != 0 {
            let count = others.trailing_zeros() as usize / 8;
            // What follows the digits is shifted out, and zeros come in before them.
            *value = value.wrapping_mul(TENS[count]).wrapping_add(fold(word << 8 << (56 - 8 * count)));
            return at + count;
        }
        *value = value.wrapping_mul(100_000_000).wrapping_add(fold(word));
        at += 8;
    }
    digits(bytes, at, value)
}

/// The number that eight digits spell, the first of which is in the lowest byte. Each step joins neighbours.
#[cfg_attr(not(debug_assertions), inline(always))]
fn fold(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// As [`small_number`], for an integer alone.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn small_integer(bytes: &[u8], start: usize) -> Option<(SmallNumber, usize)> {
    let is_negative = *bytes.get(start)? == b'-';
    let first = start + usize::from(is_negative);
    let mut value = 0;
    let end = many_digits(bytes, first, &mut value);
    let most = if *bytes.get(first)? == b'0' { 1 } else { 19 };
    if !(1..=most).contains(&(end - first)) || matches!(bytes.get(end), Some(b'.' | b'e' | b'E')) {
        return None;
    }
    Some((signed(value, is_negative)?, end))
}

/// `None` below `i64::MIN` and for `-0`, which serde_json reads as floats.
#[cfg_attr(not(debug_assertions), inline(always))]
fn signed(size: u64, is_negative: bool) -> Option<SmallNumber> {
    if !is_negative {
        return Some(SmallNumber::Unsigned(size));
    }
    0_i64.checked_sub_unsigned(size).filter(|value| *value < 0).map(SmallNumber::Negative)
}

/// The number at `start` and its end, if it is well-formed and sure to be read so by serde_json.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn small_number(bytes: &[u8], start: usize, want: &TypeHint) -> Option<(SmallNumber, usize)> {
    let is_negative = *bytes.get(start)? == b'-';
    let first = start + usize::from(is_negative);
    let mut value = 0;
    let mut at = digits(bytes, first, &mut value);
    let has_zero = *bytes.get(first)? == b'0';
    // A leading zero must stand alone, and does not count.
    let mut count = at - first - usize::from(has_zero);
    if (count == 0) != has_zero {
        return None;
    }
    if !matches!(bytes.get(at), Some(b'.' | b'e' | b'E')) {
        return if count > 19 { None } else { Some((signed(value, is_negative)?, at)) };
    }

    let mut exponent = 0;
    if bytes[at] == b'.' {
        let end = many_digits(bytes, at + 1, &mut value);
        let scale = Some(end - at - 1).filter(|scale| *scale > 0)?;
        (exponent, count, at) = (-(scale as i64), count + scale, end);
    }
    if let Some(b'e' | b'E') = bytes.get(at) {
        let sign = *bytes.get(at + 1)?;
        let mut size = 0;
        let first = at + 1 + usize::from(matches!(sign, b'+' | b'-'));
        at = Some(digits(bytes, first, &mut size)).filter(|end| (1..4).contains(&(end - first)))?;
        exponent += if sign == b'-' { -(size as i64) } else { size as i64 };
    }
    if count > 19 || KEEPS_DIGITS && *want == TypeHint::ANY {
        return None;
    }
    let size = if value <= 1 << 53 && !matches!(want, TypeHint::Single) {
        // With both parts exact, there is only one rounding, and every way to round agrees. A signed integer is converted
        // in one instruction.
        scaled(value as i64 as f64, exponent)?
    } else if *ROUNDS_TWICE {
        scaled(value as f64, exponent)?
    } else {
        nearest(value, u32::try_from(-exponent).ok().filter(|_| !matches!(want, TypeHint::Single))?)?
    };
    Some((SmallNumber::Float(if is_negative { -size } else { size }), at))
}

/// `size * 10^exponent`, if an `f64` holds that power exactly.
#[cfg_attr(not(debug_assertions), inline(always))]
fn scaled(size: f64, exponent: i64) -> Option<f64> {
    let power = *POWERS.get(usize::try_from(exponent.unsigned_abs()).ok()?)?;
    Some(if exponent < 0 { size / power } else { size * power })
}

/// The `f64` nearest to `digits / 10^scale`, which serde_json gives with `float_roundtrip`. `digits` is not 0.
///
/// It multiplies by a reciprocal, as the Eisel-Lemire algorithm does. `None` for the few numbers that lie too close to
/// the middle of two floats for that.
#[cfg_attr(not(debug_assertions), inline(always))]
fn nearest(digits: u64, scale: u32) -> Option<f64> {
    let (down, reciprocal) = *RECIPROCALS.get(scale as usize)?;
    let up = digits.leading_zeros();
    // The reciprocal and the product are each cut off, so the exact quotient is less than 2 above this one.
    let quotient = ((u128::from(digits << up) * u128::from(reciprocal)) >> 64) as i64;
    let rounded = quotient as f64;
    let is_sure = rounded == quotient.saturating_add(2) as f64;
    is_sure.then(|| rounded * f64::from_bits(u64::from(1023 + down - up - 62 - scale) << 52))
}

/// Reads a well-formed number for a type that wants `want`. `None` if it is too large for a float.
pub(crate) fn amount(text: &str, want: &TypeHint) -> Option<Amount> {
    let wide = match want {
        TypeHint::Integer(Width { bits: 128, is_signed: true }) => text.parse().ok().map(Amount::I128),
        TypeHint::Integer(Width { bits: 128, is_signed: false }) => text.parse().ok().map(Amount::U128),
        _ => None,
    };
    let small = || match small_number(text.as_bytes(), 0, want) {
        Some((number, _)) => Some(number),
        None if *want == TypeHint::ANY => None,
        None => text.parse().ok().map(SmallNumber::Unsigned),
    };
    wide.or_else(|| small().map(Amount::Small)).or_else(|| match *want {
        TypeHint::ANY => serde_json::from_str(text).ok(),
        TypeHint::Single => serde_json::Deserializer::from_str(text).deserialize_f32(Recorder).ok(),
        _ => serde_json::Deserializer::from_str(text).deserialize_f64(Recorder).ok(),
    })
}

/// As [`amount`], for a number that serde_json holds in a `Value` with all its digits.
pub(crate) fn held_amount(text: &str, want: &TypeHint) -> Option<Amount> {
    let float = |float: f64| float.is_finite().then_some(Amount::Small(SmallNumber::Float(float)));
    match *want {
        TypeHint::ANY => Amount::deserialize(text.parse::<serde_json::Number>().ok()?).ok(),
        TypeHint::Integer(_) => amount(text, want),
        TypeHint::Single => float(text.parse::<f32>().ok()?.into()),
        _ => float(text.parse().ok()?),
    }
}

/// The value of a well-formed number. One that is too large for an `f64` is infinite.
#[inline]
pub(crate) fn number(text: &str) -> Number {
    // serde_json reads "-0" as a float.
    integer(text).filter(|_| text != "-0").unwrap_or_else(|| match amount(text, &TypeHint::DOUBLE) {
        Some(Amount::Small(SmallNumber::Float(float))) => float.into(),
        _ => if text.starts_with('-') { f64::NEG_INFINITY } else { f64::INFINITY }.into(),
    })
}

#[inline]
pub(crate) fn integer(text: &str) -> Option<Number> {
    match text.parse::<i64>() {
        Ok(small) => Some(small.into()),
        Err(_) if text.len() < 19 => None,
        Err(_) => text.parse::<i128>().map(Number::from).or_else(|_| text.parse::<u128>().map(Number::from)).ok(),
    }
}

/// Whether the text is one JSON number and nothing else.
pub(crate) fn is_numeral(text: &str) -> bool {
    let mut scanner = Scanner { text, at: 0 };
    scanner.number().is_ok() && scanner.at == text.len()
}

/// Notes what serde_json shows a visitor.
struct Recorder;

macro_rules! record {
    ($($method:ident $ty:ty => $make:expr;)*) => {$(
        fn $method<E>(self, number: $ty) -> Result<Amount, E> {
            Ok($make(number))
        }
    )*};
}

impl<'de> Visitor<'de> for Recorder {
    type Value = Amount;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number")
    }

    record! {
        visit_u64 u64 => |number| Amount::Small(SmallNumber::Unsigned(number));
        visit_i64 i64 => |number| Amount::Small(SmallNumber::Negative(number));
        visit_f64 f64 => |number| Amount::Small(SmallNumber::Float(number));
        visit_u128 u128 => Amount::U128;
        visit_i128 i128 => Amount::I128;
    }

    fn visit_map<A: MapAccess<'de>>(self, mut wrapper: A) -> Result<Amount, A::Error> {
        wrapper.next_key::<IgnoredAny>()?;
        wrapper.next_value().map(Amount::Digits)
    }
}

impl<'de> Deserialize<'de> for Amount {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Recorder)
    }
}
