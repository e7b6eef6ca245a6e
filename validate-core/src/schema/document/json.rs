//! Between trees and `serde_json::Value`, and JSON's own idea of equal values.

use super::View;
use super::tree::{Builder, Dialect, KEY, Scalar, Tag, Tree};
use crate::report::{Issue, Number, Param};
use crate::rules::values::number_order;
use crate::sort;
use core::cmp::Ordering;
use serde_json::{Map, Value};
use std::string::String;
use std::vec::Vec;

#[inline(always)]
pub(super) fn view(value: &Value) -> View<'_> {
    match value {
        Value::Null => View::Null,
        Value::Bool(value) => View::Bool(*value),
        Value::Number(number) => View::Number(number.into()),
        Value::String(text) => View::Text(text),
        Value::Array(_) => View::Array,
        Value::Object(_) => View::Object,
    }
}

/// Reads a well-formed JSON number. One that is too large for an `f64` is infinite.
#[inline]
pub(crate) fn number(text: &str) -> Number {
    // serde_json reads "-0" as a float.
    integer(text).filter(|_| text != "-0").unwrap_or_else(|| {
        let overflow = if text.starts_with('-') { f64::NEG_INFINITY } else { f64::INFINITY };
        serde_json::from_str(text).unwrap_or(overflow).into()
    })
}

#[inline]
pub(crate) fn integer(text: &str) -> Option<Number> {
    match text.parse::<i64>() {
        Ok(small) => Some(small.into()),
        Err(_) if text.len() < 19 => None,
        Err(_) => text.parse::<i128>().map(Number::from).or_else(|_| text.parse::<u128>().map(Number::from)).ok(),
    }
}

pub(crate) fn to_tree(value: &Value, max_depth: usize) -> Result<Tree<'static>, Issue> {
    let mut builder = Builder::new(max_depth);
    add(value, &mut builder)?;
    Ok(builder.finish(Dialect::Value))
}

fn add(value: &Value, builder: &mut Builder) -> Result<(), Issue> {
    match value {
        Value::Null => builder.scalar(Scalar::Null, 0, 0..0),
        Value::Bool(value) => builder.scalar(Scalar::Bool(*value), 0, 0..0),
        Value::Number(number) => builder.scalar(Scalar::Number(number.into()), 0, 0..0),
        Value::String(text) => builder.text(text, 0, 0..0),
        Value::Array(items) => {
            builder.open(Tag::Array, 0, 0..0)?;
            items.iter().try_for_each(|item| add(item, builder))?;
            builder.close(0);
        }
        Value::Object(members) => {
            builder.open(Tag::Object, 0, 0..0)?;
            for (key, value) in members {
                builder.text(key, KEY, 0..0);
                add(value, builder)?;
            }
            builder.close(0);
        }
    }
    Ok(())
}

pub(crate) fn from_tree(tree: &Tree<'_>, index: u32) -> Value {
    match tree.view(index) {
        View::Bool(value) => value.into(),
        View::Number(number) => from_param(&number.into()),
        View::Text(text) => text.into(),
        View::Bytes(bytes) => bytes.into(),
        View::Array => tree.members(index).map(|item| from_tree(tree, item)).collect(),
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
pub(crate) fn size(value: &Value) -> usize {
    let (mut count, mut waiting) = (0, std::vec![value]);
    while let Some(value) = waiting.pop() {
        count += 1;
        waiting.extend(value.as_array().into_iter().flatten());
        waiting.extend(value.as_object().into_iter().flat_map(|members| members.values()));
    }
    count
}

/// A total order in which 1 equals 1.0, and the order of an object's members does not count.
pub(crate) fn order(a: &Value, b: &Value) -> Ordering {
    fn sorted(members: &Map<String, Value>) -> Vec<(&String, &Value)> {
        let mut members: Vec<_> = members.iter().collect();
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
