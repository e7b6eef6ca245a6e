//! The rows of the table: each attribute, what it does, and where it fails the build.

use crate::positions::Target::{self, *};

/// Attributes that are tried on one value. Where they work they share a type, which keeps the build short.
pub struct Row {
    pub name: &'static str,
    /// The type of the value, which may be one of `subjects.rs`, and the value as JSON.
    pub value: (&'static str, &'static str),
    /// Each attribute, with the code of the issue that it gives, if any.
    pub attributes: &'static [(&'static str, &'static str)],
    /// The function of `effects.rs` that asserts what they do.
    pub effect: &'static str,
    /// A part of the compiler's message, for the targets where they fail the build.
    pub error: fn(Target) -> Option<&'static str>,
}

const WORD: (&str, &str) = ("Word", r#"{"word": "fine"}"#);
/// A value that breaks a rule of its own.
const BAD_WORD: (&str, &str) = ("Word", r#"{"word": "hush"}"#);

#[rustfmt::skip]
pub const ROWS: &[Row] = &[
    Row { name: "text", value: ("String", r#""\u00a0\t""#), effect: "issues", error: for_a_value, attributes: &[
        ("len = 5", "too_short"),
        ("bytes(max = 2)", "too_long"),
        ("utf16(max = 1)", "too_long"),
        ("graphemes(max = 1)", "too_long"),
        (r#"eq = "a""#, "eq"),
        (r#"one_of = ["a", "b"]"#, "one_of"),
        (r#"pattern = "^a$""#, "pattern"),
        (r#"contains = "a""#, "contains"),
        (r#"does_not_contain = "\t""#, "does_not_contain"),
        (r#"starts_with = "a""#, "starts_with"),
        (r#"ends_with = "a""#, "ends_with"),
        ("parses = u8", "parses"),
        ("file", "file"),
        ("not_blank", "not_blank"),
        ("ascii", "ascii"),
        ("alphanumeric", "alphanumeric"),
        ("no_control", "no_control"),
        ("email", "email"),
        ("url", "url"),
        ("uri", "uri"),
        ("uuid", "uuid"),
        ("uuid(version = 4)", "uuid"),
        ("ip", "ip"),
        ("ipv4", "ipv4"),
        ("hostname", "hostname"),
        ("date", "date"),
        ("time", "time"),
        ("date_time", "date_time"),
        ("duration", "duration"),
        ("credit_card", "credit_card"),
        ("phone", "phone"),
        ("hex", "hex"),
        ("base64", "base64"),
        ("base64url", "base64url"),
        ("ulid", "ulid"),
        ("mac", "mac"),
        ("cidr", "cidr"),
        ("host_port", "host_port"),
        ("country", "country"),
        ("currency", "currency"),
        ("language", "language"),
        ("time_zone", "time_zone"),
        ("iban", "iban"),
    ] },
    Row { name: "day", value: ("String", r#""2000-01-01""#), effect: "issues", error: for_a_value, attributes: &[
        ("date, future", "future"),
        ("past(or_today)", ""),
        ("dir", "dir"),
    ] },
    Row { name: "low_number", value: ("f64", "1"), effect: "issues", error: for_a_value, attributes: &[
        ("min = 2", "too_small"),
        ("gt = 3", "too_small"),
        ("ne = 1", "ne"),
        ("none_of = [1, 2]", "none_of"),
        ("multiple_of = 4", "multiple_of"),
        ("any(eq = 5, eq = 6)", "any"),
        ("not(eq = 1)", "not"),
        ("all(eq = 7)", "eq"),
        ("when(true, eq = 8)", "eq"),
    ] },
    Row { name: "infinity", value: ("Infinity", "null"), effect: "issues", error: for_a_value, attributes: &[
        ("max = 2", "too_large"),
        ("lt = 3", "too_large"),
        ("finite", "finite"),
    ] },
    Row { name: "map", value: ("BTreeMap<String, Vec<u8>>", r#"{"k": [1]}"#), effect: "issues_below", error: for_a_value, attributes: &[
        ("each(min = 2)", "too_short"),
        ("keys(len = 2)", "too_short"),
    ] },
    Row { name: "list", value: ("Option<Vec<u8>>", "[1, 1]"), effect: "issues_below", error: for_a_value, attributes: &[
        ("absent", "absent"),
        ("unique", "unique"),
    ] },
    Row { name: "inner_field", value: WORD, effect: "issues_below", error: for_a_value, attributes: &[
        ("field(word, len = 1)", "too_long"),
    ] },
    Row { name: "across_items", value: ("Vec<Word>", r#"[{"word": "a"}, {"word": "a"}]"#), effect: "issues_below", error: for_a_value, attributes: &[
        ("unique(by = word)", "unique"),
        (r#"count(matching(field(word, eq = "a")), max = 1)"#, "contains"),
    ] },
    Row { name: "reused", value: ("String", r#"" a ""#), effect: "issues", error: for_a_value, attributes: &[
        ("rules = Trimmed", "too_short"),
    ] },
    Row { name: "file", value: ("File", "null"), effect: "issues", error: for_a_value, attributes: &[
        (r#"content_type = ["image/*"]"#, "content_type"),
    ] },

    // Each sanitizer shows by a rule that only its result breaks.
    Row { name: "trimmed", value: ("String", r#"" A ""#), effect: "issues", error: for_a_value, attributes: &[
        ("trim", ""),
        ("lowercase", ""),
        (r#"ne = "a""#, "ne"),
        ("ipv6", "ipv6"),
    ] },
    Row { name: "uppercased", value: ("String", r#""a""#), effect: "issues", error: for_a_value, attributes: &[
        ("uppercase", ""),
        (r#"ne = "A""#, "ne"),
    ] },
    Row { name: "emptied", value: ("Option<String>", r#""""#), effect: "issues", error: for_a_value, attributes: &[
        ("empty_as_none", ""),
        ("required", "missing"),
    ] },

    Row { name: "own_rules", value: WORD, effect: "own_rules", error: anywhere, attributes: &[
        ("sanitize = |_| SANITIZED.set(true)", ""),
        ("custom = |_| false", "custom"),
        ("custom_async = async |_| false", "custom"),
        ("custom_batch = async |all| vec![false; all.len()]", "custom"),
        ("all(custom = |_| false)", "custom"),
        (r#"when(true, custom = |_| false), message = "my words", code = "mine""#, "mine"),
        ("when(false, custom = |_| false)", ""),
    ] },
    Row { name: "own_choices", value: WORD, effect: "issues", error: anywhere, attributes: &[
        ("any(custom = |_| false, custom = |_| false)", "any"),
        ("not(custom = |_| true)", "not"),
    ] },
    Row { name: "always", value: BAD_WORD, effect: "runs_beside_a_fault", error: anywhere, attributes: &[
        (r#"always, custom = |_| false, code = "always""#, ""),
        (r#"custom = |_| false, code = "waits""#, ""),
    ] },
    Row { name: "changes", value: ("String", r#""old""#), effect: "compares", error: anywhere, attributes: &[
        ("on_change(custom = |_| !IS_STORED.get())", "custom"),
        ("transition = |_, _| false", "transition"),
    ] },
    Row { name: "warn", value: WORD, effect: "warnings", error: anywhere, attributes: &[
        ("warn(custom = |_| false)", "custom"),
    ] },
    Row { name: "same_as", value: ("String", r#""a""#), effect: "same_as", error: beside_a_field, attributes: &[
        ("same_as = $OTHER", "same_as"),
    ] },
    // `same_as` makes the macro refuse the places without another field.
    Row { name: "other_field", value: ("String", r#""a""#), effect: "same_as", error: beside_a_field, attributes: &[
        ("any(same_as = $OTHER, eq = self.$OTHER, max = self.$OTHER.len())", "any"),
        ("when(self.$OTHER.is_empty(), same_as = $OTHER)", "same_as"),
    ] },
    Row { name: "wording", value: ("String", r#""a""#), effect: "issues", error: for_a_value, attributes: &[
        (r#"code = "mine", message = "my words""#, ""),
        ("len = 5", "mine"),
    ] },
    Row { name: "groups", value: WORD, effect: "issues", error: group, attributes: &[
        ("exactly_one(a, b)", "exactly_one"),
        ("at_least_one(c, d)", "at_least_one"),
        ("at_most_one(a, b)", "at_most_one"),
    ] },

    Row { name: "nested", value: BAD_WORD, effect: "checks_inside", error: for_a_value, attributes: &[("nested", "")] },
    Row { name: "nested_foreign", value: ("File", "null"), effect: "", error: nested_foreign, attributes: &[("nested", "")] },
    Row { name: "skip", value: BAD_WORD, effect: "issues", error: for_a_value, attributes: &[("skip", "")] },
    Row { name: "secret", value: BAD_WORD, effect: "hides", error: anywhere, attributes: &[("secret", "")] },
    Row { name: "read_only", value: WORD, effect: "refuses_a_patch", error: for_a_field, attributes: &[("read_only", "")] },
    Row { name: "replace", value: ("BTreeMap<String, u8>", r#"{"a": 1}"#), effect: "is_replaced", error: replace, attributes: &[
        ("replace", ""),
    ] },
    Row { name: "label", value: WORD, effect: "is_labelled", error: anywhere, attributes: &[
        (r#"label = "Name", custom = |_| false"#, ""),
    ] },
    Row { name: "example", value: WORD, effect: "has_example", error: anywhere, attributes: &[
        (r#"example = serde_json::json!({"word": "sample"})"#, ""),
    ] },
    Row { name: "deprecated", value: WORD, effect: "is_deprecated", error: for_a_field, attributes: &[
        (r#"deprecated = "use another""#, ""),
    ] },

    Row { name: "renamed_from", value: WORD, effect: "is_renamed", error: under_a_key, attributes: &[
        (r#"renamed_from = "old""#, ""),
    ] },
    Row { name: "byte_size", value: ("BTreeMap<String, u64>", r#"{"k": "1 KB"}"#), effect: "reads_a_size", error: read_from_a_source, attributes: &[
        ("byte_size", ""),
    ] },
    Row { name: "relative", value: ("BTreeMap<String, String>", r#"{"k": "p"}"#), effect: "joins_a_path", error: read_from_a_source, attributes: &[
        ("relative_to_source", ""),
    ] },

    Row { name: "input", value: WORD, effect: "has_stated_input", error: input, attributes: &[("input = Stated", "")] },

    Row { name: "patch", value: WORD, effect: "has_a_patch", error: patch, attributes: &[("patch", "")] },
    Row { name: "traits", value: WORD, effect: "implements_traits", error: for_a_type, attributes: &[
        ("debug", ""),
        ("schemars", ""),
        ("utoipa", ""),
    ] },
    Row { name: "context", value: WORD, effect: "takes_a_context", error: for_a_type, attributes: &[
        ("context = u8, custom = |_, limit| *limit > 1", ""),
    ] },
    Row { name: "field_context", value: ("Limited", "2"), effect: "issues", error: field_context, attributes: &[
        ("context = &1_u8", "too_large"),
    ] },
    // These two change only what the generated code names, so they show by naming what cannot compile.
    Row { name: "bound", value: WORD, effect: "", error: false_bound, attributes: &[(r#"bound = "String: Copy""#, "")] },
    Row { name: "krate", value: WORD, effect: "", error: empty_crate, attributes: &[("crate = crate::empty", "")] },
];

fn anywhere(target: Target) -> Option<&'static str> {
    (target == Variant).then_some("rules go on a variant's fields")
}

/// A newtype stands for its field.
fn for_a_value(target: Target) -> Option<&'static str> {
    if target == Newtype { None } else { for_a_field(target) }
}

fn for_a_field(target: Target) -> Option<&'static str> {
    match target {
        Struct | Newtype | Enum => Some("is for a field"),
        _ => anywhere(target),
    }
}

fn for_a_type(target: Target) -> Option<&'static str> {
    match target {
        Struct | Newtype | Enum | Variant => anywhere(target),
        _ => Some("belongs on the type"),
    }
}

fn beside_a_field(target: Target) -> Option<&'static str> {
    match target {
        OnlyField | Newtype => Some("there is no other field"),
        _ => for_a_field(target),
    }
}

/// Only `Layers` reads these, so they need a field that a source can give.
fn read_from_a_source(target: Target) -> Option<&'static str> {
    if target == SkippedField { Some("no source gives a field that serde skips") } else { for_a_value(target) }
}

fn under_a_key(target: Target) -> Option<&'static str> {
    match target {
        FlattenedField | SkippedField | OnlyField | TupleField => {
            Some("is for a field that is read under a key of its own")
        }
        _ => for_a_field(target),
    }
}

fn group(target: Target) -> Option<&'static str> {
    match target {
        Struct | Variant => anywhere(target),
        Newtype | Enum => Some("is for a struct with named fields"),
        _ => Some("belongs on the struct"),
    }
}

fn patch(target: Target) -> Option<&'static str> {
    match target {
        Newtype | Enum => Some("is for a struct with named fields"),
        _ => for_a_type(target),
    }
}

fn replace(target: Target) -> Option<&'static str> {
    match target {
        FlattenedField => Some("a flattened field cannot be replaced"),
        SkippedField => Some("a patch never sets a field that serde skips"),
        OtherField | TupleField | OnlyField => Some("says how a patch treats the field"),
        _ => for_a_field(target),
    }
}

/// None of the fields has a `deserialize_with` function.
fn input(target: Target) -> Option<&'static str> {
    match target {
        Struct | Newtype | Enum | Variant => anywhere(target),
        _ => Some("is for a field that serde reads through `with`"),
    }
}

fn field_context(target: Target) -> Option<&'static str> {
    match target {
        Struct | Newtype | Enum => Some("`context` is written like this: `context = MyContext`"),
        _ => anywhere(target),
    }
}

fn nested_foreign(target: Target) -> Option<&'static str> {
    for_a_value(target).or(Some("`nested` finds nothing to check"))
}

fn false_bound(target: Target) -> Option<&'static str> {
    for_a_type(target).or(Some("`String: Copy` is not satisfied"))
}

fn empty_crate(target: Target) -> Option<&'static str> {
    for_a_type(target).or(Some("cannot find trait `Validate`"))
}
