//! The extractor for a form that is shown again if it is refused.

use crate::form::{FormState, Language, Typed};
use crate::report::Report;
use core::fmt;

/// A form in either encoding, and what came of decoding, sanitizing and checking it.
///
/// It reads as [`Decoder::submission`](crate::Decoder::submission) does. It refuses a request only for its content
/// type, or for a rule that could not check. A body over the limit is an issue of the form, which
/// may then [be cut short](FormState::is_cut_short).
pub struct Submission<T> {
    pub(super) result: Result<T, Report>,
    pub(super) typed: Typed,
    pub(super) language: Language,
}

impl<T> Submission<T> {
    /// The value.
    ///
    /// # Errors
    /// The form to show again, with what was typed and each issue in the request's language.
    pub fn into_result(self) -> Result<T, FormState> {
        self.result.map_err(|report| self.typed.into_form(report, self.language))
    }

    /// The form as it was sent, even if it passed, to [`push`](FormState::push) a later fault onto.
    pub fn form(&self) -> FormState {
        let report = self.result.as_ref().err().cloned().unwrap_or_default();
        self.typed.clone().into_form(report, self.language.clone())
    }
}

impl<T: fmt::Debug> fmt::Debug for Submission<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Submission").field(&self.result).finish()
    }
}
