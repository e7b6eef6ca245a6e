//! The report, its issues and their paths.
//!
//! One fault has several readers. A person wants a sentence, perhaps in another language, and a program wants a code and
//! a place. So an issue is data: a row of the table in `message.rs`, its parameters and its path. The sentence is made
//! only when somebody reads it. The price is that each wording needs a row, and a line in each file of `locales`.
//!
//! ```
//! use validate_core::{Report, rules};
//!
//! let issue = rules::min("ab", 3).unwrap_err().at("name");
//! assert_eq!((issue.code(), issue.path().pointer()), ("too_short", "/name".into()));
//! assert_eq!(Report::from(issue).to_string(), "name: must be at least 3 characters long");
//! ```

pub(crate) mod condition;
mod issue;
mod location;
pub(crate) mod message;
mod number;
mod param;
mod path;
#[cfg(feature = "decode")]
pub(crate) mod source;
mod stored;
mod suggest;

pub use issue::Issue;
pub(crate) use issue::{Origin, Unplaced};
pub use location::Location;
pub use number::Number;
#[cfg(feature = "decode")]
pub(crate) use param::KEEPS_DIGITS;
pub use param::{Param, Params};
#[cfg(feature = "config")]
pub(crate) use path::is_unprintable;
#[cfg(feature = "query")]
pub(crate) use path::unquote;
pub(crate) use path::{Hop, Printable};
pub use path::{Path, Segment, WireName};
pub(crate) use suggest::nearest;

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt;

/// The error type of this crate: a list of every [`Issue`] found in one value or input.
///
/// Print it for people, iterate over it in code, or serialize it for a client. The order of the issues is stable.
///
/// ```
/// use validate_core::from_json;
///
/// let report = from_json::<Vec<u8>>(r#"[1, "two", 300]"#).unwrap_err();
/// assert_eq!(report.to_string(), "\
/// [1]: must be an integer, not a string
/// [2]: must be at most 255");
///
/// let codes: Vec<_> = report.iter().map(|issue| issue.code()).collect();
/// assert_eq!(codes, ["invalid_type", "too_large"]);
/// ```
///
/// `Display` writes one line for each issue. With `{:#}`, each line starts with the issue's file, line and column. A
/// report from layered config shows those positions with `{}` too.
///
/// A report serializes as `{"issues": [{"path", "pointer", "code", "message", "params"}, …], "truncated": false}`.
/// [Issue codes](crate::manual::reference::codes) lists every code and message.
#[derive(Clone, Default)]
pub struct Report {
    pub(crate) issues: Vec<Issue>,
    pub(crate) truncated: bool,
    /// Whether rules were left out, as a value that must first be sanitized as a whole did not decode.
    pub(crate) has_waiting_rules: bool,
    #[cfg(feature = "decode")]
    pub(crate) source: Option<alloc::sync::Arc<source::Source>>,
}

impl Report {
    #[cfg(feature = "decode")]
    pub(crate) const EMPTY: Self =
        Self { issues: Vec::new(), truncated: false, has_waiting_rules: false, source: None };

    /// Creates an empty report, to which you can [`push`](Self::push) issues of your own.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an issue at the end.
    pub fn push(&mut self, issue: Issue) {
        self.issues.push(issue);
    }

    /// Iterates over the issues in order.
    pub fn iter(&self) -> core::slice::Iter<'_, Issue> {
        self.issues.iter()
    }

    /// Iterates over the issues of one value and of everything inside it. `path` is a [`Path`] or a string.
    ///
    /// ```
    /// use validate_core::{Issue, Report};
    ///
    /// let report = Report::from_iter([
    ///     Issue::new("sold_out").at("items").at(2),
    ///     Issue::new("taken").at("name"),
    /// ]);
    /// let codes: Vec<_> = report.at("items").map(Issue::code).collect();
    /// assert_eq!(codes, ["sold_out"]);
    /// ```
    pub fn at<P: fmt::Display>(&self, path: P) -> impl Iterator<Item = &Issue> + use<'_, P> {
        let path = Path::parse(&alloc::string::ToString::to_string(&path));
        let is_below = |issue: &Issue, path: &Path| issue.path.segments().take(path.hops().len()).eq(path.segments());
        self.iter().filter(move |issue| path.as_ref().is_some_and(|path| is_below(issue, path)))
    }

    /// How many issues there are.
    pub fn len(&self) -> usize {
        self.issues.len()
    }

    /// Whether there are no issues. A report that you get as an `Err` always has at least one.
    pub fn is_empty(&self) -> bool {
        self.issues.is_empty()
    }

    /// Whether the input may have more problems than this report lists.
    ///
    /// That happens when checking stops at the limit on issues, which is 1,000 by default. It also happens when a value
    /// with `sanitize = f` could not be decoded, so that the rules inside it did not run.
    pub fn is_truncated(&self) -> bool {
        self.truncated || self.has_waiting_rules
    }

    /// The line that says why there may be more.
    pub(crate) fn last_line(&self) -> Option<alloc::string::String> {
        if self.truncated {
            return Some(alloc::format!("and more: stopped at the limit of {} issues", self.len()));
        }
        self.has_waiting_rules.then(|| "and more may follow: some rules run only after this is fixed".into())
    }

    /// Whether some rule could not run, for example because a database was down.
    ///
    /// Treat that as a failure of your own program (HTTP 500), and not as invalid input. [`Error::source`] gives the
    /// cause. See [`Issue::unchecked`].
    pub fn has_unchecked(&self) -> bool {
        self.iter().any(Issue::is_unchecked)
    }

    /// Groups the issues by path, for showing each field's messages together.
    ///
    /// The groups are in the order in which each path first appears.
    ///
    /// ```
    /// use validate_core::{Issue, Report};
    ///
    /// let report = Report::from_iter([
    ///     Issue::new("weak").at("password"),
    ///     Issue::new("leaked").at("password"),
    /// ]);
    /// let groups = report.by_field();
    /// let (path, issues) = &groups[0];
    /// assert_eq!(path.to_string(), "password");
    /// assert_eq!(issues.len(), 2);
    /// ```
    #[inline] // So that only a program which calls it compiles a map of paths.
    pub fn by_field(&self) -> Vec<(&Path, Vec<&Issue>)> {
        let mut groups: Vec<(&Path, Vec<&Issue>)> = Vec::new();
        let mut places = BTreeMap::new();
        for issue in self {
            let place = *places.entry(issue.path()).or_insert(groups.len());
            match groups.get_mut(place) {
                Some((_, issues)) => issues.push(issue),
                None => groups.push((issue.path(), alloc::vec![issue])),
            }
        }
        groups
    }

    /// Returns `Ok(())` if the report is empty, and `Err(self)` if it is not. Use it to end a rule that collects
    /// issues.
    ///
    /// ```
    /// use validate_core::{Issue, Report};
    ///
    /// let mut report = Report::new();
    /// report.push(Issue::new("taken").with_message("is taken").at("name"));
    /// assert_eq!(report.into_result().unwrap_err().to_string(), "name: is taken");
    /// ```
    #[inline]
    pub fn into_result(self) -> Result<(), Self> {
        if self.is_empty() { Ok(()) } else { Err(self) }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, issue) in self.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { "\n" })?;
            #[cfg(feature = "decode")]
            let (name, has_own) =
                (self.source_of(issue).and_then(|it| it.name.as_deref()), issue.own_source().is_some());
            #[cfg(not(feature = "decode"))]
            let (name, has_own) = (None, false);
            if f.alternate() || has_own {
                issue.write_place(name, f)?;
            }
            write!(f, "{}", Unplaced(issue))?;
        }
        if let Some(line) = self.last_line() {
            write!(f, "\n{line}")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report").field("issues", &self.issues).field("truncated", &self.is_truncated()).finish()
    }
}

impl Error for Report {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.iter().find_map(Error::source)
    }
}

impl PartialEq for Report {
    fn eq(&self, other: &Self) -> bool {
        self.issues == other.issues && self.is_truncated() == other.is_truncated()
    }
}

impl From<Issue> for Report {
    fn from(issue: Issue) -> Self {
        Self::from_iter([issue])
    }
}

impl FromIterator<Issue> for Report {
    fn from_iter<I: IntoIterator<Item = Issue>>(issues: I) -> Self {
        let mut report = Self::new();
        report.extend(issues);
        report
    }
}

impl Extend<Issue> for Report {
    fn extend<I: IntoIterator<Item = Issue>>(&mut self, issues: I) {
        self.issues.extend(issues);
    }
}

impl IntoIterator for Report {
    type Item = Issue;
    type IntoIter = alloc::vec::IntoIter<Issue>;

    fn into_iter(self) -> Self::IntoIter {
        self.issues.into_iter()
    }
}

impl<'a> IntoIterator for &'a Report {
    type Item = &'a Issue;
    type IntoIter = core::slice::Iter<'a, Issue>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
