//! Async rules as futures, and how they get their values.

use super::batch_rule::BatchValue;
use super::sink::Limits;
use super::stack::Depth;
use super::stored::Compared;
use crate::report::{Issue, Path};
use alloc::borrow::ToOwned;
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::any::{Any, type_name};
use core::borrow::Borrow;
use core::pin::Pin;

/// A running async rule.
pub type Task<'v> = Pin<Box<dyn Future<Output = Vec<Issue>> + Send + 'v>>;

/// Starts one async rule.
pub type Start<T, C> = for<'v> fn(&'v T, &'v C, Path) -> Task<'v>;

/// What an async rule has to do about one value.
pub enum Work<'v> {
    /// A call of its own.
    Single(Task<'v>),
    /// Its share of a call for many.
    Batched(BatchValue<'v>),
}

/// An async rule with its own copy of the value, so that it can outlive the walk that met it.
pub type Detached = Box<dyn for<'c> FnOnce(&'c dyn Any, Path) -> Option<Work<'c>> + Send>;

/// The caller's context as a `C`. Any context serves a type that needs none.
pub fn context_as<C: Any>(context: &dyn Any) -> Option<&C> {
    context.downcast_ref().or_else(|| (&() as &dyn Any).downcast_ref())
}

pub(crate) fn detach<T: ToOwned<Owned: Send + Sync> + ?Sized + 'static, C: Any + Sync>(
    value: &T,
    start: Start<T, C>,
) -> Detached {
    let owned = value.to_owned();
    Box::new(move |context, path| {
        let context = context_as::<C>(context)?;
        Some(Work::Single(Box::pin(async move {
            let task = start(owned.borrow(), context, path);
            task.await
        })))
    })
}

/// A rule's place in the source, with the address and type of the value that it is to check.
pub(crate) type Target = (&'static str, usize, &'static str);

pub(crate) fn target<T: ?Sized>(site: &'static str, value: &T) -> Target {
    (site, core::ptr::from_ref(value).addr(), type_name::<T>())
}

/// What a walk that lends values hands them to: the async rules that could not copy their value or their context and
/// must borrow it, or else the rules that compare (`stored.rs`).
pub struct Tasks<'v> {
    /// The context of the values that are being offered.
    pub context: &'v dyn Any,
    pub(crate) depth: Depth,
    pub(super) wanted: BTreeMap<Target, Vec<(usize, Path)>>,
    pub(super) started: Vec<Option<Work<'v>>>,
    pub(super) compared: Option<Compared<'v>>,
}

impl<'v> Tasks<'v> {
    #[inline]
    pub(super) fn new(context: &'v dyn Any, limits: Limits) -> Self {
        Self { context, depth: Depth::of(limits.depth), wanted: BTreeMap::new(), started: Vec::new(), compared: None }
    }

    #[inline]
    pub(super) fn comparing() -> Self {
        Self { compared: Some(Compared::default()), ..Self::new(&(), Limits::DEFAULT) }
    }

    /// Starts a rule on this value, if the last round asked for that. `site` names the rule's place in the source.
    pub fn offer<T: ?Sized, C: Any>(&mut self, site: &'static str, value: &'v T, start: Start<T, C>) {
        self.start(target(site, value), &|context, path| Some(Work::Single(start(value, context_as(context)?, path))));
    }

    #[inline]
    pub(super) fn start(&mut self, target: Target, start: &dyn Fn(&'v dyn Any, Path) -> Option<Work<'v>>) {
        for (slot, path) in self.wanted.remove(&target).unwrap_or_default() {
            self.started[slot] = start(self.context, path);
        }
    }

    /// Whether some rule still waits for its value.
    pub(crate) fn is_wanted(&self) -> bool {
        // A value that is too deep is refused, and may be a cycle that this walk would take forever to go round.
        !self.wanted.is_empty() || self.compared.is_some() && self.depth.stopped_at.is_none()
    }
}
