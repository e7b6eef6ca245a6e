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
        #[doc = concat!("For options or a context, use [`Decoder::", stringify!($method), "`].")]
        ///
        /// # Errors
        /// A report with every problem in the input: bad syntax, wrong types, missing fields and broken rules.
        #[inline]
        pub fn $name<$($lifetime,)? T: DeserializeOwned + Validate>($input: $ty) -> Result<T, Report> {
            const { refuse_async(T::__ASYNC) };
            Decoder::new().$method($input)
        }
    )*};
}

/// Deserializes JSON into a `T`, then sanitizes and validates it.
///
/// Needs the feature `decode`, which is on by default.
///
/// Use it in place of `serde_json::from_str`. It reports all the problems of the input at once, and not only the first.
/// For options, a context or async rules, use a [`Decoder`].
///
/// ```
/// use validate_core::{Validate, from_json};
///
/// #[derive(Debug, serde::Deserialize, Validate)]
/// struct Server {
///     host: String,
///     #[validate(min = 1024)]
///     port: u16,
/// }
///
/// let server: Server = from_json(r#"{"host": "db", "port": 5432}"#)?;
/// assert_eq!(server.port, 5432);
///
/// let report = from_json::<Server>(r#"{"port": 80}"#).unwrap_err();
/// assert_eq!(report.to_string(), "host: is required\nport: must be at least 1024");
/// # Ok::<(), validate_core::Report>(())
/// ```
///
/// # Errors
/// A report with every problem in the input: bad syntax, wrong types, missing fields and broken rules.
#[inline]
pub fn from_json<T: DeserializeOwned + Validate>(input: impl AsRef<[u8]>) -> Result<T, Report> {
    const { refuse_async(T::__ASYNC) };
    let mut target = Owner::new(Err(Report::EMPTY));
    pipeline::json_into(erased::whole::<T, ()>, &mut target, input.as_ref());
    Owner::into_inner(target)
}

shortcuts! {
    /// Deserializes a `serde_json::Value` into a `T`, then sanitizes and validates it.
    ///
    /// Needs the feature `decode`, which is on by default.
    ///
    /// The value may be owned or borrowed.
    ///
    /// ```
    /// use serde_json::json;
    /// use validate_core::{Validate, from_value};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct Server {
    ///     #[validate(min = 1024)]
    ///     port: u16,
    /// }
    ///
    /// let report = from_value::<Server>(json!({"port": 80})).unwrap_err();
    /// assert_eq!(report.to_string(), "port: must be at least 1024");
    /// ```
    from_value = value(input: impl core::borrow::Borrow<serde_json::Value>);
    /// Deserializes TOML into a `T`, then sanitizes and validates it.
    ///
    /// Needs the feature `toml`.
    ///
    /// ```
    /// use validate_core::{Validate, from_toml};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct Server {
    ///     #[validate(min = 1024)]
    ///     port: u16,
    /// }
    ///
    /// assert_eq!(from_toml::<Server>("port = 8080")?.port, 8080);
    ///
    /// // `{:#}` adds the line and column.
    /// let report = from_toml::<Server>("port = 80").unwrap_err();
    /// assert_eq!(format!("{report:#}"), "1:8: port: must be at least 1024");
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    #[cfg(feature = "toml")]
    from_toml = toml(input: impl AsRef<[u8]>);
    /// Deserializes one YAML 1.2 document into a `T`, then sanitizes and validates it.
    ///
    /// Needs the feature `yaml`.
    ///
    /// ```
    /// use validate_core::{Validate, from_yaml};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct Server {
    ///     #[validate(min = 1024)]
    ///     port: u16,
    /// }
    ///
    /// assert_eq!(from_yaml::<Server>("port: 8080")?.port, 8080);
    ///
    /// // `{:#}` adds the line and column.
    /// let report = from_yaml::<Server>("port: 80").unwrap_err();
    /// assert_eq!(format!("{report:#}"), "1:7: port: must be at least 1024");
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    #[cfg(feature = "yaml")]
    from_yaml = yaml(input: impl AsRef<[u8]>);
    /// Deserializes a query string or a URL-encoded form into a `T`, then sanitizes and validates it.
    ///
    /// Needs the feature `query`.
    ///
    /// [Decoding](crate::manual::reference::decoding) shows how lists and nested fields are written.
    ///
    /// ```
    /// use validate_core::{Validate, from_query};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct Search {
    ///     #[validate(min = 1)]
    ///     page: u32,
    ///     tag: Vec<String>,
    /// }
    ///
    /// assert_eq!(from_query::<Search>("page=2&tag=a&tag=b")?.tag, ["a", "b"]);
    /// let report = from_query::<Search>("page=0&tag=a").unwrap_err();
    /// assert_eq!(report.to_string(), "page: must be at least 1");
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    #[cfg(feature = "query")]
    from_query = query(input: impl AsRef<[u8]>);
    /// Deserializes the environment variables that start with `prefix` into a `T`, then sanitizes and validates it.
    ///
    /// Needs the feature `decode`, which is on by default.
    ///
    /// With the prefix `APP`, the variable `APP_PORT` sets the field `port`, and `APP_DB__PORT` sets `db.port`. In a
    /// test, pass the variables to [`Decoder::env_from`].
    ///
    /// ```
    /// use validate_core::{Validate, from_env};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct Server {
    ///     #[validate(min = 1024)]
    ///     port: u16,
    /// }
    ///
    /// // `MY_SHOP_PORT` is not set.
    /// let report = from_env::<Server>("MY_SHOP").unwrap_err();
    /// assert_eq!(report.to_string(), "port: is required (MY_SHOP_PORT)");
    /// ```
    from_env = env(prefix: &str);
    /// Reads a JSON, TOML or YAML file into a `T`, then sanitizes and validates it.
    ///
    /// Needs the feature `decode`, which is on by default.
    ///
    /// The extension chooses the format: `.json`, `.toml`, `.yaml` or `.yml`. TOML and YAML files also need the feature
    /// `toml` or `yaml`. A file that cannot be read gives an issue with the code `io`.
    ///
    /// ```
    /// use validate_core::{Validate, from_file};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct Server {
    ///     #[validate(min = 1024)]
    ///     port: u16,
    /// }
    ///
    /// # let folder = std::env::temp_dir().join(format!("validate-core-doc-{}", std::process::id()));
    /// # std::fs::create_dir_all(&folder).unwrap();
    /// let path = folder.join("server.json");
    /// std::fs::write(&path, r#"{"port": 8080}"#).unwrap();
    /// assert_eq!(from_file::<Server>(&path)?.port, 8080);
    /// # std::fs::remove_dir_all(&folder).unwrap();
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    from_file = file(path: impl AsRef<std::path::Path>);
    /// Deserializes a `T` from any self-describing serde `Deserializer`, then sanitizes and validates it.
    ///
    /// Needs the feature `decode`, which is on by default.
    ///
    /// Use it for a format that this crate does not read itself, such as MessagePack, or for a value from figment or
    /// config.
    ///
    /// ```
    /// use validate_core::{Validate, from_deserializer};
    ///
    /// #[derive(Debug, serde::Deserialize, Validate)]
    /// struct Server {
    ///     #[validate(min = 1024)]
    ///     port: u16,
    /// }
    ///
    /// let mut deserializer = serde_json::Deserializer::from_str(r#"{"port": 80}"#);
    /// let report = from_deserializer::<Server>(&mut deserializer).unwrap_err();
    /// assert_eq!(report.to_string(), "port: must be at least 1024");
    /// ```
    from_deserializer<'de> = deserializer(input: impl Deserializer<'de>);
}

/// Like [`from_json`], for a type with `&str` or `Cow` fields that borrow from the input.
///
/// Needs the feature `decode`, which is on by default.
///
/// A JSON string with escapes such as `\n` cannot be borrowed. A `Cow` field then gets a copy, and a `&str` field gets
/// an issue. For options or a context, use [`Decoder::json_borrowed`].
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
/// A report with every problem in the input: bad syntax, wrong types, missing fields and broken rules.
pub fn from_json_borrowed<'de, T: Deserialize<'de> + Validate>(
    input: &'de (impl AsRef<[u8]> + ?Sized),
) -> Result<T, Report> {
    const { refuse_async(T::__ASYNC) };
    Decoder::new().json_borrowed(input)
}
