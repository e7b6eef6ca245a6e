//! Sorts the pairs of a query, a form or a path into the fields of a type, for serde to read without a tree.
//!
//! Each function gives `None` to give up: on a fault, on a type whose [`SlotKind`] needs the tree, and on a rare way of
//! writing a name. Nothing is lost by that, as the input is then read again as a tree.

use super::layout::{Layout, LazySlot, Slot, SlotKind, Struct};
use super::meaning::{Form, Meaning, SentText, Syntax, is_blank, meaning};
use crate::document::Kinds;
use crate::document::edit::Implied;
use crate::document::embedded::items_between_commas;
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

#[derive(Clone, Copy, PartialEq)]
enum Items {
    None,
    /// One empty text, as a form sends before a list's inputs. It may or may not give way to further items.
    Blank {
        gives_way: bool,
    },
    /// `a=1&a=2`
    Repeated,
    /// `a[]=1&a[]=2`
    Appended,
    /// `a[0]=1&a[1]=2`, with the last number.
    Numbered(usize),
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

    /// The slot of the next item of a list.
    #[inline]
    fn item_slot(&mut self, container: u32) -> Option<&'static Slot> {
        let graph = self.layout.graph;
        let Container { slot, count, .. } = *self.container(container);
        let SlotKind::List(prefix, rest) = &slot.kind else { return None };
        Some(prefix.get(count).or(rest.as_deref())?.get(graph))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new_item(&mut self, container: u32) -> Option<Destination> {
        let slot = self.item_slot(container)?;
        let list = self.container(container);
        list.count += 1;
        let parent = list.entry;
        Some(Destination { entry: self.arena.push(parent, "", Value::Unset), slot, is_new: true, is_field: false })
    }

    /// The row with that number, which is the last one or the next. A form may skip numbers.
    fn numbered_item(&mut self, container: u32, number: usize) -> Option<Destination> {
        let (graph, may_skip) = (self.layout.graph, self.options.syntax.form.is_some());
        let list = self.container(container);
        let least = match core::mem::replace(&mut list.items, Items::Numbered(number)) {
            Items::None => 0,
            Items::Numbered(last) if last == number => {
                let SlotKind::List(prefix, rest) = &list.slot.kind else { return None };
                let (slot, parent) = (prefix.get(list.count - 1).or(rest.as_deref())?.get(graph), list.entry);
                return Some(Destination { entry: self.arena.last(parent)?, slot, is_new: false, is_field: false });
            }
            Items::Numbered(last) => last + 1,
            _ => return None,
        };
        let is_tuple = matches!(list.slot.kind, SlotKind::List(_, None));
        if number == least || number > least && may_skip && !is_tuple { self.new_item(container) } else { None }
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

    /// Adds a text that has no number to a list.
    fn add_item(&mut self, list: Destination, container: u32, way: Items, sent: SentText<'a>) -> Option<()> {
        let (graph, syntax) = (self.layout.graph, &self.options.syntax);
        match core::mem::replace(&mut self.container(container).items, way) {
            Items::None if sent.text.is_empty() => return self.begin_with_blank(list, container, way, sent),
            Items::None => {}
            // Only a name that is repeated has its values split.
            Items::Blank { gives_way: true } if !syntax.lists => self.arena.set(list.entry, Value::List),
            earlier if earlier == way => {}
            _ => return None,
        }
        let is_split = way == Items::Repeated
            && syntax.lists
            && matches!(meaning(graph, &list.slot.place, sent, syntax), Meaning::Items);
        if !is_split {
            return self.add_scalar_item(container, sent);
        }
        // It may be a JSON array. And a form reads an empty item before it is split, as text.
        if sent.text.trim_start().starts_with('[') {
            return None;
        }
        for text in items_between_commas(sent.text) {
            if text.is_empty() {
                return None;
            }
            self.add_scalar_item(container, SentText { text, flags: 0 })?;
        }
        Some(())
    }

    fn add_scalar_item(&mut self, container: u32, sent: SentText<'a>) -> Option<()> {
        let item = self.new_item(container)?;
        if sent.text.is_empty() && self.options.syntax.lists {
            return None;
        }
        if let SlotKind::Scalar = item.slot.kind { self.put_scalar(item, sent) } else { None }
    }

    /// Gives a list what one empty text means for it, until another item comes.
    fn begin_with_blank(&mut self, list: Destination, container: u32, way: Items, sent: SentText<'a>) -> Option<()> {
        let (graph, syntax) = (self.layout.graph, &self.options.syntax);
        let item = self.item_slot(container)?;
        // Such items have a meaning of their own for it.
        let takes_blank = graph.kinds(item.place.id).has(Kinds::NULL | Kinds::BOOLEAN);
        let is_plain = matches!((&list.slot.kind, &item.kind), (SlotKind::List(_, Some(_)), SlotKind::Scalar));
        if takes_blank || !is_plain || sent.flags != 0 || syntax.form.is_none() && way != Items::Repeated {
            return None;
        }
        let value = match list.slot.empty(graph, syntax.form) {
            Meaning::Null => Value::Null,
            Meaning::EmptyList => Value::List,
            _ if syntax.lists => Value::List,
            Meaning::Unset if list.is_field => Value::Unset,
            _ => return None,
        };
        self.arena.set(list.entry, value);
        let gives_way = match syntax.form {
            Some(Form::Submission) => true,
            Some(Form::Html) => matches!(item.empty(graph, None), Meaning::Unset),
            None => false,
        };
        self.container(container).items = Items::Blank { gives_way };
        Some(())
    }

    /// Adds what a form means by the fields that it does not send, and by groups of blank inputs.
    fn complete(&mut self, form: Form) -> Option<()> {
        let layout = self.layout;
        for index in 0..=self.nested.len() as u32 {
            let Container { slot, entry, named, is_filled, .. } = *self.container(index);
            if form == Form::Submission && slot.is_option && !is_filled {
                self.arena.set(entry, Value::Null);
            } else if let SlotKind::Struct = slot.kind {
                self.add_implied_fields(layout.fields(slot)?, entry, named)?;
            }
        }
        Some(())
    }

    fn add_implied_fields(&mut self, fields: &'static Struct, parent: u32, named: u64) -> Option<()> {
        for (position, implied) in fields.implied(self.layout.graph) {
            let property = fields.fields[*position].0;
            let mut is_sent = named & 1 << (position % 64) != 0;
            if is_sent && fields.fields.len() > 64 {
                is_sent = false;
                for name in property.names() {
                    is_sent |= self.find(parent, name)?.is_some();
                }
            }
            if !is_sent {
                self.add_implied(parent, &property.name, implied);
            }
        }
        Some(())
    }

    fn add_implied(&mut self, parent: u32, name: &'static str, implied: &'static Implied) {
        match implied {
            Implied::False => drop(self.arena.push(parent, name, Value::Bool(false))),
            Implied::EmptyList => drop(self.arena.push(parent, name, Value::List)),
            Implied::Fields(fields) => {
                let entry = self.arena.push(parent, name, Value::Object);
                for (name, implied) in fields {
                    self.add_implied(entry, name, implied);
                }
            }
        }
    }
}

/// A row's number, as it is usually written. `01` would be another key than `1`.
fn row_number(key: &str) -> Option<usize> {
    let is_usual = key == "0" || key.starts_with(|digit| matches!(digit, '1'..='9'));
    key.parse::<u32>().ok().filter(|_| is_usual).map(|number| number as usize)
}
