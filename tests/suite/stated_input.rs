//! `input = Type`, and the faults inside values that only their own `Deserialize` can read.

use crate::{codes, text};
use serde::{Deserialize, Deserializer};
use serde_json::json;
use std::collections::BTreeMap;
use validate_core::rules::{Wrapper, WrapperMut};
use validate_core::{Decoder, Schema, Validate, from_json, from_query};

macro_rules! setting {
    ($(#[$attribute:meta])* $name:ident) => {
        #[derive(Debug, Default)]
        $(#[$attribute])*
        enum $name<T> {
            Set(T),
            Reset,
            #[default]
            NotSet,
        }

        impl<'de, T: Deserialize<'de>> Deserialize<'de> for $name<T> {
            fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                Ok(Option::deserialize(input)?.map_or(Self::Reset, Self::Set))
            }
        }

        impl<T> Wrapper for $name<T> {
            type Inner = T;

            fn inner(&self) -> Option<&T> {
                if let Self::Set(value) = self { Some(value) } else { None }
            }
        }

        impl<T> WrapperMut for $name<T> {
            type Inner = T;

            fn inner_mut(&mut self) -> Option<&mut T> {
                if let Self::Set(value) = self { Some(value) } else { None }
            }
        }
    };
}
setting!(
    #[derive(Validate)]
    #[validate(input = Option<T>)]
    Setting
);
setting!(Unstated);

#[derive(Debug, Deserialize, Validate)]
struct Embedder {
    #[validate(secret)]
    key: String,
    #[validate(min = 1)]
    size: u8,
    #[serde(default)]
    #[validate(secret)]
    headers: BTreeMap<String, u8>,
}

#[derive(Debug, Deserialize)]
enum Ranking {
    Words,
}

#[derive(Debug, Default, Deserialize, Validate)]
#[serde(default)]
struct Settings {
    #[validate(required, max = 9)]
    limit: Setting<u8>,
    #[validate(keys(min = 2))]
    embedders: Setting<BTreeMap<String, Embedder>>,
    ranking: Setting<Vec<Ranking>>,
}

#[test]
fn a_wrapper_gives_every_fault_inside_it() {
    let input = r#"{"limit": null, "ranking": [5, "Words", "x"], "embedders": {
        "a": {"key": "hush", "size": 1}, "bb": {"key": "hush", "size": "x"}, "cc": {"key": 5, "size": 0}}}"#;
    let report = Decoder::new().include_values().json::<Settings>(input).unwrap_err();
    assert!(!format!("{report:?} {}", report.render()).contains("hush"));
    assert_eq!(
        codes(Err::<(), _>(report)),
        [
            "/limit missing",
            "/embedders/a too_short",
            "/embedders/bb/size invalid_type",
            "/embedders/cc/key invalid_type",
            "/embedders/cc/size too_small",
            "/ranking/0 invalid_type",
            "/ranking/2 one_of",
        ]
    );
    let decodes = r#"{"limit": 10, "embedders": {"aa": {"key": "", "size": 0}}}"#;
    assert_eq!(codes(from_json::<Settings>(decodes)), ["/limit too_large", "/embedders/aa/size too_small"]);
}

#[test]
fn a_wrapper_has_a_whole_schema() {
    let schema = Schema::of::<Settings>().to_json_schema();
    assert_eq!(schema["properties"]["limit"], json!({"type": "integer", "minimum": 0, "maximum": 9}));
    assert_eq!(schema["required"], json!(["limit"]));
    for (more, is_valid) in [
        (json!({"embedders": null, "ranking": null}), true),
        (json!({"embedders": {"aa": {"key": "", "size": 1}}, "ranking": ["Words"]}), true),
        (json!({"embedders": {"aa": {"key": "", "size": 0}}}), false),
        (json!({"ranking": ["x"]}), false),
    ] {
        let mut input = more;
        input["limit"] = 1.into();
        assert_eq!(jsonschema::is_valid(&schema, &input), is_valid, "{input} {schema}");
    }
}

#[test]
fn a_fault_beside_a_secret_is_placed_without_input_too() {
    #[derive(Debug, Deserialize, Validate)]
    struct Opaque {
        #[serde(default)]
        wrapped: Unstated<BTreeMap<String, Embedder>>,
        #[serde(default, deserialize_with = "Deserialize::deserialize")]
        read: Vec<Unstated<Embedder>>,
        #[serde(default)]
        #[validate(secret)]
        marked: Unstated<BTreeMap<String, Embedder>>,
    }
    let report = |input: serde_json::Value| {
        let report = Decoder::new().include_values().json::<Opaque>(input.to_string()).unwrap_err();
        assert!(!format!("{report:?} {}", report.render()).contains("hush"), "{report:?}");
        report.to_string()
    };
    let wrong = json!({"key": "hush", "size": "x"});
    assert_eq!(report(json!({"wrapped": {"a": wrong}})), "wrapped.a.size: must be an integer, not a string");
    assert_eq!(report(json!({"wrapped": {"a": {"key": "hush"}}})), "wrapped.a.size: is required");
    assert_eq!(report(json!({"read": [wrong]})), "read[0].size: must be an integer, not a string");
    assert_eq!(
        report(json!({"wrapped": {"a": {"headers": {"hush": "x"}}}})),
        "wrapped.a.headers: is not a valid value"
    );
    assert_eq!(report(json!({"marked": {"hush": wrong}})), "marked: is not a valid value");
}

/// Takes a list of numbers, or the word `none`.
fn total<'de, D: Deserializer<'de>>(input: D) -> Result<u32, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Sent {
        List(Vec<u8>),
        Word(String),
    }
    match Sent::deserialize(input)? {
        Sent::List(list) => Ok(list.into_iter().map(u32::from).sum()),
        Sent::Word(word) if word == "none" => Ok(0),
        Sent::Word(_) => Err(serde::de::Error::custom("no such word")),
    }
}

#[derive(Debug, Deserialize, Validate)]
struct Retry {
    #[serde(deserialize_with = "total")]
    #[validate(input = Vec<u8>, max = 2)]
    waits: u32,
    #[serde(default)]
    count: u8,
}

#[test]
fn a_field_is_read_as_its_input_says() {
    assert_eq!(
        codes(from_json::<Retry>(r#"{"waits": ["x", 1, 300]}"#)),
        ["/waits/0 invalid_type", "/waits/2 too_large"]
    );
    // The function has the last word, and the rules are about what it gives.
    assert_eq!(codes(from_json::<Retry>(r#"{"waits": "none", "count": "x"}"#)), ["/count invalid_type"]);
    assert_eq!(text(from_json::<Retry>(r#"{"waits": [0, 0, 0, 1]}"#)), "");
    assert_eq!(text(from_json::<Retry>(r#"{"waits": [3]}"#)), "waits: must be at most 2");
    assert_eq!(from_query::<Retry>("waits=1&waits=1").unwrap().waits, 2);
    let schema = Schema::of::<Retry>().to_json_schema();
    let list = json!({"type": "array", "items": {"type": "integer", "minimum": 0, "maximum": 255}});
    assert_eq!(schema["properties"]["waits"], list);
}

#[test]
fn a_type_is_read_as_its_input_says() {
    #[derive(Debug, Validate)]
    #[validate(input = Vec<u8>)]
    struct Total {
        #[validate(max = 2)]
        sum: u32,
    }
    impl<'de> Deserialize<'de> for Total {
        fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            total(input).map(|sum| Self { sum })
        }
    }
    assert_eq!(
        codes(from_json::<Vec<Total>>(r#"[["x", true], [3], "none"]"#)),
        ["/0/0 invalid_type", "/0/1 invalid_type", "/1 too_large"]
    );
    assert_eq!(Schema::of::<Total>().to_json_schema()["type"], "array");
}

#[test]
fn variables_are_coerced_to_the_input() {
    let retry = validate_core::Layers::new().env_from("APP", [("APP_WAITS", "[1,1]")]).load::<Retry>().unwrap();
    assert_eq!(retry.waits, 2);
    let layers = validate_core::Layers::new().env_from("APP", [("APP_LIMIT", "5"), ("APP_RANKING", "Words")]);
    assert_eq!(layers.load::<Settings>().unwrap().limit.inner(), Some(&5));
}
