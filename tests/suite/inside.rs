//! The rules that look inside a value: `field`, `unique(by)` and `count`.

use crate::{codes, text, verdicts};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap};
use validate_core::{FormState, Patch, Schema, Valid, Validate, from_json};

#[derive(Clone, Debug, Deserialize, Validate)]
#[serde(rename_all = "camelCase")]
#[validate(patch)]
struct Traveller {
    #[validate(min = 1)]
    name: String,
    seat_number: Option<u8>,
    #[serde(default)]
    leads: bool,
    #[serde(rename = "document")]
    passport: Option<String>,
}

#[derive(Debug, Deserialize, Validate)]
#[serde(rename_all = "camelCase")]
struct Trip {
    is_domestic: bool,
    #[validate(unique(by = seat_number), count(matching(field(leads, eq = true)), min = 1, max = 1))]
    #[validate(when(!self.is_domestic, each(field(passport, required))))]
    travellers: Vec<Traveller>,
}

fn trip(travellers: Value) -> Vec<String> {
    codes(from_json::<Trip>(json!({"isDomestic": true, "travellers": travellers}).to_string()))
}

#[test]
fn issues_stand_at_the_names_on_the_wire() {
    let input = json!({"isDomestic": false, "travellers": [
        {"name": "a", "seatNumber": 1, "leads": true, "document": "x"},
        {"name": "b", "seatNumber": 1, "leads": true, "document": "y"},
        {"name": "c"},
        {"name": "d", "document": "z"},
    ]});
    let report = from_json::<Trip>(input.to_string()).unwrap_err();
    assert_eq!(
        report.to_string().lines().take(2).collect::<Vec<_>>(),
        [
            "travellers[1].seatNumber: must not be the same as in an earlier item",
            "travellers: must contain at most 1 matching item"
        ]
    );
    let expected = ["/travellers/1/seatNumber unique", "/travellers contains", "/travellers/2/document missing"];
    assert_eq!(codes(Err::<(), _>(report)), expected);
    assert_eq!(codes(serde_json::from_value::<Trip>(input).unwrap().validate()), expected);
}

#[test]
fn the_items_that_decode_are_judged_beside_those_that_do_not() {
    assert_eq!(
        trip(
            json!([{"name": 5}, {"name": "", "seatNumber": 1, "leads": true}, 7, {"name": "b", "seatNumber": 1, "leads": true}])
        ),
        [
            "/travellers/3/seatNumber unique",
            "/travellers contains",
            "/travellers/1/name too_short",
            "/travellers/0/name invalid_type",
            "/travellers/2 invalid_type"
        ]
    );
    // The refused item may turn out to lead.
    assert_eq!(trip(json!([{"name": 5}, {"name": "a"}])), ["/travellers/0/name invalid_type"]);
    assert_eq!(trip(json!([{"name": "a"}])), ["/travellers contains"]);

    #[derive(Deserialize, Validate)]
    struct Pair(#[validate(count(matching(min = 5), min = 2), message = "needs {min}")] Vec<u8>);
    assert_eq!(text(from_json::<Pair>(r#"[1, "x"]"#)), "needs 2\n[1]: must be an integer, not a string");
    assert_eq!(text(from_json::<Pair>(r#"[5, "x"]"#)), "[1]: must be an integer, not a string");
}

#[test]
fn the_values_of_a_map_are_items() {
    #[derive(Clone, Deserialize, Validate)]
    #[validate(patch)]
    struct Seats {
        #[validate(unique(by = seat_number), count(matching(field(leads, eq = true)), min = 1))]
        by_name: HashMap<String, Traveller>,
    }
    let seat = json!({"name": "x", "seatNumber": 1, "leads": true});
    let mut input = json!({"by_name": {"c": seat, "a": seat, "b": seat}});
    let repeats = ["/by_name/b/seatNumber unique", "/by_name/c/seatNumber unique"];
    assert_eq!(codes(from_json::<Seats>(input.to_string())), repeats);
    input["by_name"]["d"] = 5.into();
    assert_eq!(codes(from_json::<Seats>(input.to_string())), [repeats[0], repeats[1], "/by_name/d invalid_type"]);
    // The stored entries may have the one that leads.
    assert_eq!(text(from_json::<Patch<Seats>>(r#"{"by_name": {"e": {"name": "x"}}}"#)), "");
}

#[test]
fn keys_of_each_kind_are_told_apart_in_long_lists() {
    #[derive(PartialEq)]
    struct Equal(usize);
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct Sorted(usize);
    struct Row(usize, Sorted, f64, Equal);
    #[derive(Validate)]
    struct Rows(#[validate(unique(by = 0), unique(by = 1), unique(by = 2), unique(by = 3))] Vec<Row>);

    let row = |key| Row(key, Sorted(key), key as f64, Equal(key));
    assert!(Rows((0..200).map(row).collect()).is_valid());
    let repeated = Rows((0..200).chain([7]).map(row).collect());
    assert_eq!(codes(repeated.validate()), ["/200/0 unique", "/200/1 unique", "/200/2 unique", "/200/3 unique"]);
}

#[test]
fn field_nests_and_takes_any_rule() {
    #[derive(Deserialize)]
    struct Address {
        #[serde(rename = "postCode")]
        post_code: Option<String>,
        lines: Vec<String>,
    }
    #[derive(Deserialize, Validate)]
    struct Customer {
        #[validate(label = "Home")]
        home: Option<Address>,
    }
    #[derive(Deserialize, Validate)]
    struct Order {
        #[validate(field(
            home,
            required,
            field(post_code, rename = "postCode", trim, len = 2),
            field(lines, each(ascii))
        ))]
        #[validate(field(home, custom = |home| !home.lines.is_empty()))]
        customer: Box<Customer>,
    }
    let order = |home: Value| from_json::<Order>(json!({"customer": {"home": home}}).to_string());
    assert_eq!(order(json!(null)).err().unwrap().iter().next().unwrap().label(), Some("Home"));
    assert_eq!(
        codes(order(json!({"postCode": "abc", "lines": ["é"]}))),
        ["/customer/home/postCode too_long", "/customer/home/lines/0 ascii"]
    );
    assert_eq!(codes(order(json!({"lines": []}))), ["/customer/home custom"]);
    let trimmed = order(json!({"postCode": " ab ", "lines": ["a"]})).unwrap();
    assert_eq!(trimmed.customer.home.unwrap().post_code.unwrap(), "ab");

    #[derive(Validate)]
    struct Guest(Traveller);
    let traveller = || Traveller { name: "a".into(), seat_number: None, leads: false, passport: None };
    verdicts!(#[validate(field(passport, required))] Guest: Guest(traveller()) => "document: is required");
    verdicts!(#[validate(field(passport, required))] Valid<Traveller>: Valid::new(traveller()).unwrap() => "document: is required");
    verdicts!(#[validate(field(1, min = 2))] (u8, u8): (1, 1) => "[1]: must be at least 2", (1, 2) => "");
}

#[derive(Debug, Deserialize, Validate)]
struct Party {
    #[validate(field(name, max = 3), field(passport, required))]
    host: Traveller,
    #[validate(unique(by = name), count(matching(field(leads, eq = true)), min = 1, max = 2))]
    #[validate(count(matching(field(seat_number, required)), max = 1))]
    guests: Vec<Traveller>,
}

#[test]
fn the_schema_gives_the_same_verdicts() {
    let schema = Schema::of::<Party>().to_json_schema();
    let host = json!({"name": "a", "document": "x"});
    let leads = |name| json!({"name": name, "leads": true});
    let seated = |name| json!({"name": name, "seatNumber": 1});
    for (host, guests, is_valid) in [
        (&host, json!([leads("a"), {"name": "b"}, {"name": "c"}, seated("d")]), true),
        (&host, json!([{"name": "b"}]), false),
        (&host, json!([leads("a"), leads("b"), leads("c")]), false),
        (&host, json!([leads("a"), seated("b"), seated("c")]), false),
        (&json!({"name": "a"}), json!([leads("a")]), false),
        (&json!({"name": "a", "document": null}), json!([leads("a")]), false),
        (&json!({"name": "abcd", "document": "x"}), json!([leads("a")]), false),
    ] {
        let input = json!({"host": host, "guests": guests});
        assert_eq!(from_json::<Party>(input.to_string()).is_ok(), is_valid, "{input}");
        assert_eq!(jsonschema::is_valid(&schema, &input), is_valid, "{input} {schema}");
    }
}

#[test]
fn a_count_that_a_schema_cannot_make_sets_no_limit() {
    #[derive(Deserialize, Validate)]
    struct Words(#[validate(count(matching(custom = |word| word == "a"), max = 1))] Vec<String>);
    assert!(jsonschema::is_valid(&Schema::of::<Words>().to_json_schema(), &json!(["b", "c"])));
    assert_eq!(codes(from_json::<Words>(r#"["a", "a"]"#)), [" contains"]);
    verdicts!(#[validate(count(matching(eq = 1), max = 0))] BTreeMap<u8, u8>: [(1, 1)].into() => "must contain at most 0 matching items");
}

#[test]
fn forms_and_templates_know_the_rules() {
    let form = FormState::blank::<Party>();
    let names = |input: &str| Vec::from_iter(form.field(input).attributes().into_iter().map(|(name, _)| name));
    assert_eq!(names("host.document"), ["type", "required"]);
    assert_eq!(names("guests[0].document"), ["type"]);

    let template = Schema::of::<Party>().to_markdown("APP");
    for words in [
        r#""name" must be at most 3 characters long"#,
        r#""document" is required"#,
        r#"Each "name" must not be the same as in an earlier item"#,
        r#"must contain at most 2 matching items (to match: "leads" must be true)"#,
    ] {
        assert!(template.contains(words), "{template}");
    }
}

#[test]
fn a_query_parameter_keeps_its_own_fields_beside_those_with_rules() {
    #[derive(Deserialize, Validate)]
    #[validate(utoipa)]
    struct Search {
        #[validate(field(name, max = 3))]
        host: Traveller,
    }
    let parameters = json!(<Search as utoipa::IntoParams>::into_params(|| None));
    let schema = &parameters[0]["schema"];
    assert!(schema["properties"]["seatNumber"].is_object(), "{schema}");
    assert!(!jsonschema::is_valid(schema, &json!({"name": "abcd"})), "{schema}");
}

#[test]
fn a_form_shows_a_repeated_key_at_its_row() {
    #[derive(Debug, Deserialize, Validate)]
    struct Seat {
        number: u8,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Seats {
        #[validate(unique(by = number))]
        rows: Vec<Seat>,
    }
    let form = validate_core::Decoder::new().submission::<Seats>("rows[0][number]=1&rows[1][number]=1").unwrap_err();
    assert_eq!(form.field("rows[1].number").issues()[0].message(), "must not be the same as in an earlier item");
}

#[test]
fn a_schema_has_the_rules_for_a_field_of_a_flattened_struct() {
    #[derive(Deserialize, Validate)]
    struct Base {
        code: String,
    }
    #[derive(Deserialize, Validate)]
    struct Address {
        #[serde(flatten)]
        base: Base,
    }
    #[derive(Deserialize, Validate)]
    struct Parcel {
        #[validate(field(base, field(code, len = 5)))]
        to: Address,
    }
    let schema = Schema::of::<Parcel>().to_json_schema();
    let verdicts = ["12345", "1"].map(|code| jsonschema::is_valid(&schema, &json!({"to": {"code": code}})));
    assert_eq!(verdicts, [true, false]);
}
