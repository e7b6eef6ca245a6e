//! Makes a tree of any `Serialize`, without the fields that are `None`.

use super::layer::Compact;
use crate::document::json::numeral::is_numeral;
use crate::document::reader::wrapper;
use crate::document::text::{self, Capacity};
use crate::document::tree::{Builder, DATE, Dialect, KEY, Tag, Tree};
use crate::document::{MAX_DEPTH, Scalar, View};
use crate::gate::RawReport;
use crate::report::message as m;
use crate::report::{Issue, Origin};
use crate::validate::stack::Stack;
use core::fmt;
use serde_core::ser::{self, Error as _, Serialize, Serializer};
use std::collections::HashMap;
use std::string::{String, ToString};
use std::vec::Vec;

/// A value as it was when it was given. The limits are not known until it is loaded.
#[derive(Clone)]
pub(super) struct Values {
    data: Result<Data, Error>,
    /// What it writes to a format that is not human-readable.
    compact: Option<Data>,
}

/// Why a value cannot be serialized.
#[derive(Clone, Debug)]
enum Error {
    TooDeep,
    Custom(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if let Self::Custom(reason) = self { reason } else { "it has too many levels" })
    }
}

impl core::error::Error for Error {}

impl ser::Error for Error {
    fn custom<T: fmt::Display>(reason: T) -> Self {
        Self::Custom(reason.to_string())
    }
}

#[derive(Clone)]
enum Data {
    None,
    /// A table that has nothing but `None` in it.
    Hollow,
    Scalar(Scalar),
    List(Vec<Data>),
    Table(Vec<(String, Data)>),
}

impl Values {
    /// With `keeps_none`, a field that is `None` is null. `max_depth` is the limit so far, which a later call may raise,
    /// so it only says how much stack there is.
    pub fn of(value: &(impl Serialize + ?Sized), keeps_none: bool, max_depth: usize) -> Self {
        let stack = Stack::for_levels(max_depth.max(MAX_DEPTH));
        let write = |is_human_readable| value.serialize(Writer { keeps_none, is_human_readable, stack });
        Self { data: write(true), compact: write(false).ok() }
    }

    pub fn within(&self, capacity: Capacity) -> Result<Tree<'static>, RawReport> {
        match &self.data {
            Ok(data) => data.to_tree(capacity, Dialect::Serde(true)),
            Err(Error::TooDeep) => Err(Issue::with(&m::TOO_DEEP, capacity.depth).into()),
            // The words of a `Serialize` may quote the value, so they are only the cause.
            Err(error) => {
                let issue = Issue::with(&m::IO, "it cannot be serialized").with_origin(Origin::OtherCrate);
                Err(issue.caused_by(error.clone().into()).into())
            }
        }
    }

    /// The compact form, where it differs from `tree`, which [`within`](Self::within) gave.
    pub fn compact(&self, tree: &Tree<'_>, capacity: Capacity) -> Option<Compact> {
        let other = self.compact.as_ref()?.to_tree(capacity, Dialect::Serde(false)).ok()?;
        let mut tokens = HashMap::new();
        pair_differences([(tree, 0), (&other, 0)], &mut tokens).then_some(Compact { tree: other, tokens })
    }
}

/// Notes each value of the first tree that the second has in another form, and tells whether this one is.
fn pair_differences([(a, in_a), (b, in_b)]: [(&Tree<'_>, u32); 2], tokens: &mut HashMap<u32, u32>) -> bool {
    let is_different = match (a.view(in_a), b.view(in_b)) {
        (View::Array, View::Array) | (View::Object, View::Object) => {
            let to_value = u32::from(a.is_object(in_a));
            let mut is_different = false;
            for (in_a, in_b) in a.members(in_a).zip(b.members(in_b)) {
                // An item, or a key and its value.
                for offset in 0..=to_value {
                    is_different |= pair_differences([(a, in_a + offset), (b, in_b + offset)], tokens);
                }
            }
            is_different
        }
        (View::Text(a), View::Text(b)) => a != b,
        (View::Number(a), View::Number(b)) => a != b,
        (a, b) => a.kind() != b.kind(),
    };
    if is_different {
        tokens.insert(in_a, in_b);
    }
    is_different
}

impl Data {
    fn to_tree(&self, capacity: Capacity, dialect: Dialect) -> Result<Tree<'static>, RawReport> {
        let mut builder = Builder::new(capacity.depth);
        let mut size = 0;
        let root = if let Self::None = self { &Self::Hollow } else { self };
        root.build(&mut builder, &mut size)?;
        text::check_size(size, capacity)?;
        Ok(builder.finish(dialect))
    }

    /// Each value counts as one byte and its text.
    fn build(&self, builder: &mut Builder, size: &mut usize) -> Result<(), Issue> {
        *size += 1 + self.text().map_or(0, str::len);
        match self {
            Self::None => builder.scalar(Scalar::Null, 0, 0..0),
            Self::Hollow => Self::Table(Vec::new()).build(builder, size)?,
            Self::Scalar(scalar) => builder.scalar(scalar.clone(), 0, 0..0),
            Self::List(items) => {
                builder.open(Tag::Array, 0, 0..0)?;
                items.iter().try_for_each(|item| item.build(builder, size))?;
                builder.close(0);
            }
            Self::Table(entries) => match entries.first().and_then(|(key, value)| Some((&**key, value.text()?))) {
                Some((wrapper::TOML_DATE, date)) => builder.text(date, DATE, 0..0),
                Some((wrapper::NUMBER, digits)) if is_numeral(digits) => {
                    builder.scalar(Scalar::Numeral(digits.into()), 0, 0..0)
                }
                _ => {
                    builder.open(Tag::Object, 0, 0..0)?;
                    for (key, value) in entries {
                        *size += key.len();
                        builder.text(key, KEY, 0..0);
                        value.build(builder, size)?;
                    }
                    builder.close(0);
                }
            },
        }
        Ok(())
    }

    fn text(&self) -> Option<&str> {
        if let Self::Scalar(Scalar::Text(text)) = self { Some(text) } else { None }
    }

    /// The content of a variant, which is chosen even if all of that is `None`.
    fn under(self, variant: &str) -> Self {
        Self::Table(std::vec![(variant.into(), self)])
    }
}

#[derive(Clone, Copy)]
struct Writer {
    keeps_none: bool,
    is_human_readable: bool,
    stack: Stack,
}

impl Writer {
    /// Writes a value inside another.
    fn inner(self, value: &(impl Serialize + ?Sized)) -> Result<Data, Error> {
        if self.stack.is_spent() { Err(Error::TooDeep) } else { value.serialize(self) }
    }
}

macro_rules! scalars {
    ($($method:ident($($value:ident: $ty:ty),*) $scalar:expr;)*) => {$(
        fn $method(self, $($value: $ty),*) -> Result<Data, Error> {
            Ok(Data::Scalar($scalar))
        }
    )*};
    ($($method:ident $ty:ty),*) => {
        scalars!($($method(value: $ty) Scalar::Number(value.into());)*);
    };
}

macro_rules! containers {
    ($($method:ident($($unused:ty),*) $($variant:ident)?;)*) => {$(
        fn $method(self, $(_: $unused,)* $($variant: &'static str, _: usize)?) -> Result<Parts, Error> {
            Ok(Parts { writer: self, variant: None $(.or(Some($variant)))?, keys: Vec::new(), values: Vec::new() })
        }
    )*};
}

impl Serializer for Writer {
    type Ok = Data;
    type Error = Error;
    type SerializeSeq = Parts;
    type SerializeTuple = Parts;
    type SerializeTupleStruct = Parts;
    type SerializeTupleVariant = Parts;
    type SerializeMap = Parts;
    type SerializeStruct = Parts;
    type SerializeStructVariant = Parts;

    scalars!(serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_i128 i128);
    scalars!(serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64, serialize_u128 u128);
    scalars!(serialize_f32 f32, serialize_f64 f64);
    scalars! {
        serialize_bool(value: bool) Scalar::Bool(value);
        serialize_char(value: char) Scalar::Text(value.to_string().into());
        serialize_str(value: &str) Scalar::Text(value.into());
        serialize_bytes(value: &[u8]) Scalar::Bytes(value.into());
        serialize_unit() Scalar::Null;
        serialize_unit_struct(_name: &'static str) Scalar::Null;
        serialize_unit_variant(_name: &'static str, _index: u32, variant: &'static str) Scalar::Text(variant.into());
    }
    containers! {
        serialize_seq(Option<usize>);
        serialize_tuple(usize);
        serialize_tuple_struct(&'static str, usize);
        serialize_tuple_variant(&'static str, u32) variant;
        serialize_map(Option<usize>);
        serialize_struct(&'static str, usize);
        serialize_struct_variant(&'static str, u32) variant;
    }

    fn is_human_readable(&self) -> bool {
        self.is_human_readable
    }

    fn serialize_none(self) -> Result<Data, Error> {
        Ok(if self.keeps_none { Data::Scalar(Scalar::Null) } else { Data::None })
    }

    /// What is in a `Some` is never left out, so `Some(None)` is null.
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Data, Error> {
        Ok(match self.inner(value)? {
            Data::None => Data::Scalar(Scalar::Null),
            Data::Hollow => Data::Table(Vec::new()),
            data => data,
        })
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Result<Data, Error> {
        self.inner(value)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<Data, Error> {
        Ok(self.inner(value)?.under(variant))
    }
}

/// The contents of a container so far.
struct Parts {
    writer: Writer,
    variant: Option<&'static str>,
    keys: Vec<String>,
    values: Vec<Data>,
}

impl Parts {
    fn list(self) -> Data {
        self.variant.into_iter().fold(Data::List(self.values), Data::under)
    }

    fn table(self) -> Data {
        let entries = self.keys.iter().cloned().zip(self.values);
        let entries: Vec<_> = entries.filter(|(_, value)| !matches!(value, Data::None | Data::Hollow)).collect();
        match self.variant {
            Some(variant) => Data::Table(entries).under(variant),
            None if entries.is_empty() && !self.keys.is_empty() => Data::Hollow,
            None => Data::Table(entries),
        }
    }
}

macro_rules! parts {
    ($($name:ident $method:ident($($key:ident)?) $end:ident;)*) => {$(
        impl ser::$name for Parts {
            type Ok = Data;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($key: &'static str,)? value: &T) -> Result<(), Error> {
                $(self.keys.push($key.into());)?
                self.writer.inner(value).map(|value| self.values.push(value))
            }

            fn end(self) -> Result<Data, Error> {
                Ok(self.$end())
            }
        }
    )*};
}

parts! {
    SerializeSeq serialize_element() list;
    SerializeTuple serialize_element() list;
    SerializeTupleStruct serialize_field() list;
    SerializeTupleVariant serialize_field() list;
    SerializeStruct serialize_field(key) table;
    SerializeStructVariant serialize_field(key) table;
}

impl ser::SerializeMap for Parts {
    type Ok = Data;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        // A key is text in either form, so of its compact forms only a number will do.
        let key = match self.writer.inner(key) {
            Ok(number @ Data::Scalar(Scalar::Number(_))) => number,
            _ if !self.writer.is_human_readable => Writer { is_human_readable: true, ..self.writer }.inner(key)?,
            written => written?,
        };
        self.keys.push(match key {
            Data::Scalar(Scalar::Text(text)) => text.into(),
            Data::Scalar(Scalar::Number(number)) => number.to_string(),
            Data::Scalar(Scalar::Bool(value)) => value.to_string(),
            _ => return Err(Error::custom("a key must be a string, a number or a boolean")),
        });
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        ser::SerializeSeq::serialize_element(self, value)
    }

    fn end(self) -> Result<Data, Error> {
        Ok(self.table())
    }
}
