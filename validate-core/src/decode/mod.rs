//! From bytes to a typed value, or to one report of everything that is wrong with them.
//!
//! serde stops at the first fault, and a sender wants them all. But most input is valid, and should not pay for that.
//! So serde reads the input as it stands, and the rules run on its value. Only after a refusal is the input made a
//! tree and walked for every fault, which means that refused input is read twice.
//!
//! ```text
//! {"name": "ada", "age": 36}   serde accepts, the rules pass          -> the value
//! {"name": "",    "age": 36}   serde accepts, a rule fails            -> a tree, to find the issue's line
//! {"name": "",    "age": "x"}  serde refuses                          -> a tree and a walk, which finds both faults
//! ```

mod asynchronous;
mod batch;
mod decoder;
mod inputs;
pub(crate) mod locate;
mod pipeline;
mod unvalidated;

pub use batch::JsonLines;
pub use decoder::Decoder;
#[cfg(any(feature = "config", feature = "query"))]
pub(crate) use decoder::Settings;
pub(crate) use pipeline::graph;
pub use unvalidated::Unvalidated;

use crate::graph::erased;
use crate::graph::target::Owner;
use crate::report::Report;
use crate::validate::{Validate, refuse_async};
use serde_core::de::{Deserialize, DeserializeOwned, Deserializer};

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

/// Decodes, sanitizes and checks JSON.
///
/// [`Decoder::json`] does the same with options.
///
/// # Errors
/// Every fault of the input: syntax, types, missing fields and rules.
#[inline]
pub fn from_json<T: DeserializeOwned + Validate>(input: impl AsRef<[u8]>) -> Result<T, Report> {
    const { refuse_async(T::__ASYNC) };
    let mut target = Owner::new(Err(Report::EMPTY));
    pipeline::json_into(erased::whole::<T, ()>, &mut target, input.as_ref());
    Owner::into_inner(target)
}

shortcuts! {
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

/// Decodes, sanitizes and checks JSON, for a type with `&str` or `Cow` fields that borrow from it.
///
/// A string with escapes cannot be borrowed. A `Cow` then takes a copy, and for a `&str` it is a fault.
/// [`Decoder::json_borrowed`] does the same with options.
///
/// ```
/// use validate_core::{Validate, from_json_borrowed};
///
/// #[derive(serde::Deserialize, Validate)]
/// struct Line<'a> {
///     #[validate(min = 1)]
///     level: &'a str,
/// }
///
/// assert_eq!(from_json_borrowed::<Line>(r#"{"level": "info"}"#)?.level, "info");
/// # Ok::<(), validate_core::Report>(())
/// ```
///
/// # Errors
/// Every fault of the input: syntax, types, missing fields and rules.
pub fn from_json_borrowed<'de, T: Deserialize<'de> + Validate>(
    input: &'de (impl AsRef<[u8]> + ?Sized),
) -> Result<T, Report> {
    const { refuse_async(T::__ASYNC) };
    Decoder::new().json_borrowed(input)
}
