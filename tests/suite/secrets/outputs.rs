//! Secrets in reports, snippets and schemas.

use crate::snippets::Login;
use crate::text;
use secrecy::{SecretBox, SecretString};
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeMap;
use validate_core::{Check, Decoder, FormState, Report, Schema, Validate, from_json, from_toml, from_yaml};

#[derive(Debug, Deserialize, Serialize, Validate)]
struct Db {
    #[validate(secret, min = 12)]
    password: String,
    #[validate(min = 12)]
    name: Option<String>,
}

impl Default for Db {
    fn default() -> Self {
        Self { password: "hunter2".into(), name: None }
    }
}

#[track_caller]
fn hides<T: std::fmt::Debug>(result: Result<T, Report>) -> String {
    let report = result.unwrap_err();
    let shown = format!("{report:?}\n{}\n{}", json!(report), report.render());
    assert!(!shown.contains("hunter2") && !shown.contains("r2"), "{shown}");
    shown
}

#[test]
fn a_default_that_holds_a_secret_is_not_exported() {
    #[derive(Deserialize, Serialize, Validate)]
    #[validate(secret)]
    struct Token(String);
    #[derive(Deserialize, Validate)]
    struct Config {
        #[serde(default)]
        db: Db,
        #[serde(default = "tokens")]
        tokens: Vec<Token>,
        #[serde(default)]
        port: u8,
    }
    fn tokens() -> Vec<Token> {
        vec![Token("hunter2".into())]
    }
    let schema = Schema::of::<Config>().to_json_schema();
    assert!(!schema.to_string().contains("hunter2"), "{schema}");
    assert_eq!(schema["properties"]["port"]["default"], 0);
}

#[test]
fn yaml_is_starred_wherever_its_secret_stands() {
    let decoder = Decoder::new().include_values();
    for input in [
        "%X éééééééé\n---\npassword: hunter2",
        "# é😀\npassword: |\n  éééé hunter2\nname: x",
        "password: &p hunter2\nname: *p",
        "name: &p hunter2\npassword: *p",
        "{password:hunter2}",
        "{password hunter2}",
        "{password: a, hunter2}",
    ] {
        hides(decoder.yaml::<Db>(input));
        hides(decoder.strict().yaml::<Db>(input));
    }
    hides(decoder.strict().yaml::<Db>("password: &p hunter2\n*p : 1"));
    hides(decoder.strict().query::<Db>("password:hunter2"));
    assert!(hides(decoder.strict().yaml::<Db>("pasword: hunter2")).contains("pasword: *******"));
}

#[test]
fn a_secret_behind_a_type_without_the_derive_is_starred() {
    #[derive(Debug, Deserialize)]
    struct Wrapper {
        db: Db,
    }
    #[derive(Debug, Deserialize)]
    struct ByHand {
        db: Db,
        port: u8,
    }
    impl Validate for ByHand {
        fn check(&self, check: &Check<'_>) {
            check.at("db").nested(&self.db);
            check.at("port").rule(validate_core::rules::min(&self.port, 1));
        }
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        wrapper: Wrapper,
        #[validate(min = 1)]
        port: u8,
    }
    assert!(hides(from_json::<Config>(r#"{"wrapper": {"db": {"password": "hunter2"}}, "port": 0}"#)).contains(": 0}"));
    hides(from_json::<Config>(r#"{"wrapper": {"db": {"password": "hunter2"}}, "port": }"#));

    let decoder = Decoder::new().include_values();
    for item in
        [r#"{"db": {"password": "hunter2"}, "port": 1}"#, r#"{"db": {"password": "hunter2hunter2"}, "port": 0}"#]
    {
        hides(decoder.json::<ByHand>(item));
        hides(decoder.json_batch::<ByHand>(format!("[{item}]")).unwrap().into_parts().1.into_result());
    }
    let report = decoder.json::<ByHand>(r#"{"db": {"password": "hunter2hunter2"}, "port": 0}"#).unwrap_err();
    assert_eq!(report.iter().next().unwrap().params().get("value"), Some(&0.into()));
}

#[test]
fn the_types_of_secrecy_take_rules_and_are_secret_unasked() {
    type Password = SecretString;
    #[derive(Debug, Deserialize, Validate)]
    struct Login {
        #[validate(trim, min = 12)]
        password: Password,
        #[validate(same_as = password)]
        again: Option<SecretString>,
        #[validate(max = 9999)]
        pin: Option<SecretBox<u32>>,
    }
    let input = "password: ' hunter2 '\nagain: hunter22\npin: 10000";
    assert_eq!(
        text(from_yaml::<Login>(input)),
        "password: must be at least 12 characters long\nagain: must be the same as password\npin: must be at most 9999"
    );
    assert!(!hides(Decoder::new().include_values().yaml::<Login>(input)).contains("10000"));
}

#[test]
fn what_must_equal_a_secret_is_secret() {
    #[derive(Debug, Deserialize, Validate)]
    struct Login {
        #[validate(secret, eq = ["hunter", "2"].concat())]
        key: String,
        #[validate(secret, one_of = ["hunter2"], message = "must be among {one_of}")]
        code: String,
        #[validate(secret, min = 12)]
        password: String,
        #[validate(same_as = password)]
        again: String,
        #[validate(ne = self.password, max = 3)]
        name: String,
    }
    let body = r#"{"key": "a", "code": "b", "password": "hunter2", "again": "hunter2", "name": "hunter2"}"#;
    hides(Decoder::new().include_values().json::<Login>(body));
    assert_eq!(crate::codes(from_json::<Login>(body)).len(), 5);
    assert!(!Schema::of::<Login>().to_json_schema().to_string().contains("hunter2"));
}

#[test]
fn a_loaded_schema_masks_what_is_write_only_or_a_password() {
    let file = std::env::temp_dir().join(format!("validate-secret-{}.toml", std::process::id()));
    std::fs::write(&file, "name = 'ada'\npassword = 'hunter2'\n").unwrap();
    let by_format = json!({"$schema": "http://json-schema.org/draft-07/schema#", "properties": {
        "name": {"minLength": 12}, "password": {"$ref": "#/definitions/p"}},
        "definitions": {"p": {"format": "password", "minLength": 12}}});
    for definition in [Schema::of::<Db>().to_json_schema(), by_format] {
        let schema = Schema::from_json_schema(&definition).unwrap();
        assert!(hides(Decoder::new().include_values().check_file(&file, &schema)).contains("name = 'ada'"));
    }
    std::fs::remove_file(file).unwrap();
}

#[test]
fn a_variable_does_not_spell_the_key_of_a_secret_map() {
    #[derive(Debug, Deserialize, Validate)]
    struct Keys {
        #[validate(secret, each(min = 5))]
        keys: std::collections::BTreeMap<String, String>,
    }
    let loaded = validate_core::Layers::new().env_from("APP", [("APP_KEYS__HUNTER2", "x")]).load::<Keys>();
    assert!(!hides(loaded).contains("HUNTER2"));
}

#[test]
fn a_secret_is_one_for_every_subschema() {
    for mark in [json!({"writeOnly": true}), json!({"format": "password"})] {
        for definition in [
            json!({"properties": {"p": {"allOf": [mark, {"enum": ["hunter2"]}]}, "q": {"const": "open"}}}),
            json!({"properties": {"p": mark, "q": {"const": "open"}}, "allOf": [{"properties": {"p": {"const": "hunter2"}}}]}),
        ] {
            let report =
                Schema::from_json_schema(&definition).unwrap().validate(&json!({"p": "x", "q": "y"})).unwrap_err();
            let shown = json!(report).to_string();
            assert!(report.len() == 2 && !shown.contains("hunter2") && shown.contains("open"), "{shown}");
        }
    }
}

#[test]
fn secrets_are_masked_wherever_they_are() {
    let reports = [
        from_json::<Login>(r#"{"name": "", "password": "hunter2"}"#),
        from_json::<Login>(r#"{"name": "", "pasword": "hunter2"}"#),
        from_json::<Login>(r#"{"name": "", "password": "x", "password": {"hunter2": "hunter2"}}"#),
        from_json::<Login>(r#"{"password": "hunter2" "name": ""}"#),
        from_json::<Login>(r#"["", "hunter2"]"#),
        from_toml::<Login>("password = '''\nhunter2'''\nname = ''"),
        from_yaml::<Login>("{note: &a hunter2, password: *a, name: ''}"),
        from_yaml::<Login>("password: |\n  hunter2\nname: ''"),
    ];
    for report in reports.map(Result::unwrap_err) {
        let mut drawn = report.render();
        miette::NarratableReportHandler::new().with_context_lines(9).render_report(&mut drawn, &report).unwrap();
        assert!(!drawn.contains("hunter2") && drawn.contains("--> input:"), "{drawn}");
    }
}

#[test]
fn a_value_that_serializes_under_other_names_fills_no_form() {
    #[derive(Default, Deserialize, Serialize, Validate)]
    #[serde(rename_all(serialize = "camelCase"))]
    struct Apart {
        #[validate(secret)]
        api_key: String,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
    let form = FormState::of(&Apart { api_key: "hunter2".into(), ..Apart::default() });
    assert!(!json!(form).to_string().contains("hunter2"));
    assert_eq!(form.other_issues()[0].code(), "unchecked");

    #[derive(Deserialize, Serialize, Validate)]
    #[serde(rename_all(serialize = "camelCase"))]
    struct Aliased {
        #[serde(alias = "userName")]
        user_name: String,
    }
    assert_eq!(FormState::of(&Aliased { user_name: "ada".into() }).field("user_name").value(), "ada");
}
