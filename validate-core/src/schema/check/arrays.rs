//! The keywords for arrays.

use super::values::is_equal;
use super::{Node, Pass, Walker, type_index, type_of};
use crate::document::names::{hash, mix};
use crate::document::{Kinds, value};
use crate::graph::Id;
use crate::report::message as m;
use crate::report::{Issue, Number};
use crate::sort;
use crate::validate::sink::Step;
use serde_json::Value;
use std::vec::Vec;

/// Nodes for the first items, and one for the others.
pub(in crate::schema) struct Items {
    pub prefix: Vec<Id>,
    pub rest: Option<Id>,
    /// Bounds on the number of items. Only a merged check has them, so they give no issue.
    pub(super) least: usize,
    pub(super) most: usize,
    /// The types that pass in any position.
    passes: Kinds,
}

impl Items {
    #[cfg_attr(unoptimized, inline)]
    pub fn new(prefix: Vec<Id>, rest: Option<Id>) -> Self {
        Self { prefix, rest, least: 0, most: usize::MAX, passes: Kinds::NONE }
    }

    #[cfg_attr(unoptimized, inline)]
    pub(super) fn settle(&mut self, nodes: &[Node]) {
        self.passes = self.rest.map_or(Kinds::ALL, |id| nodes[id].passes);
        for id in &self.prefix {
            self.passes = self.passes.and(nodes[*id].passes);
        }
    }
}

#[derive(Clone)]
pub(in crate::schema) struct Contains {
    pub item: Id,
    pub least: usize,
    pub most: usize,
    /// Whether `unevaluatedItems` passes over the items that fit.
    pub evaluates: bool,
}

/// Up to this many items are compared in pairs.
const FEW: usize = 6;
/// The hashes of up to this many are kept on the stack.
const SEVERAL: usize = 64;

impl Walker<'_> {
    /// Most lists are settled by the types of their items, without a call.
    #[inline]
    pub(super) fn items(&self, list: &Items, items: &[Value], pass: Pass<'_>) -> bool {
        if items.len() < list.least || items.len() > list.most {
            return false;
        }
        if items.len() > FEW && list.passes.covers(Kinds::STRING) {
            return self.many_items(list, items, pass);
        }
        self.items_by_type(list, items, pass)
    }

    /// Most long lists hold strings. Without a branch for each item, the compiler takes several at a time.
    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn many_items(&self, list: &Items, items: &[Value], pass: Pass<'_>) -> bool {
        let are_strings = items.iter().fold(true, |all, item| all & item.is_string());
        are_strings && pass.levels > 0 || self.items_by_type(list, items, pass)
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(always))]
    fn items_by_type(&self, list: &Items, items: &[Value], pass: Pass<'_>) -> bool {
        for item in items {
            if !list.passes.covers(type_of(item)) {
                return match (&list.prefix[..], list.rest, pass.at) {
                    ([], Some(id), None) => self.each_item(&self.nodes[id], items, pass),
                    _ => self.items_by_index(list, items, pass),
                };
            }
        }
        pass.levels > 0 || self.items_by_index(list, items, pass)
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn each_item(&self, node: &Node, items: &[Value], pass: Pass<'_>) -> bool {
        let Some(Pass { levels, .. }) = self.enter(pass) else { return false };
        for item in items {
            if !self.check(&node.by_type[type_index(item)], item, Pass { at: None, levels }) {
                return false;
            }
        }
        true
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn items_by_index(&self, list: &Items, items: &[Value], pass: Pass<'_>) -> bool {
        let Some(pass) = self.enter(pass) else { return false };
        for (index, item) in items.iter().enumerate() {
            let Some(id) = list.prefix.get(index).copied().or(list.rest) else { break };
            if !self.member(id, item, Step::Index(index), pass) {
                return false;
            }
        }
        true
    }

    /// Walks a member of an array or an object at its own place.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn member(&self, id: Id, value: &Value, step: Step<'_>, pass: Pass<'_>) -> bool {
        self.nodes[id].passes.covers(type_of(value)) || pass.step(step, &|pass| self.visit(id, value, pass))
    }

    /// As `try_fit`, for an item.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn item_fits(&self, id: Id, index: usize, item: &Value, pass: Pass<'_>) -> Option<bool> {
        match pass.at {
            None => self.try_fit(id, item, pass),
            Some(at) => self.try_fit(id, item, Pass { at: Some(&at.step(Step::Index(index))), ..pass }),
        }
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    pub(super) fn contains(&self, contains: &Contains, items: &[Value], pass: Pass<'_>) -> bool {
        let Some(below) = self.enter(pass) else { return false };
        let mut count = 0;
        for (index, item) in items.iter().enumerate() {
            if count >= contains.least && contains.most == usize::MAX {
                return true;
            }
            match self.item_fits(contains.item, index, item, below) {
                Some(fits) => count += usize::from(fits),
                None => return pass.step(Step::Index(index), &|pass| self.doubt(pass)),
            }
        }
        if count < contains.least {
            return pass.refuse(&|| Issue::with(&m::MIN_CONTAINS, contains.least));
        }
        count <= contains.most || pass.refuse(&|| Issue::with(&m::MAX_CONTAINS, contains.most))
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    pub(super) fn unique(&self, items: &[Value], pass: Pass<'_>) -> bool {
        let levels = pass.levels.saturating_sub(1);
        let repeats = match items.len() {
            count if count <= FEW => repeats_in_pairs(items, levels),
            count if count <= SEVERAL => repeats_by_hash(items, levels),
            _ => repeats_in_order(items, levels),
        };
        match repeats {
            Some(repeats) => !repeats || pass.refuse(&|| Issue::of(&m::UNIQUE)),
            None => self.too_deep(pass),
        }
    }
}

/// Whether two items are equal. `None` if that lies deeper than `levels`.
#[cfg_attr(unoptimized, inline)]
fn repeats_in_pairs(items: &[Value], levels: usize) -> Option<bool> {
    for (at, item) in items.iter().enumerate() {
        for earlier in &items[..at] {
            if is_equal(item, earlier, levels)? {
                return Some(true);
            }
        }
    }
    Some(false)
}

/// The same, by a hash table on the stack.
#[cfg_attr(unoptimized, inline)]
fn repeats_by_hash(items: &[Value], levels: usize) -> Option<bool> {
    // Each slot has a part of an item's hash, and its position from 1.
    let mut slots = [(0_u8, 0_u8); 2 * SEVERAL];
    for (at, item) in items.iter().enumerate() {
        let hash = hash_of(item, 2);
        let mut slot = (hash >> 8) as usize % slots.len();
        while let (part, other @ 1..) = slots[slot] {
            if part == hash as u8 && is_equal(item, &items[usize::from(other) - 1], levels)? {
                return Some(true);
            }
            slot = (slot + 1) % slots.len();
        }
        slots[slot] = (hash as u8, at as u8 + 1);
    }
    Some(false)
}

/// The same, by sorting, which no choice of items can make slow. Mostly the hashes settle it before that.
#[cfg_attr(unoptimized, inline)]
fn repeats_in_order(items: &[Value], levels: usize) -> Option<bool> {
    let mut hashes = Vec::with_capacity(items.len());
    for item in items {
        if !item.is_string() && !value::is_within(item, levels) {
            return None;
        }
        hashes.push(hash_of(item, 2));
    }
    if are_all_different(&hashes) {
        return Some(false);
    }
    let order = |a: usize, b: usize| hashes[a].cmp(&hashes[b]).then_with(|| value::order(&items[a], &items[b]));
    let sorted = sort::sources(items.len(), &order);
    Some(sorted.windows(2).any(|pair| order(pair[0], pair[1]).is_eq()))
}

/// `false` also if they crowd the table, as the hash is a weak one that a sender can aim at.
#[cfg_attr(unoptimized, inline)]
fn are_all_different(hashes: &[u64]) -> bool {
    let mut slots = std::vec![0; (2 * hashes.len()).next_power_of_two()];
    let mask = slots.len() - 1;
    let mut steps_left = 4 * hashes.len();
    for hash in hashes {
        // 0 marks a free slot.
        let hash = hash | 1;
        let mut slot = (hash >> 8) as usize & mask;
        while slots[slot] != 0 {
            if slots[slot] == hash || steps_left == 0 {
                return false;
            }
            (slot, steps_left) = ((slot + 1) & mask, steps_left - 1);
        }
        slots[slot] = hash;
    }
    true
}

/// A hash of that many levels of a value, which is the same for equal values.
#[inline]
fn hash_of(value: &Value, levels: usize) -> u64 {
    match value {
        Value::String(text) => hash(text),
        Value::Null => 0,
        Value::Bool(value) => mix(1, u64::from(*value)),
        // The sum makes -0.0 into 0.0.
        Value::Number(number) => mix(2, (Number::from(number).to_f64() + 0.0).to_bits()),
        _ => hash_of_members(value, levels),
    }
}

#[cfg_attr(unoptimized, inline)]
fn hash_of_members(value: &Value, levels: usize) -> u64 {
    let mut state = 3_u64;
    match value {
        Value::Array(items) if levels > 0 => {
            for item in items {
                state = mix(state, hash_of(item, levels - 1));
            }
        }
        Value::Object(entries) if levels > 0 => {
            for (key, member) in entries {
                state = state.wrapping_add(mix(key.len() as u64, hash_of(member, levels - 1)));
            }
        }
        _ => {}
    }
    state
}
