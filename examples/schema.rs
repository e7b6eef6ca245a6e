//! Checks JSON, TOML and YAML files against a schema in either notation:
//! `cargo run --features full --example schema -- examples/data/signup.schema.json examples/data/signup-invalid.json`
//!
//! A schema is read as JSON Schema if it has `$schema`, or if it loads as one and not as the
//! shorthand. `--shorthand` or `--json-schema` before it settles the matter.

use serde_json::Value;
use std::process::ExitCode;
use validate_core::{Decoder, Report, Schema, from_file};

fn load(notation: Option<&str>, definition: &Value) -> Result<Schema, String> {
    let full = || Schema::from_json_schema(definition).map_err(|report| format!("as JSON Schema:\n{report}"));
    let short = || Schema::from_shorthand(definition).map_err(|report| format!("as shorthand:\n{report}"));
    match notation {
        Some("--shorthand") => short(),
        Some("--json-schema") => full(),
        Some(other) => Err(format!("unknown option {other:?}")),
        None if definition.get("$schema").is_some() => full(),
        None => match (full(), short()) {
            (Ok(_), Ok(_)) => Err("it reads both ways; pass --shorthand or --json-schema".into()),
            (Err(full), Err(short)) => Err(format!("{full}\n{short}")),
            (full, short) => full.or(short),
        },
    }
}

#[cfg(feature = "full")]
fn shown(report: &Report) -> String {
    report.render()
}

/// Snippets need the feature `render`.
#[cfg(not(feature = "full"))]
fn shown(report: &Report) -> String {
    format!("{report:#}")
}

/// Whether all files are valid.
fn run(notation: Option<&str>, path: &str, files: &[String]) -> Result<bool, String> {
    let definition: Value = from_file(path).map_err(|report| shown(&report))?;
    let schema = load(notation, &definition).map_err(|why| format!("{path} is not a usable schema; {why}"))?;
    schema.warnings().iter().for_each(|warning| eprintln!("warning: {path}: {warning}"));
    let mut are_valid = true;
    for file in files {
        let result = Decoder::new().check_file(file, &schema);
        are_valid &= result.is_ok();
        println!("{}", result.map_or_else(|report| shown(&report), |_| format!("{file}: valid")));
    }
    Ok(are_valid)
}

fn main() -> ExitCode {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    let notation = arguments.first().is_some_and(|first| first.starts_with("--")).then(|| arguments.remove(0));
    let outcome = match &arguments[..] {
        [schema, files @ ..] if !files.is_empty() => run(notation.as_deref(), schema, files),
        _ => Err("usage: schema [--shorthand | --json-schema] SCHEMA FILE...".into()),
    };
    ExitCode::from(outcome.inspect_err(|why| eprintln!("{why}")).map_or(2, |are_valid| u8::from(!are_valid)))
}
