//! The types, keywords and formats that a schema may use.

use super::check::Format;
use super::extension::{Addition, Keyword, Type};
use super::{Schema, load, shorthand};
use crate::document::Kinds;
use crate::report::message as m;
use crate::report::{Issue, Report};
use crate::rules::Detail;
use crate::sort;
use core::fmt;
use serde_json::Value;
use std::boxed::Box;
use std::collections::{BTreeMap, BTreeSet};
use std::string::{String, ToString};
use std::sync::Arc;
use std::vec::Vec;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(super) enum Space {
    Type,
    Keyword,
    Format,
}

#[derive(Clone)]
pub(super) enum Entry {
    BuiltIn,
    WithContext(Addition),
    Alias(String),
    Format(Format),
}

/// `None` marks a name as removed.
type Entries = BTreeMap<(Space, String), Option<Entry>>;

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
    entries: Entries,
    plugins: Vec<Plugin>,
    /// What the plugins that were removed had added.
    withdrawn: BTreeSet<(Space, String)>,
    documents: BTreeMap<String, Arc<Value>>,
    pub(super) ignores_formats: bool,
    pub(super) denies_unknown: bool,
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
            self.add(Space::Type, name, Entry::WithContext(definition.erased()))
        }

        /// Adds another name for a type, such as `int` for `integer`.
        pub fn add_alias(&mut self, alias: &str, name: &str) -> &mut Self {
            self.add(Space::Type, alias, Entry::Alias(name.into()))
        }

        /// Adds a keyword, in place of any other of that name.
        pub fn add_keyword<A: Send + Sync + 'static>(&mut self, name: &str, keyword: Keyword<A>) -> &mut Self {
            self.add(Space::Keyword, name, Entry::WithContext(keyword.erased()))
        }

        /// Adds a value for `"format"`. Text that fails `test` gets the code `format`.
        pub fn add_format(&mut self, name: &str, test: impl Fn(&str) -> bool + Send + Sync + 'static) -> &mut Self {
            self.add(Space::Format, name, Entry::Format(format(name, test)))
        }

        fn add(&mut self, space: Space, name: &str, entry: Entry) -> &mut Self {
            self.entries.insert((space, name.into()), Some(entry));
            self
        }
    };
}

pub(super) fn format(name: &str, test: impl Fn(&str) -> bool + Send + Sync + 'static) -> Format {
    let name = name.to_string();
    Arc::new(move |text| Detail::FULL.require(test(text), || Issue::with(&m::FORMAT, name.clone())))
}

impl Plugin {
    /// An empty plugin.
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), entries: Entries::new() }
    }

    /// The name by which it is removed.
    pub fn name(&self) -> &str {
        &self.name
    }

    adders!();
}

impl Registry {
    /// A registry with the built-in types, keywords and formats.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether `"format"` is checked, as it is by default, or only an annotation.
    #[must_use]
    pub fn assert_formats(self, assert: bool) -> Self {
        Self { ignores_formats: !assert, ..self }
    }

    /// Whether unknown keywords and formats are mistakes even in a schema that has `$schema`. By default they are
    /// then only [warnings](Schema::warnings).
    #[must_use]
    pub fn deny_unknown(self, deny: bool) -> Self {
        Self { denies_unknown: deny, ..self }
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
        self.documents.insert(uri.trim_end_matches('#').into(), Arc::new(document));
        self
    }

    /// Loads JSON Schema: draft-04, -06, -07, 2019-09 or 2020-12. It never reads a file or the network.
    ///
    /// # Errors
    /// Every mistake in the schema, and everything in it that is not supported, by its path.
    pub fn load(&self, schema: &Value) -> Result<Schema, Report> {
        load::load(self, schema, schema, &load::Attachments::new())
    }

    /// Loads a schema in the shorthand.
    ///
    /// # Errors
    /// Every mistake in the schema, by its path.
    pub fn load_shorthand(&self, schema: &Value) -> Result<Schema, Report> {
        shorthand::load(self, schema)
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
        self.entries.retain(|key, _| !plugin.entries.contains_key(key));
        self.plugins.push(plugin);
        self
    }

    /// Removes a plugin and hands it back. Schemas that are loaded already keep working.
    pub fn remove_plugin(&mut self, name: &str) -> Option<Plugin> {
        let at = self.plugins.iter().position(|plugin| plugin.name == name)?;
        self.withdrawn.extend(self.plugins[at].entries.keys().cloned());
        Some(self.plugins.remove(at))
    }

    fn remove(&mut self, space: Space, name: &str) -> bool {
        self.get(space, name).is_some() && {
            self.entries.insert((space, name.into()), None);
            true
        }
    }

    fn layers(&self) -> impl Iterator<Item = &Entries> {
        core::iter::once(&self.entries).chain(self.plugins.iter().rev().map(|plugin| &plugin.entries))
    }

    pub(super) fn get(&self, space: Space, name: &str) -> Option<&Entry> {
        match self.entry(space, name) {
            Some(entry) => entry.as_ref(),
            None => built_in(space).any(|other| other == name).then_some(&Entry::BuiltIn),
        }
    }

    fn entry(&self, space: Space, name: &str) -> Option<&Option<Entry>> {
        self.layers().filter(|entries| !entries.is_empty()).find_map(|entries| entries.get(&(space, name.to_string())))
    }

    pub(super) fn was_removed(&self, space: Space, name: &str) -> bool {
        matches!(self.entry(space, name), Some(None)) || self.withdrawn.contains(&(space, name.to_string()))
    }

    pub(super) fn documents(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.documents.iter().map(|(uri, document)| (&**uri, &**document))
    }

    /// The names that are in force.
    pub(super) fn names(&self, space: Space) -> Vec<&str> {
        let built_in = built_in(space).filter(|name| matches!(self.get(space, name), Some(Entry::BuiltIn)));
        built_in.map(|name| -> &str { name }).chain(self.added(space)).collect()
    }

    /// The names in force that the caller has added.
    pub(super) fn added(&self, space: Space) -> impl Iterator<Item = &str> {
        let names =
            self.layers().flat_map(Entries::keys).filter(|(other, _)| *other == space).map(|(_, name)| name.as_str());
        let mut names: Vec<_> = names.collect();
        sort::by(&mut names, Ord::cmp);
        names.dedup();
        names.into_iter().filter(move |name| self.get(space, name).is_some())
    }

    /// The built-in type that a name stands for.
    pub(super) fn kinds(&self, name: &str) -> Option<Kinds> {
        match self.get(Space::Type, name)? {
            Entry::BuiltIn => Kinds::named(name),
            Entry::Alias(target) => Kinds::named(target),
            _ => None,
        }
    }

    /// Whether the caller has added this keyword, or a type that reads it.
    pub(super) fn is_own_keyword(&self, name: &str) -> bool {
        let reads = |ty: &str| matches!(self.get(Space::Type, ty), Some(Entry::WithContext(own)) if own.names.iter().any(|read| read == name));
        matches!(self.get(Space::Keyword, name), Some(Entry::WithContext(_))) || self.added(Space::Type).any(reads)
    }
}

fn built_in(space: Space) -> Box<dyn Iterator<Item = &'static str>> {
    match space {
        Space::Type => Box::new(Kinds::NAMES.into_iter().map(|(name, _)| name)),
        Space::Keyword => Box::new(load::keywords()),
        Space::Format => Box::new(load::formats::FORMATS.iter().map(|(name, _)| *name)),
    }
}

impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Registry").field("plugins", &self.plugins).finish_non_exhaustive()
    }
}

impl fmt::Debug for Plugin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plugin").field("name", &self.name).finish_non_exhaustive()
    }
}
