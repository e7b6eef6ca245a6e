//! The handle through which rules report.

use super::Validate;
use super::sink::{At, Step};
use super::verdict::RuleOutput;
use crate::report::{Issue, Path, Report, Segment};
use core::fmt;

/// The handle through which a rule reports issues. It also knows the current path and the context.
///
/// Use it when one rule reports several issues, or needs the path. A `custom` rule gets one if it takes `&Check` as its
/// second argument. A hand-written [`Validate::check`] always gets one.
///
/// ```
/// use validate_core::{Check, Issue, Validate};
///
/// #[derive(Validate)]
/// #[validate(custom = reachable)]
/// struct Contact {
///     email: Option<String>,
///     phone: Option<String>,
/// }
///
/// fn reachable(contact: &Contact, check: &Check<'_>) {
///     if contact.email.is_none() && contact.phone.is_none() {
///         for field in ["email", "phone"] {
///             check.at(field).report(Issue::new("unreachable"));
///         }
///     }
/// }
///
/// assert_eq!(Contact { email: None, phone: None }.validate().unwrap_err().len(), 2);
/// ```
pub struct Check<'a, C = ()> {
    pub(crate) place: At<'a>,
    context: &'a C,
}

impl<'a, C> Check<'a, C> {
    #[inline(always)]
    pub(crate) fn new(place: At<'a>, context: &'a C) -> Self {
        Self { place, context }
    }

    #[inline]
    pub(crate) fn step(&'a self, step: Step<'a>) -> Self {
        Self::new(self.place.step(step), self.context)
    }

    #[inline]
    pub(crate) fn with_room(&self, room: u32) -> Self {
        let mut place = self.place;
        place.room = room;
        Self::new(place, self.context)
    }

    /// Returns a `Check` for a field, a map key or a list index inside the current value.
    ///
    /// Write a field's name as it appears in the input, after any `#[serde(rename)]`.
    #[inline]
    #[must_use]
    pub fn at<'b>(&'b self, segment: impl Into<Segment<'b>>) -> Check<'b, C> {
        self.step(segment.into().into())
    }

    /// Reports an issue at the current path.
    #[inline(always)]
    pub fn report(&self, issue: Issue) {
        { self.place }.report(issue);
    }

    /// Reports the issue in `result`, if there is one. Use it with the functions of [`rules`](crate::rules).
    ///
    /// ```
    /// use validate_core::{Check, Validate, rules};
    ///
    /// struct Name(String);
    ///
    /// impl Validate for Name {
    ///     fn check(&self, check: &Check<'_>) {
    ///         check.rule(rules::min(&self.0, 3));
    ///         check.rule(rules::ascii(&self.0));
    ///     }
    /// }
    ///
    /// assert_eq!(Name("é".into()).validate().unwrap_err().len(), 2);
    /// ```
    #[inline]
    pub fn rule(&self, result: Result<(), Issue>) {
        if let Err(issue) = result {
            self.report(issue);
        }
    }

    /// Reports every issue in `result`, with paths relative to the current path.
    ///
    /// Use it to call a validation function that you already have: `check.include(self.old_validate())`.
    pub fn include(&self, result: Result<(), impl Into<Report>>) {
        result.map_err(Into::<Report>::into).issues(|issue| self.report(issue));
    }

    /// Runs the rules of `value`, and reports their issues at the current path.
    ///
    /// If this check has a context and `value` needs none, call [`with_context(&())`](Self::with_context) first.
    ///
    /// ```
    /// use validate_core::{Check, Validate};
    ///
    /// # #[derive(Debug, serde::Deserialize, Validate)]
    /// # struct Server { #[validate(min = 1024)] port: u16 }
    /// struct Cluster {
    ///     primary: Server,
    /// }
    ///
    /// impl Validate for Cluster {
    ///     fn check(&self, check: &Check<'_>) {
    ///         check.at("primary").nested(&self.primary);
    ///     }
    /// }
    ///
    /// let report = Cluster { primary: Server { port: 80 } }.validate().unwrap_err();
    /// assert_eq!(report.to_string(), "primary.port: must be at least 1024");
    /// ```
    #[inline]
    pub fn nested(&self, value: &(impl Validate<C> + ?Sized))
    where
        C: 'static,
    {
        if !self.is_done()
            && let Some(room) = self.place.enter()
        {
            value.check(&self.with_room(room));
        }
    }

    /// Returns a `Check` with the same path and another context.
    #[inline(always)]
    #[must_use]
    pub fn with_context<D>(&self, context: &'a D) -> Check<'a, D> {
        Check::new(self.place, context)
    }

    /// The context that the caller passed, for example to [`Validate::validate_with`].
    #[inline(always)]
    pub fn context(&self) -> &'a C {
        self.context
    }

    /// The path of the value that is being checked.
    pub fn path(&self) -> Path {
        self.place.path(false)
    }

    /// Whether further issues would be ignored, as they are after the first one in `is_valid`. You can then skip costly
    /// rules.
    #[inline]
    pub fn is_done(&self) -> bool {
        self.place.sink.is_stopped()
    }
}

impl<C> fmt::Debug for Check<'_, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Check").field("path", &self.path()).finish_non_exhaustive()
    }
}
