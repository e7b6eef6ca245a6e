//! What `normalize` and `coerce` must keep of a value.

use super::load;
use crate::codes;
use serde_json::{Value, json};
use validate_core::{Coerce, Schema};

#[test]
fn what_a_matching_subschema_declares_is_kept() {
    let (a, b) = (json!({"properties": {"a": {}}}), json!({"properties": {"b": {}}}));
    let below = |schema: &Value| json!({"properties": {"a": schema}});
    for (schema, kept) in [
        (json!({"anyOf": [a, b]}), json!({"b": "x"})),
        (json!({"anyOf": [a, b]}), json!({"a": 1, "b": "x"})),
        (
            json!({"properties": {"c": {}}, "anyOf": [{"required": ["a"]}, {"required": ["b"]}]}),
            json!({"a": 1, "b": 2}),
        ),
        (json!({"if": {"properties": {"b": {"const": 1}}}, "then": a}), json!({"a": 1, "b": 1})),
        (json!({"if": {"properties": {"b": {"const": 1}}}, "else": a}), json!({"a": 1, "b": 2})),
        (json!({"allOf": [a], "dependentRequired": {"b": ["c"]}}), json!({"b": 1, "c": 2})),
        (json!({"allOf": [a], "dependentSchemas": {"a": b}}), json!({"a": 1, "b": 2})),
        (json!({"anyOf": [below(&a), below(&b)]}), json!({"a": {"a": 1, "b": 2}})),
        (below(&json!({"items": a, "contains": b})), json!({"a": [{"a": 1, "b": 2}]})),
    ] {
        let mut sent = kept.clone();
        sent["undeclared"] = 1.into();
        assert_eq!(load(schema.clone()).parse(sent, Coerce::NONE), Ok(kept), "{schema}");
    }
}

#[test]
fn what_a_valid_value_needs_is_kept() {
    let a = json!({"properties": {"a": {}}});
    for (schema, value) in [
        (json!({"allOf": [a], "minProperties": 2}), json!({"a": 1, "b": 2})),
        (json!({"items": a, "uniqueItems": true}), json!([{"a": 1, "b": 1}, {"a": 1, "b": 2}])),
        (json!({"allOf": [a], "const": {"a": 1, "b": 2}}), json!({"a": 1, "b": 2})),
        (json!({"allOf": [a], "not": {"properties": {"b": {"const": 1}}}}), json!({"b": 2})),
        (json!({"oneOf": [a, {"properties": {"b": {"const": 1}}}]}), json!({"b": 2})),
    ] {
        assert_eq!(load(schema.clone()).parse(value.clone(), Coerce::NONE), Ok(value), "{schema}");
    }
}

#[test]
fn what_a_default_brings_into_force_is_kept() {
    let schema = load(json!({
        "properties": {"kind": {"default": "disk"}},
        "if": {"properties": {"kind": {"const": "disk"}}, "required": ["kind"]},
        "then": {"properties": {"path": {"type": "string"}}},
    }));
    assert_eq!(schema.normalize(json!({"path": "/a", "x": 1})), json!({"kind": "disk", "path": "/a"}));
    assert_eq!(schema.normalize(json!({"kind": "memory", "path": "/a"})), json!({"kind": "memory"}));
}

#[test]
fn listed_values_are_coerced_to() {
    for (schema, sent, expected) in [
        (json!({"enum": [1, 2]}), json!("1"), json!(1)),
        (json!({"enum": [0.5, "auto"]}), json!("0.5"), json!(0.5)),
        (json!({"enum": [1, "1"]}), json!("1"), json!("1")),
        (json!({"enum": ["1", "2"]}), json!(1), json!("1")),
        (json!({"const": true}), json!("true"), json!(true)),
        (json!({"type": ["string", "integer"], "enum": ["auto", 1]}), json!("1"), json!(1)),
        (json!({"oneOf": [{"const": 1}, {"const": 2}]}), json!("2"), json!(2)),
        (json!({"items": {"$ref": "#/$defs/a"}, "$defs": {"a": {"enum": [1]}}}), json!(["1"]), json!([1])),
        (
            json!({"oneOf": [{"properties": {"v": {"const": 1}}}, {"properties": {"v": {"const": 2}}}]}),
            json!({"v": "2"}),
            json!({"v": 2}),
        ),
    ] {
        assert_eq!(load(schema.clone()).parse(sent, Coerce::ALL), Ok(expected), "{schema}");
    }
    let schema = load(json!({"enum": [1, 2]}));
    assert_eq!(codes(schema.parse(json!("3"), Coerce::ALL)), [" one_of"]);
    assert_eq!(codes(schema.parse(json!("1"), Coerce::STRING)), [" one_of"]);
}

#[test]
fn a_condition_sees_the_defaults() {
    let schema = Schema::from_json_schema(&json!({
        "properties": {"server": {"default": {}, "properties": {"tls": {"default": true}}}},
        "if": {"properties": {"server": {"properties": {"tls": {"const": true}}, "required": ["tls"]}}, "required": ["server"]},
        "then": {"properties": {"port": {"default": 443}}},
        "else": {"properties": {"port": {"default": 80}, "proxy": {}}},
    }))
    .unwrap();
    assert_eq!(schema.normalize(json!({})), json!({"server": {"tls": true}, "port": 443}));
    assert_eq!(
        schema.normalize(json!({"server": {}, "proxy": 1})),
        json!({"server": {"tls": true}, "port": 443, "proxy": 1})
    );
    assert_eq!(schema.normalize(json!({"server": {"tls": false}})), json!({"server": {"tls": false}, "port": 80}));
}

#[test]
fn a_value_that_mixes_two_branches_loses_neither() {
    let closed = |name: &str| json!({"properties": {name: {}}, "required": [name], "additionalProperties": false});
    for keyword in ["oneOf", "anyOf"] {
        let schema = Schema::from_json_schema(&json!({keyword: [closed("card"), closed("iban")]})).unwrap();
        assert!(schema.parse(json!({"card": 1, "iban": 2}), Coerce::NONE).is_err());
        assert_eq!(schema.parse(json!({"card": 1, "other": 2}), Coerce::NONE).unwrap(), json!({"card": 1}));
    }
}
