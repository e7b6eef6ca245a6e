//! Makes a derived newtype from text.

use super::{Valid, Validate};
use crate::report::message as m;
use crate::report::{Issue, Number, Report};
use crate::rules;
use alloc::string::{String, ToString};
use core::str::FromStr;

/// A derived newtype whose field can be parsed.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a derived newtype over a type that implements `FromStr`")]
pub trait Parsed: Sized {
    /// Parses the field.
    fn parse(text: &str) -> Result<Self, Issue>;
}

/// `FromStr`. The lifetime lets an impl ask for it of a type that lacks it, and then not apply.
pub trait FromText<'t>: Sized {
    /// Parses the text. `kind` is what a message calls the type, and `range` is that of an integer.
    fn from_text(text: &str, kind: &'static str, range: Option<[Number; 2]>) -> Result<Self, Issue>;
}

impl<T: FromStr> FromText<'_> for T {
    fn from_text(text: &str, kind: &'static str, range: Option<[Number; 2]>) -> Result<Self, Issue> {
        text.parse().map_err(|_| unparsed(text, kind, range))
    }
}

/// The parser's own words are not used, as they may quote a secret.
fn unparsed(text: &str, kind: &'static str, range: Option<[Number; 2]>) -> Issue {
    if let (Ok(number), Some([least, greatest])) = (text.parse::<i128>(), range)
        && let Err(issue) = rules::min(&number, least).and_then(|()| rules::max(&number, greatest))
    {
        return issue;
    }
    match kind {
        "" => Issue::of(&m::INVALID_VALUE),
        _ => Issue::with(&m::INVALID_TYPE, kind).with_param("found", "string"),
    }
}

/// The standard `String`, and no other type of that name, whose rules would be unknown.
pub trait FromLiteral<'t>: From<&'t str> {}

impl FromLiteral<'_> for String {}

/// Parses a newtype's field, and then sanitizes and checks it. That is what clap asks of an argument.
impl<T: Parsed + Validate> FromStr for Valid<T> {
    type Err = Report;

    fn from_str(text: &str) -> Result<Self, Report> {
        Self::new(T::parse(text).map_err(|issue| {
            // A number that its type cannot hold is told the rule's bound, if the type's nearest value breaks that too.
            let nearest = issue.params().iter().next().filter(|_| issue.is(&m::MIN) || issue.is(&m::MAX));
            let broken = nearest.and_then(|(_, end)| Self::new(T::parse(&end.to_string()).ok()?).err());
            broken.into_iter().flatten().find(|other| other.code() == issue.code()).unwrap_or(issue)
        })?)
    }
}
