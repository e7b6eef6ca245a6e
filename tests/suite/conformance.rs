//! The JSON Schema Test Suite. `JSON_SCHEMA_TEST_SUITE` names the folder that holds `draft2020-12`.

use serde_json::Value;
use std::path::{Path, PathBuf};
use validate_core::{Registry, rules};

fn folder() -> PathBuf {
    Path::new(&std::env::var_os("JSON_SCHEMA_TEST_SUITE").expect("JSON_SCHEMA_TEST_SUITE is set")).join("draft2020-12")
}

fn groups(file: &Path) -> Vec<Value> {
    serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap()
}

fn cases(group: &Value) -> &[Value] {
    group["tests"].as_array().unwrap()
}

#[test]
#[ignore = "needs the test suite"]
fn no_case_that_loads_gets_a_wrong_verdict() {
    let registry = Registry::new().assert_formats(false);
    let files = std::fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    let (mut loaded, mut refused) = (0, 0);
    for group in files.flat_map(|file| groups(&file)) {
        let schema = match registry.load(&group["schema"]) {
            Ok(schema) => schema,
            Err(report) => {
                assert!(
                    report.iter().any(|issue| ["unsupported", "unknown_field"].contains(&issue.code())),
                    "{}: {report}",
                    group["description"]
                );
                refused += cases(&group).len();
                continue;
            }
        };
        let reloaded = registry.load(&schema.to_json_schema()).unwrap();
        for case in cases(&group) {
            let data = &case["data"];
            let verdicts = [
                schema.is_valid(data),
                schema.validate_first(data).is_ok(),
                schema.validate(data).is_ok(),
                reloaded.is_valid(data),
            ];
            assert_eq!(verdicts, [case["valid"] == true; 4], "{}: {}", group["description"], case["description"]);
            loaded += 1;
        }
    }
    println!("{loaded} cases load, {refused} are refused");
    assert!(loaded >= 950, "{loaded}");
}

#[test]
#[ignore = "needs the test suite"]
fn formats_pass_their_string_cases() {
    type Rule = fn(&str) -> bool;
    let formats: [(&str, Option<Rule>); 10] = [
        ("uri", Some(|text| rules::uri(text).is_ok())),
        ("uuid", Some(|text| rules::uuid(text).is_ok())),
        ("ipv4", Some(|text| rules::ipv4(text).is_ok())),
        ("ipv6", Some(|text| rules::ipv6(text).is_ok())),
        ("date", Some(|text| rules::date(text).is_ok())),
        ("time", Some(|text| rules::time(text).is_ok())),
        ("date-time", Some(|text| rules::date_time(text).is_ok())),
        ("duration", Some(|text| rules::duration(text).is_ok())),
        ("hostname", Some(|text| rules::hostname(text).is_ok())),
        // The `email` rule is stricter than the format on purpose.
        ("email", None),
    ];
    for (name, rule) in formats {
        let mut count = 0;
        for group in groups(&folder().join(format!("format/{name}.json"))) {
            let schema = Registry::new().load(&group["schema"]).unwrap();
            let is_about_punycode = |case: &&Value| {
                case["valid"] == false
                    && case["data"].as_str().is_some_and(|text| text.to_lowercase().starts_with("xn--"))
            };
            for case in cases(&group).iter().filter(|case| !is_about_punycode(case)) {
                assert_eq!(schema.is_valid(&case["data"]), case["valid"], "{name}: {}", case["data"]);
                assert!(
                    rule.zip(case["data"].as_str()).is_none_or(|(rule, text)| rule(text) == case["valid"]),
                    "{name}: {}",
                    case["data"]
                );
                count += 1;
            }
        }
        assert!(count > 0, "{name} has no cases");
    }
}
