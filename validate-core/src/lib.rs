//! Write rules once on a type, and get everything that is wrong with an input in one report.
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
//! // Check a value that you already have.
//! let report = Item { sku: "ABC".into(), quantity: 11 }.validate().unwrap_err();
//! assert_eq!(report.to_string(), "quantity: must be at most 10");
//!
//! // Or decode input. Missing fields and wrong types are reported together with the broken rules.
//! let report = from_json::<Item>(r#"{"quantity": 0}"#).unwrap_err();
//! assert_eq!(report.to_string(), "sku: is required\nquantity: must be at least 1");
//! ```
//!
//! # Start here
//!
//! - The [tutorial](manual::tutorial) takes ten minutes.
//! - [`#[derive(Validate)]`](macro@Validate) lists every rule and attribute.
//! - The [FAQ](manual::faq) says [which entry point you want](manual::faq#which-entry-point-do-i-want), and
//!   [why a rule did not run](manual::faq#why-did-my-rule-not-run).
//!
//! # Guides
//!
//! | your job | features to turn on |
//! |---|---|
//! | [Check a DTO](manual::guides::dto) | none |
//! | [Take requests](manual::guides::requests) | `axum` or `actix` |
//! | [Work with a database](manual::guides::database): lookups, updates and PATCH | `axum` or `actix` |
//! | [Show a form](manual::guides::forms) again with its errors | `axum` or `actix` |
//! | [Load config](manual::guides::config) from files, variables and flags | `config`, `toml`, `clap`, `render` |
//! | [Expose a library's config](manual::guides::library) | only `derive` |
//! | [Publish OpenAPI](manual::guides::openapi) | `utoipa` |
//! | [Write tests](manual::guides::tests), with generated data | `proptest` |
//!
//! [Recipes](manual::recipes) cover other frameworks and formats, such as CSV. There are also pages on
//! [moving from validator, garde, config-rs or figment](manual::migrating), and on [upgrading](manual::upgrading).
//!
//! # Reference
//!
//! | topic | pages |
//! |---|---|
//! | rules | [attributes](macro@Validate); [checking values, `Valid` and `valid!`](manual::reference::values) |
//! | errors | [the report and its codes](manual::reference::codes); [translations](manual::reference::languages) |
//! | input | [JSON, TOML, YAML, query strings and variables](manual::reference::decoding) |
//! | web | [extractors, patches and uploads](manual::reference::web); [updates and lookups](manual::reference::requests); [HTML forms](manual::reference::forms) |
//! | config | [sources and merging](manual::reference::config); [durations, sizes and paths](manual::reference::config_values); [templates](manual::reference::config_tools) |
//! | schemas | [JSON Schema, also loaded at run time](manual::reference::schemas); [OpenAPI and schemars](manual::reference::openapi) |
//! | tests | [generated test data](manual::reference::testing) |
//! | what to expect | [limits and guarantees](manual::limits); [performance](manual::performance) |
//!
//! # Cargo features
//!
//! `cargo doc` lists only the items whose features you have turned on. The manual above is always complete.
//!
//! | feature | adds |
//! |---|---|
//! | `derive` (default) | `#[derive(Validate)]`. With this feature alone, the crate needs `alloc` but not `std` |
//! | `std` (default) | support for `HashMap`, paths, locks and the clock |
//! | `regex` (default) | the rule `pattern` |
//! | `decode` (default) | `from_json`, `from_value`, `from_env`, `from_file`, `Decoder`, `Patch` and `Unvalidated` |
//! | `json` (default) | all that `decode` adds, and `Schema` |
//! | `toml`, `yaml`, `query` | `from_toml`, `from_yaml`, and `from_query` with `FormState` |
//! | `url`, `phone`, `graphemes`, `country`, `currency`, `language`, `time_zone`, `iban` | the rule of the same name |
//! | `config` | `Layers`, which merges files, variables and flags, and templates for config files |
//! | `clap` | `Flags`: a command-line flag for each setting |
//! | `render`, `miette` | errors that show the lines of the input |
//! | `axum`, `actix` | a module of extractors for that framework |
//! | `multipart` | `Upload`, and the extractor `Multipart` |
//! | `utoipa`, `schemars` | that crate's schema traits, implemented from your rules |
//! | `lookaround` | look-around and back-references in the patterns of loaded schemas |
//! | `fluent` | `Catalog`: messages in seven languages, or in your own |
//! | `proptest` | `Generator`: test data from your rules |
//! | `validator` | using this derive beside the `validator` crate's, while you migrate |
//! | `chrono`, `jiff`, `time`, `uuid`, `rust_decimal`, `indexmap`, `smallvec`, `secrecy` | rules on that crate's types |
//! | `full` | all of the above |

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]
// Some links lead to items of other features.
#![cfg_attr(not(feature = "full"), allow(rustdoc::broken_intra_doc_links))]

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

// The package `tests` runs the manual's examples, as they need other crates.
#[cfg(all(doc, has_manual, not(doctest)))]
pub mod manual;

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
#[cfg(all(feature = "derive", doc, has_manual, not(doctest)))]
pub use manual::derive::Validate;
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
#[cfg(all(feature = "derive", not(all(doc, has_manual, not(doctest)))))]
pub use validate_derive::Validate;
// Of two paths to one item, rustdoc links to the first, and the manual speaks of axum's.
#[cfg(feature = "axum")]
pub use web::axum;

#[cfg(feature = "actix")]
pub use web::actix;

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
    #[doc(no_inline)]
    pub use validate_derive::Validate;
}
