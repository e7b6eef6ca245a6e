//! Rewrites an ECMA-262 pattern, as JSON Schema has them, for the `regex` crate.

use crate::rules::ecma::{Atom, Class, Group, HIGH, Kind, LOW, Scanner, Token, joined};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

const SPACES: &str = r"\t-\r \u{a0}\u{1680}\u{2000}-\u{200a}\u{2028}\u{2029}\u{202f}\u{205f}\u{3000}\u{feff}";
const WORD: &str = "[0-9A-Za-z_]";
const NOTHING: &str = r"[^\x00-\u{10ffff}]";

/// Whether the pattern has look-around or a back-reference.
#[cfg(feature = "json")]
#[cfg_attr(unoptimized, inline)]
pub(crate) fn backtracks(source: &str) -> bool {
    Scanner(source).any(|(token, _)| {
        matches!(token, Token::Open(Group::LookAround) | Token::Atom(Atom { kind: Kind::Reference(_), .. }))
    })
}

/// Whether the pattern asks for a high surrogate other than right before a low one, or before a look at what follows.
#[cfg(feature = "json")]
#[cfg_attr(unoptimized, inline)]
pub(crate) fn splits_pairs(source: &str) -> bool {
    let mut tokens = Scanner(if source.contains(r"\u") { source } else { "" });
    while let Some((token, _)) = tokens.next() {
        if !halves(&token, HIGH).is_empty()
            && !write_pair(&token, &mut tokens, &mut String::new())
            && !matches!(tokens.clone().next(), Some((Token::Open(Group::LookAround), _)))
        {
            return true;
        }
    }
    false
}

/// Who reads the translated pattern.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(feature = "lookaround"), allow(dead_code, reason = "only that feature backtracks"))]
pub(crate) enum Target {
    Regex,
    /// The crate `fancy-regex`.
    Backtracking,
    /// The same, for a pattern that is too large otherwise. That crate has an automaton built for each part without
    /// look-around, so an empty look-ahead in a large repetition makes it count in a loop instead.
    Counting,
}

/// The pattern in the syntax of the `regex` crate. What is malformed is passed on, for that crate to refuse.
#[cfg_attr(unoptimized, inline)]
pub(crate) fn translate(source: &str) -> String {
    translate_for(source, Target::Regex)
}

#[cfg_attr(unoptimized, inline)]
pub(crate) fn translate_for(source: &str, target: Target) -> String {
    /// The largest count that is left to an automaton under [`Target::Counting`].
    const FEW: f64 = 8.0;
    let backtracking = target != Target::Regex;
    let mut tokens = Scanner(source);
    let mut out = String::new();
    // Whether the flags `s` and `m` are set, and where the last thing that can be repeated begins.
    let mut dot_is_all = false;
    let mut is_multi_line = false;
    let mut start = 0;
    // All of those for each open group.
    let mut outer = Vec::new();
    while let Some((token, text)) = tokens.next() {
        let previous = core::mem::replace(&mut start, out.len());
        match token {
            Token::Repeat(repeat) if target == Target::Counting => {
                let count = if repeat.most.is_finite() { repeat.most } else { repeat.least };
                if count > FEW {
                    let repeated = out.split_off(previous);
                    out += &format!("(?:{repeated}(?=))");
                }
                start = previous;
            }
            Token::Atom(_) | Token::Class(_) => {
                if !write_pair(&token, &mut tokens, &mut out) {
                    write_set(&token, backtracking, &mut out);
                }
                continue;
            }
            Token::Mark if is_multi_line && text != "|" => {
                out += line_anchor(text, backtracking);
                continue;
            }
            Token::Dot if !dot_is_all => {
                out += r"[^\n\r\u{2028}\u{2029}]";
                continue;
            }
            Token::Open(_) => outer.push((dot_is_all, is_multi_line, start)),
            Token::Close => {
                (dot_is_all, is_multi_line, start) = outer.pop().unwrap_or((dot_is_all, is_multi_line, start))
            }
            _ => {}
        }
        if let Token::Flags(flags) | Token::Open(Group::Flags(flags)) = token {
            let state = |flag| flags.split_once(flag).map(|(before, _)| !before.contains('-'));
            dot_is_all = state('s').unwrap_or(dot_is_all);
            is_multi_line = state('m').unwrap_or(is_multi_line);
        }
        out += text;
    }
    out
}

/// `^` or `$` under the flag `m`. Without look-around the nearest is CRLF mode, which knows `\r` and `\n`.
#[cfg_attr(unoptimized, inline)]
fn line_anchor(anchor: &str, backtracking: bool) -> &'static str {
    match (anchor, backtracking) {
        ("^", true) => r"(?<![^\n\r\u{2028}\u{2029}])",
        (_, true) => r"(?![^\n\r\u{2028}\u{2029}])",
        ("^", false) => "(?R:^)",
        (_, false) => "(?R:$)",
    }
}

#[cfg_attr(unoptimized, inline)]
fn write_set(token: &Token<'_>, backtracking: bool, out: &mut String) {
    match (token, backtracking) {
        (Token::Class(class), _) => write_class(class, out),
        (Token::Atom(Atom { kind: Kind::Boundary, text }), true) => {
            let (after_word, after_other) = if *text == r"\b" { ('!', '=') } else { ('=', '!') };
            *out += &format!("(?:(?<={WORD})(?{after_word}{WORD})|(?<!{WORD})(?{after_other}{WORD}))");
        }
        // A group that took no part in the match stands for the empty text.
        (Token::Atom(Atom { kind: Kind::Reference(group), text }), true) => *out += &format!("(?({group}){text}|)"),
        (Token::Atom(atom), _) => write(*atom, "{", out),
        _ => {}
    }
}

/// `special` has the plain characters that the engine would take for more than that.
#[cfg_attr(unoptimized, inline)]
fn write(atom: Atom<'_>, special: &str, out: &mut String) {
    let letter = atom.letter();
    match atom.kind {
        Kind::Code(_) if letter == '\0' && !special.contains(atom.text) => *out += atom.text,
        // No Rust string holds half of a surrogate pair.
        Kind::Code(code) if char::from_u32(code).is_none() => *out += NOTHING,
        Kind::Code(code) => *out += &format!("\\u{{{code:x}}}"),
        Kind::Set => {
            *out += if letter.is_uppercase() { "[^" } else { "[" };
            *out += match letter {
                'd' | 'D' => "0-9",
                'w' | 'W' => "0-9A-Za-z_",
                _ => SPACES,
            };
            out.push(']');
        }
        Kind::Boundary => *out += &format!("(?-u:{})", atom.text),
        _ => *out += atom.text,
    }
}

#[cfg_attr(unoptimized, inline)]
fn write_class(class: &Class<'_>, out: &mut String) {
    const SPECIAL: &str = "[&~-^";
    if class.members.is_empty() && class.is_closed {
        return out.push_str(if class.is_negated { r"[\x00-\u{10ffff}]" } else { NOTHING });
    }
    *out += if class.is_negated { "[^" } else { "[" };
    let is_half = |code| char::from_u32(code).is_none();
    for &(first, last) in &class.members {
        match (first.kind, last.map(|last| last.kind)) {
            (Kind::Code(from), Some(Kind::Code(to))) if !is_half(from) || !is_half(to) => {
                let from = if is_half(from) { LOW.end } else { from };
                write_range(from, if is_half(to) { HIGH.start - 1 } else { to }, out);
            }
            (Kind::Code(_), Some(Kind::Code(_))) => *out += NOTHING,
            _ => {
                write(first, SPECIAL, out);
                if let Some(last) = last {
                    *out += r"\-";
                    write(last, SPECIAL, out);
                }
            }
        }
    }
    if class.is_closed {
        out.push(']');
    }
}

#[cfg_attr(unoptimized, inline)]
fn write_range(from: u32, to: u32, out: &mut String) {
    *out += &format!("\\u{{{from:x}}}-\\u{{{to:x}}}");
}

/// Writes a set with high surrogates and the set with low ones after it, as patterns for UTF-16 spell the characters
/// beyond U+FFFF. Tells whether the two are such.
#[cfg_attr(unoptimized, inline)]
fn write_pair(first: &Token<'_>, tokens: &mut Scanner<'_>, out: &mut String) -> bool {
    /// How many ranges the two may give. Real patterns have a few.
    const MAX_RANGES: usize = 1 << 12;
    let highs = halves(first, HIGH);
    let mut ahead = tokens.clone();
    let Some((second, _)) = (if highs.is_empty() { None } else { ahead.next() }) else { return false };
    let lows = halves(&second, LOW);
    let mut after = ahead.clone();
    let repeat = match after.next() {
        // In a string, just one low surrogate follows a high one.
        Some((Token::Repeat(repeat), _)) if repeat.least > 1.0 || repeat.most < 1.0 => return false,
        Some((Token::Repeat(_), text)) => text,
        _ => "",
    };
    if lows.is_empty() {
        return false;
    }
    *tokens = if repeat.is_empty() { ahead } else { after };
    *out += "(?:";
    write_set(first, false, out);
    write_set(&second, false, out);
    *out += repeat;
    *out += "|[";
    let mut count = 0;
    for high in &highs {
        if lows.contains(&LOW) {
            write_range(joined(high.start, LOW.start), joined(high.end - 1, LOW.end - 1), out);
            continue;
        }
        for high in high.clone() {
            for low in &lows {
                count += 1;
                if count > MAX_RANGES {
                    // The engine refuses the class that is left open.
                    return true;
                }
                write_range(joined(high, low.start), joined(high, low.end - 1), out);
            }
        }
    }
    *out += "])";
    true
}

/// The ranges of those halves that an atom or a class names itself, and does not merely span.
#[cfg_attr(unoptimized, inline)]
fn halves(token: &Token<'_>, all: Range<u32>) -> Vec<Range<u32>> {
    let mut ranges = Vec::new();
    let mut add = |first: Atom<'_>, last: Atom<'_>| match (first.kind, last.kind) {
        (Kind::Code(from), Kind::Code(to)) if (all.contains(&from) || all.contains(&to)) && from <= to => {
            ranges.push(from.max(all.start)..all.end.min(to + 1));
        }
        _ => {}
    };
    match token {
        Token::Atom(atom) => add(*atom, *atom),
        Token::Class(class) if !class.is_negated => {
            for &(first, last) in &class.members {
                add(first, last.unwrap_or(first));
            }
        }
        _ => {}
    }
    ranges
}
