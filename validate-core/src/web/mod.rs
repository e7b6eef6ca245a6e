//! What the axum and actix-web extractors share: their settings and their rejection.

#[cfg(feature = "actix")]
pub mod actix;
#[cfg(feature = "axum")]
pub mod axum;
mod body;
#[cfg(feature = "multipart")]
mod disposition;
mod headers;
#[cfg(feature = "multipart")]
mod multipart;
#[cfg(feature = "multipart")]
mod parts;
mod rejection;
mod request;
mod submission;

pub use rejection::Rejection;
pub use submission::Submission;

use crate::decode::Decoder;
use core::fmt;
use std::string::String;
use std::sync::Arc;

type ErrorBody = Arc<dyn Fn(&Rejection) -> (&'static str, String) + Send + Sync>;

/// Settings for the extractors of an app or a route. Cloning is cheap.
///
/// In axum, add it as `.layer(Extension(config))`; in actix-web, as `.app_data(config)`.
#[derive(Clone, Default)]
#[must_use]
pub struct Config {
    decoder: Decoder<'static>,
    #[cfg(feature = "fluent")]
    catalog: Arc<crate::Catalog>,
    error_body: Option<ErrorBody>,
    max_parts: Option<usize>,
}

impl Config {
    /// The defaults: a plain decoder, the built-in languages, and `application/problem+json`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Decodes with these options. The context still comes from the application's state.
    pub fn decoder(self, decoder: Decoder<'static>) -> Self {
        Self { decoder, ..self }
    }

    /// Takes the messages from this catalog.
    #[cfg(feature = "fluent")]
    pub fn catalog(self, catalog: crate::Catalog) -> Self {
        Self { catalog: catalog.into(), ..self }
    }

    /// How many parts a multipart body may have, by default 1,000.
    #[cfg(feature = "multipart")]
    pub fn max_parts(self, parts: usize) -> Self {
        Self { max_parts: Some(parts), ..self }
    }

    /// Answers a rejection with the content type and the body that `write` gives.
    pub fn error_body(self, write: impl Fn(&Rejection) -> (&'static str, String) + Send + Sync + 'static) -> Self {
        Self { error_body: Some(Arc::new(write)), ..self }
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Config").field("decoder", &self.decoder).finish_non_exhaustive()
    }
}

/// Defines the wrapper types in a framework's module.
macro_rules! extractors {
    () => {
        super::extractors! {
            Json "A JSON body that was decoded, sanitized and checked. As a response it is plain JSON."
            Query "A query string that was decoded, sanitized and checked."
            Form "A URL-encoded form that was decoded, sanitized and checked."
            Path "A route's parameters, decoded, sanitized and checked: a struct, a tuple or one value."
            Headers "A request's headers, decoded, sanitized and checked. Their names match in any case."
            #[cfg(feature = "multipart")]
            Multipart "A `multipart/form-data` body that was decoded, sanitized and checked. A file is an `Upload`."
        }
    };
    ($($(#[$cfg:meta])? $name:ident $doc:literal)*) => {$(
        $(#[$cfg])?
        #[doc = $doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name<T>(pub T);

        $(#[$cfg])?
        impl<T> $name<T> {
            /// The value.
            pub fn into_inner(self) -> T {
                self.0
            }
        }

        $(#[$cfg])?
        impl<T> core::ops::Deref for $name<T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.0
            }
        }
    )*};
}
use extractors;
