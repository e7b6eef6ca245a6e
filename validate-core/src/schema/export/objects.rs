//! Structs, what is flattened into them, and maps.

use super::{Exporter, Inlining};
use crate::collect::CollectVec;
use crate::document::Kinds;
use crate::document::de_error::TypeHint;
use crate::graph::{Clause, Id, Object, Property, Rest};
use crate::schema::keywords::{Keywords, all_of, merge, of_kinds, one, remove_all};
use crate::validate::info::{Field, Presence, Tagging};
use serde_json::{Value, json};
use std::string::String;
use std::vec::Vec;

/// What the fields of a struct, flattened or not, say of its entries.
#[derive(Default)]
struct Entries {
    properties: Keywords,
    required: Vec<Value>,
    /// The schemas of the values and of the keys of a flattened map.
    map_values: Option<Value>,
    map_keys: Option<Value>,
    /// What else flattened fields ask, such as to be one of an enum's variants, and whether the field is optional.
    parts: Vec<(Keywords, bool)>,
    /// Whether the keys of those variants are kept from a flattened map.
    are_variants_apart: bool,
    /// The keys of flattened types that have no description.
    foreign_keys: Vec<&'static str>,
}

impl Exporter<'_> {
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn object(&mut self, object: &Object) -> Keywords {
        let mut entries = Entries { are_variants_apart: self.graph.is_output, ..Entries::default() };
        for property in object.properties.iter().filter(|property| !property.has(Field::SKIPPED)) {
            if property.has(Field::FLATTENED) {
                self.flatten(property, &mut entries);
                continue;
            }
            entries.properties.insert(property.name.clone(), self.schema(property.node).into());
            if self.is_required(property) {
                entries.required.push(Value::from(&*property.name));
            }
        }
        // No input has an entry for the map of a closed struct, but a value that is written may.
        let is_closed = object.rest == Rest::Refused && !(self.graph.is_output && entries.map_values.is_some());
        let mut schema = self.of_other_keys(&mut entries, is_closed);

        let Entries { mut properties, required, .. } = entries;
        for property in object.properties.iter().filter(|property| property.has(Field::SKIPPED)) {
            let others = schema.get("additionalProperties").or(schema.get("unevaluatedProperties"));
            if let Some(unread) = self.unread(property, others) {
                properties.entry(property.name.clone()).or_insert(unread.into());
            }
        }
        schema.insert("properties".into(), properties.into());
        if !required.is_empty() {
            schema.insert("required".into(), Value::Array(required));
        }
        schema
    }

    #[cfg_attr(unoptimized, inline)]
    fn flatten(&mut self, property: &Property, entries: &mut Entries) {
        let mut inner = self.inline(property.node);
        let is_optional = self.graph.is_optional(property.node) || self.graph.is_output && !property.required;
        let core = self.graph.core(property.node);
        // Without a tag to tell the variants apart, serde takes the first that fits.
        let has_tag = matches!(&self.graph[core].clauses[..], [Clause::Tagged(tagged)] if tagged.tag().is_some());
        open(&mut inner, has_tag && self.is_for_other_crate());
        self.describe_flattened(property.node, &mut inner);
        if let Some(Value::Object(more)) = inner.remove("properties") {
            entries.properties.extend(more);
        }
        if let Some(Value::Array(mut more)) = inner.remove("required")
            && !is_optional
        {
            entries.required.append(&mut more);
        }

        match (&self.graph[core].clauses[..], self.graph.probed(core).and_then(|probed| probed.want)) {
            (_, Some(TypeHint::Struct(names) | TypeHint::Enum(names))) if self.graph.is_leaf(core) => {
                entries.foreign_keys.extend(names);
            }
            // serde takes the entries of such an enum out of those that later fields see. It only looks at others'.
            ([Clause::Tagged(tagged)], _) if !matches!(tagged.tagging, Tagging::Internal(_)) => {
                entries.are_variants_apart |= entries.map_values.is_none();
            }
            _ => entries.are_variants_apart |= inner.contains_key("unevaluatedProperties"),
        }
        if let Some(values) = inner.remove("additionalProperties").or(inner.remove("unevaluatedProperties")) {
            (entries.map_values, entries.map_keys) = (Some(values), inner.remove("propertyNames"));
        }
        // These would count the other fields too.
        remove_all(&mut inner, &["type", "propertyNames", "minProperties", "maxProperties"]);
        if !inner.is_empty() {
            entries.parts.push((inner, is_optional));
        }
    }

    /// What is asked of the entries that no property takes.
    #[cfg_attr(unoptimized, inline)]
    fn of_other_keys(&self, entries: &mut Entries, is_closed: bool) -> Keywords {
        let mut schema = Keywords::new();
        let others = if is_closed { Some(Value::Bool(false)) } else { entries.map_values.take() };
        if others.is_some() && !self.is_for_samples() {
            for key in &entries.foreign_keys {
                entries.properties.entry(*key).or_insert(json!({}));
            }
        }
        let mut known = entries.properties.keys().cloned().collect_vec();
        let mut variant_keys = Vec::new();
        for (mut part, is_optional) in core::mem::take(&mut entries.parts) {
            let mut keys = keys_of_branches(&part);
            keys.retain(|key| !known.contains(key));
            self.admit(&mut part, &known);
            if !is_optional {
                all_of(&mut schema, part.into());
            } else if !keys.is_empty() && !self.is_for_samples() && (others.is_some() || self.is_for_other_crate()) {
                // It refuses nothing, and tells which keys the variants have.
                all_of(&mut schema, json!({"anyOf": [part, {}]}));
            }
            variant_keys.append(&mut keys);
        }

        let is_apart = !variant_keys.is_empty() && (is_closed || entries.are_variants_apart);
        // The generator knows nothing of `unevaluatedProperties`.
        let Some(others) = others.filter(|_| !is_apart || !self.is_for_samples()) else { return schema };
        if is_apart {
            known.append(&mut variant_keys);
        }
        if let (Some(keys), false) = (entries.map_keys.take(), is_closed || self.is_for_samples()) {
            schema.insert("propertyNames".into(), or_among(keys, &known));
        }
        schema.insert(if is_apart { "unevaluatedProperties" } else { "additionalProperties" }.into(), others);
        schema
    }

    /// The schema written out, through fields, options and newtypes, for a value whose entries stand among others.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn inline(&mut self, id: Id) -> Keywords {
        let core = self.graph.core(id);
        if self.inlined.contains(&core) {
            return Keywords::new();
        }
        self.inlined.push(core);
        let outer_enum = self.named_enum.take();
        let is_converted = self.graph.chain(id).any(|(_, node)| matches!(node.clauses[..], [Clause::Converted(_)]));
        let write = |this: &mut Self| match &this.graph[core].clauses[..] {
            [Clause::Tagged(tagged)] if !this.graph.is_leaf(core) => this.tagged_among_others(tagged),
            [Clause::Choice(choice)] if !this.graph.is_leaf(core) => this.untagged_among_others(choice),
            _ => this.body(core),
        };
        let mut schema = if is_converted { self.without_rules(write) } else { write(self) };
        self.named_enum = outer_enum;
        self.inlined.pop();
        if let Some((field, _)) = self.graph.chain(id).find(|(_, node)| node.field().is_some()) {
            merge(&mut schema, self.rules(field, id).0);
        }
        schema
    }

    /// Makes room in an inlined schema for keys that it knows nothing of, such as an internal tag.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn admit(&self, schema: &mut Keywords, keys: &[String]) {
        remove_all(schema, &["minProperties", "maxProperties"]);
        if let Some(names) = schema.remove("propertyNames").filter(|_| !self.is_for_samples()) {
            schema.insert("propertyNames".into(), or_among(names, keys));
        }
        if (schema.contains_key("additionalProperties") || schema.contains_key("unevaluatedProperties"))
            && let Value::Object(properties) = schema.entry("properties").or_insert_with(|| json!({}))
        {
            for key in keys {
                properties.entry(key).or_insert(true.into());
            }
        }
        for keyword in &["oneOf", "anyOf", "allOf"] {
            for branch in branches(schema, keyword) {
                self.admit(branch, keys);
            }
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn is_required(&self, property: &Property) -> bool {
        let by_rule = || self.rules(property.node, property.node).1 == Some(true);
        property.required && (self.graph.is_output || !self.graph.is_optional(property.node))
            || by_rule() && self.is_none_if_left_out(property)
    }

    /// Whether a field that is not in the document has no value, as far as that can be told.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn is_none_if_left_out(&self, property: &Property) -> bool {
        if self.graph.is_output {
            let presence = property.field.map(|field| field.notes().serialization.presence);
            return property.required || presence == Some(Presence::UnlessNone);
        }
        self.graph.default_of(property.node).is_none_or(|default| default.is_null())
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn map(&mut self, key: Id, value: Id) -> Keywords {
        let mut schema = one("additionalProperties", self.schema(value));
        let names = self.keys(key);
        if !names.is_empty() && names != of_kinds(Kinds::STRING) {
            schema.insert("propertyNames".into(), names.into());
        }
        self.mark_secret(self.graph.holds_secret(key), &mut schema);
        schema
    }

    /// The schema of the text that a map's keys are written as.
    #[cfg_attr(unoptimized, inline)]
    fn keys(&mut self, key: Id) -> Keywords {
        let want = self.graph.probed(self.graph.core(key)).and_then(|probed| probed.want);
        match self.kinds(key) {
            _ if self.is_for_samples() => self.schema(key),
            Kinds::BOOLEAN => one("enum", ["true", "false"]),
            Kinds::INTEGER if matches!(want, Some(TypeHint::Integer(width)) if !width.is_signed) => {
                one("pattern", "^(0|[1-9][0-9]*)$")
            }
            Kinds::INTEGER => one("pattern", "^(0|-?[1-9][0-9]*)$"),
            Kinds::NUMBER => one("pattern", r"^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?$"),
            kinds if !kinds.has(Kinds::STRING) || kinds.has(Kinds::BOOLEAN) => Keywords::new(),
            // utoipa's model has no place for a reference here.
            _ if self.is_for_openapi() => {
                let inlining = core::mem::replace(&mut self.inlining, Inlining::Always);
                let schema = self.schema(key);
                self.inlining = inlining;
                schema
            }
            _ => self.schema(key),
        }
    }
}

/// Whether the document has the field's own value under the field's name.
#[cfg_attr(unoptimized, inline)]
pub(super) fn is_sent_as_it_is(property: &Property) -> bool {
    property.field.is_some() && !property.has(Field::FLATTENED | Field::SKIPPED | Field::CUSTOM_READER)
}

/// A schema for keys that also takes these.
#[cfg_attr(unoptimized, inline)]
fn or_among(schema: Value, keys: &[String]) -> Value {
    if keys.is_empty() { schema } else { json!({"anyOf": [{"enum": keys}, schema]}) }
}

/// Lets a flattened object, or each variant of a flattened enum, stand beside other fields.
#[cfg_attr(unoptimized, inline)]
fn open(schema: &mut Keywords, keeps_one_of: bool) {
    schema.retain(|keyword, argument| {
        !["additionalProperties", "unevaluatedProperties"].contains(&keyword.as_str()) || *argument != false
    });
    if !keeps_one_of && let Some(branches) = schema.remove("oneOf") {
        schema.insert("anyOf".into(), branches);
    }
    for keyword in ["anyOf", "oneOf"] {
        for branch in branches(schema, keyword) {
            open(branch, false);
        }
    }
}

/// The keys that the branches of a schema have properties for.
#[cfg_attr(unoptimized, inline)]
fn keys_of_branches(schema: &Keywords) -> Vec<String> {
    let mut keys = Vec::new();
    for keyword in ["allOf", "anyOf", "oneOf"] {
        let Some(Value::Array(branches)) = schema.get(keyword) else { continue };
        for branch in branches.iter().filter_map(Value::as_object) {
            if let Some(Value::Object(properties)) = branch.get("properties") {
                keys.extend(properties.keys().cloned());
            }
            keys.append(&mut keys_of_branches(branch));
        }
    }
    keys
}

/// The subschemas that are listed under a keyword.
#[cfg_attr(unoptimized, inline)]
fn branches<'s>(schema: &'s mut Keywords, keyword: &str) -> Vec<&'s mut Keywords> {
    match schema.get_mut(keyword) {
        Some(Value::Array(branches)) => branches.iter_mut().filter_map(Value::as_object_mut).collect_vec(),
        _ => Vec::new(),
    }
}
