//! The place that a whole input is decoded into: a `Result<T, Report>` behind a trait object.
//!
//! It is all that the pipeline needs of the user's type, so the pipeline is compiled once and not for each type.

use crate::document::de_error::DeError;
use crate::document::reader::Reader;
use crate::report::Report;
use crate::validate::stack::Depth;
use crate::validate::{Check, Validate};
use core::mem::ManuallyDrop;
use serde_core::de::{Deserialize, DeserializeOwned};

/// It has one method, as each would be a function for each type.
pub(crate) trait Target<C> {
    /// Only reading can be refused.
    fn serve(&mut self, request: Request<'_, '_, '_, C>) -> Option<DeError>;
}

/// It owns nothing, so generated code has nothing to drop.
pub(crate) enum Request<'a, 'r, 'de, C> {
    /// Fill the place, which holds an empty report.
    Read(&'a mut Reader<'r, 'de>),
    /// Sanitize the value, and check it too if a place for that is given.
    Refine(&'a mut Depth, Option<&'a Check<'a, C>>),
    /// Drop the value, and take this report in its place.
    Fail(&'a mut Report),
}

/// The target for an owned value. It starts as an empty report.
///
/// A trait object has a copy of the code that drops its value, wherever one is made. With `ManuallyDrop` there is only
/// the one in `serve`, and a [`Guard`] calls that.
pub(crate) type Owner<T> = ManuallyDrop<Result<T, Report>>;

/// Drops a target's value at the end of the scope, and so also if the user's code panics.
pub(crate) struct Guard<'t, C>(pub &'t mut dyn Target<C>);

impl<C> Guard<'_, C> {
    /// Leaves the target as it is, for a caller that takes the result out.
    #[inline]
    pub fn keep(self) {
        core::mem::forget(self);
    }
}

impl<C> Drop for Guard<'_, C> {
    fn drop(&mut self) {
        self.0.serve(Request::Fail(&mut Report::new()));
    }
}

/// Fills the target from a whole input, or leaves it empty.
#[inline]
pub(crate) fn read<C>(target: &mut dyn Target<C>, reader: &mut Reader<'_, '_>) -> Option<DeError> {
    match target.serve(Request::Read(reader)) {
        Some(refusal) => Some(reader.fail(refusal)),
        None => reader.finish().inspect(|_| drop(target.serve(Request::Fail(&mut Report::new())))),
    }
}

impl<T: DeserializeOwned + Validate<C>, C: 'static> Target<C> for Owner<T> {
    fn serve(&mut self, request: Request<'_, '_, '_, C>) -> Option<DeError> {
        let result = &mut **self;
        match request {
            Request::Read(reader) => match T::deserialize(reader) {
                // An empty report has nothing to drop.
                Ok(value) => core::mem::forget(core::mem::replace(result, Ok(value))),
                Err(refusal) => return Some(refusal),
            },
            Request::Fail(report) => *result = Err(core::mem::take(report)),
            Request::Refine(depth, check) => {
                if let Ok(value) = result {
                    T::__sanitize_within(value, depth);
                    if let Some(check) = check {
                        T::check(value, check);
                    }
                }
            }
        }
        None
    }
}

/// The place for a value that may borrow from `text`.
pub(crate) struct Borrower<'de, T> {
    pub text: &'de str,
    pub result: Result<T, Report>,
}

impl<'de, T: Deserialize<'de> + Validate<C>, C: 'static> Target<C> for Borrower<'de, T> {
    fn serve(&mut self, request: Request<'_, '_, '_, C>) -> Option<DeError> {
        match (request, &mut self.result) {
            (Request::Read(reader), result) => {
                return reader
                    .lending(self.text, |reader| T::deserialize(reader).map(|value| *result = Ok(value)).err());
            }
            (Request::Refine(depth, check), Ok(value)) => {
                T::__sanitize_within(value, depth);
                check.inspect(|check| T::check(value, check));
            }
            (Request::Refine(..), Err(_)) => {}
            (Request::Fail(report), result) => *result = Err(core::mem::take(report)),
        }
        None
    }
}
