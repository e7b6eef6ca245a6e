//! What is marked stays hidden, even where the input does not give it to its field.

use super::{assert_hidden, explained, source, starred};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeMap;
use validate_core::{Decoder, Layers, Schema, Validate};

#[derive(Debug, Deserialize, Validate)]
struct Holder<T> {
    auth: T,
    #[validate(min = 1)]
    port: u8,
}

#[derive(Debug, Deserialize, Validate)]
enum External {
    None,
    Token(#[validate(secret)] String),
}

#[derive(Debug, Deserialize, Validate)]
#[serde(tag = "kind")]
enum Internal {
    None,
    Token {
        #[validate(secret)]
        token: String,
    },
}

#[derive(Debug, Deserialize, Validate)]
#[serde(tag = "kind", content = "token")]
enum Adjacent {
    None,
    Token(#[validate(secret)] String),
}

#[derive(Debug, Deserialize, Validate)]
#[serde(untagged)]
enum Untagged {
    Port(u16),
    Weights(BTreeMap<String, u8>),
    Token {
        #[validate(secret)]
        token: String,
    },
}

#[test]
fn text_in_place_of_an_enum_with_a_secret_is_starred() {
    fn check<T: DeserializeOwned + Validate>() {
        assert_eq!(starred::<Holder<T>>("a.toml", "auth = 'hush'\nport = 0"), "auth = ******\nport = 0");
        assert_eq!(starred::<Holder<T>>("a.yaml", "auth:\n  token:hush\nport: 0"), "auth:\n  **********\nport: 0");
        starred::<Holder<T>>("a.yaml", "auth: [hush]\nport: 0");
        starred::<Holder<T>>("a.yaml", "auth: {kind: hush}\nport: 0");
        starred::<Holder<T>>("a.yaml", "auth: {tokn: hush}\nport: 0");
        for text in [r#"{"token": "hush""#, r#""token": "hush"}"#] {
            let layers = Layers::new().env_from("APP", [("APP_AUTH", text)]).decoder(Decoder::new().include_values());
            assert_hidden(&layers.load::<Holder<T>>().err().unwrap());
        }
    }
    check::<External>();
    check::<Internal>();
    check::<Adjacent>();
    check::<Untagged>();
    check::<Option<Vec<External>>>();
}

#[test]
fn the_name_of_a_variant_is_shown() {
    for text in ["auth = 'None'\nport = 0", "auth = 'Token'\nport = 0"] {
        assert_eq!(starred::<Holder<External>>("a.toml", text), text);
    }
    let text = "auth = { kind = 'Token', token = 'hush' }\nport = 0";
    assert_eq!(starred::<Holder<Internal>>("a.toml", text), text.replace("'hush'", "******"));

    #[derive(Debug, Deserialize, Validate)]
    enum Level {
        Low,
    }
    let text = "auth = ['Lo', 'hush']\nport = 0";
    assert_eq!(starred::<Holder<(Level, External)>>("a.toml", text), text.replace("'hush'", "******"));
}

#[test]
fn a_catch_all_variant_does_not_vouch_for_its_tag() {
    #[derive(Debug, Deserialize, Validate)]
    enum Auth {
        Token(#[validate(secret)] String),
        #[serde(other)]
        Other,
    }
    let layers = Layers::new().text("a.toml", "auth = 'hush'\nport = 1");
    assert_eq!(explained::<Holder<Auth>>(layers), "auth = ******** (a.toml:1:8)\nport = 1 (a.toml:2:8)");
}

#[test]
fn a_secret_in_the_wrong_position_of_a_tuple_is_starred() {
    assert_eq!(starred::<Holder<(u8, External)>>("a.toml", "auth = ['hush']\nport = 0"), "auth = [******]\nport = 0");
}

#[test]
fn a_misplaced_item_of_a_tuple_with_a_foreign_struct_is_starred() {
    #[derive(Debug, Deserialize)]
    struct Underived {
        inner: External,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        auth: (u8, Underived),
        #[validate(min = 1)]
        port: u8,
    }
    assert_eq!(starred::<Config>("a.toml", "auth = ['hush']\nport = 0"), "auth = [******]\nport = 0");
    assert_hidden(&Decoder::new().include_values().query::<Config>("auth=hush&port=0").unwrap_err());
}

#[derive(Debug, Deserialize, Validate)]
struct Flattened<T> {
    #[validate(min = 1)]
    port: u8,
    #[serde(flatten)]
    auth: T,
    #[serde(flatten)]
    labels: BTreeMap<String, String>,
}

#[test]
fn a_flattened_map_does_not_show_what_was_meant_for_a_variant() {
    for (kind, key) in [("Tokn", "token"), ("None", "token"), ("Token", "tokne")] {
        let text = format!("port = 0\nkind = '{kind}'\n{key} = 'hush'\nteam = 'web'");
        let shown = starred::<Flattened<Internal>>("a.toml", &text);
        assert!(shown.ends_with(&format!("{key} = ******\nteam = 'web'")), "{shown}");
        starred::<Flattened<Adjacent>>("a.toml", &text);
    }
    let layers = Layers::new().text("a.toml", "port = 1\nkind = 'None'\ntoken = 'hush'\nteam = 'web'");
    let explanation = explained::<Flattened<Internal>>(layers);
    assert!(explanation.ends_with("token = ******** (a.toml:3:9)\nteam = \"web\" (a.toml:4:8)"), "{explanation}");

    let layers = Layers::new().text("a.toml", "port = 1\nkind = 'None'").env_from("APP", [("APP_TOKEN", "hush")]);
    assert!(explained::<Flattened<Internal>>(layers).ends_with("token = ******** (APP_TOKEN)"));
}

#[test]
fn a_flattened_map_does_not_show_a_secret_that_is_only_serialized() {
    #[derive(Debug, Deserialize, Serialize, Validate)]
    struct Config {
        #[serde(skip_deserializing)]
        #[validate(secret)]
        key: String,
        #[serde(default, rename(serialize = "passcode"))]
        #[validate(secret)]
        pin: String,
        #[serde(flatten)]
        labels: BTreeMap<String, String>,
    }
    let config = Config { key: "hush".into(), pin: "hush".into(), labels: [("team".into(), "web".into())].into() };
    assert_eq!(
        explained::<Config>(Layers::new().defaults(&config)),
        "key = ******** (default)\npasscode = ******** (default)\nteam = \"web\" (default)\npin = ******** (default)"
    );
}

#[test]
fn what_a_secret_must_not_contain_is_in_no_schema() {
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        #[validate(secret, not(contains = "hush"), not(any(starts_with = "hush", pattern = "hush")), not(email))]
        password: String,
        #[validate(secret, each(not(ends_with = "hush")))]
        spares: Vec<String>,
        #[validate(not(contains = "admin"))]
        name: String,
    }
    let schema = Schema::of::<Config>();
    for written in [schema.to_json_schema().to_string(), schema.to_toml_template(), schema.to_markdown("APP")] {
        assert!(!written.contains("hush") && written.contains("admin"), "{written}");
    }
    assert_hidden(&schema.validate(&json!({"password": "hush", "spares": ["hush"], "name": ""})).unwrap_err());
}

#[test]
fn the_anchor_of_a_secret_is_starred() {
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        #[validate(secret)]
        password: Option<serde_json::Value>,
        #[validate(min = 1)]
        port: u8,
    }
    for value in ["&hush two", "&hush", "&hush 'two'", "&hush [a]", "&hush\n  a: b", "!!str &hush two", "\n- &hush a"] {
        let shown = starred::<Config>("a.yaml", &format!("password: {value}\nport: &port 0"));
        assert!(shown.ends_with("\nport: &port 0"), "{shown}");
    }
    let long = format!("password: &a [{}~]\nport: 0", "~,".repeat(100_000));
    assert!(source(&validate_core::from_yaml::<Config>(&long).unwrap_err()).starts_with("password: ** [*,*,"));
}

#[test]
fn a_yaml_comment_after_a_secret_is_starred() {
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        #[validate(secret)]
        password: Option<serde_json::Value>,
        #[validate(min = 1)]
        port: u8,
    }
    let blocks = ["\n  - a #hush", "\n  a: #hush", "\n  - #hush", "\n- ? #hush"];
    let flows = ["[a] #hush", "{a} #hush", "[a, #hush\n b] #hush", "[ #hush\n ] #hush", "\n  [ #hush\n  a] #hush"];
    for value in ["#hush", "a #hush", "'a'\t#hush"].into_iter().chain(blocks).chain(flows) {
        for end in ["\n", "\r\n", "\r"] {
            let shown =
                starred::<Config>("a.yaml", &format!("password: {value}\nport: 0 # too low").replace('\n', end));
            assert!(shown.replace(end, "\n").ends_with("****\nport: 0 # too low"), "{shown}");
        }
    }
    let shown = starred::<Config>("a.yaml", "pasword: a #hush\nport: 0 # too low");
    assert_eq!(shown, "pasword: * #****\nport: 0 # too low");
}

#[test]
fn a_field_that_turns_out_to_hold_a_secret_is_starred_in_every_layer() {
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        #[validate(secret)]
        password: String,
        #[validate(does_not_contain = self.password)]
        name: String,
        #[serde(default)]
        #[validate(warn(does_not_contain = self.password))]
        motto: String,
    }
    assert_eq!(starred::<Config>("a.toml", "password = 'hush'\nname = 'a hush'"), "password = ******\nname = ********");
    let apart = Layers::new().text("a.toml", "name = 'a hush'").env_from("APP", [("APP_PASSWORD", "hush")]);
    assert_hidden(&apart.load::<Config>().unwrap_err());

    let warned = apart.text("b.toml", "name = 'ada'\nmotto = 'a hush'").load::<Config>().unwrap();
    assert_hidden(warned.warnings());
    assert!(warned.explain().contains("motto = ******** (b.toml:2:9)"), "{}", warned.explain());
}

#[test]
fn a_variable_below_a_misspelt_secret_does_not_spell_its_key() {
    #[derive(Debug, Deserialize, Validate)]
    struct Config {
        #[serde(default)]
        #[validate(secret)]
        tokens: BTreeMap<String, u8>,
    }
    let config = Layers::new().env_from("APP", [("APP_TOKNS__HUSH", "1")]).load::<Config>().unwrap();
    assert_eq!(config.warnings().to_string(), "tokns: is not a known field");
    assert_hidden(config.warnings());
}

#[test]
fn a_schema_and_a_patch_star_a_key_that_may_be_a_mistyped_secret() {
    #[derive(Clone, Debug, Deserialize, Validate)]
    #[serde(deny_unknown_fields)]
    #[validate(patch)]
    struct Login {
        #[validate(secret)]
        password: Option<String>,
    }
    let sent = json!({"password:hush": null});
    let patch: validate_core::Patch<Login> = serde_json::from_value(sent.clone()).unwrap();
    for report in [
        validate_core::from_value::<Login>(&sent).unwrap_err(),
        Schema::of::<Login>().validate(&sent).unwrap_err(),
        patch.apply(&Login { password: None }).unwrap_err(),
    ] {
        assert_eq!(report.to_string(), r#"["***"]: is not a known field"#);
    }
}

#[test]
fn a_type_of_any_version_of_secrecy_is_a_secret() {
    #[derive(Debug, Deserialize, Validate)]
    struct Login {
        password: old_secrecy::SecretString,
        spare: Option<old_secrecy::Secret<String>>,
        #[validate(min = 2)]
        name: String,
    }
    let form = Decoder::new().submission::<Login>("password=hush&spare=hush&name=a").unwrap_err();
    let shown = ["password", "spare", "name"].map(|name| (form.field(name).value(), form.field(name).is_withheld()));
    assert_eq!(shown, [("", true), ("", true), ("a", false)]);
}

#[test]
fn a_flattened_map_does_not_show_a_name_that_leads_into_a_secret() {
    #[derive(Debug, Deserialize, Validate)]
    struct Query {
        auth: Option<External>,
        #[serde(flatten)]
        #[validate(each(max = 3))]
        others: BTreeMap<String, String>,
    }
    let report = Decoder::new().include_values().query::<Query>("auth[Tokn][hush]=hush").unwrap_err();
    assert_eq!(report.to_string(), r#"["***"]: must be at most 3 characters long"#);
    assert_hidden(&report);
}

#[test]
fn a_field_that_takes_a_secret_newtypes_rules_is_a_secret_to_its_neighbours() {
    #[derive(Debug, Deserialize, Validate)]
    #[validate(secret)]
    struct Password(String);
    #[derive(Debug, Deserialize, Validate)]
    #[allow(dead_code, reason = "only decoded")]
    struct Signup {
        #[validate(rules = Password)]
        password: String,
        #[validate(same_as = password)]
        again: String,
        #[validate(does_not_contain = self.password)]
        hint: String,
        #[validate(when(self.password == "hush", required))]
        reason: Option<String>,
    }
    let decoder = validate_core::Decoder::new().include_values();
    let report = decoder.json::<Signup>(r#"{"password": "hush", "again": "hush", "hint": "a hush"}"#).unwrap_err();
    assert_eq!(report.len(), 2);
    let form = decoder.submission::<Signup>("password=hush&again=hush&hint=x").unwrap_err();
    for shown in [report.render(), serde_json::to_string(&report).unwrap(), serde_json::to_string(&form).unwrap()] {
        assert!(!shown.contains("hush"), "{shown}");
    }
}
