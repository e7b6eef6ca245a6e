//! Templates and the Markdown reference.

use super::{App, faults, value};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use validate_core::{Layers, Schema, Validate, from_toml, from_yaml};

/// A service.
#[derive(Debug, PartialEq, Deserialize, Validate)]
struct Service {
    pool: Pool,
    /// Shown in `a|b` and <b>logs</b>.
    ///
    /// [evil]
    #[validate(min = 1, max = 20, pattern = "^a|`b`$")]
    name: String,
    #[serde(default = "token")]
    #[validate(secret)]
    token: String,
    #[serde(default = "greeting", rename = "a.b")]
    greeting: String,
    #[validate(each(any(hostname, ip)), deprecated = "use `peers`")]
    hosts: Option<Vec<String>>,
    #[serde(default)]
    peers: Vec<Peer>,
    #[serde(default)]
    pools: BTreeMap<String, Pool>,
    store: Store,
    fallback: Option<Box<Service>>,
}

fn token() -> String {
    "hunter2".into()
}

fn greeting() -> String {
    "\"hi\"\n\u{7f}".into()
}

#[derive(Debug, Default, PartialEq, Deserialize, Serialize, Validate)]
#[serde(default)]
struct Pool {
    /// Connections.
    #[validate(max = 100)]
    size: u8,
}

#[derive(Debug, PartialEq, Deserialize, Serialize, Validate)]
struct Peer {
    port: u16,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Store {
    Memory,
    Disk { path: String },
}

#[test]
fn templates_are_as_stored() {
    let schema = Schema::of::<Service>();
    assert_eq!(schema.to_toml_template(), include_str!("service.toml"));
    assert_eq!(schema.to_yaml_template(), include_str!("service.yaml"));
    assert_eq!(schema.to_markdown("APP"), include_str!("service.md"));
}

#[test]
fn a_template_loads_once_it_is_filled_in() {
    let schema = Schema::of::<Service>();
    let (toml, yaml) = (schema.to_toml_template(), schema.to_yaml_template());
    let expected = from_toml::<Service>("name = 'a'\npool = {}\nstore.kind = 'memory'").unwrap();
    let filled = toml.replace("# name = \"\"", "name = 'a'").replace("# kind = \"\"", "kind = 'memory'");
    assert_eq!(from_toml::<Service>(filled.replace("# \"a.b\"", "\"a.b\"")).unwrap(), expected);
    let filled = yaml.replace("# name: \"\"", "name: a").replace("# kind: \"\"", "kind: memory");
    assert_eq!(from_yaml::<Service>(filled.replace("# \"a.b\"", "\"a.b\"")).unwrap(), expected);
    for (name, text) in [("app.toml", toml), ("app.yaml", yaml)] {
        assert!(!text.contains("hunter2"));
        let layers = Layers::new().text(name, text);
        assert_eq!(crate::codes(layers.load::<Service>()), ["/name missing", "/store/kind missing"]);
        assert_eq!(value::<Service>(layers.set("name", "a").set("store.kind", "memory")), expected);
    }
}

#[test]
fn an_optional_table_is_not_switched_on() {
    let schema = Schema::of::<App>();
    for (name, text) in [("app.toml", schema.to_toml_template()), ("app.yaml", schema.to_yaml_template())] {
        assert!(text.contains("database"));
        assert_eq!(faults::<App>(Layers::new().text(name, text).set("server.port", "1")), "");
    }
}

#[test]
fn a_template_claims_no_more_than_is_known() {
    #[derive(Deserialize, Validate)]
    struct Tuning {
        #[serde(default = "tenths")]
        ratios: (f32, f64),
        wait: std::time::Duration,
    }
    fn tenths() -> (f32, f64) {
        (0.1, f64::from(0.2_f32))
    }
    let template = Schema::of::<Tuning>().to_toml_template();
    assert!(template.contains("[0.1, 0.20000000298023224]") && !template.contains("Optional"), "{template}");
}

#[test]
fn a_template_says_formats_dates_parsers_and_all_choices() {
    #[derive(Deserialize, Validate)]
    struct Licence {
        #[validate(uuid(version = 4))]
        id: String,
        #[validate(future(or_today), max = jiff::civil::date(2099, 12, 31))]
        ends: jiff::civil::Date,
        #[validate(parses = regex::Regex)]
        hosts: String,
        #[validate(country)]
        country: String,
        #[validate(one_of = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13])]
        seats: u8,
    }
    let template = Schema::of::<Licence>().to_toml_template();
    for words in [
        "Must be a UUID of version 4",
        "Must be today or in the future",
        "Must not be after 2099-12-31",
        "Must be a valid Regex",
        "Must be a country code such as DE",
        "11, 12, 13",
    ] {
        assert!(template.contains(words), "{words:?} is not in {template}");
    }
}

#[test]
fn schemes_and_nested_conditions_are_said() {
    #[derive(Deserialize, Validate)]
    struct Hook {
        is_on: bool,
        is_signed: bool,
        #[validate(url(schemes = ["https", "wss"]))]
        target: String,
        #[validate(when(self.is_on, max = 9, when(self.is_signed, required, min = 2)))]
        key_id: Option<u8>,
    }

    let template = Schema::of::<Hook>().to_toml_template();
    assert!(
        template.contains("## Required string. Must be a URL with one of these schemes: https, wss.\n"),
        "{template}"
    );
    let conditions = "Must be at most 9 when is_on is true; \
                      is required and must be at least 2 when is_on is true and is_signed is true.\n";
    assert!(template.contains(conditions), "{template}");
}

#[test]
fn a_variant_with_a_table_and_a_flattened_field_are_put_in_words() {
    #[derive(Deserialize, Validate)]
    struct Base {
        code: String,
    }

    #[derive(Deserialize, Validate)]
    struct Item {
        #[serde(flatten)]
        base: Base,
    }

    #[derive(Deserialize, Validate)]
    #[serde(tag = "t", content = "c")]
    enum Source {
        Name(String),
        Whole(Base),
    }

    #[derive(Deserialize, Validate)]
    struct Shop {
        #[validate(field(base, field(code, len = 5)))]
        item: Item,
        source: Source,
    }

    let template = Schema::of::<Shop>().to_toml_template();
    assert!(template.contains("## \"code\" must be") && !template.contains("base"), "{template}");
    assert!(template.contains("If t is \"Whole\": table."), "{template}");
}
