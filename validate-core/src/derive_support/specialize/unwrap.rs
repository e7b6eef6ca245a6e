//! Reaches through `Option`s and pointers to the value that rules are about: the `str` in an `Option<Box<str>>`.

use crate::rules::{Wrapper, WrapperMut};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;

/// `Unwrap<N>` and `UnwrapMut<N>` remove as many layers as `N` has nested tuples.
macro_rules! peels {
    ($($peel:ident $layer:ident $method:ident [$($mut:tt)?];)*) => {$(
        #[doc = concat!("Several of [`", stringify!($layer), "`].")]
        pub trait $peel<N> {
            /// What is inside them all.
            type Core: ?Sized;
            /// The value inside, if there is one.
            fn core(&$($mut)? self) -> Option<&$($mut)? Self::Core>;
        }

        impl<T: ?Sized> $peel<()> for T {
            type Core = T;

            #[inline]
            fn core(&$($mut)? self) -> Option<&$($mut)? T> {
                Some(self)
            }
        }

        impl<T: $layer<Inner: $peel<N>> + ?Sized, N: 'static> $peel<(N,)> for T {
            type Core = <T::Inner as $peel<N>>::Core;

            #[inline]
            fn core(&$($mut)? self) -> Option<&$($mut)? Self::Core> {
                $peel::<N>::core($layer::$method(self)?)
            }
        }
    )*};
}

peels! {
    Unwrap Wrapper inner [];
    UnwrapMut WrapperMut inner_mut [mut];
}

/// The commonest types, whose number of layers is known without trying each.
pub trait KnownDepth {
    /// Its layers.
    type Layers;
}

impl<T: KnownDepth> KnownDepth for Option<T> {
    type Layers = (T::Layers,);
}

macro_rules! settled {
    ($($([$item:ident])? $ty:path),*) => {$(
        impl<$($item)?> KnownDepth for $ty {
            type Layers = ();
        }
    )*};
}
impl<K, V> KnownDepth for alloc::collections::BTreeMap<K, V> {
    type Layers = ();
}

#[cfg(feature = "std")]
impl<K, V, S> KnownDepth for std::collections::HashMap<K, V, S> {
    type Layers = ();
}

settled!([T] Vec<T>, String, f32, f64, i8, i16, i32, i64, u8, u16, u32, u64, usize);

specialize! {
    /// The value inside up to six layers. The most layers are tried first.
    unwrapped {
        Common [?Sized] {} Six [?Sized] {} Five [?Sized] {} Four [?Sized] {}
        Three [?Sized] {} Two [?Sized] {} One [?Sized] {} Bare [?Sized] {}
    }
}

macro_rules! unwrapped {
    ($($priority:ident [$($bound:tt)*] $layers:ty),*) => {$(
        impl<T: $($bound)* Unwrap<$layers> + ?Sized> unwrapped::$priority<T> {
            /// The value that rules are about.
            #[inline]
            pub fn __core<'v>(&self, value: &'v T) -> Option<&'v T::Core> {
                Unwrap::<$layers>::core(value)
            }
        }

        impl<T: $($bound)* UnwrapMut<$layers> + ?Sized> unwrapped::$priority<T> {
            /// The value that sanitizers are about.
            #[inline]
            pub fn __core_mut<'v>(&self, value: &'v mut T) -> Option<&'v mut T::Core> {
                UnwrapMut::<$layers>::core(value)
            }
        }
    )*};
}

unwrapped! {
    Common [KnownDepth +] <T as KnownDepth>::Layers,
    Six [] (((((((),),),),),),),
    Five [] ((((((),),),),),),
    Four [] (((((),),),),),
    Three [] ((((),),),),
    Two [] (((),),),
    One [] ((),),
    Bare [] ()
}

/// An `Option`, perhaps behind pointers.
#[diagnostic::on_unimplemented(
    message = "this rule is for an `Option`, and `{Self}` is always present",
    label = "needs an `Option`",
    note = "a field that is not an `Option` is required already; to refuse empty text, write `min = 1`"
)]
pub trait Optional {
    /// The outermost `Option`, without its value.
    fn presence(&self) -> Option<()>;
}

#[diagnostic::do_not_recommend]
impl<T> Optional for Option<T> {
    #[inline]
    fn presence(&self) -> Option<()> {
        self.as_ref().map(drop)
    }
}

macro_rules! optional_behind {
    ($($pointer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Optional> Optional for $pointer {
            fn presence(&self) -> Option<()> {
                T::presence(self)
            }
        }
    )*};
}
optional_behind!(&T, &mut T, Box<T>, Rc<T>, Arc<T>);
