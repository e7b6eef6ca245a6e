//! Write rules once on a type, and get every fault of an input in one report.
//!
//! ```
//! use serde::Deserialize;
//! use validate_core::{Validate, from_json};
//!
//! #[derive(Debug, Deserialize, Validate)]
//! struct Item {
//!     #[validate(pattern = "^[A-Z]{3}$")]
//!     sku: String,
//!     #[validate(min = 1, max = 10)]
//!     quantity: u8,
//! }
//!
//! // A value that you have.
//! let report = Item { sku: "ABC".into(), quantity: 11 }.validate().unwrap_err();
//! assert_eq!(report.to_string(), "quantity: must be at most 10");
//!
//! // Input: faults of form and broken rules come together.
//! let report = from_json::<Item>(r#"{"quantity": 0}"#).unwrap_err();
//! assert_eq!(report.to_string(), "sku: is required\nquantity: must be at least 1");
//! ```
//!
//! | to | see | feature |
//! |---|---|---|
//! | write rules | the derive and the trait `Validate`; `rules` has each as a function | `derive` |
//! | read a result | [`Report`], [`Issue`] | |
//! | hold a value that passed | [`Valid`] | |
//! | decode input | `from_json`, `from_file` and their like; `Decoder` for options | `json`, `toml`, `yaml`, `query` |
//! | merge files, variables and arguments | `Layers` | `config` |
//! | give each setting a flag | `Flags` | `clap` |
//! | export or load a schema | `Schema`, `Registry` | `json` |
//! | describe a response | `Schema::of_output`; `Output` for OpenAPI | `json`, `utoipa` |
//! | take requests | the modules `axum` and `actix` | the same names |
//! | show a form again | `FormState`; `Submission` in those modules | `query` |
//! | get the one report in any other framework or format | `Unvalidated` | `decode` |
//! | change a stored value | `Patch`; `on_change` and `transition` in the derive | `json` |
//! | take files | `Upload` | `multipart` |
//! | make test data | `Generator` | `proptest` |
//! | translate messages | `Catalog` | `fluent` |
//!
//! The default features are `std`, `derive`, `regex` and `json`. With `derive` alone, the crate needs only `alloc`.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod collect;
mod report;
pub mod rules;
mod sort;
mod validate;

// Before the modules that use its macros.
#[macro_use]
mod derive_support;
mod gate;

#[cfg(feature = "decode")]
mod decode;
#[cfg(feature = "decode")]
mod document;
#[cfg(feature = "decode")]
mod graph;
#[cfg(feature = "decode")]
mod patch;
#[cfg(feature = "decode")]
mod prepare;
#[cfg(feature = "json")]
pub mod schema;

#[cfg(feature = "config")]
mod config;
#[cfg(feature = "query")]
mod form;
#[cfg(feature = "proptest")]
mod generate;
#[cfg(feature = "fluent")]
mod i18n;
#[cfg(any(feature = "schemars", feature = "utoipa"))]
mod interop;
#[cfg(any(feature = "render", feature = "miette"))]
mod render;
#[cfg(feature = "validator")]
mod validator_compat;
#[cfg(any(feature = "axum", feature = "actix"))]
mod web;

/// What generated code names. None of it is public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::derive_support::exports::*;
}

#[cfg(feature = "clap")]
pub use config::Flags;
#[cfg(feature = "config")]
pub use config::{Layers, Loaded, Origin};
#[cfg(feature = "query")]
pub use decode::from_query;
#[cfg(feature = "toml")]
pub use decode::from_toml;
#[cfg(feature = "yaml")]
pub use decode::from_yaml;
#[cfg(feature = "decode")]
pub use decode::{
    Decoder, JsonLines, Unvalidated, from_deserializer, from_env, from_file, from_json, from_json_borrowed, from_value,
};
#[cfg(feature = "decode")]
pub use document::coerce::Coerce;
#[cfg(feature = "query")]
pub use form::{FormField, FormState};
#[cfg(feature = "proptest")]
pub use generate::{Generator, InvalidCase};
#[cfg(feature = "fluent")]
pub use i18n::Catalog;
#[cfg(feature = "utoipa")]
pub use interop::utoipa::Output;
#[cfg(feature = "decode")]
pub use patch::{Changes, Patch, Patchable};
pub use report::{Issue, Location, Number, Param, Params, Path, Report, Segment};
pub use rules::Rule;
#[cfg(feature = "json")]
pub use schema::{Registry, Schema};
#[cfg(feature = "multipart")]
pub use validate::upload::Upload;
pub use validate::{
    Check, DynValidate, Model, Outcome, Valid, Validate, Validating, partition, partition_with, warnings, warnings_with,
};
#[cfg(feature = "derive")]
pub use validate_derive::Validate;
#[cfg(feature = "actix")]
pub use web::actix;
#[cfg(feature = "axum")]
pub use web::axum;

/// The derive macro `Validate` alone, without the trait of the same name.
///
/// Needs the feature `derive`, which is on by default.
///
/// Import the macro from here if your type has its own method called `validate`, `is_valid` or `sanitize`. With the
/// trait in scope, a call through `&&T`, `Box` or `Arc` would reach the trait's method and not yours.
///
/// ```
/// use validate_core::derive::Validate;
///
/// #[derive(Validate)]
/// struct Ticket {
///     used: bool,
/// }
///
/// impl Ticket {
///     fn is_valid(&self) -> bool {
///         !self.used
///     }
/// }
///
/// assert!(!Box::new(Ticket { used: true }).is_valid());
/// ```
#[cfg(feature = "derive")]
pub mod derive {
    pub use validate_derive::Validate;
}
