//! Faults, warnings, origins and explanations.

use super::{App, Server, base, faults, warnings};
use miette::Diagnostic;
use serde::Deserialize;
use serde_json::json;
use validate_core::{Catalog, Decoder, Layers, Report, Validate};

fn faulty() -> Report {
    Layers::new()
        .text("app.toml", "[server]\nhost = 'a'\nport = 0\n")
        .text("app.local.yaml", "database: {password: overridden, pool: many}\n")
        .env_from("APP", [("APP_DATABASE__PASSWORD", "hunter2")])
        .decoder(Decoder::new().include_values())
        .load::<App>()
        .unwrap_err()
}

#[test]
fn every_fault_names_its_source() {
    let report = faulty();
    let lines = "\
app.toml:3:8: server.port: must be at least 1
database.password: must be at least 12 characters long (APP_DATABASE__PASSWORD)
app.local.yaml:1:40: database.pool: must be an integer, not a string";
    assert_eq!([report.to_string(), format!("{report:#}")], [lines; 2]);
    assert_eq!(json!(report)["issues"][0]["params"], json!({"min": 1, "value": 0, "source": "app.toml"}));
    assert_eq!(serde_json::from_value::<Report>(json!(report)).unwrap(), report);
    assert!(Catalog::new().localize(&report, "de").to_string().starts_with("app.toml:3:8: server.port: muss"));
    assert!(!format!("{report:?}").contains("hunter2"));
}

#[test]
fn each_snippet_is_drawn_from_its_own_file() {
    assert_eq!(
        faulty().render(),
        "\
error[too_small]: server.port: must be at least 1
 --> app.toml:3:8
  |
3 | port = 0
  |        ^

error[too_short]: database.password: must be at least 12 characters long (APP_DATABASE__PASSWORD)

error[invalid_type]: database.pool: must be an integer, not a string
 --> app.local.yaml:1:40
  |
1 | database: {password: **********, pool: many}
  |                                        ^^^^"
    );
    let name = |related: &dyn Diagnostic| {
        let span = *related.labels().unwrap().next().unwrap().inner();
        related.source_code().unwrap().read_span(&span, 0, 0).unwrap().name().unwrap().to_owned()
    };
    assert_eq!(faulty().related().unwrap().map(name).collect::<Vec<_>>(), ["app.toml", "app.local.yaml"]);
}

#[test]
fn a_missing_value_says_what_would_supply_it() {
    let layers = Layers::new().text("app.toml", "\n[server]");
    assert_eq!(faults::<App>(layers.clone()), "app.toml:2:1: server.port: is required");
    assert_eq!(
        faults::<App>(layers.env_from("APP", [("APP_DATABASE__POOL", "1")])),
        "app.toml:2:1: server.port: is required (APP_SERVER__PORT)\ndatabase.password: is required (APP_DATABASE__PASSWORD)"
    );
    assert_eq!(
        faults::<App>(Layers::new().env_from("APP", [("HOME", "/")])),
        "server.port: is required (APP_SERVER__PORT)"
    );
}

#[test]
fn a_fault_has_the_senders_name_or_is_the_defaults() {
    assert_eq!(
        faults::<App>(base().text("b.json", r#"{"server": {"address": 1}}"#)),
        "b.json:1:24: server.address: must be a string, not a number"
    );
    assert_eq!(
        faults::<App>(base().text("b.json", r#"{"server": {"address": "a", "host": "b"}}"#)),
        "b.json:1:29: server.host: is given more than once"
    );
    #[derive(Debug, Deserialize, Validate)]
    struct Pool {
        #[serde(default)]
        #[validate(min = 1)]
        size: u8,
    }
    assert_eq!(faults::<Pool>(Layers::new().text("a.toml", "")), "default: size: the default must be at least 1");
}

#[test]
fn a_table_and_a_scalar_for_one_key_name_the_wrong_one() {
    assert_eq!(
        faults::<App>(base().text("b.yaml", "server: 5")),
        "b.yaml:1:9: server: must be an object, not a number"
    );
    assert_eq!(
        faults::<App>(base().env_from("APP", [("APP_SERVER__PORT__TCP", "1")])),
        "server.port: must be an integer, not an object (APP_SERVER__PORT__TCP)"
    );
    let between = base().text("b.yaml", "server: 5");
    assert_eq!(
        warnings::<App>(between.clone().set("server.port", "1")),
        "b.yaml:1:9: server: must be an object, not a number"
    );
    assert_eq!(
        faults::<App>(between.set("server.host", "b")),
        "b.yaml:1:9: server: must be an object, not a number\nserver.port: is required"
    );
    assert_eq!(faults::<App>(base().text("b.json", "7")), "b.json:1:1: must be an object, not a number");
}

#[test]
fn unknown_and_deprecated_keys_are_warnings() {
    let env = [("APP_SERVER_PORT", "81"), ("APP_SERVER__LISTEN", "1"), ("APP_SERVER__HOTS", "b"), ("APP_X", "1")];
    let layers = base().text("b.toml", "[server]\nprot = 81\nlisten = 2").env_from("APP", env);
    let config = layers.load::<App>().unwrap();
    assert_eq!(config.server.port, 80);
    assert_eq!(
        config.warnings().to_string(),
        r#"b.toml:2:1: server.prot: is not a known field; did you mean "port"?
b.toml:3:1: server.listen: is deprecated: use `port`
server_port: is not a known field; did you mean "APP_SERVER__PORT"? (APP_SERVER_PORT)
server.hots: is not a known field; did you mean "APP_SERVER__HOST"? (APP_SERVER__HOTS)
server.listen: is deprecated: use `port` (APP_SERVER__LISTEN)
x: is not a known field (APP_X)"#
    );
    assert!(config.warnings().render().starts_with("warning[unknown_field]: server.prot"));
    assert_eq!(warnings::<App>(base().env_from("", [("PATH", "/bin")])), "");
}

#[test]
fn where_keys_are_refused_a_variable_is_still_a_warning() {
    #[derive(Debug, Deserialize, Validate)]
    #[serde(deny_unknown_fields)]
    struct Closed {
        server: Server,
    }
    let (strict, env) = (Decoder::new().strict(), [("APP_X", "1")]);
    assert_eq!(warnings::<Closed>(base().env_from("APP", env)), "x: is not a known field (APP_X)");
    assert_eq!(warnings::<App>(base().env_from("APP", env).decoder(strict)), "x: is not a known field (APP_X)");
    let layers = base().text("b.toml", "x = 1").text("c.yaml", "x: 2");
    let expected = "b.toml:1:1: x: is not a known field\nc.yaml:1:1: x: is not a known field";
    assert_eq!([faults::<Closed>(layers.clone()), faults::<App>(layers.decoder(strict))], [expected; 2]);
}

#[test]
fn warnings_end_at_the_limit() {
    let layers = base().text("b.toml", "a = 1\nb = 1\nc = 1").decoder(Decoder::new().max_issues(2));
    let config = layers.load::<App>().unwrap();
    assert_eq!((config.warnings().len(), config.warnings().is_truncated()), (2, true));
}

#[test]
fn each_value_is_explained_with_its_origin() {
    let layers = Layers::new()
        .text("app.toml", "typo = 'hunter2'\n[server]\nport = 80")
        .env_from("APP", [("APP_HOSTS", "a,b"), ("APP_DATABASE__PASSWORD", "correct horse battery")])
        .values("command line", &json!({"database": {"pool": 2}}));
    let config = layers.load::<App>().unwrap();
    assert_eq!(
        config.explain(),
        r#"server.port = 80 (app.toml:3:8)
server.host = "localhost" (default)
server.listen = null (default)
database.password = ******** (APP_DATABASE__PASSWORD)
database.pool = 2 (command line)
hosts = ["a", "b"] (APP_HOSTS)"#
    );
    let origin = |path| config.origin(path).map(|origin| origin.to_string());
    let found = ["server.port", "server.address", "hosts[1]", "database.pool"].map(|path| origin(path).unwrap());
    assert_eq!(found, ["app.toml:3:8", "default", "APP_HOSTS", "command line"]);
    assert_eq!(["typo", "hosts[2]", "server.port.x", "server.host.x", "a..b"].map(origin), [const { None }; 5]);
    assert!(!format!("{layers:?}").contains("horse"));
}

#[test]
fn names_and_values_cannot_act_on_a_terminal() {
    let layers = base().text("b\x1b.json", r#"{"hosts": ["\u001b[2J\u009b"], "\u001b": 1}"#);
    let config = layers.env_from("APP", [("APP_\x1b", "1")]).load::<App>().unwrap();
    let shown = [config.explain(), config.warnings().to_string(), config.warnings().render()].concat();
    assert!(!shown.contains(['\x1b', '\u{9b}']), "{shown:?}");
}

#[test]
fn what_an_item_lacks_is_asked_of_the_layer_that_gave_the_list() {
    let file = Layers::new().text("a.json", r#"[{"port": 1}]"#);
    let variables = file.clone().env_from("APP", [("APP_0__HOST", "a")]);
    assert_eq!(faults::<Vec<Server>>(variables), "[0].port: is required (APP_0__PORT)");
    assert_eq!(faults::<Vec<Server>>(file.set("[0].host", "a")), "--set [0].host: [0].port: is required");
}

#[test]
fn a_default_that_cannot_be_written_is_listed_all_the_same() {
    #[derive(Debug, Default, Deserialize, Validate)]
    struct Log {
        keep: u8,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        #[serde(default)]
        log: Log,
        audit: Option<Log>,
    }
    assert_eq!(Layers::new().load::<Config>().unwrap().explain(), "log.keep = … (default)\naudit = null (default)");
}

#[test]
fn a_misspelling_is_a_fault_where_it_leaves_a_value_missing() {
    #[derive(Debug, Deserialize, Validate)]
    struct Login {
        password: String,
        timeout: Option<u8>,
    }
    let lines = "\
a.toml:1:1: pasword: is not a known field; did you mean \"password\"?
password: is required";
    assert_eq!(faults::<Login>(Layers::new().text("a.toml", "pasword = 'x'\ntimout = 1")), lines);
    assert!(faults::<Login>(Layers::new().env_from("APP", [("APP_PASWORD", "x")])).contains("(APP_PASWORD)"));
}
