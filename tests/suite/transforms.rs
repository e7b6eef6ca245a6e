//! `normalize`, `fill`, `coerce` and `parse`.

use crate::codes;
use serde_json::json;
use std::sync::atomic::{AtomicI64, Ordering};
use validate_core::{Coerce, Schema, Validate, schema};

fn people() -> Schema {
    let person = json!({"name": "string", "age": {"$type": "integer", "default": 18}, "born?": {"$type": "string", "date": true}});
    Schema::from_shorthand(
        &json!({"people": [person], "lead": person, "on?": "boolean", "free?": "object", "old": false}),
    )
    .unwrap()
}

#[test]
fn normalize_fills_defaults_drops_the_undeclared_and_coerces_nothing() {
    let value = json!({"people": [{"name": 1, "x": 1}, 5], "lead": {"age": "3"}, "free": {"kept": 1}, "x": 1});
    assert_eq!(
        people().normalize(value),
        json!({"people": [{"name": 1, "age": 18}, 5], "lead": {"age": "3"}, "free": {"kept": 1}})
    );
}

#[test]
fn normalize_sees_every_schema_that_applies() {
    let schema = Schema::from_json_schema(&json!({
        "allOf": [{"properties": {"a": {"default": 1}}}, {"patternProperties": {"^p": true}}],
        "anyOf": [{"properties": {"t": {"const": 1}, "b": {"default": 2}}, "required": ["t"]}, {"properties": {"t": {"const": 2}, "c": {}}, "required": ["t"]}],
        "properties": {"next": {"$ref": "#/$defs/next"}},
        "$defs": {"next": {"default": {}, "properties": {"next": {"$ref": "#/$defs/next"}, "n": {"default": 0}}}},
    }));
    assert_eq!(
        schema.unwrap().normalize(json!({"t": 1, "c": 0, "p1": 0})),
        json!({"t": 1, "a": 1, "b": 2, "p1": 0, "next": {"n": 0}})
    );
}

#[test]
fn a_default_may_be_computed() {
    let clock = AtomicI64::new(0);
    let schema = schema::object()
        .field("at", schema::integer().default_with(move || clock.fetch_add(1, Ordering::Relaxed)))
        .build()
        .unwrap();
    assert_eq!(
        [json!({}), json!({"at": 9}), json!({})].map(|value| schema.normalize(value)),
        [json!({"at": 0}), json!({"at": 9}), json!({"at": 1})]
    );
}

#[test]
fn fill_gives_empty_forms() {
    let expected =
        json!({"people": [], "lead": {"name": null, "age": null, "born": null}, "on": null, "free": {}, "x": 1});
    assert_eq!(people().fill(json!({"x": 1})), expected);
    let recursive =
        Schema::from_json_schema(&json!({"type": "object", "properties": {"next": {"$ref": "#"}}})).unwrap();
    assert_eq!(recursive.fill(json!({})), json!({"next": {"next": null}}));
}

#[test]
fn coerce_is_limited_to_the_kinds_asked_for() {
    let value = json!({"lead": {"name": 23, "age": "3", "born": "2020/3/4"}, "on": "0", "x": "1"});
    assert_eq!(
        people().coerce(value.clone(), Coerce::STRING),
        json!({"lead": {"name": "23", "age": "3", "born": "2020/3/4"}, "on": "0", "x": "1"})
    );
    assert_eq!(
        people().coerce(value, Coerce::ALL),
        json!({"lead": {"name": "23", "age": 3, "born": "2020-03-04"}, "on": false, "x": "1"})
    );
    let numbers = Schema::from_shorthand(&json!(["number"])).unwrap();
    let lossy = json!(["0.12345678901234567890123", "123456789012345678901234567890", "1e-400", "inf", " 1"]);
    assert_eq!(numbers.coerce(lossy.clone(), Coerce::ALL), lossy);
}

#[test]
fn one_call_does_all_three() {
    assert_eq!(
        people().parse(json!({"people": [], "lead": {"name": 1}, "x": 1}), Coerce::ALL),
        Ok(json!({"people": [], "lead": {"name": "1", "age": 18}}))
    );
    assert_eq!(
        codes(people().parse(json!({"people": [], "lead": {"age": "1.5"}}), Coerce::ALL)),
        ["/lead/age invalid_type", "/lead/name missing"]
    );
}

#[test]
fn a_derived_schema_transforms_too() {
    #[derive(serde::Deserialize, Validate)]
    #[serde(tag = "t")]
    enum Job {
        Run {
            #[serde(default)]
            tries: u8,
            #[serde(alias = "args")]
            arguments: Vec<String>,
        },
    }
    let parsed = Schema::of::<Job>().parse(json!({"t": "Run", "args": [1], "x": 1}), Coerce::ALL);
    assert_eq!(parsed, Ok(json!({"t": "Run", "tries": 0, "args": ["1"]})));
}

#[tokio::test]
async fn parse_async_says_that_it_is_a_default_which_breaks_a_rule() {
    let schema = Schema::from_shorthand(&json!({"port": {"$type": "integer", "min": 1, "default": 0}})).unwrap();
    assert_eq!(crate::text(schema.parse_async(json!({}), Coerce::NONE).await), "port: the default must be at least 1");
}
