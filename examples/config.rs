//! A service's start-up: files, `.env`, variables and arguments make one checked config.
//!
//! ```text
//! cargo run --example config --features full -- --config examples/data/config.toml --explain
//! cargo run --example config --features full -- -c examples/data/config.toml -c examples/data/config-local.yaml
//! cargo run --example config --features full -- --template toml
//! ```

use clap::{Parser, ValueEnum};
use serde::{Deserialize, Serialize};
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use validate_core::{Layers, Schema, Validate};

/// Stands for a library, which states the rules of its own settings and reads no file or variable.
mod pool {
    use secrecy::{ExposeSecret, SecretString};
    use serde::Deserialize;
    use std::time::Duration;
    use validate_core::{Issue, Validate, rules};

    /// The database, and the connections to it.
    #[derive(Debug, Deserialize, Validate)]
    pub struct Config {
        /// The account to sign in as.
        #[validate(min = 1)]
        user: String,
        /// Its password, of at least 12 characters.
        #[validate(custom = long_enough)]
        password: SecretString,
        /// How many connections are kept open.
        #[serde(default = "default_size")]
        #[validate(min = 1, max = 100)]
        pool_size: u32,
        /// How long to wait for a connection, such as `2min`. The default is `30s`.
        #[serde(default = "default_timeout", with = "humantime_serde")]
        #[validate(custom = not_zero)]
        timeout: Duration,
    }

    fn default_size() -> u32 {
        8
    }

    fn default_timeout() -> Duration {
        Duration::from_secs(30)
    }

    fn long_enough(password: &SecretString) -> Result<(), Issue> {
        rules::min(password.expose_secret(), 12)
    }

    fn not_zero(timeout: &Duration) -> Result<(), Issue> {
        if timeout.is_zero() { Err(Issue::new("too_small").with_message("must be longer than 0s")) } else { Ok(()) }
    }

    impl Config {
        pub fn summary(&self) -> String {
            format!("{} connections as {:?}, with a timeout of {:?}", self.pool_size, self.user, self.timeout)
        }
    }
}

/// The shop's settings.
#[derive(Debug, Deserialize, Validate)]
struct Config {
    /// The name in logs and on error pages.
    #[validate(trim, min = 1)]
    name: String,
    #[serde(default)]
    server: Server,
    database: pool::Config,
}

/// Where requests come in.
#[derive(Debug, Deserialize, Serialize, Validate)]
#[serde(default)]
struct Server {
    /// The address to listen on.
    #[validate(any(hostname, ip))]
    host: String,
    /// The port to listen on.
    #[validate(min = 1)]
    port: u16,
    /// The sites whose pages may call this one.
    #[validate(each(url(schemes = ["https"])))]
    origins: Vec<String>,
    /// Has no effect.
    #[validate(deprecated = "there is a worker for each core")]
    workers: Option<u8>,
}

impl Default for Server {
    fn default() -> Self {
        Self { host: "127.0.0.1".into(), port: 8080, origins: Vec::new(), workers: None }
    }
}

/// Loads the shop's config: the files, then `.env`, the variables that begin with SHOP_, and these arguments.
#[derive(Parser)]
struct Arguments {
    /// A TOML, YAML or JSON file. Each overrides those before it
    #[arg(short, long, value_name = "FILE")]
    config: Vec<PathBuf>,
    /// A file of variables, which need not exist
    #[arg(long, value_name = "FILE", default_value = ".env")]
    env_file: PathBuf,
    /// One value, such as server.port=81
    #[arg(long, value_name = "PATH=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
    #[command(flatten)]
    overrides: Overrides,
    /// Print each value and where it came from
    #[arg(long)]
    explain: bool,
    /// Print a file to fill in, or a reference of the settings
    #[arg(long, value_name = "FORMAT")]
    template: Option<Format>,
}

#[derive(clap::Args, Serialize)]
struct Overrides {
    /// The name in logs and on error pages
    #[arg(long)]
    name: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Toml,
    Yaml,
    Markdown,
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(path, value)| (path.into(), value.into())).ok_or("expected PATH=VALUE")
}

fn run(arguments: Arguments) -> Result<String, validate_core::Report> {
    if let Some(format) = arguments.template {
        let schema = Schema::of::<Config>();
        return Ok(match format {
            Format::Toml => schema.to_toml_template(),
            Format::Yaml => schema.to_yaml_template(),
            Format::Markdown => schema.to_markdown("SHOP"),
        });
    }
    let layers = arguments.config.iter().fold(Layers::new(), Layers::file);
    let layers = layers.dotenv(arguments.env_file, "SHOP").env("SHOP").values("command line", &arguments.overrides);
    let config =
        arguments.set.into_iter().fold(layers, |layers, (path, text)| layers.set(path, text)).load::<Config>()?;
    if !config.warnings().is_empty() {
        config.warnings().eprint();
    }
    let Config { name, server, database } = &*config;
    Ok(match arguments.explain {
        true => config.explain(),
        false => format!("{name:?} would listen on {}:{}, and open {}", server.host, server.port, database.summary()),
    })
}

fn main() -> ExitCode {
    match run(Arguments::parse()).map(|output| writeln!(std::io::stdout(), "{}", output.trim_end())) {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(_)) => ExitCode::FAILURE,
        Err(report) => {
            report.eprint();
            ExitCode::FAILURE
        }
    }
}
