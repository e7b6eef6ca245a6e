//! A bound on a number, which is exact where it is an integer.

use serde_json::Value;

/// The integers that JSON values hold.
pub(super) const LEAST: i128 = i64::MIN as i128;
pub(super) const MOST: i128 = u64::MAX as i128;

#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub value: f64,
    /// The same, if it is an integer, which may have more digits than a float keeps.
    integer: Option<i128>,
    pub is_exclusive: bool,
}

impl Bound {
    pub fn new(argument: &Value, is_exclusive: bool) -> Option<Self> {
        let value = argument.as_f64()?;
        let integer = as_integer(argument).or((value.fract() == 0.0).then_some(value as i128));
        Some(Self { value, integer: integer.map(|integer| integer.clamp(LEAST - 1, MOST + 1)), is_exclusive })
    }

    pub fn tighter_lower(old: Option<Self>, new: Option<Self>) -> Option<Self> {
        let Some((old, new)) = old.zip(new) else { return old.or(new) };
        Some(if (new.value, new.integer, new.is_exclusive) > (old.value, old.integer, false) { new } else { old })
    }

    pub fn tighter_upper(old: Option<Self>, new: Option<Self>) -> Option<Self> {
        let Some((old, new)) = old.zip(new) else { return old.or(new) };
        Some(if (new.value, new.integer, !new.is_exclusive) < (old.value, old.integer, true) { new } else { old })
    }

    /// The bound that lets through what this one refuses.
    pub fn opposite(self) -> Self {
        Self { is_exclusive: !self.is_exclusive, ..self }
    }

    pub fn least_integer(self) -> i128 {
        self.integer.map_or(self.value.ceil() as i128, |integer| integer + i128::from(self.is_exclusive))
    }

    pub fn greatest_integer(self) -> i128 {
        self.integer.map_or(self.value.floor() as i128, |integer| integer - i128::from(self.is_exclusive))
    }
}

pub(super) fn as_integer(value: &Value) -> Option<i128> {
    value.as_i64().map(i128::from).or(value.as_u64().map(i128::from))
}

pub(super) fn from_integer(integer: i128) -> Value {
    match u64::try_from(integer.min(MOST)) {
        Ok(positive) => positive.into(),
        Err(_) => (integer.max(LEAST) as i64).into(),
    }
}
