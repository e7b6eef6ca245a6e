//! `on_change` and `transition`.

use super::{Db, NO_QUERIES, NONE, room_exists, rooms_exist, send};
use crate::{codes, text};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;
use validate_core::{Decoder, FormState, Issue, Patch, Patchable, Report, Schema, Valid, Validate, from_json, valid};

#[derive(Clone, Copy, Debug, Deserialize, Serialize, PartialEq, PartialOrd, Validate)]
enum Status {
    Open,
    Paid,
    Done,
}

#[derive(Clone, Debug, Deserialize, Serialize, PartialEq, Validate)]
#[validate(patch)]
struct Stay {
    #[validate(max = 90, on_change(min = 10))]
    day: u8,
    #[validate(transition = |old: &Status, new: &Status| new > old)]
    status: Status,
}

/// A stay whose day has passed.
fn begun() -> Value {
    json!({"day": 5, "status": "Paid"})
}

/// The issues of a patch, which must decode, on a stored value that plain serde reads.
fn applied<T: Patchable<Context = ()>>(stored: &Value, patch: Value) -> Vec<String> {
    codes(from_json::<Patch<T>>(patch.to_string()).unwrap().apply(&T::deserialize(stored).unwrap()))
}

#[test]
fn on_a_whole_value_the_rules_run_as_usual_and_no_transition_does() {
    assert_eq!(text(from_json::<Stay>(begun().to_string())), "day: must be at least 10");
    assert_eq!(codes(from_json::<Stay>(r#"{"day": 5, "status": 1}"#)), ["/day too_small", "/status invalid_type"]);
    assert!(Stay { day: 10, status: Status::Open }.is_valid());
}

#[test]
fn apply_runs_them_only_where_the_field_differs() {
    for patch in [json!({}), json!({"status": "Done"}), begun(), json!({"day": 10})] {
        assert_eq!(applied::<Stay>(&begun(), patch), NONE);
    }
    let patch = from_json::<Patch<Stay>>(r#"{"day": 6, "status": "Open"}"#).unwrap();
    let stored = Stay::deserialize(begun()).unwrap();
    assert_eq!(text(patch.apply(&stored)), "day: must be at least 10\nstatus: cannot be changed in this way");
    assert_eq!(codes(patch.apply(&stored)), ["/day too_small", "/status transition"]);
    // The other rules of the field are not left to `apply`, nor is anything else beside a wrong type.
    assert_eq!(codes(from_json::<Patch<Stay>>(r#"{"day": 91}"#)), ["/day too_large"]);
    assert_eq!(codes(from_json::<Patch<Stay>>(r#"{"day": 5, "status": 1}"#)), ["/status invalid_type"]);
}

#[test]
fn so_does_valid_update() {
    #[derive(Clone, Validate)]
    #[validate(context = bool)]
    struct Trip {
        stay: Stay,
        #[validate(trim, on_change(custom = |_: &str, is_open: &bool| *is_open), transition = |_, _, is_open| *is_open)]
        #[validate(always, transition = |old: &str, new: &str| new.len() >= old.len(), code = "shortened")]
        name: String,
    }
    let mut trip = Valid::new(Stay { day: 10, status: Status::Paid }).unwrap();
    assert_eq!(codes(Valid::update(&mut trip, |stay| stay.status = Status::Open)), ["/status transition"]);
    assert_eq!(codes(Valid::update(&mut trip, |stay| stay.status = Status::Done)), NONE);
    assert_eq!(trip.status, Status::Done);

    let stay = Stay { day: 10, status: Status::Paid };
    let mut trip = Valid::new_with(Trip { stay, name: "Oslo".into() }, &true).unwrap();
    let mut update = |change: fn(&mut Trip), is_open: bool| codes(Valid::update_with(&mut trip, change, &is_open));
    assert_eq!(update(|trip| trip.name.push(' '), false), NONE);
    assert_eq!(update(|trip| trip.name.clear(), false), ["/name custom", "/name transition", "/name shortened"]);
    assert_eq!(update(|trip| trip.stay.status = Status::Open, true), ["/stay/status transition"]);
    assert_eq!(update(|trip| trip.name.push('!'), true), NONE);
}

#[derive(Clone, Deserialize, Validate)]
enum Plan {
    Fixed(Stay),
    Flexible(Stay),
}

#[derive(Clone, Default, Deserialize, Validate)]
#[serde(default)]
#[validate(patch)]
struct Holder {
    first: Option<Stay>,
    second: Option<Box<Stay>>,
    shared: Option<Arc<Stay>>,
    by_name: HashMap<String, Stay>,
    #[validate(replace)]
    replaced: Option<Stay>,
    plan: Option<Plan>,
    pair: Option<(Stay, Stay)>,
}

#[test]
fn a_part_is_compared_with_the_same_part_of_the_stored_value() {
    let back = json!({"day": 6, "status": "Open"});
    let on = json!({"day": 5, "status": "Done"});
    for (field, pointer, around) in [
        ("first", "", (|stay| stay) as fn(Value) -> Value),
        ("second", "", |stay| stay),
        ("shared", "", |stay| stay),
        ("replaced", "", |stay| stay),
        ("by_name", "/ada", |stay| json!({"ada": stay})),
        ("plan", "/Fixed", |stay| json!({"Fixed": stay})),
        ("pair", "/1", |stay| json!([{"day": 50, "status": "Open"}, stay])),
    ] {
        let stored = json!({field: around(begun())});
        assert_eq!(applied::<Holder>(&stored, json!({})), NONE, "{field}");
        assert_eq!(applied::<Holder>(&stored, json!({field: around(on.clone())})), NONE, "{field}");
        let expected = ["day too_small", "status transition"].map(|issue| format!("/{field}{pointer}/{issue}"));
        assert_eq!(applied::<Holder>(&stored, json!({field: around(back.clone())})), expected);
    }
}

#[test]
fn without_an_old_value_the_rules_run() {
    let stored = json!({"first": begun(), "by_name": {"ada": begun()}, "plan": {"Fixed": begun()}});
    let patch = json!({"second": begun(), "by_name": {"bo": begun()}, "plan": {"Flexible": begun()}});
    let expected = ["/second/day too_small", "/by_name/bo/day too_small", "/plan/Flexible/day too_small"];
    assert_eq!(applied::<Holder>(&stored, patch), expected);

    #[derive(Clone, Deserialize, Validate)]
    #[validate(patch)]
    struct Lists {
        all: Vec<Stay>,
        #[validate(on_change(nested))]
        changed: Vec<Stay>,
    }
    let stored = json!({"all": [begun()], "changed": [begun()]});
    assert_eq!(applied::<Lists>(&stored, stored.clone()), ["/all/0/day too_small"]);
    let patch = json!({"all": [], "changed": [{"day": 5, "status": "Open"}]});
    assert_eq!(applied::<Lists>(&stored, patch), ["/changed/0/day too_small"]);
}

#[test]
fn no_transition_is_passed_over_in_a_stored_value_that_is_too_deep() {
    #[derive(Clone, Default, Deserialize, Validate)]
    #[serde(default)]
    #[validate(patch)]
    struct Chain {
        next: Option<Box<Chain>>,
        stay: Option<Stay>,
    }
    let deep = (0..300).fold(Chain::default(), |next, _| Chain { next: Some(Box::new(next)), stay: None });
    let stored = Chain { stay: Some(Stay { day: 10, status: Status::Done }), ..deep };
    let patch: Patch<Chain> = from_json(r#"{"next": null, "stay": {"status": "Open"}}"#).unwrap();
    assert_eq!(codes(patch.apply(&stored)), [" too_deep"]);
}

#[test]
fn they_reach_a_flattened_struct_and_a_valid_one() {
    #[derive(Clone, Deserialize, PartialEq, Validate)]
    #[validate(transition = |old: &u8, new: &u8| new > old, on_change(min = 2))]
    struct Version(u8);
    #[derive(Clone, Deserialize, Validate)]
    #[validate(patch)]
    struct Outer {
        #[serde(flatten)]
        stay: Stay,
        checked: Valid<Stay>,
        version: Valid<Version>,
    }
    let stored = json!({"day": 5, "status": "Paid", "checked": {"day": 10, "status": "Paid"}, "version": 3});
    assert_eq!(applied::<Outer>(&stored, json!({"day": 5, "checked": {"status": "Done"}, "version": 4})), NONE);
    assert_eq!(
        applied::<Outer>(&stored, json!({"status": "Open", "version": 2})),
        ["/status transition", "/version transition"]
    );
    assert_eq!(applied::<Outer>(&stored, json!({"checked": {"status": "Open"}})), ["/checked/status transition"]);
    // The `Deserialize` of a `Valid` knows no stored value.
    assert_eq!(codes(from_json::<Patch<Outer>>(r#"{"version": 1}"#)), ["/version too_small"]);
    assert_eq!(valid!(Version(2)).into_inner().0, 2);
}

#[test]
fn they_stand_inside_and_around_other_rules() {
    #[derive(Clone, Deserialize, PartialEq)]
    struct Foreign {
        level: u8,
    }
    #[derive(Validate)]
    #[validate(min = 3)]
    struct Slug(String);
    #[derive(Clone, Deserialize, Validate)]
    #[validate(patch)]
    struct All {
        is_locked: bool,
        #[validate(when(self.is_locked, transition = |_, _| false))]
        price: u8,
        #[validate(each(on_change(min = 5), transition = |old, new| new > old), keys(on_change(min = 2)))]
        stock: BTreeMap<String, u8>,
        #[validate(field(level, on_change(min = 5), transition = |old, new| new > old))]
        foreign: Option<Foreign>,
        #[validate(on_change(rules = Slug, message = "too short"))]
        slug: String,
        #[validate(on_change(required, each(min = 5), any(len = 1, len = 3)))]
        sizes: Option<Vec<u8>>,
    }
    let stored = json!({"is_locked": true, "price": 1, "stock": {"a": 2}, "foreign": {"level": 9}, "slug": "a"});
    assert_eq!(applied::<All>(&stored, stored.clone()), NONE);
    assert_eq!(applied::<All>(&stored, json!({"is_locked": false, "price": 2, "stock": {"a": 5, "bb": 5}})), NONE);
    let patch = json!({"price": 2, "stock": {"a": 3, "b": 5}, "foreign": {"level": 8}, "slug": "b", "sizes": [1, 5]});
    let expected = "/price transition, /stock/a too_small, /stock/b too_short, /foreign/level transition, \
                    /slug too_short, /sizes/0 too_small, /sizes any";
    assert_eq!(applied::<All>(&stored, patch).join(", "), expected);
}

#[test]
fn the_parameters_of_a_transition_say_whether_it_sees_the_option() {
    fn is_kept(old: &Option<u8>, _: &Option<u8>) -> Result<(), Issue> {
        old.map_or(Ok(()), |_| Err(Issue::new("final")))
    }
    #[derive(Clone, Deserialize, Validate)]
    #[validate(patch)]
    struct Levels {
        #[validate(transition = |old: &u8, new: &u8| new > old)]
        inside: Option<u8>,
        #[validate(transition = is_kept)]
        whole: Option<u8>,
        #[validate(transition = |old, new| new > old)]
        untyped: Option<u8>,
    }
    let all = |value: Value| json!({"inside": value, "whole": value, "untyped": value});
    assert_eq!(applied::<Levels>(&all(Value::Null), all(json!(1))), NONE);
    assert_eq!(applied::<Levels>(&all(json!(2)), all(Value::Null)), ["/whole final", "/untyped transition"]);
    assert_eq!(
        applied::<Levels>(&all(json!(2)), all(json!(1))),
        ["/inside transition", "/whole final", "/untyped transition"]
    );
}

#[test]
fn they_stand_on_a_type_and_in_a_generic_one() {
    #[derive(Clone, Deserialize, PartialEq, Validate)]
    #[validate(transition = |old, _| *old != Door::Welded)]
    enum Door {
        Open,
        Welded,
    }
    #[derive(Clone, Deserialize, PartialEq, Validate)]
    #[validate(patch, on_change(custom = |room: &Self| room.size > 0))]
    struct Room<T> {
        door: Door,
        size: u8,
        #[validate(transition = |_, _| false)]
        id: T,
    }
    let stored = json!({"door": "Welded", "size": 0, "id": 1});
    assert_eq!(applied::<Room<u8>>(&stored, json!({})), NONE);
    assert_eq!(applied::<Room<u8>>(&stored, json!({"door": "Open", "id": 2})), ["/door transition", "/id transition"]);
    assert_eq!(
        applied::<Room<u8>>(&json!({"door": "Open", "size": 0, "id": 1}), json!({"door": "Welded"})),
        [" custom"]
    );
}

#[derive(Clone, Deserialize, PartialEq, Validate)]
#[validate(context = Db)]
struct Line {
    #[validate(custom_batch = rooms_exist)]
    room: u32,
}

#[derive(Clone, Deserialize, Validate)]
#[validate(context = Db, patch)]
struct Booking {
    #[validate(on_change(custom_async = room_exists))]
    room: u32,
    #[validate(on_change(nested))]
    lines: Vec<Line>,
    #[validate(on_change(max = 2))]
    extras: Vec<Line>,
}

async fn booked(patch: Value, db: &Db) -> Result<Booking, Report> {
    let stored = Booking { room: 101, lines: vec![Line { room: 102 }], extras: vec![] };
    let patch: Patch<Booking> = send(Decoder::new().context(db).json_async(patch.to_string())).await?;
    send(patch.apply_async_with(&stored, db)).await
}

#[tokio::test]
async fn a_field_that_stays_as_it_was_makes_no_lookup() {
    let db = Db::default();
    assert_eq!(codes(booked(json!({"room": 101, "lines": [{"room": 102}]}), &db).await), NONE);
    assert_eq!(db.queries(), NO_QUERIES);
    let patch = json!({"room": 103, "lines": [{"room": 1}, {"room": 102}]});
    assert_eq!(codes(booked(patch, &db).await), ["/room custom", "/lines/1/room custom"]);
    assert_eq!(db.queries(), [vec![1, 102], vec![103]]);
}

#[tokio::test]
async fn a_bound_that_is_left_to_apply_still_holds_back_the_lookups() {
    let db = Db::default();
    assert_eq!(codes(booked(json!({"extras": vec![json!({"room": 1}); 3]}), &db).await), ["/extras too_long"]);
    assert_eq!(db.queries(), NO_QUERIES);
}

#[test]
fn schemas_and_forms_let_a_stored_value_through_where_it_may_be_sent() {
    let day = |schema: Schema| schema.to_json_schema()["properties"]["day"].clone();
    let (whole, patch) = (day(Schema::of::<Stay>()), day(Schema::of::<Patch<Stay>>()));
    assert_eq!([&whole["minimum"], &whole["maximum"], &patch["minimum"], &patch["maximum"]], [10, 90, 0, 90]);
    assert_eq!(day(Schema::of_output::<Stay>())["minimum"], 0);
    assert!(Schema::of::<Stay>().to_toml_template().contains("10"));

    let form = FormState::of(&Stay::deserialize(begun()).unwrap());
    let form = serde_json::to_value(form).unwrap();
    let attributes = &form["fields"]["day"]["attributes"];
    assert_eq!([&attributes["min"], &attributes["max"]], ["0", "90"], "{form}");
}

proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        cases: 32, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]
    #[test]
    fn the_generator_meets_them(stay in validate_core::Generator::<Stay>::new().valid_json()) {
        assert!((10..=90).contains(&stay["day"].as_u64().unwrap()));
    }
}
