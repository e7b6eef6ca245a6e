//! Respells a pattern for HTML's `pattern` attribute, which must match the whole value and is read under the flag `v`.

use crate::schema::export::pattern::portable;
use std::format;
use std::string::String;

/// What `trim` removes.
const SPACES: &str = r"[\s\x85]*";

/// With `is_trimmed`, spaces may stand around the text, and with `may_be_spaces` they may be all of it.
pub(super) fn for_browser(source: &str, is_trimmed: bool, may_be_spaces: bool) -> Option<String> {
    let portable = portable(source)?;
    if is_trimmed && ["(?=", "(?!", "(?<=", "(?<!"].iter().any(|around| portable.contains(around)) {
        return None;
    }
    let mut rest = &*portable;
    let mut pattern = String::new();
    let mut depth = 0;
    let mut is_anchored = portable.starts_with('^');
    let mut last = "";
    while let Some(token) = next_token(&mut rest) {
        match token {
            "[" => pattern += &class(&mut rest)?,
            "^" if is_trimmed && pattern.is_empty() => pattern += &format!("^{SPACES}"),
            "$" if is_trimmed && rest.is_empty() => pattern += &format!("{SPACES}$"),
            "^" if is_trimmed => pattern += &format!("(?<=^{SPACES})"),
            "$" if is_trimmed => pattern += &format!("(?={SPACES}$)"),
            _ => pattern += token,
        }
        depth += i32::from(token == "(") - i32::from(token == ")");
        is_anchored &= token != "|" || depth > 0;
        last = token;
    }
    if !(is_anchored && last == "$") {
        pattern = format!(r"[\s\S]*(?:{pattern})[\s\S]*");
    }
    Some(if may_be_spaces { format!("{pattern}|{SPACES}") } else { pattern })
}

/// Takes a character, or an escape with all that belongs to it.
fn next_token<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let length = match rest.as_bytes() {
        [b'\\', b'p' | b'P' | b'u', b'{', ..] => rest.find('}')? + 1,
        [b'\\', ..] => 1 + rest[1..].chars().next()?.len_utf8(),
        _ => rest.chars().next()?.len_utf8(),
    };
    let token;
    (token, *rest) = rest.split_at(length);
    Some(token)
}

/// A class after its `[`. Under `v`, brackets, a dash at either end and doubled punctuation must be escaped there.
fn class(rest: &mut &str) -> Option<String> {
    let mut class = String::from(if rest.starts_with('^') { "[^" } else { "[" });
    *rest = &rest[class.len() - 1..];
    let mut before = "";
    loop {
        let token = next_token(rest)?;
        let is_escaped = match token {
            "]" => return Some(class + "]"),
            "(" | ")" | "[" | "{" | "}" | "/" | "|" => true,
            "-" => before.is_empty() || rest.starts_with(']'),
            _ => token == before && "&!#$%*+,.:;<=>?@^`~".contains(token),
        };
        class.extend(is_escaped.then_some('\\'));
        class += token;
        before = token;
    }
}

/// Whether the pattern is known not to match empty text.
pub(super) fn needs_text(source: &str) -> bool {
    let Some(portable) = portable(source) else { return false };
    let mut rest = &*portable;
    let mut depth = 0;
    let mut needs = false;
    let mut is_atom = false;
    // It is enough that one character outside all groups may not be left out.
    while let Some(token) = next_token(&mut rest) {
        match token {
            "(" => depth += 1,
            ")" => depth -= 1,
            "|" if depth == 0 => return false,
            "[" => is_atom = class(&mut rest).is_some(),
            "{" => rest = rest.split_once('}').map_or("", |(_, rest)| rest),
            _ => {
                is_atom = !matches!(token, "^" | "$" | "*" | "+" | "?") && !token.starts_with('\\')
                    || token == r"\d"
                    || token == r"\w"
            }
        }
        let may_be_absent = rest.starts_with(['*', '?']) || rest.starts_with("{0");
        needs |= core::mem::take(&mut is_atom) && depth == 0 && !may_be_absent;
        // The digits of an escape are no characters of their own.
        if matches!(token, r"\x" | r"\u" | r"\c" | r"\k")
            || token.starts_with('\\') && token.ends_with(char::is_numeric)
        {
            return false;
        }
    }
    needs
}
