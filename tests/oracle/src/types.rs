//! A type for each way in which serde asks for data.

#![allow(dead_code, reason = "values are compared through `Debug`")]

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use std::borrow::Cow;
use std::collections::BTreeMap;
use validate_core::Validate;

#[derive(Debug, Deserialize, Validate)]
pub struct Record {
    a: Option<f64>,
    #[serde(alias = "é")]
    b: Option<String>,
    #[serde(default)]
    c: Vec<Value>,
}

#[derive(Debug, Deserialize, Validate)]
pub struct Marker;

#[derive(Debug, Deserialize, Validate)]
#[serde(rename_all = "lowercase")]
pub enum External {
    A,
    B(f64),
    C(Value, Value),
    T { a: Option<Value> },
}

#[derive(Debug, Deserialize, Validate)]
#[serde(tag = "t", rename_all = "lowercase")]
pub enum Internal {
    A,
    B(Record),
    C { a: Option<Value> },
}

#[derive(Debug, Deserialize, Validate)]
#[serde(tag = "t", content = "c", rename_all = "lowercase")]
pub enum Adjacent {
    A,
    B(f64),
    C(Value),
}

#[derive(Debug, Deserialize, Validate)]
#[serde(untagged)]
pub enum Untagged {
    Small(u8),
    Float(f64),
    Text(String),
    List(Vec<Untagged>),
    Named { a: Box<Untagged> },
    Nothing,
}

#[derive(Debug, Deserialize, Validate)]
pub struct Flat {
    a: Option<u64>,
    #[serde(flatten)]
    rest: BTreeMap<String, Value>,
}

#[derive(Debug, Deserialize, Validate)]
pub struct Borrowing<'a> {
    a: Option<&'a str>,
    #[serde(borrow, default)]
    b: Cow<'a, str>,
}

#[derive(Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "lowercase")]
pub enum Key {
    A,
    B,
}

/// Asks for bytes, which may come as a string with lone surrogates, or as an array.
#[derive(Debug)]
pub struct Bytes(Vec<u8>);

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_bytes(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Bytes {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("bytes")
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Self, E> {
        Ok(Self(bytes.to_vec()))
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while let Some(byte) = items.next_element()? {
            self.0.push(byte);
        }
        Ok(self)
    }
}

/// Goes on after a refusal, and keeps its words.
#[derive(Debug)]
pub struct Lenient<T>(Result<T, String>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Lenient<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(T::deserialize(deserializer).map_err(|error| error.to_string())))
    }
}

/// Never looks at its input.
#[derive(Debug)]
pub struct Unread;

impl<'de> Deserialize<'de> for Unread {
    fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        Ok(Self)
    }
}

/// Reads up to that many keys of an object, and none of its values.
#[derive(Debug)]
pub struct Keys<const MOST: usize>(Vec<String>);

impl<'de, const MOST: usize> Deserialize<'de> for Keys<MOST> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de, const MOST: usize> Visitor<'de> for Keys<MOST> {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        for _ in 0..MOST {
            self.0.extend(entries.next_key()?);
        }
        Ok(self)
    }
}
