//! Converts a scalar to the type that is wanted, if nothing is lost by it.

use super::tree::{Dialect, KEY, PLAIN, Scalar};
use super::{Cursor, Kinds, View, json};
use crate::report::Number;
use core::ops::{BitOr, BitOrAssign};
use std::string::ToString;

pub(crate) use super::dates::Moment;

/// The kinds of value that input may be converted to. Combine them with `|`.
///
/// Coercion never loses information, and leaves alone what it cannot convert.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Coerce(u8);

impl Coerce {
    /// Nothing is converted.
    pub const NONE: Self = Self(0);
    /// true/false, yes/no, on/off and 1/0, in any case, to a boolean.
    pub const BOOL: Self = Self(1);
    /// `"76"` to 76, and 2.0 to an integer. `"1.5"` is no integer.
    pub const NUMBER: Self = Self(2);
    /// A number or a boolean to its text.
    pub const STRING: Self = Self(4);
    /// Dates that begin with the year, such as `2020/3/4` and `2020-03-04 10:00 UTC`, to RFC 3339.
    pub const DATE: Self = Self(8);
    /// All of these.
    pub const ALL: Self = Self(15);

    /// Whether every kind of `other` is in this set.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}

impl BitOr for Coerce {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Coerce {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl Cursor<'_> {
    /// This value as one of `wanted`, if it is of another type and may be converted.
    pub fn converted(&self, wanted: Kinds) -> Option<Scalar> {
        let (tree, view) = (self.tree(), self.view());
        if wanted.has(view.kind()) {
            return None;
        }
        if tree.has(self.index, KEY) {
            return key(tree.text(self.index), wanted);
        }
        if !self.walker.is_lenient() {
            return None;
        }
        let may = |kind: Coerce, kinds: Kinds| wanted.has(kinds) && self.walker.options.coerce.contains(kind);
        let as_written =
            tree.has(self.index, PLAIN) || tree.dialect == Dialect::Json && may(Coerce::STRING, Kinds::STRING);
        match view {
            View::Text(text) => {
                let number = may(Coerce::NUMBER, Kinds::NUMBER).then(|| number(text, tree.dialect)).flatten();
                let number = number.filter(|number| wanted.has(View::Number(*number).kind()));
                number
                    .map(Scalar::Number)
                    .or_else(|| boolean(text).filter(|_| may(Coerce::BOOL, Kinds::BOOLEAN)).map(Scalar::Bool))
            }
            View::Number(number)
                if may(Coerce::NUMBER, Kinds::INTEGER)
                    && number.is_whole()
                    && number.to_f64().abs() < 2_f64.powi(53) =>
            {
                Some(Scalar::Number((number.to_f64() as i64).into()))
            }
            View::Number(number) if may(Coerce::BOOL, Kinds::BOOLEAN) && matches!(number.as_i128(), Some(0 | 1)) => {
                Some(Scalar::Bool(number.as_i128() == Some(1)))
            }
            View::Number(_) | View::Bool(_) if as_written && wanted.has(Kinds::STRING) => {
                Some(Scalar::Text(tree.raw(self.index).into()))
            }
            View::Number(number) if may(Coerce::STRING, Kinds::STRING) => Some(Scalar::Text(number.to_string().into())),
            View::Bool(value) if may(Coerce::STRING, Kinds::STRING) => Some(Scalar::Text(value.to_string().into())),
            _ => None,
        }
    }
}

/// A key as a number or a boolean, spelled as JSON would spell it.
fn key(text: &str, wanted: Kinds) -> Option<Scalar> {
    if wanted.has(Kinds::BOOLEAN) {
        return text.parse().ok().map(Scalar::Bool);
    }
    let is_number = text.trim().len() == text.len() && serde_json::from_str::<f64>(text).is_ok();
    Some(json::number(text)).filter(|number| is_number && wanted.has(View::Number(*number).kind())).map(Scalar::Number)
}

fn boolean(text: &str) -> Option<bool> {
    let is_among = |words: [&str; 4]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    if is_among(["true", "yes", "on", "1"]) {
        Some(true)
    } else {
        is_among(["false", "no", "off", "0"]).then_some(false)
    }
}

fn number(text: &str, dialect: Dialect) -> Option<Number> {
    if let Some(integer) = json::integer(text) {
        return (integer.fits_json() || dialect != Dialect::Value).then_some(integer);
    }
    let value = text.parse::<f64>().ok().filter(|value| value.is_finite())?;
    // In a query string the text is the only form a number has, so it rounds as JSON's would.
    let digits = |text: &str| {
        let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
        mantissa.replace(|c: char| !c.is_ascii_digit(), "").trim_matches('0').to_string()
    };
    (dialect.is_flat() || digits(text) == digits(&std::format!("{value:e}"))).then(|| value.into())
}
