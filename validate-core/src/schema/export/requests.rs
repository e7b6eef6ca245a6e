//! Patches, groups of fields and files as keywords.

use super::{Exporter, describe};
use crate::collect::CollectVec;
use crate::graph::patch::{Change, Null};
use crate::graph::{Clause, Id, Object};
use crate::schema::keywords::{Keywords, all_of, merge, nullable, one};
use crate::validate::info::{Field, FieldGroup, RuleInfo};
use serde_json::{Value, json};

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
        if self.with_rules && !info.sanitizes {
            self.add_groups(object, info.groups, schema);
        }
    }

    pub(super) fn add_groups(&self, object: &Object, groups: &[RuleInfo], schema: &mut Keywords) {
        let has_value = |name: &&str| {
            let property = object.properties.iter().find(|property| **name == *property.name)?;
            let is_plain = !property.has(Field::FLATTENED | Field::SKIPPED | Field::CUSTOM_READER | Field::REWRITTEN)
                && (property.required || self.graph.default_of(property.node).is_some_and(|default| default.is_null()));
            is_plain.then(|| json!({"required": [name], "properties": {&property.name: {"not": {"type": "null"}}}}))
        };
        for rule in RuleInfo::conjuncts(groups, true) {
            let RuleInfo::Group(group, names) = rule else { continue };
            let mut each = names.iter().filter_map(has_value).collect_vec();
            if each.len() < names.len() {
                continue;
            }
            let keyword = match group {
                FieldGroup::AtLeastOne => "anyOf",
                FieldGroup::ExactlyOne => "oneOf",
                FieldGroup::AtMostOne => {
                    each.push(json!({"not": {"anyOf": each}}));
                    "oneOf"
                }
            };
            all_of(schema, one(keyword, each).into());
        }
    }
}

/// The keywords of `content_type` on an `Upload`.
pub(super) fn of_content_types(types: &Value) -> Option<Keywords> {
    Some(match types.as_array()?.as_slice() {
        [kind] => one("contentMediaType", kind.clone()),
        kinds => one("anyOf", kinds.iter().map(|kind| json!({"contentMediaType": kind})).collect_vec()),
    })
}
