//! Whether a type without the derive would show its value itself.
//!
//! Nothing says that `secrecy::Secret<String>` is a secret and that `ipnet::IpNet` is not, except what their `Debug`
//! prints. So a scalar of such a type is shown only if that, or the type's own error, has the value in it. A container
//! is never shown, since a derived `Debug` also prints a field that is marked `secret`.

use crate::collect::CollectVec;
use crate::document::de_error::{DeErrorKind, TypeHint};
use crate::document::{Cursor, Kinds, MAX_DEPTH, View, value};
use crate::graph::walk::{Options, Walker};
use crate::graph::{Graph, Id, Node};
use serde_json::Value;
use std::string::{String, ToString};
use std::vec::Vec;

/// Made-up values of the usual forms, which no `Debug` prints by chance.
const SAMPLES: &[&str] = &[
    "zqxjkvwbfh",
    "47218936",
    "47218936s",
    "47.21.89.36/32",
    "47.21.89.36",
    "4721.89.36",
    "https://zqxjkvwbfh.example/",
    "zqxjkvwbfh@example.com",
    "+4721893600",
    "4721-08-19",
    "21:47:36",
    "4721-08-19T21:47:36Z",
    "47218936-4721-4893-8472-189364721893",
];

/// What a type lets out of one value.
#[derive(PartialEq)]
pub(super) enum Disclosure {
    Shows,
    /// It refuses the value, with a reason that does not quote it.
    Refuses,
    ContainsDerived,
}

impl Graph {
    /// The leaf to ask about the values of this node, unless we know all the types that they consist of.
    pub(super) fn foreign_leaf(&self, id: Id) -> Option<Id> {
        let node = &self[id];
        let is_leaf = self.is_leaf(id) && node.typed.as_ref().is_some_and(|typed| !typed.is_known);
        let leaf = node.typed.as_ref()?.as_leaf.or(is_leaf.then_some(id))?;
        let is_foreign = |node: &Node| node.typed.as_ref().is_some_and(|typed| typed.is_foreign);
        let mut reached = self.reached_by(id, &Node::below).into_iter().zip(&self.nodes);
        (is_foreign(node) || reached.any(|(is_reached, node)| is_reached && is_foreign(node))).then_some(leaf)
    }

    /// Whether some value of this node may have a secret in it that we cannot see.
    pub fn may_conceal(&self, id: Id) -> bool {
        let Some(typed) = self[id].typed.as_ref().filter(|typed| !typed.is_known) else { return false };
        if !self.is_leaf(id) && typed.as_leaf.is_none() {
            return false;
        }
        match self.probed(id).and_then(|probed| probed.want) {
            // A type parameter under `skip` cannot even be asked.
            None => typed.is_foreign,
            Some(TypeHint::Kinds(Kinds::BOOLEAN | Kinds::NULL)) => false,
            Some(TypeHint::Enum(names)) if self.is_leaf(id) => {
                !names.iter().all(|name| self.decodes(typed, &(*name).into()))
            }
            Some(want)
                if self.is_leaf(id) && want != TypeHint::BYTES && want.kinds().has(Kinds::OBJECT | Kinds::ARRAY) =>
            {
                true
            }
            Some(_) => self.foreign_leaf(id).is_some_and(|leaf| self.shows_samples(leaf) != Some(true)),
        }
    }

    /// Whether the type prints some sample. `None` if it takes none of them.
    fn shows_samples(&self, leaf: Id) -> Option<bool> {
        let typed = self[leaf].typed.as_ref()?;
        *typed.shows_samples.get_or_init(|| {
            // Its few values are written in the type, as the names of variants are.
            if self.integers(leaf).is_some() {
                return Some(true);
            }
            let shows = |sample: Value| {
                let tree = value::to_tree(&sample, MAX_DEPTH).ok()?;
                let walker = Walker::new(self, &tree, Options::DEFAULT);
                let printed = typed.debug(&walker, &walker.cursor(0)).ok()?;
                Some(has_words(&printed.0, &sample.to_string()))
            };
            // `None` is less than `Some(false)`, and that than `Some(true)`.
            let mut verdict = shows(47_218_936.into()).max(shows(47_218.into()));
            for text in SAMPLES {
                verdict = verdict.max(shows((*text).into()));
            }
            verdict
        })
    }

    /// What the type at `leaf` lets out of a scalar.
    pub(super) fn disclosure<'a>(&self, leaf: Id, walker: &'a Walker<'a>, cursor: &Cursor<'a>) -> Disclosure {
        let text = match cursor.view() {
            View::Null | View::Bool(_) => return Disclosure::Shows,
            View::Number(number) => number.to_string(),
            View::Text(text) => text.to_string(),
            _ => return Disclosure::ContainsDerived,
        };
        let (Some(typed), want) = (&self[leaf].typed, self.probed(leaf).and_then(|probed| probed.want)) else {
            return Disclosure::ContainsDerived;
        };
        if matches!(want, Some(TypeHint::Enum(_))) || self.integers(leaf).is_some() {
            return Disclosure::Shows;
        }
        let samples = self.shows_samples(leaf);
        let (is_shown, otherwise) = match typed.debug(walker, cursor) {
            _ if samples == Some(false) => return Disclosure::ContainsDerived,
            Ok(printed) => {
                // A quantity is printed in other units than it was written in: `5m` as `300s`.
                let is_quantity = text.len() <= 16 && text.starts_with(|c: char| c.is_ascii_digit());
                (has_words(&printed.0, &text) || is_quantity && samples == Some(true), Disclosure::ContainsDerived)
            }
            Err(refusal) => {
                let is_quoted =
                    matches!(refusal.why(), DeErrorKind::Settled(.., Some(reason)) if has_words(&reason.0, &text));
                (is_quoted || samples == Some(true), Disclosure::Refuses)
            }
        };
        if is_shown { Disclosure::Shows } else { otherwise }
    }
}

/// Whether each run of letters and each run of digits in `value` is in `printed`, in that order and in any case.
fn has_words(printed: &str, value: &str) -> bool {
    let (printed, value): (String, Vec<char>) = (printed.to_lowercase(), value.to_lowercase().chars().collect_vec());
    let class = |c: &char| (c.is_alphanumeric(), c.is_numeric());
    let mut words = value.chunk_by(|a, b| class(a) == class(b)).filter(|run| run[0].is_alphanumeric()).peekable();
    let has_any = words.peek().is_some();
    let rest = words.try_fold(&*printed, |rest, word| Some(rest.split_once(&String::from_iter(word))?.1));
    rest.is_some() && (has_any || printed.contains(&String::from_iter(&value)))
}
