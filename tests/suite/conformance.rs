//! The JSON Schema Test Suite. `JSON_SCHEMA_TEST_SUITE` names the folder that holds `draft2020-12` and `remotes`.

mod store;

use serde_json::Value;
use std::path::{Path, PathBuf};
use validate_core::{Registry, rules};

fn folder() -> PathBuf {
    std::env::var_os("JSON_SCHEMA_TEST_SUITE").expect("JSON_SCHEMA_TEST_SUITE is set").into()
}

/// What is in a folder, by name. Nothing if it is not there.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn add_remotes(registry: &mut Registry, folder: &Path, uri: &str) {
    for path in entries(folder) {
        let uri = format!("{uri}/{}", path.file_name().unwrap().display());
        if path.is_dir() {
            add_remotes(registry, &path, &uri);
        } else {
            registry.add_document(&uri, validate_core::from_file(path).unwrap());
        }
    }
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
    check_draft("draft4", "http://json-schema.org/draft-04/schema#");
    check_draft("draft2019-09", "https://json-schema.org/draft/2019-09/schema");
    check_draft("draft2020-12", "https://json-schema.org/draft/2020-12/schema");
}

fn check_draft(draft: &str, dialect: &str) {
    let alone = Registry::new().assert_formats(false);
    let mut registry = alone.clone();
    add_remotes(&mut registry, &folder().join("remotes"), "http://localhost:1234");
    let files = entries(&folder().join(draft)).into_iter().filter(|path| path.is_file());
    let (mut loaded, mut refused) = (0, 0);
    for mut group in files.flat_map(|file| groups(&file)) {
        if let Some(schema) = group["schema"].as_object_mut() {
            schema.entry("$schema").or_insert(dialect.into());
        }
        let schema = match registry.load(&group["schema"]) {
            Ok(schema) => schema,
            Err(report) => {
                // The meta-schemas are not supplied.
                assert!(report.to_string().contains("://json-schema.org/"), "{}: {report}", group["description"]);
                refused += cases(&group).len();
                continue;
            }
        };
        let expanded = schema.to_json_schema();
        let reloaded = alone.load(&expanded).unwrap_or_else(|report| panic!("{expanded}: {report}"));
        let theirs = jsonschema::options().should_validate_formats(false).build(&expanded).unwrap();
        for case in cases(&group) {
            let data = &case["data"];
            let verdicts = [
                schema.is_valid(data),
                schema.validate_first(data).is_ok(),
                schema.validate(data).is_ok(),
                reloaded.is_valid(data),
                theirs.is_valid(data),
            ];
            assert_eq!(
                verdicts,
                [case["valid"] == true; 5],
                "{draft}: {}: {}",
                group["description"],
                case["description"]
            );
            loaded += 1;
        }
    }
    println!("{draft}: {loaded} cases load, {refused} are refused");
    assert!(loaded > 0 && refused * 100 < loaded, "{draft}");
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
        for group in groups(&folder().join(format!("draft2020-12/format/{name}.json"))) {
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
