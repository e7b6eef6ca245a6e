//! The syntax of ECMA-262 patterns. Nothing is compiled, so the verdict costs little and depends on no feature.

use crate::rules::ecma::{Atom, Class, Group, Kind, Scanner, Token};
use std::vec::Vec;

/// Whether the text is a pattern. A brace or a closing bracket may stand for itself, as browsers allow; a letter that
/// means nothing may not be escaped.
#[cfg_attr(unoptimized, inline)]
pub(super) fn is_well_formed(text: &str) -> bool {
    // For each open group, and for what came last, whether it may be repeated.
    let mut groups = Vec::new();
    let mut may_repeat = false;
    for (token, text) in Scanner(text) {
        may_repeat = match token {
            Token::Repeat(repeat) if repeat.is_loose => !text.ends_with('?'),
            Token::Repeat(repeat) if may_repeat && repeat.least <= repeat.most => false,
            Token::Atom(atom) if is_standard(atom) => atom.kind != Kind::Boundary,
            Token::Class(class) if is_standard_class(&class) => true,
            Token::Dot => true,
            Token::Mark => false,
            Token::Open(group) if is_standard_group(group, text) => {
                groups.push(group != Group::LookAround);
                false
            }
            Token::Close if !groups.is_empty() => groups.pop() == Some(true),
            _ => return false,
        };
    }
    groups.is_empty()
}

/// Whether the text is made of the characters of a name, and those others.
#[cfg_attr(unoptimized, inline)]
fn is_name(text: &str, others: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '$' || others.contains(c))
}

#[cfg_attr(unoptimized, inline)]
fn is_standard(atom: Atom<'_>) -> bool {
    match (atom.kind, atom.letter()) {
        (Kind::Unknown, _) | (_, 'a' | 'U') => false,
        (Kind::Property(name), _) => atom.text.ends_with('}') && is_name(name, "="),
        (Kind::Reference(name), 'k') => is_name(&name[1..name.len() - 1], ""),
        (_, 'x') => !atom.text.ends_with('}'),
        _ => true,
    }
}

#[cfg_attr(unoptimized, inline)]
fn is_standard_group(group: Group<'_>, text: &str) -> bool {
    match group {
        Group::Plain | Group::LookAround => true,
        Group::Named(name) => text.starts_with("(?<") && is_name(name, "") && !name.starts_with(char::is_numeric),
        Group::Flags(flags) => flags.chars().all(|c| "ims-".contains(c)),
        Group::Unknown => false,
    }
}

#[cfg_attr(unoptimized, inline)]
fn is_standard_class(class: &Class<'_>) -> bool {
    for &(first, last) in &class.members {
        let last = last.unwrap_or(first);
        let is_reversed = match (first.kind, last.kind) {
            // Without the flag `u`, a range beside half of a pair has other ends.
            (Kind::Code(first), Kind::Code(last)) => {
                first > last && char::from_u32(first).is_some() && char::from_u32(last).is_some()
            }
            _ => false,
        };
        if is_reversed || !is_standard(first) || !is_standard(last) {
            return false;
        }
    }
    class.is_closed
}
