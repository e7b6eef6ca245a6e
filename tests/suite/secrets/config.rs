//! What the reports and explanations of layered config show of a secret in its own field.

use crate::config::embedded::{Call, DECODER};
use crate::config::variables::{Config, with};
use crate::config::{App, Folder, base};
use serde::Deserialize;
use serde_json::json;
use std::collections::BTreeMap;
use validate_core::{Decoder, Layers, Validate};

#[test]
fn secret_defaults_and_keys_are_not_explained() {
    #[derive(Debug, Default, Deserialize, serde::Serialize, Validate)]
    #[serde(default)]
    struct Login {
        user: String,
        #[validate(secret)]
        token: u32,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        #[serde(default)]
        login: Login,
        #[validate(secret)]
        keys: BTreeMap<String, Login>,
    }
    let config = Layers::new().text("a.toml", "keys.hunter2 = {token = 7, usr = 'x'}").load::<Config>().unwrap();
    assert_eq!(
        config.explain(),
        "keys = ******** (a.toml:1:1)\nlogin.user = \"\" (default)\nlogin.token = ******** (default)"
    );
    assert!(config.origin("login.user").unwrap().is_default());
    let shown = config.warnings().render();
    assert!(shown.starts_with("warning[unknown_field]") && !shown.contains("hunter2"), "{shown}");
}

#[test]
fn a_secret_that_yaml_repeats_or_takes_for_a_key_stays_hidden() {
    let aliased = base().text("b.yaml", "database: {password: &p hunter2}\nserver: {host: *p}");
    let config = aliased.set("database.password", "correct horse battery").load::<App>().unwrap();
    assert!(config.explain().starts_with("server.host = ******** (b.yaml:"), "{}", config.explain());

    let slip = base().text("b.yaml", "database: {password:hunter2}").set("database.password", "correct horse battery");
    let strict = slip.clone().decoder(Decoder::new().strict());
    for report in [slip.load::<App>().unwrap().warnings(), &strict.load::<App>().unwrap_err()] {
        assert_eq!(report.to_string(), r#"b.yaml:1:12: database["***"]: is not a known field"#);
        assert!(!report.render().contains("hunter2"));
    }
}

#[test]
fn text_that_does_not_parse_is_shown_only_if_the_type_has_no_secrets() {
    let layers = Layers::new().text("a.toml", "password = hunter2");
    assert!(!layers.load::<App>().unwrap_err().render().contains("hunter2"));
    assert!(layers.load::<BTreeMap<String, String>>().unwrap_err().render().contains("1 | password = hunter2"));
}

#[test]
fn a_dotenv_snippet_shows_no_secret() {
    let folder = Folder::new("dotenv-snippet");
    let path = folder.write(".env", "APP_SERVER__PORT=0\nAPP_DATABASE__PASSWORD=hunter2\n");
    assert_eq!(
        folder.tidy(base().dotenv(path, "APP").load::<App>().unwrap_err().render()),
        "\
error[too_small]: server.port: must be at least 1 (APP_SERVER__PORT)
 --> .env:1:18
  |
1 | APP_SERVER__PORT=0
  |                  ^

error[too_short]: database.password: must be at least 12 characters long (APP_DATABASE__PASSWORD)
 --> .env:2:24
  |
2 | APP_DATABASE__PASSWORD=*******
  |                        ^^^^^^^"
    );
}

#[test]
fn json_shows_no_secret_from_a_file_or_in_a_snippet() {
    let folder = Folder::new("json-secrets");
    let file = folder.write("labels", r#"{"hunter2": "hunter2"}"#);
    let config = with(&[("APP_LABELS_FILE", &file)]).set("labels.c", "z").load::<Config>().unwrap();
    assert!(config.labels.len() == 3 && !config.explain().contains("hunter2"), "{}", config.explain());
    let report = with(&[("APP_BY_FILE", &file)]).load::<Config>().unwrap_err();
    assert!(!format!("{report:?}").contains("hunter2"), "{report}");

    let line = r#"APP_NODES=[{"host": "a", "token": "hunter2", "port": -1}]"#;
    let report = Layers::new().dotenv(folder.write(".env", line), "APP").load::<Config>().unwrap_err();
    assert!(report.render().contains("1 | APP_NODES=****") && !report.render().contains("hunter2"));
}

#[test]
fn faults_inside_point_at_the_string_and_show_no_secret() {
    let sent = json!({"note": 1, "stops": json!([{"nights": 0, "code": "hunter2"}, {"nights": "1"}]).to_string()});
    let report = DECODER.include_values().json::<Call>(sent.to_string()).unwrap_err();
    assert_eq!(
        format!("{report:#}"),
        "\
1:19: stops[0].nights: must be at least 1
1:19: stops[0].code: must be at least 12 characters long
1:19: stops[1].nights: must be an integer, not a string
1:9: note: must be a string, not a number"
    );
    assert!(!format!("{report:?}{}", report.render()).contains("hunter2"));
}
