//! The walk of a document, with serde_json as the oracle.

#![no_main]

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use serde_json::Value;
use std::sync::LazyLock;
use validate_core::{Coerce, Decoder, Generator, Validate, from_json};
use validate_fuzz::model::Everything;
use validate_fuzz::{Choices, sound};

const WORDS: &str = "v t c type leaf LEAF left right new named tuple unit New Named Unit A B n number flat items level verbose word w 7 child fullName with";

/// The valid documents that the fuzzer damages.
static DOCUMENTS: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let (documents, mut runner) = (Generator::<Everything>::new().valid_json(), TestRunner::deterministic());
    (0..256).map(|_| documents.new_tree(&mut runner).unwrap().current()).collect()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut choices, words) = (Choices(bytes.iter()), WORDS.split(' ').collect::<Vec<_>>());
    let mut value = DOCUMENTS[choices.below(DOCUMENTS.len())].clone();
    for _ in 0..choices.below(4) {
        choices.damage(&mut value, &words);
    }
    let text = value.to_string();
    let ours = from_json::<Everything>(&text);
    sound(&ours);
    let theirs = serde_json::from_str::<Everything>(&text).ok().and_then(|mut value| {
        value.sanitize();
        value.is_valid().then_some(value)
    });
    assert_eq!(ours.as_ref().ok(), theirs.as_ref(), "{text}");
    assert_eq!(Decoder::new().max_depth(100).json::<Everything>(&text).ok(), theirs, "{text}");
    if theirs.is_some() {
        // What is valid alone is not blamed beside a fault.
        let report = from_json::<(Everything, u8)>(format!("[{text}, true]")).unwrap_err();
        assert_eq!(report.len(), 1, "{text}\n{report}");
    }
    sound(&Decoder::new().strict().coerce(Coerce::ALL).json::<Everything>(&text));
});
