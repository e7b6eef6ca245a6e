//! The one `Deserializer` for JSON text, for trees, and for the values of a query or a form.
//!
//! With a `Deserializer` for each, a user's `Deserialize` would be generated three times. With one, each call has to ask
//! which source is being read, so JSON text is asked for first.
//!
//! Only `deserializer` is generated for each of a user's types. It does little more than call the other modules here,
//! which are not generic and so are compiled once.
//!
//! ```text
//! u8::deserialize -> deserialize_u8 (generic) -> unsigned (compiled once) -> visit_u64(5)
//! ```

#[cfg(feature = "query")]
pub(crate) mod arena;
mod containers;
mod deserializer;
mod event;
mod keys;
mod scalars;
mod stream;
mod traversal;

pub(crate) use event::wrapper;
pub(crate) use traversal::BorrowSource;

use super::cursor::Cursor;
use super::de_error::{DeError, DeErrorKind, Names, TypeHint, Width};
use super::json::numeral::{self, Amount, SmallNumber};
use super::kinds::Kinds;
use super::packed;
use super::text::MAX_DEPTH;
use containers::OpenContainer;
use event::{Event, Instead, Scratch};
use stream::Stream;
use traversal::Traversal;

pub(crate) struct Reader<'r, 'de> {
    next: Next,
    /// The text of `Next::Key`.
    key: &'de str,
    stream: Stream<'de>,
    /// If this is set, the stream is empty.
    traversal: Option<Traversal<'r, 'de>>,
    /// Likewise.
    #[cfg(feature = "query")]
    position: Option<arena::ArenaCursor<'de>>,
    scratch: Scratch<'de>,
    /// The first refusal that came when there was no way to hand it back.
    late: Option<DeError>,
    /// What stood where a container was wanted, until its visitor is shown that.
    instead: Option<Result<Event<'de>, DeError>>,
}

/// Where the next value comes from.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Stream,
    /// A key that the stream has passed already.
    Key,
    /// The same for a key or a string with escapes. Its text is in the scratch.
    Escaped,
    Tree,
    /// A value or a key in an arena.
    #[cfg(feature = "query")]
    Arena,
    #[cfg(feature = "query")]
    ArenaKey,
    /// The three stages of a [wrapper].
    WrapperStart,
    WrapperKey,
    WrapperText,
}

/// The kinds of container, by their closing bracket in JSON.
const ARRAY: u8 = b']';
const OBJECT: u8 = b'}';

impl<'r, 'de> Reader<'r, 'de> {
    #[inline]
    pub fn of_json(text: &'de str, strict: bool, max_depth: usize) -> Self {
        Self::of_stream(Stream::new(text, strict, max_depth))
    }

    #[inline]
    fn of_stream(stream: Stream<'de>) -> Self {
        Self {
            next: Next::Stream,
            key: "",
            stream,
            traversal: None,
            #[cfg(feature = "query")]
            position: None,
            scratch: Scratch::default(),
            late: None,
            instead: None,
        }
    }

    pub fn of_tree(cursor: Cursor<'r>, lender: BorrowSource<'de>) -> Self {
        Self {
            next: Next::Tree,
            traversal: Some(Traversal::new(cursor, lender)),
            ..Self::of_json("", false, MAX_DEPTH)
        }
    }

    /// It gives up wherever a type asks for something else than the arena has, so that no type can pass over that.
    #[cfg(feature = "query")]
    #[inline]
    pub fn of_arena(arena: &'de arena::Arena<'de>) -> Self {
        Self {
            next: Next::Arena,
            position: Some(arena::ArenaCursor::new(arena)),
            ..Self::of_json("", false, MAX_DEPTH)
        }
    }

    /// What is wrong with the input, after a type has read it and is content.
    #[inline]
    pub fn finish(&mut self) -> Option<DeError> {
        let is_whole = !self.stream.is_broken && self.stream.scanner.peek().is_none();
        self.late.take().or_else(|| (!is_whole).then(|| self.refusal()))
    }

    /// What is wrong with the input, after a type has refused it.
    #[cold]
    pub fn fail(&mut self, refusal: DeError) -> DeError {
        self.late.take().unwrap_or_else(|| self.settle(refusal))
    }

    /// Has another reader do this one's work, which lends `text` if that is the text of the input.
    pub fn lending<'t>(
        &mut self,
        text: &'t str,
        read: impl FnOnce(&mut Reader<'r, 't>) -> Option<DeError>,
    ) -> Option<DeError> {
        let is_input = |input: &str| core::ptr::eq(input, text);
        let mut reader = match &self.traversal {
            Some(traversal) if is_input(&traversal.current.tree().source) => {
                Reader::of_tree(traversal.current.clone(), BorrowSource::Text(text))
            }
            Some(traversal) => Reader::of_tree(traversal.current.clone(), BorrowSource::Nothing),
            None => Reader::of_stream(self.stream.restarted(text)),
        };
        self.stream.scanner.at = self.stream.scanner.text.len();
        read(&mut reader).map(|refusal| reader.fail(refusal)).or_else(|| reader.finish())
    }

    #[cold]
    fn refusal(&self) -> DeError {
        DeError::new(DeErrorKind::Before(self.stream.scanner.at))
    }

    /// Pins a refusal to the value that was read last, unless one inside that has claimed it.
    #[cold]
    fn settle(&self, refusal: DeError) -> DeError {
        match &self.traversal {
            Some(traversal) => traversal.settle(refusal),
            None if refusal.is_settled() => refusal,
            None => self.refusal(),
        }
    }

    /// The next value, for a type of that `name` which wants `want`.
    #[inline(never)]
    fn next_event(&mut self, want: &TypeHint, name: &'static str) -> Result<Event<'de>, DeError> {
        let event = match (self.next, &mut self.traversal) {
            (Next::Stream, _) => self.stream.next_event(want, &mut self.scratch),
            (Next::Tree, Some(traversal)) => Some(traversal.next_event(want, name, &mut self.scratch)?),
            (Next::WrapperStart | Next::WrapperKey, _) => Some(Event::Text(self.scratch.wrapped.0)),
            (Next::WrapperText, _) => Some(self.scratch.wrapped.1.map_or(Event::ScratchText, Event::Text)),
            #[cfg(feature = "query")]
            (Next::Arena, _) => self.position.as_mut().and_then(|at| at.event(want)).or_else(|| self.stream.give_up()),
            #[cfg(feature = "query")]
            (Next::ArenaKey, _) => self.lent_key_event(want).or_else(|| self.stream.give_up()),
            _ => self.key_event(want).or_else(|| self.stream.give_up()),
        };
        self.unwrapped(event)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unwrapped(&mut self, event: Option<Event<'de>>) -> Result<Event<'de>, DeError> {
        match event {
            Some(Event::Wrapped) => {
                self.next = Next::WrapperStart;
                Ok(Event::Entries)
            }
            Some(event) => Ok(event),
            None => Err(self.refusal()),
        }
    }

    /// A key is a string, unless a number or a boolean is wanted: then it holds one. serde_json is left in the
    /// middle of a key that does not, so no visitor can pass over that.
    fn key_event(&mut self, want: &TypeHint) -> Option<Event<'de>> {
        let key = (core::mem::replace(&mut self.next, Next::Stream) == Next::Key).then_some(self.key);
        match *want {
            TypeHint::Integer(_) | TypeHint::Single | TypeHint::DOUBLE => {
                let amount = numeral::amount(key.filter(|key| numeral::is_numeral(key))?, want)?;
                let fits = |width: &Width| {
                    let number = numeral::number(self.key);
                    let (least, greatest) = width.range();
                    !matches!(amount, Amount::Small(SmallNumber::Float(_))) && least <= number && number <= greatest
                };
                if matches!(want, TypeHint::Integer(width) if !fits(width)) {
                    return None;
                }
                Some(self.scratch.amount(amount))
            }
            TypeHint::Kinds(Kinds::BOOLEAN) => key?.parse().ok().map(Event::Bool),
            TypeHint::BYTES => Some(key.map(str::as_bytes).map_or_else(
                || {
                    self.scratch.bytes = self.scratch.text.as_bytes().to_vec();
                    Event::ScratchBytes
                },
                Event::Bytes,
            )),
            _ => Some(key.map_or(Event::ScratchText, Event::Text)),
        }
    }

    /// The same, for a key that the stream did not read.
    #[cfg(feature = "query")]
    fn lent_key_event(&mut self, want: &TypeHint) -> Option<Event<'de>> {
        let next = core::mem::replace(&mut self.next, Next::Key);
        let event = self.key_event(want);
        self.next = next;
        event
    }

    /// The next value, for a type that takes any. It calls nothing in the usual case, and so saves no registers.
    fn any(&mut self, name: &'static str) -> Result<Event<'de>, DeError> {
        if self.next == Next::Stream
            && let Some(event) = self.stream.next_event_fast(Kinds::ALL)
        {
            return Ok(event);
        }
        self.next_other_event(&TypeHint::ANY, name)
    }

    /// Takes a value of an arena before the long way through `next_event`.
    #[inline(never)]
    fn next_other_event(&mut self, want: &TypeHint, name: &'static str) -> Result<Event<'de>, DeError> {
        #[cfg(feature = "query")]
        if self.next == Next::Arena
            && let Some(event) = self.position.as_mut().and_then(|position| position.event(want))
        {
            return Ok(event);
        }
        self.next_event(want, name)
    }

    #[cold]
    fn subtree(&mut self) -> Result<Event<'de>, DeError> {
        self.scratch.bytes = match (self.next, &self.traversal) {
            (Next::Tree, Some(traversal)) => {
                traversal.expect_value(true)?;
                packed::pack(&traversal.current)
            }
            (Next::Stream, _) => packed::pack_json(self.stream.raw_within_limit().ok_or_else(|| self.refusal())?),
            _ => {
                self.leave_for_tree();
                return Err(self.mismatch(Kinds::OBJECT));
            }
        };
        Ok(Event::ScratchBytes)
    }

    /// What stood in place of a container.
    #[cold]
    #[inline(never)]
    fn instead(&mut self) -> Instead<'_> {
        match self.instead.take() {
            Some(Ok(Event::Bool(value))) => Instead::Bool(value),
            Some(Ok(Event::U64(number))) => Instead::U64(number),
            Some(Ok(Event::I64(number))) => Instead::I64(number),
            Some(Ok(Event::F64(number))) => Instead::F64(number),
            Some(Ok(Event::Text(text))) => Instead::Text(text),
            Some(Ok(Event::ScratchText)) => Instead::Text(&self.scratch.text),
            Some(Ok(Event::ScratchBytes)) => Instead::Bytes(&self.scratch.bytes),
            Some(Err(refusal)) => Instead::Refused(refusal),
            _ => Instead::Refused(DeError::new(DeErrorKind::Type(Kinds::NONE))),
        }
    }

    /// The name of a field or a variant. `None` if it is in the scratch.
    #[inline]
    fn identifier(&mut self) -> Result<Option<&'de str>, DeError> {
        match self.next {
            Next::Key => self.next = Next::Stream,
            #[cfg(feature = "query")]
            Next::ArenaKey => {}
            _ => return self.other_identifier(),
        }
        Ok(Some(self.key))
    }

    #[inline(never)]
    fn other_identifier(&mut self) -> Result<Option<&'de str>, DeError> {
        if let Some(text) = self.plain_text(&TypeHint::TEXT) {
            return Ok(Some(text));
        }
        match self.next_event(&TypeHint::TEXT, "")? {
            Event::Text(text) => Ok(Some(text)),
            Event::ScratchText => Ok(None),
            _ => Err(self.mismatch(Kinds::STRING)),
        }
    }

    /// Passes any value, and tells whether it was one. A key is not passed, as serde_json shows it.
    fn skip(&mut self) -> Result<bool, DeError> {
        match (self.next, &self.traversal) {
            (Next::Stream, _) => self.stream.skip().map(|()| true).ok_or_else(|| self.refusal()),
            (Next::Tree, Some(traversal)) => traversal.expect_value(false).map(|()| true),
            #[cfg(feature = "query")]
            (Next::Arena, _) => Ok(true),
            _ => Ok(false),
        }
    }

    /// Begins a newtype, and tells whether it is a wrapper of JSON text instead.
    fn newtype(&mut self, name: &'static str) -> Result<bool, DeError> {
        let event = match (self.next, &mut self.traversal) {
            (Next::Tree, Some(traversal)) if name != wrapper::RAW_JSON => {
                return traversal.expect_value(false).map(|()| false);
            }
            _ if name != wrapper::RAW_JSON => return Ok(false),
            (Next::Tree, Some(traversal)) => Some(traversal.raw(&mut self.scratch)?),
            (Next::Stream, _) => self.stream.raw().map(|text| self.scratch.wrap(wrapper::RAW_JSON, text.into())),
            (Next::Key | Next::Escaped, _) => {
                self.stream.last_key().map(|text| self.scratch.wrap(wrapper::RAW_JSON, text.into()))
            }
            _ => {
                self.leave_for_tree();
                None
            }
        };
        self.unwrapped(event).map(|_| true)
    }

    /// Gives up, if an arena is being read. The input is then read again as a tree.
    fn leave_for_tree(&mut self) {
        #[cfg(feature = "query")]
        if self.position.is_some() {
            self.stream.give_up()
        }
    }

    /// Goes to an enum's tag, and tells whether that is the key of some content.
    fn open_enum(&mut self, name: &'static str, variants: Names) -> Result<bool, DeError> {
        let want = TypeHint::Enum(variants);
        match (self.next, &mut self.traversal) {
            (Next::Tree, Some(traversal)) => traversal.open_enum(&want, name, &mut self.scratch),
            (Next::Stream, _) => match self.stream.scanner.byte() {
                Some(b'"') => Ok(false),
                Some(b'{') if self.stream.open().is_some() => match self.next_key(&mut OpenContainer::Plain) {
                    true => Ok(true),
                    false => Err(self.abandon_enum(self.refusal())),
                },
                _ => Err(self.refusal()),
            },
            _ => Ok(false),
        }
    }

    fn variant_index(&self) -> Option<u64> {
        self.traversal.as_ref()?.variant_index()
    }

    #[cold]
    fn mismatch(&self, wanted: Kinds) -> DeError {
        self.traversal.as_ref().map_or_else(|| self.refusal(), |traversal| traversal.mismatch(wanted))
    }
}
