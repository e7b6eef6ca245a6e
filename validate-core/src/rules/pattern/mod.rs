//! Patterns in JSON Schema's dialect, matched in linear time.

mod dialect;
mod simple;

use super::Detail;
use super::subject::Text;
use crate::memo::Memo;
use crate::report::Issue;
use crate::report::message as m;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use regex::{Regex, RegexBuilder};
use simple::Simple;

/// A compiled pattern that means what it means in JSON Schema: unanchored, with ASCII `\d`, `\w`
/// and `\b`. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Pattern(Arc<(String, Engine)>);

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "already behind an `Arc`")]
enum Engine {
    Simple(Simple),
    General(Regex),
}

impl Pattern {
    /// Compiles a pattern.
    ///
    /// # Errors
    /// `invalid_schema`, if the pattern is malformed, too large, or needs look-around or
    /// back-references, which cannot be matched in linear time.
    pub fn new(source: &str) -> Result<Self, Issue> {
        let simple = Simple::parse(source);
        let engine =
            if simple.applies() { Engine::Simple(simple) } else { Engine::General(compile(source, 32 << 20)?) };
        Ok(Self(Arc::new((source.to_string(), engine))))
    }

    /// The pattern as it was written.
    pub fn as_str(&self) -> &str {
        &self.0.0
    }

    /// Whether the pattern matches somewhere in the text.
    pub fn is_match(&self, text: &str) -> bool {
        match &self.0.1 {
            Engine::Simple(simple) => simple.is_match(text.as_bytes()),
            Engine::General(regex) => regex.is_match(text),
        }
    }
}

fn compile(source: &str, size_limit: usize) -> Result<Regex, Issue> {
    RegexBuilder::new(&dialect::translate(source)).size_limit(size_limit).build().map_err(|error| {
        // The lines before the last one draw the translated pattern, which the author never wrote.
        let text = error.to_string();
        let reason = text.lines().last().unwrap_or_default().trim_start_matches("error: ");
        Issue::with(&m::INVALID_SCHEMA, alloc::format!("is not a usable pattern: {reason}"))
    })
}

/// The pattern matches somewhere in the text.
///
/// # Errors
/// `pattern`.
pub fn pattern(text: &(impl Text + ?Sized), pattern: &Pattern) -> Result<(), Issue> {
    Detail::FULL.matched(pattern.is_match(text.as_text()), pattern.as_str())
}

/// A `Regex`, which keeps the `regex` crate's own dialect, matches somewhere in the text.
///
/// # Errors
/// `pattern`.
pub fn regex(text: &(impl Text + ?Sized), regex: &Regex) -> Result<(), Issue> {
    Detail::FULL.regex(text, regex)
}

impl Detail {
    /// See [`regex()`].
    #[inline]
    pub fn regex(self, text: &(impl Text + ?Sized), regex: &Regex) -> Result<(), Issue> {
        self.matched(regex.is_match(text.as_text()), regex.as_str())
    }

    #[inline]
    pub(crate) fn matched(self, matched: bool, source: &str) -> Result<(), Issue> {
        self.require(matched, || Issue::with(&m::PATTERN, source.to_string()))
    }
}

/// A pattern that is written in an attribute.
pub struct Literal {
    source: &'static str,
    simple: Simple,
}

impl Literal {
    /// Analyses the pattern.
    pub const fn new(source: &'static str) -> Self {
        Self { source, simple: Simple::parse(source) }
    }
}

/// The two ways in which the derive gives a literal pattern.
pub trait Written {
    /// The `pattern` rule.
    fn check(self, text: &str) -> Result<(), Issue>;
}

/// A debug build analyses the pattern at each use, which spares the compiler a constant.
impl Written for &'static str {
    fn check(self, text: &str) -> Result<(), Issue> {
        Literal::new(self).check(text)
    }
}

impl Written for &Literal {
    /// `self` is a constant, so only one of the two branches is compiled.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(self, text: &str) -> Result<(), Issue> {
        let matched = if self.simple.applies() {
            self.simple.is_match(text.as_bytes())
        } else {
            general(self.source).as_ref().map_err(unusable)?.is_match(text)
        };
        if matched { Ok(()) } else { Err(mismatch(self.source)) }
    }
}

/// The general engine for a literal, built on first use. One table costs the compiler less than a
/// `static` for each pattern.
#[inline]
fn general(source: &'static str) -> &'static Result<Regex, Issue> {
    static ENGINES: Memo<(usize, usize), Result<Regex, Issue>> = Memo::new();
    let address = source.as_ptr().addr();
    // The macro has bounded the size already.
    ENGINES.get(address, (address, source.len()), || compile(source, usize::MAX))
}

#[cold]
#[inline(never)]
fn mismatch(source: &'static str) -> Issue {
    Issue::with(&m::PATTERN, source)
}

#[cold]
fn unusable(issue: &Issue) -> Issue {
    Issue::unchecked(issue.clone())
}
