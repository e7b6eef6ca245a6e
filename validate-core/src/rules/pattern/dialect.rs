//! Rewrites an ECMA-262 pattern, as JSON Schema has them, for the `regex` crate.

use alloc::format;
use alloc::string::String;
use core::str::Chars;

const SPACES: &str = r"\t-\r \u{a0}\u{1680}\u{2000}-\u{200a}\u{2028}\u{2029}\u{202f}\u{205f}\u{3000}\u{feff}";

/// What is malformed is passed on, for the `regex` crate to refuse.
pub(super) fn translate(source: &str) -> String {
    // In CRLF mode `.` would come close, but `^` and `$` would then change under `(?m)`.
    let has_dot_all =
        source.split("(?").skip(1).any(|rest| rest.chars().take_while(char::is_ascii_lowercase).any(|c| c == 's'));
    let mut chars = source.chars();
    let mut out = String::new();
    while let Some(c) = chars.next() {
        match c {
            '\\' => out.push_str(&escape(&mut chars, false).0),
            '[' => class(&mut chars, &mut out),
            '.' if !has_dot_all => out.push_str(r"[^\n\r\u{2028}\u{2029}]"),
            other => out.push(other),
        }
    }
    out
}

/// Translates what follows a backslash, and tells whether it stands for a single character.
fn escape(chars: &mut Chars<'_>, in_class: bool) -> (String, bool) {
    let Some(c) = chars.next() else { return ("\\".into(), true) };
    let set = |members: &str| (format!("[{}{members}]", if c.is_uppercase() { "^" } else { "" }), false);
    let code = |code: u32| (format!("\\u{{{code:x}}}"), true);
    let rest = chars.as_str();
    match c {
        'd' | 'D' => set("0-9"),
        'w' | 'W' => set("0-9A-Za-z_"),
        's' | 'S' => set(SPACES),
        'b' if in_class => code(8),
        'b' | 'B' if !in_class => (format!("(?-u:\\{c})"), false),
        '<' | '>' => code(c.into()),
        '0' if !rest.starts_with(|next: char| next.is_ascii_digit()) => code(0),
        'c' if rest.starts_with(|next: char| next.is_ascii_alphabetic()) => {
            code(chars.next().map_or(0, u32::from) % 32)
        }
        'p' | 'P' | 'x' | 'u' | 'U' => {
            if let Some(joined) = surrogate_pair(rest).filter(|_| c == 'u') {
                *chars = rest[10..].chars();
                return code(joined.into());
            }
            let digits = match c {
                'x' => 2,
                'u' => 4,
                'U' => 8,
                _ => 1,
            };
            let length =
                if rest.starts_with('{') { rest.chars().take_while(|c| *c != '}').count() + 1 } else { digits };
            (format!("\\{c}{}", chars.take(length).collect::<String>()), digits > 1)
        }
        _ => (format!("\\{c}"), true),
    }
}

/// Reads `D83D\uDC32` as one character.
fn surrogate_pair(text: &str) -> Option<char> {
    let unit = |hex: &str| u16::from_str_radix(hex, 16).ok().filter(|unit| (0xD800..0xE000).contains(unit));
    let units = [unit(text.get(..4)?)?, unit(text.get(4..10)?.strip_prefix("\\u")?)?];
    char::decode_utf16(units).next()?.ok()
}

/// Translates a class after its `[`. ECMA-262 has no nested classes and no set operations.
fn class(chars: &mut Chars<'_>, out: &mut String) {
    for (empty, meaning) in [("]", r"[^\x00-\u{10ffff}]"), ("^]", r"[\x00-\u{10ffff}]")] {
        if let Some(rest) = chars.as_str().strip_prefix(empty) {
            *chars = rest.chars();
            return out.push_str(meaning);
        }
    }
    out.push('[');
    if chars.as_str().starts_with('^') {
        out.extend(chars.next());
    }
    while let Some((first, is_single)) = member(chars) {
        out.push_str(&first);
        if chars.as_str().starts_with('-') && !chars.as_str().starts_with("-]") {
            chars.next();
            if let Some((last, ends_single)) = member(chars) {
                out.push_str(if is_single && ends_single { "-" } else { r"\-" });
                out.push_str(&last);
            }
        }
    }
    out.extend(chars.next());
}

fn member(chars: &mut Chars<'_>) -> Option<(String, bool)> {
    if chars.as_str().starts_with(']') {
        return None;
    }
    Some(match chars.next()? {
        '\\' => escape(chars, true),
        c @ ('[' | '&' | '~' | '-' | '^') => (format!("\\{c}"), true),
        c => (c.into(), true),
    })
}
