//! What a variable that ends in `_FILE` stands for.

use super::Folder;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::PathBuf;
use validate_core::{Layers, Validate};

type Map = BTreeMap<String, String>;

#[derive(Debug, Deserialize, Validate)]
#[validate(secret)]
struct Token(String);

#[derive(Debug, Deserialize, Validate)]
struct Db {
    #[validate(secret)]
    password: String,
}

#[derive(Debug, Default, Deserialize, Validate)]
#[serde(default)]
struct Config {
    labels: Map,
    #[validate(secret)]
    keys: Map,
    tokens: BTreeMap<String, Token>,
    dbs: BTreeMap<String, Db>,
    cert: Option<PathBuf>,
    #[serde(flatten)]
    others: Map,
}

fn load(name: &str, value: impl AsRef<std::ffi::OsStr>) -> validate_core::Loaded<Config> {
    Layers::new().env_from("APP", [(name, value)]).load().unwrap()
}

#[test]
fn the_key_of_an_open_map_may_end_in_file() {
    let expected = Map::from([("log_file".into(), "app.log".into())]);
    assert_eq!(load("APP_LABELS__LOG_FILE", "app.log").labels, expected);
    assert_eq!(load("APP_LOG_FILE", "app.log").others, expected);
}

#[test]
fn a_secret_entry_is_read_from_its_file() {
    let folder = Folder::new("secret-entries");
    let path = folder.write("value", "hush\n");
    assert_eq!(load("APP_KEYS__MAIN_FILE", &path).keys["main"], "hush");
    assert_eq!(load("APP_TOKENS__MAIN_FILE", &path).tokens["main"].0, "hush");
    let path = folder.write("table", r#"{"password": "hush"}"#);
    assert_eq!(load("APP_DBS__MAIN_FILE", &path).dbs["main"].password, "hush");
}

#[test]
fn a_path_that_is_read_from_a_file_is_warned_of() {
    let folder = Folder::new("path-from-file");
    let config = load("APP_CERT_FILE", folder.write("x.pem", "text"));
    assert_eq!(config.cert, Some("text".into()));
    assert_eq!(
        config.warnings().to_string(),
        "cert: is a path, and has been given the text of a file; to give the file's own path, set APP_CERT (APP_CERT_FILE)"
    );
    assert!(load("APP_CERT", "x.pem").warnings().is_empty());
}
