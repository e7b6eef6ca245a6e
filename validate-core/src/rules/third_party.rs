//! Lets rules read the types of other crates.

#[cfg(feature = "decode")]
mod json {
    use crate::report::Number;
    use crate::rules::subject::{Numeric, mapping};
    use alloc::string::String;
    use serde_json::{Map, Value};

    #[diagnostic::do_not_recommend]
    impl Numeric for serde_json::Number {
        fn to_number(&self) -> Number {
            self.into()
        }
    }

    mapping!([] Map<String, Value>, String => Value, Sorted);
}

#[cfg(feature = "url")]
#[diagnostic::do_not_recommend]
impl super::Text for url::Url {
    fn as_text(&self) -> &str {
        self.as_str()
    }
}

#[cfg(feature = "rust_decimal")]
#[diagnostic::do_not_recommend]
impl super::Numeric for rust_decimal::Decimal {
    fn to_number(&self) -> crate::report::Number {
        // The scale of a `Decimal` is at most 28.
        crate::report::Number::decimal(self.mantissa(), self.scale() as u8)
    }
}

#[cfg(feature = "indexmap")]
mod index_map {
    use crate::rules::subject::{collection, mapping};
    use core::hash::{BuildHasher, Hash};
    use indexmap::{IndexMap, IndexSet};

    mapping!([K, V, S] IndexMap<K, V, S>, K => V, Sent);
    // Dropped duplicates shift the positions, so the order is not quite the sender's.
    collection!([T: Eq + Hash, S: BuildHasher + Default] IndexSet<T, S> => T, Sorted, rebuilt);
}

#[cfg(feature = "smallvec")]
mod small_vec {
    use crate::rules::subject::collection;

    collection!([A: smallvec::Array] smallvec::SmallVec<A> => A::Item);
}

#[cfg(feature = "secrecy")]
mod secrets {
    use crate::report::Number;
    use crate::rules::{Numeric, Text};
    use secrecy::zeroize::Zeroize;
    use secrecy::{ExposeSecret, SecretBox};

    #[diagnostic::do_not_recommend]
    impl<T: Text + Zeroize + ?Sized> Text for SecretBox<T> {
        fn as_text(&self) -> &str {
            self.expose_secret().as_text()
        }
    }

    #[diagnostic::do_not_recommend]
    impl<T: Numeric + Zeroize> Numeric for SecretBox<T> {
        fn to_number(&self) -> Number {
            self.expose_secret().to_number()
        }
    }
}
