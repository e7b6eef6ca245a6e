//! A pattern for each format, of which all or many matches have that format.

use crate::rules::formats::fragments::{date, email, host, ipv4, ipv6, time, uri};
use crate::rules::formats::table::Format;

/// A URL from after its scheme.
pub(super) const AFTER_SCHEME: &str = concat!("://", host!(), "(/[a-z0-9]+)*");

const URI_REFERENCE: &str = concat!("[a-z]+(/[a-z0-9]+)*|https://", host!(), "(/[a-z0-9]+)*");

/// The formats of rules that are tried on a foreign type, in that order.
const TRIED: &[Format] = &[
    Format::Email,
    Format::Uri,
    Format::Uuid,
    Format::Ip,
    Format::Ipv4,
    Format::Ipv6,
    Format::Date,
    Format::DateTime,
    Format::Time,
    Format::Duration,
    Format::Hostname,
    Format::Phone,
    Format::CreditCard,
];

/// The formats that no rule has, which are tried after those. The ones from `local-date-time` on are only for that.
const OTHERS: &[(&str, &str)] = &[
    ("idn-email", email!()),
    ("idn-hostname", host!()),
    ("iri", uri!()),
    ("uri-reference", URI_REFERENCE),
    ("iri-reference", URI_REFERENCE),
    ("uri-template", r"[a-z/]+(\{[a-z]+\})?"),
    ("json-pointer", "(/[a-z0-9]+)*"),
    ("relative-json-pointer", "[0-9](#|(/[a-z0-9]+)*)"),
    ("regex", r"\^?([a-z][*+]?|\[a-z\]\+)+\$?"),
    ("local-date-time", concat!(date!(), "T", time!())),
    ("local-time", time!()),
    ("hours", "PT[1-9][0-9]?[HMS]"),
    ("time-span", "[1-9][0-9]?(ms|s|m|h)"),
    ("ipv4-socket", concat!(ipv4!(), ":[1-9][0-9]{0,3}")),
    ("ipv6-socket", concat!(r"\[", ipv6!(), r"\]:[1-9][0-9]{0,3}")),
    ("network", r"10\.[1-9]?[0-9]\.0\.0/(16|24)"),
    ("version", r"[1-9]?[0-9]\.[1-9]?[0-9]\.[1-9]?[0-9]"),
    ("media-type", "text/plain|image/png|application/json"),
    ("digits", "[1-9][0-9]?"),
    ("word", "[a-z]{3,8}"),
    ("cron", r"[1-5]?[0-9] (1?[0-9]|\*) \* \* \*"),
    ("cron-with-seconds", r"0 [1-5]?[0-9] (1?[0-9]|\*) \* \* \*"),
];

/// The names of the formats that are tried on a foreign type.
pub(super) fn tried() -> impl Iterator<Item = &'static str> {
    TRIED.iter().filter_map(|format| format.in_schema().format()).chain(OTHERS.iter().map(|(name, _)| *name))
}

/// The format of the rule of that name, if a schema has no `format` for it.
pub(super) fn of_rule(name: &str) -> Option<Format> {
    Format::ALL.iter().copied().find(|format| format.name() == name && format.in_schema().format().is_none())
}

pub(super) fn pattern_of(name: &str) -> Option<&'static str> {
    let in_schema = Format::ALL.iter().copied().find(|format| format.in_schema().format() == Some(name));
    match in_schema.or_else(|| of_rule(name)) {
        Some(format) => format.drawn_from(),
        None => OTHERS.iter().find(|(other, _)| *other == name).map(|(_, pattern)| *pattern),
    }
}

/// Whether the text has the format, as far as that can be told here.
pub(super) fn has(name: &str, text: &str) -> bool {
    crate::schema::formats::named(name).or_else(|| of_rule(name)?.test()).is_none_or(|test| test(text).is_ok())
}
