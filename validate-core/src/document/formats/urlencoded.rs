//! The syntax of `application/x-www-form-urlencoded`, read without allocating.

use core::ops::Range;

/// Where a name and its value stand, and whether each has a `%` or a `+`.
pub(crate) struct Pair {
    pub name: Range<usize>,
    pub name_is_escaped: bool,
    /// `None` if there is no `=`.
    pub value: Option<Range<usize>>,
    pub value_is_escaped: bool,
}

/// The pairs between the `&`s, after any `?` at the start.
#[inline]
pub(crate) fn split_pairs(bytes: &[u8]) -> impl Iterator<Item = Pair> {
    let mut start = usize::from(bytes.first() == Some(&b'?'));
    core::iter::from_fn(move || {
        while *bytes.get(start)? == b'&' {
            start += 1;
        }
        let (name, name_is_escaped) = part(bytes, start, b'=');
        let mut pair = Pair { name: name.clone(), name_is_escaped, value: None, value_is_escaped: false };
        start = name.end;
        if bytes.get(start) == Some(&b'=') {
            let (value, is_escaped) = part(bytes, start + 1, b'&');
            start = value.end;
            (pair.value, pair.value_is_escaped) = (Some(value), is_escaped);
        }
        Some(pair)
    })
}

/// The bytes from `start` up to `last` or `&`, and whether they have escapes.
#[inline]
fn part(bytes: &[u8], start: usize, last: u8) -> (Range<usize>, bool) {
    let mut is_escaped = false;
    let mut end = start;
    // Letters and digits, as most bytes are, take this one look.
    while let Some(length) = bytes[end..].iter().position(|byte| IS_SYNTAX[usize::from(*byte)]) {
        end += length;
        if bytes[end] == last || bytes[end] == b'&' {
            return (start..end, is_escaped);
        }
        is_escaped |= bytes[end] != b'=';
        end += 1;
    }
    (start..bytes.len(), is_escaped)
}

const IS_SYNTAX: [bool; 256] = byte_set(b"&=%+");

/// For each byte, whether it is one of those.
pub(super) const fn byte_set(mut bytes: &[u8]) -> [bool; 256] {
    let mut set = [false; 256];
    while let [first, rest @ ..] = bytes {
        (set[*first as usize], bytes) = (true, rest);
    }
    set
}

/// Writes a name or a value without its escapes, and takes what it wrote off the front of `buffer`. That must be as long
/// as `escaped`. A `%` without two hexadecimal digits after it stands for itself.
pub(crate) fn unescape_into<'b>(mut escaped: &[u8], buffer: &mut &'b mut [u8]) -> &'b [u8] {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let mut length = 0;
    while let [first, rest @ ..] = escaped {
        escaped = rest;
        buffer[length] = match (first, rest) {
            (b'+', _) => b' ',
            (b'%', [high, low, after @ ..]) => match digit(high).zip(digit(low)) {
                Some((high, low)) => {
                    escaped = after;
                    (high * 16 + low) as u8
                }
                None => b'%',
            },
            _ => *first,
        };
        length += 1;
    }
    buffer.split_off_mut(..length).unwrap_or_default()
}
