//! Schemas as utoipa, schemars and client generators get them, and the schemas of output.

mod derives;
mod documents;
mod output;
mod round_trip;
mod tool_arguments;
mod types;
mod verdicts;

use serde_json::{Value, json};
use utoipa::ToSchema;

/// A type's component and those that it refers to, by their names.
fn components<T: ToSchema>() -> Value {
    let mut all = vec![(T::name().into_owned(), T::schema())];
    T::schemas(&mut all);
    all.into_iter().map(|(name, schema)| (name, json!(schema))).collect()
}

/// A type's component as a schema of its own, which a validator can follow the references of.
fn in_document<T: ToSchema>() -> Value {
    json!({"$ref": format!("#/components/schemas/{}", T::name()), "components": {"schemas": components::<T>()}})
}
