//! Hands a visitor the members of an array, an object or an enum in a `Value`.

use super::{Name, Progress, ValueReader};
use crate::document::de_error::{DeError, Names};
use core::slice;
use serde_core::de::{DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};
use serde_json::{Map, Value, map};
use std::string::String;

pub(super) struct Items<'de> {
    rest: slice::Iter<'de, Value>,
    progress: &'de Progress,
}

impl<'de> Items<'de> {
    /// Has a visitor read an array that has been entered, and leaves that.
    #[inline]
    pub fn visit<V: Visitor<'de>>(
        items: &'de [Value],
        progress: &'de Progress,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        let mut items = Self { rest: items.iter(), progress };
        let result = visitor.visit_seq(&mut items);
        progress.leave(result.is_ok() && items.rest.len() == 0);
        result
    }
}

impl<'de> SeqAccess<'de> for Items<'de> {
    type Error = DeError;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, DeError> {
        let Some(value) = self.rest.next() else { return Ok(None) };
        self.progress.watch(seed.deserialize(ValueReader { value, progress: self.progress })).map(Some)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }
}

pub(super) struct Entries<'de> {
    rest: map::Iter<'de>,
    /// The value of the last key, until it is read.
    unread: Option<&'de Value>,
    progress: &'de Progress,
}

impl<'de> Entries<'de> {
    /// Has a visitor read an object that has been entered, and leaves that.
    #[inline]
    pub fn visit<V: Visitor<'de>>(
        entries: &'de Map<String, Value>,
        progress: &'de Progress,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        let mut entries = Self { rest: entries.iter(), unread: None, progress };
        let result = visitor.visit_map(&mut entries);
        progress.leave(result.is_ok() && entries.rest.len() == 0 && entries.unread.is_none());
        result
    }
}

impl<'de> MapAccess<'de> for Entries<'de> {
    type Error = DeError;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, DeError> {
        let Some((text, value)) = self.rest.next() else { return Ok(None) };
        if self.unread.replace(value).is_some() {
            return Err(self.progress.give_up());
        }
        self.progress.watch(seed.deserialize(Name { text, is_key: true, progress: self.progress })).map(Some)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, DeError> {
        let Some(value) = self.unread.take() else { return Err(self.progress.give_up()) };
        self.progress.watch(seed.deserialize(ValueReader { value, progress: self.progress }))
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }
}

pub(super) struct Variant<'de> {
    pub tag: Name<'de>,
    pub content: Option<ValueReader<'de>>,
}

impl<'de> Variant<'de> {
    #[inline]
    fn read<T>(self, read: impl FnOnce(ValueReader<'de>) -> Result<T, DeError>) -> Result<T, DeError> {
        let Some(content) = self.content else { return Err(self.tag.progress.give_up()) };
        self.tag.progress.watch(read(content))
    }
}

impl<'de> EnumAccess<'de> for Variant<'de> {
    type Error = DeError;
    type Variant = Self;

    #[inline]
    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), DeError> {
        Ok((self.tag.progress.watch(seed.deserialize(self.tag))?, self))
    }
}

impl<'de> VariantAccess<'de> for Variant<'de> {
    type Error = DeError;

    #[inline]
    fn unit_variant(self) -> Result<(), DeError> {
        if self.content.is_some() { self.newtype_variant() } else { Ok(()) }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, DeError> {
        self.read(|content| seed.deserialize(content))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, DeError> {
        self.read(|content| content.deserialize_seq(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value, DeError> {
        self.read(|content| content.deserialize_struct("", fields, visitor))
    }
}
