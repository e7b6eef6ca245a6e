//! The handle through which rules report.

use super::Validate;
use super::custom::Verdict;
use super::sink::{At, Step};
use crate::report::message as m;
use crate::report::{Issue, Param, Path, Report, Segment};
use crate::rules::bounds::{Counted, Measure, Op};
use crate::rules::{Detail, Numeric};
#[cfg(feature = "regex")]
use crate::rules::{Text, pattern::Compiled, pattern::Literal};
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

/// Whether issues are worth building.
#[inline(always)]
pub fn detail<C>(check: &Check<'_, C>) -> Detail {
    Detail(check.place.sink.keeps())
}

/// A count that stays the same for as long as all rules pass.
#[inline]
pub fn faults<C>(check: &Check<'_, C>) -> usize {
    check.place.sink.faults.get()
}

/// Whether the value is whole, and not a collection cut down to the one item that decoded.
#[inline(always)]
pub fn is_whole<C>(check: &Check<'_, C>) -> bool {
    match check.place.step {
        #[cfg(feature = "json")]
        Step::Only(_) => false,
        _ => true,
    }
}

/// The same place, with issues passed through `reword`.
#[inline(always)]
pub fn reworded<'a, C>(check: &'a Check<'a, C>, reword: &'a dyn Fn(Issue) -> Issue) -> Check<'a, C> {
    check.step(Step::Reword(reword))
}

/// Gives an issue an attribute's message, and the parameters of other rules that it names.
pub fn with_template<const N: usize>(
    mut issue: Issue,
    template: &'static str,
    params: [(&'static str, Param); N],
) -> Issue {
    for (name, value) in params {
        if issue.params().get(name).is_none() {
            issue = issue.with_param(name, value);
        }
    }
    issue.with_template(template)
}

/// The same place, which is secret if one of the functions says so. They are called only if a rule fails.
#[inline(always)]
pub fn secret_if<'a, C>(check: &'a Check<'a, C>, tests: &'a [fn() -> bool]) -> Check<'a, C> {
    check.step(Step::SecretIf(tests))
}

/// `min` and `max` side by side, as they mostly stand.
#[inline]
pub fn between<C, M>(check: &Check<'_, C>, value: &(impl Measure<M> + ?Sized), min: impl Numeric, max: impl Numeric) {
    if !value.size().is_between(min.to_number(), max.to_number()) {
        report_between(check.place, value, min, max);
    }
}

macro_rules! bounds {
    ($($name:ident $op:ident $value:ident)*) => {$(
        #[doc = concat!("The rule `", stringify!($name), "` with a number.")]
        #[inline]
        pub fn $name<C, M>(check: &Check<'_, C>, value: &(impl $value<M> + ?Sized), bound: impl Numeric) {
            if !value.size().satisfies(Op::$op, bound.to_number()) {
                report_bound(check.place, value, Op::$op, bound);
            }
        }
    )*};
}
bounds!(min Min Measure max Max Measure gt Gt Measure lt Lt Measure len Len Counted);

#[cold]
#[inline(never)]
fn report_between<M>(place: At<'_>, value: &(impl Measure<M> + ?Sized), min: impl Numeric, max: impl Numeric) {
    report_bound(place, value, Op::Min, min);
    report_bound(place, value, Op::Max, max);
}

/// It takes the value and the bound as they are, so that a rule's own code has nothing to prepare for it. And it
/// takes a copy of the place, which then need not be in memory unless a rule fails.
#[cold]
#[inline(never)]
fn report_bound<M>(place: At<'_>, value: &(impl Measure<M> + ?Sized), op: Op, bound: impl Numeric) {
    if let Err(issue) = value.size().check(op, bound.to_number()) {
        place.report(issue);
    }
}

/// The rule `pattern` with a literal.
#[cfg(feature = "regex")]
#[inline]
pub fn pattern<C>(check: &Check<'_, C>, text: &(impl Text + ?Sized), pattern: &Literal, compiled: &Compiled) {
    if !pattern.is_match(compiled, text.as_text()) {
        report_pattern(check.place, pattern, compiled);
    }
}

#[cfg(feature = "regex")]
#[cold]
#[inline(never)]
fn report_pattern(place: At<'_>, pattern: &Literal, compiled: &Compiled) {
    place.report(pattern.mismatch(compiled));
}

/// Rules that are tried rather than reported.
type Alternative<'a, C> = &'a dyn Fn(&Check<'_, C>);

fn trial<C>(check: &Check<'_, C>, rules: Alternative<'_, C>) -> Result<bool, Issue> {
    check.place.trial(|place| rules(&Check::new(place, check.context)))
}

/// The `any` rule.
pub fn any<C>(check: &Check<'_, C>, alternatives: &[Alternative<'_, C>]) {
    let mut doubt = None;
    for rules in alternatives.iter().filter(|_| !check.is_done()) {
        match trial(check, rules) {
            Ok(true) => return,
            Ok(false) => {}
            Err(issue) => doubt = Some(issue),
        }
    }
    check.report(doubt.unwrap_or_else(|| Issue::of(&m::ANY)));
}

/// The `not` rule.
pub fn not<C>(check: &Check<'_, C>, rules: Alternative<'_, C>) {
    if !check.is_done() {
        check.rule(trial(check, rules).and_then(|passed| Detail::FULL.require(!passed, || Issue::of(&m::NOT))));
    }
}
