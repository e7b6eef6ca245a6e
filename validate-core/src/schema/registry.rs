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
    /// Loads JSON Schema from draft-04 to 2020-12, with formats asserted. See [`Registry`] for options.
    ///
    /// # Errors
    /// Every mistake in the schema, and everything in it that is not supported, by its path.
    pub fn from_json_schema(schema: &Value) -> Result<Self, Report> {
        Registry::new().load(schema)
    }

    /// Loads a schema written by example, such as `{"name": "string", "tags?": ["string"]}`.
    ///
    /// # Errors
    /// Every mistake in the schema, by its path.
    pub fn from_shorthand(schema: &Value) -> Result<Self, Report> {
        Registry::new().load_shorthand(schema)
    }
}

/// Loads schemas with your own types, keywords and formats. There is no global registry.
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

/// A named bundle of types, aliases, keywords and formats.
#[derive(Clone)]
pub struct Plugin {
    name: String,
    entries: Entries,
}

/// The `add_` methods, which a registry and a plugin share.
macro_rules! adders {
    () => {
        /// Adds a value for `"type"`, in place of any other of that name.
        pub fn add_type<S: Send + Sync + 'static>(&mut self, name: &str, definition: Type<S>) -> &mut Self {
            self.add(Space::Type, name, Entry::Added(definition.erased()))
        }

        /// Adds another name for a type, such as `int` for `integer`.
        pub fn add_alias(&mut self, alias: &str, name: &str) -> &mut Self {
            self.add(Space::Type, alias, Entry::Alias(name.into()))
        }

        /// Adds a keyword, in place of any other of that name.
        pub fn add_keyword<A: Send + Sync + 'static>(&mut self, name: &str, keyword: Keyword<A>) -> &mut Self {
            self.add(Space::Keyword, name, Entry::Added(keyword.erased()))
        }

        /// Adds a value for `"format"`. Text that fails `test` gets the code `format`.
        pub fn add_format(&mut self, name: &str, test: impl Fn(&str) -> bool + Send + Sync + 'static) -> &mut Self {
            self.add(Space::Format, name, Entry::Format(format(name, test)))
        }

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
    /// An empty plugin.
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), entries: Entries::default() }
    }

    /// The name by which it is removed.
    pub fn name(&self) -> &str {
        &self.name
    }

    adders!();

    fn entries(&mut self) -> &mut Entries {
        &mut self.entries
    }
}

impl Registry {
    /// A registry with the built-in types, keywords and formats.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether `"format"` is checked, as it is by default, or only an annotation.
    #[must_use]
    pub fn assert_formats(mut self, assert: bool) -> Self {
        self.vocabulary.ignores_formats = !assert;
        self
    }

    /// Whether unknown keywords and formats are mistakes even in a schema that has `$schema`. By default they are
    /// then only [warnings](Schema::warnings).
    #[must_use]
    pub fn deny_unknown(mut self, deny: bool) -> Self {
        self.vocabulary.denies_unknown = deny;
        self
    }

    /// Supplies the document that a `$ref` or `$schema` with this URI points to, in place of any other.
    ///
    /// A relative URI serves schemas without an absolute `$id`. A document without `$schema` is read in the dialect of
    /// the schema that is loaded. The paths of its mistakes begin with `uri`.
    ///
    /// ```
    /// use serde_json::json;
    ///
    /// let mut registry = validate_core::Registry::new();
    /// registry.add_document("https://example.com/port.json", json!({"type": "integer", "minimum": 1}));
    /// let schema = registry.load(&json!({"items": {"$ref": "https://example.com/port.json"}}))?;
    /// assert!(schema.is_valid(&json!([80])) && !schema.is_valid(&json!([0])));
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    pub fn add_document(&mut self, uri: &str, document: Value) -> &mut Self {
        self.vocabulary.documents.insert(uri.trim_end_matches('#'), Arc::new(document));
        self
    }

    /// Loads JSON Schema: draft-04, -06, -07, 2019-09 or 2020-12. It never reads a file or the network.
    ///
    /// # Errors
    /// Every mistake in the schema, and everything in it that is not supported, by its path.
    pub fn load(&self, schema: &Value) -> Result<Schema, Report> {
        Ok(Schema::loaded(load::load(&self.vocabulary, schema, &load::Attachments::default())?, None))
    }

    /// Loads a schema in the shorthand.
    ///
    /// # Errors
    /// Every mistake in the schema, by its path.
    pub fn load_shorthand(&self, schema: &Value) -> Result<Schema, Report> {
        Ok(Schema::loaded(shorthand::load(&self.vocabulary, schema)?, Some(schema.clone())))
    }

    adders!();

    /// Removes a type or an alias, built-in or not, and tells whether it was there.
    pub fn remove_type(&mut self, name: &str) -> bool {
        self.remove(Space::Type, name)
    }

    /// Removes a keyword, built-in or not, and tells whether it was there.
    pub fn remove_keyword(&mut self, name: &str) -> bool {
        self.remove(Space::Keyword, name)
    }

    /// Removes a format, built-in or not, and tells whether it was there.
    pub fn remove_format(&mut self, name: &str) -> bool {
        self.remove(Space::Format, name)
    }

    /// Adds everything in a plugin, in place of any plugin of that name.
    pub fn add_plugin(&mut self, plugin: Plugin) -> &mut Self {
        self.remove_plugin(&plugin.name);
        self.vocabulary.entries.set_all(&plugin.entries, None);
        self.vocabulary.plugins.push((plugin.name, plugin.entries));
        self
    }

    /// Removes a plugin and hands it back. Schemas that are loaded already keep working.
    pub fn remove_plugin(&mut self, name: &str) -> Option<Plugin> {
        let at = self.vocabulary.plugins.iter().position(|(other, _)| other == name)?;
        let (name, entries) = self.vocabulary.plugins.remove(at);
        self.vocabulary.withdrawn.set_all(&entries, Some(&Entry::Removed));
        Some(Plugin { name, entries })
    }

    fn remove(&mut self, space: Space, name: &str) -> bool {
        let was_there = self.vocabulary.get(space, name).is_some();
        if was_there {
            self.add(space, name, Entry::Removed);
        }
        was_there
    }

    fn entries(&mut self) -> &mut Entries {
        &mut self.vocabulary.entries
    }
}

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut plugins = std::vec::Vec::new();
        for (name, _) in &self.vocabulary.plugins {
            plugins.push(Plugin::new(name));
        }
        f.debug_struct("Registry").field("plugins", &plugins).finish_non_exhaustive()
    }
}

impl fmt::Debug for Plugin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plugin").field("name", &self.name).finish_non_exhaustive()
    }
}
