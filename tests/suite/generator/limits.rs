//! `with`, and what the generator says where it cannot go on.

use super::samples;
use proptest::strategy::Just;
use serde::Deserialize;
use serde_json::{Value, json};
use validate_core::{Generator, Schema, Validate};

#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
struct Isbn(String);

impl TryFrom<String> for Isbn {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        if text.starts_with("ISBN ") { Ok(Self(text)) } else { Err("no ISBN") }
    }
}

#[derive(Debug, Deserialize, Validate)]
struct Shelf {
    #[validate(min = 1)]
    books: Vec<Book>,
}

#[derive(Debug, Deserialize, Validate)]
struct Book {
    isbn: Option<Isbn>,
    #[validate(min = 1)]
    pages: u16,
}

#[test]
fn a_foreign_type_is_named_with_the_call_that_mends_it() {
    let message = samples(&Generator::<Shelf>::new().valid(), 20).unwrap_err();
    let advice = r#"To give values of your own, use `.with("books[].isbn", strategy)`"#;
    assert_eq!(message, format!("cannot make a value of the type of `books[].isbn`. {advice}"));

    let shelves = Generator::<Shelf>::new().with("books[].isbn", "ISBN [0-9]{3}").with("books[0].pages", 7..9);
    for shelf in samples(&shelves.valid(), 50).unwrap() {
        assert!(shelf.books.iter().all(|book| book.isbn.as_ref().unwrap().0.len() == 8));
        assert!((7..9).contains(&shelf.books[0].pages));
    }
}

#[test]
fn a_wrong_path_or_value_is_not_passed_over() {
    for path in ["book", "books.isbn", "books[", "books[].pages.x"] {
        let message = samples(&Generator::<Shelf>::new().with(path, Just(1)).valid(), 1).unwrap_err();
        assert!(message.starts_with(&format!("`.with({path:?}, …)` names no field")), "{message}");
    }
    let books = Generator::<Book>::new().with("isbn", Just(Value::Null)).with("pages", Just(0));
    let message = samples(&books.valid(), 1).unwrap_err();
    assert!(message.starts_with("found no valid value for `pages`, which must be at least 1."), "{message}");
}

#[test]
fn rules_of_the_users_own_are_met_by_trying_or_are_named() {
    #[derive(Debug, Deserialize, Validate)]
    struct Rare {
        #[validate(custom = |number: &u32| number % 50 == 17)]
        number: u32,
    }
    assert!(samples(&Generator::<Rare>::new().valid(), 50).unwrap().iter().all(|rare| rare.number % 50 == 17));

    #[derive(Debug, Deserialize, Validate)]
    struct Locked {
        name: String,
        #[validate(custom = |key: &str| key == "open sesame")]
        key: String,
    }
    let message = samples(&Generator::<Locked>::new().invalid_json(), 1).unwrap_err();
    assert!(message.contains("`key`") && message.ends_with(r#"`.with("key", strategy)`"#), "{message}");
}

#[test]
fn rules_that_no_value_meets_end_with_a_message() {
    let node = json!({"$ref": "#/properties/v"});
    for (rules, expected) in [
        (json!({"type": "integer", "minimum": 5, "maximum": 3}), "`v`, which must be at most 3"),
        (json!({"type": "integer", "minimum": 5, "maximum": 6, "multipleOf": 4}), "`v`"),
        (json!({"type": "string", "pattern": "^a{3}$", "minLength": 4}), "`v`, which must be at least 4"),
        (json!({"type": "string", "minLength": 1_000_000_000_000_u64}), "`v`, which must be at least"),
        (json!({"type": "string", "pattern": "^((a{1000}){100})?$", "minLength": 1, "maxLength": 9}), "`v`"),
        (json!({"type": "array", "items": {"type": "boolean"}, "minItems": 3, "uniqueItems": true}), "`v`"),
        (json!({"type": "array", "minItems": 1_000_000_000}), "`v`, which must have at least"),
        (json!({"type": "object", "properties": {"a": node, "b": node}, "required": ["a", "b"]}), "`v."),
        (json!(false), "`v`"),
    ] {
        let schema =
            Schema::from_json_schema(&json!({"properties": {"v": rules}, "required": ["v"], "type": "object"}));
        let message = samples(&Generator::from_schema(&schema.unwrap()).valid_json(), 1).unwrap_err();
        assert!(message.starts_with(&format!("found no valid value for {expected}")), "{message}");
    }
    let message = samples(&Generator::<Value>::new().invalid_json(), 1).unwrap_err();
    assert!(message.starts_with("found no input with exactly one fault"), "{message}");
}

#[test]
fn async_rules_are_left_out() {
    #[derive(Debug, Deserialize, Validate)]
    struct User {
        #[validate(min = 3, custom_async = async |_: &String| false)]
        name: String,
    }
    let users = Generator::<User>::new();
    assert!(samples(&users.valid(), 20).unwrap().iter().all(|user| user.name.chars().count() >= 3));
    assert!(samples(&users.invalid_json(), 50).unwrap().iter().all(|case| case.code() != "needs_async"));
}

#[test]
fn a_field_that_is_supplied_already_gets_other_advice() {
    let message =
        samples(&Generator::<Book>::new().with("isbn", "ISBN 123").with("pages", 0..1).valid(), 1).unwrap_err();
    assert!(
        message
            .starts_with("found no valid value for `pages`, which must be at least 1. Its values come from `.with`.")
    );
}
