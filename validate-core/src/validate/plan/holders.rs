//! Types that hold at most one value: options, pointers, cells and locks.

use super::input::{Unstated, WrapperForm};
use super::{ChecksNothing, NoRules, Plan, WithContext};
use crate::report::Issue;
use crate::rules::{Wrapper, WrapperMut};
use crate::validate::shape::{Describer, InputValue, Shape};
use crate::validate::stack::Depth;
use crate::validate::tasks::Tasks;
use crate::validate::{Check, Validate};
use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use core::borrow::BorrowMut;
use core::cell::{Cell, OnceCell, RefCell};
use core::marker::PhantomData;

/// A type that holds at most one value, and adds nothing to its path.
pub trait Holder: Sized {
    /// The type of the value.
    type Inner: ?Sized;
    /// The holder that stands for null on the wire, if there is one.
    const NULL: Option<fn() -> Self> = None;

    /// The value, if it can be borrowed for as long as the holder.
    fn get(&self) -> Option<&Self::Inner>;
    /// The value, unless it is shared.
    fn get_mut(&mut self) -> Option<&mut Self::Inner>;
    /// A holder of a decoded value.
    fn hold(inner: Box<Self::Inner>) -> Option<Self>;

    /// Calls `rules` on the value, or reports that it is out of reach.
    #[inline]
    fn check<C>(&self, check: &Check<'_, C>, rules: impl FnOnce(&Self::Inner, &Check<'_, C>)) {
        if let Some(inner) = self.get() {
            rules(inner, check);
        }
    }
}

/// The plan of a holder, given that of its value.
pub struct HolderPlan<P>(PhantomData<P>);

impl<H: Holder, P: ChecksNothing<H::Inner>> ChecksNothing<H> for HolderPlan<P> {}

impl<H: Holder, C: 'static, P: Plan<H::Inner, C>> Plan<H, C> for HolderPlan<P> {
    const PLAIN: bool = P::PLAIN;
    const ASYNC: bool = P::ASYNC;

    #[inline]
    fn check(holder: &H, check: &Check<'_, C>) {
        if !P::PLAIN {
            holder.check(check, P::check);
        }
    }

    #[inline]
    fn sanitize(holder: &mut H, depth: &mut Depth) {
        if !P::PLAIN
            && let Some(inner) = holder.get_mut()
        {
            P::sanitize(inner, depth);
        }
    }

    fn start_async<'v>(holder: &'v H, tasks: &mut Tasks<'v>) {
        holder.get().inspect(|inner| P::start_async(inner, tasks));
    }

    fn key(holder: &H) -> Option<String> {
        P::key(holder.get()?)
    }

    fn shape<D: Describer>(describer: &mut D) -> Shape {
        let inner = describer.describe::<H::Inner, C, P>();
        if H::NULL.is_some() { Shape::Optional(inner) } else { Shape::Same(inner) }
    }

    fn decode<'de, I: InputValue<'de>>(input: I) -> Result<Box<H>, I::Error> {
        match H::NULL {
            Some(null) if input.is_null() => Ok(Box::new(null())),
            _ => H::hold(P::decode(input)?).map(Box::new).ok_or_else(I::unavailable),
        }
    }
}

/// The plan of a user's [`Wrapper`], given that of its value. `F` is what is known of its form.
pub struct WrapperPlan<P, F = Unstated>(PhantomData<(P, F)>);

impl<W: Wrapper, P: ChecksNothing<W::Inner>, F> ChecksNothing<W> for WrapperPlan<P, F> {}

impl<W, C: 'static, P: Plan<<W as Wrapper>::Inner, C>, F: WrapperForm<W>> Plan<W, C> for WrapperPlan<P, F>
where
    W: Wrapper<Inner: Sized> + WrapperMut<Inner = <W as Wrapper>::Inner>,
{
    const PLAIN: bool = P::PLAIN;
    const ASYNC: bool = P::ASYNC;

    fn check(wrapper: &W, check: &Check<'_, C>) {
        wrapper.inner().inspect(|inner| P::check(inner, check));
    }

    fn sanitize(wrapper: &mut W, depth: &mut Depth) {
        if let Some(inner) = wrapper.inner_mut() {
            P::sanitize(inner, depth);
        }
    }

    fn start_async<'v>(wrapper: &'v W, tasks: &mut Tasks<'v>) {
        wrapper.inner().inspect(|inner| P::start_async(inner, tasks));
    }

    fn shape<D: Describer>(describer: &mut D) -> Shape {
        F::shape(describer.describe::<<W as Wrapper>::Inner, C, P>())
    }
}

/// Each row has the bodies of `get`, `get_mut` and `hold`, then any further items.
macro_rules! holders {
    ($($(#[$cfg:meta])? [$($bounds:tt)*] $ty:ty => |$this:ident, $inner:ident| $get:expr, $get_mut:expr, $hold:expr $(, {$($more:tt)*})?;)*) => {$(
        $(#[$cfg])?
        #[allow(unused_variables, reason = "not every row needs both")]
        impl<T: $($bounds)*> Holder for $ty {
            type Inner = T;

            #[inline]
            fn get(&self) -> Option<&T> {
                let $this = self;
                $get
            }

            #[inline]
            fn get_mut(&mut self) -> Option<&mut T> {
                let $this = self;
                $get_mut
            }

            fn hold($inner: Box<T>) -> Option<Self> {
                $hold
            }

            $($($more)*)?
        }

        $(#[$cfg])?
        #[diagnostic::do_not_recommend]
        impl<T: NoRules + $($bounds)*> NoRules for $ty {}

        $(#[$cfg])?
        #[diagnostic::do_not_recommend]
        impl<C: 'static, T: Validate<C> + $($bounds)*> Validate<C> for $ty {
            super::by_plan!(HolderPlan<WithContext>, C);
        }
    )*};
}

holders! {
    [Sized] Option<T> => |this, inner| this.as_ref(), this.as_mut(), Some(Some(*inner)), {
        const NULL: Option<fn() -> Self> = Some(|| None);
    };
    [?Sized] &T => |this, inner| Some(this), None, None;
    [?Sized] &mut T => |this, inner| Some(this), Some(this), None;
    [?Sized] Box<T> => |this, inner| Some(this), Some(this), Some(inner);
    [?Sized] Rc<T> => |this, inner| Some(this), Rc::get_mut(this), Some(inner.into());
    [?Sized] Arc<T> => |this, inner| Some(this), Arc::get_mut(this), Some(inner.into());
    [ToOwned<Owned: BorrowMut<T>> + ?Sized] Cow<'_, T> => |this, inner|
        Some(this), Some(this.to_mut().borrow_mut()), Some(Cow::Owned(T::to_owned(&inner)));
    [Sized] core::cmp::Reverse<T> => |this, inner| Some(&this.0), Some(&mut this.0), Some(Self(*inner));
    [Sized] OnceCell<T> => |this, inner| OnceCell::get(this), OnceCell::get_mut(this), Some((*inner).into());
    #[cfg(feature = "std")] [Sized] std::sync::OnceLock<T> => |this, inner|
        std::sync::OnceLock::get(this), std::sync::OnceLock::get_mut(this), Some((*inner).into());
    [Copy] Cell<T> => |this, inner| None, Some(Cell::get_mut(this)), Some(Cell::new(*inner)), {
        fn check<C>(&self, check: &Check<'_, C>, rules: impl FnOnce(&T, &Check<'_, C>)) {
            rules(&Cell::get(self), check);
        }
    };
    [Sized] RefCell<T> => |this, inner| None, Some(RefCell::get_mut(this)), Some(RefCell::new(*inner)), {
        fn check<C>(&self, check: &Check<'_, C>, rules: impl FnOnce(&T, &Check<'_, C>)) {
            match self.try_borrow() {
                Ok(inner) => rules(&inner, check),
                Err(error) => check.report(Issue::unchecked(error)),
            }
        }
    };
    #[cfg(feature = "std")] [Sized] std::sync::Mutex<T> => |this, inner|
        None, Some(Self::get_mut(this).unwrap_or_else(std::sync::PoisonError::into_inner)), Some(Self::new(*inner)), {
        fn check<C>(&self, check: &Check<'_, C>, rules: impl FnOnce(&T, &Check<'_, C>)) {
            locked(self, Self::try_lock, check, rules);
        }
    };
    #[cfg(feature = "std")] [Sized] std::sync::RwLock<T> => |this, inner|
        None, Some(Self::get_mut(this).unwrap_or_else(std::sync::PoisonError::into_inner)), Some(Self::new(*inner)), {
        fn check<C>(&self, check: &Check<'_, C>, rules: impl FnOnce(&T, &Check<'_, C>)) {
            locked(self, Self::try_read, check, rules);
        }
    };
}

/// Waits about a second for a lock. To block would hang if the caller itself holds it.
#[cfg(feature = "std")]
fn locked<'a, L, G: core::ops::Deref, C>(
    lock: &'a L,
    try_lock: impl Fn(&'a L) -> std::sync::TryLockResult<G>,
    check: &Check<'_, C>,
    rules: impl FnOnce(&G::Target, &Check<'_, C>),
) {
    use crate::validate::sink::Step;
    use std::sync::TryLockError;

    let address = core::ptr::from_ref(lock).addr();
    let is_cycle = || check.place.ancestors().any(|at| matches!(at.step, Step::Lock(held) if held == address));
    let inside = check.step(Step::Lock(address));
    for _ in 0..1000 {
        let guard = match try_lock(lock) {
            Ok(guard) => guard,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) if is_cycle() => return inside.report(check.place.too_deep()),
            Err(TryLockError::WouldBlock) => {
                std::thread::sleep(core::time::Duration::from_millis(1));
                continue;
            }
        };
        return rules(&guard, &inside);
    }
    inside.report(Issue::unchecked("the lock around the value stayed held"));
}
