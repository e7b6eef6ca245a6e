//! The items of a list, which come as a repeated name, with empty brackets, with numbers, or between commas.

use super::{Container, Destination, Sorter};
use crate::document::Kinds;
use crate::document::embedded::items_between_commas;
use crate::document::reader::arena::Value;
use crate::prepare::layout::{Slot, SlotKind};
use crate::prepare::meaning::{Form, Meaning, SentText, meaning};

/// How the items of a list have come so far.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Items {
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

impl<'a> Sorter<'_, 'a> {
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
    pub(super) fn numbered_item(&mut self, container: u32, number: usize) -> Option<Destination> {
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

    /// Adds a text that has no number to a list.
    pub(super) fn add_item(&mut self, list: Destination, container: u32, way: Items, sent: SentText<'a>) -> Option<()> {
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
}

/// A row's number, as it is usually written. `01` would be another key than `1`.
pub(super) fn row_number(key: &str) -> Option<usize> {
    let is_usual = key == "0" || key.starts_with(|digit| matches!(digit, '1'..='9'));
    key.parse::<u32>().ok().filter(|_| is_usual).map(|number| number as usize)
}
