//! Makes a tree of any `Serialize`, without the fields that are `None`.

use crate::document::Scalar;
use crate::document::json::numeral::is_numeral;
use crate::document::reader::wrapper;
use crate::document::text::{self, Capacity};
use crate::document::tree::{Builder, DATE, Dialect, KEY, Tag, Tree};
use crate::report::message as m;
use crate::report::{Issue, Origin, Report};
use serde_core::de::value::Error;
use serde_core::ser::{self, Error as _, Serialize, Serializer};
use std::string::{String, ToString};
use std::vec::Vec;

/// A value as it was when it was given. The limits are not known until it is loaded.
#[derive(Clone)]
pub(super) struct Values(Result<Data, Error>);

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
    pub fn of(value: &(impl Serialize + ?Sized)) -> Self {
        Self(value.serialize(Writer { keeps_none: false }))
    }

    /// The same, with `None` as null.
    pub fn whole(value: &(impl Serialize + ?Sized)) -> Self {
        Self(value.serialize(Writer { keeps_none: true }))
    }

    pub fn within(&self, capacity: Capacity) -> Result<Tree<'static>, Report> {
        // The words of a `Serialize` may quote the value, so they are only the cause.
        let refused = |error: &Error| {
            Issue::with(&m::IO, "it cannot be serialized")
                .with_origin(Origin::OtherCrate)
                .caused_by(error.clone().into())
        };
        let mut builder = Builder::new(capacity.depth);
        let mut size = 0;
        match self.0.as_ref().map_err(refused)? {
            Data::None => &Data::Hollow,
            data => data,
        }
        .build(&mut builder, &mut size)?;
        text::check_size(size, capacity)?;
        Ok(builder.finish(Dialect::Serde(true)))
    }
}

impl Data {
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

    fn serialize_none(self) -> Result<Data, Error> {
        Ok(if self.keeps_none { Data::Scalar(Scalar::Null) } else { Data::None })
    }

    /// What is in a `Some` is never left out, so `Some(None)` is null.
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Data, Error> {
        Ok(match value.serialize(self)? {
            Data::None => Data::Scalar(Scalar::Null),
            Data::Hollow => Data::Table(Vec::new()),
            data => data,
        })
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Result<Data, Error> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<Data, Error> {
        Ok(value.serialize(self)?.under(variant))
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
                value.serialize(self.writer).map(|value| self.values.push(value))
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
        self.keys.push(match key.serialize(self.writer)? {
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
