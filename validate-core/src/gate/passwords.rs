//! A guess at where the passwords of connection strings are, whatever the type that holds them.
//!
//! It only adds stars to what an operator reads, so it errs towards too many. Prose with a link in it is left alone.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
#[cfg(feature = "json")]
use serde_json::Value;

/// The endings of the names of parameters that hold a credential, in lower case and without `_` or `-`.
const SECRET_NAMES: &[&str] =
    &["password", "passwd", "pwd", "secret", "token", "apikey", "accesskey", "accountkey", "secretkey", "signature"];

/// Where the passwords are. The text is one value or a whole file.
///
/// | form | example |
/// |---|---|
/// | in a URL | `postgres://user:password@host`, `https://token@host` |
/// | in the address of Go's MySQL driver | `user:password@tcp(host)/db` |
/// | in a list of parameters | `?api_key=…`, `;Pwd=…`, `host=h password = …` |
pub(super) fn find(text: &str) -> Vec<Range<usize>> {
    let mut found: Vec<Range<usize>> = Vec::new();
    // No part of the text is searched for an `@` twice, which keeps this linear.
    let mut searched = 0;
    for (at, mark) in text.bytes().enumerate() {
        if !matches!(mark, b':' | b'=' | b'@') || found.last().is_some_and(|last| at < last.end) {
            continue;
        }
        let password = match mark {
            b'=' => in_parameter(text, at),
            b':' => in_url(text, at, &mut searched),
            _ => before_driver_address(text, at),
        };
        if let Some(password) = password.filter(|password| !password.is_empty()) {
            // A driver's password may have a parameter in it, or have been found already.
            found.truncate(found.partition_point(|earlier| earlier.start < password.start));
            match found.last_mut().filter(|last| password.start < last.end) {
                Some(last) => last.end = password.end,
                None => found.push(password),
            }
        }
    }
    found
}

/// The password of the URL whose scheme ends at `colon`. `searched` is how far there is known to be no `@`.
fn in_url(text: &str, colon: usize, searched: &mut usize) -> Option<Range<usize>> {
    let slashes = ["//", r"\/\/"].into_iter().find(|slashes| text[colon + 1..].starts_with(slashes))?;
    let authority = colon + 1 + slashes.len();
    let has_scheme = |schemes: &[&str]| schemes.iter().any(|scheme| ends_with_word(&text[..colon], scheme));
    let is_link = has_scheme(&["http", "https", "ws", "wss"]);
    let ends_user = |c: char| ":/?#[\"\\".contains(c) || c.is_whitespace();
    let user_end = text[authority..].find(ends_user).map_or(text.len(), |length| authority + length);
    let after_colon = text[user_end..].strip_prefix(':');
    let start = user_end + 1;
    if let Some(rest) = after_colon.filter(|rest| start >= *searched && !rest.starts_with(char::is_whitespace)) {
        let digits = rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_digit()).len();
        let ends_host = |c: char| "/?#,\"'\\".contains(c) || c.is_whitespace();
        let is_like_port = (1..=5).contains(&digits) && rest[digits..].starts_with(ends_host);
        // A link's path may have an `@` in it. That of a database does not, so `7/x@host` is a password there.
        if !is_like_port || !is_link && rest[digits..].starts_with(['/', '#']) {
            match password_length(rest, !is_link && !is_like_port) {
                Ok(length) => return Some(start..start + length),
                Err(length) => *searched = start + length,
            }
        }
    }
    // Where these have a user and no password, the user is a token.
    let user = text[authority..user_end].rfind('@')?;
    (is_link || has_scheme(&["redis", "rediss", "nats"])).then_some(authority..authority + user)
}

/// How far it is to the `@` before the host, or else how far there is none. People leave even `/` and `@` unescaped.
fn password_length(text: &str, may_have_spaces: bool) -> Result<usize, usize> {
    let ends_string = |after: &str| after.is_empty() || after.starts_with([',', '}', ']', ':', ' ', '\n', '\r']);
    let is_end = |(at, mark): &(usize, &str)| match *mark {
        "\"" => ends_string(&text[at + 1..]),
        " " => !may_have_spaces,
        _ => true,
    };
    let first = text.match_indices(['@', '\n', '"', ' ']).find(is_end).map_or(text.len(), |(at, _)| at);
    let host = text[first..].strip_prefix('@').ok_or(first)?;
    let host = host.split(|c: char| "/?\",".contains(c) || c.is_whitespace()).next().unwrap_or_default();
    Ok(host.rfind('@').map_or(first, |at| first + 1 + at))
}

/// The password in `user:password@tcp(host)/db` or `user:password@/db`, whose `@` is at `at`.
fn before_driver_address(text: &str, at: usize) -> Option<Range<usize>> {
    /// Looking further back for each `@` would take quadratic time.
    const LONGEST: usize = 256;
    if !["tcp(", "tcp4(", "tcp6(", "unix(", "cloudsql(", "/"].iter().any(|address| text[at + 1..].starts_with(address))
    {
        return None;
    }
    let is_inside = |byte: &&u8| !byte.is_ascii_whitespace() && !matches!(byte, b'"' | b'\'');
    let length = text.as_bytes()[..at].iter().rev().take(LONGEST).take_while(is_inside).count();
    let colon = at - length + text.as_bytes()[at - length..at].iter().position(|byte| *byte == b':')?;
    // With a scheme it is a URL.
    (!text[colon + 1..].starts_with("//")).then_some(colon + 1..at)
}

/// Whether the text ends in this word, in any case, and not merely in its letters.
fn ends_with_word(text: &str, word: &str) -> bool {
    let Some((before, end)) = text.split_at_checked(text.len().wrapping_sub(word.len())) else { return false };
    end.eq_ignore_ascii_case(word) && !before.ends_with(|c: char| c.is_ascii_alphabetic())
}

/// The value after the `=` at `at`, if the name before it is that of a credential, as `?sslpassword` and `;Pwd` are.
fn in_parameter(text: &str, at: usize) -> Option<Range<usize>> {
    let named = text[..at].trim_end_matches(' ');
    let earlier = named.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || "_-.".contains(c));
    let name = named[earlier.len()..].to_ascii_lowercase().replace(['_', '-'], "");
    if !SECRET_NAMES.iter().any(|secret| name.ends_with(secret)) {
        return None;
    }
    let after = &text[at + 1..];
    let spaces = after.len() - after.trim_start_matches(' ').len();
    let value = |spaces: usize, ends: &str| {
        let start = at + 1 + spaces;
        Some(start..start + value_length(&text[start..], ends))
    };
    // In a list with semicolons, a value may have spaces in it and around it.
    if earlier.trim_end_matches(' ').ends_with(';') {
        return value(spaces, ";");
    }
    if named.len() < at {
        // A setting of a TOML file has spaces too, but it begins its line, or follows a brace or a comma.
        let before = earlier.trim_end_matches([' ', '\t']);
        let is_list = || after.contains('=') && !after.contains('\n');
        let is_setting = before.ends_with(['\n', '\r', '{', ',']) || before.is_empty() && !is_list();
        return if is_setting { None } else { value(spaces, " ") };
    }
    match earlier.chars().next_back() {
        Some('?' | '&') => value(0, "&; "),
        Some(',') => value(0, ","),
        // The first of a list does not tell what separates it from the next.
        None | Some(' ' | '"' | '\'' | '=' | ':') => {
            let first = &after[value_length(after, ";=")..];
            value(0, if first.starts_with(';') { ";" } else { "&; " })
        }
        _ => None,
    }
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
    let mut waiting = alloc::vec![value];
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
            ("cache:6379,password=p w,ssl=true", "cache:6379,password=********,ssl=true"),
            ("host=h password = pw user = u", "host=h password = ******** user = u"),
            ("password = 'p w' host = h", "password = ******** host = h"),
            ("http://h/?db_password=pw&Api-Key=k&a=b", "http://h/?db_password=********&Api-Key=********&a=b"),
            ("Name=n;AccountKey=k+/==;Suffix=s", "Name=n;AccountKey=********;Suffix=s"),
            ("https://token@h:8443/x", "https://********@h:8443/x"),
            ("git+https://token@h", "git+https://********@h"),
            ("u:p@w:x@tcp(h:3306)/d", "u:********@tcp(h:3306)/d"),
            ("u:a&token=b&c@/d", "u:********@/d"),
            ("mysql://u:pw@tcp(h)/d", "mysql://u:********@tcp(h)/d"),
            ("postgres://u:7/pw@h", "postgres://u:********@h"),
        ] {
            assert_eq!(super::starred(text), starred);
        }
        for text in [
            "https://h:8080/to?a@b",
            "https://h:8080/@me",
            "http://[::1]:80/a@b",
            "ssh://git@h:22",
            r#"["a://h:x", "a@b"]"#,
            "See https://example.com: write to me@example.com",
            "See https://example.com:write to me@example.com",
            "See ftp://example.com: write to me@example.com",
            "Use postgres://db:5432/shop or ask me@example.com",
            "[db]\nmin_password = 8\nlogin = { max_token = 3 }",
        ] {
            assert_eq!(super::starred(text), text);
        }
    }
}
