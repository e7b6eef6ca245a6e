//! The plain condition of a `when`, as data.

use super::Argument;
use crate::report::{Param, condition};
use alloc::vec::Vec;

/// A condition on the fields beside the one that a rule is for.
#[derive(Debug)]
pub enum Condition {
    /// `&&`.
    All(&'static [Condition]),
    /// `||`.
    Any(&'static [Condition]),
    /// The test of one field.
    Field {
        /// Its name on the wire.
        name: &'static str,
        /// What is asked of its value.
        test: Test,
        /// Whether the test must hold, or must fail.
        holds: bool,
    },
}

/// What a condition asks of one field.
#[derive(Debug)]
pub enum Test {
    /// `is_some()`.
    Present,
    /// `is_empty()`.
    Empty,
    /// It is one of these. A variant whose name is not known gives null.
    Among(&'static [Argument]),
}

/// A condition as the rules under it meet it.
pub struct When {
    /// What it says.
    pub condition: Condition,
    /// Whether it compares a field that is secret by its type.
    pub tells_secret: fn() -> bool,
    /// Whether the rules stand on a field that is a step in the path, and not on the struct or on a flattened field.
    pub is_on_named_field: bool,
}

impl Condition {
    /// The condition as an issue's parameter. `shown` gives a value that the named field is compared with, if it may be told.
    pub(crate) fn to_param(&self, shown: &dyn Fn(&str, &Argument) -> Option<Param>) -> Option<Param> {
        let each = |parts: &[Self]| parts.iter().map(|part| part.to_param(shown)).collect::<Option<Vec<_>>>();
        let (name, test, holds) = match self {
            Self::All(parts) => return Some(condition::joined("all", each(parts)?)),
            Self::Any(parts) => return Some(condition::joined("any", each(parts)?)),
            Self::Field { name, test, holds } => (*name, test, *holds),
        };
        let value = |argument: &Argument| shown(name, argument).filter(|value| *value != Param::Null);
        let (verb, argument) = match test {
            Test::Present => ("given", holds.into()),
            Test::Empty => ("empty", holds.into()),
            Test::Among([only]) => (if holds { "eq" } else { "ne" }, value(only)?),
            Test::Among(all) => {
                (if holds { "one_of" } else { "none_of" }, all.iter().map(value).collect::<Option<_>>()?)
            }
        };
        Some(condition::test(name, verb, argument))
    }
}
