//! What the text of a variable means, and which variables are read.

use super::{App, Folder, base, faults, value, warnings};
use serde::de::Error;
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use std::collections::BTreeMap;
use std::net::IpAddr;
use validate_core::{Decoder, Layers, Validate};

#[derive(Debug, Default, PartialEq, Deserialize, Validate)]
#[serde(default)]
pub struct Config {
    #[serde(deserialize_with = "number_or_text")]
    port: u16,
    #[serde(deserialize_with = "zero_if_empty")]
    workers: u8,
    #[serde(deserialize_with = "seconds")]
    idle: Option<u64>,
    #[serde(deserialize_with = "one_or_many")]
    ports: Vec<u16>,
    bind: Option<IpAddr>,
    retry: Option<Retry>,
    pub labels: BTreeMap<String, String>,
    by: BTreeMap<Level, u8>,
    nodes: Vec<Node>,
    hosts: Vec<String>,
    extra: Value,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
struct Node {
    host: String,
    port: u16,
    #[validate(secret)]
    token: Option<String>,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(untagged)]
enum Retry {
    Pauses(Vec<u8>),
    Named(String),
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Validate)]
enum Level {
    Info,
    VeryLoud,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Either<A, B> {
    A(A),
    B(B),
}

fn number_or_text<'de, D: Deserializer<'de>>(input: D) -> Result<u16, D::Error> {
    match Either::<u16, String>::deserialize(input)? {
        Either::A(number) => Ok(number),
        Either::B(text) => text.parse().map_err(D::Error::custom),
    }
}

fn zero_if_empty<'de, D: Deserializer<'de>>(input: D) -> Result<u8, D::Error> {
    Ok(String::deserialize(input)?.parse().unwrap_or(0))
}

fn seconds<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u64>, D::Error> {
    let parse = |text: String| {
        let seconds = text.strip_suffix('s').and_then(|digits| digits.parse().ok());
        seconds.ok_or_else(|| D::Error::invalid_value(serde::de::Unexpected::Str(&text), &"seconds, such as 5s"))
    };
    Option::<String>::deserialize(input)?.map(parse).transpose()
}

fn one_or_many<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<u16>, D::Error> {
    Ok(match Either::<u16, Vec<u16>>::deserialize(input)? {
        Either::A(one) => vec![one],
        Either::B(many) => many,
    })
}

const FILE: &str = "port = 8000\nworkers = '4'\nidle = '5s'\nbind = '::1'\nlabels.a = 'x'\nby.Info = 2\n\
                    hosts = ['a', 'b']\nnodes = [{host = 'a', port = 1}, {host = 'b', port = 2}]";

pub fn with(variables: &[(&str, &str)]) -> Layers<'static> {
    Layers::new().text("app.toml", FILE).env_from("APP", variables.to_vec())
}

fn ports(layers: Layers<'_>) -> Vec<u16> {
    value::<Config>(layers).nodes.iter().map(|node| node.port).collect()
}

#[test]
fn an_empty_variable_makes_no_zero() {
    let empty = ["APP_PORT", "APP_WORKERS", "APP_IDLE", "APP_BY__INFO", "APP_PORTS"].map(|name| (name, ""));
    assert_eq!(value::<Config>(with(&empty)), value(with(&[])));
    assert_eq!(crate::codes(with(&[]).set("port", "").load::<Config>()), ["/port invalid_value"]);
}

#[test]
fn an_empty_variable_gives_way_to_its_file() {
    let folder = Folder::new("empty-beside-file");
    let variables = [("APP_SERVER__HOST", String::new()), ("APP_SERVER__HOST_FILE", folder.write("host", "b\n"))];
    assert_eq!(value::<App>(base().env_from("APP", variables)).server.host, "b");
}

#[test]
fn variables_are_ignored_on_request() {
    let variables =
        [("APP_SESSION", "1"), ("APP_HIST_SIZE", "1"), ("APP_PORT", "x"), ("APP_HOSTS", ""), ("APP_HIS", "1")];
    let ignoring = Layers::new().ignore_empty().ignore_variables(["APP_SESSION", "APP_HIST_*", "*_P*T"]);
    let config = ignoring.text("app.toml", FILE).env_from("APP", variables).load::<Config>().unwrap();
    assert_eq!(*config, value(with(&[])));
    assert_eq!(crate::codes::<()>(Err(config.warnings().clone())), ["/his unknown_field"]);
}

#[test]
fn a_prefix_is_read_in_capitals_too() {
    for (prefix, name) in [("app", "APP_PORT"), ("app", "app_port"), ("my-app", "MY_APP_PORT")] {
        assert_eq!(value::<Config>(Layers::new().env_from(prefix, [(name, "1")])).port, 1);
    }
    assert_eq!(
        faults::<App>(Layers::new().env_from("app", [("A", "")])),
        "server.port: is required (APP_SERVER__PORT)"
    );
}

#[test]
fn text_is_read_as_what_its_type_takes() {
    let variables = [
        ("APP_IDLE", "null"),
        ("APP_BIND", "null"),
        ("APP_PORTS", "80"),
        ("APP_RETRY", "[1,2,3]"),
        ("APP_BY__INFO", "1"),
        ("APP_BY__VERY_LOUD", "3"),
        ("APP_EXTRA", "[1]"),
        ("APP_HOSTS", "{a:b}"),
    ];
    let config = value::<Config>(with(&variables));
    assert_eq!((config.idle, config.bind, config.ports), (None, None, vec![80]));
    assert_eq!((config.retry, config.extra), (Some(Retry::Pauses(vec![1, 2, 3])), "[1]".into()));
    assert_eq!((config.by, config.hosts), ([(Level::Info, 1), (Level::VeryLoud, 3)].into(), vec!["{a:b}".into()]));
    for text in ["80, 81", "[80, 81]"] {
        assert_eq!(value::<Config>(with(&[("APP_PORTS", text)])).ports, [80, 81]);
    }
    assert_eq!(Decoder::new().env_from("APP", [("APP_INFO", "1")]), Ok(BTreeMap::from([(Level::Info, 1_u8)])));
}

#[test]
fn json_in_a_variable_merges_and_is_warned_of_as_a_file_is() {
    let layers = with(&[("APP_LABELS", r#"{"B": "y"}"#), ("APP_NODES", r#"{"host": "c", "port": 3, "prot": 4}"#)]);
    let config = layers.set("labels.c", "z").load::<Config>().unwrap();
    assert_eq!(format!("{:?}", config.labels), r#"{"B": "y", "a": "x", "c": "z"}"#);
    assert_eq!(config.origin("labels.B").unwrap().to_string(), "APP_LABELS");
    assert_eq!(
        config.warnings().to_string(),
        r#"nodes[0].prot: is not a known field; did you mean "port"? (APP_NODES)"#
    );
    assert_eq!(
        faults::<App>(base().env_from("APP", [("APP_SERVER", r#"{"port": "81"}"#), ("APP_HOSTS", "[a.com, b.com]")])),
        r#"server.port: must be an integer, not a string (APP_SERVER)
hosts: is not valid JSON: expected a value, at character 2; write it like ["a", "b"] (APP_HOSTS)"#
    );
}

#[test]
fn a_numbered_variable_replaces_a_list_with_a_warning() {
    let first = [("APP_NODES__0__HOST", "c"), ("APP_NODES__0__PORT", "9")];
    let advice = "replaces the whole of an earlier list; to change single items, use Layers::merge_indexes";
    assert_eq!(ports(with(&first)), [9]);
    assert_eq!(warnings::<Config>(with(&first)), format!("nodes: {advice} (APP_NODES__0__HOST)"));
    assert_eq!(warnings::<Config>(with(&[("APP_HOSTS__0", "c"), ("APP_HOSTS__1", "d")])), "");
    assert!(warnings::<Config>(with(&[("APP_HOSTS", "a,b")]).set("hosts[0]", "c")).contains(advice));
    assert!(faults::<Config>(with(&[("APP_HOSTS__1", "c")])).contains(advice));
}

#[test]
fn indexes_merge_on_request() {
    let merging = |variables: &[(&str, &str)]| with(variables).merge_indexes();
    let config = merging(&[("APP_NODES__1__PORT", "9")]).set("nodes[0].port", "8").load::<Config>().unwrap();
    assert_eq!((config.nodes[0].port, config.nodes[1].port, config.warnings().len()), (8, 9, 0));
    let origins = ["nodes[1].port", "nodes[1].host"].map(|path| config.origin(path).unwrap().to_string());
    assert_eq!(origins, ["APP_NODES__1__PORT", "app.toml:8:42"]);
    assert_eq!(ports(merging(&[("APP_NODES__2", r#"{"host": "c", "port": 3}"#), ("APP_NODES__0", "")])), [1, 2, 3]);
    assert_eq!(ports(merging(&[("APP_NODES", r#"[{"host": "c", "port": 3}]"#)]).set("nodes[0].port", "4")), [4]);
    assert_eq!(value::<Config>(merging(&[("APP_HOSTS", "x, y")]).set("hosts[1]", "z")).hosts, ["x", "z"]);
    assert_eq!(
        faults::<Config>(merging(&[("APP_HOSTS__3", "c"), ("APP_NODES__1__PORT", "x")])),
        "hosts: must be numbered from 0, without gaps (APP_HOSTS__3)\n\
         nodes[1].port: must be an integer, not a string (APP_NODES__1__PORT)"
    );
}

#[test]
fn a_value_missing_from_an_item_names_its_variable_if_indexes_merge() {
    let layers = || Layers::new().text("app.toml", "[[nodes]]\nhost = 'a'").env_from("APP", [("APP_PORT", "1")]);
    assert_eq!(faults::<Config>(layers()), "app.toml:1:1: nodes[0].port: is required");
    assert_eq!(
        faults::<Config>(layers().merge_indexes()),
        "app.toml:1:1: nodes[0].port: is required (APP_NODES__0__PORT)"
    );
}

#[test]
fn no_variable_is_named_that_could_not_complete_an_item() {
    #[derive(Debug, Deserialize, Validate)]
    struct Peer {
        #[validate(required)]
        port: Option<u16>,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Cluster {
        #[serde(default = "one_peer")]
        peers: Vec<Peer>,
    }
    fn one_peer() -> Vec<Peer> {
        vec![Peer { port: None }]
    }
    let names_one = |layers: Layers| faults::<Cluster>(layers.merge_indexes()).contains("APP_PEERS__0__PORT");
    let none: [(&str, &str); 0] = [];
    assert!(names_one(Layers::new().text("app.toml", "[[peers]]").env_from("APP", none)));
    assert!(!names_one(Layers::new().env_from("APP", none).text("app.toml", "[[peers]]")));
    assert!(!names_one(Layers::new().env_from("APP", [("APP_PEERS", "[{}]")])));
    assert!(!names_one(Layers::new().env_from("APP", none)));
}

#[test]
fn a_type_gives_its_own_reason_where_the_value_may_be_shown() {
    assert_eq!(
        faults::<Config>(with(&[("APP_PORT", "x"), ("APP_IDLE", "5 h"), ("APP_BIND", "x")])),
        "\
port: is not a valid value: invalid digit found in string (APP_PORT)
idle: is not a valid value: expected seconds, such as 5s (APP_IDLE)
bind: must be a valid IP address (APP_BIND)"
    );
    let folder = Folder::new("reason");
    let layers = with(&[("APP_PORT_FILE", &folder.write("port", "x"))]);
    assert_eq!(faults::<Config>(layers), "port: is not a valid value (APP_PORT_FILE)");

    #[derive(Debug, Deserialize, Validate)]
    struct Pin(
        #[serde(deserialize_with = "number_or_text")]
        #[validate(secret)]
        u16,
    );
    assert_eq!(faults::<BTreeMap<String, Pin>>(Layers::new().set("a", "x")), "--set a: a: is not a valid value");
}

#[test]
fn the_prefix_as_it_is_written_wins_over_its_capitals() {
    for pairs in [[("app_port", "1"), ("APP_PORT", "2")], [("APP_PORT", "1"), ("app_port", "1")]] {
        assert_eq!(value::<Config>(Layers::new().env_from("app", pairs)).port, 1);
    }
}

#[test]
fn an_empty_variable_is_the_first_variant_that_can_be_empty() {
    #[derive(Debug, PartialEq, Deserialize, Validate)]
    #[serde(untagged)]
    enum TextFirst {
        One(String),
        Many(Vec<String>),
    }
    #[derive(Debug, PartialEq, Deserialize, Validate)]
    #[serde(untagged)]
    enum ListFirst {
        Many(Vec<String>),
        One(String),
    }
    #[derive(Debug, PartialEq, Deserialize, Validate)]
    struct Both {
        list: ListFirst,
        text: TextFirst,
    }

    let both = value::<Both>(Layers::new().env_from("APP", [("APP_LIST", ""), ("APP_TEXT", "")]));
    assert_eq!(both, Both { list: ListFirst::Many(Vec::new()), text: TextFirst::One(String::new()) });
}
