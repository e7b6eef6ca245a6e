//! From bytes to text, and from offsets in it to lines and columns.

use super::hints;
use crate::gate::RawReport;
use crate::report::message as m;
use crate::report::{Issue, Location};
use core::ops::Range;
use std::borrow::Cow;
use std::string::String;

/// How many levels a document may have, unless the caller says otherwise.
pub(crate) const MAX_DEPTH: usize = 128;
/// Positions are held in 32 bits, and a tree may have several tokens for each byte.
pub(crate) const MAX_BYTES: usize = 1 << 30;

/// How large and how deep an input may be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Capacity {
    pub bytes: usize,
    pub depth: usize,
}

impl Capacity {
    pub const DEFAULT: Self = Self { bytes: 64 << 20, depth: MAX_DEPTH };
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Encoding {
    Utf8,
    Utf16 { big_endian: bool },
}

/// The encoding that the first bytes declare, and the length of the mark that does so.
#[inline]
pub(crate) fn detect(bytes: &[u8]) -> Result<(Encoding, usize), RawReport> {
    match bytes {
        [0xEF, 0xBB, 0xBF, ..] => Ok((Encoding::Utf8, 3)),
        // UTF-32, or UTF-16 without its mark, which would pass for UTF-8 with NULs in it.
        [0xFF, 0xFE, 0, 0, ..] | [0, _, ..] | [_, 0, ..] => Err(fault("", Issue::with(&m::ENCODING, "UTF-8"))),
        [0xFF, 0xFE, ..] => Ok((Encoding::Utf16 { big_endian: false }, 2)),
        [0xFE, 0xFF, ..] => Ok((Encoding::Utf16 { big_endian: true }, 2)),
        _ => Ok((Encoding::Utf8, 0)),
    }
}

#[inline]
pub(crate) fn check_size(bytes: usize, capacity: Capacity) -> Result<(), RawReport> {
    if bytes > capacity.bytes { Err(Issue::with(&m::INPUT_TOO_LARGE, capacity.bytes).into()) } else { Ok(()) }
}

pub(crate) fn decode<'s>(bytes: Cow<'s, [u8]>, capacity: Capacity) -> Result<Cow<'s, str>, RawReport> {
    match bytes {
        Cow::Borrowed(bytes) => decode_slice(bytes, capacity),
        Cow::Owned(bytes) => decode_slice(&bytes, capacity).map(|text| text.into_owned().into()),
    }
}

/// As `decode`. Inlined, it leaves the text in registers, which counts for a short input.
#[inline(always)]
pub(crate) fn decode_slice(bytes: &[u8], capacity: Capacity) -> Result<Cow<'_, str>, RawReport> {
    check_size(bytes.len(), capacity)?;
    let (encoding, mark) = detect(bytes)?;
    encoding.decode(&bytes[mark..])
}

/// As `decode`, for formats whose strings may span lines: CRLF must not show in those.
#[cfg(any(feature = "toml", feature = "yaml"))]
pub(crate) fn decode_lines<'s>(bytes: Cow<'s, [u8]>, capacity: Capacity) -> Result<Cow<'s, str>, RawReport> {
    let text = decode(bytes, capacity)?;
    Ok(if has_byte(&text, b'\r') && text.contains("\r\n") { text.replace("\r\n", "\n").into() } else { text })
}

/// As `contains`, but faster for a byte that is mostly not there. It has no branch for each byte, which the compiler turns
/// into vector instructions.
#[cfg(any(feature = "toml", feature = "yaml"))]
pub(crate) fn has_byte(text: &str, wanted: u8) -> bool {
    text.bytes().fold(false, |has, byte| has | (byte == wanted))
}

impl Encoding {
    #[inline(always)]
    pub fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, RawReport> {
        match self {
            Self::Utf8 => match simdutf8::basic::from_utf8(bytes) {
                Ok(text) => Ok(Cow::Borrowed(text)),
                Err(_) => Err(not_utf8(bytes)),
            },
            Self::Utf16 { big_endian } => from_utf16(bytes, big_endian).map(Cow::Owned),
        }
    }
}

#[cold]
fn not_utf8(bytes: &[u8]) -> RawReport {
    fault(bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()), Issue::with(&m::ENCODING, "UTF-8"))
}

#[cold]
fn from_utf16(bytes: &[u8], big_endian: bool) -> Result<String, RawReport> {
    let (units, odd) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(units.len());
    let units = units.iter().map(|unit| if big_endian { u16::from_be_bytes(*unit) } else { u16::from_le_bytes(*unit) });
    let is_whole = char::decode_utf16(units).all(|unit| unit.map(|c| text.push(c)).is_ok()) && odd.is_empty();
    if is_whole { Ok(text) } else { Err(fault(&text, Issue::with(&m::ENCODING, "UTF-16"))) }
}

/// A report of one issue, placed at the end of `before`.
#[cold]
fn fault(before: &str, mut issue: Issue) -> RawReport {
    issue.set_location(Lines::new(before).locate(before.len()..before.len()));
    issue.into()
}

/// A report of one issue in text that could not be parsed.
#[cold]
pub(crate) fn unparsed(text: &str, mut span: Range<usize>, mut issue: Issue) -> RawReport {
    let format = issue.params().get("format").filter(|_| issue.is(&m::SYNTAX));
    if let Some((place, reason)) = format.and_then(|format| hints::cause(text, &span, format.as_str() == Some("YAML")))
    {
        issue.set_param("reason", reason);
        span = place;
    }
    issue.set_location(Lines::new(text).locate(span));
    let mut raw = RawReport::from(issue);
    raw.keep_unparsed(text);
    raw
}

pub(crate) fn syntax(format: &'static str, reason: impl Into<Cow<'static, str>>) -> Issue {
    Issue::with(&m::SYNTAX, format).with_param("reason", reason.into())
}

/// Whether each byte takes one column: it is ASCII, and no line break. Looks at all of them without a branch, which the
/// compiler turns into vector instructions.
fn is_one_column_each(bytes: &[u8]) -> bool {
    bytes.iter().fold(true, |all, byte| all & (b' '..=b'~').contains(byte))
}

/// Counts lines and characters. Offsets that come in order cost one pass in all.
pub(crate) struct Lines<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1, column: 1 }
    }

    pub fn locate(&mut self, span: Range<usize>) -> Location {
        let start = self.boundary_before(span.start);
        let end = self.boundary_before(span.end);
        if start < self.offset {
            *self = Self::new(self.text);
        }
        let bytes = self.text.as_bytes();
        while self.offset < start {
            let block = self.offset..start.min(self.offset + 256);
            self.offset = block.end;
            if is_one_column_each(&bytes[block.clone()]) {
                self.column += block.len();
                continue;
            }
            for at in block {
                if bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n') {
                    (self.line, self.column) = (self.line + 1, 1);
                } else if self.text.is_char_boundary(at) {
                    self.column += 1;
                }
            }
        }
        Location { line: self.line, column: self.column, span: (start, end.max(start)) }
    }

    /// The offset, moved back to the start of its character or to the end of the text.
    fn boundary_before(&self, offset: usize) -> usize {
        let mut at = offset.min(self.text.len());
        while !self.text.is_char_boundary(at) {
            at -= 1;
        }
        at
    }
}
