//! `unevaluatedProperties` and `unevaluatedItems`.
//!
//! The walk notes nothing as it goes. This goes through the nodes that apply to the value once more, and strikes out
//! what each of them takes, so only a schema with these keywords pays for them.

use super::applicators::{Applicator, item_fits};
use super::keyword;
use crate::document::de_error::unknown_field;
use crate::document::{Doc, Kinds};
use crate::graph::walk::survey::Edge;
use crate::graph::walk::{Pass, Walker};
use crate::graph::{Choice, Clause, Id, Keyword, Object, Rest};
use crate::report::Issue;
use crate::report::message as m;
use crate::validate::sink::Step;
use std::vec::Vec;

pub(in crate::schema) struct Unevaluated {
    /// The node that this is a clause of.
    pub owner: Id,
    /// Objects or arrays.
    pub kind: Kinds,
    /// The node for what is left. `None` if nothing may be.
    pub rest: Option<Id>,
    /// A node that asks nothing.
    pub anything: Id,
}

/// An item, or the key and value of an entry, with its position.
type Member<'d> = (usize, Option<Doc<'d>>, Doc<'d>);

struct Search<'s, 'g, 'd> {
    keyword: &'s Unevaluated,
    walker: &'s Walker<'g>,
    doc: &'s Doc<'d>,
    pass: &'s Pass<'s>,
    left: Vec<Member<'d>>,
    /// The objects met, whose names may be suggested.
    objects: Vec<&'g Object>,
}

fn key<'d>((_, key, _): &Member<'d>) -> &'d str {
    key.as_ref().map_or("", Doc::text)
}

impl Unevaluated {
    fn members<'d>(&self, doc: &Doc<'d>) -> Vec<Member<'d>> {
        match doc.view().kind() {
            kind if kind != self.kind => Vec::new(),
            Kinds::OBJECT => doc.entries().enumerate().map(|(at, (key, value))| (at, Some(key), value)).collect(),
            _ => doc.items().enumerate().map(|(at, item)| (at, None, item)).collect(),
        }
    }

    fn search<'s, 'g, 'd>(
        &'s self,
        walker: &'s Walker<'g>,
        doc: &'s Doc<'d>,
        pass: &'s Pass<'s>,
    ) -> Search<'s, 'g, 'd> {
        let mut search = Search { keyword: self, walker, doc, pass, left: self.members(doc), objects: Vec::new() };
        search.node(self.owner);
        search
    }
}

impl<'g> Search<'_, 'g, '_> {
    fn is_done(&self) -> bool {
        self.left.is_empty() || self.pass.is_over()
    }

    /// A node that must hold counts even if it does not, as its own faults are reported already.
    fn node(&mut self, id: Id) {
        if self.is_done() || !self.walker.may_step(self.pass) {
            return;
        }
        let is_object = self.keyword.kind == Kinds::OBJECT;
        for clause in &self.walker.graph[id].clauses {
            match (clause, keyword(clause), keyword::<Unevaluated>(clause)) {
                _ if self.is_done() => return,
                (Clause::Object(object), ..) if is_object => self.object(object),
                (Clause::Array { prefix, rest, .. }, ..) if !is_object => {
                    self.left.retain(|(at, ..)| rest.is_none() && *at >= prefix.len())
                }
                (Clause::Same(id), ..) => self.node(*id),
                (Clause::Choice(choice), ..) => self.choice(choice),
                (_, Some(applicator), _) => self.applicator(applicator, is_object),
                (.., Some(inner)) if inner.kind == self.keyword.kind && id != self.keyword.owner => {
                    self.rest(inner.rest.map_or(Rest::Refused, Rest::Checked))
                }
                _ => {}
            }
        }
    }

    /// What is refused is struck out only so as not to be reported twice.
    fn rest(&mut self, rest: Rest) {
        if matches!(rest, Rest::Checked(_)) || rest == Rest::Refused && !self.pass.at.sink.stops_at_first() {
            self.left.clear();
        }
    }

    fn object(&mut self, object: &'g Object) {
        let names = &object.index(self.walker.graph).names;
        self.left.retain(|member| names.get(key(member)).is_none());
        self.objects.extend(self.pass.at.sink.keeps().then_some(object));
        self.rest(object.rest);
    }

    fn holds(&mut self, id: Id) -> Option<bool> {
        let holds = self.walker.decide(id, self.doc, *self.pass);
        match holds {
            Some(true) => self.node(id),
            Some(false) => {}
            // There is no telling what is left.
            None => self.left.clear(),
        }
        holds
    }

    fn choice(&mut self, choice: &Choice) {
        let mut has_fitted = false;
        for id in self.walker.candidates(choice, self.doc) {
            if self.is_done() || has_fitted && choice.exclusive {
                return;
            }
            has_fitted |= self.holds(*id) == Some(true);
        }
        if !has_fitted {
            // The value is at fault anyway. It is judged by the branch whose faults are reported, if there is one.
            match self.walker.nearest(choice, self.doc, *self.pass) {
                Some(id) => self.node(id),
                None => self.left.clear(),
            }
        }
    }

    fn applicator(&mut self, applicator: &Applicator, is_object: bool) {
        let (walker, doc, pass) = (self.walker, self.doc, self.pass);
        match applicator {
            Applicator::Patterned(patterned) if is_object => {
                self.rest(patterned.rest);
                self.left.retain(|member| !patterned.matches(key(member), walker, pass));
            }
            Applicator::Dependent(nodes) => {
                nodes.iter().filter(|(name, _)| doc.entry(name).is_some()).for_each(|(_, id)| self.node(*id))
            }
            Applicator::Contains { item, evaluates: true, .. } if !is_object => {
                self.left.retain(|(at, _, value)| item_fits(walker, *item, *at, value, pass) == Some(false))
            }
            Applicator::If(condition, outcomes) => {
                if let Some(id) = self.holds(*condition).and_then(|holds| outcomes[usize::from(!holds)]) {
                    self.node(id);
                }
            }
            _ => {}
        }
    }
}

impl Keyword for Unevaluated {
    fn check(&self, walker: &Walker<'_>, doc: &Doc<'_>, pass: &Pass<'_>) {
        let Search { left, objects, .. } = self.search(walker, doc, pass);
        for (index, key, value) in left.iter().take_while(|_| !pass.is_over()) {
            let at = pass.at.step(key.as_ref().map_or(Step::Index(*index), |key| Step::Stray(key.text())));
            let known = objects.iter().flat_map(|object| object.index(walker.graph).names.iter());
            match (self.rest, key) {
                (Some(id), _) => walker.apply(id, value, &pass.below(&at)),
                (None, Some(key)) => walker.refuse_with(&pass.at(&at), || unknown_field(key.text(), known)),
                (None, None) => walker.refuse_with(&pass.at(&at), || Issue::of(&m::ABSENT)),
            }
        }
    }

    fn edges<'g, 'd>(&'g self, walker: &Walker<'g>, doc: &Doc<'d>, each: &mut dyn FnMut(Edge<'g, 'd>)) {
        let left = walker.unreported(|pass| {
            let left = self.search(walker, doc, &pass).left;
            if pass.is_over() { Vec::new() } else { left }
        });
        let mut left = left.iter().map(|(at, ..)| *at).peekable();
        // What is evaluated is linked too, so that it is kept though only a condition or a second branch declares it.
        for (at, key, value) in self.members(doc) {
            match (if left.next_if_eq(&at).is_some() { self.rest } else { Some(self.anything) }, key) {
                (Some(id), Some(key)) => each(Edge::Entry(id, key, value, None)),
                (Some(id), None) => each(Edge::Item(id, value)),
                (None, _) => {}
            }
        }
    }
}
