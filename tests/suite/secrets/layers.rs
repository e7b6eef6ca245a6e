//! Ways by which a secret could reach `explain()` or a report from beside its own field.

use crate::config::{Folder, faults};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use validate_core::{Decoder, Layers, Valid, Validate};

#[derive(Debug, Default, Deserialize, Validate)]
#[serde(default)]
struct Config {
    #[validate(secret)]
    password: String,
    #[validate(secret)]
    tokens: BTreeMap<String, u8>,
    #[validate(max = 20, warn(max = 10))]
    note: String,
    words: Vec<String>,
    #[validate(each(min = 1, warn(min = 2)))]
    limits: BTreeMap<String, u8>,
}

/// The lines of `explain()` about what some layer gives, and then the warnings.
fn given(layers: Layers<'_>) -> String {
    let config = layers.load::<Config>().unwrap();
    let text = format!("{}\n{}", config.explain(), config.warnings());
    text.lines().filter(|line| !line.ends_with("(default)")).collect::<Vec<_>>().join("\n")
}

#[test]
fn an_empty_secret_table_shows_none_of_its_defaults() {
    #[derive(Debug, Deserialize, Serialize, Validate)]
    struct Db {
        #[serde(default = "word")]
        word: String,
    }
    fn word() -> String {
        "hunter2".into()
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Flat {
        #[serde(flatten)]
        #[validate(secret)]
        db: Db,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Outer {
        #[validate(secret)]
        db: Db,
        #[validate(secret)]
        absent: Db,
        #[validate(secret)]
        spare: Option<Db>,
        flat: Flat,
        #[validate(secret)]
        all: Vec<Valid<Db>>,
    }
    let config = Layers::new().text("a.yaml", "db: {}\nspare: {}\nflat: {}\nall: [{}]").load::<Outer>().unwrap();
    assert_eq!(
        config.explain(),
        "\
db = ******** (a.yaml:1:5)
spare = ******** (a.yaml:2:8)
flat.word = ******** (default)
all[0] = ******** (a.yaml:4:7)
absent = ******** (default)"
    );
}

#[test]
fn what_a_dotenv_file_fills_in_is_secret_where_the_type_has_secrets() {
    let folder = Folder::new("filled-in");
    let dotenv =
        |text: &str| Layers::new().dotenv(folder.write(".env", format!("APP_PASSWORD=hunter2\n{text}")), "APP");
    let text = "COPY=${APP_PASSWORD}\nAPP_NOTE=it is ${COPY}\nAPP_WORDS=a,${COPY}\nAPP_LIMITS='{\"a\": 2}'";
    assert_eq!(
        folder.tidy(given(dotenv(text))),
        "\
limits.a = 2 (.env:5:12)
note = ******** (.env:3:10)
password = ******** (.env:1:14)
words = ******** (.env:4:11)
.env:3:10: note: must be at most 10 characters long (APP_NOTE)"
    );
    for line in ["APP_NOTE=${APP_PASSWORD} and a long tail", r#"APP_LIMITS={"${APP_PASSWORD}": 0}"#] {
        let report = dotenv(line).decoder(Decoder::new().include_values()).load::<Config>().unwrap_err();
        assert!(!format!("{report:?}{}", report.render()).contains("hunter2"), "{report:?}");
    }
    let swallowed = given(dotenv("APP_WORDS=\"a\nAPP_PASSWORD=hunter2\nAPP_X=b\""));
    assert!(swallowed.contains("words = ********") && !swallowed.contains("hunter2"), "{swallowed}");
    let open = dotenv("APP_NOTE=${APP_PASSWORD}").load::<BTreeMap<String, String>>().unwrap();
    assert!(open.explain().contains(r#"note = "hunter2""#));
}

#[test]
fn a_password_in_a_key_is_starred() {
    let (key, shown) = ("redis://u:hunter2@h", r#"limits["redis://u:********@h"]"#);
    let file = |limit: u8| Layers::new().text("a.json", format!(r#"{{"limits": {{"{key}": {limit}}}}}"#));
    assert_eq!(given(file(1)), format!("{shown} = 1 (a.json:1:36)\na.json:1:36: {shown}: must be at least 2"));
    assert_eq!(faults::<Config>(file(0)), format!("a.json:1:36: {shown}: must be at least 1"));
    assert_eq!(given(Layers::new().set(format!("limits[{key:?}]"), "2")), format!("{shown} = 2 (--set)"));
    assert_eq!(
        given(Layers::new().text("a.toml", format!("'{key}' = 1"))),
        r#"a.toml:1:1: ["redis://u:********@h"]: is not a known field"#
    );

    #[derive(Debug, Deserialize, Validate)]
    struct Weights {
        #[serde(default = "weights")]
        weights: BTreeMap<String, u8>,
    }
    fn weights() -> BTreeMap<String, u8> {
        [("redis://u:hunter2@h".into(), 1)].into()
    }
    assert_eq!(Layers::new().load::<Weights>().unwrap().explain(), "weights = ******** (default)");
    assert!(!Layers::new().schema::<Weights>().to_toml_template().contains("hunter2"));
}

#[test]
fn an_alias_of_a_secret_map_shows_none_of_its_keys() {
    for copy in ["*all", "{<<: *all}"] {
        let text = |limit: u8| format!("tokens: &all {{hunter2: {limit}}}\nlimits: {copy}");
        let shown = given(Layers::new().text("a.yaml", text(1)));
        assert!(shown.contains("limits = ********") && !shown.contains("hunter2"), "{shown}");
        assert!(shown.ends_with(r#"limits["***"]: must be at least 2"#), "{shown}");
        assert_eq!(
            faults::<Config>(Layers::new().text("a.yaml", text(0))),
            r#"a.yaml:1:24: limits["***"]: must be at least 1"#
        );
        assert_eq!(crate::codes(validate_core::from_yaml::<Config>(&text(0))), ["/limits/*** too_small"]);
    }
    let open = Layers::new().text("a.yaml", "x-shared: &all {a: 0}\nlimits: *all");
    assert_eq!(faults::<Config>(open), "a.yaml:1:20: limits.a: must be at least 1");
}

#[test]
fn a_set_that_cannot_be_read_shows_no_secret_key() {
    let source = |layers: Layers<'_>| faults::<Config>(layers).split_once(": ").unwrap().0.to_owned();
    for (path, shown) in [
        ("tokens.hunter2[", "--set tokens.***"),
        ("tokens[\"hunter2", "--set tokens[\"***"),
        ("tokns..hunter2", "--set ***"),
        ("words[", "--set words["),
    ] {
        assert_eq!(source(Layers::new().set(path, "1")), shown);
    }
    let shallow = Layers::new().decoder(Decoder::new().max_depth(1));
    assert_eq!(source(shallow.set("tokens.hunter2", "1")), "--set tokens.***");
    let report = faults::<BTreeMap<String, u8>>(Layers::new().set("[\"redis://u:hunter2@h", "1"));
    assert!(report.starts_with("--set [\"redis://u:********@h: "), "{report}");
}
