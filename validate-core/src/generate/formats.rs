//! A pattern for each format, of which all or many matches have that format.
//!
//! Hosts and phone numbers are from the ranges that are kept for examples, so that a test reaches nobody.

macro_rules! host {
    () => {
        r"(example\.(com|org)|[a-z][a-z0-9]{0,40}(\.[a-z][a-z0-9]{0,40}){0,4}\.test)"
    };
}

macro_rules! date {
    () => {
        r"(19[7-9][0-9]|20[0-9]{2})-(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])"
    };
}

macro_rules! time {
    () => {
        r"([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]"
    };
}

macro_rules! offset {
    () => {
        r"(Z|[+-]0[1-9]:[03]0)"
    };
}

macro_rules! ipv4 {
    () => {
        r"((25[0-5]|1[0-9]{2}|[1-9]?[0-9])\.){3}(25[0-5]|1[0-9]{2}|[1-9]?[0-9])"
    };
}

macro_rules! ipv6 {
    () => {
        r"(::1|2001:db8::[0-9a-f]{1,4}|2001:db8(:[0-9a-f]{1,4}){6})"
    };
}

/// A URL from after its scheme.
pub(super) const AFTER_SCHEME: &str = concat!("://", host!(), "(/[a-z0-9]+)*");

const EMAIL: &str = concat!("[a-z][a-z0-9_]{0,28}([.+-][a-z0-9]{1,30})?@", host!());
const URI: &str = concat!("https?://", host!(), r"(/[a-z0-9]+)*(\?[a-z]{1,4}=[0-9]{1,4})?");
const URI_REFERENCE: &str = concat!("[a-z]+(/[a-z0-9]+)*|https://", host!(), "(/[a-z0-9]+)*");

/// The order is that in which they are tried on a foreign type. Those from `local-date-time` on are only for that.
pub(super) const FORMATS: &[(&str, &str)] = &[
    ("email", EMAIL),
    ("uri", URI),
    ("uuid", "[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}"),
    ("ip", concat!(ipv4!(), "|", ipv6!())),
    ("ipv4", ipv4!()),
    ("ipv6", ipv6!()),
    ("date", date!()),
    ("date-time", concat!(date!(), "T", time!(), r"(\.[0-9]{3})?", offset!())),
    ("time", concat!(time!(), offset!())),
    ("duration", "P[1-9][0-9]?D|PT[1-9][0-9]?[HMS]|P[1-9]DT[1-9]H[1-5][0-9]M"),
    ("hostname", concat!("[a-z]{1,5}|", host!())),
    ("phone", r"\+120255501[0-9]{2}|\+442079460[0-9]{3}"),
    ("credit-card", "4[0-9]{15}"),
    ("idn-email", EMAIL),
    ("idn-hostname", host!()),
    ("iri", URI),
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
];

pub(super) fn pattern_of(format: &str) -> Option<&'static str> {
    FORMATS.iter().find(|(name, _)| *name == format).map(|(_, pattern)| *pattern)
}
