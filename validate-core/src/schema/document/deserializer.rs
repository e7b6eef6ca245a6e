//! A tree as a serde `Deserializer`. On JSON it accepts what serde_json accepts.

use super::coerce::Coerce;
use super::refusal::{Refusal, Want, Why};
use super::shown::Shown;
use super::tree::{DATE, Dialect, KEY};
use super::{Cursor, Kinds, Members, View};
use serde_core::de::value::{BorrowedStrDeserializer, MapDeserializer};
use serde_core::de::{DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};

/// The names by which `serde_json::value::RawValue` and `toml::value::Datetime` ask for their text.
const RAW_JSON: &str = "$serde_json::private::RawValue";
const TOML_DATE: (&str, &str) = ("$__toml_private_Datetime", "$__toml_private_datetime");

type Names = &'static [&'static str];

/// Pins a refusal to the cursor's node. A closure would be one more function for each visitor.
macro_rules! settled {
    ($cursor:expr, $result:expr, $want:expr) => {
        match $result {
            Err(refusal) => Err($cursor.settle(refusal, $want)),
            accepted => accepted,
        }
    };
}

impl<'a> Cursor<'a> {
    #[inline]
    fn visit_text<V: Visitor<'a>>(&self, visitor: V) -> Result<V::Value, Refusal> {
        const TEXT: Want = Want::Kinds(Kinds::STRING);
        match self.tree().quoted(self.index) {
            Some(text) => settled!(self, visitor.visit_borrowed_str(text), TEXT),
            None => self.visit(&TEXT, visitor),
        }
    }

    #[inline]
    fn visit_number<V: Visitor<'a>>(&self, want: fn() -> Want, visitor: V) -> Result<V::Value, Refusal> {
        let result = match self.tree().digits(self.index).filter(|_| self.walker.options.coerce == Coerce::NONE) {
            Some((digits, 0)) => visitor.visit_u64(digits),
            // Both are exact in an `f64`, so their quotient is correctly rounded, as serde_json's is.
            Some((digits, scale)) => visitor.visit_f64(digits as f64 / 10_u64.pow(scale as u32) as f64),
            None => return self.visit(&want(), visitor),
        };
        settled!(self, result, want())
    }

    fn visit<V: Visitor<'a>>(&self, want: &Want, visitor: V) -> Result<V::Value, Refusal> {
        let result = match self.show(want, &visitor) {
            Err(refusal) => return Err(refusal),
            Ok(Shown::Entries) => visitor.visit_map(Contents::new(self, self.members(), want)),
            Ok(Shown::Items(members)) => {
                let mut contents = Contents::new(self, members, want);
                match visitor.visit_seq(&mut contents) {
                    Ok(_) if contents.members.next().is_some() => Err(Refusal::new(Why::Length)),
                    result => result,
                }
            }
            Ok(Shown::Text(text)) => visitor.visit_borrowed_str(text),
            Ok(Shown::Converted(text)) => visitor.visit_str(&text),
            Ok(Shown::Bytes(bytes)) => visitor.visit_bytes(&bytes),
            Ok(Shown::Bool(value)) => visitor.visit_bool(value),
            Ok(Shown::U64(number)) => visitor.visit_u64(number),
            Ok(Shown::I64(number)) => visitor.visit_i64(number),
            Ok(Shown::U128(number)) => visitor.visit_u128(number),
            Ok(Shown::I128(number)) => visitor.visit_i128(number),
            Ok(Shown::F64(number)) => visitor.visit_f64(number),
            Ok(Shown::Unit) => visitor.visit_unit(),
        };
        settled!(self, result, *want)
    }

    /// Whether this is a TOML date as a whole, and not the text inside the map that stands for one.
    #[inline]
    fn is_date(&self) -> bool {
        self.tree().has(self.index, DATE) && self.part.is_none()
    }

    fn visit_raw<V: Visitor<'a>>(text: &str, visitor: V) -> Result<V::Value, Refusal> {
        visitor.visit_map(MapDeserializer::new([(RAW_JSON, text)].into_iter()))
    }

    /// Hands a node to a seed, which may still refuse after the node has been read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn feed<S: DeserializeSeed<'a>>(&self, index: u32, seed: S) -> Result<S::Value, Refusal> {
        settled!(self.member(index), seed.deserialize(self.member(index)), Want::ANY)
    }

    /// A lone value passes for a list of itself, and a date for a map of itself, but not over and
    /// over, as a recursive type asks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member(&self, index: u32) -> Self {
        if index == self.index { self.only(std::vec::Vec::new(), false) } else { self.to(index) }
    }

    /// The name among `names` that a key or tag stands for, if it is spelled differently.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn respelled(&self, key: u32, names: Names) -> Option<&'static str> {
        let text = (self.tree().dialect == Dialect::Env).then(|| self.tree().text(key))?;
        names
            .iter()
            .copied()
            .find(|name| *name == text)
            .or_else(|| names.iter().copied().find(|name| self.is_named(text, name)))
    }
}

macro_rules! requests {
    ($($($method:ident)* => $visit:ident $arguments:tt;)*) => {$($(
        #[inline]
        fn $method<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Refusal> {
            requests!(@call self $visit $arguments visitor)
        }
    )*)*};
    (@call $this:ident $visit:ident ($($want:expr)?) $visitor:ident) => {
        $this.$visit($($want,)? $visitor)
    };
    (integers $($method:ident $ty:ty),*) => {
        requests!($($method => visit_number(|| Want::Integer(<$ty>::MIN.into(), <$ty>::MAX.into()));)*);
    };
}

impl<'a> Deserializer<'a> for Cursor<'a> {
    type Error = Refusal;

    requests!(integers deserialize_i8 i8, deserialize_i16 i16, deserialize_i32 i32, deserialize_i64 i64, deserialize_i128 i128);
    requests!(integers deserialize_u8 u8, deserialize_u16 u16, deserialize_u32 u32, deserialize_u64 u64, deserialize_u128 u128);
    requests! {
        deserialize_bool => visit(&Want::Kinds(Kinds::BOOLEAN));
        deserialize_f32 deserialize_f64 => visit_number(|| Want::Kinds(Kinds::NUMBER));
        deserialize_char => visit(&Want::Char);
        deserialize_str deserialize_string deserialize_identifier => visit_text();
        deserialize_bytes deserialize_byte_buf => visit(&Want::Kinds(Kinds::STRING | Kinds::ARRAY));
        deserialize_unit => visit(&Want::Kinds(Kinds::NULL));
        deserialize_seq => visit(&Want::Kinds(Kinds::ARRAY));
        deserialize_map => visit(&Want::Kinds(Kinds::OBJECT));
    }

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Refusal> {
        if self.is_date() {
            return visitor.visit_map(Contents::of_date(&self));
        }
        self.visit(&Want::ANY, visitor)
    }

    fn deserialize_ignored_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Refusal> {
        if matches!(self.view(), View::Absent) { self.visit(&Want::ANY, visitor) } else { visitor.visit_unit() }
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Refusal> {
        if matches!(self.view(), View::Null | View::Absent) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_unit_struct<V: Visitor<'a>>(self, _: &'static str, visitor: V) -> Result<V::Value, Refusal> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(self, name: &'static str, visitor: V) -> Result<V::Value, Refusal> {
        match self.view() {
            View::Absent => self.visit(&Want::ANY, visitor),
            View::Probe if name == RAW_JSON => self.visit(&Want::ANY, visitor),
            _ if name == RAW_JSON && self.tree().dialect == Dialect::Json => {
                Self::visit_raw(self.tree().raw(self.index), visitor)
            }
            _ if name == RAW_JSON => {
                let text = std::string::ToString::to_string(&super::json::from_tree(self.tree(), self.index));
                Self::visit_raw(&text, visitor)
            }
            _ => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_tuple<V: Visitor<'a>>(self, length: usize, visitor: V) -> Result<V::Value, Refusal> {
        self.visit(&Want::Tuple(length), visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'a>>(
        self,
        _: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Refusal> {
        self.visit(&Want::Tuple(length), visitor)
    }

    fn deserialize_struct<V: Visitor<'a>>(
        self,
        name: &'static str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, Refusal> {
        if name == TOML_DATE.0 && self.is_date() {
            return self.deserialize_any(visitor);
        }
        self.visit(&Want::Struct(fields), visitor)
    }

    fn deserialize_enum<V: Visitor<'a>>(
        self,
        _: &'static str,
        variants: Names,
        visitor: V,
    ) -> Result<V::Value, Refusal> {
        let want = Want::Enum(variants);
        let mut members = self.members();
        let result = match (self.show(&want, &visitor)?, members.next(), members.next()) {
            (Shown::Entries, Some(key), None) => {
                visitor.visit_enum(Variant { name: self.to(key), content: Some(self.to(key + 1)), variants })
            }
            (Shown::Entries, ..) => Err(Refusal::new(Why::Value)),
            _ => visitor.visit_enum(Variant { name: self.clone(), content: None, variants }),
        };
        result.map_err(|refusal| self.settle(refusal, want))
    }

    fn is_human_readable(&self) -> bool {
        self.tree().dialect != Dialect::Foreign(false)
    }
}

struct Contents<'c, 'a> {
    cursor: &'c Cursor<'a>,
    members: Members<'a>,
    /// The value of the key that was given out last.
    value: u32,
    names: Names,
    /// Whether this is the map of one entry that stands for a TOML date. As a `MapAccess` of its
    /// own, it would have every struct's `visit_map` generated once more.
    is_date: bool,
}

/// A key, as it is handed to a seed.
enum Key {
    Name(&'static str),
    Node(u32),
}

impl<'c, 'a> Contents<'c, 'a> {
    #[inline]
    fn new(cursor: &'c Cursor<'a>, members: Members<'a>, want: &Want) -> Self {
        let names = if let Want::Struct(names) = *want { names } else { &[] };
        Self { cursor, members, value: 0, names, is_date: false }
    }

    fn of_date(cursor: &'c Cursor<'a>) -> Self {
        Self { is_date: true, ..Self::new(cursor, Members::Listed(std::vec![cursor.index].into_iter()), &Want::ANY) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self) -> Option<Key> {
        let key = self.members.next()?;
        if self.is_date {
            self.value = key;
            return Some(Key::Name(TOML_DATE.1));
        }
        self.value = key + 1;
        Some(match self.cursor.respelled(key, self.names) {
            Some(name) => Key::Name(name),
            None => Key::Node(key),
        })
    }
}

impl<'a> SeqAccess<'a> for Contents<'_, 'a> {
    type Error = Refusal;

    fn next_element_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>, Refusal> {
        let Some(item) = self.members.next() else { return Ok(None) };
        self.cursor.feed(item, seed).map(Some)
    }
}

impl<'a> MapAccess<'a> for Contents<'_, 'a> {
    type Error = Refusal;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>, Refusal> {
        match self.advance() {
            Some(Key::Name(name)) => seed.deserialize(BorrowedStrDeserializer::new(name)),
            Some(Key::Node(key)) => self.cursor.feed(key, seed),
            None => return Ok(None),
        }
        .map(Some)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_value<V: serde_core::Deserialize<'a>>(&mut self) -> Result<V, Refusal> {
        self.cursor.feed(self.value, core::marker::PhantomData)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<S::Value, Refusal> {
        self.cursor.feed(self.value, seed)
    }
}

struct Variant<'a> {
    name: Cursor<'a>,
    content: Option<Cursor<'a>>,
    variants: Names,
}

impl<'a> Variant<'a> {
    fn content(self) -> Result<Cursor<'a>, Refusal> {
        self.content.ok_or_else(|| self.name.refuse(self.name.mismatch(Kinds::OBJECT)))
    }
}

impl<'a> EnumAccess<'a> for Variant<'a> {
    type Error = Refusal;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Result<(S::Value, Self), Refusal> {
        let name = match self
            .name
            .respelled(self.name.index, self.variants)
            .filter(|_| self.name.tree().has(self.name.index, KEY))
        {
            Some(name) => seed.deserialize(BorrowedStrDeserializer::<Refusal>::new(name))?,
            None => settled!(self.name, seed.deserialize(self.name.clone()), Want::ANY)?,
        };
        Ok((name, self))
    }
}

impl<'a> VariantAccess<'a> for Variant<'a> {
    type Error = Refusal;

    fn unit_variant(self) -> Result<(), Refusal> {
        self.content.map_or(Ok(()), serde_core::Deserialize::deserialize)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'a>>(self, seed: S) -> Result<S::Value, Refusal> {
        let content = self.content()?;
        settled!(content, seed.deserialize(content.clone()), Want::ANY)
    }

    fn tuple_variant<V: Visitor<'a>>(self, length: usize, visitor: V) -> Result<V::Value, Refusal> {
        self.content()?.visit(&Want::Tuple(length), visitor)
    }

    fn struct_variant<V: Visitor<'a>>(self, fields: Names, visitor: V) -> Result<V::Value, Refusal> {
        self.content()?.visit(&Want::Struct(fields), visitor)
    }
}
