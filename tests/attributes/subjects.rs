//! The values that the attributes are tried on.

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer};
use validate_core::rules::{Numeric, Wrapper};
use validate_core::{Number, Upload, Validate};

/// A struct with a rule of its own, whose message shows a value unless it is inside a secret.
#[derive(Clone, Debug, Deserialize, Validate)]
#[validate(patch)]
pub struct Word {
    #[validate(ne = "hush")]
    pub word: String,
}

/// Lends its rules, of which the bound is broken only after the sanitizer has run.
#[derive(Validate)]
#[validate(trim, min = 2)]
pub struct Trimmed(String);

/// A number of which the context is the greatest.
#[derive(Deserialize, Validate)]
#[validate(context = u8, max = *ctx)]
pub struct Limited(u8);

/// What an `input` names.
#[derive(Deserialize, Validate)]
pub struct Stated {
    stated_key: u8,
}

/// A number that JSON cannot write.
#[derive(Deserialize)]
pub struct Infinity;

impl Numeric for Infinity {
    fn to_number(&self) -> Number {
        f64::INFINITY.into()
    }
}

/// A file, which JSON cannot write either.
pub struct File(Upload);

impl<'de> Deserialize<'de> for File {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        IgnoredAny::deserialize(input).map(|_| Self(Upload::new("a.txt", "text/plain", "text")))
    }
}

impl Wrapper for File {
    type Inner = Upload;

    fn inner(&self) -> Option<&Upload> {
        Some(&self.0)
    }
}

/// Reads `{"value": …}`, for the positions where serde takes only an object.
pub fn unwrapped<'de, D: Deserializer<'de>, T: Deserialize<'de>>(input: D) -> Result<T, D::Error> {
    #[derive(Deserialize)]
    struct Wrapped<T> {
        value: T,
    }
    Wrapped::deserialize(input).map(|wrapped| wrapped.value)
}
