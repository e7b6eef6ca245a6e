//! Types whose exported schema must give the decoder's verdicts.

use super::types::ours::{self, Selection};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{Schema, Validate, from_json};

/// Both lists are JSON arrays.
#[track_caller]
fn agree<T: Validate + DeserializeOwned>(valid: Value, invalid: Value) {
    judge(&Schema::of::<T>().to_json_schema(), |text| from_json::<T>(text).is_ok(), [invalid, valid]);
}

#[track_caller]
fn judge(schema: &Value, decodes: fn(&str) -> bool, lists: [Value; 2]) {
    let (theirs, reloaded) = (jsonschema::validator_for(schema).unwrap(), Schema::from_json_schema(schema).unwrap());
    for (is_valid, list) in [false, true].into_iter().zip(&lists) {
        for value in list.as_array().unwrap() {
            let verdicts = [decodes(&value.to_string()), theirs.is_valid(value), reloaded.is_valid(value)];
            assert_eq!(verdicts, [is_valid; 3], "{value} against {schema}");
        }
    }
}

#[test]
fn a_unit_variant_among_other_keys_is_a_key() {
    agree::<ours::FlatExternal>(
        json!([{"n": 1, "All": null}, {"n": 1, "Id": 2}]),
        json!([{"n": 1}, {"n": 1, "All": 2}]),
    );
    #[derive(Deserialize, Validate)]
    #[serde(tag = "t")]
    enum Outer {
        Inner(Selection),
    }
    agree::<Outer>(json!([{"t": "Inner", "All": null}]), json!([{"t": "Inner"}, {"t": "Inner", "All": null, "x": 1}]));
}

#[test]
fn a_flattened_variant_does_not_judge_the_fields_beside_it() {
    #[derive(Deserialize, Validate)]
    #[serde(untagged)]
    enum Rest {
        Closed(ours::Closed),
        Flags(BTreeMap<String, bool>),
    }
    #[derive(Deserialize, Validate)]
    struct Outer {
        n: u8,
        #[serde(flatten)]
        rest: Rest,
    }
    agree::<Outer>(json!([{"n": 1, "firstName": "a"}, {"n": 1, "a": true}]), json!([{"n": 1, "a": 1}]));
}

#[test]
fn the_keys_of_a_flattened_map_have_their_rules() {
    agree::<ours::FlatMap>(
        json!([{"name": "a", "longer": 1}]),
        json!([{"name": "a", "x": 1}, {"name": "a", "longer": ""}]),
    );
    #[derive(Deserialize, Validate)]
    #[serde(tag = "t")]
    enum Tagged {
        Map(#[validate(keys(min = 2))] BTreeMap<String, u8>),
    }
    agree::<Tagged>(json!([{"t": "Map", "ab": 1}]), json!([{"t": "Map", "a": 1}]));
}

#[test]
fn a_flattened_map_gets_what_its_neighbours_leave() {
    #[derive(Deserialize, Validate)]
    struct Beside<T> {
        #[serde(flatten)]
        first: T,
        #[serde(flatten)]
        #[validate(keys(min = 3))]
        rest: BTreeMap<String, String>,
    }
    agree::<Beside<Selection>>(json!([{"Id": 1, "abc": ""}]), json!([{"Id": 1, "abc": 1}, {"Id": 1, "a": ""}]));
    // serde leaves the entries of an internally tagged enum to the map as well.
    agree::<Beside<ours::Internal>>(
        json!([{"kind": "cash", "abc": ""}]),
        json!([{"kind": "cash", "abc": 1}, {"kind": "at", "x": 1}]),
    );

    #[derive(Deserialize)]
    struct Foreign {
        n: u8,
    }
    #[derive(Deserialize, Validate)]
    struct Others {
        #[serde(flatten)]
        foreign: Foreign,
        #[serde(flatten)]
        selection: Option<Selection>,
        #[serde(flatten)]
        rest: BTreeMap<String, String>,
    }
    agree::<Others>(json!([{"n": 1, "a": ""}, {"n": 1, "Id": 1}]), json!([{"n": 1, "a": 1}]));

    #[derive(Deserialize, Validate)]
    #[serde(deny_unknown_fields)]
    struct Closed {
        #[serde(flatten)]
        selection: Selection,
    }
    agree::<Closed>(json!([{"Id": 1}]), json!([{"Id": 1, "a": 1}]));
}

#[test]
fn keys_are_the_text_of_their_type() {
    agree::<BTreeMap<bool, u8>>(json!([{"true": 1, "false": 2}]), json!([{"yes": 1}]));
    agree::<BTreeMap<u8, u8>>(json!([{"0": 1}]), json!([{"-1": 1}, {"a": 1}]));
    agree::<BTreeMap<rust_decimal::Decimal, u8>>(json!([{"1.5": 1}]), json!([{"a": 1}]));
}

#[test]
fn a_decimal_is_a_number_or_the_text_of_one() {
    agree::<rust_decimal::Decimal>(
        json!([1.5, "1.50", "-0", "+1", ".5", "5.", "1_000", "1e3", "1.5E-2"]),
        json!(["abc", "", "-", ".", "1.2.3", "_1", "1e", " 1"]),
    );
}

#[test]
fn text_that_becomes_none_is_no_value() {
    #[derive(Deserialize, Validate)]
    #[validate(at_least_one(a, b))]
    struct Contact {
        #[validate(empty_as_none)]
        a: Option<String>,
        #[validate(trim, empty_as_none)]
        b: Option<String>,
        #[validate(when(self.a.is_none(), max = 1))]
        n: Option<u8>,
    }
    agree::<Contact>(
        json!([{"a": " ", "n": 2}, {"a": "", "b": "x"}]),
        json!([{"a": ""}, {"b": " "}, {"a": "", "b": "x", "n": 2}]),
    );
    #[derive(Deserialize, Validate)]
    struct Name(#[validate(empty_as_none, required)] Option<String>);
    agree::<Name>(json!(["a"]), json!(["", null]));
}

#[derive(Deserialize, Validate)]
struct Guest {
    age: Option<u8>,
    #[serde(default)]
    leads: bool,
    #[validate(secret)]
    pin: Option<String>,
}

#[test]
fn a_condition_is_exported_wherever_it_stands() {
    #[derive(Deserialize, Validate)]
    struct Stay {
        strict: bool,
        #[validate(field(age, when(self.strict, required, min = 18)))]
        host: Option<Guest>,
        #[validate(when(self.strict, each(field(age, required))), each(field(age, when(!self.strict, max = 9))))]
        guests: Option<Vec<Guest>>,
        #[validate(keys(when(self.strict, min = 2)))]
        notes: Option<BTreeMap<String, u8>>,
        #[validate(any(when(self.strict, min = 5), eq = 1))]
        any: Option<u8>,
        #[validate(not(when(self.strict, min = 5)))]
        not: Option<u8>,
    }
    let stays = |strict: bool, members: Value| {
        let stay = |member: &Value| json!({"strict": strict, member[0].as_str().unwrap(): member[1]});
        Value::from_iter(members.as_array().unwrap().iter().map(stay))
    };
    let passing = json!([["host", {"age": 18}], ["host", null], ["guests", [{"age": 10}]], ["notes", {"ab": 1}], ["any", 1], ["any", 5], ["not", 4], ["not", null]]);
    let only_if_lax = json!([["host", {"age": 17}], ["host", {}], ["guests", [{}]], ["notes", {"a": 1}], ["any", 2]]);
    agree::<Stay>(stays(true, passing), stays(true, only_if_lax.clone()));
    agree::<Stay>(stays(false, only_if_lax), stays(false, json!([["guests", [{"age": 10}]], ["not", 4]])));
    agree::<Stay>(json!([]), stays(true, json!([["not", 5]])));
}

#[test]
fn a_field_of_a_struct_without_the_derive_has_its_rules() {
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Address {
        post_code: String,
        floor: Option<u8>,
        rent: Option<rust_decimal::Decimal>,
    }
    #[derive(Deserialize, Validate)]
    struct Home(
        #[validate(field(post_code, rename = "postCode", len = 2), field(floor, one_of = [1, 2]), field(rent, max = 2))]
         Address,
    );
    agree::<Home>(
        json!([{"postCode": "ab", "floor": null, "rent": "1.000"}, {"postCode": "ab", "floor": 2}]),
        json!([{"postCode": "a"}, {"postCode": "ab", "floor": 3}]),
    );
    let post_code = &Schema::of::<Home>().to_json_schema()["properties"]["postCode"];
    assert_eq!(*post_code, json!({"minLength": 2, "maxLength": 2}));
}

#[test]
fn a_secret_hides_only_its_own_rules() {
    #[derive(Deserialize, Validate)]
    struct Party {
        #[validate(field(age, eq = 42), field(pin, ne = "hush"), not(field(pin, eq = "hush")))]
        host: Option<Guest>,
        #[validate(count(matching(field(leads, eq = true)), max = 1))]
        guests: Option<Vec<Guest>>,
    }
    agree::<Party>(
        json!([{"host": {"age": 42, "pin": ""}, "guests": [{"leads": true}, {}]}]),
        json!([{"host": {"age": 41, "pin": ""}}, {"guests": [{"leads": true}, {"leads": true}]}]),
    );
    let schema = Schema::of::<Party>();
    let template = schema.to_markdown("APP");
    assert!(template.contains(r#""age" must be 42"#) && template.contains(r#""leads" must be true"#), "{template}");
    assert!(!format!("{template} {schema:?}").contains("hush"));
}
