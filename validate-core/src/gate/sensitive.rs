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

/// What a `Debug` has printed.
#[cfg(feature = "json")]
impl Sensitive<alloc::string::String> {
    /// Whether the two are the same, but for the order of the entries of hash maps.
    pub fn is_same_print(&self, other: &Self) -> bool {
        let counts = |text: &str| {
            let mut counts = [0_usize; 256];
            text.bytes().for_each(|byte| counts[usize::from(byte)] += 1);
            counts
        };
        self.0 == other.0 || self.0.contains('{') && counts(&self.0) == counts(&other.0)
    }

    /// Whether it has all digits of the number.
    #[cfg(feature = "config")]
    pub fn has_number(&self, number: crate::report::Number) -> bool {
        self.0.contains(&alloc::string::ToString::to_string(&number))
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
