//! URLs as a browser reads them.

use super::characters::is_part_of_word;
use super::network::is_ipv4;
use super::table::functions;
use crate::report::message as m;
use crate::report::{Issue, Param};
use crate::rules::Text;
use alloc::string::String;
use url::{Host, Url};

/// Checks that a string is a URL of the form `scheme://host…`.
///
/// Needs the feature `url`.
///
/// The scheme must be one of `schemes`. Pass an empty slice to allow any scheme.
///
/// ```
/// use validate_core::rules;
///
/// assert!(rules::url("postgres://db/shop", &[]).is_ok());
/// assert!(rules::url("http://example.com", &["https"]).is_err());
/// ```
///
/// A URL that a browser would have to repair is rejected. That covers white space, backslashes, a missing slash, a
/// colon without a port, and a host that a browser would rewrite, such as `0x7f.1`.
///
/// # Errors
/// An issue with the code `url`.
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
    if text.contains(|c: char| c.is_whitespace() || c.is_control() || c == '\\') || rest.starts_with('/') {
        return false;
    }
    let Ok(url) = Url::parse(text) else { return false };
    let authority = rest.split(['/', '?', '#']).next().unwrap_or_default();
    let place = authority.rsplit('@').next().unwrap_or_default();
    // A colon without a port is dropped. That is what makes `https://https://example.com` parse.
    if !url.scheme().eq_ignore_ascii_case(scheme) || place.ends_with(':') {
        return false;
    }
    let written = place.split(':').next().unwrap_or_default();
    match url.host() {
        None => false,
        Some(Host::Ipv6(_)) => true,
        // A browser reads `0x7f.1` and `2130706433` as 127.0.0.1.
        Some(Host::Ipv4(_)) => is_ipv4(written.as_bytes()),
        Some(Host::Domain(read)) if url.is_special() => is_domain(read) && is_read_as_written(read, written),
        // Other schemes have their own idea of a host, such as a list of servers or an encoded path.
        Some(Host::Domain(_)) => has_labels(written) && written.chars().all(|c| c.is_ascii() || is_part_of_word(c)),
    }
}

/// Whether there is something before each dot.
fn has_labels(host: &str) -> bool {
    !host.starts_with('.') && !host.contains("..")
}

/// Whether a name in ASCII is one that can be looked up. Those of containers and services may have underscores, and
/// an allowed origin may have a wildcard.
fn is_domain(name: &str) -> bool {
    has_labels(name)
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_' | b'.' | b'*'))
}

/// Whether a browser changes nothing in the name but its case and its encoding. It would decode `%41`, drop a zero-width
/// space, and replace a full-width letter.
fn is_read_as_written(read: &str, written: &str) -> bool {
    let is_same = |(read, written): (&str, &str)| {
        read.eq_ignore_ascii_case(written)
            || idna::domain_to_unicode(read).0.chars().eq(written.chars().flat_map(char::to_lowercase))
    };
    read.split('.').count() == written.split('.').count() && read.split('.').zip(written.split('.')).all(is_same)
}
