//! Visits the contents of collections and maps, in the same order on every run.

use super::Check;
use super::sink::{Locked, Step};
use super::tasks::Tasks;
use crate::report::Hop;
use crate::rules::Collection;
use crate::rules::bounds::{AsList, AsMap};
use crate::rules::subject::{Mapping, Order};
use crate::sort;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

/// Gives a key, or a set's item, its text on the wire.
pub trait Name<K>: Fn(&K) -> Option<String> {}
impl<K, F: Fn(&K) -> Option<String>> Name<K> for F {}

/// Offers the compared parts of one entry of a map.
pub type Offer<'f, 'v, K, V> = &'f dyn Fn(&'v K, &'v V, &mut Tasks<'v>);

/// A collection or a map, for `each`.
#[diagnostic::on_unimplemented(
    message = "`each` is for collections and maps, and `{Self}` is neither",
    label = "has no items",
    note = "to check the value itself, write the rules without `each`",
    note = "for a collection type of your own, implement `validate_core::rules::Collection`"
)]
pub trait Each<M> {
    /// What names a value: a map's key, or a set's item itself.
    type Key;
    /// An item, or a map's value.
    type Value;

    /// Calls `rules` for each value, at its place.
    fn check_each<C>(
        &self,
        check: &Check<'_, C>,
        name: impl Name<Self::Key>,
        rules: impl Fn(&Self::Value, &Check<'_, C>),
    );
    /// The values.
    fn each_value<'a>(&'a self) -> impl Iterator<Item = &'a Self::Value>
    where
        Self::Value: 'a;
    /// Calls `edit` for each value.
    fn edit_each(&mut self, edit: impl FnMut(&mut Self::Value));

    /// Has `offer` offer the compared parts of each of a map's values. A list's items are compared with nothing.
    fn offer_each<'v>(
        &'v self,
        _name: fn(&Self::Key) -> Option<String>,
        _tasks: &mut Tasks<'v>,
        _offer: Offer<'_, 'v, Self::Key, Self::Value>,
    ) {
    }
}

#[diagnostic::do_not_recommend]
impl<L: Collection + ?Sized> Each<AsList> for L {
    type Key = L::Item;
    type Value = L::Item;

    #[inline]
    fn check_each<C>(&self, check: &Check<'_, C>, name: impl Name<L::Item>, rules: impl Fn(&L::Item, &Check<'_, C>)) {
        // As a constant, this keeps the compiler from looking at the code for sets for every list.
        if let Some(members) =
            const { if matches!(L::ORDER, Order::Sent) { None } else { Some(members as Members<L, C>) } }
        {
            return members(self, check, &name, &rules);
        }
        let mut items = self.items();
        let mut index = 0;
        let Some(mut item) = items.next() else { return };
        let mut place = check.step(Step::Index(0));
        while !place.is_done() {
            rules(item, &place);
            let Some(next) = items.next() else { return };
            (item, index) = (next, index + 1);
            place.place.step = Step::Index(index);
        }
    }

    fn each_value<'a>(&'a self) -> impl Iterator<Item = &'a L::Item>
    where
        L::Item: 'a,
    {
        self.items()
    }

    #[inline]
    fn edit_each(&mut self, edit: impl FnMut(&mut L::Item)) {
        self.edit_items(edit);
    }
}

#[diagnostic::do_not_recommend]
impl<T: Mapping> Each<AsMap> for T {
    type Key = T::Key;
    type Value = T::Value;

    fn check_each<C>(&self, check: &Check<'_, C>, name: impl Name<T::Key>, rules: impl Fn(&T::Value, &Check<'_, C>)) {
        entries(self, check, name, |(_, value), check| rules(value, check));
    }

    fn each_value<'a>(&'a self) -> impl Iterator<Item = &'a T::Value>
    where
        T::Value: 'a,
    {
        self.entries().map(|(_, value)| value)
    }

    fn edit_each(&mut self, edit: impl FnMut(&mut T::Value)) {
        self.values_to_edit().for_each(edit);
    }

    fn offer_each<'v>(
        &'v self,
        name: fn(&T::Key) -> Option<String>,
        tasks: &mut Tasks<'v>,
        offer: Offer<'_, 'v, T::Key, T::Value>,
    ) {
        if !tasks.is_comparing() {
            return;
        }
        for (key, value) in self.entries() {
            if tasks.enter_entry(name(key)) {
                offer(key, value, tasks);
                tasks.leave();
            }
        }
    }
}

type Members<L, C> =
    fn(&L, &Check<'_, C>, &dyn Name<<L as Collection>::Item>, &dyn Fn(&<L as Collection>::Item, &Check<'_, C>));

/// Calls `rules` for each member of a set.
fn members<L: Collection + ?Sized, C>(
    set: &L,
    check: &Check<'_, C>,
    name: &dyn Name<L::Item>,
    rules: &dyn Fn(&L::Item, &Check<'_, C>),
) {
    let hop = |rank, item: &L::Item, locked| {
        Hop::Member(Box::new((rank, if locked == Locked::Nothing { name(item) } else { None })))
    };
    in_order(check, L::ORDER, || set.items(), |item| L::rank(item), hop, rules);
}

/// The rule `each`. The rules are a trait object, so that this is generated once for each type of collection.
#[inline]
pub fn each<L: Each<M> + ?Sized, M, C>(
    collection: &L,
    check: &Check<'_, C>,
    name: fn(&L::Key) -> Option<String>,
    rules: &dyn Fn(&L::Value, &Check<'_, C>),
) {
    collection.check_each(check, name, rules);
}

/// Calls `rules` for each key of a map.
pub fn keys<T: Mapping, C>(
    map: &T,
    check: &Check<'_, C>,
    name: impl Name<T::Key>,
    rules: impl Fn(&T::Key, &Check<'_, C>),
) {
    entries(map, check, name, |(key, _), check| rules(key, &check.step(Step::OfKey)));
}

pub(super) fn entries<T: Mapping, C>(
    map: &T,
    check: &Check<'_, C>,
    name: impl Name<T::Key>,
    rules: impl Fn((&T::Key, &T::Value), &Check<'_, C>),
) {
    let sort_key = |(key, _): (&T::Key, _)| name(key).map(|text| (key_rank(&text), text));
    let hop = |rank, (key, _): (&T::Key, _), locked| {
        let text = if locked == Locked::Key { None } else { name(key) };
        text.map_or(Hop::Index(rank), |text| Hop::Key(text.into()))
    };
    in_order(check, T::ORDER, || map.entries(), sort_key, hop, |entry, check| rules(entry, check));
}

/// Sorts keys that are integers by value; the others tie, and are then sorted as text.
pub(crate) fn key_rank(key: &str) -> Option<i128> {
    key.parse().ok()
}

/// Sorting allocates, so contents in arbitrary order are first tried as they come, and sorted
/// only when something is wrong.
fn in_order<E: Copy, I: Iterator<Item = E>, S: Ord, C>(
    check: &Check<'_, C>,
    order: Order,
    contents: impl Fn() -> I,
    sort_key: impl Fn(E) -> S,
    hop: impl Fn(usize, E, Locked) -> Hop,
    rules: impl Fn(E, &Check<'_, C>),
) {
    let visit = |contents: &mut dyn Iterator<Item = E>, check: &Check<'_, C>| {
        for (rank, entry) in contents.enumerate().take_while(|_| !check.is_done()) {
            rules(entry, &check.step(Step::Entry(&|locked| hop(rank, entry, locked))));
        }
    };
    let sink = check.place.sink;
    if order != Order::Arbitrary || !sink.keeps() || check.is_done() {
        return visit(&mut contents(), check);
    }
    if !sink.failing.get() && sink.replay.is_none() {
        if check.place.trial(|place| visit(&mut contents(), &Check::new(place, check.context()))) == Ok(true) {
            return;
        }
        sink.failing.set(true);
    }
    let mut entries = Vec::new();
    let mut keys = Vec::new();
    for entry in contents() {
        entries.push(entry);
        keys.push(sort_key(entry));
    }
    visit(&mut sort::order_of(&keys).iter().map(|at| entries[*at]), check);
}
