//! A loaded schema's checks on one value. Each only hands the value to its function in `rules`.

use crate::document::{Doc, Kinds, View, value};
use crate::report::message::{self as m, Message};
use crate::report::{Issue, Number, Param};
use crate::rules::bounds::{Length, Op, Size};
use crate::rules::values::{Comparison, unique_by};
use crate::rules::{self, Detail};
use serde_json::Value;
use std::vec::Vec;

pub(crate) type Format = std::sync::Arc<dyn Fn(&str) -> Result<(), Issue> + Send + Sync>;

pub(crate) enum Assertion {
    /// A bound on the value or length of values of these kinds.
    Bound(Kinds, Op, Number),
    MultipleOf(Number),
    #[cfg(feature = "regex")]
    Pattern(rules::Pattern),
    Format(Format),
    Const(Value),
    Enum(Vec<Value>),
    Ne(Value),
    NoneOf(Vec<Value>),
    Unique,
    /// Nothing passes.
    Never(&'static Message),
}

const JSON: Comparison<Value, Value> =
    Comparison { equal: |a, b| value::order(a, b).is_eq(), text: Value::as_str, show: |value| Param::from(value) };

impl Assertion {
    /// `levels` is how deep the value may still be.
    pub fn check(&self, doc: &Doc<'_>, view: View<'_>, detail: Detail, levels: usize) -> Result<(), Issue> {
        match (self, view) {
            (Self::Bound(Kinds::NUMBER, op, bound), View::Number(number)) => Size::Value(number).check(*op, *bound),
            (Self::Bound(Kinds::STRING, op, bound), View::Text(text)) => Size::Chars(text).check(*op, *bound),
            #[cfg(feature = "regex")]
            (Self::Pattern(pattern), View::Text(text)) => detail.matched(pattern.is_match(text), pattern.as_str()),
            (Self::Bound(kinds, op, bound), View::Array | View::Object) if kinds.has(view.kind()) => {
                Size::Counted(Length::items(doc.count())).check(*op, *bound)
            }
            (Self::MultipleOf(step), View::Number(number)) => rules::multiple_of(&number, *step),
            (Self::Format(format), View::Text(text)) => format(text),
            (Self::Const(expected), _) => JSON.eq(detail, &doc.to_json(), expected),
            (Self::Enum(allowed), _) => JSON.one_of(detail, &doc.to_json(), allowed),
            (Self::Ne(refused), _) => JSON.ne(detail, &doc.to_json(), refused),
            (Self::NoneOf(refused), _) => JSON.none_of(detail, &doc.to_json(), refused),
            (Self::Unique, View::Array) => match &*doc.to_json() {
                // Comparing two items goes as deep as they do.
                value if !value::is_within(value, levels) => Err(Issue::with(&m::TOO_DEEP, crate::document::MAX_DEPTH)),
                Value::Array(items) => unique_by(items, value::order),
                _ => Ok(()),
            },
            (Self::Never(row), _) => Err(Issue::of(row)),
            _ => Ok(()),
        }
    }
}
