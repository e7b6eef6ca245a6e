//! The settings of the extractors.

use super::rejection::{ErrorBody, Rejection};
use crate::decode::Decoder;
use crate::report::Report;
use core::fmt;
use std::string::String;
use std::sync::Arc;

/// Settings for the extractors of an app or a route. Cloning is cheap.
///
/// In axum, add it as `.layer(Extension(config))`; in actix-web, as `.app_data(config)`.
#[derive(Clone, Default)]
#[must_use]
pub struct Config(pub(super) Arc<Shared>);

#[derive(Clone, Default)]
pub(super) struct Shared {
    pub decoder: Decoder<'static>,
    #[cfg(feature = "fluent")]
    pub catalog: Arc<crate::Catalog>,
    error_body: Option<ErrorBody>,
    pub max_parts: Option<usize>,
}

impl Config {
    /// The defaults: a plain decoder, the built-in languages, and `application/problem+json`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Decodes with these options. The context still comes from the application's state, or from the request.
    pub fn decoder(self, decoder: Decoder<'static>) -> Self {
        self.with(|settings| settings.decoder = decoder)
    }

    /// Takes the messages from this catalog.
    #[cfg(feature = "fluent")]
    pub fn catalog(self, catalog: crate::Catalog) -> Self {
        self.with(|settings| settings.catalog = catalog.into())
    }

    /// How many parts a multipart body may have, by default 1,000.
    #[cfg(feature = "multipart")]
    pub fn max_parts(self, parts: usize) -> Self {
        self.with(|settings| settings.max_parts = Some(parts))
    }

    /// Answers a rejection with the content type and the body that `write` gives.
    pub fn error_body(self, write: impl Fn(&Rejection) -> (&'static str, String) + Send + Sync + 'static) -> Self {
        self.with(|settings| settings.error_body = Some(Arc::new(write)))
    }

    fn with(mut self, change: impl FnOnce(&mut Shared)) -> Self {
        change(Arc::make_mut(&mut self.0));
        self
    }
}

impl Shared {
    /// The settings of an app, or the defaults if it has none.
    #[inline]
    pub(super) fn of(config: Option<&Config>) -> &Self {
        static DEFAULT: std::sync::OnceLock<Config> = std::sync::OnceLock::new();
        &config.unwrap_or_else(|| DEFAULT.get_or_init(Config::new)).0
    }

    /// The answer to a request with that `Accept-Language`.
    #[cfg_attr(not(feature = "fluent"), allow(unused_variables, reason = "only a catalog reads the header"))]
    pub(super) fn reject(&self, report: Report, accept_language: &str) -> Rejection {
        let rejection = Rejection::from(report).with_error_body(self.error_body.clone());
        #[cfg(feature = "fluent")]
        let rejection = rejection.localized(&self.catalog, self.catalog.negotiate_with_plurals(accept_language));
        rejection
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Config").field("decoder", &self.0.decoder).finish_non_exhaustive()
    }
}
