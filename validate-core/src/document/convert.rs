//! Converts a scalar to the type that is wanted, if nothing is lost by it.

use super::coerce::Coerce;
use super::cursor::Cursor;
use super::json::numeral;
use super::kinds::Kinds;
use super::tree::{BARE, Dialect, KEY, PLAIN, Tree};
use super::view::{Scalar, View};
use crate::report::Number;
use std::string::ToString;

impl Cursor<'_> {
    /// This value as one of `wanted`, if it is of another type and may be converted.
    pub fn converted(&self, wanted: Kinds) -> Option<Scalar> {
        let tree = self.tree();
        let view = self.view();
        if wanted.has(view.kind()) {
            return None;
        }
        if tree.has(self.index, KEY) {
            return key(tree.text(self.index), wanted);
        }
        if !self.reading.is_lenient.get() {
            return None;
        }
        let may = |kind: Coerce, kinds: Kinds| wanted.has(kinds) && self.coerce().contains(kind);
        let as_written =
            tree.has(self.index, PLAIN) || tree.dialect == Dialect::Json && may(Coerce::STRING, Kinds::STRING);
        match view {
            View::Text("") if tree.has(self.index, BARE) && wanted.has(Kinds::BOOLEAN) => Some(Scalar::Bool(true)),
            View::Text(text) => {
                let number = may(Coerce::NUMBER, Kinds::NUMBER).then(|| lossless_number(text, self)).flatten();
                let number = number.filter(|number| wanted.has(View::Number(*number).kind()));
                number
                    .map(Scalar::Number)
                    .or_else(|| boolean(text).filter(|_| may(Coerce::BOOL, Kinds::BOOLEAN)).map(Scalar::Bool))
            }
            View::Number(number)
                if may(Coerce::NUMBER, Kinds::INTEGER)
                    && number.is_whole()
                    && tree.numeral(self.index).is_none_or(|text| is_exact(text, number.to_f64()))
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
            View::Number(number) if may(Coerce::STRING, Kinds::STRING) => {
                Some(Scalar::Text(tree.numeral(self.index).map_or_else(|| number.to_string().into(), Into::into)))
            }
            View::Bool(value) if may(Coerce::STRING, Kinds::STRING) => Some(Scalar::Text(value.to_string().into())),
            _ => None,
        }
    }
}

impl Tree<'_> {
    /// A copy of a scalar that does without this tree's text.
    pub fn scalar(&self, index: u32) -> Scalar {
        match self.view(index) {
            View::Bool(value) => Scalar::Bool(value),
            View::Number(number) => {
                self.numeral(index).map_or(Scalar::Number(number), |text| Scalar::Numeral(text.into()))
            }
            View::Text(text) => Scalar::Text(text.into()),
            View::Bytes(bytes) => Scalar::Bytes(bytes.into()),
            View::BrokenText => Scalar::BrokenText,
            _ => Scalar::Null,
        }
    }
}

/// A key as a number or a boolean, spelled as JSON would spell it.
fn key(text: &str, wanted: Kinds) -> Option<Scalar> {
    if wanted.has(Kinds::BOOLEAN) {
        return text.parse().ok().map(Scalar::Bool);
    }
    let number = numeral::is_numeral(text).then(|| numeral::number(text))?;
    wanted.has(View::Number(number).kind()).then(|| Scalar::Numeral(text.into()))
}

#[inline]
pub(crate) fn boolean(text: &str) -> Option<bool> {
    if let "true" | "false" = text {
        return Some(text == "true");
    }
    let is_among = |words: [&str; 4]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    if is_among(["true", "yes", "on", "1"]) {
        Some(true)
    } else {
        is_among(["false", "no", "off", "0"]).then_some(false)
    }
}

/// The finite number that a text spells. A float may have lost digits.
pub(crate) fn number(text: &str) -> Option<Number> {
    numeral::integer(text).or_else(|| text.parse::<f64>().ok().filter(|value| value.is_finite()).map(Number::from))
}

/// Whether an `f32` would make infinity of the number.
pub(crate) fn overflows_f32(number: Number) -> bool {
    (number.to_f64() as f32).is_infinite()
}

/// The integer that a text such as `1.0` or `1e3` stands for exactly, given its nearest float.
#[cfg(feature = "query")]
pub(crate) fn exact_integer(text: &str, nearest: Number) -> Option<Number> {
    // A float is displayed by its shortest digits and then zeros, which are the digits of the text if that is exact.
    is_exact(text, nearest.to_f64()).then(|| numeral::integer(&nearest.to_f64().to_string()))?
}

fn lossless_number(text: &str, cursor: &Cursor<'_>) -> Option<Number> {
    let number = number(text)?;
    let is_whole = match View::Number(number).kind() {
        Kinds::INTEGER => number.fits_json() || cursor.tree().dialect != Dialect::Value,
        // In a query string the text is the only form a number has, so it rounds as JSON's would.
        _ => cursor.is_flat() || is_exact(text, number.to_f64()),
    };
    is_whole.then_some(number)
}

/// Whether the float has all the digits of the text.
fn is_exact(text: &str, value: f64) -> bool {
    let digits = |text: &str| {
        let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
        mantissa.replace(|c: char| !c.is_ascii_digit(), "").trim_matches('0').to_string()
    };
    digits(text) == digits(&std::format!("{value:e}"))
}
