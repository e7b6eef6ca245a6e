//! Reads a key or a variant's name in a `Value`.

use super::{Progress, Variant, forward};
use crate::document::de_error::{DeError, Names};
use crate::document::json::numeral;
use crate::document::reader::wrapper;
use serde_core::de::{Deserializer, Visitor};

#[derive(Clone, Copy)]
pub(super) struct Name<'de> {
    pub text: &'de str,
    /// A key holds an integer or a boolean, if one is wanted.
    pub is_key: bool,
    pub progress: &'de Progress,
}

macro_rules! integers {
    ($($method:ident $ty:ty),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
            // serde_json reads "-0" as a float.
            let is_number = self.is_key && numeral::is_numeral(self.text) && self.text != "-0";
            match self.text.parse::<$ty>().map(i128::from) {
                Ok(number @ 0..) if is_number => visitor.visit_u64(number as u64),
                Ok(number) if is_number => visitor.visit_i64(number as i64),
                _ => Err(self.progress.give_up()),
            }
        }
    )*};
}

macro_rules! left_to_the_tree {
    ($($method:ident($($argument:ty),*)),*) => {$(
        fn $method<V: Visitor<'de>>(self, $(_: $argument,)* _: V) -> Result<V::Value, DeError> {
            Err(self.progress.give_up())
        }
    )*};
}

impl<'de> Deserializer<'de> for Name<'de> {
    type Error = DeError;

    forward!(deserialize_str, deserialize_string, deserialize_identifier, deserialize_char => deserialize_any);
    forward!(deserialize_bytes, deserialize_byte_buf => deserialize_any);
    integers!(deserialize_i8 i8, deserialize_i16 i16, deserialize_i32 i32, deserialize_i64 i64);
    integers!(deserialize_u8 u8, deserialize_u16 u16, deserialize_u32 u32, deserialize_u64 u64);
    left_to_the_tree!(deserialize_i128(), deserialize_u128(), deserialize_f32(), deserialize_f64());
    left_to_the_tree!(deserialize_unit(), deserialize_unit_struct(&str), deserialize_seq(), deserialize_tuple(usize));
    left_to_the_tree!(deserialize_tuple_struct(&str, usize), deserialize_map(), deserialize_struct(&str, Names));

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        visitor.visit_borrowed_str(self.text)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match self.text.parse() {
            Ok(value) if self.is_key => visitor.visit_bool(value),
            _ => Err(self.progress.give_up()),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        visitor.visit_unit()
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &'static str, visitor: V) -> Result<V::Value, DeError> {
        if name == wrapper::RAW_JSON { Err(self.progress.give_up()) } else { visitor.visit_newtype_struct(self) }
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &'static str, _: Names, visitor: V) -> Result<V::Value, DeError> {
        visitor.visit_enum(Variant { tag: self, content: None })
    }
}
