//! Patterns in JSON Schema's dialect, matched in linear time.
//!
//! A regex engine is large in a binary and slow to start, and most patterns in attributes are small. So each gets the least
//! matcher that can take it, and a program links only the ones that it uses. The price is three matchers that must agree,
//! which `tests/suite/properties` checks.
//!
//! ```text
//! ^[A-Z]{3}-[0-9]{4}$    byte checks, in `simple`
//! (?i)\.(png|jpe?g)$     a table that the macro builds, in `dfa`
//! ^\p{L}+$               the general engine, compiled on first use
//! ```

mod alphabet;
pub(crate) mod dfa;
pub(crate) mod dialect;
mod lean;
mod simple;

use super::Detail;
use super::subject::Text;
use crate::report::Issue;
use crate::report::message as m;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use core::fmt;
use core::panic::{RefUnwindSafe, UnwindSafe};
use dfa::Dfa;
use regex::{Regex, RegexBuilder};
use simple::{MAX_RUNS, Simple};
use std::sync::OnceLock;

/// A compiled regular expression in JSON Schema's dialect, for [`rules::pattern`](pattern()).
///
/// Needs the feature `regex`, which is on by default.
///
/// It matches anywhere in a string unless you anchor it with `^` and `$`. `\d`, `\w` and `\b` cover only ASCII. Cloning
/// is cheap.
///
/// ```
/// use validate_core::rules::Pattern;
///
/// let digits = Pattern::new(r"^\d+$")?;
/// assert!(digits.is_match("123"));
/// assert!(!digits.is_match("١٢٣"));
/// # Ok::<(), validate_core::Report>(())
/// ```
#[derive(Clone)]
pub struct Pattern(Arc<(String, Engine)>);

type Matcher = Box<dyn Fn(&str) -> bool + Send + Sync + UnwindSafe + RefUnwindSafe>;

#[allow(clippy::large_enum_variant, reason = "a simple pattern must not allocate")]
enum Engine {
    Simple(Simple),
    General(Matcher),
}

#[cfg_attr(unoptimized, inline)]
fn general(source: &str, size_limit: usize) -> Result<Matcher, Issue> {
    let translated = dialect::translate(source);
    let large = || lean::compile_large(&regex_syntax::parse(&translated).ok()?, size_limit);
    if let Some(matcher) = lean::compile(&translated, size_limit).or_else(large) {
        return Ok(matcher);
    }
    let regex = compile(&translated, size_limit)?;
    Ok(Box::new(move |text| regex.is_match(text)))
}

/// As `general`, for a pattern that needs no Unicode table.
#[cfg_attr(unoptimized, inline)]
fn without_tables(source: &str, size_limit: usize) -> Result<Matcher, Issue> {
    lean::compile(&dialect::translate(source), size_limit)
        .ok_or_else(|| Issue::with(&m::INVALID_SCHEMA, "is not a usable pattern"))
}

impl Engine {
    #[cfg_attr(unoptimized, inline)]
    fn new(source: &str) -> Result<Self, Issue> {
        let simple: Simple = Simple::parse(source);
        Ok(if simple.applies() { Self::Simple(simple) } else { Self::General(general(source, 32 << 20)?) })
    }

    #[inline]
    fn is_match(&self, text: &str) -> bool {
        match self {
            Self::Simple(simple) => simple.is_match(text.as_bytes()),
            Self::General(matcher) => matcher(text),
        }
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pattern").field(&self.as_str()).finish()
    }
}

impl Pattern {
    /// Compiles a pattern.
    ///
    /// # Errors
    /// An issue with the code `invalid_schema`, if the pattern is malformed or too large. Look-around and
    /// back-references are rejected too, as they cannot be matched in linear time.
    #[cfg_attr(unoptimized, inline)]
    pub fn new(source: &str) -> Result<Self, Issue> {
        Ok(Self(Arc::new((source.to_string(), Engine::new(source)?))))
    }

    /// The pattern as it was written.
    pub fn as_str(&self) -> &str {
        &self.0.0
    }

    /// Whether the pattern matches somewhere in the text.
    pub fn is_match(&self, text: &str) -> bool {
        self.0.1.is_match(text)
    }
}

#[cfg_attr(unoptimized, inline)]
fn compile(translated: &str, size_limit: usize) -> Result<Regex, Issue> {
    RegexBuilder::new(translated).size_limit(size_limit).build().map_err(|error| {
        // The lines before the last one draw the translated pattern, which the author never wrote.
        let text = error.to_string();
        let reason = text.lines().last().unwrap_or_default().trim_start_matches("error: ");
        Issue::with(&m::INVALID_SCHEMA, alloc::format!("is not a usable pattern: {reason}"))
    })
}

/// The verdict in a constant, unless the pattern needs the general engine.
pub(crate) const fn simply_matches(source: &str, text: &str) -> Option<bool> {
    let simple: Simple = Simple::parse(source);
    if simple.applies() { Some(simple.is_match(text.as_bytes())) } else { None }
}

/// Checks that a [`Pattern`] matches somewhere in a string.
///
/// Needs the feature `regex`, which is on by default.
///
/// ```
/// use validate_core::rules::{self, Pattern};
///
/// let sku = Pattern::new("^[A-Z]{3}$")?;
/// assert!(rules::pattern("ABC", &sku).is_ok());
/// assert!(rules::pattern("abc", &sku).is_err());
/// # Ok::<(), validate_core::Report>(())
/// ```
///
/// # Errors
/// An issue with the code `pattern`.
pub fn pattern(text: &(impl Text + ?Sized), pattern: &Pattern) -> Result<(), Issue> {
    Detail::FULL.matched(pattern.is_match(text.as_text()), pattern.as_str())
}

/// Checks that a `regex::Regex` matches somewhere in a string.
///
/// Needs the feature `regex`, which is on by default.
///
/// Unlike a [`Pattern`], it has the syntax of the `regex` crate, in which `\d` and `\w` cover all of Unicode.
///
/// ```
/// use validate_core::rules;
///
/// let word = regex::Regex::new(r"^\w+$").unwrap();
/// assert!(rules::regex("Zürich", &word).is_ok());
/// assert!(rules::regex("New York", &word).is_err());
/// ```
///
/// # Errors
/// An issue with the code `pattern`.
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

type Compile = fn(&str, usize) -> Result<Matcher, Issue>;

/// A pattern in an attribute for which the macro has built a table. It links no regex engine.
///
/// `N` is the room for the runs of a byte check, such as the three of `^[A-Z]+-[0-9]{4}$`. The macro counts them, to keep
/// the constant small. With too little room the table gives the same verdict.
pub enum Prebuilt<const N: usize> {
    /// Byte checks, which are faster than a table.
    Simple(Simple<N>),
    /// The table.
    Table(&'static Dfa),
}

impl<const N: usize> Prebuilt<N> {
    /// Keeps the table only if the pattern needs it.
    pub const fn new(source: &str, table: &'static Dfa) -> Self {
        let simple = Simple::parse(source);
        if simple.applies() { Self::Simple(simple) } else { Self::Table(table) }
    }

    /// Whether the pattern matches somewhere in the text.
    #[inline(never)]
    pub fn is_match(&self, text: &str) -> bool {
        match self {
            Self::Simple(simple) => simple.is_match(text.as_bytes()),
            Self::Table(table) => table.is_match(text),
        }
    }
}

/// Any other pattern in an attribute. As a constant, it links only the engine that it needs. `N` is as in [`Prebuilt`].
pub struct Literal<const N: usize = MAX_RUNS> {
    pub(crate) source: &'static str,
    simple: Simple<N>,
    /// `None` for a simple one.
    compile: Option<Compile>,
}

/// Keeps a [`Literal`] that is compiled on first use.
pub struct Compiled(OnceLock<Result<Matcher, Box<Issue>>>);

impl Compiled {
    /// Before first use.
    #[allow(clippy::declare_interior_mutable_const, reason = "it is the first value of a static")]
    pub const NOT_YET: Self = Self(OnceLock::new());

    #[inline(never)]
    fn is_match(&self, source: &str, compile: Compile, text: &str) -> bool {
        // The macro has bounded the size already.
        let matcher = self.0.get_or_init(|| compile(source, usize::MAX).map_err(Box::new));
        matcher.as_ref().is_ok_and(|matcher| matcher(text))
    }

    /// The issue for text that does not match.
    pub(crate) fn mismatch(&self, source: &'static str) -> Issue {
        match self.0.get() {
            Some(Err(issue)) => Issue::unchecked(issue.clone()),
            _ => Issue::with(&m::PATTERN, source),
        }
    }
}

impl<const N: usize> Literal<N> {
    /// A pattern that the macro has checked.
    pub const fn new(source: &'static str) -> Self {
        Self::with(source, general)
    }

    /// The same, if it names no Unicode property and sets no flag.
    pub const fn lean(source: &'static str) -> Self {
        Self::with(source, without_tables)
    }

    const fn with(source: &'static str, compile: Compile) -> Self {
        let simple = Simple::parse(source);
        Self { source, compile: if simple.applies() { None } else { Some(compile) }, simple }
    }

    /// Whether the pattern matches somewhere in the text.
    #[inline(never)]
    pub fn is_match(&self, compiled: &Compiled, text: &str) -> bool {
        match self.compile {
            None => self.simple.is_match(text.as_bytes()),
            Some(compile) => compiled.is_match(self.source, compile, text),
        }
    }
}

/// A literal pattern, or its text, for a single check.
pub trait Written {
    /// The `pattern` rule.
    fn check(self, text: &str) -> Result<(), Issue>;
}

impl Written for &'static str {
    #[cfg_attr(unoptimized, inline)]
    fn check(self, text: &str) -> Result<(), Issue> {
        <Literal>::new(self).check(text)
    }
}

impl Written for &Literal {
    fn check(self, text: &str) -> Result<(), Issue> {
        let compiled = Compiled::NOT_YET;
        if self.is_match(&compiled, text) { Ok(()) } else { Err(compiled.mismatch(self.source)) }
    }
}
