//! No key is lost in silence, and what is said of a config is what was loaded.

use super::{Folder, is_run_with, typed};
use fastrand::Rng;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{Issue, Layers, Loaded, Report, Validate};

#[derive(Debug, Default, Deserialize, Serialize, Validate)]
struct Config {
    #[serde(default)]
    #[validate(renamed_from = "/old/port")]
    port: u32,
    name: Option<String>,
    primary: Db,
    #[serde(default = "replica")]
    replica: Db,
    spare: Option<Db>,
    #[serde(default)]
    labels: BTreeMap<String, u32>,
    #[serde(default)]
    nodes: Vec<Db>,
    peer: Option<Peer>,
    #[serde(flatten)]
    tls: Option<Tls>,
}

#[derive(Debug, Default, Deserialize, Serialize, Validate)]
#[serde(default)]
struct Db {
    host: String,
    #[validate(renamed_from = "count")]
    size: u32,
}

fn replica() -> Db {
    Db { host: "replica".into(), size: 5 }
}

#[derive(Debug, Deserialize, Serialize, Validate)]
#[serde(untagged)]
enum Peer {
    Short { host: String },
    Long { host: String, size: u32 },
}

#[derive(Debug, Deserialize, Serialize, Validate)]
struct Tls {
    cert: String,
    depth: u32,
}

const KEYS: &str = "port name primary/host primary/size replica/host replica/size spare/size labels/a labels/b \
                    nodes/0/host nodes/0/size nodes/1/size peer/host peer/size cert depth typo primary/typo nodes/0/typo";

/// One value of one source. No two have the same.
struct Given {
    key: &'static str,
    value: Value,
    layer: usize,
    is_ignored: bool,
    /// Whether it is in a list that is given as one value.
    is_in_list: bool,
    /// The name that it is written under, which may be an old one.
    written: &'static str,
}

const OLD_NAMES: [(&str, &str); 3] =
    [("port", "old/port"), ("spare/size", "spare/count"), ("nodes/0/size", "nodes/0/count")];

/// The variable of the process that has this value.
fn holder(value: &Value) -> String {
    format!("HOLDS_{}", plain(value))
}

fn entries(rng: &mut Rng, layer: usize) -> Vec<Given> {
    let mut given = Vec::new();
    for (key, number) in KEYS.split(' ').zip(100 * (layer + 1)..) {
        let follows_item = key == "nodes/1/size" && given.iter().any(|it: &Given| it.key.starts_with("nodes/0"));
        if rng.u8(..4) == 0 && (key != "nodes/1/size" || follows_item) || key == "peer/host" && rng.bool() {
            let is_text = ["name", "host", "cert"].iter().any(|end| key.ends_with(end)) || rng.u8(..40) == 0;
            let value = if is_text { json!(format!("v{number}")) } else { json!(number) };
            let written = OLD_NAMES.iter().find(|(new, _)| *new == key && rng.bool()).map_or(key, |(_, old)| old);
            given.push(Given { key, value, layer, is_ignored: false, is_in_list: false, written });
        }
    }
    given
}

fn document(given: &mut [Given]) -> Value {
    let mut tree = json!({});
    for given in given {
        *given.written.split('/').fold(&mut tree, |tree, key| &mut tree[key]) = given.value.clone();
        given.is_in_list = given.key.starts_with("nodes");
    }
    if let Some(nodes) = tree.get_mut("nodes") {
        *nodes = nodes.as_object().unwrap().values().cloned().collect();
    }
    tree
}

fn plain(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), Into::into)
}

fn add(layers: Layers<'static>, given: &mut [Given], at: usize, rng: &mut Rng, folder: &Folder) -> Layers<'static> {
    let name = format!("L{at}");
    let kind = rng.u8(..12);
    let variable = |key: &str| format!("{name}_{}", key.replace('/', "__").to_uppercase());
    let variables: Vec<_> = given.iter().map(|given| (variable(given.written), plain(&given.value))).collect();
    match kind {
        0 => layers.text(name + ".json", document(given).to_string()),
        1 => layers.text(name + ".toml", toml::to_string(&document(given)).unwrap()),
        2 => layers.text(name + ".yaml", serde_yaml::to_string(&document(given)).unwrap()),
        3 => layers.values(name, &document(given)),
        4 => variables
            .iter()
            .zip(given)
            .fold(layers, |layers, (it, given)| layers.set(given.written.replace('/', "."), &it.1)),
        5 => {
            let tables = document(given);
            layers.env_from(&name, tables.as_object().unwrap().iter().map(|(key, value)| (variable(key), plain(value))))
        }
        6 => {
            let lines: Vec<_> = variables.iter().map(|(name, text)| format!("OTHER=it's\n{name}={text}\n")).collect();
            layers.dotenv(folder.write(&name, lines.concat()), &name)
        }
        7 => {
            folder.write(&format!("{name}.d/a.json"), document(given).to_string());
            layers.files_in(folder.path(&format!("{name}.d")))
        }
        8 => {
            let mut text = document(given).to_string();
            for Given { value, .. } in given {
                text = text.replace(&format!(":{value}"), &format!(r#":"${{{}}}""#, holder(value)));
            }
            layers.text(name + ".json", text).expand_variables()
        }
        9 => given.iter().fold(layers, |layers, it| layers.variable(holder(&it.value), it.written.replace('/', "."))),
        10 => {
            // Only the present names of scalars have flags.
            let has_flag = |key: &str| !["labels", "nodes", "typo"].iter().any(|word| key.contains(word));
            given.iter_mut().for_each(|given| (given.is_ignored, given.written) = (!has_flag(given.key), given.key));
            let flag = |given: &Given| format!("--{}={}", given.key.replace('/', "."), plain(&given.value));
            let arguments = Vec::from_iter(given.iter().filter(|given| !given.is_ignored).map(flag));
            layers.flags(&typed::<Config>(&Vec::from_iter(arguments.iter().map(String::as_str))))
        }
        _ => {
            given.iter_mut().for_each(|given| given.is_ignored = given.key.starts_with("labels"));
            layers.env_from(&name, variables).ignore_variables([variable("labels") + "*"])
        }
    }
}

/// Whether an issue is about the key, or about the table or list that holds it.
fn names(report: &Report, key: &str) -> bool {
    report.iter().any(|issue| {
        let pointer = issue.path().pointer();
        !matches!(issue.code(), "overridden" | "deprecated")
            && !pointer.is_empty()
            && format!("/{key}/").starts_with(&(pointer + "/"))
    })
}

fn check_explanation(loaded: &Loaded<Config>, seed: u64) {
    let value = json!(**loaded);
    let explanation = loaded.explain();
    let mut listed = Vec::new();
    for line in explanation.lines() {
        let (path, rest) = line.split_once(" = ").unwrap();
        let (said, origin) = rest.rsplit_once(" (").unwrap();
        let pointer = format!("/{}", path.replace(['.', '['], "/").replace(']', ""));
        let found = value.pointer(&pointer).unwrap_or(&Value::Null);
        assert_eq!(&serde_json::from_str::<Value>(said).unwrap(), found, "seed {seed}: {line}");
        assert_eq!(format!("{})", loaded.origin(path).unwrap()), origin, "seed {seed}: {line}");
        listed.push(pointer);
    }
    for pointer in KEYS.split(' ').map(|key| format!("/{key}")).filter(|key| value.pointer(key).is_some()) {
        assert!(listed.contains(&pointer), "seed {seed}: {pointer} is not in\n{explanation}");
    }
}

#[test]
fn each_key_is_loaded_overridden_ignored_or_named() {
    let values = (100..520).flat_map(|number| [json!(number), json!(format!("v{number}"))]);
    if !is_run_with(values.map(|value| (holder(&value), plain(&value)))) {
        return;
    }
    let folder = Folder::new("accounting");
    let mut loads = 0;
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let merges = rng.bool();
        let mut all = Vec::new();
        let mut layers = if merges { Layers::new().merge_indexes() } else { Layers::new() };
        for at in 0..rng.usize(1..5) {
            let mut given = entries(&mut rng, at);
            layers = add(layers, &mut given, at, &mut rng, &folder);
            all.extend(given);
        }
        if rng.bool() {
            layers = layers.defaults(&Config { port: 1, ..Config::default() });
        }
        let loaded = match layers.load::<Config>() {
            Ok(loaded) => loaded,
            Err(report) => {
                let is_wrong = |it: &Given| it.key == "peer/size" || it.value.is_string() && names(&report, it.written);
                assert!(all.iter().any(is_wrong), "seed {seed}: {report}");
                continue;
            }
        };
        let value = json!(*loaded);
        let warnings = loaded.warnings();
        let is_replaced = warnings.iter().any(|it| it.code() == "overridden" && it.path().pointer() == "/nodes");
        for given in all.iter().filter(|given| !given.is_ignored) {
            let overrides = |later: &Given| {
                let replaces_list = later.is_in_list || is_replaced && later.key.starts_with("nodes");
                later.layer > given.layer
                    && !later.is_ignored
                    && (later.key == given.key || given.key.starts_with("nodes") && replaces_list)
            };
            let is_loaded = value.pointer(&format!("/{}", given.key)) == Some(&given.value);
            let is_told = |it: &Issue| it.code() == "deprecated" && it.path().pointer()[1..] == *given.written;
            let is_untold = given.written != given.key && !warnings.iter().any(is_told);
            assert!(!(is_loaded && is_untold), "seed {seed}: {} is not warned of\n{warnings}", given.written);
            assert!(
                is_loaded || all.iter().any(overrides) || names(warnings, given.key),
                "seed {seed}: {} = {} is not in {value}\n{warnings}",
                given.key,
                given.value
            );
        }
        check_explanation(&loaded, seed);
        assert_eq!(&layers.warnings::<Config>(), warnings, "seed {seed}");
        loads += 1;
    }
    assert!(loads > 300, "{loads}");
}

#[test]
fn a_template_has_the_defaults_that_would_be_loaded() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let mut given = entries(&mut rng, 0);
        given
            .retain(|it| ["port", "name", "primary/", "replica/", "labels/"].iter().any(|key| it.key.starts_with(key)));
        given.iter_mut().for_each(|given| given.written = given.key);
        let layers = Layers::new().defaults(&document(&mut given));
        let (Ok(loaded), schema) = (layers.load::<Config>(), layers.schema::<Config>()) else { continue };
        let value = json!(*loaded);
        let page = schema.to_markdown("APP");
        for path in ["port", "name", "primary.host", "primary.size", "replica.host", "replica.size", "labels"] {
            let row = page.lines().find(|row| row.starts_with(&format!("| `{path}` |"))).unwrap();
            let said = row.split(" | ").nth(3).unwrap().trim_matches('`').replace("none", "null");
            let found = value.pointer(&format!("/{}", path.replace('.', "/"))).unwrap();
            assert_eq!(&serde_json::from_str::<Value>(&said).unwrap(), found, "seed {seed}: {row}");
        }
        for (name, text) in [("a.toml", schema.to_toml_template()), ("a.yaml", schema.to_yaml_template())] {
            assert_eq!(json!(*layers.clone().text(name, text).load::<Config>().unwrap()), value, "seed {seed}");
        }
    }
}
