//! What a field says of itself, where the field has no schema of its own to say it in.

use super::{Exporter, add_examples, add_flags, describe};
use crate::graph::{Id, Property};
use crate::schema::keywords::{Keywords, one};
use crate::validate::info::Field;
use serde_json::Value;
use std::vec::Vec;

impl Exporter<'_> {
    /// The fields that a node stands for, the innermost first, each with the examples that may be shown.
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
    pub(super) fn describe_beside_tag(&self, content: Id, tag: &str, name: &str, schema: &mut Keywords) {
        for (field, mut examples) in self.fields_at(content) {
            for example in examples.iter_mut().filter_map(Value::as_object_mut) {
                example.insert(tag.into(), name.into());
            }
            describe(schema, field, examples);
        }
    }

    /// For a flattened field, whose notes hold for each property that it brings.
    pub(super) fn describe_flattened(&self, id: Id, schema: &mut Keywords) {
        for (field, examples) in self.fields_at(id) {
            describe_properties(schema, field, &examples);
        }
    }

    /// The schema of a field that serde does not read, if it has notes that only a schema can show. It asserts no more
    /// than `others` does, which is the schema for the keys that no field takes.
    pub(super) fn unread(&self, property: &Property, others: Option<&Value>) -> Option<Keywords> {
        let field = self.graph[property.node].field().filter(|field| !field.has(Field::FLATTENED))?;
        let notes = field.notes();
        if notes.deprecated.is_none() && notes.examples.is_empty() || self.is_for_samples() {
            return None;
        }
        let mut schema = match others {
            Some(Value::Object(others)) => others.clone(),
            Some(Value::Bool(false)) => one("not", Keywords::new()),
            _ => Keywords::new(),
        };
        describe(&mut schema, field, self.graph.shown_examples(property.node, notes.examples));
        schema.remove("writeOnly");
        schema.insert("readOnly".into(), true.into());
        Some(schema)
    }
}

fn describe_properties(schema: &mut Keywords, field: &Field, examples: &[Value]) {
    for (keyword, value) in schema {
        match (keyword.as_str(), value) {
            ("properties", Value::Object(properties)) => {
                for (name, property) in properties {
                    let Value::Object(property) = property else { continue };
                    add_flags(property, field);
                    add_examples(property, examples.iter().filter_map(|example| example.get(name).cloned()).collect());
                }
            }
            ("additionalProperties", Value::Object(entry)) => {
                add_flags(entry, field);
                let values = examples.iter().filter_map(Value::as_object).flat_map(|example| example.values().cloned());
                add_examples(entry, values.collect());
            }
            ("allOf" | "anyOf" | "oneOf", Value::Array(branches)) => {
                for branch in branches.iter_mut().filter_map(Value::as_object_mut) {
                    describe_properties(branch, field, examples);
                }
            }
            _ => {}
        }
    }
}
