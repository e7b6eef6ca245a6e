//! Async validation, by running the synchronous walk more than once.
//!
//! A round notes the async rules that it reaches, and counts them as not passed. They then run together, and the next
//! round finds their results and reports those in place. Order, guards and limits thus need no second implementation.
//! The price is that synchronous rules run once in each round.
//!
//! Two things keep a rule from starting: it is inside a collection with too many items, or another rule could not check.
//! Such a rule never counts as passed, and the report has the issue that held it back.

use super::excess::Excess;
use super::field_context::Projection;
use super::plan::{Plan, WithContext};
use super::pool::{Met, Pool};
use super::sink::{At, Limits, Sink};
use super::tasks::{Detached, Start, Target, Tasks, target};
use super::{Check, Validate};
use crate::gate::RawReport;
use crate::report::message as m;
use crate::report::{Issue, Path, Report, Segment};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::any::Any;
use core::cell::RefCell;
use core::fmt;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

/// What a rule is asked about.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Question {
    /// A hash of the path. It comes first, so that a search in a map compares numbers, which is far quicker than paths.
    hash: u64,
    /// The rule's place in the source.
    site: &'static str,
    path: Path,
    /// Tells apart the questions that have the same site and path.
    number: usize,
}

impl Question {
    #[inline]
    pub fn new(site: &'static str, path: Path, number: usize) -> Self {
        // FNV-1a. Paths with the same hash are only slower to tell apart.
        let mix = |hash: u64, part: u64| (hash ^ part).wrapping_mul(0x100_0000_01b3);
        let hash = path.segments().fold(0xcbf2_9ce4_8422_2325, |hash, segment| match segment {
            Segment::Key(key) => key.bytes().map(u64::from).fold(hash, mix),
            Segment::Index(index) => mix(hash, index as u64),
        });
        Self { hash, site, path, number }
    }
}

struct Request {
    question: Question,
    /// The whole path, with the keys that `path` hides.
    place: Path,
    path: Path,
    target: Target,
    /// The rule with a copy of its value, and the way to its context.
    detached: Option<(Detached, Vec<Projection>)>,
}

#[derive(Default)]
pub(crate) struct Replay {
    answers: BTreeMap<Question, Vec<Issue>>,
    /// How often this round has met a site and a path, by the first such question.
    seen: BTreeMap<Question, usize>,
    asked: BTreeSet<Question>,
    requests: Vec<Request>,
    /// See [`Met::growing`].
    growing: BTreeSet<&'static str>,
    excess: Excess,
    /// How many rules have been counted as faults for being inside an [`Excess`].
    held_back: usize,
    /// The first `unchecked` that an async rule gave. No rule starts after it.
    outage: Option<Issue>,
    /// Whether this round has met a rule that did not start for that reason.
    is_incomplete: bool,
}

/// What a sink needs during a round.
pub(crate) struct Replaying<'r> {
    replay: &'r RefCell<Replay>,
    /// [`screen`], as a pointer that only a program with async rules links.
    pub screen: fn(&At<'_>, &Issue) -> bool,
    /// [`Excess::add`], as a pointer for the same reason.
    add_excess: fn(&mut Excess, Path),
}

/// Sees each issue that is meant for the report, and tells whether it belongs there.
#[inline]
fn screen(at: &At<'_>, issue: &Issue) -> bool {
    let Some(Replaying { replay, .. }) = at.sink.replay else { return true };
    if Excess::is_told_by(issue) {
        let mut path = at.path(true);
        path.extend(issue.path.hops());
        replay.borrow_mut().excess.add(path);
    }
    // A choice between schemas has no verdict while one of its rules is held back, which is no news beside the bound.
    !(issue.is(&m::NEEDS_ASYNC) && replay.borrow().excess.contains(&at.path(true)))
}

impl At<'_> {
    /// Starts no async rule inside the collection here. The caller sees to it that the input is refused, or is checked again.
    #[inline]
    pub fn hold_back_items(&self) {
        if let Some(Replaying { replay, add_excess, .. }) = self.sink.replay {
            add_excess(&mut replay.borrow_mut().excess, self.path(true));
        }
    }

    /// Runs `rules` whose value is checked again later, so that those which are held back are no faults for now.
    #[cfg(feature = "decode")]
    #[inline]
    pub fn deferring(&self, rules: impl FnOnce()) {
        let held_back = || self.sink.replay.map_or(0, |replaying| replaying.replay.borrow().held_back);
        let before = held_back();
        rules();
        self.sink.faults.set(self.sink.faults.get().saturating_sub(held_back() - before));
    }
}

/// The `custom_async` rule, as the synchronous walk meets it.
pub fn ask<T: ?Sized, C>(
    check: &Check<'_, C>,
    site: &'static str,
    value: &T,
    start: Start<T, C>,
    detach: fn(&T, Start<T, C>) -> Option<Detached>,
) {
    ask_about(&check.place, target(site, value), &|| detach(value, start));
}

/// A `custom_batch` rule that waits for the other rules on its value.
pub fn ask_later<C>(check: &Check<'_, C>, site: &'static str) {
    let Some(Replaying { replay, .. }) = check.place.sink.replay else { return };
    let mut replay = replay.borrow_mut();
    // If it waits for a rule that has failed, and not for one that has yet to answer, its value never comes.
    if replay.requests.last().is_some_and(|request| check.place.path(true).leads_to(&request.place)) {
        replay.growing.insert(site);
    }
}

/// Asks a rule of the derive.
#[inline]
pub(super) fn ask_about(at: &At<'_>, target: Target, detach: &dyn Fn() -> Option<Detached>) {
    let site = target.0;
    let question = |replay: &mut Replay| {
        let first = Question::new(site, at.path(true), 0);
        let seen = replay.seen.entry(first.clone()).or_default();
        Question { number: core::mem::replace(seen, *seen + 1), ..first }
    };
    ask_at(at, target, &question, detach);
}

#[inline] // So that only a program with async rules compiles its maps.
pub(crate) fn ask_at(
    at: &At<'_>,
    target: Target,
    question: &dyn Fn(&mut Replay) -> Question,
    detach: &dyn Fn() -> Option<Detached>,
) {
    // No async rule warns, and none is to hold back those that do.
    if at.sink.warnings.is_some() || at.sink.awaited_at.is_some() {
        return;
    }
    let (Some(Replaying { replay, .. }), false) = (at.sink.replay, at.sink.is_stopped()) else {
        return at.report(Issue::of(&m::NEEDS_ASYNC));
    };
    let mut replay = replay.borrow_mut();
    let mut doubt = Issue::of(&m::NEEDS_ASYNC);
    let place = at.path(true);
    if replay.excess.contains(&place) {
        replay.held_back += usize::from(!at.sink.is_trial());
    } else {
        let question = question(&mut replay);
        if let Some(issues) = replay.answers.get(&question).cloned() {
            // To report an issue is to `screen` it, which borrows the replay too.
            drop(replay);
            return issues.into_iter().for_each(|issue| at.report(issue));
        }
        if replay.outage.is_some() {
            replay.is_incomplete = true;
            doubt = Issue::of(&m::UNCHECKED);
        } else if replay.asked.insert(question.clone()) {
            let detached = at.projections().and_then(|projections| Some((detach()?, projections)));
            replay.requests.push(Request { question, place, path: at.path(false), target, detached });
        }
    }
    drop(replay);
    if at.sink.is_trial() { at.report(doubt) } else { at.sink.add_faults(1) }
}

pub(crate) enum Round<'v> {
    Done(Result<(), RawReport>),
    Waiting(Met<'v, Question>),
}

impl Replay {
    /// Walks once. Rules that have no copy of their value get it from `lend`. A rule that gets
    /// none at all answers with `otherwise`.
    pub fn round<'v>(
        &mut self,
        limits: Limits,
        context: &'v dyn Any,
        walk: impl FnOnce(At<'_>),
        lend: impl FnOnce(&mut Tasks<'v>),
        otherwise: Option<Issue>,
    ) -> Round<'v> {
        self.seen.clear();
        self.asked.clear();
        self.is_incomplete = false;
        let shared = RefCell::new(core::mem::take(self));
        let replaying = Replaying { replay: &shared, screen, add_excess: Excess::add };
        let sink = Sink::replaying(limits, &replaying);
        walk(sink.root());
        let has_passed = sink.passed();
        let mut result = sink.finish();
        *self = shared.into_inner();
        if self.requests.is_empty() {
            result = self.with_outage(result);
            // A bound from the context may hold in a later round, when its items have been held back already.
            if result.is_ok() && !has_passed && otherwise.is_some() {
                result = Err(Issue::of(&m::UNCHECKED).into());
            }
            return Round::Done(result);
        }
        // A bound may have been reached only after the rules inside its collection.
        self.requests.retain(|request| !self.excess.contains(&request.place));

        let mut tasks = Tasks::new(context, limits);
        let mut questions = Vec::new();
        for (slot, request) in self.requests.drain(..).enumerate() {
            questions.push(request.question);
            tasks.started.push(match request.detached {
                Some((detached, projections)) => {
                    let context = projections.iter().rev().try_fold(context, |outer, project| project(outer));
                    context.and_then(|context| detached(context, request.path))
                }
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
                None => self.learn(question, otherwise.iter().cloned().collect()),
            }
        }
        Round::Waiting(Met { works: started, growing: core::mem::take(&mut self.growing) })
    }

    /// A round over a Rust value, which lends itself to the rules that have no copy. `check` runs its rules.
    pub fn round_of<'v, T: Validate<C> + ?Sized, C: Any>(
        &mut self,
        limits: Limits,
        (value, context): (&'v T, &'v C),
        check: impl FnOnce(&T, &Check<'_, C>),
    ) -> Round<'v> {
        self.round(
            limits,
            context,
            |at| check(value, &Check::new(at, context)),
            |tasks| <WithContext as Plan<T, C>>::start_async(value, tasks),
            Some(Issue::of(&m::NEEDS_ASYNC)),
        )
    }

    /// Runs rounds until every rule has answered.
    #[cfg(feature = "decode")]
    pub async fn run<'v>(limits: Limits, round: impl Fn(&mut Self) -> Round<'v>) -> Result<(), RawReport> {
        let mut replay = Self::default();
        loop {
            let pool = match round(&mut replay) {
                Round::Done(result) => return result,
                Round::Waiting(met) => Pool::new(met, limits),
            };
            for (question, issues) in pool.await {
                replay.learn(question, issues);
            }
        }
    }

    /// The same for that many inputs, each with a report of its own. Their rules run together, and a batch rule gets
    /// the values of all.
    #[cfg(feature = "decode")]
    pub async fn run_together<'v>(
        limits: Limits,
        inputs: usize,
        round: impl Fn(usize, &mut Self) -> Round<'v>,
    ) -> Vec<Result<(), RawReport>> {
        let mut results = alloc::vec![Ok(()); inputs];
        let mut open: BTreeMap<usize, Self> = (0..inputs).map(|input| (input, Self::default())).collect();
        while !open.is_empty() {
            let mut all = Met { works: Vec::new(), growing: BTreeSet::new() };
            open.retain(|&input, replay| match round(input, replay) {
                Round::Done(result) => {
                    results[input] = result;
                    false
                }
                Round::Waiting(met) => {
                    all.works.extend(met.works.into_iter().map(|(question, work)| ((input, question), work)));
                    all.growing.extend(met.growing);
                    true
                }
            });
            // Each input gets its verdict, however many issues the others have.
            let mut outage = None;
            for ((input, question), issues) in Pool::new(all, Limits { issues: usize::MAX, ..limits }).await {
                let Some(replay) = open.get_mut(&input) else { continue };
                replay.learn(question, issues);
                outage = outage.or_else(|| replay.outage.clone());
            }
            for replay in open.values_mut().filter(|replay| replay.outage.is_none()) {
                replay.outage.clone_from(&outage);
            }
        }
        results
    }

    #[inline]
    fn learn(&mut self, question: Question, issues: Vec<Issue>) {
        if self.outage.is_none() {
            self.outage = issues.iter().find(|issue| issue.is(&m::UNCHECKED)).cloned();
        }
        self.answers.insert(question, issues);
    }

    /// Makes sure that a report says so if rules did not run. The issue that stopped them may be in another item of a
    /// batch, or in a branch that was not needed.
    #[inline]
    fn with_outage(&mut self, result: Result<(), RawReport>) -> Result<(), RawReport> {
        let (Some(mut outage), true) = (self.outage.take(), self.is_incomplete) else { return result };
        let mut raw = result.err().unwrap_or_default();
        if !raw.iter().any(Issue::is_unchecked) && !raw.is_truncated() {
            outage.path = Path::root();
            raw.push(outage);
        }
        Err(raw)
    }
}

/// The future that [`Validate::validate_async`] returns. Its output is `Result<(), Report>`.
///
/// It works on any async runtime, and is `Send` if the value is `Sync`.
///
/// ```
/// use validate_core::Validate;
///
/// #[derive(Validate)]
/// struct Signup {
///     #[validate(custom_async = is_free, message = "is taken")]
///     name: String,
/// }
///
/// async fn is_free(name: &str) -> bool {
///     name != "ada"
/// }
///
/// # let example = async {
/// let signup = Signup { name: "ada".into() };
/// let report = signup.validate_async().max_concurrency(4).await.unwrap_err();
/// assert_eq!(report.to_string(), "name: is taken");
/// # };
/// # let mut context = std::task::Context::from_waker(std::task::Waker::noop());
/// # assert!(std::pin::pin!(example).poll(&mut context).is_ready());
/// ```
#[must_use = "nothing is checked until this is awaited"]
pub struct Validating<'a, T: ?Sized, C = ()> {
    value: &'a T,
    context: &'a C,
    limits: Limits,
    replay: Replay,
    pool: Option<Pool<'a, Question>>,
}

impl<'a, T: ?Sized, C> Validating<'a, T, C> {
    pub(crate) fn new(value: &'a T, context: &'a C) -> Self {
        Self { value, context, limits: Limits::DEFAULT, replay: Replay::default(), pool: None }
    }

    /// Sets how many async rules may run at once. The default is 32, and 0 counts as 1.
    pub fn max_concurrency(mut self, rules: usize) -> Self {
        self.limits.concurrency = rules.max(1);
        self
    }
}

impl<T: Validate<C> + ?Sized, C: Any + Sync> Future for Validating<'_, T, C> {
    type Output = Result<(), Report>;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.get_mut();
        loop {
            if let Some(pool) = &mut this.pool {
                for (question, issues) in ready!(Pin::new(pool).poll(cx)) {
                    this.replay.learn(question, issues);
                }
            }
            match this.replay.round_of(this.limits, (this.value, this.context), T::check) {
                Round::Done(result) => return Poll::Ready(result.map_err(RawReport::close)),
                Round::Waiting(met) => this.pool = Some(Pool::new(met, this.limits)),
            }
        }
    }
}

impl<T: ?Sized, C> fmt::Debug for Validating<'_, T, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Validating").finish_non_exhaustive()
    }
}
