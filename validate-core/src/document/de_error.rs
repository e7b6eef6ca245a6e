//! Our `serde::de::Error`. It keeps what went wrong as data, since serde's own messages quote values and name Rust types.

use super::kinds::Kinds;
use crate::gate::Sensitive;
use crate::report::message as m;
use crate::report::{Issue, Number, nearest};
use core::fmt;
use serde_core::de::{self, Expected, Unexpected};
use std::boxed::Box;
use std::string::{String, ToString};

pub(crate) type Names = &'static [&'static str];

/// What a type asked its deserializer for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TypeHint {
    Kinds(Kinds),
    Integer(Width),
    /// An `f32`, which serde_json may round by other means than an `f64`.
    Single,
    Char,
    Tuple(usize),
    Struct(Names),
    Enum(Names),
}

/// One of Rust's integer types.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Width {
    pub is_signed: bool,
    pub bits: u32,
}

impl Width {
    /// The least and the greatest value.
    pub fn range(self) -> (Number, Number) {
        let spare = 128 - self.bits;
        match self.is_signed {
            true => ((i128::MIN >> spare).into(), (i128::MAX >> spare).into()),
            false => (0.into(), (u128::MAX >> spare).into()),
        }
    }
}

impl TypeHint {
    pub const ANY: Self = Self::Kinds(Kinds::ALL);
    pub const DOUBLE: Self = Self::Kinds(Kinds::NUMBER);
    pub const TEXT: Self = Self::Kinds(Kinds::STRING);
    pub const BYTES: Self = Self::Kinds(Kinds::STRING.or(Kinds::ARRAY));

    #[inline]
    pub fn kinds(self) -> Kinds {
        match self {
            Self::Kinds(kinds) => kinds,
            Self::Integer(..) => Kinds::INTEGER,
            Self::Single => Kinds::NUMBER,
            Self::Char => Kinds::STRING,
            Self::Tuple(_) => Kinds::ARRAY,
            Self::Struct(_) => Kinds::OBJECT,
            Self::Enum(_) => Kinds::STRING | Kinds::OBJECT,
        }
    }
}

pub(crate) struct DeError(Box<DeErrorKind>);

pub(crate) enum DeErrorKind {
    /// The fault, the token that it is in, and the parser's own words, which may quote the value.
    Settled(Issue, u32, Option<Sensitive<String>>),
    /// The type cannot be decoded here. It says nothing about the input.
    Unavailable,
    /// A fault in JSON text, of which the tree has yet to tell more: how far the text had been read.
    Before(usize),
    /// The answer to a probe, with the name that the type gave for itself, if any.
    Wants(TypeHint, &'static str),
    Type(Kinds),
    /// A null that a visitor refused, with what it expects.
    Null(String),
    Value,
    /// As `Value`, with what the type expects.
    Expected(String),
    Length,
    Variant(String, Names),
    Unknown(String, Names),
    Missing(&'static str),
    Duplicate(&'static str),
    Custom(String),
}

impl DeError {
    pub fn new(why: DeErrorKind) -> Self {
        Self(Box::new(why))
    }

    pub fn why(&self) -> &DeErrorKind {
        &self.0
    }

    /// Whether it has its place, or needs none.
    pub fn is_settled(&self) -> bool {
        matches!(
            *self.0,
            DeErrorKind::Settled(..) | DeErrorKind::Before(_) | DeErrorKind::Unavailable | DeErrorKind::Wants(..)
        )
    }
}

pub(crate) fn unknown_field(given: &str, known: &[&str]) -> Issue {
    match nearest(given, known) {
        Some(near) => Issue::with(&m::UNKNOWN_FIELD_NEAR, near.to_string()),
        None => Issue::of(&m::UNKNOWN_FIELD),
    }
}

impl de::Error for DeError {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(DeErrorKind::Custom(message.to_string()))
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        if found == Unexpected::Unit {
            return Self::new(DeErrorKind::Null(expected.to_string()));
        }
        Self::new(DeErrorKind::Type(match found {
            Unexpected::Bool(_) => Kinds::BOOLEAN,
            Unexpected::Unsigned(_) | Unexpected::Signed(_) | Unexpected::Float(_) => Kinds::NUMBER,
            Unexpected::Char(_) | Unexpected::Str(_) | Unexpected::Bytes(_) => Kinds::STRING,
            Unexpected::Option => Kinds::NULL,
            Unexpected::Seq => Kinds::ARRAY,
            Unexpected::Map => Kinds::OBJECT,
            _ => Kinds::NONE,
        }))
    }

    fn invalid_value(_: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::new(DeErrorKind::Expected(expected.to_string()))
    }

    fn invalid_length(_: usize, _: &dyn Expected) -> Self {
        Self::new(DeErrorKind::Length)
    }

    fn unknown_variant(given: &str, names: Names) -> Self {
        Self::new(DeErrorKind::Variant(given.into(), names))
    }

    fn unknown_field(given: &str, names: Names) -> Self {
        Self::new(DeErrorKind::Unknown(given.into(), names))
    }

    fn missing_field(name: &'static str) -> Self {
        Self::new(DeErrorKind::Missing(name))
    }

    fn duplicate_field(name: &'static str) -> Self {
        Self::new(DeErrorKind::Duplicate(name))
    }
}

impl fmt::Display for DeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.why() {
            DeErrorKind::Settled(issue, ..) => issue.fmt(f),
            DeErrorKind::Custom(reason) => f.write_str(reason),
            _ => f.write_str("is not a valid value"),
        }
    }
}

impl fmt::Debug for DeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for DeError {}
