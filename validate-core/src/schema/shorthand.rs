//! Schemas by example, which are expanded to JSON Schema and then loaded as such.

use super::keywords::{self, Keywords, SimpleRule, merge, one};
use super::load::{self as compile, Loaded};
use super::vocabulary::Vocabulary;
use crate::collect::CollectVec;
use crate::document::names::NameMap;
use crate::document::{Kinds, value};
use crate::report::message as m;
use crate::report::{Issue, Path, Report, Segment};
use crate::rules;
use crate::rules::bounds::Op;
use crate::validate::info::Relation;
use serde_json::{Map, Value};
use std::string::String;
use std::vec::Vec;

/// The key that marks an object as the long form, and not as a list of fields.
const TYPE: &str = "$type";

#[cfg_attr(unoptimized, inline)]
pub(super) fn load(vocabulary: &Vocabulary, definition: &Value) -> Result<Loaded, Report> {
    if !value::is_within(definition, crate::document::MAX_DEPTH) {
        return Err(Issue::with(&m::TOO_DEEP, crate::document::MAX_DEPTH).into());
    }
    let mut expander = Expander { vocabulary, report: Report::new(), origins: NameMap::default() };
    let schema = expander.expand(definition, &Path::root(), &Path::root());
    match compile::load(vocabulary, &schema, &compile::Attachments::default()) {
        Ok(loaded) if expander.report.is_empty() => return Ok(loaded),
        Ok(_) => {}
        Err(report) => {
            for issue in report {
                expander.report.push(expander.traced(issue));
            }
        }
    }
    Err(expander.report)
}

struct Expander<'a> {
    vocabulary: &'a Vocabulary,
    report: Report,
    /// For pointers into the expanded form, where they come from.
    origins: NameMap<Path>,
}

impl Expander<'_> {
    #[cfg_attr(unoptimized, inline)]
    fn fault(&mut self, path: &Path, mut issue: Issue) {
        issue.path = path.clone();
        self.report.push(issue);
    }

    /// Moves an issue from the expanded form to what the author wrote.
    #[cfg_attr(unoptimized, inline)]
    fn traced(&self, mut issue: Issue) -> Issue {
        let hops = issue.path.hops().to_vec();
        for length in (0..=hops.len()).rev() {
            let mut start = Path::root();
            start.extend(&hops[..length]);
            if let Some(origin) = self.origins.get(&start.pointer()) {
                issue.path = origin.clone();
                issue.path.extend(&hops[length..]);
                break;
            }
        }
        issue
    }

    /// `from` is the place in the shorthand, and `to` that in the expanded form.
    #[cfg_attr(unoptimized, inline)]
    fn expand(&mut self, schema: &Value, from: &Path, to: &Path) -> Value {
        self.origins.insert(&to.pointer(), from.clone());
        self.origins.insert(&(to.pointer() + "/type"), from.clone());
        match schema {
            Value::Bool(allowed) => return (*allowed).into(),
            Value::String(name) if name == "any" => Keywords::new(),
            Value::String(name) => one("type", name.as_str()),
            Value::Array(items) => {
                if let Err(issue) = rules::max(items, 1) {
                    self.fault(from, issue);
                }
                let mut schema = one("type", "array");
                if let Some(item) = items.first() {
                    schema.insert("items".into(), self.expand(item, &from.clone().join(0), &to.clone().join("items")));
                }
                schema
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

    #[cfg_attr(unoptimized, inline)]
    fn fields(&mut self, fields: &Map<String, Value>, from: &Path, to: &Path) -> Keywords {
        let mut properties = Keywords::new();
        let mut required = Vec::new();
        for (key, schema) in fields {
            let (name, is_optional) = field_name(key);
            let from = from.clone().join(key);
            let expanded = self.expand(schema, &from, &to.clone().join("properties").join(&name));
            if !is_optional && expanded != false && expanded.get("default").is_none() {
                required.push(Value::from(&*name));
            }
            if properties.insert(name, expanded).is_some() {
                self.fault(&from, Issue::of(&m::DUPLICATE_FIELD));
            }
        }
        let mut schema = one("type", "object");
        if !properties.is_empty() {
            schema.insert("properties".into(), properties.into());
        }
        if !required.is_empty() {
            schema.insert("required".into(), Value::Array(required));
        }
        schema
    }

    #[cfg_attr(unoptimized, inline)]
    fn long_form(&mut self, long: &Map<String, Value>, from: &Path, to: &Path) -> Keywords {
        let mut schema = match self.expand(&long[TYPE], &from.clone().join(TYPE), to) {
            Value::Object(schema) => schema,
            allowed => keywords::of_kinds(if allowed == true { Kinds::ALL } else { Kinds::NONE }),
        };
        self.origins.insert(&to.pointer(), from.clone());
        let kinds = schema
            .get("type")
            .and_then(Value::as_str)
            .and_then(|name| self.vocabulary.kinds(name))
            .unwrap_or(Kinds::ALL);
        for (name, argument) in long {
            if name == TYPE || name == "nullable" {
                continue;
            }
            let from = from.clone().join(name);
            match self.rule(name, argument, kinds) {
                Ok(more) => {
                    for (keyword, _) in &more {
                        self.origins.insert(&to.clone().join(keyword).pointer(), from.clone());
                    }
                    merge(&mut schema, more);
                }
                Err(issue) => self.fault(&from, issue),
            }
        }
        match long.get("nullable") {
            Some(Value::Bool(true)) => {
                // The default belongs to the field, not to one of its alternatives.
                let default = schema.remove("default");
                let mut schema = keywords::nullable(schema);
                if let Some(default) = default {
                    schema.insert("default".into(), default);
                }
                schema
            }
            Some(other) if !other.is_boolean() => {
                self.fault(
                    &from.clone().join(Segment::Key("nullable")),
                    Kinds::BOOLEAN.mismatch(value::view(other).kind()),
                );
                schema
            }
            _ => schema,
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn rule(&self, name: &str, argument: &Value, kinds: Kinds) -> Result<Keywords, Issue> {
        if self.vocabulary.is_own_keyword(name) || name.starts_with("x-") {
            return Ok(one(name, argument.clone()));
        }
        let rule = SimpleRule::named(name);
        let setting = SETTINGS.iter().find(|(other, ..)| *other == name);
        let Some((wanted, fits)) = rule.and_then(signature).or(setting.map(|(_, wanted, fits)| (*wanted, *fits)))
        else {
            return Err(crate::document::de_error::unknown_field(name, &known_names()));
        };
        let found = value::view(argument).kind();
        if !wanted.has(found) {
            return Err(wanted.mismatch(found));
        }
        let is_count = wanted == Kinds::NUMBER && !kinds.has(Kinds::NUMBER);
        if is_count && let Some(count) = argument.as_number() {
            rules::min(count, 0)?;
        }
        let is_off = wanted == Kinds::BOOLEAN && *argument == false;
        let keywords = match (rule, name) {
            _ if is_off => Some(Keywords::new()),
            (Some(rule), _) => rule.keywords(argument, kinds),
            (None, "closed") => Some(one("additionalProperties", false)),
            (None, "label") => Some(one("title", argument.clone())),
            (None, _) => Some(one(name, argument.clone())),
        };
        match keywords {
            Some(keywords) if fits.has(kinds) => Ok(keywords),
            _ => Err(Issue::with(&m::INVALID_SCHEMA, "is not a rule for this type")),
        }
    }
}

/// The keys that are no rules, with the type of their argument and the types that they are for.
const SETTINGS: &[(&str, Kinds, Kinds)] = &[
    ("closed", Kinds::BOOLEAN, Kinds::OBJECT),
    ("default", Kinds::ALL, Kinds::ALL),
    ("label", Kinds::STRING, Kinds::ALL),
    ("description", Kinds::STRING, Kinds::ALL),
];

/// The type of a rule's argument, and the types that the rule is for. `None` if the shorthand does not have it.
#[cfg_attr(unoptimized, inline)]
fn signature(rule: SimpleRule) -> Option<(Kinds, Kinds)> {
    Some(match rule {
        SimpleRule::Bound(Op::Len) => (Kinds::NUMBER, Kinds::STRING | Kinds::ARRAY | Kinds::OBJECT),
        SimpleRule::Bound(_) => (Kinds::NUMBER, Kinds::ALL.without(Kinds::NULL | Kinds::BOOLEAN)),
        SimpleRule::Unique => (Kinds::BOOLEAN, Kinds::ARRAY),
        SimpleRule::Format(_) => (Kinds::BOOLEAN, Kinds::ALL),
        SimpleRule::Relation(relation) => match relation {
            Relation::MultipleOf => (Kinds::NUMBER, Kinds::NUMBER),
            Relation::Eq | Relation::Ne => (Kinds::ALL, Kinds::ALL),
            Relation::OneOf | Relation::NoneOf => (Kinds::ARRAY, Kinds::ALL),
            Relation::Pattern | Relation::Contains | Relation::StartsWith | Relation::EndsWith => {
                (Kinds::STRING, Kinds::ALL)
            }
            Relation::DoesNotContain | Relation::ContentType | Relation::UuidVersion | Relation::Parses => return None,
        },
    })
}

/// The keys of the long form, for a suggestion.
#[cfg_attr(unoptimized, inline)]
fn known_names() -> Vec<&'static str> {
    let rules = SimpleRule::all().into_iter().filter(|rule| signature(*rule).is_some());
    rules.map(SimpleRule::name).chain(SETTINGS.iter().map(|(name, ..)| *name)).chain(["nullable"]).collect_vec()
}

/// A last `?` makes a field optional. In a name, `?` at the end and `$` at the start are doubled.
#[cfg_attr(unoptimized, inline)]
fn field_name(key: &str) -> (String, bool) {
    let stem = key.trim_end_matches('?');
    let marks = key.len() - stem.len();
    let stem = if stem.starts_with("$$") { &stem[1..] } else { stem };
    (std::format!("{stem}{}", "?".repeat(marks / 2)), marks % 2 == 1)
}
