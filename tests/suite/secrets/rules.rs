//! Secrets in conditions, in reused rules, and under the rules of a parent.

use crate::text;
use serde::Deserialize;
use serde_json::json;
use validate_core::{Decoder, Schema, Validate, from_json};

#[test]
fn a_secret_s_value_is_never_said() {
    #[derive(Debug, PartialEq, Deserialize, Validate)]
    #[validate(secret)]
    enum Level {
        Hush,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Login {
        #[validate(secret)]
        pin: String,
        level: Option<Level>,
        mode: String,
        #[validate(when(self.pin == "hush", required))]
        a: Option<u8>,
        #[validate(when(self.level == Some(Level::Hush), required))]
        b: Option<u8>,
        #[validate(secret, when(self.mode == "basic", required))]
        c: Option<u8>,
        other: Option<u8>,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Outer {
        #[validate(secret)]
        login: Login,
    }
    for other in ["1", "true"] {
        let login = format!(r#"{{"pin": "hush", "level": "Hush", "mode": "basic", "other": {other}}}"#);
        let report = text(from_json::<Login>(&login));
        assert!(
            report.starts_with("a: is required\nb: is required\nc: is required when mode is \"basic\""),
            "{report}"
        );
        let report = json!(from_json::<Outer>(format!(r#"{{"login": {login}}}"#)).unwrap_err()).to_string();
        assert!(report.contains("login.c") && !report.contains("basic"), "{report}");
    }
    let schema = Schema::of::<Login>();
    for output in [schema.to_json_schema().to_string(), schema.to_toml_template()] {
        assert!(!output.contains("hush") && output.contains("basic"), "{output}");
    }
    let schema = Schema::of::<Outer>();
    assert!(!schema.to_json_schema().to_string().contains("basic") && !schema.to_toml_template().contains("basic"));
}

#[test]
fn the_rules_of_a_secret_make_a_secret() {
    #[derive(Validate)]
    #[validate(secret, ne = "hush")]
    struct Password(String);
    #[derive(Deserialize, Validate)]
    #[validate(debug)]
    struct Login {
        #[validate(rules = Password)]
        password: String,
    }
    let report = Decoder::new().include_values().json::<Login>(r#"{"password": "hush"}"#).unwrap_err();
    let login = Login { password: "hush".into() };
    let shown = format!("{report:?} {} {login:?} {}", report.render(), Schema::of::<Login>().to_json_schema());
    assert!(report.len() == 1 && !shown.contains("hush"), "{shown}");
}

#[test]
fn a_secret_field_stays_secret() {
    #[derive(Debug, Deserialize, Validate)]
    struct Key {
        #[validate(secret)]
        token: String,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Keys(#[validate(unique(by = token), each(field(token, ne = "hush")))] Vec<Key>);

    let input = r#"[{"token": "hush"}, {"token": "hush"}]"#;
    let decoded = Decoder::new().include_values().json::<Keys>(input).unwrap_err();
    let checked = serde_json::from_str::<Keys>(input).unwrap().validate().unwrap_err();
    let shown = format!("{decoded:?} {} {checked:?} {}", decoded.render(), Schema::of::<Keys>().to_json_schema());
    assert!(decoded.len() == 3 && checked.len() == 3 && !shown.contains("hush"), "{shown}");
}

#[test]
fn a_choice_among_secrets_is_one_too() {
    #[derive(Debug, Deserialize, Validate)]
    struct Keys {
        #[validate(secret)]
        all: Vec<String>,
        #[validate(one_of = self.all)]
        active: String,
    }
    let layers = validate_core::Layers::new().text("keys.toml", "all = ['hush']\nactive = 'hush'");
    let explained = super::explained::<Keys>(layers);
    assert!(explained.contains("active") && !explained.contains("hush"), "{explained}");
}
