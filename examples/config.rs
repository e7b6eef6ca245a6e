//! A service's start-up: files, `.env`, variables and flags make one checked config. `pool/lib.rs` is its library.
//!
//! ```text
//! cargo run --example config --features full -- --help
//! cargo run --example config --features full -- -c examples/data/config.toml --database.timeout 5s --explain
//! cargo run --example config --features full -- -c examples/data/config-invalid.toml -c examples/data/config-local.yaml --check
//! cargo run --example config --features full -- --sample toml
//! ```

use clap::{ArgGroup, Parser, ValueEnum};
use serde::{Deserialize, Serialize};
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;
use validate_core::{Flags, Layers, Report, Valid, Validate};

/// The shop's settings.
#[derive(Debug, Deserialize, Validate)]
struct Config {
    /// The name in logs and on error pages.
    #[validate(trim, min = 1)]
    name: String,
    /// Log each request.
    #[serde(default)]
    verbose: bool,
    #[serde(default)]
    server: Server,
    database: Valid<pool::Config>,
}

/// Where requests come in.
#[derive(Debug, Deserialize, Serialize, Validate)]
#[serde(default)]
struct Server {
    /// The address to listen on.
    #[validate(any(hostname, ip))]
    host: String,
    /// The port to listen on.
    #[validate(min = 1, renamed_from = "/port")]
    port: u16,
    /// The sites whose pages may call this one.
    #[validate(each(url(schemes = ["https"])))]
    origins: Vec<String>,
    /// The largest body that a request may have.
    #[validate(byte_size, max = 100_000_000)]
    max_body: u64,
    /// How long an idle connection stays open.
    keep_alive: Duration,
}

impl Default for Server {
    fn default() -> Self {
        let keep_alive = Duration::from_secs(75);
        Self { host: "127.0.0.1".into(), port: 8080, origins: Vec::new(), max_body: 2_000_000, keep_alive }
    }
}

/// Runs the shop.
///
/// Its settings come from the files, then `.env`, then the variables that begin with SHOP_, and then these flags. In a
/// file, `${NAME}` stands for a variable. PGPASSWORD gives the database's password.
#[derive(Parser)]
#[command(name = "shop", group = ArgGroup::new("action"))]
struct Cli {
    /// A TOML, YAML or JSON file. Each overrides those before it
    #[arg(short, long, value_name = "FILE")]
    config: Vec<PathBuf>,
    /// A folder of such files, which come after those, in the order of their names
    #[arg(long, value_name = "DIR", default_value = "shop.d")]
    config_dir: PathBuf,
    /// A file of variables, which need not exist
    #[arg(long, value_name = "FILE", default_value = ".env")]
    env_file: PathBuf,
    /// Print every fault and every warning, and exit
    #[arg(long, group = "action")]
    check: bool,
    /// Print each value and where it came from, and exit
    #[arg(long, group = "action")]
    explain: bool,
    /// Print a file to fill in, or a reference of the settings, and exit
    #[arg(long, group = "action", value_name = "FORMAT", num_args = 0..=1, default_missing_value = "toml")]
    sample: Option<Format>,
    /// Print the JSON Schema of a file, for editors, and exit
    #[arg(long, group = "action")]
    schema: bool,
    #[command(flatten)]
    settings: Flags<Config>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Toml,
    Yaml,
    Markdown,
}

impl Cli {
    fn layers(&self) -> Layers<'static> {
        let files = self.config.iter().fold(Layers::new(), Layers::file).files_in(&self.config_dir).expand_variables();
        files
            .dotenv(&self.env_file, "SHOP")
            .variable("PGPASSWORD", "database.password")
            .env("SHOP")
            .flags(&self.settings)
    }
}

/// What to print, or else the faults. `warnings` gets the warnings in either case.
fn run(cli: &Cli, warnings: &mut Report) -> Result<String, Report> {
    let layers = cli.layers();
    if cli.schema {
        return Ok(format!("{:#}", layers.file_schema::<Config>().to_json_schema()));
    }
    if let Some(format) = cli.sample {
        let schema = layers.schema::<Config>();
        return Ok(match format {
            Format::Toml => schema.to_toml_template(),
            Format::Yaml => schema.to_yaml_template(),
            Format::Markdown => schema.to_markdown("SHOP"),
        });
    }
    let config = layers.load::<Config>().inspect_err(|faults| {
        // A misspelt key is among the faults already, if the value that was meant is missing.
        warnings.extend(layers.warnings::<Config>().into_iter().filter(|it| !faults.iter().any(|fault| fault == it)));
    })?;
    *warnings = config.warnings().clone();
    if cli.check {
        return Ok("The config is valid.".into());
    }
    if cli.explain {
        return Ok(config.explain());
    }
    let Config { name, verbose, server, database } = &*config;
    let log = if *verbose { "every request" } else { "only errors" };
    Ok(format!(
        "{name:?} would listen on {}:{}, log {log}, and open {}",
        server.host,
        server.port,
        pool::connect(database)
    ))
}

fn main() -> ExitCode {
    let mut warnings = Report::new();
    let result = run(&Cli::parse(), &mut warnings);
    warnings.eprint();
    match result.map(|output| writeln!(std::io::stdout(), "{}", output.trim_end())) {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(_)) => ExitCode::FAILURE,
        Err(faults) => {
            faults.eprint();
            ExitCode::FAILURE
        }
    }
}

#[test]
fn check_gives_all_faults_and_all_warnings() {
    let cli = Cli::parse_from(["shop", "-c", "data/config-invalid.toml", "-c", "data/config-local.yaml", "--check"]);
    let mut warnings = Report::new();
    let faults = run(&cli, &mut warnings).unwrap_err();
    let summary = |report: &Report| Vec::from_iter(report.iter().map(|it| format!("{} {}", it.path(), it.code())));
    assert_eq!(
        summary(&warnings),
        ["server.prot unknown_field", "database.connections deprecated", "database.connections too_large"]
    );
    assert_eq!(
        summary(&faults),
        [
            "server.port invalid_type",
            "database.user missing",
            "database.password too_short",
            "database.buffer invalid_value"
        ]
    );
}

#[test]
fn the_picture_in_the_readme_is_up_to_date() {
    let layers = Layers::new().file("data/shop.toml").env_from("SHOP", [("SHOP_DATABASE__TIMEOUT", "30")]);
    let printed = layers.load::<Config>().unwrap_err().render().replace("data/", "");
    // Each piece of the picture's text stands between two tags.
    let pieces = include_str!("../docs/config-error.svg").split('<').filter_map(|piece| piece.split_once('>'));
    let drawn = pieces.map(|(_, text)| text).collect::<String>().replace("&gt;", ">");
    assert!(drawn.trim_end().ends_with(&printed), "run examples/picture, to draw:\n{printed}");
}
