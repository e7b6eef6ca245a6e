//! Chooses whether a parser's error can be said.

use crate::report::Issue;
use crate::rules::{Detail, Text};
use alloc::string::ToString;
use core::fmt::Display;
use core::str::FromStr;

specialize! {
    /// How `parses` runs the parser of a type.
    parser {
        Explaining [FromStr<Err: Display>] {
            pub fn __parses(&self, detail: Detail, text: &(impl Text + ?Sized), name: &'static str) -> Result<(), Issue> {
                detail.parses::<T>(text.as_text(), name, |error| Some(error.to_string()))
            }
        }
        Otherwise [?Sized] {
            pub fn __parses(&self, detail: Detail, text: &(impl Text + ?Sized), name: &'static str) -> Result<(), Issue>
            where
                T: Parsable,
            {
                T::check(detail, text.as_text(), name)
            }
        }
    }
}

/// `FromStr`, with an error that speaks of rules.
#[diagnostic::on_unimplemented(
    message = "`parses` needs a type that implements `FromStr`, and `{Self}` does not",
    label = "needs `FromStr`",
    note = "for a parser that is a function, write `custom = |text| parse(text).is_ok()`"
)]
pub trait Parsable {
    /// The rule, without a reason.
    fn check(detail: Detail, text: &str, name: &'static str) -> Result<(), Issue>;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> Parsable for T {
    fn check(detail: Detail, text: &str, name: &'static str) -> Result<(), Issue> {
        detail.parses::<T>(text, name, |_| None)
    }
}
