//! The patterns of a loaded schema, which may need backtracking.

use crate::report::Issue;
use crate::report::message as m;
use std::boxed::Box;

/// `None` if the match was given up.
type Engine = Box<dyn Fn(&str) -> Option<bool> + Send + Sync>;

pub(in crate::schema) struct Matcher {
    pub source: Box<str>,
    engine: Engine,
}

impl Matcher {
    pub fn new(source: &str) -> Result<Self, Issue> {
        Ok(Self { source: source.into(), engine: engine(source)? })
    }

    /// `None` if the match takes too many steps.
    #[inline]
    pub fn is_match(&self, text: &str) -> Option<bool> {
        (self.engine)(text)
    }
}

#[cfg(not(feature = "regex"))]
fn engine(_source: &str) -> Result<Engine, Issue> {
    Err(Issue::with(&m::UNSUPPORTED, "a pattern, without the `regex` feature,"))
}

#[cfg(feature = "regex")]
fn engine(source: &str) -> Result<Engine, Issue> {
    if let Some(engine) = plain(source) {
        return Ok(engine);
    }
    match crate::rules::Pattern::new(source) {
        Ok(pattern) => Ok(Box::new(move |text| Some(pattern.is_match(text)))),
        Err(_) if crate::rules::pattern::dialect::backtracks(source) => backtracking(source),
        Err(issue) => Err(issue),
    }
}

/// The patterns that need no engine: plain text with or without anchors, and a prefix with "anything" after it.
#[cfg(feature = "regex")]
fn plain(source: &str) -> Option<Engine> {
    let (is_at_start, body) = source.strip_prefix('^').map_or((false, source), |body| (true, body));
    let (is_at_end, body) = body.strip_suffix('$').map_or((false, body), |body| (true, body));
    let is_one_line = |text: &str| {
        text.bytes().all(|byte| byte.is_ascii() && byte > b'\r') || !text.contains(['\n', '\r', '\u{2028}', '\u{2029}'])
    };
    let rest = [(".*", 0), (".+", 1)].into_iter().find_map(|(rest, least)| Some((body.strip_suffix(rest)?, least)));
    let body = rest.map_or(body, |(body, _)| body);
    let (mut chars, mut part) = (body.chars(), std::string::String::new());
    while let Some(c) = chars.next() {
        part.push(match c {
            '\\' => chars.next().filter(char::is_ascii_punctuation)?,
            _ => Some(c).filter(|c| !"^$.|?*+()[]{}".contains(*c))?,
        });
    }
    Some(match (is_at_start, rest.map(|(_, least)| least), is_at_end) {
        (true, Some(least), true) => Box::new(move |text| {
            Some(text.strip_prefix(&part).is_some_and(|rest| rest.len() >= least && is_one_line(rest)))
        }),
        (true, None, true) => Box::new(move |text| Some(text == part)),
        (true, None | Some(0), false) => Box::new(move |text| Some(text.starts_with(&part))),
        (false, None, true) => Box::new(move |text| Some(text.ends_with(&part))),
        (false, None | Some(0), false) => Box::new(move |text| Some(text.contains(&part))),
        _ => return None,
    })
}

#[cfg(all(feature = "regex", not(feature = "lookaround")))]
fn backtracking(_source: &str) -> Result<Engine, Issue> {
    Err(Issue::with(&m::UNSUPPORTED, "look-around or a back-reference, without the `lookaround` feature,"))
}

#[cfg(feature = "lookaround")]
fn backtracking(source: &str) -> Result<Engine, Issue> {
    /// How often one match may go back.
    const MAX_STEPS: usize = 1_000_000;
    let translated = crate::rules::pattern::dialect::translate_for::<true>(source);
    let regex = fancy_regex::RegexBuilder::new(&translated).backtrack_limit(MAX_STEPS).build().map_err(|error| {
        // A position would be one in the translated pattern, which the author never wrote.
        let reason = match error {
            fancy_regex::Error::ParseError(_, reason) => std::format!("{reason}"),
            other => std::format!("{other}"),
        };
        Issue::with(&m::INVALID_SCHEMA, std::format!("is not a usable pattern: {reason}"))
    })?;
    Ok(Box::new(move |text| regex.is_match(text).ok()))
}
