//! `relative_to_source`.

use super::{Folder, faults, value};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::PathBuf;
use validate_core::{Layers, Validate};

#[derive(Debug, Default, Deserialize, Validate)]
#[serde(default)]
struct Config {
    #[validate(relative_to_source, file)]
    key: Option<PathBuf>,
    #[validate(relative_to_source, trim)]
    data: String,
    #[validate(each(relative_to_source))]
    include: Vec<PathBuf>,
    #[validate(relative_to_source)]
    mounts: BTreeMap<String, PathBuf>,
    page: Option<Page>,
    other: PathBuf,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(untagged)]
enum Page {
    File(#[validate(relative_to_source)] PathBuf),
    Inline { text: String },
}

#[test]
fn each_path_starts_at_the_folder_of_its_own_file() {
    let folder = Folder::new("relative");
    let key = folder.write("etc/tls/key.pem", "");
    let absolute = folder.path("elsewhere");
    let first =
        format!("key = 'tls/key.pem'\nmounts.a = 'a'\ninclude = ['../x', '{absolute}', '']\nother = 'o'\ndata = ' d '");
    let layers = Layers::new().file(folder.write("etc/app.toml", first));
    assert_eq!(value::<Config>(layers.clone()).data, folder.path("etc/d"));
    let config = value::<Config>(layers.file(folder.write("local/app.yaml", "mounts: {b: 2024}\npage: index.html")));
    assert_eq!((config.key, config.other), (Some(key.into()), "o".into()));
    assert_eq!(config.include, [folder.path("etc/../x"), absolute, String::new()].map(PathBuf::from));
    assert_eq!(
        Vec::from_iter(config.mounts.into_values()),
        ["etc/a", "local/2024"].map(|it| PathBuf::from(folder.path(it)))
    );
    assert_eq!(config.page, Some(Page::File(folder.path("local/index.html").into())));
}

#[test]
fn from_any_other_source_it_stays() {
    let folder = Folder::new("not-relative");
    for layers in [
        Layers::new().text("etc/app.toml", "data = 'd'"),
        Layers::new().env_from("APP", [("APP_DATA", "d")]),
        Layers::new().dotenv(folder.write(".env", "APP_DATA=d"), "APP"),
        Layers::new().set("data", "d"),
        Layers::new().defaults(&serde_json::json!({"data": "d"})),
    ] {
        assert_eq!(value::<Config>(layers.file(folder.write("app.toml", ""))).data, "d");
    }
}

#[cfg(unix)]
#[test]
fn a_fault_tells_where_it_has_looked() {
    let folder = Folder::new("relative-faults");
    let layers = Layers::new().file(folder.write("etc/app.toml", "key = 'gone.pem'\ndata = '~/data'"));
    assert_eq!(
        folder.tidy(faults::<Config>(layers)),
        "\
etc/app.toml:2:8: data: begins with ~, which only a shell expands; write the whole path
etc/app.toml:1:7: key: must be an existing file: \"etc/gone.pem\": No such file or directory (os error 2)"
    );
}

#[test]
fn a_template_says_that_a_relative_default_would_move() {
    let template =
        |data: &str| Layers::new().defaults(&serde_json::json!({"data": data})).schema::<Config>().to_toml_template();
    let note = "The default starts at the working directory, so copying it into a file may move it.";
    assert!(template("state").contains(note));
    assert!(!template(std::env::temp_dir().to_str().unwrap()).contains(note));
}
