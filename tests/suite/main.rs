//! Tests through the public API alone. They share one binary, which keeps the build short.

#![allow(dead_code, reason = "most fields exist only to be checked")]

mod asynchronous;
mod beside_validator;
mod conditions;
mod config;
mod conformance;
mod constants;
mod custom;
mod dates;
mod decoding;
mod export;
mod field_wording;
mod foreign_types;
mod formats;
mod generator;
mod hand_written;
mod hygiene;
mod inputs;
mod inside;
mod languages;
mod loading;
mod messages;
mod nesting;
mod openapi;
mod other_fields;
mod other_tools;
mod parses;
mod paths;
mod properties;
mod queries;
mod reference;
mod registry;
mod repeated_keys;
mod report;
mod requests;
mod reuse;
mod rules;
mod secrets;
mod serde_attributes;
mod snippets;
mod stated_input;
mod toml_dates;
mod transforms;
mod untagged;
mod unvalidated;
mod valid;
mod validator_spellings;
mod waiting_rules;
mod web;
mod wrappers;
mod yaml;

use validate_core::Report;

/// The report as it displays, or nothing if there is none.
fn text<T>(result: Result<T, Report>) -> String {
    result.err().map(|report| report.to_string()).unwrap_or_default()
}

/// Each issue as its pointer and code.
fn codes<T>(result: Result<T, Report>) -> Vec<String> {
    result.err().iter().flatten().map(|issue| format!("{} {}", issue.path().pointer(), issue.code())).collect()
}

/// Checks values against one field's attribute, through each of the three calls.
macro_rules! verdicts {
    ($(#[$attribute:meta])+ $ty:ty: $($value:expr => $expected:expr),+ $(,)?) => {{
        #[derive(validate_core::Validate)]
        struct Subject($(#[$attribute])+ $ty);
        $(
            let subject = Subject($value);
            assert_eq!($crate::text(subject.validate()), $expected, "for {}", stringify!($value));
            assert_eq!($crate::text(subject.validate_first()), $expected.lines().next().unwrap_or_default());
            assert_eq!(subject.is_valid(), $expected.is_empty());
        )+
    }};
}
use verdicts;
