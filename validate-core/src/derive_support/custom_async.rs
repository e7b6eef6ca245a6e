//! The signatures that a `custom_async` rule may have.

use super::custom::AsArgument;
use crate::report::Path;
use crate::validate::tasks::Task;
use crate::validate::verdict::RuleOutput;
use alloc::boxed::Box;

/// An async function that can check `V`. `M` tells the shapes apart.
#[diagnostic::on_unimplemented(
    message = "this is not an async rule for `{V}`",
    label = "wrong signature",
    note = "an async rule is `async fn(&T) -> bool` or `async fn(&T) -> Result<(), Issue>`, and its future is `Send`",
    note = "a second argument may be the type's context, `&{C}`, and a third the `Path`"
)]
pub trait CustomAsync<'v, V, C, M> {
    /// Starts the rule. Nothing runs until the task is polled.
    fn start(self, value: V, context: &'v C, path: Path) -> Task<'v>;
}

macro_rules! shapes {
    ($($shape:literal $bound:path => |$rule:ident, $value:ident, $context:pat_param, $path:pat_param| $call:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'v, F, V, U, L, C, R> CustomAsync<'v, V, C, (&'v U, L, [(); $shape])> for F
        where
            F: $bound + Send + 'v,
            V: AsArgument<'v, U, L>,
            U: Sync + ?Sized + 'v,
            C: Sync + 'v,
            R: Future<Output: RuleOutput> + Send,
        {
            fn start(self, value: V, $context: &'v C, $path: Path) -> Task<'v> {
                let $rule = self;
                let $value = value.to_argument();
                Box::pin(async move { $call.await.collect() })
            }
        }
    )*};
}

shapes! {
    0 FnOnce(&'v U) -> R => |rule, value, _, _| rule(value);
    1 FnOnce(&'v U, &'v C) -> R => |rule, value, context, _| rule(value, context);
    2 FnOnce(&'v U, &'v C, Path) -> R => |rule, value, context, path| rule(value, context, path);
}

/// Starts a `custom_async` rule.
pub fn start<'v, V, C, M>(value: V, context: &'v C, path: Path, rule: impl CustomAsync<'v, V, C, M>) -> Task<'v> {
    rule.start(value, context, path)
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
