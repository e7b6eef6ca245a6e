//! Chooses by trait, never by spelling, at the place where the derive names a concrete type.
//!
//! Each choice is a ladder of types, its rungs. A rung dereferences to the next, and has the ladder's method
//! only for the types that it suits. Method resolution thus stops at the first rung that fits.

/// Defines the rungs for a `T`, each with a way down to the next. `X` carries whatever else a ladder needs.
macro_rules! priorities {
    ($(#[$doc:meta])* $priority:ident $($(#[$next_doc:meta])* $next:ident)*) => {
        $(#[$doc])*
        pub struct $priority<T: ?Sized, X = ()>(core::marker::PhantomData<fn(&T) -> X>);

        priorities!(@down $priority $($next)*);
        priorities!($($(#[$next_doc])* $next)*);
    };
    () => {};
    (@down $priority:ident) => {};
    (@down $priority:ty, $next:ident) => {
        impl<T: ?Sized, X> core::ops::Deref for $priority {
            type Target = $next<T, X>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &$next(core::marker::PhantomData)
            }
        }
    };
    (@down $priority:ident $next:ident $($rest:ident)*) => {
        priorities!(@down $priority<T, X>, $next);
    };
}

/// Defines a ladder as a module. Each row has a rung, the bounds on the `T` that it suits, and its methods.
macro_rules! specialize {
    ($(#[$doc:meta])* $name:ident { $($priority:ident $(#[$cfg:meta])? [$($bounds:tt)*] { $($methods:item)* })* }) => {
        $(#[$doc])*
        pub mod $name {
            #[allow(unused_imports, reason = "not every ladder names something")]
            use super::*;

            priorities!($(#[doc = concat!("A rung of `", stringify!($name), "`.")] $priority)*);
            specialize!(@top $($priority)*);

            $(
                $(#[$cfg])?
                impl<T: $($bounds)*, X> $priority<T, X> {
                    $(
                        /// What suits this type.
                        #[inline]
                        $methods
                    )*
                }
            )*
        }
    };
    (@top $top:ident $($rest:ident)*) => {
        /// The top rung for a type.
        #[inline]
        pub const fn new<T: ?Sized, X>() -> $top<T, X> {
            $top(core::marker::PhantomData)
        }

        /// The top rung for a value's type.
        #[allow(dead_code, reason = "some ladders are entered by type alone")]
        #[inline]
        pub const fn of<T: ?Sized>(_value: &T) -> $top<T> {
            $top(core::marker::PhantomData)
        }
    };
}

pub(crate) mod fast_path;
pub(crate) mod limits;
pub(crate) mod operands;
pub(crate) mod overrides;
pub(crate) mod plans;
pub(crate) mod sizes;
pub(crate) mod unwrap;
