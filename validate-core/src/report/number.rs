//! A number of any Rust type, compared without rounding.

use core::cmp::Ordering;
use core::fmt::{self, Write};

/// An integer, float or decimal that can be compared exactly with a number of any other type.
///
/// You meet it in an issue's [parameters](crate::Param), and when you implement [`Numeric`](crate::rules::Numeric).
///
/// ```
/// use validate_core::Number;
///
/// assert_eq!(Number::from(2_u8), Number::from(2.0));
/// assert!(Number::from(-1) < Number::from(u64::MAX));
/// assert_eq!(Number::decimal(1999, 2).to_string(), "19.99");
/// ```
///
/// There is one deliberate exception. An `f32` is compared with an `f64` at `f32` precision, so that `0.1_f32`
/// satisfies `max = 0.1`.
#[derive(Clone, Copy)]
pub struct Number(Repr);

#[derive(Clone, Copy)]
enum Repr {
    Int(Packed<i128>),
    /// Above `i128::MAX`.
    Huge(Packed<u128>),
    Single(f32),
    Double(f64),
    Decimal(Packed<i128>, u8),
}

/// Lowers the alignment of 128-bit integers, which keeps an `Issue` small enough to return.
#[derive(Clone, Copy)]
#[repr(C, packed(8))]
struct Packed<T: Copy>(T);

/// `digits × 10^exponent`, with no trailing zeros in `digits`.
struct Scientific {
    negative: bool,
    digits: u128,
    exponent: i32,
}

impl Number {
    /// The decimal `mantissa / 10^scale`: `Number::decimal(1999, 2)` is 19.99.
    pub const fn decimal(mantissa: i128, scale: u8) -> Self {
        Self(Repr::Decimal(Packed(mantissa), scale))
    }

    #[inline(always)]
    pub(crate) const fn int(value: i128) -> Self {
        Self(Repr::Int(Packed(value)))
    }

    #[inline(always)]
    pub(crate) const fn unsigned(value: u128) -> Self {
        if value > i128::MAX as u128 { Self(Repr::Huge(Packed(value))) } else { Self::int(value as i128) }
    }

    #[inline(always)]
    pub(crate) const fn float(value: f64) -> Self {
        Self(Repr::Double(value))
    }

    pub(crate) const fn single(value: f32) -> Self {
        Self(Repr::Single(value))
    }

    /// Reads a JSON number. It is held as a decimal if a float would lose some of its digits.
    #[cfg(feature = "decode")]
    pub(crate) fn from_digits(text: &str) -> Self {
        let float = Self::float(text.parse().unwrap_or(f64::NAN));
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let fraction = fraction.trim_end_matches('0');
        let decimal = || {
            let scale = i64::try_from(fraction.len()).ok()?.checked_sub(exponent.parse().ok()?)?;
            Some(Self::decimal([whole, fraction].concat().parse().ok()?, scale.try_into().ok()?))
        };
        let integer = text.parse().map(Self::int).or_else(|_| text.parse().map(Self::unsigned));
        // Only a float keeps the sign of zero.
        let integer = if text == "-0" { None } else { integer.ok() };
        integer.or_else(|| decimal().filter(|decimal| *decimal != float)).unwrap_or(float)
    }

    /// The value as an `i128`. It is `None` if the number is not stored as an integer, or does not fit.
    #[inline(always)]
    pub const fn as_i128(self) -> Option<i128> {
        match self.0 {
            Repr::Int(Packed(value)) => Some(value),
            _ => None,
        }
    }

    /// The value as a `u128`. It is `None` if the number is not stored as an integer, or is negative.
    pub const fn as_u128(self) -> Option<u128> {
        match self.0 {
            Repr::Int(value) if value.0 >= 0 => Some(value.0 as u128),
            Repr::Huge(Packed(value)) => Some(value),
            _ => None,
        }
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        match self.0 {
            Repr::Int(Packed(value)) => value as f64,
            Repr::Huge(Packed(value)) => value as f64,
            Repr::Double(value) => value,
            // By way of the digits, so that 0.1_f32 gives 0.1 and not 0.10000000149.
            Repr::Single(value) => Buffer::of(format_args!("{value:e}")).float(),
            Repr::Decimal(Packed(value), scale) => Buffer::of(format_args!("{value}e-{scale}")).float(),
        }
    }

    /// Whether the number is neither infinite nor NaN.
    #[inline]
    pub const fn is_finite(self) -> bool {
        match self.0 {
            Repr::Single(value) => value.is_finite(),
            Repr::Double(value) => value.is_finite(),
            _ => true,
        }
    }

    /// Whether the number has no fractional part. That is true of both `2` and `2.0`.
    #[inline]
    pub fn is_whole(self) -> bool {
        match self.0 {
            Repr::Int(_) | Repr::Huge(_) => true,
            Repr::Double(value) => value % 1.0 == 0.0,
            _ => self.is_multiple_of(Self::int(1)),
        }
    }

    /// Floats count as their shortest decimal spelling, so 19.99 is a multiple of 0.01.
    #[inline]
    pub(crate) fn is_multiple_of(self, step: Self) -> bool {
        if let Some(is_multiple) = self.is_whole_multiple(step) {
            return is_multiple;
        }
        match (self.scientific(), step.scientific()) {
            (Some(value), Some(step)) => value.is_multiple_of(&step),
            _ => false,
        }
    }

    /// The same for two integers.
    #[inline]
    pub(crate) const fn is_whole_multiple(self, step: Self) -> Option<bool> {
        match (self.as_i128(), step.as_i128()) {
            (Some(value), Some(step)) => Some(step != 0 && value.wrapping_rem(step) == 0),
            _ => None,
        }
    }

    /// Compares integers and floats; `None` for NaN and for decimals. Usable in constants.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn compare_binary(self, other: Self) -> Option<Ordering> {
        match (self.0, other.0) {
            (Repr::Int(Packed(a)), Repr::Int(Packed(b))) => Some(order(a < b, a > b)),
            (Repr::Double(a), Repr::Double(b)) => floats(a, b),
            (Repr::Double(a), Repr::Int(b)) if b.0 as i32 as i128 == b.0 => floats(a, b.0 as i32 as f64),
            (Repr::Single(a), Repr::Double(b)) => floats(a as f64, narrow(b)),
            (Repr::Single(a), Repr::Int(b)) if b.0 as i32 as i128 == b.0 => floats(a as f64, b.0 as i32 as f64),
            _ => self.compare_mixed(other),
        }
    }

    #[inline(never)]
    const fn compare_mixed(self, other: Self) -> Option<Ordering> {
        use Repr::{Double, Huge, Int, Single};
        const fn reverse(order: Option<Ordering>) -> Option<Ordering> {
            match order {
                Some(order) => Some(order.reverse()),
                None => None,
            }
        }
        match (self.0, other.0) {
            (Int(Packed(a)), Int(Packed(b))) => Some(order(a < b, a > b)),
            (Huge(Packed(a)), Huge(Packed(b))) => Some(order(a < b, a > b)),
            (Int(_), Huge(_)) => Some(Ordering::Less),
            (Huge(_), Int(_)) => Some(Ordering::Greater),
            (Double(a), Double(b)) => floats(a, b),
            (Single(a), Single(b)) => floats(a as f64, b as f64),
            (Single(a), Double(b)) => floats(a as f64, narrow(b)),
            (Double(a), Single(b)) => floats(narrow(a), b as f64),
            (Int(_) | Huge(_), Double(b)) => self.against_float(b),
            (Int(_) | Huge(_), Single(b)) => self.against_float(b as f64),
            (Double(a), Int(_) | Huge(_)) => reverse(other.against_float(a)),
            (Single(a), Int(_) | Huge(_)) => reverse(other.against_float(a as f64)),
            _ => None,
        }
    }

    #[inline]
    const fn against_float(self, float: f64) -> Option<Ordering> {
        const EXACT: i128 = 1 << 53;
        if let Repr::Int(int) = self.0
            && -EXACT <= int.0
            && int.0 <= EXACT
        {
            return floats(int.0 as i64 as f64, float);
        }
        if float.is_nan() {
            return None;
        }
        // Such a float is beyond every integer.
        if float >= u128::MAX as f64 || float < i128::MIN as f64 {
            return Some(if float > 0.0 { Ordering::Less } else { Ordering::Greater });
        }
        match self.0 {
            // A float this close to so large an integer has no fraction to lose.
            Repr::Int(int) if float < i128::MAX as f64 => Some(order(int.0 < float as i128, int.0 > float as i128)),
            Repr::Huge(Packed(int)) => Some(order(int < float as u128, int > float as u128)),
            _ => Some(Ordering::Less),
        }
    }

    fn compare_decimal(self, other: Self) -> Option<Ordering> {
        match (self.scientific(), other.scientific()) {
            (Some(a), Some(b)) => Some(a.compare(&b)),
            _ => self.to_f64().partial_cmp(&other.to_f64()),
        }
    }

    fn scientific(self) -> Option<Scientific> {
        let (negative, mut digits, mut exponent) = match self.0 {
            Repr::Int(Packed(value)) => (value < 0, value.unsigned_abs(), 0),
            Repr::Huge(Packed(value)) => (false, value, 0),
            Repr::Decimal(Packed(value), scale) => (value < 0, value.unsigned_abs(), -i32::from(scale)),
            Repr::Single(value) => Buffer::of(format_args!("{value:e}")).scientific()?,
            Repr::Double(value) => Buffer::of(format_args!("{value:e}")).scientific()?,
        };
        while digits != 0 && digits % 10 == 0 {
            digits /= 10;
            exponent += 1;
        }
        Some(Scientific { negative: negative && digits != 0, digits, exponent })
    }

    /// Whether a JSON number, as most readers hold one, can carry this value unchanged.
    pub(crate) fn fits_json(self) -> bool {
        match self.0 {
            Repr::Int(Packed(value)) => i64::try_from(value).is_ok() || u64::try_from(value).is_ok(),
            Repr::Huge(_) => false,
            Repr::Decimal(..) => Self::float(self.to_f64()) == self,
            Repr::Single(_) | Repr::Double(_) => self.is_finite(),
        }
    }
}

#[inline(always)]
const fn order(less: bool, greater: bool) -> Ordering {
    if less {
        Ordering::Less
    } else if greater {
        Ordering::Greater
    } else {
        Ordering::Equal
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
const fn floats(a: f64, b: f64) -> Option<Ordering> {
    if a < b {
        Some(Ordering::Less)
    } else if a > b {
        Some(Ordering::Greater)
    } else if a == b {
        Some(Ordering::Equal)
    } else {
        None
    }
}

#[inline(always)]
const fn narrow(value: f64) -> f64 {
    if (value as f32).is_finite() { value as f32 as f64 } else { value }
}

impl Scientific {
    fn compare(&self, other: &Self) -> Ordering {
        if self.negative != other.negative {
            return other.negative.cmp(&self.negative);
        }
        // `None` stands for a value too large for a `u128`, and so larger than the other.
        let scaled = |number: &Self| match number.digits {
            0 => Some(0),
            digits => {
                let shift = number.exponent.abs_diff(self.exponent.min(other.exponent));
                10_u128.checked_pow(shift)?.checked_mul(digits)
            }
        };
        let size = match (scaled(self), scaled(other)) {
            (Some(a), Some(b)) => a.cmp(&b),
            (a, b) => b.is_some().cmp(&a.is_some()),
        };
        if self.negative { size.reverse() } else { size }
    }

    fn is_multiple_of(&self, step: &Self) -> bool {
        if self.digits == 0 || step.digits == 0 || self.exponent < step.exponent {
            return self.digits == 0 && step.digits != 0;
        }
        // The spare powers of ten supply twos and fives; the digits must supply the rest.
        let mut needed = step.digits;
        for prime in [2, 5] {
            let mut spare = self.exponent - step.exponent;
            while spare > 0 && needed.is_multiple_of(prime) {
                needed /= prime;
                spare -= 1;
            }
        }
        self.digits.is_multiple_of(needed)
    }
}

/// Room on the stack for one number in exponent notation.
struct Buffer([u8; 64], usize);

impl Buffer {
    fn of(text: fmt::Arguments<'_>) -> Self {
        let mut buffer = Self([0; 64], 0);
        if buffer.write_fmt(text).is_err() {
            buffer.1 = 0;
        }
        buffer
    }

    fn text(&self) -> &str {
        core::str::from_utf8(&self.0[..self.1]).unwrap_or_default()
    }

    fn float(&self) -> f64 {
        self.text().parse().unwrap_or(f64::NAN)
    }

    fn scientific(&self) -> Option<(bool, u128, i32)> {
        let (mantissa, exponent) = self.text().split_once('e')?;
        let mut exponent = exponent.parse::<i32>().ok()? + 1;
        let mut digits = 0;
        for byte in mantissa.bytes() {
            if byte.is_ascii_digit() {
                digits = digits * 10 + u128::from(byte - b'0');
                exponent -= 1;
            }
        }
        Some((mantissa.starts_with('-'), digits, exponent))
    }
}

impl Write for Buffer {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = self.0.get_mut(self.1..self.1 + text.len()).ok_or(fmt::Error)?;
        room.copy_from_slice(text.as_bytes());
        self.1 += text.len();
        Ok(())
    }
}

impl PartialOrd for Number {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self.0, other.0) {
            (Repr::Decimal(..), _) | (_, Repr::Decimal(..)) => self.compare_decimal(*other),
            _ => self.compare_binary(*other),
        }
    }
}

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Repr::Int(Packed(value)) | Repr::Decimal(Packed(value), 0) => write!(f, "{value}"),
            Repr::Huge(Packed(value)) => write!(f, "{value}"),
            Repr::Single(value) => write!(f, "{value}"),
            Repr::Double(value) if value != 0.0 && !(1e-7..1e21).contains(&value.abs()) => write!(f, "{value:e}"),
            Repr::Double(value) => write!(f, "{value}"),
            Repr::Decimal(Packed(value), scale) => {
                let digits = alloc::format!("{:01$}", value.unsigned_abs(), usize::from(scale) + 1);
                let (whole, fraction) = digits.split_at(digits.len() - usize::from(scale));
                write!(f, "{}{whole}.{fraction}", if value < 0 { "-" } else { "" })
            }
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

macro_rules! from_primitives {
    ($make:expr, $wide:ty: $($ty:ty)*) => {$(
        impl From<$ty> for Number {
            #[inline(always)]
            fn from(value: $ty) -> Self {
                $make(value as $wide)
            }
        }
    )*};
}
from_primitives!(Number::int, i128: i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize);
from_primitives!(Number::unsigned, u128: u128);
from_primitives!(Number::float, f64: f64);

impl From<f32> for Number {
    #[inline(always)]
    fn from(value: f32) -> Self {
        Self(Repr::Single(value))
    }
}
