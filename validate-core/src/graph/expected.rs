//! Says what a type expects, where its `Deserialize` only says no.

use super::clause::Clause;
use super::node::{Graph, Typed};
use super::walk::survey::Edge;
use super::walk::{Options, Walker};
use crate::document::de_error::{DeErrorKind, TypeHint, Width};
use crate::document::tree::{self, Dialect};
use crate::document::{Cursor, Kinds, View, value};
use crate::gate::{Mask, RawReport};
use crate::report::message as m;
use crate::report::{Issue, Origin, Param};
use crate::rules::bounds::Op;
use crate::rules::formats::table::Format;
use crate::validate::info::{Field, RuleInfo};
use crate::validate::shape::{Id, LeafKind};
use core::cell::{Cell, RefCell};
use serde_json::Value;
use std::collections::HashSet;
use std::vec::Vec;

/// More values than this are a range, and no list to choose from.
const MAX_LISTED: usize = 64;

impl Graph {
    pub fn decodes(&self, typed: &Typed, value: &Value) -> bool {
        value::to_tree(value, crate::document::MAX_DEPTH).is_ok_and(|tree| {
            let walker = Walker::new(self, &tree, Options::DEFAULT);
            typed.run(&walker, &walker.cursor(0), None, None).is_ok()
        })
    }

    /// The few integers that a leaf accepts, as an enum under `serde_repr` does. They are found by trying
    /// each value of a narrow type, and the discriminants of a wider one.
    pub fn integers(&self, id: Id) -> Option<&[i64]> {
        let typed = self[id].typed.as_ref().filter(|typed| !typed.is_known && self.is_leaf(id))?;
        let TypeHint::Integer(width) = self.probed(id)?.want? else { return None };
        let accepted = typed.integers.get_or_init(|| self.accepted_integers(id, typed, width));
        (1..=MAX_LISTED).contains(&accepted.len()).then_some(accepted)
    }

    /// Tries all integers of a narrow type, and otherwise an enum's discriminants.
    fn accepted_integers(&self, id: Id, typed: &Typed, width: Width) -> Vec<i64> {
        let is_accepted = |number: i64| self.decodes(typed, &number.into());
        let mut accepted = Vec::new();
        if width.bits <= 16 {
            let (least, greatest) = width.range();
            let mut number = least.to_f64() as i64;
            while number <= greatest.to_f64() as i64 && accepted.len() <= MAX_LISTED {
                if is_accepted(number) {
                    accepted.push(number);
                }
                number += 1;
            }
            return accepted;
        }
        for declared in self[id].derived().map_or(&[][..], |info| info.discriminants) {
            match i64::try_from(*declared) {
                Ok(number) if is_accepted(number) => accepted.push(number),
                _ => return Vec::new(),
            }
        }
        let mut undeclared = 0;
        while accepted.contains(&undeclared) {
            undeclared += 1;
        }
        // With a variant for all other values, there is no list.
        if is_accepted(undeclared) { Vec::new() } else { accepted }
    }

    /// What the visitor of a foreign type that is read from text says it expects, if that is more than any string.
    pub fn described_by_visitor(&self, id: Id) -> Option<Issue> {
        const SAYS_NOTHING: &[&str] = &["a string", "string", "a borrowed string", "a str", "any value"];
        let typed = self[id].typed.as_ref().filter(|typed| !typed.is_known && self.is_leaf(id))?;
        if !matches!(self.probed(id)?.want?, TypeHint::TEXT | TypeHint::ANY) {
            return None;
        }
        let walker = Walker::new(self, &tree::EMPTY, Options::DEFAULT);
        walker.reading.asks_what_is_expected.set(true);
        let refusal = typed.run(&walker, &walker.cursor(tree::PROBE), None, None).err()?;
        match refusal.why() {
            DeErrorKind::Null(expected) if !expected.is_empty() && !SAYS_NOTHING.contains(&&**expected) => {
                Some(Issue::with(&m::INVALID_VALUE_EXPECTED, expected.clone()).with_origin(Origin::Type))
            }
            _ => None,
        }
    }

    /// A better wording for `invalid_value` on a leaf. The code stays.
    pub fn expected(&self, id: Id) -> Option<Issue> {
        let issue = match self.integers(id) {
            Some(allowed) => Issue::one_of(allowed.iter().copied().collect::<Param>(), None),
            None => demand(self[id].typed.as_ref().filter(|typed| typed.is_known)?)?,
        };
        Some(issue.with_code(m::INVALID_VALUE.code()).with_origin(Origin::Type))
    }
}

/// What a type that we know insists on, as an issue.
fn demand(typed: &Typed) -> Option<Issue> {
    if let Some(form) = typed.leaf.written() {
        return Some(Issue::with(&m::FORMAT, form));
    }
    if typed.leaf == LeafKind::File {
        return Some(Issue::of(&m::FILE));
    }
    if matches!(typed.leaf, LeafKind::Decimal | LeafKind::Number) {
        return Some(Issue::of(&m::NUMBER));
    }
    match typed.rules.first()? {
        RuleInfo::Bound(Op::Min, bound) => Some(Issue::with(&m::MIN, bound.literal()?)),
        RuleInfo::Relation(relation, argument) => Some(Issue::with(relation.message(), argument.literal()?)),
        // The type is `Url`, which a schema can only call a URI.
        RuleInfo::Format(Format::Uri) => Some(Issue::of(&m::URL)),
        RuleInfo::Format(format) => Some(Issue::of(format.message())),
        _ => None,
    }
}

/// The fields that are left out and have a default, each with the token of its object.
pub(crate) fn defaulted<'a>(walker: &'a Walker<'a>) -> HashSet<(u32, &'a str)> {
    let object = Cell::new(0);
    let found = RefCell::new(HashSet::new());
    let link = |edge: &Edge<'a, '_>, ()| match *edge {
        Edge::Absent(property) if property.has(Field::DEFAULTED) => {
            found.borrow_mut().insert((object.get(), &*property.name));
        }
        _ => {}
    };
    walker.survey(false, (), |_, cursor: &Cursor<'_>, ()| object.set(cursor.index), link);
    found.into_inner()
}

/// Where serde has refused a container without saying why, blames a value in it that serde cannot read back
/// from the copy that it makes for `flatten` and for most enums.
pub(crate) fn explain_buffered<'a>(raw: &mut RawReport, walker: &'a Walker<'a>) {
    let is_vague = |issue: &Issue| issue.is(&m::INVALID_VALUE);
    if !raw.iter().any(is_vague) {
        return;
    }
    const KEY: &str = "serde reads the keys inside a flattened field or a tagged enum as text only";
    const WIDE: &str = "serde reads no 128-bit integer inside a flattened field or a tagged enum";
    let graph = walker.graph;
    let lost = RefCell::new(Vec::new());
    let visit = |id: Id, cursor: &Cursor<'_>, is_copied: bool| {
        let node = &graph[id];
        let want = graph.is_leaf(id).then(|| graph.probed(id)?.want).flatten();
        let found = match (node.clauses.last(), want, cursor.view()) {
            (_, Some(TypeHint::Integer(Width { bits: 128, .. })), _) => Some((cursor.index, WIDE)),
            (Some(Clause::Map { key, .. }), _, View::Object)
                if !graph.kinds(*key).has(Kinds::STRING)
                    && matches!(walker.tree.dialect, Dialect::Json | Dialect::Value) =>
            {
                cursor.members().next().map(|key| (key, KEY))
            }
            _ => None,
        };
        if is_copied && let Some(found) = found {
            lost.borrow_mut().push(found);
        }
        is_copied
            || node.field().is_some_and(|field| field.has(Field::FLATTENED))
            || match node.clauses.last() {
                Some(Clause::Tagged(tagged)) => tagged.tag().is_some(),
                last => matches!(last, Some(Clause::Choice(_))),
            }
    };
    walker.survey(false, false, visit, |_: &Edge<'_, '_>, _| {});
    let mut lost = lost.into_inner();
    let root = walker.cursor(0);
    crate::sort::by(&mut lost, Ord::cmp);
    let mut hidden_keys = Mask::new(walker, raw).hidden_tokens();
    hidden_keys.retain(|token| walker.tree.has(*token, tree::KEY));
    for (token, reason) in lost.into_iter().take(MAX_LISTED) {
        let path = root.path_to(token);
        let is_above = |issue: &Issue| issue.path.leads_to(&path);
        if let Some(issue) = raw.issues_mut().iter_mut().find(|issue| is_vague(issue) && is_above(issue)) {
            let is_hidden = hidden_keys.iter().any(|key| walker.tree.is_key_above(*key, token));
            *issue = Issue::with(&m::INVALID_VALUE_REASON, reason).with_origin(Origin::Type).under(if is_hidden {
                issue.path.clone()
            } else {
                path
            });
        }
    }
}
