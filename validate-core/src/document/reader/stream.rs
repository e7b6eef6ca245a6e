//! Reads JSON text in one pass. It accepts what serde_json accepts, and says only that it refuses: the tree tells why.
//!
//! White space is passed with what comes before it, so a value begins right where the stream stands.

use super::event::{Event, Scratch};
use super::keys::Keys;
use crate::document::de_error::{TypeHint, Width};
use crate::document::json::numeral::SmallNumber;
use crate::document::json::scanner::{Outline, Scanned, Scanner, visible};
use crate::document::json::{escapes, numeral};
use crate::document::kinds::Kinds;
use crate::document::text::MAX_DEPTH;
use crate::document::tree::{Flags, Tag};
use crate::report::Issue;
use crate::report::message as m;
use core::ops::Range;
use std::vec::Vec;

pub(super) struct Stream<'de> {
    pub scanner: Scanner<'de>,
    /// How many more containers may be opened.
    pub room: usize,
    /// Whether the limit on depth holds for values that are passed over too, as it does not in serde_json.
    limits_skipped: bool,
    /// Whether the innermost container has had no member yet.
    is_first: bool,
    /// Set under `strict()`.
    pub keys: Option<Keys>,
    /// Whether the text has a fault that no visitor may pass over.
    pub is_broken: bool,
}

impl<'de> Stream<'de> {
    #[inline]
    pub fn new(text: &'de str, strict: bool, max_depth: usize) -> Self {
        Self {
            scanner: Scanner { text, at: visible(text.as_bytes(), 0).0 },
            room: max_depth,
            limits_skipped: strict || max_depth != MAX_DEPTH,
            is_first: false,
            keys: strict.then(Keys::default),
            is_broken: false,
        }
    }

    /// A stream with the options of this one, which has not begun.
    pub fn restarted<'t>(&self, text: &'t str) -> Stream<'t> {
        Stream::new(text, self.keys.is_some(), self.room)
    }

    /// Goes to the end, so that each open container ends at once.
    #[cold]
    #[inline]
    pub fn give_up<T: Default>(&mut self) -> T {
        (self.is_broken, self.scanner.at) = (true, self.scanner.text.len());
        T::default()
    }

    /// The next value, if it is wanted and needs no call to read. If not, nothing is passed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_event_fast(&mut self, kinds: Kinds) -> Option<Event<'de>> {
        match self.scanner.byte()? {
            b'"' if kinds.has(Kinds::STRING) => self.scanner.plain_string(self.scanner.at + 1).ok().map(Event::Text),
            b'{' if kinds.has(Kinds::OBJECT) => self.open_within_limit().map(|()| Event::Entries),
            b'[' if kinds.has(Kinds::ARRAY) => self.open_within_limit().map(|()| Event::Items),
            b't' | b'f' if kinds.has(Kinds::BOOLEAN) => self.scanner.word().map(|tag| Event::Bool(tag == Tag::True)),
            b'n' if kinds.has(Kinds::NULL) => self.scanner.word().map(|_| Event::Unit),
            _ => None,
        }
    }

    /// Ends a container whose bracket is next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close_fast(&mut self, bracket: u8) -> bool {
        (self.scanner.byte() == Some(bracket) || self.scanner.peek() == Some(bracket)) && {
            (self.room, self.is_first) = (self.room + 1, false);
            self.scanner.at += 1;
            true
        }
    }

    /// Passes an integer that a `u64` holds, if that is next.
    #[inline(never)]
    pub fn unsigned(&mut self) -> Option<u64> {
        let number;
        (number, self.scanner.at) = numeral::unsigned(self.scanner.text.as_bytes(), self.scanner.at)?;
        Some(number)
    }

    /// The same for an `i64`.
    #[inline(never)]
    pub fn signed(&mut self) -> Option<i64> {
        let number;
        (number, self.scanner.at) = numeral::signed(self.scanner.text.as_bytes(), self.scanner.at)?;
        Some(number)
    }

    /// The same for any number that fits in 64 bits.
    #[inline(never)]
    pub fn small_number(&mut self, want: &TypeHint) -> Option<SmallNumber> {
        let (number, end) = numeral::small_number(self.scanner.text.as_bytes(), self.scanner.at, want)?;
        self.scanner.at = end;
        Some(number)
    }

    /// The string whose quote is next, and which is known to be plain before `from`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn string(&mut self, from: usize, scratch: &mut Scratch<'de>) -> Option<Event<'de>> {
        match self.scanner.plain_string(from) {
            Ok(text) => Some(Event::Text(text)),
            Err(escape) => self.unescape(escape, scratch).then_some(Event::ScratchText),
        }
    }

    /// Passes the string whose quote is next, and whose first escape is at `escape`. Its text goes to the scratch.
    #[inline(never)]
    pub fn unescape(&mut self, escape: usize, scratch: &mut Scratch<'de>) -> bool {
        let Some(end) = escapes::unescape_from(self.scanner.text, self.scanner.at, escape, &mut scratch.text) else {
            return self.give_up();
        };
        self.scanner.at = end;
        true
    }

    /// The next value, if it is of a wanted type. As in serde_json, a scalar is passed even if it is not.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_event(&mut self, want: &TypeHint, scratch: &mut Scratch<'de>) -> Option<Event<'de>> {
        let kinds = want.kinds();
        let (event, kind) = match self.scanner.byte()? {
            b'{' => return kinds.has(Kinds::OBJECT).then(|| self.open())?.map(|()| Event::Entries),
            b'[' if kinds.has(Kinds::ARRAY) => return self.open().map(|()| Event::Items),
            b'[' if matches!(want, TypeHint::Struct(_)) && self.keys.is_some() => return self.give_up(),
            b'[' => return matches!(want, TypeHint::Struct(_)).then(|| self.open())?.map(|()| Event::Items),
            b'"' if *want == TypeHint::BYTES => return self.bytes(scratch),
            b'"' => (self.string(self.scanner.at + 1, scratch)?, Kinds::STRING),
            b'-' | b'0'..=b'9' => (self.number(want, scratch)?, Kinds::NUMBER),
            _ => match self.scanner.word() {
                Some(Tag::Null) => (Event::Unit, Kinds::NULL),
                Some(tag) => (Event::Bool(tag == Tag::True), Kinds::BOOLEAN),
                None => return self.give_up(),
            },
        };
        kinds.has(kind).then_some(event)
    }

    fn number(&mut self, want: &TypeHint, scratch: &mut Scratch<'de>) -> Option<Event<'de>> {
        let is_wide = matches!(want, TypeHint::Integer(Width { bits: 128, .. }));
        if !is_wide && let Some(number) = self.small_number(want) {
            return Some(number.into());
        }
        let start = self.scanner.at;
        if self.scanner.number().is_err() {
            return self.give_up();
        }
        numeral::amount(&self.scanner.text[start..self.scanner.at], want).map(|amount| scratch.amount(amount))
    }

    fn bytes(&mut self, scratch: &mut Scratch<'de>) -> Option<Event<'de>> {
        let Some((event, length)) = scratch.json_bytes(&self.scanner.text[self.scanner.at..]) else {
            return self.give_up();
        };
        self.scanner.at += length;
        Some(event)
    }

    /// Passes a null, if that is next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_null(&mut self) -> bool {
        self.scanner.byte() == Some(b'n') && self.null()
    }

    #[inline(never)]
    fn null(&mut self) -> bool {
        self.scanner.word().is_some() || self.give_up()
    }

    /// Passes the bracket that is next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(&mut self) -> Option<()> {
        self.open_within_limit().or_else(|| self.give_up())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_within_limit(&mut self) -> Option<()> {
        (self.room, self.is_first) = (self.room.checked_sub(1)?, true);
        self.scanner.at += 1;
        Some(())
    }

    /// Goes to the next member, unless the closing bracket comes first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_member(&mut self, bracket: u8) -> bool {
        let byte = if self.scanner.byte() == Some(b',') { Some(b',') } else { self.scanner.peek() };
        if byte == Some(b',') && !self.is_first {
            self.scanner.at += 1;
            return self.scanner.peek() != Some(bracket) || self.give_up();
        }
        byte != Some(bracket) && (core::mem::take(&mut self.is_first) && byte.is_some() || self.give_up())
    }

    /// Goes to an object's next key, if it has one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_key(&mut self) -> bool {
        self.has_member(b'}') && (self.scanner.byte() == Some(b'"') || self.give_up())
    }

    /// The key that is next, and is known to be plain before `from`. It goes on to the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn key(&mut self, from: usize, scratch: &mut Scratch<'de>) -> Option<Event<'de>> {
        let key = self.string(from, scratch)?;
        if self.scanner.peek() != Some(b':') {
            return self.give_up();
        }
        self.scanner.at += 1;
        self.scanner.peek();
        Some(key)
    }

    /// Ends a container, and tells whether its bracket was next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self, bracket: u8) -> bool {
        self.leave();
        let is_next = self.scanner.peek() == Some(bracket);
        self.scanner.at += usize::from(is_next);
        is_next
    }

    /// Ends a container without looking at the text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave(&mut self) {
        (self.room, self.is_first) = (self.room + 1, false);
    }

    /// Passes any value.
    pub fn skip(&mut self) -> Option<()> {
        self.skip_within(self.room_for_skipped())
    }

    fn room_for_skipped(&self) -> usize {
        if self.limits_skipped { self.room } else { usize::MAX }
    }

    /// Passes a value of at most that many levels.
    fn skip_within(&mut self, room: usize) -> Option<()> {
        match self.scanner.value(&mut Nesting { innermost: 1, outer: Vec::new(), room }) {
            Ok(()) => Some(()),
            Err(_) => self.give_up(),
        }
    }

    /// The next value as it is written.
    pub fn raw(&mut self) -> Option<&'de str> {
        self.raw_within(self.room_for_skipped())
    }

    /// The same, for a value that will be decoded later. So the limit on depth holds for it.
    pub fn raw_within_limit(&mut self) -> Option<&'de str> {
        self.raw_within(self.room)
    }

    fn raw_within(&mut self, room: usize) -> Option<&'de str> {
        self.scanner.byte()?;
        let start = self.scanner.at;
        self.skip_within(room)?;
        Some(&self.scanner.text[start..self.scanner.at])
    }

    /// The key whose colon has just been passed, as it is written.
    pub fn last_key(&self) -> Option<&'de str> {
        let text = self.scanner.text.get(..self.scanner.at)?.trim_end().strip_suffix(':')?.trim_end();
        // Inside a string, every quote has a backslash before it.
        let (start, _) = text.strip_suffix('"')?.rmatch_indices('"').find(|(at, _)| !text[..*at].ends_with('\\'))?;
        Some(&text[start..])
    }
}

/// The open containers of a value that is passed over, a bit for each.
struct Nesting {
    /// The last ones, below a leading bit that is set. A set bit is an object.
    innermost: u64,
    outer: Vec<u64>,
    room: usize,
}

impl Outline for Nesting {
    #[inline]
    fn open(&mut self, tag: Tag, _at: usize) -> Scanned {
        self.room = self.room.checked_sub(1).ok_or_else(|| Issue::of(&m::TOO_DEEP))?;
        if self.innermost.leading_zeros() == 0 {
            self.outer.push(core::mem::replace(&mut self.innermost, 1));
        }
        self.innermost = self.innermost << 1 | u64::from(tag == Tag::Object);
        Ok(())
    }

    #[inline]
    fn close(&mut self, _end: usize) {
        self.room += 1;
        self.innermost = match self.innermost >> 1 {
            1 => self.outer.pop().unwrap_or(1),
            rest => rest,
        };
    }

    #[inline]
    fn inside(&self) -> Option<Tag> {
        (self.innermost > 1).then_some(if self.innermost & 1 == 1 { Tag::Object } else { Tag::Array })
    }

    #[inline]
    fn scalar(&mut self, _tag: Tag, _flags: Flags, _span: Range<usize>) {}

    #[inline]
    fn escaped(&mut self, _text: &str, _flags: Flags, _span: Range<usize>) {}
}
