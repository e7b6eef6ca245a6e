//! Writes two programs from the table: one with a test for each cell that works, and one with each cell that must not compile.

mod positions;
mod table;

use positions::{POSITIONS, Position, Target};
use std::fmt::Write;
use table::{ROWS, Row};

fn main() {
    println!("cargo::rerun-if-changed=attributes/generate.rs");
    let mut working = String::new();
    let mut failing = String::new();
    for row in ROWS {
        for position in POSITIONS {
            let Some(error) = (row.error)(position.target) else {
                working += &test(row, position);
                continue;
            };
            // Each attribute gets a line of its own, so that no error is taken for another's.
            for (index, attribute) in row.attributes.iter().enumerate() {
                let item = item(row, position, &[*attribute]);
                let name = format!("{}_{index}_{}", row.name, position.name);
                writeln!(failing, "mod {name} {{ use crate::*; #[derive(Validate)] {item} }} // {error}").unwrap();
            }
        }
    }
    let attributes: Vec<_> = ROWS.iter().flat_map(|row| row.attributes).map(|(attribute, _)| attribute).collect();
    writeln!(working, "const ATTRIBUTES: &[&str] = &{attributes:?};").unwrap();

    let folder = std::env::var("OUT_DIR").unwrap();
    std::fs::write(format!("{folder}/working.rs"), working).unwrap();
    std::fs::write(format!("{folder}/failing.rs"), failing).unwrap();
}

/// Whether the position takes only an object and the value is none, so that it is sent under the key `value`.
fn is_wrapped(row: &Row, position: &Position) -> bool {
    position.input.contains("$E") && !row.value.1.starts_with('{')
}

/// Whether the attribute is about patches, and the type can have one.
fn needs_patch(row: &Row, position: &Position) -> bool {
    matches!(row.name, "read_only" | "replace")
        && matches!(position.target, Target::NamedField | Target::FlattenedField | Target::SkippedField)
}

/// The type `Subject`, without its derives.
fn item(row: &Row, position: &Position, attributes: &[(&str, &str)]) -> String {
    let other = if position.item.contains("other:") { "other" } else { "0" };
    let mut written = String::new();
    for (attribute, _) in attributes {
        write!(written, "#[validate({})] ", attribute.replace("$OTHER", other)).unwrap();
    }
    if is_wrapped(row, position) {
        written += r#"#[serde(deserialize_with = "unwrapped")]"#;
    }
    let beside = match row.name {
        _ if needs_patch(row, position) => "#[validate(patch)]",
        "secret" => "#[validate(debug)]",
        _ => "",
    };
    format!("{beside} {}", position.item.replace("$A", &written).replace("$T", row.value.0))
}

fn test(row: &Row, position: &Position) -> String {
    let Row { name, effect, value: (ty, value), .. } = row;
    assert!(!effect.is_empty(), "the row `{name}` works at `{}`, and has no effect to assert", position.name);
    let entries =
        if is_wrapped(row, position) { &format!(r#""value": {value}"#) } else { &value[1..value.len().max(2) - 1] };
    let input = position.input.replace("$V", value).replace("$E", entries);
    let codes: Vec<_> = row.attributes.iter().map(|(_, code)| *code).filter(|code| !code.is_empty()).collect();
    let clone = match *name {
        "read_only" | "replace" | "patch" => "Clone, ",
        "changes" => "Clone, PartialEq, ",
        _ => "",
    };
    let item = item(row, position, row.attributes);
    let (place, pointer) = (position.name, position.pointer);
    // A patch reaches a type that cannot have one through a field.
    let holder = match *name {
        "read_only" => "#[derive(Clone, Deserialize, Validate)] #[validate(patch)] struct Holder { held: Subject }",
        _ => "",
    };
    let subject = if holder.is_empty() { "Subject" } else { "Holder" };
    format!(
        "mod {name}_{place} {{
            use crate::*;
            #[derive({clone}Deserialize, Validate)] {item}
            {holder}
            fn value() -> {ty} {{ serde_json::from_str({value:?}).unwrap() }}
            #[test]
            fn works() {{
                let cell = Cell {{ position: {place:?}, input: {input:?}, pointer: {pointer:?}, codes: &{codes:?} }};
                effects::{effect}::<{subject}>(&cell);
            }}
        }}\n"
    )
}
