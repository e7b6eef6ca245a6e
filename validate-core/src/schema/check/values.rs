//! The keywords that check a value by itself.

use super::Check;
use crate::document::coerce::Coerce;
use crate::document::names::NameTable;
use crate::document::{Kinds, Reading, View, value};
use crate::report::message as m;
use crate::report::{Issue, Number, Param};
use crate::rules::bounds::{Length, Op, Size};
use crate::rules::values::number_order;
use serde_json::Value;
use std::boxed::Box;
use std::sync::{Arc, OnceLock};
use std::vec::Vec;

pub(in crate::schema) type Format = Arc<dyn Fn(&str) -> Result<(), Issue> + Send + Sync>;

/// The types that coercion can give, in the order in which they are tried.
pub(super) const CONVERSIONS: [Kinds; 4] = [Kinds::INTEGER, Kinds::NUMBER, Kinds::BOOLEAN, Kinds::STRING];

/// The values of an `enum`, or the one of a `const`.
pub(in crate::schema) struct Listed {
    pub(super) values: Vec<Value>,
    /// The strings among them, indexed on first use.
    texts: OnceLock<NameTable>,
    is_const: bool,
}

impl Listed {
    #[cfg_attr(unoptimized, inline)]
    pub fn one(value: &Value) -> Self {
        Self { is_const: true, ..Self::all(core::slice::from_ref(value)) }
    }

    #[cfg_attr(unoptimized, inline)]
    pub fn all(values: &[Value]) -> Self {
        Self { values: values.into(), texts: OnceLock::new(), is_const: false }
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn kinds(&self) -> Kinds {
        let mut kinds = Kinds::NONE;
        for value in &self.values {
            kinds = kinds | value::kind(value);
        }
        kinds
    }

    #[inline]
    pub(super) fn has(&self, value: &Value) -> bool {
        match value {
            Value::String(text) => self.has_text(text),
            _ => position(&self.values, value).is_some(),
        }
    }

    #[inline]
    pub(super) fn has_text(&self, text: &str) -> bool {
        let index = || {
            let mut texts = NameTable::with_capacity(self.values.len());
            for value in &self.values {
                if let Value::String(text) = value {
                    texts.add(text);
                }
            }
            texts
        };
        self.texts.get_or_init(index).get(text).is_some()
    }

    /// Which of the [`CONVERSIONS`] makes a listed value of one that is not.
    #[inline]
    pub(super) fn conversion(&self, value: &Value, coerce: Coerce) -> Option<usize> {
        if coerce == Coerce::NONE || self.has(value) {
            return None;
        }
        CONVERSIONS.iter().position(|kinds| converted(value, *kinds, coerce).is_some_and(|value| self.has(&value)))
    }

    /// The issue for a value that is not among these, or is though it must not be.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn issue(&self, value: &Value, is_wanted: bool) -> Issue {
        match (&self.values[..], is_wanted) {
            ([only], _) if self.is_const => Issue::with(if is_wanted { &m::EQ } else { &m::NE }, only),
            (values, true) => Issue::one_of(as_list(values), value.as_str()),
            (values, false) => Issue::with(&m::NONE_OF, as_list(values)),
        }
    }
}

/// Checks on a number that come to a range for the integers, as most do.
#[derive(Clone)]
pub(in crate::schema) struct Integers {
    pub(super) least: i64,
    pub(super) most: i64,
    /// For all other numbers.
    pub(super) otherwise: Check,
}

impl Integers {
    /// One check for all of these.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn around(checks: Vec<Check>) -> Check {
        /// Up to here an `f64` holds every integer.
        const EXACT: f64 = (1_u64 << 53) as f64;
        let mut least = i64::MIN;
        let mut most = i64::MAX;
        for check in &checks {
            match check {
                Check::Whole | Check::NoDecimal(_) => {}
                Check::Bound(op, bound) if bound.is_whole() && bound.to_f64().abs() < EXACT => {
                    let bound = bound.to_f64() as i64;
                    match op {
                        Op::Min => least = least.max(bound),
                        Op::Gt => least = least.max(bound + 1),
                        Op::Max => most = most.min(bound),
                        Op::Lt => most = most.min(bound - 1),
                        Op::Len => return Check::all(checks),
                    }
                }
                _ => return Check::all(checks),
            }
        }
        Check::Integers(Box::new(Self { least, most, otherwise: Check::all(checks) }))
    }
}

#[cfg_attr(unoptimized, inline)]
pub(super) fn as_list(values: &[Value]) -> Param {
    let mut list = Vec::with_capacity(values.len());
    for value in values {
        list.push(Param::from(value));
    }
    Param::List(list)
}

#[cfg_attr(unoptimized, inline)]
pub(super) fn position(values: &[Value], wanted: &Value) -> Option<usize> {
    values.iter().position(|value| is_equal(value, wanted, usize::MAX) == Some(true))
}

/// JSON's own equality, in which 1 is 1.0. `None` if it would have to look at more than that many levels.
#[inline]
pub(super) fn is_equal(a: &Value, b: &Value, levels: usize) -> Option<bool> {
    Some(match (a, b) {
        (Value::String(a), Value::String(b)) => crate::document::names::is_same(a, b),
        (Value::Number(a), Value::Number(b)) => a == b || number_order(a, b).is_eq(),
        (Value::Bool(a), Value::Bool(b)) => a == b,
        (Value::Null, Value::Null) => true,
        (Value::Array(_), Value::Array(_)) | (Value::Object(_), Value::Object(_)) => {
            return has_equal_members(a, b, levels.checked_sub(1)?);
        }
        _ => false,
    })
}

#[cfg_attr(unoptimized, inline)]
#[cfg_attr(not(unoptimized), inline(never))]
fn has_equal_members(a: &Value, b: &Value, levels: usize) -> Option<bool> {
    match (a, b) {
        (Value::Array(a), Value::Array(b)) if a.len() == b.len() => {
            for (at, item) in a.iter().enumerate() {
                if !is_equal(item, &b[at], levels)? {
                    return Some(false);
                }
            }
        }
        (Value::Object(a), Value::Object(b)) if a.len() == b.len() => {
            // The keys of equal objects come in the same order, unless serde_json has `preserve_order`.
            let mut others = b.iter();
            for (key, member) in a {
                let other = match others.next() {
                    Some((name, other)) if crate::document::names::is_same(name, key) => Some(other),
                    _ => b.get(key),
                };
                let Some(other) = other else { return Some(false) };
                if !is_equal(member, other, levels)? {
                    return Some(false);
                }
            }
        }
        _ => return Some(false),
    }
    Some(true)
}

/// Whether a value has at least that many characters, items or entries. `None` if it is not of that type.
#[inline]
pub(super) fn has_length(value: &Value, kinds: Kinds, least: usize) -> Option<bool> {
    match (kinds, value) {
        (Kinds::STRING, Value::String(text)) => Some(has_chars(text, least)),
        (Kinds::ARRAY, Value::Array(items)) => Some(items.len() >= least),
        (Kinds::OBJECT, Value::Object(entries)) => Some(entries.len() >= least),
        _ => None,
    }
}

#[inline]
pub(super) fn has_chars(text: &str, least: usize) -> bool {
    // A character takes one to four bytes.
    text.len() >= least && (text.len().div_ceil(4) >= least || text.chars().count() >= least)
}

#[inline]
pub(super) fn is_within(number: &serde_json::Number, op: Op, bound: &Number) -> bool {
    op.holds(Number::from(number).partial_cmp(bound))
}

/// What a bound on the value is compared with.
#[cfg_attr(unoptimized, inline)]
pub(super) fn size(value: &Value) -> Size<'_> {
    match value {
        Value::Number(number) => Size::Value(number.into()),
        Value::String(text) => Size::Chars(text),
        Value::Array(items) => Size::Counted(Length::items(items.len())),
        Value::Object(entries) => Size::Counted(Length::items(entries.len())),
        _ => Size::Nothing,
    }
}

/// The scalar as one of these types, if it is of another and may be converted.
#[cfg_attr(unoptimized, inline)]
pub(super) fn converted(value: &Value, kinds: Kinds, coerce: Coerce) -> Option<Value> {
    if coerce == Coerce::NONE {
        return None;
    }
    let tree = value::to_tree(value, 0).ok()?;
    match Reading::new(&tree, false, coerce).cursor(0).converted(kinds)?.view() {
        View::Bool(value) => Some(value.into()),
        View::Number(number) => Some(value::from_param(&number.into())),
        View::Text(text) => Some(text.into()),
        _ => None,
    }
}
