//! Real schemas. `SCHEMASTORE` names a folder of folders, each with `schema.json` and files in `valid` and `invalid`.

use super::entries;
use crate::properties::normalize::Invariant;
use serde_json::{Value, json};
use validate_core::{Decoder, Schema, from_file};

#[test]
#[ignore = "needs the SchemaStore sample"]
fn real_schemas_load_and_give_the_stores_verdicts() {
    let store = std::env::var_os("SCHEMASTORE").expect("SCHEMASTORE is set");
    let (mut schemas, mut files, mut faults) = (0, 0, Vec::new());
    for folder in entries(store.as_ref()).into_iter().filter(|path| path.is_dir()) {
        let definition: Value = from_file(folder.join("schema.json")).unwrap();
        let loaded = Schema::from_json_schema(&definition);
        let Ok(schema) = loaded.map_err(|report| faults.push(format!("{}: {report}", folder.display()))) else {
            continue;
        };
        let reloaded = Schema::from_json_schema(&schema.to_json_schema()).unwrap();
        for (name, is_valid) in [("valid", true), ("invalid", false)] {
            for file in entries(&folder.join(name)) {
                let result = Decoder::new().check_file(&file, &schema);
                // The store takes a `date-time` without an offset, which RFC 3339 and the test suite refuse.
                let is_valid = is_valid && !file.ends_with("webjob-publish-settings/valid/scheduled.json");
                if result.is_ok() != is_valid {
                    faults.push(format!("{}: {}", file.display(), crate::text(result)));
                } else if let Some(value) =
                    result.ok().or_else(|| from_file(&file).ok().filter(|value| *value != json!({})))
                {
                    assert_eq!(
                        [schema.is_valid(&value), reloaded.is_valid(&value)],
                        [is_valid; 2],
                        "{}",
                        file.display()
                    );
                }
                files += 1;
            }
        }
        schemas += 1;
    }
    println!("{schemas} schemas load, with {files} files");
    assert!(files > 0 && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs the SchemaStore sample"]
fn normalize_loses_nothing_of_real_documents() {
    let store = std::env::var_os("SCHEMASTORE").expect("SCHEMASTORE is set");
    let (mut files, mut dropped, mut faults) = (0, 0, Vec::new());
    for folder in entries(store.as_ref()).into_iter().filter(|path| path.is_dir()) {
        let schema = Schema::from_json_schema(&from_file(folder.join("schema.json")).unwrap()).unwrap();
        let mut invariant = Invariant::new(&schema);
        for file in entries(&folder.join("valid")) {
            let Ok(value) = Decoder::new().check_file(&file, &schema) else { continue };
            match invariant.check(&value) {
                Ok(has_dropped) => dropped += usize::from(has_dropped),
                Err(reason) => faults.push(format!("{}: {reason}", file.display())),
            }
            files += 1;
        }
    }
    println!("{files} files are normalized, of which {dropped} have undeclared fields");
    assert!(files > 0 && faults.is_empty(), "{}", faults.join("\n"));
}
