//! The rule `custom_batch`: many values, one call.
//!
//! A round meets each value alone, as it meets those of `custom_async`. It keeps the value without its type, along with a
//! function that knows the type. The pool then hands all values of one rule to one of those functions.

use super::Check;
use super::replay::ask_about;
use super::tasks::{Detached, Tasks, Work, context_as, target};
use crate::report::Issue;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::{Any, type_name};
use core::pin::Pin;

/// A running batch rule. It gives the issues of each value.
pub type BatchTask<'v> = Pin<Box<dyn Future<Output = Result<Vec<Vec<Issue>>, Issue>> + Send + 'v>>;

/// Starts a batch rule over values of the type `U`.
pub type StartBatch<U, C> = for<'v> fn(&'v [&'v U], &'v C) -> BatchTask<'v>;

/// A value that waits for its batch.
pub enum Kept<'v> {
    /// A copy, which can outlive the walk that met the value.
    Copy(Box<dyn Any + Send + Sync>),
    /// The value itself.
    Borrowed(&'v (dyn Any + Sync)),
}

/// The way to keep a `T`, and to get it back.
pub struct Keeper<T: ?Sized> {
    pub(crate) keep: fn(&T) -> Kept<'_>,
    pub(crate) get: fn(&dyn Any) -> Option<&T>,
}

/// One value of a batch.
pub struct BatchValue<'v> {
    /// What the values of one call share: the rule's place in the source, their type, and their context's address.
    pub(super) group: (&'static str, &'static str, usize),
    pub(super) value: Kept<'v>,
    /// Starts the rule on all values of the group.
    pub(super) start: Box<dyn FnOnce(Vec<Kept<'v>>) -> BatchTask<'v> + Send + 'v>,
}

/// A `custom_batch` rule that stands on a `T`, and whose function takes that as a `U`.
pub struct BatchRule<T: ?Sized, U: ?Sized, C> {
    site: &'static str,
    keeper: Keeper<T>,
    start: StartBatch<U, C>,
    pass: fn(&T) -> &U,
}

impl<T: ?Sized, C> BatchRule<T, T, C> {
    /// For a closure whose parameters have no types.
    pub fn untyped(site: &'static str, keeper: Keeper<T>, start: StartBatch<T, C>) -> Self {
        Self { site, keeper, start, pass: |value| value }
    }
}

impl<T: ?Sized + 'static, U: ?Sized + Sync + 'static, C: Any + Sync> BatchRule<T, U, C> {
    /// `start` comes first, so that the compiler infers `U` from the function.
    pub fn new(site: &'static str, keeper: Keeper<T>, start: StartBatch<U, C>, pass: fn(&T) -> &U) -> Self {
        Self { site, keeper, start, pass }
    }

    /// The rule, as the synchronous walk meets it.
    pub fn ask(self, check: &Check<'_, C>, value: &T) {
        ask_about(&check.place, target(self.site, value), &|| {
            let Kept::Copy(copy) = (self.keeper.keep)(value) else { return None };
            let rule = self.copy();
            Some::<Detached>(Box::new(move |context, _| Some(rule.work(Kept::Copy(copy), context_as(context)?))))
        });
    }

    /// Lends the value, and its context, if the last round asked for that.
    pub fn offer<'v>(self, tasks: &mut Tasks<'v>, value: &'v T) {
        tasks.start(target(self.site, value), &|context, _| {
            Some(self.work((self.keeper.keep)(value), context_as(context)?))
        });
    }

    fn copy(&self) -> Self {
        Self { keeper: Keeper { ..self.keeper }, ..*self }
    }

    fn work<'v>(&self, value: Kept<'v>, context: &'v C) -> Work<'v> {
        // A value without a size may have any address.
        let address = if size_of::<C>() == 0 { 0 } else { core::ptr::from_ref(context).addr() };
        let rule = self.copy();
        Work::Batched(BatchValue {
            group: (self.site, type_name::<T>(), address),
            value,
            start: Box::new(move |kept| Box::pin(rule.run(kept, context))),
        })
    }

    async fn run(self, kept: Vec<Kept<'_>>, context: &C) -> Result<Vec<Vec<Issue>>, Issue> {
        let mut values = Vec::with_capacity(kept.len());
        for value in &kept {
            let value: &dyn Any = match value {
                Kept::Copy(copy) => &**copy,
                Kept::Borrowed(value) => *value,
            };
            values.extend((self.keeper.get)(value).map(self.pass));
        }
        (self.start)(&values, context).await
    }
}
