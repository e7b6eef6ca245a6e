//! Untyped input: a compact tree for decoding, and one view over it and `serde_json::Value`.

pub(crate) mod coerce;
mod dates;
mod deserializer;
pub(crate) mod edit;
pub(crate) mod json;
mod kinds;
pub(crate) mod refusal;
mod shown;
pub(crate) mod tree;

pub(crate) use kinds::Kinds;

use super::walk::Walker;
use crate::report::Number;
use serde_json::Value;
use std::rc::Rc;
use std::vec::Vec;
use tree::{Dialect, Tree};

/// A value, without its contents if it has any.
#[derive(Clone, Copy, Debug)]
pub(crate) enum View<'a> {
    Null,
    Bool(bool),
    Number(Number),
    Text(&'a str),
    Bytes(&'a [u8]),
    Array,
    Object,
    /// A JSON string with half a surrogate pair, which is a fault only if something reads it.
    BrokenText,
    /// A field that was left out.
    Absent,
    /// No value at all, but a question: what does the type ask its deserializer for?
    Probe,
}

impl View<'_> {
    #[inline]
    pub fn kind(self) -> Kinds {
        match self {
            Self::Null | Self::Absent | Self::Probe => Kinds::NULL,
            Self::Bool(_) => Kinds::BOOLEAN,
            Self::Number(number) if number.as_i128().is_some() || number.as_u128().is_some() => Kinds::INTEGER,
            Self::Number(_) => Kinds::DECIMAL,
            Self::Text(_) | Self::Bytes(_) | Self::BrokenText => Kinds::STRING,
            Self::Array => Kinds::ARRAY,
            Self::Object => Kinds::OBJECT,
        }
    }

    #[inline]
    pub fn is_container(self) -> bool {
        matches!(self, Self::Array | Self::Object)
    }
}

/// A place in the walker's tree. It is also the `Deserializer` for what is there.
#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    pub walker: &'a Walker<'a>,
    pub index: u32,
    /// Set when only some of a container's contents are meant.
    pub part: Option<Rc<Part>>,
}

pub(crate) struct Part {
    /// Items, or the keys of entries.
    pub members: Vec<u32>,
    /// Whether other flattened fields see these entries too, so that none is unknown here.
    pub shared: bool,
}

impl<'a> Cursor<'a> {
    #[inline]
    pub fn tree(&self) -> &'a Tree<'a> {
        self.walker.tree
    }

    #[inline]
    pub fn to(&self, index: u32) -> Self {
        Self { walker: self.walker, index, part: None }
    }

    pub fn only(&self, members: Vec<u32>, shared: bool) -> Self {
        Self { part: Some(Rc::new(Part { members, shared })), ..self.to(self.index) }
    }

    pub fn view(&self) -> View<'a> {
        self.tree().view(self.index)
    }

    pub fn is_shared(&self) -> bool {
        self.part.as_ref().is_some_and(|part| part.shared)
    }

    /// An array's items, or an object's keys. A key's value has the next index.
    #[inline]
    pub fn members(&self) -> Members<'a> {
        match &self.part {
            Some(part) => Members::Listed(part.members.clone().into_iter()),
            None => Members::All(self.tree().members(self.index)),
        }
    }

    /// The items, if this is an array, or passes for one in a query string or the environment.
    pub fn list(&self) -> Option<Members<'a>> {
        match self.view() {
            View::Array => Some(self.members()),
            _ if self.tree().dialect.is_flat() && self.part.is_none() => {
                Some(Members::Listed(self.tree().flat_list(self.index)?.into_iter()))
            }
            _ => None,
        }
    }

    /// Whether a key stands for a field's name. Environment variables have no case of their own.
    pub fn is_named(&self, key: &str, name: &str) -> bool {
        fn letters(text: &str) -> impl Iterator<Item = char> {
            text.chars().filter(|c| !matches!(c, '_' | '-')).flat_map(char::to_lowercase)
        }
        key == name || self.tree().dialect == Dialect::Env && letters(key).eq(letters(name))
    }
}

#[derive(Clone)]
pub(crate) enum Members<'a> {
    All(tree::Members<'a>),
    Listed(std::vec::IntoIter<u32>),
}

impl Iterator for Members<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        match self {
            Self::All(members) => members.next(),
            Self::Listed(members) => members.next(),
        }
    }
}

/// Any value that the walker can be pointed at.
#[derive(Clone)]
pub(crate) enum Doc<'a> {
    Json(&'a Value),
    /// The key of a `Value`'s object.
    Key(&'a str),
    Tree(Cursor<'a>),
}

enum Either<A, B> {
    Json(A),
    Tree(B),
}

impl<A: Iterator, B: Iterator<Item = A::Item>> Iterator for Either<A, B> {
    type Item = A::Item;

    #[inline]
    fn next(&mut self) -> Option<A::Item> {
        match self {
            Self::Json(items) => items.next(),
            Self::Tree(items) => items.next(),
        }
    }
}

impl<'a> Doc<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn view(&self) -> View<'a> {
        match self {
            Self::Json(value) => json::view(value),
            Self::Key(key) => View::Text(key),
            Self::Tree(cursor) => cursor.view(),
        }
    }

    /// The text of a key or a string; otherwise empty.
    pub fn text(&self) -> &'a str {
        if let View::Text(text) = self.view() { text } else { "" }
    }

    pub fn cursor(&self) -> Option<&Cursor<'a>> {
        if let Self::Tree(cursor) = self { Some(cursor) } else { None }
    }

    /// Tells this value from every other of its document. A part has the identity of its whole.
    pub fn identity(&self) -> usize {
        match self {
            Self::Json(value) => core::ptr::from_ref(*value).addr(),
            Self::Key(key) => key.as_ptr().addr(),
            Self::Tree(cursor) => cursor.index as usize,
        }
    }

    /// The items of a list; nothing for any other value.
    pub fn items(&self) -> impl Iterator<Item = Doc<'a>> {
        match self {
            Self::Json(Value::Array(items)) => Either::Json(items.iter().map(Doc::Json as fn(_) -> _)),
            Self::Json(_) | Self::Key(_) => Either::Json([].iter().map(Doc::Json as fn(_) -> _)),
            Self::Tree(cursor) => {
                Either::Tree(cursor.list().into_iter().flatten().map(|index| Doc::Tree(cursor.to(index))))
            }
        }
    }

    /// The keys and values of an object; nothing for any other value.
    pub fn entries(&self) -> impl Iterator<Item = (Doc<'a>, Doc<'a>)> {
        match self {
            Self::Tree(cursor) => {
                let keys = matches!(cursor.view(), View::Object).then(|| cursor.members());
                Either::Tree(
                    keys.into_iter().flatten().map(|key| (Doc::Tree(cursor.to(key)), Doc::Tree(cursor.to(key + 1)))),
                )
            }
            _ => {
                let members = if let Self::Json(value) = self { value.as_object() } else { None };
                Either::Json(members.into_iter().flatten().map(|(key, value)| (Doc::Key(key), Doc::Json(value))))
            }
        }
    }

    /// The first entry of that name.
    pub fn entry(&self, name: &str) -> Option<(Doc<'a>, Doc<'a>)> {
        match self {
            Self::Json(value) => {
                value.as_object()?.get_key_value(name).map(|(key, value)| (Doc::Key(key), Doc::Json(value)))
            }
            Self::Key(_) => None,
            Self::Tree(cursor) => self.entries().find(|(key, _)| cursor.is_named(key.text(), name)),
        }
    }

    /// How many items or different keys there are.
    pub fn count(&self) -> usize {
        match self {
            Self::Json(Value::Array(items)) => items.len(),
            Self::Json(Value::Object(members)) => members.len(),
            _ if matches!(self.view(), View::Object) => {
                self.entries().map(|(key, _)| key.text()).collect::<std::collections::HashSet<_>>().len()
            }
            _ => self.items().count(),
        }
    }

    /// The value as JSON, which is copied only if it is not held as JSON.
    pub fn to_json(&self) -> std::borrow::Cow<'a, Value> {
        use std::borrow::Cow;
        match self {
            Self::Json(value) => Cow::Borrowed(value),
            Self::Key(key) => Cow::Owned((*key).into()),
            Self::Tree(cursor) => Cow::Owned(json::from_tree(cursor.tree(), cursor.index)),
        }
    }
}
