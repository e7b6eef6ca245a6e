//! Moves the reader into an array or an object, through it, and out of it.
//!
//! As in `scalars`, the usual case of each source calls nothing or ends in a call, and the rest is in other functions.

use super::event::{Event, wrapper};
use super::keys::Seen;
use super::{ARRAY, Next, OBJECT, Reader};
use crate::document::de_error::{DeError, DeErrorKind, Names, TypeHint};
use crate::document::kinds::Kinds;

/// What the reader knows of one open container. It stays in the frame of the call that reads the container, so the reader
/// needs no stack of its own for it. It owns nothing, so generated code has nothing to drop.
#[repr(u8)]
pub(super) enum OpenContainer {
    /// Nothing, as the source keeps its own position.
    Plain,
    /// An object of JSON text under `strict()`.
    Watched(Seen),
}

impl<'de> Reader<'_, 'de> {
    /// Opens a list. Anything else is kept for `instead`.
    pub(super) fn open_list(&mut self, want: &TypeHint) -> bool {
        let is_open = self.next == Next::Stream && self.stream.next_event_fast(Kinds::ARRAY).is_some();
        is_open || self.open_other_list(want, "")
    }

    #[inline(never)]
    fn open_other_list(&mut self, want: &TypeHint, name: &'static str) -> bool {
        self.open_other(want, name, &mut OpenContainer::Plain).is_some()
    }

    /// The same, for a tuple struct of that name.
    pub(super) fn open_tuple_struct(&mut self, name: &'static str, length: usize) -> bool {
        match self.next {
            _ if name == wrapper::SUBTREE => {
                self.instead = Some(self.subtree());
                false
            }
            // Only a tree has a use for the name.
            Next::Tree => self.open_other_list(&TypeHint::Tuple(length), name),
            _ => self.open_list(&TypeHint::Tuple(length)),
        }
    }

    /// Opens a map. Anything else is kept for `instead`.
    pub(super) fn open_map(&mut self, container: &mut OpenContainer) -> bool {
        self.open_object_fast(None, container)
            || self.open_other(&TypeHint::Kinds(Kinds::OBJECT), "", container).is_some()
    }

    /// Opens a struct, and gives the bracket that will end it. Anything else is kept for `instead`.
    pub(super) fn open_struct(
        &mut self,
        name: &'static str,
        fields: Names,
        container: &mut OpenContainer,
    ) -> Option<u8> {
        if self.open_object_fast(Some(fields), container) {
            return Some(OBJECT);
        }
        self.open_other_struct(name, fields, container)
    }

    #[inline(never)]
    fn open_other_struct(&mut self, name: &'static str, fields: Names, container: &mut OpenContainer) -> Option<u8> {
        self.open_other(&TypeHint::Struct(fields), name, container)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_object_fast(&mut self, fields: Option<Names>, container: &mut OpenContainer) -> bool {
        match self.next {
            Next::Stream if self.stream.next_event_fast(Kinds::OBJECT).is_some() => {
                self.watch(fields, container);
                true
            }
            _ => false,
        }
    }

    /// Opens a container of a wanted kind, and gives the bracket that will end it.
    #[inline(never)]
    fn open_other(&mut self, want: &TypeHint, name: &'static str, container: &mut OpenContainer) -> Option<u8> {
        let fields = if let TypeHint::Struct(fields) = *want { Some(fields) } else { None };
        let bracket = match self.next_other_event(want, name) {
            Ok(Event::Entries) if want.kinds().has(Kinds::OBJECT) => OBJECT,
            Ok(Event::Items) if fields.is_some() || want.kinds().has(Kinds::ARRAY) => ARRAY,
            other => {
                self.instead = Some(other);
                return None;
            }
        };
        if bracket == OBJECT {
            self.enter(fields, container);
        }
        Some(bracket)
    }

    /// Begins the object that an event has announced.
    pub(super) fn enter(&self, fields: Option<Names>, container: &mut OpenContainer) {
        if self.next == Next::Stream {
            self.watch(fields, container);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn watch(&self, fields: Option<Names>, container: &mut OpenContainer) {
        if let Some(keys) = &self.stream.keys {
            *container = OpenContainer::Watched(keys.open(fields));
        }
    }

    /// Goes to an array's next item. Bad syntax ends the array, and `finish` refuses it.
    pub(super) fn next_item(&mut self) -> bool {
        if self.next == Next::Stream { self.stream.has_member(ARRAY) } else { self.next_other_item() }
    }

    #[inline(never)]
    fn next_other_item(&mut self) -> bool {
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
    pub(super) fn next_key(&mut self, container: &mut OpenContainer) -> bool {
        match container {
            _ if self.next != Next::Stream => self.next_other_key(),
            OpenContainer::Watched(seen) => self.next_watched_key(seen),
            OpenContainer::Plain => self.next_json_key(),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_json_key(&mut self) -> bool {
        if !self.stream.has_key() {
            return false;
        }
        match self.stream.scanner.plain_name() {
            Ok(key) => (self.next, self.key) = (Next::Key, key),
            Err(from) => return self.rest_of_key(from),
        }
        true
    }

    /// Reads any key, which is known to be plain before `from`.
    #[inline(never)]
    fn rest_of_key(&mut self, from: usize) -> bool {
        match self.stream.key(from, &mut self.scratch) {
            Some(Event::Text(key)) => (self.next, self.key) = (Next::Key, key),
            Some(_) => self.next = Next::Escaped,
            None => return false,
        }
        true
    }

    #[inline(never)]
    fn next_watched_key(&mut self, seen: &mut Seen) -> bool {
        if !self.stream.has_key() {
            return false;
        }
        match self.stream.scanner.plain_name() {
            Ok(key) => (self.next, self.key) = (Next::Key, key),
            Err(from) => return self.rest_of_watched_key(from, seen),
        }
        seen.admit_expected(self.key) || self.admit_key(seen)
    }

    #[inline(never)]
    fn rest_of_watched_key(&mut self, from: usize, seen: &mut Seen) -> bool {
        self.rest_of_key(from) && self.admit_key(seen)
    }

    /// Gives up on the key that has been passed, unless it may stand.
    #[inline(never)]
    fn admit_key(&mut self, seen: &mut Seen) -> bool {
        let key = if self.next == Next::Key { self.key } else { &self.scratch.text };
        self.stream.keys.as_mut().is_none_or(|keys| keys.admit(seen, key)) || self.stream.give_up()
    }

    #[inline(never)]
    fn next_other_key(&mut self) -> bool {
        #[cfg(feature = "query")]
        if let Some(position) = &mut self.position {
            let has_key = position.advance();
            (self.next, self.key) = (if has_key { Next::ArenaKey } else { Next::Arena }, position.key());
            return has_key;
        }
        match (self.next, &mut self.traversal) {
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
            (Next::Key | Next::Escaped, _) => self.next = Next::Stream,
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
    pub(super) fn close(&mut self, bracket: u8, container: &OpenContainer) -> Result<(), DeError> {
        if self.close_fast(bracket, container) { Ok(()) } else { self.close_other(bracket, container) }
    }

    /// The same for an array.
    pub(super) fn close_list(&mut self) -> Result<(), DeError> {
        if self.close_fast(ARRAY, &OpenContainer::Plain) {
            Ok(())
        } else {
            self.close_other(ARRAY, &OpenContainer::Plain)
        }
    }

    /// Ends a container that has nothing left to read or to compare. Otherwise nothing is passed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_fast(&mut self, bracket: u8, container: &OpenContainer) -> bool {
        let has_keys_to_compare = match container {
            OpenContainer::Plain => false,
            OpenContainer::Watched(seen) => self.stream.keys.as_ref().is_some_and(|keys| !keys.is_settled(seen)),
        };
        !has_keys_to_compare && self.next == Next::Stream && self.stream.close_fast(bracket)
    }

    #[inline(never)]
    fn close_other(&mut self, bracket: u8, container: &OpenContainer) -> Result<(), DeError> {
        #[cfg(feature = "query")]
        if let Some(is_read) = self.close_in_arena() {
            return if is_read || self.stream.give_up() { Ok(()) } else { Err(self.refusal()) };
        }
        self.compare_keys(container);
        match (self.resume(), &mut self.traversal) {
            (true, _) => Ok(()),
            (_, Some(traversal)) => traversal.close(bracket == ARRAY),
            (_, None) if self.stream.close(bracket) => Ok(()),
            (_, None) => Err(self.refusal()),
        }
    }

    /// Gives up on a watched object in which a key may be repeated.
    fn compare_keys(&mut self, container: &OpenContainer) {
        if let (OpenContainer::Watched(seen), Some(keys)) = (container, &mut self.stream.keys)
            && !keys.close(seen)
        {
            self.stream.give_up()
        }
    }

    /// As `close`, but keeps a refusal for `finish`. Code that is generated for each struct thus never has
    /// to drop the struct that it has just made.
    fn close_struct(&mut self, bracket: u8, container: &OpenContainer) {
        if let Err(refusal) = self.close(bracket, container) {
            self.late.get_or_insert(refusal);
            self.stream.give_up()
        }
    }

    /// The same, for the object around a variant's content.
    pub(super) fn close_enum(&mut self) {
        self.close_struct(OBJECT, &OpenContainer::Plain);
    }

    /// Ends a struct, whose visitor may have refused.
    pub(super) fn end_struct(&mut self, bracket: u8, container: &OpenContainer, refusal: Option<&mut DeError>) {
        if refusal.is_some() || !self.close_fast(bracket, container) {
            self.end_other_struct(bracket, container, refusal);
        }
    }

    #[inline(never)]
    fn end_other_struct(&mut self, bracket: u8, container: &OpenContainer, refusal: Option<&mut DeError>) {
        match refusal {
            Some(refusal) => {
                *refusal =
                    self.abandon(bracket, container, core::mem::replace(refusal, DeError::new(DeErrorKind::Value)))
            }
            None => self.close_struct(bracket, container),
        }
    }

    /// Ends a container whose visitor has refused.
    #[cold]
    pub(super) fn abandon(&mut self, bracket: u8, container: &OpenContainer, refusal: DeError) -> DeError {
        #[cfg(feature = "query")]
        if self.close_in_arena().is_some() {
            self.leave_for_tree();
            return self.settle(refusal);
        }
        self.compare_keys(container);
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
            return self.abandon(OBJECT, &OpenContainer::Plain, refusal);
        }
        self.resume();
        self.stream.leave();
        self.settle(refusal)
    }
}
