//! Sanitizers: edits made before the rules run. Text that is already clean is not copied.

use super::subject::Text;
use alloc::string::String;

/// Text that can be replaced.
#[diagnostic::on_unimplemented(
    message = "this sanitizer is for text that the field owns, and `{Self}` is not that",
    label = "needs a `String` or the like",
    note = "for the items of a collection, write `each(…)` around the sanitizer",
    note = "a string type of your own needs `validate_core::rules::Text` and `From<String>`"
)]
pub trait Editable {
    /// The text as it is.
    fn as_text(&self) -> &str;
    /// Puts other text in its place.
    fn replace_text(&mut self, text: String);
}

#[diagnostic::do_not_recommend]
impl<T: Text + From<String>> Editable for T {
    fn as_text(&self) -> &str {
        Text::as_text(self)
    }

    fn replace_text(&mut self, text: String) {
        *self = text.into();
    }
}

/// Removes white space from both ends of a string, in place.
///
/// It takes a `String`, or any other type that implements [`Text`] and `From<String>`.
///
/// ```
/// use validate_core::rules;
///
/// let mut name = String::from(" ada\n");
/// rules::trim(&mut name);
/// assert_eq!(name, "ada");
/// ```
pub fn trim(text: &mut impl Editable) {
    let trimmed = text.as_text().trim();
    if trimmed.len() != text.as_text().len() {
        text.replace_text(trimmed.into());
    }
}

/// Converts a string to lower case in place, by Unicode's rules.
///
/// It takes a `String`, or any other type that implements [`Text`] and `From<String>`.
///
/// ```
/// use validate_core::rules;
///
/// let mut email = String::from("Ada@Example.com");
/// rules::lowercase(&mut email);
/// assert_eq!(email, "ada@example.com");
/// ```
pub fn lowercase(text: &mut impl Editable) {
    if text.as_text().chars().any(|c| !c.to_lowercase().eq([c])) {
        text.replace_text(text.as_text().to_lowercase());
    }
}

/// Converts a string to upper case in place, by Unicode's rules.
///
/// It takes a `String`, or any other type that implements [`Text`] and `From<String>`.
///
/// ```
/// use validate_core::rules;
///
/// let mut country = String::from("de");
/// rules::uppercase(&mut country);
/// assert_eq!(country, "DE");
/// ```
pub fn uppercase(text: &mut impl Editable) {
    if text.as_text().chars().any(|c| !c.to_uppercase().eq([c])) {
        text.replace_text(text.as_text().to_uppercase());
    }
}

/// A built-in sanitizer of text.
#[derive(Clone, Copy, Debug)]
pub enum Sanitizer {
    /// `trim`.
    Trim,
    /// `lowercase`.
    Lowercase,
    /// `uppercase`.
    Uppercase,
}

impl Sanitizer {
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Trim => "trim",
            Self::Lowercase => "lowercase",
            Self::Uppercase => "uppercase",
        }
    }

    /// Whether it is sure to leave a constant as it is.
    pub(crate) const fn keeps(self, text: &str) -> bool {
        let mut bytes = text.as_bytes();
        while let Some((letter, rest)) = super::text::split_char(bytes) {
            let is_title_case =
                matches!(letter, 'ǅ' | 'ǈ' | 'ǋ' | 'ǲ' | 'ᾈ'..='ᾏ' | 'ᾘ'..='ᾟ' | 'ᾨ'..='ᾯ' | 'ᾼ' | 'ῌ' | 'ῼ');
            let is_changed = match self {
                Self::Trim => letter.is_whitespace() && (rest.is_empty() || bytes.len() == text.len()),
                Self::Lowercase => letter.is_uppercase() || is_title_case,
                Self::Uppercase => letter.is_lowercase() || is_title_case,
            };
            if is_changed {
                return false;
            }
            bytes = rest;
        }
        true
    }
}

/// Replaces `Some("")` with `None`, in an `Option` of a string.
///
/// In an `Option<Option<String>>`, an empty string becomes `Some(None)`.
///
/// ```
/// use validate_core::rules;
///
/// let mut nickname = Some(String::new());
/// rules::empty_as_none(&mut nickname);
/// assert_eq!(nickname, None);
/// ```
pub fn empty_as_none<M>(value: &mut impl OptionalText<M>) {
    value.clear_if_empty();
}

/// Text in one or more `Option`s.
#[diagnostic::on_unimplemented(
    message = "`empty_as_none` is for optional text, and `{Self}` is not that",
    label = "needs an `Option<String>` or the like"
)]
pub trait OptionalText<M> {
    /// Sets the innermost `Option` to `None` if its text is empty.
    fn clear_if_empty(&mut self);
}

#[diagnostic::do_not_recommend]
impl<T: Text> OptionalText<()> for Option<T> {
    fn clear_if_empty(&mut self) {
        self.take_if(|text| Text::as_text(text).is_empty());
    }
}

#[diagnostic::do_not_recommend]
impl<T, M> OptionalText<(M,)> for Option<Option<T>>
where
    Option<T>: OptionalText<M>,
{
    fn clear_if_empty(&mut self) {
        self.iter_mut().for_each(OptionalText::clear_if_empty);
    }
}
