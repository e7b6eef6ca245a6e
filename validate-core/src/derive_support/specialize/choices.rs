//! What `one_of` and `none_of` take, other than an array that is written out: a list, a set, or the keys of a map.

use crate::report::message as m;
use crate::report::{Issue, Param};
use crate::rules::Detail;
use crate::rules::subject::{Mapping, Order};
use crate::rules::values::Comparison;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::ToString;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::ops::{Index, RangeFull};
#[cfg(feature = "std")]
use {
    core::hash::{BuildHasher, Hash},
    std::collections::{HashMap, HashSet},
};

/// The values that a rule chooses from. `M` tells the kinds apart.
pub trait Choices<M> {
    /// One of them.
    type Choice;
    /// Whether they come in another order on each run.
    const IS_SHUFFLED: bool = false;

    /// Whether one of them passes the test.
    fn __any(&self, test: impl FnMut(&Self::Choice) -> bool) -> bool;

    /// The list itself. As a method call, it finds one behind a `LazyLock` or a pointer.
    #[inline]
    fn __choices(&self) -> &Self {
        self
    }
}

/// A slice, under a name that has no parameter for its items.
pub trait Slice {
    /// One of its items.
    type Item;
    /// The slice itself.
    fn as_items(&self) -> &[Self::Item];
}

impl<B> Slice for [B] {
    type Item = B;

    #[inline]
    fn as_items(&self) -> &[B] {
        self
    }
}

impl<L: Index<RangeFull, Output: Slice> + ?Sized> Choices<[(); 0]> for L {
    type Choice = <L::Output as Slice>::Item;

    #[inline]
    fn __any(&self, test: impl FnMut(&Self::Choice) -> bool) -> bool {
        self[..].as_items().iter().any(test)
    }
}

impl<L: Mapping> Choices<[(); 1]> for L {
    type Choice = L::Key;
    const IS_SHUFFLED: bool = matches!(L::ORDER, Order::Arbitrary);

    fn __any(&self, test: impl FnMut(&L::Key) -> bool) -> bool {
        self.entries().map(|(key, _)| key).any(test)
    }
}

impl<B> Choices<()> for BTreeSet<B> {
    type Choice = B;

    fn __any(&self, test: impl FnMut(&B) -> bool) -> bool {
        self.iter().any(test)
    }
}

#[cfg(feature = "std")]
impl<B, S> Choices<()> for HashSet<B, S> {
    type Choice = B;
    const IS_SHUFFLED: bool = true;

    fn __any(&self, test: impl FnMut(&B) -> bool) -> bool {
        self.iter().any(test)
    }
}

/// Tells the compiler the type of the choices.
#[inline]
pub fn no_choices<L: Choices<M> + ?Sized, M>(_list: &L) -> &[L::Choice] {
    &[]
}

/// The choices as a parameter, which is the same on each run.
pub fn listed<L: Choices<M> + ?Sized, M>(list: &L, show: fn(&L::Choice) -> Param) -> Param {
    let mut all = Vec::new();
    list.__any(|choice| {
        all.push(show(choice));
        false
    });
    if L::IS_SHUFFLED {
        all.sort_by_cached_key(Param::to_string);
    }
    Param::List(all)
}

impl<T: ?Sized, B> Comparison<T, B> {
    /// `one_of` if the value `is_wanted` among the choices, and otherwise `none_of`. It may have been `found` already.
    #[inline]
    pub fn among<L: Choices<M, Choice = B> + ?Sized, M>(
        &self,
        detail: Detail,
        is_wanted: bool,
        value: &T,
        list: &L,
        found: Option<bool>,
    ) -> Result<(), Issue> {
        let is_found = found.unwrap_or_else(|| list.__any(|choice| (self.equal)(value, choice)));
        detail.require(is_found == is_wanted, || match listed(list, self.show) {
            choices if is_wanted => Issue::one_of(choices, (self.text)(value)),
            choices => Issue::with(&m::NONE_OF, choices),
        })
    }
}

/// A map or a set that finds a `T` without going through its keys. Those may be input too, and as many.
pub trait Lookup<T: ?Sized> {
    /// Whether it has that key.
    fn has(&self, key: &T) -> bool;
}

macro_rules! lookups {
    ($($(#[$cfg:meta])? [$($generics:tt)*] $ty:ty: $method:ident;)*) => {$(
        $(#[$cfg])?
        impl<$($generics)*> Lookup<T> for $ty {
            fn has(&self, key: &T) -> bool {
                self.$method(key)
            }
        }
    )*};
}

lookups! {
    [T: Ord + ?Sized, K: Borrow<T> + Ord, V] BTreeMap<K, V>: contains_key;
    [T: Ord + ?Sized, K: Borrow<T> + Ord] BTreeSet<K>: contains;
    #[cfg(feature = "std")] [T: Eq + Hash + ?Sized, K: Borrow<T> + Eq + Hash, V, S: BuildHasher] HashMap<K, V, S>: contains_key;
    #[cfg(feature = "std")] [T: Eq + Hash + ?Sized, K: Borrow<T> + Eq + Hash, S: BuildHasher] HashSet<K, S>: contains;
}

priorities! {
    /// The choices `X` can look the value up.
    Indexed
    /// They must be gone through.
    Unindexed
}

/// The highest priority for finding a value among choices.
#[inline]
pub fn lookup<'l, T: ?Sized, L: ?Sized>(_value: &T, _list: &'l L) -> Indexed<T, &'l L> {
    Indexed(core::marker::PhantomData)
}

impl<T: ?Sized, L: Lookup<T>> Indexed<T, &L> {
    /// Whether the value is among them.
    #[inline]
    pub fn __find(&self, value: &T, list: &L) -> Option<bool> {
        Some(list.has(value))
    }
}

impl<T: ?Sized, X> Unindexed<T, X> {
    /// That is not known yet.
    #[inline]
    pub fn __find(&self, _value: &T, _list: X) -> Option<bool> {
        None
    }
}
