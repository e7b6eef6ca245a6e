//! The rules that only warn.

use super::sink::{Limits, Sink};
use super::{Check, Validate};
use crate::gate::RawReport;
use crate::report::{Issue, Report};

/// What the `#[validate(warn(…))]` rules say of a value, and of the values inside it.
///
/// Those rules never refuse a value. The others are not reported here, though a `custom` rule waits for them as ever.
///
/// ```
/// use validate_core::{Validate, warnings};
///
/// #[derive(Validate)]
/// struct Pool {
///     #[validate(min = 1, warn(max = 100))]
///     size: u32,
/// }
///
/// let pool = Pool { size: 500 };
/// assert!(pool.is_valid());
/// assert_eq!(warnings(&pool).to_string(), "size: must be at most 100");
/// ```
pub fn warnings<T: Validate + ?Sized>(value: &T) -> Report {
    warnings_with(value, &())
}

/// [`warnings`] with a context.
pub fn warnings_with<T: Validate<C> + ?Sized, C: 'static>(value: &T, context: &C) -> Report {
    gather(Limits::DEFAULT, context, &|check| value.check(check)).close()
}

/// The warnings that `check` gives.
pub(crate) fn gather<C>(limits: Limits, context: &C, check: &dyn Fn(&Check<'_, C>)) -> RawReport {
    let warnings = Sink::all(limits);
    check(&Sink::warning(&warnings).check(context));
    let mut raw = warnings.finish().err().unwrap_or_default();
    raw.issues_mut().iter_mut().for_each(Issue::set_warning);
    raw
}
