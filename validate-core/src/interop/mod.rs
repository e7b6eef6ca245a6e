//! Lets a derived type serve as the schema of other crates.
//!
//! The derives of schemars and utoipa do not read our attributes, so their schemas would lack our rules. We implement their
//! traits from our own export instead. The rules are then written once, but their own attributes have no effect on such a type.
//!
//! ```text
//! #[derive(Deserialize, Validate)]
//! #[validate(schemars, utoipa)]       // in place of `#[derive(JsonSchema, ToSchema)]`
//! struct User {
//!     #[validate(max = 20)]           // "maxLength": 20
//!     name: String,
//! }
//! ```

#[cfg(feature = "schemars")]
pub mod schemars;
#[cfg(feature = "utoipa")]
pub mod utoipa;

use crate::derive_support::derived::Derived;
use crate::graph::Graph;
use crate::schema::export::{Exporter, PATCH, type_name};
use crate::validate::plan::Plan;
use serde_json::{Map, Value};
use std::borrow::Cow;
use std::string::String;
use std::vec::Vec;

/// The name of a type's schema: `Page_User` for `Page<User>`.
pub fn name<T: Derived<C>, C: 'static>() -> Cow<'static, str> {
    type_name(T::type_info().name, core::any::type_name::<T>()).into()
}

/// The name of the schema of a type's patch.
pub fn patch_name<T: Derived<C>, C: 'static>() -> Cow<'static, str> {
    std::format!("{PATCH}{}", name::<T, C>()).into()
}

/// A type's schema as plan `P` describes it, and those of the types that it refers to after `prefix`. A name for which
/// `is_taken` holds is given a number.
fn export<T, C: 'static, P: Plan<T, C>>(
    prefix: &str,
    given: &[(&'static str, String)],
    is_taken: impl Fn(&str, &Value) -> bool,
) -> (Map<String, Value>, Map<String, Value>) {
    let mut reserved = Vec::new();
    loop {
        let mut exporter = Exporter::new(Graph::of::<T, C, P>(), prefix);
        exporter.reserved.clone_from(&reserved);
        exporter.given = Some(given.to_vec());
        let schema = exporter.root_schema();
        match exporter.definitions.iter().find(|(name, definition)| is_taken(name, definition)) {
            Some((name, _)) => reserved.push(name.clone()),
            None => return (schema, exporter.definitions),
        }
    }
}

/// The schema of the body of a [`Rejection`](crate::web::Rejection).
#[cfg(any(feature = "axum", feature = "actix"))]
fn problem() -> Map<String, Value> {
    let text = serde_json::json!({"type": "string"});
    let issue = serde_json::json!({
        "type": "object",
        "properties": {"path": text, "pointer": text, "code": text, "message": text, "params": {"type": "object"}},
        "required": ["path", "pointer", "code", "message", "params"],
    });
    let problem = serde_json::json!({
        "type": "object",
        "description": "DeErrorKind a request was refused (RFC 9457).",
        "properties": {
            "type": text, "title": text, "status": {"type": "integer"},
            "issues": {"type": "array", "items": issue}, "truncated": {"type": "boolean"},
        },
        "required": ["type", "title", "status", "issues", "truncated"],
    });
    problem.as_object().cloned().unwrap_or_default()
}
