//! Chooses by trait, never by spelling, at the place where the derive names a concrete type.
//!
//! Each choice is a ladder of types, its rungs. A rung dereferences to the next, and has the ladder's method
//! only for the types that it suits. Method resolution thus stops at the first rung that fits.

/// Defines the rungs for a `T`, each with a way down to the next. `X` carries whatever else a ladder needs.
macro_rules! rungs {
    ($(#[$doc:meta])* $rung:ident $($(#[$next_doc:meta])* $next:ident)*) => {
        $(#[$doc])*
        pub struct $rung<T: ?Sized, X = ()>(core::marker::PhantomData<fn(&T) -> X>);

        rungs!(@down $rung $($next)*);
        rungs!($($(#[$next_doc])* $next)*);
    };
    () => {};
    (@down $rung:ident) => {};
    (@down $rung:ty, $next:ident) => {
        impl<T: ?Sized, X> core::ops::Deref for $rung {
            type Target = $next<T, X>;

            #[inline]
            fn deref(&self) -> &Self::Target {
                &$next(core::marker::PhantomData)
            }
        }
    };
    (@down $rung:ident $next:ident $($rest:ident)*) => {
        rungs!(@down $rung<T, X>, $next);
    };
}

/// Defines a ladder as a module. Each row has a rung, the bounds on the `T` that it suits, and its methods.
macro_rules! ladder {
    ($(#[$doc:meta])* $name:ident { $($rung:ident $(#[$cfg:meta])? [$($bounds:tt)*] { $($methods:item)* })* }) => {
        $(#[$doc])*
        pub mod $name {
            #[allow(unused_imports, reason = "not every ladder names something")]
            use super::*;

            rungs!($(#[doc = concat!("A rung of `", stringify!($name), "`.")] $rung)*);
            ladder!(@top $($rung)*);

            $(
                $(#[$cfg])?
                impl<T: $($bounds)*, X> $rung<T, X> {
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

pub(crate) mod limits;
pub(crate) mod operands;
pub(crate) mod peel;
pub(crate) mod plans;
pub(crate) mod sizes;
pub(crate) mod usual;
pub(crate) mod wires;
