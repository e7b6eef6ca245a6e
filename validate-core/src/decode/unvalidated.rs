//! Input that another crate has read, and that is still to be decoded.

use super::Decoder;
use crate::document::tree::{Dialect, Tree};
use crate::document::{Capacity, Document, View, subtree, text};
use crate::gate::RawReport;
use crate::report::message as m;
use crate::report::{Issue, Report};
use crate::validate::{Validate, refuse_async};
use core::fmt;
use core::marker::PhantomData;
use serde_core::de::{Deserialize, DeserializeOwned, Deserializer};
use std::vec::Vec;

/// Input that another crate has read, and that you can then decode into a `T` with a full [`Report`].
///
/// Needs the feature `decode`, which is on by default.
///
/// Use it where another framework or format does the deserializing: ask for an `Unvalidated<T>` in place of a `T`, and
/// then call [`decode`](Self::decode).
///
/// ```
/// use validate_core::{Unvalidated, Validate};
///
/// #[derive(Debug, serde::Deserialize, Validate)]
/// struct Job {
///     #[validate(min = 1)]
///     name: String,
///     retries: u8,
/// }
///
/// let job: Unvalidated<Job> = serde_json::from_str(r#"{"name": "", "retries": "x"}"#)?;
/// let report = job.decode().unwrap_err();
/// assert_eq!(report.to_string(), "\
/// name: must not be empty
/// retries: must be an integer, not a string");
/// # Ok::<(), serde_json::Error>(())
/// ```
///
/// It accepts any input in a self-describing format, up to 64 MiB and 128 levels of nesting. `Debug` shows none of the
/// input. With the feature `schemars` or `utoipa`, it has the same schema as `T`.
pub struct Unvalidated<T> {
    tree: Tree<'static>,
    of: PhantomData<fn() -> T>,
}

impl<T: DeserializeOwned> Unvalidated<T> {
    /// Deserializes the input into a `T`, then sanitizes and validates it.
    ///
    /// # Errors
    /// A report with every problem in the input: wrong types, missing fields and broken rules.
    pub fn decode(&self) -> Result<T, Report>
    where
        T: Validate,
    {
        const { refuse_async(T::__ASYNC) };
        self.decode_with(&Decoder::new())
    }

    /// Like [`decode`](Self::decode), with the options and the context of `decoder`.
    ///
    /// # Errors
    /// A report with every problem in the input: wrong types, missing fields and broken rules.
    pub fn decode_with<C: 'static>(&self, decoder: &Decoder<'_, C>) -> Result<T, Report>
    where
        T: Validate<C>,
    {
        const { refuse_async(T::__ASYNC) };
        decoder.decode(document(&self.tree, decoder.settings.capacity))
    }

    /// Like [`decode_with`](Self::decode_with), but also runs async rules.
    ///
    /// # Errors
    /// A report with every problem in the input: wrong types, missing fields and broken rules.
    pub async fn decode_async_with<C: Sync + 'static>(&self, decoder: &Decoder<'_, C>) -> Result<T, Report>
    where
        T: Validate<C>,
    {
        decoder.decode_async(document(&self.tree, decoder.settings.capacity)).await
    }
}

/// The input, if it is within the decoder's own limits too.
#[cfg_attr(unoptimized, inline)]
fn document<'t>(tree: &'t Tree<'static>, capacity: Capacity) -> Result<Document<'t>, RawReport> {
    if tree.dialect == Dialect::Json {
        return Document::json(tree.source.as_bytes().into(), capacity);
    }
    // Each value counts as one byte and its text, as it did when it was read.
    let mut size = 0;
    let mut ends: Vec<u32> = Vec::new();
    for index in 0..tree.len() as u32 {
        ends.truncate(ends.partition_point(|end| index < *end));
        size += 1 + match tree.view(index) {
            View::Text(text) => text.len(),
            View::Bytes(bytes) => bytes.len(),
            _ => 0,
        };
        if tree.view(index).is_container() {
            ends.push(tree.extent(index).end);
        }
        if ends.len() > capacity.depth {
            return Err(Issue::with(&m::TOO_DEEP, capacity.depth).into());
        }
    }
    text::check_size(size, capacity)?;
    Ok(tree.clone().into())
}

impl<'de, T> Deserialize<'de> for Unvalidated<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Ok(Self { tree: subtree::read(input, Capacity::DEFAULT.bytes)?, of: PhantomData })
    }
}

impl<T> Clone for Unvalidated<T> {
    fn clone(&self) -> Self {
        Self { tree: self.tree.clone(), of: PhantomData }
    }
}

impl<T> fmt::Debug for Unvalidated<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Unvalidated").finish_non_exhaustive()
    }
}
