//! Finds the passwords of connection strings, which are secrets whatever the type that holds them.

use core::ops::Range;
#[cfg(feature = "json")]
use serde_json::Value;
use std::string::String;
use std::vec::Vec;

/// Where the passwords are: in `scheme://user:password@host`, and after `password=` or `pwd=` in a list of parameters.
///
/// The text is one value or a whole file.
pub(super) fn find(text: &str) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    // No part of the text is searched for an `@` twice, which keeps this linear.
    let mut searched = 0;
    for (at, mark) in text.match_indices([':', '=']) {
        if found.last().is_some_and(|last| at < last.end) {
            continue;
        }
        let rest = &text[at + 1..];
        if mark == "=" {
            if let Some(value) = parameter_value(&text[..at], rest) {
                found.push(at + 1 + value.start..at + 1 + value.end);
            }
        } else if let Some(slashes) = ["//", r"\/\/"].into_iter().find(|slashes| rest.starts_with(slashes))
            && let Some(start) = password_start(text, at + 1 + slashes.len()).filter(|start| *start >= searched)
        {
            match password_length(&text[start..]) {
                Ok(length) => found.push(start..start + length),
                Err(length) => searched = start + length,
            }
        }
    }
    found.retain(|span| !span.is_empty());
    found
}

/// The place after the colon that follows a URL's user name. `None` if there is no colon, or a port follows it.
fn password_start(text: &str, authority: usize) -> Option<usize> {
    let end = authority + text[authority..].find(|c: char| ":/?#[\"\\".contains(c) || c.is_whitespace())?;
    let rest = text[end..].strip_prefix(':')?;
    let after_digits = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    let ends_host = |c: char| "/?#,\"'\\".contains(c) || c.is_whitespace();
    let is_port = (1..=5).contains(&(rest.len() - after_digits.len())) && after_digits.starts_with(ends_host);
    (!is_port).then_some(end + 1)
}

/// How far it is to the `@` before the host, or else how far there is none. People leave even `/` and `@` unescaped.
fn password_length(text: &str) -> Result<usize, usize> {
    let ends_string = |after: &str| after.is_empty() || after.starts_with([',', '}', ']', ':', ' ', '\n', '\r']);
    let is_end = |(at, mark): &(usize, &str)| *mark != "\"" || ends_string(&text[at + 1..]);
    let first = text.match_indices(['@', '\n', '"']).find(is_end).map_or(text.len(), |(at, _)| at);
    let host = text[first..].strip_prefix('@').ok_or(first)?;
    let host = host.split(|c: char| "/?\",".contains(c) || c.is_whitespace()).next().unwrap_or_default();
    Ok(host.rfind('@').map_or(first, |at| first + 1 + at))
}

/// Where the value is in the text after an `=`, if the text before it names a password, as `?sslpassword` and `;Pwd` do.
fn parameter_value(before: &str, after: &str) -> Option<Range<usize>> {
    let named = before.trim_end_matches(' ');
    let earlier = named.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let name = named[earlier.len()..].to_ascii_lowercase();
    if !name.ends_with("password") && name != "pwd" {
        return None;
    }
    // In a list with semicolons, a value may have spaces in it and around it.
    if earlier.trim_end_matches(' ').ends_with(';') {
        let start = after.len() - after.trim_start_matches(' ').len();
        return Some(start..start + value_length(&after[start..], ";"));
    }
    let ends = match earlier.chars().next_back() {
        _ if named.len() < before.len() => return None,
        Some('?' | '&') => "&; ",
        // The first of a list does not tell what separates it from the next.
        None | Some(' ' | '"' | '\'' | '=') => {
            let first = &after[value_length(after, ";=")..];
            if first.starts_with(';') { ";" } else { "&; " }
        }
        _ => return None,
    };
    Some(0..value_length(after, ends))
}

/// The length of a parameter's value, with its quotes or braces, up to one of `ends` or the end of its line or string.
fn value_length(text: &str, ends: &str) -> usize {
    let is_line_end = |c: char| c == '\n' || c == '\r';
    let quotes = [("'", '\''), ("\"", '"'), ("\\\"", '"'), ("{", '}')];
    let mut rest = text;
    if let Some((inside, close)) = quotes.iter().find_map(|(open, close)| Some((text.strip_prefix(open)?, *close))) {
        rest = inside;
        loop {
            rest = rest.trim_start_matches(|c| c != close && !is_line_end(c));
            rest = rest.strip_prefix(close).unwrap_or(rest);
            // One that is doubled stands for itself.
            let Some(more) = rest.strip_prefix(close) else { break };
            rest = more;
        }
    }
    text.len() - rest.trim_start_matches(|c| !ends.contains(c) && c != '"' && !is_line_end(c)).len()
}

pub(crate) fn has_password(text: &str) -> bool {
    !find(text).is_empty()
}

/// The text with stars for each password. Their number does not tell its length.
pub(crate) fn starred(text: &str) -> String {
    let mut starred = String::new();
    let mut shown = 0;
    for span in find(text) {
        starred.extend([&text[shown..span.start], "********"]);
        shown = span.end;
    }
    starred + &text[shown..]
}

/// Stars the passwords in all strings and keys of a value, and tells whether there was one.
#[cfg(feature = "json")]
pub(super) fn star_all(value: &mut Value) -> bool {
    let mut waiting = std::vec![value];
    let mut is_changed = false;
    while let Some(value) = waiting.pop() {
        match value {
            Value::String(text) if has_password(text) => {
                *text = starred(text);
                is_changed = true;
            }
            Value::Array(items) => waiting.extend(items),
            Value::Object(entries) => {
                if entries.keys().any(|key| has_password(key)) {
                    for (key, value) in core::mem::take(entries) {
                        entries.insert(starred(&key), value);
                    }
                    is_changed = true;
                }
                waiting.extend(entries.values_mut());
            }
            _ => {}
        }
    }
    is_changed
}

#[cfg(test)]
mod tests {
    #[test]
    fn stars_passwords_and_nothing_else() {
        for (text, starred) in [
            ("postgres://u:pw@host/db", "postgres://u:********@host/db"),
            ("redis://:p/w@x@host:6379/0", "redis://:********@host:6379/0"),
            ("smtp://me@example.com:my pw@host", "smtp://me@example.com:********@host"),
            ("a://u:123@h, b://v:pw@i", "a://u:********@h, b://v:********@i"),
            (r#"{"a": "x:\/\/u:pw@h"}"#, r#"{"a": "x:\/\/u:********@h"}"#),
            ("jdbc:pg://h/db?user=u&password=pw&ssl=1", "jdbc:pg://h/db?user=u&password=********&ssl=1"),
            ("Server=h;Pwd=pw;Uid=u", "Server=h;Pwd=********;Uid=u"),
            ("host=h password='p w' user=u", "host=h password=******** user=u"),
            ("password=pw host=h", "password=******** host=h"),
            ("DSN=Password=p w;Server=h", "DSN=Password=********;Server=h"),
            ("Server=h; Password = p w;Uid=u", "Server=h; Password = ********;Uid=u"),
            (r#"Server=h;Password="p"";w";Uid=u"#, "Server=h;Password=********;Uid=u"),
            (r#"{"a": "Server=h;Password=\"p;w\";Uid=u"}"#, r#"{"a": "Server=h;Password=********;Uid=u"}"#),
            ("Server=h;Pwd={p}};w};Uid=u", "Server=h;Pwd=********;Uid=u"),
        ] {
            assert_eq!(super::starred(text), starred);
        }
        for text in ["https://h:8080/to?a@b", "http://[::1]:80/a@b", "ssh://git@h:22", r#"["a://h:x", "a@b"]"#] {
            assert_eq!(super::starred(text), text);
        }
    }
}
