//! A type's fields as the parameters of an operation.

use super::clients::declares_type;
use super::{InputGraph, exporter, finished};
use crate::gate::is_secret_header;
use crate::schema::export::Inlining;
use serde_json::{Map, Value};
use std::string::String;
use std::vec::Vec;
use utoipa::openapi::extensions::Extensions;
use utoipa::openapi::path::{Parameter, ParameterBuilder, ParameterIn, ParameterStyle};
use utoipa::openapi::{Deprecated, Required};

/// `IntoParams::into_params` for a derived type. Its fields are in the query unless `place` differs.
pub fn parameters(InputGraph(graph): InputGraph, place: Option<ParameterIn>) -> Vec<Parameter> {
    let mut exporter = exporter(graph);
    // Parameters cannot bring components with them.
    exporter.inlining = Inlining::Always;
    let root = exporter.root_schema();
    let place = place.unwrap_or(ParameterIn::Query);
    let mut parameters = Vec::<Parameter>::new();
    let required = root.get("required").and_then(Value::as_array).cloned().unwrap_or_default();
    for (name, schema) in properties(&root) {
        if parameters.iter().any(|known| known.name == name) {
            continue;
        }
        let mut schema = without_null(schema);
        if place == ParameterIn::Header && is_secret_header(&name) {
            crate::gate::redact_schema(&mut schema);
        }
        let is_deprecated = schema.get("deprecated") == Some(&Value::Bool(true));
        let is_required = place == ParameterIn::Path || required.iter().any(|other| *other == name);
        let mut parameter = ParameterBuilder::new().name(name).parameter_in(place.clone());
        parameter = parameter.required(if is_required { Required::True } else { Required::False });
        parameter = parameter.deprecated(is_deprecated.then_some(Deprecated::True));
        parameter = parameter.description(schema.remove("description").as_ref().and_then(Value::as_str));
        match schema.get("type").and_then(Value::as_str) {
            Some("object") => parameter = parameter.style(Some(ParameterStyle::DeepObject)).explode(Some(true)),
            // `page=` is read as left out.
            Some("integer" | "number" | "boolean") if !is_required && place == ParameterIn::Query => {
                let mut extensions = Extensions::default();
                extensions.insert("allowEmptyValue".into(), true.into());
                parameter = parameter.extensions(Some(extensions));
            }
            _ => {}
        }
        parameters.push(parameter.schema(Some(finished(schema))).build());
    }
    parameters
}

/// An object's properties, with those of any flattened enum's variants.
fn properties(schema: &Map<String, Value>) -> Vec<(String, Value)> {
    let own = schema.get("properties").and_then(Value::as_object).cloned().unwrap_or_default();
    // A group's branches only count fields, and have no type.
    let is_declared = |(_, schema): &(String, Value)| schema.as_object().is_some_and(declares_type);
    let parts = ["allOf", "anyOf", "oneOf"].into_iter().filter_map(|keyword| schema.get(keyword)?.as_array()).flatten();
    let mut all: Vec<(String, Value)> = own.into_iter().collect();
    for (name, schema) in parts.filter_map(Value::as_object).flat_map(properties).filter(is_declared) {
        match all.iter_mut().find(|(other, known)| *other == name && *known != schema) {
            Some((_, known)) => *known = serde_json::json!({"anyOf": [known.take(), schema]}),
            None => all.push((name, schema)),
        }
    }
    all
}

/// A query string has no null: an optional parameter is left out.
fn without_null(schema: Value) -> Map<String, Value> {
    let Value::Object(mut schema) = schema else { return Map::new() };
    if let Some([Value::Object(inner), null]) = schema.get("anyOf").and_then(Value::as_array).map(Vec::as_slice)
        && *null == serde_json::json!({"type": "null"})
    {
        let mut inner = inner.clone();
        inner.extend(schema.into_iter().filter(|(keyword, _)| keyword != "anyOf"));
        schema = inner;
    }
    schema.retain(|keyword, argument| keyword != "default" || !argument.is_null());
    if let Some(Value::Array(values)) = schema.get_mut("enum") {
        values.retain(|value| !value.is_null());
    }
    if let Some([kind, null]) = schema.get("type").and_then(Value::as_array).map(Vec::as_slice)
        && null == "null"
    {
        schema.insert("type".into(), kind.clone());
    }
    schema
}
