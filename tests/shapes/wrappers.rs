//! The table of wrappers. A new one needs a row here, and nothing else.

/// A way to hold a value. In the texts `$T` is the value's type, `$N` a new name, and `$J` the value as JSON.
pub struct Wrapper {
    pub name: &'static str,
    /// The types that it declares. `$D` stands for the usual derives, and `$S` for those without `Validate`.
    pub items: &'static str,
    pub ty: &'static str,
    pub json: &'static str,
    /// The JSON Pointer from it to the value.
    pub pointer: &'static str,
    pub traits: &'static [Trait],
}

/// What the manual says of a wrapper.
#[derive(PartialEq)]
pub enum Trait {
    /// It builds only around a type that implements `Validate`.
    NeedsValidate,
    /// It implements `Validate` whatever it holds.
    Derived,
    /// It does not implement `Validate`.
    Foreign,
    /// The rules inside it do not run.
    Unchecked,
    /// Only serde's first fault is found inside it.
    Opaque,
    /// Its `Deserialize` runs the rules.
    Enforces,
    /// A patch replaces it whole, read-only fields included.
    Replaced,
    /// serde copies its input before it asks for any type.
    Buffers,
    /// Nothing is known of what it holds.
    Undescribed,
    /// It has a flattened map.
    TakesAnyKey,
    /// It does not remember the sender's order.
    Unordered,
}
use Trait::*;

const fn plain(name: &'static str, ty: &'static str, traits: &'static [Trait]) -> Wrapper {
    Wrapper { name, items: "", ty, json: "$J", pointer: "", traits }
}

const fn keyed(name: &'static str, ty: &'static str, traits: &'static [Trait]) -> Wrapper {
    Wrapper { json: r#"{"key": $J}"#, pointer: "/key", ..plain(name, ty, traits) }
}

/// A type `$N` that has the value in a field.
const fn holder(name: &'static str, items: &'static str, traits: &'static [Trait]) -> Wrapper {
    Wrapper { name, items, ty: "$N", json: r#"{"inner": $J}"#, pointer: "/inner", traits }
}

#[rustfmt::skip]
pub const WRAPPERS: &[Wrapper] = &[
    plain("option", "Option<$T>", &[]),
    Wrapper { json: "[$J]", pointer: "/0", ..plain("vec", "Vec<$T>", &[Replaced]) },
    plain("box", "Box<$T>", &[]),
    plain("arc", "Arc<$T>", &[]),
    plain("cow", "Cow<'static, $T>", &[]),
    Wrapper { json: "[1, $J]", pointer: "/1", ..plain("tuple", "(u8, $T)", &[]) },
    keyed("map", "BTreeMap<DerivedKey, $T>", &[]),
    keyed("foreign_map", "BTreeMap<ForeignKey, $T>", &[Foreign]),
    plain("valid", "Valid<$T>", &[NeedsValidate, Enforces]),
    Wrapper { items: "$D struct $N($T);", ..plain("newtype", "$N", &[Derived]) },
    Wrapper { items: "$D #[serde(transparent)] struct $N { inner: $T }", ..plain("transparent", "$N", &[Derived]) },
    Wrapper { items: "$D struct $N(u8, $T);", json: "[1, $J]", pointer: "/1", ..plain("tuple_struct", "$N", &[Derived]) },
    Wrapper {
        json: r#"{"inner": [1, $J]}"#,
        pointer: "/inner/1",
        ..holder("tuple_variant", r#"$D enum $N { #[serde(rename = "inner")] Inner(u8, $T), Other }"#, &[Derived])
    },
    Wrapper {
        items: "$D struct $N($T); equal_to_all!($N);",
        json: "[$J]",
        pointer: "/0",
        ..plain("set", "BTreeSet<$N>", &[Derived, Replaced, Unordered])
    },
    plain("lock", "Arc<Mutex<$T>>", &[]),
    Wrapper { items: "type $N = $T;", ..plain("alias", "$N", &[]) },
    holder("external", r#"$D enum $N { #[serde(rename = "inner")] Inner($T), Other }"#, &[Derived]),
    Wrapper {
        json: r#"{"kind": "A", "inner": $J}"#,
        ..holder("internal", r#"$D #[serde(tag = "kind")] enum $N { A { inner: $T }, B }"#, &[Derived, Buffers])
    },
    Wrapper {
        json: r#"{"kind": "A", "inner": $J}"#,
        ..holder("adjacent", r#"$D #[serde(tag = "kind", content = "inner")] enum $N { A($T), B }"#, &[Derived, Buffers])
    },
    holder("untagged", "$D #[serde(untagged)] enum $N { A(bool), B { inner: $T } }", &[Derived, Buffers]),
    holder(
        "flatten",
        "$D #[validate(patch)] struct $N { #[serde(flatten)] all: $NPart } $D #[validate(patch)] struct $NPart { inner: $T }",
        &[Derived, Buffers],
    ),
    Wrapper {
        json: r#"{"inner": $J, "label": "x"}"#,
        ..holder(
            "beside_map",
            "$D #[validate(patch)] struct $N { inner: $T, #[serde(flatten)] rest: BTreeMap<String, String> }",
            &[Derived, TakesAnyKey],
        )
    },
    Wrapper {
        json: r#"{"outer": {"kind": "A", "inner": $J}}"#,
        pointer: "/outer/inner",
        ..holder(
            "enum_beside_map",
            // A struct with `patch` cannot flatten an enum, so this is a variant.
            r#"$D #[serde(rename_all = "lowercase")] enum $N {
                    Outer { #[serde(flatten)] part: $NPart, #[serde(flatten, skip_serializing)] rest: BTreeMap<String, Value> }
                }
                $D #[serde(tag = "kind")] enum $NPart { A { inner: $T }, B }"#,
            &[Derived, Buffers, TakesAnyKey],
        )
    },
    holder("skip", "$D #[validate(patch)] struct $N { #[validate(skip)] inner: $T }", &[Derived, Unchecked]),
    holder(
        "with",
        r#"$D #[validate(patch)] struct $N { #[serde(deserialize_with = "Deserialize::deserialize")] inner: $T }"#,
        &[Derived, Opaque],
    ),
    Wrapper {
        items: r#"$D #[serde(try_from = "$NSent")] struct $N($T); $S struct $NSent($T);
            impl From<$NSent> for $N { fn from(sent: $NSent) -> Self { Self(sent.0) } }"#,
        ..plain("try_from", "$N", &[Derived, Opaque])
    },
    holder(
        "default",
        r##"$D #[validate(patch)] struct $N { #[serde(default = "$N::inner")] inner: $T }
            impl $N { fn inner() -> $T { serde_json::from_str(r#"$J"#).unwrap() } }"##,
        &[Derived],
    ),
    Wrapper {
        ty: "$N<$T>",
        ..holder("parameter", "$D #[validate(patch)] struct $N<T> { inner: T }", &[NeedsValidate, Derived])
    },
    Wrapper {
        items: r#"$D #[serde(transparent)] #[validate(input = Option<T>)] struct $N<T> { inner: Option<T> }"#,
        ..plain("input_wrapper", "$N<$T>", &[NeedsValidate, Derived])
    },
    holder(
        "input_field",
        r#"$D #[validate(patch)] struct $N { #[serde(deserialize_with = "Deserialize::deserialize")] #[validate(input = $T)] inner: $T }"#,
        &[Derived, Opaque],
    ),
    Wrapper {
        json: r#"{"outer": {"inner": $J}}"#,
        pointer: "/outer/inner",
        ..holder(
            "field_context",
            "$D #[validate(patch)] struct $N { #[validate(context = &1_u8, on_change(nested))] outer: $NPart }
            $D #[validate(patch, context = u8)] struct $NPart { inner: $T } equal_to_all!($NPart);",
            &[Derived],
        )
    },
    holder("replace", "$D #[validate(patch)] struct $N { #[validate(replace)] inner: $T }", &[Derived, Replaced]),
    holder("underived", "$S struct $N { inner: $T }", &[Foreign, Unchecked, Opaque, Replaced, Undescribed]),
];
