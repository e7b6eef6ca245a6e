//! The place for a decoded value. It is all that decoding needs of the user's type, so the rest is
//! generated once and not for each type.

use crate::document::reader::Reader;
use crate::document::refusal::Refusal;
use crate::validate::plan::{Own, Plan};
use crate::validate::stack::Depth;
use crate::validate::{Check, Validate};
use serde_core::de::{Deserialize, DeserializeOwned};

pub(super) trait Target<C> {
    /// Fills the place, unless the type refuses.
    fn read(&mut self, reader: &mut Reader<'_, '_>) -> Option<Refusal>;
    /// Sanitizes the value, and checks it too if `check` is given.
    fn refine(&mut self, depth: &mut Depth, check: Option<&Check<'_, C>>);

    /// The text that the value borrows from, if it does.
    fn borrows(&self) -> Option<&str> {
        None
    }
}

impl<T: DeserializeOwned + Validate<C>, C: 'static> Target<C> for Option<T> {
    fn read(&mut self, reader: &mut Reader<'_, '_>) -> Option<Refusal> {
        match T::deserialize(reader) {
            Ok(value) => *self = Some(value),
            Err(refusal) => return Some(refusal),
        }
        None
    }

    fn refine(&mut self, depth: &mut Depth, check: Option<&Check<'_, C>>) {
        if let Some(value) = self {
            <Own as Plan<T, C>>::sanitize(value, depth);
            if let Some(check) = check {
                value.check(check);
            }
        }
    }
}

/// The place for a value that may borrow from `text`.
pub(super) struct Borrower<'de, T> {
    pub text: &'de str,
    pub value: Option<T>,
}

impl<'de, T: Deserialize<'de> + Validate<C>, C: 'static> Target<C> for Borrower<'de, T> {
    fn read(&mut self, reader: &mut Reader<'_, '_>) -> Option<Refusal> {
        reader.lending(self.text, |reader| T::deserialize(reader).map(|value| self.value = Some(value)).err())
    }

    fn refine(&mut self, depth: &mut Depth, check: Option<&Check<'_, C>>) {
        <Own as Plan<Option<T>, C>>::sanitize(&mut self.value, depth);
        check.inspect(|check| self.value.check(check));
    }

    fn borrows(&self) -> Option<&str> {
        Some(self.text)
    }
}
