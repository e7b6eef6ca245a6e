//! Reads `.env` files. The process's environment is never changed.
//!
//! There is no standard, so this reads what Docker Compose and the dotenv packages of Node and Python have in common.
//! No reason quotes the file, as any part of it may be a password.

use super::layer::Dotenv;
use super::references::Reference;
use crate::document::text::{self, Capacity, Lines};
use crate::gate::RawReport;
use crate::report::Issue;
use std::collections::{HashMap, HashSet};
use std::string::String;
use std::vec::Vec;

const NO_ASSIGNMENT: &str = "expected NAME=value";
const OPEN_QUOTE: &str = "a quote is not closed, or has text after it";
const ESCAPED_QUOTE: &str = "tools disagree on \\' in single quotes; put a value with a ' in double quotes";
const BACKSLASH: &str = "tools disagree on this backslash; put the value in single quotes";
const HASH: &str = "tools disagree on whether this # begins a comment; put the value in single quotes";
const BACKTICKS: &str = "only some tools take backticks for quotes; use single quotes";

/// A variable's value, or the reason why it has none.
type Value = Result<String, &'static str>;

/// The variables of the file, of which only those that `is_ours` picks are judged. Of two with one name the later holds.
pub(super) fn parse(
    bytes: Vec<u8>,
    is_ours: &dyn Fn(&str) -> bool,
    capacity: Capacity,
    warnings: &mut Vec<Issue>,
) -> Result<(Vec<(String, String)>, Dotenv), RawReport> {
    let text = text::decode(bytes.into(), capacity)?.replace("\r\n", "\n").replace('\r', "\n");
    let mut scope = Scope { values: HashMap::new(), room: capacity.bytes, has_filled_in: false };
    let mut filled_in = HashSet::new();
    let mut places = HashMap::new();
    let mut raw = RawReport::new();
    let mut lines = Lines::new(&text);
    let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    let mut issue_at = |part: &str, reason: &'static str| {
        let mut issue = text::syntax("in a .env file", reason);
        issue.set_location(lines.locate(offset(part)..offset(part)));
        issue
    };
    let mut rest = text.trim_start();
    let mut follows_ours = false;
    while !rest.is_empty() {
        let line = first_line(rest);
        let (name, after) = assignment(line);
        let mut end = offset(line) + line.len();
        let is_judged = name.split(|c: char| !c.is_alphanumeric() && c != '_').any(|it| !it.is_empty() && is_ours(it));
        match after {
            _ if line.contains('\0') => raw.push(issue_at(line, "it has a NUL character")),
            _ if line.starts_with('#') => {}
            Some(after) if is_name(name) => {
                let (written, value) = scope.value(&text[offset(after)..]);
                end = end.max(offset(written) + written.len());
                let inner = written.lines().skip(1).map(str::trim_start);
                for line in inner.filter(|line| is_assignment_of(line, is_ours)) {
                    warnings.push(issue_at(line, "a quote on a line above is still open, so this sets no variable"));
                    // The value holds another variable's text, as after `${NAME}`.
                    scope.has_filled_in = true;
                }
                match value {
                    Ok(value) => {
                        let span = |part: &str| offset(part)..offset(part) + part.len();
                        places.extend(is_ours(name).then(|| (name.into(), [span(name), span(written)])));
                        scope.values.insert(name.into(), value);
                        if scope.has_filled_in {
                            filled_in.insert(name.into());
                        } else {
                            filled_in.remove(name);
                        }
                    }
                    Err(reason) if is_ours(name) => raw.push(issue_at(line, reason)),
                    // Other programs read this file too, by rules of their own.
                    Err(_) => drop(scope.values.remove(name)),
                }
            }
            // After one of ours, this may be the rest of a value that lacks its quotes.
            _ if is_judged || follows_ours && (!is_name(name) || name.contains(char::is_lowercase)) => {
                raw.push(issue_at(line, NO_ASSIGNMENT))
            }
            _ => {}
        }
        end += first_line(&text[end..]).len();
        follows_ours = is_assignment_of(line, is_ours) && !text[end..].starts_with("\n\n");
        rest = text[end..].trim_start();
    }
    raw.into_result()?;
    let ours = scope.values.into_iter().filter(|(name, _)| is_ours(name)).collect();
    Ok((ours, Dotenv { text, places, filled_in }))
}

fn first_line(text: &str) -> &str {
    &text[..text.find('\n').unwrap_or(text.len())]
}

/// What stands before the first `=`, without `export`, and what follows it.
fn assignment(line: &str) -> (&str, Option<&str>) {
    let (name, after) = line.split_once('=').map_or((line, None), |(name, after)| (name, Some(after)));
    let exported = name.trim_end().strip_prefix("export").filter(|rest| rest.starts_with(char::is_whitespace));
    (exported.unwrap_or(name).trim(), after)
}

fn is_name(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.' | '-'))
}

fn is_assignment_of(line: &str, is_ours: &dyn Fn(&str) -> bool) -> bool {
    // A line of base64 may end in `=`.
    matches!(assignment(line), (name, Some(after)) if is_name(name) && is_ours(name) && (!is_ours("") || !after.trim_matches('=').is_empty()))
}

/// The value in quotes that `text` begins with, up to its closing quote, if at most a comment follows that.
fn quoted(text: &str, quote: char) -> Option<&str> {
    let mut is_escaped = false;
    let closes = |c: char| {
        let closes = c == quote && !is_escaped;
        is_escaped = quote == '"' && c == '\\' && !is_escaped;
        closes
    };
    let (written, rest) = text.split_at(text[1..].find(closes)? + 2);
    let rest = first_line(rest).trim_start();
    (rest.is_empty() || rest.starts_with('#')).then_some(written)
}

/// What `${NAME}` can refer to.
struct Scope {
    /// The variables of the lines so far.
    values: HashMap<String, String>,
    /// How many more bytes may be filled in.
    room: usize,
    /// Whether the last value had a `${NAME}`.
    has_filled_in: bool,
}

impl Scope {
    /// The value as it is written, and as it is meant. `rest` is all of the file after the `=`.
    fn value<'t>(&mut self, rest: &'t str) -> (&'t str, Value) {
        self.has_filled_in = false;
        let line = first_line(rest);
        let start = line.len() - line.trim_start().len();
        let trimmed = line.trim();
        let quote = trimmed.chars().next().filter(|c| matches!(c, '\'' | '"' | '`'));
        match (quote, quote.and_then(|quote| quoted(&rest[start..], quote))) {
            (_, Some(written)) if written.contains('\0') => (written, Err("it has a NUL character")),
            (Some('\''), Some(written)) => (written, Ok(written[1..written.len() - 1].into())),
            (Some('"'), Some(written)) => (written, self.expand(&written[1..written.len() - 1], true)),
            (Some('`'), Some(written)) if written.contains(char::is_whitespace) => (written, Err(BACKTICKS)),
            (Some('\''), None) if trimmed.contains("\\'") => (trimmed, Err(ESCAPED_QUOTE)),
            (Some('\'' | '"'), None) => (trimmed, Err(OPEN_QUOTE)),
            _ => self.unquoted(line),
        }
    }

    fn unquoted<'t>(&mut self, line: &'t str) -> (&'t str, Value) {
        let comment = line.match_indices('#').map(|(at, _)| at).find(|at| line[..*at].ends_with([' ', '\t']));
        let (written, comment) = line.split_at(comment.unwrap_or(line.len()));
        let is_in_quotes = |quote: char| written.matches(quote).count() % 2 == 1 && comment.contains(quote);
        let value = if line.starts_with('#') || is_in_quotes('"') || is_in_quotes('\'') {
            Err(HASH)
        } else if written.trim_end().contains("\\ ") || written.ends_with("\\ ") && !comment.is_empty() {
            Err(BACKSLASH)
        } else {
            self.expand(written.trim(), false)
        };
        (written.trim(), value)
    }

    /// Fills in each `${NAME}`, and in double quotes reads the escapes.
    fn expand(&mut self, mut rest: &str, is_quoted: bool) -> Value {
        let mut value = String::new();
        let mut has_line_end = false;
        let mut has_backslash = false;
        while let Some(at) = rest.find(['\\', '$']) {
            value.push_str(&rest[..at]);
            let (mark, after) = rest[at..].split_at(1);
            rest = match (mark, after.chars().next()) {
                ("$", _) => self.fill_in(after, &mut value)?,
                (_, Some(c)) if c == '$' || is_quoted && matches!(c, '\\' | '"' | '\'' | ' ') => {
                    value.push(c);
                    &after[1..]
                }
                (_, Some(c)) if is_quoted && (c == 'n' || after.starts_with("r\\n")) => {
                    value.push(if c == 'n' { '\n' } else { '\r' });
                    has_line_end = true;
                    &after[1..]
                }
                (_, Some('a' | 'b' | 'f' | 'r' | 't' | 'v' | '0' | '\n')) if is_quoted => return Err(BACKSLASH),
                _ => {
                    value.push('\\');
                    has_backslash = true;
                    after
                }
            };
        }
        // In `"C:\dir\new"`, no line end is meant.
        if has_line_end && has_backslash { Err(BACKSLASH) } else { Ok(value + rest) }
    }

    /// Adds the variable that is named after a `$`, from the environment or else a line above. Gives the text after it.
    fn fill_in<'t>(&mut self, text: &'t str, value: &mut String) -> Result<&'t str, &'static str> {
        let inside =
            text.strip_prefix('{').ok_or("write a variable as ${NAME}, or put a value with a $ in single quotes")?;
        let (reference, rest) = Reference::parse(inside)?;
        if reference.default.is_some_and(|default| default.contains(['$', '\\'])) {
            return Err("tools disagree on a $ or a backslash in a default; set the variable on a line above");
        }
        let found = std::env::var(reference.name).ok().or_else(|| self.values.get(reference.name).cloned());
        let found = reference.or_default(found).ok_or("a variable in ${…} is not set")?;
        self.room = self.room.checked_sub(found.len()).ok_or("its variables expand to more than the limit on size")?;
        value.push_str(&found);
        self.has_filled_in = true;
        Ok(rest)
    }
}
