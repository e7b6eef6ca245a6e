//! From bytes to a typed value, or to one report of everything that is wrong with them.

mod batch;
mod decoder;
mod env;
mod file;
mod foreign;
mod json;
mod locate;
mod pairs;
mod pipeline;
#[cfg(feature = "query")]
mod query;
mod target;
pub(crate) mod text;
#[cfg(feature = "toml")]
mod toml;
#[cfg(feature = "yaml")]
mod yaml;

pub use batch::JsonLines;
pub use decoder::Decoder;
#[cfg(any(feature = "axum", feature = "actix"))]
pub(crate) use {pairs::Pairs, pipeline::Document, pipeline::graph};

use crate::report::Report;
use crate::validate::{Validate, refuse_async};
use serde_core::Deserializer;
use serde_core::de::DeserializeOwned;

macro_rules! shortcuts {
    ($($(#[$meta:meta])* $name:ident $(<$lifetime:lifetime>)? = $method:ident($input:ident: $ty:ty);)*) => {$(
        $(#[$meta])*
        ///
        #[doc = concat!("[`Decoder::", stringify!($method), "`] does the same with options.")]
        ///
        /// # Errors
        /// Every fault of the input: syntax, types, missing fields and rules.
        #[inline]
        pub fn $name<$($lifetime,)? T: DeserializeOwned + Validate>($input: $ty) -> Result<T, Report> {
            const { refuse_async(T::__ASYNC) };
            Decoder::new().$method($input)
        }
    )*};
}

shortcuts! {
    /// Decodes, sanitizes and checks JSON.
    from_json = json(input: impl AsRef<[u8]>);
    /// Decodes, sanitizes and checks a `serde_json::Value`, owned or borrowed.
    from_value = value(input: impl core::borrow::Borrow<serde_json::Value>);
    /// Decodes, sanitizes and checks TOML.
    #[cfg(feature = "toml")]
    from_toml = toml(input: impl AsRef<[u8]>);
    /// Decodes, sanitizes and checks YAML.
    #[cfg(feature = "yaml")]
    from_yaml = yaml(input: impl AsRef<[u8]>);
    /// Decodes, sanitizes and checks a query string or a form's body.
    #[cfg(feature = "query")]
    from_query = query(input: impl AsRef<[u8]>);
    /// Decodes, sanitizes and checks the environment variables that begin with `prefix` and `_`.
    from_env = env(prefix: &str);
    /// Decodes, sanitizes and checks a JSON, TOML or YAML file, told apart by its extension.
    from_file = file(path: impl AsRef<std::path::Path>);
    /// Decodes, sanitizes and checks whatever a self-describing `Deserializer` holds.
    from_deserializer<'de> = deserializer(input: impl Deserializer<'de>);
}
