//! The place for a decoded value. It is all that decoding needs of the user's type, so the rest is
//! generated once and not for each type.

use crate::schema::document::Cursor;
use crate::validate::plan::{Own, Plan};
use crate::validate::{Check, Validate};
use serde_core::de::DeserializeOwned;
use serde_json::Value;

pub(super) trait Target<C> {
    fn read_json(&mut self, text: &str) -> Result<(), serde_json::Error>;
    /// `None` if this target leaves a `Value` to be read as a tree.
    fn read_value(&mut self, value: &Value) -> Option<Result<(), serde_json::Error>>;
    fn read_tree(&mut self, cursor: Cursor<'_>) -> bool;
    fn sanitize(&mut self, room: usize);
    fn check(&self, check: &Check<'_, C>);
}

/// `VALUES` says whether the input may be a `Value`, for which `Deserialize` is generated once more.
pub(super) struct Slot<T, const VALUES: bool>(pub Option<T>);

impl<T, const VALUES: bool> Slot<T, VALUES> {
    fn fill<E>(&mut self, result: Result<T, E>) -> Result<(), E> {
        match result {
            Ok(value) => self.0 = Some(value),
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

impl<T: DeserializeOwned + Validate<C>, C: 'static, const VALUES: bool> Target<C> for Slot<T, VALUES> {
    fn read_json(&mut self, text: &str) -> Result<(), serde_json::Error> {
        self.fill(serde_json::from_str(text))
    }

    fn read_value(&mut self, value: &Value) -> Option<Result<(), serde_json::Error>> {
        if VALUES { Some(self.fill(T::deserialize(value))) } else { None }
    }

    fn read_tree(&mut self, cursor: Cursor<'_>) -> bool {
        self.fill(T::deserialize(cursor)).is_ok()
    }

    fn sanitize(&mut self, room: usize) {
        if let Some(value) = &mut self.0 {
            <Own as Plan<T, C>>::sanitize(value, room);
        }
    }

    fn check(&self, check: &Check<'_, C>) {
        if let Some(value) = &self.0 {
            value.check(check);
        }
    }
}
