//! What the later layer replaces, and what it leaves.

use super::{App, Server, base, faults, value, warnings};
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeMap;
use validate_core::{Coerce, Decoder, Issue, Layers, Validate};

#[test]
fn tables_merge_and_all_else_is_replaced() {
    let layers = Layers::new()
        .text("a.toml", "hosts = ['a', 'b']\n[server]\nhost = 'a'\nport = 'overridden'\nlisten = 1")
        .text("b.yaml", "hosts: [c]\nserver: {address: b, port: 81}")
        .text("c.json", r#"{"server": {"listen": null}}"#);
    let server = Server { host: "b".into(), port: 81, listen: None };
    assert_eq!(value::<App>(layers), App { server, database: None, hosts: vec!["c".into()] });
}

#[test]
fn each_layer_keeps_its_own_reading() {
    let env = [("APP_SERVER__PORT", "81")];
    assert_eq!(value::<App>(base().env_from("APP", env)).server.port, 81);
    let layers = base().env_from("APP", env).text("b.toml", "server.listen = '82'");
    assert_eq!(faults::<App>(layers.clone()), "b.toml:1:17: server.listen: must be an integer, not a string");
    assert_eq!(value::<App>(layers.decoder(Decoder::new().coerce(Coerce::NUMBER))).server.listen, Some(82));
    assert_eq!(value::<App>(base().text("b.yaml", "server: {host: 1.10}")).server.host, "1.10");
    let layers = base().env_from("APP", env).text("b.toml", "hosts = 'a,b'");
    assert_eq!(faults::<App>(layers), "b.toml:1:9: hosts: must be an array, not a string");
    assert_eq!(
        faults::<App>(base().text("b.toml", "server.host = 1")),
        "b.toml:1:15: server.host: must be a string, not a number"
    );
}

#[test]
fn an_empty_variable_or_section_overrides_nothing() {
    let layers =
        base().env_from("APP", [("APP_SERVER__PORT", ""), ("APP_SERVER__HOST", "")]).text("b.yaml", "server:\n");
    assert_eq!(value::<App>(layers).server, Server { host: String::new(), port: 80, listen: None });
    assert_eq!(
        faults::<App>(base().set("server.port", "")),
        "--set server.port: server.port: must be an integer, not a string"
    );
    assert_eq!(value::<App>(base().set("server.listen", "1").set("server.listen", "null")).server.listen, None);
}

#[test]
fn a_variable_for_an_unknown_key_leaves_an_option_alone() {
    let layers = base().env_from("APP", [("APP_DATABASE__POOL", ""), ("APP_DATABASE__VENDOR", "x")]);
    assert_eq!(value::<App>(layers.clone()).database, None);
    assert_eq!(warnings::<App>(layers), "database.vendor: is not a known field (APP_DATABASE__VENDOR)");
    let cleared = base().text("b.yaml", "database: null").env_from("APP", [("APP_DATABASE__VENDOR", "x")]);
    assert_eq!(value::<App>(cleared).database, None);
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(rename_all = "lowercase")]
enum External {
    Off,
    Disk { path: String, size: Option<u8> },
    Cloud { bucket: String, size: Option<u8> },
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(rename_all = "lowercase", tag = "kind", deny_unknown_fields)]
enum Internal {
    Disk { path: String, size: Option<u8> },
    Cloud { bucket: String, size: Option<u8> },
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(rename_all = "lowercase", tag = "kind", content = "with")]
enum Adjacent {
    Disk { path: String, size: Option<u8> },
    Cloud { bucket: String, size: Option<u8> },
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(untagged)]
enum Untagged {
    Disk { path: String, size: Option<u8> },
    Cloud { bucket: String, size: Option<u8> },
}

#[test]
fn another_variant_replaces_the_earlier_one_whole() {
    let (path, bucket) = (|| String::from("p"), || String::from("b"));
    let disk = Layers::new().text("a.toml", "disk = {path = 'p', size = 1}");
    assert_eq!(value::<External>(disk.clone().set("disk.size", "2")), External::Disk { path: path(), size: Some(2) });
    assert_eq!(
        value::<External>(disk.clone().set("cloud.bucket", "b")),
        External::Cloud { bucket: bucket(), size: None }
    );
    assert_eq!(warnings::<External>(disk.clone().text("b.json", r#""off""#)), "");
    assert_eq!(faults::<External>(disk.set("cloud.bucket", "b").set("disk.size", "2")), "disk.path: is required");

    let disk = Layers::new().text("a.toml", "kind = 'disk'\npath = 'p'").set("size", "1");
    assert_eq!(value::<Internal>(disk.clone().set("kind", "disk")), Internal::Disk { path: path(), size: Some(1) });
    let cloud = disk.env_from("APP", [("APP_KIND", "cloud"), ("APP_BUCKET", "b")]);
    assert_eq!(value::<Internal>(cloud), Internal::Cloud { bucket: bucket(), size: None });

    let disk = Layers::new().text("a.toml", "kind = 'disk'\nwith = {path = 'p', size = 1}");
    assert_eq!(value::<Adjacent>(disk.clone().set("with.size", "2")), Adjacent::Disk { path: path(), size: Some(2) });
    let cloud = disk.set("kind", "cloud").set("with.bucket", "b");
    assert_eq!(value::<Adjacent>(cloud), Adjacent::Cloud { bucket: bucket(), size: None });

    let disk = Layers::new().text("a.toml", "path = 'p'\nsize = 1");
    assert_eq!(value::<Untagged>(disk.clone().set("size", "2")), Untagged::Disk { path: path(), size: Some(2) });
    assert_eq!(value::<Untagged>(disk.set("bucket", "b")), Untagged::Cloud { bucket: bucket(), size: None });
}

#[test]
fn a_yaml_tag_names_a_variant_and_nothing_else() {
    let disk = Layers::new().text("a.yaml", "!disk {path: p}").set("disk.size", "2");
    assert_eq!(value::<External>(disk), External::Disk { path: "p".into(), size: Some(2) });
    assert_eq!(crate::codes(base().text("b.yaml", "server: {host: !env HOST}").load::<App>()), [" syntax"]);
    assert_eq!(value::<App>(base().set("hosts", "a").text("b.yaml", "hosts:")).hosts, [""; 0]);
}

#[test]
fn the_order_of_sets_does_not_matter_to_a_variant() {
    let disk = Layers::new().text("a.toml", "kind = 'disk'\npath = 'p'");
    let cloud = disk.set("bucket", "b").set("kind", "cloud");
    assert_eq!(value::<Internal>(cloud), Internal::Cloud { bucket: "b".into(), size: None });
}

#[test]
fn a_flattened_enum_is_replaced_without_its_neighbours() {
    #[derive(Debug, PartialEq, Deserialize, Validate)]
    struct Store {
        name: String,
        #[serde(flatten)]
        place: Untagged,
        #[serde(flatten)]
        server: Server,
    }
    let layers = Layers::new().text("a.toml", "name = 'n'\npath = 'p'\nsize = 1\nport = 1");
    let store = value::<Store>(layers.env_from("APP", [("APP_BUCKET", "b"), ("APP_ADDRESS", "7")]));
    let server = Server { host: "7".into(), port: 1, listen: None };
    assert_eq!(store, Store { name: "n".into(), place: Untagged::Cloud { bucket: "b".into(), size: None }, server });
}

#[test]
fn a_type_without_validate_is_merged_and_coerced_too() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Retry {
        max_tries: u8,
        codes: Vec<u16>,
        pauses: Vec<u8>,
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct Client {
        retry: Retry,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        client: Client,
    }
    let env = [
        ("APP_CLIENT__RETRY__MAX_TRIES", "3"),
        ("APP_CLIENT__RETRY__CODES", "502,503"),
        ("APP_CLIENT__RETRY__PAUSES", "1,2"),
    ];
    let retry = Retry { max_tries: 3, codes: vec![502, 503], pauses: vec![1, 2] };
    assert_eq!(value::<Config>(Layers::new().env_from("APP", env)).client.retry, retry);
    let file = Layers::new().text("a.toml", "[client.retry]\nmaxTries = 1\ncodes = [1]");
    assert_eq!(value::<Config>(file.env_from("APP", env)).client.retry, retry);
}

#[test]
fn a_variable_finds_a_maps_key_in_any_case() {
    let layers =
        Layers::new().text("a.toml", "X-Id = 1\na = 1\nA = 2").env_from("APP", [("APP_X_ID", "3"), ("APP_NEW", "4")]);
    assert_eq!(
        json!(value::<BTreeMap<String, u8>>(layers.set("Big", "5"))),
        json!({"X-Id": 3, "a": 1, "A": 2, "new": 4, "Big": 5})
    );
}

#[test]
fn values_leave_out_none() {
    #[derive(Serialize)]
    struct Arguments {
        server: Part,
        database: Part,
        hosts: Option<Vec<String>>,
    }
    #[derive(Default, Serialize)]
    struct Part {
        port: Option<i64>,
        listen: Option<Option<u8>>,
    }
    let arguments = |port, listen| Arguments { server: Part { port, listen }, database: Part::default(), hosts: None };
    let layers = || base().set("server.listen", "1");
    let app = value::<App>(layers().values("command line", &arguments(None, None)));
    assert_eq!((app.server.port, app.server.listen, app.database), (80, Some(1), None));
    let app = value::<App>(layers().values("command line", &arguments(Some(81), Some(None))));
    assert_eq!((app.server.port, app.server.listen), (81, None));
    assert_eq!(value::<App>(layers().values("patch", &json!({"server": {"listen": null}}))).server.listen, None);
    assert_eq!(
        faults::<App>(base().values("command line", &arguments(Some(0), None))),
        "command line: server.port: must be at least 1"
    );
    assert_eq!(
        faults::<App>(base().values("pairs", &BTreeMap::from([((1, 2), 3)]))),
        "pairs: the input cannot be read: it cannot be serialized"
    );
}

#[test]
fn numbers_and_dates_lose_nothing() {
    #[derive(Debug, PartialEq, Deserialize, Validate)]
    struct Exact {
        wide: u128,
        ratio: f32,
        day: toml::value::Datetime,
    }
    let layers = Layers::new().text("a.json", format!(r#"{{"wide": {}, "ratio": 0.1}}"#, u128::MAX));
    let exact = value::<Exact>(layers.text("b.toml", "day = 2024-12-31"));
    assert_eq!(exact, Exact { wide: u128::MAX, ratio: 0.1, day: "2024-12-31".parse().unwrap() });
}

#[tokio::test]
async fn async_rules_run_with_a_context() {
    async fn is_free(port: &u16, taken: &u16) -> Result<(), Issue> {
        if port == taken { Err(Issue::new("taken").with_message("is taken")) } else { Ok(()) }
    }
    #[derive(Debug, Deserialize, Validate)]
    #[validate(context = u16)]
    struct Config {
        #[validate(custom_async = is_free)]
        port: u16,
    }
    let load = |port: &'static str| {
        tokio::spawn(async move {
            Layers::new().set("port", port).decoder(Decoder::new().context(&80_u16)).load_async::<Config>().await
        })
    };
    assert_eq!(load("81").await.unwrap().unwrap().port, 81);
    assert_eq!(crate::text(load("80").await.unwrap()), "--set port: port: is taken");
}
