//! The built-in values of `"format"`.

mod international;
mod regex;

use crate::report::Issue;
use crate::report::message as m;
use crate::rules::{self, Detail, is_uri_reference};
use std::string::String;

type Test = fn(&str) -> Result<(), Issue>;

pub(super) const FORMATS: &[(&str, Test)] = &[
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
    ("uri-reference", |text| require("uri-reference", is_uri_reference(text))),
    ("iri", |text| require("iri", rules::uri(&as_uri(text)).is_ok())),
    ("iri-reference", |text| require("iri-reference", is_uri_reference(&as_uri(text)))),
    ("json-pointer", |text| require("json-pointer", is_pointer(text))),
    ("relative-json-pointer", |text| require("relative-json-pointer", is_relative_pointer(text))),
    ("uri-template", |text| require("uri-template", is_template(text))),
    ("idn-hostname", |text| require("idn-hostname", international::is_hostname(text))),
    ("idn-email", |text| require("idn-email", international::is_mailbox(text))),
    ("regex", |text| require("regex", regex::is_well_formed(text))),
    // Not in JSON Schema, but exported for the rules of those names.
    ("ip", |text| rules::ip(text)),
    ("credit-card", |text| rules::credit_card(text)),
    #[cfg(feature = "phone")]
    ("phone", |text| rules::phone(text)),
];

pub(crate) fn named(name: &str) -> Option<Test> {
    Some(FORMATS.iter().find(|(other, _)| *other == name)?.1)
}

fn require(name: &'static str, passed: bool) -> Result<(), Issue> {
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

/// RFC 6570, at level 4.
fn is_template(text: &str) -> bool {
    let is_made_of = |text: &str, is_plain: fn(char) -> bool| {
        let is_code = |rest: &str| rest.get(..2).is_some_and(|code| code.bytes().all(|byte| byte.is_ascii_hexdigit()));
        text.chars().all(|c| c == '%' || is_plain(c)) && text.split('%').skip(1).all(is_code)
    };
    let is_literal = |text| is_made_of(text, |c| !c.is_control() && !" \"<>\\^`{|}".contains(c));
    let is_variable = |text: &str| {
        let (name, length) = text.split_once(':').unwrap_or((text.strip_suffix('*').unwrap_or(text), "1"));
        let is_word = |word: &str| !word.is_empty() && is_made_of(word, |c| c.is_ascii_alphanumeric() || c == '_');
        name.split('.').all(is_word) && !length.starts_with(['0', '+']) && matches!(length.parse(), Ok(1..10_000_u16))
    };
    let mut parts = text.split('{');
    parts.next().is_some_and(is_literal)
        && parts.all(|part| {
            part.split_once('}').is_some_and(|(expression, literal)| {
                let variables = expression.strip_prefix(|c| "+#./;?&=,!@|".contains(c)).unwrap_or(expression);
                variables.split(',').all(is_variable) && is_literal(literal)
            })
        })
}
