//! No input is dropped or changed in silence.

use crate::text;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{Schema, Validate, from_deserializer, from_query, from_toml};

fn query<T: serde::de::DeserializeOwned + Serialize + Validate>(input: &str) -> Value {
    json!(from_query::<T>(input).unwrap())
}

#[test]
fn a_declared_name_is_matched_before_its_brackets_are_split() {
    #[derive(Deserialize, Serialize, Validate)]
    struct Paging {
        #[serde(rename = "page[size]")]
        #[validate(max = 500)]
        size: Option<u32>,
        #[serde(rename = "ids[]", default)]
        ids: Vec<u8>,
    }
    #[derive(Deserialize, Serialize, Validate)]
    struct Search {
        #[serde(flatten)]
        paging: Paging,
        inner: Option<Paging>,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
    assert_eq!(query::<Paging>("page%5Bsize%5D=500&ids[]=1&ids[]=2"), json!({"page[size]": 500, "ids[]": [1, 2]}));
    assert_eq!(crate::codes(from_query::<Paging>("page[size]=501")), ["/page[size] too_large"]);
    assert_eq!(
        query::<Search>("page[size]=1&inner[page][size]=2&inner[ids][]=3&a[b]=c"),
        json!({"page[size]": 1, "ids[]": [], "inner": {"page[size]": 2, "ids[]": [3]}, "a[b]": "c"})
    );
}

#[test]
fn a_map_takes_brackets_as_its_values_allow() {
    assert_eq!(query::<BTreeMap<String, String>>("a[b]=5&c[]=6"), json!({"a[b]": "5", "c[]": "6"}));
    assert_eq!(query::<BTreeMap<String, Vec<u8>>>("a[]=1&a[]=2&b[c]=3"), json!({"a": [1, 2], "b[c]": [3]}));
    assert_eq!(query::<BTreeMap<String, BTreeMap<String, u8>>>("a[b]=5"), json!({"a": {"b": 5}}));
    assert_eq!(query::<Vec<(String, u8)>>("a[b]=5&a[b]=6"), json!([["a[b]", 5], ["a[b]", 6]]));
}

#[test]
fn a_default_is_exported_only_if_it_reads_back_as_itself() {
    fn double<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Option<u8>>, D::Error> {
        Option::deserialize(input).map(Some)
    }
    fn seconds<'de, D: Deserializer<'de>>(input: D) -> Result<u64, D::Error> {
        u64::deserialize(input).map(|seconds| seconds * 1000)
    }
    fn usual() -> u64 {
        5000
    }
    #[derive(Deserialize, Validate)]
    struct Update {
        #[serde(default, deserialize_with = "double")]
        age: Option<Option<u8>>,
        #[serde(default = "usual", deserialize_with = "seconds")]
        wait: u64,
        #[serde(default)]
        plain: Option<u8>,
    }
    let schema = Schema::of::<Update>().to_json_schema();
    let defaults = ["age", "wait", "plain"].map(|name| schema["properties"][name].get("default").cloned());
    assert_eq!(defaults, [None, None, Some(json!(null))]);
}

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
