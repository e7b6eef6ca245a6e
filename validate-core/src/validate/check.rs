//! The handle through which rules report.

use super::Validate;
use super::sink::{At, Step};
use super::verdict::RuleOutput;
use crate::report::{Issue, Path, Report, Segment};
use core::fmt;

/// A place in the value under validation, with the context and the report being built.
///
/// [`Validate::check`] gets one, and so does a `custom` rule that asks for it as its second
/// argument:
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

    /// The place of a field, key or index below this one. Give a field its name on the wire.
    #[inline]
    #[must_use]
    pub fn at<'b>(&'b self, segment: impl Into<Segment<'b>>) -> Check<'b, C> {
        self.step(segment.into().into())
    }

    /// Reports a fault at this place.
    #[inline(always)]
    pub fn report(&self, issue: Issue) {
        { self.place }.report(issue);
    }

    /// Reports a rule's fault, if it found one.
    #[inline]
    pub fn rule(&self, result: Result<(), Issue>) {
        if let Err(issue) = result {
            self.report(issue);
        }
    }

    /// Reports every issue of a result below this place: `check.include(self.old_validate())`.
    pub fn include(&self, result: Result<(), impl Into<Report>>) {
        result.map_err(Into::<Report>::into).issues(|issue| self.report(issue));
    }

    /// Checks a value's own rules at this place. If it needs no context and this check has one,
    /// go through [`with_context(&())`](Self::with_context).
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

    /// The same place with another context.
    #[inline(always)]
    #[must_use]
    pub fn with_context<D>(&self, context: &'a D) -> Check<'a, D> {
        Check::new(self.place, context)
    }

    /// The context that the caller passed.
    #[inline(always)]
    pub fn context(&self) -> &'a C {
        self.context
    }

    /// The path of this place.
    pub fn path(&self) -> Path {
        self.place.path(false)
    }

    /// Whether further issues would be dropped, so that costly rules can be left out.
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
