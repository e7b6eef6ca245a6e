//! Checks a file against a schema in either notation: `cargo run --example schema -- SCHEMA FILE`
//!
//! A schema is read as JSON Schema if it has `$schema`, or if it loads as one and not as the
//! shorthand. `--shorthand` or `--json-schema` before it settles the matter.

use serde_json::Value;
use std::process::ExitCode;
use validate_core::{Report, Schema, from_file};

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

fn run(notation: Option<&str>, schema: &str, file: &str) -> Result<Result<(), Report>, String> {
    let definition: Value = from_file(schema).map_err(|report| format!("{report:#}"))?;
    let schema = load(notation, &definition).map_err(|why| format!("{schema} is not a usable schema; {why}"))?;
    Ok(from_file(file).and_then(|value: Value| schema.validate(&value)))
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let outcome = match &arguments[..] {
        [schema, file] => run(None, schema, file),
        [notation, schema, file] => run(Some(notation), schema, file),
        _ => Err("usage: schema [--shorthand | --json-schema] SCHEMA FILE".into()),
    };
    match &outcome {
        Ok(Ok(())) => println!("valid"),
        Ok(Err(report)) => println!("{report:#}"),
        Err(why) => eprintln!("{why}"),
    }
    ExitCode::from(outcome.map_or(2, |verdict| u8::from(verdict.is_err())))
}
