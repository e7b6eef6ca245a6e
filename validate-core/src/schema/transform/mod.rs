//! `normalize` and `fill`: a new value, shaped by every node that applies to each of its parts.
//!
//! A derived type has a graph and a loaded schema has the engine's nodes, so each has a file here. They share the limits on
//! what is added: a default may be of a recursive type, and must not grow without end.
//!
//! ```text
//! with `port` optional and its default 80:   {}   ->   {"port": 80}
//! ```

pub(super) mod derived;
pub(super) mod loaded;

use crate::document::{Kinds, MAX_DEPTH, value};
use crate::graph::Id;
use core::cell::Cell;
use serde_json::{Map, Value};
use std::vec::Vec;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Normalize,
    Fill,
}

/// How many values one added field may bring with it. Objects that share definitions could
/// otherwise make a value that is exponentially larger than their schema.
const MAX_ADDED: usize = 10_000;

/// How far the adding of fields to added fields has come.
#[derive(Clone, Copy)]
struct Progress<'a> {
    mode: Mode,
    /// How many documents are being reshaped one inside the other.
    depth: usize,
    /// The nodes that values are being added for. A recursive one is not added to again.
    adding: &'a [Id],
    budget: &'a Cell<usize>,
}

impl Progress<'_> {
    #[cfg_attr(unoptimized, inline)]
    fn allows(&self, value: &Value) -> bool {
        self.depth <= MAX_DEPTH && value::is_within(value, MAX_DEPTH)
    }

    /// The value for a missing field of the node `core`, which `reshape` makes of its default or its empty form.
    #[cfg_attr(unoptimized, inline)]
    fn add(&self, core: Id, value: Value, reshape: &dyn Fn(Progress<'_>, Value) -> Value) -> Option<Value> {
        let left = if self.adding.is_empty() { MAX_ADDED } else { self.budget.get() };
        self.budget.set(left.saturating_sub(1));
        if self.adding.contains(&core) || left == 0 {
            return (self.mode == Mode::Fill).then_some(Value::Null);
        }
        let mut adding = self.adding.to_vec();
        adding.push(core);
        Some(reshape(Progress { depth: self.depth + 1, adding: &adding, ..*self }, value))
    }
}

#[cfg_attr(unoptimized, inline)]
fn empty_form(kinds: Kinds) -> Value {
    match kinds.without(Kinds::NULL) {
        Kinds::ARRAY => Value::Array(Vec::new()),
        Kinds::OBJECT => Map::new().into(),
        _ => Value::Null,
    }
}
