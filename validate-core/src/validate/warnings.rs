//! The rules that only warn.

use super::sink::{Limits, Sink};
use super::{Check, Validate};
use crate::gate::RawReport;
use crate::report::{Issue, Report};

/// Runs the `#[validate(warn(…))]` rules of a value and of the values inside it, and returns their issues.
///
/// A rule inside `warn(…)` never makes a value invalid, so `validate` does not report it. This function reports only
/// those rules. As usual, a `custom` rule runs only if the field's built-in rules passed.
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

/// Like [`warnings`], for a type whose rules need a context.
///
/// ```
/// use validate_core::{Validate, warnings_with};
///
/// struct Machine {
///     cores: u32,
/// }
///
/// #[derive(Validate)]
/// #[validate(context = Machine)]
/// struct Pool {
///     #[validate(warn(max = ctx.cores))]
///     threads: u32,
/// }
///
/// let report = warnings_with(&Pool { threads: 64 }, &Machine { cores: 8 });
/// assert_eq!(report.to_string(), "threads: must be at most 8");
/// ```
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
