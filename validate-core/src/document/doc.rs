//! A value of a document, as the walks see it.

use super::cursor::Cursor;
use super::view::View;

/// A value in a document.
#[derive(Clone)]
pub(crate) enum Doc<'a> {
    Tree(Cursor<'a>),
}

impl<'a> Doc<'a> {
    #[inline]
    pub fn view(&self) -> View<'a> {
        let Self::Tree(cursor) = self;
        cursor.view()
    }

    /// The text of a key or a string; otherwise empty.
    pub fn text(&self) -> &'a str {
        if let View::Text(text) = self.view() { text } else { "" }
    }

    pub fn cursor(&self) -> Option<&Cursor<'a>> {
        let Self::Tree(cursor) = self;
        Some(cursor)
    }

    /// Tells this value from every other of its document. A subset has the identity of its whole.
    pub fn identity(&self) -> usize {
        let Self::Tree(cursor) = self;
        cursor.index as usize
    }

    /// The items of a list; nothing for any other value.
    pub fn items(&self) -> impl Iterator<Item = Doc<'a>> {
        let Self::Tree(cursor) = self;
        let mut items = cursor.list();
        core::iter::from_fn(move || Some(Doc::Tree(cursor.to(items.as_mut()?.next()?))))
    }

    /// The keys and values of an object; nothing for any other value.
    pub fn entries(&self) -> impl Iterator<Item = (Doc<'a>, Doc<'a>)> {
        let Self::Tree(cursor) = self;
        let mut keys = matches!(cursor.view(), View::Object).then(|| cursor.members());
        core::iter::from_fn(move || {
            let key = keys.as_mut()?.next()?;
            Some((Doc::Tree(cursor.to(key)), Doc::Tree(cursor.to(key + 1))))
        })
    }

    /// The first entry of that name.
    pub fn entry(&self, name: &str) -> Option<(Doc<'a>, Doc<'a>)> {
        let Self::Tree(cursor) = self;
        self.entries().find(|(key, _)| cursor.is_named(key.text(), name))
    }

    /// How many items or different keys there are.
    pub fn count(&self) -> usize {
        match self.view() {
            View::Object => self.entries().map(|(key, _)| key.text()).collect::<std::collections::HashSet<_>>().len(),
            _ => self.items().count(),
        }
    }
}
