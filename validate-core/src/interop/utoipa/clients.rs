//! Puts an exported schema into the shape from which client generators make the right types.
//!
//! A generator reads `anyOf` as a union of types, even where the branches are only rules, and copies bounds into code
//! in which they may not fit.

use super::PartialSchema;
use crate::document::value;
use crate::interop::move_under_then;
use crate::schema::keywords::{Keywords, merge, nullable, one};
use serde_json::{Value, json};
use std::vec::Vec;

const COMBINATORS: [&str; 3] = ["allOf", "anyOf", "oneOf"];

pub(super) fn adapt(schema: &mut Keywords) {
    merge_with_null(schema);
    // openapi-generator has no type in Go for a value that can only be null.
    if schema.get("type").is_some_and(|kind| kind == "null") {
        schema.insert("type".into(), json!(["object", "null"]));
        merge(schema, one("not", one("type", "object")));
    }
    // A client sends the default of each field that it is not given, which a server may refuse of this one.
    if schema.contains_key("readOnly") {
        schema.remove("default");
    }
    set_rules_aside(schema);
    adapt_integer(schema);
    adapt_object(schema);
    for (keyword, argument) in schema {
        let parts: Vec<&mut Value> = match (keyword.as_str(), argument) {
            ("properties", Value::Object(properties)) => properties.values_mut().collect(),
            ("allOf" | "anyOf" | "oneOf" | "prefixItems", Value::Array(schemas)) => schemas.iter_mut().collect(),
            ("items" | "additionalProperties" | "unevaluatedProperties" | "propertyNames", part) => std::vec![part],
            _ => continue,
        };
        let is_union = keyword == "anyOf" || keyword == "oneOf";
        for part in parts.into_iter().filter_map(Value::as_object_mut) {
            if !is_union || part.get("type").is_none_or(|kind| kind != "null") {
                adapt(part);
            }
        }
    }
}

/// Whether the schema says what type a value has, and is not only rules for it.
pub(super) fn declares_type(schema: &Keywords) -> bool {
    schema.contains_key("$ref")
        || schema.get("type").is_some_and(|kind| kind != "null")
        || COMBINATORS.iter().any(|keyword| has_typed_branch(schema, keyword))
}

/// Whether a value that is not null has that type.
fn has_type(schema: &Keywords, name: &str) -> bool {
    schema.get("type").is_some_and(|kind| kind == name || *kind == json!([name, "null"]))
}

fn has_typed_branch(schema: &Keywords, keyword: &str) -> bool {
    let branches = schema.get(keyword).and_then(Value::as_array);
    branches.into_iter().flatten().filter_map(Value::as_object).any(declares_type)
}

/// Turns `anyOf` one type and null into a list of types, as utoipa has it. The rules that would refuse null are then
/// asserted only of the other type.
fn merge_with_null(schema: &mut Keywords) {
    let Some([Value::Object(inner), null]) = schema.get("anyOf").and_then(Value::as_array).map(Vec::as_slice) else {
        return;
    };
    let is_plain = inner.get("type").is_some_and(Value::is_string)
        && !COMBINATORS.iter().any(|keyword| has_typed_branch(inner, keyword));
    if !is_plain || *null != json!({"type": "null"}) || schema.contains_key("type") || schema.contains_key("if") {
        return;
    }
    let mut inner = inner.clone();
    move_under_then(&mut inner, &|keyword| COMBINATORS.contains(&keyword) || ["not", "const", "if"].contains(&keyword));
    let aside: Keywords = ["if", "then"].into_iter().filter_map(|it| Some((it.into(), inner.remove(it)?))).collect();
    schema.remove("anyOf");
    for (keyword, argument) in nullable(inner).into_iter().chain(aside) {
        schema.entry(keyword).or_insert(argument);
    }
}

/// Moves the rules that a generator would take for types to where it does not look.
fn set_rules_aside(schema: &mut Keywords) {
    if !declares_type(schema) {
        return;
    }
    // `allOf` may have a flattened enum, which stays, beside the rules.
    let mut variants = Vec::new();
    if let Some(Value::Array(parts)) = schema.get_mut("allOf") {
        variants.extend(parts.extract_if(.., |part| part.as_object().is_some_and(declares_type)));
        if parts.is_empty() {
            schema.remove("allOf");
        }
    }
    let mut moved: Vec<_> = COMBINATORS.into_iter().filter(|keyword| !has_typed_branch(schema, keyword)).collect();
    if schema.contains_key("$ref") {
        moved.extend(["properties", "required", "items", "additionalProperties", "propertyNames", "enum", "const"]);
    }
    // Generated code would measure a file or a date as it does text, and compare a decimal's text with a number.
    if schema.get("format").is_some_and(|format| format == "binary" || format == "date" || format == "date-time") {
        moved.extend(["minLength", "maxLength"]);
    }
    if has_type(schema, "string") {
        moved.extend(["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"]);
    }
    move_under_then(schema, &|keyword| moved.contains(&keyword));
    if !variants.is_empty() {
        merge(schema, one("allOf", variants));
    }
}

/// Gives an integer the format that utoipa's derive would, and no number that a client's type for that cannot hold.
fn adapt_integer(schema: &mut Keywords) {
    let Some(format) = schema.get("format").and_then(Value::as_str) else { return };
    // utoipa has other formats under its feature `non_strict_integers`, so it is asked.
    let (theirs, own_bounds) = match format {
        "int8" => (i8::schema(), None),
        "int16" => (i16::schema(), None),
        "int32" => (i32::schema(), Some([json!(i32::MIN), json!(i32::MAX)])),
        "int64" => (i64::schema(), Some([json!(i64::MIN), json!(i64::MAX)])),
        "int128" => (i128::schema(), None),
        "uint8" => (u8::schema(), None),
        "uint16" => (u16::schema(), None),
        "uint32" => (u32::schema(), Some([Value::Null, json!(u32::MAX)])),
        "uint64" => (u64::schema(), Some([Value::Null, json!(u64::MAX)])),
        "uint128" => (u128::schema(), None),
        _ => return,
    };
    for (keyword, bound) in ["minimum", "maximum"].into_iter().zip(own_bounds.into_iter().flatten()) {
        if schema.get(keyword) == Some(&bound) {
            schema.remove(keyword);
        }
    }
    let is_beyond = |keyword: &str, number: &Value, [least, greatest]: [i64; 2]| {
        ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "default"].contains(&keyword)
            && number.is_number()
            && (value::order(number, &least.into()).is_lt() || value::order(number, &greatest.into()).is_gt())
    };
    schema.retain(|keyword, number| !is_beyond(keyword, number, [i64::MIN, i64::MAX]));
    let is_wide = schema.iter().any(|(keyword, number)| is_beyond(keyword, number, [i32::MIN.into(), i32::MAX.into()]));
    match json!(theirs).get("format") {
        Some(format) if format == "int32" && is_wide => schema.insert("format".into(), "int64".into()),
        Some(format) => schema.insert("format".into(), format.clone()),
        None => schema.remove("format"),
    };
}

fn adapt_object(schema: &mut Keywords) {
    if has_type(schema, "object") && !schema.contains_key("properties") {
        match schema.get_mut("additionalProperties") {
            Some(values) if *values == json!({}) => *values = true.into(),
            Some(_) => {}
            // openapi-typescript lets an object without either have no entries.
            None => drop(schema.insert("additionalProperties".into(), true.into())),
        }
        schema.entry("propertyNames").or_insert_with(|| json!({}));
    }
    if let Some(Value::Object(keys)) = schema.get_mut("propertyNames") {
        keys.insert("type".into(), "string".into());
    }
}
