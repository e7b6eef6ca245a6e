//! The methods of `Decoder` for each kind of input.

use super::decoder::Decoder;
use super::pipeline::decoded;
#[cfg(feature = "query")]
use crate::document::formats::flat::Flat;
use crate::document::{Document, formats};
use crate::report::Report;
use crate::validate::{Validate, refuse_async};
use core::borrow::Borrow;
use serde_core::de::{Deserialize, DeserializeOwned, Deserializer};
use std::ffi::OsStr;
use std::path::Path;

/// Gives each kind of input its method, and that method's async twin.
macro_rules! inputs {
    ($(#[doc = $summary:literal] $(#[doc = $doc:literal])* $(#[cfg(feature = $feature:literal)])?
        $name:ident, $name_async:ident $(<$lifetime:lifetime>)? ($($input:ident: $ty:ty),*)
        => |$capacity:ident| $document:expr;)*) => {$(
        #[doc = $summary]
        $(#[doc = ""] #[doc = concat!("Needs the feature `", $feature, "`.")])?
        $(#[doc = $doc])*
        ///
        /// # Errors
        /// A report with every problem in the input: bad syntax, wrong types, missing fields and broken rules.
        $(#[cfg(feature = $feature)])?
        #[inline]
        pub fn $name<$($lifetime,)? T: DeserializeOwned + Validate<C>>(&self, $($input: $ty),*) -> Result<T, Report> {
            const { refuse_async(T::__ASYNC) };
            let $capacity = self.settings.capacity;
            decoded!(self, C, $document)
        }

        #[doc = concat!("Like [`", stringify!($name), "`](Self::", stringify!($name), "), but also runs async rules.")]
        $(#[doc = ""] #[doc = concat!("Needs the feature `", $feature, "`.")])?
        ///
        /// # Errors
        /// A report with every problem in the input: bad syntax, wrong types, missing fields and broken rules.
        $(#[cfg(feature = $feature)])?
        pub async fn $name_async<$($lifetime,)? T: DeserializeOwned + Validate<C>>(&self, $($input: $ty),*) -> Result<T, Report>
        where
            C: Sync,
        {
            let $capacity = self.settings.capacity;
            let document = $document;
            self.decode_async::<T>(document).await
        }
    )*};
}

impl<C: 'static> Decoder<'_, C> {
    inputs! {
        /// Deserializes JSON into a `T`, then sanitizes and validates it.
        ///
        /// ```
        /// use validate_core::Decoder;
        ///
        /// assert_eq!(Decoder::new().json::<Vec<u8>>("[1, 2]")?, [1, 2]);
        /// # Ok::<(), validate_core::Report>(())
        /// ```
        json, json_async(input: impl AsRef<[u8]>) => |capacity| Document::json(input.as_ref().into(), capacity);
        /// Deserializes TOML into a `T`, then sanitizes and validates it.
        ///
        /// ```
        /// use validate_core::Decoder;
        ///
        /// # use validate_core::Validate;
        /// # #[derive(Debug, serde::Deserialize, Validate)]
        /// # struct Server { #[validate(min = 1024)] port: u16 }
        /// let server: Server = Decoder::new().strict().toml("port = 8080")?;
        /// assert_eq!(server.port, 8080);
        /// # Ok::<(), validate_core::Report>(())
        /// ```
        #[cfg(feature = "toml")]
        toml, toml_async(input: impl AsRef<[u8]>) => |capacity| formats::toml::read(input.as_ref(), capacity);
        /// Deserializes one YAML 1.2 document into a `T`, then sanitizes and validates it.
        ///
        /// ```
        /// use validate_core::Decoder;
        ///
        /// assert_eq!(Decoder::new().yaml::<Vec<u8>>("- 1\n- 2")?, [1, 2]);
        /// # Ok::<(), validate_core::Report>(())
        /// ```
        #[cfg(feature = "yaml")]
        yaml, yaml_async(input: impl AsRef<[u8]>) => |capacity| formats::yaml::read(input.as_ref(), capacity);
        /// Deserializes pairs of a name and a string into a `T`, then sanitizes and validates it.
        ///
        /// The pairs are read as those of a query string are. Use it for a CSV record, zipped with its header.
        ///
        /// ```
        /// use validate_core::Decoder;
        ///
        /// # use validate_core::Validate;
        /// # #[derive(Debug, serde::Deserialize, Validate)]
        /// # struct Server { #[validate(min = 1024)] port: u16 }
        /// let server: Server = Decoder::new().pairs([("port", "8080")])?;
        /// assert_eq!(server.port, 8080);
        /// # Ok::<(), validate_core::Report>(())
        /// ```
        #[cfg(feature = "query")]
        pairs, pairs_async(pairs: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) => |capacity| formats::query::of_pairs(pairs, capacity).map(Document::from);
        /// Deserializes the environment variables that start with `prefix` into a `T`, then sanitizes and validates it.
        ///
        /// With the prefix `APP`, the variable `APP_DB__PORT` sets `db.port`. [`env_from`](Self::env_from) has an
        /// example.
        env, env_async(prefix: &str) => |capacity| formats::env::read(prefix, std::env::vars_os(), capacity);
        /// Like [`env`](Self::env), but reads the variables that you pass and not the real environment. Use it in
        /// tests.
        ///
        /// ```
        /// use validate_core::Decoder;
        ///
        /// # use validate_core::Validate;
        /// # #[derive(Debug, serde::Deserialize, Validate)]
        /// # struct Server { #[validate(min = 1024)] port: u16 }
        /// let report = Decoder::new().env_from::<Server>("APP", [("APP_PORT", "80")]).unwrap_err();
        /// assert_eq!(report.to_string(), "port: must be at least 1024 (APP_PORT)");
        /// ```
        env_from, env_from_async(prefix: &str, variables: impl IntoIterator<Item = (impl AsRef<OsStr>, impl AsRef<OsStr>)>)
            => |capacity| formats::env::read(prefix, variables, capacity);
        /// Reads a `.json`, `.toml`, `.yaml` or `.yml` file into a `T`, then sanitizes and validates it.
        ///
        /// The extension may be in any letter case. TOML and YAML files need the feature `toml` or `yaml`. The file is
        /// read with blocking calls, even by [`file_async`](Self::file_async). [`from_file`](crate::from_file) has an
        /// example.
        file, file_async(path: impl AsRef<Path>) => |capacity| formats::file::read(path.as_ref(), capacity);
        /// Deserializes a `T` from any self-describing serde `Deserializer`, then sanitizes and validates it.
        ///
        /// [`from_deserializer`](crate::from_deserializer) has an example.
        deserializer, deserializer_async<'de>(input: impl Deserializer<'de>) => |capacity| formats::any_serde::read(input, capacity);
    }

    /// Deserializes a `serde_json::Value`, owned or borrowed, into a `T`, then sanitizes and validates it.
    ///
    /// ```
    /// use serde_json::json;
    /// use validate_core::Decoder;
    ///
    /// assert_eq!(Decoder::new().value::<Vec<u8>>(json!([1, 2]))?, [1, 2]);
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    ///
    /// # Errors
    /// A report with every problem in the input: bad syntax, wrong types, missing fields and broken rules.
    #[inline]
    pub fn value<T: DeserializeOwned + Validate<C>>(&self, input: impl Borrow<serde_json::Value>) -> Result<T, Report> {
        const { refuse_async(T::__ASYNC) };
        self.decode_value(input.borrow())
    }

    /// Like [`value`](Self::value), but also runs async rules.
    ///
    /// # Errors
    /// A report with every problem in the input: bad syntax, wrong types, missing fields and broken rules.
    pub async fn value_async<T: DeserializeOwned + Validate<C>>(
        &self,
        input: impl Borrow<serde_json::Value>,
    ) -> Result<T, Report>
    where
        C: Sync,
    {
        self.decode_value_async(input.borrow()).await
    }

    /// Deserializes a query string or a URL-encoded form into a `T`, then sanitizes and validates it.
    ///
    /// Needs the feature `query`.
    ///
    /// Lists and nested fields are written as in `tag=a&tag=b&filter[price][0]=5`.
    ///
    /// ```
    /// use validate_core::Decoder;
    ///
    /// # use validate_core::Validate;
    /// # #[derive(Debug, serde::Deserialize, Validate)]
    /// # struct Server { #[validate(min = 1024)] port: u16 }
    /// let server: Server = Decoder::new().strict().query("port=8080")?;
    /// assert_eq!(server.port, 8080);
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    ///
    /// # Errors
    /// A report with every problem in the input: bad syntax, wrong types, missing fields and broken rules.
    #[cfg(feature = "query")]
    #[inline]
    pub fn query<T: DeserializeOwned + Validate<C>>(&self, input: impl AsRef<[u8]>) -> Result<T, Report> {
        const { refuse_async(T::__ASYNC) };
        match Flat::of_bytes(input.as_ref(), self.settings.capacity) {
            Ok(flat) => self.decode_flat(&flat),
            Err(raw) => self.decode(Err(raw)),
        }
    }

    /// Like [`query`](Self::query), but also runs async rules.
    ///
    /// Needs the feature `query`.
    ///
    /// # Errors
    /// A report with every problem in the input: bad syntax, wrong types, missing fields and broken rules.
    #[cfg(feature = "query")]
    pub async fn query_async<T: DeserializeOwned + Validate<C>>(&self, input: impl AsRef<[u8]>) -> Result<T, Report>
    where
        C: Sync,
    {
        let document = Flat::of_bytes(input.as_ref(), self.settings.capacity).map(Document::from);
        self.decode_async::<T>(document).await
    }

    /// Like [`json`](Self::json), for a type with `&str` or `Cow` fields that borrow from the input.
    ///
    /// [`from_json_borrowed`](super::from_json_borrowed) has an example.
    ///
    /// # Errors
    /// A report with every problem in the input: bad syntax, wrong types, missing fields and broken rules.
    pub fn json_borrowed<'de, T: Deserialize<'de> + Validate<C>>(
        &self,
        input: &'de (impl AsRef<[u8]> + ?Sized),
    ) -> Result<T, Report> {
        const { refuse_async(T::__ASYNC) };
        self.decode_borrowed(Document::json(input.as_ref().into(), self.settings.capacity))
    }

    /// Like [`json_borrowed`](Self::json_borrowed), but also runs async rules.
    ///
    /// # Errors
    /// A report with every problem in the input: bad syntax, wrong types, missing fields and broken rules.
    pub async fn json_borrowed_async<'de, T: Deserialize<'de> + Validate<C>>(
        &self,
        input: &'de (impl AsRef<[u8]> + ?Sized),
    ) -> Result<T, Report>
    where
        C: Sync,
    {
        self.decode_borrowed_async(Document::json(input.as_ref().into(), self.settings.capacity)).await
    }
}
