//! Maps. Keys are checked but never sanitized, since two of them could become one.

use super::{ChecksNothing, NoContext, NoRules, Plan, WithContext};
use crate::rules::subject::{Mapping, Order};
use crate::validate::each::entries;
use crate::validate::shape::{Describer, InputValue, Shape};
use crate::validate::sink::Step;
use crate::validate::stack::Depth;
use crate::validate::tasks::Tasks;
use crate::validate::{Check, Validate};
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
#[cfg(any(feature = "std", feature = "indexmap"))]
use core::hash::{BuildHasher, Hash};
use core::marker::PhantomData;

/// A map that can be put together from its entries.
pub trait Map: Mapping + FromIterator<(Self::Key, Self::Value)> {}

/// The plan of a map, given those of its keys and values.
pub struct MapPlan<K, V>(PhantomData<(K, V)>);

impl<M: Map, K: ChecksNothing<M::Key>, V: ChecksNothing<M::Value>> ChecksNothing<M> for MapPlan<K, V> {}

impl<M: Map, C: 'static, K: Plan<M::Key, C>, V: Plan<M::Value, C>> Plan<M, C> for MapPlan<K, V> {
    const PLAIN: bool = K::PLAIN && V::PLAIN;
    const ASYNC: bool = K::ASYNC || V::ASYNC;

    fn check(map: &M, check: &Check<'_, C>) {
        if !(K::PLAIN && V::PLAIN) {
            entries(map, check, K::key, |(key, value), check| {
                K::check(key, &check.step(Step::OfKey));
                V::check(value, check);
            });
        }
    }

    fn sanitize(map: &mut M, depth: &mut Depth) {
        if !V::PLAIN {
            for value in map.values_to_edit() {
                V::sanitize(value, depth);
            }
        }
    }

    fn start_async<'v>(map: &'v M, tasks: &mut Tasks<'v>) {
        if K::PLAIN && V::PLAIN {
            return;
        }
        for (key, value) in map.entries() {
            if !tasks.is_comparing() {
                K::start_async(key, tasks);
                V::start_async(value, tasks);
            } else if tasks.enter_entry(K::key(key)) {
                V::start_async(value, tasks);
                tasks.leave();
            }
        }
    }

    fn shape<D: Describer>(describer: &mut D) -> Shape {
        let key = describer.describe::<M::Key, C, K>();
        Shape::Map { key, value: describer.describe::<M::Value, C, V>(), sorted: M::ORDER != Order::Sent }
    }

    fn decode<'de, I: InputValue<'de>>(input: I) -> Result<Box<M>, I::Error> {
        let entries = input.entries()?.into_iter().map(|(key, value)| Ok((*K::decode(key)?, *V::decode(value)?)));
        entries.collect::<Result<M, _>>().map(Box::new)
    }
}

macro_rules! maps {
    ($($(#[$cfg:meta])? [$($generics:tt)*] $ty:ty;)*) => {$(
        $(#[$cfg])?
        impl<$($generics)*> Map for $ty {}

        $(#[$cfg])?
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> NoRules for $ty where K: NoRules, V: NoRules {}

        $(#[$cfg])?
        #[diagnostic::do_not_recommend]
        impl<C: 'static, $($generics)*> Validate<C> for $ty where K: Validate, V: Validate<C> {
            super::by_plan!(MapPlan<NoContext, WithContext>, C);
        }
    )*};
}

maps! {
    [K: Ord, V] BTreeMap<K, V>;
    #[cfg(feature = "std")] [K: Eq + Hash, V, S: BuildHasher + Default] std::collections::HashMap<K, V, S>;
    #[cfg(feature = "indexmap")] [K: Eq + Hash, V, S: BuildHasher + Default] indexmap::IndexMap<K, V, S>;
}
