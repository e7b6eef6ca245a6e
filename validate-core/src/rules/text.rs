//! Rules on what text contains.

use super::subject::Text;
use super::{Detail, require};
use crate::report::Issue;
use crate::report::message as m;
use alloc::string::ToString;

/// Defines rules that take nothing but the text.
macro_rules! text_rules {
    ($($(#[$doc:meta])* $name:ident, $row:ident, $test:expr;)*) => {$(
        $(#[$doc])*
        ///
        /// # Errors
        #[doc = concat!("`", stringify!($name), "`.")]
        #[inline]
        pub fn $name(text: &(impl Text + ?Sized)) -> Result<(), Issue> {
            let test: fn(&str) -> bool = $test;
            require(test(text.as_text()), &m::$row)
        }
    )*};
}
pub(super) use text_rules;

text_rules! {
    /// The text has something other than white space in it.
    not_blank, NOT_BLANK, |text| !text.trim_start().is_empty();
    /// The text is all ASCII.
    ascii, ASCII, str::is_ascii;
    /// The text has only letters and digits, of any script.
    alphanumeric, ALPHANUMERIC, |text| text.chars().all(char::is_alphanumeric);
    /// The text has no control characters. Line breaks and tabs are control characters.
    no_control, NO_CONTROL, |text| !text.chars().any(char::is_control);
}

macro_rules! part_rules {
    ($($(#[$doc:meta])* $name:ident, $row:ident, $test:expr;)*) => {$(
        $(#[$doc])*
        ///
        /// # Errors
        #[doc = concat!("`", stringify!($name), "`.")]
        pub fn $name(text: &(impl Text + ?Sized), part: &str) -> Result<(), Issue> {
            Detail::FULL.$name(text, part)
        }

        impl Detail {
            $(#[$doc])*
            #[inline]
            pub fn $name(self, text: &(impl Text + ?Sized), part: &str) -> Result<(), Issue> {
                let test: fn(&str, &str) -> bool = $test;
                self.require(test(text.as_text(), part), || Issue::with(&m::$row, part.to_string()))
            }
        }
    )*};
}

part_rules! {
    /// The text has `part` in it.
    contains, CONTAINS, |text, part| text.contains(part);
    /// The text does not have `part` in it.
    does_not_contain, DOES_NOT_CONTAIN, |text, part| !text.contains(part);
    /// The text begins with `part`.
    starts_with, STARTS_WITH, |text, part| text.starts_with(part);
    /// The text ends with `part`.
    ends_with, ENDS_WITH, |text, part| text.ends_with(part);
}
