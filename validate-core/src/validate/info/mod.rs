//! What the derive says about a type and its fields, as constant data.
//!
//! The constructors let it leave out what has its default, which the compiler then need not check.
//!
//! Code can only run a rule. Schemas, forms, templates and the walk must also read it, so each rule is written twice: as a
//! call, and as data here.
//!
//! ```text
//! #[validate(min = 1)] count: u8   ->   fields: [Field::new("count", …)], rules: [Bound(Min, Int(1))]
//! ```

mod condition;
mod field_name;
mod rule;
mod serialization;

pub use condition::{Condition, Test, When};
pub use field_name::{FieldFinder, FieldName};
pub use rule::{Argument, FieldGroup, Relation, RuleInfo};
pub use serialization::{Presence, Serialization, Writer};

use crate::report::WireName;

/// Gives a `TypeInfo`. Each unit of generated code would have its own copy of a constant.
pub type TypeInfoFn = fn() -> &'static TypeInfo;

/// A derived type. A struct counts as one variant, which has no name.
#[derive(Clone, Copy, Debug)]
pub struct TypeInfo {
    /// The name in Rust.
    pub name: &'static str,
    /// The name that serde knows it by, if that is another.
    pub renamed: Option<&'static str>,
    /// The names of a struct's fields in Rust, with spaces between them. Empty if those on the wire tell them.
    pub rust_names: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// The `label`, or nothing.
    pub label: &'static str,
    /// How variants are told apart.
    pub tagging: Tagging,
    /// `#[serde(expecting)]` on an enum.
    pub expecting: Option<&'static str>,
    /// The variants, as declared.
    pub variants: &'static [Variant],
    /// The fields of all variants, as declared.
    pub fields: &'static [Field],
    /// The rules of all fields, one field after another. A slice for each field would cost the compiler twice as much.
    pub rules: &'static [RuleInfo],
    /// The values of an enum that has a `repr` and no fields.
    pub discriminants: &'static [i128],
    /// The rules on a struct, if there is a group of fields among them.
    pub groups: &'static [RuleInfo],
    /// Each `example`.
    pub examples: &'static [Argument],
    /// The indexes of two fields that must be equal, where only their types can tell whether one is a secret.
    pub equal_fields: &'static [[usize; 2]],
    /// How it is serialized.
    pub serialization: &'static Serialization,
    /// Whether it has Rust's own `#[deprecated]`.
    pub is_deprecated: bool,
    /// `#[serde(deny_unknown_fields)]`.
    pub closed: bool,
    /// Whether some rule needs the whole value.
    pub has_whole_rules: bool,
    /// Whether the type has a sanitizer of its own, without which no field's rule may run.
    pub sanitizes: bool,
    /// Whether it or one of its fields has a rule that only warns.
    pub warns: bool,
    /// Whether the type is marked `secret` as a whole.
    pub secret: bool,
    /// `#[validate(debug)]`.
    pub has_debug: bool,
    /// Whether it borrows from its input, and is decoded through `Reflect::visit_field`.
    pub borrows: bool,
    /// Whether it is decoded through `Reflect::assemble`.
    pub is_assembled: bool,
    /// Whether it is a generic wrapper whose `input` has the very values that it holds, so that their rules run.
    pub wraps_input: bool,
    /// Whether the rules on a field of this type are about the value inside it, as that is written.
    pub is_measured_inside: bool,
}

impl TypeInfo {
    /// What holds unless the derive says otherwise.
    pub const DEFAULT: Self = Self {
        name: "",
        renamed: None,
        rust_names: "",
        doc: "",
        label: "",
        tagging: Tagging::Struct,
        expecting: None,
        variants: &[Variant::new("", Style::Named)],
        fields: &[],
        rules: &[],
        discriminants: &[],
        groups: &[],
        examples: &[],
        equal_fields: &[],
        serialization: &Serialization::AS_READ,
        is_deprecated: false,
        closed: false,
        has_whole_rules: false,
        sanitizes: false,
        warns: false,
        secret: false,
        has_debug: false,
        borrows: false,
        is_assembled: false,
        wraps_input: false,
        is_measured_inside: false,
    };

    /// Whether a `Deserialize` that gives this name, or none, may be the derived one.
    #[cfg(feature = "decode")]
    pub(crate) fn is_named(&self, name: &str) -> bool {
        name.is_empty() || name.trim_start_matches("r#") == self.renamed.unwrap_or(self.name)
    }

    pub(crate) fn is_newtype(&self) -> bool {
        matches!((&self.tagging, self.variants), (Tagging::Struct, [Variant { style: Style::Newtype, .. }]))
    }

    /// The name that a variant's fields stand below, if there is one.
    pub(crate) fn content_name(&'static self, variant: usize) -> Option<&'static WireName> {
        match (&self.tagging, self.variants.get(variant).filter(|variant| !variant.untagged)?) {
            (Tagging::External, variant) => Some(&variant.wire),
            (Tagging::Adjacent(_, content), _) => Some(content),
            _ => None,
        }
    }
}

/// serde's representations of an enum.
#[derive(Clone, Copy, Debug)]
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

/// A variant, or the one form of a struct.
#[derive(Clone, Copy, Debug)]
pub struct Variant {
    /// Its names.
    pub wire: WireName,
    /// The doc comment.
    pub doc: &'static str,
    /// The form of its content.
    pub style: Style,
    /// `#[serde(skip_deserializing)]`.
    pub skipped: bool,
    /// How it is serialized.
    pub serialization: &'static Serialization,
    /// Whether it has Rust's own `#[deprecated]`.
    pub is_deprecated: bool,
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
            serialization: &Serialization::AS_READ,
            is_deprecated: false,
            other: false,
            untagged: false,
        }
    }
}

/// The form of a variant's content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

/// A field.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// Its names and position.
    pub wire: WireName,
    /// The index of its variant.
    pub variant: u32,
    /// Some of the constants below.
    pub flags: u16,
    /// How many of the type's rules are this field's.
    pub rule_count: u16,
    /// What few fields have.
    pub notes: Option<&'static Notes>,
}

/// What few fields have, which is mostly written for people.
#[derive(Debug)]
pub struct Notes {
    /// The `label`, or nothing.
    pub label: &'static str,
    /// The doc comment.
    pub doc: &'static str,
    /// The `message` and `code` for every fault at the field.
    pub wording: Wording,
    /// What `deprecated` advises, which may be nothing.
    pub deprecated: Option<&'static str>,
    /// Each `renamed_from`.
    pub renamed_from: &'static [&'static str],
    /// `byte_size` or `relative_to_source`.
    pub notation: Option<Notation>,
    /// Each `example`.
    pub examples: &'static [Argument],
    /// The name that it is serialized under, if it is not read by that name.
    pub serialized_as: Option<&'static str>,
    /// How it is serialized.
    pub serialization: &'static Serialization,
    /// Whether it has Rust's own `#[deprecated]`.
    pub is_deprecated: bool,
    /// The text that `empty_as_none` takes for no value.
    pub cleared: Option<Cleared>,
    /// Whether it may have a rule that holds its items against one another.
    pub compares_items: bool,
    /// Whether it has `context = EXPR`.
    pub gives_context: bool,
    /// Whether it has `on_change(nested)`.
    pub is_nested_on_change: bool,
}

/// The text that a field's sanitizers turn into `None`.
#[derive(Clone, Copy, Debug)]
pub enum Cleared {
    /// Only the empty text.
    Empty,
    /// White space too, as it is trimmed first.
    Blank,
}

/// How an operator writes a value in config, where serde would read it otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `1m 30s`, for any `Duration`.
    Duration,
    /// `4 MiB`, under `byte_size`.
    ByteSize,
    /// A path from the folder of its file, under `relative_to_source`.
    RelativePath,
}

/// A `message` and a `code` that stand beside no rule.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wording {
    /// The `message`.
    pub message: Option<&'static str>,
    /// The `code`.
    pub code: Option<&'static str>,
}

impl Wording {
    const NONE: Self = Self { message: None, code: None };

    #[inline]
    pub(crate) fn is_given(&self) -> bool {
        self.message.is_some() || self.code.is_some()
    }

    /// This wording, with what it lacks taken from `other`.
    pub(crate) fn or(self, other: Self) -> Self {
        Self { message: self.message.or(other.message), code: self.code.or(other.code) }
    }
}

impl Notes {
    /// None at all.
    pub const NONE: Self = Self {
        label: "",
        doc: "",
        wording: Wording::NONE,
        deprecated: None,
        renamed_from: &[],
        notation: None,
        examples: &[],
        serialized_as: None,
        serialization: &Serialization::AS_READ,
        is_deprecated: false,
        cleared: None,
        compares_items: false,
        gives_context: false,
        is_nested_on_change: false,
    };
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
    /// `#[validate(read_only)]`.
    pub const READ_ONLY: u16 = 512;
    /// That `sanitize = f` is for the whole value, and not only for its items.
    pub const REWRITTEN_WHOLE: u16 = 1024;

    /// `#[validate(replace)]`.
    pub const REPLACE: u16 = 2048;
    /// It has `trim`, for itself or for its items.
    pub const TRIMMED: u16 = 4096;
    /// Likewise `lowercase` or `uppercase`.
    pub const RECASED: u16 = 8192;
    /// `#[serde(default = "…")]`.
    pub const DEFAULT_FN: u16 = 16384;
    /// It is serialized under a name that it is not read by.
    pub const SERIALIZED_APART: u16 = 32768;

    /// A field of the first variant, without aliases or notes.
    pub const fn new(name: &'static str, position: usize, flags: u16, rule_count: u16) -> Self {
        Self { wire: WireName { name, aliases: &[], position }, variant: 0, flags, rule_count, notes: None }
    }

    #[inline]
    pub(crate) fn notes(&self) -> &'static Notes {
        self.notes.unwrap_or(&Notes::NONE)
    }

    /// Whether it gives its issues a label, a message or a code.
    #[inline]
    pub(crate) fn words_issues(&self) -> bool {
        let Some(Notes { label, wording, .. }) = self.notes else { return false };
        !label.is_empty() || wording.is_given()
    }

    #[inline(always)]
    pub(crate) fn has(&self, flag: u16) -> bool {
        self.flags & flag != 0
    }
}
