//! What the rules of one input ask that a browser can check too.

use super::pattern;
use crate::graph::{Graph, Id};
use crate::report::Param;
use crate::rules::bounds::Op;
use crate::rules::formats::table::Format;
use crate::validate::info::{Relation, RuleInfo};
use std::string::{String, ToString};
use std::vec::Vec;

/// Up to here, a browser's numbers are exact.
const MAX_EXACT: f64 = (1_u64 << 53) as f64;

#[derive(Default)]
pub(super) struct Constraints {
    bounds: Vec<(Op, f64)>,
    pub formats: Vec<Format>,
    pub patterns: Vec<String>,
    /// From the first `multiple_of`.
    pub step: Option<f64>,
    /// A file's content types, as `accept` lists them.
    pub accept: Option<String>,
    /// The first and the last day, as `min` and `max`.
    pub days: Vec<(&'static str, String)>,
    pub must_be_true: bool,
    /// Whether a rule other than a bound refuses empty text.
    pub needs_text: bool,
}

impl Constraints {
    /// Adds a rule that is written on the node `owner`.
    pub fn add(&mut self, graph: &Graph, owner: Id, rule: &RuleInfo) {
        match rule {
            RuleInfo::Bound(op, bound) => {
                self.bounds.extend(graph.shown_bound(bound).and_then(exact).map(|bound| (*op, bound)));
            }
            RuleInfo::Relation(relation, argument) => {
                if let Some(argument) = graph.shown_argument(owner, *relation, argument) {
                    self.add_relation(*relation, argument);
                }
            }
            RuleInfo::Format(format) => {
                self.formats.push(*format);
                self.needs_text |= !format.takes_empty_text();
            }
            RuleInfo::All(rules) | RuleInfo::Worded(rules) => {
                rules.iter().for_each(|rule| self.add(graph, owner, rule))
            }
            RuleInfo::Reused(info) => info().rules.iter().for_each(|rule| self.add(graph, owner, rule)),
            RuleInfo::Time(tense) => self.days.extend(tense.attribute()),
            // `Input` reads these, as they hold for a type of any kind, or for the inputs below this one.
            RuleInfo::Present(_) | RuleInfo::Each(_) | RuleInfo::Field(..) => {}
            // A form may show a stored value, which the browser must let through as it is.
            RuleInfo::OnChange(_) => {}
            // HTML has no attribute for these.
            RuleInfo::Bytes(..)
            | RuleInfo::Utf16(..)
            | RuleInfo::Exists(_)
            | RuleInfo::Schemes(_)
            | RuleInfo::Finite
            | RuleInfo::Unique
            | RuleInfo::UniqueBy(_)
            | RuleInfo::Count(..)
            | RuleInfo::Group(..)
            | RuleInfo::Keys(_)
            | RuleInfo::Any(_)
            | RuleInfo::Not(_)
            | RuleInfo::When { .. }
            | RuleInfo::Opaque
            | RuleInfo::OpaqueLimit { .. }
            | RuleInfo::Sanitizer(_)
            | RuleInfo::RunTime(_) => {}
        }
    }

    fn add_relation(&mut self, relation: Relation, argument: Param) {
        let is_empty = |text: &Param| text.as_str() == Some("");
        match relation {
            Relation::Eq => {
                self.must_be_true |= argument == Param::Bool(true);
                self.needs_text |= !is_empty(&argument);
            }
            Relation::Contains | Relation::StartsWith | Relation::EndsWith => self.needs_text |= !is_empty(&argument),
            Relation::OneOf => self.needs_text |= matches!(argument, Param::List(all) if !all.iter().any(is_empty)),
            Relation::Pattern => {
                self.needs_text |= argument.as_str().is_some_and(pattern::needs_text);
                self.patterns.extend(argument.as_str().map(String::from));
            }
            Relation::MultipleOf => self.step = self.step.or(exact(argument).filter(|step| *step > 0.0)),
            Relation::ContentType => {
                self.accept.get_or_insert_with(|| argument.to_string().replace(", ", ","));
            }
            Relation::UuidVersion => self.needs_text = true,
            // Whether a parser takes empty text is known only by running it.
            Relation::Parses => {}
            Relation::Ne | Relation::NoneOf | Relation::DoesNotContain => {}
        }
    }

    /// The least and the greatest number or length. An exclusive bound on a fraction is loosened to an inclusive one.
    pub fn range(&self, is_whole: bool) -> (f64, f64) {
        let mut min = f64::NEG_INFINITY;
        let mut max = f64::INFINITY;
        for &(op, bound) in &self.bounds {
            match op {
                Op::Gt if is_whole => min = min.max(bound.floor() + 1.0),
                Op::Lt if is_whole => max = max.min(bound.ceil() - 1.0),
                Op::Min | Op::Gt => min = min.max(bound),
                Op::Max | Op::Lt => max = max.min(bound),
                Op::Len => (min, max) = (min.max(bound), max.min(bound)),
            }
        }
        if is_whole { (min.ceil(), max.floor()) } else { (min, max) }
    }
}

/// The number as a browser reads it, unless that would round it.
pub(super) fn exact(number: Param) -> Option<f64> {
    number.as_number()?.to_string().parse().ok().filter(|number: &f64| number.abs() < MAX_EXACT)
}
