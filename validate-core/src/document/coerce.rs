//! The kinds of coercion.

use core::ops::{BitOr, BitOrAssign};

/// The kinds of value that input may be converted to. Combine them with `|`.
///
/// Coercion never loses information, and leaves alone what it cannot convert.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Coerce(u8);

impl Coerce {
    /// Nothing is converted.
    pub const NONE: Self = Self(0);
    /// true/false, yes/no, on/off and 1/0, in any case, to a boolean.
    pub const BOOL: Self = Self(1);
    /// `"76"` to 76, and 2.0 to an integer. `"1.5"` is no integer.
    pub const NUMBER: Self = Self(2);
    /// A number or a boolean to its text.
    pub const STRING: Self = Self(4);
    /// Dates that begin with the year, such as `2020/3/4` and `2020-03-04 10:00 UTC`, to RFC 3339.
    pub const DATE: Self = Self(8);
    /// All of these.
    pub const ALL: Self = Self(15);

    /// Whether every kind of `other` is in this set.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}

impl BitOr for Coerce {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Coerce {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
