//! What the derive says about a type and its fields, as constant data.
//!
//! The constructors let it leave out what is usual, which the compiler then need not check.

use crate::report::WireName;

/// The facts about a derived type. A struct counts as one variant.
#[derive(Debug)]
pub struct Type {
    /// The name in Rust.
    pub name: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// The `label`, or nothing.
    pub label: &'static str,
    /// How variants are told apart.
    pub tagging: Tagging,
    /// The variants, as declared.
    pub variants: &'static [Variant],
    /// The fields of all variants, as declared.
    pub fields: &'static [Field],
    /// `#[serde(deny_unknown_fields)]`.
    pub closed: bool,
    /// Whether some rule needs the whole value.
    pub has_whole_rules: bool,
    /// Whether the type has a sanitizer of its own, without which no field's rule may run.
    pub sanitizes: bool,
    /// Whether the type is marked `secret` as a whole.
    pub secret: bool,
}

impl Type {
    /// What holds unless the derive says otherwise.
    pub const USUAL: Self = Self {
        name: "",
        doc: "",
        label: "",
        tagging: Tagging::Struct,
        variants: &[],
        fields: &[],
        closed: false,
        has_whole_rules: false,
        sanitizes: false,
        secret: false,
    };
}

/// serde's representations of an enum.
#[derive(Debug)]
pub enum Tagging {
    /// Not an enum.
    Struct,
    /// `{"Variant": content}`.
    External,
    /// The tag's name, which stands among the fields.
    Internal(&'static str),
    /// The names of the tag and of the content.
    Adjacent(&'static str, WireName),
    /// No tag.
    Untagged,
}

/// The facts about a variant.
#[derive(Debug)]
pub struct Variant {
    /// Its names.
    pub wire: WireName,
    /// The doc comment.
    pub doc: &'static str,
    /// The form of its content.
    pub style: Style,
    /// `#[serde(skip_deserializing)]`.
    pub skipped: bool,
    /// `#[serde(other)]`.
    pub other: bool,
    /// `#[serde(untagged)]`.
    pub untagged: bool,
}

impl Variant {
    /// A variant without doc comment or attributes.
    pub const fn new(name: &'static str, style: Style) -> Self {
        Self {
            wire: WireName { name, aliases: &[], position: 0 },
            doc: "",
            style,
            skipped: false,
            other: false,
            untagged: false,
        }
    }
}

/// The form of a variant's content.
#[derive(Debug, PartialEq, Eq)]
pub enum Style {
    /// None.
    Unit,
    /// That of its one field.
    Newtype,
    /// An array.
    Tuple,
    /// An object.
    Named,
    /// Whatever its `deserialize_with` function takes.
    Opaque,
}

/// The facts about a field.
#[derive(Debug)]
pub struct Field {
    /// Its names and position.
    pub wire: WireName,
    /// The index of its variant.
    pub variant: usize,
    /// Some of the constants below.
    pub flags: u16,
    /// The `label`, or nothing.
    pub label: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// The rules for export, as a JSON list of `{"rule": argument}`. `{"$": n}` stands for the
    /// n-th value of `Extras::arguments`.
    pub rules: &'static str,
}

impl Field {
    /// Its name is a step in the path.
    pub const NAMED: u16 = 1;
    /// Its position is a step in the path.
    pub const INDEXED: u16 = 2;
    /// `#[serde(flatten)]`.
    pub const FLATTENED: u16 = 4;
    /// `#[serde(skip_deserializing)]`.
    pub const SKIPPED: u16 = 8;
    /// serde fills it in when it is left out.
    pub const DEFAULTED: u16 = 16;
    /// `#[validate(secret)]`.
    pub const SECRET: u16 = 32;
    /// It has `each` or `keys` rules, which can run on one item at a time.
    pub const ITEMWISE: u16 = 64;
    /// It has a `sanitize = f`, without which the rules inside its value may not run.
    pub const REWRITTEN: u16 = 128;
    /// `#[serde(deserialize_with)]` or `with`.
    pub const CUSTOM_READER: u16 = 256;

    /// A field of the first variant, without aliases, label or doc comment.
    pub const fn new(name: &'static str, position: usize, flags: u16, rules: &'static str) -> Self {
        Self { wire: WireName { name, aliases: &[], position }, variant: 0, flags, label: "", doc: "", rules }
    }

    #[inline(always)]
    pub(crate) fn has(&self, flag: u16) -> bool {
        self.flags & flag != 0
    }
}
