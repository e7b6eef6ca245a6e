//! `#[validate(utoipa)]`.

use crate::gate::is_secret_header;
use crate::validate::plan::Plan;
use serde_json::{Map, Value};
use std::string::String;
use std::vec::Vec;
use utoipa::openapi::extensions::Extensions;
pub use utoipa::openapi::path::{Parameter, ParameterIn};
use utoipa::openapi::path::{ParameterBuilder, ParameterStyle};
use utoipa::openapi::schema::{Object, SchemaType};
use utoipa::openapi::{Deprecated, RefOr, Required};
pub use utoipa::{IntoParams, PartialSchema, ToSchema};

/// A schema as utoipa holds it.
pub type Schema = RefOr<utoipa::openapi::Schema>;

const PREFIX: &str = "#/components/schemas/";

/// utoipa's model lacks keywords such as `const` and `not`. Its extensions are written out as they
/// are, so every keyword goes there.
fn carried(keywords: Map<String, Value>) -> Schema {
    let mut extensions = Extensions::default();
    extensions.extend(keywords);
    let mut object = Object::with_type(SchemaType::AnyValue);
    object.extensions = Some(extensions);
    object.into()
}

fn export<T, C: 'static, P: Plan<T, C>>() -> (Map<String, Value>, Map<String, Value>) {
    super::export::<T, C, P>(PREFIX, &[], |_, _| false)
}

/// `PartialSchema::schema` for a derived type.
pub fn schema<T, C: 'static, P: Plan<T, C>>() -> Schema {
    carried(export::<T, C, P>().0)
}

/// `ToSchema::schemas` for a derived type.
pub fn schemas<T, C: 'static, P: Plan<T, C>>(schemas: &mut Vec<(String, Schema)>) {
    schemas.extend(
        export::<T, C, P>()
            .1
            .into_iter()
            .filter_map(|(name, schema)| Some((name, carried(schema.as_object()?.clone())))),
    );
}

/// `IntoParams::into_params` for a derived type. Its fields are in the query unless `place` differs.
pub fn parameters<T, C: 'static, P: Plan<T, C>>(place: Option<ParameterIn>) -> Vec<Parameter> {
    let (root, definitions) = export::<T, C, P>();
    let place = place.unwrap_or(ParameterIn::Query);
    let mut parameters = Vec::<Parameter>::new();
    let required = root.get("required").and_then(Value::as_array).cloned().unwrap_or_default();
    for (name, mut schema) in properties(&root) {
        if parameters.iter().any(|known| known.name == name) {
            continue;
        }
        // Parameters cannot bring components with them.
        inline(&mut schema, &definitions, 8);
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
        parameters.push(parameter.schema(Some(carried(schema))).build());
    }
    parameters
}

/// An object's properties, with those of any flattened enum's variants.
fn properties(schema: &Map<String, Value>) -> Vec<(String, Value)> {
    let own = schema.get("properties").and_then(Value::as_object).cloned().unwrap_or_default();
    let parts = ["allOf", "anyOf", "oneOf"].into_iter().filter_map(|keyword| schema.get(keyword)?.as_array()).flatten();
    let mut all: Vec<(String, Value)> = own.into_iter().collect();
    for (name, schema) in parts.filter_map(Value::as_object).flat_map(properties) {
        match all.iter_mut().find(|(other, known)| *other == name && *known != schema) {
            Some((_, known)) => *known = serde_json::json!({"anyOf": [known.take(), schema]}),
            None => all.push((name, schema)),
        }
    }
    all
}

fn inline(schema: &mut Value, definitions: &Map<String, Value>, depth: usize) {
    match schema {
        Value::Array(schemas) => {
            for schema in schemas.iter_mut() {
                inline(schema, definitions, depth);
            }
        }
        Value::Object(keywords) => {
            for schema in keywords.values_mut() {
                inline(schema, definitions, depth);
            }
            let Some(name) =
                keywords.get("$ref").and_then(Value::as_str).and_then(|reference| reference.strip_prefix(PREFIX))
            else {
                return;
            };
            let mut definition =
                if depth > 0 { definitions.get(name).cloned().unwrap_or_default() } else { Value::Null };
            inline(&mut definition, definitions, depth.saturating_sub(1));
            keywords.remove("$ref");
            let mut beside = Map::new();
            for (keyword, argument) in definition.as_object().into_iter().flatten() {
                // `field(…)` puts these beside a reference. The type's own stay at the top, and both hold.
                if ["properties", "required", "allOf"].contains(&keyword.as_str())
                    && let Some(own) = keywords.insert(keyword.clone(), argument.clone())
                {
                    beside.insert(keyword.clone(), own);
                }
                keywords.entry(keyword).or_insert_with(|| argument.clone());
            }
            crate::schema::keywords::merge(keywords, beside);
        }
        _ => {}
    }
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

#[cfg(any(feature = "axum", feature = "actix"))]
impl PartialSchema for crate::web::Rejection {
    fn schema() -> Schema {
        carried(super::problem())
    }
}

#[cfg(any(feature = "axum", feature = "actix"))]
impl ToSchema for crate::web::Rejection {
    fn name() -> std::borrow::Cow<'static, str> {
        "Problem".into()
    }
}

macro_rules! same_schema {
    ($($wrapper:ident)*) => {$(
        // utoipa's derive asks this of a field with type arguments, and `PartialSchema` follows from it.
        impl<T: PartialSchema> utoipa::__dev::ComposeSchema for crate::$wrapper<T> {
            fn compose(_arguments: Vec<Schema>) -> Schema {
                T::schema()
            }
        }

        impl<T: ToSchema> ToSchema for crate::$wrapper<T> {
            fn name() -> std::borrow::Cow<'static, str> {
                T::name()
            }

            fn schemas(schemas: &mut Vec<(String, Schema)>) {
                T::schemas(schemas);
            }
        }
    )*};
}
same_schema!(Valid Unvalidated);
