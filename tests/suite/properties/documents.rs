//! Decoding against plain serde_json, and export against the `jsonschema` crate.

use super::model::Everything;
use super::{draw, for_seeds, pick};
use fastrand::Rng;
use proptest::strategy::Just;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use validate_core::{Generator, Report, Schema, Validate, from_json, from_value};

fn pointers(value: &Value) -> Vec<String> {
    let below: Vec<(String, &Value)> = match value {
        Value::Object(members) => {
            members.iter().map(|(key, value)| (key.replace('~', "~0").replace('/', "~1"), value)).collect()
        }
        Value::Array(items) => items.iter().enumerate().map(|(index, value)| (index.to_string(), value)).collect(),
        _ => Vec::new(),
    };
    let each = |(key, value): &(String, &Value)| {
        [String::new()].into_iter().chain(pointers(value)).map(|rest| format!("/{key}{rest}")).collect::<Vec<_>>()
    };
    below.iter().flat_map(each).collect()
}

fn remove(document: &mut Value, pointer: &str) {
    let (parent, key) = pointer.rsplit_once('/').unwrap();
    document
        .pointer_mut(parent)
        .and_then(Value::as_object_mut)
        .map(|parent| parent.remove(&key.replace("~1", "/").replace("~0", "~")));
}

fn places(report: &Report) -> BTreeSet<String> {
    report.iter().map(|issue| issue.path().pointer()).collect()
}

#[test]
fn faults_are_reported_exactly_where_they_were_made() {
    let documents = Generator::<Everything>::new().valid_json();
    for_seeds(600, |rng| {
        let mut document = draw(rng, &documents);
        assert_eq!(from_json::<Everything>(document.to_string()).err(), None);
        let scalars: Vec<_> = pointers(&document)
            .into_iter()
            .filter(|pointer| pointers(&document.pointer(pointer).unwrap().clone()).is_empty())
            .collect();
        let made: BTreeSet<_> = (0..rng.usize(1..6)).map(|_| pick(rng, &scalars)).collect();
        // A tag decides what else is looked at, so it is left as it is.
        // Nor is a field of a flattened `Option`, which serde makes `None` for a fault.
        let is_left =
            |pointer: &str| ["/type", "/t", "/open/verbose", "/open/level"].iter().any(|it| pointer.ends_with(it));
        let made: BTreeSet<_> = made.into_iter().filter(|pointer| !is_left(pointer)).collect();
        for pointer in &made {
            let is_required = ["/v", "/fullName", "/flat", "/with", "/foreign", "/tryFrom"]
                .iter()
                .any(|name| pointer.ends_with(name));
            let value = document.pointer_mut(pointer).unwrap();
            match rng.u8(..3) {
                0 if value.is_u64() && !pointer.ends_with("/module") => *value = json!(0),
                0 if value.is_string() && (pointer.ends_with("/fullName") || pointer.contains("/clear/")) => {
                    *value = json!("w")
                }
                1 if is_required => remove(&mut document, pointer),
                _ => *value = json!(0.5),
            }
        }
        let report = from_json::<Everything>(document.to_string()).err().unwrap_or_default();
        assert_eq!((places(&report), report.len()), (made.clone(), made.len()), "{document}\n{report}");
    });
}

/// Replaces, removes or adds values anywhere.
pub fn damage(rng: &mut Rng, document: &mut Value, junk: &[Value]) {
    for _ in 0..rng.usize(..4) {
        let all = pointers(document);
        let (pointer, other) = (pick(rng, &all), document.pointer(&pick(rng, &all)).unwrap().clone());
        let value = if rng.bool() { other } else { pick(rng, junk) };
        match (rng.u8(..4), document.pointer_mut(&pointer).unwrap()) {
            (0, _) => remove(document, &pointer),
            (1, Value::Object(members)) => {
                drop(members.insert(pick(rng, &["x", "v", "c", "level", "right", "300"]).into(), value))
            }
            (1, Value::Array(items)) => items.push(value),
            (_, slot) => *slot = value,
        }
    }
}

#[test]
fn decoding_succeeds_exactly_when_serde_and_the_rules_do_and_invents_nothing() {
    let junk = json!([null, true, 0, 1, 300, -1, 1.5, "", " word ", " w", "unit", "Unit", [], [1], [true, 1], ["New", {"v": 1}], {}, {"v": 0}, {"unit": null}, {"named": [[1]]}]);
    let mut accepted = 0;
    let documents = Generator::<Everything>::new().valid_json();
    for_seeds(2500, |rng| {
        let clean = draw(rng, &documents);
        let mut document = clean.clone();
        damage(rng, &mut document, junk.as_array().unwrap());
        let mut text = document.to_string();
        if rng.u8(..10) == 0 {
            text = text.replacen("\"n\":", pick(rng, &["\"number\":", "\"number\":1,\"n\":"]), 1);
        }
        let ours = from_json::<Everything>(&text);
        match serde_json::from_str::<Everything>(&text) {
            Ok(mut value) => {
                value.sanitize();
                let (all, first) = (value.validate(), value.validate_first());
                assert_eq!(
                    (value.is_valid(), first.err().and_then(|report| report.into_iter().next())),
                    (all.is_ok(), all.clone().err().and_then(|report| report.into_iter().next()))
                );
                assert_eq!(
                    ours.as_ref().map_err(Report::len),
                    all.as_ref().map(|()| &value).map_err(Report::len),
                    "{text}"
                );
                accepted += usize::from(ours.is_ok());

                // What serde takes must not be blamed once something else is wrong.
                let mut expected = ours.err().as_ref().map(places).unwrap_or_default();
                let report = from_json::<(Everything, u8)>(format!("[{text}, true]")).unwrap_err();
                expected = expected.into_iter().map(|pointer| format!("/0{pointer}")).chain(["/1".into()]).collect();
                assert_eq!(places(&report), expected, "{text}");
            }
            Err(_) => {
                let report = ours.unwrap_err();
                assert!(!report.is_empty() && report.iter().all(|issue| issue.location().is_some()), "{text}");
                for place in
                    places(&report).iter().filter(|place| !place.ends_with("/n") && !place.ends_with("/number"))
                {
                    let parent = place.rsplit_once('/').map_or("", |(parent, _)| parent);
                    assert_ne!(document.pointer(parent), clean.pointer(parent), "{place} is blamed in {text}");
                }
            }
        }
        assert_eq!(from_value::<Everything>(&document).is_ok(), from_json::<Everything>(document.to_string()).is_ok());
    });
    assert!((500..2000).contains(&accepted), "{accepted}");
}

#[test]
fn the_exported_schema_agrees_with_the_jsonschema_crate() {
    let exported = Schema::of::<Everything>().to_json_schema();
    let (theirs, ours) = (
        jsonschema::options().should_validate_formats(true).build(&exported).unwrap(),
        Schema::from_json_schema(&exported).unwrap(),
    );
    let junk = json!([null, true, 0, 1, 300, -1, 1.5, "", "word", "w", "unit", {}, {"v": 0}]);
    let mut compared = 0;
    let documents = Generator::<Everything>::new().with("child", Just(Value::Null)).valid_json();
    for_seeds(2500, |rng| {
        let clean = draw(rng, &documents);
        let mut document = clean.clone();
        damage(rng, &mut document, junk.as_array().unwrap());
        assert_eq!(ours.is_valid(&document), theirs.is_valid(&document), "{document}");
        // The documented differences: rules behind conversions, formats, integer keys, flattened
        // options, and the forms that only a decoder that is not strict takes.
        let is_expressible = ["/with", "/from", "/tryFrom", "/foreign", "/open", "/numbered/300"]
            .iter()
            .all(|pointer| document.pointer(pointer) == clean.pointer(pointer));
        let is_clean_form = validate_core::Decoder::new().strict().value::<Everything>(&document).is_ok()
            == from_value::<Everything>(&document).is_ok();
        if is_expressible && is_clean_form {
            assert_eq!(from_value::<Everything>(&document).is_ok(), theirs.is_valid(&document), "{document}");
            compared += 1;
        }
    });
    assert!(compared > 1500, "{compared}");
}
