//! Takes a pattern that begins with look-aheads apart, into patterns that need no backtracking.
//!
//! Nearly all look-around in real schemas is of this kind. Each part is tried at the start of the text:
//!
//! ```text
//! ^(?!x-)(?=.*\d)\w+$   ->   not ^x-, and ^.*\d, and ^\w+$
//! ```

use crate::rules::ecma::{Atom, Group, Kind, Scanner, Token};
use std::string::String;
use std::vec::Vec;

/// The parts, each with whether it must match. `None` for a pattern of another kind.
#[cfg_attr(unoptimized, inline)]
pub(super) fn split(source: &str) -> Option<Vec<(String, bool)>> {
    let mut rest = source.strip_prefix('^')?;
    let mut parts = Vec::new();
    while let Some(inside) = rest.strip_prefix("(?=").or_else(|| rest.strip_prefix("(?!")) {
        let (part, has_branches) = group_content(inside)?;
        let anchored = if has_branches { std::format!("^(?:{part})") } else { std::format!("^{part}") };
        parts.push((anchored, rest.starts_with("(?=")));
        rest = inside[part.len()..].strip_prefix(')')?;
    }
    if parts.is_empty() {
        return None;
    }
    // With a `|` here, the look-aheads would hold for the first branch alone.
    let (last, has_branches) = group_content(rest)?;
    if has_branches || last.len() < rest.len() {
        return None;
    }
    parts.push((std::format!("^{last}"), true));
    Some(parts)
}

/// The text up to the bracket that closes its group, and whether it has a `|` of its own.
///
/// `None` if it needs backtracking, or has a spelling that the two engines may read differently.
#[cfg_attr(unoptimized, inline)]
fn group_content(text: &str) -> Option<(&str, bool)> {
    let is_plain = |atom: Atom<'_>| matches!(atom.kind, Kind::Code(_) | Kind::Set | Kind::Property(_));
    let mut depth = 0_usize;
    let mut length = 0;
    let mut has_branches = false;
    let mut may_repeat = false;
    for (token, written) in Scanner(text) {
        let is_known = match &token {
            Token::Close if depth == 0 => break,
            Token::Close => {
                depth -= 1;
                true
            }
            Token::Open(group) => {
                depth += 1;
                *group == Group::Plain
            }
            Token::Atom(atom) => is_plain(*atom),
            Token::Class(class) => {
                class.members.iter().all(|(first, last)| is_plain(*first) && last.is_none_or(is_plain))
            }
            Token::Repeat(repeat) => may_repeat && !repeat.is_loose,
            Token::Dot | Token::Mark => true,
            Token::Flags(_) => false,
        };
        if !is_known {
            return None;
        }
        has_branches |= depth == 0 && written == "|";
        may_repeat = matches!(token, Token::Atom(_) | Token::Class(_) | Token::Dot | Token::Close);
        length += written.len();
    }
    Some((&text[..length], has_branches))
}
