//! `deny_read_only` and `deny_nul`.

use super::NONE;
use crate::{codes, text};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{Decoder, Issue, Patch, Validate};

const DENYING: Decoder<'static> = Decoder::new().deny_read_only().deny_nul();

fn issues<T: DeserializeOwned + Validate>(input: Value) -> Vec<String> {
    codes(DENYING.json::<T>(input.to_string()))
}

#[derive(Clone, Debug, Default, Deserialize, Validate)]
#[serde(default)]
#[validate(patch)]
struct User {
    #[serde(alias = "key")]
    #[validate(read_only, min = 1)]
    id: Option<u32>,
    #[validate(max = 3)]
    name: String,
    #[serde(skip_deserializing)]
    #[validate(read_only)]
    owner: u32,
    friends: Vec<User>,
    extra: Value,
}

#[test]
fn a_read_only_field_that_is_given_is_refused_in_the_order_of_the_fields() {
    assert_eq!(issues::<User>(json!({"name": "ada", "friends": [{}]})), NONE);
    assert_eq!(text(DENYING.json::<User>(r#"{"id": 0}"#)), "id: is read-only, and must not be given");
    let input = json!({"owner": 1, "key": null, "name": "long", "friends": [{"id": "x", "name": 1}]});
    let expected =
        "/key read_only, /name too_long, /friends/0/id read_only, /friends/0/name invalid_type, /owner read_only";
    assert_eq!(issues::<User>(input.clone()).join(", "), expected);
    assert_eq!(codes(DENYING.strict().json::<User>(input.to_string())).join(", "), expected);
    assert_eq!(codes(Decoder::new().json::<User>(r#"{"id": 1, "owner": 1}"#)), NONE);
}

#[test]
fn no_other_way_of_writing_gives_one() {
    #[derive(Deserialize, Validate)]
    struct Audit {
        author: Option<u8>,
    }
    #[derive(Deserialize, Validate)]
    #[serde(untagged)]
    enum Any {
        Count(u8),
        Post {
            title: String,
            #[serde(flatten)]
            #[validate(read_only)]
            audit: Audit,
            #[serde(flatten)]
            user: User,
        },
    }
    #[derive(Deserialize, Validate)]
    struct Open {
        #[serde(flatten)]
        #[validate(read_only)]
        rest: BTreeMap<String, u8>,
    }
    assert_eq!(issues::<Any>(json!({"title": "a"})), NONE);
    assert_eq!(issues::<Any>(json!({"title": "a", "author": 1, "id": 1})), ["/author read_only", "/id read_only"]);
    assert_eq!(issues::<Any>(json!({"title": "a", "owner": 1})), ["/owner read_only"]);
    assert_eq!(issues::<Open>(json!({"a": 1})), ["/a read_only"]);
    assert_eq!(issues::<Open>(json!({})), NONE);
    assert_eq!(issues::<User>(json!([1, "ada"])), [" invalid_type"]);
    assert_eq!(codes(DENYING.query::<User>("id=1")), ["/id read_only"]);
    assert_eq!(codes(DENYING.toml::<User>("id = 1")), ["/id read_only"]);
    assert_eq!(codes(DENYING.env_from::<User>("APP", [("APP_ID", "1")])), ["/id read_only"]);
    assert_eq!(DENYING.json_batch::<User>(r#"[{}, {"id": 1}]"#).unwrap().rejected(), [1]);
}

#[test]
fn what_a_form_means_by_leaving_a_field_out_is_not_given() {
    #[derive(Deserialize, Validate)]
    struct Account {
        #[validate(read_only)]
        is_admin: bool,
        #[validate(read_only)]
        roles: Vec<String>,
    }
    assert_eq!(codes(DENYING.html_forms().query::<Account>("name=ada")), NONE);
    assert!(DENYING.submission::<Account>("name=ada").is_ok());
    assert_eq!(
        codes(DENYING.html_forms().query::<Account>("is_admin=on&roles=a")),
        ["/is_admin read_only", "/roles read_only"]
    );
}

#[test]
fn a_patch_tells_of_each_once_and_of_those_in_its_lists_too() {
    let input = json!({"id": 1, "owner": 1, "friends": [{"id": 1}]});
    assert_eq!(issues::<Patch<User>>(input), ["/id read_only", "/friends/0/id read_only", "/owner read_only"]);
}

#[test]
fn a_nul_is_refused_in_any_string_or_key() {
    let input =
        json!({"name": "lo\0ng", "friends": [{"name": "long"}], "extra": [{"a\0": 1, "b": "\0"}], "other": ["\0"]});
    let expected = ["/name nul", "/friends/0/name too_long", "/extra/0/a\0 nul", "/extra/0/b nul", "/other/0 nul"];
    assert_eq!(issues::<User>(input.clone()), expected);
    assert_eq!(issues::<Patch<User>>(input.clone()), expected);
    assert_eq!(codes(DENYING.value::<User>(input)), expected);
    assert_eq!(issues::<BTreeMap<String, u8>>(json!({"\0": "x"})), ["/\0 nul", "/\0 invalid_type"]);
    assert_eq!(codes(DENYING.query::<User>("name=a%00")), ["/name nul"]);
    assert_eq!(codes(DENYING.yaml::<User>(r#"name: "\0""#)), ["/name nul"]);
    assert_eq!(codes(DENYING.json_borrowed::<Vec<&str>>(r#"["a", "\u0000"]"#)), ["/1 nul"]);
    // A backslash and `u0000` are no NUL.
    assert_eq!(DENYING.json::<String>(r#""\\u0000""#).unwrap(), r"\u0000");
    assert_eq!(Decoder::new().json::<String>(r#""\u0000""#).unwrap(), "\0");
}

#[tokio::test]
async fn a_value_that_is_otherwise_valid_is_refused_too() {
    let (read_only, nul) = (Decoder::new().deny_read_only(), Decoder::new().deny_nul());
    for (decoder, input, expected) in [
        (&read_only, json!({"friends": [{"id": 1}]}), "/friends/0/id read_only"),
        (&read_only, json!({"owner": 1}), "/owner read_only"),
        (&nul, json!({"name": "a\0"}), "/name nul"),
        (&nul, json!({"other": {"\0": 1}}), "/other/\0 nul"),
    ] {
        assert_eq!(codes(Decoder::new().value::<User>(&input)), NONE);
        assert_eq!(codes(decoder.value::<User>(&input)), [expected]);
        assert_eq!(codes(decoder.value_async::<User>(&input).await), [expected]);
    }
}

#[tokio::test]
async fn no_lookup_gets_a_nul() {
    async fn like_postgres(text: &str) -> Result<(), Issue> {
        Err(if text.contains('\0') { Issue::unchecked("invalid byte sequence") } else { Issue::new("taken") })
    }
    #[derive(Deserialize, Validate)]
    struct Names(#[validate(each(custom_async = like_postgres))] Vec<String>);
    assert_eq!(codes(DENYING.json_async::<Names>(r#"["\u0000", "ada"]"#).await), ["/0 nul", "/1 taken"]);
}

#[test]
fn a_nul_shows_no_secret() {
    #[derive(Debug, Deserialize, Validate)]
    struct Vault {
        #[validate(secret)]
        codes: BTreeMap<String, String>,
        #[validate(secret)]
        any: Value,
        #[serde(flatten)]
        #[validate(secret)]
        rest: BTreeMap<String, Value>,
    }
    let input = json!({"codes": {"hush\0": "hush\0"}, "any": {"hush": "hush\0"}, "hush": {"hush": "hush\0"}});
    let report = DENYING.include_values().json::<Vault>(input.to_string()).unwrap_err();
    assert!(report.len() == 4 && report.iter().all(|issue| issue.code() == "nul"), "{report}");
    let shown = format!("{report:?} {}", report.render());
    assert!(!shown.contains("hush"), "{shown}");
}
