//! Warns that the trait's methods hide a type's own behind a pointer.
//!
//! `Box<T>` and `&T` implement `Validate`, so a call through one finds our method before it gets to `T`.

use super::{Check, Validate};

/// Whether the type has a method of its own under one of the trait's names.
pub struct Inherent<const IS_THERE: bool>;

/// What `__hides` gives where the trait is imported and the type has such a method.
pub struct Hidden;
/// What stands for it anywhere else.
pub struct Harmless;

#[diagnostic::do_not_recommend]
impl Validate for Inherent<true> {
    fn check(&self, _check: &Check<'_>) {}
}

impl<const IS_THERE: bool> core::ops::Deref for Inherent<IS_THERE> {
    type Target = Harmless;

    fn deref(&self) -> &Harmless {
        &Harmless
    }
}

impl Hidden {
    /// Gives the warning.
    #[deprecated(
        note = "this type has its own `is_valid`, `sanitize` or `validate`, but a call through `&&T`, `Box` or `Arc` \
            gets that of the trait `Validate`; rename the method, or import only the macro: `use validate_core::derive::Validate`"
    )]
    pub fn own_method(&self) {}
}

impl Harmless {
    /// Itself.
    pub fn __hides(&self) -> Self {
        Self
    }

    /// Nothing.
    pub fn own_method(&self) {}
}
