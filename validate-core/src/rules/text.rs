//! Rules on what text contains.

use super::Detail;
use super::subject::Text;
use crate::report::Issue;
use crate::report::message as m;
use alloc::string::ToString;

// What follows stands in for methods of `str` and of slices that a constant cannot call.

/// The first character of UTF-8, and the rest.
#[inline]
pub(super) const fn split_char(bytes: &[u8]) -> Option<(char, &[u8])> {
    let [first, ..] = bytes else { return None };
    let ones = first.leading_ones() as usize;
    let mut code = (*first & (0x7f >> ones)) as u32;
    let mut length = 1;
    while length < ones {
        (code, length) = (code << 6 | (bytes[length] & 0x3f) as u32, length + 1);
    }
    if let Some(first) = char::from_u32(code) { Some((first, bytes.split_at(length).1)) } else { None }
}

/// What comes before the first such byte, and the rest.
#[inline]
pub(crate) const fn split_at_byte(bytes: &[u8], byte: u8) -> (&[u8], &[u8]) {
    let mut at = 0;
    while at < bytes.len() && bytes[at] != byte {
        at += 1;
    }
    bytes.split_at(at)
}

pub(crate) const fn are_equal(mut a: &[u8], mut b: &[u8]) -> bool {
    while let ([first, rest @ ..], [other, others @ ..]) = (a, b) {
        if *first != *other {
            return false;
        }
        (a, b) = (rest, others);
    }
    a.is_empty() && b.is_empty()
}

/// Whether `part` stands at that offset.
pub(crate) const fn is_at(text: &str, at: usize, part: &str) -> bool {
    matches!(text.as_bytes().split_at(at).1.split_at_checked(part.len()), Some((found, _)) if are_equal(found, part.as_bytes()))
}

pub(crate) const fn is_in(text: &str, part: &str) -> bool {
    let mut at = 0;
    while at < text.len() && !is_at(text, at, part) {
        at += 1;
    }
    is_at(text, at, part)
}

/// The length in characters, of which each beyond the basic plane counts as `astral`.
pub(crate) const fn count_units(text: &str, astral: usize) -> usize {
    let mut bytes = text.as_bytes();
    let mut count = 0;
    while let Some((first, rest)) = split_char(bytes) {
        (bytes, count) = (rest, count + if first.len_utf8() == 4 { astral } else { 1 });
    }
    count
}

macro_rules! part_rules {
    ($($(#[$doc:meta])* $name:ident, $row:ident, $test:expr;)*) => {$(
        $(#[$doc])*
        ///
        /// # Errors
        #[doc = concat!("An issue with the code `", stringify!($name), "`.")]
        pub fn $name(text: &(impl Text + ?Sized), part: &str) -> Result<(), Issue> {
            Detail::FULL.$name(text, part)
        }

        impl Detail {
            #[doc = concat!("See [`", stringify!($name), "`].")]
            #[inline]
            pub fn $name(self, text: &(impl Text + ?Sized), part: &str) -> Result<(), Issue> {
                let test: fn(&str, &str) -> bool = $test;
                self.require(test(text.as_text(), part), || Issue::with(&m::$row, part.to_string()))
            }
        }
    )*};
}

part_rules! {
    /// Checks that a string contains `part`.
    ///
    /// ```
    /// use validate_core::rules;
    ///
    /// assert!(rules::contains("a@b", "@").is_ok());
    /// assert!(rules::contains("ab", "@").is_err());
    /// ```
    contains, CONTAINS, |text, part| text.contains(part);
    /// Checks that a string does not contain `part`.
    ///
    /// ```
    /// use validate_core::rules;
    ///
    /// assert!(rules::does_not_contain("a/b", "..").is_ok());
    /// assert!(rules::does_not_contain("../b", "..").is_err());
    /// ```
    does_not_contain, DOES_NOT_CONTAIN, |text, part| !text.contains(part);
    /// Checks that a string starts with `part`.
    ///
    /// ```
    /// use validate_core::rules;
    ///
    /// assert!(rules::starts_with("sk_123", "sk_").is_ok());
    /// assert!(rules::starts_with("pk_123", "sk_").is_err());
    /// ```
    starts_with, STARTS_WITH, |text, part| text.starts_with(part);
    /// Checks that a string ends with `part`.
    ///
    /// ```
    /// use validate_core::rules;
    ///
    /// assert!(rules::ends_with("cv.pdf", ".pdf").is_ok());
    /// assert!(rules::ends_with("cv.doc", ".pdf").is_err());
    /// ```
    ends_with, ENDS_WITH, |text, part| text.ends_with(part);
}
