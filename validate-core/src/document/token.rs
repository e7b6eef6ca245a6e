//! The kinds of token in a tree, and their flags.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tag {
    Null,
    True,
    False,
    /// The span is a JSON number.
    Number,
    /// The span is a string in quotes, without escapes.
    Quoted,
    /// The link is an index into the stored values.
    Stored,
    Array,
    Object,
}

/// An object's key.
pub(crate) const KEY: u8 = 1;
/// A YAML scalar without quotes, whose span is its text if a string is wanted.
pub(crate) const PLAIN: u8 = 2;
/// A TOML date or time.
pub(crate) const DATE: u8 = 4;
/// An array made of a key that was given several times.
pub(crate) const REPEATED: u8 = 8;
/// YAML's merge key, `<<`.
#[cfg(feature = "yaml")]
pub(crate) const MERGE: u8 = 16;
/// A JSON string with escapes, which cannot be borrowed from the text.
pub(crate) const ESCAPED: u8 = 32;
/// A YAML scalar that an alias may repeat elsewhere.
pub(crate) const ANCHORED: u8 = 64;
/// An object that stands for a YAML value with a tag, which is its one key.
pub(crate) const TAGGED: u8 = 128;
/// A string that is meant as JSON. Where it is refused, that is for being malformed.
pub(crate) const EMBEDDED: u8 = TAGGED;
/// With `KEY`: it is read as a number or a boolean, even by a type that asks for anything.
pub(crate) const TYPED: u8 = DATE;
/// In a flat dialect, a token that is read as it stands all the same, such as JSON in a variable.
/// No such tree has a YAML merge key, whose bit this is too.
pub(crate) const VERBATIM: u8 = 16;
/// Empty text for a name that was sent without `=`. As a boolean it is true.
pub(crate) const BARE: u8 = ESCAPED;
/// An object that passes for a list, though its numbers have gaps.
#[cfg(feature = "query")]
pub(crate) const SPARSE: u8 = ESCAPED;
