//! A field that a rule names by its name in Rust, and how it is found in its struct's description.

use super::{TypeInfo, TypeInfoFn};

/// The field that `field(name, …)` or `unique(by = name)` names.
#[derive(Debug)]
pub struct FieldName {
    /// Its name or its index in Rust.
    pub rust: &'static str,
    /// Its name on the wire, should its struct lack the derive.
    pub wire: &'static str,
}

/// Gives the derived struct that has a field of this name in Rust, and the field's index there.
pub type FieldFinder = fn(&str) -> Option<(TypeInfoFn, usize)>;

impl TypeInfo {
    /// The index of a struct's field, given its name or its index in Rust.
    #[cfg_attr(unoptimized, inline)]
    pub(crate) fn position_of(&self, name: &str) -> Option<usize> {
        if !self.rust_names.is_empty() {
            return self.rust_names.split(' ').position(|other| other == name);
        }
        self.fields.iter().position(|field| letters(field.wire.name).eq(letters(name)))
    }
}

/// What no `rename_all` changes of a name.
fn letters(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().filter(|byte| !matches!(byte, b'_' | b'-')).map(|byte| byte.to_ascii_lowercase())
}
