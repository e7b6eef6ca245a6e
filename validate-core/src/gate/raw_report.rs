//! The gate's exit.
//!
//! The parsers, the walk and the rules all give a [`RawReport`], which cannot be displayed, serialized or returned to a
//! caller. Only this module makes a [`Report`] of one:
//!
//! | the issues are about | exit |
//! |---|---|
//! | a Rust value | [`RawReport::close`] |
//! | input that has no tree | `RawReport::close_unparsed` |
//! | a document | `RawReport::close_document` |
//! | layered config | `LayeredMask::close` |
//!
//! Each of them ends in the first.

use super::passwords::{has_password, starred};
use crate::report::message as m;
use crate::report::{Hop, Issue, Origin, Param, Path, Report};

/// Issues that have yet to pass the gate.
#[derive(Clone, Default)]
#[must_use]
pub(crate) struct RawReport(pub(super) Report);

impl RawReport {
    pub fn push(&mut self, issue: Issue) {
        self.0.push(issue);
    }

    pub fn iter(&self) -> core::slice::Iter<'_, Issue> {
        self.0.iter()
    }

    pub fn is_truncated(&self) -> bool {
        self.0.truncated
    }

    pub fn issues_mut(&mut self) -> &mut [Issue] {
        &mut self.0.issues
    }

    /// The report, with stars for the passwords in its keys. It has none of the input's text that is not known to be
    /// free of secrets, and no other crate's words about that text.
    #[inline(never)]
    pub fn close(mut self) -> Report {
        #[cfg(feature = "decode")]
        self.0.take_unparsed();
        for issue in &mut self.0.issues {
            if may_quote_input(issue) {
                issue.drop_cause();
            }
        }
        self.close_keeping_causes()
    }

    fn close_keeping_causes(mut self) -> Report {
        let has_password = |hop: &Hop| matches!(hop, Hop::Key(key) if has_password(key));
        for issue in &mut self.0.issues {
            if issue.path.hops().iter().any(has_password) {
                star_passwords(issue);
            }
        }
        self.0
    }
}

#[cfg(feature = "decode")]
impl RawReport {
    pub fn new() -> Self {
        Self::default()
    }

    /// The report on input that does not parse. Secrets cannot be found in such text, so that text and another
    /// parser's words about it are kept only if the type has none.
    pub fn close_unparsed(mut self, graph: &crate::graph::Graph) -> Report {
        let unparsed = self.0.take_unparsed();
        let has_text = unparsed.is_some() || self.iter().any(may_quote_input);
        if !has_text || graph.may_hold_secret() || self.iter().any(Issue::is_secret) {
            return self.close();
        }
        if let Some(text) = unparsed {
            self.0.keep_source(|| super::Redacted::without(&text.0, alloc::vec::Vec::new()));
        }
        self.close_keeping_causes()
    }

    /// `Ok` if there are no issues.
    pub fn into_result(self) -> Result<(), Self> {
        if self.0.is_empty() { Ok(()) } else { Err(self) }
    }

    /// Keeps text that has no tree, until the gate decides on it.
    pub fn keep_unparsed(&mut self, text: &str) {
        self.0.keep_unparsed(text);
    }

    pub fn name_source(&mut self, name: alloc::string::String) {
        self.0.name_source(name);
    }
}

#[cfg(feature = "config")]
impl RawReport {
    pub fn retain(&mut self, is_kept: impl FnMut(&Issue) -> bool) {
        self.0.issues.retain(is_kept);
    }

    /// Adds the issues of another raw report, up to `limit` in all.
    pub fn append(&mut self, other: Self, limit: usize) {
        self.0.issues.extend(other.0.issues);
        self.0.has_waiting_rules |= other.0.has_waiting_rules;
        self.0.truncated |= other.0.truncated || self.0.len() > limit;
        self.0.issues.truncate(limit);
    }
}

/// Whether the issue's cause is another crate's error about the input.
fn may_quote_input(issue: &Issue) -> bool {
    issue.is(&m::SYNTAX) || issue.is(&m::IO) && issue.origin() == Origin::OtherCrate
}

#[cold]
fn star_passwords(issue: &mut Issue) {
    issue.star_path(without_passwords(&issue.path));
    // A variable's name spells the path.
    if let Some(variable) = issue.params().get("variable").and_then(Param::as_str).map(starred) {
        issue.set_param("variable", variable);
    }
}

/// The path with stars for the passwords in its keys.
pub(crate) fn without_passwords(path: &Path) -> Path {
    let mut shown = Path::root();
    for hop in path.hops() {
        shown.push(if let Hop::Key(key) = hop { Hop::Key(starred(key).into()) } else { hop.clone() });
    }
    shown
}

/// A report may always go through the gate again.
impl From<Report> for RawReport {
    #[inline]
    fn from(report: Report) -> Self {
        Self(report)
    }
}

impl From<Issue> for RawReport {
    fn from(issue: Issue) -> Self {
        Self(issue.into())
    }
}

impl FromIterator<Issue> for RawReport {
    fn from_iter<I: IntoIterator<Item = Issue>>(issues: I) -> Self {
        Self(Report::from_iter(issues))
    }
}
