//! A form as a page shows it: what was typed, each input's issues, and the attributes for the browser's own checks.
//!
//! A refused form must come back as the person left it, and there is no value of its type to fill it from. So a form is
//! kept as the text of its inputs, and the type's graph says what each name means. A template can then ask for any input by
//! name, but the compiler cannot check that name. The attributes may let through what the rules refuse, and never the reverse.
//!
//! ```
//! use validate_core::{FormState, Validate};
//!
//! #[derive(serde::Deserialize, Validate)]
//! struct SignUp {
//!     #[validate(email)]
//!     address: String,
//! }
//!
//! let form = FormState::blank::<SignUp>();
//! let attributes = form.field("address").attributes();
//! assert_eq!(attributes, [("type", "email".into()), ("required", String::new())]);
//! ```

mod attributes;
mod constraints;
mod entries;
mod field;
#[cfg(all(feature = "multipart", any(feature = "axum", feature = "actix")))]
mod files;
mod fill;
mod input;
mod language;
mod pattern;
mod submit;
mod wording;

pub use field::FormField;
#[cfg(all(feature = "multipart", any(feature = "axum", feature = "actix")))]
pub(crate) use files::Excess;
pub(crate) use language::Language;
#[cfg(any(feature = "axum", feature = "actix"))]
pub(crate) use submit::{Inputs, Typed, has_few_inputs};

use crate::decode::graph;
use crate::document::formats::pairs::NameStep;
use crate::document::tree::Tree;
use crate::document::{MAX_DEPTH, json};
use crate::gate::{self, Mask};
use crate::graph::Graph;
use crate::graph::walk::{Options, Walker};
use crate::report::message as m;
use crate::report::{Issue, Path, Report, Segment};
use crate::validate::Model;
use crate::validate::info::Field;
use core::fmt;
use entries::Entries;
use fill::Filler;
use input::Place;
use serde_core::de::DeserializeOwned;
use serde_core::ser::{Serialize, SerializeStruct, Serializer};
use std::boxed::Box;
use std::string::{String, ToString};
use std::vec::Vec;

/// The values and error messages that you need to render an HTML form.
///
/// Needs the feature `query`.
///
/// Get one from [`blank`](Self::blank) for a new form, from [`of`](Self::of) for an edit form, or from a submission
/// that failed. Then call [`field`](Self::field) for each input. See [Show a form](crate::manual::guides::forms).
///
/// ```
/// use validate_core::{Decoder, Validate};
///
/// #[derive(Debug, serde::Deserialize, Validate)]
/// struct Signup {
///     #[validate(label = "Age", min = 18)]
///     age: u8,
/// }
///
/// let form = Decoder::new().submission::<Signup>("age=ten").unwrap_err();
/// let age = form.field("age");
/// assert_eq!((age.label(), age.value()), ("Age", "ten"));
/// assert_eq!(age.issues()[0].message(), "must be a whole number");
/// ```
///
/// For a template engine it serializes as `{"language", "is_cut_short", "other_issues", "fields"}`. `fields` has each
/// [`FormField`] under its path, as in `fields["contact.email"].value`.
#[derive(Clone)]
pub struct FormState {
    graph: &'static Graph,
    entries: Box<Entries>,
    /// All issues as they came, before they were reworded and translated.
    issues: Vec<Issue>,
    other_issues: Vec<Issue>,
    is_cut_short: bool,
    language: Language,
}

/// Where the values of a form come from.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    Sent,
    /// A value of the program's, or the type's defaults.
    Stored,
}

impl FormState {
    /// Creates a new form for `T`, filled in with the type's defaults.
    pub fn blank<T: DeserializeOwned + Model>() -> Self {
        let graph = graph::<T, T::Context>();
        Self::of_json(graph, Some(graph.shown_defaults().to_string()))
    }

    /// Creates an edit form, filled in with a stored value.
    ///
    /// ```
    /// use validate_core::{FormState, Validate};
    ///
    /// #[derive(serde::Deserialize, serde::Serialize, Validate)]
    /// struct Profile {
    ///     name: String,
    /// }
    ///
    /// let form = FormState::of(&Profile { name: "Ada".into() });
    /// assert_eq!(form.field("name").value(), "Ada");
    /// ```
    ///
    /// If the value fails to serialize, or serializes a field under a name that it does not deserialize, the form is
    /// empty and has an issue with the code `unchecked`. If the value is nested more than 128 levels deep, the code is
    /// `too_deep`.
    pub fn of<T: DeserializeOwned + Serialize + Model>(value: &T) -> Self {
        let graph = graph::<T, T::Context>();
        // Its input would be blank, and its value could pass for another field's, which may be no secret.
        if let Some((_, field)) = graph.fields.iter().find(|(_, field)| field.has(Field::SERIALIZED_APART)) {
            let mut form = Self::empty(graph, Language::default());
            let name = field.wire.name;
            form.push(Issue::unchecked(std::format!(
                "`{name}` serializes under another name; give it that as an `alias`"
            )));
            return form;
        }
        Self::of_json(graph, json::write(value, MAX_DEPTH))
    }

    fn empty(graph: &'static Graph, language: Language) -> Self {
        let entries = Box::new(Entries::new());
        Self { graph, entries, issues: Vec::new(), other_issues: Vec::new(), is_cut_short: false, language }
    }

    /// `json` is `None` for a value that does not serialize.
    fn of_json(graph: &'static Graph, json: Option<String>) -> Self {
        let mut form = Self::empty(graph, Language::default());
        match json.map(|json| json::parse(json.into(), MAX_DEPTH)) {
            Some(Ok(tree)) => drop(form.fill(&tree, &Report::new(), Source::Stored)),
            Some(Err(raw)) => raw.close().into_iter().for_each(|issue| form.push(issue)),
            None => form.push(Issue::unchecked("the value does not serialize as JSON")),
        }
        form
    }

    /// Gives an issue for each list that has lost rows, which no stored value does.
    fn fill(&mut self, tree: &Tree<'_>, report: &Report, source: Source) -> Report {
        let walker = Walker::new(self.graph, tree, Options::DEFAULT);
        let mask = Mask::of_form(&walker, report, source == Source::Stored);
        let mut filler = Filler { entries: &mut self.entries, tree, mask: &mask, source, cuts: Report::new() };
        filler.fill(0, &Place::root(self.graph), 0);
        filler.cuts
    }

    /// Looks up a field by its path (`links[0].url`) or by its input's name (`links[0][url]`).
    ///
    /// A name that the type does not declare, and that was not sent, gives an empty field.
    pub fn field(&self, name: &str) -> FormField<'_> {
        let steps = self.graph.steps_of_path(name);
        let mut field = FormField::root(self);
        for (at, step) in steps.iter().enumerate() {
            field = match step {
                NameStep::Key(key) | NameStep::Variant(key) => field.below(key),
                NameStep::Item => field.unnumbered(at + 1 == steps.len()),
            };
        }
        field
    }

    /// The issues that belong to no single input. Show them above the form.
    ///
    /// They are about the whole form, a group of inputs, or an unknown name.
    pub fn other_issues(&self) -> &[Issue] {
        &self.other_issues
    }

    /// Whether part of the submission is missing, because a limit was reached or the body broke off. An issue says why.
    ///
    /// Do not offer to save such a form. Its missing rows and checkboxes would be read as deleted.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    /// The language of the messages and labels.
    pub fn language(&self) -> &str {
        self.language.tag()
    }

    /// Translates the form's messages and labels into `locale`.
    ///
    /// Needs the feature `fluent`.
    ///
    /// A form that comes from the extractor `Submission` is already in the request's language.
    #[cfg(feature = "fluent")]
    #[must_use]
    pub fn localized(mut self, catalog: &crate::Catalog, locale: &str) -> Self {
        self.language.chosen = Some((catalog.clone(), locale.into()));
        self.other_issues.clear();
        for entry in &mut self.entries.all {
            entry.issues.clear();
        }
        for issue in core::mem::take(&mut self.issues) {
            self.push(issue);
        }
        self
    }

    /// Adds an issue that you found after validation. It is shown at the field that its path names.
    ///
    /// ```
    /// use validate_core::{FormState, Issue};
    ///
    /// # use validate_core::Validate;
    /// # #[derive(Debug, serde::Deserialize, Validate)]
    /// # struct Server { #[validate(min = 1024)] port: u16 }
    /// let mut form = FormState::blank::<Server>();
    /// form.push(Issue::new("taken").with_message("is in use").at("port"));
    /// assert_eq!(form.field("port").issues()[0].message(), "is in use");
    /// ```
    pub fn push(&mut self, issue: Issue) {
        let reported = issue;
        let issue = gate::unstarred(reported.clone(), &|path| self.has_entry(path));
        let keys = self.keys_of(issue.path());
        let mut place = Place::root(self.graph);
        let mut entry = Some(0);
        let mut list = None;
        for key in &keys {
            list = entry.filter(|entry| place.is_list() && !self.entries.all[*entry].is_group);
            let (key, below) = place.below(key);
            // The list has an issue of its own for the rows that it lost, and those must not come back.
            let is_lost =
                |entry: usize| self.entries.all[entry].is_cut_short && self.entries.find(entry, &key).is_none();
            if entry.is_some_and(is_lost) && !place.keys().contains(&key) {
                return;
            }
            // A key with stars in it must not become a row, which would be saved.
            let may_add = !key.contains(gate::SECRET_KEY);
            entry = match entry {
                Some(_) if !below.is_known() => None,
                Some(parent) if may_add => Some(self.entries.find_or_add(parent, key)),
                Some(parent) => self.entries.find(parent, &key),
                None => None,
            };
            place = below;
        }
        // A group's issue names the fields inside it, and any other those beside it.
        let is_beside = issue.is(&m::SAME_AS) || issue.row.names_field();
        let parent = &keys[..keys.len().saturating_sub(is_beside.into())];
        let label_in = |depth: usize, name: &str| {
            let parent = keys[..depth].iter().fold(Place::root(self.graph), |place, key| place.below(key).1);
            Some(self.language.label(parent.below(name).1.label()?))
        };
        let label = |name: &str| label_in(parent.len(), name);
        // The struct whose fields a condition tests may be further out, as it is for an item.
        let issue =
            wording::with_labelled_condition(issue, &|name| (0..=keys.len()).rev().find_map(|at| label_in(at, name)));
        let is_secret = place.is_secret() && !entry.is_some_and(|entry| self.entries.all[entry].is_open);
        let redacted = |issue| if is_secret { gate::redact(issue) } else { issue };
        self.issues.push(redacted(reported));
        let issue = redacted(issue);
        let issue = self.language.issue(wording::for_people(issue, &place, &label));
        let is_input = place.is_input() && entry.is_some_and(|entry| entry != 0 && !self.entries.all[entry].is_group);
        let list = if is_input { list } else { None };
        for entry in entry.into_iter().chain(list) {
            let entry = &mut self.entries.all[entry];
            entry.issues.push(issue.clone());
            if issue.is_secret() {
                entry.is_withheld |= entry.values.iter().any(|text| !text.is_empty());
                entry.values.clear();
            }
        }
        if !is_input {
            self.other_issues.push(issue);
        }
    }

    /// Whether the form has a value or an issue at that path, and so shows its keys.
    fn has_entry(&self, path: &Path) -> bool {
        let field = path.segments().fold(FormField::root(self), |field, segment| field.below(&key_of(segment)));
        field.has_entry()
    }

    /// The keys on an issue's path. One key that is itself a path, as in `at("contact.email")`, is read as that.
    fn keys_of(&self, path: &Path) -> Vec<String> {
        let keys: Vec<_> = path.segments().map(key_of).collect();
        let key = |step: &NameStep<'_>| {
            if let NameStep::Key(key) | NameStep::Variant(key) = step { Some(key.to_string()) } else { None }
        };
        match &keys[..] {
            [name] if self.entries.find(0, name).is_none() => {
                self.graph.steps_of_path(name).iter().filter_map(key).collect()
            }
            _ => keys,
        }
    }
}

fn key_of(segment: Segment<'_>) -> String {
    match segment {
        Segment::Key(key) => key.into(),
        Segment::Index(index) => index.to_string(),
    }
}

impl fmt::Debug for FormState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FormState").field("issues", &self.issues).finish_non_exhaustive()
    }
}

impl Serialize for FormState {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = field::Pairs(Vec::new());
        FormField::root(self).collect(&mut fields.0);
        let mut form = serializer.serialize_struct("FormState", 4)?;
        form.serialize_field("language", self.language())?;
        form.serialize_field("is_cut_short", &self.is_cut_short())?;
        form.serialize_field("other_issues", self.other_issues())?;
        form.serialize_field("fields", &fields)?;
        form.end()
    }
}
