//! Sends the samples of a row down every way that a format takes.

use super::row::InSchema;
use super::table::Format;
use crate::{FormState, Generator, Report, Schema, Validate, from_value};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use serde_core::de::DeserializeOwned;
use serde_json::{Value, json};
use std::string::{String, ToString};
use std::vec::Vec;

fn messages<T>(result: Result<T, Report>) -> String {
    result.err().map(|report| report.to_string()).unwrap_or_default()
}

/// `T` has one field, `text`, with that format.
pub(super) fn try_row<T: Validate + DeserializeOwned + 'static>(format: Format, passes: &[&str], fails: &[&str]) {
    assert!(!passes.is_empty() && !fails.is_empty());
    assert_eq!(format.message().id, format.name());
    for (samples, is_valid) in [(passes, true), (fails, false)] {
        for text in samples {
            try_sample::<T>(format, text, is_valid);
        }
    }
    try_form::<T>(format);
    try_generator::<T>(format);
}

fn try_sample<T: Validate + DeserializeOwned + 'static>(format: Format, text: &str, is_valid: bool) {
    let input = json!({"text": text});
    let expected = if is_valid { String::new() } else { std::format!("text: {}", format.message().english) };
    assert_eq!(messages(from_value::<T>(&input)), expected, "the derive, on {text:?}");
    assert_ne!(format.judge(text), Some(!is_valid), "`valid!`, on {text:?}");

    let shorthand = Schema::from_shorthand(&json!({"text": {"$type": "string", format.name(): true}})).unwrap();
    assert_eq!(messages(shorthand.validate(&input)), expected, "the shorthand, on {text:?}");
    let reloaded = Schema::from_json_schema(&shorthand.to_json_schema()).unwrap();
    assert_eq!(messages(reloaded.validate(&input)), expected, "the shorthand's JSON Schema, on {text:?}");

    // Another validator sees only the keyword.
    let mut exported = Schema::of::<T>().to_json_schema();
    exported["properties"]["text"].as_object_mut().unwrap().remove("x-rule");
    let is_taken = Schema::from_json_schema(&exported).unwrap().validate(&input).is_ok();
    match format.in_schema() {
        InSchema::Standard(_) | InSchema::Own(_) | InSchema::Pattern(_) => {
            assert_eq!(is_taken, is_valid, "the keyword, on {text:?}");
        }
        InSchema::WiderPattern(_) => assert!(is_taken || !is_valid, "the keyword, on {text:?}"),
        // The standard's formats are ASCII.
        InSchema::Wider(_) => assert!(is_taken || !is_valid || !text.is_ascii(), "the keyword, on {text:?}"),
    }
}

fn try_form<T: Validate + DeserializeOwned + 'static>(format: Format) {
    let form = FormState::blank::<T>();
    let attributes = form.field("text").attributes();
    let value_of = |wanted: &str| attributes.iter().find(|(name, _)| *name == wanted).map(|(_, value)| &**value);
    assert_eq!(value_of("type"), Some(format.input_type().unwrap_or("text")));
    assert_eq!(value_of("required").is_some(), from_value::<T>(&json!({"text": ""})).is_err());
}

fn try_generator<T: Validate + DeserializeOwned + 'static>(format: Format) {
    let generator = Generator::<T>::new();
    let mut runner = TestRunner::deterministic();
    let mut valid: Vec<Value> = Vec::new();
    let mut is_broken = false;
    for _ in 0..40 {
        valid.push(generator.valid_json().new_tree(&mut runner).unwrap().current());
        is_broken |= generator.invalid_json().new_tree(&mut runner).unwrap().current().code() == format.name();
    }
    assert!(valid.iter().all(|input| from_value::<T>(input).is_ok()), "{valid:?}");
    assert!(valid.iter().any(|input| *input != valid[0]), "the generator has only {}", valid[0]);
    assert!(is_broken, "the generator never breaks it");
}
