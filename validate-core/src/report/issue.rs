//! One fault: where it is, what kind it is, and how to say it.

use super::condition;
use super::location::{Location, SmallLocation};
use super::message::{self, Message};
use super::{Param, Params, Path, Printable, Segment, nearest};
use crate::collect::CollectVec;
use crate::gate::Sensitive;
use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::sync::Arc;
use core::error::Error;
use core::fmt;

/// One problem in a value or an input: where it is, a code for programs, and a message for people.
///
/// You read issues from a [`Report`](super::Report), and you create them in your own rules.
/// [Issue codes](crate::manual::reference::codes) lists the built-in codes and messages.
///
/// ```
/// use validate_core::Issue;
///
/// let issue = Issue::new("order").with_message("must not be before the start").at("end");
/// assert_eq!(issue.to_string(), "end: must not be before the start");
/// ```
///
/// Two issues are equal when their paths, codes, messages and parameters are equal. Those four parts are also what is
/// serialized. The location is not compared, so the same problem compares equal in JSON and in TOML.
#[derive(Clone)]
pub struct Issue {
    pub(crate) path: Path,
    pub(crate) row: &'static Message,
    params: Params,
    /// Each issue of a text has a location. It is in `details` only if it is too large for this.
    location: Option<SmallLocation>,
    details: Option<Box<Details>>,
}

/// What few issues have.
#[derive(Clone, Default)]
struct Details {
    code: Option<Cow<'static, str>>,
    wording: Option<Wording>,
    label: Option<Cow<'static, str>>,
    location: Option<Location>,
    /// A token of the input at or above the fault, until the issue is located. A path cannot tell equal keys apart.
    #[cfg(feature = "decode")]
    token: Option<u32>,
    #[cfg_attr(not(feature = "decode"), allow(dead_code, reason = "only decoding has values to hide"))]
    is_secret: bool,
    origin: Origin,
    withheld: Option<Withheld>,
    /// The path before the gate starred keys in it, by which a form finds the input.
    #[cfg(feature = "query")]
    unstarred: Option<Box<Sensitive<Path>>>,
    cause: Option<Arc<dyn Error + Send + Sync>>,
    /// The text that it is about, where a report is about several.
    #[cfg(feature = "config")]
    source: Option<Arc<super::source::Source>>,
    #[cfg_attr(not(any(feature = "render", feature = "miette")), allow(dead_code, reason = "only snippets show it"))]
    is_warning: bool,
    /// The language that a catalog has put its message in, which a response has to name.
    #[cfg(all(feature = "fluent", any(feature = "axum", feature = "actix")))]
    language: Option<Arc<str>>,
}

/// Where an issue's parameters come from, which tells the gate how far to trust them.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Origin {
    /// A rule's argument, or the user's own code.
    #[default]
    Rule,
    /// The description of a type, such as the names of its variants.
    #[cfg_attr(not(feature = "decode"), allow(dead_code, reason = "only decoding speaks of types"))]
    Type,
    #[cfg_attr(not(any(feature = "validator", feature = "config")), allow(dead_code, reason = "no other crate is met"))]
    OtherCrate,
}

/// A fuller message with its parameters, which only `include_values` shows.
pub(crate) type Withheld = Sensitive<(&'static Message, Params)>;

#[derive(Clone)]
enum Wording {
    Text(Cow<'static, str>),
    Template(&'static str),
}

impl Issue {
    /// Creates an issue with a code of your own, such as `"taken"`.
    ///
    /// Its message is "is not valid" until you call [`with_message`](Self::with_message).
    pub fn new(code: impl Into<Cow<'static, str>>) -> Self {
        Self::of(&message::CUSTOM).with_code(code)
    }

    /// Creates an issue which says that a rule could not do its work, for example because a database is down.
    ///
    /// The code is `unchecked`. [`Report::has_unchecked`](super::Report::has_unchecked) lets the caller tell this from
    /// invalid input. The cause is available from [`Error::source`], and is never displayed or serialized.
    ///
    /// ```
    /// use validate_core::{Issue, Report};
    ///
    /// let issue = Issue::unchecked("connection refused").at("name");
    /// assert_eq!(issue.to_string(), "name: could not be checked");
    /// assert!(Report::from(issue).has_unchecked());
    /// ```
    pub fn unchecked(cause: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        Self::of(&message::UNCHECKED).caused_by(cause.into())
    }

    /// Replaces the code.
    #[must_use]
    pub fn with_code(mut self, code: impl Into<Cow<'static, str>>) -> Self {
        self.details().code = Some(code.into());
        self
    }

    /// Replaces the message. The text is used as it is, so a placeholder such as `{max}` is not filled in.
    #[must_use]
    pub fn with_message(mut self, message: impl Into<Cow<'static, str>>) -> Self {
        self.details().wording = Some(Wording::Text(message.into()));
        self
    }

    /// Adds a named value that programs and translations can read, such as a limit. It replaces a parameter of the same
    /// name.
    #[must_use]
    pub fn with_param(mut self, name: impl Into<Cow<'static, str>>, value: impl Into<Param>) -> Self {
        self.params.set(name.into(), value.into());
        self
    }

    /// Appends a field name, a map key or a list index to the issue's path.
    ///
    /// Use it in a rule on a struct, to point at the field that is wrong. The path is relative to the value that the
    /// rule checks. Write a field's name as it appears in the input, after any `#[serde(rename)]`.
    ///
    /// ```
    /// use validate_core::Issue;
    ///
    /// let issue = Issue::new("sold_out").at("items").at(2).at("sku");
    /// assert_eq!(issue.path().to_string(), "items[2].sku");
    /// ```
    #[must_use]
    pub fn at<'a>(mut self, segment: impl Into<Segment<'a>>) -> Self {
        self.path = self.path.join(segment);
        self
    }

    /// The path of the value that has the problem, such as `items[2].sku`.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The kind of problem, for programs to match on: `too_short`, `missing`, or a code of your own.
    pub fn code(&self) -> &str {
        self.details.as_ref().and_then(|details| details.code.as_deref()).unwrap_or(self.row.code())
    }

    /// The message for people, without the path: "must be at least 18".
    pub fn message(&self) -> Cow<'_, str> {
        let message = self.message_without_condition();
        let when = self.params.get(condition::WHEN).filter(|_| !self.has_own_message());
        when.and_then(|when| condition::framed(&message, when, &condition::english)).map_or(message, Cow::Owned)
    }

    fn message_without_condition(&self) -> Cow<'_, str> {
        match self.wording() {
            Some(Wording::Text(text)) => Cow::Borrowed(text),
            Some(Wording::Template(template)) => message::render(template, &self.params).into(),
            None if self.is_about_key() => {
                alloc::format!("key {}", message::render(self.row.english, &self.params)).into()
            }
            None if self.is_about_default() => {
                alloc::format!("the default {}", message::render(self.row.english, &self.params)).into()
            }
            None if self.row.params.is_empty() => self.row.english.into(),
            None => message::render(self.row.english, &self.params).into(),
        }
    }

    /// The values that the message is built from, such as `min` for a value that is too small.
    pub fn params(&self) -> &Params {
        &self.params
    }

    /// The field's `#[validate(label = "…")]`, if it has one.
    pub fn label(&self) -> Option<&str> {
        self.details.as_ref()?.label.as_deref()
    }

    /// The line and column of the problem, if the value was decoded from JSON, TOML or YAML text.
    pub fn location(&self) -> Option<Location> {
        match self.location {
            Some(small) => Some(small.location()),
            None => self.details.as_ref()?.location,
        }
    }

    /// Whether this issue means that a rule could not run, rather than that the input is invalid.
    pub fn is_unchecked(&self) -> bool {
        self.is(&message::UNCHECKED) || self.is(&message::NEEDS_ASYNC)
    }

    #[inline]
    pub(crate) fn of(row: &'static Message) -> Self {
        Self { path: Path::root(), row, params: Params::default(), location: None, details: None }
    }

    /// An issue of a row that has one parameter.
    #[inline]
    pub(crate) fn with(row: &'static Message, value: impl Into<Param>) -> Self {
        let params = row.params.first().map(|name| Params::one(name, value.into()));
        Self { path: Path::root(), row, params: params.unwrap_or_default(), location: None, details: None }
    }

    /// A `one_of` issue, which suggests the allowed text nearest to `given`.
    pub(crate) fn one_of(allowed: Param, given: Option<&str>) -> Self {
        let near = match (&allowed, given) {
            (Param::List(allowed), Some(given)) => {
                nearest(given, &allowed.iter().filter_map(Param::as_str).collect_vec())
            }
            _ => None,
        };
        match near.map(str::to_string) {
            Some(near) => Self::with(&message::ONE_OF_NEAR, allowed).with_param("suggestion", near),
            None => Self::with(&message::ONE_OF, allowed),
        }
    }

    pub(crate) fn set_warning(&mut self) {
        self.details().is_warning = true;
    }

    pub(crate) fn mark_secret(&mut self) {
        let details = self.details();
        (details.is_secret, details.withheld) = (true, None);
    }

    pub(crate) fn origin(&self) -> Origin {
        self.details.as_ref().map_or(Origin::Rule, |details| details.origin)
    }

    #[cfg(feature = "decode")]
    pub(crate) fn with_origin(mut self, origin: Origin) -> Self {
        self.details().origin = origin;
        self
    }

    pub(crate) fn withholding(mut self, row: &'static Message, params: Params) -> Self {
        self.details().withheld = Some(Sensitive::new((row, params)));
        self
    }

    pub(crate) fn withheld(&self) -> Option<&Withheld> {
        self.details.as_ref()?.withheld.as_ref()
    }

    #[cfg(feature = "decode")]
    pub(crate) fn take_withheld(&mut self) -> Option<Withheld> {
        let details = self.details.as_mut()?;
        details.origin = Origin::Rule;
        details.withheld.take()
    }

    /// Replaces the path by one with stars in its keys.
    pub(crate) fn star_path(&mut self, starred: Path) {
        #[cfg(feature = "query")]
        if starred != self.path {
            let path = Sensitive::new(self.path.clone());
            self.details().unstarred.get_or_insert(path.into());
        }
        self.path = starred;
    }

    #[cfg(feature = "query")]
    pub(crate) fn unstarred_path(&self) -> Option<&Sensitive<Path>> {
        self.details.as_ref()?.unstarred.as_deref()
    }

    /// Notes where in the input the fault is, unless that is known already.
    #[cfg(feature = "decode")]
    pub(crate) fn note_token(&mut self, token: u32) {
        self.details().token.get_or_insert(token);
    }

    #[cfg(feature = "decode")]
    pub(crate) fn take_token(&mut self) -> Option<u32> {
        self.details.as_mut()?.token.take()
    }

    pub(crate) fn drop_cause(&mut self) {
        self.details().cause = None;
    }

    #[inline]
    pub(crate) fn is(&self, row: &'static Message) -> bool {
        core::ptr::eq(self.row, row)
    }

    #[cfg(feature = "decode")]
    pub(crate) fn is_secret(&self) -> bool {
        self.details.as_ref().is_some_and(|details| details.is_secret)
    }

    pub(crate) fn take_params(&mut self) -> Params {
        core::mem::take(&mut self.params)
    }

    pub(crate) fn set_row_keeping_code(&mut self, row: &'static Message) {
        if self.code() != row.code() {
            self.details().code = Some(self.code().to_string().into());
        }
        self.row = row;
    }

    /// Whether an attribute's `message` has that parameter in it.
    pub(crate) fn template_names(&self, name: &str) -> bool {
        let is_named = |slot: &str| slot.strip_prefix(name).is_some_and(|rest| rest.starts_with(['}', ':']));
        let Some(Wording::Template(text)) = self.wording() else { return false };
        for part in text.split("{{") {
            if part.split('{').skip(1).any(is_named) {
                return true;
            }
        }
        false
    }

    /// About how many bytes the issue's own keys and parameters take.
    #[inline]
    pub(crate) fn weight(&self) -> usize {
        let keys = self.path.hops().iter().map(|hop| if let super::Hop::Key(key) = hop { key.len() } else { 0 });
        keys.sum::<usize>() + self.params.weight() + self.withheld_weight()
    }

    pub(crate) fn is_about_key(&self) -> bool {
        self.params.get("key") == Some(&Param::Bool(true))
    }

    pub(crate) fn is_about_default(&self) -> bool {
        self.params.get("default") == Some(&Param::Bool(true)) && !self.is(&message::CUSTOM)
    }

    /// Whether the message is the user's, and not the table's.
    pub(crate) fn has_own_message(&self) -> bool {
        self.wording().is_some()
    }

    pub(crate) fn with_template(mut self, template: &'static str) -> Self {
        self.details().wording = Some(Wording::Template(template));
        self
    }

    pub(crate) fn caused_by(mut self, cause: Box<dyn Error + Send + Sync>) -> Self {
        self.details().cause = Some(cause.into());
        self
    }

    /// The issue with its path continued from `parent`.
    pub(crate) fn under(mut self, parent: Path) -> Self {
        let below = core::mem::replace(&mut self.path, parent);
        self.path.extend(below.hops());
        self
    }

    #[cfg(feature = "fluent")]
    pub(crate) fn relabelled(mut self, label: alloc::string::String) -> Self {
        self.details().label = Some(label.into());
        self
    }

    pub(crate) fn set_label(&mut self, label: Cow<'static, str>) {
        self.details().label.get_or_insert(label);
    }

    #[cfg(feature = "decode")]
    pub(crate) fn set_location(&mut self, location: Location) {
        self.location = SmallLocation::new(location);
        if self.location.is_none() {
            self.details().location = Some(location);
        }
    }

    pub(crate) fn set_param(&mut self, name: impl Into<Cow<'static, str>>, value: impl Into<Param>) {
        self.params.set(name.into(), value.into());
    }

    /// Rebuilds a stored issue. One that reads as a row of the table gets that row back, so that
    /// it can be translated.
    pub(super) fn restore(path: Path, code: &str, text: &str, params: Params) -> Self {
        let mut issue = Self { path, row: &message::CUSTOM, params, location: None, details: None };
        for &row in message::ALL.iter().filter(|row| row.code() == code) {
            issue.row = row;
            if issue.message() == text {
                return issue;
            }
        }
        if issue.row.code() != code {
            issue = issue.with_code(code.to_string());
        }
        if issue.message() == text { issue } else { issue.with_message(text.to_string()) }
    }

    fn wording(&self) -> Option<&Wording> {
        self.details.as_ref()?.wording.as_ref()
    }

    fn details(&mut self) -> &mut Details {
        self.details.get_or_insert_default()
    }
}

#[cfg(all(feature = "fluent", any(feature = "axum", feature = "actix")))]
impl Issue {
    pub(crate) fn language(&self) -> Option<&str> {
        self.details.as_ref()?.language.as_deref()
    }

    pub(crate) fn set_language(&mut self, language: Arc<str>) {
        self.details().language = Some(language);
    }
}

#[cfg(feature = "config")]
impl Issue {
    pub(crate) fn set_source(&mut self, source: Arc<super::source::Source>) {
        if let Some(name) = source.name.clone()
            && self.params.get("source").is_none()
        {
            self.set_param("source", name);
        }
        self.details().source = Some(source);
    }
}

#[cfg(feature = "decode")]
impl Issue {
    /// Its own source, which only an issue of layered config has.
    pub(crate) fn own_source(&self) -> Option<&Arc<super::source::Source>> {
        #[cfg(feature = "config")]
        return self.details.as_ref()?.source.as_ref();
        #[cfg(not(feature = "config"))]
        None
    }

    #[cfg(any(feature = "render", feature = "miette", feature = "config"))]
    pub(crate) fn is_warning(&self) -> bool {
        self.details.as_ref().is_some_and(|details| details.is_warning)
    }
}

/// Writes `path: message`. An issue from layered config starts with its file, line and column.
impl fmt::Display for Issue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "config")]
        if let Some(source) = self.own_source() {
            self.write_place(source.name.as_deref(), f)?;
        }
        Unplaced(self).fmt(f)
    }
}

impl Issue {
    /// Writes `app.toml:3:8: `, or as much of that as is known.
    pub(super) fn write_place(&self, name: Option<&str>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(name) = name {
            write!(f, "{}:{}", Printable(name), if self.location().is_some() { "" } else { " " })?;
        }
        self.location().map_or(Ok(()), |location| write!(f, "{location}: "))
    }
}

/// Displays an issue without its file and line.
pub(crate) struct Unplaced<'a>(pub &'a Issue);

impl fmt::Display for Unplaced<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(issue) = self;
        if !issue.path.is_root() {
            write!(f, "{}: ", issue.path)?;
        }
        write!(f, "{}", Printable(&issue.message()))?;
        match issue.params.get("variable").and_then(Param::as_str) {
            Some(variable) => write!(f, " ({})", Printable(variable)),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for Issue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut debug = f.debug_struct("Issue");
        debug.field("path", &self.path.to_string()).field("code", &self.code()).field("message", &self.message());
        if !self.params.is_empty() {
            debug.field("params", &self.params);
        }
        if let Some(location) = self.location() {
            debug.field("location", &format_args!("{location}"));
        }
        debug.finish()
    }
}

impl PartialEq for Issue {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path
            && self.code() == other.code()
            && self.params == other.params
            && self.message() == other.message()
    }
}

impl Error for Issue {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(self.details.as_ref()?.cause.as_deref()?)
    }
}
