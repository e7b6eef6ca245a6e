//! Layered config: a usual one beside figment and config-rs, and ten large layers.

use divan::{Bencher, black_box};
use figment::providers::{Format, Serialized, Toml};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use validate_core::{Layers, Validate};

fn main() {
    assert_eq!([usual::ours(), usual::figment(), usual::config_rs()].map(|config| config == usual::ours()), [true; 3]);
    divan::main();
}

/// Two TOML texts with 14 and 3 values, the environment, and one argument. Only ours checks rules.
mod usual {
    use super::*;

    const BASE: &str = r#"
name = "shop"
[server]
host = "127.0.0.1"
port = 8080
workers = 4
origins = ["https://example.com", "https://example.org"]
[database]
host = "db.internal"
port = 5432
user = "shop"
password = "correct horse battery"
pool = 16
[log]
level = "info"
json = true
file = "/var/log/shop.log"
keep = 7
"#;
    const LOCAL: &str = "[server]\nport = 8081\n[database]\npool = 2\n[log]\nlevel = \"debug\"\n";

    #[derive(Debug, PartialEq, Deserialize, Validate)]
    pub struct Config {
        #[validate(min = 1)]
        name: String,
        server: Server,
        database: Database,
        log: Log,
    }

    #[derive(Debug, PartialEq, Deserialize, Validate)]
    struct Server {
        #[validate(any(hostname, ip))]
        host: String,
        #[validate(min = 1)]
        port: u16,
        workers: u8,
        #[validate(each(starts_with = "https://"))]
        origins: Vec<String>,
    }

    #[derive(Debug, PartialEq, Deserialize, Validate)]
    struct Database {
        #[validate(hostname)]
        host: String,
        port: u16,
        user: String,
        #[validate(secret, min = 12)]
        password: String,
        #[validate(min = 1, max = 100)]
        pool: u32,
    }

    #[derive(Debug, PartialEq, Deserialize, Validate)]
    struct Log {
        #[validate(one_of = ["debug", "info"])]
        level: String,
        json: bool,
        file: String,
        keep: u8,
    }

    #[derive(Serialize)]
    struct Arguments {
        name: &'static str,
    }

    const ARGUMENTS: Arguments = Arguments { name: "test shop" };

    #[divan::bench]
    pub fn ours() -> Config {
        let layers = Layers::new().text("app.toml", black_box(BASE)).text("local.toml", LOCAL);
        layers.env("SHOP").values("command line", &ARGUMENTS).load::<Config>().unwrap().into_inner()
    }

    #[divan::bench]
    pub fn figment() -> Config {
        let layers = figment::Figment::from(Toml::string(black_box(BASE))).merge(Toml::string(LOCAL));
        let environment = figment::providers::Env::prefixed("SHOP_").split("__");
        layers.merge(environment).merge(Serialized::defaults(ARGUMENTS)).extract().unwrap()
    }

    #[divan::bench]
    pub fn config_rs() -> Config {
        let file = |text| config::File::from_str(text, config::FileFormat::Toml);
        let environment = config::Environment::with_prefix("SHOP").prefix_separator("_").separator("__");
        let layers = config::Config::builder().add_source(file(black_box(BASE))).add_source(file(LOCAL));
        let layers = layers.add_source(environment).set_override("name", ARGUMENTS.name).unwrap();
        layers.build().unwrap().try_deserialize().unwrap()
    }
}

/// Ten layers of that many keys each, in tables of 20. Half of a layer's keys override those of the one before.
#[divan::bench_group(sample_count = 30)]
mod ten_layers {
    use super::*;
    use std::ops::Range;

    const KEYS: [usize; 2] = [1_000, 10_000];
    const TABLE: usize = 20;

    type Tables = HashMap<String, HashMap<String, u32>>;

    fn layers(keys: usize, add: fn(Layers<'static>, Range<usize>) -> Layers<'static>) -> Layers<'static> {
        (0..10).map(|at| at * keys / 2..at * keys / 2 + keys).fold(Layers::new(), add)
    }

    fn run(bencher: Bencher, keys: usize, add: fn(Layers<'static>, Range<usize>) -> Layers<'static>) {
        let layers = layers(keys, add);
        let load = || layers.load::<Tables>().unwrap().into_inner();
        assert_eq!(load().values().map(HashMap::len).sum::<usize>(), keys * 11 / 2);
        bencher.bench_local(load);
    }

    #[divan::bench(args = KEYS)]
    fn toml(bencher: Bencher, keys: usize) {
        run(bencher, keys, |layers, keys| {
            let line = |key| format!("table{:04}.key{:02} = {key}\n", key / TABLE, key % TABLE);
            layers.text("layer.toml", keys.map(line).collect::<String>())
        });
    }

    #[divan::bench(args = KEYS)]
    fn json(bencher: Bencher, keys: usize) {
        run(bencher, keys, |layers, keys| {
            let mut tables = serde_json::json!({});
            keys.for_each(|key| {
                tables[format!("table{:04}", key / TABLE)][format!("key{:02}", key % TABLE)] = key.into()
            });
            layers.text("layer.json", tables.to_string())
        });
    }

    #[divan::bench(args = KEYS)]
    fn variables(bencher: Bencher, keys: usize) {
        run(bencher, keys, |layers, keys| {
            let variable =
                |key: usize| (format!("APP_TABLE{:04}__KEY{:02}", key / TABLE, key % TABLE), key.to_string());
            layers.env_from("APP", keys.map(variable))
        });
    }

    /// All keys in one table, which is the worst case for the processor's caches.
    #[divan::bench(args = KEYS)]
    fn one_table(bencher: Bencher, keys: usize) {
        let layers = layers(keys, |layers, keys| {
            layers.text("layer.toml", keys.map(|key| format!("key{key:06} = {key}\n")).collect::<String>())
        });
        let load = || layers.load::<HashMap<String, u32>>().unwrap().into_inner();
        assert_eq!(load().len(), keys * 11 / 2);
        bencher.bench_local(load);
    }
}
