//! `Option` and `Vec`, which most fields are made of. The general plans would do, but each iterator and closure in
//! those is one more function for the compiler to generate, for each type that a user puts in one.

use super::holders::HolderPlan;
use super::lists::ListPlan;
use super::{ChecksNothing, Plan};
use crate::validate::Check;
use crate::validate::shape::{Describer, InputValue, Shape};
use crate::validate::sink::Step;
use crate::validate::stack::Depth;
use crate::validate::tasks::Tasks;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

/// The plan of an `Option`, given that of its value.
pub struct OptionPlan<P>(PhantomData<P>);

impl<T, P: ChecksNothing<T>> ChecksNothing<Option<T>> for OptionPlan<P> {}

impl<T, C: 'static, P: Plan<T, C>> Plan<Option<T>, C> for OptionPlan<P> {
    const PLAIN: bool = P::PLAIN;
    const ASYNC: bool = P::ASYNC;

    #[inline]
    fn check(option: &Option<T>, check: &Check<'_, C>) {
        if let Some(value) = option {
            P::check(value, check);
        }
    }

    #[inline]
    fn sanitize(option: &mut Option<T>, depth: &mut Depth) {
        if let Some(value) = option {
            P::sanitize(value, depth);
        }
    }

    fn start_async<'v>(option: &'v Option<T>, tasks: &mut Tasks<'v>) {
        if let Some(value) = option {
            P::start_async(value, tasks);
        }
    }

    fn key(option: &Option<T>) -> Option<String> {
        P::key(option.as_ref()?)
    }

    fn shape<D: Describer>(describer: &mut D) -> Shape {
        Shape::Optional(describer.describe::<T, C, P>())
    }

    fn decode<'de, I: InputValue<'de>>(input: I) -> Result<Box<Option<T>>, I::Error> {
        <HolderPlan<P> as Plan<Option<T>, C>>::decode(input)
    }
}

/// The plan of a `Vec`, given that of its items.
pub struct VecPlan<P>(PhantomData<P>);

impl<T, P: ChecksNothing<T>> ChecksNothing<Vec<T>> for VecPlan<P> {}

impl<T, C: 'static, P: Plan<T, C>> Plan<Vec<T>, C> for VecPlan<P> {
    const PLAIN: bool = P::PLAIN;
    const ASYNC: bool = P::ASYNC;

    #[inline]
    fn check(list: &Vec<T>, check: &Check<'_, C>) {
        let items = list.as_slice();
        if P::PLAIN || matches!(items, []) {
            return;
        }
        let mut place = check.step(Step::Index(0));
        let mut index = 0;
        while index < items.len() && !place.is_done() {
            place.place.step = Step::Index(index);
            P::check(&items[index], &place);
            index += 1;
        }
    }

    #[inline]
    fn sanitize(list: &mut Vec<T>, depth: &mut Depth) {
        let mut items = list.as_mut_slice();
        while let (false, [item, rest @ ..]) = (P::PLAIN, items) {
            P::sanitize(item, depth);
            items = rest;
        }
    }

    fn start_async<'v>(list: &'v Vec<T>, tasks: &mut Tasks<'v>) {
        if tasks.is_comparing() {
            return;
        }
        for item in list {
            P::start_async(item, tasks);
        }
    }

    fn shape<D: Describer>(describer: &mut D) -> Shape {
        Shape::List { item: describer.describe::<T, C, P>(), length: None, merges: false }
    }

    fn decode<'de, I: InputValue<'de>>(input: I) -> Result<Box<Vec<T>>, I::Error> {
        <ListPlan<P> as Plan<Vec<T>, C>>::decode(input)
    }
}
