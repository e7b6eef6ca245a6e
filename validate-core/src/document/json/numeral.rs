//! Reads JSON numbers as serde_json does. Those of many digits are left to serde_json itself.

use super::scanner::{ONES, Scanner, word_at};
use crate::document::de_error::{TypeHint, Width};
use crate::report::{KEEPS_DIGITS, Number};
use core::fmt;
use serde_core::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, Visitor};
use std::string::String;
use std::sync::OnceLock;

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
#[cfg_attr(not(debug_assertions), inline(always))]
fn rounds_twice() -> bool {
    const SAMPLES: [(&str, u64, usize); 2] =
        [("747784910.27943236", 74778491027943236, 8), ("2466465.800505386285", 2466465800505386285, 12)];
    static ANSWER: OnceLock<bool> = OnceLock::new();
    *ANSWER.get_or_init(|| {
        SAMPLES
            .iter()
            .all(|(text, digits, scale)| serde_json::from_str(text).ok() == Some(*digits as f64 / POWERS[*scale]))
    })
}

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
fn many_digits(bytes: &[u8], at: usize, value: &mut u64) -> usize {
    let Some(first) = word_at(bytes, at) else { return digits(bytes, at, value) };
    if let count @ ..8 = append(first, value) {
        return at + count;
    }
    let Some(second) = word_at(bytes, at + 8) else { return digits(bytes, at + 8, value) };
    match append(second, value) {
        count @ ..8 => at + 8 + count,
        _ => digits(bytes, at + 16, value),
    }
}

/// Appends the digits at the start of a word to `value`, and gives their number.
#[cfg_attr(not(debug_assertions), inline(always))]
fn append(word: u64, value: &mut u64) -> usize {
    const TENS: [u64; 8] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];
    // A digit becomes its value, and any other byte something above 9, which the sum carries into its top bit.
    let word = word ^ (ONES * u64::from(b'0'));
    let others = (word | word.wrapping_add(ONES * 0x76)) & (ONES << 7);
    if others == 0 {
        *value = value.wrapping_mul(100_000_000).wrapping_add(fold(word));
        return 8;
    }
    let count = others.trailing_zeros() as usize / 8;
    // What follows the digits is shifted out, and zeros come in before them.
    *value = value.wrapping_mul(TENS[count]).wrapping_add(fold(word << 8 << (56 - 8 * count)));
    count
}

/// The number that eight digits spell, the first of which is in the lowest byte. Each step joins neighbours.
#[cfg_attr(not(debug_assertions), inline(always))]
fn fold(digits: u64) -> u64 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// As [`small_number`], for an integer without a sign.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn unsigned(bytes: &[u8], start: usize) -> Option<(u64, usize)> {
    let mut value = 0;
    let end = match bytes.get(start)? {
        b'0' => start + 1,
        b'1'..=b'9' => many_digits(bytes, start, &mut value),
        _ => return None,
    };
    let goes_on = matches!(bytes.get(end), Some(b'0'..=b'9' | b'.' | b'e' | b'E'));
    (end - start <= 19 && !goes_on).then_some((value, end))
}

/// The same, for one that may have a sign.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn signed(bytes: &[u8], start: usize) -> Option<(i64, usize)> {
    let is_negative = *bytes.get(start)? == b'-';
    let (size, end) = unsigned(bytes, start + usize::from(is_negative))?;
    Some((if is_negative { negative(size)? } else { size.try_into().ok()? }, end))
}

/// `None` below `i64::MIN` and for `-0`, which serde_json reads as floats.
#[cfg_attr(not(debug_assertions), inline(always))]
fn negative(size: u64) -> Option<i64> {
    0_i64.checked_sub_unsigned(size).filter(|value| *value < 0)
}

/// The number at `start` and its end, if it is well-formed and sure to be read so by serde_json.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn small_number(bytes: &[u8], start: usize, want: &TypeHint) -> Option<(SmallNumber, usize)> {
    let is_negative = *bytes.get(start)? == b'-';
    let first = start + usize::from(is_negative);
    let (mut value, mut at) = (u64::from(bytes.get(first)?.wrapping_sub(b'0')), first + 1);
    // A leading zero must stand alone, and does not count.
    let mut count = 0;
    if (1..10).contains(&value) {
        at = digits(bytes, at, &mut value);
        count = at - first;
    } else if value != 0 || bytes.get(at).is_some_and(u8::is_ascii_digit) {
        return None;
    }
    let mut scale = 0;
    if bytes.get(at) == Some(&b'.') {
        let end = many_digits(bytes, at + 1, &mut value);
        scale = Some(end - at - 1).filter(|scale| *scale > 0)?;
        (count, at) = (count + scale, end);
    }
    if count > 19 {
        return None;
    }
    let size = if let Some(b'e' | b'E') = bytes.get(at) {
        let sign = *bytes.get(at + 1)?;
        let mut size = 0;
        let first = at + 1 + usize::from(matches!(sign, b'+' | b'-'));
        at = Some(digits(bytes, first, &mut size)).filter(|end| (1..4).contains(&(end - first)))?;
        float(value, count, if sign == b'-' { -(size as i64) } else { size as i64 } - scale as i64, want)?
    } else if scale > 0 {
        float(value, count, -i64::from(scale as u8), want)?
    } else {
        return Some((
            if is_negative { SmallNumber::Negative(negative(value)?) } else { SmallNumber::Unsigned(value) },
            at,
        ));
    };
    Some((SmallNumber::Float(if is_negative { -size } else { size }), at))
}

/// `digits * 10^exponent`, for a number that was written with `count` digits.
#[cfg_attr(not(debug_assertions), inline(always))]
fn float(digits: u64, count: usize, exponent: i64, want: &TypeHint) -> Option<f64> {
    let is_single = matches!(want, TypeHint::Single);
    if KEEPS_DIGITS && *want == TypeHint::ANY {
        None
    } else if (count <= 15 || digits == 0) && !is_single {
        // With both parts exact, there is only one rounding, and every way to round agrees. That also holds for most
        // numbers of 16 digits, but a processor cannot foresee for which. A signed integer is converted in one instruction.
        scaled(digits as i64 as f64, exponent)
    } else if rounds_twice() {
        scaled(digits as f64, exponent)
    } else {
        nearest(digits, u32::try_from(-exponent).ok().filter(|_| !is_single)?)
    }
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
    let is_sure = rounded == quotient.wrapping_add(2) as f64;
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
