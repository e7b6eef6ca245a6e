//! The one call that a serde visitor gets, decided where it need not be generated for each visitor.

use crate::document::de_error::DeError;
use crate::document::json::numeral::{Amount, SmallNumber};
use core::fmt;
use serde_core::de::{Deserialize, Deserializer, Visitor};
use std::borrow::{Cow, ToOwned};
use std::string::String;
use std::vec::Vec;

/// It owns nothing, so generated code has nothing to drop.
#[derive(Clone, Copy)]
pub(super) enum Event<'de> {
    Unit,
    Bool(bool),
    U64(u64),
    I64(i64),
    F64(f64),
    /// As bytes, so that the others need not share its alignment.
    U128([u8; 16]),
    I128([u8; 16]),
    /// Text that lives as long as the input.
    Text(&'de str),
    /// The text in [`Scratch`].
    ScratchText,
    Bytes(&'de [u8]),
    ScratchBytes,
    Items,
    Entries,
    /// Entries of which there is one: the wrapper's key, and the text in [`Scratch::wrapped`].
    Wrapped,
}

/// What a visitor is shown in place of the container that it asked for.
pub(super) enum Instead<'a> {
    Bool(bool),
    U64(u64),
    I64(i64),
    F64(f64),
    Text(&'a str),
    Bytes(&'a [u8]),
    Refused(DeError),
}

/// The keys of the one-entry maps by which other crates pass their own types through serde.
pub(crate) mod wrapper {
    pub const RAW_JSON: &str = "$serde_json::private::RawValue";
    /// The name under which [`subtree`](crate::document::subtree) asks our own reader for a packed value.
    pub const SUBTREE: &str = "$validate_core::Subtree";
    pub const NUMBER: &str = "$serde_json::private::Number";
    pub const TOML_DATE: &str = "$__toml_private_datetime";
    /// The name under which `toml::value::Datetime` asks for its wrapper.
    pub const TOML_DATE_STRUCT: &str = "$__toml_private_Datetime";
}

/// What is shown, but is not in the input as it stands.
#[derive(Default)]
pub(super) struct Scratch<'de> {
    pub text: String,
    pub bytes: Vec<u8>,
    /// A wrapper's key, and its text unless that is in `text`.
    pub wrapped: (&'static str, Option<&'de str>),
}

impl<'de> Scratch<'de> {
    pub fn text(&mut self, text: &str) -> Event<'de> {
        text.clone_into(&mut self.text);
        Event::ScratchText
    }

    pub fn wrap(&mut self, key: &'static str, text: Cow<'de, str>) -> Event<'de> {
        self.wrapped = match text {
            Cow::Borrowed(text) => (key, Some(text)),
            Cow::Owned(text) => {
                self.text = text;
                (key, None)
            }
        };
        Event::Wrapped
    }

    pub fn amount(&mut self, amount: Amount) -> Event<'de> {
        match amount {
            Amount::Small(number) => number.into(),
            Amount::U128(number) => Event::U128(number.to_ne_bytes()),
            Amount::I128(number) => Event::I128(number.to_ne_bytes()),
            Amount::Digits(digits) => self.wrap(wrapper::NUMBER, digits.into()),
        }
    }

    /// The string at the start of `json` as bytes, which need be no text, and its length there.
    pub fn json_bytes(&mut self, json: &'de str) -> Option<(Event<'de>, usize)> {
        let mut values = serde_json::Deserializer::from_str(json).into_iter();
        let event = match values.next()?.ok()? {
            JsonBytes(Cow::Borrowed(bytes)) => Event::Bytes(bytes),
            JsonBytes(Cow::Owned(bytes)) => {
                self.bytes = bytes;
                Event::ScratchBytes
            }
        };
        Some((event, values.byte_offset()))
    }
}

impl From<SmallNumber> for Event<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from(number: SmallNumber) -> Self {
        match number {
            SmallNumber::Unsigned(number) => Self::U64(number),
            SmallNumber::Negative(number) => Self::I64(number),
            SmallNumber::Float(number) => Self::F64(number),
        }
    }
}

struct JsonBytes<'de>(Cow<'de, [u8]>);

impl<'de> Visitor<'de> for JsonBytes<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_borrowed_bytes<E>(self, bytes: &'de [u8]) -> Result<Self, E> {
        Ok(Self(bytes.into()))
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Self, E> {
        Ok(Self(bytes.to_vec().into()))
    }
}

impl<'de> Deserialize<'de> for JsonBytes<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_bytes(Self(Cow::Borrowed(&[])))
    }
}
