//! The types that rules and sanitizers apply through.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;

/// A type that holds at most one value, and passes a field's rules on to it, as `Option` and `Box` do.
///
/// Implement it for a wrapper of your own. If the wrapper is empty, every rule but `required` passes. For sanitizers,
/// implement [`WrapperMut`] too.
///
/// ```
/// use validate_core::{Validate, rules::Wrapper};
///
/// enum Maybe<T> {
///     Unset,
///     Set(T),
/// }
///
/// impl<T> Wrapper for Maybe<T> {
///     type Inner = T;
///
///     fn inner(&self) -> Option<&T> {
///         if let Self::Set(value) = self { Some(value) } else { None }
///     }
/// }
///
/// #[derive(Validate)]
/// struct Limit(#[validate(min = 1)] Maybe<u8>);
///
/// assert!(Limit(Maybe::Unset).is_valid() && !Limit(Maybe::Set(0)).is_valid());
/// ```
pub trait Wrapper {
    /// The type of the value inside.
    type Inner: ?Sized;
    /// The value inside, if there is one.
    fn inner(&self) -> Option<&Self::Inner>;
}

/// Lets sanitizers such as `trim` change the value inside a [`Wrapper`].
///
/// A wrapper also needs this trait if the type inside it has rules of its own.
///
/// ```
/// use validate_core::Validate;
/// use validate_core::rules::{Wrapper, WrapperMut};
///
/// struct Tracked<T>(T);
///
/// impl<T> Wrapper for Tracked<T> {
///     type Inner = T;
///
///     fn inner(&self) -> Option<&T> {
///         Some(&self.0)
///     }
/// }
///
/// impl<T> WrapperMut for Tracked<T> {
///     type Inner = T;
///
///     fn inner_mut(&mut self) -> Option<&mut T> {
///         Some(&mut self.0)
///     }
/// }
///
/// #[derive(Validate)]
/// struct User {
///     #[validate(trim)]
///     name: Tracked<String>,
/// }
///
/// let mut user = User { name: Tracked(" ada ".into()) };
/// user.sanitize();
/// assert_eq!(user.name.0, "ada");
/// ```
pub trait WrapperMut {
    /// The type of the value inside.
    type Inner;
    /// The value inside, if there is one.
    fn inner_mut(&mut self) -> Option<&mut Self::Inner>;
}

macro_rules! layers {
    ($layer:ident $method:ident, $mutability:tt, $($ty:ty: [$($bounds:tt)*] $get:expr;)*) => {$(
        layers!(@one $layer $method, $mutability, $ty, [$($bounds)*], $get);
    )*};
    (@one $layer:ident $method:ident, [$($mut:tt)?], $ty:ty, [$($bounds:tt)*], $get:expr) => {
        #[diagnostic::do_not_recommend]
        impl<T: $($bounds)*> $layer for $ty {
            type Inner = T;

            #[inline]
            fn $method(&$($mut)? self) -> Option<&$($mut)? T> {
                let get: fn(&$($mut)? Self) -> Option<&$($mut)? T> = $get;
                get(self)
            }
        }
    };
}

layers! {
    Wrapper inner, [],
    Option<T>: [Sized] Option::as_ref;
    &T: [?Sized] |pointer| Some(pointer);
    &mut T: [?Sized] |pointer| Some(pointer);
    Box<T>: [?Sized] |pointer| Some(pointer);
    Rc<T>: [?Sized] |pointer| Some(pointer);
    Arc<T>: [?Sized] |pointer| Some(pointer);
    Cow<'_, T>: [ToOwned + ?Sized] |pointer| Some(pointer);
}

// `Box<str>` and the like are text in their own right.
layers! {
    WrapperMut inner_mut, [mut],
    Option<T>: [Sized] Option::as_mut;
    &mut T: [Sized] |pointer| Some(pointer);
    Box<T>: [Sized] |pointer| Some(pointer);
    Rc<T>: [Clone] |pointer| Some(Rc::make_mut(pointer));
    Arc<T>: [Clone] |pointer| Some(Arc::make_mut(pointer));
}
