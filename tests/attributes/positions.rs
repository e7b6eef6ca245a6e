//! The columns of the table: each place where an attribute can be written.

/// What an attribute stands on.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    /// A field of a struct that can have `patch`.
    NamedField,
    FlattenedField,
    SkippedField,
    /// A field beside another, in a type that cannot have `patch`.
    OtherField,
    /// The same, without a name.
    TupleField,
    /// The one field of a type or a variant.
    OnlyField,
    Variant,
    Struct,
    Newtype,
    Enum,
}

pub struct Position {
    pub name: &'static str,
    pub target: Target,
    /// The type `Subject`. `$A` stands for the attribute, and `$T` for the type of the value that it is about.
    pub item: &'static str,
    /// An input, with `$V` for that value. Some positions take only an object, whose entries are then `$E`.
    pub input: &'static str,
    /// The JSON Pointer of an issue that the attribute's rule gives.
    pub pointer: &'static str,
}

use Target::*;

#[rustfmt::skip]
pub const POSITIONS: &[Position] = &[
    position("named", NamedField, "struct Subject { $A it: $T, other: String }", r#"{"it": $V, "other": ""}"#, "/it"),
    position("tuple", TupleField, "struct Subject(String, $A $T);", r#"["", $V]"#, "/1"),
    position("newtype", OnlyField, "struct Subject($A $T);", "$V", ""),
    position("transparent", OnlyField, "#[serde(transparent)] struct Subject { $A it: $T }", "$V", ""),
    position("flatten", FlattenedField,
        "struct Subject { #[serde(flatten)] $A it: $T, other: String }", r#"{$E, "other": ""}"#, ""),
    position("skip_deserializing", SkippedField,
        r#"struct Subject { #[serde(skip_deserializing, default = "value")] $A it: $T, other: String }"#,
        r#"{"it": $V, "other": ""}"#, "/it"),

    position("struct_variant", OtherField,
        "enum Subject { V { $A it: $T, other: String } }", r#"{"V": {"it": $V, "other": ""}}"#, "/V/it"),
    position("tuple_variant", TupleField, "enum Subject { V(String, $A $T) }", r#"{"V": ["", $V]}"#, "/V/1"),
    position("newtype_variant", OnlyField, "enum Subject { V($A $T) }", r#"{"V": $V}"#, "/V"),
    position("internally_tagged_struct_variant", OtherField,
        r#"#[serde(tag = "t")] enum Subject { V { $A it: $T, other: String } }"#,
        r#"{"t": "V", "it": $V, "other": ""}"#, "/it"),
    position("internally_tagged_newtype_variant", OnlyField,
        r#"#[serde(tag = "t")] enum Subject { V($A $T) }"#, r#"{"t": "V", $E}"#, ""),
    position("adjacently_tagged_tuple_variant", TupleField,
        r#"#[serde(tag = "t", content = "c")] enum Subject { V(String, $A $T) }"#, r#"{"t": "V", "c": ["", $V]}"#, "/c/1"),
    position("adjacently_tagged_newtype_variant", OnlyField,
        r#"#[serde(tag = "t", content = "c")] enum Subject { V($A $T) }"#, r#"{"t": "V", "c": $V}"#, "/c"),
    position("adjacently_tagged_struct_variant", OtherField,
        r#"#[serde(tag = "t", content = "c")] enum Subject { V { $A it: $T, other: String } }"#,
        r#"{"t": "V", "c": {"it": $V, "other": ""}}"#, "/c/it"),
    position("untagged_struct_variant", OtherField,
        "#[serde(untagged)] enum Subject { V { $A it: $T, other: String } }", r#"{"it": $V, "other": ""}"#, "/it"),
    position("untagged_tuple_variant", TupleField, "#[serde(untagged)] enum Subject { V(String, $A $T) }", r#"["", $V]"#, "/1"),
    position("untagged_newtype_variant", OnlyField, "#[serde(untagged)] enum Subject { V($A $T) }", "$V", ""),

    position("on_a_unit_variant", Variant, "enum Subject { $A V }", "", ""),
    position("on_a_tuple_variant", Variant, "enum Subject { $A V($T) }", "", ""),
    position("on_a_struct_variant", Variant, "enum Subject { $A V { it: $T } }", "", ""),

    position("on_a_struct", Struct, "$A struct Subject { it: $T, a: Option<u8>, b: Option<u8>, c: Option<u8>, d: Option<u8> }",
        r#"{"it": $V, "a": 1, "b": 1}"#, ""),
    position("on_a_newtype", Newtype, "$A struct Subject($T);", "$V", ""),
    position("on_a_transparent_struct", Newtype, "$A #[serde(transparent)] struct Subject { it: $T }", "$V", ""),
    position("on_an_enum", Enum, "$A enum Subject { V($T), Other }", r#"{"V": $V}"#, ""),
];

const fn position(
    name: &'static str,
    target: Target,
    item: &'static str,
    input: &'static str,
    pointer: &'static str,
) -> Position {
    Position { name, target, item, input, pointer }
}
