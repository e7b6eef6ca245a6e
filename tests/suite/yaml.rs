//! YAML as people and serde_yaml write it.

use crate::{codes, text};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{Validate, from_yaml};

#[derive(Debug, Deserialize, PartialEq, Validate)]
enum Store {
    Disk {
        #[validate(min = 1)]
        path: String,
    },
    Memory(u8),
    Off,
}

#[test]
fn a_tag_names_a_variant() {
    let stores =
        from_yaml::<Vec<Store>>("- !Disk {path: x}\n- &a !Memory 5\n- *a\n- !Off\n- !Disk\n  path: y").unwrap();
    let disk = |path: &str| Store::Disk { path: path.into() };
    assert_eq!(stores, [disk("x"), Store::Memory(5), Store::Memory(5), Store::Off, disk("y")]);
    assert_eq!(
        codes(from_yaml::<Vec<Store>>("- !Dsk {path: x}\n- !Disk {path: ''}\n- !Memory x")),
        ["/0 one_of", "/1/Disk/path too_short", "/2/Memory invalid_type"]
    );
    assert_eq!(codes(from_yaml::<BTreeMap<String, String>>("!env HOME")), [" syntax"]);
    assert_eq!(codes(from_yaml::<Vec<String>>("- !env HOME")), [" syntax"]);
}

#[test]
fn a_value_that_is_left_out_is_empty() {
    #[derive(Debug, Default, Deserialize, PartialEq, Validate)]
    #[serde(default)]
    struct Config {
        server: Server,
        hosts: Vec<String>,
        labels: BTreeMap<String, String>,
        spare: Option<Server>,
        foreign: Foreign,
    }
    #[derive(Debug, Default, Deserialize, PartialEq, Validate)]
    struct Server {
        port: Option<u8>,
    }
    #[derive(Debug, Default, Deserialize, PartialEq)]
    struct Foreign {
        #[serde(default)]
        items: Vec<u8>,
    }
    let input = "server:\n  # port: 1\nhosts:\nlabels:\nspare:\nforeign:\n  items:\n";
    assert_eq!(from_yaml::<Config>(input).unwrap(), Config::default());
    assert_eq!(text(from_yaml::<Config>("hosts: null")), "hosts: must be an array, not null");
    assert_eq!(text(from_yaml::<Store>("Disk:")), "Disk.path: is required");
}

#[test]
fn keys_keep_their_types_where_serde_buffers() {
    type Codes = BTreeMap<u16, String>;
    #[derive(Debug, Deserialize, Validate)]
    #[serde(tag = "type")]
    enum Tagged {
        Pages { codes: Codes },
    }
    #[derive(Debug, Deserialize, Validate)]
    #[serde(untagged)]
    enum Untagged {
        Pages(Codes),
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Flat {
        name: String,
        #[serde(flatten)]
        #[validate(each(min = 2))]
        codes: Codes,
    }
    let expected = Codes::from([(404, "gone".into())]);
    assert!(
        matches!(from_yaml("type: Pages\ncodes: {404: gone}").unwrap(), Tagged::Pages { codes } if codes == expected)
    );
    assert!(matches!(from_yaml("404: gone").unwrap(), Untagged::Pages(codes) if codes == expected));
    assert_eq!(from_yaml::<Flat>("name: a\n404: gone").unwrap().codes, expected);
    assert_eq!(codes(from_yaml::<Flat>("name: a\n404: g")), ["/404 too_short"]);
}

#[test]
fn anchors_and_core_tags_change_no_scalar() {
    let texts = from_yaml::<Vec<String>>("[&a 1.10, *a, ! 12, !<tag:yaml.org,2002:str> a, !!str 5]").unwrap();
    assert_eq!(texts, ["1.10", "1.10", "12", "a", "5"]);
    assert_eq!(from_yaml::<Value>("[!!float 1, !!seq [], ! {}]").unwrap(), json!([1.0, [], {}]));
    for input in ["!!int 1.5", "!!map [1]", "!!seq {}", "!!str [1]"] {
        assert_eq!(codes(from_yaml::<Value>(input)), [" syntax"], "{input}");
    }
}
