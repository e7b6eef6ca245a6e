//! A failing sample shrinks to a small one with the same verdict.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};
use serde::Deserialize;
use serde_json::{Value, json};
use validate_core::{Generator, Validate, from_value};

#[derive(Debug, Deserialize, Validate)]
struct Signup {
    #[validate(min = 3, max = 20, pattern = "^[a-z0-9_]+$")]
    name: String,
    #[validate(min = 18, max = 120)]
    age: u8,
    #[validate(max = 5, each(min = 2))]
    tags: Vec<String>,
    note: Option<String>,
}

/// The smallest value on which `fails` holds.
fn shrunk<S: Strategy>(strategy: S, fails: impl Fn(&S::Value) -> bool) -> S::Value {
    let test = |value| if fails(&value) { Err(TestCaseError::fail("it fails")) } else { Ok(()) };
    match TestRunner::new(Config { failure_persistence: None, rng_seed: RngSeed::Fixed(1), ..Config::default() })
        .run(&strategy, test)
    {
        Err(TestError::Fail(_, value)) => value,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_valid_document_stays_valid() {
    let signups = Generator::<Signup>::new().valid_json();
    let fails = |json: &Value| {
        let signup = from_value::<Signup>(json);
        signup.is_err() || signup.is_ok_and(|signup| signup.age > 70 && !signup.tags.is_empty())
    };
    assert_eq!(shrunk(signups.clone(), fails), json!({"name": "aaa", "age": 71, "tags": ["aa"]}));
    assert_eq!(shrunk(signups, |_| true), json!({"name": "aaa", "age": 18, "tags": []}));
}

#[test]
fn an_invalid_one_keeps_its_one_fault() {
    let case = shrunk(Generator::<Signup>::new().invalid_json(), |case| {
        case.path().to_string().starts_with("tags[") && case.code() == "too_short"
    });
    assert_eq!(case.json(), &json!({"name": "aaa", "age": 18, "tags": [""]}));
    assert_eq!(case.path().to_string(), "tags[0]");
}

#[test]
fn given_values_stay() {
    let signups = Generator::<Signup>::new().with("age", Just(33)).with("note", Just("kept"));
    assert_eq!(shrunk(signups.valid_json(), |_| true), json!({"name": "aaa", "age": 33, "tags": [], "note": "kept"}));
}
