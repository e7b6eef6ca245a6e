//! The `Validate` trait and the walk over values.
//!
//! Most values are valid, and checking one should cost no more than its comparisons. Yet a fault needs its whole path, and
//! must know whether a field above it is secret. So each level of the walk is a link in a list on the stack (`sink/at.rs`),
//! which becomes a `Path` only on failure. A valid value allocates nothing, and each issue pays for a walk up that list.
//!
//! ```
//! use validate_core::Validate;
//!
//! #[derive(Validate)]
//! struct Order {
//!     #[validate(each(min = 1))]
//!     quantities: Vec<u8>,
//! }
//!
//! let report = Order { quantities: vec![2, 0] }.validate().unwrap_err();
//! assert_eq!(report.to_string(), "quantities[1]: must be at least 1");
//! ```

pub(crate) mod batch_rule;
pub(crate) mod check;
pub(crate) mod dynamic;
pub(crate) mod each;
mod excess;
pub(crate) mod field_context;
pub(crate) mod info;

mod leaves;
pub(crate) mod plan;
mod pool;
pub(crate) mod replay;

pub(crate) mod shape;
pub(crate) mod sink;
pub(crate) mod stack;
pub(crate) mod stored;
pub(crate) mod tasks;
#[cfg(feature = "multipart")]
pub(crate) mod upload;
pub(crate) mod valid;
pub(crate) mod verdict;
pub(crate) mod warnings;

pub use check::Check;
pub use dynamic::DynValidate;
pub use replay::Validating;
pub use valid::{Outcome, Valid, partition, partition_with};
pub use warnings::{warnings, warnings_with};

use crate::report::Report;
use plan::visitor::{self, PlanVisitor};
use sink::{Limits, Sink};
use stack::Depth;

/// A type with rules. `C` is the context that the rules need; most need none.
///
/// Derive it, or implement [`check`](Self::check) by hand:
///
/// ```
/// use validate_core::{Check, Issue, Validate, rules};
///
/// struct Pages {
///     first: u32,
///     last: u32,
/// }
///
/// impl Validate for Pages {
///     fn check(&self, check: &Check<'_>) {
///         check.at("first").rule(rules::min(&self.first, 1));
///         if self.last < self.first {
///             check.at("last").report(Issue::new("order").with_message("must not be before first"));
///         }
///     }
/// }
///
/// let report = Pages { first: 3, last: 2 }.validate().unwrap_err();
/// assert_eq!(report.to_string(), "last: must not be before first");
/// ```
///
/// Put the rules in `check`, and override no other method but `sanitize`. A parent calls `check` alone, so rules in
/// an overridden `validate` would be skipped. [`Check::include`] takes the `Result` of a function that you have.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not implement `Validate<{C}>`",
    note = "add `#[derive(Validate)]` to the type",
    note = "if it is the argument of a generic type and has no rules, write `#[validate(skip)]` on the field that holds it",
    note = "a type with `#[validate(context = Ctx)]` implements only `Validate<Ctx>`: pass the context, as in `Decoder::new().context(&ctx)`",
    note = "a generic type whose argument needs a context says so with `#[validate(bound = \"T: Validate<Ctx>\")]`"
)]
pub trait Validate<C: 'static = ()> {
    /// Runs the rules and hands their issues to `check`. Call one of the other methods instead.
    fn check(&self, check: &Check<'_, C>);

    /// Applies the sanitizers, those of nested values too.
    #[inline]
    fn sanitize(&mut self) {
        Self::__plan(visitor::Sanitize {
            value: self,
            depth: &mut Depth::of(Limits::DEFAULT.depth),
            is_delegated: false,
        });
    }

    /// Whether every rule passes. Stops at the first fault, and builds no report.
    #[inline]
    fn is_valid(&self) -> bool
    where
        C: EmptyContext,
    {
        const { refuse_async(Self::__ASYNC) };
        let sink = Sink::verdict();
        self.check(&sink.check(C::NONE));
        sink.passed()
    }

    /// Checks until the first fault.
    ///
    /// # Errors
    /// A report with that one issue.
    #[inline]
    fn validate_first(&self) -> Result<(), Report>
    where
        C: EmptyContext,
    {
        const { refuse_async(Self::__ASYNC) };
        let sink = Sink::first();
        self.check(&sink.check(C::NONE));
        sink.close()
    }

    /// Checks every rule.
    ///
    /// # Errors
    /// A report with every issue, up to 1,000.
    #[inline]
    fn validate(&self) -> Result<(), Report>
    where
        C: EmptyContext,
    {
        const { refuse_async(Self::__ASYNC) };
        let sink = Sink::all(Limits::DEFAULT);
        self.check(&sink.check(C::NONE));
        sink.close()
    }

    /// Checks every rule, the async ones included.
    fn validate_async(&self) -> Validating<'_, Self, C>
    where
        C: EmptyContext + Sync,
    {
        self.validate_async_with(C::NONE)
    }

    /// [`is_valid`](Self::is_valid) with a context.
    #[inline]
    fn is_valid_with(&self, context: &C) -> bool {
        const { refuse_async(Self::__ASYNC) };
        let sink = Sink::verdict();
        self.check(&sink.check(context));
        sink.passed()
    }

    /// [`validate_first`](Self::validate_first) with a context.
    ///
    /// # Errors
    /// A report with the first issue.
    #[inline]
    fn validate_first_with(&self, context: &C) -> Result<(), Report> {
        const { refuse_async(Self::__ASYNC) };
        let sink = Sink::first();
        self.check(&sink.check(context));
        sink.close()
    }

    /// [`validate`](Self::validate) with a context.
    ///
    /// # Errors
    /// A report with every issue, up to 1,000.
    #[inline]
    fn validate_with(&self, context: &C) -> Result<(), Report> {
        const { refuse_async(Self::__ASYNC) };
        let sink = Sink::all(Limits::DEFAULT);
        self.check(&sink.check(context));
        sink.close()
    }

    /// [`validate_async`](Self::validate_async) with a context.
    fn validate_async_with<'a>(&'a self, context: &'a C) -> Validating<'a, Self, C>
    where
        C: Sync,
    {
        Validating::new(self, context)
    }

    // The rest mirrors `Plan`, which says what each item is for.
    #[doc(hidden)]
    const __PLAIN: bool = false;
    #[doc(hidden)]
    const __ASYNC: bool = false;

    /// `sanitize`, as part of a walk.
    #[doc(hidden)]
    #[inline]
    fn __sanitize_within(&mut self, depth: &mut Depth) {
        Self::__plan(visitor::Sanitize { value: self, depth, is_delegated: true });
    }

    /// Calls `visitor` with the type's plan. With one method for all operations, derived code stays short.
    #[doc(hidden)]
    #[inline]
    fn __plan<W: PlanVisitor<Self, C>>(visitor: W) -> W::Output {
        visitor.visit_hand_written()
    }
}

/// Fails the build of a synchronous call on a type that has async rules of its own.
///
/// Each public function calls it itself, so that the compiler names the user's call.
pub(crate) const fn refuse_async(has_async_rules: bool) {
    assert!(
        !has_async_rules,
        "this type has a `custom_async` or `custom_batch` rule, which a synchronous call would skip: use `validate_async`, or an `_async` method of `Valid` or `Decoder`"
    );
}

/// The context of a type that needs none.
#[diagnostic::on_unimplemented(
    message = "this type's rules need a context of type `{Self}`",
    label = "called without one",
    note = "use the method's `_with` form, such as `validate_with(&context)`"
)]
pub trait EmptyContext: 'static {
    /// The only value.
    const NONE: &'static Self;
}

#[diagnostic::do_not_recommend]
impl EmptyContext for () {
    const NONE: &'static Self = &();
}

/// A validated type, with the type of its context. Extractors and `Schema::of` use it to find
/// that type.
///
/// Every type that needs no context has it, and so does every derived type. It is not to be
/// implemented by hand: wrap any other type in a derived newtype.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a validated type whose context is known",
    note = "add `#[derive(Validate)]` to the type",
    note = "wrap a collection of types that need a context in a newtype with the same `#[validate(context = …)]`"
)]
pub trait Model: Validate<Self::Context> {
    /// What the rules need, or `()`.
    type Context: 'static;
    #[doc(hidden)]
    type Need;
}

/// Tells the two kinds of `Model` apart, which `Context` cannot: a bound cannot say "not `()`".
pub struct Needed;
/// See [`Needed`].
pub struct NotNeeded;

#[diagnostic::do_not_recommend]
impl<T: Validate + ?Sized> Model for T {
    type Context = ();
    type Need = NotNeeded;
}
