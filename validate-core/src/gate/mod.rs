//! The one place that decides what an output may show.
//!
//! Whatever might be a secret travels as a [`Sensitive`], which only this module can open. Issues travel as a [`RawReport`],
//! of which only this module can make a report. The text of an input reaches a report only as a `Redacted`, which only
//! this module can make. Each function here lists what it knows to be harmless, and hides the rest.
//!
//! A mark is a guarantee. `passwords` and `foreign` only guess: they add stars to what an operator reads, and have no
//! part in a form.
//!
//! A check in each feature would sooner or later be forgotten in one. The price of one gate is that it hides too much where
//! it cannot tell which part of an input was meant for a secret.
//!
//! ```
//! #[derive(serde::Deserialize, validate_core::Validate)]
//! struct Login {
//!     #[validate(secret, one_of = ["hunter2"])]
//!     password: String,
//! }
//!
//! let report = validate_core::from_json::<Login>(r#"{"password": "hunter3"}"#).err().unwrap();
//! assert_eq!(report.to_string(), "password: is not valid");
//! ```
//!
//! | file | decides on |
//! |---|---|
//! | `raw_report` | what leaves as a report |
//! | `issue` | the parameters of an issue that is about a secret |
//! | `search` | whether a Rust type holds a secret, where there is no graph |
//! | `nodes`, `keys` | which nodes of a graph are secret, and which keys lead to them |
//! | `survey`, `mask` | the values and keys of a document |
//! | `document`, `snippets` | what its issues and its text show of those |
//! | `layers`, `paths` | the same for layered config, and the paths that are in no document |
//! | `constants` | defaults, examples and the arguments of rules |
//! | `form` | the text of a form's inputs, and its defaults |
//! | `passwords` | the password of a connection string, in any text |
//! | `opaque` | the path of a fault inside a wrapper or a `deserialize_with` that holds a secret |
//! | `foreign` | whether a type without the derive would show its value itself |

#[cfg(feature = "json")]
mod constants;
#[cfg(feature = "decode")]
mod document;
#[cfg(feature = "decode")]
mod foreign;
#[cfg(feature = "query")]
mod form;
mod issue;
#[cfg(feature = "decode")]
mod keys;
#[cfg(feature = "config")]
mod layers;
#[cfg(feature = "decode")]
mod mask;
#[cfg(feature = "decode")]
mod nodes;
#[cfg(feature = "decode")]
mod opaque;
mod passwords;
#[cfg(feature = "config")]
mod paths;
mod raw_report;
pub(crate) mod search;
mod sensitive;
#[cfg(feature = "decode")]
mod snippets;
#[cfg(feature = "decode")]
mod survey;

#[cfg(feature = "proptest")]
pub(crate) use constants::argument_for_samples;
#[cfg(feature = "utoipa")]
pub(crate) use constants::redact_schema;
#[cfg(feature = "query")]
pub(crate) use form::unstarred;
#[cfg(any(feature = "axum", feature = "actix", feature = "utoipa"))]
pub(crate) use issue::is_secret_header;
pub use issue::{name_argument, withhold_argument};
pub(crate) use issue::{redact, shown_condition};
#[cfg(feature = "json")]
pub(crate) use nodes::SECRET_FIELD;
pub(crate) use raw_report::RawReport;
#[cfg(feature = "decode")]
pub(crate) use sensitive::Redacted;
pub use sensitive::SECRET_KEY;
pub(crate) use sensitive::Sensitive;
#[cfg(feature = "decode")]
pub(crate) use {document::Located, mask::Mask};
#[cfg(feature = "config")]
pub(crate) use {
    layers::{LayeredMask, Provenance, Supply},
    raw_report::without_passwords,
};
