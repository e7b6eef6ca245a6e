//! The query and environment readers.

#![no_main]

use serde::Deserialize;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use validate_core::{Decoder, Validate, from_query};
use validate_fuzz::sound;

#[derive(Deserialize, Validate)]
#[allow(dead_code, reason = "only decoded")]
struct Form {
    #[validate(each(min = 1))]
    a: Option<BTreeSet<u8>>,
    b: Option<Box<Form>>,
    c: Option<Vec<Choice>>,
    d: Option<(bool, Nest)>,
    #[validate(secret)]
    e: Option<BTreeMap<u8, f64>>,
    #[serde(flatten)]
    rest: Tagged,
}

#[derive(Deserialize, Validate)]
struct Nest(Vec<Nest>);

#[derive(Deserialize, Validate)]
#[serde(untagged)]
enum Choice {
    Number(u8),
    List(Vec<Choice>),
    Form(Form),
}

#[derive(Deserialize, Validate)]
#[serde(tag = "t")]
enum Tagged {
    #[serde(rename = "x")]
    X { n: Vec<i8> },
    #[serde(untagged)]
    None {},
}

/// A type that serde reads without a tree.
#[derive(Debug, Deserialize, PartialEq, Validate)]
struct Plain {
    #[validate(max = 100)]
    n: Option<u8>,
    #[serde(default)]
    b: bool,
    #[serde(alias = "t")]
    #[validate(trim)]
    s: Option<String>,
    #[serde(default)]
    v: Vec<i64>,
    w: Option<Vec<Option<f32>>>,
    p: Option<Box<Plain>>,
    #[serde(default)]
    r: Vec<Plain>,
    m: Option<BTreeMap<String, (bool, String)>>,
}

/// Holds what is read without a tree against what is read from one, as all input is under `embedded_json()`.
fn compare_with_tree(bytes: &[u8]) {
    let may_be_json = |(_, text): &(String, String)| text.trim_start().starts_with(['[', '{']);
    if from_query::<Vec<(String, String)>>(bytes).is_ok_and(|pairs| pairs.iter().any(may_be_json)) {
        return;
    }
    let plain = Decoder::new();
    let direct = [plain, plain.strict(), plain.split_lists(), plain.html_forms(), plain.html_forms().split_lists()];
    let direct = direct[bytes.len() % direct.len()];
    let by_tree = direct.embedded_json();
    assert_eq!(direct.query::<Plain>(bytes).ok(), by_tree.query(bytes).ok());
    assert_eq!(direct.submission::<Plain>(bytes).ok(), by_tree.submission(bytes).ok());
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    compare_with_tree(bytes);
    sound(&from_query::<Value>(bytes));
    sound(&from_query::<Form>(bytes));
    if let Err(form) = Decoder::new().submission::<Form>(bytes) {
        serde_json::to_string(&form).unwrap();
    }
    let text = String::from_utf8_lossy(bytes);
    let variables = || text.split('&').filter_map(|pair| pair.split_once('='));
    sound(&Decoder::new().env_from::<Value>("", variables()));
    sound(&Decoder::new().strict().include_values().env_from::<Form>("", variables()));
});
