//! What shows that a value is meant for a type: one of its words, a tag, or the keys that it cannot do without.

use super::clause::Clause;
use super::node::Graph;
use crate::collect::CollectVec;
use crate::document::de_error::TypeHint;
use crate::report::message as m;
use crate::report::{Issue, Origin};
use crate::validate::Check;
use crate::validate::info::{Field, Tagging};
use crate::validate::plan::{Plan, PlanFor};
use crate::validate::shape::Id;
use std::vec::Vec;

/// How many enums and flattened fields are followed for one answer. A type may contain itself in place.
const FUEL: usize = 256;

/// The names of an enum's variants.
#[derive(Default)]
pub(super) struct Words {
    /// Those that a message offers.
    pub names: Vec<&'static str>,
    /// Those and their aliases.
    pub accepted: Vec<&'static str>,
}

impl Words {
    pub fn add(&mut self, other: &Self) {
        add_new(&mut self.names, &other.names);
        add_new(&mut self.accepted, &other.accepted);
    }
}

/// A key whose value is one of a few words: a tag, or a field of an enum's type.
pub(super) struct KeyWithWords {
    pub key: &'static str,
    pub words: Words,
    /// The node of the field, unless it is a tag.
    pub field: Option<Id>,
}

/// The keys that an object needs.
#[derive(Default)]
pub(super) struct Needs {
    /// It needs each of these.
    all: Vec<&'static str>,
    /// And one of these, if there are any.
    any: Vec<&'static str>,
}

impl Needs {
    /// An issue at each key that is surely needed, or else one that names the keys to choose from.
    pub fn issues(&self) -> Vec<Issue> {
        if self.all.is_empty() {
            return self.choice().into_iter().collect_vec();
        }
        self.all.iter().map(|key| Issue::of(&m::MISSING).at(*key)).collect_vec()
    }

    fn choice(&self) -> Option<Issue> {
        let issue = Issue::with(&m::AT_LEAST_ONE, self.any.clone()).with_code(m::MISSING.code());
        (!self.any.is_empty()).then(|| issue.with_origin(Origin::Type))
    }
}

fn add_new(all: &mut Vec<&'static str>, more: &[&'static str]) {
    for name in more {
        if !all.contains(name) {
            all.push(name);
        }
    }
}

impl Graph {
    /// The words of an enum that is written as one, and takes no other text.
    pub(super) fn words(&self, id: Id) -> Option<Words> {
        self.words_within(id, &mut { FUEL })
    }

    fn words_within(&self, id: Id, fuel: &mut usize) -> Option<Words> {
        *fuel = fuel.checked_sub(1)?;
        let core = self.core(id);
        if self.is_leaf(core) {
            let TypeHint::Enum(names) = self.probed(core)?.want? else { return None };
            return Some(Words { names: names.to_vec(), accepted: names.to_vec() });
        }
        match &self[core].clauses[..] {
            [Clause::Tagged(tagged)] if tagged.tag().is_none() && tagged.cases.iter().all(|it| !it.variant.other) => {
                Some(Words { names: tagged.names(), accepted: tagged.accepted_names() })
            }
            [Clause::Choice(choice)] => {
                let mut all = Words::default();
                for branch in &choice.branches {
                    all.add(&self.words_within(*branch, fuel).unwrap_or_default());
                }
                (!all.names.is_empty()).then_some(all)
            }
            _ => None,
        }
    }

    pub(super) fn keys_with_words(&self, id: Id) -> Vec<KeyWithWords> {
        let core = self.core(id);
        let mut keys = Vec::new();
        match &self[core].clauses[..] {
            _ if self.is_leaf(core) => {}
            [Clause::Object(object)] => {
                for property in &object.properties {
                    if let Some(field) = property.field.filter(|field| !field.has(Field::FLATTENED | Field::SKIPPED))
                        && let Some(words) = self.words(property.node)
                    {
                        keys.push(KeyWithWords { key: field.wire.name, words, field: Some(property.node) });
                    }
                }
            }
            [Clause::Tagged(tagged)] if tagged.cases.iter().all(|case| !case.variant.other) => {
                let words = Words { names: tagged.names(), accepted: tagged.accepted_names() };
                keys.extend(tagged.tag().map(|key| KeyWithWords { key, words, field: None }));
            }
            _ => {}
        }
        keys
    }

    /// What an object needs to be a value of one of these nodes.
    pub(super) fn needs_of_any(&self, ids: &[Id]) -> Needs {
        self.shared_needs(ids, &mut { FUEL })
    }

    fn shared_needs(&self, ids: &[Id], fuel: &mut usize) -> Needs {
        let each = ids.iter().map(|id| self.needs(*id, fuel)).collect_vec();
        let mut shared = Needs::default();
        for needs in &each {
            let is_shared = |key: &&'static str| each.iter().all(|other| other.all.contains(key));
            add_new(&mut shared.all, &needs.all.iter().copied().filter(is_shared).collect_vec());
            add_new(&mut shared.any, needs.all.get(..1).unwrap_or(&needs.any));
        }
        shared
    }

    fn needs(&self, id: Id, fuel: &mut usize) -> Needs {
        let mut needs = Needs::default();
        let Some(left) = fuel.checked_sub(1) else { return needs };
        *fuel = left;
        let core = self.core(id);
        match &self[core].clauses[..] {
            // Of a struct without the derive, it is not known which fields may be left out.
            _ if self.is_leaf(core) => {
                if let Some(TypeHint::Struct(names) | TypeHint::Enum(names)) = self.probed(core).and_then(|it| it.want)
                {
                    needs.any = names.to_vec();
                }
            }
            [Clause::Object(object)] => {
                for property in object.properties.iter().filter(|it| it.required && !self.is_optional(it.node)) {
                    if property.has(Field::FLATTENED) {
                        let inner = self.needs(property.node, fuel);
                        add_new(&mut needs.all, &inner.all);
                        add_new(&mut needs.any, &inner.any);
                    } else {
                        needs.all.extend(property.field.map(|field| field.wire.name));
                    }
                }
            }
            [Clause::Tagged(tagged)] if matches!(tagged.tagging, Tagging::External) => needs.any = tagged.names(),
            [Clause::Tagged(tagged)] => needs.all.extend(tagged.tag()),
            [Clause::Choice(choice)] => return self.shared_needs(&choice.branches, fuel),
            _ => {}
        }
        needs
    }

    /// The issue of a value of the root's type that is flattened and is not there. It has no name but its keys.
    fn missing_flattened(&self) -> Option<Issue> {
        let needs = self.needs(self.root, &mut { FUEL });
        if needs.all.is_empty() { needs.choice() } else { Some(Issue::with(&m::MISSING_FIELDS, needs.all)) }
    }
}

/// Reports the verdict of `required` on a flattened field.
pub fn required_keys<F, C: 'static, P: Plan<F, C>>(check: &Check<'_, C>, _: PlanFor<F, P>, verdict: Result<(), Issue>) {
    if let Err(issue) = verdict {
        let named = if check.place.sink.keeps() { Graph::of::<F, C, P>().missing_flattened() } else { None };
        check.report(named.unwrap_or(issue));
    }
}
