//! Lets a schema take more values.
//!
//! Where `anyOf` fails, an editor can only say that no branch fits. So each function adds to `type` where it can, as
//! most keywords concern only values of one type.

use crate::document::{Kinds, convert};
use crate::schema::keywords::{Keywords, kinds_named, of_kinds, one};
use serde_json::Value;
use std::vec::Vec;

/// The keywords that judge a value of any type.
const GENERAL: [&str; 7] = ["enum", "const", "not", "allOf", "anyOf", "oneOf", "$ref"];

fn has_any(schema: &Keywords, keywords: &[&str]) -> bool {
    keywords.iter().any(|keyword| schema.contains_key(*keyword))
}

fn kinds(schema: &Keywords) -> Kinds {
    schema.get("type").map_or(Kinds::ALL, kinds_named)
}

fn add_kinds(schema: &mut Keywords, more: Kinds) {
    let all = of_kinds(kinds(schema) | more);
    schema.remove("type");
    schema.extend(all);
}

pub(super) fn any_of(mut branches: Vec<Keywords>) -> Keywords {
    match branches.len() {
        0 => of_kinds(Kinds::NONE),
        1 => branches.remove(0),
        _ => one("anyOf", branches),
    }
}

pub(super) fn or_any(mut schema: Keywords, other: Keywords) -> Keywords {
    if let (1, Some(Value::Array(branches))) = (schema.len(), schema.get_mut("anyOf")) {
        branches.push(other.into());
        return schema;
    }
    any_of(std::vec![schema, other])
}

/// The schema, or any value of these types, of which it takes none so far.
pub(super) fn or_kinds(mut schema: Keywords, more: Kinds) -> Keywords {
    if has_any(&schema, &GENERAL) {
        return or_any(schema, of_kinds(more));
    }
    add_kinds(&mut schema, more);
    schema
}

/// The schema, or any string that matches the pattern.
pub(super) fn or_text(mut schema: Keywords, pattern: &str) -> Keywords {
    let takes_text = kinds(&schema).has(Kinds::STRING);
    if has_any(&schema, &GENERAL) || takes_text && has_any(&schema, &["minLength", "maxLength"]) {
        let mut text = of_kinds(Kinds::STRING);
        text.insert("pattern".into(), pattern.into());
        return or_any(schema, text);
    }
    match schema.get_mut("pattern") {
        Some(Value::String(own)) if takes_text => own.extend(["|", pattern]),
        _ if takes_text => {}
        _ => {
            add_kinds(&mut schema, Kinds::STRING);
            schema.insert("pattern".into(), pattern.into());
        }
    }
    schema
}

/// YAML's `version: 1.10` gives a string as it is written, while an editor sees a number.
pub(super) fn or_plain_scalars(schema: Keywords) -> Keywords {
    let looks_plain = |word: &Value| {
        word.as_str().is_some_and(|word| convert::number(word).is_some() || word.to_lowercase().parse::<bool>().is_ok())
    };
    let may_be_plain = match (schema.get("enum"), schema.get("const")) {
        (Some(Value::Array(words)), _) => words.iter().any(looks_plain),
        (_, Some(word)) => looks_plain(word),
        _ => true,
    };
    let is_text = kinds(&schema).has(Kinds::STRING) && !kinds(&schema).has(Kinds::NUMBER | Kinds::BOOLEAN);
    if cfg!(feature = "yaml") && may_be_plain && is_text {
        return or_kinds(schema, Kinds::NUMBER | Kinds::BOOLEAN);
    }
    schema
}

/// Takes these keywords out of a schema and of all that are in it.
pub(super) fn remove_keywords(schema: &mut Value, keywords: &[&str]) {
    match schema {
        Value::Array(schemas) => schemas.iter_mut().for_each(|schema| remove_keywords(schema, keywords)),
        Value::Object(schema) => {
            schema.retain(|keyword, _| !keywords.contains(&&**keyword));
            for (keyword, argument) in schema {
                match (&**keyword, argument) {
                    ("properties" | "$defs", Value::Object(named)) => {
                        named.values_mut().for_each(|schema| remove_keywords(schema, keywords));
                    }
                    // These hold values, and no schemas.
                    ("default" | "examples" | "enum" | "const", _) => {}
                    (_, argument) => remove_keywords(argument, keywords),
                }
            }
        }
        _ => {}
    }
}
