//! The formats that are always read as a tree, and files of any format.

pub(crate) mod any_serde;
pub(crate) mod env;
pub(crate) mod file;
#[cfg(feature = "query")]
pub(crate) mod input_name;
pub(crate) mod pairs;
#[cfg(feature = "query")]
pub(crate) mod query;
#[cfg(feature = "toml")]
pub(crate) mod toml;
#[cfg(feature = "yaml")]
pub(crate) mod yaml;
