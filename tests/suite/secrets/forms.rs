//! What a form withholds where it is not plain which field an input is for.

use super::assert_hidden;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::collections::BTreeMap;
use validate_core::{Decoder, FormState, Validate};

#[derive(Deserialize, Serialize, Validate)]
#[serde(tag = "kind")]
enum Internal {
    None,
    Open {
        #[validate(min = 3)]
        value: String,
    },
    Closed {
        #[validate(secret)]
        value: String,
    },
}

#[derive(Deserialize, Serialize, Validate)]
#[serde(tag = "kind", content = "value")]
enum Adjacent {
    None,
    Open(#[validate(min = 3)] String),
    Closed(#[validate(secret)] String),
}

#[derive(Deserialize, Serialize, Validate)]
struct Page<T> {
    count: u8,
    it: T,
}

/// A refused form, which has no secret in it.
#[track_caller]
fn refused<T: DeserializeOwned + Validate>(body: &str) -> FormState {
    let form = Decoder::new().submission::<T>(body).err().unwrap();
    assert!(!json!(form).to_string().contains("hush"), "{}", json!(form));
    form
}

#[test]
fn the_tag_decides_whether_a_shared_name_is_a_secret() {
    fn check<T: DeserializeOwned + Serialize + Validate>(open: T, closed: T) {
        let shown = |form: FormState| (form.field("it.value").value().to_owned(), form.field("it.value").is_withheld());
        assert_eq!(shown(FormState::of(&Page { count: 1, it: open })), ("text".into(), false));
        assert_eq!(shown(FormState::of(&Page { count: 1, it: closed })), (String::new(), true));
        for text in ["text", "t"] {
            assert_eq!(shown(refused::<Page<T>>(&format!("it[value]={text}&it[kind]=Open"))), (text.into(), false));
        }
        for tag in ["it[kind]=Closed", "it[kind]=Opn", "it[kind]=None", "it[kind]=Open&it[kind]=Closed", "count=1"] {
            assert_eq!(shown(refused::<Page<T>>(&format!("{tag}&it[value]=hush"))), (String::new(), true), "{tag}");
        }
        refused::<Page<BTreeMap<String, T>>>("it[count][value]=hush");
        let rows = refused::<Page<Vec<T>>>("it[0][kind]=Open&it[0][value]=text&it[1][kind]=Closed&it[1][value]=hush");
        assert_eq!(rows.field("it[0].value").value(), "text");
        refused::<Page<Vec<T>>>("it[new][kind]=Closed&it[new][value]=hush");
    }
    check(Internal::Open { value: "text".into() }, Internal::Closed { value: "hush".into() });
    check(Adjacent::Open("text".into()), Adjacent::Closed("hush".into()));
}

#[derive(Debug, Deserialize, Validate)]
struct Login<T> {
    #[validate(secret)]
    password: String,
    #[serde(default = "BTreeMap::new")]
    named: BTreeMap<String, T>,
    #[serde(flatten)]
    rest: BTreeMap<String, T>,
}

#[test]
fn a_misplaced_secret_that_a_map_refuses_is_hidden() {
    for body in ["pasword=hush", "user[password]=hush", "user.password=hush", "named[user][pasword]=hush"] {
        refused::<Login<u8>>(body);
        assert_hidden(&Decoder::new().include_values().query::<Login<u8>>(body).unwrap_err());
    }
    assert_eq!(refused::<Login<u8>>("age=ten").field("age").value(), "ten");
    assert_eq!(refused::<Login<String>>("passport=text&pasword=text").field("pasword").value(), "text");
}

#[test]
fn a_variant_that_does_not_fit_gives_back_nothing_of_one_with_a_secret() {
    #[derive(Debug, Deserialize, Validate)]
    #[serde(untagged)]
    enum Auth {
        Off(bool),
        Token {
            #[validate(secret)]
            token: Option<String>,
        },
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Request {
        count: u8,
        auth: Auth,
    }
    assert!(refused::<Request>("auth[0]=hush").field("auth[0]").is_withheld());
    assert_eq!(refused::<Request>("auth=true").field("auth").value(), "true");
}

#[test]
fn a_lone_value_for_a_tuple_with_a_secret_is_hidden() {
    #[derive(Debug, Deserialize, Validate)]
    #[validate(secret)]
    struct Token(String);
    #[derive(Debug, Deserialize, Validate)]
    struct Request {
        count: u8,
        header: (String, Token),
    }
    assert!(refused::<Request>("header=hush").field("header").is_withheld());
    assert_hidden(&Decoder::new().include_values().query::<Request>("header=hush").unwrap_err());
    assert_eq!(refused::<Request>("header[0]=name&header[1]=hush").field("header[0]").value(), "name");
}
