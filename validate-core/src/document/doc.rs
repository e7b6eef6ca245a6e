//! One view over a tree and a `serde_json::Value`.

use super::cursor::Cursor;
use super::value;
use super::view::View;
use serde_json::Value;

/// A value in a document of either kind.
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
    #[inline]
    pub fn view(&self) -> View<'a> {
        match self {
            Self::Json(value) => value::view(value),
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

    /// Tells this value from every other of its document. A subset has the identity of its whole.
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
            Self::Tree(cursor) => Cow::Owned(value::from_tree(cursor.tree(), cursor.index)),
        }
    }
}
