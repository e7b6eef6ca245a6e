//! What the targets share: a type with every serde attribute, and a way from bytes to documents.

#[path = "../../tests/suite/properties/model.rs"]
pub mod model;

use serde_json::{Value, json};
use validate_core::Report;

/// A report is never empty, and can be shown and stored.
pub fn sound<T>(result: &Result<T, Report>) {
    let Err(report) = result else { return };
    assert!(!report.is_empty());
    assert_eq!(report.to_string().lines().count(), report.len() + usize::from(report.is_truncated()));
    assert!(!report.render().contains('\u{1b}'));
    let restored: Report = serde_json::from_value(json!(report)).unwrap();
    assert_eq!(restored.to_string(), report.to_string());
}

/// Reads bytes as choices, so that nearly every input is a document that gets past the parser.
pub struct Choices<'a>(pub std::slice::Iter<'a, u8>);

impl Choices<'_> {
    pub fn below(&mut self, count: usize) -> usize {
        self.0.next().map_or(0, |byte| usize::from(*byte) % count)
    }

    /// A value whose keys and strings are among `words`.
    pub fn value(&mut self, words: &[&str], depth: usize) -> Value {
        match self.below(if depth == 0 { 4 } else { 8 }) {
            0 => [json!(null), json!(true), json!(false), json!({}), json!([])][self.below(5)].clone(),
            1 => [
                json!(0),
                json!(1),
                json!(2),
                json!(300),
                json!(-1),
                json!(1.0),
                json!(0.5),
                json!(1e300),
                json!(u64::MAX),
            ][self.below(9)]
            .clone(),
            2 | 3 => words[self.below(words.len())].into(),
            4 => (0..self.below(4)).map(|_| self.value(words, depth - 1)).collect(),
            _ => (0..self.below(4)).map(|_| (words[self.below(words.len())], self.value(words, depth - 1))).collect(),
        }
    }

    /// Replaces, adds or removes one value somewhere.
    pub fn damage(&mut self, value: &mut Value, words: &[&str]) {
        match (self.below(8), value) {
            (0, value) => *value = self.value(words, 2),
            (1, Value::Object(members)) => {
                drop(members.insert(words[self.below(words.len())].into(), self.value(words, 2)))
            }
            (2, Value::Object(members)) => drop(members.remove(words[self.below(words.len())])),
            (_, Value::Object(members)) if !members.is_empty() => {
                let at = self.below(members.len());
                self.damage(members.values_mut().nth(at).unwrap(), words);
            }
            (_, Value::Array(items)) if !items.is_empty() => {
                let at = self.below(items.len());
                self.damage(&mut items[at], words);
            }
            (_, value) => *value = self.value(words, 2),
        }
    }
}
