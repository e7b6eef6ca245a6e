//! The built-in values of `"format"`.
//!
//! Where a rule of the derive checks the same format, its function is used, so that a type and its exported schema give one
//! verdict. The standard's other formats are here, as only a schema can name them. `email` is the exception, since the
//! standard takes more than a sign-up form should:
//!
//! ```text
//! "a b"@example.com   passes {"format": "email"}, and breaks #[validate(email)]
//! ```

mod international;
mod regex;

use crate::report::Issue;
use crate::report::message as m;
use crate::rules::formats::row::InSchema;
use crate::rules::formats::table::Format;
use crate::rules::{self, Detail, is_uri_reference};
use std::string::String;
use std::vec::Vec;

type Test = fn(&str) -> Result<(), Issue>;

/// The standard's formats that no rule has, but for `email`.
const OTHERS: &[(&str, Test)] = &[
    ("uri-reference", |text| require("uri-reference", is_uri_reference(text))),
    ("iri", |text| require("iri", rules::uri(&as_uri(text)).is_ok())),
    ("iri-reference", |text| require("iri-reference", is_uri_reference(&as_uri(text)))),
    ("json-pointer", |text| require("json-pointer", is_pointer(text))),
    ("relative-json-pointer", |text| require("relative-json-pointer", is_relative_pointer(text))),
    ("uri-template", |text| require("uri-template", is_template(text))),
    ("idn-hostname", |text| require("idn-hostname", international::is_hostname(text))),
    ("idn-email", |text| require("idn-email", international::is_mailbox(text))),
    ("regex", |text| require("regex", regex::is_well_formed(text))),
];

/// The format of the rule that a schema calls by that name.
#[cfg_attr(unoptimized, inline)]
pub(super) fn of_rule(name: &str) -> Option<Format> {
    let has_name =
        |format: &Format| matches!(format.in_schema(), InSchema::Standard(it) | InSchema::Own(it) if it == name);
    Format::ALL.iter().copied().find(has_name)
}

#[cfg_attr(unoptimized, inline)]
pub(crate) fn named(name: &str) -> Option<Test> {
    if name == "email" {
        return Some(rules::mailbox);
    }
    match of_rule(name) {
        Some(format) => format.test(),
        None => Some(OTHERS.iter().find(|(other, _)| *other == name)?.1),
    }
}

/// All names, with the standard's first.
#[cfg_attr(unoptimized, inline)]
pub(super) fn names() -> Vec<&'static str> {
    let mut standard = std::vec!["email"];
    let mut own = Vec::new();
    for format in Format::ALL {
        match format.in_schema() {
            InSchema::Standard(name) => standard.push(name),
            InSchema::Own(name) if format.missing_feature().is_none() => own.push(name),
            _ => {}
        }
    }
    for (name, _) in OTHERS {
        standard.push(name);
    }
    standard.append(&mut own);
    standard
}

#[cfg_attr(unoptimized, inline)]
fn require(name: &'static str, passed: bool) -> Result<(), Issue> {
    Detail::FULL.require(passed, || Issue::with(&m::FORMAT, name))
}

/// An IRI may have a character beyond ASCII wherever a URI may have a percent-encoded one.
#[cfg_attr(unoptimized, inline)]
fn as_uri(text: &str) -> String {
    text.replace(|c: char| c >= '\u{a0}', "%20")
}

#[cfg_attr(unoptimized, inline)]
fn is_pointer(text: &str) -> bool {
    (text.is_empty() || text.starts_with('/')) && text.split('~').skip(1).all(|rest| rest.starts_with(['0', '1']))
}

#[cfg_attr(unoptimized, inline)]
fn is_relative_pointer(text: &str) -> bool {
    let (levels, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    (levels == "0" || !levels.is_empty() && !levels.starts_with('0')) && (rest == "#" || is_pointer(rest))
}

/// RFC 6570, at level 4.
#[cfg_attr(unoptimized, inline)]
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
