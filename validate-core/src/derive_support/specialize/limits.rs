//! Finds, while the user's crate compiles, bounds that no value can satisfy.
//!
//! Trait methods cannot be called in a constant. So the specialization happens in a closure that is never called, and
//! the closure's return type, a `ConstReader<T>`, carries the choice into the constant.

use crate::report::Number;
use crate::rules::bounds::Op;
use crate::rules::subject::Mapping;
use crate::rules::{Collection, Text};
use core::cmp::Ordering;
use core::marker::PhantomData;
use core::time::Duration;

/// Reads constants of type `T`. `ConstReader<()>` stands for any type that cannot be read.
pub struct ConstReader<T>(PhantomData<T>);

/// The reader that the closure returns.
pub const fn const_reader<T>(_choice: &impl FnOnce() -> ConstReader<T>) -> ConstReader<T> {
    ConstReader(PhantomData)
}

/// A type whose constants can be read.
pub trait Constant {
    /// The least and the greatest value, if these are whole numbers.
    const RANGE: Option<(Number, Number)>;
    /// Whether a bound must be an integer.
    const COUNTS: bool = false;
}

/// A string's or a collection's length.
pub struct Count;

impl Constant for Count {
    const RANGE: Option<(Number, Number)> = usize::RANGE;
    const COUNTS: bool = true;
}

impl Constant for () {
    const RANGE: Option<(Number, Number)> = None;
}

macro_rules! constants {
    ($($($ty:ty),* => $range:expr, |$value:ident| $number:expr;)*) => {$($(
        #[allow(clippy::unnecessary_cast, reason = "the widest type of a row is cast like the others")]
        impl Constant for $ty {
            const RANGE: Option<(Number, Number)> = $range;
        }

        #[allow(clippy::unnecessary_cast, reason = "as above")]
        impl ConstReader<$ty> {
            /// The constant as a number.
            pub const fn read(self, $value: &$ty) -> Option<Number> {
                Some($number)
            }
        }
    )*)*};
}

constants! {
    i8, i16, i32, i64, i128, isize => Some((Number::int(Self::MIN as i128), Number::int(Self::MAX as i128))), |value| Number::int(*value as i128);
    u8, u16, u32, u64, u128, usize => Some((Number::int(0), Number::unsigned(Self::MAX as u128))), |value| Number::unsigned(*value as u128);
    f32 => None, |value| Number::single(*value);
    f64 => None, |value| Number::float(*value);
    char => None, |value| Number::int(*value as i128);
    Duration => None, |value| Number::unsigned(value.as_nanos());
}

impl ConstReader<()> {
    /// Nothing.
    pub const fn read<T: ?Sized>(self, _value: &T) -> Option<Number> {
        None
    }
}

specialize! {
    /// The reader for a constant.
    constant {
        Readable [Constant] { pub fn __const_reader(&self) -> ConstReader<T> { ConstReader(PhantomData) } }
        Otherwise [?Sized] { pub fn __const_reader(&self) -> ConstReader<()> { ConstReader(PhantomData) } }
    }
}

specialize! {
    /// The reader for what bounds measure in a value.
    measured {
        Readable [Constant] { pub fn __const_reader(&self) -> ConstReader<T> { ConstReader(PhantomData) } }
        Textual [Text + ?Sized] { pub fn __const_reader(&self) -> ConstReader<Count> { ConstReader(PhantomData) } }
        Listing [Collection + ?Sized] { pub fn __const_reader(&self) -> ConstReader<Count> { ConstReader(PhantomData) } }
        Keyed [Mapping] { pub fn __const_reader(&self) -> ConstReader<Count> { ConstReader(PhantomData) } }
        Otherwise [?Sized] { pub fn __const_reader(&self) -> ConstReader<()> { ConstReader(PhantomData) } }
    }
}

/// The value that an `Option` would hold. It only gives a type to closures that are never called.
pub fn any_of<T>(mut values: impl Iterator<Item = T>) -> T {
    loop {
        if let Some(value) = values.next() {
            return value;
        }
    }
}

/// Whether a value of the reader's type can meet the bound, and the bound is in that type's range.
pub const fn in_range<T: Constant>(_gauge: &ConstReader<T>, op: Op, bound: Option<Number>) -> bool {
    let Some(bound) = bound else { return true };
    let Some((least, greatest)) = T::RANGE else { return !is_nan(bound) };
    if T::COUNTS && bound.as_i128().is_none() {
        return false;
    }
    let low = least.compare_binary(bound);
    let high = greatest.compare_binary(bound);
    match op {
        Op::Gt => Op::Max.holds(low) && Op::Gt.holds(high),
        Op::Lt => Op::Lt.holds(low) && Op::Min.holds(greatest.compare_binary(before(bound))),
        Op::Min | Op::Max | Op::Len => Op::Max.holds(low) && Op::Min.holds(high),
    }
}

/// Whether some value of the reader's type meets both a lower and an upper bound.
pub const fn leave_room<T: Constant>(
    _gauge: &ConstReader<T>,
    lower: (Op, Option<Number>),
    upper: (Op, Option<Number>),
) -> bool {
    let (Some(low), Some(high)) = (lower.1, upper.1) else { return true };
    match (lower.0, upper.0) {
        (Op::Gt, Op::Lt) if T::RANGE.is_some() && low.as_i128().is_some() => {
            Op::Lt.holds(low.compare_binary(before(high)))
        }
        (Op::Gt, _) | (_, Op::Lt) => Op::Lt.holds(low.compare_binary(high)),
        _ => Op::Max.holds(low.compare_binary(high)),
    }
}

/// Whether a step for `multiple_of` is above zero.
pub const fn is_positive(step: Option<Number>) -> bool {
    match step {
        Some(step) => matches!(step.compare_binary(Number::int(0)), Some(Ordering::Greater)),
        None => true,
    }
}

const fn is_nan(number: Number) -> bool {
    number.compare_binary(number).is_none()
}

/// The integer before an integer; any other number as it is.
const fn before(number: Number) -> Number {
    match number.as_i128() {
        Some(int) => Number::int(int.saturating_sub(1)),
        None => number,
    }
}
