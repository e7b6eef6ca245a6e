//! Well-known formats of text.

mod calendar;
mod mail;
mod network;

use super::require;
use super::subject::Text;
use super::text::text_rules;
use crate::report::Issue;
use crate::report::message as m;

text_rules! {
    constant_format:
    /// An address as a sign-up form wants it: an ASCII local part without quotes, and a dotted
    /// domain in any script, in at most 254 bytes.
    email, EMAIL, mail::is_ascii_address, or mail::is_international;
    /// An absolute URI (RFC 3986).
    uri, URI, network::is_uri;
    /// A UUID in its hyphenated form, of any version and in either case.
    uuid, UUID, is_uuid;
    /// An IPv4 or IPv6 address.
    ip, IP, is_ip;
    /// An IPv4 address in dotted decimal, without leading zeros.
    ipv4, IPV4, network::is_ipv4;
    /// An IPv6 address, without a zone.
    ipv6, IPV6, network::is_ipv6;
    /// A host name (RFC 1123). The contents of Punycode labels are not examined.
    hostname, HOSTNAME, network::is_hostname;
    /// A day that exists, as RFC 3339 writes it: `2024-02-29`.
    date, DATE, calendar::is_date;
    /// A time of day with an offset (RFC 3339): `23:59:00Z`.
    time, TIME, calendar::is_time;
    /// A date and time with an offset (RFC 3339): `2024-02-29T23:59:00+01:00`.
    date_time, DATE_TIME, calendar::is_date_time;
    /// A duration (RFC 3339, appendix A): `P1DT12H`.
    duration, DURATION, calendar::is_duration;
    /// 12 to 19 digits that pass the Luhn check. Single spaces or hyphens may group them.
    credit_card, CREDIT_CARD, is_card_number;
}

/// A phone number that can exist, written with `+` and its country code.
///
/// # Errors
/// `phone`.
#[cfg(feature = "phone")]
pub fn phone(text: &(impl Text + ?Sized)) -> Result<(), Issue> {
    require(is_phone_number(text.as_text()), &m::PHONE)
}

/// Any mailbox of RFC 5321, which is what `"format": "email"` means in JSON Schema.
#[cfg(feature = "json")]
pub(crate) fn mailbox(text: &str) -> Result<(), Issue> {
    require(mail::is_mailbox(text), &m::EMAIL)
}

/// A URI or a relative reference (RFC 3986).
#[cfg(feature = "json")]
pub(crate) fn is_uri_reference(text: &str) -> bool {
    network::is_uri(text.as_bytes()) || network::is_relative_reference(text)
}

/// A URL of the form `scheme://host…`, with one of `schemes` unless that is empty.
///
/// Text that a browser would first repair (white space, backslashes, a missing slash) is refused.
///
/// # Errors
/// `url`.
#[cfg(feature = "url")]
pub fn url(text: &(impl Text + ?Sized), schemes: &[&str]) -> Result<(), Issue> {
    let text = text.as_text();
    let needs_repair = text.contains(|c: char| c.is_whitespace() || c.is_control() || c == '\\');
    let scheme =
        text.split_once("://").filter(|(_, rest)| !needs_repair && !rest.starts_with('/')).map(|(scheme, _)| scheme);
    let is_whole = |scheme: &&str| {
        url::Url::parse(text).is_ok_and(|url| url.has_host() && url.scheme().eq_ignore_ascii_case(scheme))
    };
    let scheme = scheme.filter(is_whole).ok_or_else(|| Issue::of(&m::URL))?;
    if schemes.is_empty() || schemes.iter().any(|allowed| allowed.eq_ignore_ascii_case(scheme)) {
        return Ok(());
    }
    let schemes: crate::report::Param = schemes.iter().map(|scheme| alloc::string::String::from(*scheme)).collect();
    Err(Issue::with(&m::URL_SCHEME, schemes))
}

const fn is_ip(bytes: &[u8]) -> bool {
    network::is_ipv4(bytes) || network::is_ipv6(bytes)
}

const fn is_uuid(bytes: &[u8]) -> bool {
    let mut at = 0;
    let mut fits = bytes.len() == 36;
    while fits && at < 36 {
        fits = if matches!(at, 8 | 13 | 18 | 23) { bytes[at] == b'-' } else { bytes[at].is_ascii_hexdigit() };
        at += 1;
    }
    fits
}

const fn is_card_number(bytes: &[u8]) -> bool {
    let mut rest = bytes;
    let mut count = 0;
    let mut sum = 0;
    while let ([before @ .., digit @ b'0'..=b'9'], 0..20) = (rest, count) {
        let product = (*digit - b'0') as u32 * (1 + count % 2);
        (count, sum) = (count + 1, sum + product / 10 + product % 10);
        rest = if let [_, .., b' ' | b'-'] = before { before.split_at(before.len() - 1).0 } else { before };
    }
    rest.is_empty() && matches!(count, 12..=19) && sum != 0 && sum.is_multiple_of(10)
}

#[cfg(feature = "phone")]
fn is_phone_number(text: &str) -> bool {
    // The parser would pick a number out of surrounding prose, and reads letters as keypad digits.
    let dialled = |rest: &str| rest.len() <= 40 && rest.bytes().all(|b| b.is_ascii_digit() || b" -.()/".contains(&b));
    text.strip_prefix('+').is_some_and(dialled) && phonenumber::parse(None, text).is_ok_and(|number| number.is_valid())
}
