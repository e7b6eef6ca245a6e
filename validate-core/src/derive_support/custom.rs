//! The shapes that a `custom` rule may have.

use crate::report::Issue;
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

// A rule's signature is inferred first, and then each part of it has a bound of its own. So the compiler's message is
// about the part that is wrong.

/// A function, closure or [`Rule`] with the parameters `A` and `B` and the result `R`. `M` tells the three apart.
#[diagnostic::on_unimplemented(
    message = "this is not a rule",
    label = "needs a function of one or two parameters",
    note = "a rule is `fn(&T) -> bool` or `fn(&T) -> Result<(), Issue>`, and may take the type's context or a `&Check` too",
    note = "a value that implements `validate_core::Rule<T>` is a rule too"
)]
pub trait Signature<A, B, R, M> {
    /// Calls the rule.
    fn call_rule(&self, value: A, second: B) -> R;
}

/// Stands for the second parameter of a rule that has only one.
pub struct NoParameter;

#[diagnostic::do_not_recommend]
impl<'v, F: Rule<U>, U: ?Sized> Signature<&'v U, NoParameter, Result<(), Issue>, [(); 0]> for F {
    #[inline]
    fn call_rule(&self, value: &'v U, _: NoParameter) -> Result<(), Issue> {
        self.check(value)
    }
}

#[diagnostic::do_not_recommend]
impl<F: Fn(A) -> R, A, R> Signature<A, NoParameter, R, [(); 1]> for F {
    #[inline]
    fn call_rule(&self, value: A, _: NoParameter) -> R {
        self(value)
    }
}

#[diagnostic::do_not_recommend]
impl<F: Fn(A, B) -> R, A, B, R> Signature<A, B, R, [(); 2]> for F {
    #[inline]
    fn call_rule(&self, value: A, second: B) -> R {
        self(value, second)
    }
}

/// A value that a rule whose first parameter is an `A` can be given.
#[diagnostic::on_unimplemented(
    message = "this rule takes `{A}`, but is given `{Self}`",
    label = "change the type of its first parameter",
    note = "a rule takes a reference to the value, or to what that borrows as: `&str` serves for a `String`",
    note = "the value is the one inside any `Option`; to be given the `Option` itself, add `always`"
)]
pub trait PassedAs<A, L> {
    /// The value as the rule wants it.
    fn pass(self) -> A;
}

#[diagnostic::do_not_recommend]
impl<'v, V: AsArgument<'v, U, L>, U: ?Sized, L> PassedAs<&'v U, (L,)> for V {
    #[inline(always)]
    fn pass(self) -> &'v U {
        self.to_argument()
    }
}

/// The `validator` crate hands a number over by value.
#[cfg(feature = "validator")]
#[diagnostic::do_not_recommend]
impl<T: crate::rules::Numeric + Copy> PassedAs<T, ()> for &T {
    fn pass(self) -> T {
        *self
    }
}

/// What a rule may take as its second parameter, in a type whose context is `C`.
#[diagnostic::on_unimplemented(
    message = "this rule's second parameter is `{Self}`, but the context of this type is `{C}`",
    label = "needs another context",
    note = "name the rule's context on the type, as in `#[validate(context = MyContext)]`",
    note = "or change the parameter to `&{C}`, or to `&Check<'_, {C}>` to report through"
)]
pub trait SecondParameter<'c, C> {
    /// The argument for it.
    fn of(check: &'c Check<'c, C>) -> Self;
}

#[diagnostic::do_not_recommend]
impl<'c, C> SecondParameter<'c, C> for NoParameter {
    #[inline(always)]
    fn of(_: &'c Check<'c, C>) -> Self {
        Self
    }
}

#[diagnostic::do_not_recommend]
impl<'c, C> SecondParameter<'c, C> for &'c C {
    #[inline(always)]
    fn of(check: &'c Check<'c, C>) -> Self {
        check.context()
    }
}

#[diagnostic::do_not_recommend]
impl<'c, C> SecondParameter<'c, C> for &'c Check<'c, C> {
    #[inline(always)]
    fn of(check: &'c Check<'c, C>) -> Self {
        check
    }
}

/// What a rule whose second parameter is a `B` may return.
#[diagnostic::on_unimplemented(
    message = "a `custom` rule cannot return `{Self}`",
    label = "must return `bool`, `Result<(), Issue>` or `Result<(), Report>`",
    note = "if the function is `async`, write `custom_async` in place of `custom`"
)]
pub trait Verdict<B> {
    /// Reports each issue.
    fn report<C>(self, check: &Check<'_, C>);
}

#[diagnostic::do_not_recommend]
impl<R: RuleOutput, B> Verdict<B> for R {
    #[inline]
    fn report<C>(self, check: &Check<'_, C>) {
        self.issues(|issue| check.report(issue));
    }
}

/// A rule that has a `Check` has reported through it.
#[diagnostic::do_not_recommend]
impl<X> Verdict<&Check<'_, X>> for () {
    #[inline]
    fn report<C>(self, _: &Check<'_, C>) {}
}

/// The `custom` rule. It comes before the value, so that its signature is inferred first.
#[inline]
pub fn custom<'c, V, C, A, B, R, M, L>(check: &'c Check<'c, C>, rule: &impl Signature<A, B, R, M>, value: V)
where
    V: PassedAs<A, L>,
    B: SecondParameter<'c, C>,
    R: Verdict<B>,
{
    if !check.is_done() {
        rule.call_rule(value.pass(), B::of(check)).report(check);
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
