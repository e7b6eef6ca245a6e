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

/// What [`Layers::load`](super::Layers::load) gives: the value, which it derefs to, its warnings and its origins.
///
/// It keeps the text of the sources, secrets included, until it is dropped or [`into_inner`](Self::into_inner) is called.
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

    /// The value alone.
    pub fn into_inner(self) -> T {
        self.value
    }

    /// What did not keep the config from loading: keys and variables that had no effect or a surprising one,
    /// deprecated keys, and what the `warn` rules say.
    pub fn warnings(&self) -> &Report {
        &self.warnings
    }

    /// A line for each value, such as `server.port = 8080 (app.toml:3:8)`. Secrets are starred.
    ///
    /// Values are as the layers gave them, before sanitizers. A default is shown if its type is `Serialize`, and is
    /// otherwise `…`.
    pub fn explain(&self) -> String {
        self.history.explainer().explain(&self.warnings)
    }

    /// Where the value at a path such as `server.port` or `hosts[0]` came from. `None` if there is no such value.
    ///
    /// For a table it is the last layer that has it.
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
