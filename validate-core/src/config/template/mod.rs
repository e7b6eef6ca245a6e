//! What a config's type says of itself, as a file to fill in or as a page of reference.
//!
//! A sample file that is written by hand falls behind its type. So the type's graph is made an outline of its settings, and
//! each format writes that outline. The price is that a template says only what is data: a `custom` rule is not in it.
//!
//! ```text
//! /// The port to listen on.          # The port to listen on.
//! #[serde(default = "http")]    ->    # port = 80
//! port: u16,
//! ```

mod files;
pub(super) mod literal;
mod markdown;
pub(super) mod outline;
pub(super) mod prose;
mod rules;

use crate::schema::Schema;
use outline::outline;
use std::string::String;

impl Schema {
    /// Writes a sample TOML config file, with each setting commented out below its doc comment, default and rules.
    ///
    /// Needs the feature `config`.
    ///
    /// The file loads once its required values are filled in. The default of a secret is left out. If the schema did
    /// not come from a Rust type, the file has only names and types.
    ///
    /// ```
    /// use validate_core::{Schema, Validate};
    ///
    /// #[derive(serde::Deserialize, Validate)]
    /// struct Config {
    ///     /// Where to listen.
    ///     #[validate(min = 1024)]
    ///     port: u16,
    /// }
    ///
    /// let template = Schema::of::<Config>().to_toml_template();
    /// assert_eq!(
    ///     template,
    ///     "## Where to listen.\n## Required integer. Must be at least 1024.\n# port = 0\n"
    /// );
    /// ```
    pub fn to_toml_template(&self) -> String {
        let (doc, settings) = outline(self.described());
        files::toml(&doc, &settings, self.described().expands_variables)
    }

    /// Like [`to_toml_template`](Self::to_toml_template), but writes YAML.
    ///
    /// Needs the feature `config`.
    pub fn to_yaml_template(&self) -> String {
        let (doc, settings) = outline(self.described());
        files::yaml(&doc, &settings, self.described().expands_variables)
    }

    /// Writes a Markdown table of the settings, for your documentation.
    ///
    /// Needs the feature `config`.
    ///
    /// Each row has a setting's environment variable (starting with `env_prefix`), type, default, doc comment and
    /// rules.
    pub fn to_markdown(&self, env_prefix: &str) -> String {
        let (doc, settings) = outline(self.described());
        markdown::page(&doc, &settings, env_prefix)
    }
}
