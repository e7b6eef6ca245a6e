//! Reads JSON strings that have escapes.

use super::scanner::plain_end;
use std::string::String;

/// Writes the string whose opening quote is at `quote` to `out`, and gives the position after it.
/// `None` if it is malformed, or has half a surrogate pair.
pub(crate) fn unescape(text: &str, quote: usize, out: &mut String) -> Option<usize> {
    unescape_from(text, quote, quote + 1, out)
}

/// The same, for a string that is known to be plain before `at`.
pub(crate) fn unescape_from(text: &str, quote: usize, mut at: usize, out: &mut String) -> Option<usize> {
    let bytes = text.as_bytes();
    out.clear();
    // Room for most strings, so that the first one of a document does not grow piece by piece.
    out.reserve(256);
    out.push_str(text.get(quote + 1..at)?);
    loop {
        if *bytes.get(at)? != b'\\' {
            let end = plain_end(bytes, at);
            out.push_str(text.get(at..end)?);
            at = end;
        }
        let (letter, length) = match *bytes.get(at..)? {
            [b'"', ..] => return Some(at + 1),
            [b'\\', b'u', ref rest @ ..] => unicode(rest)?,
            [b'\\', same @ (b'"' | b'\\' | b'/'), ..] => (char::from(same), 2),
            [b'\\', b'n', ..] => ('\n', 2),
            [b'\\', b'r', ..] => ('\r', 2),
            [b'\\', b't', ..] => ('\t', 2),
            [b'\\', b'b', ..] => ('\u{8}', 2),
            [b'\\', b'f', ..] => ('\u{c}', 2),
            _ => return None,
        };
        out.push(letter);
        at += length;
    }
}

/// The character whose digits follow `\u`, and the length of its one or two escapes.
#[inline]
fn unicode(digits: &[u8]) -> Option<(char, usize)> {
    let first = unit(digits)?;
    if let Some(letter) = char::from_u32(first) {
        return Some((letter, 6));
    }
    let second = unit(digits.get(4..)?.strip_prefix(b"\\u")?)?;
    let is_pair = first < 0xDC00 && (0xDC00..0xE000).contains(&second);
    is_pair.then(|| char::from_u32(0x1_0000 + ((first & 0x3FF) << 10 | second & 0x3FF)))?.map(|letter| (letter, 12))
}

#[inline]
fn unit(digits: &[u8]) -> Option<u32> {
    /// A byte that is no digit has all bits set, which no shift here clears.
    static VALUES: [i8; 256] = {
        let (mut values, mut byte) = ([-1; 256], 0);
        while byte < 128 {
            if let Some(value) = (byte as u8 as char).to_digit(16) {
                values[byte] = value as i8;
            }
            byte += 1;
        }
        values
    };
    let unit =
        digits.first_chunk::<4>()?.iter().fold(0, |unit, digit| unit << 4 | i32::from(VALUES[usize::from(*digit)]));
    unit.try_into().ok()
}
