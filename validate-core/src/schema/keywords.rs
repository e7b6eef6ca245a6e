//! The derive's rules as JSON Schema keywords, for export, the shorthand and the builder.

use super::check;
use crate::document::Kinds;
use crate::rules;
use crate::rules::bounds::Op;
use crate::rules::formats::row::InSchema;
use crate::rules::formats::table::Format;
use crate::validate::info::Relation;
use serde_json::{Map, Value, json};
use std::string::{String, ToString};
use std::sync::Arc;
use std::vec::Vec;

pub(crate) type Keywords = Map<String, Value>;

/// Names the rule that the `pattern` or `format` beside it stands for, so that a schema which is
/// loaded again reports that rule's code. Other validators pass over it.
pub(crate) const RULE: &str = "x-rule";

/// A rule that takes no schema or list of rules, without its argument.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum SimpleRule {
    Bound(Op),
    Relation(Relation),
    Format(Format),
    Unique,
}

impl SimpleRule {
    /// All of them, but for the formats whose feature is off.
    #[cfg_attr(unoptimized, inline)]
    pub fn all() -> Vec<Self> {
        let mut all = std::vec![Self::Unique];
        for op in Op::ALL {
            all.push(Self::Bound(*op));
        }
        for relation in Relation::ALL {
            all.push(Self::Relation(*relation));
        }
        for format in Format::ALL {
            if format.missing_feature().is_none() {
                all.push(Self::Format(*format));
            }
        }
        all
    }

    /// The rule that a schema or an issue names.
    #[cfg_attr(unoptimized, inline)]
    pub fn named(name: &str) -> Option<Self> {
        Self::all().into_iter().find(|rule| rule.name() == name)
    }

    #[cfg_attr(unoptimized, inline)]
    pub fn name(self) -> &'static str {
        match self {
            Self::Bound(op) => op.name(),
            Self::Relation(relation) => relation.name(),
            Self::Format(format) => format.name(),
            Self::Unique => "unique",
        }
    }

    /// Its keywords on values of these types. `None` if it has none.
    #[cfg_attr(unoptimized, inline)]
    pub fn keywords(self, argument: &Value, kinds: Kinds) -> Option<Keywords> {
        match self {
            Self::Bound(op) => bound(op, argument, kinds),
            Self::Relation(relation) => of_relation(relation, argument, kinds),
            Self::Format(format) => kinds.has(Kinds::STRING).then(|| of_format(format, argument)),
            Self::Unique => Some(one("uniqueItems", true)),
        }
    }

    /// The keywords, with the rule's name beside them.
    #[cfg_attr(unoptimized, inline)]
    fn marked(self, mut keywords: Keywords, argument: &Value) -> Keywords {
        keywords.insert(RULE.into(), one(self.name(), argument.clone()).into());
        keywords
    }
}

#[cfg_attr(unoptimized, inline)]
fn of_relation(relation: Relation, argument: &Value, kinds: Kinds) -> Option<Keywords> {
    let on_text = |keywords| kinds.has(Kinds::STRING).then_some(keywords);
    let part = escaped(argument.as_str().unwrap_or_default());
    let marked = |pattern: String| on_text(SimpleRule::Relation(relation).marked(one("pattern", pattern), argument));
    match relation {
        Relation::Eq => Some(one("const", argument.clone())),
        Relation::Ne => Some(one("not", one("const", argument.clone()))),
        Relation::OneOf => Some(one("enum", argument.clone())),
        Relation::NoneOf => Some(one("not", one("enum", argument.clone()))),
        Relation::MultipleOf => Some(one("multipleOf", argument.as_number()?.clone())),
        Relation::Pattern => {
            let portable = argument.as_str().and_then(super::export::pattern::portable);
            on_text(one("pattern", portable.map_or_else(|| argument.clone(), Value::from)))
        }
        Relation::Contains => marked(part),
        Relation::StartsWith => marked(std::format!("^{part}")),
        Relation::EndsWith => marked(part + "$"),
        Relation::DoesNotContain => on_text(one("not", json!({"type": "string", "pattern": part}))),
        Relation::UuidVersion => {
            let version = argument.as_u64()?;
            let digit = "[0-9A-Fa-f]";
            let mut keywords = marked(std::format!(
                "^{digit}{{8}}-{digit}{{4}}-{version}{digit}{{3}}-[89ABab]{digit}{{3}}-{digit}{{12}}$"
            ))?;
            // Client generators choose their type by it.
            keywords.insert("format".into(), "uuid".into());
            Some(keywords)
        }
        Relation::Parses => None,
        // Only a file has one. See `export/requests.rs`.
        Relation::ContentType => None,
    }
}

#[cfg_attr(unoptimized, inline)]
fn of_format(format: Format, argument: &Value) -> Keywords {
    let in_schema = format.in_schema();
    let keywords = match in_schema {
        InSchema::Standard(name) | InSchema::Own(name) | InSchema::Wider(name) => one("format", name),
        InSchema::Pattern(source) | InSchema::WiderPattern(source) => one("pattern", source),
    };
    if in_schema.names_the_rule() { keywords } else { SimpleRule::Format(format).marked(keywords, argument) }
}

/// A pattern that matches the text.
#[cfg_attr(unoptimized, inline)]
fn escaped(text: &str) -> String {
    let mut pattern = String::new();
    for c in text.chars() {
        if r"\^$.|?*+()[]{}/".contains(c) {
            pattern.push('\\');
        }
        pattern.push(c);
    }
    pattern
}

/// The format that [`RULE`] names, if the pattern beside it takes other texts too.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn format_behind_pattern(mark: &Value) -> Option<Format> {
    let name = mark.as_object()?.keys().next()?;
    let is_named = |format: &Format| format.name() == name && matches!(format.in_schema(), InSchema::WiderPattern(_));
    Format::ALL.iter().copied().find(is_named)
}

/// The check that [`RULE`] names, if `keyword` has the argument which that rule gives it.
#[cfg_attr(unoptimized, inline)]
pub(super) fn named_rule(mark: &Value, keyword: &str, argument: &Value) -> Option<check::Format> {
    let (name, own_argument) = mark.as_object()?.iter().next()?;
    let rule = SimpleRule::named(name)?;
    let keywords = rule.keywords(own_argument, Kinds::STRING)?;
    // Stored schemas have this pattern, which takes no combining marks, for the same rule.
    let is_stored = rule == SimpleRule::Format(Format::Alphanumeric) && *argument == r"^[\p{Alphabetic}\p{N}]*$";
    if !keywords.contains_key(RULE) || keywords.get(keyword) != Some(argument) && !is_stored {
        return None;
    }
    let part = own_argument.as_str().unwrap_or_default().to_string();
    let test: fn(&str, &str) -> _ = match rule {
        SimpleRule::Format(format) => return Some(Arc::new(format.test()?)),
        SimpleRule::Relation(Relation::Contains) => rules::contains,
        SimpleRule::Relation(Relation::StartsWith) => rules::starts_with,
        SimpleRule::Relation(Relation::EndsWith) => rules::ends_with,
        SimpleRule::Relation(Relation::UuidVersion) => {
            let version = u8::try_from(own_argument.as_u64()?).ok()?;
            // It has two keywords, and one of them reports.
            let reports = keyword == "pattern";
            return Some(Arc::new(move |text: &str| if reports { rules::uuid_version(text, version) } else { Ok(()) }));
        }
        // No other has the mark.
        SimpleRule::Relation(_) | SimpleRule::Bound(_) | SimpleRule::Unique => return None,
    };
    Some(Arc::new(move |text: &str| test(text, &part)))
}

pub(crate) fn one(keyword: &str, argument: impl Into<Value>) -> Keywords {
    let mut keywords = Keywords::new();
    keywords.insert(keyword.into(), argument.into());
    keywords
}

/// Removes those keywords, and keeps the order of the others.
#[cfg_attr(unoptimized, inline)]
pub(super) fn remove_all(schema: &mut Keywords, keywords: &[&str]) {
    schema.retain(|keyword, _| !keywords.contains(&keyword.as_str()));
}

#[cfg_attr(unoptimized, inline)]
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
#[cfg_attr(unoptimized, inline)]
pub(crate) fn merge(schema: &mut Keywords, more: Keywords) {
    // These mean something only beside the keywords that they came with.
    let is_tied = [RULE, "contains", "if"].iter().any(|keyword| more.contains_key(*keyword));
    if is_tied && more.keys().any(|keyword| schema.contains_key(keyword)) {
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

#[cfg_attr(unoptimized, inline)]
pub(super) fn all_of(schema: &mut Keywords, more: Value) {
    if let Value::Array(schemas) = schema.entry("allOf").or_insert_with(|| Value::Array(Vec::new())) {
        schemas.push(more);
    }
}

/// `type` for these kinds; nothing for all of them.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn of_kinds(kinds: Kinds) -> Keywords {
    match kinds.names()[..] {
        _ if kinds == Kinds::ALL => Keywords::new(),
        [] => one("not", Keywords::new()),
        [name] => one("type", name),
        ref names => one("type", names),
    }
}

/// The schema, or null.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn nullable(mut schema: Keywords) -> Keywords {
    let is_about_type =
        ["$ref", "const", "not", "allOf", "anyOf", "oneOf", "if"].iter().all(|keyword| !schema.contains_key(*keyword));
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

/// The types that the argument of `type` names.
#[cfg(any(feature = "config", feature = "proptest"))]
#[cfg_attr(unoptimized, inline)]
pub(crate) fn kinds_named(argument: &Value) -> Kinds {
    let names = argument.as_array().map_or(core::slice::from_ref(argument), Vec::as_slice);
    names.iter().filter_map(Value::as_str).filter_map(Kinds::named).fold(Kinds::NONE, Kinds::or)
}
