//! Async validation, by running the synchronous walk more than once.
//!
//! A round notes the async rules that it reaches, and counts them as not passed. They then run together, and the next
//! round finds their results and reports those in place. Order, guards and limits thus need no second implementation.
//! The price is that synchronous rules run once in each round.

use super::plan::{Plan, WithContext};
use super::sink::{At, Limits, Sink};
use super::stack::Depth;
use super::tasks::{Batch, Detached, Start, Target, Tasks, target};
use super::{Check, Validate};
use crate::report::message as m;
use crate::report::{Issue, Path, Report};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::any::Any;
use core::cell::RefCell;
use core::fmt;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

/// A rule's place in the source and in the value, and how often that pair has come up before.
pub(crate) type Question = (&'static str, Path, usize);

struct Request {
    question: Question,
    path: Path,
    target: Target,
    detached: Option<Detached>,
}

#[derive(Default)]
pub(crate) struct Replay {
    answers: BTreeMap<Question, Vec<Issue>>,
    seen: BTreeMap<(&'static str, Path), usize>,
    asked: BTreeSet<Question>,
    requests: Vec<Request>,
}

/// The `custom_async` rule, as the synchronous walk meets it.
pub fn ask<T: ?Sized, C>(
    check: &Check<'_, C>,
    site: &'static str,
    value: &T,
    start: Start<T, C>,
    detach: fn(&T, Start<T, C>) -> Option<Detached>,
) {
    let question = |replay: &mut Replay| {
        let path = check.place.path(true);
        let seen = replay.seen.entry((site, path.clone())).or_default();
        (site, path, core::mem::replace(seen, *seen + 1))
    };
    ask_at(&check.place, target(site, value), &question, &|| detach(value, start));
}

#[inline] // So that only a program with async rules compiles its maps.
pub(crate) fn ask_at(
    at: &At<'_>,
    target: Target,
    question: &dyn Fn(&mut Replay) -> Question,
    detach: &dyn Fn() -> Option<Detached>,
) {
    // No async rule warns, and none is to hold back those that do.
    if at.sink.warnings.is_some() {
        return;
    }
    let Some(replay) = at.sink.replay.filter(|_| !at.sink.is_stopped()) else {
        return at.report(Issue::of(&m::NEEDS_ASYNC));
    };
    let mut replay = replay.borrow_mut();
    let question = question(&mut replay);
    if let Some(issues) = replay.answers.get(&question) {
        for issue in issues.iter() {
            at.report(issue.clone());
        }
        return;
    }
    if replay.asked.insert(question.clone()) {
        replay.requests.push(Request { question, path: at.path(false), target, detached: detach() });
    }
    if at.sink.is_trial() { at.report(Issue::of(&m::NEEDS_ASYNC)) } else { at.sink.add_faults(1) }
}

pub(crate) enum Round<'v> {
    Done(Result<(), Report>),
    Waiting(Batch<'v, Question>),
}

impl Replay {
    /// Walks once. Rules that have no copy of their value get it from `lend`. A rule that gets
    /// none at all answers with `otherwise`.
    pub fn round<'v>(
        &mut self,
        limits: Limits,
        context: &'v (dyn Any + Sync),
        walk: impl FnOnce(At<'_>),
        lend: impl FnOnce(&mut Tasks<'v>),
        otherwise: Option<Issue>,
    ) -> Round<'v> {
        self.seen.clear();
        self.asked.clear();
        let shared = RefCell::new(core::mem::take(self));
        let sink = Sink::replaying(limits, &shared);
        walk(sink.root());
        let result = sink.finish();
        *self = shared.into_inner();
        if self.requests.is_empty() {
            return Round::Done(result);
        }

        let mut tasks = Tasks { context, depth: Depth::of(limits.depth), wanted: BTreeMap::new(), started: Vec::new() };
        let mut questions = Vec::new();
        for (slot, request) in self.requests.drain(..).enumerate() {
            questions.push(request.question);
            tasks.started.push(match request.detached {
                Some(detached) => detached(context, request.path),
                None => {
                    tasks.wanted.entry(request.target).or_default().push((slot, request.path));
                    None
                }
            });
        }
        lend(&mut tasks);
        let mut started = Vec::new();
        for (question, task) in questions.into_iter().zip(tasks.started) {
            match task {
                Some(task) => started.push((question, task)),
                None => self.learn([(question, otherwise.iter().cloned().collect())]),
            }
        }
        Round::Waiting(Batch::new(started, limits))
    }

    /// Runs rounds until every rule has answered, for a walk whose values are its own.
    #[cfg(feature = "decode")]
    pub async fn run(
        limits: Limits,
        context: &(dyn Any + Sync),
        walk: impl Fn(At<'_>),
        otherwise: Option<Issue>,
    ) -> Result<(), Report> {
        let mut replay = Self::default();
        loop {
            match replay.round(limits, context, &walk, |_| {}, otherwise.clone()) {
                Round::Done(result) => return result,
                Round::Waiting(batch) => replay.learn(batch.await),
            }
        }
    }

    fn learn(&mut self, answers: impl IntoIterator<Item = (Question, Vec<Issue>)>) {
        self.answers.extend(answers);
    }
}

/// The future of [`Validate::validate_async`]. It is `Send` if the value is `Sync`.
#[must_use = "nothing is checked until this is awaited"]
pub struct Validating<'a, T: ?Sized, C = ()> {
    value: &'a T,
    context: &'a C,
    limits: Limits,
    replay: Replay,
    batch: Option<Batch<'a, Question>>,
}

impl<'a, T: ?Sized, C> Validating<'a, T, C> {
    pub(crate) fn new(value: &'a T, context: &'a C, limits: Limits) -> Self {
        Self { value, context, limits, replay: Replay::default(), batch: None }
    }

    /// How many async rules may run at once. The default is 32, and 0 counts as 1.
    pub fn max_concurrency(mut self, rules: usize) -> Self {
        self.limits.concurrency = rules;
        self
    }
}

impl<T: Validate<C> + ?Sized, C: Any + Sync> Future for Validating<'_, T, C> {
    type Output = Result<(), Report>;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.get_mut();
        let value = this.value;
        let context = this.context;
        loop {
            if let Some(batch) = &mut this.batch {
                this.replay.learn(ready!(Pin::new(batch).poll(cx)));
            }
            let walk = |at: At<'_>| value.check(&Check::new(at, context));
            let unreachable = Some(Issue::of(&m::NEEDS_ASYNC));
            match this.replay.round(
                this.limits,
                context,
                walk,
                |tasks| <WithContext as Plan<T, C>>::start_async(value, tasks),
                unreachable,
            ) {
                Round::Done(result) => return Poll::Ready(result),
                Round::Waiting(batch) => this.batch = Some(batch),
            }
        }
    }
}

impl<T: ?Sized, C> fmt::Debug for Validating<'_, T, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Validating").finish_non_exhaustive()
    }
}
