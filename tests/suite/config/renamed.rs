//! `renamed_from`.

use super::{Folder, faults};
use serde::Deserialize;
use validate_core::{Decoder, Layers, Validate};

#[derive(Debug, Default, Deserialize, Validate)]
#[serde(default, deny_unknown_fields)]
struct Config {
    #[validate(renamed_from = "http")]
    server: Server,
    db: Option<Db>,
    name: String,
}

#[derive(Debug, Default, Deserialize, Validate)]
#[serde(default)]
struct Server {
    #[validate(max = 64, renamed_from = "threads", renamed_from = "numThreads", renamed_from = "/legacy/pool/size")]
    workers: u8,
    port: u16,
}

#[derive(Debug, Deserialize, Validate)]
struct Db {
    #[validate(renamed_from = "/db")]
    url: String,
}

/// The number of workers, and the warnings.
fn workers(layers: Layers<'_>) -> (u8, String) {
    let config = layers.decoder(Decoder::new().strict()).load::<Config>().unwrap_or_else(|report| panic!("{report}"));
    (config.server.workers, config.warnings().to_string())
}

fn toml(text: &str) -> Layers<'static> {
    Layers::new().text("a.toml", text)
}

fn variable(name: &str, text: &str) -> Layers<'static> {
    Layers::new().env_from("APP", [(name, text)])
}

#[test]
fn an_old_key_is_read_with_a_warning_that_names_the_new_one() {
    let folder = Folder::new("renamed");
    for (layers, warning) in [
        (toml("server.threads = 4"), "a.toml:1:8: server.threads: has been renamed to workers"),
        (toml("http.workers = 4"), "a.toml:1:1: http: has been renamed to server"),
        (toml("[legacy.pool]\nsize = 4"), "a.toml:2:1: legacy.pool.size: has been renamed to server.workers"),
        (
            Layers::new().text("a.yaml", "server:\nlegacy: {pool: {size: 4}}"),
            "a.yaml:2:17: legacy.pool.size: has been renamed to server.workers",
        ),
        (
            Layers::new().text("a.json", r#"{"legacy": {"pool": {"size": 4}}, "server": {"port": 1}}"#),
            "a.json:1:22: legacy.pool.size: has been renamed to server.workers",
        ),
        (
            variable("APP_LEGACY", r#"{"pool": {"size": 4}}"#),
            "legacy.pool.size: has been renamed to server.workers (APP_LEGACY)",
        ),
        (Layers::new().set("server.threads", "4"), "--set server.threads: server.threads: has been renamed to workers"),
        (
            variable("APP_SERVER__NUM_THREADS", "4"),
            "server.numThreads: has been renamed to workers; set APP_SERVER__WORKERS instead (APP_SERVER__NUM_THREADS)",
        ),
        (variable("APP_SERVER", r#"{"threads": 4}"#), "server.threads: has been renamed to workers (APP_SERVER)"),
        (
            variable("APP_LEGACY__POOL__SIZE_FILE", &folder.write("n", "4")),
            "legacy.pool.size: has been renamed to server.workers; set APP_SERVER__WORKERS_FILE instead \
             (APP_LEGACY__POOL__SIZE_FILE)",
        ),
    ] {
        assert_eq!(layers.warnings::<Config>().iter().map(|issue| issue.code()).collect::<Vec<_>>(), ["deprecated"]);
        assert_eq!(workers(layers), (4, warning.into()));
    }
}

#[test]
fn a_later_source_wins_under_either_name() {
    assert_eq!(workers(toml("server.workers = 1").set("legacy.pool.size", "2")).0, 2);
    let (count, warnings) = workers(toml("http.threads = 1").set("server.workers", "2"));
    assert_eq!((count, warnings.lines().count()), (2, 2));
}

#[test]
fn both_names_in_one_source_are_a_fault() {
    for (layers, fault) in [
        (
            toml("server = {workers = 1, threads = 1}"),
            "a.toml:1:24: server.threads: is an old name of workers, which is given too",
        ),
        (
            toml("legacy.pool.size = 1\nserver.workers = 2"),
            "a.toml:1:13: legacy.pool.size: is an old name of server.workers, which is given too",
        ),
        (
            Layers::new().env_from("APP", [("APP_SERVER__THREADS", "1"), ("APP_SERVER__WORKERS", "2")]),
            "server.threads: is an old name of workers, which is given too (APP_SERVER__THREADS)",
        ),
    ] {
        assert_eq!(faults::<Config>(layers), fault);
    }
}

#[test]
fn a_fault_has_the_name_that_was_written() {
    assert_eq!(faults::<Config>(toml("http.threads = 65")), "a.toml:1:16: http.threads: must be at most 64");
    assert_eq!(
        faults::<Config>(toml("[legacy.pool]\nsize = 65\nother = 1")),
        "a.toml:3:1: legacy.pool.other: is not a known field\na.toml:2:8: legacy.pool.size: must be at most 64"
    );
}

#[test]
fn a_value_may_become_a_table_of_its_old_name() {
    for (layers, warnings) in [
        (toml("db = 'x'"), 1),
        (variable("APP_DB", "x"), 1),
        (toml("db.url = 'x'"), 0),
        (variable("APP_DB", r#"{"url": "x"}"#), 0),
    ] {
        let config = layers.load::<Config>().unwrap();
        assert_eq!((&*config.db.as_ref().unwrap().url, config.warnings().len()), ("x", warnings));
    }
}

#[test]
fn a_key_moves_out_of_a_section_under_any_name_of_that() {
    #[derive(Debug, Default, Deserialize, Validate)]
    #[serde(default)]
    struct Moved {
        #[serde(alias = "web")]
        #[validate(renamed_from = "srv")]
        server: Closed,
        #[validate(renamed_from = "/server/log", renamed_from = "/legacy/log")]
        log_level: String,
    }

    #[derive(Debug, Default, Deserialize, Validate)]
    #[serde(default, deny_unknown_fields)]
    struct Closed {
        port: u16,
    }

    for layers in [
        toml("srv.log = 'x'"),
        toml("web = {log = 'x', port = 1}"),
        variable("APP_SRV__LOG", "x"),
        variable("APP_SRV", r#"{"log": "x"}"#),
    ] {
        assert_eq!(super::value::<Moved>(layers).log_level, "x");
    }
    assert_eq!(
        super::warnings::<Moved>(toml("[legacy]\na = 1\nb = 2")),
        "a.toml:2:1: legacy.a: is not a known field\na.toml:3:1: legacy.b: is not a known field"
    );
}
