//! Sequences and sets.

use super::{ChecksNothing, NoRules, Plan, WithContext};
use crate::rules::Collection;
use crate::rules::bounds::AsList;
use crate::validate::each::Each;
use crate::validate::shape::{Describer, InputValue, Shape};
use crate::validate::stack::Depth;
use crate::validate::tasks::Tasks;
use crate::validate::{Check, Validate};
use alloc::boxed::Box;
use alloc::collections::{BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::vec::Vec;
use core::marker::PhantomData;

/// How a collection `L` stands on the wire.
pub trait Layout<L: Collection + ?Sized> {
    /// The form on the wire, given a way to describe the items.
    fn shape(item: impl FnOnce() -> usize) -> Shape;
    /// A collection of decoded items.
    fn build(items: Vec<L::Item>) -> Option<Box<L>>;
}

/// The layout of the collections below: an array.
pub struct AsArray;
/// The layout of a user's collection, which only its `Deserialize` knows.
pub struct Unknown;

impl<L: Collection + ?Sized> Layout<L> for Unknown {
    fn shape(item: impl FnOnce() -> usize) -> Shape {
        Shape::Foreign(alloc::vec![item()])
    }

    fn build(_items: Vec<L::Item>) -> Option<Box<L>> {
        None
    }
}

/// The plan of a collection, given that of its items.
pub struct ListPlan<P, Y = AsArray>(PhantomData<(P, Y)>);

impl<L: Collection + ?Sized, P: ChecksNothing<L::Item>, Y> ChecksNothing<L> for ListPlan<P, Y> {}

impl<L: Collection + ?Sized, C: 'static, P: Plan<L::Item, C>, Y: Layout<L>> Plan<L, C> for ListPlan<P, Y> {
    const PLAIN: bool = P::PLAIN;
    const ASYNC: bool = P::ASYNC;

    #[inline]
    fn check(list: &L, check: &Check<'_, C>) {
        if !P::PLAIN {
            Each::<AsList>::check_each(list, check, P::key, P::check);
        }
    }

    #[inline]
    fn sanitize(list: &mut L, depth: &mut Depth) {
        if !P::PLAIN {
            list.edit_items(|item| P::sanitize(item, depth));
        }
    }

    fn start_async<'v>(list: &'v L, tasks: &mut Tasks<'v>) {
        if tasks.is_comparing() {
            return;
        }
        for item in list.items() {
            P::start_async(item, tasks);
        }
    }

    fn shape<D: Describer>(describer: &mut D) -> Shape {
        Y::shape(|| describer.describe::<L::Item, C, P>())
    }

    fn decode<'de, I: InputValue<'de>>(input: I) -> Result<Box<L>, I::Error> {
        let items = input.items()?.into_iter().map(|item| P::decode(item).map(|item| *item));
        Y::build(items.collect::<Result<_, _>>()?).ok_or_else(I::unavailable)
    }
}

macro_rules! lists {
    ($($(#[$cfg:meta])? [$($generics:tt)*] $ty:ty, $length:expr, $merges:literal, $build:expr;)*) => {$(
        $(#[$cfg])?
        impl<$($generics)*> Layout<$ty> for AsArray {
            fn shape(item: impl FnOnce() -> usize) -> Shape {
                Shape::List { item: item(), length: $length, merges: $merges }
            }

            fn build(items: Vec<T>) -> Option<Box<$ty>> {
                $build(items)
            }
        }

        $(#[$cfg])?
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> NoRules for $ty where T: NoRules {}

        $(#[$cfg])?
        #[diagnostic::do_not_recommend]
        impl<C: 'static, $($generics)*> Validate<C> for $ty where T: Validate<C> {
            super::by_plan!(ListPlan<WithContext>, C);
        }
    )*};
}

fn collected<T, L: FromIterator<T>>(items: Vec<T>) -> Option<Box<L>> {
    Some(Box::new(L::from_iter(items)))
}

#[cfg(any(feature = "std", feature = "indexmap"))]
use core::hash::{BuildHasher, Hash};

lists! {
    [T] [T], None, false, |items: Vec<T>| Some(items.into_boxed_slice());
    [T, const N: usize] [T; N], Some(N), false, |items: Vec<T>| items.try_into().ok();
    [T] Vec<T>, None, false, collected;
    [T] VecDeque<T>, None, false, collected;
    [T] LinkedList<T>, None, false, collected;
    [T: Ord] BinaryHeap<T>, None, false, collected;
    [T: Ord] BTreeSet<T>, None, true, collected;
    #[cfg(feature = "std")] [T: Eq + Hash, S: BuildHasher + Default] std::collections::HashSet<T, S>, None, true, collected;
    #[cfg(feature = "indexmap")] [T: Eq + Hash, S: BuildHasher + Default] indexmap::IndexSet<T, S>, None, true, collected;
    #[cfg(feature = "smallvec")] [T, A: smallvec::Array<Item = T>] smallvec::SmallVec<A>, None, false, collected;
}
