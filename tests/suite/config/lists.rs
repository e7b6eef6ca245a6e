//! Lists in variables and query strings.

use super::{App, base, faults, value};
use crate::text;
use serde::Deserialize;
use validate_core::{Decoder, Validate};

#[test]
fn a_variable_replaces_a_list_in_any_of_its_forms() {
    let hosts = |variables: &[(&str, &str)]| {
        value::<App>(base().text("b.toml", "hosts = ['x', 'y', 'z']").env_from("APP", variables.to_vec())).hosts
    };
    assert_eq!(hosts(&[("APP_HOSTS", "a, b")]), ["a", "b"]);
    assert_eq!(hosts(&[("APP_HOSTS", r#"["a,b", "c"]"#)]), ["a,b", "c"]);
    assert_eq!(hosts(&[("APP_HOSTS__1", "c"), ("APP_HOSTS__0", "a,b")]), ["a,b", "c"]);
    assert_eq!(hosts(&[("APP_HOSTS", "[::1]:80,[::2]:80")]), ["[::1]:80", "[::2]:80"]);
    assert_eq!(hosts(&[("APP_HOSTS", "")]), [""; 0]);
    let numbered = base().env_from("APP", [("APP_HOSTS__0", "a"), ("APP_HOSTS__1", "b")]);
    assert_eq!(value::<App>(numbered.clone().env_from("B", [("B_HOSTS__0", "c")])).hosts, ["c"]);
    assert_eq!(value::<App>(numbered.set("hosts[1]", "d").set("hosts[0]", "c")).hosts, ["c", "d"]);
}

#[test]
fn a_broken_list_names_its_variable() {
    let faults = |name, value| faults::<App>(base().env_from("APP", [(name, value)]));
    for broken in [r#"["a", "b""#, "[a, b]", "['a']"] {
        let fault = faults("APP_HOSTS", broken);
        assert!(fault.starts_with("hosts: is not valid JSON: ") && fault.ends_with(r#"like ["a", "b"] (APP_HOSTS)"#));
    }
    assert_eq!(faults("APP_HOSTS", "[1]"), "hosts[0]: must be a string, not a number (APP_HOSTS)");
    assert_eq!(faults("APP_HOSTS__1", "a"), "hosts: must be numbered from 0, without gaps (APP_HOSTS__1)");
}

#[test]
fn a_decoder_splits_lists_only_if_asked() {
    #[derive(Debug, PartialEq, Deserialize, Validate)]
    struct Filter {
        #[validate(each(max = 9))]
        ids: Vec<u8>,
        tags: Option<Vec<String>>,
        name: String,
    }
    let (plain, splitting) = (Decoder::new(), Decoder::new().split_lists());
    let filter = |ids: &[u8], tags: &[&str]| {
        Ok(Filter { ids: ids.into(), tags: Some(tags.iter().map(|tag| tag.to_string()).collect()), name: "a,b".into() })
    };
    assert_eq!(plain.query("ids=1&tags=a,b&name=a,b"), filter(&[1], &["a,b"]));
    assert_eq!(splitting.query("ids=1,2&ids=3&tags=a,b&name=a,b"), filter(&[1, 2, 3], &["a", "b"]));
    assert_eq!(splitting.query("ids=[1,2]&tags=&name=a,b"), filter(&[1, 2], &[]));
    assert_eq!(
        text(splitting.env_from::<Filter>("APP", [("APP_IDS", "1,x,10")])),
        "ids[1]: must be an integer, not a string (APP_IDS)\nids[2]: must be at most 9 (APP_IDS)\nname: is required (APP_NAME)"
    );
    assert_eq!(text(splitting.json::<Filter>(r#"{"ids": "1,2", "name": ""}"#)), "ids: must be an array, not a string");
    assert_eq!(
        text(splitting.query::<Filter>(format!("name=&ids={}", "[".repeat(100_000)))),
        "ids: must be an array, not a string"
    );
}

#[test]
fn one_item_in_brackets_is_refused_as_two_are() {
    let layers = |text: &str| base().env_from("APP", [("APP_HOSTS", text)]);
    for text in ["[10.0.0.0/8]", "[10.0.0.0/8,10.1.0.0/8]", " [a] ", "[a b]"] {
        assert_eq!(crate::codes(layers(text).load::<App>()), ["/hosts syntax"], "{text}");
    }
    for item in ["[::1]:80", "[::1]", "[fe80::1%eth0]", "[a] b [c]"] {
        assert_eq!(value::<App>(layers(item)).hosts, [item]);
    }
}

#[test]
fn lines_in_one_item_are_warned_of() {
    #[derive(Debug, Default, serde::Deserialize, validate_core::Validate)]
    #[serde(default)]
    struct Config {
        #[validate(secret)]
        tokens: Vec<String>,
        pauses: Vec<std::time::Duration>,
    }

    let folder = super::Folder::new("lines");
    let path = folder.write("s/tokens", "aaa\nbbb\n");
    let warning = "has several lines in one item; put commas between the items, or write the list in JSON";
    let new = validate_core::Layers::new;
    for layers in [
        new().env_from("APP", [("APP_TOKENS_FILE", &path)]),
        new().env_from("APP", [("APP_TOKENS", "aaa\nbbb")]),
        new().secrets_dir(folder.path("s")),
        new().flags(&super::typed::<Config>(&["--tokens-file", &path])),
    ] {
        let config = layers.load::<Config>().unwrap();
        assert_eq!(config.tokens, ["aaa\nbbb"]);
        assert_eq!(Vec::from_iter(config.warnings().iter().map(|issue| issue.message())), [warning]);
    }
    for text in ["aaa,\nbbb\n", r#"["aaa\nbbb"]"#] {
        assert_eq!(
            super::warnings::<Config>(new().env_from("APP", [("APP_TOKENS_FILE", folder.write("t", text))])),
            ""
        );
    }
    let faults = super::faults::<Config>(new().set("pauses", "1s\n2s"));
    assert!(faults.starts_with(&format!("--set pauses: pauses: {warning}\n")), "{faults}");
}
