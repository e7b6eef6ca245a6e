//! The one place that decides what an output may show.
//!
//! Whatever might be a secret travels as a [`Sensitive`], which only this module can open. The text of an input
//! reaches a report only as a [`Redacted`], which only this module can make. Each function here lists what it knows to
//! be harmless, and hides the rest.
//!
//! | file | decides on |
//! |---|---|
//! | `issue` | the parameters of an issue that is about a secret |
//! | `search` | whether a Rust type holds a secret, where there is no graph |
//! | `passwords` | the password in a URL, in any text |
//! | `nodes` | which nodes of a graph are secret |
//! | `foreign` | whether a type without the derive would show its value itself |
//! | `survey`, `input` | the values and keys of a document |
//! | `constants` | defaults, examples and the arguments of rules |
//! | `form` | the text of a form's inputs, and its defaults |
//! | `arguments` | the path of a `set` that cannot be read |

#[cfg(feature = "config")]
mod arguments;
#[cfg(feature = "json")]
mod constants;
#[cfg(feature = "decode")]
mod foreign;
#[cfg(feature = "query")]
mod form;
#[cfg(feature = "decode")]
mod input;
mod issue;
#[cfg(feature = "decode")]
mod keys;
#[cfg(feature = "decode")]
mod nodes;
#[cfg(feature = "decode")]
mod passwords;
pub(crate) mod search;
mod sensitive;
#[cfg(feature = "decode")]
mod survey;

#[cfg(feature = "config")]
pub(crate) use arguments::shown_set_path;
#[cfg(feature = "proptest")]
pub(crate) use constants::argument_for_samples;
#[cfg(feature = "utoipa")]
pub(crate) use constants::redact_schema;
#[cfg(feature = "query")]
pub(crate) use form::unstarred;
#[cfg(feature = "decode")]
pub(crate) use input::{Mask, close_report};
#[cfg(any(feature = "axum", feature = "actix", feature = "utoipa"))]
pub(crate) use issue::is_secret_header;
pub(crate) use issue::redact;
pub use issue::{name_argument, withhold_argument};
#[cfg(feature = "json")]
pub(crate) use nodes::SECRET_FIELD;
#[cfg(feature = "config")]
pub(crate) use passwords::has_password;
#[cfg(feature = "decode")]
pub(crate) use sensitive::Redacted;
pub use sensitive::SECRET_KEY;
pub(crate) use sensitive::Sensitive;
#[cfg(feature = "config")]
pub(crate) use {input::shown_path, passwords::starred};
