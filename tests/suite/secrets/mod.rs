//! A marked secret appears nowhere, and guesses only add stars. `tests/shapes` puts secrets under each wrapper.
//!
//! Whatever must not be shown has `hush` in it.

mod config;
mod debug;
mod forms;
mod guesses;
mod layers;
mod marks;
mod outputs;
mod property;
mod reports;
mod rules;
mod shown;
mod sources;

use serde::de::DeserializeOwned;
use validate_core::{Decoder, Layers, Report, Validate};

/// The text that a report draws its snippets from.
fn source(report: &Report) -> String {
    use miette::Diagnostic;
    let source = report.source_code().or_else(|| report.iter().find_map(|issue| issue.source_code()));
    let text = source.and_then(|source| source.read_span(&(0, 0).into(), 0, 100).ok());
    text.map(|text| String::from_utf8_lossy(text.data()).into_owned()).unwrap_or_default()
}

/// Fails if anything that can be written of the report has a secret in it.
#[track_caller]
fn assert_hidden(report: &Report) {
    let written = format!("{report:#}\n{report:?}\n{}\n{}", report.render(), source(report));
    assert!(!written.to_lowercase().contains("hush"), "{written}");
}

/// A refused file as snippets show it, which must be the same alone and as a layer.
#[track_caller]
fn starred<T: DeserializeOwned + Validate>(name: &str, text: &str) -> String {
    let decoder = Decoder::new().include_values();
    let alone = if name.ends_with("toml") { decoder.toml::<T>(text) } else { decoder.yaml::<T>(text) };
    let layered = Layers::new().decoder(decoder).text(name, text).load::<T>();
    let reports = [alone.err().expect("it loads alone"), layered.err().expect("it loads as a layer")];
    reports.iter().for_each(assert_hidden);
    assert_eq!(source(&reports[0]), source(&reports[1]));
    source(&reports[0])
}

#[track_caller]
fn explained<T: DeserializeOwned + Validate>(layers: Layers<'_>) -> String {
    layers.load::<T>().map_err(|report| report.to_string()).unwrap().explain()
}
