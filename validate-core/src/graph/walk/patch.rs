//! The steps for a merge patch.

use super::members::Member;
use super::survey::Edge;
use super::{Pass, Walker};
use crate::document::{Cursor, Doc, View};
use crate::graph::patch::{Change, Null};
use crate::graph::{Clause, Id, Keyword};
use crate::report::message as m;
use crate::validate::facts::Field;
use crate::validate::sink::{At, Step};
use std::vec::Vec;

impl Keyword for Change {
    fn check(&self, walker: &Walker<'_>, doc: &Doc<'_>, pass: &Pass<'_>) {
        let typed = walker.graph[self.field].typed.as_deref();
        let Some(field) = typed.and_then(|typed| typed.field) else { return };
        // A rule that reads another field waits for the result, as that field may be the stored one.
        let pass = Pass { rules: pass.rules && self.runs_rules, parent: None, ..*pass };
        let marked = pass.at.step(Step::Marks(field));
        match (doc.view(), self.null) {
            _ if field.has(Field::READ_ONLY) => walker.refuse_as(pass.at(&marked), None, &m::READ_ONLY),
            (View::Null, Null::Clears) => walker.same(self.field, doc, pass),
            (View::Null, Null::Resets) => walker.absent(self.field, pass),
            (View::Null, Null::IsMissing) => walker.refuse_as(pass.at(&marked), None, &m::MISSING),
            _ if self.value == self.field => walker.same(self.field, doc, pass),
            _ => {
                let itemwise = typed.filter(|_| self.is_itemwise && pass.rules);
                let rules = pass.rules && !field.has(Field::REWRITTEN);
                walker.same(self.value, doc, Pass { itemwise, rules, ..pass.at(&marked) });
            }
        }
    }

    fn edges<'g, 'd>(&'g self, walker: &Walker<'g>, doc: &Doc<'d>, each: &mut dyn FnMut(Edge<'g, 'd>)) {
        if !matches!(doc.view(), View::Null) {
            each(Edge::Here(self.value, doc.clone()));
        }
        // Only the field's own node knows that all of it is secret.
        if self.value != self.field && walker.graph[self.field].field().is_some_and(|field| field.has(Field::SECRET)) {
            each(Edge::Here(self.field, doc.clone()));
        }
    }

    fn in_place(&self) -> Vec<Id> {
        std::vec![self.field, self.value]
    }
}

impl<'a> Walker<'a> {
    /// Reports the faults that the document has for a node. Without `rules`, only those of form.
    pub fn run_from(&'a self, id: Id, at: &At<'_>, rules: bool) {
        self.walk(id, &self.root(), Pass { rules, ..Pass::new(at, self.options.max_depth) });
    }

    /// Each field that a patch names: its index, its key unless it is flattened, and its value.
    pub fn changes<'d>(&self, id: Id, doc: &Doc<'d>) -> Option<Vec<(usize, Option<&'d str>, Cursor<'d>)>> {
        let ([Clause::Object(object)], View::Object) = (&self.graph[id].clauses[..], doc.view()) else { return None };
        let mut sent = Vec::new();
        self.members(object, doc, |member| {
            let (property, key, value) = match member {
                Member::Sent(property, key, value) => (property, Some(key.text()), value),
                Member::Flattened(property, subset) if subset.entries().next().is_some() => (property, None, subset),
                _ => return,
            };
            let index = object.properties.iter().position(|other| core::ptr::eq(other, property));
            sent.extend(index.zip(value.cursor()).map(|(index, value)| (index, key, value.clone())));
        });
        Some(sent)
    }
}
