//! `#[validate(schemars)]`.

use crate::validate::derived::Derived;
pub use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde_json::Value;

/// `JsonSchema::json_schema` for a derived type.
pub fn schema<T: Derived<C>, C: 'static>(generator: &mut SchemaGenerator) -> Schema {
    let prefix =
        std::format!("#{}/", generator.settings().definitions_path.trim_start_matches('#').trim_end_matches('/'));
    // While schemars works on a type, `false` holds its place.
    let is_taken = |name: &str, ours: &Value| {
        generator.definitions().get(name).is_some_and(|theirs| theirs != ours && *theirs != false)
    };
    let (schema, definitions) = super::export::<T, C>(&prefix, is_taken);
    generator.definitions_mut().extend(definitions);
    schema.into()
}

#[cfg(any(feature = "axum", feature = "actix"))]
impl JsonSchema for crate::web::Rejection {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Problem".into()
    }

    fn json_schema(_generator: &mut SchemaGenerator) -> Schema {
        super::problem().into()
    }
}
