//! Names the cause of a syntax error where it cannot be seen, and a parser would only guess.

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
