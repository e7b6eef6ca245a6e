//! The patterns of a loaded schema, which may need backtracking.

use crate::report::Issue;
use crate::report::message as m;
use crate::rules::ecma::{Atom, Group, Kind, Scanner, Token};
use std::boxed::Box;
use std::string::String;

/// `None` if the match was given up.
type Engine = Box<dyn Fn(&str) -> Option<bool> + Send + Sync>;

pub(in crate::schema) struct Matcher {
    pub source: Box<str>,
    /// The byte that every match begins with, if the pattern says so plainly. It rules out most keys without a call.
    first: Option<u8>,
    engine: Engine,
}

impl Matcher {
    #[cfg_attr(unoptimized, inline)]
    pub fn new(source: &str) -> Result<Self, Issue> {
        Ok(Self { source: source.into(), first: first_byte(source), engine: engine(source)? })
    }

    /// `None` if the match takes too many steps.
    #[inline]
    pub fn is_match(&self, text: &str) -> Option<bool> {
        match self.first {
            Some(first) if text.as_bytes().first() != Some(&first) => Some(false),
            _ => (self.engine)(text),
        }
    }
}

/// Takes the plain characters at the start, up to any that is repeated.
#[cfg_attr(unoptimized, inline)]
fn literal(tokens: &mut Scanner<'_>) -> String {
    let mut text = String::new();
    loop {
        let mut ahead = tokens.clone();
        let c = match (ahead.next(), ahead.clone().next()) {
            (_, Some((Token::Repeat(_), _))) => None,
            (Some((Token::Atom(Atom { kind: Kind::Code(code), .. }), _)), _) => char::from_u32(code),
            _ => None,
        };
        let Some(c) = c else { return text };
        text.push(c);
        *tokens = ahead;
    }
}

#[cfg_attr(unoptimized, inline)]
fn first_byte(source: &str) -> Option<u8> {
    let mut tokens = Scanner(source.strip_prefix('^')?);
    let first = *literal(&mut tokens).as_bytes().first()?;
    let mut depth = 0_usize;
    for (token, text) in tokens {
        match token {
            Token::Close => depth = depth.saturating_sub(1),
            // Under the flag `x`, a comment may hide a bracket.
            Token::Flags(_) | Token::Open(Group::Flags(_)) => return None,
            Token::Open(_) => depth += 1,
            _ if text == "|" && depth == 0 => return None,
            _ => {}
        }
    }
    Some(first)
}

#[cfg(not(feature = "regex"))]
#[cfg_attr(unoptimized, inline)]
fn engine(_source: &str) -> Result<Engine, Issue> {
    Err(Issue::with(&m::UNSUPPORTED, "a pattern, without the `regex` feature,"))
}

#[cfg(feature = "regex")]
#[cfg_attr(unoptimized, inline)]
fn engine(source: &str) -> Result<Engine, Issue> {
    #[cfg(feature = "lookaround")]
    if let Some(engine) = in_parts(source) {
        return Ok(engine);
    }
    match linear(source) {
        Err(_) if crate::rules::pattern::dialect::backtracks(source) => backtracking(source),
        other => other,
    }
}

#[cfg(feature = "regex")]
#[cfg_attr(unoptimized, inline)]
fn linear(source: &str) -> Result<Engine, Issue> {
    if let Some(engine) = plain(source) {
        return Ok(engine);
    }
    let pattern = crate::rules::Pattern::new(source)?;
    Ok(Box::new(move |text| Some(pattern.is_match(text))))
}

/// The patterns whose look-aheads all stand at the start.
#[cfg(feature = "lookaround")]
#[cfg_attr(unoptimized, inline)]
fn in_parts(source: &str) -> Option<Engine> {
    let mut parts = std::vec::Vec::new();
    for (part, must_match) in super::look_ahead::split(source)? {
        parts.push((linear(&part).ok()?, must_match));
    }
    Some(Box::new(move |text| Some(parts.iter().all(|(engine, must_match)| engine(text) == Some(*must_match)))))
}

/// The patterns that need no engine: plain text with or without anchors, and a prefix with "anything" after it.
#[cfg(feature = "regex")]
#[cfg_attr(unoptimized, inline)]
fn plain(source: &str) -> Option<Engine> {
    const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];
    #[cfg_attr(unoptimized, inline)]
    fn is_one_line(text: &str) -> bool {
        text.bytes().all(|byte| byte.is_ascii() && byte > b'\r') || !text.contains(LINE_ENDS)
    }
    /// The text after a prefix. An empty `String` points nowhere, which some processors are very slow to compare.
    #[cfg_attr(unoptimized, inline)]
    fn after<'t>(text: &'t str, prefix: &str) -> Option<&'t str> {
        if prefix.is_empty() { Some(text) } else { text.strip_prefix(prefix) }
    }
    let mut tokens = Scanner(source.strip_prefix('^').unwrap_or(source));
    let part = literal(&mut tokens);
    let test: fn(&str, &str) -> bool = match (source.starts_with('^'), tokens.0) {
        (true, ".*$") => |text, part| after(text, part).is_some_and(is_one_line),
        (true, ".+$") => |text, part| text.len() > part.len() && after(text, part).is_some_and(is_one_line),
        (true, ".+" | ".") => {
            |text, part| after(text, part).is_some_and(|rest| rest.starts_with(|c| !LINE_ENDS.contains(&c)))
        }
        (true, "$") => |text, part| after(text, part).is_some_and(str::is_empty),
        (true, "" | ".*") => |text, part| after(text, part).is_some(),
        (false, "$") => |text, part| part.is_empty() || text.ends_with(part),
        (false, "" | ".*") => |text, part| text.contains(part),
        (false, ".+" | ".") if part.is_empty() => |text, _| text.contains(|c| !LINE_ENDS.contains(&c)),
        _ => return None,
    };
    Some(Box::new(move |text| Some(test(text, &part))))
}

#[cfg(all(feature = "regex", not(feature = "lookaround")))]
#[cfg_attr(unoptimized, inline)]
fn backtracking(_source: &str) -> Result<Engine, Issue> {
    Err(Issue::with(&m::UNSUPPORTED, "look-around or a back-reference, without the `lookaround` feature,"))
}

#[cfg(feature = "lookaround")]
#[cfg_attr(unoptimized, inline)]
fn backtracking(source: &str) -> Result<Engine, Issue> {
    /// How often one match may go back.
    const MAX_STEPS: usize = 1_000_000;
    use crate::rules::pattern::dialect::{Target, translate_for};
    let compile =
        |target| fancy_regex::RegexBuilder::new(&translate_for(source, target)).backtrack_limit(MAX_STEPS).build();
    let compiled = compile(Target::Backtracking).or_else(|error| compile(Target::Counting).map_err(|_| error));
    let regex = compiled.map_err(|error| {
        // A position would be one in the translated pattern, which the author never wrote.
        let reason = match error {
            fancy_regex::Error::ParseError(_, reason) => std::format!("{reason}"),
            other => std::format!("{other}"),
        };
        Issue::with(&m::INVALID_SCHEMA, std::format!("is not a usable pattern: {reason}"))
    })?;
    Ok(Box::new(move |text| regex.is_match(text).ok()))
}
