//! Places in a tree, and how freely the values there are read.

use super::coerce::Coerce;
use super::edit::Edits;
use super::formats::env::has_same_letters;
use super::kinds::Kinds;
use super::tree::{self, Dialect, KEY, Tag, Tree, VERBATIM};
use super::view::View;
use core::cell::{Cell, RefCell};
use std::boxed::Box;
use std::collections::HashSet;
use std::rc::Rc;
use std::vec::Vec;

/// A tree with the options that it is read under.
pub(crate) struct Reading<'a> {
    pub tree: &'a Tree<'a>,
    /// Whether unknown fields, repeated keys and arrays for structs are refused.
    pub strict: bool,
    /// What was asked for. See [`Cursor::coerce`].
    pub coerce: Coerce,
    /// Cleared while a branch is tried on the input exactly as it was sent.
    pub is_lenient: Cell<bool>,
    /// Set to show a visitor null in place of a probe. Its refusal then says what it expects.
    pub asks_what_is_expected: Cell<bool>,
    /// If this is set, the reader notes here what it converts.
    pub conversions: RefCell<Option<Box<Edits>>>,
}

impl<'a> Reading<'a> {
    pub fn new(tree: &'a Tree<'a>, strict: bool, coerce: Coerce) -> Self {
        Self {
            tree,
            strict,
            coerce,
            is_lenient: Cell::new(true),
            asks_what_is_expected: Cell::new(false),
            conversions: RefCell::new(None),
        }
    }

    pub fn note(&self, edit: impl FnOnce(&mut Edits)) {
        if let Some(edits) = &mut *self.conversions.borrow_mut() {
            edit(edits);
        }
    }

    pub fn cursor(&'a self, index: u32) -> Cursor<'a> {
        Cursor { reading: self, index, subset: None }
    }
}

/// A place in a tree.
#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    pub reading: &'a Reading<'a>,
    /// Its token. A subset has that of its whole.
    pub index: u32,
    /// Set when only some of a container's contents are meant.
    pub subset: Option<Rc<Subset>>,
}

pub(crate) struct Subset {
    /// Items, or the keys of entries.
    pub members: Vec<u32>,
    /// Whether other flattened fields see these entries too, so that none is unknown here.
    pub shared: bool,
}

impl<'a> Cursor<'a> {
    #[inline]
    pub fn tree(&self) -> &'a Tree<'a> {
        self.reading.tree
    }

    #[inline]
    pub fn to(&self, index: u32) -> Self {
        Self { reading: self.reading, index, subset: None }
    }

    pub fn only(&self, members: Vec<u32>, shared: bool) -> Self {
        Self { subset: Some(Rc::new(Subset { members, shared })), ..self.to(self.index) }
    }

    pub fn view(&self) -> View<'a> {
        self.tree().view(self.index)
    }

    /// The text of a key or a string; otherwise empty.
    pub fn text(&self) -> &'a str {
        self.tree().text(self.index)
    }

    /// Whether the text of this value, inside a JSON document, says all that the tree says. That holds for a container
    /// with contents, and for a string without escapes that is no key.
    pub fn is_as_written(&self) -> bool {
        let tree = self.tree();
        if !self.is_unedited_json() || self.reading.strict || self.index == 0 {
            return false;
        }
        match tree.text_span(self.index) {
            Some(_) => !tree.has(self.index, KEY),
            None => tree.extent(self.index).len() > 1,
        }
    }

    /// Whether this is a whole value of JSON text, in which nothing has been coerced.
    pub fn is_unedited_json(&self) -> bool {
        self.tree().dialect == Dialect::Json && self.reading.coerce == Coerce::NONE && self.subset.is_none()
    }

    /// Whether this value came as text, with no type of its own.
    pub fn is_flat(&self) -> bool {
        self.tree().dialect.is_flat() && !self.tree().has(self.index, VERBATIM)
    }

    /// Whether this key, or the keys of this object, came from the names of variables.
    pub fn is_caseless(&self) -> bool {
        self.tree().dialect.is_caseless() && self.is_flat()
    }

    /// What this value may be converted to.
    pub fn coerce(&self) -> Coerce {
        if self.is_flat() { Coerce::ALL } else { self.reading.coerce }
    }

    pub fn is_shared(&self) -> bool {
        self.subset.as_ref().is_some_and(|subset| subset.shared)
    }

    /// An array's items, or an object's keys. A key's value has the next index.
    #[inline]
    pub fn members(&self) -> Members<'a> {
        match &self.subset {
            Some(subset) => Members::Listed(subset.members.clone().into_iter()),
            None => Members::All(self.tree().members(self.index)),
        }
    }

    /// The items, if this is an array, or passes for one in a query string or the environment.
    pub fn list(&self) -> Option<Members<'a>> {
        match self.view() {
            View::Array => Some(self.members()),
            _ if self.is_flat() && self.subset.is_none() => {
                Some(Members::Listed(self.tree().flat_list(self.index)?.into_iter()))
            }
            _ => None,
        }
    }

    /// The items of a list; nothing for any other value.
    pub fn items(&self) -> impl Iterator<Item = Self> {
        let mut items = self.list();
        core::iter::from_fn(move || Some(self.to(items.as_mut()?.next()?)))
    }

    /// The keys and values of an object; nothing for any other value.
    pub fn entries(&self) -> impl Iterator<Item = (Self, Self)> {
        let mut keys = matches!(self.view(), View::Object).then(|| self.members());
        core::iter::from_fn(move || {
            let key = keys.as_mut()?.next()?;
            Some((self.to(key), self.to(key + 1)))
        })
    }

    /// The first entry of that name.
    pub fn entry(&self, name: &str) -> Option<(Self, Self)> {
        self.entries().find(|(key, _)| self.is_named(key.text(), name))
    }

    /// How many items or different keys there are.
    pub fn count(&self) -> usize {
        match self.view() {
            View::Object => {
                let mut keys = HashSet::new();
                for key in self.members() {
                    keys.insert(self.tree().text(key));
                }
                keys.len()
            }
            _ => self.items().count(),
        }
    }

    /// The empty container that a blank YAML value stands for, where only that would do.
    pub fn emptied(&self, wanted: Kinds) -> Option<Tag> {
        match wanted {
            Kinds::ARRAY if self.tree().is_blank(self.index) => Some(Tag::Array),
            Kinds::OBJECT if self.tree().is_blank(self.index) => Some(Tag::Object),
            _ => None,
        }
    }

    /// Whether a key stands for a field's name. Environment variables have no case of their own.
    pub fn is_named(&self, key: &str, name: &str) -> bool {
        key == name || self.is_caseless() && has_same_letters(key, name)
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
