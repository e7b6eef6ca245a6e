//! What a rule of the user's may return.

use crate::report::message as m;
use crate::report::{Issue, Report};
use alloc::vec::Vec;

/// What a rule may return.
pub trait RuleOutput {
    /// Hands over each issue.
    fn issues(self, take: impl FnMut(Issue));

    /// The issues as a list.
    fn collect(self) -> Vec<Issue>
    where
        Self: Sized,
    {
        let mut issues = Vec::new();
        self.issues(|issue| issues.push(issue));
        issues
    }
}

impl RuleOutput for bool {
    #[inline]
    fn issues(self, mut take: impl FnMut(Issue)) {
        if !self {
            take(Issue::of(&m::CUSTOM));
        }
    }
}

impl RuleOutput for Result<(), Issue> {
    #[inline]
    fn issues(self, mut take: impl FnMut(Issue)) {
        if let Err(issue) = self {
            take(issue);
        }
    }
}

impl RuleOutput for Result<(), Report> {
    fn issues(self, mut take: impl FnMut(Issue)) {
        match self {
            Ok(()) => {}
            Err(report) if report.is_empty() => false.issues(take),
            Err(report) => report.into_iter().for_each(&mut take),
        }
    }
}
