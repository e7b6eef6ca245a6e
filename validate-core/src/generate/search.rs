//! The strategy: rounds of drawing a document and asking the decoder, until it has the verdict that is wanted.

use super::draw::{Drawer, Sample};
use super::gather::Rules;
use super::given::{Given, JsonStep, for_each_item};
use super::judge::{Found, Judge};
use super::shrink::Shrinking;
use super::{compared, faults, repair};
use crate::report::Issue;
use crate::report::message as m;
use core::fmt;
use core::time::Duration;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use serde_json::Value;
use std::format;
use std::rc::Rc;
use std::string::String;
use std::time::Instant;
use std::vec::Vec;

/// The search for one sample ends after that many rounds, or that much time.
const MOST_ROUNDS: usize = 3000;
const TIME: Duration = Duration::from_secs(1);

/// A large schema or a busy machine gets three times as long for the first rounds.
const FIRST_ROUNDS: usize = 30;

/// How many faults are tried on one valid document.
const FAULTS_PER_DOCUMENT: usize = 20;

#[derive(Clone, Copy, Debug)]
pub(super) enum Goal {
    Valid,
    OneFault,
}

pub(super) struct Search {
    goal: Goal,
    rules: Rc<Rules>,
    given: Rc<[Given]>,
    /// The error says why no search can begin.
    judge: Result<Judge, String>,
}

impl Search {
    pub fn new(goal: Goal, rules: Rc<Rules>, given: Vec<Given>, mut judge: Result<Judge, String>) -> Self {
        if let Some(Given { path, .. }) = given.iter().find(|given| !given.is_known_to(&rules)) {
            judge =
                Err(format!("`.with({path:?}, …)` names no field; use the names on the wire, and `[]` for each item"));
        }
        Self { goal, rules, given: given.into(), judge }
    }
}

impl fmt::Debug for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.goal.fmt(f)
    }
}

impl Strategy for Search {
    type Tree = Shrinking;
    type Value = Found;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let judge = self.judge.clone()?;
        let seed = proptest::num::u64::ANY.new_tree(runner)?.current();
        let drawer = Drawer::new(&self.rules, &self.given, seed);
        let mut rounds = Rounds { drawer, judge: &judge, count: 0, start: Instant::now(), refusals: Vec::new() };
        let found = match self.goal {
            Goal::Valid => Found { json: rounds.valid()?.1, issue: None },
            Goal::OneFault => rounds.one_fault()?,
        };
        Ok(Shrinking::new(found, judge, self.given.clone()))
    }
}

struct Rounds<'s> {
    drawer: Drawer<'s>,
    judge: &'s Judge,
    count: usize,
    start: Instant,
    /// For each path, how often it was refused, and its last issue.
    refusals: Vec<(String, usize, Issue)>,
}

impl<'s> Rounds<'s> {
    fn next(&mut self) -> bool {
        self.count += 1;
        self.count <= MOST_ROUNDS && self.start.elapsed() < if self.count <= FIRST_ROUNDS { TIME * 3 } else { TIME }
    }

    fn valid(&mut self) -> Result<(Sample<'s>, Value), String> {
        let mut root = self.drawer.document();
        compared::relate(&mut self.drawer, &mut root);
        loop {
            let json = root.to_json();
            let issues = (self.judge)(&json);
            if let Some(error) = self.drawer.error.take() {
                return Err(error);
            }
            if issues.is_empty() {
                return Ok((root, json));
            }
            if let Some(issue) = issues.iter().find(|issue| self.is_of_foreign_type(&mut root, issue)) {
                let path = for_each_item(issue.path());
                return Err(format!("cannot make a value of the type of {}. {}", named(&path), advice(&path)));
            }
            self.note(&issues);
            if !self.next() {
                return Err(self.most_refused());
            }
            repair::repair(&mut self.drawer, &mut root, &issues);
        }
    }

    /// Whether it is about a value that nothing is known of. Leaving that out would hide that it is never tested.
    fn is_of_foreign_type(&self, root: &mut Sample<'s>, issue: &Issue) -> bool {
        let place = JsonStep::all_of(issue.path());
        let is_given = self.drawer.given.iter().any(|given| given.is_for(&place));
        let is_unknown = |sample: &mut Sample<'_>| {
            let limits = &sample.limits;
            limits.is_foreign && limits.patterns.is_empty() && limits.format.is_none() && limits.allowed.is_none()
        };
        issue.row.code() == m::INVALID_VALUE.code() && !is_given && root.at(&place).is_some_and(is_unknown)
    }

    fn note(&mut self, issues: &[Issue]) {
        for issue in issues.iter().take(20) {
            let path = for_each_item(issue.path());
            match self.refusals.iter_mut().find(|(other, ..)| *other == path) {
                Some((_, count, last)) => (*count, *last) = (*count + 1, issue.clone()),
                None => self.refusals.push((path, 1, issue.clone())),
            }
        }
    }

    fn most_refused(&self) -> String {
        let Some((path, _, issue)) = self.refusals.iter().max_by_key(|(_, count, _)| count) else {
            return "found no valid value".into();
        };
        let name = named(path);
        let message = issue.message();
        if self.drawer.given.iter().any(|given| given.is_for(&JsonStep::all_of(issue.path()))) {
            return format!(
                "found no valid value for {name}, which {message}. Its values come from `.with`. If they must agree \
                 with other fields, draw those together, and pass each to `.with` as `Just(value)`"
            );
        }
        format!("found no valid value for {name}, which {message}. Check that its rules can be met. {}", advice(path))
    }

    fn one_fault(&mut self) -> Result<Found, String> {
        loop {
            // Each valid document has the whole time, so that a slow one is not taken for an impossible one.
            let so_far = (core::mem::take(&mut self.count), core::mem::replace(&mut self.start, Instant::now()));
            let (valid, _) = self.valid()?;
            (self.count, self.start) = so_far;

            let mut all = Vec::new();
            faults::collect(&valid, &[], &mut self.drawer, &mut all);
            self.drawer.random.shuffle(&mut all);
            for (place, fault) in all.iter().take(FAULTS_PER_DOCUMENT) {
                if !self.next() {
                    return Err("found no input with exactly one fault; check that the rules refuse anything".into());
                }
                let mut root = valid.clone();
                let applied = root.at(place).and_then(|sample| faults::apply(&mut self.drawer, sample, place, fault));
                if let Some(found) = applied.and_then(|()| self.with_one_fault(&mut root, place)) {
                    return Ok(found);
                }
            }
        }
    }

    /// Repairs the values that depend on the changed one, as a repeated password does.
    fn with_one_fault(&mut self, root: &mut Sample<'s>, changed: &[JsonStep]) -> Option<Found> {
        for _ in 0..3 {
            let json = root.to_json();
            let mut issues = (self.judge)(&json);
            if issues.len() <= 1 {
                let issue = issues.pop().filter(|issue| !issue.is_unchecked())?;
                return Some(Found { json, issue: Some(issue) });
            }
            issues.retain(|issue| !changed.starts_with(&JsonStep::all_of(issue.path())));
            if issues.is_empty() {
                break;
            }
            repair::repair(&mut self.drawer, root, &issues);
        }
        None
    }
}

fn named(path: &str) -> String {
    if path.is_empty() { "the whole input".into() } else { format!("`{path}`") }
}

fn advice(path: &str) -> String {
    let path = if path.is_empty() { "field" } else { path };
    format!("To give values of your own, use `.with({path:?}, strategy)`")
}
