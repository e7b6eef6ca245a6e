//! Patches, groups of fields and files as keywords.

use super::Exporter;
use super::objects::is_sent_as_it_is;
use crate::collect::CollectVec;
use crate::graph::patch::{Change, Null};
use crate::graph::{Clause, Id, Object, Property};
use crate::schema::keywords::{Keywords, all_of, merge, nullable, one};
use crate::validate::info::{Field, FieldGroup, RuleInfo};
use serde_json::{Value, json};

impl Exporter<'_> {
    /// What a patch may send for one field.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn change(&mut self, change: &Change) -> Keywords {
        let outer = self.patched_field.replace(change.field);
        let mut schema = if change.is_read_only {
            self.refused(change.field)
        } else {
            let write = |this: &mut Self| this.schema(change.value);
            let schema = if change.runs_rules { write(self) } else { self.without_rules(write) };
            self.with_null(change, schema)
        };
        self.patched_field = outer;
        // What is left out keeps its value, whatever the default is.
        schema.remove("default");
        if let Some(field) = self.graph[change.field].field() {
            self.describe(&mut schema, field, self.graph.shown_examples(change.field, field.notes().examples));
        }
        schema
    }

    /// The schema of a field that must not be sent.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn refused(&mut self, field: Id) -> Keywords {
        let mut schema = self.type_for_clients(field);
        schema.insert("not".into(), Keywords::new().into());
        schema
    }

    /// The schema of a field that is not read. Only OpenAPI has one, as utoipa reads no schema without a type.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn type_for_clients(&mut self, field: Id) -> Keywords {
        if !self.is_for_openapi() {
            return Keywords::new();
        }
        let mut schema = self.schema(field);
        schema.remove("default");
        schema
    }

    /// The rules of the node `owner` that must hold. A patch may send a stored value, and an output may be one.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn conjuncts<'r>(&self, owner: Id, rules: &'r [RuleInfo]) -> std::vec::Vec<&'r RuleInfo> {
        if self.patched_field == Some(owner) || self.graph.is_output {
            RuleInfo::conjuncts_of_edit(rules)
        } else {
            RuleInfo::conjuncts(rules, true)
        }
    }

    #[cfg_attr(unoptimized, inline)]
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
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn groups(&self, id: Id, schema: &mut Keywords) {
        let (Some(info), Some(Clause::Object(object))) = (self.graph[id].derived(), self.graph[id].clauses.last())
        else {
            return;
        };
        if self.with_rules && !info.sanitizes {
            self.add_groups(object, info.groups, schema);
        }
    }

    /// The property that a rule names, if it is sent as it is. Rules know it by the name that it is read by.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn property_named<'o>(&self, object: &'o Object, name: &str) -> Option<&'o Property> {
        let is_named = |it: &&Property| self.graph[it.node].field().is_some_and(|field| field.wire.name == name);
        object.properties.iter().filter(|it| is_sent_as_it_is(it)).find(is_named)
    }

    /// The schema of what is sent for a field that then has a value.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn present(&self, property: &Property) -> Keywords {
        let mut schema = one("not", one("type", "null"));
        schema.extend(self.not_cleared(property.node));
        schema
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn add_groups(&self, object: &Object, groups: &[RuleInfo], schema: &mut Keywords) {
        let has_value = |name: &&str| {
            let property = self.property_named(object, name).filter(|it| !it.has(Field::REWRITTEN))?;
            let has_default = self.graph.is_output || self.graph.default_of(property.node).is_some();
            let is_plain = property.required || has_default && self.is_none_if_left_out(property);
            is_plain
                .then(|| json!({"required": [property.name], "properties": {&property.name: self.present(property)}}))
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
#[cfg_attr(unoptimized, inline)]
pub(super) fn of_content_types(types: &Value) -> Option<Keywords> {
    Some(match types.as_array()?.as_slice() {
        [kind] => one("contentMediaType", kind.clone()),
        kinds => one("anyOf", kinds.iter().map(|kind| json!({"contentMediaType": kind})).collect_vec()),
    })
}
