//! Patches, groups of fields and files as keywords.

use super::{Exporter, describe};
use crate::collect::CollectVec;
use crate::document::value;
use crate::graph::patch::{Change, Null};
use crate::graph::{Clause, Id};
use crate::schema::keywords::{Keywords, all_of, merge, nullable, one};
use crate::validate::info::{Field, RuleInfo};
use serde_json::{Value, json};
use std::vec::Vec;

impl Exporter<'_> {
    /// What a patch may send for one field.
    pub(super) fn change(&mut self, change: &Change) -> Keywords {
        let mut schema = if change.is_read_only {
            one("not", Keywords::new())
        } else {
            let write = |this: &mut Self| this.schema(change.value);
            let schema = if change.runs_rules { write(self) } else { self.without_rules(write) };
            self.with_null(change, schema)
        };
        // What is left out keeps its value, whatever the default is.
        schema.remove("default");
        if let Some(field) = self.graph[change.field].field() {
            describe(&mut schema, field, self.graph.shown_examples(change.field, field.notes().examples));
        }
        schema
    }

    fn with_null(&self, change: &Change, mut schema: Keywords) -> Keywords {
        let (mut rules, presence) = self.rules(change.field, change.field);
        let is_replaced = change.value == change.field;
        if change.is_itemwise && change.runs_rules {
            // A key that is only removed need not pass, so the rules for keys are left out.
            let entries = rules.remove("additionalProperties").and_then(|entries| entries.as_object().cloned());
            merge(
                &mut schema,
                entries.map(|entries| one("additionalProperties", nullable(entries))).unwrap_or_default(),
            );
        }
        match change.null {
            Null::Resets => nullable(schema),
            Null::Clears if !is_replaced && presence != Some(true) => nullable(schema),
            _ => schema,
        }
    }

    /// Adds a struct's groups. One with a field that has a value without being sent cannot be expressed.
    pub(super) fn groups(&self, id: Id, schema: &mut Keywords) {
        let (Some(info), Some(Clause::Object(object))) = (self.graph[id].derived(), self.graph[id].clauses.last())
        else {
            return;
        };
        let has_value = |name: &Value| {
            let property = object.properties.iter().find(|property| *name == *property.name)?;
            let is_plain = !property.has(Field::FLATTENED | Field::SKIPPED | Field::CUSTOM_READER | Field::REWRITTEN)
                && (property.required || self.graph.default_of(property.node).is_some_and(|default| default.is_null()));
            is_plain.then(|| json!({"required": [name], "properties": {&property.name: {"not": {"type": "null"}}}}))
        };
        for rule in RuleInfo::conjuncts(info.groups, true).into_iter().filter(|_| self.with_rules && !info.sanitizes) {
            let RuleInfo::Named(rule, names) = rule else { continue };
            let Some(names) = self.graph.shown_argument(id, rule, names) else { continue };
            let names = value::from_param(&names);
            let names = names.as_array().map_or(&[][..], Vec::as_slice);
            let mut each = names.iter().filter_map(has_value).collect_vec();
            if each.len() < names.len() {
                continue;
            }
            if *rule == "at_most_one" {
                each.push(json!({"not": {"anyOf": each}}));
            }
            all_of(schema, one(if *rule == "at_least_one" { "anyOf" } else { "oneOf" }, each).into());
        }
    }

    /// The keywords of a rule on an `Upload`. OpenAPI counts the length of such a string in bytes.
    pub(super) fn of_file(&self, name: &str, argument: &Value, id: Id) -> Option<Keywords> {
        if !matches!(self.graph[self.graph.core(id)].typed.as_ref()?.rules, [RuleInfo::Flag("file")]) {
            return None;
        }
        match (name, argument.as_array().map(Vec::as_slice)) {
            ("file", _) => Some(one("format", "binary")),
            ("content_type", Some([kind])) => Some(one("contentMediaType", kind.clone())),
            ("content_type", Some(kinds)) => Some(one(
                "anyOf",
                Value::Array(kinds.iter().map(|kind| json!({"contentMediaType": kind})).collect_vec()),
            )),
            _ => {
                crate::schema::keywords::of_rule(name.strip_prefix("bytes.")?, argument, crate::document::Kinds::STRING)
            }
        }
    }
}
