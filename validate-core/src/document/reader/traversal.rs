//! Reads a tree. On JSON it accepts what the stream accepts, and it can tell why it refuses.

use super::event::{Event, Scratch, wrapper};
use crate::document::coerce::Coerce;
use crate::document::convert::overflows_f32;
use crate::document::cursor::{Cursor, Members};
use crate::document::de_error::{DeError, DeErrorKind, TypeHint, Width, unknown_field};
use crate::document::json::numeral::{self, SmallNumber};
use crate::document::kinds::Kinds;
use crate::document::names::is_same;
use crate::document::tree::{DATE, DISTINCT, Dialect, ESCAPED, KEY, TYPED, Tag, Tree};
use crate::document::value;
use crate::document::view::{Scalar, View};
use crate::report::message as m;
use crate::report::{Issue, Number};
use crate::rules;
use std::borrow::Cow;
use std::collections::HashSet;
use std::string::{String, ToString};
use std::vec::Vec;

/// What outlives the reading of a tree, so that the decoded value may borrow from it.
#[derive(Clone, Copy)]
pub(crate) enum BorrowSource<'de> {
    Tree(&'de Tree<'de>),
    /// Only the tree's text.
    Text(&'de str),
    Nothing,
}

pub(super) struct Traversal<'r, 'de> {
    lender: BorrowSource<'de>,
    /// The value that is next, or was read last.
    pub current: Cursor<'r>,
    /// What was asked of it.
    want: TypeHint,
    /// The containers that are open.
    frames: Vec<Frame<'r>>,
}

struct Frame<'r> {
    container: Cursor<'r>,
    want: TypeHint,
    members: Members<'r>,
}

type Showing<'de> = Result<Event<'de>, DeError>;

impl<'r, 'de> Traversal<'r, 'de> {
    pub fn new(current: Cursor<'r>, lender: BorrowSource<'de>) -> Self {
        Self { lender, current, want: TypeHint::ANY, frames: Vec::new() }
    }

    pub fn is_human_readable(&self) -> bool {
        self.current.tree().dialect != Dialect::Serde(false)
    }

    pub fn is_null(&self) -> bool {
        self.current.tree().is_null(self.current.index)
    }

    /// Refuses a field that was left out, and answers a probe.
    pub fn expect_value(&self, may_probe: bool) -> Result<(), DeError> {
        match self.current.tree().view(self.current.index) {
            View::Absent => Err(self.current.refuse(Issue::of(&m::MISSING))),
            View::Probe if may_probe => Err(DeError::new(DeErrorKind::Wants(TypeHint::ANY, ""))),
            _ => Ok(()),
        }
    }

    /// The current value, for a type of that `name`.
    #[inline]
    pub fn next_event(&mut self, want: &TypeHint, name: &'static str, scratch: &mut Scratch<'de>) -> Showing<'de> {
        self.want = *want;
        match self.next_event_fast(want) {
            Some(event) => Ok(event),
            None => self.examine(*want, name, scratch),
        }
    }

    /// The commonest containers by far: those that are what is wanted, and have no keys to check.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_event_fast(&mut self, want: &TypeHint) -> Option<Event<'de>> {
        let reading = self.current.reading;
        let (tree, index) = (reading.tree, self.current.index);
        let event = match *want {
            TypeHint::Struct(_) | TypeHint::Kinds(Kinds::OBJECT) if reading.strict => return None,
            TypeHint::Struct(_) if tree.is_object(index) && tree.dialect.allows_repeats() => Event::Entries,
            TypeHint::Struct(_) | TypeHint::Kinds(Kinds::OBJECT) if tree.has(index, DISTINCT) => Event::Entries,
            TypeHint::Tuple(_) | TypeHint::Kinds(Kinds::ARRAY) if tree.tag(index)? == Tag::Array => Event::Items,
            _ => return None,
        };
        Some(self.open(self.current.members(), event))
    }

    /// The current string or key, if it stands in the text as it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn plain_text(&mut self, want: &TypeHint) -> Option<&'de str> {
        let text = self.source()?.get(self.current.tree().text_span(self.current.index)?)?;
        self.want = *want;
        Some(text)
    }

    /// The current number, if it is of the wanted kind and fits in 64 bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn small_number(&mut self, want: &TypeHint) -> Option<SmallNumber> {
        let reading = self.current.reading;
        let (tree, index) = (reading.tree, self.current.index);
        self.want = *want;
        // An `f32` is rounded, and checked for overflow, in ways of its own.
        if matches!(want, TypeHint::Single) {
            return None;
        }
        if reading.coerce == Coerce::NONE && tree.dialect == Dialect::Json {
            return numeral::small_number(tree.numeral(index)?.as_bytes(), 0, want).map(|(number, _)| number);
        }
        let number = tree.stored_number(index)?;
        match number.as_i128() {
            Some(integer @ ..0) => integer.try_into().ok().map(SmallNumber::Negative),
            Some(integer) => integer.try_into().ok().map(SmallNumber::Unsigned),
            None if number.as_u128().is_some() || matches!(want, TypeHint::Integer(_)) => None,
            None => Some(SmallNumber::Float(number.to_f64())),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn boolean(&mut self) -> Option<bool> {
        self.want = TypeHint::Kinds(Kinds::BOOLEAN);
        match self.current.tree().tag(self.current.index)? {
            Tag::True => Some(true),
            Tag::False => Some(false),
            _ => None,
        }
    }

    fn source(&self) -> Option<&'de str> {
        match self.lender {
            BorrowSource::Tree(tree) => Some(&tree.source),
            BorrowSource::Text(text) => Some(text),
            BorrowSource::Nothing => None,
        }
    }

    #[inline(never)]
    fn examine(&mut self, want: TypeHint, name: &'static str, scratch: &mut Scratch<'de>) -> Showing<'de> {
        let cursor = self.current.clone();
        let tree = cursor.tree();
        let view = cursor.view();
        let kinds = want.kinds();
        let strict = cursor.reading.strict;
        let reading = cursor.reading;
        let index = cursor.index;
        match view {
            View::Probe if reading.asks_what_is_expected.get() => return Ok(Event::Unit),
            View::Probe => return Err(DeError::new(DeErrorKind::Wants(want, name))),
            View::Text(_) if tree.has(index, KEY) && tree.has(index, TYPED) => {
                if let Some(scalar) = cursor.converted(Kinds::NUMBER).or_else(|| cursor.converted(Kinds::BOOLEAN)) {
                    return self.scalar(scalar.view(), None, want, scratch);
                }
            }
            View::Text(date) if tree.has(index, DATE) && wants_date(want, name) => {
                // The text has seconds, even where the file has none.
                let written =
                    Some(tree.raw(index)).filter(|raw| raw.len() < date.len() && raw.get(..2) == date.get(..2));
                return Ok(scratch.wrap(wrapper::TOML_DATE, String::from(written.unwrap_or(date)).into()));
            }
            View::Text(date) if tree.has(index, DATE) && kinds.has(Kinds::STRING) => {
                reading.note(|edits| drop(edits.replaced.insert(index, Scalar::Text(date.into()))));
            }
            #[cfg(feature = "yaml")]
            View::Object if tree.has(index, crate::document::tree::TAGGED) && !matches!(want, TypeHint::Enum(_)) => {
                return Err(cursor.refuse(crate::document::formats::yaml::foreign_tag()));
            }
            View::Object if matches!(want, TypeHint::Enum(_)) && tree.has(index, crate::document::tree::TAGGED) => {
                reading.note(|edits| _ = edits.untagged.insert(index));
            }
            View::Null if cursor.emptied(kinds).is_some() => {
                let tag = cursor.emptied(kinds).unwrap_or(Tag::Object);
                reading.note(|edits| _ = edits.emptied.insert(index, tag));
                return Ok(self.open(cursor.members(), if tag == Tag::Array { Event::Items } else { Event::Entries }));
            }
            View::Text(_) | View::BrokenText if want == TypeHint::BYTES && tree.dialect == Dialect::Json => {
                return Ok(self.bytes(scratch));
            }
            View::Absent | View::BrokenText => return Err(cursor.refuse(cursor.mismatch(kinds))),
            View::Array if matches!(want, TypeHint::Struct(_)) && !strict && !cursor.is_flat() => {}
            View::Object if kinds.has(Kinds::OBJECT) && (strict || !tree.dialect.allows_repeats()) => {
                check_keys(&cursor, want)?
            }
            _ if kinds.has(view.kind()) => {}
            _ => {
                if let Some(items) = cursor.list().filter(|_| kinds.has(Kinds::ARRAY)) {
                    reading.note(|edits| _ = edits.listed.insert(index));
                    return Ok(self.open(items, Event::Items));
                }
                if let Some(scalar) = cursor.converted(kinds) {
                    reading.note(|edits| match tree.has(index, KEY) {
                        true => _ = edits.typed.insert(index),
                        false => _ = edits.replaced.insert(index, scalar.clone()),
                    });
                    let numeral = if let Scalar::Numeral(text) = &scalar { Some(&**text) } else { None };
                    return self.scalar(scalar.view(), numeral, want, scratch);
                }
                // Other formats treat the request as a hint, and leave it to the visitor to refuse.
                let is_hint = !matches!(tree.dialect, Dialect::Json | Dialect::Value)
                    && !matches!(view, View::Array | View::Object | View::Null);
                if !is_hint && !matches!((view, want), (View::Number(_), TypeHint::Integer(_))) {
                    return Err(cursor.refuse(cursor.mismatch(kinds)));
                }
            }
        }
        Ok(match view {
            View::Array => self.open(cursor.members(), Event::Items),
            View::Object => self.open(cursor.members(), Event::Entries),
            View::Text(text) => self.text(text, scratch),
            _ => self.scalar(view, tree.numeral(cursor.index), want, scratch)?,
        })
    }

    /// The current string. A variable's name is given as the type spells it.
    fn text(&self, text: &str, scratch: &mut Scratch<'de>) -> Event<'de> {
        let cursor = &self.current;
        let tree = self.current.tree();
        if cursor.is_caseless()
            && tree.has(cursor.index, KEY)
            && let Some(Frame { want: TypeHint::Struct(names) | TypeHint::Enum(names), .. }) = self.frames.last()
            && !names.contains(&text)
            && let Some(name) = names.iter().find(|name| cursor.is_named(text, name))
        {
            cursor.reading.note(|edits| drop(edits.replaced.insert(cursor.index, Scalar::Text((*name).into()))));
            return Event::Text(name);
        }
        let lent = match self.lender {
            BorrowSource::Tree(tree) if !tree.has(cursor.index, ESCAPED) => Some(tree.text(cursor.index)),
            _ => tree.text_span(cursor.index).and_then(|span| self.source()?.get(span)),
        };
        lent.map_or_else(|| scratch.text(text), Event::Text)
    }

    fn bytes(&self, scratch: &mut Scratch<'de>) -> Event<'de> {
        let tree = self.current.tree();
        let index = self.current.index;
        let written = self.source().and_then(|source| source.get(tree.span(index)));
        match written.filter(|json| json.starts_with('"')).and_then(|json| scratch.json_bytes(json)) {
            Some((event, _)) => event,
            None => scratch.text(tree.text(index)),
        }
    }

    fn scalar(
        &self,
        view: View<'_>,
        numeral: Option<&str>,
        want: TypeHint,
        scratch: &mut Scratch<'de>,
    ) -> Showing<'de> {
        let dialect = self.current.tree().dialect;
        Ok(match (view, numeral) {
            (View::Number(number), Some(text)) => {
                let is_held = dialect != Dialect::Json && !self.current.tree().has(self.current.index, KEY);
                match if is_held { numeral::held_amount(text, &want) } else { numeral::amount(text, &want) } {
                    Some(amount) => scratch.amount(amount),
                    None => return Err(self.current.refuse(out_of_range(number, want))),
                }
            }
            (View::Number(number), None)
                if want == TypeHint::Single && self.current.is_flat() && overflows_f32(number) =>
            {
                return Err(self.current.refuse(out_of_range(number, want)));
            }
            (View::Number(number), None) => {
                let is_wide =
                    matches!(want, TypeHint::Integer(Width { bits: 128, .. })) || matches!(dialect, Dialect::Serde(_));
                match (number.as_u128(), number.as_i128()) {
                    (Some(small), _) if small <= u64::MAX.into() => Event::U64(small as u64),
                    (None, Some(small)) if small >= i64::MIN.into() => Event::I64(small as i64),
                    (_, Some(wide)) if is_wide => Event::I128(wide.to_ne_bytes()),
                    (Some(wide), _) if is_wide => Event::U128(wide.to_ne_bytes()),
                    _ => Event::F64(number.to_f64()),
                }
            }
            (View::Bool(value), _) => Event::Bool(value),
            (View::Text(text), _) => scratch.text(text),
            (View::Bytes(bytes), _) => {
                scratch.bytes = bytes.to_vec();
                Event::ScratchBytes
            }
            _ => Event::Unit,
        })
    }

    /// The current value as JSON text.
    pub fn raw(&mut self, scratch: &mut Scratch<'de>) -> Showing<'de> {
        self.expect_value(true)?;
        let tree = self.current.tree();
        let index = self.current.index;
        let text = match self.source().and_then(|source| source.get(tree.span(index))) {
            _ if tree.dialect != Dialect::Json => value::from_tree(tree, index).to_string().into(),
            Some(written) => Cow::Borrowed(written),
            None => String::from(tree.raw(index)).into(),
        };
        Ok(scratch.wrap(wrapper::RAW_JSON, text))
    }

    /// Goes to an enum's tag, and tells whether that is the key of some content.
    pub fn open_enum(
        &mut self,
        want: &TypeHint,
        name: &'static str,
        scratch: &mut Scratch<'de>,
    ) -> Result<bool, DeError> {
        if !matches!(self.next_event(want, name, scratch)?, Event::Entries) {
            return Ok(false);
        }
        if self.frames.last().is_some_and(|frame| frame.members.clone().take(2).count() == 1) {
            return Ok(self.advance());
        }
        Err(self.abandon(DeError::new(DeErrorKind::Value)))
    }

    /// The number that names a variant, as binary formats have it.
    pub fn variant_index(&self) -> Option<u64> {
        match (self.current.view(), self.current.tree().dialect) {
            (View::Number(number), Dialect::Serde(_)) => number.as_u128()?.try_into().ok(),
            _ => None,
        }
    }

    pub fn mismatch(&self, wanted: Kinds) -> DeError {
        self.current.refuse(self.current.mismatch(wanted))
    }

    #[inline]
    fn open(&mut self, members: Members<'r>, event: Event<'de>) -> Event<'de> {
        self.frames.push(Frame { container: self.current.clone(), want: self.want, members });
        event
    }

    /// Goes to the next item or key, if there is one.
    #[inline]
    pub fn advance(&mut self) -> bool {
        let Some(frame) = self.frames.last_mut() else { return false };
        let Some(member) = frame.members.next() else { return false };
        // A lone value passes for a list of itself, but not over and over, as a recursive type asks.
        let container = &frame.container;
        self.current = if member == container.index { container.only(Vec::new(), false) } else { container.to(member) };
        self.want = TypeHint::ANY;
        true
    }

    /// Goes from a key to its value.
    #[inline]
    pub fn advance_to_value(&mut self) {
        self.current = self.current.to(self.current.index.saturating_add(1));
        self.want = TypeHint::ANY;
    }

    /// Ends a container. An array must have no items left.
    #[inline]
    pub fn close(&mut self, is_array: bool) -> Result<(), DeError> {
        if is_array && self.frames.last_mut().is_some_and(|frame| frame.members.next().is_some()) {
            return Err(self.abandon(DeError::new(DeErrorKind::Length)));
        }
        if let Some(frame) = self.frames.pop() {
            (self.current, self.want) = (frame.container, TypeHint::ANY);
        }
        Ok(())
    }

    /// Ends a container whose visitor has refused.
    pub fn abandon(&mut self, refusal: DeError) -> DeError {
        if let Some(frame) = self.frames.pop() {
            (self.current, self.want) = (frame.container, frame.want);
        }
        self.settle(refusal)
    }

    pub fn settle(&self, refusal: DeError) -> DeError {
        self.current.settle(refusal, self.want)
    }
}

/// serde_json's `Value` has no dates, and would keep the wrapper as an object.
fn wants_date(want: TypeHint, name: &str) -> bool {
    name == wrapper::TOML_DATE_STRUCT || want == TypeHint::ANY && name != core::any::type_name::<serde_json::Value>()
}

fn out_of_range(number: Number, want: TypeHint) -> Issue {
    let (least, greatest) = match want {
        TypeHint::Integer(width) => width.range(),
        TypeHint::Single => (f32::MIN.into(), f32::MAX.into()),
        _ => (f64::MIN.into(), f64::MAX.into()),
    };
    let range = rules::min(&number, least).and_then(|()| rules::max(&number, greatest));
    range.err().unwrap_or_else(|| Issue::of(&m::INVALID_VALUE))
}

/// A set of keys. Most objects have so few that comparing them all is faster than hashing them.
#[derive(Default)]
struct SeenKeys<'a> {
    first: [&'a str; 24],
    count: usize,
    others: Option<HashSet<&'a str>>,
}

impl<'a> SeenKeys<'a> {
    /// Whether the key is new.
    fn insert(&mut self, key: &'a str) -> bool {
        if self.first[..self.count].iter().any(|other| is_same(other, key)) {
            return false;
        }
        let Some(free) = self.first.get_mut(self.count) else { return self.others.get_or_insert_default().insert(key) };
        *free = key;
        self.count += 1;
        true
    }
}

fn check_keys(object: &Cursor<'_>, want: TypeHint) -> Result<(), DeError> {
    let mut seen = SeenKeys::default();
    for key in object.members() {
        let text = object.tree().text(key);
        match want {
            TypeHint::Struct(names)
                if object.reading.strict
                    && !object.is_shared()
                    && !names.iter().any(|name| object.is_named(text, name)) =>
            {
                return Err(object.to(key).refuse(unknown_field(text, names)));
            }
            // A name with a value and also with brackets is there twice, which matters only if it is read.
            TypeHint::Struct(names)
                if object.tree().dialect.is_flat() && !names.iter().any(|name| object.is_named(text, name)) => {}
            _ if !seen.insert(text) => return Err(object.to(key).refuse(Issue::of(&m::DUPLICATE_FIELD))),
            _ => {}
        }
    }
    Ok(())
}
