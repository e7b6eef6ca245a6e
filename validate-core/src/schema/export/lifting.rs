//! For OpenAPI, makes a struct with a flattened enum the union of that enum's variants, each with the struct's fields.
//!
//! A client generator would otherwise merge the variants into one class, which requires the fields of all of them and
//! takes the tag of only one.

use super::Exporter;
use crate::collect::CollectVec;
use crate::schema::keywords::{Keywords, one};
use serde_json::{Value, json};
use std::vec::Vec;

impl Exporter<'_> {
    /// Of several flattened enums, the first is lifted.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn lift_flattened_enum(&mut self, schema: &mut Keywords) {
        let (Some(Value::Array(parts)), true) = (schema.get("allOf"), self.named_enum.is_some()) else { return };
        // The branches of a group of fields have no type.
        let is_enum = |part: &Value| variants(part).first().is_some_and(|variant| variant.contains_key("type"));
        let Some(at) = parts.iter().position(|part| branches(part).is_some() && is_enum(part)) else { return };
        let mut parts = parts.clone();
        let part = parts.remove(at);
        // Only the variants of an enum with a tag exclude one another. The tag is the first key that they require.
        let tag = part["oneOf"][0]["required"][0].as_str();
        let variants = variants(&part);
        let names = variants.iter().map(|variant| name_of(variant)).collect_vec();

        let (mut references, mut mapping) = (Vec::new(), Keywords::new());
        for (index, variant) in variants.iter().enumerate() {
            let Some(reference) = self.define_variant(&names, index, &with_fields(variant, schema)) else { return };
            if tag.is_some_and(|tag| variant["properties"][tag].get("enum").is_some()) {
                mapping.insert(names[index].into(), reference.clone().into());
            }
            references.push(one("$ref", reference));
        }
        schema.remove("allOf");
        if !parts.is_empty() {
            schema.insert("allOf".into(), parts.into());
        }
        schema.insert(if tag.is_some() { "oneOf" } else { "anyOf" }.into(), references.into());
        if let Some(tag) = tag {
            schema.insert("discriminator".into(), json!({"propertyName": tag, "mapping": mapping}));
        }
    }
}

/// The branches of a schema that is nothing but a union.
#[cfg_attr(unoptimized, inline)]
fn branches(schema: &Value) -> Option<&Vec<Value>> {
    let schema = schema.as_object().filter(|schema| schema.len() == 1)?;
    schema.get("oneOf").or(schema.get("anyOf"))?.as_array()
}

/// The branches of a union, and of those inside it, that an object can fit.
#[cfg_attr(unoptimized, inline)]
fn variants(schema: &Value) -> Vec<&Keywords> {
    match branches(schema) {
        Some(branches) => branches.iter().flat_map(variants).collect(),
        None => Vec::from_iter(schema.as_object().filter(|it| it.get("type").is_none_or(|kind| kind == "object"))),
    }
}

/// A variant's tag, or else the first key that it requires.
#[cfg_attr(unoptimized, inline)]
fn name_of(variant: &Keywords) -> &str {
    let Some(key) = variant.get("required").and_then(|required| required[0].as_str()) else { return "" };
    let words = variant.get("properties").and_then(|properties| properties[key]["enum"].as_array());
    if let Some([Value::String(tag)]) = words.map(Vec::as_slice) { tag } else { key }
}

#[cfg_attr(unoptimized, inline)]
fn with_fields(variant: &Keywords, owner: &Keywords) -> Keywords {
    let mut variant = variant.clone();
    variant.insert("type".into(), "object".into());
    if let Some(Value::Object(shared)) = owner.get("properties")
        && let Value::Object(properties) = variant.entry("properties").or_insert_with(|| json!({}))
    {
        properties.extend(shared.clone());
    }
    if let Some(Value::Array(shared)) = owner.get("required")
        && let Value::Array(required) = variant.entry("required").or_insert_with(|| json!([]))
    {
        required.retain(|name| !shared.contains(name));
        required.extend_from_slice(shared);
    }
    variant
}
