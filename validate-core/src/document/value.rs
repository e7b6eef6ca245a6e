//! Between trees and `serde_json::Value`, and JSON's own idea of equal values.

#[cfg(feature = "json")]
use super::kinds::Kinds;
use super::text::MAX_BYTES;
use super::tree::{Builder, Dialect, Flags, KEY, Tag, Tree};
use super::view::{Scalar, View};
use crate::collect::CollectVec;
use crate::report::{Issue, KEEPS_DIGITS, Param};
#[cfg(feature = "json")]
use crate::{rules::values::number_order, sort};
#[cfg(feature = "json")]
use core::cmp::Ordering;
use serde_json::{Map, Value};
use std::string::{String, ToString};
#[cfg(feature = "json")]
use std::vec::Vec;

#[cfg(feature = "json")]
pub(crate) fn view(value: &Value) -> View<'_> {
    match value {
        Value::Null => View::Null,
        Value::Bool(value) => View::Bool(*value),
        Value::Number(number) => View::Number(number.into()),
        Value::String(text) => View::Text(text),
        Value::Array(_) => View::Array,
        Value::Object(_) => View::Object,
    }
}

/// The value's type. A number beyond 64 bits counts as a decimal.
#[cfg(feature = "json")]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn kind(value: &Value) -> Kinds {
    match value {
        Value::Null => Kinds::NULL,
        Value::Bool(_) => Kinds::BOOLEAN,
        Value::Number(number) if number.is_u64() || number.is_i64() => Kinds::INTEGER,
        Value::Number(_) => Kinds::DECIMAL,
        Value::String(_) => Kinds::STRING,
        Value::Array(_) => Kinds::ARRAY,
        Value::Object(_) => Kinds::OBJECT,
    }
}

/// Tells a value from all others that exist at the same time.
#[cfg(feature = "json")]
#[inline]
pub(crate) fn address(value: &Value) -> usize {
    core::ptr::from_ref(value).addr()
}

pub(crate) fn to_tree(value: &Value, max_depth: usize) -> Result<Tree<'static>, Issue> {
    let mut copy = ValueCopy { builder: Builder::new(max_depth), texts: String::new() };
    copy.add(value)?;
    Ok(copy.builder.finish(Dialect::Value).with_source(copy.texts.into()))
}

struct ValueCopy {
    builder: Builder,
    /// All strings in one allocation, each between quotes.
    texts: String,
}

impl ValueCopy {
    fn add(&mut self, value: &Value) -> Result<(), Issue> {
        match value {
            Value::Null => self.builder.scalar(Scalar::Null, 0, 0..0),
            Value::Bool(value) => self.builder.scalar(Scalar::Bool(*value), 0, 0..0),
            Value::Number(number) if KEEPS_DIGITS => {
                self.builder.scalar(Scalar::Numeral(number.to_string().into()), 0, 0..0)
            }
            Value::Number(number) => self.builder.scalar(Scalar::Number(number.into()), 0, 0..0),
            Value::String(text) => self.text(text, 0),
            Value::Array(items) => {
                self.builder.open(Tag::Array, 0, 0..0)?;
                for item in items {
                    self.add(item)?;
                }
                self.builder.close(0);
            }
            Value::Object(members) => {
                self.builder.open(Tag::Object, 0, 0..0)?;
                for (key, value) in members {
                    self.text(key, KEY);
                    self.add(value)?;
                }
                self.builder.close(0);
            }
        }
        Ok(())
    }

    fn text(&mut self, text: &str, flags: Flags) {
        let start = self.texts.len();
        if start + text.len() > MAX_BYTES {
            return self.builder.text(text, flags, 0..0);
        }
        self.texts.push('"');
        self.texts.push_str(text);
        self.texts.push('"');
        self.builder.push(Tag::Quoted, flags, start..self.texts.len());
    }
}

pub(crate) fn from_tree(tree: &Tree<'_>, index: u32) -> Value {
    match tree.view(index) {
        View::Bool(value) => value.into(),
        View::Number(number) => match tree.numeral(index).filter(|_| KEEPS_DIGITS).map(str::parse) {
            Some(Ok(exact)) => Value::Number(exact),
            _ => from_param(&number.into()),
        },
        View::Text(text) => text.into(),
        View::Bytes(bytes) => bytes.into(),
        View::Array => Value::Array(tree.members(index).map(|item| from_tree(tree, item)).collect_vec()),
        View::Object => object(tree.members(index).map(|key| (tree.text(key).into(), from_tree(tree, key + 1)))).into(),
        View::Null | View::BrokenText | View::Absent | View::Probe => Value::Null,
    }
}

/// The members as an object. `collect` would bring a sort of its own for each kind of iterator.
pub(crate) fn object(members: impl IntoIterator<Item = (String, Value)>) -> Map<String, Value> {
    let mut object = Map::new();
    for (key, value) in members {
        object.insert(key, value);
    }
    object
}

pub(crate) fn from_param(param: &Param) -> Value {
    serde_json::to_value(param).unwrap_or_default()
}

/// Whether a value has at most that many levels. It never looks deeper than that.
pub(crate) fn is_within(value: &Value, levels: usize) -> bool {
    match value {
        Value::Array(items) => levels > 0 && items.iter().all(|item| is_within(item, levels - 1)),
        Value::Object(members) => levels > 0 && members.values().all(|member| is_within(member, levels - 1)),
        _ => true,
    }
}

/// How many values there are in a value, itself included.
#[cfg(feature = "json")]
#[cfg_attr(unoptimized, inline)]
pub(crate) fn size(value: &Value) -> usize {
    let mut count = 0;
    let mut waiting = std::vec![value];
    while let Some(value) = waiting.pop() {
        count += 1;
        match value {
            Value::Array(items) => {
                for item in items {
                    waiting.push(item);
                }
            }
            Value::Object(members) => {
                for (_, member) in members {
                    waiting.push(member);
                }
            }
            _ => {}
        }
    }
    count
}

/// A total order in which 1 equals 1.0, and the order of an object's members does not count.
#[cfg(feature = "json")]
#[cfg_attr(unoptimized, inline)]
pub(crate) fn order(a: &Value, b: &Value) -> Ordering {
    #[cfg_attr(unoptimized, inline)]
    fn sorted(members: &Map<String, Value>) -> Vec<(&String, &Value)> {
        let mut members = members.iter().collect_vec();
        sort::by(&mut members, |a, b| a.0.cmp(b.0));
        members
    }
    fn first_difference(mut orders: impl Iterator<Item = Ordering>) -> Ordering {
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
    let rank =
        |value: &Value| [value.is_null(), value.is_boolean(), value.is_number(), value.is_string(), value.is_array()];
    match (a, b) {
        (Value::Bool(a), Value::Bool(b)) => a.cmp(b),
        (Value::Number(a), Value::Number(b)) => number_order(a, b),
        (Value::String(a), Value::String(b)) => a.cmp(b),
        (Value::Array(a), Value::Array(b)) => {
            a.len().cmp(&b.len()).then_with(|| first_difference(a.iter().zip(b).map(|(a, b)| order(a, b))))
        }
        (Value::Object(a), Value::Object(b)) => a.len().cmp(&b.len()).then_with(|| {
            first_difference(
                sorted(a).into_iter().zip(sorted(b)).map(|(a, b)| a.0.cmp(b.0).then_with(|| order(a.1, b.1))),
            )
        }),
        _ => rank(a).cmp(&rank(b)),
    }
}
