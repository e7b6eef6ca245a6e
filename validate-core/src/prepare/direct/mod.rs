//! Sorts the pairs of a query, a form or a path into the fields of a type, for serde to read without a tree.
//!
//! Each function gives `None` to give up: on a fault, on a type whose [`SlotKind`] needs the tree, and on a rare way of
//! writing a name. Nothing is lost by that, as the input is then read again as a tree.
//!
//! ```text
//! ids=1&page=2&ids=3   ->   root -> "ids" -> "page": 2
//!                                     `-> 1 -> 3
//! ```

mod lists;
mod unsent;

use super::layout::{Layout, LazySlot, Slot, SlotKind};
use super::meaning::{Form, Meaning, SentText, Syntax, is_blank, meaning};
use crate::document::Kinds;
use crate::document::formats::flat::Flat;
use crate::document::formats::input_name::plain_keys;
use crate::document::formats::pairs::LEVELS_PER_NAME;
use crate::document::formats::query::Sent;
use crate::document::formats::route::Taken;
use crate::document::formats::urlencoded::{split_pairs, unescape_into};
use crate::document::names::is_same;
use crate::document::reader::Reader;
use crate::document::reader::arena::{Arena, ROOT, Value};
use crate::document::tree::BARE;
use crate::graph::Graph;
use lists::{Items, row_number};
use std::collections::BTreeMap;
use std::vec::Vec;

/// How many entries are searched for a field that has been named before. It keeps the work linear.
const MOST_SEARCHED: usize = 256;

/// How many of a map's keys are searched one by one, which for so few is quicker than a table.
const FIRST_KEYS: usize = 8;

/// The options that bear on how pairs are read.
pub(crate) struct FlatOptions {
    pub syntax: Syntax<'static>,
    pub strict: bool,
    pub max_depth: usize,
}

/// Hands `accepts` a reader of the input, and tells whether it got one and accepted what it read.
pub(crate) fn read(
    graph: &'static Graph,
    input: &Flat<'_>,
    options: &FlatOptions,
    accepts: &mut dyn FnMut(&mut Reader<'_, '_>) -> bool,
) -> bool {
    // Unescaped text is never longer than it was sent.
    let (mut on_stack, mut on_heap);
    let buffer: &mut [u8] = match input {
        Flat::Encoded(text) if text.len() > 256 => {
            on_heap = std::vec![0; text.len()];
            &mut on_heap
        }
        Flat::Encoded(_) => {
            on_stack = [0; 256];
            &mut on_stack
        }
        Flat::Pairs(_) | Flat::Route(_) => &mut [],
    };
    let layout = Layout::of(graph);
    let mut arena = Arena::NEW;
    let root = Container::new(&layout.root, ROOT);
    let mut sorter = Sorter { layout, options, arena: &mut arena, root, nested: Vec::new(), map_keys: None };
    sorter.sort(input, buffer).is_some() && accepts(&mut Reader::of_arena(sorter.arena))
}

struct Sorter<'s, 'a> {
    layout: &'static Layout,
    options: &'a FlatOptions,
    arena: &'s mut Arena<'a>,
    /// Container 0. It is kept apart, so that a flat struct needs no vector of them.
    root: Container,
    nested: Vec<Container>,
    /// The entries of maps past their first few, by their container and key.
    map_keys: Option<BTreeMap<(u32, &'a str), u32>>,
}

/// A struct, a map or a list that is being filled.
struct Container {
    slot: &'static Slot,
    entry: u32,
    /// A struct has a bit set for each field that was named. Fields past the 64th share bits with the first.
    named: u64,
    /// How the items of a list have come, and how many.
    items: Items,
    count: usize,
    /// Whether an input inside it is not blank.
    is_filled: bool,
}

/// The entry that a key leads to.
#[derive(Clone, Copy)]
struct Destination {
    entry: u32,
    slot: &'static Slot,
    is_new: bool,
    /// Whether it is a struct's field, which unlike an item can be left out.
    is_field: bool,
}

impl Container {
    fn new(slot: &'static Slot, entry: u32) -> Self {
        Self { slot, entry, named: 0, items: Items::None, count: 0, is_filled: false }
    }
}

impl<'a> Sorter<'_, 'a> {
    fn sort(&mut self, input: &'a Flat<'_>, mut buffer: &'a mut [u8]) -> Option<()> {
        let root = &self.layout.root;
        if root.is_option || self.options.max_depth < LEVELS_PER_NAME {
            return None;
        }
        let takes_names = matches!(root.kind, SlotKind::Struct | SlotKind::Map(_));
        match input {
            Flat::Encoded(text) if takes_names => {
                for pair in split_pairs(text.as_bytes()) {
                    let mut unescaped = |part: core::ops::Range<usize>, is_escaped: bool| match is_escaped {
                        true => core::str::from_utf8(unescape_into(&text.as_bytes()[part], &mut buffer)).ok(),
                        false => text.get(part),
                    };
                    let name = unescaped(pair.name, pair.name_is_escaped)?;
                    let sent = match pair.value {
                        Some(value) => SentText { text: unescaped(value, pair.value_is_escaped)?, flags: 0 },
                        None => SentText { text: "", flags: BARE },
                    };
                    self.add(name, sent)?;
                }
            }
            Flat::Pairs(query) if takes_names => {
                for (name, sent) in &query.0 {
                    let Sent::Text(text) = sent else { return None };
                    self.add(name, SentText { text, flags: 0 })?;
                }
            }
            Flat::Route(route) => self.add_route(route.taken, route.parameters)?,
            _ => return None,
        }
        match self.options.syntax.form {
            Some(form) => self.complete(form),
            None => Some(()),
        }
    }

    /// A parameter's name is one key, whatever it holds.
    fn add_route(&mut self, taken: Taken, parameters: &'a [(&'a str, &'a str)]) -> Option<()> {
        let root = &self.layout.root;
        if self.options.syntax.form.is_some() {
            return None;
        }
        if taken == Taken::AsList {
            self.arena.set(ROOT, Value::List);
        }
        for (at, &(name, text)) in parameters.iter().enumerate() {
            let member = match (taken, &root.kind) {
                (Taken::ByName, SlotKind::Struct | SlotKind::Map(_)) => match self.member(0, name)? {
                    Some(member) => member,
                    None => {
                        self.add_unknown(name)?;
                        continue;
                    }
                },
                (Taken::AsList, SlotKind::List(..)) => self.numbered_item(0, at)?,
                (Taken::Alone, SlotKind::Scalar) if !text.is_empty() => {
                    Destination { entry: ROOT, slot: root, is_new: true, is_field: false }
                }
                _ => return None,
            };
            self.put(member, SentText { text, flags: 0 })?;
        }
        Some(())
    }

    #[inline]
    fn container(&mut self, index: u32) -> &mut Container {
        match index.checked_sub(1) {
            Some(at) => &mut self.nested[at as usize],
            None => &mut self.root,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(&mut self, name: &'a str, sent: SentText<'a>) -> Option<()> {
        // Whether these are blank depends on more than the empty text does.
        let has_only_spaces = || !sent.text.is_empty() && is_blank(sent.text);
        if self.options.syntax.form.is_some() && (sent.flags == BARE || has_only_spaces()) {
            return None;
        }
        // A declared name is matched before its brackets or dots are split.
        match self.field(0, name)? {
            Some(member) if matches!(member.slot.kind, SlotKind::Scalar) => self.put_scalar(member, sent),
            Some(member) => self.put(member, sent),
            None => self.add_undeclared(name, sent),
        }
    }

    fn add_undeclared(&mut self, name: &'a str, sent: SentText<'a>) -> Option<()> {
        if name.bytes().any(|byte| byte == b'[' || byte == b'.') {
            return self.add_nested(name, sent);
        }
        match self.map_entry(0, name) {
            Some(member) => self.put(member, sent),
            None => self.add_unknown(name),
        }
    }

    fn add_unknown(&mut self, name: &'a str) -> Option<()> {
        if self.options.strict {
            return None;
        }
        if !self.layout.fields(&self.layout.root)?.drops_unknown {
            self.arena.push(ROOT, name, Value::Unread);
        }
        Some(())
    }

    fn add_nested(&mut self, name: &'a str, sent: SentText<'a>) -> Option<()> {
        let mut keys = [""; LEVELS_PER_NAME];
        let (keys, has_dots) = plain_keys(name, &mut keys)?;
        // A map takes a name with dots as one key.
        if has_dots && self.map_values(&self.layout.root).is_some() {
            return None;
        }
        let mut member = self.member(0, keys[0])??;
        for (level, key) in keys.iter().enumerate().skip(1) {
            let container = self.open(member, sent)?;
            member = match (&member.slot.kind, *key) {
                (SlotKind::List(..), "") if level + 1 == keys.len() => {
                    return self.add_item(member, container, Items::Appended, sent);
                }
                (_, "") => return None,
                (SlotKind::List(..), number) => self.numbered_item(container, row_number(number)?)?,
                _ => self.member(container, key)??,
            };
        }
        self.put(member, sent)
    }

    /// The field or the map's entry for a key. The inner `None` is an unknown key.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member(&mut self, container: u32, key: &'a str) -> Option<Option<Destination>> {
        match self.field(container, key)? {
            Some(field) => Some(Some(field)),
            None => Some(self.map_entry(container, key)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field(&mut self, container: u32, key: &'a str) -> Option<Option<Destination>> {
        let layout = self.layout;
        let container = self.container(container);
        let SlotKind::Struct = container.slot.kind else { return Some(None) };
        let fields = layout.fields(container.slot)?;
        let Some(position) = fields.field(key) else { return Some(None) };
        let bit = 1 << (position % 64);
        let (parent, may_be_there) = (container.entry, container.named & bit != 0);
        container.named |= bit;
        let earlier = if may_be_there { self.find(parent, key)? } else { None };
        let entry = earlier.unwrap_or_else(|| self.arena.push(parent, key, Value::Unset));
        let slot = fields.fields[position].1.get(layout.graph);
        Some(Some(Destination { entry, slot, is_new: earlier.is_none(), is_field: true }))
    }

    /// The entry with that key. The last one is tried first, as the pairs of one field mostly stand together.
    #[inline]
    fn find(&self, parent: u32, key: &str) -> Option<Option<u32>> {
        let is_it = |entry: &u32| is_same(self.arena.key(*entry), key);
        if let Some(last) = self.arena.last(parent).filter(is_it) {
            return Some(Some(last));
        }
        let mut members = self.arena.members(parent);
        let found = members.by_ref().take(MOST_SEARCHED).find(is_it);
        (found.is_some() || members.next().is_none()).then_some(found)
    }

    /// The slot of the values of a map, or of one that is flattened into a struct.
    fn map_values(&self, slot: &'static Slot) -> Option<&'static LazySlot> {
        match &slot.kind {
            SlotKind::Map(values) => Some(values),
            SlotKind::Struct => self.layout.fields(slot)?.others.as_ref(),
            _ => None,
        }
    }

    fn map_entry(&mut self, container: u32, key: &'a str) -> Option<Destination> {
        let Container { slot, entry: parent, .. } = *self.container(container);
        let slot = self.map_values(slot)?.get(self.layout.graph);
        let next = self.arena.next_index();
        let among_first =
            self.arena.members(parent).take(FIRST_KEYS).find(|entry| is_same(self.arena.key(*entry), key));
        let entry = match among_first {
            Some(entry) => entry,
            None if self.arena.members(parent).nth(FIRST_KEYS - 1).is_none() => next,
            None => *self.map_keys.get_or_insert_default().entry((container, key)).or_insert(next),
        };
        if entry == next {
            self.arena.push(parent, key, Value::Unset);
        }
        Some(Destination { entry, slot, is_new: entry == next, is_field: false })
    }

    /// The container at a member, through which `sent` is on its way.
    #[inline]
    fn open(&mut self, member: Destination, sent: SentText<'_>) -> Option<u32> {
        let value = match member.slot.kind {
            SlotKind::List(..) => Value::List,
            SlotKind::Struct | SlotKind::Map(_) => Value::Object,
            SlotKind::Scalar | SlotKind::NeedsTree => return None,
        };
        if member.is_new {
            self.nested.push(Container::new(member.slot, member.entry));
            self.arena.set(member.entry, value);
            self.arena.set_container(member.entry, self.nested.len() as u32);
        }
        let container = self.arena.container(member.entry);
        self.container(container).is_filled |= !sent.text.is_empty();
        Some(container)
    }

    /// Gives a member the text whose name ends at it.
    #[inline]
    fn put(&mut self, member: Destination, sent: SentText<'a>) -> Option<()> {
        match member.slot.kind {
            SlotKind::Scalar => self.put_scalar(member, sent),
            SlotKind::List(..) => {
                let container = self.open(member, sent)?;
                self.add_item(member, container, Items::Repeated, sent)
            }
            _ => None,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn put_scalar(&mut self, member: Destination, sent: SentText<'a>) -> Option<()> {
        let (graph, syntax) = (self.layout.graph, &self.options.syntax);
        let place = &member.slot.place;
        // Of a hidden field and its checkbox, the last counts. Any other scalar may be sent only once.
        if !member.is_new && (syntax.form.is_none() || place.kinds.without(Kinds::NULL) != Kinds::BOOLEAN) {
            return None;
        }
        if let SentText { text: "", flags: 0 } = sent {
            return self.put_meaning(member, sent.text, member.slot.empty(graph, syntax.form));
        }
        match meaning(graph, place, sent, syntax) {
            Meaning::Digits(number) => self.arena.set(member.entry, Value::U64(number)),
            Meaning::Bool(value) => self.arena.set(member.entry, Value::Bool(value)),
            Meaning::Text if syntax.form != Some(Form::Submission) => {
                self.arena.set(member.entry, Value::Text(sent.text))
            }
            other => return self.put_meaning(member, sent.text, &other),
        }
        Some(())
    }

    fn put_meaning(&mut self, member: Destination, text: &'a str, meaning: &Meaning) -> Option<()> {
        let is_submission = self.options.syntax.form == Some(Form::Submission);
        let value = match meaning {
            // A browser sends each line break as CRLF.
            Meaning::Text if is_submission && text.as_bytes().contains(&b'\r') => {
                self.arena.keep(text.replace("\r\n", "\n"))
            }
            Meaning::Text => Value::Text(text),
            Meaning::Bool(value) => Value::Bool(*value),
            Meaning::Digits(number) => Value::U64(*number),
            Meaning::Number(number) => Value::of_number(*number)?,
            Meaning::Date(date) => self.arena.keep(date.clone()),
            Meaning::Null => Value::Null,
            Meaning::Unset if member.is_field => Value::Unset,
            Meaning::Unset if self.layout.graph.kinds(member.slot.place.id).has(Kinds::NULL) => Value::Null,
            _ => return None,
        };
        self.arena.set(member.entry, value);
        Some(())
    }
}
