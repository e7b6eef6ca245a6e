//! A verdict comes from simplified checks, and a report from the checks as written. They must agree.

use super::normalize::{schema, value};
use super::{for_seeds, pick};
use fastrand::Rng;
use serde_json::{Value, json};
use validate_core::schema::Keyword;
use validate_core::{Registry, Schema};

/// Holds our verdicts against those of `jsonschema`, and tells how many values pass.
fn compare(mut definition: Value, values: &[Value]) -> usize {
    let ours = Schema::from_json_schema(&definition).unwrap();
    let theirs = jsonschema::validator_for(&definition).unwrap();
    // A keyword of the caller's makes every walk take the checks as written.
    let mut registry = Registry::new();
    registry.add_keyword("mine", Keyword::data().check(|_, _, _| true));
    definition["mine"] = true.into();
    let written = registry.load(&definition).unwrap();
    for value in values {
        assert_eq!(
            [ours.is_valid(value), written.is_valid(value)],
            [theirs.is_valid(value); 2],
            "{definition} {value}"
        );
    }
    values.iter().filter(|value| ours.is_valid(value)).count()
}

#[test]
fn merged_objects_and_arrays_give_the_same_verdicts() {
    let mut passed = 0;
    for_seeds(600, |rng| {
        let values: Vec<_> = (0..20).map(|_| value(rng, 3)).collect();
        passed += compare(json!({"allOf": [schema(rng, 2), schema(rng, 2), schema(rng, 1)]}), &values);
    });
    assert!((2000..10_000).contains(&passed), "{passed}");
}

#[test]
fn grouped_conditions_give_the_same_verdicts() {
    let tags = [json!("x"), json!("y"), json!(0), json!(1.0), json!([])];
    let case = |rng: &mut Rng| {
        let mut condition = json!({"properties": {pick(rng, &["a", "a", "a", "b"]): {"enum": [pick(rng, &tags)]}}});
        if rng.bool() {
            condition["required"] = json!(["a"]);
        }
        json!({"if": condition, pick(rng, &["then", "then", "then", "else"]): {"required": [pick(rng, &["b", "c", "ab"])]}})
    };
    let mut passed = 0;
    for_seeds(300, |rng| {
        let values: Vec<_> = (0..20).map(|_| value(rng, 1)).collect();
        passed += compare(json!({"allOf": (0..5).map(|_| case(rng)).collect::<Value>()}), &values);
    });
    assert!((1000..5000).contains(&passed), "{passed}");
}

#[test]
fn ranges_of_integers_give_the_same_verdicts() {
    let numbers =
        "-2 -1 -0.5 0 1 1.0 1.5 2 9007199254740992 9007199254740993 -9223372036854775808 18446744073709551615";
    let numbers: Vec<Value> = numbers.split(' ').map(|number| number.parse().unwrap()).collect();
    let bound = |rng: &mut Rng| {
        let keyword = pick(rng, &["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"]);
        json!({"type": pick(rng, &["number", "integer"]), keyword: pick(rng, &numbers)})
    };
    let mut passed = 0;
    for_seeds(300, |rng| passed += compare(json!({"allOf": [bound(rng), bound(rng)]}), &numbers));
    assert!((300..3000).contains(&passed), "{passed}");
}

#[test]
fn a_schema_with_too_many_merges_is_still_checked() {
    // Each state is one of 2^20 sets of nodes, as in the subset construction of an automaton.
    let to = |at: usize| json!({"$ref": format!("#/$defs/{at}")});
    let step = |at: usize| (at.to_string(), json!({"properties": {"a": to(at + 1), "b": to(at + 1)}}));
    let mut definitions: Value = (1..20).map(step).collect();
    definitions["0"] = json!({"properties": {"a": {"allOf": [to(0), to(1)]}, "b": to(0)}});
    definitions["20"] = json!({"type": "object"});
    let nested = |keys: &str| keys.chars().rev().fold(json!(1), |inner, key| json!({key: inner}));
    let values = ["abbabaabbbababbbabba", "bbbabaabbbababbbabba", &"a".repeat(19), &"a".repeat(30)].map(nested);
    assert_eq!(compare(json!({"$ref": "#/$defs/0", "$defs": definitions}), &values), 2);
}
