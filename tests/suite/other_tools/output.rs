//! `Schema::of_output`.

use super::types::ours;
use crate::codes;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{Schema, Validate};

fn output<T: Validate>() -> Value {
    let mut schema = Schema::of_output::<T>().to_json_schema();
    schema.as_object_mut().unwrap().remove("$schema");
    schema
}

fn names(schema: &Value) -> Vec<&str> {
    let mut names = Vec::from_iter(schema["properties"].as_object().unwrap().keys().map(String::as_str));
    names.sort();
    names
}

#[test]
fn it_has_the_fields_that_are_written() {
    let skips = output::<ours::Skips>();
    assert_eq!((names(&skips), &skips["required"]), (vec!["id", "note", "tags"], &json!(["id"])));
    assert_eq!(output::<ours::Optional>()["required"], json!(["point", "name", "list"]));
    assert_eq!(output::<ours::Defaults>()["required"], json!(["size", "tags"]));
    assert_eq!(output::<ours::Money>()["properties"]["amount"]["type"], "string");
    assert_eq!(output::<ours::TaggedStruct>()["properties"]["type"]["const"], "TaggedStruct");
    assert_eq!(output::<ours::Point>()["properties"], Schema::of::<ours::Point>().to_json_schema()["properties"]);
}

#[test]
fn it_has_the_variants_that_are_written() {
    #[derive(Deserialize, Serialize, Validate)]
    enum State {
        #[serde(skip_serializing)]
        Read,
        #[serde(skip_deserializing)]
        Written(#[validate(min = 1)] u8),
        Emptied(#[serde(skip_serializing)] u8),
        #[serde(rename(serialize = "out"), alias = "old")]
        In,
    }
    let schema = Schema::of_output::<State>();
    let written = [State::Written(1), State::Emptied(1), State::In].map(|state| json!(state));
    assert_eq!(written.map(|state| schema.is_valid(&state)), [true; 3]);
    let others = [json!("Read"), json!({"Written": 0}), json!({"Emptied": 1}), json!("In"), json!("old")];
    assert_eq!(others.map(|state| schema.is_valid(&state)), [false; 5]);
    assert!(!Schema::of_output::<ours::Open>().is_valid(&json!({"kind": "Another"})));
}

#[test]
fn a_conversion_counts_only_in_its_own_direction() {
    mod text {
        use serde::{Deserialize, Deserializer, Serializer};
        pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<u8, D::Error> {
            String::deserialize(input)?.parse().map_err(serde::de::Error::custom)
        }
        pub fn serialize<S: Serializer>(number: &u8, output: S) -> Result<S::Ok, S::Error> {
            output.collect_str(number)
        }
    }
    macro_rules! converted {
        ($name:ident $($attribute:meta),*) => {
            #[derive(Clone, Deserialize, Serialize, Validate)]
            #[serde($($attribute),*)]
            struct $name {
                #[validate(max = 9)]
                length: u8,
            }
            impl From<String> for $name {
                fn from(text: String) -> Self {
                    Self { length: text.len() as u8 }
                }
            }
            impl From<$name> for String {
                fn from(value: $name) -> Self {
                    "x".repeat(value.length.into())
                }
            }
        };
    }
    converted!(Read from = "String");
    converted!(Written into = "String");
    converted!(Both from = "String", into = "String");
    #[derive(Deserialize, Serialize, Validate)]
    struct All {
        #[serde(deserialize_with = "text::deserialize")]
        #[validate(max = 9)]
        read: u8,
        #[serde(serialize_with = "text::serialize")]
        #[validate(max = 9)]
        written: u8,
        #[serde(with = "text")]
        #[validate(max = 9)]
        both: u8,
    }
    let (digit, text) = (json!({"type": "integer", "minimum": 0, "maximum": 9}), json!({"type": "string"}));
    assert_eq!(output::<All>()["properties"], json!({"read": digit, "written": {}, "both": text}));
    assert_eq!(output::<Read>()["properties"], json!({"length": digit}));
    assert_eq!([output::<Written>(), output::<Both>()], [json!({}), text]);
}

#[test]
fn a_type_needs_no_deserialize() {
    #[derive(Serialize, Validate)]
    struct Reply<T> {
        #[validate(max = 1)]
        items: Vec<T>,
    }
    let schema = Schema::of_output::<Reply<ours::Skips>>();
    assert_eq!(codes(schema.validate(&json!({"items": [{"id": 1}, {}]}))), ["/items too_long", "/items/1/id missing"]);
}

#[test]
fn groups_and_conditions_follow_the_names_and_the_fields_that_are_written() {
    #[derive(Deserialize, Serialize, Validate)]
    #[serde(rename_all(serialize = "UPPERCASE"))]
    #[validate(at_least_one(a, b), exactly_one(a, hidden))]
    struct Contact {
        #[serde(skip_serializing_if = "Option::is_none")]
        a: Option<u8>,
        #[validate(when(self.a.is_none(), max = 1), when(self.hidden.is_none(), min = 5))]
        b: Option<u8>,
        #[serde(skip_serializing)]
        hidden: Option<u8>,
    }
    let schema = output::<Contact>();
    let written = [json!({"B": 1}), json!({"A": 1, "B": 2}), json!({"B": null}), json!({"B": 2})];
    assert_eq!(written.map(|value| jsonschema::is_valid(&schema, &value)), [true, true, false, false]);
}

#[test]
fn a_secret_that_is_written_is_not_write_only_and_stays_secret() {
    #[derive(Deserialize, Serialize, Validate)]
    enum Grant {
        None,
        #[serde(skip_deserializing)]
        Word(#[validate(eq = "hush")] String),
    }
    #[derive(Deserialize, Serialize, Validate)]
    struct Session {
        #[validate(secret, each(min = 1))]
        tokens: BTreeMap<String, u8>,
        #[validate(secret)]
        grant: Grant,
    }
    let schema = Schema::of_output::<Session>();
    let report = schema.validate(&json!({"tokens": {"hush": 0}, "grant": "None"})).unwrap_err();
    let shown = format!("{report:?} {schema:?}");
    assert!(report.len() == 1 && !shown.contains("hush") && !shown.contains("writeOnly"), "{shown}");
}

#[test]
fn a_schema_that_cannot_be_run_is_still_written() {
    #[derive(Serialize, Validate)]
    struct Endless(Option<Box<Endless>>);
    let schema = Schema::of_output::<Endless>();
    assert_eq!(schema.to_json_schema()["anyOf"][0], json!({"$ref": "#"}));
    assert_eq!(codes(schema.validate(&json!(null))), [" unchecked"]);
}

#[test]
fn an_output_passes_with_a_stored_value_and_with_a_variant_that_has_two_names() {
    #[derive(PartialEq, serde::Deserialize, serde::Serialize, Validate)]
    struct Size {
        #[validate(max = 3)]
        rooms: u8,
    }
    #[derive(PartialEq, serde::Deserialize, serde::Serialize, Validate)]
    #[serde(rename_all(serialize = "lowercase"))]
    enum Kind {
        Flat,
        House,
    }
    #[derive(serde::Deserialize, serde::Serialize, Validate)]
    struct Home {
        #[validate(on_change(nested))]
        size: Size,
        #[validate(one_of = [Kind::Flat])]
        kind: Kind,
    }
    let written = json!(Home { size: Size { rooms: 9 }, kind: Kind::Flat });
    assert!(jsonschema::is_valid(&Schema::of_output::<Home>().to_json_schema(), &written));
    assert!(!Schema::of::<Home>().is_valid(&json!({"size": {"rooms": 9}, "kind": "Flat"})));
}
