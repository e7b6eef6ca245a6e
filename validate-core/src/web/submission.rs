//! The extractor for a form that is shown again if it is refused.

use crate::form::{FormState, Language, Typed};
use crate::report::Report;
use core::fmt;

/// Extracts an HTML form, and lets your handler show it again if it is invalid.
///
/// Needs the feature `axum` or `actix`.
///
/// Unlike with `Form`, your handler runs for invalid input too. [`into_result`](Self::into_result) gives either the
/// value or a [`FormState`] with what the user typed. See [Show a form](crate::manual::guides::forms).
///
/// ```
/// # #[cfg(feature = "axum")] {
/// use axum::extract::{FromRequest, Request};
/// use validate_core::Validate;
/// use validate_core::axum::Submission; // or `actix::Submission`
///
/// #[derive(Debug, serde::Deserialize, Validate)]
/// struct Signup {
///     #[validate(email)]
///     email: String,
/// }
///
/// async fn sign_up(submission: Submission<Signup>) -> String {
///     match submission.into_result() {
///         Ok(signup) => format!("welcome, {}", signup.email),
///         // A real handler renders the form's page here.
///         Err(form) => format!("{} is not an email address", form.field("email").value()),
///     }
/// }
///
/// # let example = async {
/// let request = Request::get("/?email=ada").body("".into()).unwrap();
/// let submission = Submission::from_request(request, &()).await.unwrap();
/// assert_eq!(sign_up(submission).await, "ada is not an email address");
/// # };
/// # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
/// # assert!(std::pin::pin!(example).poll(&mut context).is_ready());
/// # }
/// ```
///
/// The form may be URL-encoded or, with the feature `multipart`, multipart. It is read as by
/// [`Decoder::submission`](crate::Decoder::submission).
///
/// The request is rejected only if its content type is wrong, or if a rule could not run. A body over the size limit
/// becomes an issue of the form, which may then [be cut short](FormState::is_cut_short).
pub struct Submission<T> {
    pub(super) result: Result<T, Report>,
    pub(super) typed: Typed,
    pub(super) language: Language,
}

impl<T> Submission<T> {
    /// Returns the valid value, or else the form to show again.
    ///
    /// # Errors
    /// A [`FormState`] with what the user typed, and each issue in the request's language.
    pub fn into_result(self) -> Result<T, FormState> {
        self.result.map_err(|report| self.typed.into_form(report, self.language))
    }

    /// Returns the form as it was sent, even if it is valid.
    ///
    /// Use it to [`push`](FormState::push) an issue that you find later, such as a name that is taken.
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
