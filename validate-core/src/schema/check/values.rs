//! The keywords that check a value by itself.

use super::Matcher;
use crate::document::names::NameTable;
use crate::document::{Doc, Kinds, View, value};
use crate::graph::Keyword;
use crate::graph::walk::{Pass, Walker};
use crate::report::message as m;
use crate::report::{Issue, Number, Param};
use crate::rules::{self, values};
use serde_json::Value;
use std::string::ToString;
use std::sync::Arc;
use std::vec::Vec;

pub(in crate::schema) type Format = Arc<dyn Fn(&str) -> Result<(), Issue> + Send + Sync>;

pub(in crate::schema) enum Test {
    MultipleOf(Number),
    Pattern(Arc<Matcher>),
    Format(Format),
    Among(Listed),
    NotAmong(Listed),
    Unique,
    /// In draft-04, a number with a fraction or an exponent is no integer, whatever its value.
    NoDecimal(Kinds),
}

/// The values of an `enum`, or the one of a `const`.
pub(in crate::schema) struct Listed {
    values: Vec<Value>,
    texts: NameTable,
    is_const: bool,
}

impl Listed {
    pub fn one(value: &Value) -> Self {
        Self { is_const: true, ..Self::all(core::slice::from_ref(value)) }
    }

    pub fn all(values: &[Value]) -> Self {
        Self {
            values: values.into(),
            texts: NameTable::numbered(values.iter().filter_map(Value::as_str)),
            is_const: false,
        }
    }

    pub fn kinds(&self) -> Kinds {
        self.values.iter().map(value::kind).fold(Kinds::NONE, Kinds::or)
    }

    #[inline(always)]
    fn has(&self, doc: &Doc<'_>) -> bool {
        match text(doc) {
            Some(text) => self.texts.get(text).is_some(),
            None => self.has_other(doc),
        }
    }

    #[inline(never)]
    fn has_other(&self, doc: &Doc<'_>) -> bool {
        let sent = doc.to_json();
        self.values.iter().any(|value| is_equal(value, &sent))
    }

    /// The issue for a value that is not among these, or is though it must not be.
    #[cold]
    fn issue(&self, doc: &Doc<'_>, is_wanted: bool) -> Issue {
        let list = || self.values.iter().map(Param::from).collect::<Param>();
        match (&self.values[..], is_wanted) {
            ([only], _) if self.is_const => Issue::with(if is_wanted { &m::EQ } else { &m::NE }, only),
            (_, true) => Issue::one_of(list(), text(doc)),
            (_, false) => Issue::with(&m::NONE_OF, list()),
        }
    }
}

#[inline(always)]
fn text<'d>(doc: &Doc<'d>) -> Option<&'d str> {
    match doc {
        Doc::Json(value) => value.as_str(),
        _ => matches!(doc.view(), View::Text(_)).then(|| doc.text()),
    }
}

/// JSON's own equality, in which 1 is 1.0. It goes no deeper than the shallower value.
pub(super) fn is_equal(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::String(a), Value::String(b)) => a == b,
        (Value::Number(a), Value::Number(b)) => a == b || values::number_order(a, b).is_eq(),
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_equal(a, b)),
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len() && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| is_equal(a, b)))
        }
        (Value::Bool(a), Value::Bool(b)) => a == b,
        _ => a.is_null() && b.is_null(),
    }
}

impl Test {
    /// The types of value that can fail it.
    pub fn concerns(&self) -> Kinds {
        match self {
            Self::MultipleOf(_) => Kinds::NUMBER,
            Self::Pattern(_) | Self::Format(_) => Kinds::STRING,
            Self::Among(_) | Self::NotAmong(_) => Kinds::ALL,
            Self::Unique => Kinds::ARRAY,
            Self::NoDecimal(_) => Kinds::DECIMAL,
        }
    }

    /// Everything but the commonest outcomes, which `check` has ruled out.
    #[inline(never)]
    fn rare(&self, walker: &Walker<'_>, doc: &Doc<'_>, pass: &Pass<'_>) {
        let result = match (self, doc.view()) {
            (Self::Among(listed), _) => return walker.refuse_with(pass, || listed.issue(doc, true)),
            (Self::NotAmong(listed), _) if listed.has(doc) => {
                return walker.refuse_with(pass, || listed.issue(doc, false));
            }
            (Self::Pattern(pattern), _) => {
                return walker.refuse_with(pass, || Issue::with(&m::PATTERN, pattern.source.to_string()));
            }
            (Self::Format(format), View::Text(text)) => format(text),
            (Self::MultipleOf(step), View::Number(number)) => rules::multiple_of(&number, *step),
            (Self::NoDecimal(kinds), view) if view.kind() == Kinds::DECIMAL => Err(kinds.mismatch(Kinds::DECIMAL)),
            (Self::Unique, View::Array) => match &*doc.to_json() {
                Value::Array(items) if items.len() < 2 => Ok(()),
                // Comparing two items goes as deep as they do.
                value if !pass.allows(value) => return walker.too_deep(*pass),
                Value::Array(items) if items.len() <= 16 => values::unique_in_pairs(items, is_equal),
                Value::Array(items) => values::unique_by(items, value::order),
                _ => Ok(()),
            },
            _ => Ok(()),
        };
        if let Err(issue) = result {
            walker.refuse_with(pass, || issue);
        }
    }
}

impl Keyword for Test {
    fn check(&self, walker: &Walker<'_>, doc: &Doc<'_>, pass: &Pass<'_>) {
        match self {
            Self::Among(listed) if listed.has(doc) => {}
            Self::Among(_) if !pass.at.sink.keeps() => pass.at.sink.fail(),
            Self::Pattern(pattern) if text(doc).and_then(|text| pattern.decide(text, walker, pass)) != Some(false) => {}
            _ => self.rare(walker, doc, pass),
        }
    }

    fn listed(&self) -> Option<&[Value]> {
        if let Self::Among(listed) = self { Some(&listed.values) } else { None }
    }
}
