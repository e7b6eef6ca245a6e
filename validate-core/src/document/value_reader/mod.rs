//! A `Deserializer` for a valid `serde_json::Value`, which reads it where it is.
//!
//! It takes only a value of the very kind that a type asks for. For anything else it gives up, and the `Value` is read
//! again as a tree, which can convert it or tell what is wrong with it. It also gives up where a type passes over a
//! refusal, which must be the tree's, or leaves something unread, which has not been held against the limit on depth.
//!
//! A `Value` has nothing left to parse, so the calls into [`reader`](super::reader) would be most of its cost. Here all is
//! inlined into a type's `Deserialize`, which is thus generated a second time, but only if it is read from a `Value`.

mod containers;
mod name;

use super::de_error::{DeError, DeErrorKind, Names};
use super::reader::wrapper;
use super::value::is_within;
use containers::{Entries, Items, Variant};
use core::cell::Cell;
use name::Name;
use serde_core::de::{DeserializeOwned, Deserializer, Visitor};
use serde_json::Value;

/// `None` if a tree has to be asked. Numbers must not keep their digits, as they do under serde_json's feature
/// `arbitrary_precision`.
#[inline]
pub(crate) fn read<T: DeserializeOwned>(value: &Value, strict: bool, max_depth: usize) -> Option<T> {
    let progress = Progress { strict, room: Cell::new(max_depth), has_given_up: Cell::new(false) };
    match T::deserialize(ValueReader { value, progress: &progress }) {
        Ok(read) if !progress.has_given_up.get() => Some(read),
        _ => None,
    }
}

/// What the readers of all parts of one `Value` share.
struct Progress {
    strict: bool,
    /// How many more containers may be opened.
    room: Cell<usize>,
    has_given_up: Cell<bool>,
}

impl Progress {
    #[cold]
    fn give_up(&self) -> DeError {
        self.has_given_up.set(true);
        DeError::new(DeErrorKind::Value)
    }

    /// Gives up on a refusal, since the type that gets it may go on.
    #[inline]
    fn watch<T>(&self, result: Result<T, DeError>) -> Result<T, DeError> {
        match result {
            Ok(value) => Ok(value),
            Err(_) => Err(self.give_up()),
        }
    }

    /// Opens a container, if there is room for it.
    #[inline]
    fn enter(&self) -> bool {
        let Some(room) = self.room.get().checked_sub(1) else { return false };
        self.room.set(room);
        true
    }

    #[inline]
    fn leave(&self, is_all_read: bool) {
        self.room.set(self.room.get() + 1);
        if !is_all_read {
            self.has_given_up.set(true);
        }
    }
}

/// Reads one value.
pub(crate) struct ValueReader<'de> {
    value: &'de Value,
    progress: &'de Progress,
}

/// Only a value that no type has asked for is dropped.
impl Drop for ValueReader<'_> {
    #[inline]
    fn drop(&mut self) {
        self.progress.has_given_up.set(true);
    }
}

impl<'de> ValueReader<'de> {
    #[inline]
    fn take(self) -> (&'de Value, &'de Progress) {
        let parts = (self.value, self.progress);
        core::mem::forget(self);
        parts
    }

    /// Whether this is an object with a key that `strict()` refuses.
    #[inline]
    fn has_unknown_key(&self, fields: Names) -> bool {
        self.progress.strict
            && self.value.as_object().is_some_and(|entries| entries.keys().any(|key| !fields.contains(&key.as_str())))
    }
}

/// Methods that do the same as another.
macro_rules! forward {
    ($($method:ident),* => $other:ident) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
            self.$other(visitor)
        }
    )*};
}
use forward;

impl<'de> Deserializer<'de> for ValueReader<'de> {
    type Error = DeError;

    forward!(deserialize_i8, deserialize_i16, deserialize_i32, deserialize_i128 => deserialize_i64);
    forward!(deserialize_u8, deserialize_u16, deserialize_u32, deserialize_u64, deserialize_u128 => deserialize_i64);
    forward!(deserialize_f32 => deserialize_f64);
    forward!(deserialize_char, deserialize_string, deserialize_identifier => deserialize_str);
    forward!(deserialize_byte_buf => deserialize_bytes);

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match self.value {
            Value::Null => self.deserialize_unit(visitor),
            Value::Bool(_) => self.deserialize_bool(visitor),
            Value::Number(_) => self.deserialize_f64(visitor),
            Value::String(_) => self.deserialize_str(visitor),
            Value::Array(_) => self.deserialize_seq(visitor),
            Value::Object(_) => self.deserialize_map(visitor),
        }
    }

    #[inline]
    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match self.take() {
            (Value::Null, _) => visitor.visit_unit(),
            (_, progress) => Err(progress.give_up()),
        }
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match self.take() {
            (Value::Bool(value), _) => visitor.visit_bool(*value),
            (_, progress) => Err(progress.give_up()),
        }
    }

    #[inline]
    fn deserialize_i64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        let (value, progress) = self.take();
        if let Some(number) = value.as_u64() {
            visitor.visit_u64(number)
        } else if let Some(number) = value.as_i64() {
            visitor.visit_i64(number)
        } else {
            Err(progress.give_up())
        }
    }

    #[inline]
    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        if self.value.is_f64()
            && let Some(number) = self.value.as_f64()
        {
            self.take();
            return visitor.visit_f64(number);
        }
        self.deserialize_i64(visitor)
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match self.take() {
            (Value::String(text), _) => visitor.visit_borrowed_str(text),
            (_, progress) => Err(progress.give_up()),
        }
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        if self.value.is_string() { self.deserialize_str(visitor) } else { self.deserialize_seq(visitor) }
    }

    #[inline]
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        let (value, progress) = self.take();
        if is_within(value, progress.room.get()) { visitor.visit_unit() } else { Err(progress.give_up()) }
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        if self.value.is_null() {
            self.take();
            return visitor.visit_none();
        }
        visitor.visit_some(self)
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Result<V::Value, DeError> {
        self.deserialize_unit(visitor)
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value, DeError> {
        if name == wrapper::RAW_JSON { Err(self.progress.give_up()) } else { visitor.visit_newtype_struct(self) }
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match self.take() {
            (Value::Array(items), progress) if progress.enter() => Items::visit(items, progress, visitor),
            (_, progress) => Err(progress.give_up()),
        }
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, DeError> {
        self.deserialize_seq(visitor)
    }

    #[inline]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        if name == wrapper::SUBTREE { Err(self.progress.give_up()) } else { self.deserialize_seq(visitor) }
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match self.take() {
            (Value::Object(entries), progress) if progress.enter() => Entries::visit(entries, progress, visitor),
            (_, progress) => Err(progress.give_up()),
        }
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        if self.has_unknown_key(fields) { Err(self.progress.give_up()) } else { self.deserialize_map(visitor) }
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(self, _: &'static str, _: Names, visitor: V) -> Result<V::Value, DeError> {
        let (value, progress) = self.take();
        match value {
            Value::String(text) => {
                visitor.visit_enum(Variant { tag: Name { text, is_key: false, progress }, content: None })
            }
            Value::Object(entries) if entries.len() == 1 && progress.enter() => {
                let Some((text, value)) = entries.iter().next() else { return Err(progress.give_up()) };
                let content = Some(ValueReader { value, progress });
                let result = visitor.visit_enum(Variant { tag: Name { text, is_key: true, progress }, content });
                progress.leave(result.is_ok());
                result
            }
            _ => Err(progress.give_up()),
        }
    }
}
