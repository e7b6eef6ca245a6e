//! `parses`: text that another type's `FromStr` must take.

use crate::{codes, text, verdicts};
use serde::Deserialize;
use std::str::FromStr;
use validate_core::{Catalog, Decoder, Layers, Schema, Validate, from_json, rules};

/// A parser whose error quotes its input.
struct Key;

impl FromStr for Key {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.starts_with("k-") { Ok(Self) } else { Err(format!("`{text}` lacks its prefix")) }
    }
}

/// A parser whose error says nothing.
struct Even<T>(T);

impl<T: FromStr + Into<u64> + Copy> FromStr for Even<T> {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        text.parse().ok().filter(|number: &T| (*number).into().is_multiple_of(2)).map(Self).ok_or(())
    }
}

#[test]
fn the_message_names_the_type() {
    verdicts!(#[validate(parses = regex::Regex)] Option<&'static str>: Some("a+") => "", None => "", Some("(") => "must be a valid Regex");
    verdicts!(#[validate(each(parses = Even<u8>, max = 2))] Vec<&'static str>: vec!["2", "3"] => "[1]: must be a valid Even");
    verdicts!(#[validate(parses = u8, message = "is no {parses}")] &'static str: "256" => "is no u8");
    verdicts!(#[validate(any(parses = u8, parses = bool), not(parses = i8))] &'static str: "200" => "", "1" => "is not allowed");
    assert_eq!(rules::parses::<std::num::NonZero<u8>>("0").unwrap_err().message(), "must be a valid NonZero");
}

#[derive(Debug, Deserialize, Validate)]
struct Keys {
    #[validate(parses = Key)]
    open: String,
    #[validate(secret, parses = Key)]
    hidden: String,
    #[serde(default)]
    count: u8,
}

const INPUT: &str = r#"{"open": "plain", "hidden": "hush"}"#;
const WITH_REASON: &str = "open: must be a valid Key: `plain` lacks its prefix\nhidden: must be a valid Key";

#[test]
fn the_reason_is_shown_only_where_the_value_may_be() {
    let report = from_json::<Keys>(INPUT).unwrap_err();
    assert_eq!(report.to_string(), "open: must be a valid Key\nhidden: must be a valid Key");
    assert!(!format!("{report:?} {}", serde_json::json!(report)).contains("prefix"));

    let report = Decoder::new().include_values().json::<Keys>(INPUT).unwrap_err();
    assert_eq!(report.to_string(), WITH_REASON);
    assert!(Catalog::new().render(&report, "de").starts_with("open: muss ein gültiger Wert vom Typ Key sein: `plain`"));
    assert_eq!(codes::<()>(Err(report)), ["/open parses", "/hidden parses"]);

    let with_password = r#"{"open": "postgres://u:hush@h/d", "hidden": "k-1"}"#;
    assert!(!text(Decoder::new().include_values().json::<Keys>(with_password)).contains("hush"));
}

#[test]
fn config_shows_the_reason() {
    let report = Layers::new().set("open", "plain").set("hidden", "hush").load::<Keys>().err().unwrap();
    let messages = Vec::from_iter(report.iter().map(|issue| format!("{}: {}", issue.path(), issue.message())));
    assert_eq!(messages.join("\n"), WITH_REASON);
}

#[test]
fn it_runs_beside_a_refused_value_and_is_not_exported() {
    let input = r#"{"open": "plain", "hidden": "k-1", "count": -1}"#;
    assert_eq!(codes(from_json::<Keys>(input)), ["/open parses", "/count too_small"]);
    assert_eq!(Schema::of::<Keys>().to_json_schema()["properties"]["open"], serde_json::json!({"type": "string"}));
}

#[test]
fn rules_on_text_reach_the_text_inside_a_newtype() {
    #[derive(Validate)]
    struct Word(String);
    #[derive(Validate)]
    struct Entry {
        #[validate(parses = u8)]
        count: Word,
        #[validate(date, past)]
        day: Word,
    }
    let entry = |count: &str, day: &str| Entry { count: Word(count.into()), day: Word(day.into()) };
    assert_eq!(entry("7", "2001-01-01").validate(), Ok(()));
    let report = entry("700", "9001-01-01").validate().unwrap_err();
    assert_eq!(Vec::from_iter(report.iter().map(|issue| issue.code())), ["parses", "past"]);
}
