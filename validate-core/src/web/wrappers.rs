//! The types that a handler names, which each framework gets its own copy of.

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
        impl<T> core::ops::Deref for $name<T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.0
            }
        }
    )*};
}
pub(super) use extractors;
