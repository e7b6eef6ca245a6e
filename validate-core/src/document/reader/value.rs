//! Reads a `serde_json::Value` where it is.
//!
//! It takes only a value of the very kind that a type asks for. For anything else the reader gives up, and the `Value` is
//! read again as a tree, which can convert it or tell what is wrong with it. The reader also gives up where a type leaves
//! something unread, since that has not been held against the limit on depth.

use super::containers::OpenContainer;
use super::event::Event;
use super::{Next, Reader};
use crate::document::de_error::{Names, TypeHint, Width};
use crate::document::json::numeral::SmallNumber;
use crate::document::kinds::Kinds;
use crate::document::value::is_within;
use core::slice;
use serde_json::{Map, Value, map};
use std::string::String;

impl<'de> Reader<'_, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_in_value(&self) -> bool {
        matches!(self.next, Next::Value | Next::ValueKey)
    }

    /// Passes a scalar of a wanted kind. A container is left for `enter_value`.
    pub(super) fn value_event(&mut self, want: &TypeHint) -> Option<Event<'de>> {
        let kinds = want.kinds();
        let event = match self.unread? {
            Value::Array(_) if kinds.has(Kinds::ARRAY) => return (self.stream.room > 0).then_some(Event::Items),
            Value::Object(_) if kinds.has(Kinds::OBJECT) => return (self.stream.room > 0).then_some(Event::Entries),
            Value::Number(_) if kinds.has(Kinds::DECIMAL) => self.value_number()?.into(),
            Value::Number(_) if kinds.has(Kinds::INTEGER) => self.value_integer()?.into(),
            Value::String(text) if kinds.has(Kinds::STRING) => Event::Text(text),
            Value::Bool(value) if kinds.has(Kinds::BOOLEAN) => Event::Bool(*value),
            Value::Null if kinds.has(Kinds::NULL) => Event::Unit,
            _ => return None,
        };
        self.unread = None;
        Some(event)
    }

    /// Passes an integer, if that is next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn value_integer(&mut self) -> Option<SmallNumber> {
        let number = self.unread?.as_number()?;
        let integer = match number.as_u64() {
            Some(integer) => SmallNumber::Unsigned(integer),
            None => SmallNumber::Negative(number.as_i64()?),
        };
        self.unread = None;
        Some(integer)
    }

    /// Passes any number, if that is next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn value_number(&mut self) -> Option<SmallNumber> {
        let number = self.unread?.as_number()?;
        if !number.is_f64() {
            return self.value_integer();
        }
        self.unread = None;
        number.as_f64().map(SmallNumber::Float)
    }

    /// Passes any value that is within the limit on depth.
    pub(super) fn skip_value(&mut self) -> bool {
        self.unread.take().is_some_and(|value| is_within(value, self.stream.room)) || self.stream.give_up()
    }

    /// A key, which holds an integer or a boolean if one is wanted.
    pub(super) fn value_key_event(&mut self, want: &TypeHint) -> Option<Event<'de>> {
        match *want {
            TypeHint::Integer(Width { bits: ..128, .. }) | TypeHint::Kinds(Kinds::BOOLEAN) => self.lent_key_event(want),
            _ => want.kinds().has(Kinds::STRING).then_some(Event::Text(self.key)),
        }
    }

    /// Opens an array, if that is next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn enter_value_array(&mut self, container: &mut OpenContainer<'de>) -> bool {
        let (Some(Value::Array(items)), 1..) = (self.unread, self.stream.room) else { return false };
        (self.unread, self.stream.room) = (None, self.stream.room - 1);
        *container = OpenContainer::Items(items.iter());
        true
    }

    /// Opens an object, if that is next. `fields` are those of a struct.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn enter_value_object(&mut self, fields: Option<Names>, container: &mut OpenContainer<'de>) -> bool {
        let (Some(Value::Object(entries)), 1..) = (self.unread, self.stream.room) else { return false };
        (self.unread, self.stream.room) = (None, self.stream.room - 1);
        *container = OpenContainer::Entries(entries.iter());
        !self.stream.is_strict() || self.admit_value_keys(entries, fields)
    }

    /// Gives up on a key that is no field. The object stays open all the same.
    #[inline(never)]
    fn admit_value_keys(&mut self, entries: &Map<String, Value>, fields: Option<Names>) -> bool {
        if fields.is_some_and(|fields| entries.keys().any(|key| !fields.contains(&key.as_str()))) {
            self.stream.give_up()
        }
        true
    }

    /// Goes to an enum's tag, and tells whether that is the key of some content.
    pub(super) fn open_value_enum(&mut self) -> Option<bool> {
        match self.unread? {
            Value::String(_) => Some(false),
            Value::Object(entries) if entries.len() == 1 => {
                (self.unread, self.stream.room) = (None, self.stream.room.checked_sub(1)?);
                Some(self.next_value_key(&mut entries.iter()))
            }
            _ => None,
        }
    }

    /// Goes to the next item. An item that was left unread ends the array, and `close_value` refuses that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_value_item(&mut self, items: &mut slice::Iter<'de, Value>) -> bool {
        if self.unread.is_some() {
            return false;
        }
        self.unread = items.next();
        self.unread.is_some()
    }

    /// The same for an object's next key.
    #[inline(never)]
    pub(super) fn next_value_key(&mut self, entries: &mut map::Iter<'de>) -> bool {
        if self.unread.is_some() {
            return false;
        }
        let Some((key, value)) = entries.next() else { return false };
        (self.next, self.key, self.unread) = (Next::ValueKey, key, Some(value));
        true
    }

    /// Ends a container of which that many members are left, and tells whether all of it was read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close_value(&mut self, left: usize) -> bool {
        let is_read = left == 0 && self.unread.is_none();
        self.stream.room += usize::from(is_read);
        is_read
    }
}
