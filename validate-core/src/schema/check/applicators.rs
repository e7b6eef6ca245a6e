//! The keywords that apply subschemas on a condition.

use super::Matcher;
use crate::document::de_error::unknown_field;
use crate::document::names::NameTable;
use crate::document::{Doc, Kinds, View};
use crate::graph::walk::survey::Edge;
use crate::graph::walk::{Pass, Walker, entry, undropped};
use crate::graph::{Id, Keyword, Rest};
use crate::report::Issue;
use crate::report::message as m;
use crate::validate::sink::Step;
use core::ops::RangeInclusive;
use serde_json::Value;
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

pub(in crate::schema) enum Applicator {
    Patterned(Patterned),
    /// A node for each key.
    Keys(Id),
    /// Nodes for the whole object, each if a key is there.
    Dependent(Vec<(String, Id)>),
    /// `evaluates` is whether `unevaluatedItems` passes over the items that fit.
    Contains {
        item: Id,
        wanted: RangeInclusive<usize>,
        evaluates: bool,
    },
    Not(Id),
    /// The condition, and the nodes for when it holds and when it does not.
    If(Id, [Option<Id>; 2]),
}

/// `patternProperties`, with the `additionalProperties` beside it.
pub(in crate::schema) struct Patterned {
    pub patterns: Vec<(Arc<Matcher>, Id)>,
    /// The names in `properties`.
    pub declared: NameTable,
    pub rest: Rest,
}

impl Patterned {
    /// Gives the nodes of the patterns that a key matches, and tells whether it belongs to the rest.
    #[inline]
    fn sort(&self, key: &str, walker: &Walker<'_>, pass: &Pass<'_>, mut each: impl FnMut(Id)) -> bool {
        let mut is_rest = self.rest != Rest::Ignored;
        for (pattern, id) in &self.patterns {
            if pattern.decide(key, walker, pass) == Some(true) {
                is_rest = false;
                each(*id);
            }
        }
        is_rest && self.declared.get(key).is_none()
    }

    pub fn matches(&self, key: &str, walker: &Walker<'_>, pass: &Pass<'_>) -> bool {
        self.patterns.iter().any(|(pattern, _)| pattern.decide(key, walker, pass) == Some(true))
    }

    #[inline(never)]
    fn check(&self, walker: &Walker<'_>, doc: &Doc<'_>, pass: &Pass<'_>) {
        // Where issues are read, those of the rest come first, next to those of the properties.
        let is_split = pass.at.sink.keeps() && self.rest != Rest::Ignored;
        let rounds: &[_] = if is_split { &[(false, true), (true, false)] } else { &[(true, true)] };
        for &(takes_matches, takes_rest) in rounds {
            each_entry(doc, pass, |key, value| {
                let at = pass.at.step(Step::Stray(key));
                // A property and any number of patterns may each walk the same value, so this counts as a step.
                let check = |id| {
                    if walker.at_a_glance(id, value) != Some(true) {
                        walker.apply(id, value, &pass.below(&at));
                    }
                };
                let is_rest = self.sort(key, walker, &pass.at(&at), |id| {
                    if takes_matches {
                        check(id);
                    }
                });
                match self.rest {
                    _ if !(is_rest && takes_rest) => {}
                    Rest::Checked(id) => check(id),
                    _ => walker.refuse_with(&pass.at(&at), || unknown_field(key, self.declared.iter())),
                }
            });
        }
    }
}

/// Gives the entries of an object until the walk is over.
#[inline(always)]
fn each_entry(doc: &Doc<'_>, pass: &Pass<'_>, mut each: impl FnMut(&str, &Doc<'_>)) {
    match doc {
        Doc::Json(Value::Object(entries)) => {
            entries.iter().take_while(|_| !pass.is_over()).for_each(|(key, value)| each(key, &undropped(value)))
        }
        _ => doc.entries().take_while(|_| !pass.is_over()).for_each(|(key, value)| each(key.text(), &value)),
    }
}

impl Applicator {
    /// The types of value that can fail it.
    pub fn concerns(&self) -> Kinds {
        match self {
            Self::Patterned(_) | Self::Keys(_) | Self::Dependent(_) => Kinds::OBJECT,
            Self::Contains { .. } => Kinds::ARRAY,
            Self::If(_, [None, None]) => Kinds::NONE,
            Self::Not(_) | Self::If(..) => Kinds::ALL,
        }
    }
}

/// Whether an item fits a node.
pub(super) fn item_fits(walker: &Walker<'_>, id: Id, index: usize, item: &Doc<'_>, pass: &Pass<'_>) -> Option<bool> {
    walker.decide(id, item, pass.below(&pass.at.step(Step::Index(index))))
}

#[inline(never)]
fn keys(walker: &Walker<'_>, id: Id, doc: &Doc<'_>, pass: &Pass<'_>) {
    each_entry(doc, pass, |key, _| {
        walker.descend(id, &Doc::Key(key), Step::OfKey, pass.at(&pass.at.step(Step::Stray(key))))
    });
}

#[inline(never)]
fn dependent(walker: &Walker<'_>, nodes: &[(String, Id)], doc: &Doc<'_>, pass: &Pass<'_>) {
    let has = |name: &str| match doc {
        Doc::Json(Value::Object(entries)) => entry(entries, name).is_some(),
        _ => doc.entry(name).is_some(),
    };
    nodes.iter().filter(|(name, _)| !pass.is_over() && has(name)).for_each(|(_, id)| walker.apply(*id, doc, pass));
}

#[inline(never)]
fn contains(walker: &Walker<'_>, id: Id, wanted: &RangeInclusive<usize>, doc: &Doc<'_>, pass: &Pass<'_>) {
    let mut count = 0;
    for (index, item) in doc.items().enumerate() {
        if count >= *wanted.start() && *wanted.end() == usize::MAX {
            return;
        }
        let Some(fits) = item_fits(walker, id, index, &item, pass) else { return };
        count += usize::from(fits);
    }
    if count < *wanted.start() {
        walker.refuse_with(pass, || Issue::with(&m::MIN_CONTAINS, *wanted.start()));
    } else if count > *wanted.end() {
        walker.refuse_with(pass, || Issue::with(&m::MAX_CONTAINS, *wanted.end()));
    }
}

impl Keyword for Applicator {
    fn check(&self, walker: &Walker<'_>, doc: &Doc<'_>, pass: &Pass<'_>) {
        match self {
            Self::Patterned(patterned) => patterned.check(walker, doc, pass),
            Self::Keys(id) => keys(walker, *id, doc, pass),
            Self::Dependent(nodes) => dependent(walker, nodes, doc, pass),
            Self::Contains { item, wanted, .. } if matches!(doc.view(), View::Array) => {
                contains(walker, *item, wanted, doc, pass)
            }
            Self::Not(id) if walker.decide(*id, doc, *pass) == Some(true) => {
                walker.refuse_with(pass, || Issue::of(&m::NOT))
            }
            Self::If(condition, outcomes) if *outcomes != [None, None] => {
                if let Some(id) = walker.decide(*condition, doc, *pass).and_then(|holds| outcomes[usize::from(!holds)])
                {
                    walker.apply(id, doc, pass);
                }
            }
            _ => {}
        }
    }

    fn edges<'g, 'd>(&'g self, walker: &Walker<'g>, doc: &Doc<'d>, each: &mut dyn FnMut(Edge<'g, 'd>)) {
        let here = |id: Id| Edge::Here(id, doc.clone());
        match self {
            Self::Patterned(patterned) => {
                for (key, value) in doc.entries() {
                    let mut link = |id| each(Edge::Entry(id, key.clone(), value.clone(), None));
                    let is_rest = walker.unreported(|pass| patterned.sort(key.text(), walker, &pass, &mut link));
                    if let (Rest::Checked(id), true) = (patterned.rest, is_rest) {
                        link(id);
                    }
                }
            }
            Self::Dependent(nodes) => {
                nodes.iter().filter(|(name, _)| doc.entry(name).is_some()).for_each(|(_, id)| each(here(*id)))
            }
            Self::If(condition, outcomes) => {
                outcomes[usize::from(!walker.fits(*condition, doc))].into_iter().map(here).for_each(each)
            }
            _ => {}
        }
    }

    fn in_place(&self) -> Vec<Id> {
        match self {
            Self::Dependent(nodes) => nodes.iter().map(|(_, id)| *id).collect(),
            Self::Not(id) => std::vec![*id],
            Self::If(condition, outcomes) => outcomes.iter().flatten().copied().chain([*condition]).collect(),
            _ => Vec::new(),
        }
    }
}
