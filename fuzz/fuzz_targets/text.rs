//! Text decoding and the three text formats. JSON is held against serde_json.

#![no_main]

use serde::Deserialize;
use serde_json::Value;
use std::collections::BTreeMap;
use validate_core::{Decoder, Validate, from_toml, from_yaml};
use validate_fuzz::sound;

#[derive(Deserialize, Validate)]
#[allow(dead_code, reason = "only decoded")]
struct File {
    #[validate(secret)]
    s: Option<u8>,
    #[validate(each(min = 2))]
    a: Vec<String>,
    #[serde(flatten)]
    rest: BTreeMap<String, File>,
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Another limit on depth makes the decoder use its own tree, even for valid input.
    let ours = Decoder::new().max_depth(127).json::<Value>(bytes);
    if !bytes.starts_with(b"\xEF\xBB\xBF") && !bytes.starts_with(b"\xFF\xFE") && !bytes.starts_with(b"\xFE\xFF") {
        assert_eq!(ours.as_ref().ok(), serde_json::from_slice::<Value>(bytes).ok().as_ref());
    }
    sound(&ours);
    sound(&from_toml::<Value>(bytes));
    sound(&from_yaml::<Value>(bytes));
    let decoder = Decoder::new().include_values();
    for result in [decoder.json::<File>(bytes), decoder.toml(bytes), decoder.yaml(bytes)] {
        sound(&result);
    }
    sound(&decoder.json_batch::<Vec<u8>>(bytes).and_then(|outcome| outcome.into_parts().1.into_result()));
    decoder.max_bytes(20).json_lines::<Value, _>(bytes).take(20).for_each(|record| sound(&record));
});
