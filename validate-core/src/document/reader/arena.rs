//! Values that were sorted out of flat pairs, and the reader's way through them.
//!
//! An entry links to its members and to the next one, so a pair can join a list or a struct that was begun earlier.

use super::event::Event;
use crate::document::de_error::TypeHint;
use crate::document::json::numeral::SmallNumber;
use crate::document::kinds::Kinds;
use crate::report::Number;
use std::string::String;
use std::vec::Vec;

/// The first entry. No link leads to it but a `parent`, so in the others it means that there is none.
pub(crate) const ROOT: u32 = 0;

/// How many entries need no allocation.
const INLINE: usize = 8;

#[derive(Clone, Copy)]
pub(crate) enum Value<'a> {
    /// An entry that is passed over, as if it had not been sent.
    Unset,
    /// The value of an unknown field, which a type may only skip.
    Unread,
    Null,
    Bool(bool),
    U64(u64),
    I64(i64),
    F64(f64),
    Text(&'a str),
    /// A text that the arena [keeps](Arena::keep).
    Kept(usize),
    List,
    Object,
}

impl Value<'_> {
    /// `None` for an integer beyond 64 bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of_number(number: Number) -> Option<Self> {
        match number.as_i128() {
            Some(integer) => u64::try_from(integer).map(Self::U64).or(i64::try_from(integer).map(Self::I64)).ok(),
            None if number.as_u128().is_some() => None,
            None => Some(Self::F64(number.to_f64())),
        }
    }
}

#[derive(Clone, Copy)]
struct Entry<'a> {
    key: &'a str,
    value: Value<'a>,
    parent: u32,
    next: u32,
    first: u32,
    last: u32,
    /// The number under which the sorter knows a list or an object.
    container: u32,
}

const EMPTY: Entry<'_> = Entry { key: "", value: Value::Object, parent: 0, next: 0, first: 0, last: 0, container: 0 };

pub(crate) struct Arena<'a> {
    inline: [Entry<'a>; INLINE],
    more: Vec<Entry<'a>>,
    len: u32,
    kept: Vec<String>,
}

impl<'a> Arena<'a> {
    /// An arena whose root is an empty object.
    pub const NEW: Self = Self { inline: [EMPTY; INLINE], more: Vec::new(), len: 1, kept: Vec::new() };

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry(&self, index: u32) -> &Entry<'a> {
        let index = index as usize;
        if index < INLINE { &self.inline[index] } else { &self.more[index - INLINE] }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry_mut(&mut self, index: u32) -> &mut Entry<'a> {
        let index = index as usize;
        if index < INLINE { &mut self.inline[index] } else { &mut self.more[index - INLINE] }
    }

    pub fn next_index(&self) -> u32 {
        self.len
    }

    /// Adds the last member of `parent`. In a list, its key is not read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, parent: u32, key: &'a str, value: Value<'a>) -> u32 {
        let index = self.len;
        self.len += 1;
        if index as usize >= INLINE + self.more.len() {
            self.grow();
        }
        let entry = self.entry_mut(index);
        (entry.key, entry.value, entry.parent) = (key, value, parent);
        match core::mem::replace(&mut self.entry_mut(parent).last, index) {
            0 => self.entry_mut(parent).first = index,
            before => self.entry_mut(before).next = index,
        }
        index
    }

    #[inline(never)]
    fn grow(&mut self) {
        // Some at a time, so that most entries find their place ready.
        self.more.resize(self.more.len() + 2 * INLINE, EMPTY);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set(&mut self, index: u32, value: Value<'a>) {
        self.entry_mut(index).value = value;
    }

    /// The value for a text that is not in the input.
    pub fn keep(&mut self, text: String) -> Value<'a> {
        self.kept.push(text);
        Value::Kept(self.kept.len() - 1)
    }

    #[inline]
    pub fn key(&self, index: u32) -> &'a str {
        self.entry(index).key
    }

    #[inline]
    pub fn container(&self, index: u32) -> u32 {
        self.entry(index).container
    }

    pub fn set_container(&mut self, index: u32, container: u32) {
        self.entry_mut(index).container = container;
    }

    #[inline]
    pub fn last(&self, parent: u32) -> Option<u32> {
        Some(self.entry(parent).last).filter(|last| *last != 0)
    }

    pub fn members(&self, parent: u32) -> impl Iterator<Item = u32> {
        let all = core::iter::successors(Some(self.entry(parent).first), |index| Some(self.entry(*index).next));
        all.take_while(|index| *index != 0)
    }
}

/// Where a reader is in an arena.
pub(super) struct ArenaCursor<'de> {
    arena: &'de Arena<'de>,
    /// The entry that is next, or was read last.
    current: &'de Entry<'de>,
    index: u32,
    /// The innermost open container, and its member after `current`.
    open: u32,
    next: u32,
}

impl<'de> ArenaCursor<'de> {
    pub fn new(arena: &'de Arena<'de>) -> Self {
        Self { arena, current: arena.entry(ROOT), index: ROOT, open: ROOT, next: 0 }
    }

    /// Goes to the next member, if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance(&mut self) -> bool {
        while self.next != 0 {
            (self.index, self.current) = (self.next, self.arena.entry(self.next));
            self.next = self.current.next;
            if !matches!(self.current.value, Value::Unset) {
                return true;
            }
        }
        false
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn key(&self) -> &'de str {
        self.current.key
    }

    pub fn is_null(&self) -> bool {
        matches!(self.current.value, Value::Null)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(&self) -> Option<&'de str> {
        if let Value::Text(text) = self.current.value { Some(text) } else { None }
    }

    /// What `event` gives for a type that wants a number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn number(&self, want: &TypeHint) -> Option<SmallNumber> {
        match self.current.value {
            Value::U64(number) => Some(SmallNumber::Unsigned(number)),
            Value::I64(number) => Some(SmallNumber::Negative(number)),
            Value::F64(number) if !matches!(want, TypeHint::Integer(_)) => Some(SmallNumber::Float(number)),
            _ => None,
        }
    }

    /// The current value. `None` if the type wants another kind than it was sorted as, which the tree may convert.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn event(&mut self, want: &TypeHint) -> Option<Event<'de>> {
        let (event, kind) = match self.current.value {
            Value::Unset | Value::Unread => return None,
            Value::Null => (Event::Unit, Kinds::NULL),
            Value::Bool(value) => (Event::Bool(value), Kinds::BOOLEAN),
            Value::U64(number) => (Event::U64(number), Kinds::INTEGER),
            Value::I64(number) => (Event::I64(number), Kinds::INTEGER),
            Value::F64(number) => (Event::F64(number), Kinds::DECIMAL),
            Value::Text(text) => (Event::Text(text), Kinds::STRING),
            Value::Kept(at) => (Event::Text(&self.arena.kept[at]), Kinds::STRING),
            Value::List => (Event::Items, Kinds::ARRAY),
            Value::Object => (Event::Entries, Kinds::OBJECT),
        };
        if !want.kinds().has(kind) {
            return None;
        }
        if let Event::Items | Event::Entries = event {
            (self.open, self.next) = (self.index, self.current.first);
        }
        Some(event)
    }

    /// Ends the innermost container, and tells whether all its members were read.
    #[inline]
    pub fn close(&mut self) -> bool {
        let is_read = !self.advance();
        (self.index, self.current) = (self.open, self.arena.entry(self.open));
        (self.open, self.next) = (self.current.parent, self.current.next);
        is_read
    }
}
