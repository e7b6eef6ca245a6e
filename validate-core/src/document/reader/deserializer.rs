//! serde's traits for the reader.
//!
//! This is generated for each of a user's types. So it has no closures and no combinators, each of which
//! would be one more function, and it names only those methods of a visitor that can be reached.

use super::containers::OpenContainer;
use super::event::{Event, Instead};
use super::{ARRAY, OBJECT, Reader};
use crate::document::de_error::{DeError, Names, TypeHint, Width};
use crate::document::json::numeral::SmallNumber;
use crate::document::kinds::Kinds;
use core::mem::ManuallyDrop;
use serde_core::de::value::U64Deserializer;
use serde_core::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};

/// Has a visitor read an object that is open, and ends that.
macro_rules! entries {
    ($reader:ident, $container:ident, $visitor:ident) => {
        match $visitor.visit_map(Contents($reader, $container)) {
            Ok(value) => match $reader.close(OBJECT, $container) {
                Ok(()) => Ok(value),
                Err(refusal) => Err(refusal),
            },
            Err(refusal) => Err($reader.abandon(OBJECT, $container, refusal)),
        }
    };
}

/// The same for an array.
macro_rules! items {
    ($reader:ident, $visitor:ident) => {
        match $visitor.visit_seq(Items($reader)) {
            Ok(value) => match $reader.close_list() {
                Ok(()) => Ok(value),
                Err(refusal) => Err(refusal),
            },
            Err(refusal) => Err($reader.abandon(ARRAY, &OpenContainer::Plain, refusal)),
        }
    };
}

/// Hands the next value to a type, which may still refuse after the value has been read.
macro_rules! settled {
    ($reader:expr, $result:expr) => {
        match $result {
            // Copied as a whole, a small value would be read back in a wider load than it was stored with, which stalls.
            Ok(value) => Ok(value),
            Err(refusal) => Err($reader.settle(refusal)),
        }
    };
}

/// Goes to the next item or key, and hands it to a type if there is one.
macro_rules! member {
    ($contents:ident, $advance:ident($($container:expr)?), $result:expr) => {{
        if !$contents.0.$advance($($container)?) {
            return Ok(None);
        }
        match $result {
            Ok(member) => Ok(Some(member)),
            Err(refusal) => Err($contents.0.settle(refusal)),
        }
    }};
}

impl<'de> Reader<'_, 'de> {
    fn visit<V: Visitor<'de>>(&mut self, event: Result<Event<'de>, DeError>, visitor: V) -> Result<V::Value, DeError> {
        let container = &mut OpenContainer::Plain;
        match event {
            Ok(Event::Unit) => visitor.visit_unit(),
            Ok(Event::Bool(value)) => visitor.visit_bool(value),
            Ok(Event::U64(number)) => visitor.visit_u64(number),
            Ok(Event::I64(number)) => visitor.visit_i64(number),
            Ok(Event::F64(number)) => visitor.visit_f64(number),
            Ok(Event::U128(bytes)) => visitor.visit_u128(u128::from_ne_bytes(bytes)),
            Ok(Event::I128(bytes)) => visitor.visit_i128(i128::from_ne_bytes(bytes)),
            Ok(Event::Text(text)) => visitor.visit_borrowed_str(text),
            Ok(Event::ScratchText) => visitor.visit_str(&self.scratch.text),
            Ok(Event::Bytes(bytes)) => visitor.visit_borrowed_bytes(bytes),
            Ok(Event::ScratchBytes) => visitor.visit_bytes(&self.scratch.bytes),
            Ok(Event::Items) => items!(self, visitor),
            Ok(Event::Entries | Event::Wrapped) => {
                self.enter(None, container);
                entries!(self, container, visitor)
            }
            Err(refusal) => Err(refusal),
        }
    }

    #[inline(never)]
    fn visit_next<V: Visitor<'de>>(&mut self, want: &TypeHint, visitor: V) -> Result<V::Value, DeError> {
        let event = self.next_event(want, "");
        self.visit(event, visitor)
    }

    /// Shows a scalar to a type that asked for a container, as formats other than JSON do.
    #[cold]
    fn visit_instead<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, DeError> {
        match self.instead() {
            Instead::Bool(value) => visitor.visit_bool(value),
            Instead::U64(number) => visitor.visit_u64(number),
            Instead::I64(number) => visitor.visit_i64(number),
            Instead::F64(number) => visitor.visit_f64(number),
            Instead::Text(text) => visitor.visit_str(text),
            Instead::Bytes(bytes) => visitor.visit_bytes(bytes),
            Instead::Refused(refusal) => Err(refusal),
        }
    }
}

macro_rules! unsigned {
    ($($method:ident $bits:literal;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
            let want = &const { integer(false, $bits) };
            match self.unsigned(want) {
                Some(number) => visitor.visit_u64(number),
                None => self.visit_next(want, visitor),
            }
        }
    )*};
}

macro_rules! signed {
    ($($method:ident $bits:literal;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
            let want = &const { integer(true, $bits) };
            match self.signed(want) {
                Some(number @ 0..) => visitor.visit_u64(number as u64),
                Some(number) => visitor.visit_i64(number),
                None => self.visit_next(want, visitor),
            }
        }
    )*};
}

macro_rules! floats {
    ($($method:ident $want:expr;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
            match self.number(&$want) {
                Some(SmallNumber::Float(number)) => visitor.visit_f64(number),
                Some(SmallNumber::Unsigned(number)) => visitor.visit_u64(number),
                Some(SmallNumber::Negative(number)) => visitor.visit_i64(number),
                None => self.visit_next(&$want, visitor),
            }
        }
    )*};
}

macro_rules! texts {
    ($($method:ident $want:expr;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
            match self.plain_text(&$want) {
                Some(text) => visitor.visit_borrowed_str(text),
                None => self.visit_next(&$want, visitor),
            }
        }
    )*};
}

macro_rules! others {
    ($($method:ident $want:expr;)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
            self.visit_next(&$want, visitor)
        }
    )*};
}

/// Marks the way to it as seldom taken, where the compiler then makes the code small.
#[cold]
#[inline(never)]
fn rarely() {}

const fn integer(is_signed: bool, bits: u32) -> TypeHint {
    TypeHint::Integer(Width { is_signed, bits })
}

impl<'de> Deserializer<'de> for &mut Reader<'_, 'de> {
    type Error = DeError;

    unsigned! {
        deserialize_u8 8;
        deserialize_u16 16;
        deserialize_u32 32;
        deserialize_u64 64;
    }

    signed! {
        deserialize_i8 8;
        deserialize_i16 16;
        deserialize_i32 32;
        deserialize_i64 64;
    }

    floats! {
        deserialize_f32 TypeHint::Single;
        deserialize_f64 TypeHint::DOUBLE;
    }

    texts! {
        deserialize_char TypeHint::Char;
        deserialize_str TypeHint::TEXT;
        deserialize_string TypeHint::TEXT;
    }

    others! {
        deserialize_i128 integer(true, 128);
        deserialize_u128 integer(false, 128);
        deserialize_unit TypeHint::Kinds(Kinds::NULL);
        deserialize_bytes TypeHint::BYTES;
        deserialize_byte_buf TypeHint::BYTES;
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match self.boolean() {
            Some(value) => visitor.visit_bool(value),
            None => self.visit_next(&TypeHint::Kinds(Kinds::BOOLEAN), visitor),
        }
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        let event = self.any(core::any::type_name::<V::Value>());
        self.visit(event, visitor)
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        // Only a flattened struct's name for a field is this large. It keeps any key for the fields below.
        // As a constant, the choice keeps the compiler from following that way for every other struct.
        let any_key = const {
            if size_of::<V::Value>() > size_of::<&str>() {
                Some(Self::deserialize_str as fn(Self, V) -> _)
            } else {
                None
            }
        };
        if let Some(any_key) = any_key {
            return any_key(self, visitor);
        }
        match self.identifier() {
            Ok(Some(text)) => visitor.visit_borrowed_str(text),
            Ok(None) => visitor.visit_str(&self.scratch.text),
            Err(refusal) => Err(refusal),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match self.skip() {
            Ok(true) => visitor.visit_unit(),
            Ok(false) => self.deserialize_identifier(visitor),
            Err(refusal) => Err(refusal),
        }
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        if self.take_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &'static str, visitor: V) -> Result<V::Value, DeError> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value, DeError> {
        match self.newtype(name) {
            Ok(false) => visitor.visit_newtype_struct(self),
            Ok(true) => {
                let container = &mut OpenContainer::Plain;
                entries!(self, container, visitor)
            }
            Err(refusal) => Err(refusal),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        if self.open_list(&TypeHint::Kinds(Kinds::ARRAY)) { items!(self, visitor) } else { self.visit_instead(visitor) }
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, DeError> {
        if self.open_list(&TypeHint::Tuple(length)) { items!(self, visitor) } else { self.visit_instead(visitor) }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        if self.open_tuple_struct(name, length) { items!(self, visitor) } else { self.visit_instead(visitor) }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        let container = &mut OpenContainer::Plain;
        if self.open_map(container) { entries!(self, container, visitor) } else { self.visit_instead(visitor) }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        let container = &mut OpenContainer::Plain;
        let Some(bracket) = self.open_struct(name, fields, container) else { return self.visit_instead(visitor) };
        // Nothing that follows can panic, and so the code to drop the struct then is left out.
        let mut result = ManuallyDrop::new(match bracket {
            OBJECT => visitor.visit_map(Contents(self, container)),
            _ => {
                rarely();
                visitor.visit_seq(Contents(self, container))
            }
        });
        #[allow(clippy::manual_ok_err, reason = "each combinator would be one more function")]
        self.end_struct(bracket, container, if let Err(refusal) = &mut *result { Some(refusal) } else { None });
        ManuallyDrop::into_inner(result)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: Names,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        let has_content = self.open_enum(name, variants)?;
        let result = visitor.visit_enum(Variant { reader: self, has_content });
        match result {
            Err(refusal) if has_content => return Err(self.abandon_enum(refusal)),
            Ok(_) if has_content => self.close_enum(),
            _ => {}
        }
        result
    }

    fn is_human_readable(&self) -> bool {
        self.traversal.as_ref().is_none_or(|traversal| traversal.is_human_readable())
    }
}

/// The items of the array that is open.
struct Items<'c, 'r, 'de>(&'c mut Reader<'r, 'de>);

impl<'de> SeqAccess<'de> for Items<'_, '_, 'de> {
    type Error = DeError;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, DeError> {
        member!(self, next_item(), seed.deserialize(&mut *self.0))
    }

    #[inline]
    fn next_element<V: Deserialize<'de>>(&mut self) -> Result<Option<V>, DeError> {
        member!(self, next_item(), V::deserialize(&mut *self.0))
    }
}

/// The members of the object that is open, or of an array that stands for a struct.
struct Contents<'c, 'r, 'de>(&'c mut Reader<'r, 'de>, &'c mut OpenContainer);

impl<'de> SeqAccess<'de> for Contents<'_, '_, 'de> {
    type Error = DeError;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, DeError> {
        member!(self, next_item(), seed.deserialize(&mut *self.0))
    }

    /// As `next_value`, this is shared by all fields of one type.
    #[inline(never)]
    fn next_element<V: Deserialize<'de>>(&mut self) -> Result<Option<V>, DeError> {
        member!(self, next_item(), V::deserialize(&mut *self.0))
    }
}

impl<'de> MapAccess<'de> for Contents<'_, '_, 'de> {
    type Error = DeError;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>, DeError> {
        member!(self, next_key(self.1), seed.deserialize(&mut *self.0))
    }

    /// Spares each struct's keys the two functions by which serde gets from here to a seed and back.
    #[inline]
    fn next_key<K: Deserialize<'de>>(&mut self) -> Result<Option<K>, DeError> {
        member!(self, next_key(self.1), K::deserialize(&mut *self.0))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, DeError> {
        self.0.next_value();
        settled!(self.0, seed.deserialize(&mut *self.0))
    }

    /// Out of line, it is shared by all fields of one type.
    #[inline(never)]
    fn next_value<V: Deserialize<'de>>(&mut self) -> Result<V, DeError> {
        self.0.next_value();
        settled!(self.0, V::deserialize(&mut *self.0))
    }
}

struct Variant<'c, 'r, 'de> {
    reader: &'c mut Reader<'r, 'de>,
    has_content: bool,
}

impl<'c, 'r, 'de> Variant<'c, 'r, 'de> {
    fn content(self) -> Result<&'c mut Reader<'r, 'de>, DeError> {
        if !self.has_content {
            return Err(self.reader.mismatch(Kinds::OBJECT));
        }
        self.reader.next_value();
        Ok(self.reader)
    }
}

impl<'de> EnumAccess<'de> for Variant<'_, '_, 'de> {
    type Error = DeError;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), DeError> {
        let tag = match self.reader.variant_index() {
            Some(index) => seed.deserialize(U64Deserializer::new(index)),
            None => seed.deserialize(&mut *self.reader),
        };
        match tag {
            Ok(tag) => Ok((tag, self)),
            Err(refusal) => Err(self.reader.settle(refusal)),
        }
    }
}

impl<'de> VariantAccess<'de> for Variant<'_, '_, 'de> {
    type Error = DeError;

    fn unit_variant(self) -> Result<(), DeError> {
        if self.has_content { self.newtype_variant() } else { Ok(()) }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, DeError> {
        let reader = self.content()?;
        settled!(reader, seed.deserialize(&mut *reader))
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, DeError> {
        let reader = self.content()?;
        settled!(reader, reader.deserialize_tuple(length, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value, DeError> {
        let reader = self.content()?;
        settled!(reader, reader.deserialize_struct("", fields, visitor))
    }
}
