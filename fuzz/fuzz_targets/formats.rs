//! The format checks, date coercion, and direct patterns against the general engine.

#![no_main]

use serde_json::json;
use std::sync::LazyLock;
use validate_core::{Coerce, Schema, rules};

static FORMATS: LazyLock<Vec<(&str, Schema)>> = LazyLock::new(|| {
    let names = "date date-time email uri uri-reference iri uuid ip hostname time duration json-pointer relative-json-pointer credit-card phone";
    names.split(' ').map(|name| (name, Schema::from_json_schema(&json!({"format": name})).unwrap())).collect()
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let value = json!(text);
    for (name, schema) in FORMATS.iter() {
        let is_valid = schema.is_valid(&value);
        if *name == "email" && text.is_ascii() && rules::email(text).is_ok() {
            assert!(is_valid);
        }
        if name.starts_with("date") {
            let coerced = schema.coerce(value.clone(), Coerce::DATE);
            assert!(coerced == value || schema.is_valid(&coerced));
        }
    }
    drop(rules::url(text, &["https"]));

    // An empty group at the end keeps a pattern from the direct byte checks.
    if let Some((source, subject)) = text
        .split_once('\n')
        .filter(|(source, _)| source.len() < 30 && source.starts_with('^') && source.ends_with('$'))
        && let (Ok(direct), Ok(general)) = (rules::Pattern::new(source), rules::Pattern::new(&format!("{source}(?:)")))
    {
        assert_eq!(direct.is_match(subject), general.is_match(subject));
    }
});
