//! A config that has been loaded, with what is known of where it came from.

use super::explain::Explainer;
use super::merged::Merged;
use super::origin::Origin;
use super::unused::Outcome;
use crate::decode::Settings;
use crate::report::Report;
use core::fmt;
use core::ops::Deref;
use std::string::String;
use std::sync::{Arc, OnceLock};

/// A config that [`Layers::load`](super::Layers::load) has loaded, with its warnings and the origin of each value.
///
/// Needs the feature `config`.
///
/// It derefs to `T`. It keeps the text of the sources in memory, secrets included, until you drop it or call
/// [`into_inner`](Self::into_inner).
///
/// ```
/// use validate_core::{Layers, Validate};
///
/// #[derive(Debug, serde::Deserialize, Validate)]
/// struct Server {
///     #[validate(min = 1024)]
///     port: u16,
/// }
///
/// let file = r#"{"port": 8080, "debug": true}"#;
/// let server = Layers::new().text("app.json", file).load::<Server>()?;
/// assert_eq!(server.port, 8080);
/// assert_eq!(server.explain(), "port = 8080 (app.json:1:10)");
/// assert_eq!(server.warnings().to_string(), "app.json:1:16: debug: is not a known field");
/// # Ok::<(), validate_core::Report>(())
/// ```
#[derive(Clone)]
pub struct Loaded<T> {
    value: T,
    warnings: Report,
    history: Arc<History>,
}

struct History {
    merged: Merged,
    settings: Settings,
    /// It is made on first use.
    read: OnceLock<Outcome>,
}

impl History {
    fn explainer(&self) -> Explainer<'_> {
        let outcome = self.read.get_or_init(|| Outcome::of(&self.merged, &self.settings));
        Explainer { merged: &self.merged, tree: &outcome.tree, outcome }
    }
}

impl<T> Loaded<T> {
    pub(super) fn new(value: T, warnings: Report, merged: Merged, settings: Settings) -> Self {
        Self { value, warnings, history: Arc::new(History { merged, settings, read: OnceLock::new() }) }
    }

    /// Returns the config, and drops the warnings, the origins and the text of the sources.
    pub fn into_inner(self) -> T {
        self.value
    }

    /// The problems that did not stop the config from loading. Print or log them at startup.
    ///
    /// They are keys and variables that had no effect or a surprising one, deprecated keys, and the issues of the rules
    /// in `warn(…)`.
    pub fn warnings(&self) -> &Report {
        &self.warnings
    }

    /// Lists each value with its origin, one on each line: `server.port = 8080 (app.toml:3:8)`.
    ///
    /// Secrets are shown as `********`. Values are shown as the sources gave them, before sanitizers. A default is
    /// shown as `…` if its type is not `Serialize`.
    pub fn explain(&self) -> String {
        self.history.explainer().explain(&self.warnings)
    }

    /// Where the value at a path such as `server.port` or `hosts[0]` came from, or `None` if there is no such value.
    ///
    /// The origin of a table is the last source that has that table.
    pub fn origin(&self, path: &str) -> Option<Origin> {
        self.history.explainer().origin(path)
    }
}

impl<T> Deref for Loaded<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: fmt::Debug> fmt::Debug for Loaded<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}
