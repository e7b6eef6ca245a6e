//! `Generator`: valid values, and inputs with exactly one fault.

mod inside;
mod limits;
mod other_fields;
mod rules;
mod schemas;
mod shrinking;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use serde::de::DeserializeOwned;
use std::collections::BTreeSet;
use validate_core::{Generator, Validate, from_value};

/// That many values of a strategy, which are the same in each run.
pub fn samples<S: Strategy>(strategy: &S, count: usize) -> Result<Vec<S::Value>, String> {
    let mut runner = TestRunner::deterministic();
    let sample = |_| strategy.new_tree(&mut runner).map(|tree| tree.current()).map_err(|reason| reason.to_string());
    (0..count).map(sample).collect()
}

/// Checks both kinds of sample against the decoder, and gives each fault as its code after its path without numbers.
fn faults<T: DeserializeOwned + Validate + 'static>(count: usize) -> BTreeSet<String> {
    let generator = Generator::<T>::new();
    for json in samples(&generator.valid_json(), 100).unwrap() {
        assert_eq!(crate::text(from_value::<T>(&json)), "", "{json}");
    }
    let mut faults = BTreeSet::new();
    for case in samples(&generator.invalid_json(), count).unwrap() {
        let expected = format!("{} {}", case.path().pointer(), case.code());
        assert_eq!(crate::codes(from_value::<T>(case.json())), [expected], "{case:?}");
        faults.insert(format!("{} {}", case.path().to_string().replace(char::is_numeric, ""), case.code()));
    }
    faults
}

#[track_caller]
fn assert_covers(faults: &BTreeSet<String>, expected: &str) {
    let lacking = Vec::from_iter(expected.split(',').map(str::trim).filter(|fault| !faults.contains(*fault)));
    assert!(lacking.is_empty(), "{lacking:?} are not among {faults:?}");
}
