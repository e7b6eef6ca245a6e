//! The rules that count which of a struct's fields have a value.

use crate::derive_support::specialize::unwrap::Optional;
use crate::report::message as m;
use crate::report::{Issue, Param};
use crate::validate::Check;

/// The slot by which a derived type is asked to run its groups on the fields that decode.
pub const GROUPS: usize = usize::MAX - 1;

/// Whether a field has a value. `None` if it did not decode.
#[inline]
pub fn has_value(field: Option<&(impl Optional + ?Sized)>) -> Option<bool> {
    field.map(|field| field.presence().is_some())
}

macro_rules! groups {
    ($($name:ident $row:ident $allowed:expr;)*) => {$(
        #[doc = concat!("The rule `", stringify!($name), "`.")]
        #[inline]
        pub fn $name<C>(check: &Check<'_, C>, names: &'static [&'static str], values: &[Option<bool>]) {
            if !may_count(values, $allowed) {
                check.report(Issue::with(&m::$row, names.iter().copied().collect::<Param>()));
            }
        }
    )*};
}

groups! {
    exactly_one EXACTLY_ONE (1, 1);
    at_least_one AT_LEAST_ONE (1, usize::MAX);
    at_most_one AT_MOST_ONE (0, 1);
}

/// Whether the count is within the bounds, or could be once the fields that did not decode are mended.
#[inline]
fn may_count(values: &[Option<bool>], (least, most): (usize, usize)) -> bool {
    let count = |unknown: bool| values.iter().filter(|value| value.unwrap_or(unknown)).count();
    count(true) >= least && count(false) <= most
}
