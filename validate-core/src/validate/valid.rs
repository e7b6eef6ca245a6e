//! Values that are known to have passed.

use super::plan::{NoRules, Plan, WithContext, by_plan};
use super::shape::{Describer, InputValue, Shape};
use super::sink::{Limits, Sink};
use super::stack::Depth;
use super::stored::check_change;
use super::tasks::{Tasks, target};
use super::{Check, Validate, refuse_async};
use crate::gate::RawReport;
use crate::report::{Path, Report};
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Deref;
use serde_core::de::Error;
use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

/// A wrapper which guarantees that the value inside was sanitized and passed its rules.
///
/// Take a `Valid<T>` as an argument, and no caller can skip validation. It derefs to `T`, but gives no mutable access:
/// change the value with [`Valid::update`]. Deserializing a `Valid<T>` also validates it. See
/// [valid values](crate::manual::reference::values).
///
/// ```
/// use validate_core::{Valid, Validate};
///
/// #[derive(Validate)]
/// struct Nick(#[validate(trim, min = 2)] String);
///
/// assert_eq!(Valid::new(Nick(" ada ".into())).unwrap().into_inner().0, "ada");
/// assert!(Valid::new(Nick(" a ".into())).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Valid<T>(T);

impl<T: Validate> Valid<T> {
    /// Sanitizes and checks `value`, and wraps it if it passes.
    ///
    /// # Errors
    /// A report with every issue of the value.
    pub fn new(value: T) -> Result<Self, Report> {
        const { refuse_async(T::__ASYNC) };
        Self::checked(value, &())
    }

    /// Changes the value, but only if the result still passes the rules.
    ///
    /// `change` runs on a clone, which is then sanitized and checked. If the clone fails, the original stays as it was.
    /// The rules `on_change` and `transition` compare the clone with the original.
    ///
    /// Call it as `Valid::update(&mut value, …)`. Like `Rc::make_mut`, it takes no `self`, so that it hides no method
    /// of `T`.
    ///
    /// ```
    /// use validate_core::{Valid, Validate};
    ///
    /// #[derive(Clone, Validate)]
    /// struct Stock {
    ///     #[validate(min = 0)]
    ///     count: i32,
    /// }
    ///
    /// let mut stock = Valid::new(Stock { count: 3 })?;
    /// Valid::update(&mut stock, |stock| stock.count -= 2)?;
    /// assert!(Valid::update(&mut stock, |stock| stock.count -= 2).is_err());
    /// assert_eq!(stock.count, 1);
    /// # Ok::<(), validate_core::Report>(())
    /// ```
    ///
    /// # Errors
    /// A report with every issue of the changed clone.
    pub fn update(this: &mut Self, change: impl FnOnce(&mut T)) -> Result<(), Report>
    where
        T: Clone,
    {
        const { refuse_async(T::__ASYNC) };
        Self::update_with(this, change, &())
    }

    /// Like [`new`](Self::new), but also runs async rules.
    ///
    /// # Errors
    /// A report with every issue of the value.
    pub async fn new_async(value: T) -> Result<Self, Report> {
        Self::new_async_with(value, &()).await
    }
}

impl<T> Valid<T> {
    /// Like [`new`](Self::new), for a type whose rules need a context.
    ///
    /// # Errors
    /// A report with every issue of the value.
    pub fn new_with<C: 'static>(value: T, context: &C) -> Result<Self, Report>
    where
        T: Validate<C>,
    {
        const { refuse_async(T::__ASYNC) };
        Self::checked(value, context)
    }

    /// Like [`update`](Self::update), for a type whose rules need a context.
    ///
    /// # Errors
    /// A report with every issue of the changed clone.
    pub fn update_with<C: 'static>(this: &mut Self, change: impl FnOnce(&mut T), context: &C) -> Result<(), Report>
    where
        T: Validate<C> + Clone,
    {
        const { refuse_async(T::__ASYNC) };
        let mut copy = this.0.clone();
        change(&mut copy);
        *this = Self::checked_by(copy, context, |copy, check| check_change(&this.0, copy, check))?;
        Ok(())
    }

    fn checked<C: 'static>(value: T, context: &C) -> Result<Self, Report>
    where
        T: Validate<C>,
    {
        Self::checked_by(value, context, T::check)
    }

    fn checked_by<C: 'static>(mut value: T, context: &C, check: impl FnOnce(&T, &Check<'_, C>)) -> Result<Self, Report>
    where
        T: Validate<C>,
    {
        let mut depth = Depth::of(Limits::DEFAULT.depth);
        let sink = Sink::all(Limits::DEFAULT);
        <WithContext as Plan<T, C>>::sanitize(&mut value, &mut depth);
        check(&value, &sink.check(context));
        sink.close()?;
        Limits::DEFAULT.sanitized(&depth).map_err(RawReport::close).map(|()| Self(value))
    }

    /// Like [`new`](Self::new), but passes a context to the rules and also runs async rules.
    ///
    /// # Errors
    /// A report with every issue of the value.
    pub async fn new_async_with<C: Sync + 'static>(mut value: T, context: &C) -> Result<Self, Report>
    where
        T: Validate<C>,
    {
        let mut depth = Depth::of(Limits::DEFAULT.depth);
        <WithContext as Plan<T, C>>::sanitize(&mut value, &mut depth);
        value.validate_async_with(context).await?;
        Limits::DEFAULT.sanitized(&depth).map_err(RawReport::close).map(|()| Self(value))
    }

    /// Unwraps the value, so that you can move or change it freely.
    pub fn into_inner(self) -> T {
        self.0
    }
}

/// Wraps a value that the compiler has checked.
pub const fn trusted<T>(value: T) -> Valid<T> {
    Valid(value)
}

impl<T> Deref for Valid<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> AsRef<T> for Valid<T> {
    fn as_ref(&self) -> &T {
        &self.0
    }
}

impl<T: fmt::Display> fmt::Display for Valid<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T: Serialize> Serialize for Valid<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

/// `Validate`, with an error that speaks of a `Valid<T>` field.
#[diagnostic::on_unimplemented(
    message = "`Valid<{Self}>` cannot be decoded or be a field, as `{Self}` cannot be validated without a context",
    label = "write the type without `Valid` here",
    note = "serde has no context to give. A plain field is checked with the context of the type around it",
    note = "if `{Self}` has no context, it lacks `#[derive(Validate)]`"
)]
pub trait ValidateWithoutContext: Validate {}

#[diagnostic::do_not_recommend]
impl<T: Validate> ValidateWithoutContext for T {}

/// Deserializes a `T`, and then sanitizes and checks it.
///
/// The bound `ValidateWithoutContext` means that `T` implements `Validate` and needs no context.
impl<'de, T: Deserialize<'de> + ValidateWithoutContext> Deserialize<'de> for Valid<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(T::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

#[diagnostic::do_not_recommend]
impl<T> NoRules for Valid<T> {}

impl<T: Validate> Validate for Valid<T> {
    by_plan!(Passed, ());
}

/// The plan of a value that has nothing left to check, but may have warnings, or replace a stored value.
pub struct Passed;

/// Stands for a rule's place in the source, for a `Valid` that has a rule which compares.
const COMPARES: &str = "Valid";

impl<T: Validate> Plan<Valid<T>, ()> for Passed {
    const PLAIN: bool = false;
    const ASYNC: bool = false;

    #[inline]
    fn check(value: &Valid<T>, check: &Check<'_>) {
        // It has passed as a whole value, for which no `transition` runs.
        let has_stored = || check.place.stored(target(COMPARES, value)).unwrap_or_default().iter().any(Option::is_some);
        if check.place.sink.warnings.is_some() || has_stored() {
            value.0.check(check);
        }
    }

    fn sanitize(_value: &mut Valid<T>, _depth: &mut super::stack::Depth) {}

    fn start_async<'v>(value: &'v Valid<T>, tasks: &mut Tasks<'v>) {
        let Some(before) = tasks.compared_count() else { return };
        <WithContext as Plan<T, ()>>::start_async(&value.0, tasks);
        if tasks.compared_count() != Some(before) {
            tasks.note_compared(target(COMPARES, value), &());
        }
    }

    fn key(value: &Valid<T>) -> Option<String> {
        <WithContext as Plan<T, ()>>::key(value)
    }

    fn shape<D: Describer>(describer: &mut D) -> Shape {
        Shape::Enforced(describer.describe::<T, (), WithContext>())
    }

    fn decode<'de, I: InputValue<'de>>(input: I) -> Result<Box<Valid<T>>, I::Error> {
        Valid::checked(*<WithContext as Plan<T, ()>>::decode(input)?, &()).map(Box::new).map_err(I::Error::custom)
    }
}

/// The result of checking a batch: the items that passed, and a report on those that failed.
///
/// You get one from [`partition`] or from `Decoder::json_batch`.
///
/// ```
/// use validate_core::Decoder;
///
/// let outcome = Decoder::new().json_batch::<u8>("[1, 300, 3]")?;
/// assert_eq!(outcome.valid(), [1, 3]);
/// assert_eq!(outcome.rejected(), [1]);
/// assert_eq!(outcome.report().to_string(), "[1]: must be at most 255");
/// # Ok::<(), validate_core::Report>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome<T> {
    valid: Vec<T>,
    rejected: Vec<usize>,
    report: Report,
}

impl<T> Outcome<T> {
    /// Keeps at most `limit` issues, but every item's verdict.
    pub(crate) fn gather(results: impl IntoIterator<Item = Result<T, Report>>, limit: usize) -> Self {
        let mut outcome = Self { valid: Vec::new(), rejected: Vec::new(), report: Report::new() };
        for (index, result) in results.into_iter().enumerate() {
            match result {
                Ok(item) => outcome.valid.push(item),
                Err(report) => {
                    outcome.rejected.push(index);
                    let room = limit - outcome.report.len();
                    outcome.report.truncated |= report.truncated || report.len() > room;
                    outcome.report.has_waiting_rules |= report.has_waiting_rules;
                    outcome
                        .report
                        .extend(report.into_iter().take(room).map(|issue| issue.under(Path::root().join(index))));
                }
            }
        }
        outcome
    }

    #[cfg(feature = "decode")]
    pub(crate) fn report_mut(&mut self) -> &mut Report {
        &mut self.report
    }

    /// The items that passed, sanitized and in their original order.
    pub fn valid(&self) -> &[T] {
        &self.valid
    }

    /// The index of every item that failed. The list is complete even if the report is truncated.
    pub fn rejected(&self) -> &[usize] {
        &self.rejected
    }

    /// The issues of the items that failed. Each path starts with the item's index. It is empty if all items passed.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Splits the outcome into the items that passed and the report on the others.
    pub fn into_parts(self) -> (Vec<T>, Report) {
        (self.valid, self.report)
    }
}

/// Sanitizes and checks each item, and separates those that pass from those that fail.
///
/// Use it for an import in which one bad row should not stop the others.
///
/// ```
/// use validate_core::{Validate, partition};
///
/// #[derive(Validate)]
/// struct Age(#[validate(min = 18)] u8);
///
/// let outcome = partition([Age(36), Age(17), Age(52)]);
/// assert_eq!(outcome.valid().len(), 2);
/// assert_eq!(outcome.report().to_string(), "[1]: must be at least 18");
/// ```
pub fn partition<T: Validate>(items: impl IntoIterator<Item = T>) -> Outcome<T> {
    partition_with(items, &())
}

/// Like [`partition`], for items whose rules need a context.
///
/// ```
/// use validate_core::{Validate, partition_with};
///
/// struct Limits {
///     min_age: u8,
/// }
///
/// #[derive(Validate)]
/// #[validate(context = Limits)]
/// struct Age(#[validate(min = ctx.min_age)] u8);
///
/// let outcome = partition_with([Age(36), Age(20)], &Limits { min_age: 21 });
/// assert_eq!(outcome.rejected(), [1]);
/// ```
pub fn partition_with<T: Validate<C>, C: 'static>(items: impl IntoIterator<Item = T>, context: &C) -> Outcome<T> {
    let results = items.into_iter().map(|item| Valid::new_with(item, context).map(Valid::into_inner));
    Outcome::gather(results, Limits::DEFAULT.issues)
}
