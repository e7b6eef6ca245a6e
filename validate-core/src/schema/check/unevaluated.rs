//! `unevaluatedProperties` and `unevaluatedItems`.
//!
//! The walk notes nothing as it goes. This goes through the nodes that apply to the value once more, and strikes out
//! what each of them takes, so only a schema with these keywords pays for them.

use super::{Check, Choice, Object, Pass, Rest, Walker};
use crate::document::de_error::unknown_field;
use crate::document::{Kinds, value};
use crate::graph::Id;
use crate::report::Issue;
use crate::report::message as m;
use crate::validate::sink::Step;
use serde_json::Value;
use std::vec::Vec;

#[derive(Clone)]
pub(in crate::schema) struct Unevaluated {
    /// The node that this is a check of.
    pub owner: Id,
    /// Objects or arrays.
    pub kind: Kinds,
    /// The node for what is left. `None` if nothing may be.
    pub rest: Option<Id>,
}

/// An item or an entry.
#[derive(Clone, Copy)]
pub(in crate::schema) struct Member<'v> {
    pub index: usize,
    pub key: &'v str,
    value: &'v Value,
}

struct Search<'s, 'v> {
    keyword: &'s Unevaluated,
    walker: &'s Walker<'s>,
    value: &'v Value,
    pass: Pass<'s>,
    left: Vec<Member<'v>>,
    /// The objects met, whose names may be suggested.
    objects: Vec<&'s Object>,
    /// Cleared when a limit has ended the walk.
    goes_on: bool,
}

impl<'s, 'v> Search<'s, 'v> {
    #[cfg_attr(unoptimized, inline)]
    fn run(keyword: &'s Unevaluated, walker: &'s Walker<'s>, value: &'v Value, pass: Pass<'s>) -> Self {
        let mut left = Vec::new();
        match value {
            _ if value::kind(value) != keyword.kind => {}
            Value::Object(entries) => {
                // Mostly the properties beside the keyword take every entry. For a verdict, that settles it.
                let beside = if pass.at.is_none() { walker.own_object(keyword.owner) } else { None };
                for (index, (key, value)) in entries.iter().enumerate() {
                    if beside.is_none_or(|object| object.names.get(key).is_none()) {
                        left.push(Member { index, key, value });
                    }
                }
            }
            Value::Array(items) => {
                for value in items {
                    left.push(Member { index: left.len(), key: "", value });
                }
            }
            _ => {}
        }
        let mut search = Self { keyword, walker, value, pass, left, objects: Vec::new(), goes_on: true };
        search.node(keyword.owner);
        search
    }

    /// Keeps the members that pass a test.
    #[cfg_attr(unoptimized, inline)]
    fn keep(&mut self, test: &mut dyn FnMut(&Member<'v>) -> bool) {
        self.left.retain(test);
    }

    /// There is no telling what is left.
    #[cfg_attr(unoptimized, inline)]
    fn give_up(&mut self, goes_on: bool) {
        self.goes_on = goes_on;
        self.left.clear();
    }

    /// A node that must hold counts even if it does not, as its own faults are reported already.
    #[cfg_attr(unoptimized, inline)]
    fn node(&mut self, id: Id) {
        let walker = self.walker;
        let is_object = self.keyword.kind == Kinds::OBJECT;
        if !self.left.is_empty() && !walker.may_step() {
            return self.give_up(walker.too_complex(self.pass));
        }
        for check in &walker.nodes[id].checks {
            match check {
                _ if self.left.is_empty() => return,
                Check::Object(object) if is_object => self.object(object),
                Check::Items(items) if !is_object => {
                    self.keep(&mut |member| items.rest.is_none() && member.index >= items.prefix.len());
                }
                Check::Contains(contains) if !is_object && contains.evaluates => self.contained(contains.item),
                Check::Same(id) => self.node(*id),
                Check::Choice(choice) => self.choice(choice),
                Check::Dependent(nodes) => {
                    for (name, id) in nodes.iter() {
                        if self.value.get(name).is_some() {
                            self.node(*id);
                        }
                    }
                }
                Check::If(condition, outcomes) => {
                    if let Some(id) = outcomes[usize::from(!self.holds(*condition))] {
                        self.node(id);
                    }
                }
                Check::Unevaluated(inner) if inner.kind == self.keyword.kind && id != self.keyword.owner => {
                    self.rest(inner.rest.map_or(Rest::Refused, Rest::Checked));
                }
                _ => {}
            }
        }
    }

    /// What is refused is struck out only so as not to be reported twice.
    #[cfg_attr(unoptimized, inline)]
    fn rest(&mut self, rest: Rest) {
        let reports_all = matches!(self.pass.at, Some(at) if !at.sink.stops_at_first());
        if matches!(rest, Rest::Checked(_)) || rest == Rest::Refused && reports_all {
            self.left.clear();
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn object(&mut self, object: &'s Object) {
        if self.pass.at.is_some() {
            self.objects.push(object);
        }
        self.rest(object.rest);
        // A match that is given up has been reported by the walk.
        self.keep(&mut |member| {
            object.names.get(member.key).is_none()
                && object.patterns.iter().all(|(pattern, _)| pattern.is_match(member.key) == Some(false))
        });
    }

    #[cfg_attr(unoptimized, inline)]
    fn contained(&mut self, id: Id) {
        let walker = self.walker;
        let mut has_doubt = false;
        let Some(below) = walker.enter(self.pass) else { return self.give_up(false) };
        self.keep(&mut |member| {
            let fits = walker.item_fits(id, member.index, member.value, below);
            has_doubt |= fits.is_none();
            fits == Some(false)
        });
        if has_doubt {
            self.give_up(walker.doubt(self.pass));
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn holds(&mut self, id: Id) -> bool {
        let holds = self.walker.try_fit(id, self.value, self.pass);
        match holds {
            Some(true) => self.node(id),
            Some(false) => {}
            None => self.give_up(self.walker.doubt(self.pass)),
        }
        holds == Some(true)
    }

    #[cfg_attr(unoptimized, inline)]
    fn choice(&mut self, choice: &Choice) {
        let mut has_fitted = false;
        for id in self.walker.candidates(choice, self.value) {
            if self.left.is_empty() || has_fitted && choice.exclusive {
                return;
            }
            has_fitted |= self.holds(*id);
        }
        if !has_fitted && !self.left.is_empty() {
            // The value is at fault anyway. It is judged by the branch whose faults are reported, if there is one.
            match self.walker.nearest(choice, self.value, self.pass) {
                Some(id) => self.node(id),
                None => self.left.clear(),
            }
        }
    }
}

impl Walker<'_> {
    #[cfg_attr(unoptimized, inline)]
    fn own_object(&self, id: Id) -> Option<&Object> {
        for check in &self.nodes[id].checks {
            if let Check::Object(object) = check {
                return Some(object);
            }
        }
        None
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    pub(super) fn unevaluated(&self, keyword: &Unevaluated, value: &Value, pass: Pass<'_>) -> bool {
        let Search { left, objects, goes_on, .. } = Search::run(keyword, self, value, pass);
        if left.is_empty() {
            return goes_on;
        }
        let Some(below) = self.enter(pass) else { return false };
        let is_object = keyword.kind == Kinds::OBJECT;
        for member in &left {
            let issue = || match is_object {
                true => {
                    let mut known = Vec::new();
                    for object in &objects {
                        known.append(&mut object.names.to_vec());
                    }
                    unknown_field(member.key, &known)
                }
                false => Issue::of(&m::ABSENT),
            };
            let step = if is_object { Step::Stray(member.key) } else { Step::Index(member.index) };
            let goes_on = below.step(step, &|pass| match keyword.rest {
                Some(id) => self.apply(id, member.value, pass),
                None => pass.refuse(&issue),
            });
            if !goes_on {
                return false;
            }
        }
        true
    }

    /// The members that no other keyword takes. `None` if a limit keeps that from being told.
    #[cfg_attr(unoptimized, inline)]
    pub fn left_over<'v>(&self, keyword: &Unevaluated, value: &'v Value) -> Option<Vec<Member<'v>>> {
        self.unreported(|pass| {
            let search = Search::run(keyword, self, value, pass);
            search.goes_on.then_some(search.left)
        })
    }
}
