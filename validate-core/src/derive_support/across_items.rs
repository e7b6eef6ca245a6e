//! The rules that hold the items of a collection against one another: `unique(by = name)` and `count(…)`.
//!
//! Where some items of an input are refused, they get those that decoded. See `graph/walk/items.rs`.

use crate::report::Issue;
use crate::report::message as m;
use crate::rules::values::{FEW, number_order};
use crate::rules::{Numeric, Text};
use crate::validate::Check;
use crate::validate::each::Each;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::cmp::Ordering;

/// The rule `count`.
pub fn count<L: Each<M> + ?Sized, M, C>(
    collection: &L,
    check: &Check<'_, C>,
    (min, max): (Option<usize>, Option<usize>),
    rules: &dyn Fn(&L::Value, &Check<'_, C>),
) {
    let Some(refused) = check.place.refused_items().filter(|_| !check.is_done()) else { return };
    let mut sure = 0;
    let mut unsure = 0;
    let mut doubt = None;
    for item in collection.each_value() {
        match check.place.trial(|place| rules(item, &Check::new(place, check.context()))) {
            Ok(passes) => sure += usize::from(passes),
            Err(issue) => (unsure, doubt) = (unsure + 1, Some(issue)),
        }
    }
    if let Some(min) = min.filter(|min| sure + unsure + refused < *min) {
        check.report(Issue::with(&m::MIN_CONTAINS, min));
    } else if let Some(max) = max.filter(|max| sure > *max) {
        check.report(Issue::with(&m::MAX_CONTAINS, max));
    } else if let Some(doubt) = doubt
        && (min.is_some_and(|min| sure < min) || max.is_some_and(|max| sure + unsure > max))
    {
        check.report(doubt);
    }
}

/// Gives the value that an item is told apart by, if it has one.
type Key<V, K> = fn(&V) -> Option<&K>;

/// Tells the compiler the type of a key's closure.
#[inline(always)]
pub fn key_of<L: Each<M> + ?Sized, M, K: ?Sized>(_collection: &L, key: Key<L::Value, K>) -> Key<L::Value, K> {
    key
}

/// How to find equal keys.
pub struct Grouping<K: ?Sized> {
    is_equal: fn(&K, &K) -> bool,
    /// For each key, the position of the first one that equals it.
    firsts: fn(&[&K]) -> Vec<usize>,
}

/// `PartialEq`, with an error that speaks of the rule.
#[diagnostic::on_unimplemented(
    message = "`unique(by = …)` compares values of `{Self}`, which cannot be compared",
    label = "needs `PartialEq`",
    note = "derive `PartialEq`, and `Eq` and `Hash` too if the list may be long"
)]
pub trait Distinguishable: PartialEq {}

#[diagnostic::do_not_recommend]
impl<T: PartialEq + ?Sized> Distinguishable for T {}

specialize! {
    /// The quickest way to find equal keys.
    grouping {
        Hashable #[cfg(feature = "std")] [Eq + core::hash::Hash + ?Sized] {
            pub fn __grouping(&self) -> Grouping<T> { Grouping { is_equal: T::eq, firsts: by_hash } }
        }
        Sortable [Ord + ?Sized] {
            pub fn __grouping(&self) -> Grouping<T> { Grouping { is_equal: T::eq, firsts: |keys| by_order(keys, T::cmp) } }
        }
        Numerical [Numeric] {
            pub fn __grouping(&self) -> Grouping<T> {
                Grouping { is_equal: |a, b| number_order(a, b).is_eq(), firsts: |keys| by_order(keys, number_order) }
            }
        }
        Equal [PartialEq + ?Sized] {
            pub fn __grouping(&self) -> Grouping<T> { Grouping { is_equal: T::eq, firsts: in_pairs } }
        }
        Textual [Text + ?Sized] {
            pub fn __grouping(&self) -> Grouping<T> {
                Grouping {
                    is_equal: |a, b| a.as_text() == b.as_text(),
                    firsts: |keys| by_order(keys, |a, b| a.as_text().cmp(b.as_text())),
                }
            }
        }
        Otherwise [?Sized] {
            pub fn __grouping(&self) -> Grouping<T> where T: Distinguishable { Grouping { is_equal: T::eq, firsts: in_pairs } }
        }
    }
}

/// The highest priority for the keys that this function gives.
#[inline(always)]
pub fn grouping_of<V, K: ?Sized>(_key: Key<V, K>) -> grouping::Hashable<K> {
    grouping::new()
}

#[cfg(feature = "std")]
fn by_hash<K: Eq + core::hash::Hash + ?Sized>(keys: &[&K]) -> Vec<usize> {
    let mut firsts = std::collections::HashMap::with_capacity(keys.len());
    keys.iter().enumerate().map(|(at, key)| *firsts.entry(*key).or_insert(at)).collect()
}

fn by_order<K: ?Sized>(keys: &[&K], order: fn(&K, &K) -> Ordering) -> Vec<usize> {
    let mut firsts: Vec<_> = (0..keys.len()).collect();
    let mut sorted = firsts.clone();
    sorted.sort_unstable_by(|a, b| order(keys[*a], keys[*b]).then(a.cmp(b)));
    for pair in sorted.windows(2) {
        if order(keys[pair[0]], keys[pair[1]]).is_eq() {
            firsts[pair[1]] = firsts[pair[0]];
        }
    }
    firsts
}

/// Each key meets only the different ones before it, of which an enum has few.
fn in_pairs<K: PartialEq + ?Sized>(keys: &[&K]) -> Vec<usize> {
    let mut different: Vec<usize> = Vec::new();
    let mut firsts = Vec::new();
    for (at, key) in keys.iter().enumerate() {
        let first = different.iter().copied().find(|other| keys[*other] == *key);
        if first.is_none() {
            different.push(at);
        }
        firsts.push(first.unwrap_or(at));
    }
    firsts
}

/// The rule `unique(by = name)`. `report` is called at each item whose key an earlier one has.
pub fn unique_by<L: Each<M> + ?Sized, M, K: ?Sized, C>(
    collection: &L,
    check: &Check<'_, C>,
    name: fn(&L::Key) -> Option<alloc::string::String>,
    (key, grouping): (Key<L::Value, K>, Grouping<K>),
    report: &dyn Fn(&L::Value, &Check<'_, C>),
) {
    let keys = || collection.each_value().filter_map(key);
    let is_repeated = |(at, key): (usize, &K)| keys().take(at).any(|earlier| (grouping.is_equal)(earlier, key));
    if check.is_done() || keys().nth(FEW).is_none() && !keys().enumerate().any(is_repeated) {
        return;
    }
    let firsts = (grouping.firsts)(&keys().collect::<Vec<_>>());
    if firsts.iter().enumerate().all(|(at, first)| at == *first) {
        return;
    }
    // A map's issues come in another order than its values, so an item is known again by its address.
    let address = |item: &L::Value| core::ptr::from_ref(item).addr();
    let addresses = collection.each_value().filter(|item| key(item).is_some()).map(address);
    let groups: BTreeMap<usize, usize> = addresses.zip(firsts.iter().copied()).collect();
    let is_seen = RefCell::new(alloc::vec![false; firsts.len()]);
    // Without this, a hash map would be gone through twice.
    check.place.sink.failing.set(true);
    collection.check_each(check, name, |item, check| {
        let Some(group) = groups.get(&address(item)) else { return };
        let is_repeat = core::mem::replace(&mut is_seen.borrow_mut()[*group], true);
        if is_repeat {
            report(item, check);
        }
    });
}

/// Reports the field of an item as the same as that of an earlier one.
#[cold]
pub fn repeated<C>(check: &Check<'_, C>) {
    check.report(Issue::of(&m::UNIQUE_BY));
}
