//! Write rules once on a type, and get every fault of an input in one report.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod report;
pub mod rules;
mod validate;

#[cfg(feature = "json")]
mod decode;
#[cfg(feature = "json")]
pub mod schema;

#[cfg(feature = "fluent")]
mod i18n;
#[cfg(any(feature = "schemars", feature = "utoipa"))]
mod interop;
#[cfg(any(feature = "render", feature = "miette"))]
mod render;
#[cfg(any(feature = "axum", feature = "actix"))]
mod web;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[cfg(feature = "query")]
pub use decode::from_query;
#[cfg(feature = "toml")]
pub use decode::from_toml;
#[cfg(feature = "yaml")]
pub use decode::from_yaml;
#[cfg(feature = "json")]
pub use decode::{Decoder, JsonLines, from_deserializer, from_env, from_file, from_json, from_value};
#[cfg(feature = "fluent")]
pub use i18n::Catalog;
pub use report::{Issue, Location, Number, Param, Params, Path, Report, Segment};
pub use rules::Rule;
#[cfg(feature = "json")]
pub use schema::{Registry, Schema, document::coerce::Coerce};
pub use validate::{Check, Model, Outcome, Valid, Validate, Validating, partition, partition_with};
#[cfg(feature = "derive")]
pub use validate_derive::Validate;
#[cfg(feature = "actix")]
pub use web::actix;
#[cfg(feature = "axum")]
pub use web::axum;
