//! Our schemas beside those of utoipa's and schemars' own derives. Each is taken apart into statements, and every
//! statement of theirs must be among ours.

use super::in_document;
use super::types::SUBJECTS;
use serde_json::{Value, json};
use std::collections::BTreeSet;

const TOOLS: [&str; 3] = ["utoipa", "schemars reading", "schemars writing"];

/// The start of the tool's name, the start of the statements that ours lack, and why.
const DIFFERENCES: &[(&str, &[&str], &str)] = &[
    ("utoipa", &["Optional.point oneOf", "Holder.level oneOf", "Page.first oneOf"], "we say `anyOf` it and null"),
    ("utoipa", &["Optional.point(x) description", "External(Newtype).Newtype description"], "we say it one level up"),
    ("utoipa", &["Lists.pair items false"], "we say `maxItems`, as openapi-python-client refuses this"),
    ("utoipa", &["Tuple/items", "External(Tuple).Tuple/items"], "false: the items are no objects"),
    ("utoipa", &["Transparent required", "Transparent type", "Transparent.inner"], "false: it ignores `transparent`"),
    ("utoipa", &["TwoNames enum", "TwoNames(Two)"], "false: it ignores names for one direction"),
    (
        "utoipa",
        &["NumberedMaps.flags/", "NumberedMaps.signed/", "NumberedMaps.unsigned/"],
        "false: every key is a string",
    ),
    ("utoipa", &["LocalTimes.at format"], "false: a `date-time` has an offset"),
    ("utoipa", &["FlatExternal enum", "FlatExternal type"], "false: a flattened unit variant is a key"),
    ("utoipa", &["FlatOptional type"], "false: a struct is never null"),
    (
        "utoipa",
        &["Marker default", "Nothing.marker default", "Nothing.unit default"],
        "we say that it can only be null",
    ),
    (
        "",
        &["Overlapping oneOf", "FlatUntagged oneOf", "FlatExternal oneOf", "FlatOptional oneOf"],
        "false: a value may fit two variants",
    ),
    ("", &["Open(\"Unknown\")"], "false of input: the variant takes any other tag"),
    (
        "",
        &["FlatStruct description", "FlatInternal description", "FlatOptional description"],
        "it describes the part, and not the whole",
    ),
    ("schemars", &["Signed.e format", "Unsigned.e format"], "serde reads `isize` and `usize` as 64 bits, which we say"),
    (
        "schemars",
        &["Money.amount pattern", "Money.tip pattern"],
        "ours takes all that is read, such as `+1` and `1e-2`",
    ),
    (
        "schemars",
        &["Maps.by_word", "NumberedMaps.signed", "NumberedMaps.unsigned"],
        "we say the same with `propertyNames`, so that a map stays a map",
    ),
];

/// The place, the keyword and its argument.
type Statement = (String, String, String);

fn statements(schema: &Value, document: &Value, place: &str) -> BTreeSet<Statement> {
    let mut all = BTreeSet::new();
    let said = |keyword: &str, argument: &Value| (place.to_string(), keyword.to_string(), argument.to_string());
    let below = |schema: &Value, step: &str| statements(schema, document, &format!("{place}{step}"));
    for (keyword, argument) in schema.as_object().into_iter().flatten() {
        match (keyword.as_str(), argument) {
            ("$defs" | "components", _) => {}
            ("$ref", Value::String(to)) => all.extend(below(document.pointer(&to[1..]).expect(to), "")),
            ("allOf", Value::Array(parts)) => all.extend(parts.iter().flat_map(|part| below(part, ""))),
            ("anyOf" | "oneOf", Value::Array(branches)) => {
                all.insert(said(keyword, &json!(true)));
                all.extend(branches.iter().flat_map(|branch| below(branch, &variant(&below(branch, ""), place))));
            }
            ("properties", Value::Object(properties)) => {
                all.extend(properties.iter().flat_map(|(name, property)| below(property, &format!(".{name}"))));
            }
            ("prefixItems", Value::Array(items)) => {
                all.extend(items.iter().enumerate().flat_map(|(at, item)| below(item, &format!("[{at}]"))));
            }
            ("items" | "additionalProperties" | "propertyNames", Value::Object(_)) => {
                all.extend(below(argument, &format!("/{keyword}")));
            }
            ("type" | "enum" | "required", Value::Array(items)) => all.extend(items.iter().map(|it| said(keyword, it))),
            _ => drop(all.insert(said(keyword, argument))),
        }
    }
    all
}

/// What tells a branch that is an object from the others: its tag, or else its first field.
fn variant(branch: &BTreeSet<Statement>, place: &str) -> String {
    let mut of_fields = branch.iter().filter(|(at, ..)| at.strip_prefix(place).is_some_and(|it| it.starts_with('.')));
    match of_fields.clone().find(|(_, keyword, _)| keyword == "const" || keyword == "enum") {
        Some((.., tag)) => format!("({tag})"),
        None => of_fields.next().map_or(String::new(), |(at, ..)| format!("({})", &at[place.len() + 1..])),
    }
}

/// The statements of theirs that ours lack. Our rules may make a bound tighter.
fn lacking(name: &str, ours: &Value, theirs: &Value) -> Vec<String> {
    let (ours, theirs) = (statements(ours, ours, name), statements(theirs, theirs, name));
    let is_implied = |(place, keyword, bound): &&Statement| {
        let is_tighter = |own: &str| {
            keyword == "minimum" && own.parse::<i64>().ok() > bound.parse().ok()
                || keyword == "maximum" && own.parse::<i64>().is_ok_and(|own| Some(own) < bound.parse().ok())
        };
        ours.iter().any(|other| other.0 == *place && other.1 == *keyword && is_tighter(&other.2))
    };
    let lacking = theirs.difference(&ours).filter(|statement| !is_implied(statement));
    lacking.map(|(place, keyword, argument)| format!("{place} {keyword} {argument}")).collect()
}

#[test]
fn ours_say_all_that_theirs_do() {
    assert!(SUBJECTS.len() >= 40);
    let mut found = Vec::new();
    for subject in SUBJECTS.iter() {
        for (at, tool) in TOOLS.into_iter().enumerate() {
            found
                .extend(lacking(subject.name, &subject.ours[at], &subject.theirs[at]).into_iter().map(|it| (tool, it)));
        }
    }
    let explains =
        |tool: &str, start: &str, found: &(&str, String)| found.0.starts_with(tool) && found.1.starts_with(start);
    let listed = || DIFFERENCES.iter().flat_map(|(tool, starts, _)| starts.iter().map(move |start| (*tool, *start)));
    let unexplained = found.iter().filter(|found| !listed().any(|(tool, start)| explains(tool, start, found)));
    let unexplained = Vec::from_iter(unexplained.map(|(tool, statement)| format!("{tool}: {statement}")));
    assert!(unexplained.is_empty(), "{}", unexplained.join("\n"));
    let outdated = Vec::from_iter(listed().filter(|(tool, start)| !found.iter().any(|it| explains(tool, start, it))));
    assert_eq!(outdated, []);
}

/// schemars knows none of these types.
#[test]
fn so_they_do_of_uploads_and_the_crate_time() {
    use time::OffsetDateTime;
    #[derive(serde::Deserialize, validate_core::Validate)]
    #[validate(utoipa)]
    struct Ours {
        #[validate(content_type = ["image/png", "image/jpeg"])]
        file: validate_core::Upload,
        #[validate(content_type = ["image/png", "image/jpeg"])]
        spare: Option<validate_core::Upload>,
        more: Vec<validate_core::Upload>,
        #[serde(with = "time::serde::rfc3339")]
        at: OffsetDateTime,
        #[serde(default, with = "time::serde::rfc3339::option")]
        until: Option<OffsetDateTime>,
        day: time::Date,
    }
    #[derive(utoipa::ToSchema)]
    struct Theirs {
        #[schema(value_type = String, format = Binary)]
        file: (),
        #[schema(value_type = Option<String>, format = Binary)]
        spare: (),
        #[schema(value_type = Vec<String>, format = Binary)]
        more: (),
        at: OffsetDateTime,
        until: Option<OffsetDateTime>,
        day: time::Date,
    }
    // Without the feature `serde-human-readable` of `time`, a date is two numbers, whatever utoipa says.
    assert!(json!(time::Date::MIN).is_array());
    let expected = [r#".day format "date""#, r#".day type "string""#];
    assert_eq!(lacking("", &in_document::<Ours>(), &in_document::<Theirs>()), expected);
}
