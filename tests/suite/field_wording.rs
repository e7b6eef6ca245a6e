//! A `message` or a `code` that stands beside no rule.

use crate::{codes, text};
use serde::Deserialize;
use validate_core::{Validate, from_json};

#[derive(Deserialize, Validate)]
#[validate(code = "bad_port", message = "must be a port")]
#[validate(min = 1)]
struct Port(u16);

#[derive(Deserialize, Validate)]
struct Inner {
    #[validate(min = 1)]
    depth: u8,
}

#[derive(Deserialize, Validate)]
struct Search {
    #[validate(code = "bad_limit", message = "must be from 1 to {{9}}")]
    #[validate(min = 1)]
    #[validate(max = 9, code = "too_many")]
    #[validate(ne = 5, message = "must not be five")]
    limit: u8,
    #[serde(default)]
    #[validate(code = "bad_tags")]
    #[validate(each(min = 1))]
    tags: Vec<String>,
    #[validate(code = "bad_inner")]
    inner: Option<Inner>,
    port: Option<Port>,
    #[validate(code = "bad_proxy")]
    proxy: Option<Port>,
}

#[test]
fn it_holds_for_every_fault_at_the_field() {
    for input in ["{}", r#"{"limit": "x"}"#, r#"{"limit": 0}"#, r#"{"limit": 999}"#, r#"{"limit": 1, "limit": 1}"#] {
        assert_eq!(text(from_json::<Search>(input)), "limit: must be from 1 to {9}", "{input}");
        assert_eq!(codes(from_json::<Search>(input)), ["/limit bad_limit"], "{input}");
    }
}

#[test]
fn one_beside_a_rule_wins() {
    assert_eq!(codes(from_json::<Search>(r#"{"limit": 10}"#)), ["/limit too_many"]);
    assert_eq!(text(from_json::<Search>(r#"{"limit": 5}"#)), "limit: must not be five");
    assert_eq!(codes(from_json::<Search>(r#"{"limit": 5}"#)), ["/limit bad_limit"]);
}

#[test]
fn it_holds_for_items_and_not_for_the_fields_inside() {
    let search = |rest: &str| codes(from_json::<Search>(format!(r#"{{"limit": 1, {rest}}}"#)));
    assert_eq!(search(r#""tags": ["", 1]"#), ["/tags/0 bad_tags", "/tags/1 bad_tags"]);
    assert_eq!(search(r#""inner": 1"#), ["/inner bad_inner"]);
    assert_eq!(search(r#""inner": {"depth": 0}"#), ["/inner/depth too_small"]);
    assert_eq!(search(r#""inner": {}"#), ["/inner/depth missing"]);
}

#[test]
fn a_newtype_has_one_too_and_its_field_s_wins() {
    for value in ["0", "true"] {
        let input = format!(r#"{{"limit": 1, "port": {value}, "proxy": {value}}}"#);
        assert_eq!(codes(from_json::<Search>(&input)), ["/port bad_port", "/proxy bad_proxy"]);
        assert_eq!(text(from_json::<Search>(&input)), "port: must be a port\nproxy: must be a port");
    }
}

#[test]
fn that_of_a_newtype_holds_where_it_is_missing_and_where_its_rules_are_reused() {
    #[derive(Deserialize, Validate)]
    #[validate(code = "bad_ports")]
    #[validate(each(min = 1))]
    struct Ports(Vec<u16>);
    #[derive(Deserialize, Validate)]
    struct Server {
        port: Port,
        #[validate(rules = Port)]
        admin: u16,
        #[validate(rules = Port)]
        #[validate(code = "bad_proxy")]
        proxy: u16,
        #[validate(rules = Ports)]
        others: Vec<u16>,
    }
    assert_eq!(
        codes(from_json::<Server>(r#"{"admin": 0, "proxy": 0, "others": [0, "x"]}"#)),
        ["/port bad_port", "/admin bad_port", "/proxy bad_proxy", "/others/0 bad_ports", "/others/1 invalid_type"]
    );
}
