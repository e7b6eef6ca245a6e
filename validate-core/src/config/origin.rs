//! Where a value came from.

use super::layer::{Kind, Spot};
use super::merged::Merged;
use crate::document::text::Lines;
use crate::report::{Location, Printable};
use crate::sort;
use core::fmt;
use std::string::String;
use std::vec::Vec;

/// Where a value came from.
///
/// It displays as `app.toml:3:8`, `APP_SERVER__PORT`, `--server.port`, the name given to [`Layers::values`](super::Layers::values), or
/// `default`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    pub(super) source: Option<String>,
    pub(super) location: Option<Location>,
    pub(super) variable: Option<String>,
}

impl Origin {
    pub(super) const DEFAULT: Self = Self { source: None, location: None, variable: None };

    /// The path of the file, or the name of the text or the values. The environment and a default have none.
    pub fn source(&self) -> Option<&str> {
        self.source.as_deref()
    }

    /// The line and column in that file or text.
    pub fn location(&self) -> Option<Location> {
        self.location
    }

    /// The variable, in the environment or a `.env` file.
    pub fn variable(&self) -> Option<&str> {
        self.variable.as_deref()
    }

    /// Whether no layer gave the value.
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
