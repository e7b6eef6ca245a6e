//! Loads a TOML, YAML or JSON file, and shows each fault in it as a snippet:
//! `cargo run --example config --features full -- examples/data/config-invalid.toml`

use serde::Deserialize;
use std::process::ExitCode;
use validate_core::Validate;

#[derive(Debug, Deserialize, Validate)]
#[serde(deny_unknown_fields)]
struct Config {
    #[validate(trim, min = 1)]
    name: String,
    server: Server,
    database: Database,
}

#[derive(Debug, Deserialize, Validate)]
#[serde(deny_unknown_fields)]
struct Server {
    #[validate(any(hostname, ip))]
    host: String,
    #[validate(min = 1)]
    port: u16,
    #[serde(default)]
    #[validate(each(url(schemes = ["https"])))]
    origins: Vec<String>,
}

#[derive(Deserialize, Validate)]
#[serde(deny_unknown_fields)]
struct Database {
    #[validate(min = 1)]
    user: String,
    #[validate(secret, min = 12)]
    password: String,
    #[serde(default = "default_pool_size")]
    #[validate(min = 1, max = 100)]
    pool_size: u32,
}

fn default_pool_size() -> u32 {
    8
}

impl std::fmt::Debug for Database {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Database").field("user", &self.user).field("pool_size", &self.pool_size).finish_non_exhaustive()
    }
}

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: config FILE");
        return ExitCode::from(2);
    };
    match validate_core::from_file::<Config>(path) {
        Ok(config) => {
            println!("{config:#?}");
            ExitCode::SUCCESS
        }
        Err(report) => {
            report.eprint();
            ExitCode::FAILURE
        }
    }
}
