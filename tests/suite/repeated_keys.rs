//! Keys that a path alone cannot find again: those that are sent twice, and those that are no text.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::collections::{BTreeMap, HashMap};
use validate_core::{Decoder, Validate};

#[derive(Debug, Deserialize, Validate)]
pub struct Count {
    #[serde(alias = "number")]
    #[validate(min = 1)]
    n: u8,
}

/// Each issue's code and path, and the text from its column on, cut to `length` characters.
fn found<T: DeserializeOwned + Validate>(decoder: &Decoder, text: &str, length: usize) -> Vec<String> {
    let report = decoder.json::<T>(text).map(drop).unwrap_err();
    let line = |issue: &validate_core::Issue| {
        let there: String = text.chars().skip(issue.location().unwrap().column() - 1).take(length).collect();
        format!("{} {} {there}", issue.code(), issue.path().pointer())
    };
    report.iter().map(line).collect()
}

#[test]
fn an_issue_points_at_the_entry_that_has_the_fault() {
    type Bytes = BTreeMap<String, u8>;
    let (lenient, strict) = (Decoder::new(), Decoder::new().strict());
    let filler: String = (0..300).map(|at| format!(r#""k{at}":1,"#)).collect();
    for filler in ["", &filler] {
        let text = format!(r#"{{{filler}"a":1,"a":"x","a":"y","a":2}}"#);
        assert_eq!(found::<Bytes>(&lenient, &text, 3), [r#"invalid_type /a "x""#, r#"invalid_type /a "y""#]);
        let text = format!(r#"{{{filler}"a":1,"a":"x"}}"#);
        assert_eq!(found::<Bytes>(&strict, &text, 3), [r#"duplicate_field /a "a""#, r#"invalid_type /a "x""#]);
    }
    let text = r#"{"a":{"b":"x","b":1},"a":{"b":2}}"#;
    assert_eq!(found::<HashMap<String, Bytes>>(&lenient, text, 3), [r#"invalid_type /a/b "x""#]);
    let text = r#"{"a":{"n":1},"a":{"n":0}}"#;
    assert_eq!(found::<HashMap<String, Count>>(&strict, text, 1), [r#"duplicate_field /a ""#, "too_small /a/n 0"]);
}

#[test]
fn a_struct_reads_the_first_of_two_entries_and_a_map_the_last() {
    for name in ["n", "number"] {
        let text = format!(r#"{{"a":{{"n":1}},"a":{{"{name}":0,"{name}":2}}}}"#);
        let expected = [format!("too_small /a/{name} 0"), format!(r#"duplicate_field /a/{name} ""#)];
        assert_eq!(found::<HashMap<String, Count>>(&Decoder::new(), &text, 1), expected);
    }
}

#[test]
fn a_fault_in_a_type_without_the_derive_is_found_among_equal_keys() {
    #[derive(Deserialize, Validate)]
    struct Outer {
        #[allow(dead_code, reason = "it is only decoded")]
        inner: Plain,
    }
    #[derive(Deserialize)]
    struct Plain(#[allow(dead_code, reason = "it is only decoded")] HashMap<String, u8>);

    assert_eq!(found::<Outer>(&Decoder::new(), r#"{"inner":{"a":"x","a":1}}"#, 3), [r#"invalid_type /inner/a "x""#]);
}

#[test]
fn a_key_with_half_a_surrogate_pair_is_named_as_it_was_written() {
    for decoder in [Decoder::new(), Decoder::new().strict()] {
        let issues = found::<BTreeMap<String, u8>>(&decoder, r#"{"":1,"b\ud800":"x"}"#, 3);
        assert_eq!(issues, [r#"encoding /b\ud800 "b\"#, r#"invalid_type /b\ud800 "x""#]);
    }
    let issues = found::<Vec<serde_json::Value>>(&Decoder::new(), r#"[1,{"b\ud800":1}]"#, 3);
    assert_eq!(issues, [r#"encoding /1/b\ud800 "b\"#]);
    let text = r#"{"n":1,"\ud800":1,"\ud801":2}"#;
    let issues = found::<Count>(&Decoder::new().strict(), text, 7);
    assert_eq!(issues, [r#"unknown_field /\ud800 "\ud800"#, r#"unknown_field /\ud801 "\ud801"#]);
}

#[test]
fn such_a_key_is_reported_beside_other_faults() {
    let issues = found::<Count>(&Decoder::new(), r#"{"n":"x","y\ud800":1}"#, 3);
    assert_eq!(issues, [r#"invalid_type /n "x""#, r#"encoding /y\ud800 "y\"#]);
}
