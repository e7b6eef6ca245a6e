//! `expand_variables` and `variable`, which read the process's own variables.

use super::{App, Folder, base, faults, is_run_with, value};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::time::Duration;
use validate_core::{Layers, Validate};

#[derive(Debug, Default, Deserialize, Validate)]
#[serde(default)]
struct Config {
    name: String,
    port: u16,
    waits: Vec<Duration>,
    labels: BTreeMap<String, u8>,
    store: Option<Store>,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(tag = "kind")]
enum Store {
    Memory,
    Disk { size: u8 },
}

fn yaml(text: &str) -> Layers<'static> {
    Layers::new().text("a.yaml", text).expand_variables()
}

#[test]
fn references_are_filled_in() {
    if !is_run_with([
        ("N", "81"),
        ("EMPTY", ""),
        ("WAITS", "1s,2m"),
        ("LABELS", r#"{"a": 1}"#),
        ("ODD", "${N}$$\"\nport: 1"),
    ]) {
        return;
    }
    for (written, meant) in [
        ("${N}", "81"),
        ("a${N}${N}b", "a8181b"),
        ("${UNSET:-a:-b $$} ${EMPTY:-c}${N:-d}${UNSET:-}", "a:-b $ c81"),
        ("$$ $${N} $$${N} $N ^a$ $", "$ ${N} $81 $N ^a$ $"),
        ("${EMPTY}", ""),
        ("${ODD}", "${N}$$\"\nport: 1"),
    ] {
        for (name, text) in
            [("a.toml", format!("name = '{written}'")), ("a.json", format!(r#"{{"name": "{written}"}}"#))]
        {
            assert_eq!(value::<Config>(Layers::new().expand_variables().text(name, &text)).name, meant);
            assert_eq!(value::<Config>(Layers::new().text(name, text)).name, written);
        }
    }
    let text = "port: ${N}\nwaits: ${WAITS}\nlabels: ${LABELS}\nstore: {kind: '${KIND:-disk}', size: '${N}'}";
    let config = value::<Config>(yaml(text).set("labels.b", "2").set("name", "${N}"));
    assert_eq!((config.port, &*config.name, config.store), (81, "${N}", Some(Store::Disk { size: 81 })));
    assert_eq!((config.waits, config.labels.len()), (vec![Duration::from_secs(1), Duration::from_secs(120)], 2));
    assert_eq!(
        value::<Config>(Layers::new().set("port", "7").text("a.yaml", "port: ${EMPTY}").expand_variables()).port,
        7
    );
    assert_eq!(faults::<Config>(yaml("port: 1${N}")), "a.yaml:1:7: port: must be an integer, not a string");
}

#[test]
fn each_bad_reference_is_a_fault_unless_it_is_overridden() {
    let layers = yaml("name: x${UNSET_a}\nport: ${UNSET_B}\nlabels: {a: '${A-1}', b: '${B', c: '${C:-${D}}', d: -1}");
    assert_eq!(
        faults::<Config>(layers),
        "\
a.yaml:1:7: name: refers to a variable that is not set (UNSET_a)
a.yaml:2:7: port: refers to a variable that is not set (UNSET_B)
a.yaml:3:13: labels.a: is not valid with expand_variables: write a variable as ${NAME} or ${NAME:-default}; for a dollar, write $$
a.yaml:3:26: labels.b: is not valid with expand_variables: a ${ is not closed; for a dollar, write $$
a.yaml:3:36: labels.c: is not valid with expand_variables: a default cannot have braces or another variable in it; for a dollar, write $$
a.yaml:3:53: labels.d: must be at least 0"
    );
    assert_eq!(value::<Config>(yaml("port: ${UNSET}").set("port", "1")).port, 1);
}

#[test]
fn a_variable_of_any_name_gives_one_value() {
    if !is_run_with([("PORT", "81"), ("BLANK", ""), ("ZERO", "0"), ("APP_PEERS", "a,b"), ("APP_HOME", "h")]) {
        return;
    }
    let layers =
        base().variable("PORT", "server.port").variable("BLANK", "server.port").variable("UNSET", "server.port");
    let layers = layers.text("b.toml", "server.host = '${APP_HOME}'").expand_variables();
    let config =
        layers.variable("APP_PEERS", "hosts").env("APP").variable("PORT", "server.prot").load::<App>().unwrap();
    assert_eq!((config.server.port, config.hosts.len()), (81, 2));
    assert_eq!(config.origin("server.port").unwrap().variable(), Some("PORT"));
    assert_eq!(config.warnings().to_string(), r#"server.prot: is not a known field; did you mean "port"? (PORT)"#);
    assert_eq!(faults::<App>(base().variable("ZERO", "server.port")), "server.port: must be at least 1 (ZERO)");
    assert_eq!(
        faults::<App>(Layers::new().variable("UNSET", "server.port").env("APP")),
        "server.port: is required (UNSET)"
    );
    assert!(faults::<App>(base().variable("UNSET", "a..b")).starts_with("UNSET: is not valid as a path"));
}

#[test]
fn a_dotenv_file_has_defaults_too() {
    let folder = Folder::new("dotenv-defaults");
    let text = "A=a\nBLANK=\nAPP_NAME=\"${UNSET:-the shop} ${A:-b}${BLANK:-c}\"\nAPP_PORT=${UNSET:-81}";
    let config = value::<Config>(Layers::new().dotenv(folder.write(".env", text), "APP"));
    assert_eq!((&*config.name, config.port), ("the shop ac", 81));
    for line in ["APP_NAME=${A:-$B}", "APP_NAME=${A:-${B}}", "APP_NAME=${A:?b}", "APP_NAME=${A-b}"] {
        assert_eq!(crate::codes(Layers::new().dotenv(folder.write(".env", line), "APP").load::<Config>()), [" syntax"]);
    }
}

#[test]
fn a_fault_names_each_variable_that_is_to_blame() {
    if !is_run_with([("WORD", "abc")]) {
        return;
    }
    assert_eq!(faults::<Config>(yaml("port: ${WORD}")), "a.yaml:1:7: port: must be an integer, not a string (WORD)");
    assert_eq!(
        faults::<Config>(yaml("name: ${UNSET_A}${UNSET_B}${UNSET_A}")),
        "\
a.yaml:1:7: name: refers to a variable that is not set (UNSET_A)
a.yaml:1:7: name: refers to a variable that is not set (UNSET_B)"
    );
}

#[test]
fn a_reference_that_is_not_filled_in_gets_no_warning() {
    #[derive(Debug, Deserialize, Validate)]
    struct Login {
        #[validate(secret, warn(min = 20))]
        password: String,
    }

    assert_eq!(yaml("password: ${UNSET}").warnings::<Login>().to_string(), "");
    assert_eq!(yaml("password: ${UNSET:-a}").warnings::<Login>().len(), 1);
}

#[test]
fn a_template_escapes_the_dollars_of_a_default() {
    #[derive(Debug, PartialEq, Deserialize, Validate)]
    #[serde(default)]
    struct Names {
        patterns: Vec<String>,
    }

    impl Default for Names {
        fn default() -> Self {
            Self { patterns: vec!["${host}-$$".into(), "^a$".into()] }
        }
    }

    for layers in [Layers::new(), Layers::new().expand_variables()] {
        let schema = layers.schema::<Names>();
        for (name, template) in [("a.toml", schema.to_toml_template()), ("a.yaml", schema.to_yaml_template())] {
            let uncommented = template.replace("# patterns", "patterns");
            assert_eq!(value::<Names>(layers.clone().text(name, uncommented)), Names::default());
        }
    }
}
