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

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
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
