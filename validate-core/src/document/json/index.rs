//! Makes a tree of JSON text. Its tokens point into that text.

use super::escapes::unescape;
use super::scanner::{Outline, Scanned, Scanner};
use crate::document::text::unparsed;
use crate::document::tree::{Builder, Dialect, ESCAPED, Flags, Tag, Tree};
use crate::document::view::Scalar;
use crate::gate::RawReport;
use crate::report::Issue;
use crate::report::message as m;
use core::ops::Range;
use std::borrow::Cow;
use std::string::String;

pub(crate) fn parse(text: Cow<'_, str>, max_depth: usize) -> Result<Tree<'_>, RawReport> {
    let mut scanner = Scanner { text: &text, at: 0 };
    let mut builder = Builder::new(max_depth);
    // Most JSON has a value for every six bytes or more. A short text strays further from that.
    builder.reserve(text.len() / 6 + 8);
    match document(&mut scanner, &mut builder) {
        Ok(()) => Ok(builder.finish(Dialect::Json).with_source(text)),
        Err(issue) => {
            let length = text.get(scanner.at..).and_then(|rest| rest.chars().next()).map_or(0, char::len_utf8);
            Err(unparsed(&text, scanner.at..scanner.at + length, *issue))
        }
    }
}

fn document(scanner: &mut Scanner<'_>, builder: &mut Builder) -> Scanned {
    if scanner.peek().is_none() {
        return Err(Issue::of(&m::NO_INPUT).into());
    }
    scanner.value(builder)?;
    scanner.peek().map_or(Ok(()), |_| scanner.expected("there is more text after the value"))
}

impl Outline for Builder {
    #[inline]
    fn open(&mut self, tag: Tag, at: usize) -> Scanned {
        Ok(self.open(tag, 0, at..at + 1)?)
    }

    #[inline]
    fn close(&mut self, end: usize) {
        self.close(end);
    }

    #[inline]
    fn inside(&self) -> Option<Tag> {
        self.inside()
    }

    #[inline]
    fn scalar(&mut self, tag: Tag, flags: Flags, span: Range<usize>) {
        self.push(tag, flags, span);
    }

    fn escaped(&mut self, text: &str, flags: Flags, span: Range<usize>) {
        let mut unescaped = String::new();
        let scalar = unescape(text, span.start, &mut unescaped).map(|_| Scalar::Text(unescaped.into()));
        self.scalar(scalar.unwrap_or(Scalar::BrokenText), flags | ESCAPED, span);
    }
}
