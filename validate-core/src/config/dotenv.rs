//! `.env` files. dotenvy parses each entry; the process's environment is never changed.

use super::layer::Dotenv;
use crate::document::text::{self, Capacity, Lines};
use crate::report::{Issue, Report};
use std::collections::HashMap;
use std::io::{self, Read};
use std::string::String;
use std::vec::Vec;

/// Put after each `$`. Where dotenvy would expand a variable, and put nothing for one that is not set, it leaves this
/// alone in the value. Where the `$` is quoted or escaped, it leaves both.
const MARK: char = '\0';

/// The variables that begin with `lead`. Of two with one name the later holds, as in a shell.
pub(super) fn parse(bytes: Vec<u8>, lead: &str, capacity: Capacity) -> Result<(Vec<(String, String)>, Dotenv), Report> {
    let text = text::decode(bytes.into(), capacity)?.replace("\r\n", "\n").replace('\r', "\n");
    let (mut values, mut places) = (HashMap::<String, String>::new(), HashMap::new());
    let (mut report, mut lines, mut start, mut room) = (Report::new(), Lines::new(&text), 0, capacity.bytes);
    while start < text.len() {
        let rest = text[start..].trim_start();
        let (at, line) = (text.len() - rest.len(), rest.split('\n').next().unwrap_or_default());
        if line.is_empty() || line.starts_with('#') {
            start = at + line.len();
            continue;
        }
        let (entry, length) = entry(rest, line);
        start = at + length;
        let (before, after) = rest[..length].split_once('=').unwrap_or((line, ""));
        let name = before.split_whitespace().last().unwrap_or_default();
        let name_start = at + before.trim_end().len() - name.len();
        let value_start = start - after.trim_start().len();
        let value = match entry {
            _ if rest[..length].contains(MARK) => Err("it has a NUL character".into()),
            Some(value) => expand(&value, &values, &mut room),
            None if length > line.len() + 1 || start == text.len() && line.contains(['"', '\'']) => {
                Err("a quote is not closed, or has text after it".into())
            }
            None if line.contains('=') => Err("put a value with spaces or backslashes in single quotes".into()),
            None => Err("expected NAME=value".into()),
        };
        match value {
            Ok(value) => {
                values.insert(name.into(), value);
                let value = value_start..value_start + after.trim().len();
                places.insert(name.into(), [name_start..name_start + name.len(), value]);
            }
            // Other programs read this file too, by rules of their own.
            Err(_)
                if length <= line.len() + 1 && line.contains('=') && !before.contains(lead) && !line.contains(MARK) =>
            {
                values.remove(name);
            }
            Err(reason) => report.push(fault(reason, &mut lines, at)),
        }
        start = start.max(at + line.len());
    }
    report.into_result()?;
    places.retain(|name: &String, _| name.starts_with(lead));
    Ok((values.into_iter().collect(), Dotenv { text, places }))
}

fn fault(reason: String, lines: &mut Lines<'_>, at: usize) -> Issue {
    let mut issue = text::syntax("in a .env file", reason);
    issue.set_location(lines.locate(at..at));
    issue
}

/// The value of the entry that `rest` begins with, and the entry's length.
fn entry(rest: &str, line: &str) -> (Option<String>, usize) {
    let first = |text: &str| {
        let mut feed = Feed { rest: text, line: Vec::new(), given: 0 };
        let value = dotenvy::from_read_iter(&mut feed).next().and_then(Result::ok).map(|(_, value)| value);
        (value, text.len() - feed.rest.len())
    };
    // dotenvy may take an apostrophe in a comment for a quote, and the next lines for part of the comment.
    let comments = line.match_indices('#').map(|(at, _)| &line[..at]).filter(|before| before.ends_with([' ', '\t']));
    let (value, length) = comments.take(8).map(first).find(|(value, _)| value.is_some()).unwrap_or_else(|| first(rest));
    let breaks = |text: &str| text.matches('\n').count();
    (value.filter(|value| breaks(value) >= breaks(rest[..length].trim_end())), length)
}

/// Gives dotenvy one line at a time, which tells how far it has read.
struct Feed<'a> {
    rest: &'a str,
    line: Vec<u8>,
    given: usize,
}

impl Read for Feed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.given == self.line.len() && !self.rest.is_empty() {
            let (line, rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
            (self.line, self.rest, self.given) = ((line.replace('$', "$\0") + "\n").into(), rest, 0);
        }
        let count = (&self.line[self.given..]).read(buffer)?;
        self.given += count;
        Ok(count)
    }
}

/// Fills in each `${NAME}` from the environment, or else from the lines above.
fn expand(value: &str, above: &HashMap<String, String>, room: &mut usize) -> Result<String, String> {
    let value = value.replace("$\0", "$");
    let mut parts = value.split(MARK);
    let mut expanded = String::from(parts.next().unwrap_or_default());
    for part in parts {
        // The reasons quote nothing, as this may be part of a password.
        let (name, rest) = part
            .strip_prefix('{')
            .and_then(|part| part.split_once('}'))
            .ok_or("write a variable as ${NAME}, or put a value with a $ in single quotes")?;
        if name.contains([':', '-']) {
            return Err("${NAME} takes no default; set the variable on a line above".into());
        }
        let found = std::env::var(name).ok().or_else(|| above.get(name).cloned());
        let found = found.ok_or("a variable in ${…} is not set")?;
        *room = room.checked_sub(found.len()).ok_or("its variables expand to more than the limit on size")?;
        expanded.extend([&found, rest]);
    }
    Ok(expanded)
}
