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

/// Defines the wrapper types in a framework's module.
macro_rules! extractors {
    () => {
        super::wrappers::extractors! {
            Json "A JSON body that was decoded, sanitized and checked. As a response it is plain JSON."
            Query "A query string that was decoded, sanitized and checked."
            Form "A URL-encoded form that was decoded, sanitized and checked."
            Path "A route's parameters, decoded, sanitized and checked: a struct, a tuple or one value."
            Headers "A request's headers, decoded, sanitized and checked. Their names match in any case."
            #[cfg(feature = "multipart")]
            Multipart "A `multipart/form-data` body that was decoded, sanitized and checked. A file is an `Upload`."
        }

        /// One of this module's extractors, with the context of its rules taken from the request and not from the
        /// application's state. The handler gets that context too.
        ///
        /// The context is an extractor itself, such as one for the user who is signed in. It runs before the body is read,
        /// and if it refuses the request, its rejection is the answer.
        #[derive(Clone, Copy, Debug)]
        pub struct WithContext<E: super::wrappers::Extractor>(pub E, pub E::Context);
    };
    ($($(#[$cfg:meta])? $name:ident $doc:literal)*) => {$(
        $(#[$cfg])?
        #[doc = $doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name<T>(pub T);

        $(#[$cfg])?
        impl<T> $name<T> {
            /// The value.
            pub fn into_inner(self) -> T {
                self.0
            }
        }

        $(#[$cfg])?
        impl<T: crate::Model> super::wrappers::Extractor for $name<T> {
            type Context = T::Context;
        }

        $(#[$cfg])?
        impl<T> core::ops::Deref for $name<T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.0
            }
        }
    )*};
}
pub(super) use extractors;
