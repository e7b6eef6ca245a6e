//! Reads the commonest scalars without making an `Event` of them.
//!
//! Each function passes a value only if `next_event` would give the same, and leaves anything else to that. It asks for
//! the source and then ends in a call or in a few instructions, so that no source saves the registers of another.

use super::event::Event;
use super::{Next, Reader};
use crate::document::de_error::TypeHint;
use crate::document::json::numeral::SmallNumber;
use crate::document::kinds::Kinds;

impl<'de> Reader<'_, 'de> {
    /// A key or a string that stands in the input as it is.
    #[inline]
    pub(super) fn plain_text(&mut self, want: &TypeHint) -> Option<&'de str> {
        if self.next == Next::Stream { self.json_text() } else { self.other_text(want) }
    }

    #[inline(never)]
    fn other_text(&mut self, want: &TypeHint) -> Option<&'de str> {
        match self.next {
            Next::Key => {
                self.next = Next::Stream;
                Some(self.key)
            }
            #[cfg(feature = "query")]
            Next::Arena => self.position.as_ref()?.text(),
            #[cfg(feature = "query")]
            Next::ArenaKey => Some(self.key),
            Next::Tree => self.traversal.as_mut()?.plain_text(want),
            _ => None,
        }
    }

    #[inline(never)]
    fn json_text(&mut self) -> Option<&'de str> {
        let scanner = &mut self.stream.scanner;
        if scanner.byte()? != b'"' {
            return None;
        }
        match scanner.plain_string(scanner.at + 1) {
            Ok(text) => Some(text),
            Err(escape) => self.keep_escaped(escape),
        }
    }

    /// Reads a string with escapes for `next_event`, which then need not seek the first of them again.
    #[inline(never)]
    fn keep_escaped(&mut self, escape: usize) -> Option<&'de str> {
        if self.stream.unescape(escape, &mut self.scratch) {
            self.next = Next::Escaped;
        }
        None
    }

    /// An integer, for an unsigned type of up to 64 bits.
    #[inline]
    pub(super) fn unsigned(&mut self, want: &TypeHint) -> Option<u64> {
        if self.next == Next::Stream { self.stream.unsigned() } else { self.other_unsigned(want) }
    }

    #[inline(never)]
    fn other_unsigned(&mut self, want: &TypeHint) -> Option<u64> {
        if let SmallNumber::Unsigned(number) = self.other_number(want)? { Some(number) } else { None }
    }

    /// The same for a signed type.
    #[inline]
    pub(super) fn signed(&mut self, want: &TypeHint) -> Option<i64> {
        if self.next == Next::Stream { self.stream.signed() } else { self.other_signed(want) }
    }

    #[inline(never)]
    fn other_signed(&mut self, want: &TypeHint) -> Option<i64> {
        match self.other_number(want)? {
            SmallNumber::Unsigned(number) => number.try_into().ok(),
            SmallNumber::Negative(number) => Some(number),
            SmallNumber::Float(_) => None,
        }
    }

    /// A number, for a float.
    #[inline]
    pub(super) fn number(&mut self, want: &TypeHint) -> Option<SmallNumber> {
        match self.next {
            Next::Stream => self.stream.small_number(want),
            _ => self.other_float(want),
        }
    }

    #[inline(never)]
    fn other_float(&mut self, want: &TypeHint) -> Option<SmallNumber> {
        self.other_number(want)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn other_number(&mut self, want: &TypeHint) -> Option<SmallNumber> {
        match self.next {
            #[cfg(feature = "query")]
            Next::Arena => self.position.as_ref()?.number(want),
            Next::Tree => self.traversal.as_mut()?.small_number(want),
            _ => None,
        }
    }

    pub(super) fn boolean(&mut self) -> Option<bool> {
        if self.next != Next::Stream {
            return self.other_boolean();
        }
        if let Event::Bool(value) = self.stream.next_event_fast(Kinds::BOOLEAN)? { Some(value) } else { None }
    }

    #[inline(never)]
    fn other_boolean(&mut self) -> Option<bool> {
        match self.next {
            #[cfg(feature = "query")]
            Next::Arena => match self.position.as_mut()?.event(&TypeHint::Kinds(Kinds::BOOLEAN))? {
                Event::Bool(value) => Some(value),
                _ => None,
            },
            Next::Tree => self.traversal.as_mut()?.boolean(),
            _ => None,
        }
    }

    /// Passes a null, if that is next.
    #[inline]
    pub(super) fn take_null(&mut self) -> bool {
        if self.next == Next::Stream { self.stream.take_null() } else { self.is_other_null() }
    }

    #[inline(never)]
    fn is_other_null(&self) -> bool {
        match (self.next, &self.traversal) {
            (Next::Tree, Some(traversal)) => traversal.is_null(),
            #[cfg(feature = "query")]
            (Next::Arena, _) => self.position.as_ref().is_some_and(super::arena::ArenaCursor::is_null),
            _ => false,
        }
    }
}
