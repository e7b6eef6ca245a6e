//! The schema of one file. `tests/editors` holds that of the example against real editors.

use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::time::Duration;
use validate_core::{Layers, Validate};

#[derive(Debug, Deserialize, Validate)]
struct Config {
    /// Where to listen, as in [`Server`].
    #[serde(alias = "listen")]
    #[validate(min = 1024)]
    port: u16,
    #[serde(default)]
    #[validate(byte_size, max = 1000, renamed_from = "limit", renamed_from = "/old/limit")]
    body: u32,
    timeout: Option<Duration>,
    #[validate(trim, lowercase, one_of = ["a"])]
    mode: Option<String>,
    #[validate(empty_as_none, hostname, min = 2)]
    host: Option<String>,
    #[serde(default)]
    #[validate(min = 1, each(max = 9))]
    weights: BTreeMap<Level, u8>,
    #[serde(default)]
    #[validate(max = 1)]
    mirrors: Vec<Config>,
    #[serde(flatten)]
    store: Store,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Validate)]
#[serde(rename_all = "lowercase")]
enum Level {
    #[serde(alias = "warning")]
    Warn,
    Info,
}

#[derive(Debug, Deserialize, Validate)]
#[serde(tag = "kind")]
enum Store {
    Memory { size: u8 },
    Disk { size: String, level: Option<Level> },
}

/// The verdict of the jsonschema crate, which must be ours too.
fn accepts(layers: &Layers<'_>, file: &Value) -> bool {
    let schema = layers.file_schema::<Config>();
    assert_eq!(schema.warnings().to_string(), "");
    assert_eq!(schema.is_valid(file), jsonschema::is_valid(&schema.to_json_schema(), file), "{file}");
    schema.is_valid(file)
}

#[test]
fn it_accepts_what_can_be_part_of_a_load() {
    let first = json!({"port": 8080, "kind": "Disk", "size": "all", "weights": {"info": 1}}).to_string();
    for (file, references) in [
        (json!({}), false),
        (json!({"listen": 1024, "body": "1 KB", "timeout": "1m 30s"}), false),
        (json!({"body": 5, "timeout": {"secs": 1, "nanos": 0}, "mode": " A ", "host": ""}), false),
        (json!({"timeout": null, "host": 127, "weights": {}, "level": "warning"}), false),
        (json!({"kind": "Memory", "size": 1, "weights": {"warning": 9}}), false),
        (json!({"mirrors": [{"port": 2000, "kind": "Memory", "size": 1, "weights": {"info": 1}}]}), false),
        (json!({"port": "${P:-2000}", "kind": "${K:-Disk}", "timeout": "${T:-1}s", "weights": "${W:-}"}), true),
    ] {
        let layers = Layers::new().text("a.json", &first).text("b.yaml", file.to_string());
        let expanding = layers.clone().expand_variables();
        assert_eq!(expanding.load::<Config>().unwrap().warnings().to_string(), "");
        assert_eq!([accepts(&layers, &file), accepts(&expanding, &file)], [!references, true], "{file}");
    }
}

#[test]
fn it_refuses_typos_wrong_units_and_broken_bounds() {
    for file in [
        json!({"prot": 2000}),
        json!({"port": 80}),
        json!({"port": "2000"}),
        json!({"body": 1001}),
        json!({"body": "1 K"}),
        json!({"limit": "1 megs"}),
        json!({"old": {"other": 1}}),
        json!({"timeout": "5 parsecs"}),
        json!({"timeout": 5}),
        json!({"host": "a"}),
        json!({"kind": "Tape"}),
        json!({"level": "loud"}),
        json!({"weights": {"loud": 1}}),
        json!({"weights": {"info": 10}}),
        json!({"mirrors": [{"prot": 2000}]}),
        json!({"mirrors": [{}, {}]}),
    ] {
        assert!(!accepts(&Layers::new(), &file) && !accepts(&Layers::new().expand_variables(), &file), "{file}");
    }
}

#[test]
fn it_has_docs_defaults_and_old_names() {
    let layers = Layers::new();
    assert!(accepts(&layers, &json!({"limit": 1, "old": {"limit": "1 KB"}})));
    let schema = layers.file_schema::<Config>().to_json_schema();
    assert!(!schema.to_string().contains("required"), "{schema}");
    let at = |pointer: &str| schema["properties"].pointer(pointer).unwrap();
    assert_eq!([at("/port/description"), at("/body/default")], ["Where to listen, as in `Server`.", "0 B"]);
    assert_eq!([at("/limit/deprecated"), at("/old/properties/limit/deprecated")], [true; 2]);
    assert_eq!(at("/limit/description"), "Renamed to `body`.");
    let layers = Layers::new().defaults(&json!({"server": {"port": 81}}));
    assert_eq!(
        layers.file_schema::<super::App>().definition()["properties"]["server"]["properties"]["port"]["default"],
        81
    );
}
