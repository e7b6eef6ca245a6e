//! The signatures that a `custom_async` and a `custom_batch` rule may have.
//!
//! As for `custom`, the signature is inferred first, and then each part of it has a bound and a message of its own.

use super::custom::{NoParameter, PassedAs};
use crate::report::{Issue, Path};
use crate::validate::batch_rule::{BatchTask, Keeper, Kept};
use crate::validate::tasks::Task;
use crate::validate::verdict::RuleOutput;
use alloc::borrow::ToOwned;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;
use core::borrow::Borrow;

/// A function with the parameters `A`, `B` and `P` and the result `R`. `M` tells their number.
#[diagnostic::on_unimplemented(
    message = "this is not an async rule",
    label = "needs an async function",
    note = "a `custom_async` rule is `async fn(&T) -> bool`, and may take the type's context and then the `Path` too",
    note = "a `custom_batch` rule is `async fn(&[&T]) -> Result<Vec<bool>, Issue>`, and may take the type's context too"
)]
pub trait AsyncSignature<A, B, P, R, M> {
    /// Calls the function.
    fn call_rule(self, value: A, context: B, path: P) -> R;
}

#[diagnostic::do_not_recommend]
impl<F: FnOnce(A) -> R, A, R> AsyncSignature<A, NoParameter, NoParameter, R, [(); 1]> for F {
    fn call_rule(self, value: A, _: NoParameter, _: NoParameter) -> R {
        self(value)
    }
}

#[diagnostic::do_not_recommend]
impl<F: FnOnce(A, B) -> R, A, B, R> AsyncSignature<A, B, NoParameter, R, [(); 2]> for F {
    fn call_rule(self, value: A, context: B, _: NoParameter) -> R {
        self(value, context)
    }
}

#[diagnostic::do_not_recommend]
impl<F: FnOnce(A, B, Path) -> R, A, B, R> AsyncSignature<A, B, Path, R, [(); 3]> for F {
    fn call_rule(self, value: A, context: B, path: Path) -> R {
        self(value, context, path)
    }
}

/// The third parameter of a `custom_async` rule.
pub trait PathParameter: Send + 'static {
    /// The argument for it.
    fn of(path: Path) -> Self;
}

impl PathParameter for NoParameter {
    fn of(_: Path) -> Self {
        Self
    }
}

impl PathParameter for Path {
    fn of(path: Path) -> Self {
        path
    }
}

/// What a rule may take after its values, in a type whose context is `C`.
#[diagnostic::on_unimplemented(
    message = "this rule takes the context `{Self}`, but the context of this type is `{C}`",
    label = "needs another context",
    note = "name the rule's context on the type, as in `#[validate(context = MyContext)]`",
    note = "or change the parameter to `&{C}`"
)]
pub trait ContextParameter<'v, C> {
    /// The argument for it.
    fn of(context: &'v C) -> Self;
}

#[diagnostic::do_not_recommend]
impl<'v, C> ContextParameter<'v, C> for NoParameter {
    fn of(_: &'v C) -> Self {
        Self
    }
}

#[diagnostic::do_not_recommend]
impl<'v, C> ContextParameter<'v, C> for &'v C {
    fn of(context: &'v C) -> Self {
        context
    }
}

/// What an async function returns, whose result is an `O`.
#[diagnostic::on_unimplemented(
    message = "this rule is not async: it returns `{Self}` at once",
    label = "needs an async function",
    note = "make the function `async`; or for a rule on one value, write `custom` in place of `custom_async`"
)]
pub trait Awaited<O>: Future<Output = O> {}

#[diagnostic::do_not_recommend]
impl<R: Future<Output = O>, O> Awaited<O> for R {}

/// The result of a `custom_async` rule.
#[diagnostic::on_unimplemented(
    message = "a `custom_async` rule cannot return `{Self}`",
    label = "must return `bool`, `Result<(), Issue>` or `Result<(), Report>`",
    note = "for an error that is no fault of the input, such as a database's, write `.map_err(Issue::unchecked)`"
)]
pub trait AsyncVerdict: RuleOutput {}

#[diagnostic::do_not_recommend]
impl<O: RuleOutput> AsyncVerdict for O {}

/// Starts a `custom_async` rule. Nothing runs until the task is polled.
///
/// The context comes first, so that the compiler knows its type, and does not infer it from the rule's parameter.
pub fn start<'v, V, C, A, B, P, R, O, M, L>(
    context: &'v C,
    rule: impl AsyncSignature<A, B, P, R, M> + Send + 'v,
    value: V,
    path: Path,
) -> Task<'v>
where
    V: PassedAs<A, L>,
    A: Send + 'v,
    B: ContextParameter<'v, C> + Send + 'v,
    P: PathParameter,
    R: Awaited<O> + Send,
    O: AsyncVerdict,
{
    let (value, context, path) = (value.pass(), B::of(context), P::of(path));
    Box::pin(async move { rule.call_rule(value, context, path).await.collect() })
}

/// The first parameter of a `custom_batch` rule over values of the type `U`.
#[diagnostic::on_unimplemented(
    message = "a `custom_batch` rule takes a slice of references, and this one takes `{Self}`",
    label = "change its first parameter to `&[&T]`",
    note = "`T` is the value's type inside any `Option`, or what that borrows as: `&[&str]` serves for a `String`",
    note = "for a function that takes one value, write `custom_async`"
)]
pub trait Values<'v, U: ?Sized> {
    /// The argument for it.
    fn of(values: &'v [&'v U]) -> Self;
}

#[diagnostic::do_not_recommend]
impl<'v, U: ?Sized> Values<'v, U> for &'v [&'v U] {
    fn of(values: &'v [&'v U]) -> Self {
        values
    }
}

/// The result of a `custom_batch` rule.
#[diagnostic::on_unimplemented(
    message = "a `custom_batch` rule cannot return `{Self}`",
    label = "must give one answer for each value",
    note = "return `Vec<bool>` or `Vec<Result<(), Issue>>`, by itself or in a `Result<_, Issue>`"
)]
pub trait BatchVerdict {
    /// The issues of each value.
    ///
    /// # Errors
    /// Why the rule could not check.
    fn answers(self) -> Result<Vec<Vec<Issue>>, Issue>;
}

#[diagnostic::do_not_recommend]
impl<O: RuleOutput> BatchVerdict for Vec<O> {
    fn answers(self) -> Result<Vec<Vec<Issue>>, Issue> {
        Ok(self.into_iter().map(O::collect).collect())
    }
}

#[diagnostic::do_not_recommend]
impl<O: RuleOutput> BatchVerdict for Result<Vec<O>, Issue> {
    fn answers(self) -> Result<Vec<Vec<Issue>>, Issue> {
        self?.answers()
    }
}

/// Starts a `custom_batch` rule.
pub fn start_batch<'v, U: ?Sized, C, A, B, R, O, M>(
    context: &'v C,
    rule: impl AsyncSignature<A, B, NoParameter, R, M>,
    values: &'v [&'v U],
) -> BatchTask<'v>
where
    A: Values<'v, U>,
    B: ContextParameter<'v, C>,
    R: Awaited<O> + Send + 'v,
    O: BatchVerdict,
{
    let running = rule.call_rule(A::of(values), B::of(context), NoParameter);
    Box::pin(async move { running.await.answers() })
}

/// One value as a `custom_batch` rule takes it.
pub fn passed<'v, U: ?Sized, L>(value: impl PassedAs<&'v U, L>) -> &'v U {
    value.pass()
}

/// Has no impls. Asking for it gives the error.
#[diagnostic::on_unimplemented(
    message = "`custom_batch` cannot keep a `{Self}` until all values are there",
    label = "needs a value that is `Sync`"
)]
pub trait Keepable {}

specialize! {
    /// How a value waits for its batch.
    kept {
        Ownable [ToOwned<Owned: Send + Sync> + ?Sized + 'static] {
            pub fn __keeper(&self) -> Keeper<T> {
                Keeper {
                    keep: |value| Kept::Copy(Box::new(value.to_owned())),
                    get: |copy| copy.downcast_ref::<T::Owned>().map(Borrow::borrow),
                }
            }
        }
        Shared [Any + Sync] {
            pub fn __keeper(&self) -> Keeper<T> {
                Keeper { keep: |value| Kept::Borrowed(value), get: |value| value.downcast_ref() }
            }
        }
        Otherwise [?Sized] {
            pub fn __keeper(&self) -> Keeper<T> where T: Keepable {
                Keeper { keep: |_| Kept::Borrowed(&()), get: |_| None }
            }
        }
    }
}

/// Tells the compiler the type of an async closure's first parameter.
pub fn unary_async<'v, T: ?Sized, R, F: FnOnce(&'v T) -> R>(_value: &'v T, rule: F) -> F {
    rule
}

/// Tells the compiler the types of an async closure's two parameters.
pub fn binary_async<'v, T: ?Sized, C: 'v, R, F: FnOnce(&'v T, &'v C) -> R>(
    _value: &'v T,
    _context: &'v C,
    rule: F,
) -> F {
    rule
}
