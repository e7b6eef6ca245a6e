//! Chooses how a sanitizer reaches its text: in a derived newtype, behind `AsRef<str>`, or in a path.

use crate::derive_support::reuse::{DerivedNewtype, OpenNewtype};
use crate::rules::sanitize::{Editable, OptionalText, Sanitizer};
use crate::rules::{self, Collection, Text};
use alloc::string::String;

specialize! {
    /// The field of a derived newtype, or any other value as it is.
    opened {
        Textual [Text + ?Sized] { pub fn __field_mut<'v>(&self, value: &'v mut T) -> &'v mut T { value } }
        Listing [Collection + ?Sized] { pub fn __field_mut<'v>(&self, value: &'v mut T) -> &'v mut T { value } }
        Newtype [?Sized] {}
        Otherwise [?Sized] {
            pub fn __field<'v>(&self, value: &'v T) -> &'v T { value }
            pub fn __field_mut<'v>(&self, value: &'v mut T) -> &'v mut T { value }
        }
    }
}

/// The method by which `opened` reads a newtype.
pub trait ReadsField<T: DerivedNewtype<M>, M> {
    /// Its field.
    #[inline]
    fn __field<'v>(&self, value: &'v T) -> &'v T::Inner {
        value.field()
    }
}

impl<T: DerivedNewtype<M>, M> ReadsField<T, M> for opened::Newtype<T> {}

/// The method by which `opened` changes a newtype.
pub trait EditsField<T: OpenNewtype<M>, M> {
    /// Its field.
    #[inline]
    fn __field_mut<'v>(&self, value: &'v mut T) -> &'v mut T::Inner {
        value.field_mut()
    }
}

impl<T: OpenNewtype<M>, M> EditsField<T, M> for opened::Newtype<T> {}

/// A value that is not `Text`, with the function that reads its text.
struct Readable<'v, T>(&'v mut T, fn(&T) -> &str);

impl<T: From<String>> Editable for Readable<'_, T> {
    fn as_text(&self) -> &str {
        self.1(self.0)
    }

    fn replace_text(&mut self, text: String) {
        *self.0 = text.into();
    }
}

/// A path that is not UTF-8 reads as empty text, which no sanitizer changes.
#[cfg(feature = "std")]
fn text_of_path<T: AsRef<std::path::Path>>(path: &T) -> &str {
    path.as_ref().to_str().unwrap_or_default()
}

#[inline]
fn apply(sanitizer: Sanitizer, text: &mut impl Editable) {
    match sanitizer {
        Sanitizer::Trim => rules::trim(text),
        Sanitizer::Lowercase => rules::lowercase(text),
        Sanitizer::Uppercase => rules::uppercase(text),
    }
}

specialize! {
    /// Runs a built-in sanitizer of text.
    edited {
        Textual [Editable] { pub fn __apply(&self, text: &mut T, sanitizer: Sanitizer) { apply(sanitizer, text) } }
        Lending [AsRef<str> + From<String>] {
            pub fn __apply(&self, text: &mut T, sanitizer: Sanitizer) { apply(sanitizer, &mut Readable(text, T::as_ref)) }
        }
        Path #[cfg(feature = "std")] [AsRef<std::path::Path> + From<String>] {
            pub fn __apply(&self, path: &mut T, sanitizer: Sanitizer) { apply(sanitizer, &mut Readable(path, text_of_path)) }
        }
        Otherwise [Sized] {
            pub fn __apply(&self, text: &mut T, sanitizer: Sanitizer) where T: Editable { apply(sanitizer, text) }
        }
    }
}

specialize! {
    /// Runs `empty_as_none`.
    emptied {
        Textual [Sized] {}
        Lending [Sized] {}
        Path [Sized] {}
        Newtype [Sized] {}
        Otherwise [Sized] { pub fn __clear<M>(&self, value: &mut T) where T: OptionalText<M> { value.clear_if_empty() } }
    }
}

macro_rules! emptied {
    ($($(#[$cfg:meta])? $priority:ident [$bound:path] |$value:ident| $is_empty:expr;)*) => {$(
        $(#[$cfg])?
        impl<T: $bound> emptied::$priority<Option<T>> {
            /// Sets it to `None` if its text is empty.
            #[inline]
            pub fn __clear(&self, option: &mut Option<T>) {
                if option.as_ref().is_some_and(|$value| $is_empty) {
                    *option = None;
                }
            }
        }
    )*};
}

emptied! {
    Textual [Text] |text| text.as_text().is_empty();
    Lending [AsRef<str>] |text| text.as_ref().is_empty();
    #[cfg(feature = "std")] Path [AsRef<std::path::Path>] |path| path.as_ref().as_os_str().is_empty();
}

/// The method by which `emptied` reads a newtype.
pub trait ClearsNewtype<T: DerivedNewtype<M, Inner: Text>, M> {
    /// Sets it to `None` if its text is empty.
    #[inline]
    fn __clear(&self, option: &mut Option<T>) {
        option.take_if(|newtype| newtype.field().as_text().is_empty());
    }
}

impl<T: DerivedNewtype<M, Inner: Text>, M> ClearsNewtype<T, M> for emptied::Newtype<Option<T>> {}
