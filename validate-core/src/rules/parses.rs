//! Text that another type's parser must accept.

use super::{Detail, Text};
use crate::report::Issue;
use crate::report::message as m;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::str::FromStr;

/// Checks that a string can be parsed as a `T`, with `T`'s `FromStr`.
///
/// The parser's error may quote the string. So a report includes that error only where it may show the value, as with
/// `Decoder::include_values`.
///
/// ```
/// use std::net::IpAddr;
/// use validate_core::rules;
///
/// assert!(rules::parses::<IpAddr>("::1").is_ok());
/// let issue = rules::parses::<IpAddr>("localhost").unwrap_err();
/// assert_eq!(issue.message(), "must be a valid IpAddr");
/// ```
///
/// # Errors
/// An issue with the code `parses`.
pub fn parses<T: FromStr<Err: Display>>(text: &(impl Text + ?Sized)) -> Result<(), Issue> {
    let path = core::any::type_name::<T>().split('<').next().unwrap_or_default();
    let name = path.rsplit("::").next().unwrap_or(path);
    Detail::FULL.parses::<T>(text.as_text(), name, |error| Some(error.to_string()))
}

impl Detail {
    /// `name` is what the message calls the type.
    pub(crate) fn parses<T: FromStr>(
        self,
        text: &str,
        name: &'static str,
        reason: fn(&T::Err) -> Option<String>,
    ) -> Result<(), Issue> {
        let Err(error) = text.parse::<T>() else { return Ok(()) };
        self.require(false, || refusal(name, reason(&error)))
    }
}

fn refusal(name: &'static str, reason: Option<String>) -> Issue {
    let issue = Issue::with(&m::PARSES, name);
    let Some(reason) = reason else { return issue };
    let params = issue.clone().with_param("reason", reason).take_params();
    issue.withholding(&m::PARSES_REASON, params)
}
