//! The types that a handler names, which each framework gets its own copy of.

/// One of our extractors. It cannot be named outside this crate.
#[diagnostic::on_unimplemented(
    message = "`WithContext` takes one of validate-core's extractors around a validated type, and `{Self}` is not one",
    note = "write `WithContext<Json<T>>`, with the `Json` that stands beside `WithContext`"
)]
pub trait Extractor {
    /// What the rules of its type need.
    type Context;
}

impl<T: crate::Model> Extractor for super::submission::Submission<T> {
    type Context = T::Context;
}

/// Defines the wrapper types in a framework's module, which gives their docs.
macro_rules! extractors {
    ($(#[doc = $doc:literal])* WithContext) => {
        $(#[doc = $doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct WithContext<E: super::wrappers::Extractor>(pub E, pub E::Context);
    };
    ($($(#[doc = $doc:literal])* $(#[cfg($cfg:meta)])? $name:ident,)*) => {$(
        $(#[doc = $doc])*
        $(#[cfg($cfg)])?
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name<T>(pub T);

        $(#[cfg($cfg)])?
        impl<T> $name<T> {
            /// Unwraps the validated value.
            pub fn into_inner(self) -> T {
                self.0
            }
        }

        $(#[cfg($cfg)])?
        impl<T: crate::Model> super::wrappers::Extractor for $name<T> {
            type Context = T::Context;
        }

        $(#[cfg($cfg)])?
        impl<T> core::ops::Deref for $name<T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.0
            }
        }
    )*};
}
pub(super) use extractors;
