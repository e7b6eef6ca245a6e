//! Async rules as futures: how they are started, and how many run at once.

use crate::report::message as m;
use crate::report::{Issue, Path};
use alloc::borrow::ToOwned;
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::any::{Any, type_name};
use core::borrow::Borrow;
use core::pin::Pin;
use core::task::{Context, Poll};

/// A running async rule.
pub type Task<'v> = Pin<Box<dyn Future<Output = Vec<Issue>> + Send + 'v>>;

/// Starts one async rule.
pub type Start<T, C> = for<'v> fn(&'v T, &'v C, Path) -> Task<'v>;

/// An async rule with its own copy of the value, so that it can outlive the walk that met it.
pub type Detached = Box<dyn for<'c> FnOnce(&'c (dyn Any + Sync), Path) -> Option<Task<'c>> + Send>;

/// The caller's context as a `C`. Any context serves a type that needs none.
pub(crate) fn context_as<C: Any>(context: &dyn Any) -> Option<&C> {
    context.downcast_ref().or_else(|| (&() as &dyn Any).downcast_ref())
}

pub(crate) fn detach<T: ToOwned<Owned: Send + Sync> + ?Sized + 'static, C: Any + Sync>(
    value: &T,
    start: Start<T, C>,
) -> Detached {
    let owned = value.to_owned();
    Box::new(move |context, path| {
        let context = context_as::<C>(context)?;
        Some(Box::pin(async move {
            let task = start(owned.borrow(), context, path);
            task.await
        }))
    })
}

/// A rule's place in the source, with the address and type of the value that it is to check.
pub(crate) type Target = (&'static str, usize, &'static str);

pub(crate) fn target<T: ?Sized>(site: &'static str, value: &T) -> Target {
    (site, core::ptr::from_ref(value).addr(), type_name::<T>())
}

/// The async rules that wait to be started, because they could not copy their value and must borrow it.
pub struct Tasks<'v> {
    pub(super) context: &'v (dyn Any + Sync),
    pub(crate) depth: super::stack::Depth,
    pub(super) wanted: BTreeMap<Target, Vec<(usize, Path)>>,
    pub(super) started: Vec<Option<Task<'v>>>,
}

impl<'v> Tasks<'v> {
    /// Starts a rule on this value, if the last round asked for that. `site` names the rule's place in the source.
    pub fn offer<T: ?Sized, C: Any>(&mut self, site: &'static str, value: &'v T, start: Start<T, C>) {
        for (slot, path) in self.wanted.remove(&target(site, value)).unwrap_or_default() {
            self.started[slot] = context_as::<C>(self.context).map(|context| start(value, context, path));
        }
    }

    /// Whether some rule still waits for its value.
    pub(crate) fn is_wanted(&self) -> bool {
        !self.wanted.is_empty()
    }
}

/// Runs tasks a few at a time, on any executor, and gives each one's key with its issues.
pub(crate) struct Batch<'v, K> {
    waiting: alloc::vec::IntoIter<(K, Task<'v>)>,
    running: Vec<(K, Task<'v>)>,
    answers: Vec<(K, Vec<Issue>)>,
    concurrency: usize,
    /// How many more issues the report has room for, and one to show that it is truncated.
    wanted: usize,
}

impl<'v, K> Batch<'v, K> {
    pub fn new(tasks: Vec<(K, Task<'v>)>, limits: super::sink::Limits) -> Self {
        let concurrency = limits.concurrency;
        let wanted = limits.issues.saturating_add(1);
        Self { waiting: tasks.into_iter(), running: Vec::new(), answers: Vec::new(), concurrency, wanted }
    }
}

impl<K: Unpin> Future for Batch<'_, K> {
    type Output = Vec<(K, Vec<Issue>)>;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.get_mut();
        let mut at = 0;
        loop {
            if at == this.running.len() {
                let has_room = at < this.concurrency && this.wanted > 0;
                match has_room.then(|| this.waiting.next()).flatten() {
                    Some(task) => this.running.push(task),
                    None if at == 0 => return Poll::Ready(core::mem::take(&mut this.answers)),
                    None => return Poll::Pending,
                }
            }
            match this.running[at].1.as_mut().poll(cx) {
                Poll::Pending => at += 1,
                Poll::Ready(issues) => {
                    this.wanted = this.wanted.saturating_sub(issues.len());
                    // What kept one rule from checking, such as a database that is down, is likely to meet the others.
                    if issues.iter().any(|issue| issue.is(&m::UNCHECKED)) {
                        this.waiting = Vec::new().into_iter();
                    }
                    this.answers.push((this.running.swap_remove(at).0, issues));
                }
            }
        }
    }
}
