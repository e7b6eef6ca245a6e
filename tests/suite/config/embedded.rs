//! Strings that hold JSON.

use crate::text;
use serde::Deserialize;
use serde_json::{Value, json};
use validate_core::{Decoder, Validate};

#[derive(Debug, PartialEq, Deserialize, Validate)]
pub struct Call {
    #[serde(default)]
    stops: Vec<Stop>,
    note: Option<String>,
    extra: Option<Value>,
    retry: Option<Retry>,
    plain: Option<Plain>,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
struct Stop {
    #[validate(min = 1)]
    nights: u8,
    #[validate(secret, min = 12)]
    code: Option<String>,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(untagged)]
enum Retry {
    Named(String),
    Pauses(Vec<u8>),
}

#[derive(Debug, PartialEq, Deserialize)]
struct Plain {
    a: Vec<u128>,
    b: Option<Box<Plain>>,
}

pub const DECODER: Decoder<'static> = Decoder::new().embedded_json();

#[test]
fn json_is_read_only_where_a_string_is_not_expected() {
    let stops = json!([r#"{"nights": 2}"#, {"nights": 3}]).to_string();
    let plain = json!({"a": format!("[{}]", u128::MAX), "b": r#"{"a": []}"#});
    let sent = json!({"stops": stops, "note": "[1]", "extra": "{}", "retry": "[1]", "plain": plain});
    let call = Call {
        stops: [2, 3].map(|nights| Stop { nights, code: None }).into(),
        note: Some("[1]".into()),
        extra: Some("{}".into()),
        retry: Some(Retry::Named("[1]".into())),
        plain: Some(Plain { a: vec![u128::MAX], b: Some(Plain { a: Vec::new(), b: None }.into()) }),
    };
    assert_eq!(DECODER.json::<Call>(sent.to_string()).unwrap(), call);
    assert_eq!(DECODER.toml::<Call>(toml::to_string(&sent).unwrap()).unwrap(), call);
    assert_eq!(DECODER.yaml::<Call>(serde_yaml::to_string(&sent).unwrap()).unwrap(), call);
    assert_eq!(DECODER.value::<Call>(json!(sent.to_string())).unwrap(), call);
    assert_eq!(text(Decoder::new().json::<Call>(r#"{"stops": "[]"}"#)), "stops: must be an array, not a string");
}

#[test]
fn text_without_types_is_the_json_that_it_looks_like() {
    let call = DECODER.query::<Call>(r#"retry=[1,2]&extra=[1]&stops={"nights":1}"#).unwrap();
    assert_eq!((call.retry, call.extra, call.stops.len()), (Some(Retry::Pauses(vec![1, 2])), Some("[1]".into()), 1));
    assert_eq!(DECODER.query::<Call>(r#"retry=["x"]"#).unwrap().retry, Some(Retry::Named(r#"["x"]"#.into())));
}

#[test]
fn malformed_json_is_called_that() {
    let faults = |stops: &str| text(DECODER.max_depth(3).value::<Call>(json!({"stops": stops})));
    assert_eq!(
        faults("[{nights: 1}]"),
        r#"stops: is not valid JSON: expected a key in double quotes, at character 3; write it like ["a", "b"]"#
    );
    assert_eq!(faults("[[[]]]"), "stops: is not valid JSON: it has too many levels");
    assert_eq!(faults("{}"), "stops: must be an array, not an object");
    assert_eq!(faults("many"), "stops: must be an array, not a string");
}

#[test]
fn malformed_json_in_a_checked_file_is_not_taken_for_a_yaml_tag() {
    let path = super::Folder::new("malformed-embedded");
    let schema = validate_core::Schema::from_shorthand(&serde_json::json!({"hosts": ["string"]})).unwrap();
    let checked = Decoder::new().embedded_json().check_file(path.write("a.json", r#"{"hosts": "[\"a\""}"#), &schema);
    assert_eq!(crate::text(checked), "hosts: must be an array, not a string");
}
