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
    /// The span is a string as it stands, such as a bare key in TOML.
    #[cfg_attr(not(any(feature = "toml", feature = "yaml")), allow(dead_code, reason = "only these formats have one"))]
    Unquoted,
    /// The link is an index into the stored values.
    Stored,
    Array,
    Object,
}

/// A set of the constants below.
pub(crate) type Flags = u16;

/// An object's key.
pub(crate) const KEY: Flags = 1 << 0;
/// A YAML scalar without quotes, whose span is its text if a string is wanted.
pub(crate) const PLAIN: Flags = 1 << 1;
/// A TOML date or time.
pub(crate) const DATE: Flags = 1 << 2;
/// An array made of a key that was given several times.
pub(crate) const REPEATED: Flags = 1 << 3;
/// YAML's merge key, `<<`.
#[cfg(feature = "yaml")]
pub(crate) const MERGE: Flags = 1 << 4;
/// A JSON string with escapes, which cannot be borrowed from the text.
pub(crate) const ESCAPED: Flags = 1 << 5;
/// A YAML scalar that an alias may repeat elsewhere.
pub(crate) const ANCHORED: Flags = 1 << 6;
/// An object that stands for a YAML value with a tag, which is its one key.
pub(crate) const TAGGED: Flags = 1 << 7;
/// A string that is meant as JSON. Where it is refused, that is for being malformed.
pub(crate) const EMBEDDED: Flags = 1 << 8;
/// With `KEY`: it is read as a number or a boolean, even by a type that asks for anything.
pub(crate) const TYPED: Flags = 1 << 9;
/// In a flat dialect, a token that is read as it stands all the same, such as JSON in a variable.
pub(crate) const VERBATIM: Flags = 1 << 10;
/// Empty text for a name that was sent without `=`. As a boolean it is true.
pub(crate) const BARE: Flags = 1 << 11;
/// An object that passes for a list, though its numbers have gaps.
#[cfg(feature = "query")]
pub(crate) const SPARSE: Flags = 1 << 12;
/// An object whose keys are known to be all different, as its parser refuses any other.
pub(crate) const DISTINCT: Flags = 1 << 13;
/// With `KEY`: it was not sent, but is what a form means by leaving it out.
pub(crate) const IMPLIED: Flags = 1 << 14;
