//! A tree as a serde `Deserializer`. On JSON it accepts what serde_json accepts.

use super::coerce::Coerce;
use super::refusal::{Refusal, Want, Why, unknown_field};
use super::tree::{DATE, Dialect, KEY, Scalar};
use super::{Cursor, Kinds, Members, View};
use crate::report::message as m;
use crate::report::{Issue, Number};
use crate::rules;
use serde_core::de::value::{BorrowedStrDeserializer, MapDeserializer};
use serde_core::de::{
    DeserializeSeed, Deserializer, EnumAccess, Expected, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use std::collections::HashSet;

/// The names by which `serde_json::value::RawValue` and `toml::value::Datetime` ask for their text.
const RAW_JSON: &str = "$serde_json::private::RawValue";
const TOML_DATE: (&str, &str) = ("$__toml_private_Datetime", "$__toml_private_datetime");

type Names = &'static [&'static str];

/// What a visitor is to be shown. Deciding that here keeps the generic code small.
enum Shown<'a> {
    View(View<'a>),
    Converted(Scalar),
    Items(Members<'a>),
}

impl<'a> Cursor<'a> {
    fn show(&self, want: Want, visitor: &dyn Expected) -> Result<Shown<'a>, Refusal> {
        let (view, kinds, dialect) = (self.view(), want.kinds(), self.tree().dialect);
        match view {
            View::Probe => return Err(Refusal::new(Why::Wants(want, std::format!("{visitor}")))),
            View::Absent | View::BrokenText => return Err(self.refuse(self.mismatch(kinds))),
            View::Array if matches!(want, Want::Struct(_)) && !self.walker.options.strict && !dialect.is_flat() => {
                return Ok(Shown::Items(self.members()));
            }
            View::Array if kinds.has(Kinds::ARRAY) => return Ok(Shown::Items(self.members())),
            View::Object if kinds.has(Kinds::OBJECT) && (self.walker.options.strict || !dialect.allows_repeats()) => {
                self.check_keys(want)?
            }
            View::Number(number) if dialect == Dialect::Json && !number.is_finite() && kinds.has(Kinds::NUMBER) => {
                let (least, greatest) = if let Want::Integer(least, greatest) = want {
                    (least, greatest)
                } else {
                    (f64::MIN.into(), f64::MAX.into())
                };
                rules::min(&number, least)
                    .and_then(|()| rules::max(&number, greatest))
                    .map_err(|issue| self.refuse(issue))?;
            }
            _ if kinds.has(view.kind()) => {}
            _ => return self.show_otherwise(want),
        }
        Ok(Shown::View(view))
    }

    #[cold]
    fn show_otherwise(&self, want: Want) -> Result<Shown<'a>, Refusal> {
        let (view, kinds) = (self.view(), want.kinds());
        if let Some(items) = self.list().filter(|_| kinds.has(Kinds::ARRAY)) {
            return Ok(Shown::Items(items));
        }
        // Other formats treat the request as a hint, and leave it to the visitor to refuse.
        let is_strict = matches!(self.tree().dialect, Dialect::Json | Dialect::Value);
        let is_number = matches!((view, want), (View::Number(_), Want::Integer(..)));
        match self.converted(kinds) {
            Some(scalar) => Ok(Shown::Converted(scalar)),
            None if is_number || !(is_strict || view.is_container() || matches!(view, View::Null)) => {
                Ok(Shown::View(view))
            }
            None => Err(self.refuse(self.mismatch(kinds))),
        }
    }

    fn check_keys(&self, want: Want) -> Result<(), Refusal> {
        let (tree, strict) = (self.tree(), self.walker.options.strict);
        let mut seen = HashSet::new();
        for key in self.members() {
            let text = tree.text(key);
            match want {
                Want::Struct(names)
                    if strict && !self.is_shared() && !names.iter().any(|name| self.is_named(text, name)) =>
                {
                    return Err(self.to(key).refuse(unknown_field(text, names.iter().copied())));
                }
                _ if !seen.insert(text) => return Err(self.to(key).refuse(Issue::of(&m::DUPLICATE_FIELD))),
                _ => {}
            }
        }
        Ok(())
    }

    #[inline]
    fn visit_text<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Refusal> {
        const TEXT: Want = Want::Kinds(Kinds::STRING);
        match self.tree().quoted(self.index) {
            Some(text) => visitor.visit_borrowed_str(text).map_err(|refusal| self.settle(refusal, TEXT)),
            None => self.visit(TEXT, visitor),
        }
    }

    #[inline]
    fn visit_number<V: Visitor<'a>>(self, want: fn() -> Want, visitor: V) -> Result<V::Value, Refusal> {
        match self.tree().digits(self.index).filter(|_| self.walker.options.coerce == Coerce::NONE) {
            Some((digits, 0)) => visitor.visit_u64(digits),
            // Both are exact in an `f64`, so their quotient is correctly rounded, as serde_json's is.
            Some((digits, scale)) => visitor.visit_f64(digits as f64 / 10_u64.pow(scale as u32) as f64),
            None => return self.visit(want(), visitor),
        }
        .map_err(|refusal| self.settle(refusal, want()))
    }

    fn visit<V: Visitor<'a>>(self, want: Want, visitor: V) -> Result<V::Value, Refusal> {
        let result = match self.show(want, &visitor)? {
            Shown::View(View::Object) => {
                let names = if let Want::Struct(names) = want { names } else { &[] };
                visitor.visit_map(Contents { members: self.members(), cursor: &self, value: 0, names })
            }
            Shown::Items(members) => {
                let mut contents = Contents { members, cursor: &self, value: 0, names: &[] };
                visitor
                    .visit_seq(&mut contents)
                    .and_then(|value| contents.members.next().map_or(Ok(value), |_| Err(Refusal::new(Why::Length))))
            }
            Shown::View(View::Text(text)) => visitor.visit_borrowed_str(text),
            Shown::View(view) => self.visit_scalar(view, want, visitor),
            Shown::Converted(scalar) => self.visit_scalar(scalar.view(), want, visitor),
        };
        result.map_err(|refusal| self.settle(refusal, want))
    }

    fn visit_scalar<V: Visitor<'a>>(&self, view: View<'_>, want: Want, visitor: V) -> Result<V::Value, Refusal> {
        let is_wide = || {
            matches!(want, Want::Integer(_, greatest) if greatest > Number::from(u64::MAX))
                || matches!(self.tree().dialect, Dialect::Foreign(_))
        };
        match view {
            View::Bool(value) => visitor.visit_bool(value),
            View::Text(text) => visitor.visit_str(text),
            View::Bytes(bytes) => visitor.visit_bytes(bytes),
            View::Number(number) => match (number.as_u128(), number.as_i128()) {
                (Some(small), _) if small <= u64::MAX.into() => visitor.visit_u64(small as u64),
                (None, Some(small)) if small >= i64::MIN.into() => visitor.visit_i64(small as i64),
                (_, Some(wide)) if is_wide() => visitor.visit_i128(wide),
                (Some(wide), _) if is_wide() => visitor.visit_u128(wide),
                // serde_json reads "-0" as an integer only for these types.
                (None, None) if is_wide() && self.tree().raw(self.index) == "-0" => visitor.visit_i64(0),
                _ => visitor.visit_f64(number.to_f64()),
            },
            _ => visitor.visit_unit(),
        }
    }

    fn visit_special<V: Visitor<'a>>(key: &'static str, text: &str, visitor: V) -> Result<V::Value, Refusal> {
        visitor.visit_map(MapDeserializer::new([(key, text)].into_iter()))
    }

    /// Hands this node to a seed, which may still refuse after the node has been read.
    #[inline]
    fn feed<S: DeserializeSeed<'a>>(&self, seed: S) -> Result<S::Value, Refusal> {
        seed.deserialize(self.clone()).map_err(|refusal| self.settle(refusal, Want::ANY))
    }

    /// The name among `names` that this key or tag stands for, if it is spelled differently.
    #[inline]
    fn respelled(&self, names: Names) -> Option<&'static str> {
        let text = (self.tree().dialect == Dialect::Env).then(|| self.tree().text(self.index))?;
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
        deserialize_bool => visit(Want::Kinds(Kinds::BOOLEAN));
        deserialize_f32 deserialize_f64 => visit_number(|| Want::Kinds(Kinds::NUMBER));
        deserialize_char => visit(Want::Char);
        deserialize_str deserialize_string deserialize_identifier => visit_text();
        deserialize_bytes deserialize_byte_buf => visit(Want::Kinds(Kinds::STRING | Kinds::ARRAY));
        deserialize_unit => visit(Want::Kinds(Kinds::NULL));
        deserialize_seq => visit(Want::Kinds(Kinds::ARRAY));
        deserialize_map => visit(Want::Kinds(Kinds::OBJECT));
    }

    fn deserialize_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Refusal> {
        if self.tree().has(self.index, DATE) {
            return Self::visit_special(TOML_DATE.1, self.tree().text(self.index), visitor);
        }
        self.visit(Want::ANY, visitor)
    }

    fn deserialize_ignored_any<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Refusal> {
        if matches!(self.view(), View::Absent) { self.visit(Want::ANY, visitor) } else { visitor.visit_unit() }
    }

    fn deserialize_option<V: Visitor<'a>>(self, visitor: V) -> Result<V::Value, Refusal> {
        if matches!(self.view(), View::Null | View::Absent) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_unit_struct<V: Visitor<'a>>(self, _: &'static str, visitor: V) -> Result<V::Value, Refusal> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'a>>(self, name: &'static str, visitor: V) -> Result<V::Value, Refusal> {
        match self.view() {
            View::Absent => self.visit(Want::ANY, visitor),
            View::Probe if name == RAW_JSON => self.visit(Want::ANY, visitor),
            _ if name == RAW_JSON && self.tree().dialect == Dialect::Json => {
                Self::visit_special(RAW_JSON, self.tree().raw(self.index), visitor)
            }
            _ if name == RAW_JSON => {
                let text = std::string::ToString::to_string(&super::json::from_tree(self.tree(), self.index));
                Self::visit_special(RAW_JSON, &text, visitor)
            }
            _ => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_tuple<V: Visitor<'a>>(self, length: usize, visitor: V) -> Result<V::Value, Refusal> {
        self.visit(Want::Tuple(length), visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'a>>(
        self,
        _: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Refusal> {
        self.visit(Want::Tuple(length), visitor)
    }

    fn deserialize_struct<V: Visitor<'a>>(
        self,
        name: &'static str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, Refusal> {
        if name == TOML_DATE.0 && self.tree().has(self.index, DATE) {
            return self.deserialize_any(visitor);
        }
        self.visit(Want::Struct(fields), visitor)
    }

    fn deserialize_enum<V: Visitor<'a>>(
        self,
        _: &'static str,
        variants: Names,
        visitor: V,
    ) -> Result<V::Value, Refusal> {
        let want = Want::Enum(variants);
        let mut members = self.members();
        let result = match (self.show(want, &visitor)?, members.next(), members.next()) {
            (Shown::View(View::Object), Some(key), None) => {
                visitor.visit_enum(Variant { name: self.to(key), content: Some(self.to(key + 1)), variants })
            }
            (Shown::View(View::Object), ..) => Err(Refusal::new(Why::Value)),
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
}

impl<'a> SeqAccess<'a> for Contents<'_, 'a> {
    type Error = Refusal;

    fn next_element_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>, Refusal> {
        let Some(item) = self.members.next() else { return Ok(None) };
        // A lone value passes for a list of itself, but not over and over, as a recursive type asks.
        let is_itself = item == self.cursor.index;
        if is_itself { self.cursor.only(std::vec::Vec::new(), false) } else { self.cursor.to(item) }
            .feed(seed)
            .map(Some)
    }
}

impl<'a> MapAccess<'a> for Contents<'_, 'a> {
    type Error = Refusal;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<Option<S::Value>, Refusal> {
        let Some(key) = self.members.next().map(|key| self.cursor.to(key)) else { return Ok(None) };
        self.value = key.index + 1;
        match key.respelled(self.names) {
            Some(name) => seed.deserialize(BorrowedStrDeserializer::new(name)).map(Some),
            None => key.feed(seed).map(Some),
        }
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'a>>(&mut self, seed: S) -> Result<S::Value, Refusal> {
        self.cursor.to(self.value).feed(seed)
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
        let name = match self.name.respelled(self.variants).filter(|_| self.name.tree().has(self.name.index, KEY)) {
            Some(name) => seed.deserialize(BorrowedStrDeserializer::<Refusal>::new(name))?,
            None => self.name.feed(seed)?,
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
        self.content()?.feed(seed)
    }

    fn tuple_variant<V: Visitor<'a>>(self, length: usize, visitor: V) -> Result<V::Value, Refusal> {
        self.content()?.visit(Want::Tuple(length), visitor)
    }

    fn struct_variant<V: Visitor<'a>>(self, fields: Names, visitor: V) -> Result<V::Value, Refusal> {
        self.content()?.visit(Want::Struct(fields), visitor)
    }
}
