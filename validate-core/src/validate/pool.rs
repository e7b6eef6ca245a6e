//! Runs the async rules of one round a few at a time, on any executor.

use super::batch_rule::{BatchTask, BatchValue, Kept};
use super::sink::Limits;
use super::tasks::Work;
use crate::report::Issue;
use crate::report::message as m;
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::pin::Pin;
use core::task::{Context, Poll};

/// The issues that rules have found, each list with the key of its value.
type Answers<K> = Vec<(K, Vec<Issue>)>;

/// One call of a rule.
type Job<'v, K> = Pin<Box<dyn Future<Output = Answers<K>> + Send + 'v>>;

/// The async rules that a round has met.
pub(crate) struct Met<'v, K> {
    pub works: Vec<(K, Work<'v>)>,
    /// The batch rules that more values may reach once other async rules have answered.
    pub growing: BTreeSet<&'static str>,
}

/// The values of one call of a batch rule.
struct Group<'v, K> {
    site: &'static str,
    keys: Vec<K>,
    values: Vec<Kept<'v>>,
    start: Box<dyn FnOnce(Vec<Kept<'v>>) -> BatchTask<'v> + Send + 'v>,
}

impl<'v, K: Send + 'v> Group<'v, K> {
    fn into_job(self) -> Job<'v, K> {
        let Self { keys, values, start, .. } = self;
        Box::pin(async move {
            let outage = match start(values).await {
                Ok(issues) if issues.len() == keys.len() => return keys.into_iter().zip(issues).collect(),
                Ok(issues) => Issue::unchecked(alloc::format!(
                    "a `custom_batch` rule gave {} answers for {} values",
                    issues.len(),
                    keys.len()
                )),
                Err(issue) if issue.is(&m::UNCHECKED) => issue,
                Err(issue) => Issue::unchecked(issue),
            };
            // It is told once. The other values stay without an answer, and so have not passed.
            keys.into_iter().zip([alloc::vec![outage]]).collect()
        })
    }
}

pub(crate) struct Pool<'v, K> {
    waiting: alloc::vec::IntoIter<Job<'v, K>>,
    running: Vec<Job<'v, K>>,
    answers: Answers<K>,
    concurrency: usize,
    /// How many more issues the report has room for, and one to show that it is truncated.
    wanted: usize,
}

impl<'v, K: Send + 'v> Pool<'v, K> {
    pub fn new(met: Met<'v, K>, limits: Limits) -> Self {
        let mut singles: Vec<Job<'v, K>> = Vec::new();
        let mut groups = Vec::new();
        let mut positions = BTreeMap::new();
        for (key, work) in met.works {
            match work {
                Work::Single(task) => singles.push(Box::pin(async move { alloc::vec![(key, task.await)] })),
                Work::Batched(BatchValue { group, value, start }) => {
                    let position = *positions.entry(group).or_insert(groups.len());
                    if position == groups.len() {
                        groups.push(Group { site: group.0, keys: Vec::new(), values: Vec::new(), start });
                    }
                    groups[position].keys.push(key);
                    groups[position].values.push(value);
                }
            }
        }
        // A batch that may grow is left to a later round, so that it is one call. Something must run, though.
        let is_complete = |group: &Group<'v, K>| !met.growing.contains(group.site);
        if !singles.is_empty() || groups.iter().any(is_complete) {
            groups.retain(is_complete);
        }
        let jobs: Vec<_> = groups.into_iter().map(Group::into_job).chain(singles).collect();
        let wanted = limits.issues.saturating_add(1);
        Self {
            waiting: jobs.into_iter(),
            running: Vec::new(),
            answers: Vec::new(),
            concurrency: limits.concurrency,
            wanted,
        }
    }
}

impl<K: Unpin> Future for Pool<'_, K> {
    type Output = Answers<K>;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.get_mut();
        let mut at = 0;
        loop {
            if at == this.running.len() {
                let has_room = at < this.concurrency && this.wanted > 0;
                match has_room.then(|| this.waiting.next()).flatten() {
                    Some(job) => this.running.push(job),
                    None if at == 0 => return Poll::Ready(core::mem::take(&mut this.answers)),
                    None => return Poll::Pending,
                }
            }
            let Poll::Ready(answers) = this.running[at].as_mut().poll(cx) else {
                at += 1;
                continue;
            };
            drop(this.running.swap_remove(at));
            for (key, issues) in answers {
                this.wanted = this.wanted.saturating_sub(issues.len());
                // What kept one rule from checking, such as a database that is down, is likely to meet the others.
                if issues.iter().any(|issue| issue.is(&m::UNCHECKED)) {
                    this.waiting = Vec::new().into_iter();
                }
                this.answers.push((key, issues));
            }
        }
    }
}
