//! Decodes documents of several kinds, and prints the time of `from_json`, `strict()` and two other parsers over
//! serde_json's.
//!
//! `SCHEMASTORE` may name a folder of JSON files. An argument picks the workloads that contain it.

#![allow(dead_code, reason = "the values are only decoded")]

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap};
use std::hint::black_box;
use std::path::Path;
use validate_benches::race::{best_times, is_wanted};
use validate_benches::{inputs, ours, with_vld};
use validate_core::{Decoder, Validate};

/// Part of what `cargo metadata` writes. `strict()` would refuse the rest, so it gets only this part.
#[derive(Deserialize, serde::Serialize, Validate)]
struct Metadata {
    packages: Vec<Package>,
}

#[derive(Deserialize, serde::Serialize, Validate)]
struct Package {
    #[validate(min = 1, max = 64)]
    name: String,
    version: String,
    description: Option<String>,
    authors: Vec<String>,
    dependencies: Vec<Dependency>,
    features: BTreeMap<String, Vec<String>>,
}

#[derive(Deserialize, serde::Serialize, Validate)]
struct Dependency {
    #[validate(min = 1, max = 64)]
    name: String,
    req: String,
    kind: Option<Kind>,
    optional: bool,
    features: Vec<String>,
}

#[derive(Deserialize, serde::Serialize, Validate)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Dev,
    Build,
}

#[derive(Deserialize, Validate)]
struct Page {
    #[validate(min = 1)]
    name: String,
    text: String,
}

/// Times the decoding of valid documents.
fn race<T: DeserializeOwned + Validate>(title: &str, texts: &[String]) {
    if !is_wanted(title) {
        return;
    }
    let strict = Decoder::new().strict();
    let sides: [&dyn Fn(&String) -> bool; 5] = [
        &|text| black_box(serde_json::from_str::<T>(text)).is_ok(),
        &|text| black_box(validate_core::from_json::<T>(text)).is_ok(),
        &|text| black_box(strict.json::<T>(text)).is_ok(),
        &|text| black_box(sonic_rs::from_str::<T>(text)).is_ok(),
        &|text| black_box(jiter::serde::from_str::<T>(text)).is_ok(),
    ];
    let [theirs, others @ ..] = best_times(title, texts, sides);
    let [ours, strict, sonic, jiter] = others.map(|time| time / theirs);
    let size = texts.iter().map(String::len).sum::<usize>() / 1000;
    println!(
        "{title:<28}{size:>6} kB {:>8.0} µs  from_json {ours:.2}  strict {strict:.2}  sonic-rs {sonic:.2}  jiter {jiter:.2}",
        theirs * 1e6,
    );
}

/// Times the reports on a small body, beside those of vld.
fn race_faults(title: &str, body: Value, faults: usize) {
    if !is_wanted(title) {
        return;
    }
    let sides: [&dyn Fn(&String) -> bool; 2] = [
        &|text| black_box(with_vld::Person::parse(text.as_str())).is_err_and(|error| error.issues.len() == faults),
        &|text| black_box(validate_core::from_json::<ours::Person>(text)).is_err_and(|report| report.len() == faults),
    ];
    let [theirs, ours] = best_times(title, &vec![body.to_string(); 100], sides);
    println!("{title:<44}{:>6.0} ns  over vld {:.2}", ours * 1e7, ours / theirs);
}

/// The names and texts of the files below a folder.
fn files(folder: &Path, extension: &str) -> Vec<(String, String)> {
    let below = |entry: std::io::Result<std::fs::DirEntry>| match entry.unwrap().path() {
        path if path.is_dir() => files(&path, extension),
        path if path.extension().is_some_and(|found| found == extension) => {
            vec![(path.file_name().unwrap().to_string_lossy().into(), std::fs::read_to_string(&path).unwrap())]
        }
        _ => Vec::new(),
    };
    std::fs::read_dir(folder).unwrap().flat_map(below).collect()
}

fn main() {
    race_faults("three faults of rules", json!({"name": "A", "email": "bad", "age": 12}), 3);
    race_faults("three faults: a rule, a type and a field", json!({"name": "A", "age": "old"}), 3);
    race_faults("three faults: two rules and a type", json!({"name": "A", "email": "bad", "age": "old"}), 3);
    race::<ours::Order>("order", &[inputs::order().to_string()]);
    race::<ours::Order>("order, indented", &[format!("{:#}", inputs::order())]);
    race::<ours::Signup>("sign-up form", &vec![inputs::signup().to_string(); 100]);

    let cargo = std::process::Command::new("cargo").args(["metadata", "--format-version=1"]).output().unwrap();
    let whole = String::from_utf8(cargo.stdout).unwrap();
    let metadata: Metadata = serde_json::from_str(&whole).unwrap();
    race::<Metadata>("cargo metadata", &[serde_json::to_string(&metadata).unwrap()]);
    race::<Metadata>("cargo metadata, indented", &[serde_json::to_string_pretty(&metadata).unwrap()]);
    race::<Value>("cargo metadata, untyped", &[whole]);
    let features = metadata.packages.iter().map(|package| (&package.name, &package.features));
    race::<HashMap<String, BTreeMap<String, Vec<String>>>>(
        "maps",
        &[json!(features.collect::<BTreeMap<_, _>>()).to_string()],
    );

    let pages =
        files(Path::new("../docs"), "md").into_iter().chain(files(Path::new("../validate-core/locales"), "ftl"));
    let pages = pages.map(|(name, text)| json!({"name": name, "text": text})).collect::<Value>().to_string();
    let escape = |unit: u16| if unit < 128 { char::from(unit as u8).to_string() } else { format!("\\u{unit:04x}") };
    let ascii = pages.encode_utf16().map(escape).collect();
    race::<Vec<Page>>("escapes", &[pages]);
    race::<Vec<Page>>("escapes, all in ASCII", &[ascii]);

    let points = || (0..5000).map(|at| [f64::from(at).sin() * 180.0, f64::from(at).cos() * 90.0]);
    race::<Vec<[f64; 2]>>("floats, 17 digits", &[json!(points().collect::<Vec<_>>()).to_string()]);
    let rounded = points().map(|point| point.map(|degrees| (degrees * 1e6).round() / 1e6));
    race::<Vec<[f64; 2]>>("floats, 6 decimals", &[json!(rounded.collect::<Vec<_>>()).to_string()]);

    if let Some(folder) = std::env::var_os("SCHEMASTORE") {
        let texts = files(folder.as_ref(), "json").into_iter().map(|(_, text)| text);
        let is_plain = |text: &String| {
            serde_json::from_str::<Value>(text).is_ok() && Decoder::new().strict().json::<Value>(text).is_ok()
        };
        race::<Value>("SchemaStore, untyped", &texts.filter(is_plain).collect::<Vec<_>>());
    }
}
