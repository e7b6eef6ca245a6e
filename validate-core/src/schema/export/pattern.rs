//! Respells a pattern so that ECMA-262 reads it under the flag `u`, which refuses much that we accept.

use core::str::Chars;
use std::format;
use std::string::String;

/// The characters that ECMA-262 lets a backslash stand before.
const SYNTAX: &str = r"^$\.*+?()[]{}|/";

/// `None` if the pattern has flags, which JSON Schema cannot say.
pub fn portable(source: &str) -> Option<String> {
    let (mut chars, mut out, mut groups) = (source.chars(), String::new(), std::vec![]);
    // Where the last atom begins, and whether a quantifier may follow it as it stands.
    let (mut atom, mut is_repeatable) = (0, true);
    while let Some(c) = chars.next() {
        let start = out.len();
        match c {
            '*' | '+' | '?' | '{' => {
                if !is_repeatable {
                    out.insert_str(atom, "(?:");
                    out.push(')');
                }
                out.push(c);
                if c == '{' {
                    let counts = until(&mut chars, '}').replace(char::is_whitespace, "");
                    out += &format!("{}{counts}}}", if counts.starts_with(',') { "0" } else { "" });
                }
                out.extend(eat(&mut chars, "?").then_some('?'));
                is_repeatable = false;
                continue;
            }
            '(' => {
                groups.push(start);
                out.push('(');
                if let Some(kind) = ["?:", "?=", "?!", "?<=", "?<!"].into_iter().find(|kind| eat(&mut chars, kind)) {
                    out += kind;
                } else if eat(&mut chars, "?P<") || eat(&mut chars, "?<") {
                    let name = until(&mut chars, '>');
                    out.extend(
                        name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_').then(|| format!("?<{name}>")),
                    );
                } else if chars.as_str().starts_with('?') {
                    return None;
                }
            }
            '\\' => match escape(&mut chars, false)? {
                (ranges, Kind::Ranges) => out += &format!("[{ranges}]"),
                (text, _) => out += &text,
            },
            '[' => class(&mut chars, &mut out)?,
            ']' | '}' => out.extend(['\\', c]),
            _ => out.push(c),
        }
        atom = if c == ')' { groups.pop()? } else { start };
        is_repeatable = !matches!(&out[start..], "^" | "$" | r"\b" | r"\B");
    }
    Some(out)
}

fn eat(chars: &mut Chars<'_>, prefix: &str) -> bool {
    chars.as_str().strip_prefix(prefix).map(|rest| *chars = rest.chars()).is_some()
}

fn until(chars: &mut Chars<'_>, end: char) -> String {
    chars.take_while(|c| *c != end).collect()
}

#[derive(PartialEq)]
enum Kind {
    Single,
    Set,
    /// The members of a class, without its brackets.
    #[cfg_attr(not(feature = "regex"), allow(dead_code, reason = "only the `regex` crate spells a property out"))]
    Ranges,
}

/// What follows a backslash.
fn escape(chars: &mut Chars<'_>, in_class: bool) -> Option<(String, Kind)> {
    let c = chars.next()?;
    let mut argument = |length| if eat(chars, "{") { until(chars, '}') } else { chars.take(length).collect() };
    let single = match c {
        'd' | 'D' | 'w' | 'W' | 's' | 'S' => return Some((format!("\\{c}"), Kind::Set)),
        'p' | 'P' => return property(c, &argument(1)),
        'A' => "^".into(),
        'z' => "$".into(),
        'a' => r"\x07".into(),
        'x' | 'u' | 'U' => {
            let digits = argument([2, 4, 8]["xuU".find(c)?]);
            match u32::from_str_radix(digits.trim(), 16).ok()? {
                code @ ..=0xff if c == 'x' => format!("\\x{code:02X}"),
                code @ ..=0xffff => format!("\\u{code:04X}"),
                code => format!("\\u{{{code:X}}}"),
            }
        }
        'c' => format!("\\c{}", chars.next()?),
        _ if c.is_ascii_alphanumeric() || SYNTAX.contains(c) || in_class && c == '-' => format!("\\{c}"),
        _ => c.into(),
    };
    Some((single, Kind::Single))
}

/// A general category keeps its name. The `regex` crate is lax about other names, so those are spelled out.
fn property(letter: char, name: &str) -> Option<(String, Kind)> {
    if matches!(name.as_bytes(), [b'L' | b'M' | b'N' | b'P' | b'S' | b'Z' | b'C', rest @ ..] if matches!(rest, [] | [b'a'..=b'z']))
        && name != "Lc"
    {
        return Some((format!("\\{letter}{{{name}}}"), Kind::Set));
    }
    #[cfg(feature = "regex")]
    if let regex_syntax::hir::HirKind::Class(regex_syntax::hir::Class::Unicode(class)) =
        regex_syntax::parse(&format!("\\{letter}{{{name}}}")).ok()?.kind()
    {
        let code = |c: char| format!("\\u{{{:X}}}", u32::from(c));
        return Some((
            class.iter().map(|range| code(range.start()) + "-" + &code(range.end())).collect(),
            Kind::Ranges,
        ));
    }
    None
}

/// A class after its `[`. A dash beside a set is a dash.
fn class(chars: &mut Chars<'_>, out: &mut String) -> Option<()> {
    let member = |chars: &mut Chars<'_>| match chars.next()? {
        '\\' => escape(chars, true),
        c => Some((c.into(), Kind::Single)),
    };
    let dashless = |text: &str| String::from(if text == "-" { r"\-" } else { text });
    *out += if eat(chars, "^") { "[^" } else { "[" };
    while !eat(chars, "]") {
        let (first, kind) = member(chars)?;
        if chars.as_str().starts_with("-]") || !eat(chars, "-") {
            let is_at_end = out.ends_with('[') && !out.ends_with(r"\[") || chars.as_str().starts_with(']');
            *out += &if is_at_end { first } else { dashless(&first) };
            continue;
        }
        let (last, last_kind) = member(chars)?;
        let dash = if kind == Kind::Single && last_kind == Kind::Single { "-" } else { r"\-" };
        *out += &format!("{}{dash}{}", dashless(&first), dashless(&last));
    }
    out.push(']');
    Some(())
}
