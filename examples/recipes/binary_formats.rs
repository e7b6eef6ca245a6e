//! MessagePack and CBOR give the same report as JSON.

use serde::Deserialize;
use serde_json::json;
use std::error::Error;
use validate_core::{Unvalidated, Validate};

#[derive(Debug, PartialEq, Deserialize, Validate)]
struct Reading {
    #[validate(min = 1)]
    sensor: String,
    #[validate(each(min = -90.0, max = 60.0))]
    celsius: Vec<f32>,
    battery: u8,
}

fn from_message_pack(bytes: &[u8]) -> Result<Reading, Box<dyn Error>> {
    Ok(rmp_serde::from_slice::<Unvalidated<Reading>>(bytes)?.decode()?)
}

fn from_cbor(bytes: &[u8]) -> Result<Reading, Box<dyn Error>> {
    Ok(ciborium::from_reader::<Unvalidated<Reading>, _>(bytes)?.decode()?)
}

/// Sends a value in each format, and gives what comes of it.
fn through_both(value: &serde_json::Value) -> Result<[Result<Reading, String>; 2], Box<dyn Error>> {
    let mut cbor = Vec::new();
    ciborium::into_writer(value, &mut cbor)?;
    let results = [from_message_pack(&rmp_serde::to_vec(value)?), from_cbor(&cbor)];
    Ok(results.map(|result| result.map_err(|error| error.to_string())))
}

fn main() -> Result<(), Box<dyn Error>> {
    for result in through_both(&json!({"sensor": "", "celsius": [21.5, 600, "hot"]}))? {
        println!("{}\n", result.map_or_else(|report| report, |reading| format!("{reading:?}")));
    }
    Ok(())
}

#[test]
fn each_format_gives_what_json_gives() {
    let good = json!({"sensor": "roof", "celsius": [21.5], "battery": 80});
    for (value, faults) in [(good, 0), (json!({"sensor": "", "celsius": [21.5, 600, "hot"]}), 4)] {
        let expected = validate_core::from_json::<Reading>(value.to_string());
        assert_eq!(expected.as_ref().map_or_else(|report| report.len(), |_| 0), faults);
        let expected = expected.map_err(|report| report.to_string());
        assert!(through_both(&value).unwrap().iter().all(|result| *result == expected));
    }
}

#[test]
fn a_format_that_is_not_self_describing_is_told_so() {
    let error = bincode::deserialize::<Unvalidated<Reading>>(&[0; 32]).unwrap_err();
    assert!(error.to_string().contains("must be self-describing"), "{error}");
}
