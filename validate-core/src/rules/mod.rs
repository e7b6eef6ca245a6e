//! The built-in rules as plain functions, and the traits that let rules apply to your own types.
//!
//! Call these functions to check a single value, or from a rule of your own. The [attributes](macro@crate::Validate)
//! and schemas call them too, so the result and the message are the same everywhere.
//!
//! ```
//! use validate_core::rules;
//!
//! assert!(rules::email("ada@example.com").is_ok());
//!
//! // An issue has no path until you give it one.
//! let issue = rules::max("äöüß", 3).unwrap_err().at("name");
//! assert_eq!(issue.to_string(), "name: must be at most 3 characters long");
//! ```
//!
//! To use the rules on a type of your own, implement [`Text`], [`Numeric`], [`Collection`] or [`Wrapper`] for it.
//!
//! You never need to write a type parameter called `M`. The compiler infers it, to choose whether a value is treated as
//! a number, a string or a collection.

pub(crate) mod bounds;
pub(crate) mod clock;
#[cfg(any(feature = "regex", feature = "json"))]
#[cfg_attr(not(all(feature = "regex", feature = "json")), allow(dead_code, reason = "each caller reads a part"))]
pub(crate) mod ecma;
pub(crate) mod formats;
mod parses;
pub(crate) mod paths;
#[cfg(feature = "regex")]
pub(crate) mod pattern;
pub(crate) mod sanitize;
pub(crate) mod subject;
pub(crate) mod text;
mod third_party;
pub(crate) mod values;
mod wrapper;

#[cfg(feature = "graphemes")]
pub use bounds::graphemes;
pub use bounds::{Length, Measure, bytes, gt, len, lt, max, min, ordered, utf16};
pub use clock::{future, future_or_today, past, past_or_today};
pub use formats::*;
pub use parses::parses;
#[cfg(feature = "std")]
pub use paths::{dir, file};
#[cfg(feature = "regex")]
pub use pattern::{Pattern, pattern, regex};
pub use sanitize::{empty_as_none, lowercase, trim, uppercase};
pub use subject::{Collection, Numeric, Text};
pub use text::{contains, does_not_contain, ends_with, starts_with};
pub use values::{absent, eq, finite, multiple_of, ne, none_of, one_of, required, same_as, unique};
pub use wrapper::{Wrapper, WrapperMut};

use crate::report::Issue;
use crate::report::message::{self, Message};

/// A reusable rule with parameters of its own, for use in `#[validate(custom = …)]`.
///
/// For a rule without parameters, a function is enough.
///
/// ```
/// use validate_core::{Issue, Rule, Validate};
///
/// struct MaxWords(usize);
///
/// impl Rule<str> for MaxWords {
///     fn check(&self, text: &str) -> Result<(), Issue> {
///         if text.split_whitespace().count() <= self.0 {
///             return Ok(());
///         }
///         Err(Issue::new("too_many_words").with_param("max", self.0))
///     }
/// }
///
/// #[derive(Validate)]
/// struct Post {
///     #[validate(custom = MaxWords(2))]
///     title: String,
/// }
///
/// assert!(!Post { title: "one two three".into() }.is_valid());
/// ```
pub trait Rule<T: ?Sized> {
    /// Checks one value.
    ///
    /// # Errors
    /// The issue to report. Its path is relative to the value.
    fn check(&self, value: &T) -> Result<(), Issue>;
}

/// Whether anybody will read an issue. `is_valid` does not, and must not allocate for one.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Detail(pub(crate) bool);

impl Detail {
    pub(crate) const FULL: Self = Self(true);

    #[inline(always)]
    pub(crate) fn require(self, passed: bool, issue: impl FnOnce() -> Issue) -> Result<(), Issue> {
        if passed { Ok(()) } else { Err(self.issue(issue)) }
    }

    #[cold]
    fn issue(self, issue: impl FnOnce() -> Issue) -> Issue {
        if self.0 { issue() } else { Issue::of(&message::CUSTOM) }
    }
}

/// The result of a rule without parameters.
#[inline(always)]
fn require(passed: bool, row: &'static Message) -> Result<(), Issue> {
    if passed { Ok(()) } else { Err(fault(row)) }
}

/// Out of line, as an issue is large, and each rule of each field would hold the code that builds one.
#[cold]
#[inline(never)]
fn fault(row: &'static Message) -> Issue {
    Issue::of(row)
}
