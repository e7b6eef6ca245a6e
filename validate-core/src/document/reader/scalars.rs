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
    pub(super) fn plain_text(&mut self, want: &TypeHint) -> Option<&'de str> {
        if self.next == Next::Stream {
            return self.stream.plain_text();
        }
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

    /// An integer, for a type of up to 64 bits.
    pub(super) fn integer(&mut self, want: &TypeHint) -> Option<SmallNumber> {
        match self.next {
            Next::Stream => self.stream.integer(),
            _ => self.other_number(want),
        }
    }

    /// A number, for a float.
    pub(super) fn number(&mut self, want: &TypeHint) -> Option<SmallNumber> {
        match self.next {
            Next::Stream => self.stream.small_number(want),
            _ => self.other_number(want),
        }
    }

    #[inline(never)]
    fn other_number(&mut self, want: &TypeHint) -> Option<SmallNumber> {
        match self.next {
            #[cfg(feature = "query")]
            Next::Arena => self.position.as_ref()?.number(want),
            Next::Tree => self.traversal.as_mut()?.small_number(want),
            _ => None,
        }
    }

    pub(super) fn boolean(&mut self) -> Option<bool> {
        let event = match self.next {
            Next::Stream => self.stream.next_event_fast(Kinds::BOOLEAN)?,
            #[cfg(feature = "query")]
            Next::Arena => self.position.as_mut()?.event(&TypeHint::Kinds(Kinds::BOOLEAN))?,
            Next::Tree => return self.traversal.as_mut()?.boolean(),
            _ => return None,
        };
        if let Event::Bool(value) = event { Some(value) } else { None }
    }

    /// Passes a null, if that is next.
    pub(super) fn take_null(&mut self) -> bool {
        match (self.next, &self.traversal) {
            (Next::Stream, _) => self.stream.take_null(),
            (Next::Tree, Some(traversal)) => traversal.is_null(),
            #[cfg(feature = "query")]
            (Next::Arena, _) => self.position.as_ref().is_some_and(super::arena::ArenaCursor::is_null),
            _ => false,
        }
    }
}
