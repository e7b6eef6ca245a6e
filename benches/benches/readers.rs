//! Decodes the same documents from a `Value`, TOML, YAML and JSON, and prints our time with rules over that of the
//! format's usual reader without.
//!
//! An argument picks the workloads that contain it.

use serde::Serialize;
use serde::de::DeserializeOwned;
use std::hint::black_box;
use validate_benches::documents::{catalog, indented, outline, small, timeline};
use validate_benches::race::{best_times, is_wanted};
use validate_core::{Decoder, Validate, from_json, from_toml, from_value, from_yaml};

/// Asserts that both sides give the same values, and times them.
fn race<I, T: PartialEq>(title: &str, inputs: &[I], ours: impl Fn(&I) -> T, theirs: impl Fn(&I) -> T) {
    if !is_wanted(title) {
        return;
    }
    assert!(inputs.iter().all(|input| ours(input) == theirs(input)), "{title}");
    let run = |side: &dyn Fn(&I) -> T, input: &I| {
        black_box(side(input));
        true
    };
    let [ours, theirs] = best_times(title, inputs, [&|input| run(&ours, input), &|input| run(&theirs, input)]);
    println!("{title:<36}{:>10.2} µs {:>6.2}", ours * 1e6 / inputs.len() as f64, ours / theirs);
}

/// TOML in which what lies below the second level is written inline, as in a `Cargo.toml`.
fn inline_toml(document: &impl Serialize) -> String {
    let lines = |table: &toml::Table| table.iter().map(|(key, value)| format!("{key} = {value}\n")).collect::<String>();
    let all = toml::Table::try_from(document).unwrap();
    let (sections, plain): (toml::Table, toml::Table) = all.into_iter().partition(|(_, value)| value.is_table());
    let sections = sections.iter().map(|(name, table)| format!("\n[{name}]\n{}", lines(table.as_table().unwrap())));
    lines(&plain) + &sections.collect::<String>()
}

fn each_format<T: DeserializeOwned + PartialEq + Serialize + Validate>(name: &str, documents: &[T]) {
    let written = |write: fn(&T) -> String| documents.iter().map(write).collect::<Vec<_>>();

    let values: Vec<_> = documents.iter().map(|document| serde_json::to_value(document).unwrap()).collect();
    let theirs = |value: &serde_json::Value| T::deserialize(value).unwrap();
    race(&format!("from_value: {name}"), &values, |value| from_value(value).unwrap(), theirs);

    for (style, texts) in [("", written(|it| toml::to_string(it).unwrap())), (", inline", written(inline_toml))] {
        let theirs = |text: &String| toml::from_str::<T>(text).unwrap();
        race(&format!("from_toml: {name}{style}"), &texts, |text| from_toml(text).unwrap(), theirs);
    }

    let theirs = |text: &String| serde_yaml::from_str::<T>(text).unwrap();
    let texts = written(|it| serde_yaml::to_string(it).unwrap());
    race(&format!("from_yaml: {name}"), &texts, |text| from_yaml(text).unwrap(), theirs);

    let strict = Decoder::new().strict();
    let compact = written(|it| serde_json::to_string(it).unwrap());
    for (style, texts) in [("", compact), (", indented", written(|it| indented(it, 2)))] {
        let theirs = |text: &String| serde_json::from_str::<T>(text).unwrap();
        race(&format!("from_json: {name}{style}"), &texts, |text| from_json(text).unwrap(), theirs);
        race(&format!("strict: {name}{style}"), &texts, |text| strict.json(text).unwrap(), theirs);
    }
}

fn main() {
    each_format("tickets", &small::tickets());
    each_format("services", &small::services());
    each_format("timeline", &[timeline::timeline()]);
    each_format("catalog", &[catalog::catalog()]);
    each_format("outline", &[outline::outline()]);
}
