//! Autoderef specialization: generated code picks the first of several implementations that a field's type allows.
//!
//! A macro sees only how a type is written, not which traits it has. So it writes a method call, and lets the compiler
//! choose. Each *priority* is an empty struct that dereferences to the next, and has the method only under some bound.
//! Method resolution follows `Deref` until it finds one that applies:
//!
//! ```text
//! struct Sortable<T>;   impl<T: Ord> Sortable<T> { fn check(&self, list: &[T]) { /* sort */ } }
//! struct Otherwise<T>;  impl<T> Otherwise<T>     { fn check(&self, list: &[T]) { /* compare all pairs */ } }
//! impl<T> Deref for Sortable<T> { type Target = Otherwise<T>; … }
//!
//! Sortable::<u8>::new().check(list)     // sorts
//! Sortable::<f32>::new().check(list)    // `f32` is not `Ord`, so this compares all pairs
//! ```
//!
//! It works only where the type is concrete, as it is in the derive's output. The methods begin with `__`, so that no
//! trait of the user's has one of the same name.

/// Defines a struct for each priority, the highest first, each of which dereferences to the next.
///
/// `T` is the type that is asked about, and `X` is for any further type that a choice depends on.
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

/// Defines one choice as a module. Each row has a priority, the bounds on `T` under which it applies, and its methods.
///
/// Generated code starts with the module's `new::<T, X>()` or `of(&value)`.
macro_rules! specialize {
    ($(#[$doc:meta])* $name:ident { $($priority:ident $(#[$cfg:meta])? [$($bounds:tt)*] { $($methods:item)* })* }) => {
        $(#[$doc])*
        pub mod $name {
            #[allow(unused_imports, reason = "not every choice names something")]
            use super::*;

            priorities!($(#[doc = concat!("A priority of `", stringify!($name), "`.")] $priority)*);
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
        /// The highest priority for a type.
        #[inline]
        pub const fn new<T: ?Sized, X>() -> $top<T, X> {
            $top(core::marker::PhantomData)
        }

        /// The highest priority for a value's type.
        #[allow(dead_code, reason = "some choices start from a type alone")]
        #[inline]
        pub const fn of<T: ?Sized>(_value: &T) -> $top<T> {
            $top(core::marker::PhantomData)
        }
    };
}

pub(crate) mod choices;
pub(crate) mod edits;
pub(crate) mod fast_path;
pub(crate) mod limits;
pub(crate) mod notations;
pub(crate) mod operands;
pub(crate) mod other_fields;
pub(crate) mod overrides;
pub(crate) mod parsers;
pub(crate) mod paths;
pub(crate) mod plans;
#[cfg(feature = "decode")]
mod serialized;
pub(crate) mod sizes;
pub(crate) mod subjects;
pub(crate) mod unwrap;
