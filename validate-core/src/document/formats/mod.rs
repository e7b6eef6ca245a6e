//! The formats other than JSON, and files of any format.
//!
//! Each gives a tree, so that nothing after it needs to know the format. What it would lose that way stays in the
//! tree's dialect and its tokens' flags: YAML's `true` is a boolean with the flag `PLAIN`, and so can still be a string.
//! Names such as `a[b]` are the exception. How they nest depends on the type, so they stay [flat](flat::Flat) for now.
//!
//! ```text
//! a: true      YAML         an object, the key `a`, and a boolean with the flag `PLAIN`
//! APP_A__B=1   a variable   an object, the key `a`, an object, the key `b`, and the text `1`
//! ```

pub(crate) mod any_serde;
pub(crate) mod env;
pub(crate) mod file;
#[cfg(feature = "query")]
pub(crate) mod flat;
#[cfg(feature = "query")]
pub(crate) mod input_name;
pub(crate) mod pairs;
#[cfg(feature = "query")]
pub(crate) mod query;
#[cfg(feature = "query")]
pub(crate) mod route;
#[cfg(feature = "toml")]
pub(crate) mod toml;
#[cfg(feature = "query")]
pub(crate) mod urlencoded;
#[cfg(feature = "yaml")]
pub(crate) mod yaml;
