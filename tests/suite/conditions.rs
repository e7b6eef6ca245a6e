//! Plain conditions of `when`: in messages, schemas, templates and forms.

use crate::text;
use serde::Deserialize;
use serde_json::{Value, json};
use validate_core::{Catalog, FormState, Report, Schema, Validate, from_value};

#[derive(Debug, Default, PartialEq, Deserialize, Validate)]
#[serde(rename_all = "snake_case")]
enum Payment {
    #[default]
    Cash,
    CreditCard,
    Invoice,
}

/// It has no derive of ours.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Speed {
    #[serde(alias = "fast")]
    NextDay,
    Slow,
}

#[derive(Debug, Deserialize, Validate)]
#[serde(rename_all = "camelCase")]
#[validate(when(self.speed.is_some(), at_least_one(phone, card_number)))]
pub struct Order {
    #[validate(label = "Domestic")]
    is_domestic: bool,
    #[serde(default)]
    payment: Payment,
    speed: Option<Speed>,
    #[serde(default)]
    #[validate(each(when(!self.is_domestic, min = 2)))]
    notes: Vec<String>,
    #[validate(when(self.payment == Payment::CreditCard, required, len = 4))]
    #[validate(when(self.payment == Payment::Cash, absent))]
    card_number: Option<String>,
    #[validate(when(!(self.is_domestic || self.notes.is_empty()), required))]
    #[validate(when(self.speed == Some(Speed::NextDay), when(matches!(self.payment, Payment::Cash | Payment::Invoice), min = 3)))]
    phone: Option<String>,
}

fn order(input: Value) -> String {
    text(from_value::<Order>(&input))
}

#[test]
fn the_message_says_the_condition_under_the_wire_s_names() {
    assert_eq!(
        order(json!({"isDomestic": true, "payment": "credit_card"})),
        r#"cardNumber: is required when payment is "credit_card""#
    );
    assert_eq!(
        order(json!({"isDomestic": false, "notes": ["a"]})),
        "notes[0]: must be at least 2 characters long when isDomestic is false\n\
         phone: is required when isDomestic is false and notes is not empty"
    );
    assert_eq!(
        order(json!({"isDomestic": true, "speed": "fast", "phone": "1"})),
        r#"phone: must be at least 3 characters long when speed is "next-day" and payment is one of "cash", "invoice""#
    );
    assert_eq!(
        order(json!({"isDomestic": true, "speed": "slow"})),
        r#"must have at least one of the fields "phone", "cardNumber" when speed is given"#
    );
    assert_eq!(
        order(json!({"isDomestic": 1, "cardNumber": "1"})),
        "isDomestic: must be a boolean, not a number\ncardNumber: must not be given when payment is \"cash\""
    );
}

#[test]
fn each_way_to_write_one_is_said_and_any_other_is_not() {
    const LIMIT: u8 = 1;
    #[derive(PartialEq)]
    enum Choice<T> {
        Unset,
        Set(T),
    }
    macro_rules! said {
        ($($expected:literal: $($condition:tt)*)?) => {$({
            #[derive(Validate)]
            struct Subject {
                on: bool,
                count: u8,
                name: Option<String>,
                choice: Choice<u8>,
                #[validate(when($($condition)*))]
                it: Option<u8>,
            }
            let subject = Subject { on: true, count: 1, name: None, choice: Choice::Unset, it: None };
            assert_eq!(text(subject.validate()), concat!("it: is required", $expected));
        })?};
    }
    said!(" when count is not 2": 2 != self.count, required);
    said!(r#" when name is not "a""#: self.name.as_deref() != Some("a"), required);
    said!(" when name is not given": self.name == None, required);
    said!(r#" when choice is "Unset""#: matches!(self.choice, Choice::Unset), required);
    said!(r#" when choice is "Unset""#: self.choice == Choice::Unset, required);
    said!(" when on is true and (count is 1 or name is given)": self.on && (self.count == 1 || self.name.is_some()), required);
    said!("": self.count > 0, required);
    said!("": self.count == LIMIT, required);
    said!("": self.on && self.choice != Choice::Set(1), required);
    said!("": matches!(self.count, n if n > 0), required);
    said!("": self.on, required, message = "is required");
}

#[test]
fn a_variant_s_condition_is_about_its_own_fields() {
    #[derive(Deserialize, Validate)]
    #[serde(tag = "kind")]
    enum Listener {
        Tcp {
            tls: bool,
            #[validate(when(self.tls, required))]
            certificate: Option<String>,
        },
    }
    let input = json!({"kind": "Tcp", "tls": true});
    assert_eq!(text(from_value::<Listener>(&input)), "certificate: is required when tls is true");
    let oracle = jsonschema::validator_for(&Schema::of::<Listener>().to_json_schema()).unwrap();
    assert!(!oracle.is_valid(&input) && oracle.is_valid(&json!({"kind": "Tcp", "tls": false})));
}

#[test]
fn it_is_stored_and_translated() {
    let report = from_value::<Order>(&json!({"isDomestic": true, "payment": "credit_card"})).unwrap_err();
    let stored = json!(report);
    assert_eq!(stored["issues"][0]["params"], json!({"when": {"field": "payment", "eq": "credit_card"}}));
    let report: Report = serde_json::from_value(stored).unwrap();
    let mut catalog = Catalog::new();
    catalog.add("it", "missing = è obbligatorio").unwrap();
    assert_eq!(catalog.render(&report, "de"), r#"cardNumber: ist erforderlich, wenn payment "credit_card" ist"#);
    assert_eq!(catalog.render(&report, "it"), "cardNumber: è obbligatorio");
}

#[test]
fn the_schema_agrees_on_every_combination() {
    let oracle = jsonschema::validator_for(&Schema::of::<Order>().to_json_schema()).unwrap();
    let choices = [
        ("isDomestic", json!([true, false])),
        ("payment", json!(["cash", "credit_card", "invoice"])),
        ("speed", json!([null, "next-day", "slow"])),
        ("notes", json!([[], ["a"], ["ab"]])),
        ("cardNumber", json!([null, "1", "1234"])),
        ("phone", json!([null, "1", "123"])),
    ];
    let mut inputs = vec![json!({})];
    for (name, values) in choices {
        for input in inputs.clone() {
            for value in values.as_array().unwrap() {
                inputs.push(input.clone());
                inputs.last_mut().unwrap()[name] = value.clone();
            }
        }
    }
    for input in inputs {
        assert_eq!(oracle.is_valid(&input), from_value::<Order>(&input).is_ok(), "{input}");
    }
}

#[test]
fn a_condition_that_the_input_does_not_show_is_not_exported() {
    #[derive(Deserialize, Validate)]
    struct Rewritten {
        #[validate(sanitize = |on: &mut bool| *on = false)]
        on: bool,
        #[validate(when(self.on, required))]
        it: Option<u8>,
    }
    assert_eq!(Schema::of::<Rewritten>().to_json_schema().get("if"), None);
}

#[test]
fn a_template_says_it() {
    let template = Schema::of::<Order>().to_toml_template();
    let template = template.replace("\n# ", " ");
    assert!(
        template.contains(r#"required and must be exactly 4 characters long when payment is "credit_card""#),
        "{template}"
    );
}

#[test]
fn a_form_says_it_with_labels() {
    let report = from_value::<Order>(&json!({"isDomestic": false, "notes": ["ab"]})).unwrap_err();
    let mut form = FormState::blank::<Order>();
    report.into_iter().for_each(|issue| form.push(issue));
    let messages: Vec<_> = form.field("phone").issues().iter().map(|issue| issue.message().into_owned()).collect();
    assert_eq!(messages, ["is required when Domestic is false and notes is not empty"]);
}

#[test]
fn a_condition_stands_apart_from_a_message_that_ends_in_a_list() {
    #[derive(Validate)]
    struct Push {
        enabled: bool,
        #[validate(when(self.enabled, url(schemes = ["https"])))]
        relay: String,
    }
    let report = Push { enabled: true, relay: "http://relay.example".into() }.validate().unwrap_err();
    assert_eq!(report.to_string(), "relay: must be a URL with one of these schemes: https (when enabled is true)");
}

#[test]
fn a_newtype_s_own_is_empty_is_in_no_schema() {
    #[derive(Deserialize, Validate)]
    struct Note(String);
    impl Note {
        fn is_empty(&self) -> bool {
            self.0.trim().is_empty()
        }
    }
    #[derive(Deserialize, Validate)]
    struct Card {
        note: Note,
        #[validate(when(!self.note.is_empty(), required))]
        author: Option<String>,
    }
    let blank = json!({"note": " "});
    assert!(from_value::<Card>(&blank).is_ok());
    assert!(jsonschema::is_valid(&Schema::of::<Card>().to_json_schema(), &blank));
}
