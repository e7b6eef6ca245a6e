//! Made-up and real schemas with their own documents, beside `jsonschema`.
//!
//! `SCHEMASTORE` names a folder of folders, each with `schema.json` and documents in `valid`. Those in TOML and
//! YAML need the feature `formats`. An argument keeps only the schemas whose names contain it.

mod kinds;

use serde_json::Value;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use validate_core::{Schema, from_file};

const ROUNDS: usize = 30;
const BATCH: Duration = Duration::from_micros(200);

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn time(runs: u32, work: &dyn Fn() -> bool) -> Duration {
    let start = Instant::now();
    (0..runs).for_each(|_| assert!(black_box(work())));
    start.elapsed()
}

/// The least time of each side in nanoseconds. They take turns, so that both meet the same noise.
fn race(rounds: usize, sides: [&dyn Fn() -> bool; 2]) -> [f64; 2] {
    let runs = sides.map(|work| {
        time(1, work);
        (0..20).map(|power| 1 << power).find(|runs| time(*runs, work) >= BATCH).unwrap_or(1 << 20)
    });
    (0..rounds).fold([f64::MAX; 2], |least, _| {
        [0, 1].map(|side| least[side].min(time(runs[side], sides[side]).as_secs_f64() * 1e9 / f64::from(runs[side])))
    })
}

/// The times of `is_valid`, `validate` and loading. `None` unless both sides load the schema and accept a document.
fn measure(definition: &Value, mut documents: Vec<Value>) -> Option<[[f64; 2]; 3]> {
    let load_ours = || Schema::from_json_schema(definition).ok();
    let load_theirs = || jsonschema::options().should_validate_formats(true).build(definition).ok();
    let (ours, theirs) = load_ours().zip(load_theirs())?;
    documents.retain(|document| ours.is_valid(document) && theirs.is_valid(document));
    let all = || black_box(&documents).iter();
    (!documents.is_empty()).then(|| {
        [
            race(ROUNDS, [&|| all().all(|value| ours.is_valid(value)), &|| all().all(|value| theirs.is_valid(value))]),
            race(
                ROUNDS,
                [&|| all().all(|value| ours.validate(value).is_ok()), &|| {
                    all().all(|value| theirs.iter_errors(value).next().is_none())
                }],
            ),
            race(6, [&|| load_ours().is_some(), &|| load_theirs().is_some()]),
        ]
    })
}

/// A schema's name, definition and documents.
type Case = (String, Value, Vec<Value>);

fn read(folder: &Path) -> Option<Case> {
    let documents = entries(&folder.join("valid")).iter().filter_map(|file| from_file(file).ok()).collect();
    Some((folder.file_name()?.to_string_lossy().into(), from_file(folder.join("schema.json")).ok()?, documents))
}

fn main() {
    let made_up = kinds::all();
    for (name, definition, documents) in &made_up {
        let (ours, theirs) =
            (Schema::from_json_schema(definition).unwrap(), jsonschema::validator_for(definition).unwrap());
        assert!(documents.iter().all(|document| ours.is_valid(document) && theirs.is_valid(document)), "{name}");
    }
    compare(made_up);
    let Some(store) = std::env::var_os("SCHEMASTORE") else { return eprintln!("skipped: SCHEMASTORE is not set") };
    let real: Vec<_> = entries(store.as_ref()).iter().filter_map(|folder| read(folder)).collect();
    assert!(!real.is_empty(), "SCHEMASTORE holds no schema");
    compare(real);
}

fn compare(cases: Vec<Case>) {
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let mut ratios = Vec::new();
    println!("{:44} {:>11}  jsonschema's time over ours: is_valid, validate, loading", "schema", "is_valid");
    for (name, definition, documents) in cases {
        let Some(times) = name.contains(&filter).then(|| measure(&definition, documents)).flatten() else { continue };
        let [is_valid, validate, loading] = times.map(|[ours, theirs]| theirs / ours);
        println!("{name:44} {:8.0} ns {is_valid:6.2} {validate:6.2} {loading:6.2}", times[0][0]);
        ratios.push([is_valid, validate, loading]);
    }
    if ratios.is_empty() {
        return;
    }
    for (at, name) in ["is_valid", "validate", "loading"].iter().enumerate() {
        let column = || ratios.iter().map(|row| row[at]);
        let mean = (column().map(f64::ln).sum::<f64>() / ratios.len() as f64).exp();
        println!(
            "{name} on {} schemas: geometric mean {mean:.2}, worst {:.2}",
            ratios.len(),
            column().fold(f64::MAX, f64::min)
        );
    }
}
