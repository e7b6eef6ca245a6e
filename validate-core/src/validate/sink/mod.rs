//! Collects issues.
//!
//! `validate`, `validate_first` and `is_valid` run the same generated code. They differ only in the sink's `Mode`, which says
//! whether to stop at a fault and whether to keep it. So a type has one function for its rules, at the price of a test of
//! the mode for each fault. A valid value never reaches the sink.
//!
//! ```text
//! root <- field `items` <- index 2 <- field `sku`   three links on the stack; only a fault makes `items[2].sku` of them
//! ```

mod at;
mod placement;

pub(crate) use at::{At, Locked, Step};

use super::Check;
use super::replay::Replaying;
use super::stack::{Depth, Stack};
use crate::gate::RawReport;
use crate::report::message as m;
use crate::report::{Issue, Report};
use core::cell::{Cell, RefCell};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub issues: usize,
    /// How many validated types may be nested in one another.
    pub depth: usize,
    /// How many async rules may run at once.
    pub concurrency: usize,
}

impl Limits {
    pub const DEFAULT: Self = Self { issues: 1000, depth: 256, concurrency: 32 };

    /// Refuses a value that the rules reached all of, but the sanitizers did not.
    pub fn sanitized(self, depth: &Depth) -> Result<(), RawReport> {
        depth.stopped_at.map_or(Ok(()), |room| Err(self.too_deep(room).into()))
    }

    /// The issue of a walk that had to stop with that much room left.
    fn too_deep(self, room: usize) -> Issue {
        Issue::with(&m::TOO_DEEP, self.depth.saturating_sub(room))
    }
}

/// Every issue below a long key has a copy of it, so a report is limited in bytes too.
const MAX_WEIGHT: usize = 4 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// Stops at the first fault and keeps nothing.
    Verdict,
    /// As `Verdict`, but keeps an issue which says that there is no verdict.
    Trial,
    /// Counts every fault and keeps none.
    Count,
    First,
    All,
}

pub(crate) struct Sink<'r> {
    mode: Mode,
    stopped: Cell<bool>,
    /// Set once it is known that the value is invalid, perhaps before an issue is recorded.
    pub failing: Cell<bool>,
    /// Issues, and async rules that have not answered yet.
    pub faults: Cell<usize>,
    weight: Cell<usize>,
    limits: Limits,
    stack: Stack,
    report: RefCell<Report>,
    pub replay: Option<&'r Replaying<'r>>,
    /// Where the rules that only warn report. Without it they do not run.
    pub warnings: Option<&'r Sink<'r>>,
    /// Set while a field's rules run only to see whether they pass: the `room` at that field. No async rule is asked then.
    pub awaited_at: Option<u32>,
}

impl<'r> Sink<'r> {
    #[inline]
    fn new(mode: Mode, limits: Limits) -> Self {
        let (stopped, failing, faults, weight) = Default::default();
        Self {
            mode,
            stopped,
            failing,
            faults,
            weight,
            limits,
            stack: Stack::for_levels(limits.depth),
            report: RefCell::default(),
            replay: None,
            warnings: None,
            awaited_at: None,
        }
    }

    #[inline]
    pub fn verdict() -> Self {
        Self::new(Mode::Verdict, Limits::DEFAULT)
    }

    #[inline]
    pub fn first() -> Self {
        Self::new(Mode::First, Limits::DEFAULT)
    }

    #[inline]
    pub fn all(limits: Limits) -> Self {
        Self::new(Mode::All, limits)
    }

    pub fn replaying(limits: Limits, replay: &'r Replaying<'r>) -> Self {
        Self { replay: Some(replay), ..Self::all(limits) }
    }

    /// A sink that only counts faults, as it is the warnings that are wanted.
    pub fn warning(warnings: &'r Self) -> Self {
        Self { warnings: Some(warnings), ..Self::new(Mode::Count, warnings.limits) }
    }

    /// A sink for work on the side.
    fn beside(&self, mode: Mode) -> Self {
        Self { replay: self.replay, stack: self.stack, awaited_at: self.awaited_at, ..Self::new(mode, self.limits) }
    }

    #[inline]
    pub fn root(&self) -> At<'_> {
        At { sink: self, parent: None, step: Step::Here, room: self.limits.depth.try_into().unwrap_or(u32::MAX) }
    }

    /// The check of a whole value.
    #[inline]
    pub fn check<'a, C>(&'a self, context: &'a C) -> Check<'a, C> {
        Check::new(self.root(), context)
    }

    /// Whether issues are kept, so that they are worth building.
    #[inline(always)]
    pub fn keeps(&self) -> bool {
        matches!(self.mode, Mode::First | Mode::All)
    }

    #[inline(always)]
    pub fn stops_at_first(&self) -> bool {
        matches!(self.mode, Mode::Verdict | Mode::Trial | Mode::First)
    }

    /// Whether a trial has met something that leaves it without a verdict.
    #[cfg(feature = "decode")]
    pub fn has_doubt(&self) -> bool {
        self.mode == Mode::Trial && !self.report.borrow().is_empty()
    }

    pub fn is_trial(&self) -> bool {
        self.mode == Mode::Trial
    }

    /// Notes that rules wait for a sanitizer, if `has_rules` finds that there are any.
    #[cfg(feature = "decode")]
    pub fn note_waiting_rules(&self, has_rules: &dyn Fn() -> bool) {
        if self.keeps() && !self.report.borrow().has_waiting_rules && has_rules() {
            self.report.borrow_mut().has_waiting_rules = true;
        }
    }

    /// Counts faults that have no issue.
    pub fn add_faults(&self, count: usize) {
        self.faults.set(self.faults.get().saturating_add(count));
    }

    /// Counts a fault, where no issue is kept.
    #[cfg(feature = "decode")]
    #[inline]
    pub fn fail(&self) {
        self.add_faults(1);
        self.failing.set(true);
        self.stopped.set(self.is_stopped() || self.stops_at_first());
    }

    #[inline(always)]
    pub fn is_stopped(&self) -> bool {
        self.stopped.get()
    }

    #[inline]
    pub fn passed(&self) -> bool {
        self.faults.get() == 0
    }

    #[inline]
    pub fn finish(self) -> Result<(), RawReport> {
        let report = self.report.into_inner();
        if report.is_empty() {
            // Nothing was allocated, and to find that out would cost a valid value a call.
            core::mem::forget(report);
            return Ok(());
        }
        Err(report.into())
    }

    /// As `finish`, for the rules of a Rust value, whose issues have no document to be found in.
    #[inline]
    pub fn close(self) -> Result<(), Report> {
        match self.finish() {
            Ok(()) => Ok(()),
            Err(raw) => Err(raw.close()),
        }
    }
}
