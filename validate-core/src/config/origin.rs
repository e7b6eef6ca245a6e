//! Where a value came from.

use super::layer::{Kind, Spot};
use super::merged::Merged;
use crate::document::text::Lines;
use crate::report::{Location, Printable};
use crate::sort;
use core::fmt;
use std::string::String;
use std::vec::Vec;

/// The source of one config value, as [`Loaded::origin`](super::Loaded::origin) returns it.
///
/// Needs the feature `config`.
///
/// It displays as `app.toml:3:8`, `APP_SERVER__PORT`, `--server.port`, the name given to
/// [`Layers::values`](super::Layers::values), or `default`.
///
/// ```
/// use validate_core::Layers;
///
/// # use validate_core::Validate;
/// # #[derive(Debug, serde::Deserialize, Validate)]
/// # struct Config { port: u16 }
/// let config = Layers::new().env_from("APP", [("APP_PORT", "8080")]).load::<Config>()?;
/// let origin = config.origin("port").unwrap();
/// assert_eq!(origin.variable(), Some("APP_PORT"));
/// assert!(!origin.is_default());
/// # Ok::<(), validate_core::Report>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    pub(super) source: Option<String>,
    pub(super) location: Option<Location>,
    pub(super) variable: Option<String>,
}

impl Origin {
    pub(super) const DEFAULT: Self = Self { source: None, location: None, variable: None };

    /// The path of the file, or the name that you gave to `Layers::text` or `Layers::values`.
    ///
    /// It is `None` for the environment and for a default.
    pub fn source(&self) -> Option<&str> {
        self.source.as_deref()
    }

    /// The line and column of the value, if it came from a file or a text.
    pub fn location(&self) -> Option<Location> {
        self.location
    }

    /// The name of the variable, if the value came from the environment or a `.env` file.
    pub fn variable(&self) -> Option<&str> {
        self.variable.as_deref()
    }

    /// Whether the value is a default, because no source set it.
    pub fn is_default(&self) -> bool {
        *self == Self::DEFAULT
    }

    /// The origin of each value, or of its key where that is asked for. Each text is read once for all of them.
    pub(super) fn of_all(merged: &Merged, spots: &[Option<(Spot, bool)>]) -> Vec<Self> {
        let mut origins = Vec::new();
        let mut spans = Vec::new();
        for (at, spot) in spots.iter().enumerate() {
            origins.push(spot.map_or(Self::DEFAULT, |(spot, of_key)| {
                let layer = &merged.layers[spot.layer];
                spans.extend(layer.span(spot.token, of_key).map(|(text, span)| (spot.layer, span, text, at)));
                let carrier = || Some(layer.carrier(spot.token).into());
                let has_secret_name = || layer.has_secret_name(merged.graph, spot.token);
                match layer.kind {
                    // These names spell a path, and so would spell a secret key on it.
                    Kind::Variables(_) if has_secret_name() => Self {
                        source: layer.name.clone(),
                        location: None,
                        variable: Some(std::format!("{}*", layer.tree.raw(0))),
                    },
                    Kind::Set if has_secret_name() => Self { source: Some("--set".into()), ..Self::DEFAULT },
                    Kind::Secrets if has_secret_name() => Self { source: layer.name.clone(), ..Self::DEFAULT },
                    Kind::Variables(_) | Kind::Variable => {
                        Self { source: layer.name.clone(), location: None, variable: carrier() }
                    }
                    Kind::Secrets => Self { source: carrier(), ..Self::DEFAULT },
                    Kind::Defaults => Self::DEFAULT,
                    _ => Self { source: layer.name.clone(), ..Self::DEFAULT },
                }
            }));
        }
        sort::by(&mut spans, |a, b| (a.0, a.1.start).cmp(&(b.0, b.1.start)));
        for spans in spans.chunk_by(|a, b| a.0 == b.0) {
            let mut lines = Lines::new(spans[0].2);
            for (_, span, _, at) in spans {
                origins[*at].location = Some(lines.locate(span.clone()));
            }
        }
        origins
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = Printable(self.source().or(self.variable()).unwrap_or("default"));
        f.pad(&self.location.map_or_else(|| std::format!("{name}"), |location| std::format!("{name}:{location}")))
    }
}
