//! Sanitizers: edits made before the rules run. Text that is already clean is not copied.

use super::subject::Text;
use alloc::string::String;

/// Removes white space from both ends.
pub fn trim<T: Text + From<String>>(text: &mut T) {
    let trimmed = text.as_text().trim();
    if trimmed.len() != text.as_text().len() {
        *text = String::from(trimmed).into();
    }
}

/// Turns the text to lower case, by Unicode's rules.
pub fn lowercase<T: Text + From<String>>(text: &mut T) {
    if text.as_text().chars().any(|c| !c.to_lowercase().eq([c])) {
        *text = text.as_text().to_lowercase().into();
    }
}

/// Turns the text to upper case, by Unicode's rules.
pub fn uppercase<T: Text + From<String>>(text: &mut T) {
    if text.as_text().chars().any(|c| !c.to_uppercase().eq([c])) {
        *text = text.as_text().to_uppercase().into();
    }
}

/// Turns empty text into `None`. In an `Option<Option<String>>` it becomes `Some(None)`.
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
        self.take_if(|text| text.as_text().is_empty());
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
