//! The shapes that a `custom` rule may have.

use crate::rules::Rule;
use crate::validate::Check;
use crate::validate::verdict::RuleOutput;

use core::borrow::Borrow;

/// A value that can be shown to a rule over `U`: `&String` serves a rule over `str`.
pub trait AsArgument<'v, U: ?Sized, M> {
    /// The value as the rule wants it.
    fn to_argument(self) -> &'v U;
}

impl<'v, T: Borrow<U> + ?Sized, U: ?Sized> AsArgument<'v, U, ()> for &'v T {
    #[inline(always)]
    fn to_argument(self) -> &'v U {
        self.borrow()
    }
}

/// A newtype and its field. A rule on the type may be over either.
pub struct Newtype<'v, T, F>(pub &'v T, pub &'v F);

impl<'v, T, F> AsArgument<'v, T, [(); 0]> for Newtype<'v, T, F> {
    fn to_argument(self) -> &'v T {
        self.0
    }
}

impl<'v, T, F: Borrow<U>, U: ?Sized> AsArgument<'v, U, [(); 1]> for Newtype<'v, T, F> {
    fn to_argument(self) -> &'v U {
        self.1.borrow()
    }
}

/// A function, closure or [`Rule`] that can check `V`. `M` tells the shapes apart.
#[diagnostic::on_unimplemented(
    message = "this is not a rule for `{V}`",
    label = "wrong signature",
    note = "a rule is `fn(&T) -> bool` or `fn(&T) -> Result<(), Issue>`, where `T` is the field's type without `Option` (`&str` serves for a `String`)",
    note = "a second argument may be the type's context, `&{C}`, or a `&Check<'_, {C}>` to report through",
    note = "a value that implements `validate_core::Rule<T>` is a rule too",
    note = "an `async fn` goes in `custom_async`; to be given the `Option` itself, add `always`"
)]
pub trait Custom<V, C, M> {
    /// Runs the rule.
    fn run(&self, value: V, check: &Check<'_, C>);
}

macro_rules! shapes {
    ($($shape:literal [$($generics:tt)*] $bound:path => |$rule:ident, $value:ident, $check:ident| $verdict:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'v, F: $bound, V: AsArgument<'v, U, L>, U: ?Sized + 'v, L, C, $($generics)*> Custom<V, C, (&'v U, L, [(); $shape])> for F {
            #[inline]
            fn run(&self, value: V, $check: &Check<'_, C>) {
                let $rule = self;
                let $value = value.to_argument();
                $verdict.issues(|issue| $check.report(issue));
            }
        }
    )*};
}

shapes! {
    0 [R: RuleOutput] Fn(&'v U) -> R => |rule, value, check| rule(value);
    1 [R: RuleOutput] Fn(&'v U, &C) -> R => |rule, value, check| rule(value, check.context());
    2 [R: RuleOutput] Fn(&'v U, &Check<'_, C>) -> R => |rule, value, check| rule(value, check);
    3 [] Fn(&'v U, &Check<'_, C>) => |rule, value, check| { rule(value, check); true };
    4 [] Rule<U> => |rule, value, check| rule.check(value);
}

/// The `validator` crate hands a number over by value.
#[cfg(feature = "validator")]
macro_rules! by_value {
    ($($shape:literal $bound:path => |$rule:ident, $value:ident, $check:ident| $verdict:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<F: $bound, T: crate::rules::Numeric + Copy, R: RuleOutput, C> Custom<&T, C, [(); $shape]> for F {
            fn run(&self, $value: &T, $check: &Check<'_, C>) {
                let $rule = self;
                $verdict.issues(|issue| $check.report(issue));
            }
        }
    )*};
}

#[cfg(feature = "validator")]
by_value! {
    0 Fn(T) -> R => |rule, value, check| rule(*value);
    1 Fn(T, &C) -> R => |rule, value, check| rule(*value, check.context());
}

/// The `custom` rule.
#[inline]
pub fn custom<V, C, M>(check: &Check<'_, C>, value: V, rule: &impl Custom<V, C, M>) {
    if !check.is_done() {
        rule.run(value, check);
    }
}

/// Tells the compiler the type of a closure's one parameter.
#[inline(always)]
pub fn unary<T: ?Sized, R, F: Fn(&T) -> R>(_value: &T, rule: F) -> F {
    rule
}

/// Tells the compiler the types of a closure's two parameters.
#[inline(always)]
pub fn binary<T: ?Sized, X, R, F: Fn(&T, &X) -> R>(_value: &T, _context: &X, rule: F) -> F {
    rule
}

/// A function that can sanitize `T`.
#[diagnostic::on_unimplemented(
    message = "this is not a sanitizer for `{T}`",
    label = "wrong signature",
    note = "a sanitizer is `fn(&mut T)`, where `T` is the field's type without `Option`"
)]
pub trait Sanitizer<T: ?Sized, U: ?Sized> {
    /// Runs the sanitizer.
    fn edit(&self, value: &mut T);
}

#[diagnostic::do_not_recommend]
impl<T: core::borrow::BorrowMut<U> + ?Sized, U: ?Sized, F: Fn(&mut U)> Sanitizer<T, U> for F {
    fn edit(&self, value: &mut T) {
        self(value.borrow_mut());
    }
}

/// The `sanitize = f` rule, for a function.
#[inline]
pub fn sanitize<T: ?Sized, U: ?Sized>(value: &mut T, sanitizer: impl Sanitizer<T, U>) {
    sanitizer.edit(value);
}

/// The `sanitize = f` rule, for a closure whose parameter has no type.
#[inline]
pub fn sanitize_closure<T: ?Sized>(value: &mut T, sanitizer: impl Fn(&mut T)) {
    sanitizer(value);
}
