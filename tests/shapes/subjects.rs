//! The marked things that are put under each wrapper. A marked secret has `hush` in it. What is starred only by a
//! guess, and so still comes back in a form, has `psst`.

use secrecy::SecretString;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;
use validate_core::Validate;

pub trait Subject {
    /// A value that passes.
    const GOOD: &str;
    /// Values that serde takes, each with the pointer and the code of a rule that it breaks.
    const BROKEN: &[(&str, &str, &str)];
    /// Values that serde refuses.
    const MALFORMED: &[&str];
    /// A value in which serde stops below a secret key.
    const MALFORMED_BELOW_KEY: Option<&str> = None;
    /// Values that would change a read-only field, which is `"admin": true` in `GOOD`.
    const FORBIDDEN: &[&str] = &[];
    /// Whether it has a mark, without which nothing is promised of a value that is put in the wrong place.
    const IS_MARKED: bool = true;
    /// Whether only the field that holds it all says that it is a secret.
    const IS_SECRET_BY_PARENT: bool = false;
}

/// A secret of each kind, a read-only field and a rule.
#[derive(Clone, Debug, Deserialize, Serialize, Validate)]
#[validate(patch)]
pub struct Account {
    #[validate(min = 18)]
    age: u8,
    #[serde(default)]
    #[validate(read_only)]
    admin: bool,
    #[serde(default = "password")]
    #[validate(secret, one_of = ["hush-default", "hush-password"], example = "hush-example")]
    #[validate(warn(ne = "hush-password"))]
    password: String,
    #[serde(default)]
    #[validate(secret, each(min = 1, warn(min = 2)))]
    keys: BTreeMap<String, u8>,
    #[serde(default)]
    grants: BTreeMap<Token, u8>,
    #[validate(ne = Token("hush-revoked".into()))]
    token: Option<Token>,
    #[serde(default, skip_serializing)]
    #[validate(each(eq = "hush-pin"))]
    pins: Vec<SecretString>,
    redacting: Option<Redacting>,
    formats: Option<Box<Formats>>,
    #[serde(default = "database")]
    #[validate(max = 40)]
    database: String,
    #[validate(when(self.password == "hush-password", max = 3), min = self.keys.len())]
    tries: Option<u8>,
}

/// Secrets under the rules for formats, dates and parsers.
#[derive(Clone, Debug, Deserialize, Serialize, Validate)]
#[validate(patch)]
struct Formats {
    #[validate(secret, parses = Quoting)]
    phrase: Option<String>,
    #[validate(secret, any(hex, base64, base64url, ulid, mac, cidr, host_port, uuid(version = 4)))]
    nonce: Option<String>,
    #[validate(secret, date, past, warn(future(or_today)))]
    born: Option<String>,
}

/// A parser whose reason quotes the text.
struct Quoting;

impl std::str::FromStr for Quoting {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.contains(' ') { Err(format!("`{text}` has a space")) } else { Ok(Self) }
    }
}

fn password() -> String {
    "hush-default".into()
}

fn database() -> String {
    "postgres://u:psst-default@host/db".into()
}

impl Subject for Account {
    const GOOD: &str = r#"{"age": 20, "admin": true, "password": "hush-password", "keys": {"hushkey": 1},
        "grants": {"hushgrant": 1}, "token": "hush-token", "pins": ["hush-pin"], "redacting": "psst-redacting",
        "database": "postgres://u:psst@host/db"}"#;
    const BROKEN: &[(&str, &str, &str)] = &[
        (r#"{"age": 17, "keys": {"hushkey": 1}, "redacting": "psst-redacting"}"#, "/age", "too_small"),
        (r#"{"age": 20, "password": "hush-passwort"}"#, "/password", "one_of"),
        (r#"{"age": 20, "keys": {"hushkey": 0}}"#, "/keys", "too_small"),
        (r#"{"age": 20, "grants": {"hush": 1}}"#, "/grants/***", "too_short"),
        (r#"{"age": 20, "password": "hush-password", "tries": 4}"#, "/tries", "too_large"),
        (r#"{"age": 20, "token": "hush-revoked"}"#, "/token", "ne"),
        (r#"{"age": 20, "pins": ["hush-wrong"]}"#, "/pins/0", "eq"),
        (r#"{"age": 20, "formats": {"phrase": "hush phrase"}}"#, "/formats/phrase", "parses"),
        (r#"{"age": 20, "formats": {"nonce": "hush!"}}"#, "/formats/nonce", "any"),
        (r#"{"age": 20, "formats": {"born": "hush"}}"#, "/formats/born", "date"),
        (r#"{"age": 20, "database": "postgres://u:psst@host/much-too-long-a-name"}"#, "/database", "too_long"),
    ];
    const MALFORMED: &[&str] = &[
        r#"{"age": "old", "password": "hush-passwort", "pasword": "hush-typo", "pins": ["hush-wrong"]}"#,
        r#"{"age": 20, "password": {"a": "hush"}, "redacting": "psst"}"#,
        r#"{"age": 20, "redacting": "psst"}"#,
    ];
    const MALFORMED_BELOW_KEY: Option<&str> =
        Some(r#"{"age": 20, "keys": {"hushkey": "hush"}, "grants": {"hushgrant": "x"}}"#);
    const FORBIDDEN: &[&str] = &[r#"{"age": 21, "admin": false}"#, r#"{"age": 21}"#, "[21, false]"];
}

/// A secret by its type.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize, Validate)]
#[validate(secret, min = 5, none_of = ["hush-banned"])]
pub struct Token(String);

impl Subject for Token {
    const GOOD: &str = r#""hush-token""#;
    const BROKEN: &[(&str, &str, &str)] = &[(r#""hush""#, "", "too_short"), (r#""hush-banned""#, "", "none_of")];
    const MALFORMED: &[&str] = &[r#"{"a": "hush"}"#];
}

/// An enum whose secrets have no names.
#[derive(Clone, Debug, Deserialize, Serialize, Validate)]
pub enum Auth {
    None,
    Token(#[validate(secret, min = 5, not(contains = "hush-part"))] String),
    Pair(#[validate(min = 1)] u8, #[validate(secret)] String),
}

impl Subject for Auth {
    const GOOD: &str = r#"{"Token": "hush-token"}"#;
    const BROKEN: &[(&str, &str, &str)] =
        &[(r#"{"Token": "hush"}"#, "/Token", "too_short"), (r#"{"Pair": [0, "hush"]}"#, "/Pair/0", "too_small")];
    const MALFORMED: &[&str] = &[r#""hush""#, r#"{"Tokn": "hush"}"#, r#"{"Pair": ["hush"]}"#, r#"{"Pair": "hush"}"#];
}

/// An enum with a tag. One variant takes any entry, and so the secret that was meant for the other.
#[derive(Clone, Debug, Deserialize, Serialize, Validate)]
#[serde(tag = "method")]
pub enum Login {
    Anonymous {
        #[serde(flatten)]
        notes: BTreeMap<String, String>,
    },
    Basic {
        #[validate(min = 2)]
        user: String,
        #[validate(secret, min = 5)]
        pass: String,
    },
}

impl Subject for Login {
    const GOOD: &str = r#"{"method": "Anonymous", "note": "n", "pass": "hush-pass"}"#;
    const BROKEN: &[(&str, &str, &str)] = &[
        (r#"{"method": "Basic", "user": "ada", "pass": "hush"}"#, "/pass", "too_short"),
        (r#"{"method": "Basic", "user": "a", "pass": "hush-pass"}"#, "/user", "too_short"),
    ];
    const MALFORMED: &[&str] = &[r#"{"method": "Basik", "user": "ada", "pass": "hush"}"#, r#"{"method": "hush"}"#];
}

/// Another crate's secret, of which only its `Debug` tells.
#[derive(Clone, Deserialize, Serialize)]
#[serde(try_from = "String")]
pub struct Redacting(String);

impl TryFrom<String> for Redacting {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, &'static str> {
        if text.starts_with("psst-") { Ok(Self(text)) } else { Err("it has the wrong prefix") }
    }
}

impl fmt::Debug for Redacting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Redacting(…)")
    }
}

impl Subject for Redacting {
    const GOOD: &str = r#""psst-redacting""#;
    const BROKEN: &[(&str, &str, &str)] = &[];
    const MALFORMED: &[&str] = &[r#""psst""#];
    const IS_MARKED: bool = false;
}

/// A type that knows nothing of being a secret.
#[derive(Clone, Debug, Deserialize, Serialize, Validate)]
#[validate(patch)]
#[serde(deny_unknown_fields)]
pub struct Open {
    #[serde(default = "password")]
    #[validate(one_of = ["hush-default", "hush-word"], example = "hush-example")]
    #[validate(warn(ne = "hush-word"))]
    word: String,
    #[serde(default)]
    #[validate(each(min = 1))]
    more: BTreeMap<String, u8>,
}

impl Subject for Open {
    const GOOD: &str = r#"{"word": "hush-word", "more": {"hushkey": 1}}"#;
    const BROKEN: &[(&str, &str, &str)] = &[(r#"{"word": "hush-wort"}"#, "/word", "one_of")];
    const MALFORMED: &[&str] =
        &[r#"{"word": "hush-wort", "hushstray": 1, "more": "x"}"#, r#"{"more": {"hushkey": "hush"}}"#];
    const IS_SECRET_BY_PARENT: bool = true;
}

#[derive(Clone, Debug, Deserialize, Serialize, Validate)]
#[validate(patch)]
pub struct Awaited {
    #[validate(secret, custom_async = is_unused, custom_batch = are_known)]
    code: String,
}

async fn are_known(codes: &[&str]) -> Vec<bool> {
    codes.iter().map(|code| *code != "hush-unknown").collect()
}

async fn is_unused(code: &str) -> bool {
    code != "hush-used"
}

impl Subject for Awaited {
    const GOOD: &str = r#"{"code": "hush-code"}"#;
    const BROKEN: &[(&str, &str, &str)] =
        &[(r#"{"code": "hush-used"}"#, "/code", "custom"), (r#"{"code": "hush-unknown"}"#, "/code", "custom")];
    const MALFORMED: &[&str] = &[r#"{"code": {"a": "hush"}}"#];
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize, Validate)]
pub struct DerivedKey(String);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub struct ForeignKey(String);
