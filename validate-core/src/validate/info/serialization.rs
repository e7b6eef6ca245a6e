//! Where the `Serialize` of a type, a variant or a field differs from its `Deserialize`.

/// How something is serialized.
#[derive(Debug)]
pub struct Serialization {
    /// The name that it is written under, if that is not the main name that it is read by.
    pub name: Option<&'static str>,
    /// `#[serde(tag)]` on a struct, which writes its name under that key.
    pub tag: Option<&'static str>,
    /// When it is written.
    pub presence: Presence,
    /// What gives it its form.
    pub writer: Writer,
}

impl Serialization {
    /// No difference at all.
    pub const AS_READ: Self = Self { name: None, tag: None, presence: Presence::AsRead, writer: Writer::AsRead };
}

/// When a field or a variant is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    /// Always if it is read, and never if it is not.
    AsRead,
    /// Always, though it is not read.
    Always,
    /// `skip_serializing_if = "Option::is_none"`.
    UnlessNone,
    /// Any other `skip_serializing_if`.
    Sometimes,
    /// Never, though it is read.
    Never,
}

/// What gives a value the form that it is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Writer {
    /// The counterpart of what reads it, such as the other half of a `with` module.
    AsRead,
    /// Its type's derived `Serialize`, though a function or a conversion reads it.
    Derived,
    /// A function or a conversion that nothing is known of.
    Unknown,
}
