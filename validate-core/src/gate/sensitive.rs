//! The types that keep an output from going round the gate.

/// Stands in a path for a key that is, or may be, a secret.
pub const SECRET_KEY: &str = "***";

/// A value that may be a secret. It has no `Display`, `Debug` or `Serialize`, and only the gate can open it.
#[derive(Clone, PartialEq)]
pub(crate) struct Sensitive<T>(pub(super) T);

impl<T> Sensitive<T> {
    pub fn new(value: T) -> Self {
        Self(value)
    }
}

/// The text of an input with its secrets starred, byte for byte. Only the gate can make one.
#[cfg(feature = "decode")]
#[derive(Clone)]
pub(crate) struct Redacted(pub(super) alloc::string::String);

#[cfg(feature = "decode")]
impl Redacted {
    pub fn into_text(self) -> alloc::string::String {
        self.0
    }
}
