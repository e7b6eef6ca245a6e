//! Names the cause of a fault where it cannot be seen, and a parser would only guess.

use super::convert;
use super::kinds::Kinds;
use crate::report::message::{self as m, Message};
use core::ops::Range;

pub(crate) const ODD_SPACE: &str = "this is a no-break or other special space; write a plain one, or none";

/// Whether it looks like a space or like nothing, but no format takes it for white space.
pub(crate) fn is_odd_space(c: char) -> bool {
    !c.is_ascii() && c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// A better place and reason for an error that a parser has found at `span`.
pub(crate) fn cause(text: &str, span: &Range<usize>, is_yaml: bool) -> Option<(Range<usize>, &'static str)> {
    let start = text.len() - text.trim_start().len();
    if ["```", "~~~"].iter().any(|fence| text[start..].starts_with(fence)) {
        return Some((start..start + 3, "it stands in a Markdown code fence; remove the fence's two lines"));
    }
    let line_start = |at: usize| Some(text.get(..at)?.rfind('\n').map_or(0, |end| end + 1));
    let here = line_start(span.start)?;
    let end = span.end.max(span.start);
    // YAML reads such a line as a scalar, and stumbles on the next.
    let first = if is_yaml { line_start(text[..here].trim_end().len())? } else { here };
    let end = end + text.get(end..)?.chars().next().map_or(0, char::len_utf8);
    let mut quote = None;
    let mut before = '\n';
    for (at, c) in text[first..end].char_indices() {
        match (c, quote) {
            ('\n', _) => quote = None,
            ('"' | '\'' | '#', None) => quote = Some(if c == '#' { '\n' } else { c }),
            (_, Some(open)) if c == open && before != '\\' => quote = None,
            (_, None) if is_odd_space(c) && (!is_yaml || matches!(before, ':' | '-' | '\n' | ' ')) => {
                return Some((first + at..first + at + c.len_utf8(), ODD_SPACE));
            }
            _ => {}
        }
        before = c;
    }
    None
}

/// Why the text of a variable is none of the `wanted` numbers or booleans, if it is nearly one.
pub(crate) fn variable_cause(text: &str, wanted: Kinds) -> Option<&'static Message> {
    let is_number = |text: &str| wanted.has(Kinds::NUMBER) && convert::number(text).is_some();
    let is_wanted = |text: &str| is_number(text) || wanted.has(Kinds::BOOLEAN) && convert::boolean(text).is_some();
    let unquoted = ['"', '\''].iter().find_map(|quote| text.strip_prefix(*quote)?.strip_suffix(*quote));
    let is_separator = |c: char| c.is_whitespace() || matches!(c, ',' | '.' | '_' | '\'');
    let has_prefix = ["0x", "0o", "0b"]
        .iter()
        .filter_map(|prefix| text.strip_prefix(prefix))
        .any(|digits| u128::from_str_radix(digits, 16).is_ok());
    Some(if text.trim() != text && is_wanted(text.trim()) {
        &m::PADDED
    } else if unquoted.is_some_and(is_wanted) {
        &m::QUOTED
    } else if !wanted.has(Kinds::NUMBER) {
        return None;
    } else if is_service_link(text) {
        &m::SERVICE_LINK
    } else if is_number(text) {
        // Helm writes a million as `1e+06`. Of any other fraction, it is plain that it is no integer.
        text.contains(['e', 'E']).then_some(&m::EXPONENT)?
    } else if wanted.has(Kinds::DECIMAL) && is_number(&text.replacen(',', ".", 1)) {
        &m::COMMA
    } else if has_prefix || is_number(&text.replace(is_separator, "")) {
        &m::PLAIN_DIGITS
    } else {
        return None;
    })
}

/// Whether the text is what Kubernetes sets `NAME_PORT` to, for each service of a pod's namespace.
pub(crate) fn is_service_link(text: &str) -> bool {
    let Some(("tcp" | "udp" | "sctp", address)) = text.split_once("://") else { return false };
    address.parse::<core::net::SocketAddr>().is_ok()
}

/// A better reason for an error of YAML's indentation, where `rest` is the text from its place on.
#[cfg(feature = "yaml")]
pub(crate) fn indentation_cause(reason: &str, rest: &str) -> Option<&'static str> {
    // Other parsers take a list or a map in brackets wherever its lines begin.
    match reason {
        "invalid indentation" if rest.starts_with([']', '}']) => {
            Some("this closing bracket must be indented further than its key; add a space before it")
        }
        "invalid indentation" | "invalid indentation in flow construct" => Some(
            "each line between brackets must be indented further than their key; indent this one, or close the bracket above",
        ),
        _ => None,
    }
}
