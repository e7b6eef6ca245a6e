//! The steps for a merge patch.

use super::members::Member;
use super::survey::Edge;
use super::{Pass, Walker};
use crate::document::de_error::{DeErrorKind, TypeHint};
use crate::document::json::numeral;
use crate::document::{Cursor, View};
use crate::graph::patch::{Change, Null};
use crate::graph::{Clause, DynClause, Id, Property};
use crate::report::Hop;
use crate::report::message as m;
use crate::validate::info::Field;
use crate::validate::sink::{At, Step};
use std::vec::Vec;

impl DynClause for Change {
    #[cfg_attr(unoptimized, inline)]
    fn check(&self, walker: &Walker<'_>, cursor: &Cursor<'_>, pass: &Pass<'_>) {
        let typed = walker.graph[self.field].typed.as_deref();
        let has = |flag| typed.and_then(|typed| typed.field).is_some_and(|field| field.has(flag));
        // A rule that reads another field waits for the result, as that field may be the stored one.
        let in_patch = pass.at.step(Step::InPatch);
        let pass = Pass { rules: pass.rules && self.runs_rules, parent: None, ..pass.at(&in_patch) };
        // The outermost marks count, unless some further in are those of a secret.
        let mut marks: Option<&Field> = None;
        for (_, node) in walker.graph.chain(self.field) {
            if let Some(inner) = node.marks()
                && marks.is_none_or(|own| !own.has(Field::SECRET) && inner.has(Field::SECRET))
            {
                marks = Some(inner);
            }
        }
        let marked = pass.at.step(marks.map_or(Step::Here, Step::Marks));
        if self.is_read_only {
            return walker.refuse_as(pass.at(&marked), None, &m::READ_ONLY);
        }
        match (cursor.view(), self.null) {
            (View::Null, Null::Clears) => return walker.same(self.field, cursor, pass),
            (View::Null, Null::Resets) => return walker.absent(self.field, pass),
            (View::Null, Null::IsMissing) => return walker.refuse_as(pass.at(&marked), None, &m::MISSING),
            _ => {}
        }
        let is_replaced = self.value == self.field;
        // A value that is refused for its form is told so, as nothing can come of it.
        let is_guarded = !has(Field::REPLACE)
            && self.may_hold_read_only(walker)
            && (!is_replaced || walker.is_decoded(self.field, cursor));
        if is_guarded && !walker.guard(self.value, cursor, pass.at(&marked)) {
            return;
        }
        if is_replaced {
            return walker.same(self.field, cursor, pass);
        }
        let itemwise = if self.is_itemwise && pass.rules { typed } else { None };
        let rules = pass.rules && !has(Field::REWRITTEN);
        let inside = Pass { itemwise, is_merged: true, rules, ..pass.at(&marked) };
        match typed.filter(|field| pass.rules && field.gives_context()) {
            Some(field) => walker.in_field_context(field, inside, &|pass| walker.same(self.value, cursor, pass)),
            None => walker.same(self.value, cursor, inside),
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn edges<'g, 'd>(&'g self, walker: &Walker<'g>, cursor: &Cursor<'d>, _: bool, each: &mut dyn FnMut(Edge<'g, 'd>)) {
        if !matches!(cursor.view(), View::Null) {
            each(Edge::Here(self.value, cursor.clone()));
        }
        // Only the field's own node knows that all of it is secret.
        if self.value != self.field && walker.graph.is_secret(self.field) {
            each(Edge::Here(self.field, cursor.clone()));
        }
    }

    fn in_place(&self) -> Vec<Id> {
        std::vec![self.field, self.value]
    }
}

impl Change {
    #[cfg_attr(unoptimized, inline)]
    fn may_hold_read_only(&self, walker: &Walker<'_>) -> bool {
        self.is_described && *self.is_guarded.get_or_init(|| walker.graph.holds_read_only(self.field))
    }
}

impl<'a> Walker<'a> {
    /// Refuses a new value that has a read-only field, and tells whether it has none. The new value would take the
    /// place of the stored one whether or not that field is sent.
    #[cfg_attr(unoptimized, inline)]
    fn guard(&self, id: Id, cursor: &Cursor<'_>, pass: Pass<'_>) -> bool {
        let graph = self.graph;
        let node = &self.graph[id];
        let is_list = matches!(node.clauses.last(), Some(Clause::Array { rest: Some(_), .. }));
        // The fields of a merged struct are each guarded by their own `Change`.
        let is_merged = graph.patches.iter().any(|(_, patch)| *patch == id);
        if is_list || is_merged {
            return true;
        }
        if !self.may_step(&pass) {
            return false;
        }
        let marked = pass.at.step(node.marks().map_or(Step::Here, Step::Marks));
        let pass = pass.at(&marked);
        // serde takes more than the graph describes, such as an array for a struct, and the fields are then out of sight.
        let is_undescribed = || match node.clauses.last() {
            Some(Clause::Tagged(tagged)) => self.select(tagged, cursor).is_err(),
            Some(Clause::Choice(choice)) => self.unreported(|pass| self.pick(choice, cursor, pass)).is_none(),
            _ => !Self::accepts(node.kinds, cursor),
        };
        let is_opaque = graph.is_leaf(id) || !node.inner.is_empty() || is_undescribed();
        if is_opaque && matches!(cursor.view(), View::Null) {
            return true;
        }
        if is_opaque && graph.holds_read_only(id) || self.replaces_read_only(id, cursor) {
            self.refuse_as(pass.at(&pass.at.step(self.step_to_read_only(id, cursor))), None, &m::READ_ONLY);
            return false;
        }
        let mut is_clear = true;
        let mut position = 0;
        self.edges(id, cursor, false, &mut |edge| {
            let mut below = |id, value: &Cursor<'_>, step: Step<'_>| {
                is_clear &= self.guard(id, value, pass.at(&pass.at.step(step)));
            };
            match (edge, node.clauses.last()) {
                (Edge::Here(id, value), _) => below(id, &value, Step::Here),
                (Edge::Entry(id, key, value, _), Some(Clause::Map { key: keys, .. })) => {
                    below(id, &value, Step::Entry(&|_| Hop::Key(graph.shown_key(*keys, key.text()).into())))
                }
                (Edge::Entry(id, key, value, _), _) => below(id, &value, Step::Key(key.text())),
                (Edge::Item(id, item), _) => {
                    below(id, &item, Step::Index(position));
                    position += 1;
                }
                (Edge::Absent(property), _) if self.resets_read_only(property) => {
                    self.refuse_as(pass, Some(&property.name), &m::READ_ONLY);
                    is_clear = false;
                }
                _ => {}
            }
        });
        is_clear
    }

    /// Whether a new value of this struct or variant overwrites a read-only field that no walk of the value would meet.
    #[cfg_attr(unoptimized, inline)]
    fn replaces_read_only(&self, id: Id, cursor: &Cursor<'_>) -> bool {
        let graph = self.graph;
        match graph[id].clauses.last() {
            // A field that is left out of an object has an edge of its own.
            Some(Clause::Object(_)) => graph.has_read_only_field(id),
            // A variant that is sent as its name alone may still have fields that serde skips.
            Some(Clause::Tagged(tagged)) => self
                .select(tagged, cursor)
                .is_ok_and(|found| found.content.is_none() && graph.holds_read_only(found.case.content)),
            _ => {
                let is_left_out = |field: &Field| {
                    field.has(Field::SKIPPED) || field.has(Field::INDEXED) && field.wire.position >= cursor.count()
                };
                let is_reset = |id: &Id| graph[*id].field().is_some_and(is_left_out) && graph.holds_read_only(*id);
                graph.has_read_only_field(id) || graph[id].fields.iter().any(is_reset)
            }
        }
    }

    /// Whether the value that serde gives a property which is left out would take the place of a read-only field.
    #[cfg_attr(unoptimized, inline)]
    fn resets_read_only(&self, property: &Property) -> bool {
        let graph = self.graph;
        if property.has(Field::DEFAULTED) {
            return graph.holds_read_only(property.node);
        }
        // To leave out an `Option` is to send null, which is allowed unless that `Option` is the read-only field.
        let mut around_option =
            graph.chain(property.node).take_while(|(_, node)| !matches!(node.clauses[..], [Clause::Optional(_)]));
        around_option.any(|(id, _)| graph.has_read_only_field(id))
            && (!property.required || graph.is_optional(property.node))
    }

    /// Refuses what JSON's grammar allows and no `Value` holds: `1e999`, and half of a surrogate pair.
    pub(super) fn merged_json(&self, cursor: &Cursor<'_>, pass: Pass<'_>) {
        self.report_denied(cursor, pass);
        let tree = cursor.tree();
        let is_unreadable = |index| match tree.numeral(index) {
            Some(digits) => numeral::amount(digits, &TypeHint::ANY).is_none(),
            None => matches!(tree.view(index), View::BrokenText),
        };
        // A flattened field has only some of its object's entries.
        let is_refused = match tree.is_object(cursor.index) {
            true => cursor.members().any(|key| (key..tree.extent(key + 1).end).any(is_unreadable)),
            false => tree.extent(cursor.index).any(is_unreadable),
        };
        if is_refused {
            self.refuse_as(pass, None, &m::INVALID_VALUE);
        }
    }

    /// Whether the type at this node takes the value, or cannot be asked here.
    fn is_decoded(&self, id: Id, cursor: &Cursor<'_>) -> bool {
        let Some(typed) = &self.graph[id].typed else { return true };
        let refusal = self.can_afford(id, cursor).then(|| typed.run(self, cursor, None, None).err()).flatten();
        refusal.is_none_or(|refusal| matches!(refusal.why(), DeErrorKind::Unavailable))
    }

    /// Reports the faults of form that a part of the document has for a node.
    pub fn check_form(&self, id: Id, cursor: &Cursor<'_>, at: &At<'_>) {
        self.walk(id, cursor, Pass { rules: false, ..Pass::new(at, self.options.max_depth) });
    }

    /// Reports the faults that the document has for a node. Without `rules`, only those of form.
    pub fn run_from(&'a self, id: Id, at: &At<'_>, rules: bool) {
        self.walk(id, &self.root(), Pass { rules, ..Pass::new(at, self.options.max_depth) });
    }

    /// Each field that a patch names: its index, its key unless it is flattened, and its value.
    #[cfg_attr(unoptimized, inline)]
    pub fn changes<'d>(&self, id: Id, cursor: &Cursor<'d>) -> Option<Vec<(usize, Option<&'d str>, Cursor<'d>)>> {
        let ([Clause::Object(object)], View::Object) = (&self.graph[id].clauses[..], cursor.view()) else {
            return None;
        };
        let mut sent = Vec::new();
        for member in self.members(object, cursor) {
            let (property, key, value) = match member {
                Member::Sent(property, key, value) => (property, Some(key.text()), value),
                Member::Flattened(property, subset) if subset.entries().next().is_some() => (property, None, subset),
                _ => continue,
            };
            let index = object.properties.iter().position(|other| core::ptr::eq(other, property));
            if let Some(index) = index {
                sent.push((index, key, value));
            }
        }
        Some(sent)
    }

    /// The step to the first read-only field that is sent under a key or at an index.
    #[cfg_attr(unoptimized, inline)]
    fn step_to_read_only<'d>(&self, id: Id, cursor: &Cursor<'d>) -> Step<'d> {
        for field in self.graph[id].fields.iter().filter_map(|id| self.graph[*id].field()) {
            if !field.has(Field::READ_ONLY) || field.has(Field::SKIPPED) {
                continue;
            }
            let wire = &field.wire;
            if field.has(Field::INDEXED) && matches!(cursor.view(), View::Array) && wire.position < cursor.count() {
                return Step::Index(wire.position);
            }
            let mut names = core::iter::once(&wire.name).chain(wire.aliases);
            if field.has(Field::NAMED)
                && let Some((key, _)) = names.find_map(|name| cursor.entry(name))
            {
                return Step::Key(key.text());
            }
        }
        Step::Here
    }
}
