//! A field's rules as keywords. What cannot be expressed is left out, so a schema is never
//! stricter for it.

use super::Exporter;
use crate::rules::bounds::Op;
use crate::schema::describe::conjuncts;
use crate::schema::document::{Kinds, json};
use crate::schema::graph::{Id, Node, Step};
use crate::schema::hooks::{Task, Typed};
use crate::schema::keywords::{self, Keywords, merge, nullable, one};
use crate::validate::facts::Field;
use serde_json::Value;
use std::vec::Vec;

impl Exporter<'_> {
    /// The types that a node accepts, where some are known better than its `Deserialize` tells.
    pub(super) fn kinds(&self, id: Id) -> Kinds {
        self.stated_kinds(id).unwrap_or_else(|| self.graph.kinds(id))
    }

    fn stated_kinds(&self, id: Id) -> Option<Kinds> {
        let rules: Value = serde_json::from_str(self.graph[self.graph.core(id)].typed.as_ref()?.rules).ok()?;
        let stated = conjuncts(&rules, true).into_iter().find(|(name, _)| *name == "type")?.1;
        let names = stated.as_array().map_or(core::slice::from_ref(stated), Vec::as_slice);
        Some(names.iter().filter_map(|name| Kinds::named(name.as_str()?)).fold(Kinds::NONE, Kinds::or))
    }

    /// The keywords for a value that is not null, and whether it is `required` or must be `absent`.
    pub(super) fn rules(&self, typed: &Typed, id: Id) -> (Keywords, Option<bool>) {
        // Under `with`, the rules are about a value that may look nothing like the input.
        let applies = typed.field.is_none_or(|field| self.with_rules && !field.has(Field::CUSTOM_READER));
        let mut rules: Value = serde_json::from_str(if applies { typed.rules } else { "" }).unwrap_or_default();
        if typed.rules.contains(r#"{"$":"#) {
            fill(&mut rules, &self.graph.ask(typed, Task::Arguments).iter().map(json::from_param).collect::<Vec<_>>());
        }
        (self.keywords(&rules, Some(id), &mut true), presence(&rules))
    }

    /// `is_exact` is cleared if the keywords let through more than the rules do.
    fn keywords(&self, rules: &Value, id: Option<Id>, is_exact: &mut bool) -> Keywords {
        let mut schema = Keywords::new();
        for (name, argument) in conjuncts(rules, true) {
            let more = self.keyword(name, argument, id, is_exact);
            *is_exact &= more.is_some();
            merge(&mut schema, more.unwrap_or_default());
        }
        schema
    }

    fn keyword(&self, name: &str, argument: &Value, id: Option<Id>, is_exact: &mut bool) -> Option<Keywords> {
        let kinds = id.map_or(Kinds::ALL, |id| self.kinds(id));
        let steps = id.map_or(&[][..], |id| &self.graph[self.graph.core(id)].steps);
        match (name, steps.last()) {
            ("each", Some(Step::Array { rest: Some(item), .. })) => {
                Some(one("items", self.of_items(argument, *item, is_exact)))
            }
            ("each", Some(Step::Map { value, .. })) => {
                Some(one("additionalProperties", self.of_items(argument, *value, is_exact)))
            }
            ("keys", Some(Step::Map { key, .. })) if self.graph.kinds(*key) == Kinds::STRING => {
                Some(one("propertyNames", self.keywords(argument, Some(*key), is_exact)))
            }
            ("any", _) => {
                let branch = |rule: &Value| self.keywords(&Value::from(core::slice::from_ref(rule)), id, is_exact);
                Some(one("anyOf", argument.as_array()?.iter().map(branch).collect::<Vec<_>>()))
            }
            ("not", _) => {
                let mut is_exact = true;
                let inner = self.keywords(argument, id, &mut is_exact);
                is_exact.then(|| one("not", inner))
            }
            // Whoever asks about null has dealt with it.
            ("required", _) => Some(Keywords::new()),
            ("absent", _) => Some(one("type", "null")),
            ("pattern", _) if has_flags(argument.as_str()?) => None,
            // A type of the user's may be measured otherwise than it is written, as cents are.
            _ if (Op::named(name).is_some() || name == "multiple_of")
                && id.is_some_and(|id| !self.is_measured_as_written(id)) =>
            {
                None
            }
            // An operand that could not be written down.
            _ if argument.is_null() || argument.as_array().is_some_and(|operands| operands.contains(&Value::Null)) => {
                None
            }
            _ => {
                // A decimal that is sent as text is still measured by its value.
                let is_numeric = id.and_then(|id| self.stated_kinds(id)).is_some();
                let mut keywords = keywords::of_rule(name, argument, if is_numeric { Kinds::NUMBER } else { kinds })?;
                *is_exact &= !keywords.contains_key("format") && !is_numeric;
                if name == "email" {
                    keywords.remove(keywords::RULE);
                }
                (!is_numeric || !keywords.contains_key("const") && !keywords.contains_key("enum")).then_some(keywords)
            }
        }
    }

    fn is_measured_as_written(&self, id: Id) -> bool {
        let is_plain = |node: &Node| {
            node.typed
                .as_ref()
                .is_some_and(|typed| typed.derived.is_none() && (typed.is_known || !node.steps.is_empty()))
        };
        self.graph.chain(id).all(|(_, node)| is_plain(node))
    }

    fn of_items(&self, rules: &Value, item: Id, is_exact: &mut bool) -> Keywords {
        let mut schema = self.keywords(rules, Some(item), is_exact);
        match presence(rules) {
            Some(true) => merge(&mut schema, one("not", one("type", "null"))),
            None if self.graph.is_optional(item) => schema = nullable(schema),
            _ => {}
        }
        schema
    }
}

fn presence(rules: &Value) -> Option<bool> {
    conjuncts(rules, true)
        .into_iter()
        .find_map(|(name, _)| ["absent", "required"].iter().position(|other| *other == name))
        .map(|at| at == 1)
}

/// Puts each `{"$": n}` in its place.
fn fill(rules: &mut Value, arguments: &[Value]) {
    match rules {
        Value::Object(entry) if entry.contains_key("$") => {
            *rules = entry["$"].as_u64().and_then(|at| arguments.get(at as usize)).cloned().unwrap_or_default();
        }
        Value::Object(entry) => entry.values_mut().for_each(|inner| fill(inner, arguments)),
        Value::Array(list) => list.iter_mut().for_each(|inner| fill(inner, arguments)),
        _ => {}
    }
}

/// JSON Schema has no `(?i)`.
fn has_flags(pattern: &str) -> bool {
    pattern.split("(?").skip(1).any(|rest| rest.starts_with(['i', 'm', 's']))
}
