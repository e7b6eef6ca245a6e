//! The report, its paths and its stored form.

use crate::unvalidated::Job;
use serde_json::json;
use validate_core::{Issue, Param, Path, Report, from_json, rules};

fn short() -> Issue {
    rules::min("a", 3).unwrap_err().at("items").at(2).at("sku")
}

#[test]
fn as_json() {
    let issue = json!({"path": "items[2].sku", "pointer": "/items/2/sku", "code": "too_short", "message": "must be at least 3 characters long", "params": {"min": 3}});
    assert_eq!(json!(Report::from(short())), json!({"issues": [issue], "truncated": false}));
    assert_eq!(short().params().get("min"), Some(&Param::from(3)));
}

#[test]
fn odd_keys_are_quoted_and_escaped() {
    let path =
        Path::root().join("a.b").join("").join("x/~y").join("ü-1").join("\u{1b}[31m\"\\\n\u{202e}").join(0).join("0");
    assert_eq!(path.to_string(), r#"["a.b"][""]["x/~y"].ü-1["\u{1b}[31m\"\\\n\u{202e}"][0].0"#);
    assert!(path.pointer().starts_with("/a.b//x~1~0y/ü-1/"));
    assert_eq!(Issue::new("x").with_message("two\nlines {min}").with_param("min", 1).to_string(), "two\\nlines {min}");

    let issue = path.segments().fold(Issue::new("x"), Issue::at);
    assert_eq!(serde_json::from_value::<Issue>(json!(issue)).unwrap().path(), &path);
}

#[test]
fn survives_a_round_trip() {
    let issues = [
        short(),
        rules::max(&u128::MAX, u128::MAX - 1).unwrap_err(),
        rules::min(&0.0, 0.1_f32).unwrap_err(),
        rules::min(&0.0, f64::INFINITY).unwrap_err(),
        rules::one_of(&"a", &["b", "c"]).unwrap_err(),
        Issue::new("mine").with_message("my words").with_param("data", &json!({"a": [null, true]})),
        Issue::unchecked("why"),
    ];
    let report: Report = issues.into_iter().collect();
    let restored: Report = serde_json::from_str(&serde_json::to_string(&report).unwrap()).unwrap();
    assert_eq!(restored, report);
    assert!(restored.has_unchecked());
}

#[test]
fn a_damaged_report_is_refused() {
    let issue = |path| json!({"issues": [{"path": path, "code": "x", "message": "y"}]});
    for stored in [
        json!([]),
        json!({}),
        json!({"issues": [{}]}),
        issue(json!("a[")),
        issue(json!(1)),
        json!({"issues": [], "truncated": 1}),
    ] {
        assert!(serde_json::from_value::<Report>(stored).is_err());
    }
}

#[test]
fn the_stored_fixture_opens_whole() {
    let stored = include_str!("../fixtures/report-v1.json");
    let report: Report = serde_json::from_str(stored).unwrap();
    assert_eq!(json!(report), serde_json::from_str::<serde_json::Value>(stored).unwrap());
    assert!(report.is_truncated());
}

#[test]
fn groups_by_field() {
    let report: Report =
        [Issue::new("1").at("z"), Issue::new("2").at("a"), Issue::new("3").at("z")].into_iter().collect();
    let groups: Vec<_> = report.by_field().into_iter().map(|(path, issues)| (path.to_string(), issues.len())).collect();
    assert_eq!(groups, [("z".into(), 2), ("a".into(), 1)]);
}

#[test]
fn is_an_error_that_crosses_threads_and_is_small_enough_to_return() {
    let error: Box<dyn std::error::Error + Send + Sync> = Report::from(short()).into();
    assert_eq!(error.to_string(), "items[2].sku: must be at least 3 characters long");
    // At 128 bytes clippy would warn of every custom rule's signature.
    assert!(size_of::<Issue>() < 128, "{}", size_of::<Issue>());
}

#[test]
fn a_report_gives_the_issues_at_or_below_a_path() {
    let report = from_json::<Job>(r#"{"steps": [10, 1, 11]}"#).unwrap_err();
    let counts = ["", "steps", "steps[2]", "steps[1]", "step", "steps["].map(|path| report.at(path).count());
    assert_eq!(counts, [3, 2, 1, 0, 0, 0]);
    assert_eq!(report.at(Path::root().join("name")).next().unwrap().code(), "missing");
}
