//! Schemas by example, which are expanded to JSON Schema and then loaded as such.

use super::keywords::{self, Keywords, merge, one};
use super::{Registry, Schema, load as compile};
use crate::document::{Doc, Kinds, value};
use crate::report::message as m;
use crate::report::{Issue, Path, Report, Segment};
use crate::rules;
use serde_json::{Map, Value};
use std::collections::BTreeMap;
use std::string::String;
use std::vec::Vec;

/// The key that marks an object as the long form, and not as a list of fields.
const TYPE: &str = "$type";

pub(super) fn load(registry: &Registry, definition: &Value) -> Result<Schema, Report> {
    if !value::is_within(definition, crate::document::MAX_DEPTH) {
        return Err(Issue::with(&m::TOO_DEEP, crate::document::MAX_DEPTH).into());
    }
    let mut expander = Expander { registry, report: Report::new(), origins: BTreeMap::new() };
    let schema = expander.expand(definition, &Path::root(), &Path::root());
    let loaded = compile::load(registry, definition, &schema, &compile::Attachments::new());
    let moved: Vec<_> =
        loaded.as_ref().err().into_iter().flatten().map(|issue| expander.traced(issue.clone())).collect();
    expander.report.extend(moved);
    expander.report.into_result().and(loaded)
}

struct Expander<'a> {
    registry: &'a Registry,
    report: Report,
    /// For places in the expanded form, where they come from.
    origins: BTreeMap<Path, Path>,
}

impl Expander<'_> {
    fn fault(&mut self, path: &Path, mut issue: Issue) {
        issue.path = path.clone();
        self.report.push(issue);
    }

    /// Moves an issue from the expanded form to what the author wrote.
    fn traced(&self, mut issue: Issue) -> Issue {
        let hops = issue.path.hops().to_vec();
        for length in (0..=hops.len()).rev() {
            let mut start = Path::root();
            start.extend(&hops[..length]);
            if let Some(origin) = self.origins.get(&start) {
                issue.path = origin.clone();
                issue.path.extend(&hops[length..]);
                break;
            }
        }
        issue
    }

    /// `from` is the place in the shorthand, and `to` that in the expanded form.
    fn expand(&mut self, schema: &Value, from: &Path, to: &Path) -> Value {
        self.origins.insert(to.clone(), from.clone());
        self.origins.insert(to.clone().join("type"), from.clone());
        match schema {
            Value::Bool(allowed) => return (*allowed).into(),
            Value::String(name) if name == "any" => Keywords::new(),
            Value::String(name) => one("type", name.as_str()),
            Value::Array(items) => {
                if let Err(issue) = rules::max(items, 1) {
                    self.fault(from, issue);
                }
                let item = items
                    .first()
                    .map(|item| ("items".into(), self.expand(item, &from.clone().join(0), &to.clone().join("items"))));
                value::object(one("type", "array").into_iter().chain(item))
            }
            Value::Object(long) if long.contains_key(TYPE) => self.long_form(long, from, to),
            Value::Object(fields) => self.fields(fields, from, to),
            _ => {
                self.fault(
                    from,
                    Issue::with(&m::INVALID_SCHEMA, "is no type; for rules, write {\"$type\": …, \"min\": …}"),
                );
                Keywords::new()
            }
        }
        .into()
    }

    fn fields(&mut self, fields: &Map<String, Value>, from: &Path, to: &Path) -> Keywords {
        let (mut properties, mut required) = (Keywords::new(), Vec::new());
        for (key, schema) in fields {
            let (name, is_optional) = field_name(key);
            let from = from.clone().join(key);
            let expanded = self.expand(schema, &from, &to.clone().join("properties").join(&name));
            required
                .extend((!is_optional && expanded != false && expanded.get("default").is_none()).then(|| name.clone()));
            if properties.insert(name, expanded).is_some() {
                self.fault(&from, Issue::of(&m::DUPLICATE_FIELD));
            }
        }
        let mut schema = one("type", "object");
        schema.extend((!properties.is_empty()).then(|| ("properties".into(), properties.into())));
        schema.extend((!required.is_empty()).then(|| ("required".into(), required.into())));
        schema
    }

    fn long_form(&mut self, long: &Map<String, Value>, from: &Path, to: &Path) -> Keywords {
        let mut schema = match self.expand(&long[TYPE], &from.clone().join(TYPE), to) {
            Value::Object(schema) => schema,
            allowed => keywords::of_kinds(if allowed == true { Kinds::ALL } else { Kinds::NONE }),
        };
        self.origins.insert(to.clone(), from.clone());
        let kinds =
            schema.get("type").and_then(Value::as_str).and_then(|name| self.registry.kinds(name)).unwrap_or(Kinds::ALL);
        for (name, argument) in long.iter().filter(|(name, _)| *name != TYPE && *name != "nullable") {
            let from = from.clone().join(name);
            match self.rule(name, argument, kinds) {
                Ok(more) => {
                    self.origins.extend(more.keys().map(|keyword| (to.clone().join(keyword), from.clone())));
                    merge(&mut schema, more);
                }
                Err(issue) => self.fault(&from, issue),
            }
        }
        match long.get("nullable") {
            Some(Value::Bool(true)) => {
                // The default belongs to the field, not to one of its alternatives.
                let default = schema.remove("default");
                keywords::nullable(schema)
                    .into_iter()
                    .chain(default.map(|default| ("default".into(), default)))
                    .collect()
            }
            Some(other) if !other.is_boolean() => {
                self.fault(
                    &from.clone().join(Segment::Key("nullable")),
                    Kinds::BOOLEAN.mismatch(Doc::Json(other).view().kind()),
                );
                schema
            }
            _ => schema,
        }
    }

    fn rule(&self, name: &str, argument: &Value, kinds: Kinds) -> Result<Keywords, Issue> {
        let settings = [
            ("closed", Kinds::BOOLEAN),
            ("default", Kinds::ALL),
            ("label", Kinds::STRING),
            ("description", Kinds::STRING),
        ];
        let known = || keywords::simple_rules().chain(settings);
        let wanted = known().find(|(other, _)| *other == name).map(|(_, wanted)| wanted);
        let (Some(wanted), false) = (wanted, self.registry.is_own_keyword(name)) else {
            return match self.registry.is_own_keyword(name) || name.starts_with("x-") {
                true => Ok(one(name, argument.clone())),
                false => Err(crate::document::de_error::unknown_field(
                    name,
                    known().map(|(name, _)| name).chain(["nullable"]),
                )),
            };
        };
        let found = Doc::Json(argument).view().kind();
        if !wanted.has(found) {
            return Err(wanted.mismatch(found));
        }
        let fits = match name {
            "closed" => Kinds::OBJECT,
            "unique" => Kinds::ARRAY,
            "multiple_of" => Kinds::NUMBER,
            "len" => Kinds::STRING | Kinds::ARRAY | Kinds::OBJECT,
            _ if wanted == Kinds::NUMBER => Kinds::ALL.without(Kinds::NULL | Kinds::BOOLEAN),
            _ => Kinds::ALL,
        };
        if let Some(count) = argument.as_number().filter(|_| wanted == Kinds::NUMBER && !kinds.has(Kinds::NUMBER)) {
            rules::min(count, 0)?;
        }
        let keywords = match name {
            _ if wanted == Kinds::BOOLEAN && *argument == false => Some(Keywords::new()),
            "closed" => Some(one("additionalProperties", false)),
            "label" => Some(one("title", argument.clone())),
            "default" | "description" => Some(one(name, argument.clone())),
            _ => keywords::of_rule(name, argument, kinds),
        };
        keywords
            .filter(|_| fits.has(kinds))
            .ok_or_else(|| Issue::with(&m::INVALID_SCHEMA, "is not a rule for this type"))
    }
}

/// A last `?` makes a field optional. In a name, `?` at the end and `$` at the start are doubled.
fn field_name(key: &str) -> (String, bool) {
    let stem = key.trim_end_matches('?');
    let marks = key.len() - stem.len();
    let stem = if stem.starts_with("$$") { &stem[1..] } else { stem };
    (std::format!("{stem}{}", "?".repeat(marks / 2)), marks % 2 == 1)
}
