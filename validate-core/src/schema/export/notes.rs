//! What a type, a variant or a field says of itself: the keywords that assert nothing.

use super::Exporter;
use crate::graph::{Id, Property};
use crate::schema::keywords::Keywords;
use crate::validate::info::{Field, Presence, Variant};
use serde_json::Value;
use std::vec::Vec;

/// Marks a secret that is serialized, of which `writeOnly` would be false. A loaded schema stars it all the same.
pub(crate) const SECRET: &str = "x-secret";

impl Exporter<'_> {
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn describe_type(&self, id: Id, schema: &mut Keywords) {
        let Some(info) = self.graph[id].derived() else { return };
        annotate(schema, info.label, info.doc);
        add_examples(schema, self.graph.shown_examples(id, info.examples));
        flag(schema, "deprecated", info.is_deprecated && self.is_for_other_crate());
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn describe_variant(&self, variant: &Variant, schema: &mut Keywords) {
        annotate(schema, "", variant.doc);
        flag(schema, "deprecated", variant.is_deprecated && self.is_for_other_crate());
    }

    /// Adds what a field says of itself.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn describe(&self, schema: &mut Keywords, field: &Field, examples: Vec<Value>) {
        annotate(schema, field.notes().label, field.notes().doc);
        add_examples(schema, examples);
        self.add_flags(schema, field);
    }

    #[cfg_attr(unoptimized, inline)]
    fn add_flags(&self, schema: &mut Keywords, field: &Field) {
        let notes = field.notes();
        flag(schema, "deprecated", notes.deprecated.is_some() || notes.is_deprecated && self.is_for_other_crate());
        if self.graph.is_output {
            flag(schema, "readOnly", field.has(Field::READ_ONLY | Field::SKIPPED));
            return self.mark_secret(field.has(Field::SECRET), schema);
        }
        let is_unwritten = notes.serialization.presence == Presence::Never && self.is_for_other_crate();
        flag(schema, "writeOnly", (field.has(Field::SECRET) || is_unwritten) && !field.has(Field::READ_ONLY));
        flag(schema, "readOnly", field.has(Field::READ_ONLY));
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn mark_secret(&self, is_secret: bool, schema: &mut Keywords) {
        flag(schema, SECRET, is_secret && self.graph.is_output && !self.is_for_other_crate());
    }

    /// The fields that a node stands for, the innermost first, each with the examples that may be shown.
    #[cfg_attr(unoptimized, inline)]
    fn fields_at(&self, id: Id) -> Vec<(&'static Field, Vec<Value>)> {
        let mut fields = Vec::new();
        for (id, node) in self.graph.chain(id) {
            if let Some(field) = node.field() {
                fields.insert(0, (field, self.graph.shown_examples(id, field.notes().examples)));
            }
        }
        fields
    }

    /// For a newtype variant with an internal tag, whose field is the same object as the variant.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn describe_beside_tag(&self, content: Id, tag: &str, name: &str, schema: &mut Keywords) {
        if let Some(info) = self.graph[self.graph.core(content)].derived().filter(|_| self.is_for_other_crate()) {
            annotate(schema, "", info.doc);
        }
        for (field, mut examples) in self.fields_at(content) {
            for example in examples.iter_mut().filter_map(Value::as_object_mut) {
                example.insert(tag.into(), name.into());
            }
            self.describe(schema, field, examples);
        }
    }

    /// For a flattened field, whose notes hold for each property that it brings.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn describe_flattened(&self, id: Id, schema: &mut Keywords) {
        for (field, examples) in self.fields_at(id) {
            self.describe_properties(schema, field, &examples);
        }
    }

    /// The schema of a field that serde does not read, if it has notes that only a schema can show. It asserts no more
    /// than `others` does, which is the schema for the keys that no field takes.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn unread(&mut self, property: &Property, others: Option<&Value>) -> Option<Keywords> {
        let field = self.graph[property.node].field().filter(|field| !field.has(Field::FLATTENED))?;
        let notes = field.notes();
        if notes.deprecated.is_none() && notes.examples.is_empty() || self.is_for_samples() || self.graph.is_output {
            return None;
        }
        let mut schema = match others {
            Some(Value::Object(others)) => others.clone(),
            Some(Value::Bool(false)) => self.refused(property.node),
            _ => self.type_for_clients(property.node),
        };
        self.describe(&mut schema, field, self.graph.shown_examples(property.node, notes.examples));
        schema.remove("writeOnly");
        schema.insert("readOnly".into(), true.into());
        Some(schema)
    }

    #[cfg_attr(unoptimized, inline)]
    fn describe_properties(&self, schema: &mut Keywords, field: &Field, examples: &[Value]) {
        for (keyword, value) in schema {
            match (keyword.as_str(), value) {
                ("properties", Value::Object(properties)) => {
                    for (name, property) in properties {
                        let Value::Object(property) = property else { continue };
                        self.add_flags(property, field);
                        add_examples(
                            property,
                            examples.iter().filter_map(|example| example.get(name).cloned()).collect(),
                        );
                    }
                }
                ("additionalProperties", Value::Object(entry)) => {
                    self.add_flags(entry, field);
                    let values =
                        examples.iter().filter_map(Value::as_object).flat_map(|example| example.values().cloned());
                    add_examples(entry, values.collect());
                }
                ("allOf" | "anyOf" | "oneOf", Value::Array(branches)) => {
                    for branch in branches.iter_mut().filter_map(Value::as_object_mut) {
                        self.describe_properties(branch, field, examples);
                    }
                }
                _ => {}
            }
        }
    }
}

#[cfg_attr(unoptimized, inline)]
fn add_examples(schema: &mut Keywords, examples: Vec<Value>) {
    if !examples.is_empty() {
        schema.insert("examples".into(), Value::Array(examples));
    }
}

#[cfg_attr(unoptimized, inline)]
fn annotate(schema: &mut Keywords, label: &str, doc: &str) {
    for &(keyword, text) in &[("title", label), ("description", doc)] {
        if !text.is_empty() {
            schema.insert(keyword.into(), text.into());
        }
    }
}

#[cfg_attr(unoptimized, inline)]
fn flag(schema: &mut Keywords, keyword: &str, is_set: bool) {
    if is_set {
        schema.insert(keyword.into(), true.into());
    }
}
