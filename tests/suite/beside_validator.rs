//! Types that have the `validator` crate's derive and ours.

use crate::codes;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::{LazyLock, OnceLock};
use validate_core::{Check, Report, from_json};
use validator::{Validate as _, ValidationError, ValidationErrors};

fn ours(value: &impl validate_core::Validate) -> Result<(), Report> {
    value.validate()
}

fn theirs(value: &impl validator::Validate) -> Result<(), ValidationErrors> {
    value.validate()
}

fn refuse(is_refused: bool) -> Result<(), ValidationError> {
    let mut error = ValidationError::new("mine").with_message("is refused".into());
    error.add_param("limit".into(), &7);
    if is_refused { Err(error) } else { Ok(()) }
}

fn by_value(number: u8) -> Result<(), ValidationError> {
    refuse(number == 7)
}

fn by_text(text: &str) -> Result<(), ValidationError> {
    refuse(text == "ab")
}

fn by_two_references(text: &&str) -> Result<(), ValidationError> {
    by_text(text)
}

fn by_any<T: AsRef<str>>(text: T) -> Result<(), ValidationError> {
    by_text(text.as_ref())
}

fn whole(user: &User) -> Result<(), ValidationError> {
    refuse(user.age == 20)
}

static WORD: LazyLock<regex::Regex> = LazyLock::new(|| regex::Regex::new("^[a-z]*$").unwrap());
static ONCE: OnceLock<regex::Regex> = OnceLock::new();

#[derive(Debug, Deserialize, Serialize)]
struct Name(String);

impl std::ops::Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

/// Has nothing but that crate's traits.
#[derive(Debug, Deserialize, Serialize)]
struct Odd(String);

impl validator::ValidateLength<u64> for Odd {
    fn length(&self) -> Option<u64> {
        Some(self.0.len() as u64)
    }
}

impl validator::ValidateEmail for Odd {
    fn as_email_string(&self) -> Option<Cow<'_, str>> {
        Some(Cow::Borrowed(&self.0))
    }
}

#[derive(Debug, Deserialize, Serialize)]
struct Cents(i64);

impl validator::ValidateRange<i64> for Cents {
    fn greater_than(&self, max: i64) -> Option<bool> {
        Some(self.0 > max)
    }

    fn less_than(&self, min: i64) -> Option<bool> {
        Some(self.0 < min)
    }
}

#[derive(Debug, Deserialize, validator::Validate)]
struct Child {
    #[validate(range(max = 5))]
    level: u8,
}

#[derive(Debug, Deserialize, validator::Validate, validate_core::Validate)]
#[validate(schema(function = "whole"))]
struct User {
    #[validate(range(min = 1, exclusive_max = 100), custom(function = "by_value"))]
    age: u8,
    #[validate(length(min = 1, max = 6), custom(function = "by_text"), custom(function = by_any))]
    name: Option<String>,
    #[validate(regex(path = *WORD, message = "must match [a-z]{3,8}"))]
    again: Option<String>,
    #[validate(regex(path = ONCE), non_control_character, skip = false)]
    word: Option<String>,
    #[validate(length(max = 6), custom(function = "by_text"))]
    nick: Option<Name>,
    #[validate(length(equal = 6), email)]
    odd: Option<Odd>,
    #[validate(range(min = 5, exclusive_max = 20))]
    price: Option<Cents>,
    #[validate(range(max = 7.5))]
    weight: Option<ordered_float::OrderedFloat<f64>>,
    #[validate(contains(pattern = "a"), does_not_contain(pattern = "ab"))]
    labels: Option<HashMap<String, u8>>,
    #[serde(default)]
    first: String,
    #[serde(default)]
    #[validate(must_match(other = "first"))]
    second: String,
    #[validate(skip, length(min = 99))]
    skipped: Option<String>,
    #[validate(email)]
    email: Option<String>,
    #[validate(url)]
    url: Option<String>,
    #[validate(nested)]
    children: Option<Vec<Child>>,
    #[validate(nested)]
    child: Option<Box<Child>>,
}

#[test]
fn both_derives_give_one_verdict() {
    ONCE.get_or_init(|| WORD.clone());
    let (words, numbers) = (["", "a", "ab", "abc", "A", "a@b.co", "é\n", "https://a.co/b"], [0, 1, 5, 7, 20, 100]);
    let mut verdicts = [0, 0];
    for mut rng in (0..3000).map(fastrand::Rng::with_seed) {
        let mut input = json!({"age": 5});
        for _ in 0..rng.usize(1..3) {
            let (word, number) = (words[rng.usize(..words.len())], numbers[rng.usize(..numbers.len())]);
            let texts =
                ["name", "word", "nick", "odd", "skipped", "second", "email", "url"].map(|key| (key, json!(word)));
            let others = [
                ("age", json!(number)),
                ("price", json!(number)),
                ("weight", json!(number)),
                ("labels", json!({"a": 1, word: 1})),
            ];
            let nested = [
                ("children", json!([{"level": number}])),
                ("child", json!({"level": number})),
                ("labels", json!({word: 1})),
            ];
            let (key, value) = rng.choice([&texts[..], &others, &nested].concat()).unwrap();
            input[key] = value;
        }
        let user: User = serde_json::from_value(input.clone()).unwrap();
        let keys = |errors: ValidationErrors| errors.0.into_keys().collect::<std::collections::BTreeSet<_>>();
        assert_eq!(ours(&user).map_err(ValidationErrors::from).map_err(keys), theirs(&user).map_err(keys), "{input}");
        verdicts[usize::from(theirs(&user).is_ok())] += 1;
    }
    assert!(verdicts.iter().all(|count| *count > 700), "{verdicts:?}");
}

#[test]
fn errors_go_both_ways() {
    let input = r#"{"age": 7, "name": "", "again": "A", "children": [{"level": 1}, {"level": 9}], "email": 1}"#;
    let report = from_json::<User>(input).unwrap_err();
    assert_eq!(
        codes::<()>(Err(report.clone())),
        ["/age mine", "/name too_short", "/again pattern", "/email invalid_type", "/children/1/level range"]
    );
    let tree = json!(ValidationErrors::from(report));
    assert_eq!(tree["age"], json!([{"code": "mine", "message": "is refused", "params": {"limit": 7}}]));
    assert_eq!(tree["name"], json!([{"code": "length", "message": null, "params": {"min": 1}}]));
    assert_eq!(tree["again"][0]["message"], "must match [a-z]{3,8}");
    assert_eq!(tree["email"][0]["message"], "must be a string, not a number");
    assert_eq!(tree["children"], json!({"1": {"level": [{"code": "range", "message": null, "params": {"max": 5}}]}}));

    #[derive(Debug, Deserialize, validator::Validate, validate_core::Validate)]
    #[validate(nest_all_fields)]
    struct Family {
        parent: User,
        child: Child,
    }
    let family: Family = serde_json::from_value(json!({"parent": {"age": 20}, "child": {"level": 9}})).unwrap();
    assert_eq!(json!(ValidationErrors::from(ours(&family).unwrap_err()))["parent"]["__all__"][0]["code"], "mine");
    assert_eq!(codes(ours(&family)), ["/parent mine", "/child/level range"]);
    assert_eq!(codes(theirs(&family).map_err(Report::from)), ["/child/level range", "/parent mine"]);
}

#[test]
fn a_function_gets_what_that_derive_would_pass() {
    #[derive(validator::Validate, validate_core::Validate)]
    struct Borrowed<'a> {
        #[validate(custom(function = "by_two_references"))]
        text: Option<&'a str>,
        #[validate(custom(function = "by_text"))]
        cow: Cow<'a, str>,
    }
    assert_eq!(codes(ours(&Borrowed { text: Some("ab"), cow: "ab".into() })), ["/text mine", "/cow mine"]);

    struct ByHand(Child);
    impl validate_core::Validate for ByHand {
        fn check(&self, check: &Check<'_>) {
            check.include(theirs(&self.0));
        }
    }
    assert_eq!(codes(ours(&vec![ByHand(Child { level: 9 })])), ["/0/level range"]);
}

#[test]
fn skip_takes_a_value_as_theirs_does() {
    #[derive(validator::Validate, validate_core::Validate)]
    struct Skipped {
        #[validate(skip = true, length(min = 5))]
        name: String,
    }
    let skipped = Skipped { name: "a".into() };
    assert!(validator::Validate::validate(&skipped).is_ok() && validate_core::Validate::is_valid(&skipped));
}
