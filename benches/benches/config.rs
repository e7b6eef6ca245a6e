//! Layered config: a usual one beside figment and config-rs, and ten large layers.

use divan::black_box;
use figment::providers::{Format, Serialized, Toml};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use validate_core::{Layers, Validate};

fn main() {
    if let [_, flag, kind, keys] = &std::env::args().collect::<Vec<_>>()[..]
        && flag == "--once"
    {
        return ten_layers::once(kind, keys.parse().unwrap());
    }
    assert_eq!([usual::ours(), usual::figment(), usual::config_rs()].map(|config| config == usual::ours()), [true; 3]);
    divan::main();
    ten_layers::compare();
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

/// Ten layers of that many keys each. Half of a layer's keys override those of the one before.
mod ten_layers {
    use super::*;
    use std::ops::Range;
    use std::process::Command;
    use std::time::Instant;

    const KINDS: [&str; 4] = ["toml", "json", "variables", "one_table"];
    const TABLE: usize = 20;

    /// The keys are in tables of 20, or all in one, which is the worst case for the processor's caches.
    fn add(layers: Layers<'static>, kind: &str, keys: Range<usize>) -> Layers<'static> {
        let names = |key: usize| (format!("table{:04}", key / TABLE), format!("key{:02}", key % TABLE), key);
        let toml = |line: &dyn Fn(usize) -> String| keys.clone().map(line).collect::<String>();
        match kind {
            "toml" => layers.text("layer.toml", toml(&|key| format!("{}.{} = {key}\n", names(key).0, names(key).1))),
            "one_table" => layers.text("layer.toml", toml(&|key| format!("all.key{key:06} = {key}\n"))),
            "json" => {
                let mut tables = serde_json::json!({});
                keys.map(names).for_each(|(table, name, key)| tables[table][name] = key.into());
                layers.text("layer.json", tables.to_string())
            }
            _ => {
                let variable = |(table, name, key)| (format!("APP_{table}__{name}").to_uppercase(), format!("{key}"));
                layers.env_from("APP", keys.map(names).map(variable))
            }
        }
    }

    /// The milliseconds that it takes to load them.
    fn load(kind: &str, keys: usize) -> f64 {
        let ranges = (0..10).map(|at| at * keys / 2..at * keys / 2 + keys);
        let layers = ranges.fold(Layers::new(), |layers, keys| add(layers, kind, keys));
        let start = Instant::now();
        let tables = layers.load::<HashMap<String, HashMap<String, u32>>>().unwrap().into_inner();
        let time = start.elapsed().as_secs_f64() * 1e3;
        assert_eq!(tables.values().map(HashMap::len).sum::<usize>(), keys * 11 / 2);
        time
    }

    /// The child's part. The small load brings in the code and builds what is kept for the life of the program.
    pub fn once(kind: &str, keys: usize) {
        load(kind, TABLE);
        println!("{}", load(kind, keys));
    }

    /// Each load gets a process of its own, as a program's config does. In a shared one, the allocator would hand
    /// the small load memory that is mapped already, and the large one fresh pages that each cost a fault.
    pub fn compare() {
        for kind in KINDS {
            let measure = |keys: &str| {
                let output = Command::new(std::env::current_exe().unwrap()).args(["--once", kind, keys]).output();
                String::from_utf8_lossy(&output.unwrap().stdout).trim().parse::<f64>().unwrap()
            };
            let mut rounds: Vec<_> = (0..25).map(|_| ["1000", "10000"].map(measure)).collect();
            rounds.sort_by(|a, b| (a[1] / a[0]).total_cmp(&(b[1] / b[0])));
            let [small, large] = rounds[rounds.len() / 2];
            println!(
                "ten layers, {kind}: 10,000 keys take {:.1} times as long as 1,000 ({large:.0} ms)",
                large / small
            );
        }
    }
}
