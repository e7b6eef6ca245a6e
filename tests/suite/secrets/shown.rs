//! What is hidden of arguments, foreign types and files, and what is still shown.

use crate::text;
use axum::extract::{FromRequestParts, Request};
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeMap;
use validate_core::{Decoder, Layers, Schema, Validate, from_json, from_toml};

#[derive(Clone)]
struct Server {
    token: String,
    admins: Vec<String>,
}

fn server() -> Server {
    Server { token: "Bearer hush".into(), admins: vec!["root".into()] }
}

#[tokio::test]
async fn a_wrong_token_is_not_answered_with_the_right_one() {
    #[derive(Debug, Deserialize, Validate)]
    #[validate(context = Server)]
    struct Auth {
        #[validate(eq = ctx.token)]
        authorization: String,
    }
    let (mut parts, _) = Request::builder().header("authorization", "Bearer x").body(()).unwrap().into_parts();
    let rejection = validate_core::axum::Headers::<Auth>::from_request_parts(&mut parts, &server()).await.unwrap_err();
    let issue = json!({"path": "authorization", "pointer": "/authorization", "code": "eq", "message": "is not valid", "params": {}});
    assert_eq!(json!(rejection.report())["issues"], json!([issue]));
}

#[test]
fn an_argument_from_the_context_is_shown_only_on_request() {
    #[derive(Debug, Deserialize, Validate)]
    #[validate(context = Server)]
    struct Grant {
        #[validate(one_of = ctx.admins, min = ctx.admins.len() + 4)]
        by: String,
        #[validate(none_of = ctx.admins, message = "must be none of {none_of}")]
        to: String,
        #[validate(secret, eq = ctx.token, message = "must be {eq}")]
        token: String,
    }
    let (server, body) = (server(), r#"{"by": "roor", "to": "root", "token": "x"}"#);
    let decoder = Decoder::new().context(&server);
    let rest = "by: must be at least 5 characters long\nto: must be none of root\ntoken: must be …";
    assert_eq!(text(decoder.json::<Grant>(body)), format!("by: is not valid\n{rest}"));
    let asked = text(decoder.include_values().json::<Grant>(body));
    assert_eq!(asked, format!("by: must be one of \"root\"; did you mean \"root\"?\n{rest}"));
}

#[test]
fn a_field_that_must_equal_a_secret_type_is_secret() {
    #[derive(Debug, PartialEq, Deserialize, Validate)]
    #[validate(secret)]
    struct Password(String);
    #[derive(Debug, Deserialize, Validate)]
    struct Change {
        new: Password,
        #[validate(eq = self.new.0)]
        again: String,
    }
    let report = Decoder::new().include_values().json::<Change>(r#"{"new": "hush1", "again": "hush2"}"#).unwrap_err();
    assert_eq!(report.to_string(), "again: is not valid");
    assert!(!format!("{report:?}{}", report.render()).contains("hush"));
}

#[test]
fn another_crate_s_parameters_stay_out_of_a_secret_s_issue() {
    fn is_strong(password: &str) -> Result<(), validator::ValidationError> {
        let mut error = validator::ValidationError::new("weak");
        error.add_param("given".into(), &password);
        Err(error)
    }
    #[derive(validator::Validate)]
    struct Theirs {
        #[validate(length(min = 9), custom(function = is_strong))]
        password: String,
        #[validate(must_match(other = "password", code = "mismatch"))]
        again: String,
    }
    #[derive(Validate)]
    struct Ours {
        #[validate(nested, secret)]
        login: Theirs,
    }
    let report = Ours { login: Theirs { password: "hush".into(), again: "x".into() } }.validate().unwrap_err();
    let found: Vec<_> = report.iter().map(|issue| (issue.code(), json!(issue.params()))).collect();
    assert_eq!(found, [("mismatch", json!({})), ("length", json!({"min": 9})), ("weak", json!({}))]);
}

/// A foreign type that shows its value, and refuses some without quoting them.
#[derive(Debug, Deserialize, Serialize)]
#[serde(try_from = "String")]
struct Word(String);

impl TryFrom<String> for Word {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, &'static str> {
        if text.contains(' ') { Err("it has a space") } else { Ok(Self(text)) }
    }
}

#[derive(Deserialize)]
struct Unprintable(String);

#[derive(Deserialize, Validate)]
struct Service {
    word: Word,
    key: Unprintable,
    url: url::Url,
    #[serde(default)]
    #[validate(secret)]
    users: BTreeMap<String, u8>,
    #[serde(default)]
    groups: Vec<BTreeMap<String, u8>>,
}

const SERVICE: &str = "word = 'plain'\nkey = 'hush'\nurl = 'postgres://u:hush@host/db'\n";

#[test]
fn a_foreign_type_is_shown_if_it_would_show_itself() {
    let loaded = Layers::new().text("a.toml", SERVICE).env_from("APP", [("APP_USERS__HUSH", "1")]).load::<Service>();
    let expected = [
        r#"word = "plain" (a.toml:1:8)"#,
        "key = ******** (a.toml:2:7)",
        r#"url = "postgres://u:********@host/db" (a.toml:3:7)"#,
        "users = ******** (APP_*)",
        "groups = [] (default)",
    ];
    assert_eq!(loaded.ok().unwrap().explain(), expected.join("\n"));
    let drawn = from_toml::<Service>(SERVICE.replace("plain", "a b")).err().unwrap().render();
    assert!(drawn.contains("word = *****"), "nothing shows that a value which it refuses is harmless: {drawn}");
}

#[test]
fn the_keys_in_a_file_of_json_are_part_of_its_secret() {
    let path = std::env::temp_dir().join(format!("validate-gate-{}", std::process::id()));
    let load = |json: &str| {
        std::fs::write(&path, json).unwrap();
        Layers::new().text("a.toml", SERVICE).env_from("APP", [("APP_GROUPS_FILE", &path)]).load::<Service>()
    };
    assert!(load(r#"[{"hush": 1}]"#).ok().unwrap().explain().contains("groups = ******** (APP_GROUPS_FILE)"));
    let report = text(load(r#"[{"hush": "x"}]"#));
    assert_eq!(report, r#"groups[0]["***"]: must be an integer, not a string (APP_GROUPS_FILE)"#);
    std::fs::remove_file(&path).unwrap();
}

#[test]
fn a_password_in_a_url_is_starred_where_nothing_is_marked() {
    #[derive(Debug, Deserialize, Validate)]
    struct Database {
        #[validate(max = 5)]
        url: String,
    }
    for body in [r#"{"url": "a://u:hush@h"}"#, r#"{"url": "a:\/\/u:hush\u0040h"}"#, r#"{"url": "a://u:hush@h",}"#] {
        let drawn = from_json::<Database>(body).unwrap_err().render();
        assert!(drawn.contains("url") && !drawn.contains("hush"), "{drawn}");
    }
}

#[test]
fn a_loaded_schema_keeps_what_a_write_only_value_must_be() {
    let secret = json!({"writeOnly": true, "properties": {"pin": {"const": "hush"}}, "additionalProperties": false});
    let schema = Schema::from_json_schema(&json!({"properties": {"login": secret, "mode": {"const": "a"}}})).unwrap();
    let report = text(schema.validate(&json!({"login": {"pin": "x", "hush": 1}, "mode": "b"})));
    assert_eq!(report, "login.pin: is not valid\nlogin[\"***\"]: is not a known field\nmode: must be \"a\"");
}

#[test]
fn what_cannot_be_told_from_a_secret_is_starred() {
    #[derive(Deserialize, Validate)]
    struct Holder<T> {
        #[validate(skip)]
        held: T,
        #[validate(secret)]
        password: Option<String>,
        hosts: BTreeMap<String, u8>,
    }
    let yaml = "held: hush\npassword: &hush\nhosts: {'a://u:hush@h': x}\n";
    let report = validate_core::from_yaml::<Holder<secrecy::SecretString>>(yaml).err().unwrap();
    assert_eq!(report.to_string(), r#"hosts["a://u:********@h"]: must be an integer, not a string"#);
    let text = miette::Diagnostic::source_code(&report).unwrap().read_span(&(0, 0).into(), 0, 9).unwrap().data();
    assert_eq!(String::from_utf8_lossy(text), "held: ****\npassword: *****\nhosts: {'a://u:****@h': x}\n");
}
