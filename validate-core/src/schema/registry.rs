//! The types, keywords and formats that a schema may use.

use super::check::Format;
use super::extension::{Keyword, Type};
use super::vocabulary::{Entries, Entry, Space, Vocabulary};
use super::{Schema, load, shorthand};
use crate::report::message as m;
use crate::report::{Issue, Report};
use crate::rules::Detail;
use core::fmt;
use serde_json::Value;
use std::string::{String, ToString};
use std::sync::Arc;

impl Schema {
    /// Loads a JSON Schema document, in any dialect from draft-04 to 2020-12.
    ///
    /// The keyword `format` is checked. For other options, or for `$ref`s to other documents, use a [`Registry`].
    ///
    /// ```
    /// use serde_json::json;
    /// use validate_core::Schema;
    ///
    /// let schema = Schema::from_json_schema(&json!({"type": "string", "format": "ipv4"}))?;
    /// assert!(schema.is_valid(&json!("192.0.2.1")));
    /// assert!(!schema.is_valid(&json!("localhost")));
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    ///
    /// # Errors
    /// A report with every mistake and every unsupported feature in the schema, each with its path.
    #[cfg_attr(unoptimized, inline)]
    pub fn from_json_schema(schema: &Value) -> Result<Self, Report> {
        Registry::new().load(schema)
    }

    /// Loads a schema in the shorthand, a notation that looks like the data it describes.
    ///
    /// A `?` after a name makes the field optional. [Schemas](crate::manual::reference::schemas) describes the
    /// notation.
    ///
    /// ```
    /// use serde_json::json;
    /// use validate_core::Schema;
    ///
    /// let schema = Schema::from_shorthand(&json!({"name": "string", "tags?": ["string"]}))?;
    /// assert!(schema.is_valid(&json!({"name": "ada"})));
    /// assert!(!schema.is_valid(&json!({"name": "ada", "tags": [1]})));
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    ///
    /// # Errors
    /// A report with every mistake in the schema, each with its path.
    #[cfg_attr(unoptimized, inline)]
    pub fn from_shorthand(schema: &Value) -> Result<Self, Report> {
        Registry::new().load_shorthand(schema)
    }
}

/// Loads schemas that use your own types, keywords and formats, or that refer to other documents.
///
/// Needs the feature `json`, which is on by default.
///
/// Add your definitions, and then call [`load`](Self::load). They apply only to the schemas that this registry loads,
/// as there is no global registry.
///
/// ```
/// use serde_json::json;
/// use validate_core::schema::{Registry, Type};
///
/// let mut registry = Registry::new();
/// registry.add_type("even", Type::new(|value| value.as_i64().is_some_and(|n| n % 2 == 0)));
/// let schema = registry.load(&json!({"type": "even"}))?;
/// assert!(schema.is_valid(&json!(4)) && !schema.is_valid(&json!(5)));
/// # Ok::<(), validate_core::Report>(())
/// ```
#[derive(Clone, Default)]
pub struct Registry {
    vocabulary: Vocabulary,
}

/// A named bundle of types, aliases, keywords and formats, which you can add to a [`Registry`] in one call.
///
/// Needs the feature `json`, which is on by default.
///
/// ```
/// use serde_json::json;
/// use validate_core::schema::{Plugin, Registry};
///
/// let mut shop = Plugin::new("shop");
/// shop.add_alias("text", "string").add_format("sku", |text| text.starts_with("SKU-"));
///
/// let schema = Registry::new().add_plugin(shop).load(&json!({"type": "text", "format": "sku"}))?;
/// assert!(schema.is_valid(&json!("SKU-1")));
/// assert!(!schema.is_valid(&json!("1")));
/// # Ok::<(), validate_core::Report>(())
/// ```
#[derive(Clone)]
pub struct Plugin {
    name: String,
    entries: Entries,
}

/// The `add_` methods, which a registry and a plugin share.
macro_rules! adders {
    () => {
        /// Adds a [`Type`] that schemas can name in `"type"`. It replaces any type of the same name.
        pub fn add_type<S: Send + Sync + 'static>(&mut self, name: &str, definition: Type<S>) -> &mut Self {
            self.add(Space::Type, name, Entry::Added(definition.erased()))
        }

        /// Adds another name for a type, such as `int` for `integer`.
        #[cfg_attr(unoptimized, inline)]
        pub fn add_alias(&mut self, alias: &str, name: &str) -> &mut Self {
            self.add(Space::Type, alias, Entry::Alias(name.into()))
        }

        /// Adds a [`Keyword`] that schemas can use. It replaces any keyword of the same name.
        pub fn add_keyword<A: Send + Sync + 'static>(&mut self, name: &str, keyword: Keyword<A>) -> &mut Self {
            self.add(Space::Keyword, name, Entry::Added(keyword.erased()))
        }

        /// Adds a format that schemas can name in `"format"`.
        ///
        /// A string for which `test` returns false gets an issue with the code `format`.
        pub fn add_format(&mut self, name: &str, test: impl Fn(&str) -> bool + Send + Sync + 'static) -> &mut Self {
            self.add(Space::Format, name, Entry::Format(format(name, test)))
        }

        #[cfg_attr(unoptimized, inline)]
        fn add(&mut self, space: Space, name: &str, entry: Entry) -> &mut Self {
            self.entries().set(space, name, Some(entry));
            self
        }
    };
}

fn format(name: &str, test: impl Fn(&str) -> bool + Send + Sync + 'static) -> Format {
    let name = name.to_string();
    Arc::new(move |text| Detail::FULL.require(test(text), || Issue::with(&m::FORMAT, name.clone())))
}

impl Plugin {
    /// Creates an empty plugin.
    #[cfg_attr(unoptimized, inline)]
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), entries: Entries::default() }
    }

    /// The plugin's name, which [`Registry::remove_plugin`] takes.
    #[cfg_attr(unoptimized, inline)]
    pub fn name(&self) -> &str {
        &self.name
    }

    adders!();

    #[cfg_attr(unoptimized, inline)]
    fn entries(&mut self) -> &mut Entries {
        &mut self.entries
    }
}

impl Registry {
    /// Creates a registry with the built-in types, keywords and formats.
    #[cfg_attr(unoptimized, inline)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets whether `"format"` is checked, which is the default. With `false`, it is only an annotation.
    #[must_use]
    #[cfg_attr(unoptimized, inline)]
    pub fn assert_formats(mut self, assert: bool) -> Self {
        self.vocabulary.ignores_formats = !assert;
        self
    }

    /// Sets whether an unknown keyword or format makes loading fail even in a schema that has `$schema`.
    ///
    /// By default, such a schema loads and lists them in [`Schema::warnings`].
    #[must_use]
    #[cfg_attr(unoptimized, inline)]
    pub fn deny_unknown(mut self, deny: bool) -> Self {
        self.vocabulary.denies_unknown = deny;
        self
    }

    /// Supplies the document that a `$ref` or `$schema` with this URI points to.
    ///
    /// Nothing is ever fetched, so you must add each document that a schema refers to. It replaces any document with
    /// the same URI.
    ///
    /// ```
    /// use serde_json::json;
    ///
    /// let mut registry = validate_core::Registry::new();
    /// let port = json!({"type": "integer", "minimum": 1});
    /// registry.add_document("https://example.com/port.json", port);
    /// let schema = registry.load(&json!({"items": {"$ref": "https://example.com/port.json"}}))?;
    /// assert!(schema.is_valid(&json!([80])) && !schema.is_valid(&json!([0])));
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    ///
    /// A relative URI serves schemas that have no absolute `$id`. A document without `$schema` is read in the dialect
    /// of the schema that is being loaded. The path of a mistake in the document begins with `uri`.
    #[cfg_attr(unoptimized, inline)]
    pub fn add_document(&mut self, uri: &str, document: Value) -> &mut Self {
        self.vocabulary.documents.insert(uri.trim_end_matches('#'), Arc::new(document));
        self
    }

    /// Loads a JSON Schema document with this registry's definitions.
    ///
    /// The dialect may be draft-04, -06, -07, 2019-09 or 2020-12. Loading never reads a file or the network.
    ///
    /// # Errors
    /// A report with every mistake and every unsupported feature in the schema, each with its path.
    #[cfg_attr(unoptimized, inline)]
    pub fn load(&self, schema: &Value) -> Result<Schema, Report> {
        Ok(Schema::loaded(load::load(&self.vocabulary, schema, &load::Attachments::default())?, None))
    }

    /// Like [`Schema::from_shorthand`], with this registry's definitions.
    ///
    /// ```
    /// use serde_json::json;
    /// use validate_core::Registry;
    ///
    /// let mut registry = Registry::new();
    /// registry.add_alias("int", "integer");
    /// let schema = registry.load_shorthand(&json!({"age": "int"}))?;
    /// assert!(schema.is_valid(&json!({"age": 36})));
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    ///
    /// # Errors
    /// A report with every mistake in the schema, each with its path.
    #[cfg_attr(unoptimized, inline)]
    pub fn load_shorthand(&self, schema: &Value) -> Result<Schema, Report> {
        Ok(Schema::loaded(shorthand::load(&self.vocabulary, schema)?, Some(schema.clone())))
    }

    adders!();

    /// Removes a type or an alias, even a built-in one. Returns whether it was there.
    #[cfg_attr(unoptimized, inline)]
    pub fn remove_type(&mut self, name: &str) -> bool {
        self.remove(Space::Type, name)
    }

    /// Removes a keyword, even a built-in one. Returns whether it was there.
    #[cfg_attr(unoptimized, inline)]
    pub fn remove_keyword(&mut self, name: &str) -> bool {
        self.remove(Space::Keyword, name)
    }

    /// Removes a format, even a built-in one. Returns whether it was there.
    #[cfg_attr(unoptimized, inline)]
    pub fn remove_format(&mut self, name: &str) -> bool {
        self.remove(Space::Format, name)
    }

    /// Adds everything in a [`Plugin`]. It replaces any plugin of the same name.
    #[cfg_attr(unoptimized, inline)]
    pub fn add_plugin(&mut self, plugin: Plugin) -> &mut Self {
        self.remove_plugin(&plugin.name);
        self.vocabulary.entries.set_all(&plugin.entries, None);
        self.vocabulary.plugins.push((plugin.name, plugin.entries));
        self
    }

    /// Removes a plugin and returns it. Schemas that are already loaded keep working.
    #[cfg_attr(unoptimized, inline)]
    pub fn remove_plugin(&mut self, name: &str) -> Option<Plugin> {
        let at = self.vocabulary.plugins.iter().position(|(other, _)| other == name)?;
        let (name, entries) = self.vocabulary.plugins.remove(at);
        self.vocabulary.withdrawn.set_all(&entries, Some(&Entry::Removed));
        Some(Plugin { name, entries })
    }

    #[cfg_attr(unoptimized, inline)]
    fn remove(&mut self, space: Space, name: &str) -> bool {
        let was_there = self.vocabulary.get(space, name).is_some();
        if was_there {
            self.add(space, name, Entry::Removed);
        }
        was_there
    }

    #[cfg_attr(unoptimized, inline)]
    fn entries(&mut self) -> &mut Entries {
        &mut self.vocabulary.entries
    }
}

impl fmt::Debug for Registry {
    #[cfg_attr(unoptimized, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut plugins = std::vec::Vec::new();
        for (name, _) in &self.vocabulary.plugins {
            plugins.push(Plugin::new(name));
        }
        f.debug_struct("Registry").field("plugins", &plugins).finish_non_exhaustive()
    }
}

impl fmt::Debug for Plugin {
    #[cfg_attr(unoptimized, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plugin").field("name", &self.name).finish_non_exhaustive()
    }
}
