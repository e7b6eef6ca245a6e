//! `Flags`.

use super::{Folder, faults, typed, value};
use clap::{CommandFactory, Parser};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::time::Duration;
use validate_core::{Flags, Layers, Validate};

#[derive(Debug, Default, Deserialize, Validate)]
#[serde(default)]
struct Config {
    /// Log each request.
    ///
    /// This paragraph is left out.
    verbose: bool,
    server: Server,
    store: Option<Store>,
    labels: BTreeMap<String, String>,
    mirrors: Vec<Server>,
    #[validate(secret)]
    token: String,
    version: u8,
    check: bool,
}

#[derive(Debug, Default, Deserialize, Validate)]
#[serde(default, rename_all = "camelCase")]
struct Server {
    #[validate(byte_size, max = 1 << 20)]
    max_body: u64,
    offset: i8,
    pauses: Vec<Duration>,
    hosts: Vec<String>,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Store {
    Memory { slots: u8 },
    Disk { path: String },
}

#[derive(Parser)]
#[command(version, name = "app")]
struct Cli {
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    settings: Flags<Config>,
    verbose: Option<String>,
}

fn file() -> Layers<'static> {
    Layers::new().text("a.toml", "verbose = true\nserver.hosts = ['x']\nstore = {kind = 'memory', slots = 1}")
}

fn with(arguments: &[&str]) -> Layers<'static> {
    file().flags(&typed::<Config>(arguments))
}

#[test]
fn only_what_was_typed_counts() {
    let config = value::<Config>(with(&[]));
    assert!(config.verbose && config.server.hosts == ["x"]);
    assert!(!value::<Config>(with(&["--verbose=false"])).verbose);

    let cli =
        Cli::parse_from(["app", "--verbose", "word", "--check", "--server.offset", "-3", "--server.max-body=1KiB"]);
    let config = Layers::new().flags(&cli.settings).load::<Config>().unwrap();
    assert!(config.verbose && cli.check && !config.check && cli.verbose.is_some());
    assert_eq!((config.server.offset, config.server.max_body), (-3, 1024));
    assert_eq!(config.origin("server.maxBody").unwrap().to_string(), "--server.max-body");
}

#[test]
fn a_list_has_the_items_of_each_time_that_it_is_typed() {
    let arguments = [
        "--server.hosts=a,b",
        r#"--server.hosts=["c,d"]"#,
        "--server.hosts=[::1]:80",
        "--server.pauses=1s",
        "--server.pauses=2m",
    ];
    let server = value::<Config>(with(&arguments)).server;
    assert_eq!(
        (server.hosts.join(" "), server.pauses),
        ("a b c,d [::1]:80".into(), [1, 120].map(Duration::from_secs).into())
    );
    assert!(value::<Config>(with(&["--server.hosts="])).server.hosts.is_empty());
}

#[test]
fn flags_switch_a_variant_together() {
    let store = value::<Config>(with(&["--store.path", "/p", "--store.kind", "DISK"])).store;
    assert_eq!(store, Some(Store::Disk { path: "/p".into() }));
}

#[test]
fn faults_name_their_flags() {
    let folder = Folder::new("flags");
    let layers = with(&["--server.max-body=2MB", "--server.offset=x", "--token-file", &folder.path("gone")]);
    assert_eq!(
        folder.tidy(faults::<Config>(layers)),
        "\
--token-file: token: the input cannot be read: …
--server.max-body: server.maxBody: must be at most 1 MiB
--server.offset: server.offset: must be an integer, not a string"
    );
    assert_eq!(value::<Config>(with(&["--token-file", &folder.write("token", "abc\n")])).token, "abc");
}

#[test]
fn help_has_each_scalar_and_list_of_scalars() {
    Cli::command().debug_assert();
    let help = Cli::command().term_width(0).render_help().to_string();
    let settings = help.split_once("Settings:").unwrap().1.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(
        settings.replace(" --", "\n--"),
        r#"--verbose[=<BOOL>] Log each request. Boolean, by default false.
--server.max-body <SIZE> Size, by default "0 B". Must be at most 1 MiB.
--server.offset <NUMBER> Integer, by default 0.
--server.pauses <DURATION> List of durations, by default [].
--server.hosts <VALUE> List of strings, by default [].
--store.kind <VALUE> Required string. Must be one of "memory", "disk".
--store.slots <NUMBER> Required integer. Only if kind is "memory".
--store.path <VALUE> Required string. Only if kind is "disk".
--token-file <FILE> String, with a default. Secret. Give the path of a file that holds it."#
    );
}

#[test]
fn keys_that_would_share_a_flag_keep_their_spelling() {
    #[derive(Debug, Deserialize, Validate)]
    struct Twins {
        #[serde(rename = "maxBody")]
        camel: u8,
        max_body: u8,
    }

    let twins = value::<Twins>(Layers::new().flags(&typed::<Twins>(&["--maxBody=1", "--max_body=2"])));
    assert_eq!((twins.camel, twins.max_body), (1, 2));
}
