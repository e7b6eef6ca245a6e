//! TOML's dates and times.

use crate::text;
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{Validate, from_deserializer, from_toml};

#[test]
fn a_toml_date_is_text_unless_the_type_knows_dates() {
    #[derive(Deserialize, Validate)]
    struct Open {
        #[serde(flatten)]
        rest: BTreeMap<String, Value>,
    }
    #[derive(Deserialize, Validate)]
    struct Native {
        at: toml::Value,
    }
    let (input, expected) =
        ("at = 1979-05-27T07:32:00Z\nall = [1979-05-27]", json!({"at": "1979-05-27T07:32:00Z", "all": ["1979-05-27"]}));
    assert_eq!(from_toml::<Value>(input).unwrap(), expected);
    assert_eq!(json!(from_toml::<Open>(input).unwrap().rest), expected);
    assert_eq!(from_deserializer::<Value>(toml::Deserializer::parse(input).unwrap()).unwrap(), expected);
    for input in [input, "at = 1979-05-27T07:32Z"] {
        assert_eq!(from_toml::<Native>(input).unwrap().at, toml::from_str::<Native>(input).unwrap().at);
    }
}

#[test]
fn a_toml_time_needs_no_seconds() {
    #[derive(Deserialize, Validate)]
    struct Event {
        #[validate(date_time)]
        text: String,
        at: chrono::DateTime<chrono::Utc>,
    }
    assert_eq!(text(from_toml::<Event>("text = 1979-05-27T07:32Z\nat = 1979-05-27 07:32Z")), "");
}
