//! The steps for objects, maps and arrays.

use super::members::Member;
use super::{Parent, Pass, Walker};
use crate::collect::CollectVec;
use crate::document::de_error::unknown_field;
use crate::document::tree::Dialect;
use crate::document::tree::KEY;
use crate::document::{Cursor, Kinds, View};
use crate::graph::{Id, Object, Property, Rest};
use crate::report::message as m;
use crate::report::{Hop, Issue};
use crate::sort;

use crate::validate::each::key_rank;
use crate::validate::sink::Step;
use core::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::vec::Vec;

/// What is worked out for an object only if it has entries that no property takes.
#[derive(Default)]
struct Strays<'g, 'd> {
    known: OnceCell<Option<Vec<&'g str>>>,
    seen: Option<HashSet<&'d str>>,
}

/// The step to a property that was sent under that key.
fn step_to<'k>(property: &Property, key: &'k str) -> Step<'k> {
    match property.field {
        Some(field) if field.wire.name == key => Step::Name(&field.wire),
        _ => Step::Key(key),
    }
}

impl<'a> Walker<'a> {
    pub(super) fn object(&self, object: &Object, cursor: &Cursor<'_>, pass: Pass<'_>) {
        let mut strays = Strays::default();
        let parent = Parent::Object(object, cursor);
        let pass = Pass { parent: Some(&parent), ..pass };
        let mut members = self.members(object, cursor).into_iter();
        while let Some(member) = members.next() {
            match member {
                _ if pass.is_over() => break,
                Member::Sent(property, key, value) if matches!(members.as_slice(), [Member::Repeated(..), ..]) => {
                    let at = pass.at.step(Step::Repeat(value.index));
                    self.descend(property.node, &value, step_to(property, key.text()), pass.at(&at))
                }
                Member::Sent(property, key, value) => {
                    self.descend(property.node, &value, step_to(property, key.text()), pass)
                }
                Member::Absent(property) => self.left_out(property, pass),
                Member::Flattened(property, subset) => self.flattened(property, &subset, pass),
                Member::Repeated(property, key, _) => self.repeated(property, &key, pass),
                Member::Rest(key) => self.stray(object, cursor, &key, &mut strays, pass),
            }
        }
        if let Some(groups) = object.groups {
            self.absent(groups, pass);
        }
    }

    fn repeated(&self, property: &Property, key: &Cursor<'_>, pass: Pass<'_>) {
        let named = pass.at.step(Step::Key(key.text()));
        let marked = self.graph[property.node].marks().map(|field| named.step(Step::Marks(field)));
        self.refuse_as(pass.at(marked.as_ref().unwrap_or(&named)), None, &m::DUPLICATE_FIELD);
    }

    fn left_out(&self, property: &Property, pass: Pass<'_>) {
        let named = pass.at.step(step_to(property, &property.name));
        if !property.required || self.graph.is_optional(property.node) {
            return self.absent(property.node, pass.at(&named));
        }
        let marked = self.graph[property.node].marks().map(|field| named.step(Step::Marks(field)));
        let at = marked.as_ref().unwrap_or(&named);
        // There is no value to walk into, so the wording of a newtype has to be fetched.
        let fields = self.graph.chain(property.node).filter_map(|(_, node)| node.field());
        let wording = fields.skip(1).map(|field| &field.notes().wording).find(|wording| wording.is_given());
        let worded = wording.map(|wording| at.step(Step::NewtypeWording(wording)));
        let mut issue = Issue::of(&m::MISSING);
        if self.tree.dialect == Dialect::Env && self.graph.kinds(property.node) == Kinds::OBJECT {
            // No one variable gives an object. The name is put before this once it is known.
            issue.set_param("variable", "__*");
        }
        self.refuse(pass.at(worded.as_ref().unwrap_or(at)), issue);
    }

    fn flattened(&self, property: &Property, subset: &Cursor<'_>, pass: Pass<'_>) {
        // A page sends its blank inputs too, and a `false` stands for a box of which nothing came.
        let is_typed = |token| match self.tree.view(token) {
            View::Text(text) => !self.tree.has(token, KEY) && !text.trim().is_empty(),
            view => !view.is_container() && !matches!(view, View::Null | View::Bool(false)),
        };
        let is_given = |value: &Cursor<'_>| self.reading.strict || self.tree.extent(value.index).any(is_typed);
        let is_meant = || {
            let names = self.names_read(property.node, subset).unwrap_or_default();
            subset.entries().any(|(key, value)| names.contains(&key.text()) && is_given(&value))
        };
        let reports_faults = self.reading.strict || self.options.form == Some(super::Form::Submission);
        if self.is_left_out(property, subset) && !(reports_faults && is_meant()) {
            return self.absent(property.node, pass);
        }
        self.same(property.node, subset, Pass { itemwise: None, ..pass });
    }

    fn stray<'g, 'd>(
        &self,
        object: &'g Object,
        cursor: &Cursor<'_>,
        key: &Cursor<'d>,
        strays: &mut Strays<'g, 'd>,
        pass: Pass<'_>,
    ) where
        'a: 'g,
    {
        let name = key.text();
        if !self.denied.is_empty() && !pass.trial {
            if self.is_read_only_key(key) {
                return self.report_denied(&key.to(key.index + 1), pass.at(&pass.at.step(Step::Key(name))));
            }
            // Otherwise a flattened field may take the entry, and knows whether it is secret.
            if !object.has_flattened() && !cursor.is_shared() {
                self.report_denied_entry(key, pass);
            }
        }
        let known = || strays.known.get_or_init(|| self.known_names(object, cursor)).as_ref();
        let is_unknown = || {
            !cursor.is_shared() && known().is_some_and(|known| !known.iter().any(|other| cursor.is_named(name, other)))
        };
        if object.rest == Rest::Refused || self.reading.strict && is_unknown() {
            let near = if pass.at.sink.keeps() { known() } else { None };
            return self.refuse_unknown(name, unknown_field(name, near.map_or(&[], Vec::as_slice)), pass);
        }
        // A flattened field that reads the key reports it.
        if self.tree.dialect.is_flat() || object.has_flattened() || cursor.is_shared() {
            return;
        }
        // serde reads every key, if only to pass over it.
        if matches!(key.view(), View::BrokenText) {
            let at = pass.at.step(Step::Stray(name));
            return self.refuse(pass.at(&at.step(Step::OfKey)), key.mismatch(Kinds::STRING));
        }
        if self.refuses_repeats() && !strays.seen.get_or_insert_default().insert(name) {
            self.refuse_as(pass.at(&pass.at.step(Step::Stray(name))), None, &m::DUPLICATE_FIELD);
        }
    }

    /// Reports an unknown key. One that is nearly a field's name is a slip, and no part of a secret.
    pub(super) fn refuse_unknown(&self, key: &str, issue: Issue, pass: Pass<'_>) {
        let step = if issue.is(&m::UNKNOWN_FIELD_NEAR) { Step::Key(key) } else { Step::Stray(key) };
        self.refuse(pass.at(&pass.at.step(step)), issue);
    }

    fn refuses_repeats(&self) -> bool {
        self.reading.strict || !self.tree.dialect.allows_repeats()
    }

    pub(super) fn map(&self, key_node: Id, value_node: Id, sorted: bool, cursor: &Cursor<'_>, pass: Pass<'_>) {
        let mut entries = cursor.entries().collect_vec();
        let mut last = HashMap::new();
        for (key, _) in &entries {
            last.insert(key.text(), key.index);
        }
        if sorted && !pass.trial {
            let keys = entries.iter().map(|(key, _)| (key_rank(key.text()), key.text())).collect_vec();
            entries = sort::order_of(&keys).into_iter().map(|at| entries[at].clone()).collect_vec();
        }
        let is_last = |key: &Cursor<'_>| last.get(key.text()).is_none_or(|last| *last == key.index);
        let is_checked = self.entries_together([key_node, value_node], cursor, &entries, &is_last, pass);
        for (position, (key, value)) in entries.iter().enumerate() {
            if pass.is_over() {
                break;
            }
            if is_checked.get(position) == Some(&true) {
                continue;
            }
            let hop = |_| Hop::Key(self.graph.shown_key(key_node, key.text()).into());
            // serde reads an entry that a later one replaces, but no rule ever sees it.
            let is_replaced = !is_last(key);
            if is_replaced && self.refuses_repeats() {
                self.refuse_as(pass.at(&pass.at.step(Step::Entry(&hop))), None, &m::DUPLICATE_FIELD);
                continue;
            }
            // A path alone leads to the last entry with its key.
            let repeat = pass.at.step(Step::Repeat(value.index));
            let pass = if is_replaced { pass.at(&repeat) } else { pass };
            if is_replaced || !self.itemwise(cursor, key, 0, &[(key_node, key), (value_node, value)], pass) {
                let at = pass.at.step(Step::Entry(&hop));
                let pass = Pass { rules: pass.rules && !is_replaced, ..pass.at(&at) };
                self.descend(key_node, key, Step::OfKey, Pass { known: None, ..pass });
                self.descend(value_node, value, Step::Here, pass);
            }
        }
    }

    pub(super) fn array(&self, prefix: &[Id], rest: Option<Id>, cursor: &Cursor<'_>, pass: Pass<'_>) {
        let parent = Parent::Tuple(prefix, cursor);
        let pass = Pass { parent: if prefix.is_empty() { pass.parent } else { Some(&parent) }, ..pass };
        let is_checked = rest.map_or_else(Vec::new, |item| self.items_together(item, cursor, pass));
        for (index, item) in cursor.items().enumerate() {
            if is_checked.get(index) == Some(&true) {
                continue;
            }
            if pass.is_over() {
                break;
            }
            let Some(id) = prefix.get(index).copied().or(rest) else { break };
            if item.index == cursor.index {
                // A lone value that passes for a list. As a subset, it will not do so again.
                self.descend(id, &item.only(Vec::new(), false), Step::Index(index), pass);
            } else if !self.itemwise(cursor, &item, index, &[(id, &item)], pass) {
                self.descend(id, &item, Step::Index(index), pass);
            }
        }
    }
}
