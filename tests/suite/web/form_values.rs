//! A form gives back what was typed or stored, and says what it withholds.

use secrecy::SecretString;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{Decoder, FormState, Patch, Validate};

/// Texts that a guess might take for a secret.
const TEXTS: [&str; 7] = [
    "https://zoom.us/j/1?pwd=abc",
    "Wifi: password=latte",
    "See https://example.com: write to me@example.com",
    "postgres://u:one@h/db",
    "postgres://u:two@h/db",
    "https://token@h/x?api_key=k",
    "First name",
];

/// It has no derive, and its `Debug` shows nothing.
#[derive(Clone, Deserialize, Serialize)]
struct Nickname(String);

impl std::fmt::Debug for Nickname {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("..")
    }
}

#[derive(Clone, Debug, Deserialize, Serialize)]
struct Foreign {
    city: String,
}

#[derive(Clone, Debug, Deserialize, Serialize, Validate)]
#[validate(patch)]
struct Page {
    text: String,
    list: Vec<String>,
    nickname: Nickname,
    extra: Value,
    link: url::Url,
    price: rust_decimal::Decimal,
    #[validate(each(min = 2))]
    labels: BTreeMap<String, String>,
    #[validate(min = 1)]
    count: u8,
    #[validate(secret)]
    password: Option<String>,
    address: Option<Foreign>,
}

fn page(text: &str) -> Page {
    Page {
        text: text.into(),
        list: vec![text.into()],
        nickname: Nickname(text.into()),
        extra: json!({"note": text, "rows": [{"a": "first"}, {"a": text}]}),
        link: TEXTS[0].parse().unwrap(),
        price: "19.90".parse().unwrap(),
        labels: [(text.into(), text.into())].into(),
        count: 1,
        password: Some("hush".into()),
        address: Some(Foreign { city: "Oslo".into() }),
    }
}

/// The inputs of `page` that always come back.
fn inputs(text: &str) -> Vec<(String, &str)> {
    let names = ["text", "list[0]", "nickname", "extra[note]", "extra[rows][1][a]", &format!("labels[{text}]")]
        .map(String::from);
    names.map(|name| (name, text)).into_iter().chain([("link".into(), TEXTS[0]), ("price".into(), "19.90")]).collect()
}

fn refused(inputs: &[(String, &str)]) -> FormState {
    Decoder::new().submission::<Page>(serde_urlencoded::to_string(inputs).unwrap()).unwrap_err()
}

/// The paths of the fields that are withheld.
fn withheld(form: &FormState) -> Vec<String> {
    let page = json!(form);
    let fields = page["fields"].as_object().unwrap().iter();
    let mut paths = Vec::from_iter(fields.filter(|(_, it)| it["is_withheld"] == true).map(|(path, _)| path.clone()));
    paths.sort();
    paths
}

#[test]
fn what_was_typed_comes_back() {
    for text in TEXTS {
        let mut inputs = inputs(text);
        inputs.push(("address[city]".into(), text));
        for count in ["0", "x"] {
            let form = refused(&[&inputs[..], &[("count".into(), count), ("password".into(), "hush")]].concat());
            assert_eq!(Vec::from_iter(inputs.iter().map(|(name, _)| (name.clone(), form.field(name).value()))), inputs);
            assert_eq!(withheld(&form), ["password"]);
            assert!(!json!(form).to_string().contains("hush"));
        }
    }
}

#[test]
fn what_was_stored_comes_back() {
    for text in TEXTS {
        let (form, inputs) = (FormState::of(&page(text)), inputs(text));
        assert_eq!(Vec::from_iter(inputs.iter().map(|(name, _)| (name.clone(), form.field(name).value()))), inputs);
        assert_eq!(withheld(&form), ["address", "address.city", "password"]);
        assert!(!json!(form).to_string().contains("hush") && !json!(form).to_string().contains("Oslo"));
    }
}

#[test]
fn a_default_comes_back() {
    fn meeting() -> String {
        TEXTS[0].into()
    }
    #[derive(Deserialize, Validate)]
    struct Invitation {
        #[serde(default = "meeting", rename = "link")]
        _link: String,
    }
    assert_eq!(FormState::blank::<Invitation>().field("link").value(), TEXTS[0]);
}

#[test]
fn an_issue_lands_at_its_key_whatever_that_looks_like() {
    for (broken, value) in TEXTS.into_iter().flat_map(|key| [(key, "x"), (key, "")]) {
        let mut inputs = inputs("ok");
        inputs.extend(TEXTS.map(|key| (format!("labels[{key}]"), if key == broken { value } else { "ok" })));
        inputs.push(("count".into(), "1"));
        let form = refused(&inputs);
        let rows = form.field("labels").rows();
        let faulty = rows.iter().filter(|row| !row.issues().is_empty()).map(|row| (row.label(), row.name()));
        assert_eq!(Vec::from_iter(faulty), [(broken, &*format!("labels[{broken}]"))]);
        assert_eq!((rows.len(), form.other_issues()), (TEXTS.len() + 1, &[][..]));
    }
}

#[test]
fn an_issue_of_another_report_lands_at_its_key() {
    let mut stored = page("ok");
    stored.labels = [(TEXTS[3].into(), "ok".into()), (TEXTS[4].into(), "x".into())].into();
    let mut form = FormState::of(&stored);
    let report = Decoder::new().json::<Patch<Page>>(json!({"labels": {TEXTS[4]: "x"}}).to_string()).unwrap_err();
    assert!(!format!("{report} {report:?}").contains("two"));
    report.into_iter().for_each(|issue| form.push(issue));
    assert_eq!(Vec::from_iter(form.field("labels").rows().iter().map(|row| row.issues().len())), [0, 1]);
}

#[test]
fn only_a_secret_that_had_a_value_is_withheld() {
    #[derive(Debug, Deserialize, Validate)]
    struct Login {
        user: String,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Vault {
        count: u8,
        key: Option<SecretString>,
        #[validate(secret)]
        codes: Vec<String>,
        #[validate(secret)]
        login: Option<Login>,
        #[validate(secret)]
        tokens: Option<BTreeMap<String, String>>,
    }
    let form = |body| Decoder::new().submission::<Vault>(body).unwrap_err();
    assert_eq!(withheld(&form("key=&codes=&login[user]=")), [""; 0]);
    let filled = form("key=hush&codes=hush&codes=hush&login[user]=hush&tokens[hush]=hush");
    assert_eq!(withheld(&filled), ["codes", "codes[0]", "codes[1]", "key", "login", "login.user", "tokens"]);
    assert!(filled.field("key").is_withheld() && !filled.field("count").is_withheld());
    assert!(!json!(filled).to_string().contains("hush"));
    assert_eq!(withheld(&FormState::blank::<Vault>()), [""; 0]);
}

#[test]
fn a_fault_in_a_flattened_option_is_reported_unless_it_is_blank() {
    #[derive(Debug, Deserialize, Validate)]
    struct Address {
        street: String,
        zip: u32,
        is_billing: bool,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Order {
        #[validate(min = 1)]
        count: u8,
        #[serde(flatten)]
        address: Option<Address>,
    }
    let sent = |body: &str| Decoder::new().submission::<Order>(body);
    let form = sent("count=0&street=Main&zip=abc").unwrap_err();
    assert_eq!(["count", "street", "zip"].map(|name| form.field(name).issues().len()), [1, 0, 1]);
    assert_eq!(["street", "zip"].map(|name| form.field(name).value()), ["Main", "abc"]);
    for (body, code) in [("count=1&street=Main&zip=abc", "invalid_type"), ("count=1&street=Main&zip=", "missing")] {
        assert_eq!(sent(body).unwrap_err().field("zip").issues()[0].code(), code);
        assert!(Decoder::new().html_forms().query::<Order>(body).unwrap().address.is_none());
    }
    for body in ["count=1", "count=1&street=&zip=&is_billing="] {
        assert!(sent(body).unwrap().address.is_none());
    }
    assert_eq!(sent("count=1&street=Main&zip=1").unwrap().address.unwrap().zip, 1);
}
