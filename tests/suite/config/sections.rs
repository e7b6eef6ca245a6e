//! Defaults, sections that are left out, and flattened fields.

use super::{Folder, faults, value, warnings};
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeMap;
use validate_core::{Layers, Schema, Validate};

#[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
struct Config {
    primary: Db,
    #[serde(default = "replica")]
    db: Db,
    #[serde(default = "name")]
    #[validate(deprecated, warn(min = 4))]
    name: Option<String>,
    #[serde(default = "limits")]
    limits: BTreeMap<String, u8>,
}

#[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
#[serde(default)]
struct Db {
    host: String,
    #[validate(min = 1, warn(max = 100))]
    size: u8,
    #[validate(secret)]
    password: String,
}

impl Default for Db {
    fn default() -> Self {
        Self { host: "localhost".into(), size: 1, password: "hunter2".into() }
    }
}

fn replica() -> Db {
    Db { host: "replica".into(), size: 5, ..Db::default() }
}

fn name() -> Option<String> {
    Some("shop".into())
}

fn limits() -> BTreeMap<String, u8> {
    [("a".into(), 1)].into()
}

fn defaults() -> Config {
    Config { primary: Db { size: 7, ..Db::default() }, db: replica(), name: None, limits: limits() }
}

fn with(name: &str, text: &str) -> Layers<'static> {
    Layers::new().env_from("APP", [(name, text)])
}

#[test]
fn an_absent_section_takes_its_defaults_or_names_what_it_needs() {
    let config = Layers::new().load::<Config>().unwrap();
    assert_eq!((&config.primary, config.origin("primary.size").unwrap().is_default()), (&Db::default(), true));
    assert_eq!(format!("{config:#?}"), format!("{:#?}", *config));

    #[derive(Debug, Deserialize, Validate)]
    struct Outer {
        app: super::App,
        again: Box<Outer>,
        spare: Option<Config>,
    }
    assert_eq!(
        faults::<Outer>(with("APP_SPARE__X", "1")),
        "\
app.server.port: is required (APP_APP__SERVER__PORT)
again.app.server.port: is required (APP_AGAIN__APP__SERVER__PORT)
again.again: is required (APP_AGAIN__AGAIN__*)"
    );
    assert!(faults::<super::App>(Layers::new().text("a.toml", "servr.port = 1")).contains(r#"did you mean "server""#));
}

#[test]
fn a_default_that_is_lost_is_warned_of() {
    let lost = |path, fields, variable| {
        format!(
            "{path}: is given in part, so its default no longer holds for {fields}; to keep it, use Layers::defaults ({variable})"
        )
    };
    assert_eq!(warnings::<Config>(with("APP_DB__SIZE", "9")), lost("db", r#""host""#, "APP_DB__SIZE"));
    assert_eq!(warnings::<Config>(with("APP_LIMITS__B", "9")), lost("limits", r#""*""#, "APP_LIMITS__B"));
    assert_eq!(warnings::<Config>(with("APP_DB__SIZE", "9").set("db.host", "a").set("primary.size", "2")), "");
    assert_eq!(warnings::<Config>(with("APP_DB__X", "9")), "db.x: is not a known field (APP_DB__X)");

    #[derive(Debug, Deserialize, Validate)]
    struct Unwritten {
        #[serde(default = "log")]
        log: Log,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Log {
        #[serde(default)]
        keep: u8,
        path: Option<String>,
    }
    fn log() -> Log {
        Log { keep: 7, path: None }
    }
    assert_eq!(warnings::<Unwritten>(with("APP_LOG__PATH", "a")), lost("log", r#""keep""#, "APP_LOG__PATH"));
    assert!(Schema::of::<Unwritten>().to_markdown("APP").contains("| `APP_LOG__KEEP` | integer | built in |"));

    #[derive(Debug, Deserialize, Validate)]
    struct Underived {
        #[serde(default = "pool")]
        pool: Pool,
    }
    #[derive(Debug, Default, Deserialize, Serialize)]
    #[serde(default)]
    struct Pool {
        min: u8,
        max: u8,
        name: Option<String>,
    }
    fn pool() -> Pool {
        Pool { min: 2, max: 8, name: None }
    }
    assert_eq!(warnings::<Underived>(with("APP_POOL__MAX", "9")), lost("pool", r#""min""#, "APP_POOL__MAX"));
}

#[test]
fn defaults_are_the_lowest_layer() {
    let config = with("APP_DB__SIZE", "9").defaults(&defaults()).load::<Config>().unwrap();
    assert_eq!((&*config, config.warnings().len()), (&Config { db: Db { size: 9, ..replica() }, ..defaults() }, 0));
    assert!(config.origin("db.host").unwrap().is_default());
    assert!(config.explain().contains("db.size = 9 (APP_DB__SIZE)\ndb.password = ******** (default)\n"));
    let layers = Layers::new().defaults(&defaults()).defaults(&json!({"db": {"size": 0, "host": null}}));
    assert_eq!(faults::<Config>(layers), "default: db.size: must be at least 1");
}

#[test]
fn templates_show_what_an_empty_config_loads() {
    let plain = Layers::new();
    for (layers, size) in [(plain.clone(), 1), (plain.defaults(&defaults()), 7)] {
        let schema = layers.schema::<Config>();
        let page = schema.to_markdown("app");
        for row in [
            &*format!("`APP_PRIMARY__SIZE` | integer | `{size}`"),
            "`APP_DB__SIZE` | integer | `5`",
            "`APP_DB__HOST` | string | `\"replica\"`",
        ] {
            assert!(page.contains(row), "{row} in {page}");
        }
        for (name, text) in [("a.toml", schema.to_toml_template()), ("a.yaml", schema.to_yaml_template())] {
            assert!(!format!("{text}{page}{schema:?}").contains("hunter2"));
            assert_eq!(value::<Config>(layers.clone().text(name, &text)), value(layers.clone()), "{text}");
        }
    }
    let schema = Layers::new().defaults(&json!({"server": {"port": 80}})).schema::<super::App>();
    assert_eq!(schema.to_json_schema()["$defs"]["Server"]["properties"]["port"]["default"], 80);
}

#[test]
fn rules_that_only_warn_name_their_source() {
    let layers = with("APP_PRIMARY__SIZE", "200").defaults(&json!({"name": "a"}));
    assert_eq!(
        warnings::<Config>(layers),
        "primary.size: must be at most 100 (APP_PRIMARY__SIZE)\ndefault: name: must be at least 4 characters long"
    );
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
struct Listener {
    name: String,
    #[serde(flatten)]
    tls: Option<Tls>,
    #[serde(flatten)]
    #[validate(secret)]
    login: Db,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
struct Tls {
    cert: String,
    port: u16,
}

#[test]
fn a_flattened_option_that_is_dropped_says_why() {
    let config = with("APP_PORT", "x").text("a.toml", "name = 'n'\ncert = 'c'\nsize = 2").load::<Listener>().unwrap();
    assert_eq!(
        config.warnings().to_string(),
        "port: must be an integer, not a string (APP_PORT)\n\
         a.toml:2:8: cert: is not used, as a field that goes with it is missing or not valid"
    );
    assert_eq!(
        config.explain(),
        r#"name = "n" (a.toml:1:8)
size = ******** (a.toml:3:8)
host = ******** (default)
password = ******** (default)
cert = null (default)
port = null (default)"#
    );
    assert!(config.tls.is_none() && config.origin("cert").unwrap().is_default());
    assert_eq!(warnings::<Listener>(with("APP_NAME", "n")), "");
}

#[test]
fn a_key_that_the_chosen_variant_does_not_read_is_warned_of() {
    #[derive(Debug, Deserialize, Validate)]
    #[serde(untagged)]
    enum Peer {
        Short { host: String },
        Long { host: String, port: u16 },
    }
    let config = with("APP_PORT", "1").set("host", "a").load::<Peer>().unwrap();
    assert_eq!(config.warnings().to_string(), "port: is not a known field (APP_PORT)");
    assert_eq!(config.explain(), r#"host = "a" (--set host)"#);
}

#[test]
fn a_key_that_variants_share_is_listed_once() {
    #[derive(Deserialize, Validate)]
    struct Output {
        #[serde(flatten)]
        sink: Sink,
    }
    #[derive(Deserialize, Validate)]
    #[serde(tag = "kind")]
    enum Sink {
        A { path: String },
        B { path: String },
        C { path: Option<String> },
    }
    let template = Schema::of::<Output>().to_toml_template();
    let path = r#"## Required string. Only if kind is "A" or "B" or "C". If kind is "C": optional string."#;
    assert!(template.ends_with(&format!("# kind = \"\"\n\n{path}\n# path = \"\"\n")), "{template}");
}

#[test]
fn a_file_is_found_without_its_extension() {
    let folder = Folder::new("extensions");
    let size = |layers: Layers<'_>| value::<Db>(layers).size;
    folder.write("dev.yaml", "size: 2");
    folder.write("dev/other", "");
    folder.write("dev.local.json", r#"{"size": 3}"#);
    assert_eq!(size(Layers::new().optional_file(folder.path("dev")).optional_file(folder.path("none"))), 2);
    let config = Layers::new().file(folder.path("dev.local")).load::<Db>().unwrap();
    assert_eq!(folder.tidy(config.origin("size").unwrap()), "dev.local.json:1:10");
    let conf = folder.write("app.conf", "size = 4");
    assert_eq!(size(Layers::new().file_as(&conf, "toml")), 4);

    folder.write("dev.toml", "");
    assert_eq!(
        folder.tidy(faults::<Db>(Layers::new().optional_file(folder.path("dev")).file_as(&conf, "ini"))),
        "dev: the input cannot be read: it may mean dev.toml or dev.yaml; remove one, or add the extension\n\
         app.conf: the input cannot be read: the format must be one of json, toml, yaml, yml"
    );
    folder.write("old.ini", "size = 5");
    assert!(warnings::<Db>(Layers::new().optional_file(folder.path("old"))).contains("old.ini is passed over"));
}
