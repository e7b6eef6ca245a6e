//! A report as an HTTP response (RFC 9457).

use crate::report::Report;
use crate::report::message as m;
use core::error::Error;
use core::fmt;
use std::boxed::Box;
use std::string::{String, ToString};
use std::sync::Arc;
use std::vec::Vec;

/// Gives the content type and the body of an answer.
pub(super) type ErrorBody = Arc<dyn Fn(&Rejection) -> (&'static str, String) + Send + Sync>;

/// The error that an extractor returns for a request it does not accept.
///
/// Needs the feature `axum` or `actix`.
///
/// It becomes an `application/problem+json` response that lists the issues. To write the response yourself, take a
/// `Result<Json<T>, Rejection>` in your handler. You can also make one from a [`Report`]:
///
/// ```
/// # #[cfg(not(feature = "axum"))]
/// # use validate_core::actix::Rejection;
/// # #[cfg(feature = "axum")]
/// use validate_core::axum::Rejection; // or `actix::Rejection`
/// use validate_core::{Issue, Report};
///
/// let issue = Issue::new("taken").with_message("is taken").at("name");
/// let rejection = Rejection::from(Report::from(issue));
/// assert_eq!(rejection.status(), 422);
/// assert_eq!(rejection.report().to_string(), "name: is taken");
/// ```
#[derive(Clone)]
pub struct Rejection(Box<Details>);

#[derive(Clone)]
struct Details {
    status: u16,
    /// What the client may see.
    report: Report,
    /// The whole report of a 500, for logs.
    cause: Option<Report>,
    /// Set if the language was chosen by the request.
    language: Option<String>,
    error_body: Option<ErrorBody>,
}

pub(super) const PROBLEM: &str = "application/problem+json";

fn status(report: &Report) -> u16 {
    let has = |codes: &[&str]| report.iter().any(|issue| codes.contains(&issue.row.code()));
    if report.has_unchecked() || has(&["io"]) {
        500
    } else if report.iter().any(|issue| issue.is(&m::CONTENT_TYPE)) {
        415
    } else if has(&["input_too_large"]) {
        413
    } else if has(&["syntax", "encoding", "too_deep", "too_complex"]) {
        400
    } else {
        422
    }
}

impl Rejection {
    pub(super) fn with_error_body(mut self, error_body: Option<ErrorBody>) -> Self {
        self.0.error_body = error_body;
        self
    }

    #[cfg(feature = "fluent")]
    pub(super) fn localized(mut self, catalog: &crate::Catalog, language: &str) -> Self {
        self.0.report = catalog.translator(language).report(&self.0.report);
        self.0.language = Some(language.into());
        self
    }

    /// The HTTP status of the response.
    ///
    /// | status | cause |
    /// |---|---|
    /// | 400 | the input cannot be parsed |
    /// | 413 | the body is too large |
    /// | 415 | the content type is wrong |
    /// | 422 | a wrong type, a missing field or a broken rule |
    /// | 500 | a rule could not run, for example because a database is down |
    pub fn status(&self) -> u16 {
        self.0.status
    }

    /// The issues that the client may see, in the request's language.
    ///
    /// For status 500 the report is empty, and [`Error::source`] has the issues.
    pub fn report(&self) -> &Report {
        &self.0.report
    }

    /// The language of the messages.
    pub fn language(&self) -> &str {
        self.0.language.as_deref().unwrap_or("en")
    }

    fn title(&self) -> &'static str {
        match self.0.status {
            400 => "Bad Request",
            413 => "Content Too Large",
            415 => "Unsupported Media Type",
            422 => "Unprocessable Content",
            _ => "Internal Server Error",
        }
    }

    /// The headers and the body.
    pub(super) fn response(&self) -> (Vec<(&'static str, &str)>, String) {
        let (content_type, body) = self.0.error_body.as_ref().map(|write| write(self)).unwrap_or_else(|| {
            let Details { status, report, .. } = &*self.0;
            let problem = serde_json::json!({
                "type": "about:blank", "title": self.title(), "status": status, "issues": report.issues, "truncated": report.is_truncated(),
            });
            (PROBLEM, problem.to_string())
        });
        let mut headers = std::vec![("content-type", content_type), ("content-language", self.language())];
        headers.extend(self.0.language.as_ref().map(|_| ("vary", "accept-language")));
        (headers, body)
    }
}

impl From<Report> for Rejection {
    fn from(report: Report) -> Self {
        let status = status(&report);
        let (report, cause) = if status == 500 { (Report::new(), Some(report)) } else { (report, None) };
        #[cfg(feature = "fluent")]
        let language = report.iter().find_map(|issue| issue.language()).map(String::from);
        #[cfg(not(feature = "fluent"))]
        let language = None;
        Self(Box::new(Details { status, report, cause, language, error_body: None }))
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.report.is_empty() { f.write_str(self.title()) } else { self.0.report.fmt(f) }
    }
}

impl fmt::Debug for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rejection")
            .field("status", &self.0.status)
            .field("report", self.0.cause.as_ref().unwrap_or(&self.0.report))
            .finish()
    }
}

impl Error for Rejection {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(self.0.cause.as_ref()?)
    }
}
