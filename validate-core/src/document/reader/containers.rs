//! Moves the reader through an array or an object that is open, and out of it.

use super::event::Event;
use super::{ARRAY, Next, OBJECT, Reader};
use crate::document::de_error::{DeError, DeErrorKind};

impl Reader<'_, '_> {
    /// Goes to an array's next item. Bad syntax ends the array, and `finish` refuses it.
    pub(super) fn next_item(&mut self) -> bool {
        #[cfg(feature = "query")]
        if let Some(position) = &mut self.position {
            return position.advance();
        }
        match &mut self.traversal {
            None => self.stream.has_member(ARRAY),
            Some(traversal) => traversal.advance(),
        }
    }

    /// Goes to an object's next key.
    pub(super) fn next_key(&mut self) -> bool {
        match if self.next == Next::Stream { self.stream.key_fast() } else { None } {
            Some(Some(key)) => {
                (self.next, self.key) = (Next::Key, key);
                !self.stream.is_strict() || self.stream.admit(key)
            }
            Some(None) => false,
            None => self.next_other_key(),
        }
    }

    #[inline(never)]
    fn next_other_key(&mut self) -> bool {
        #[cfg(feature = "query")]
        if let Some(position) = &mut self.position {
            let has_key = position.advance();
            (self.next, self.key) = (if has_key { Next::ArenaKey } else { Next::Arena }, position.key());
            return has_key;
        }
        self.next_rare_key()
    }

    #[inline(never)]
    fn next_rare_key(&mut self) -> bool {
        match (self.next, &mut self.traversal) {
            (Next::Stream, _) => {
                match self.stream.key(&mut self.scratch) {
                    Some(Event::Text(key)) => (self.next, self.key) = (Next::Key, key),
                    Some(_) => self.next = Next::EscapedKey,
                    None => return false,
                }
                true
            }
            (Next::Tree, Some(traversal)) => traversal.advance(),
            (Next::WrapperStart, _) => {
                self.next = Next::WrapperKey;
                true
            }
            _ => false,
        }
    }

    /// Goes from a key to its value.
    #[inline]
    pub(super) fn next_value(&mut self) {
        if self.next != Next::Stream {
            self.next_other_value();
        }
    }

    #[inline(never)]
    fn next_other_value(&mut self) {
        match (self.next, &mut self.traversal) {
            (Next::Tree, Some(traversal)) => traversal.advance_to_value(),
            (Next::Key | Next::EscapedKey, _) => self.next = Next::Stream,
            #[cfg(feature = "query")]
            (Next::Arena | Next::ArenaKey, _) => self.next = Next::Arena,
            _ => self.next = Next::WrapperText,
        }
    }

    /// Ends a container of an arena. `None` if none is being read, and else whether all its members were read.
    #[cfg(feature = "query")]
    fn close_in_arena(&mut self) -> Option<bool> {
        let is_read = self.position.as_mut()?.close();
        self.next = Next::Arena;
        Some(is_read)
    }

    /// Gets back to the document, and tells whether a wrapper was being read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume(&mut self) -> bool {
        let next = core::mem::replace(&mut self.next, if self.traversal.is_some() { Next::Tree } else { Next::Stream });
        matches!(next, Next::WrapperStart | Next::WrapperKey | Next::WrapperText)
    }

    /// Ends a container whose visitor is content.
    pub(super) fn close(&mut self, bracket: u8) -> Result<(), DeError> {
        if self.next == Next::Stream && self.stream.close_fast(bracket) { Ok(()) } else { self.close_other(bracket) }
    }

    #[inline(never)]
    fn close_other(&mut self, bracket: u8) -> Result<(), DeError> {
        #[cfg(feature = "query")]
        if let Some(is_read) = self.close_in_arena() {
            return if is_read || self.stream.give_up() { Ok(()) } else { Err(self.refusal()) };
        }
        match (self.resume(), &mut self.traversal) {
            (true, _) => Ok(()),
            (_, Some(traversal)) => traversal.close(bracket == ARRAY),
            (_, None) if self.stream.close(bracket) => Ok(()),
            (_, None) => Err(self.refusal()),
        }
    }

    /// As `close`, but keeps a refusal for `finish`. Code that is generated for each struct thus never has
    /// to drop the struct that it has just made.
    pub(super) fn close_struct(&mut self, bracket: u8) {
        if let Err(refusal) = self.close(bracket) {
            self.late.get_or_insert(refusal);
            self.stream.give_up()
        }
    }

    /// Ends a struct, whose visitor may have refused.
    pub(super) fn end_struct(&mut self, bracket: u8, refusal: Option<&mut DeError>) {
        if refusal.is_some() || self.next != Next::Stream || !self.stream.close_fast(bracket) {
            self.end_other_struct(bracket, refusal);
        }
    }

    #[inline(never)]
    fn end_other_struct(&mut self, bracket: u8, refusal: Option<&mut DeError>) {
        match refusal {
            Some(refusal) => {
                *refusal = self.abandon(bracket, core::mem::replace(refusal, DeError::new(DeErrorKind::Value)))
            }
            None => self.close_struct(bracket),
        }
    }

    /// Ends a container whose visitor has refused.
    #[cold]
    pub(super) fn abandon(&mut self, bracket: u8, refusal: DeError) -> DeError {
        #[cfg(feature = "query")]
        if self.close_in_arena().is_some() {
            self.leave_arena();
            return self.settle(refusal);
        }
        match (self.resume(), &mut self.traversal) {
            (true, _) => {}
            (_, Some(traversal)) => return traversal.abandon(refusal),
            (_, None) => drop(self.stream.close(bracket)),
        }
        self.settle(refusal)
    }

    /// As `abandon`. serde_json leaves an enum's bracket unread.
    #[cold]
    pub(super) fn abandon_enum(&mut self, refusal: DeError) -> DeError {
        if self.traversal.is_some() {
            return self.abandon(OBJECT, refusal);
        }
        self.resume();
        self.stream.leave(OBJECT);
        self.settle(refusal)
    }
}
