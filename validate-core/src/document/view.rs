//! One value of a document, without its contents.

use super::json::numeral;
use super::kinds::Kinds;
use crate::report::Number;
use std::boxed::Box;

/// A value, without its contents if it has any.
#[derive(Clone, Copy, Debug)]
pub(crate) enum View<'a> {
    Null,
    Bool(bool),
    Number(Number),
    Text(&'a str),
    Bytes(&'a [u8]),
    Array,
    Object,
    /// A JSON string with half a surrogate pair, which is a fault only if something reads it.
    BrokenText,
    /// A field that was left out.
    Absent,
    /// No value at all, but a question: what does the type ask its deserializer for?
    Probe,
}

impl View<'_> {
    #[inline]
    pub fn kind(self) -> Kinds {
        match self {
            Self::Null | Self::Absent | Self::Probe => Kinds::NULL,
            Self::Bool(_) => Kinds::BOOLEAN,
            Self::Number(number) if number.as_i128().is_some() || number.as_u128().is_some() => Kinds::INTEGER,
            Self::Number(_) => Kinds::DECIMAL,
            Self::Text(_) | Self::Bytes(_) | Self::BrokenText => Kinds::STRING,
            Self::Array => Kinds::ARRAY,
            Self::Object => Kinds::OBJECT,
        }
    }

    #[inline]
    pub fn is_container(self) -> bool {
        matches!(self, Self::Array | Self::Object)
    }
}

/// A value that is not written in the document's text as it stands.
#[derive(Clone, Debug)]
pub(crate) enum Scalar {
    Null,
    Bool(bool),
    Number(Number),
    /// A number with all its digits, as serde_json holds it with the feature `arbitrary_precision`.
    Numeral(Box<str>),
    Text(Box<str>),
    Bytes(Box<[u8]>),
    BrokenText,
    /// See [`View::Probe`].
    Probe,
}

impl Scalar {
    pub fn view(&self) -> View<'_> {
        match self {
            Self::Null => View::Null,
            Self::Bool(value) => View::Bool(*value),
            Self::Number(number) => View::Number(*number),
            Self::Numeral(text) => View::Number(numeral::number(text)),
            Self::Text(text) => View::Text(text),
            Self::Bytes(bytes) => View::Bytes(bytes),
            Self::BrokenText => View::BrokenText,
            Self::Probe => View::Probe,
        }
    }
}
