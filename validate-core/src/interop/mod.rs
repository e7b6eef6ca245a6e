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
use crate::schema::export::{Audience, Exporter, PATCH, type_name};
use crate::schema::keywords::{Keywords, one};
use crate::validate::plan::Plan;
use std::borrow::Cow;
use std::vec::Vec;

/// The name of a type's schema: `Page_User` for `Page<User>`.
pub fn name<T: Derived<C>, C: 'static>() -> Cow<'static, str> {
    type_name(T::type_info().name, core::any::type_name::<T>()).into()
}

/// The name of the schema of a type's patch.
pub fn patch_name<T: Derived<C>, C: 'static>() -> Cow<'static, str> {
    std::format!("{PATCH}{}", name::<T, C>()).into()
}

/// The graph of a type's input, as plan `P` describes it.
pub fn graph<T, C: 'static, P: Plan<T, C>>() -> InputGraph {
    InputGraph(Graph::of::<T, C, P>())
}

/// Keeps the graph private, though generated code hands it on.
#[derive(Clone, Copy)]
pub struct InputGraph(#[cfg_attr(not(feature = "utoipa"), allow(dead_code))] &'static Graph);

/// An exporter whose definitions stand beside those of other types, after `prefix`.
fn exporter<'g>(graph: &'g Graph, audience: Audience, prefix: &'g str) -> Exporter<'g> {
    let mut exporter = Exporter::new(graph, prefix);
    (exporter.audience, exporter.given) = (audience, Some(Vec::new()));
    exporter
}

/// Moves these keywords under a `then` that holds for every value of the schema's type. A validator still asserts
/// them there, and a tool that would stumble over them does not look.
fn move_under_then(schema: &mut Keywords, is_moved: &dyn Fn(&str) -> bool) {
    if !schema.keys().any(|keyword| is_moved(keyword)) {
        return;
    }
    let (moved, kept) = core::mem::take(schema)
        .into_iter()
        .partition::<Keywords, _>(|(keyword, _)| is_moved(keyword) || keyword == "if" || keyword == "then");
    *schema = kept;
    let test = schema.get("type").map(|kind| one("type", kind.clone())).unwrap_or_default();
    schema.insert("if".into(), test.into());
    schema.insert("then".into(), moved.into());
}

/// The schema of the body of a [`Rejection`](crate::web::Rejection).
#[cfg(any(feature = "axum", feature = "actix"))]
fn problem() -> Keywords {
    let text = serde_json::json!({"type": "string"});
    let params = serde_json::json!({"type": "object", "additionalProperties": true});
    let issue = serde_json::json!({
        "type": "object",
        "properties": {"path": text, "pointer": text, "code": text, "message": text, "params": params},
        "required": ["path", "pointer", "code", "message", "params"],
    });
    let problem = serde_json::json!({
        "type": "object",
        "description": "The reasons why a request was refused, as the problem details of RFC 9457.",
        "properties": {
            "type": text, "title": text, "status": {"type": "integer", "format": "int32"},
            "issues": {"type": "array", "items": issue}, "truncated": {"type": "boolean"},
        },
        "required": ["type", "title", "status", "issues", "truncated"],
    });
    problem.as_object().cloned().unwrap_or_default()
}
