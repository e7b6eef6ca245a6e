//! Copies whatever a self-describing `Deserializer` holds into a tree.

use crate::document::json::numeral::is_numeral;
use crate::document::payload::Document;
use crate::document::reader::wrapper;
use crate::document::text::{Capacity, syntax};
use crate::document::tree::{Builder, DATE, Dialect, Flags, KEY, Tag};
use crate::document::view::Scalar;
use crate::gate::RawReport;
use crate::report::message as m;
use crate::report::{Issue, KEEPS_DIGITS};
use core::fmt;
use serde_core::de::{DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, VariantAccess, Visitor};
use std::string::ToString;

pub(crate) fn read<'de, D: Deserializer<'de>>(input: D, capacity: Capacity) -> Result<Document<'static>, RawReport> {
    let dialect = Dialect::Serde(input.is_human_readable());
    let mut copier =
        Copier { builder: Builder::new(capacity.depth), room: capacity.bytes, max_bytes: capacity.bytes, fault: None };
    let result = input.deserialize_any(Copy(&mut copier, 0));
    match (copier.fault, result) {
        (Some(fault), _) => Err(fault.into()),
        (_, Err(error)) if dialect == Dialect::Serde(false) && copier.room == capacity.bytes => {
            Err(syntax("input", UNDESCRIBED).caused_by(error.to_string().into()).into())
        }
        // The deserializer's words may quote the input, so they are only the cause.
        (_, Err(error)) => Err(syntax("input", "its parser refused it").caused_by(error.to_string().into()).into()),
        // It has passed over an error of its own in the middle of a container.
        _ if copier.builder.inside().is_some() => Err(syntax("input", "its parser refused it").into()),
        _ => Ok(copier.builder.finish(dialect).into()),
    }
}

const UNDESCRIBED: &str =
    "no value could be read; its format must be self-describing, as JSON, MessagePack and CBOR are";

/// Whether a binary format gave no value at all, as one does that needs to be told each type.
pub(crate) fn is_undescribed(issue: &Issue) -> bool {
    issue.params().get("reason").and_then(|reason| reason.as_str()) == Some(UNDESCRIBED)
}

struct Copier {
    builder: Builder,
    /// The size of the input is not known, so each value counts as one byte and its text.
    room: usize,
    max_bytes: usize,
    fault: Option<Issue>,
}

/// Copies one value, with these flags.
struct Copy<'c>(&'c mut Copier, Flags);

impl Copier {
    fn check<E: Error>(&mut self, result: Result<(), Issue>) -> Result<(), E> {
        result.map_err(|issue| {
            self.fault = Some(issue);
            E::custom("the input was refused")
        })
    }

    fn spend<E: Error>(&mut self, bytes: usize) -> Result<(), E> {
        let room = self.room.checked_sub(bytes + 1).map(|room| self.room = room);
        self.check(room.ok_or_else(|| Issue::with(&m::INPUT_TOO_LARGE, self.max_bytes)))
    }
}

impl Copy<'_> {
    fn scalar<E: Error>(self, scalar: Scalar, bytes: usize) -> Result<(), E> {
        self.0.spend(bytes)?;
        let scalar = match scalar {
            Scalar::Number(number) if self.1 == KEY => Scalar::Text(number.to_string().into()),
            Scalar::Bool(value) if self.1 == KEY => Scalar::Text(value.to_string().into()),
            Scalar::Null | Scalar::Bytes(_) if self.1 == KEY => return self.0.check(Err(not_a_key())),
            other => other,
        };
        self.0.builder.scalar(scalar, self.1, 0..0);
        Ok(())
    }

    fn container<E: Error>(self, tag: Tag, contents: impl FnOnce(&mut Copier) -> Result<(), E>) -> Result<(), E> {
        self.0.spend(0)?;
        let opened = if self.1 == KEY { Err(not_a_key()) } else { self.0.builder.open(tag, 0, 0..0) };
        self.0.check(opened)?;
        contents(self.0)?;
        self.0.builder.close(0);
        Ok(())
    }
}

fn not_a_key() -> Issue {
    syntax("input", "a key must be a string, a number or a boolean")
}

impl<'de> DeserializeSeed<'de> for Copy<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        input.deserialize_any(self)
    }
}

macro_rules! numbers {
    ($($method:ident $ty:ty),*) => {$(
        fn $method<E: Error>(self, value: $ty) -> Result<(), E> {
            self.scalar(Scalar::Number(value.into()), 0)
        }
    )*};
}

impl<'de> Visitor<'de> for Copy<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    numbers!(visit_i64 i64, visit_u64 u64, visit_i128 i128, visit_u128 u128, visit_f32 f32, visit_f64 f64);

    fn visit_bool<E: Error>(self, value: bool) -> Result<(), E> {
        self.scalar(Scalar::Bool(value), 0)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<(), E> {
        self.scalar(Scalar::Text(text.into()), text.len())
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<(), E> {
        self.scalar(Scalar::Bytes(bytes.into()), bytes.len())
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        self.scalar(Scalar::Null, 0)
    }

    fn visit_none<E: Error>(self) -> Result<(), E> {
        self.visit_unit()
    }

    fn visit_some<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        input.deserialize_any(self)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, input: D) -> Result<(), D::Error> {
        input.deserialize_any(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        self.container(Tag::Array, |copier| {
            while items.next_element_seed(Copy(copier, 0))?.is_some() {}
            Ok(())
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let start = self.0.builder.next_index();
        Copy(self.0, self.1).container(Tag::Object, |copier| {
            while entries.next_key_seed(Copy(copier, KEY))?.is_some() {
                entries.next_value_seed(Copy(copier, 0))?;
            }
            Ok(())
        })?;
        let (scalar, flags) = match self.0.builder.lone_entry(start) {
            Some([wrapper::TOML_DATE, date]) => (Scalar::Text(date.into()), DATE),
            Some([wrapper::NUMBER, digits]) if KEEPS_DIGITS && is_numeral(digits) => {
                (Scalar::Numeral(digits.into()), 0)
            }
            _ => return Ok(()),
        };
        self.0.builder.take_back(start);
        self.0.builder.scalar(scalar, flags, 0..0);
        Ok(())
    }

    fn visit_enum<A: EnumAccess<'de>>(self, variant: A) -> Result<(), A::Error> {
        self.container(Tag::Object, |copier| {
            variant.variant_seed(Copy(copier, KEY))?.1.newtype_variant_seed(Copy(copier, 0))
        })
    }
}
