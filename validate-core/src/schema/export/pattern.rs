//! Respells a pattern so that ECMA-262 reads it under the flag `u`, which refuses much that we accept.

use crate::rules::ecma::{Atom, Class, Group, Kind, Scanner, Token};
use std::format;
use std::string::String;
use std::vec::Vec;

/// The characters that ECMA-262 lets a backslash stand before.
const SYNTAX: &str = r"^$\.*+?()[]{}|/";

/// `None` if the pattern has flags, which JSON Schema cannot say.
#[cfg_attr(unoptimized, inline)]
pub fn portable(source: &str) -> Option<String> {
    let mut out = String::new();
    let mut groups = Vec::new();
    // Where the last atom begins, and whether a quantifier may follow it as it stands.
    let mut atom = 0;
    let mut is_repeatable = true;
    for (token, text) in Scanner(source) {
        let mut start = out.len();
        match token {
            Token::Repeat(_) => {
                if !is_repeatable {
                    out.insert_str(atom, "(?:");
                    out.push(')');
                }
                out += &text.replace(char::is_whitespace, "").replace("{,", "{0,");
                is_repeatable = false;
                continue;
            }
            Token::Flags(_) | Token::Open(Group::Flags(_) | Group::Unknown) => return None,
            Token::Open(group) => {
                groups.push(start);
                match group {
                    Group::Named(name) if name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') => {
                        out += &format!("(?<{name}>");
                    }
                    Group::Named(_) => out.push('('),
                    _ => out += text,
                }
            }
            Token::Close => {
                start = groups.pop()?;
                out.push(')');
            }
            Token::Class(class) => write_class(&class, &mut out)?,
            Token::Atom(_) if matches!(text, "]" | "{" | "}") => out += &format!("\\{text}"),
            Token::Atom(atom) => write(atom, false, &mut out)?,
            Token::Dot | Token::Mark => out += text,
        }
        atom = start;
        is_repeatable = !matches!(&out[start..], "^" | "$" | r"\b" | r"\B");
    }
    Some(out)
}

#[cfg_attr(unoptimized, inline)]
fn write(atom: Atom<'_>, in_class: bool, out: &mut String) -> Option<()> {
    match (atom.kind, atom.letter()) {
        (Kind::Property(name), letter) => return property(letter, name, in_class, out),
        (Kind::Unknown, '\0' | 'x' | 'u' | 'U') => return None,
        (_, 'A') => out.push('^'),
        (_, 'z') => out.push('$'),
        (Kind::Code(code @ ..=0xff), 'x' | 'a') => *out += &format!("\\x{code:02X}"),
        (Kind::Code(code @ ..=0xffff), 'x' | 'u' | 'U') => *out += &format!("\\u{code:04X}"),
        // A surrogate pair is read with and without the flag.
        (Kind::Code(_), 'u') if !atom.text.ends_with('}') => *out += atom.text,
        (Kind::Code(code), 'x' | 'u' | 'U') => *out += &format!("\\u{{{code:X}}}"),
        (_, c) if c == '\0' || c.is_ascii_alphanumeric() || SYNTAX.contains(c) || in_class && c == '-' => {
            *out += atom.text
        }
        (_, c) => out.push(c),
    }
    Some(())
}

/// A general category keeps its name. The `regex` crate is lax about other names, so those are spelled out.
#[cfg_attr(unoptimized, inline)]
fn property(letter: char, name: &str, in_class: bool, out: &mut String) -> Option<()> {
    let written = format!("\\{letter}{{{name}}}");
    if matches!(name.as_bytes(), [b'L' | b'M' | b'N' | b'P' | b'S' | b'Z' | b'C', rest @ ..] if matches!(rest, [] | [b'a'..=b'z']))
        && name != "Lc"
    {
        *out += &written;
        return Some(());
    }
    let ranges = ranges(&written)?;
    *out += &if in_class { ranges } else { format!("[{ranges}]") };
    Some(())
}

#[cfg(feature = "regex")]
#[cfg_attr(unoptimized, inline)]
fn ranges(property: &str) -> Option<String> {
    use regex_syntax::hir::{Class, HirKind};
    let meaning = regex_syntax::parse(property).ok()?;
    let mut ranges = String::new();
    let HirKind::Class(Class::Unicode(class)) = meaning.kind() else { return None };
    for range in class.ranges() {
        ranges += &format!("\\u{{{:X}}}-\\u{{{:X}}}", u32::from(range.start()), u32::from(range.end()));
    }
    Some(ranges)
}

#[cfg(not(feature = "regex"))]
#[cfg_attr(unoptimized, inline)]
fn ranges(_property: &str) -> Option<String> {
    None
}

/// A dash beside a set is a dash.
#[cfg_attr(unoptimized, inline)]
fn write_class(class: &Class<'_>, out: &mut String) -> Option<()> {
    let member = |atom: Atom<'_>, may_be_bare: bool, out: &mut String| {
        if atom.text == "-" && !may_be_bare {
            out.push('\\');
        }
        write(atom, true, out)
    };
    *out += if class.is_negated { "[^" } else { "[" };
    for (at, &(first, last)) in class.members.iter().enumerate() {
        let is_at_end = at == 0 && !class.is_negated || at + 1 == class.members.len();
        member(first, is_at_end && last.is_none(), out)?;
        if let Some(last) = last {
            *out += if matches!((first.kind, last.kind), (Kind::Code(_), Kind::Code(_))) { "-" } else { r"\-" };
            member(last, false, out)?;
        }
    }
    out.push(']');
    class.is_closed.then_some(())
}
