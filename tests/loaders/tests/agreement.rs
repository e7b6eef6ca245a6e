//! The same files and variables give the same value as in config-rs and figment, or one that the manual lists.

#![allow(clippy::result_large_err, reason = "figment's `Jail` asks for its own error")]

use fastrand::Rng;
use figment::providers::{Env, Format, Json, Serialized, Toml, Yaml};
use figment::{Figment, Jail};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{Coerce, Decoder, Layers, Validate};

#[derive(Default, Deserialize, Serialize, Validate)]
struct Config {
    name: String,
    port: u16,
    ratio: f64,
    debug: bool,
    limit: Option<u32>,
    // config-rs leaves an empty list or map out of its defaults.
    #[serde(default)]
    hosts: Vec<String>,
    #[serde(default)]
    labels: BTreeMap<String, u32>,
    db: Db,
    store: Option<Store>,
}

#[derive(Default, Deserialize, Serialize, Validate)]
struct Db {
    host: String,
    pool_size: u8,
}

#[derive(Deserialize, Serialize, Validate)]
#[serde(rename_all = "lowercase")]
enum Store {
    Disk { path: String },
    Cloud { bucket: String },
}

/// What we, config-rs and figment load from the defaults, these files and these variables.
fn load(files: &[(String, String)], variables: &[(String, String)], coerce: Coerce) -> [Option<Value>; 3] {
    let mut loaded = [None, None, None];
    Jail::expect_with(|jail| {
        let defaults = Config::default();
        let mut ours = Layers::new().defaults(&defaults).decoder(Decoder::new().coerce(coerce));
        let mut config_rs = config::Config::builder().add_source(config::Config::try_from(&defaults).unwrap());
        let mut figment = Figment::from(Serialized::defaults(&defaults));
        for (name, text) in files {
            jail.create_file(name, text)?;
            let (stem, extension) = name.split_once('.').unwrap();
            ours = ours.file(stem);
            config_rs = config_rs.add_source(config::File::with_name(stem));
            figment = match extension {
                "json" => figment.merge(Json::file(name)),
                "toml" => figment.merge(Toml::file(name)),
                _ => figment.merge(Yaml::file(name)),
            };
        }
        variables.iter().for_each(|(name, text)| jail.set_env(name, text));
        let environment = config::Environment::with_prefix("APP").prefix_separator("_").separator("__");
        loaded = [
            ours.env("APP").load::<Config>().ok().map(|loaded| loaded.into_inner()),
            config_rs.add_source(environment).build().and_then(|config| config.try_deserialize()).ok(),
            figment.merge(Env::prefixed("APP_").split("__")).extract().ok(),
        ]
        .map(|config| config.map(|config| json!(config)));
        Ok(())
    });
    loaded
}

fn settings(rng: &mut Rng) -> Vec<(&'static str, Value)> {
    let word = |rng: &mut Rng| json!(["shop", "a b", "é", "http://h:1/x", "it's"][rng.usize(..5)]);
    let mut settings = vec![
        ("name", word(rng)),
        ("port", json!(rng.u16(..))),
        ("ratio", json!(f64::from(rng.i8(..)) / 8.0)),
        ("debug", json!(rng.bool())),
        ("limit", json!(rng.u32(..))),
        ("hosts", (0..rng.usize(..3)).map(|_| word(rng)).collect()),
        ("labels.a", json!(rng.u8(..))),
        ("labels.b_c", json!(rng.u8(..))),
        ("db.host", word(rng)),
        ("db.pool_size", json!(rng.u8(..))),
        ("store.disk.path", word(rng)),
        ("unknown", word(rng)),
    ];
    settings.retain(|_| rng.bool());
    settings
}

fn file(at: usize, rng: &mut Rng) -> (String, String) {
    let settings = settings(rng);
    let mut tree = json!({});
    let toml: String = settings.iter().map(|(path, value)| format!("{path} = {value}\n")).collect();
    for (path, value) in settings {
        *path.split('.').fold(&mut tree, |tree, key| &mut tree[key]) = value;
    }
    let extension = ["json", "toml", "yaml"][rng.usize(..3)];
    (format!("layer{at}.{extension}"), if extension == "toml" { toml } else { tree.to_string() })
}

#[test]
fn usual_sources_give_the_same_value() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let files: Vec<_> = (0..rng.usize(..4)).map(|at| file(at, &mut rng)).collect();
        let variable = |(path, value): (&str, Value)| {
            let name = format!("APP_{}", path.replace('.', "__").to_uppercase());
            (name, value.as_str().map_or_else(|| value.to_string(), Into::into))
        };
        let variables: Vec<_> = settings(&mut rng).into_iter().filter(|it| !it.1.is_array()).map(variable).collect();
        let [ours, config_rs, figment] = load(&files, &variables, Coerce::NONE);
        assert!(ours.is_some(), "seed {seed}");
        assert_eq!([&config_rs, &figment], [&ours; 2], "seed {seed}: {files:?} {variables:?}");
    }
}

/// The sources, in order, and the place to look at. A source with `APP_` is a variable, and any other a TOML file.
const ODD_SOURCES: &[(&[&str], &str)] = &[
    (&[r#"port = "6333""#], "/port"),
    (&["name = 7"], "/name"),
    (&[r#"debug = "yes""#], "/debug"),
    (&["port = 1.5"], "/port"),
    (&["port = 70000"], "/port"),
    (&["labels.Big = 1"], "/labels"),
    (&["labels.Big = 1", "APP_LABELS__BIG=2"], "/labels"),
    (&["port = 8000", "APP_PORT="], "/port"),
    (&[r#"name = "a""#, "APP_NAME="], "/name"),
    (&["limit = 5", "APP_LIMIT=null"], "/limit"),
    (&["APP_NAME=007"], "/name"),
    (&[r#"APP_NAME="a""#], "/name"),
    (&["APP_DEBUG=on"], "/debug"),
    (&["APP_DEBUG=2"], "/debug"),
    (&["APP_HOSTS=a,b"], "/hosts"),
    (&["APP_HOSTS=[a,b]"], "/hosts"),
    (&[r#"APP_HOSTS=["a","b"]"#], "/hosts"),
    (&["APP_HOSTS__0=a"], "/hosts"),
    (&[r#"APP_LABELS={"a":1}"#], "/labels"),
    (&["APP_LABELS={a=1}"], "/labels"),
    (&[r#"store.disk.path = "p""#, "APP_STORE__CLOUD__BUCKET=b"], "/store"),
    (&[r#"store.cloud.bucket = "b""#, "APP_STORE__DISK__PATH=p"], "/store"),
];

fn load_odd(sources: &[&str], pointer: &str, coerce: Coerce) -> [Option<Value>; 3] {
    let (variables, files): (Vec<&str>, Vec<&str>) = sources.iter().partition(|source| source.starts_with("APP_"));
    let files: Vec<_> =
        files.iter().enumerate().map(|(at, text)| (format!("layer{at}.toml"), text.to_string())).collect();
    let variables = variables.iter().filter_map(|line| line.split_once('='));
    let variables: Vec<_> = variables.map(|(name, text)| (name.into(), text.into())).collect();
    load(&files, &variables, coerce).map(|loaded| Some(loaded?.pointer(pointer).unwrap().clone()))
}

#[test]
fn the_manual_lists_each_difference() {
    let mut table = String::from("| sources | ours | config-rs | figment |\n|---|---|---|---|\n");
    for (sources, pointer) in ODD_SOURCES {
        let cells =
            load_odd(sources, pointer, Coerce::NONE).map(|it| it.map_or("refused".into(), |it| format!("`{it}`")));
        if cells.iter().any(|cell| *cell != cells[0]) {
            table += &format!("| `{}` | {} |\n", sources.join("`, then `"), cells.join(" | "));
        }
    }
    let manual = include_str!("../../../docs/migrating.md");
    assert!(manual.contains(&(table.clone() + "\n")), "docs/migrating.md should have:\n{table}");
}

#[test]
fn with_coercion_files_are_read_as_config_rs_reads_them() {
    for (sources, pointer) in &ODD_SOURCES[..3] {
        let [ours, config_rs, _] = load_odd(sources, pointer, Coerce::ALL);
        assert!(ours.is_some() && ours == config_rs, "{sources:?}");
    }
}
