//! Rewrites an ECMA-262 pattern, as JSON Schema has them, for the `regex` crate.

use alloc::format;
use alloc::string::String;
use core::ops::Range;
use core::str::Chars;

const SPACES: &str = r"\t-\r \u{a0}\u{1680}\u{2000}-\u{200a}\u{2028}\u{2029}\u{202f}\u{205f}\u{3000}\u{feff}";

const NOTHING: &str = r"[^\x00-\u{10ffff}]";
const SURROGATES: Range<u32> = 0xD800..0xE000;

/// What an escape or a member of a class stands for.
enum Atom {
    Char(String),
    /// Half of a surrogate pair, which no Rust string holds.
    Half,
    Set(String),
}

/// Whether the pattern has look-around or a back-reference.
#[cfg(feature = "json")]
pub(crate) fn backtracks(source: &str) -> bool {
    ["(?=", "(?!", "(?<=", "(?<!", r"\k<"].iter().any(|mark| source.contains(mark))
        || source.split('\\').skip(1).any(|rest| rest.starts_with(|c| matches!(c, '1'..='9')))
}

/// What is malformed is passed on, for the engine to refuse.
pub(super) fn translate(source: &str) -> String {
    translate_for::<false>(source)
}

/// With `BACKTRACKING` the engine is `fancy-regex`.
pub(crate) fn translate_for<const BACKTRACKING: bool>(source: &str) -> String {
    // In CRLF mode `.` would come close, but `^` and `$` would then change under `(?m)`.
    let has_dot_all =
        source.split("(?").skip(1).any(|rest| rest.chars().take_while(char::is_ascii_lowercase).any(|c| c == 's'));
    let mut chars = source.chars();
    let mut out = String::new();
    while let Some(c) = chars.next() {
        match c {
            '\\' if BACKTRACKING && backtracking_escape(&mut chars, &mut out) => {}
            '\\' => match escape(&mut chars, false) {
                Atom::Char(text) | Atom::Set(text) => out.push_str(&text),
                Atom::Half => out.push_str(NOTHING),
            },
            // A brace that begins no count stands for itself.
            '{' if !chars.as_str().trim_start().starts_with(|next: char| next.is_ascii_digit() || next == ',') => {
                out.push_str(r"\{")
            }
            '[' => class(&mut chars, &mut out),
            '.' if !has_dot_all => out.push_str(r"[^\n\r\u{2028}\u{2029}]"),
            other => out.push(other),
        }
    }
    out
}

/// Translates what follows a backslash, if the backtracking engine wants it otherwise than the linear one.
fn backtracking_escape(chars: &mut Chars<'_>, out: &mut String) -> bool {
    const WORD: &str = "[0-9A-Za-z_]";
    let rest = chars.as_str();
    let length = match rest.as_bytes() {
        [b'b' | b'B', ..] => 1,
        [b'1'..=b'9', ..] => rest.bytes().take_while(u8::is_ascii_digit).count(),
        [b'k', b'<', ..] => rest.find('>').map_or(rest.len(), |end| end + 1),
        _ => return false,
    };
    out.push_str(&match &rest[..length] {
        "b" => format!("(?:(?<={WORD})(?!{WORD})|(?<!{WORD})(?={WORD}))"),
        "B" => format!("(?:(?<={WORD})(?={WORD})|(?<!{WORD})(?!{WORD}))"),
        // A group that took no part in the match stands for the empty text.
        group => format!(r"(?({})\{group}|)", group.trim_start_matches('k')),
    });
    *chars = rest[length..].chars();
    true
}

/// Translates what follows a backslash.
fn escape(chars: &mut Chars<'_>, in_class: bool) -> Atom {
    let Some(c) = chars.next() else { return Atom::Char("\\".into()) };
    let set = |members: &str| Atom::Set(format!("[{}{members}]", if c.is_uppercase() { "^" } else { "" }));
    let code = |code: u32| Atom::Char(format!("\\u{{{code:x}}}"));
    let rest = chars.as_str();
    match c {
        'd' | 'D' => set("0-9"),
        'w' | 'W' => set("0-9A-Za-z_"),
        's' | 'S' => set(SPACES),
        'b' if in_class => code(8),
        'b' | 'B' if !in_class => Atom::Set(format!("(?-u:\\{c})")),
        '<' | '>' | '\u{80}'.. => code(c.into()),
        'u' if surrogate_pair(rest).is_none() && rest.get(..4).and_then(surrogate).is_some() => {
            *chars = rest[4..].chars();
            Atom::Half
        }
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
            let text = format!("\\{c}{}", chars.take(length).collect::<String>());
            if digits > 1 { Atom::Char(text) } else { Atom::Set(text) }
        }
        _ => Atom::Char(format!("\\{c}")),
    }
}

fn surrogate(hex: &str) -> Option<u16> {
    u16::from_str_radix(hex, 16).ok().filter(|unit| SURROGATES.contains(&u32::from(*unit)))
}

/// Reads `D83D\uDC32` as one character.
fn surrogate_pair(text: &str) -> Option<char> {
    let units = [surrogate(text.get(..4)?)?, surrogate(text.get(4..10)?.strip_prefix("\\u")?)?];
    char::decode_utf16(units).next()?.ok()
}

/// Translates a class after its `[`. ECMA-262 has no nested classes and no set operations.
fn class(chars: &mut Chars<'_>, out: &mut String) {
    for (empty, meaning) in [("]", NOTHING), ("^]", r"[\x00-\u{10ffff}]")] {
        if let Some(rest) = chars.as_str().strip_prefix(empty) {
            *chars = rest.chars();
            return out.push_str(meaning);
        }
    }
    out.push('[');
    if chars.as_str().starts_with('^') {
        out.extend(chars.next());
    }
    while let Some(first) = member(chars) {
        let has_hyphen = chars.as_str().starts_with('-') && !chars.as_str().starts_with("-]");
        let last = has_hyphen.then(|| chars.next()).and_then(|_| member(chars));
        let alone = |atom| match atom {
            Atom::Char(text) | Atom::Set(text) => text,
            Atom::Half => NOTHING.into(),
        };
        out.push_str(&match (first, last) {
            (Atom::Char(first), Some(Atom::Char(last))) => format!("{first}-{last}"),
            (Atom::Char(first), Some(Atom::Half)) => format!(r"{first}-\u{{d7ff}}"),
            (Atom::Half, Some(Atom::Char(last))) => format!(r"\u{{e000}}-{last}"),
            (first @ Atom::Half, Some(Atom::Half)) | (first, None) => alone(first),
            (first, Some(last)) => format!(r"{}\-{}", alone(first), alone(last)),
        });
    }
    out.extend(chars.next());
}

fn member(chars: &mut Chars<'_>) -> Option<Atom> {
    if chars.as_str().starts_with(']') {
        return None;
    }
    Some(match chars.next()? {
        '\\' => escape(chars, true),
        c @ ('[' | '&' | '~' | '-' | '^') => Atom::Char(format!("\\{c}")),
        c => Atom::Char(c.into()),
    })
}
