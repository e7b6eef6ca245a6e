//! A shortcut for the scalars of a loaded schema: a few comparisons that can only say "passes".

use super::assertion::Assertion;
use crate::document::Kinds;
use crate::graph::{Clause, Node};
use crate::rules::bounds::Op;
use serde_json::Value;

/// Beyond this, an integer and the nearest `f64` may lie on different sides of a bound.
const EXACT: f64 = (1_u64 << 52) as f64;

/// Whatever lies within these passes its node. Anything else is left to the walk.
pub(crate) struct Summary {
    kinds: Kinds,
    numbers: (f64, f64),
    characters: (usize, usize),
    #[cfg(feature = "regex")]
    pattern: Option<crate::rules::Pattern>,
}

impl Summary {
    /// `None` if the node asks for more than types, bounds and one pattern.
    pub fn of(node: &Node) -> Option<Self> {
        let mut summary = Self {
            kinds: node.kinds,
            numbers: (-EXACT, EXACT),
            characters: (0, usize::MAX),
            #[cfg(feature = "regex")]
            pattern: None,
        };
        for clause in &node.clauses {
            let Clause::Assert(assertion) = clause else { return None };
            let (numbers, characters) = (&mut summary.numbers, &mut summary.characters);
            match assertion {
                Assertion::Bound(Kinds::NUMBER, Op::Min, bound) => numbers.0 = numbers.0.max(bound.to_f64()),
                Assertion::Bound(Kinds::NUMBER, Op::Gt, bound) => numbers.0 = numbers.0.max(bound.to_f64().next_up()),
                Assertion::Bound(Kinds::NUMBER, Op::Max, bound) => numbers.1 = numbers.1.min(bound.to_f64()),
                Assertion::Bound(Kinds::NUMBER, Op::Lt, bound) => numbers.1 = numbers.1.min(bound.to_f64().next_down()),
                Assertion::Bound(Kinds::STRING, Op::Min, bound) => characters.0 = bound.as_u128()?.try_into().ok()?,
                Assertion::Bound(Kinds::STRING, Op::Max, bound) => characters.1 = bound.as_u128()?.try_into().ok()?,
                #[cfg(feature = "regex")]
                Assertion::Pattern(pattern) if summary.pattern.is_none() => summary.pattern = Some(pattern.clone()),
                _ => return None,
            }
        }
        Some(summary)
    }

    #[inline]
    pub fn surely_passes(&self, value: &Value) -> bool {
        match value {
            Value::String(text) => {
                let (least, most) = self.characters;
                let fits = self.kinds.has(Kinds::STRING)
                    && text.len() <= most
                    && (text.len().div_ceil(4) >= least || text.chars().count() >= least);
                #[cfg(feature = "regex")]
                let fits = fits && self.pattern.as_ref().is_none_or(|pattern| pattern.is_match(text));
                fits
            }
            Value::Number(number) => {
                self.kinds.has(if number.is_f64() { Kinds::DECIMAL } else { Kinds::INTEGER })
                    && number.as_f64().is_some_and(|number| self.numbers.0 <= number && number <= self.numbers.1)
            }
            Value::Bool(_) => self.kinds.has(Kinds::BOOLEAN),
            Value::Null => self.kinds.has(Kinds::NULL),
            Value::Array(_) | Value::Object(_) => false,
        }
    }
}
