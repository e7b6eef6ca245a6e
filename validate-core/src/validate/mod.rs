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

/// A type whose values can be checked against rules.
///
/// You usually derive it, and write the rules as [attributes](macro@crate::Validate). Then call
/// [`validate`](Self::validate):
///
/// ```
/// use validate_core::Validate;
///
/// #[derive(Validate)]
/// struct Signup {
///     #[validate(email)]
///     email: String,
///     #[validate(min = 18)]
///     age: u8,
/// }
///
/// let report = Signup { email: "ada@example.com".into(), age: 17 }.validate().unwrap_err();
/// assert_eq!(report.to_string(), "age: must be at least 18");
/// ```
///
/// # Context
///
/// `C` is the type of the context: data that the rules need from outside the value, such as a database handle. Most
/// types need none, and `C` is then `()`.
///
/// The bound `C: EmptyContext` on some methods means that `C` is `()`. For a type with a context, call the method whose
/// name ends in `_with`, such as [`validate_with`](Self::validate_with).
///
/// # Implementing it by hand
///
/// Put the rules in [`check`](Self::check):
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
///             let issue = Issue::new("order").with_message("must not be before first");
///             check.at("last").report(issue);
///         }
///     }
/// }
///
/// let report = Pages { first: 3, last: 2 }.validate().unwrap_err();
/// assert_eq!(report.to_string(), "last: must not be before first");
/// ```
///
/// The only other method that you may override is `sanitize`. A type that contains yours calls only `check`, so rules
/// in an overridden `validate` would be skipped. To reuse a function that returns a `Result`, call [`Check::include`].
///
/// # Types from other crates
///
/// The implementations for the types of chrono, jiff, time, uuid, url, `rust_decimal`, indexmap, smallvec and secrecy
/// each need the feature with that crate's name. Those for `serde_json` need `decode`, and those for types outside
/// `core` and `alloc` need `std`. Both are on by default.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not implement `Validate<{C}>`",
    note = "add `#[derive(Validate)]` to the type",
    note = "if it is the argument of a generic type and has no rules, write `#[validate(skip)]` on the field that holds it",
    note = "a type with `#[validate(context = Ctx)]` implements only `Validate<Ctx>`: pass the context, as in `Decoder::new().context(&ctx)`",
    note = "a generic type whose argument needs a context says so with `#[validate(bound = \"T: Validate<Ctx>\")]`"
)]
pub trait Validate<C: 'static = ()> {
    /// Runs the rules, and reports their issues to `check`.
    ///
    /// This is the method to implement. To check a value, call [`validate`](Self::validate).
    fn check(&self, check: &Check<'_, C>);

    /// Cleans up the value in place, by applying sanitizers such as `trim`. Nested values are sanitized too.
    ///
    /// [`validate`](Self::validate) does not sanitize. Decoding and [`Valid::new`] do.
    ///
    /// ```
    /// use validate_core::Validate;
    ///
    /// #[derive(Validate)]
    /// struct Email(#[validate(trim, lowercase)] String);
    ///
    /// let mut email = Email(" Ada@Example.com ".into());
    /// email.sanitize();
    /// assert_eq!(email.0, "ada@example.com");
    /// ```
    #[inline]
    fn sanitize(&mut self) {
        Self::__plan(visitor::Sanitize {
            value: self,
            depth: &mut Depth::of(Limits::DEFAULT.depth),
            is_delegated: false,
        });
    }

    /// Returns whether every rule passes. It stops at the first problem, and builds no report.
    ///
    /// `C: EmptyContext` means that the type needs no context. If it needs one, call
    /// [`is_valid_with`](Self::is_valid_with).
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

    /// Checks the rules, and stops at the first problem.
    ///
    /// `C: EmptyContext` means that the type needs no context. If it needs one, call
    /// [`validate_first_with`](Self::validate_first_with).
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

    /// Checks every rule, including those of nested values. It does not apply the sanitizers.
    ///
    /// `C: EmptyContext` means that the type needs no context. If it needs one, call
    /// [`validate_with`](Self::validate_with). If it has async rules, call [`validate_async`](Self::validate_async).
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

    /// Checks every rule, including the async ones. Await the result to get a `Result<(), Report>`.
    ///
    /// [`Validating`] has an example.
    ///
    /// `C: EmptyContext` means that the type needs no context. If it needs one, call
    /// [`validate_async_with`](Self::validate_async_with).
    fn validate_async(&self) -> Validating<'_, Self, C>
    where
        C: EmptyContext + Sync,
    {
        self.validate_async_with(C::NONE)
    }

    /// Returns whether every rule passes, for a type whose rules need a context.
    #[inline]
    fn is_valid_with(&self, context: &C) -> bool {
        const { refuse_async(Self::__ASYNC) };
        let sink = Sink::verdict();
        self.check(&sink.check(context));
        sink.passed()
    }

    /// Checks the rules until the first problem, for a type whose rules need a context.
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

    /// Checks every rule, for a type whose rules need a context. Attributes see the context as `ctx`.
    ///
    /// ```
    /// use validate_core::Validate;
    ///
    /// struct Plan {
    ///     seats: u32,
    /// }
    ///
    /// #[derive(Validate)]
    /// #[validate(context = Plan)]
    /// struct Team {
    ///     #[validate(max = ctx.seats)]
    ///     members: u32,
    /// }
    ///
    /// let report = Team { members: 8 }.validate_with(&Plan { seats: 5 }).unwrap_err();
    /// assert_eq!(report.to_string(), "members: must be at most 5");
    /// ```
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

    /// Checks every rule, including the async ones, for a type whose rules need a context.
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

/// A [`Validate`] type that names the type of its context.
///
/// Use it as the bound of a generic function that takes any validated type, with or without a context. The extractors
/// and `Schema::of` do that.
///
/// ```
/// use validate_core::{Model, Validate};
///
/// fn count_issues<T: Model>(value: &T, context: &T::Context) -> usize {
///     value.validate_with(context).map_or_else(|report| report.len(), |()| 0)
/// }
///
/// #[derive(Validate)]
/// struct Age(#[validate(min = 18)] u8);
///
/// assert_eq!(count_issues(&Age(17), &()), 1);
/// ```
///
/// Every derived type implements it, and so does every `Validate` type that needs no context. Do not implement it by
/// hand. Wrap any other type in a newtype that derives `Validate`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a validated type whose context is known",
    note = "add `#[derive(Validate)]` to the type",
    note = "wrap a collection of types that need a context in a newtype with the same `#[validate(context = …)]`"
)]
pub trait Model: Validate<Self::Context> {
    /// The type of the context that the rules need, or `()` if they need none.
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
