//! What each row of the table does, as an assertion on the type `T` that has its attributes.

use crate::{Cell, IS_STORED, SANITIZED};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::fmt::Debug;
use std::task::{Context, Poll, Waker};
use validate_core::{Decoder, Issue, Layers, Patch, Patchable, Report, Schema, Valid, Validate, from_json};

pub trait Subject: DeserializeOwned + Validate {}
impl<T: DeserializeOwned + Validate> Subject for T {}

fn report<T: Subject>(cell: &Cell) -> Report {
    from_json::<T>(cell.input).err().unwrap_or_default()
}

fn schema<T: Subject>() -> String {
    Schema::of::<T>().to_json_schema().to_string()
}

fn codes(report: &Report) -> Vec<&str> {
    report.iter().map(Issue::code).collect()
}

fn assert_codes(report: &Report, cell: &Cell) {
    assert_eq!(codes(report), cell.codes);
    assert!(report.iter().all(|issue| issue.path().pointer().starts_with(cell.pointer)), "{report}");
}

fn assert_issues(report: &Report, cell: &Cell) {
    assert_codes(report, cell);
    assert!(report.iter().all(|issue| issue.path().pointer() == cell.pointer), "{report}");
}

pub fn issues<T: Subject>(cell: &Cell) {
    assert_issues(&report::<T>(cell), cell);
}

/// As `issues`, for rules that report at an item.
pub fn issues_below<T: Subject>(cell: &Cell) {
    assert_codes(&report::<T>(cell), cell);
}

pub fn own_rules<T: Subject>(cell: &Cell) {
    SANITIZED.set(false);
    let decoder = Decoder::new();
    let polled = std::pin::pin!(decoder.json_async::<T>(cell.input)).poll(&mut Context::from_waker(Waker::noop()));
    let Poll::Ready(Err(report)) = polled else { panic!("the rules wait for nothing, and fail") };
    assert_issues(&report, cell);
    assert!(report.to_string().ends_with("my words"), "{report}");
    assert!(SANITIZED.get());
}

pub fn runs_beside_a_fault<T: Subject>(cell: &Cell) {
    assert_eq!(codes(&report::<T>(cell)), ["ne", "always"]);
}

pub fn compares<T: Subject + Clone>(cell: &Cell) {
    IS_STORED.set(false);
    let mut stored: Valid<T> = from_json(cell.input).unwrap();
    IS_STORED.set(true);
    assert_eq!(codes(&report::<T>(cell)), ["custom"]);
    assert_eq!(Valid::update(&mut stored, |_| {}), Ok(()));
    // No input changes a field that serde skips.
    if cell.position != "skip_deserializing" {
        let new = serde_json::from_str(&cell.input.replace("old", "new")).unwrap();
        assert_issues(&Valid::update(&mut stored, |value| *value = new).unwrap_err(), cell);
    }
}

pub fn warnings<T: Subject>(cell: &Cell) {
    assert_issues(&validate_core::warnings(&from_json::<T>(cell.input).unwrap()), cell);
}

pub fn same_as<T: Subject>(cell: &Cell) {
    issues::<T>(cell);
    assert_eq!(from_json::<T>(cell.input.replace(r#""""#, r#""a""#)).err(), None);
}

pub fn checks_inside<T: Subject>(cell: &Cell) {
    let report = report::<T>(cell);
    assert_eq!(codes(&report), ["ne"]);
    // This is what `hides` must not find.
    assert!(report.to_string().contains("hush"));
}

pub fn hides<T: Subject + Debug>(cell: &Cell) {
    let report = Decoder::new().include_values().json::<T>(cell.input).unwrap_err();
    assert_eq!(codes(&report), ["ne"]);
    let value = format!("{:?}", serde_json::from_str::<T>(cell.input).unwrap());
    let shown = format!("{report:?} {} {} {value}", report.render(), schema::<T>());
    assert!(!shown.contains("hush") && value.contains("********"), "{shown}");
}

/// `T` is a struct with the subject in its field `held`.
pub fn refuses_a_patch<T: Subject + Patchable<Context = ()>>(cell: &Cell) {
    let report = from_json::<Patch<T>>(format!(r#"{{"held": {}}}"#, cell.input)).unwrap_err();
    assert_eq!(codes(&report), ["read_only"]);
    assert!(
        report.iter().all(|issue| issue.path().pointer().starts_with(&format!("/held{}", cell.pointer))),
        "{report}"
    );
    // A field that is never read is only in the schema of the patch, which refuses it.
    let schema = if cell.position == "skip_deserializing" { schema::<Patch<T>>() } else { schema::<T>() };
    assert!(schema.contains(r#""readOnly":true"#), "{schema}");
}

pub fn is_replaced<T: Patchable<Context = ()>>(_: &Cell) {
    // Where a map is merged, the entries that a patch does not name stay.
    assert!(from_json::<Patch<T>>(r#"{"it": {"b": 2}}"#).unwrap().touches("it.a"));
}

pub fn is_labelled<T: Subject>(cell: &Cell) {
    // The label of a struct or an enum is its title. A field without a schema of its own has only its issues.
    if !matches!(cell.position, "on_a_struct" | "on_an_enum") {
        assert_eq!(report::<T>(cell).iter().map(Issue::label).collect::<Vec<_>>(), [Some("Name")]);
    }
    if !matches!(cell.position, "flatten" | "skip_deserializing") {
        assert!(schema::<T>().contains(r#""title":"Name""#), "{}", schema::<T>());
    }
}

/// Asserts that the schema has a note, and takes the input all the same.
fn assert_note<T: Subject>(cell: &Cell, note: &str) {
    let schema = Schema::of::<T>().to_json_schema();
    assert!(schema.to_string().contains(note), "{schema}");
    assert!(jsonschema::is_valid(&schema, &serde_json::from_str::<Value>(cell.input).unwrap()), "{schema}");
}

pub fn has_example<T: Subject>(cell: &Cell) {
    let examples = match cell.position {
        "flatten" => json!(["sample"]),
        "internally_tagged_newtype_variant" => json!([{"t": "V", "word": "sample"}]),
        _ => json!([{"word": "sample"}]),
    };
    assert_note::<T>(cell, &format!(r#""examples":{examples}"#));
}

pub fn is_deprecated<T: Subject>(cell: &Cell) {
    assert_note::<T>(cell, r#""deprecated":true"#);
}

pub fn is_renamed<T: Subject>(cell: &Cell) {
    let config = Layers::new().text("a.json", cell.input.replace(r#""it""#, r#""old""#)).load::<T>().unwrap();
    assert_eq!(codes(config.warnings()), ["deprecated"]);
    assert!(config.explain().contains(r#"it.word = "fine""#), "{}", config.explain());
}

pub fn reads_a_size<T: Subject>(cell: &Cell) {
    let config = Layers::new().text("a.json", cell.input.replace("1 KB", "1000B")).load::<T>().unwrap();
    assert!(config.explain().contains(r#"k = "1 KB""#), "{}", config.explain());
}

pub fn joins_a_path<T: Subject>(cell: &Cell) {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    let file = folder.join(format!("relative-{}.json", cell.position));
    std::fs::write(&file, cell.input).unwrap();
    let explained = Layers::new().file(file).load::<T>().unwrap().explain();
    assert!(explained.contains(&format!("k = {:?}", folder.join("p"))), "{explained}");
}

pub fn has_stated_input<T: Subject>(_: &Cell) {
    assert!(schema::<T>().contains("stated_key") && !schema::<T>().contains("word"), "{}", schema::<T>());
}

pub fn has_a_patch<T: Patchable<Context = ()>>(_: &Cell) {
    assert_eq!(codes(&from_json::<Patch<T>>(r#"{"it": {"word": "hush"}}"#).unwrap_err()), ["ne"]);
}

pub fn implements_traits<T: Subject + Debug + schemars::JsonSchema + utoipa::ToSchema>(cell: &Cell) {
    assert!(format!("{:?}", from_json::<T>(cell.input).unwrap()).contains(r#"Word { word: "fine" }"#));
    assert!(json!(schemars::schema_for!(T)).to_string().contains("hush"));
    // An enum's variants are components of their own.
    let mut components = vec![(String::new(), T::schema())];
    T::schemas(&mut components);
    assert!(json!(components).to_string().contains("#/components/schemas/Word"));
}

pub fn takes_a_context<T: DeserializeOwned + Validate<u8>>(cell: &Cell) {
    assert_eq!([1, 2].map(|limit| Decoder::new().context(&limit).json::<T>(cell.input).is_ok()), [false, true]);
}
