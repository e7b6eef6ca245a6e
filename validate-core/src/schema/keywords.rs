//! The derive's rules as JSON Schema keywords, for export, the shorthand and the builder.

use super::check::Format;
use crate::document::Kinds;
use crate::report::Issue;
use crate::rules;
use crate::rules::bounds::Op;
use serde_json::{Map, Value, json};
use std::string::{String, ToString};
use std::sync::Arc;
use std::vec::Vec;

pub(crate) type Keywords = Map<String, Value>;

/// Names the rule that the `pattern` or `format` beside it stands for, so that a schema which is
/// loaded again reports that rule's code. Other validators pass over it.
pub(super) const RULE: &str = "x-rule";

type TextTest = fn(&str, &str) -> Result<(), Issue>;

/// Each rule on text, its keyword and that keyword's argument, in which `{}` is the rule's own.
/// Last is its test, if it has one. An exported schema then names it under [`RULE`], and runs it when it is loaded.
const TEXT_RULES: &[(&str, &str, &str, Option<TextTest>)] = &[
    ("contains", "pattern", "{}", Some(rules::contains)),
    ("starts_with", "pattern", "^{}", Some(rules::starts_with)),
    ("ends_with", "pattern", "{}$", Some(rules::ends_with)),
    (
        "not_blank",
        "pattern",
        r"[^\t-\r \u0085\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]",
        Some(|text, _| rules::not_blank(text)),
    ),
    ("ascii", "pattern", r"^[\u0000-\u007f]*$", Some(|text, _| rules::ascii(text))),
    ("alphanumeric", "pattern", r"^[\p{Alphabetic}\p{N}]*$", Some(|text, _| rules::alphanumeric(text))),
    ("no_control", "pattern", r"^[^\u0000-\u001f\u007f-\u009f]*$", Some(|text, _| rules::no_control(text))),
    ("email", "format", "email", Some(|text, _| rules::email(text))),
    #[cfg(feature = "url")]
    ("url", "format", "uri", Some(|text, _| rules::url(text, &[]))),
    ("uri", "format", "uri", None),
    ("uuid", "format", "uuid", None),
    ("ip", "format", "ip", None),
    ("ipv4", "format", "ipv4", None),
    ("ipv6", "format", "ipv6", None),
    ("hostname", "format", "hostname", None),
    ("date", "format", "date", None),
    ("time", "format", "time", None),
    ("date_time", "format", "date-time", None),
    ("duration", "format", "duration", None),
    ("credit_card", "format", "credit-card", None),
    #[cfg(feature = "phone")]
    ("phone", "format", "phone", None),
];

/// The rules that take no schema or list of rules, with the type of their argument.
pub(super) fn simple_rules() -> Vec<(&'static str, Kinds)> {
    let mut rules = std::vec![
        ("min", Kinds::NUMBER),
        ("max", Kinds::NUMBER),
        ("gt", Kinds::NUMBER),
        ("lt", Kinds::NUMBER),
        ("len", Kinds::NUMBER),
        ("multiple_of", Kinds::NUMBER),
        ("eq", Kinds::ALL),
        ("ne", Kinds::ALL),
        ("one_of", Kinds::ARRAY),
        ("none_of", Kinds::ARRAY),
        ("unique", Kinds::BOOLEAN),
        ("pattern", Kinds::STRING),
    ];
    for (name, _, template, _) in TEXT_RULES {
        rules.push((name, if template.contains("{}") { Kinds::STRING } else { Kinds::BOOLEAN }));
    }
    rules
}

/// The check that [`RULE`] names, if `keyword` has the argument which that rule gives it.
pub(super) fn named_rule(rule: &Value, keyword: &str, argument: &Value) -> Option<Format> {
    let (name, part) = rule.as_object()?.iter().next()?;
    let test = TEXT_RULES.iter().find(|(other, ..)| other == name)?.3?;
    let part_text = part.as_str().unwrap_or_default().to_string();
    (text_rule(name, part)?.get(keyword) == Some(argument))
        .then(|| Arc::new(move |text: &str| test(text, &part_text)) as Format)
}

fn text_rule(name: &str, argument: &Value) -> Option<Keywords> {
    let (_, keyword, template, test) = TEXT_RULES.iter().find(|(other, ..)| *other == name)?;
    let mut part = String::new();
    for c in argument.as_str().unwrap_or_default().chars() {
        if r"\^$.|?*+()[]{}/".contains(c) {
            part.push('\\');
        }
        part.push(c);
    }
    let mut keywords = one(keyword, template.replacen("{}", &part, 1));
    if test.is_some() {
        keywords.insert(RULE.into(), one(name, argument.clone()).into());
    }
    Some(keywords)
}

pub(crate) fn one(keyword: &str, argument: impl Into<Value>) -> Keywords {
    let mut keywords = Keywords::new();
    keywords.insert(keyword.into(), argument.into());
    keywords
}

/// Removes those keywords, and keeps the order of the others.
pub(super) fn remove_all(schema: &mut Keywords, keywords: &[&str]) {
    schema.retain(|keyword, _| !keywords.contains(&keyword.as_str()));
}

/// The keywords of one simple rule on values of these types. `None` if it has none.
pub(crate) fn of_rule(name: &str, argument: &Value, kinds: Kinds) -> Option<Keywords> {
    if let Some(op) = Op::named(name) {
        return bound(op, argument, kinds);
    }
    Some(match name {
        "eq" => one("const", argument.clone()),
        "ne" => one("not", one("const", argument.clone())),
        "one_of" => one("enum", argument.clone()),
        "none_of" => one("not", one("enum", argument.clone())),
        "multiple_of" => one("multipleOf", argument.as_number()?.clone()),
        "unique" => one("uniqueItems", true),
        // JSON has no other numbers.
        "finite" => Keywords::new(),
        _ if !kinds.has(Kinds::STRING) => return None,
        "pattern" => {
            let portable = argument.as_str().and_then(super::export::pattern::portable);
            one("pattern", portable.map_or_else(|| argument.clone(), Value::from))
        }
        "does_not_contain" => {
            one("not", json!({"type": "string", "pattern": text_rule("contains", argument)?.get("pattern")}))
        }
        _ => return text_rule(name, argument),
    })
}

pub(super) fn bound(op: Op, argument: &Value, kinds: Kinds) -> Option<Keywords> {
    let mut keywords = Keywords::new();
    let number = argument.as_f64()?;
    if kinds.has(Kinds::NUMBER) {
        let keyword = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"].get(op as usize);
        if let Some(keyword) = keyword {
            keywords.insert(keyword.to_string(), argument.clone());
        }
    }
    let (least, most) = match op {
        Op::Min => (Some(number.ceil()), None),
        Op::Gt => (Some(number.floor() + 1.0), None),
        Op::Max => (None, Some(number.floor())),
        Op::Lt => (None, Some(number.ceil() - 1.0)),
        Op::Len => (Some(number.ceil()), Some(number.floor())),
    };
    for (kind, unit) in [(Kinds::STRING, "Length"), (Kinds::ARRAY, "Items"), (Kinds::OBJECT, "Properties")] {
        // No length is below zero, which a lower bound of one beside an upper one of zero says.
        let least = if most.is_some_and(|most| most < 0.0) { Some(1.0) } else { least };
        for &(side, count) in &[("min", least), ("max", most)] {
            if kinds.has(kind)
                && let Some(count) = count
            {
                keywords.insert(std::format!("{side}{unit}"), (count as u64).into());
            }
        }
    }
    Some(keywords)
}

/// Adds keywords to a schema, so that the old and the new both hold.
pub(crate) fn merge(schema: &mut Keywords, more: Keywords) {
    let has_rule = |keywords: &Keywords| keywords.contains_key(RULE);
    if has_rule(&more) && more.keys().any(|keyword| schema.contains_key(keyword)) {
        return all_of(schema, more.into());
    }
    for (keyword, argument) in more {
        let is_lower = keyword.starts_with("min") || keyword == "exclusiveMinimum";
        match (schema.get_mut(&keyword), argument) {
            (None, argument) => drop(schema.insert(keyword, argument)),
            (Some(old), new) if *old == new => {}
            (Some(old @ Value::Number(_)), new)
                if is_lower || keyword.starts_with("max") || keyword == "exclusiveMaximum" =>
            {
                if crate::document::value::order(&new, old).is_gt() == is_lower {
                    *old = new;
                }
            }
            (Some(Value::Object(old)), Value::Object(new))
                if ["items", "additionalProperties", "propertyNames"].contains(&&*keyword) =>
            {
                merge(old, new)
            }
            (_, Value::Array(schemas)) if keyword == "allOf" => {
                for more in schemas {
                    all_of(schema, more);
                }
            }
            (_, argument) => all_of(schema, one(&keyword, argument).into()),
        }
    }
}

pub(super) fn all_of(schema: &mut Keywords, more: Value) {
    if let Value::Array(schemas) = schema.entry("allOf").or_insert_with(|| Value::Array(Vec::new())) {
        schemas.push(more);
    }
}

/// `type` for these kinds; nothing for all of them.
pub(crate) fn of_kinds(kinds: Kinds) -> Keywords {
    match kinds.names()[..] {
        _ if kinds == Kinds::ALL => Keywords::new(),
        [] => one("not", Keywords::new()),
        [name] => one("type", name),
        ref names => one("type", names),
    }
}

/// The schema, or null.
pub(crate) fn nullable(mut schema: Keywords) -> Keywords {
    let is_about_type =
        ["$ref", "const", "not", "allOf", "anyOf", "oneOf"].iter().all(|keyword| !schema.contains_key(*keyword));
    if !is_about_type {
        return one("anyOf", json!([schema, {"type": "null"}]));
    }
    for (keyword, none) in [("type", json!("null")), ("enum", Value::Null)] {
        match schema.get_mut(keyword) {
            Some(Value::Array(values)) if !values.contains(&none) => values.push(none),
            Some(name @ Value::String(_)) if *name != none => *name = json!([name, none]),
            _ => {}
        }
    }
    schema
}
