//! Rules that only warn.

use serde::Deserialize;
use serde_json::json;
use validate_core::{Issue, Layers, Schema, Valid, Validate, from_json, valid, warnings, warnings_with};

#[derive(Debug, Deserialize, Validate)]
#[validate(warn(at_least_one(name, token)), warn(custom = is_balanced, message = "is lopsided"))]
struct Pool {
    #[validate(min = 1, warn(max = 100, code = "large", message = "should be at most {max}"))]
    size: u32,
    #[validate(warn(min = 2, custom = |name: &str| name.as_bytes()[1] != b'!'))]
    name: Option<String>,
    #[validate(secret, warn(ne = "changeme"))]
    token: Option<String>,
    #[serde(default)]
    #[validate(each(warn(max = self.size)), when(self.size > 50, warn(min = 1)))]
    shares: Vec<u32>,
    port: Option<Valid<Port>>,
}

fn is_balanced(pool: &Pool) -> bool {
    pool.shares.len() <= 100 / pool.size as usize + 1
}

#[derive(Debug, Deserialize, Validate)]
#[validate(min = 1, warn(min = 1024))]
struct Port(u16);

#[test]
fn they_refuse_nothing_and_are_listed_on_request() {
    let sent = json!({"size": 500, "name": "a", "token": "changeme", "shares": [1, 501], "port": 80});
    let pool = from_json::<Pool>(sent.to_string()).unwrap();
    assert!(pool.is_valid() && Schema::of::<Pool>().is_valid(&sent));
    let report = warnings(&pool);
    assert_eq!(
        report.to_string(),
        "\
size: should be at most 100
name: must be at least 2 characters long
token: is not valid
shares[1]: must be at most size
port: must be at least 1024
is lopsided"
    );
    assert!(report.render().starts_with("warning[large]") && !format!("{report:?}").contains("changeme"));
    assert_eq!(
        warnings(&[from_json::<Pool>(r#"{"size": 60}"#).unwrap()]).to_string(),
        "[0].shares: must not be empty\n[0]: must have at least one of the fields \"name\", \"token\""
    );
    assert_eq!(warnings(&valid!(Port(80))).to_string(), "must be at least 1024");
}

#[test]
fn a_rule_of_the_users_waits_for_the_others() {
    let pool = Pool { size: 0, name: Some("a!".into()), token: None, shares: Vec::new(), port: None };
    assert_eq!(warnings(&pool).to_string(), "name: is not valid");
    assert_eq!(crate::text(from_json::<Pool>(r#"{"size": 500, "name": 1}"#)), "name: must be a string, not a number");
}

#[test]
fn no_schema_asserts_them() {
    let schema = Schema::of::<Pool>().to_json_schema().to_string();
    for word in ["100", "1024", "minLength", "minItems", "anyOf\":[{\"required", "x-rule", "changeme"] {
        assert!(!schema.contains(word), "{word} in {schema}");
    }
}

#[test]
fn they_see_the_context_and_pass_over_async_rules() {
    #[derive(Validate)]
    #[validate(context = u32, warn(custom = |_| false))]
    struct Job {
        #[validate(custom_async = async |_| Err(Issue::new("never")), warn(max = *ctx))]
        workers: u32,
    }
    assert_eq!(warnings_with(&Job { workers: 9 }, &8).to_string(), "workers: must be at most 8\nis not valid");
}

#[test]
fn a_value_that_is_too_deep_says_so() {
    #[derive(Validate)]
    struct Chain(Option<Box<Chain>>);
    let chain = (0..300).fold(Chain(None), |inner, _| Chain(Some(inner.into())));
    assert_eq!(crate::codes::<()>(Err(warnings(&chain))), [" too_deep"]);
}

#[test]
fn a_deprecated_field_without_a_name_warns_at_the_key_above_it() {
    #[derive(Deserialize, Validate)]
    enum Mode {
        Legacy(#[validate(deprecated = "use `Fast`")] u8),
        Fast(u8),
    }
    #[derive(Deserialize, Validate)]
    struct Modes {
        old: Mode,
        new: Mode,
    }
    let layers = validate_core::Layers::new().text("app.toml", "old.Legacy = 1\nnew.Fast = 1");
    let loaded = layers.load::<Modes>().unwrap();
    assert_eq!(crate::codes::<()>(Err(loaded.warnings().clone())), ["/old/Legacy deprecated"]);
}

#[test]
fn each_key_of_a_deprecated_flattened_field_is_warned_of() {
    #[derive(Debug, serde::Deserialize, Validate)]
    struct Old {
        threads: Option<u8>,
    }
    #[derive(Debug, serde::Deserialize, Validate)]
    struct Config {
        workers: u8,
        #[serde(flatten)]
        #[validate(deprecated = "use `workers`")]
        old: Old,
    }
    let config = validate_core::Layers::new().text("a.toml", "workers = 1\nthreads = 2").load::<Config>().unwrap();
    assert_eq!(crate::codes(config.warnings().clone().into_result()), ["/threads deprecated"]);
}

#[test]
fn warnings_are_given_whether_or_not_the_load_fails() {
    #[derive(Debug, Deserialize, Validate)]
    struct Pool {
        #[validate(warn(max = 9))]
        size: u8,
        #[validate(min = 1)]
        port: u16,
    }

    let typo = "a.toml:2:1: typo: is not a known field";
    let both = format!("{typo}\na.toml:1:8: size: must be at most 9");
    let layers = Layers::new().text("a.toml", "size = 10\ntypo = 1");
    assert_eq!(layers.clone().set("port", "1").load::<Pool>().unwrap().warnings().to_string(), both);
    for port in ["1", "0", "x"] {
        assert_eq!(layers.clone().set("port", port).warnings::<Pool>().to_string(), both, "{port}");
    }
    assert_eq!(layers.warnings::<Pool>().to_string(), both);
    assert_eq!(layers.text("b.json", "{").warnings::<Pool>().to_string(), typo);
}
