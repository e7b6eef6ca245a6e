//! A type's JSON Schema.

use crate::codes;
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{Schema, Validate};

fn exported<T: Validate>() -> Value {
    let mut schema = Schema::of::<T>().to_json_schema();
    assert!(jsonschema::meta::is_valid(&schema), "{schema}");
    assert_eq!(
        schema.as_object_mut().unwrap().remove("$schema").unwrap(),
        "https://json-schema.org/draft/2020-12/schema"
    );
    schema
}

#[test]
fn names_rules_defaults_and_docs() {
    const MOST: usize = 5;
    fn ten() -> u8 {
        10
    }
    /// A person.
    ///
    /// Or a robot.
    #[derive(Deserialize, Validate)]
    #[serde(rename_all = "camelCase", deny_unknown_fields)]
    #[validate(label = "Member")]
    struct User {
        /// Shown to others.
        #[validate(label = "Name", trim, min = 3, max = 20, pattern = "^[a-z]+$", custom = |_| true)]
        user_name: String,
        #[validate(email)]
        email: Option<String>,
        #[serde(default = "ten")]
        #[validate(gt = 1, max = 99, multiple_of = 2)]
        size: u8,
        #[validate(max = MOST, unique, each(one_of = ["a", "b"]))]
        tags: Vec<Option<String>>,
        #[validate(required, secret)]
        key: Option<uuid::Uuid>,
        #[validate(keys(min = 1), each(lt = 1.5))]
        weights: BTreeMap<String, f64>,
        #[serde(skip)]
        cache: u8,
        friends: Vec<User>,
    }
    let expected = json!({
        "title": "Member", "description": "A person.\n\nOr a robot.", "type": "object", "additionalProperties": false,
        "required": ["userName", "tags", "key", "weights", "friends"],
        "properties": {
            "userName": {"title": "Name", "description": "Shown to others.", "type": "string", "minLength": 3, "maxLength": 20, "pattern": "^[a-z]+$"},
            "email": {"type": ["string", "null"], "format": "email"},
            "size": {"type": "integer", "minimum": 0, "exclusiveMinimum": 1, "maximum": 99, "multipleOf": 2, "default": 10},
            "tags": {"type": "array", "maxItems": 5, "uniqueItems": true, "items": {"type": ["string", "null"], "enum": ["a", "b", null]}},
            "key": {"type": "string", "format": "uuid", "writeOnly": true},
            "weights": {"type": "object", "propertyNames": {"minLength": 1}, "additionalProperties": {"type": "number", "exclusiveMaximum": 1.5}},
            "friends": {"type": "array", "items": {"$ref": "#"}},
        },
    });
    assert_eq!(exported::<User>(), expected);
}

#[test]
fn recursion_and_generics_go_through_definitions() {
    #[derive(Deserialize, Validate)]
    struct Chain<T> {
        value: T,
        next: Option<Box<Chain<T>>>,
    }
    let schema = exported::<(Chain<bool>, Chain<String>)>();
    assert_eq!(schema["prefixItems"], json!([{"$ref": "#/$defs/Chain_bool"}, {"$ref": "#/$defs/Chain_String"}]));
    let next = json!({"anyOf": [{"$ref": "#/$defs/Chain_bool"}, {"type": "null"}]});
    assert_eq!(
        schema["$defs"]["Chain_bool"],
        json!({"type": "object", "properties": {"value": {"type": "boolean"}, "next": next}, "required": ["value"]})
    );
}

#[test]
fn each_enum_representation() {
    macro_rules! shape {
        ($($attribute:meta),*) => {{
            #[derive(Deserialize, Validate)]
            #[serde($($attribute),*)]
            enum Shape {
                Dot,
                Line { open: bool },
            }
            exported::<Shape>()
        }};
    }
    let line = json!({"type": "object", "properties": {"open": {"type": "boolean"}}, "required": ["open"]});
    let tag = |name: &str| json!({"type": "string", "const": name});
    assert_eq!(
        shape!()["oneOf"],
        json!([{"type": "string", "enum": ["Dot"]}, {"type": "object", "properties": {"Line": line}, "required": ["Line"], "additionalProperties": false}])
    );
    assert_eq!(
        shape!(tag = "t")["oneOf"][1],
        json!({"type": "object", "properties": {"t": tag("Line"), "open": {"type": "boolean"}}, "required": ["t", "open"]})
    );
    assert_eq!(
        shape!(tag = "t", content = "c")["oneOf"][1],
        json!({"type": "object", "properties": {"t": tag("Line"), "c": line}, "required": ["t", "c"]})
    );
    assert_eq!(shape!(untagged)["anyOf"], json!([{"type": "null"}, line]));
}

#[test]
fn what_cannot_be_expressed_is_left_out() {
    #[derive(Deserialize, Validate)]
    #[validate(context = u8)]
    struct Loose {
        #[validate(bytes(max = 1), pattern = "(?i)a", not(custom = |_| true), any(min = 2, custom = |_| true), when(*ctx > 0, min = 1), max = *ctx)]
        text: String,
    }
    assert_eq!(
        Schema::of::<Loose>().to_json_schema()["properties"]["text"],
        json!({"type": "string", "anyOf": [{"minLength": 2}, {}]})
    );
    assert_eq!(codes(Schema::of::<Loose>().validate(&json!({"text": "a"}))), [" unchecked"]);
}

#[test]
fn a_types_own_schema_runs_all_its_rules_even_without_deserialize() {
    #[derive(Validate)]
    struct Plain {
        #[validate(trim, custom = |name| name != "root")]
        name: String,
    }
    let schema = Schema::of::<Vec<Plain>>();
    assert_eq!(codes(schema.validate(&json!([{"name": " root"}, {}]))), ["/0/name custom", "/1/name missing"]);
    assert!(schema.is_valid(&json!([{"name": "ada"}])));
}

#[test]
fn the_reloaded_schema_gives_the_same_pointers_and_codes() {
    #[derive(Deserialize, Validate)]
    #[serde(deny_unknown_fields)]
    struct Order {
        #[validate(starts_with = "a.", not_blank, ascii, ne = "a.b")]
        id: String,
        #[validate(min = 1)]
        lines: Vec<Line>,
        #[validate(url)]
        link: Option<String>,
        state: Option<State>,
    }
    #[derive(Deserialize, Validate)]
    #[serde(tag = "kind")]
    enum Line {
        Item {
            #[validate(min = 1)]
            count: u8,
        },
        Note {
            #[validate(date)]
            day: String,
        },
    }
    #[derive(Deserialize, Validate)]
    enum State {
        Open,
        Paid,
    }
    let (derived, loaded) = (Schema::of::<Order>(), Schema::from_json_schema(&exported::<Order>()).unwrap());
    let lines = json!([{"kind": "Item", "count": 0}, {"kind": "Item", "count": 300}, {"kind": "Note", "day": "x"}, {"kind": "Note"}, {"kind": "x"}, {}, 1]);
    for (value, count) in [
        (json!({"id": "ä", "lines": lines, "link": "a:b", "state": "Opne", "x": 1}), 12),
        (json!({"id": "a.b", "lines": [], "state": 1}), 3),
        (json!([]), 1),
    ] {
        let [mut derived, mut loaded] = [&derived, &loaded].map(|schema| codes(schema.validate(&value)));
        derived.sort();
        loaded.sort();
        assert_eq!((derived.len(), derived), (count, loaded));
    }
}

#[test]
fn the_export_takes_what_decodes() {
    #[derive(Deserialize, Validate)]
    enum External {
        A { x: u8 },
        B { y: u8 },
    }
    #[derive(Deserialize)]
    struct Cents(i64);
    impl validate_core::rules::Numeric for Cents {
        fn to_number(&self) -> validate_core::Number {
            validate_core::Number::decimal(self.0.into(), 2)
        }
    }
    #[derive(Deserialize, Validate)]
    #[serde(tag = "t")]
    enum Tagged {
        Enum(External),
        Map(#[validate(max = 1, keys(min = 2))] BTreeMap<String, u8>),
        Price {
            #[validate(max = 10)]
            cents: Cents,
        },
    }
    let exported = jsonschema::validator_for(&Schema::of::<Tagged>().to_json_schema()).unwrap();
    for value in
        [json!({"t": "Enum", "A": {"x": 1}}), json!({"t": "Map", "ab": 1}), json!({"t": "Price", "cents": 500})]
    {
        assert!(validate_core::from_value::<Tagged>(&value).is_ok() && exported.is_valid(&value), "{value}");
    }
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
fn a_duration_and_a_system_time_have_their_fields() {
    #[derive(Deserialize, Validate)]
    struct Job {
        delay: Option<std::time::Duration>,
        start: Option<std::time::SystemTime>,
    }
    let schema = Schema::from_json_schema(&Schema::of::<Job>().to_json_schema()).unwrap();
    for document in [
        json!({"delay": {"secs": 1, "nanos": 0}, "start": {"secs_since_epoch": 1, "nanos_since_epoch": 0}}),
        json!({"delay": null}),
        json!({"delay": {"foo": 1}}),
        json!({"delay": {"secs": -1, "nanos": 0}}),
        json!({"start": {"secs": 1, "nanos": 0}}),
    ] {
        let is_decoded = validate_core::from_json::<Job>(document.to_string()).is_ok();
        assert_eq!(schema.is_valid(&document), is_decoded, "{document}");
    }
}

#[test]
fn output_has_no_default_that_a_function_would_write_otherwise() {
    fn as_text<S: serde::Serializer>(count: &u8, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(count)
    }
    #[derive(Deserialize, serde::Serialize, Validate)]
    struct Page {
        #[serde(default, serialize_with = "as_text")]
        count: u8,
    }
    let default = |schema: Schema| schema.to_json_schema().pointer("/properties/count/default").cloned();
    assert_eq!((default(Schema::of::<Page>()), default(Schema::of_output::<Page>())), (Some(json!(0)), None));
}
