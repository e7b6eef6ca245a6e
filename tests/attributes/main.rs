//! An attribute works where it stands, or fails the build.
//!
//! `table.rs` has a row for each attribute, and `positions.rs` a column for each place. `generate.rs` makes a test of
//! each cell that works. The other cells are the lines of one program, each of which must get its error.

#![allow(dead_code, reason = "the fields exist only to be checked")]
#![allow(clippy::duplicated_attributes, reason = "a rule may repeat")]

mod effects;
mod subjects;

use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;
use subjects::{File, Infinity, Limited, Stated, Trimmed, Word, unwrapped};
use validate_core::Validate;

/// One row at one position.
struct Cell {
    position: &'static str,
    input: &'static str,
    pointer: &'static str,
    codes: &'static [&'static str],
}

thread_local! {
    static SANITIZED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
    static IS_STORED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

include!(concat!(env!("OUT_DIR"), "/working.rs"));

#[test]
fn every_attribute_has_a_row() {
    let row = regex::Regex::new(r#"(?m)^    \("(\w+)", ([A-Z]\w+)"#).unwrap();
    let keys: Vec<_> = row.captures_iter(include_str!("../../validate-derive/src/table.rs")).collect();
    assert!(keys.len() > 60, "{keys:?}");
    // The macro treats all formats alike, and their own table tests each.
    for key in keys.iter().filter(|row| &row[2] != "Format").map(|row| &row[1]) {
        let is_key = |item: &str| item.split([' ', '(']).next() == Some(key);
        let has_key = |attribute: &&str| attribute.split(", ").any(is_key);
        assert!(ATTRIBUTES.iter().any(has_key), "tests/attributes/table.rs has no row for `{key}`");
    }
}

const FAILING: &str = include_str!(concat!(env!("OUT_DIR"), "/failing.rs"));

/// What the failing cells name. It follows them, so that each cell's number is that of its line.
const DEFINITIONS: &str = "
    use std::collections::BTreeMap;
    use validate_core::Validate;
    #[derive(Validate)] pub struct Word;
    pub struct File;
    pub struct Infinity;
    pub struct Limited;
    pub fn value<T>() -> T { loop {} }
    pub fn unwrapped<D, T, E>(_: D) -> Result<T, E> { loop {} }
    pub mod empty { pub mod __private { pub mod traits {} } }
";

#[test]
fn where_an_attribute_cannot_work_it_fails_the_build() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let package = Path::new(env!("CARGO_TARGET_TMPDIR")).join("attributes");
    // The macro has every feature, so that no key is refused for want of one. The library needs none to refuse a key.
    let manifest = format!(
        r#"
        package = {{ name = "failing", edition = "2024" }}
        lib.path = "lib.rs"
        workspace = {{}}
        profile.dev.debug = false

        [dependencies]
        validate-core = {{ path = {:?}, default-features = false, features = ["derive"] }}
        validate-derive = {{ path = {:?}, features = {:?} }}
        "#,
        root.join("validate-core"),
        root.join("validate-derive"),
        [
            "regex",
            "json",
            "multipart",
            "url",
            "phone",
            "country",
            "currency",
            "language",
            "time_zone",
            "iban",
            "graphemes",
            "schemars",
            "utoipa"
        ],
    );
    std::fs::create_dir_all(&package).unwrap();
    std::fs::write(package.join("Cargo.toml"), manifest).unwrap();
    std::fs::copy(root.join("Cargo.lock"), package.join("Cargo.lock")).unwrap();

    // Some errors end the build before the compiler has looked for others, so the cells that are left are built again.
    let mut cells: Vec<_> = FAILING.lines().collect();
    while !cells.is_empty() {
        let errors = check(&package, &(cells.join("\n") + DEFINITIONS));
        let mut left = Vec::new();
        for (number, cell) in (1..).zip(&cells) {
            let (_, expected) = cell.rsplit_once(" // ").unwrap();
            let place = format!("lib.rs:{number}:");
            let is_its_error =
                |line: &str| line.starts_with(&place) && line.contains(": error") && line.contains(expected);
            if !errors.lines().any(is_its_error) {
                left.push(*cell);
            }
        }
        assert!(left.len() < cells.len(), "these cells lack their error:\n{}\n\n{errors}", left.join("\n"));
        cells = left;
    }
}

/// The compiler's messages for a library, one a line.
fn check(package: &Path, library: &str) -> String {
    std::fs::write(package.join("lib.rs"), library).unwrap();
    let arguments = ["check", "--quiet", "--offline", "--message-format=short", "--color=never", "--target-dir=target"];
    let output = Command::new(env!("CARGO")).args(arguments).current_dir(package).output().unwrap();
    String::from_utf8(output.stderr).unwrap()
}
