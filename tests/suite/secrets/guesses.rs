//! What is starred without a mark, as a best effort.

use super::{explained, starred};
use serde::{Deserialize, Deserializer};
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Mutex;
use validate_core::{Layers, Schema, Validate, from_toml};

#[test]
fn connection_strings_are_starred_and_prose_is_not() {
    let shown = |text: &str| explained::<BTreeMap<String, String>>(Layers::new().env_from("APP", [("APP_A", text)]));
    for text in [
        "cache:6379,password=hush",
        "host=h password = hush",
        "http://h/?db_password=hush",
        "?api_key=hush",
        "https://hush@h/x",
        "u:hush@tcp(h:3306)/d",
    ] {
        assert_eq!(shown(text), format!("a = \"{}\" (APP_A)", text.replace("hush", "********")));
    }
    assert_eq!(shown("postgres://u:7/hush@h"), "a = \"postgres://u:********@h\" (APP_A)");
    let prose = "See https://example.com: write to me@example.com";
    assert_eq!(shown(prose), format!("a = \"{prose}\" (APP_A)"));
}

#[test]
fn a_guess_takes_no_pattern_out_of_a_schema() {
    #[derive(Deserialize, Validate)]
    struct Cookie(#[validate(pattern = "^a token=[a-z]+$")] String);
    assert!(Schema::of::<Cookie>().to_json_schema().to_string().contains("^a token=[a-z]+$"));
}

#[test]
fn a_variant_that_does_not_fit_shows_nothing_of_one_with_a_foreign_struct() {
    #[derive(Debug, Deserialize)]
    struct Login {
        password: String,
    }
    #[derive(Debug, Deserialize, Validate)]
    #[serde(untagged)]
    enum Auth {
        Off(bool),
        On { login: Login },
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        auth: Auth,
        #[validate(min = 1)]
        port: u8,
    }
    assert_eq!(starred::<Config>("a.toml", "auth = 'hush'\nport = 0"), "auth = ******\nport = 0");
    assert_eq!(starred::<Config>("a.toml", "auth = true\nport = 0"), "auth = true\nport = 0");
}

#[test]
fn a_flattened_map_shows_nothing_that_was_meant_for_a_foreign_struct() {
    #[derive(Debug, Deserialize)]
    struct Login {
        password: String,
    }
    #[derive(Debug, Deserialize, Validate)]
    #[serde(tag = "kind")]
    enum Auth {
        On { login: Login },
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        #[serde(flatten)]
        auth: Auth,
        #[validate(min = 1)]
        port: u8,
        #[serde(flatten)]
        rest: std::collections::BTreeMap<String, serde_json::Value>,
    }
    for text in ["login = 'hush'\nname = 'a'\nport = 0", "kind = 'On'\nlogn = 'hush'\nport = 0"] {
        assert_eq!(starred::<Config>("a.toml", text), text.replace("'hush'", "******"));
    }
}

#[test]
fn a_foreign_type_sees_only_the_input() {
    static SEEN: Mutex<Vec<String>> = Mutex::new(Vec::new());
    #[derive(Debug)]
    struct Logged<T>(T);
    impl<'de, T: Deserialize<'de> + fmt::Debug> Deserialize<'de> for Logged<T> {
        fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            T::deserialize(input).inspect(|value| SEEN.lock().unwrap().push(format!("{value:?}"))).map(Self)
        }
    }
    #[derive(Debug, Deserialize)]
    enum Level {
        Low,
        High,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        host: Logged<String>,
        workers: Logged<u8>,
        level: Logged<Level>,
        #[validate(min = 1)]
        port: u8,
    }
    let text = "host = 'h'\nworkers = 4\nlevel = 'Low'\nport = 0";
    assert_eq!(starred::<Config>("a.toml", text), text);
    assert!(from_toml::<Config>("port = ").is_err());
    let mut seen = SEEN.lock().unwrap().clone();
    seen.sort();
    seen.dedup();
    assert_eq!(seen, ["\"h\"", "4", "Low"]);
}

#[test]
fn the_name_of_a_foreign_type_does_not_pass_for_its_value() {
    #[derive(Deserialize)]
    struct Secret(String);
    impl fmt::Debug for Secret {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("Secret { value: [hidden] }")
        }
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        password: Secret,
    }
    for password in ["secret", "value", "e"] {
        assert_eq!(
            explained::<Config>(Layers::new().set("password", password)),
            "password = ******** (--set password)"
        );
    }
}

#[test]
fn a_foreign_enum_shows_other_text_only_if_no_variant_has_content() {
    #[derive(Debug, Deserialize)]
    enum Level {
        Low,
    }
    #[derive(Debug, Deserialize)]
    enum Auth {
        None,
        Token(String),
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        level: Level,
        auth: Auth,
    }
    assert_eq!(starred::<Config>("a.toml", "level = 'Lo'\nauth = 'hush'"), "level = 'Lo'\nauth = ******");
    assert_eq!(starred::<Config>("a.toml", "level = 'Lo'\nauth = 'None'"), "level = 'Lo'\nauth = 'None'");
}

#[tokio::test]
async fn a_password_in_a_key_is_starred_by_every_way_out() {
    #[derive(Clone, Debug, Deserialize, Validate)]
    #[validate(patch)]
    struct Pool {
        #[validate(each(min = 1, warn(min = 1)))]
        weights: BTreeMap<String, u8>,
    }
    let sent = serde_json::json!({"weights": {"redis://u:hush@h": 0}});
    let stored: Pool = serde_json::from_value(sent.clone()).unwrap();
    let patch = |json| serde_json::from_value::<validate_core::Patch<Pool>>(json).unwrap();
    let empty = Pool { weights: BTreeMap::new() };
    let loaded = Schema::from_json_schema(&Schema::of::<Pool>().to_json_schema()).unwrap();
    let mut reports = vec![
        validate_core::from_value::<Pool>(&sent).unwrap_err(),
        patch(sent.clone()).apply(&empty).unwrap_err(),
        patch(sent.clone()).apply_async(&empty).await.unwrap_err(),
        patch(serde_json::json!({})).apply(&stored).unwrap_err(),
        stored.validate().unwrap_err(),
        stored.validate_first().unwrap_err(),
        stored.validate_async().await.unwrap_err(),
        validate_core::Valid::new(stored.clone()).unwrap_err(),
        validate_core::warnings(&stored),
    ];
    for schema in [Schema::of::<Pool>(), loaded] {
        reports.push(schema.validate(&sent).unwrap_err());
        reports.push(schema.validate_async(&sent).await.unwrap_err());
        reports.push(schema.parse(sent.clone(), validate_core::Coerce::NONE).unwrap_err());
    }
    for report in reports {
        assert_eq!(report.to_string(), r#"weights["redis://u:********@h"]: must be at least 1"#);
    }
}

#[test]
fn a_quantity_is_shown_if_its_type_prints_it_in_other_units() {
    #[derive(Debug, Deserialize)]
    #[serde(from = "String")]
    struct Length(usize);
    impl From<String> for Length {
        fn from(text: String) -> Self {
            Self(text.len())
        }
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        wait: Length,
    }
    for (text, shown) in [("1h 30m", "\"1h 30m\""), ("1.5 GiB", "\"1.5 GiB\""), ("123hush", "********")] {
        assert_eq!(explained::<Config>(Layers::new().set("wait", text)), format!("wait = {shown} (--set wait)"));
    }
}
