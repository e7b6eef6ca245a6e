//! URLs as a browser reads them.

use super::table::functions;
use crate::report::message as m;
use crate::report::{Issue, Param};
use crate::rules::Text;
use alloc::string::String;

/// A URL of the form `scheme://host…`, with one of `schemes` unless that is empty.
///
/// Text that a browser would first repair (white space, backslashes, a missing slash) is refused.
///
/// # Errors
/// `url`.
pub fn url(text: &(impl Text + ?Sized), schemes: &[&str]) -> Result<(), Issue> {
    let text = text.as_text();
    functions::url(text)?;
    let scheme = text.split(':').next().unwrap_or_default();
    if schemes.is_empty() || schemes.iter().any(|allowed| allowed.eq_ignore_ascii_case(scheme)) {
        return Ok(());
    }
    let schemes: Param = schemes.iter().map(|scheme| String::from(*scheme)).collect();
    Err(Issue::with(&m::URL_SCHEME, schemes))
}

pub(super) fn is_url(text: &str) -> bool {
    let Some((scheme, rest)) = text.split_once("://") else { return false };
    let needs_repair =
        text.contains(|c: char| c.is_whitespace() || c.is_control() || c == '\\') || rest.starts_with('/');
    !needs_repair && url::Url::parse(text).is_ok_and(|url| url.has_host() && url.scheme().eq_ignore_ascii_case(scheme))
}
