//! The steps over a `serde_json::Value`, whose keys are distinct and whose types are settled. Their cost follows the
//! document: a property that is not sent costs nothing, unless it is required.
//!
//! `PLACED` is whether each value's place is kept track of. Only an issue and the caller's own code can ask for it.

use super::{Pass, Walker};
use crate::document::de_error::unknown_field;
use crate::document::names::is_same;
use crate::document::{Doc, Kinds, value};
use crate::graph::assertion::Assertion;
use crate::graph::{Clause, Graph, Id, Index, Node, Object, Rest};
use crate::report::Issue;
use crate::report::message as m;
use crate::rules::bounds::Op;
use crate::sort;
use crate::validate::sink::Step;
use serde_json::{Map, Value};
use std::string::String;
use std::vec::Vec;

/// The way into these steps, which only a loaded schema has, so that other programs do not link them.
pub(crate) type OverJson = fn(&Walker<'_>, Id, &Value, &Pass<'_>);

pub(crate) fn over_json(graph: &Graph) -> OverJson {
    if graph.nodes.iter().flat_map(|node| &node.clauses).any(|clause| matches!(clause, Clause::Extension(_))) {
        return |walker, id, value, pass| walker.json::<true>(walker.graph.resolved(id), value, pass);
    }
    |walker, id, value, pass| match walker.graph.resolved(id) {
        node if node.passes.has(value::kind(value)) => {}
        node if pass.at.sink.keeps() => walker.json::<true>(node, value, pass),
        node => walker.json::<false>(node, value, pass),
    }
}

impl Graph {
    /// The node, or the one that it stands for.
    #[inline(always)]
    fn resolved(&self, id: Id) -> &Node {
        self[id].stands_for.map_or(&self[id], |id| &self[id])
    }
}

impl Walker<'_> {
    /// Whether the value fits, if its type alone tells.
    #[inline(always)]
    pub fn at_a_glance(&self, id: Id, doc: &Doc<'_>) -> Option<bool> {
        let Doc::Json(value) = doc else { return None };
        let (node, kind) = (&self.graph[id], value::kind(value));
        if node.passes.has(kind) { Some(true) } else { (!node.may_pass.has(kind)).then_some(false) }
    }

    #[inline(always)]
    fn json<const PLACED: bool>(&self, node: &Node, value: &Value, pass: &Pass<'_>) {
        match (value, &node.clauses[..]) {
            _ if PLACED && node.marks().is_some() => {
                let at = pass.at.step(node.marks().map_or(Step::Here, Step::Marks));
                self.clauses::<PLACED>(node, value, &pass.at(&at))
            }
            (Value::Object(entries), [Clause::Object(object)]) if node.kinds.has(Kinds::OBJECT) => {
                self.entries::<PLACED>(object, entries, pass)
            }
            (Value::Array(items), [Clause::Array { prefix, rest, .. }]) if node.kinds.has(Kinds::ARRAY) => {
                self.items::<PLACED>(prefix, *rest, items, pass)
            }
            (Value::String(_), [Clause::Keyword(keyword)]) if node.kinds.has(Kinds::STRING) => {
                keyword.check(self, &undropped(value), pass)
            }
            _ => self.clauses::<PLACED>(node, value, pass),
        }
    }

    #[inline(never)]
    fn clauses<const PLACED: bool>(&self, node: &Node, value: &Value, pass: &Pass<'_>) {
        let (doc, kind) = (&*undropped(value), value::kind(value));
        if !node.kinds.has(kind) && !Self::accepts(node.kinds, doc) {
            return self.mismatch(node.kinds, doc, *pass);
        }
        if pass.levels == 0 && kind.has(Kinds::ARRAY | Kinds::OBJECT) {
            return self.too_deep(*pass);
        }
        let (before, mut passed) = (pass.at.sink.faults.get(), None);
        for clause in &node.clauses {
            match (clause, value) {
                (Clause::Keyword(keyword), _) => keyword.check(self, doc, pass),
                (Clause::Assert(assertion), _) if is_plainly_met(assertion, value) => continue,
                (Clause::Assert(assertion), _) => self.assert(node, assertion, doc, pass),
                (Clause::Object(object), Value::Object(entries)) => self.entries::<PLACED>(object, entries, pass),
                (Clause::Array { prefix, rest, .. }, Value::Array(items)) => {
                    self.items::<PLACED>(prefix, *rest, items, pass)
                }
                (Clause::Same(id), _) => self.apply(*id, doc, pass),
                (Clause::Choice(choice), _) => self.choice(choice, doc, pass),
                (Clause::Extension(extension), _)
                    if PLACED
                        && (!extension.is_guarded() || *passed.get_or_insert(pass.at.sink.faults.get() == before)) =>
                {
                    extension.check(self, doc, *pass)
                }
                _ => continue,
            }
            if pass.is_over() {
                return;
            }
        }
    }

    /// Whether an array or an object is within the limits. If not, it is refused.
    #[inline(always)]
    fn may_enter(&self, pass: &Pass<'_>) -> bool {
        let may = pass.levels > 0 && self.has_stack();
        if !may {
            self.refuse_entry(pass);
        }
        may
    }

    #[cold]
    #[inline(never)]
    fn refuse_entry(&self, pass: &Pass<'_>) {
        if pass.levels == 0 { self.too_deep(*pass) } else { self.refuse_as(*pass, None, &m::TOO_COMPLEX) }
    }

    /// Walks a member of an array or an object, and tells whether to go on. `below` is the pass for all members.
    #[inline(always)]
    fn member<const PLACED: bool>(&self, node: &Node, value: &Value, step: Step<'_>, below: &Pass<'_>) -> bool {
        if PLACED {
            self.json::<true>(node, value, &below.at(&below.at.step(step)));
        } else {
            self.json::<false>(node, value, below);
        }
        !below.is_over()
    }

    #[inline(never)]
    fn items<const PLACED: bool>(&self, prefix: &[Id], rest: Option<Id>, items: &[Value], pass: &Pass<'_>) {
        if !self.may_enter(pass) {
            return;
        }
        let (below, mut index) = (pass.below(pass.at), 0);
        while let Some(id) = prefix.get(index).copied().or(rest).filter(|_| index < items.len()) {
            let (node, end) = (self.graph.resolved(id), if index < prefix.len() { index + 1 } else { items.len() });
            let passes = node.passes;
            while let Some(skipped) = items[index..end].iter().position(|item| !passes.has(value::kind(item))) {
                index += skipped;
                if !self.member::<PLACED>(node, &items[index], Step::Index(index), &below) {
                    return;
                }
                index += 1;
            }
            index = end;
        }
    }

    #[inline(never)]
    fn entries<const PLACED: bool>(&self, object: &Object, entries: &Map<String, Value>, pass: &Pass<'_>) {
        if !self.may_enter(pass) {
            return;
        }
        if !PLACED && !object.also_required.is_empty() && !self.requires_all(entries, &object.also_required, pass) {
            return;
        }
        let index = object.index(self.graph);
        if !PLACED && entries.len() < index.required.len() && pass.at.sink.stops_at_first() {
            return pass.at.sink.fail();
        }
        if !PLACED && pass.trial && index.telltale.is_some_and(|at| self.is_ruled_out(object, at, entries, pass)) {
            return;
        }
        // It costs about as much to look up one key as to pass over four.
        let is_sparse = object.rest == Rest::Ignored && object.properties.len() * 4 < entries.len();
        let goes_on = match is_sparse || PLACED && !index.is_sorted {
            _ if is_sparse && object.properties.is_empty() => true,
            true => self.properties_as_declared::<PLACED>(object, entries, is_sparse, pass),
            false => self.properties::<PLACED>(object, index, entries, entries.iter(), pass),
        };
        if PLACED && goes_on && !object.also_required.is_empty() {
            self.requires_all(entries, &object.also_required, pass);
        }
    }

    /// Walks one property ahead of the others, if a fault there would end the trial.
    #[inline(never)]
    fn is_ruled_out(&self, object: &Object, at: u32, entries: &Map<String, Value>, pass: &Pass<'_>) -> bool {
        let property = &object.properties[at as usize];
        pass.at.sink.stops_at_first()
            && entry(entries, &property.name).is_some_and(|(key, value)| {
                !self.member::<false>(self.graph.resolved(property.node), value, Step::Key(key), &pass.below(pass.at))
            })
    }

    #[inline(never)]
    fn requires_all(&self, entries: &Map<String, Value>, names: &[String], pass: &Pass<'_>) -> bool {
        names.iter().all(|name| self.requires(entries, name, pass))
    }

    #[inline(never)]
    fn properties_as_declared<const PLACED: bool>(
        &self,
        object: &Object,
        entries: &Map<String, Value>,
        is_sparse: bool,
        pass: &Pass<'_>,
    ) -> bool {
        let (index, mut sent, mut all);
        index = object.index(self.graph);
        let each: &mut dyn Iterator<Item = _> = if is_sparse {
            sent = object.properties.iter().filter_map(|property| entry(entries, &property.name));
            &mut sent
        } else {
            let mut sorted: Vec<_> = entries.iter().map(|entry| (index.position(entry.0), entry)).collect();
            sort::by(&mut sorted, |a, b| a.0.cmp(&b.0));
            all = sorted.into_iter().map(|(_, entry)| entry);
            &mut all
        };
        self.properties::<PLACED>(object, index, entries, each, pass)
    }

    /// Walks the entries in the order of `each`, and tells whether to go on. If that is the order of the properties,
    /// so is that of their issues, and those of the other entries come last.
    #[inline(always)]
    fn properties<'v, const PLACED: bool>(
        &self,
        object: &Object,
        index: &Index,
        entries: &Map<String, Value>,
        mut each: impl Iterator<Item = (&'v String, &'v Value)>,
        pass: &Pass<'_>,
    ) -> bool {
        let (below, mut required, mut strays) = (pass.below(pass.at), index.required.iter().copied(), 0);
        let mut due = required.next().unwrap_or(u32::MAX);
        // How many more entries can matter.
        let mut left = if object.rest == Rest::Ignored { object.properties.len() } else { usize::MAX };
        while let Some((key, value)) = (left > 0).then(|| each.next()).flatten() {
            let node = match (index.names.get(key), object.rest) {
                (Some(property), _) => {
                    left -= 1;
                    while due <= property.at {
                        if due < property.at && !self.requires(entries, &object.properties[due as usize].name, pass) {
                            return false;
                        }
                        due = required.next().unwrap_or(u32::MAX);
                    }
                    if property.passes.has(value::kind(value)) {
                        continue;
                    }
                    &self.graph[property.node as usize]
                }
                (None, Rest::Ignored) => continue,
                (None, Rest::Checked(id)) if self.graph[id].passes.has(value::kind(value)) => continue,
                (None, Rest::Checked(id)) if !PLACED || object.properties.is_empty() => self.graph.resolved(id),
                (None, _) if PLACED => {
                    strays += 1;
                    continue;
                }
                (None, _) if self.refuse_key(index, key, pass) => continue,
                (None, _) => return false,
            };
            let step = if PLACED && object.properties.is_empty() { Step::Stray(key) } else { Step::Key(key) };
            if !self.member::<PLACED>(node, value, step, &below) {
                return false;
            }
        }
        while let Some(property) = object.properties.get(due as usize) {
            if !self.requires(entries, &property.name, pass) {
                return false;
            }
            due = required.next().unwrap_or(u32::MAX);
        }
        strays == 0 || self.strays(object, entries, &below)
    }

    /// Walks the entries that no property takes, and tells whether to go on.
    #[inline(never)]
    fn strays(&self, object: &Object, entries: &Map<String, Value>, below: &Pass<'_>) -> bool {
        let index = object.index(self.graph);
        entries.iter().filter(|(key, _)| index.position(key).is_none()).all(|(key, value)| match object.rest {
            Rest::Checked(id) => self.member::<true>(self.graph.resolved(id), value, Step::Stray(key), below),
            _ => self.refuse_key(index, key, below),
        })
    }

    /// Refuses an unknown key, and tells whether to go on.
    #[inline(never)]
    fn refuse_key(&self, index: &Index, key: &str, pass: &Pass<'_>) -> bool {
        if pass.at.sink.keeps() {
            self.refuse_unknown(key, unknown_field(key, index.names.iter()), *pass);
        } else {
            self.refuse_with(pass, || Issue::of(&m::UNKNOWN_FIELD));
        }
        !pass.is_over()
    }

    /// Refuses an object without that key, and tells whether to go on.
    #[inline(never)]
    fn requires(&self, entries: &Map<String, Value>, name: &str, pass: &Pass<'_>) -> bool {
        if entry(entries, name).is_none() {
            self.refuse_with(&pass.at(&pass.at.step(Step::Key(name))), || Issue::of(&m::MISSING));
        }
        !pass.is_over()
    }
}

/// A `Doc` of this kind has nothing to drop, but to find that out would cost a call.
#[inline(always)]
pub(crate) fn undropped(value: &Value) -> core::mem::ManuallyDrop<Doc<'_>> {
    core::mem::ManuallyDrop::new(Doc::Json(value))
}

/// The entry of a key. Among a few, most are ruled out by their length, which is quicker than a search in order.
#[inline]
pub(crate) fn entry<'v>(entries: &'v Map<String, Value>, name: &str) -> Option<(&'v String, &'v Value)> {
    if entries.len() > 11 { entries.get_key_value(name) } else { entries.iter().find(|(key, _)| is_same(key, name)) }
}

/// Whether the assertion is a bound for other types, or one that a comparison of integers shows to be met.
#[inline(always)]
fn is_plainly_met(assertion: &Assertion, value: &Value) -> bool {
    let Assertion::Bound(kinds, op, bound) = assertion else { return false };
    let is_lower = matches!(op, Op::Min | Op::Gt);
    let size = match (*kinds, value) {
        (Kinds::NUMBER, Value::Number(number)) => number.as_i64(),
        // A character takes one to four bytes.
        (Kinds::STRING, Value::String(text)) => Some(if is_lower { text.len().div_ceil(4) } else { text.len() } as i64),
        (Kinds::ARRAY, Value::Array(items)) => Some(items.len() as i64),
        (Kinds::OBJECT, Value::Object(entries)) => Some(entries.len() as i64),
        _ => return true,
    };
    size.map(i128::from).zip(bound.as_i128()).is_some_and(|(size, bound)| match op {
        Op::Min => size >= bound,
        Op::Max => size <= bound,
        Op::Gt => size > bound,
        Op::Lt => size < bound,
        Op::Len => false,
    })
}
