//! `unevaluatedProperties` and `unevaluatedItems`, and the branches of a choice.

use super::dialects::{DRAFT_2019, passes};
use super::load;
use crate::{codes, text};
use serde_json::{Map, json};
use validate_core::Coerce;

#[test]
fn only_what_no_subschema_declares_is_reported() {
    let schema = load(json!({"allOf": [{"properties": {"name": {"type": "string"}}}], "unevaluatedProperties": false,
        "anyOf": [{"properties": {"a": {"type": "null"}}, "required": ["a"]}, {"properties": {"b": {"type": "null"}}, "required": ["b"]}]}));
    assert!(passes(&schema, json!({"a": null, "b": null})) && !passes(&schema, json!({"a": null, "b": 1})));
    assert_eq!(codes(schema.validate(&json!({"name": 1, "b": 1}))), ["/name invalid_type", "/b invalid_type"]);
    assert_eq!(
        text(schema.validate(&json!({"a": null, "nmae": ""}))),
        "nmae: is not a known field; did you mean \"name\"?"
    );
}

#[test]
fn contains_evaluates_items_only_in_2020_12() {
    let mut definition = json!({"contains": {"type": "string"}, "unevaluatedItems": false});
    assert_eq!(codes(load(definition.clone()).validate(&json!(["a", 1]))), ["/1 absent"]);
    definition["$schema"] = json!(DRAFT_2019);
    assert!(!passes(&load(definition), json!(["a"])));
}

#[test]
fn transforms_reach_what_is_unevaluated() {
    let open = load(json!({"allOf": [{"properties": {"a": {"type": "string"}}}],
        "unevaluatedProperties": {"unevaluatedItems": {"properties": {"n": {"type": "integer", "default": 1}}}}}));
    assert_eq!(
        open.parse(json!({"a": 1, "b": [{"n": "2"}, {"x": 0}]}), Coerce::ALL),
        Ok(json!({"a": "1", "b": [{"n": 2}, {"n": 1}]}))
    );
    assert_eq!(open.fill(json!({"b": [{}]})), json!({"a": null, "b": [{"n": null}]}));
    let closed = load(
        json!({"anyOf": [{"properties": {"a": {}}}, {"properties": {"b": {}}}], "if": {"properties": {"c": {}}}, "unevaluatedProperties": false}),
    );
    assert_eq!(closed.normalize(json!({"a": 1, "b": 1, "c": 1, "d": 1})), json!({"a": 1, "b": 1, "c": 1}));
}

#[test]
fn the_nearest_branch_is_found_behind_references_and_all_of() {
    let branch = |name: &str| json!({"allOf": [{"$ref": "#base"}, {"$ref": format!("#/$defs/{name}")}], "unevaluatedProperties": false});
    let mut definition = json!({"oneOf": [branch("a"), branch("b")], "$defs": {"base": {"$anchor": "base", "required": ["kind"]},
        "a": {"properties": {"kind": {}, "x": {}}}, "b": {"properties": {"kind": {}, "y": {"type": "string", "enum": ["a"], "minimum": 5}}}}});
    assert_eq!(codes(load(definition.clone()).validate(&json!({"kind": 0, "y": 1}))), ["/y invalid_type"]);
    for name in ["a", "b"] {
        definition["$defs"][name]["properties"]["kind"] = json!({"const": name});
    }
    let schema = load(definition);
    assert!(passes(&schema, json!({"kind": "b", "y": "a"})));
    assert_eq!(codes(schema.validate(&json!({"kind": "a", "y": "a"}))), ["/y unknown_field"]);
    assert_eq!(codes(schema.validate(&json!({"kind": "c"}))), ["/kind one_of"]);
}

#[test]
fn the_step_limit_holds() {
    let level = |keyword: &'static str| {
        move |at: usize| {
            let next = json!({"$ref": format!("#/$defs/{}", at + 1)});
            (at.to_string(), if at < 40 { json!({keyword: [next, next]}) } else { json!({"minProperties": 1}) })
        }
    };
    for keyword in ["anyOf", "allOf"] {
        let definitions: Map<_, _> = (0..=40).map(level(keyword)).collect();
        let schema = load(json!({"$ref": "#/$defs/0", "unevaluatedProperties": false, "$defs": definitions}));
        assert_eq!(codes(schema.validate(&json!({"a": 1}))), [" too_complex"]);
        assert_eq!(schema.normalize(json!({"a": 1})), json!({"a": 1}));
    }
    let twice = load(json!({"properties": {"a": {"$ref": "#"}}, "patternProperties": {"a": {"$ref": "#"}}}));
    let deep = (0..60).fold(json!(1), |inner, _| json!({"a": inner}));
    assert_eq!(twice.validate(&deep).unwrap_err().iter().last().unwrap().code(), "too_complex");
}
