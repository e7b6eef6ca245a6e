//! A value that is split at random over layers loads as the whole value.

use fastrand::Rng;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{Layers, Validate};

#[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
#[serde(rename_all = "camelCase")]
struct Node {
    display_name: String,
    weight: i32,
    ratio: Option<f64>,
    ports: Vec<u16>,
    limits: BTreeMap<String, bool>,
    store: Store,
    #[serde(flatten)]
    extra: Extra,
    child: Option<Box<Node>>,
}

#[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
#[serde(tag = "kind")]
enum Store {
    Disk { path: String, size: u8 },
    Cloud { bucket: String },
}

#[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
struct Extra {
    note: String,
    level: u8,
}

fn node(rng: &mut Rng, levels: usize) -> Node {
    let text = |rng: &mut Rng| ["", "7", "true", "a,b", "[1]", "null", " é\"\n"][rng.usize(..7)].to_owned();
    Node {
        display_name: text(rng),
        weight: rng.i32(..),
        ratio: rng.bool().then(|| f64::from(rng.i8(..)) / 8.0),
        ports: (0..rng.usize(..3)).map(|_| rng.u16(..)).collect(),
        limits: (0..rng.usize(1..4)).map(|at| (format!("key{at}"), rng.bool())).collect(),
        store: if rng.bool() {
            Store::Cloud { bucket: text(rng) }
        } else {
            Store::Disk { path: text(rng), size: rng.u8(..) }
        },
        extra: Extra { note: text(rng), level: rng.u8(..) },
        child: (levels > 0 && rng.bool()).then(|| node(rng, levels - 1).into()),
    }
}

type Leaf = (Vec<String>, Value);

fn leaves(value: &Value, path: &[String]) -> Vec<Leaf> {
    match value {
        Value::Null => Vec::new(),
        Value::Object(entries) => {
            entries.iter().flat_map(|(key, value)| leaves(value, &[path, std::slice::from_ref(key)].concat())).collect()
        }
        leaf => vec![(path.to_vec(), leaf.clone())],
    }
}

/// Adds the leaves in a random kind of source. Gives what the origin of each then begins with.
fn add(layers: Layers<'static>, leaves: &[Leaf], at: usize, rng: &mut Rng) -> (Layers<'static>, String) {
    let mut tree = json!({});
    for (path, value) in leaves {
        *path.iter().fold(&mut tree, |tree, key| &mut tree[key]) = value.clone();
    }
    let has_commas = rng.bool();
    let flat = |value: &Value| match value {
        Value::String(text) => text.clone(),
        Value::Array(_) if has_commas => value.to_string().trim_matches(['[', ']']).into(),
        other => other.to_string(),
    };
    let name = format!("L{at}");
    let layers = match rng.u8(..6) {
        0 => layers.text(format!("{name}.json"), tree.to_string()),
        1 => layers.text(format!("{name}.yaml"), tree.to_string()),
        2 => layers.text(format!("{name}.toml"), toml::to_string(&tree).unwrap()),
        3 => layers.values(&name, &tree),
        4 => {
            let variable = |(path, value): &Leaf| (format!("{name}_{}", path.join("__").to_uppercase()), flat(value));
            layers.env_from(&name, leaves.iter().map(variable))
        }
        _ => {
            let set = |layers: Layers<'static>, (path, value): &Leaf| layers.set(path.join("."), flat(value));
            return (leaves.iter().fold(layers, set), "--set".into());
        }
    };
    (layers, name)
}

#[test]
fn a_value_split_over_layers_loads_as_the_whole() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let (whole, count) = (node(&mut rng, 2), rng.usize(1..6));
        let (mut shares, mut last) = (vec![Vec::new(); count], Vec::new());
        for (path, value) in leaves(&json!(whole), &[]) {
            let at = rng.usize(..count);
            // An overridden value is not judged, whatever it is. Another tag would be another variant.
            if at > 0 && rng.bool() && path.last().unwrap() != "kind" {
                let decoy = [json!("x"), json!(-1), json!([1, 2, 3, 4])][rng.usize(..3)].clone();
                shares[rng.usize(..at)].push((path.clone(), decoy));
            }
            last.push((path.join("."), at));
            shares[at].push((path, value));
        }
        let (mut layers, mut names) = (Layers::new(), Vec::new());
        for (at, share) in shares.iter().enumerate() {
            let name;
            (layers, name) = add(layers, share, at, &mut rng);
            names.push(name);
        }
        let loaded = layers.load::<Node>().unwrap_or_else(|report| panic!("seed {seed}: {report}"));
        assert_eq!((&*loaded, loaded.warnings().to_string()), (&whole, String::new()), "seed {seed}");
        for (path, at) in last {
            let origin = loaded.origin(&path).unwrap().to_string();
            assert!(origin.starts_with(&names[at]), "seed {seed}: {path} from {origin}");
        }
    }
}
