//! Smaller documents with the same verdict. It needs no schema, as the decoder confirms each.

use super::bound::{as_integer, from_integer};
use super::given::{Given, for_each_item};
use super::judge::{Found, Judge};
use crate::report::Issue;
use proptest::strategy::ValueTree;
use serde_json::Value;
use std::rc::Rc;
use std::string::String;
use std::vec::Vec;

/// The most places at which a run of one length is cut out, or a character is replaced.
const MOST_CUTS: usize = 32;

pub(super) struct Shrinking {
    /// The smallest document on which the test has failed.
    best: Found,
    /// The one that the test is being run on.
    candidate: Option<Found>,
    /// The value that is being made smaller, counted from the root, and what is still to be tried in its place.
    position: usize,
    replacements: Option<std::vec::IntoIter<Value>>,
    /// Whether anything has shrunk since the last start from the root.
    has_shrunk: bool,
    judge: Judge,
    given: Rc<[Given]>,
}

impl Shrinking {
    pub fn new(best: Found, judge: Judge, given: Rc<[Given]>) -> Self {
        Self { best, candidate: None, position: 0, replacements: None, has_shrunk: false, judge, given }
    }

    fn next_candidate(&mut self) -> Option<Found> {
        loop {
            let mut json = self.best.json.clone();
            let Some(value) = nth(&mut json, &mut self.position.clone()) else {
                if !core::mem::take(&mut self.has_shrunk) {
                    return None;
                }
                self.position = 0;
                continue;
            };
            let Some(replacement) = self.replacements.get_or_insert_with(|| smaller(value).into_iter()).next() else {
                (self.position, self.replacements) = (self.position + 1, None);
                continue;
            };
            *value = replacement;
            if let Some(found) = self.confirmed(json) {
                return Some(found);
            }
        }
    }

    fn confirmed(&self, json: Value) -> Option<Found> {
        let keeps = |given: &Given| {
            let before = given.values_in(&self.best.json);
            given.values_in(&json).iter().all(|value| before.contains(value))
        };
        if !self.given.iter().all(keeps) {
            return None;
        }
        let mut issues = (self.judge)(&json);
        let fault = |issue: &Issue| (for_each_item(issue.path()), String::from(issue.code()));
        let is_same = issues.iter().map(fault).eq(self.best.issue.iter().map(fault));
        is_same.then(|| Found { json, issue: issues.pop() })
    }
}

impl ValueTree for Shrinking {
    type Value = Found;

    fn current(&self) -> Found {
        self.candidate.as_ref().unwrap_or(&self.best).clone()
    }

    /// The test has failed on the current document.
    fn simplify(&mut self) -> bool {
        if let Some(failed) = self.candidate.take() {
            (self.best, self.replacements, self.has_shrunk) = (failed, None, true);
        }
        self.candidate = self.next_candidate();
        self.candidate.is_some()
    }

    /// The test has passed on it. After the last candidate, the best document is the current one again.
    fn complicate(&mut self) -> bool {
        let had_candidate = self.candidate.is_some();
        if had_candidate {
            self.candidate = self.next_candidate();
        }
        had_candidate
    }
}

/// The value that comes after `skip` others, with each container before what is in it.
fn nth<'v>(value: &'v mut Value, skip: &mut usize) -> Option<&'v mut Value> {
    let Some(left) = skip.checked_sub(1) else { return Some(value) };
    *skip = left;
    match value {
        Value::Array(items) => items.iter_mut().find_map(|item| nth(item, skip)),
        Value::Object(members) => members.values_mut().find_map(|member| nth(member, skip)),
        _ => None,
    }
}

/// Values that are simpler, the simplest first.
fn smaller(value: &Value) -> Vec<Value> {
    match value {
        Value::Null | Value::Bool(false) => Vec::new(),
        Value::Bool(true) => std::vec![false.into()],
        Value::Number(_) => smaller_numbers(value),
        Value::String(text) => smaller_texts(text).into_iter().map(Value::from).collect(),
        Value::Array(items) => shorter(items).into_iter().map(Value::from).collect(),
        Value::Object(members) => {
            let members: Vec<_> = members.clone().into_iter().collect();
            shorter(&members).into_iter().map(Value::from_iter).collect()
        }
    }
}

fn smaller_numbers(value: &Value) -> Vec<Value> {
    let Some(integer) = as_integer(value) else {
        let number = value.as_f64().unwrap_or_default();
        let with_digits = |scale: f64| (number * scale).trunc() / scale;
        let shorter = [1.0, 10.0, 100.0].map(with_digits).into_iter().filter(|other| other.abs() < number.abs());
        let whole = (number.abs() < 1e15).then_some(Value::from(number as i64));
        return [Value::from(0)].into_iter().chain(whole).chain(shorter.map(Value::from)).collect();
    };
    let halves = core::iter::successors(Some(integer), |step| Some(step / 2)).take_while(|step| *step != 0);
    // Small steps reach the next multiple of a small number.
    let steps =
        halves.chain((2..=MOST_CUTS as i128).filter(|step| *step < integer.abs()).map(|it| it * integer.signum()));
    steps.map(|step| from_integer(integer - step)).collect()
}

fn smaller_texts(text: &str) -> Vec<String> {
    const SIMPLEST: [char; 3] = ['a', 'A', '0'];
    let characters: Vec<_> = text.chars().collect();
    let mut texts: Vec<String> = shorter(&characters).into_iter().map(String::from_iter).collect();
    for (rank, simple) in SIMPLEST.into_iter().enumerate() {
        let is_as_simple = |c: &char| SIMPLEST[..=rank].contains(c);
        let others: Vec<_> = (0..characters.len()).filter(|index| !is_as_simple(&characters[*index])).collect();
        if others.len() > 1 {
            texts.push(characters.iter().map(|c| if is_as_simple(c) { *c } else { simple }).collect());
        }
        for index in others.into_iter().take(MOST_CUTS) {
            texts.push(characters[..index].iter().chain([&simple]).chain(&characters[index + 1..]).collect());
        }
    }
    texts
}

/// The list without all of it, without each half, each quarter and so on.
fn shorter<T: Clone>(list: &[T]) -> Vec<Vec<T>> {
    let runs = core::iter::successors(Some(list.len()), |run| Some(run / 2)).take_while(|run| *run > 0);
    let cuts = if list.len() > 1000 { 2 } else { MOST_CUTS };
    let without = |start: usize, run: usize| [&list[..start], &list[(start + run).min(list.len())..]].concat();
    runs.flat_map(|run| (0..list.len()).step_by(run).take(cuts).map(move |start| without(start, run))).collect()
}
