//! Slips that operators make, and messages that name their cause.

use super::{App, base, faults, value, warnings};
use serde::{Deserialize, Deserializer};
use validate_core::{Decoder, Layers, Schema, Validate, from_json, from_yaml};

#[derive(Debug, Default, Deserialize, Validate)]
#[serde(default)]
struct Config {
    port: u32,
    ratio: f64,
    on: bool,
    level: Option<Level>,
    levels: Vec<Level>,
    store: Option<Store>,
    #[serde(deserialize_with = "list_or_text")]
    #[validate(input = Vec<u8>)]
    retry: Vec<u8>,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(rename_all = "kebab-case")]
enum Level {
    Info,
    VeryLoud,
    #[serde(rename = "mb")]
    Small,
    #[serde(rename = "MB")]
    Large,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Store {
    Memory,
    Disk { size: u8 },
}

fn list_or_text<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<u8>, D::Error> {
    match serde_json::Value::deserialize(input)? {
        serde_json::Value::String(text) => Ok(text.into_bytes()),
        list => Vec::deserialize(list).map_err(serde::de::Error::custom),
    }
}

fn variables(pairs: &[(&str, &str)]) -> Layers<'static> {
    Layers::new().env_from("APP", pairs.iter().copied())
}

#[test]
fn a_variable_names_a_variant_in_any_case_if_only_one_fits() {
    let pairs =
        [("APP_LEVEL", "INFO"), ("APP_LEVELS", "VERY_LOUD,MB"), ("APP_STORE__TYPE", "Disk"), ("APP_STORE__SIZE", "1")];
    let config = value::<Config>(variables(&pairs));
    assert_eq!((config.level, config.store), (Some(Level::Info), Some(Store::Disk { size: 1 })));
    assert_eq!(config.levels, [Level::VeryLoud, Level::Large]);
    for layers in [variables(&[("APP_LEVEL", "Mb")]), Layers::new().text("a.toml", "level = 'INFO'")] {
        assert_eq!(crate::codes(layers.load::<Config>()), ["/level one_of"]);
    }
}

#[test]
fn a_stated_input_decides_what_a_variable_is() {
    for text in ["[1,2]", "1,2"] {
        assert_eq!(value::<Config>(variables(&[("APP_RETRY", text)])).retry, [1, 2]);
    }
}

#[test]
fn text_that_is_nearly_a_number_is_told_what_is_wrong() {
    for (name, texts, cause) in [
        ("port", &["8081\n", " 8081"][..], "has white space or a line end around its value"),
        ("on", &["true\r"], "has white space or a line end around its value"),
        ("port", &["\"8081\"", "'8081'"], "has quotes around its value"),
        ("port", &["1e+06"], "must be written in plain digits, without an exponent"),
        (
            "port",
            &["1,000", "1_000", "1 000", "0x1F"],
            "must be written in plain digits, without separators or a prefix such as 0x",
        ),
        ("ratio", &["0,5"], "must be written without commas; a fraction takes a point, as in 1.5"),
        ("port", &["many"], "must be an integer, not a string"),
    ] {
        let variable = format!("APP_{}", name.to_uppercase());
        for text in texts {
            let expected = format!("{name}: {cause} ({variable})");
            assert_eq!(faults::<Config>(variables(&[(&variable, text)])), expected);
            assert_eq!(crate::text(Decoder::new().env_from::<Config>("APP", [(&variable, text)])), expected);
        }
    }
}

#[test]
fn the_variables_of_a_kubernetes_service_are_called_that() {
    let layers = variables(&[
        ("APP_PORT", "tcp://10.0.0.1:80"),
        ("APP_PORT_80_TCP", "tcp://10.0.0.1:80"),
        ("APP_PORT_80_TCP_ADDR", "10.0.0.1"),
        ("APP_PORT_80_TCP_PORT", "80"),
        ("APP_PORT_80_TCP_PROTO", "tcp"),
        ("APP_SERVICE_HOST", "10.0.0.1"),
        ("APP_SERVICE_PORT", "80"),
        ("APP_SERVICE_PORT_HTTP", "80"),
        ("APP_ZONE", "a"),
    ]);
    assert!(faults::<Config>(layers.clone()).starts_with("port: holds an address, as Kubernetes sets it"));
    assert_eq!(
        warnings::<Config>(layers.set("port", "80")),
        "port_80_tcp: is not a known field; Kubernetes sets this variable and others for a service of this name, \
         unless the pod has enableServiceLinks: false (APP_PORT_80_TCP)\nzone: is not a known field (APP_ZONE)"
    );
}

#[test]
fn a_table_in_place_of_a_tag_names_its_variable() {
    let fault = faults::<Config>(variables(&[("APP_STORE__TYPE__A", "1")]));
    assert_eq!(fault, "store.type: must be a string, not an object (APP_STORE__TYPE__A)");
}

#[test]
fn a_default_that_breaks_a_rule_points_at_what_can_be_changed() {
    #[derive(Debug, Deserialize, Validate)]
    struct Pool {
        #[serde(default = "two")]
        #[validate(max = self.max_workers, when(self.is_paired, multiple_of = 4))]
        min_workers: u8,
        max_workers: u8,
        #[serde(default)]
        is_paired: bool,
        #[serde(default)]
        #[validate(min = 1)]
        queue: u8,
    }
    fn two() -> u8 {
        2
    }

    let layers = variables(&[]).text("a.toml", "is_paired = true\nmax_workers = 1");
    let of_workers = "\
a.toml:2:15: min_workers: the default must be at most max_workers
a.toml:1:13: min_workers: the default must be a multiple of 4 when is_paired is true";
    assert_eq!(
        faults::<Pool>(layers.clone()),
        format!("{of_workers}\ndefault: queue: the default must be at least 1 (APP_QUEUE)")
    );
    let layers = layers.defaults(&serde_json::json!({"min_workers": 3, "queue": 0}));
    assert_eq!(faults::<Pool>(layers), format!("{of_workers}\ndefault: queue: must be at least 1 (APP_QUEUE)"));
}

#[test]
fn an_issue_that_is_printed_alone_has_its_place() {
    let layers = base().text("b.toml", "\ntypo = 1\nserver.port = 0");
    let issues = layers.warnings::<App>().into_iter().chain(layers.load::<App>().unwrap_err());
    assert_eq!(
        issues.map(|issue| issue.to_string()).collect::<Vec<_>>(),
        ["b.toml:2:1: typo: is not a known field", "b.toml:3:15: server.port: must be at least 1"]
    );
}

#[test]
fn syntax_that_other_parsers_take_is_named() {
    for (text, fault) in [
        ("a: [\n  \"x\",\n]", "3:1: is not valid YAML: this closing bracket must be indented further than its key"),
        ("a:\n  b: {\n    \"x\": \"y\"\n  }", "4:3: is not valid YAML: this closing bracket must be indented further"),
        ("a: [\n\"x\"\n ]", "2:1: is not valid YAML: each line between brackets must be indented further"),
    ] {
        let report = from_yaml::<serde_json::Value>(text).unwrap_err();
        assert!(format!("{report:#}").starts_with(fault), "{report:#}");
    }
    assert!(from_yaml::<serde_json::Value>("a: [\n  \"x\",\n ]").is_ok());
    for number in ["NaN", "Infinity", "-Infinity"] {
        assert_eq!(
            crate::text(from_json::<Config>(format!(r#"{{"ratio": {number}}}"#))),
            "is not valid JSON: NaN and Infinity are not allowed, as JSON has only finite numbers"
        );
    }
}

#[test]
fn a_template_has_the_prose_of_a_doc_comment() {
    #[derive(Deserialize, Validate)]
    struct Documented {
        /// Like [`Config::port`], [the other][`Level`] or [ours](Self::new()), in `[1, 2]` or [3, 4]: ``a`b``.
        ///
        /// ```
        /// # fn hidden() {}
        /// ```
        ///
        /// See [the guide], [RFC 1](https://example.com/1) and <https://example.com/2>.
        ///
        ///     indented();
        ///
        /// # Examples
        ///
        /// Only for Rust.
        ///
        /// [the guide]: crate::guide
        a: Option<u8>,
    }

    let schema = Schema::of::<Documented>();
    assert_eq!(
        schema.to_toml_template(),
        "\
## Like `Config::port`, the other or ours, in `[1, 2]` or [3, 4]: ``a`b``.
##
## See the guide, RFC 1 (https://example.com/1) and https://example.com/2.
## Optional integer.
# a = 0
"
    );
    let page = schema.to_markdown("APP");
    assert!(
        page.contains(r"| Like `Config::port`, the other or ours, in `[1, 2]` or \[3, 4\]: `` a`b ``. See the"),
        "{page}"
    );
}
