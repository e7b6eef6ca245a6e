//! The built-in values of `"format"`.

use crate::report::Issue;
use crate::report::message as m;
use crate::rules::{self, Detail, is_uri_reference};
use std::string::String;

type Test = fn(&str) -> Result<(), Issue>;

pub(in crate::schema) const FORMATS: &[(&str, Test)] = &[
    ("email", rules::mailbox),
    ("uri", |text| rules::uri(text)),
    ("uuid", |text| rules::uuid(text)),
    ("ipv4", |text| rules::ipv4(text)),
    ("ipv6", |text| rules::ipv6(text)),
    ("hostname", |text| rules::hostname(text)),
    ("date", |text| rules::date(text)),
    ("time", |text| rules::time(text)),
    ("date-time", |text| rules::date_time(text)),
    ("duration", |text| rules::duration(text)),
    ("uri-reference", |text| named("uri-reference", is_uri_reference(text))),
    ("iri", |text| named("iri", rules::uri(&as_uri(text)).is_ok())),
    ("iri-reference", |text| named("iri-reference", is_uri_reference(&as_uri(text)))),
    ("json-pointer", |text| named("json-pointer", is_pointer(text))),
    ("relative-json-pointer", |text| named("relative-json-pointer", is_relative_pointer(text))),
    // Not in JSON Schema, but exported for the rules of those names.
    ("ip", |text| rules::ip(text)),
    ("credit-card", |text| rules::credit_card(text)),
    #[cfg(feature = "phone")]
    ("phone", |text| rules::phone(text)),
];

fn named(name: &'static str, passed: bool) -> Result<(), Issue> {
    Detail::FULL.require(passed, || Issue::with(&m::FORMAT, name))
}

/// An IRI may have a character beyond ASCII wherever a URI may have a percent-encoded one.
fn as_uri(text: &str) -> String {
    text.replace(|c: char| c >= '\u{a0}', "%20")
}

fn is_pointer(text: &str) -> bool {
    (text.is_empty() || text.starts_with('/')) && text.split('~').skip(1).all(|rest| rest.starts_with(['0', '1']))
}

fn is_relative_pointer(text: &str) -> bool {
    let (levels, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    (levels == "0" || !levels.is_empty() && !levels.starts_with('0')) && (rest == "#" || is_pointer(rest))
}
