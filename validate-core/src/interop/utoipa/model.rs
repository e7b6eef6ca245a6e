//! A schema in utoipa's own types.
//!
//! Those lack keywords such as `not` and `if`. utoipa writes a schema's extensions out as they are, so such keywords go there.

use super::Schema;
use crate::interop::move_under_then;
use crate::schema::keywords::Keywords;
use serde_core::de::DeserializeOwned;
use serde_json::Value;
use std::boxed::Box;
use std::string::String;
use std::vec::Vec;
use utoipa::openapi::extensions::Extensions;
use utoipa::openapi::schema::{AdditionalProperties, AnyOf, Array, Object, OneOf, SchemaType};
use utoipa::openapi::{Ref, RefOr};

/// The most extensions that a schema keeps as they are. See [`extensions`].
const FEW: usize = 5;

/// How many maps are made for one schema. That is enough for eight extensions, and any order is better than a hang.
const MOST_TRIES: usize = 1_000_000;

/// Moves keywords into the fields of one of utoipa's types. One that its field cannot hold stays.
macro_rules! fill {
    ($target:ident from $keywords:ident: $($field:ident $keyword:literal),*) => {$(
        if let Some(value) = take(&mut $keywords, $keyword) {
            $target.$field = value;
        }
    )*};
}

pub(super) fn typed(mut keywords: Keywords) -> Schema {
    const OF_REFERENCE: [&str; 6] = ["$ref", "title", "description", "default", "readOnly", "writeOnly"];
    if keywords.keys().all(|keyword| OF_REFERENCE.contains(&keyword.as_str()))
        && let Some(location) = take::<String>(&mut keywords, "$ref")
    {
        let mut reference = Ref::new(location);
        fill!(reference from keywords: title "title", description "description", read_only "readOnly", write_only "writeOnly");
        reference.default = keywords.remove("default");
        return reference.into();
    }
    let default = keywords.remove("default");
    let schema_type = take(&mut keywords, "type").unwrap_or(SchemaType::AnyValue);
    let is_union = schema_type == SchemaType::AnyValue;
    if is_union && let Some(items) = take_list(&mut keywords, "oneOf") {
        let mut union = OneOf { items, default, ..OneOf::new() };
        fill!(union from keywords: title "title", description "description", examples "examples", read_only "readOnly",
            write_only "writeOnly", discriminator "discriminator");
        return utoipa::openapi::Schema::OneOf(OneOf { extensions: extensions(keywords), ..union }).into();
    }
    if is_union && let Some(items) = take_list(&mut keywords, "anyOf") {
        let mut union = AnyOf { items, default, ..AnyOf::new() };
        fill!(union from keywords: description "description", examples "examples");
        return utoipa::openapi::Schema::AnyOf(AnyOf { extensions: extensions(keywords), ..union }).into();
    }
    if !is_union && let Some(items) = take(&mut keywords, "items") {
        let mut array = Array::new(typed(items));
        (array.schema_type, array.default) = (schema_type, default);
        fill!(array from keywords: title "title", description "description", deprecated "deprecated", examples "examples",
            min_items "minItems", max_items "maxItems", unique_items "uniqueItems");
        array.extensions = extensions(keywords);
        return utoipa::openapi::Schema::Array(array).into();
    }
    let mut schema = object(keywords);
    (schema.schema_type, schema.default) = (schema_type, default);
    schema.into()
}

/// utoipa's `Object` is for every type but an array.
fn object(mut keywords: Keywords) -> Object {
    let mut object = Object::new();
    fill!(object from keywords: title "title", description "description", format "format", enum_values "enum",
        required "required", deprecated "deprecated", examples "examples", read_only "readOnly", write_only "writeOnly",
        multiple_of "multipleOf", minimum "minimum", maximum "maximum", exclusive_minimum "exclusiveMinimum",
        exclusive_maximum "exclusiveMaximum", min_length "minLength", max_length "maxLength", pattern "pattern",
        min_properties "minProperties", max_properties "maxProperties", content_media_type "contentMediaType");
    for (name, property) in take::<Keywords>(&mut keywords, "properties").unwrap_or_default() {
        object.properties.insert(name, of_value(property));
    }
    object.additional_properties = keywords.remove("additionalProperties").map(|others| match others {
        Value::Bool(are_allowed) => Box::new(AdditionalProperties::FreeForm(are_allowed)),
        schema => Box::new(of_value(schema).into()),
    });
    if let Some(RefOr::T(keys)) = keywords.get("propertyNames").cloned().map(of_value) {
        keywords.remove("propertyNames");
        object.property_names = Some(Box::new(keys));
    }
    object.extensions = extensions(keywords);
    object
}

/// The only subschema of ours that is no object is `true`.
fn of_value(schema: Value) -> Schema {
    typed(if let Value::Object(keywords) = schema { keywords } else { Keywords::new() })
}

fn take<T: DeserializeOwned>(keywords: &mut Keywords, keyword: &str) -> Option<T> {
    let value = T::deserialize(keywords.get(keyword)?).ok()?;
    keywords.remove(keyword);
    Some(value)
}

fn take_list(keywords: &mut Keywords, keyword: &str) -> Option<Vec<Schema>> {
    Some(take::<Vec<Value>>(keywords, keyword)?.into_iter().map(of_value).collect())
}

/// utoipa keeps extensions in a `HashMap`, and writes them in its order, which each new map draws at random. So that a
/// document is the same on every run, maps are made until one has its keys in order. For `n` keys that takes `n!` tries
/// on average, so where there are more than a few, the rules among them are first put under one keyword.
fn extensions(mut keywords: Keywords) -> Option<Extensions> {
    if keywords.len() > FEW {
        const RULES: [&str; 8] =
            ["not", "const", "contains", "minContains", "maxContains", "minItems", "maxItems", "uniqueItems"];
        move_under_then(&mut keywords, &|keyword| RULES.contains(&keyword));
    }
    if keywords.is_empty() {
        return None;
    }
    let mut names: Vec<String> = keywords.keys().cloned().collect();
    names.sort();
    let new_map = || names.iter().map(|name| (name.clone(), Value::Null)).collect::<Extensions>();
    let sorted = core::iter::repeat_with(new_map).take(MOST_TRIES).find(|map| map.keys().is_sorted());
    let mut extensions = sorted.unwrap_or_else(new_map);
    for (keyword, argument) in extensions.iter_mut() {
        *argument = keywords.remove(keyword).unwrap_or_default();
    }
    Some(extensions)
}
