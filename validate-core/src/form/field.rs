//! One input of a form, as a template asks for it.

use super::input::Place;
use super::{FormState, attributes};
use crate::document::convert::boolean;
use crate::report::{Issue, Path};
use core::fmt;
use serde_core::ser::{Serialize, SerializeStruct, Serializer};
use std::string::{String, ToString};
use std::vec::Vec;

/// One input of a [`FormState`], or a group of inputs: its name, label, value and issues.
///
/// Needs the feature `query`.
///
/// You get one from [`FormState::field`]. Its methods return plain text, which you must escape when you write HTML.
///
/// ```
/// use validate_core::{Decoder, Validate};
///
/// #[derive(Debug, serde::Deserialize, Validate)]
/// struct Server {
///     #[validate(min = 1024)]
///     port: u16,
/// }
///
/// let form = Decoder::new().submission::<Server>("port=80").unwrap_err();
/// let port = form.field("port");
/// assert_eq!((port.name(), port.value()), ("port", "80"));
/// assert_eq!(port.issues()[0].message(), "must be at least 1024");
/// assert!(port.attributes().contains(&("min", "1024".into())));
/// ```
#[derive(Clone)]
pub struct FormField<'f> {
    form: &'f FormState,
    place: Place,
    /// `None` if there is neither a value nor an issue at or below it.
    entry: Option<usize>,
    path: Path,
    name: String,
    label: String,
    is_withheld: bool,
}

impl<'f> FormField<'f> {
    pub(super) fn root(form: &'f FormState) -> Self {
        let place = Place::root(form.graph);
        let (name, label) = Default::default();
        Self {
            form,
            place,
            entry: Some(0),
            path: Path::root(),
            name,
            label,
            is_withheld: form.entries.all[0].is_withheld,
        }
    }

    pub(super) fn below(&self, key: &str) -> Self {
        let (key, place) = self.place.below(key);
        let number = if self.place.is_list() { key.parse::<usize>().ok() } else { None };
        let name = if self.path.is_root() {
            key.clone()
        } else if key.is_empty() || key.starts_with('"') || key.contains(['[', ']']) {
            std::format!("{}{}", self.name, Path::root().join(&key))
        } else {
            std::format!("{}[{key}]", self.name)
        };
        let label = match place.label() {
            Some(label) => self.form.language.label(label),
            None if number.is_some() => self.label.clone(),
            None => key.clone(),
        };
        let entry = self.entry.and_then(|entry| self.form.entries.find(entry, &key));
        let path = number.map_or_else(|| self.path.clone().join(&key), |number| self.path.clone().join(number));
        // Inside a value that is withheld as a whole, even the keys may be hidden.
        let is_inside =
            self.is_withheld && !self.place.has_rows() && (self.place.is_secret() || self.place.is_opaque());
        let has_hidden_keys = |entry: usize| self.form.entries.all[entry].has_hidden_keys;
        let is_withheld = entry.is_some_and(|entry| self.form.entries.all[entry].is_withheld)
            || is_inside && self.entry.is_none_or(has_hidden_keys);
        Self { form: self.form, place, entry, path, name, label, is_withheld }
    }

    /// The field for `[]` after this one's name. At the end of a name that is the list itself, and else a new row.
    pub(super) fn unnumbered(self, is_last: bool) -> Self {
        let name = self.name.clone() + "[]";
        if is_last { Self { name, ..self } } else { Self { name, entry: None, is_withheld: false, ..self.below("0") } }
    }

    pub(super) fn has_entry(&self) -> bool {
        self.entry.is_some()
    }

    /// The input's `name`, such as `links[0][url]`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The field's `#[validate(label = "…")]` in the form's language, or the field's name if it has no label.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The text as the user typed it, before any sanitizer. It is empty if the value [is withheld](Self::is_withheld).
    pub fn value(&self) -> &'f str {
        self.values().first().map_or("", String::as_str)
    }

    /// All the values of a list, as a `<select multiple>` or a group of checkboxes sends them.
    pub fn values(&self) -> &'f [String] {
        self.entry.map_or(&[], |entry| &self.form.entries.all[entry].values)
    }

    /// Whether a checkbox is ticked. Give the checkbox no `value` attribute, or a fixed one such as `on`.
    pub fn is_checked(&self) -> bool {
        self.values().last().is_some_and(|text| !text.is_empty() && boolean(text) != Some(false))
    }

    /// Whether the field had a value that the form does not show again.
    ///
    /// That is the case for a file, a secret, and any part of a stored struct that does not derive `Validate`. Your
    /// page can then ask for the value again, or say that the stored one will be kept. An input that was left blank is
    /// not withheld.
    pub fn is_withheld(&self) -> bool {
        self.is_withheld
    }

    /// The issues of this input. A list that is sent under one name also has the issues of its items.
    pub fn issues(&self) -> &'f [Issue] {
        self.entry.map_or(&[], |entry| &self.form.entries.all[entry].issues)
    }

    /// The HTML attributes that let the browser check the input, as pairs of name and value.
    ///
    /// They can be `type`, `required`, `min`, `max`, `step`, `minlength`, `maxlength`, `pattern` and `accept`. If an
    /// attribute could make the browser reject a value that your rules accept, it is loosened or left out.
    pub fn attributes(&self) -> Vec<(&'static str, String)> {
        attributes::of(&self.place, self.value())
    }

    /// The rows of a list, or the entries of a map. Rows keep the indexes that they were sent with.
    pub fn rows(&self) -> Vec<Self> {
        let (Some(entry), true) = (self.entry, self.place.has_rows()) else { return Vec::new() };
        let mut keys: Vec<_> = self.form.entries.all[entry].keys.iter().collect();
        if self.place.is_list() {
            keys.retain(|key| key.parse::<usize>().is_ok());
            crate::sort::by(&mut keys, |a, b| (a.len(), a).cmp(&(b.len(), b)));
        } else {
            let declared = self.place.keys();
            keys.retain(|key| !declared.contains(key));
        }
        keys.into_iter().map(|key| self.below(key)).collect()
    }

    /// Adds all fields below this one, each with its path. A type that holds itself ends one level below the values.
    pub(super) fn collect(&self, all: &mut Vec<(String, Self)>) {
        let declared = self.place.keys();
        let mut members: Vec<_> = declared.iter().map(|key| self.below(key)).collect();
        if self.place.is_list() && declared.is_empty() {
            members = self.rows();
        } else if let Some(entry) = self.entry {
            // These are a map's entries, and what was sent for the inside of a type that has no description.
            let others = self.form.entries.all[entry].keys.iter().filter(|key| !declared.contains(key));
            members.extend(others.map(|key| self.below(key)).filter(|member| member.place.is_known()));
        }
        for member in members {
            all.push((member.path.to_string(), member.clone()));
            if self.entry.is_some() || !member.place.is_recursive() {
                member.collect(all);
            }
        }
    }
}

impl fmt::Debug for FormField<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut field = f.debug_struct("FormField");
        field.field("name", &self.name).field("values", &self.values()).field("issues", &self.issues()).finish()
    }
}

/// Serializes as an object with a key for each method. `attributes` is a map, and `rows` lists the paths of the rows.
impl Serialize for FormField<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut field = serializer.serialize_struct("FormField", 9)?;
        field.serialize_field("name", self.name())?;
        field.serialize_field("label", self.label())?;
        field.serialize_field("value", self.value())?;
        field.serialize_field("values", self.values())?;
        field.serialize_field("is_checked", &self.is_checked())?;
        field.serialize_field("is_withheld", &self.is_withheld())?;
        field.serialize_field("issues", self.issues())?;
        field.serialize_field("attributes", &Pairs(self.attributes()))?;
        field.serialize_field("rows", &Vec::from_iter(self.rows().iter().map(|row| row.path.to_string())))?;
        field.end()
    }
}

/// Names and values that serialize as a map, in their order.
pub(super) struct Pairs<K, V>(pub Vec<(K, V)>);

impl<K: Serialize, V: Serialize> Serialize for Pairs<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}
