//! The methods of `Decoder` for each kind of input.

use super::decoder::Decoder;
use super::pipeline::decoded;
#[cfg(feature = "query")]
use crate::document::formats::flat::Flat;
use crate::document::{Document, Payload, formats};
use crate::report::Report;
use crate::validate::{Validate, refuse_async};
use core::borrow::Borrow;
use serde_core::de::{Deserialize, DeserializeOwned, Deserializer};
use std::ffi::OsStr;
use std::path::Path;

/// Gives each kind of input its method, and that method's async twin.
macro_rules! inputs {
    ($($(#[doc = $doc:literal])* $(#[cfg($cfg:meta)])? $name:ident, $name_async:ident $(<$lifetime:lifetime>)? ($($input:ident: $ty:ty),*)
        => |$capacity:ident| $document:expr;)*) => {$(
        $(#[doc = $doc])*
        ///
        /// # Errors
        /// Every fault of the input: syntax, types, missing fields and rules.
        $(#[cfg($cfg)])?
        #[inline]
        pub fn $name<$($lifetime,)? T: DeserializeOwned + Validate<C>>(&self, $($input: $ty),*) -> Result<T, Report> {
            const { refuse_async(T::__ASYNC) };
            let $capacity = self.settings.capacity;
            decoded!(self, C, $document)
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
            let $capacity = self.settings.capacity;
            let document = $document;
            self.decode_async::<T>(document).await
        }
    )*};
}

impl<C: 'static> Decoder<'_, C> {
    inputs! {
        /// Decodes JSON.
        json, json_async(input: impl AsRef<[u8]>) => |capacity| Document::json(input.as_ref().into(), capacity);
        /// Decodes a `serde_json::Value`, owned or borrowed.
        value, value_async(input: impl Borrow<serde_json::Value>) => |_capacity| Ok(Payload::Value(input.borrow()).into());
        /// Decodes TOML.
        #[cfg(feature = "toml")]
        toml, toml_async(input: impl AsRef<[u8]>) => |capacity| formats::toml::read(input.as_ref(), capacity);
        /// Decodes one YAML 1.2 document.
        #[cfg(feature = "yaml")]
        yaml, yaml_async(input: impl AsRef<[u8]>) => |capacity| formats::yaml::read(input.as_ref(), capacity);
        /// Decodes any names and texts, such as a CSV record beside its header, as if they were a query string's.
        #[cfg(feature = "query")]
        pairs, pairs_async(pairs: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) => |capacity| formats::query::of_pairs(pairs, capacity).map(Document::from);
        /// Decodes the environment. With the prefix `APP`, `APP_DB__PORT` is `db.port`.
        env, env_async(prefix: &str) => |capacity| formats::env::read(prefix, std::env::vars_os(), capacity);
        /// Decodes the given variables as if they were the environment.
        env_from, env_from_async(prefix: &str, variables: impl IntoIterator<Item = (impl AsRef<OsStr>, impl AsRef<OsStr>)>)
            => |capacity| formats::env::read(prefix, variables, capacity);
        /// Decodes a `.json`, `.toml`, `.yaml` or `.yml` file, in any letter case. The file is read
        /// with blocking calls, in the async form too.
        file, file_async(path: impl AsRef<Path>) => |capacity| formats::file::read(path.as_ref(), capacity);
        /// Decodes whatever a self-describing `Deserializer` holds.
        deserializer, deserializer_async<'de>(input: impl Deserializer<'de>) => |capacity| formats::any_serde::read(input, capacity);
    }

    /// Decodes a query string or a form's body: `tag=a&tag=b&filter[price][0]=5`.
    ///
    /// # Errors
    /// Every fault of the input: syntax, types, missing fields and rules.
    #[cfg(feature = "query")]
    #[inline]
    pub fn query<T: DeserializeOwned + Validate<C>>(&self, input: impl AsRef<[u8]>) -> Result<T, Report> {
        const { refuse_async(T::__ASYNC) };
        match Flat::of_bytes(input.as_ref(), self.settings.capacity) {
            Ok(flat) => self.decode_flat(&flat),
            Err(raw) => self.decode(Err(raw)),
        }
    }

    /// [`query`](Self::query) with async rules.
    ///
    /// # Errors
    /// Every fault of the input: syntax, types, missing fields and rules.
    #[cfg(feature = "query")]
    pub async fn query_async<T: DeserializeOwned + Validate<C>>(&self, input: impl AsRef<[u8]>) -> Result<T, Report>
    where
        C: Sync,
    {
        let document = Flat::of_bytes(input.as_ref(), self.settings.capacity).map(Document::from);
        self.decode_async::<T>(document).await
    }

    /// Decodes JSON, for a type with `&str` or `Cow` fields that borrow from it. See
    /// [`from_json_borrowed`](super::from_json_borrowed).
    ///
    /// # Errors
    /// Every fault of the input: syntax, types, missing fields and rules.
    pub fn json_borrowed<'de, T: Deserialize<'de> + Validate<C>>(
        &self,
        input: &'de (impl AsRef<[u8]> + ?Sized),
    ) -> Result<T, Report> {
        const { refuse_async(T::__ASYNC) };
        self.decode_borrowed(Document::json(input.as_ref().into(), self.settings.capacity))
    }

    /// [`json_borrowed`](Self::json_borrowed) with async rules.
    ///
    /// # Errors
    /// Every fault of the input: syntax, types, missing fields and rules.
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
