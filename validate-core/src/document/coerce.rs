//! The kinds of coercion.

use core::ops::{BitOr, BitOrAssign};

/// A set of type conversions that decoding may apply, such as from the string `"76"` to the number 76.
///
/// Needs the feature `decode`, which is on by default.
///
/// Combine the constants with `|`, and pass the set to [`Decoder::coerce`](crate::Decoder::coerce). A conversion never
/// loses information. A value that cannot be converted is left as it is.
///
/// ```
/// use validate_core::{Coerce, Decoder};
///
/// let decoder = Decoder::new().coerce(Coerce::NUMBER | Coerce::BOOL);
/// assert_eq!(decoder.json::<(u8, bool)>(r#"["76", "yes"]"#)?, (76, true));
/// # Ok::<(), validate_core::Report>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Coerce(u8);

impl Coerce {
    /// Nothing is converted.
    pub const NONE: Self = Self(0);
    /// Converts true/false, yes/no, on/off and 1/0 to a boolean, in any letter case.
    pub const BOOL: Self = Self(1);
    /// Converts `"76"` to 76, and 2.0 to an integer. It does not convert `"1.5"` to an integer.
    pub const NUMBER: Self = Self(2);
    /// Converts a number or a boolean to a string.
    pub const STRING: Self = Self(4);
    /// Converts dates that begin with the year, such as `2020/3/4` and `2020-03-04 10:00 UTC`, to RFC 3339.
    pub const DATE: Self = Self(8);
    /// All the conversions: `BOOL`, `NUMBER`, `STRING` and `DATE`.
    pub const ALL: Self = Self(15);

    /// Whether this set has every conversion that `other` has.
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
