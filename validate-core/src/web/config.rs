//! The settings of the extractors.

use super::rejection::{ErrorBody, Rejection};
use crate::decode::Decoder;
use crate::report::Report;
use core::fmt;
use std::string::String;
use std::sync::Arc;

/// Settings for the extractors of an app or a route: decoding options, translations and the error body.
///
/// Needs the feature `axum` or `actix`.
///
/// In axum, add it with `.layer(Extension(config))`. In actix-web, add it with `.app_data(config)`. Cloning is cheap.
///
/// ```
/// # #[cfg(feature = "axum")] {
/// use axum::extract::{FromRequest, Request};
/// use validate_core::Decoder;
/// use validate_core::axum::{Config, Json}; // `actix` has the same names.
///
/// let config = Config::new().decoder(Decoder::new().max_bytes(4));
///
/// # let example = async {
/// // `.layer(Extension(config))` adds the config to each request in this way.
/// let request = Request::post("/").extension(config).header("content-type", "application/json");
/// let request = request.body("[1, 2, 3]".into()).unwrap();
/// let result = Json::<Vec<u8>>::from_request(request, &()).await;
/// assert_eq!(result.unwrap_err().status(), 413);
/// # };
/// # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
/// # assert!(std::pin::pin!(example).poll(&mut context).is_ready());
/// # }
/// ```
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
    /// Creates the default settings: `Decoder::new()`, the built-in languages, and errors as
    /// `application/problem+json`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the decoding options, such as [`strict`](Decoder::strict).
    ///
    /// The context of the rules still comes from the application's state, or from the request.
    pub fn decoder(self, decoder: Decoder<'static>) -> Self {
        self.with(|settings| settings.decoder = decoder)
    }

    /// Sets the catalog that translates the messages, so that you can add your own.
    ///
    /// Needs the feature `fluent`.
    #[cfg(feature = "fluent")]
    pub fn catalog(self, catalog: crate::Catalog) -> Self {
        self.with(|settings| settings.catalog = catalog.into())
    }

    /// Sets how many parts a multipart body may have. The default is 1,000.
    ///
    /// Needs the feature `multipart`.
    #[cfg(feature = "multipart")]
    pub fn max_parts(self, parts: usize) -> Self {
        self.with(|settings| settings.max_parts = Some(parts))
    }

    /// Replaces the body of the extractors' error responses. `write` returns the content type and the body.
    ///
    /// ```
    /// # #[cfg(not(feature = "axum"))]
    /// # use validate_core::actix::Config;
    /// # #[cfg(feature = "axum")]
    /// use validate_core::axum::Config; // or `actix::Config`
    ///
    /// let config =
    ///     Config::new().error_body(|rejection| ("text/plain", rejection.report().to_string()));
    /// ```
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
