//! Decoding with options.

use super::pipeline::Document;
use super::{env, file, foreign};
use crate::report::Report;
use crate::schema::MAX_DEPTH;
use crate::schema::document::coerce::Coerce;
use crate::validate::sink::Limits;
use crate::validate::{Validate, refuse_async};
use core::borrow::Borrow;
use core::fmt;
use serde_core::Deserializer;
use serde_core::de::DeserializeOwned;
use std::ffi::OsStr;
use std::path::Path;

/// Decodes with options and a context. It is `Copy`, so one can be kept and used again.
///
/// ```
/// use validate_core::{Coerce, Decoder};
///
/// let decoder = Decoder::new().strict().coerce(Coerce::NUMBER).max_bytes(1024);
/// assert_eq!(decoder.json::<Vec<u8>>(r#"[1, "2"]"#), Ok(vec![1, 2]));
/// ```
#[must_use]
pub struct Decoder<'c, C = ()> {
    pub(crate) settings: Settings,
    pub(super) context: &'c C,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub strict: bool,
    pub coerce: Coerce,
    pub include_values: bool,
    pub max_bytes: usize,
    pub max_depth: usize,
    pub limits: Limits,
}

impl Decoder<'static> {
    /// A decoder with the default options, as the `from_` functions use.
    pub const fn new() -> Self {
        let settings = Settings {
            strict: false,
            coerce: Coerce::NONE,
            include_values: false,
            max_bytes: 64 << 20,
            max_depth: MAX_DEPTH,
            limits: Limits::DEFAULT,
        };
        Self { settings, context: &() }
    }
}

impl<C> Decoder<'_, C> {
    /// Also refuses unknown fields, repeated keys, and an array in place of a struct.
    pub const fn strict(mut self) -> Self {
        self.settings.strict = true;
        self
    }

    /// Converts values of these kinds where nothing is lost. Query strings and the environment
    /// are always coerced.
    pub const fn coerce(mut self, kinds: Coerce) -> Self {
        self.settings.coerce = kinds;
        self
    }

    /// Passes a context to the rules of a type with `#[validate(context = …)]`.
    pub const fn context<D>(self, context: &D) -> Decoder<'_, D> {
        Decoder { settings: self.settings, context }
    }

    /// Puts the refused scalar in each issue's `value` parameter, unless it may be a secret.
    pub const fn include_values(mut self) -> Self {
        self.settings.include_values = true;
        self
    }

    /// The size of the largest input, by default 64 MiB. No setting allows more than 1 GiB.
    pub const fn max_bytes(mut self, bytes: usize) -> Self {
        // Positions are held in 32 bits, and a tree may have several nodes for each byte.
        self.settings.max_bytes = if bytes < 1 << 30 { bytes } else { 1 << 30 };
        self
    }

    /// How many levels a document may have, by default 128. More levels need more stack.
    pub const fn max_depth(mut self, levels: usize) -> Self {
        self.settings.max_depth = levels;
        self.settings.limits.depth = if levels > MAX_DEPTH { levels.saturating_mul(2) } else { Limits::DEFAULT.depth };
        self
    }

    /// How many issues end the work, by default 1,000. 0 counts as 1.
    pub const fn max_issues(mut self, issues: usize) -> Self {
        self.settings.limits.issues = if issues == 0 { 1 } else { issues };
        self
    }

    /// How many async rules may run at once, by default 32. 0 counts as 1.
    pub const fn max_concurrency(mut self, rules: usize) -> Self {
        self.settings.limits.concurrency = rules;
        self
    }
}

/// Whether the method of that name takes a `serde_json::Value`.
macro_rules! takes_values {
    (value) => {
        true
    };
    ($other:ident) => {
        false
    };
}

/// Gives each kind of input its method, and that method's async twin.
macro_rules! inputs {
    ($($(#[doc = $doc:literal])* $(#[cfg($cfg:meta)])? $name:ident, $name_async:ident $(<$lifetime:lifetime>)? ($($input:ident: $ty:ty),*)
        => |$settings:ident| $document:expr;)*) => {$(
        $(#[doc = $doc])*
        ///
        /// # Errors
        /// Every fault of the input: syntax, types, missing fields and rules.
        $(#[cfg($cfg)])?
        #[inline]
        pub fn $name<$($lifetime,)? T: DeserializeOwned + Validate<C>>(&self, $($input: $ty),*) -> Result<T, Report> {
            const { refuse_async(T::__ASYNC) };
            let $settings = &self.settings;
            self.decode::<T, { takes_values!($name) }>($document)
        }

        #[doc = concat!("[`", stringify!($name), "`](Self::", stringify!($name), ") with async rules.")]
        ///
        /// # Errors
        /// Every fault of the input: syntax, types, missing fields and rules.
        $(#[cfg($cfg)])?
        pub async fn $name_async<$($lifetime,)? T: DeserializeOwned + Validate<C>>(&self, $($input: $ty),*) -> Result<T, Report>
        where
            C: Sync,
        {
            let $settings = &self.settings;
            let document = $document;
            self.decode_async::<T, { takes_values!($name) }>(document).await
        }
    )*};
}

impl<C: 'static> Decoder<'_, C> {
    inputs! {
        /// Decodes JSON.
        json, json_async(input: impl AsRef<[u8]>) => |settings| Document::json(input.as_ref(), settings);
        /// Decodes a `serde_json::Value`, owned or borrowed.
        value, value_async(input: impl Borrow<serde_json::Value>) => |settings| Document::value(input.borrow(), settings);
        /// Decodes TOML.
        #[cfg(feature = "toml")]
        toml, toml_async(input: impl AsRef<[u8]>) => |settings| super::toml::read(input.as_ref(), settings);
        /// Decodes one YAML 1.2 document.
        #[cfg(feature = "yaml")]
        yaml, yaml_async(input: impl AsRef<[u8]>) => |settings| super::yaml::read(input.as_ref(), settings);
        /// Decodes a query string or a form's body: `tag=a&tag=b&filter[price][0]=5`.
        #[cfg(feature = "query")]
        query, query_async(input: impl AsRef<[u8]>) => |settings| super::query::read(input.as_ref(), settings);
        /// Decodes the environment. With the prefix `APP`, `APP_DB__PORT` is `db.port`.
        env, env_async(prefix: &str) => |settings| env::read(prefix, std::env::vars_os(), settings);
        /// Decodes the given variables as if they were the environment.
        env_from, env_from_async(prefix: &str, variables: impl IntoIterator<Item = (impl AsRef<OsStr>, impl AsRef<OsStr>)>)
            => |settings| env::read(prefix, variables, settings);
        /// Decodes a `.json`, `.toml`, `.yaml` or `.yml` file, in any letter case. The file is read
        /// with blocking calls, in the async form too.
        file, file_async(path: impl AsRef<Path>) => |settings| file::read(path.as_ref(), settings);
        /// Decodes whatever a self-describing `Deserializer` holds.
        deserializer, deserializer_async<'de>(input: impl Deserializer<'de>) => |settings| foreign::read(input, settings);
    }
}

impl Default for Decoder<'static> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C> Clone for Decoder<'_, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C> Copy for Decoder<'_, C> {}

impl<C> fmt::Debug for Decoder<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Decoder").field(&self.settings).finish()
    }
}
