//! JSON's grammar, and what is said of text that breaks it.

use crate::document::text::syntax;
use crate::document::token::{Flags, KEY, Tag};
use crate::report::Issue;
use core::ops::Range;
use std::boxed::Box;

/// Is told of each value that a scanner passes.
pub(crate) trait Outline {
    fn open(&mut self, tag: Tag, at: usize) -> Scanned;
    fn close(&mut self, end: usize);
    /// The kind of the innermost open container.
    fn inside(&self) -> Option<Tag>;
    fn scalar(&mut self, tag: Tag, flags: Flags, span: Range<usize>);
    /// A string with escapes, whose span in `text` includes its quotes.
    fn escaped(&mut self, text: &str, flags: Flags, span: Range<usize>);
}

/// A position in JSON text.
#[derive(Clone, Copy)]
pub(crate) struct Scanner<'s> {
    pub text: &'s str,
    pub at: usize,
}

pub(crate) type Scanned = Result<(), Box<Issue>>;

impl<'s> Scanner<'s> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip(&mut self, test: impl Fn(u8) -> bool) -> usize {
        let start = self.at;
        while self.byte().is_some_and(&test) {
            self.at += 1;
        }
        self.at - start
    }

    /// The next byte that is not white space.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&mut self) -> Option<u8> {
        let byte;
        (self.at, byte) = visible(self.text.as_bytes(), self.at);
        byte
    }

    /// Passes the string that begins here, and is known to be plain before `from`. If it has an escape or does not end,
    /// nothing is passed, and the error says how far it is plain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn plain_string(&mut self, from: usize) -> Result<&'s str, usize> {
        let end = plain_end(self.text.as_bytes(), from);
        if self.text.as_bytes().get(end) != Some(&b'"') {
            return Err(end);
        }
        let text = self.string_until(end).ok_or(end)?;
        self.at = end + 1;
        Ok(text)
    }

    /// As `plain_string`, for a usual key: a name with its colon and at most one space, after which the value begins.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn plain_name(&mut self) -> Result<&'s str, usize> {
        let bytes = self.text.as_bytes();
        let end = name_end(bytes, self.at + 1);
        let value = match bytes.get(end..).and_then(<[u8]>::first_chunk) {
            Some([b'"', b':', b'!'..=u8::MAX, _]) => end + 2,
            Some([b'"', b':', b' ', b'!'..=u8::MAX]) => end + 3,
            _ => return Err(end),
        };
        let name = self.string_until(end).ok_or(end)?;
        self.at = value;
        Ok(name)
    }

    /// What is between the quote that is next and the one at `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn string_until(&self, end: usize) -> Option<&'s str> {
        Some(self.text.split_at_checked(end)?.0.split_at_checked(self.at + 1)?.1)
    }

    /// Names the habit from another format that is met here, or else says what was expected.
    #[cold]
    pub fn expected(self, expected: &'static str) -> Scanned {
        let rest = self.text.get(self.at..).unwrap_or_default();
        fault(match rest.chars().next() {
            None => "the input ends too early",
            Some('/' | '#') if !rest.starts_with('/') || rest.starts_with("//") || rest.starts_with("/*") => {
                "comments are not allowed"
            }
            Some('\'') => "strings need double quotes, not single quotes",
            Some('\u{201c}' | '\u{201d}' | '\u{201e}' | '\u{2018}' | '\u{2019}') => {
                "strings need straight double quotes, not typographic ones"
            }
            Some(other) if other.is_whitespace() || matches!(other, '\u{200b}' | '\u{feff}') => {
                "this invisible character is not white space in JSON"
            }
            // Python and JavaScript write these. After a minus sign, this is asked at the next letter.
            _ if rest.starts_with("NaN") || rest.starts_with("Infinity") => {
                "NaN and Infinity are not allowed, as JSON has only finite numbers"
            }
            _ => expected,
        })
    }

    /// Passes one value. It loops rather than recurses, so depth costs no stack.
    #[inline]
    pub fn value(&mut self, outline: &mut impl Outline) -> Scanned {
        // A copy that no other function sees can stay in registers.
        let mut copy = *self;
        let scanned = copy.members(outline);
        *self = copy;
        scanned
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn members(&mut self, outline: &mut impl Outline) -> Scanned {
        let mut inside = None;
        loop {
            let opened = self.beginning(outline)?;
            let mut is_first = opened.is_some();
            inside = opened.or(inside);
            loop {
                let Some(container) = inside else { return Ok(()) };
                let (close, complaint) =
                    if container == Tag::Array { (b']', "expected `,` or `]`") } else { (b'}', "expected `,` or `}`") };
                match self.peek() {
                    Some(byte) if byte == close => {
                        self.at += 1;
                        outline.close(self.at);
                        (is_first, inside) = (false, outline.inside());
                        continue;
                    }
                    _ if is_first => {}
                    Some(b',') => {
                        let comma = self.at;
                        self.at += 1;
                        if self.peek() == Some(close) {
                            self.at = comma;
                            return fault("a trailing comma is not allowed");
                        }
                    }
                    _ => return self.expected(complaint),
                }
                if container == Tag::Object {
                    self.key(outline)?;
                }
                break;
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn key(&mut self, outline: &mut impl Outline) -> Scanned {
        if self.peek() != Some(b'"') {
            return self.expected("expected a key in double quotes");
        }
        self.string(KEY, outline)?;
        if self.peek() != Some(b':') {
            return self.expected("expected `:`");
        }
        self.at += 1;
        Ok(())
    }

    /// Reads a scalar, or the opening of a container, whose kind it gives.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn beginning(&mut self, outline: &mut impl Outline) -> Result<Option<Tag>, Box<Issue>> {
        match self.peek() {
            Some(byte @ (b'[' | b'{')) => {
                let tag = if byte == b'[' { Tag::Array } else { Tag::Object };
                outline.open(tag, self.at)?;
                self.at += 1;
                return Ok(Some(tag));
            }
            Some(b'"') => self.string(0, outline)?,
            Some(b'-' | b'0'..=b'9') => {
                let start = self.at;
                self.number()?;
                outline.scalar(Tag::Number, 0, start..self.at);
            }
            _ => {
                let start = self.at;
                let Some(tag) = self.word() else { return self.expected("expected a value").map(|()| None) };
                outline.scalar(tag, 0, start..self.at);
            }
        }
        Ok(None)
    }

    /// Passes `true`, `false` or `null`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn word(&mut self) -> Option<Tag> {
        let (tag, length) = match self.text.as_bytes().get(self.at..)? {
            [b't', b'r', b'u', b'e', ..] => (Tag::True, 4),
            [b'f', b'a', b'l', b's', b'e', ..] => (Tag::False, 5),
            [b'n', b'u', b'l', b'l', ..] => (Tag::Null, 4),
            _ => return None,
        };
        self.at += length;
        Some(tag)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(clippy::manual_contains, reason = "`contains` calls memchr, which is slower for so few bytes")]
    fn take(&mut self, bytes: &[u8]) -> bool {
        let is_there = self.byte().is_some_and(|byte| bytes.iter().any(|other| *other == byte));
        self.at += usize::from(is_there);
        is_there
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn digits(&mut self) -> Scanned {
        if self.skip(|byte| byte.is_ascii_digit()) == 0 { self.expected("expected a digit") } else { Ok(()) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn number(&mut self) -> Scanned {
        self.take(b"-");
        if !self.take(b"0") {
            self.digits()?;
        } else if self.byte().is_some_and(|byte| byte.is_ascii_digit()) {
            return fault("a number must not have leading zeros");
        }
        if self.take(b".") {
            self.digits()?;
        }
        if self.take(b"eE") {
            self.take(b"+-");
            self.digits()?;
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn string(&mut self, flags: Flags, outline: &mut impl Outline) -> Scanned {
        let start = self.at;
        self.at = plain_end(self.text.as_bytes(), start + 1);
        if self.byte() == Some(b'"') {
            self.at += 1;
            outline.scalar(Tag::Quoted, flags, start..self.at);
        } else {
            let mut copy = *self;
            let scanned = copy.rest_of_string();
            self.at = copy.at;
            scanned?;
            outline.escaped(self.text, flags, start..self.at);
        }
        Ok(())
    }

    fn rest_of_string(&mut self) -> Scanned {
        loop {
            match self.byte() {
                Some(b'"') => break,
                Some(b'\\') => self.escape()?,
                Some(_) => return fault("a line break or other control character in a string must be escaped"),
                None => return self.expected(""),
            }
            self.at = plain_end(self.text.as_bytes(), self.at);
        }
        self.at += 1;
        Ok(())
    }

    fn escape(&mut self) -> Scanned {
        self.at += match &self.text.as_bytes()[self.at + 1..] {
            [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
            [b'u', a, b, c, d, ..] if [a, b, c, d].iter().all(|digit| digit.is_ascii_hexdigit()) => 6,
            _ => return fault("this is no escape; a backslash itself is written `\\\\`"),
        };
        Ok(())
    }
}

pub(super) const ONES: u64 = u64::from_ne_bytes([1; 8]);

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn word_at(bytes: &[u8], at: usize) -> Option<u64> {
    // In a loop, this takes one comparison for each word, where `get` takes two.
    if at > bytes.len().checked_sub(8)? {
        return None;
    }
    bytes[at..].first_chunk().copied().map(u64::from_le_bytes)
}

/// The first byte from `at` on that is not white space, with its position.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn visible(bytes: &[u8], at: usize) -> (usize, Option<u8>) {
    // Before the loop, so that compact text does not pay for setting that up.
    match bytes.get(at) {
        Some(byte @ b'!'..) => (at, Some(*byte)),
        _ => after_space(bytes, at),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn after_space(bytes: &[u8], mut at: usize) -> (usize, Option<u8>) {
    // As a `match`, these would become a jump table, which is slower than the comparisons.
    const OTHER_SPACES: u64 = 1 << b' ' | 1 << b'\r' | 1 << b'\t';
    while let Some(&byte) = bytes.get(at) {
        if byte > b' ' {
            return (at, Some(byte));
        } else if byte == b'\n' {
            at = after_indentation(bytes, at + 1);
        } else if OTHER_SPACES >> byte & 1 == 1 {
            at += 1;
        } else {
            return (at, Some(byte));
        }
    }
    (at, None)
}

/// Passes spaces eight at a time. It may leave some at the end of the text.
#[cfg_attr(not(debug_assertions), inline(always))]
fn after_indentation(bytes: &[u8], mut at: usize) -> usize {
    while let Some(word) = word_at(bytes, at) {
        let others = word ^ (ONES * u64::from(b' '));
        if others != 0 {
            return at + others.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at
}

/// Passes letters and underscores, eight at a time. It may stop early, but never passes what `plain_end` stops at.
///
/// That is all that most keys have, and it takes a third of the instructions.
#[cfg_attr(not(debug_assertions), inline(always))]
fn name_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(word) = word_at(bytes, at) {
        // With these bits flipped, a backslash becomes `@`, and joins all else that is below the letters.
        let found = (word ^ (ONES * 0x1c)).wrapping_sub(ONES * u64::from(b'A')) & (ONES << 7);
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at
}

/// The position of the next quote, backslash or control character, which is sought eight bytes at a time.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn plain_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(word) = word_at(bytes, at) {
        // With bit 1 flipped, a quote follows the control characters. The lowest top bit that is left marks the first.
        let low = (word ^ (ONES * 2)).wrapping_sub(ONES * 0x21);
        let backslash = (word ^ (ONES * u64::from(b'\\'))).wrapping_sub(ONES);
        let found = (low | backslash) & !word & (ONES << 7);
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while bytes.get(at).is_some_and(|byte| !matches!(byte, b'"' | b'\\' | ..b' ')) {
        at += 1;
    }
    at
}

#[cold]
fn fault(reason: &'static str) -> Scanned {
    Err(syntax("JSON", reason).into())
}
