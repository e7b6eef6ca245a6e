//! Finds the positions of the values in JSON text, which serde_json does not tell.
//!
//! Escapes and floats are still read by serde_json, so both agree on every value.

use super::text::{syntax, unparsed};
use crate::report::message as m;
use crate::report::{Issue, Report};
use crate::schema::document::tree::{Builder, Dialect, KEY, Scalar, Tag, Tree};
use std::borrow::Cow;
use std::boxed::Box;

pub(super) fn parse(text: Cow<'_, str>, max_depth: usize) -> Result<Tree<'_>, Report> {
    let mut scanner = Scanner { text: &text, at: 0, builder: Builder::new(max_depth) };
    // Most JSON has a value for every six bytes or more.
    scanner.builder.reserve(text.len() / 6);
    match scanner.document() {
        Ok(()) => Ok(scanner.builder.finish(Dialect::Json).with_source(text)),
        Err(issue) => {
            let length = text.get(scanner.at..).and_then(|rest| rest.chars().next()).map_or(0, char::len_utf8);
            Err(unparsed(&text, scanner.at..scanner.at + length, *issue))
        }
    }
}

struct Scanner<'s> {
    text: &'s str,
    at: usize,
    builder: Builder,
}

type Scanned = Result<(), Box<Issue>>;

impl Scanner<'_> {
    #[inline]
    fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline]
    fn skip(&mut self, test: impl Fn(u8) -> bool) -> usize {
        let count = self.text.as_bytes()[self.at..].iter().take_while(|byte| test(**byte)).count();
        self.at += count;
        count
    }

    /// The next byte that is not white space.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match self.byte()? {
                byte @ b'!'.. => return Some(byte),
                b' ' | b'\n' | b'\r' | b'\t' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    /// Goes to the next quote, backslash or control character, eight bytes at a time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip_plain_text(&mut self) {
        const ONES: u64 = u64::from_ne_bytes([1; 8]);
        // The lowest top bit that is set marks the first byte below `limit`.
        let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word & (ONES << 7);
        while let Some(chunk) = self.text.as_bytes().get(self.at..).and_then(<[u8]>::first_chunk) {
            let word = u64::from_le_bytes(*chunk);
            let found = below(word, b' ')
                | below(word ^ (ONES * u64::from(b'"')), 1)
                | below(word ^ (ONES * u64::from(b'\\')), 1);
            self.at += found.trailing_zeros() as usize / 8;
            if found != 0 {
                return;
            }
        }
        self.skip(|byte| byte != b'"' && byte != b'\\' && byte >= b' ');
    }

    /// Names the habit from another format that is met here, or else says what was expected.
    #[cold]
    fn expected(&self, expected: &'static str) -> Scanned {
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
            _ => expected,
        })
    }

    /// Loops rather than recurses, so depth costs no stack.
    fn document(&mut self) -> Scanned {
        if self.peek().is_none() {
            return Err(Issue::of(&m::NO_INPUT).into());
        }
        loop {
            let mut is_first = self.value()?;
            loop {
                let Some(container) = self.builder.inside() else {
                    return self.peek().map_or(Ok(()), |_| self.expected("there is more text after the value"));
                };
                let (close, complaint) =
                    if container == Tag::Array { (b']', "expected `,` or `]`") } else { (b'}', "expected `,` or `}`") };
                match self.peek() {
                    Some(byte) if byte == close => {
                        self.at += 1;
                        self.builder.close(self.at);
                        is_first = false;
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
                    self.key()?;
                }
                break;
            }
        }
    }

    #[inline]
    fn key(&mut self) -> Scanned {
        if self.peek() != Some(b'"') {
            return self.expected("expected a key in double quotes");
        }
        self.string(KEY)?;
        if self.peek() != Some(b':') {
            return self.expected("expected `:`");
        }
        self.at += 1;
        Ok(())
    }

    /// Reads a scalar, or the opening of a container, and tells which.
    #[inline]
    fn value(&mut self) -> Result<bool, Box<Issue>> {
        match self.peek() {
            Some(byte @ (b'[' | b'{')) => {
                self.builder.open(if byte == b'[' { Tag::Array } else { Tag::Object }, 0, self.at..self.at + 1)?;
                self.at += 1;
                return Ok(true);
            }
            Some(b'"') => self.string(0),
            Some(b'-' | b'0'..=b'9') => self.number(),
            _ => self.word(),
        }
        .map(|()| false)
    }

    fn word(&mut self) -> Scanned {
        let words = [("true", Tag::True), ("false", Tag::False), ("null", Tag::Null)];
        let Some((word, tag)) = words.into_iter().find(|(word, _)| self.text[self.at..].starts_with(word)) else {
            return self.expected("expected a value");
        };
        self.builder.push(tag, 0, self.at..self.at + word.len());
        self.at += word.len();
        Ok(())
    }

    #[inline]
    #[allow(clippy::manual_contains, reason = "`contains` calls memchr, which is slower for so few bytes")]
    fn take(&mut self, bytes: &[u8]) -> bool {
        let is_there = self.byte().is_some_and(|byte| bytes.iter().any(|other| *other == byte));
        self.at += usize::from(is_there);
        is_there
    }

    #[inline]
    fn digits(&mut self) -> Scanned {
        if self.skip(|byte| byte.is_ascii_digit()) == 0 { self.expected("expected a digit") } else { Ok(()) }
    }

    #[inline]
    fn number(&mut self) -> Scanned {
        let start = self.at;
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
        self.builder.push(Tag::Number, 0, start..self.at);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn string(&mut self, flags: u8) -> Scanned {
        let start = self.at;
        self.at += 1;
        self.skip_plain_text();
        if self.byte() != Some(b'"') {
            return self.escaped_string(start, flags);
        }
        self.at += 1;
        self.builder.push(Tag::Quoted, flags, start..self.at);
        Ok(())
    }

    fn escaped_string(&mut self, start: usize, flags: u8) -> Scanned {
        loop {
            self.skip_plain_text();
            match self.byte() {
                Some(b'"') => break,
                Some(b'\\') => self.escape()?,
                Some(_) => return fault("a line break or other control character in a string must be escaped"),
                None => return self.expected(""),
            }
        }
        self.at += 1;
        let text = serde_json::from_str(&self.text[start..self.at]).map_or(Scalar::BrokenText, Scalar::Text);
        self.builder.scalar(text, flags, start..self.at);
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

#[cold]
fn fault(reason: &'static str) -> Scanned {
    Err(syntax("JSON", reason).into())
}
