//! A field's built-in rules as a value.
//!
//! In a debug build, rules with literal arguments are values of these types, so that all fields with
//! the same kinds of rules share their compiled code. Any others are a closure for each field. So are
//! all in an optimized build, where it takes far less time to fold each field's constants on their own.
//!
//! Each value holds the function that reads its value, rather than asking for a trait. A type that does
//! not suit a rule thus gives one error, at that rule.

use super::Check;
use super::check::between;
use super::dispatch::Rung;
use super::dispatch::peel::Peel;
use crate::report::Issue;
use crate::rules::Numeric;
use crate::rules::bounds::{Op, Size};
#[cfg(feature = "regex")]
use crate::rules::pattern::Written;

/// Rules for a `T`.
pub trait Rules<T: ?Sized, C> {
    /// Reports their faults.
    fn run(self, value: &T, check: &Check<'_, C>);
}

/// Any rules, as code.
pub struct Coded<F>(pub F);
/// Rules that apply inside the layers `N` of a `T`.
pub struct Inside<T, N, R>(pub Rung<T, N, 0>, pub R);
/// A rule without arguments.
pub struct Flag<T: ?Sized>(pub fn(&T) -> Result<(), Issue>);
/// `min`, `max`, `gt`, `lt` or `len`.
pub struct Bound<T: ?Sized, B>(pub fn(&T) -> Size<'_>, pub Op, pub B);
/// `min` and then `max`.
pub struct Range<T: ?Sized, A, B>(pub fn(&T) -> Size<'_>, pub A, pub B);
/// `pattern`.
#[cfg(feature = "regex")]
pub struct Matching<T: ?Sized>(pub fn(&T) -> &str, pub &'static str);

macro_rules! rules {
    ($($(#[$cfg:meta])? [$($generics:tt)*] $ty:ty => |$this:ident, $value:pat_param, $check:pat_param| $run:expr;)*) => {$(
        $(#[$cfg])?
        impl<C, $($generics)*> Rules<T, C> for $ty {
            #[inline]
            fn run($this, $value: &T, $check: &Check<'_, C>) {
                $run
            }
        }
    )*};
}

rules! {
    [T: ?Sized] () => |self, _, _| {};
    [T: ?Sized, A: Rules<T, C>, B: Rules<T, C>] (A, B) => |self, value, check| {
        self.0.run(value, check);
        self.1.run(value, check);
    };
    [T: ?Sized, F: Fn(&T, &Check<'_, C>)] Coded<F> => |self, value, check| self.0(value, check);
    [T: Peel<N>, N, R: Rules<T::Core, C>] Inside<T, N, R> => |self, value, check| {
        if let Some(value) = value.core() {
            self.1.run(value, check);
        }
    };
    [T: ?Sized] Flag<T> => |self, value, check| check.rule(self.0(value));
    [T: ?Sized, B: Numeric] Bound<T, B> => |self, value, check|
        check.rule(self.0(value).check(self.1, self.2.to_number()));
    [T: ?Sized, A: Numeric, B: Numeric] Range<T, A, B> => |self, value, check|
        between(check, value, self.0, self.1, self.2);
    #[cfg(feature = "regex")] [T: ?Sized] Matching<T> => |self, value, check|
        check.rule(self.1.check(self.0(value)));
}
