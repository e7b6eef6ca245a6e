//! Async rules as futures: how they are started, and how many run at once.

use super::custom::{Lend, Verdict};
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
            V: Lend<'v, U, L>,
            U: Sync + ?Sized + 'v,
            C: Sync + 'v,
            R: Future<Output: Verdict> + Send,
        {
            fn start(self, value: V, $context: &'v C, $path: Path) -> Task<'v> {
                let ($rule, $value) = (self, value.lend());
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

/// A rule's place in the source, with the address and type of the value that it is to check.
pub(crate) type Target = (&'static str, usize, &'static str);

pub(crate) fn target<T: ?Sized>(site: &'static str, value: &T) -> Target {
    (site, core::ptr::from_ref(value).addr(), type_name::<T>())
}

/// A walk that lends values to the async rules that could not copy theirs.
pub struct Tasks<'v> {
    pub(super) context: &'v (dyn Any + Sync),
    pub(super) depth: super::stack::Depth,
    pub(super) wanted: BTreeMap<Target, Vec<(usize, Path)>>,
    pub(super) started: Vec<Option<Task<'v>>>,
}

impl<'v> Tasks<'v> {
    /// Starts the rule at `site`, if the last round asked for it on this value.
    pub fn offer<T: ?Sized, C: Any>(&mut self, site: &'static str, value: &'v T, start: Start<T, C>) {
        for (slot, path) in self.wanted.remove(&target(site, value)).unwrap_or_default() {
            self.started[slot] = context_as::<C>(self.context).map(|context| start(value, context, path));
        }
    }

    /// Whether some rule still waits for its value.
    pub(super) fn is_wanted(&self) -> bool {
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
        let (concurrency, wanted) = (limits.concurrency.max(1), limits.issues.saturating_add(1));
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
                    this.answers.push((this.running.swap_remove(at).0, issues));
                }
            }
        }
    }
}
