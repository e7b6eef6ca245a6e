//! Secrets in keys, in arguments and behind fields that the derive cannot see into.

use crate::repeated_keys::Count;
use crate::{codes, text};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap};
use validate_core::{Check, Decoder, Layers, Report, Validate, from_json, from_query};

#[test]
fn an_argument_from_self_is_input_and_is_not_shown() {
    #[derive(Validate)]
    #[serde(rename_all = "camelCase")]
    struct Change {
        #[validate(secret)]
        old_password: String,
        #[validate(ne = self.old_password, not(max = 1), does_not_contain = self.old_password)]
        new: String,
        #[validate(eq = self.new.as_str(), message = "not {eq}")]
        again: String,
        start: u32,
        #[validate(gt = self.start, min = self.start * 2)]
        end: u32,
    }
    let change =
        Change { old_password: "hunter2".into(), new: "hunter2".into(), again: String::new(), start: 4711, end: 1 };
    let expected = "new: must not be the same as oldPassword\nnew: is not valid\nagain: not new\nend: must be greater than start\nend: is too small";
    assert_eq!(text(change.validate()), expected);
    assert_eq!(
        codes(change.validate()),
        ["/new ne", "/new does_not_contain", "/again eq", "/end too_small", "/end too_small"]
    );
    let stored = json!(change.validate().unwrap_err()).to_string();
    assert!(!stored.contains("hunter2") && !stored.contains("4711") && !stored.contains("9422"), "{stored}");
}

#[test]
fn secrets_stay_hidden_behind_opaque_fields_in_keys_and_under_merges() {
    #[derive(Deserialize, Validate)]
    struct Db {
        #[validate(secret, min = 12)]
        password: String,
    }
    #[derive(Debug, PartialEq, Eq, Hash, Deserialize, Validate)]
    #[validate(secret, min = 12)]
    struct Token(String);
    #[derive(Deserialize, Validate)]
    struct With(#[serde(deserialize_with = "Deserialize::deserialize")] Token, #[validate(min = 1)] u8);
    #[derive(Deserialize, Validate)]
    struct Skipping(#[validate(skip)] Db, #[validate(min = 1)] u8);
    #[derive(Deserialize)]
    struct Manual(Db);
    impl Validate for Manual {
        fn check(&self, check: &Check<'_>) {
            check.nested(&self.0);
        }
    }
    #[derive(Deserialize, Validate)]
    struct Keyed(HashMap<Token, u8>);
    let decoder = Decoder::new().include_values();
    let reports: [Option<Report>; 6] = [
        decoder.json::<With>(r#"["hunter2", 0]"#).err(),
        decoder.json::<Skipping>(r#"[{"password": "hunter2"}, 0]"#).err(),
        decoder.json::<Manual>(r#"{"password": "hunter2"}"#).err(),
        decoder.json::<Keyed>(r#"{"hunter2": 1}"#).err(),
        decoder.json::<Keyed>(r#"{"hunter2-long-enough": 300}"#).err(),
        decoder.yaml::<Db>("{<<: {password: hunter2}, password: x}").err(),
    ];
    for report in reports.map(Option::unwrap) {
        let shown = format!("{report:?} {}", report.render());
        assert!(!shown.contains("hunter2"), "{shown}");
    }
}

#[test]
fn values_are_shown_only_when_asked_for_and_secrets_never() {
    #[derive(Debug, Deserialize, Validate)]
    #[validate(secret)]
    struct Token(#[validate(one_of = ["hunter3"])] String);
    #[derive(Debug, Deserialize, Validate)]
    #[serde(deny_unknown_fields)]
    struct Login {
        #[validate(min = 9)]
        name: String,
        #[validate(secret, min = 9)]
        password: Option<String>,
        #[validate(secret)]
        pin: Option<std::net::Ipv4Addr>,
        token: Option<Token>,
        #[serde(default)]
        #[validate(secret, each(min = 9))]
        keys: BTreeMap<String, u8>,
    }
    let shown = |decoder: Decoder<'_>, input: Value| {
        let report = decoder.json::<Login>(input.to_string()).unwrap_err();
        format!("{report} {report:?} {report:#} {}", json!(report))
    };
    for secret in [
        json!({"password": "hunter2"}),
        json!({"password": ["hunter2"]}),
        json!({"pin": "hunter2"}),
        json!({"token": "hunter2"}),
        json!({"pasword": "hunter2"}),
        json!({"keys": {"hunter2": 1}}),
        json!({"keys": {"hunter2": "hunter2"}}),
    ] {
        let mut input = secret;
        input["name"] = "visible".into();
        assert!(!shown(Decoder::new(), input.clone()).contains("visible"));
        let text = shown(Decoder::new().include_values(), input);
        assert!(
            text.contains("visible") && !text.contains("hunter2") && !text.contains("did you mean \"hunter3"),
            "{text}"
        );
    }
    assert_eq!(text(from_json::<std::net::Ipv4Addr>(r#""x""#)), "must be a valid IPv4 address");
    assert_eq!(
        text(Decoder::new().include_values().json::<std::net::Ipv4Addr>(r#""x""#)),
        "is not a valid value: invalid IPv4 address syntax"
    );
}

#[test]
fn a_value_that_is_no_text_does_not_give_away_its_secret_key() {
    #[derive(Deserialize, Validate)]
    struct Vault {
        #[validate(secret)]
        keys: BTreeMap<String, String>,
    }
    assert_eq!(codes(from_query::<Vault>("keys[hush]=%FF")), ["/keys encoding"]);
}

#[test]
fn such_a_key_stays_hidden_in_a_secret() {
    #[derive(Deserialize, Validate)]
    struct Vault {
        #[validate(secret)]
        tokens: HashMap<String, u8>,
        #[validate(secret)]
        count: Count,
    }

    let text = r#"{"tokens":{"hunter\ud800":"x"},"count":{"n":1,"hunter\ud801":1}}"#;
    for decoder in [Decoder::new(), Decoder::new().strict(), Decoder::new().include_values()] {
        let report = decoder.json::<Vault>(text).map(drop).unwrap_err();
        assert!(report.len() >= 2, "{report}");
        assert!(!format!("{report:#} {report:?}").contains("hunter"), "{report}");
    }
}

#[test]
fn an_unknown_variable_beside_a_flattened_secret_is_named() {
    #[derive(Debug, Deserialize, Validate)]
    #[serde(rename_all = "lowercase")]
    enum Auth {
        Token(String),
        Key(String),
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Client {
        #[serde(flatten)]
        #[validate(secret)]
        auth: Auth,
    }
    let layers = Layers::new().env_from("APP", [("APP_TOKEN", "hush"), ("APP_COLOUR", "hush")]);
    assert_eq!(layers.load::<Client>().unwrap().warnings().to_string(), "colour: is not a known field (APP_COLOUR)");
}
