//! The rules that count fields.

use crate::{codes, text};
use serde::Deserialize;
use serde_json::{Value, json};
use validate_core::{Patch, Schema, Validate, from_json, from_value};

#[derive(Clone, Debug, Deserialize, Validate)]
#[validate(patch, exactly_one(email, phone_number))]
#[serde(rename_all = "camelCase")]
struct Contact {
    #[validate(trim, empty_as_none)]
    email: Option<String>,
    phone_number: Option<u32>,
    #[serde(default)]
    age: u8,
}

#[test]
fn a_group_is_reported_at_its_struct_under_wire_names() {
    let none = Contact { email: None, phone_number: None, age: 0 };
    assert_eq!(text(none.validate()), r#"must have exactly one of the fields "email", "phoneNumber""#);
    assert!(!none.is_valid() && Contact { phone_number: Some(1), ..none }.is_valid());
    assert_eq!(codes(from_json::<Vec<Contact>>(r#"[{"email": "a", "phoneNumber": 1}]"#)), ["/0 exactly_one"]);
}

#[test]
fn a_group_is_counted_beside_other_faults_and_invents_none() {
    let faults = |json| codes(from_json::<Contact>(json));
    assert_eq!(faults(r#"{"email": " ", "age": "x"}"#), ["/age invalid_type", " exactly_one"]);
    assert_eq!(faults(r#"{"email": " ", "phoneNumber": 1, "age": "x"}"#), ["/age invalid_type"]);
    assert_eq!(faults(r#"{"phoneNumber": "x"}"#), ["/phoneNumber invalid_type"]);
}

#[test]
fn a_patch_is_counted_with_the_stored_value() {
    let stored = Contact { email: Some("a".into()), phone_number: None, age: 0 };
    let apply = |json| codes(from_json::<Patch<Contact>>(json).unwrap().apply(&stored));
    assert_eq!(apply(r#"{"phoneNumber": 1}"#), [" exactly_one"]);
    assert!(apply(r#"{"phoneNumber": 1, "email": null}"#).is_empty());
}

#[test]
fn a_group_takes_a_wording_and_a_condition() {
    #[derive(Validate)]
    #[validate(when(self.ships, at_least_one(street, r#box)), code = "where", message = "needs {at_least_one}")]
    struct Order {
        ships: bool,
        street: Option<u8>,
        r#box: Option<u8>,
    }
    let order = |ships| Order { ships, street: None, r#box: None }.validate();
    assert_eq!((text(order(true)), codes(order(true))), ("needs street, box".into(), vec![" where".into()]));
    assert_eq!(order(false), Ok(()));
}

#[test]
fn the_schema_agrees_on_every_combination() {
    #[derive(Deserialize, Validate)]
    #[validate(exactly_one(a, b), at_least_one(b, c, d), at_most_one(a, c, d))]
    struct Four {
        a: Option<u8>,
        b: Option<u8>,
        c: Option<u8>,
        #[serde(default)]
        d: Option<u8>,
    }
    let oracle = jsonschema::validator_for(&Schema::of::<Four>().to_json_schema()).unwrap();
    for combination in 0..81 {
        let states = [1, 3, 9, 27].map(|digit| combination / digit % 3);
        let sent = ["a", "b", "c", "d"].into_iter().zip(states).filter(|(_, state)| *state > 0);
        let input: Value = sent.map(|(name, state)| (name, json!((state == 2).then_some(1)))).collect();
        let [a, b, c, d] = states.map(|state| u8::from(state == 2));
        let expected = a + b == 1 && b + c + d >= 1 && a + c + d <= 1;
        assert_eq!((from_value::<Four>(&input).is_ok(), oracle.is_valid(&input)), (expected, expected), "{input}");
    }
}
