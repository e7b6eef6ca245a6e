//! `custom_batch`, and the async rules of `json_batch_async`.

use super::{DOWN, Db, NO_QUERIES, NONE, room_exists, rooms_exist, send};
use crate::{codes, text};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap};
use std::error::Error;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use validate_core::{Decoder, Issue, Validate};

#[derive(Clone, Debug, Deserialize, Validate)]
#[validate(context = Db)]
struct Line {
    #[validate(min = 1, custom_batch = rooms_exist)]
    room: u32,
    #[serde(default)]
    nights: u8,
}

#[derive(Debug, Deserialize, Validate)]
#[validate(context = Db, max = 500)]
struct Lines(Vec<Line>);

fn lines(rooms: impl IntoIterator<Item = u32>) -> Value {
    rooms.into_iter().map(|room| json!({"room": room})).collect()
}

async fn decoded<T: DeserializeOwned + Validate<Db>>(input: Value) -> (Vec<String>, Vec<Vec<u32>>) {
    let db = Db::default();
    (codes(Decoder::new().context(&db).json_async::<T>(input.to_string()).await), db.queries())
}

#[tokio::test]
async fn one_call_gets_every_value_and_each_fault_has_its_path() {
    let rooms: Vec<u32> = (0..500).map(|at| if at % 200 == 7 { 100 + at } else { 1 + at % 99 }).collect();
    let (issues, queries) = decoded::<Lines>(lines(rooms.clone())).await;
    assert_eq!(issues, ["/7/room custom", "/207/room custom", "/407/room custom"]);
    assert_eq!(queries, [rooms]);
}

#[tokio::test]
async fn its_faults_stand_beside_wrong_types_and_broken_rules() {
    let input = json!([{"room": 101}, {"room": "x"}, {"room": 0}, {"room": 102, "nights": true}, {"room": 1}]);
    let (issues, queries) = decoded::<Lines>(input).await;
    let expected = "/0/room custom, /1/room invalid_type, /2/room too_small, /3/room custom, /3/nights invalid_type";
    assert_eq!((issues.join(", "), queries), (expected.into(), vec![vec![101, 102, 1]]));
}

#[tokio::test]
async fn no_call_is_made_past_a_bound_or_without_a_value() {
    assert_eq!(decoded::<Lines>(lines([1; 501])).await, (vec![" too_long".into()], vec![]));
    assert_eq!(decoded::<Lines>(lines([])).await, (vec![], vec![]));
    assert_eq!(decoded::<Lines>(lines([0])).await, (vec!["/0/room too_small".into()], vec![]));
}

#[tokio::test]
async fn an_error_or_a_wrong_number_of_answers_is_one_unchecked() {
    assert_eq!(decoded::<Lines>(lines([1, DOWN, 101])).await.0, ["/0/room unchecked"]);

    async fn too_few(_: &[&u8]) -> Vec<bool> {
        vec![true]
    }
    async fn refuses(_: &[&u8]) -> Result<Vec<bool>, Issue> {
        Err(Issue::new("busy").with_message("try later"))
    }
    #[derive(Validate)]
    struct Few(#[validate(each(custom_batch = too_few), code = "mine")] Vec<u8>);
    #[derive(Validate)]
    struct Refused(#[validate(each(custom_batch = refuses))] Vec<u8>);
    for (result, cause) in [
        (Few(vec![1, 2]).validate_async().await, "a `custom_batch` rule gave 1 answers for 2 values"),
        (Refused(vec![1, 2]).validate_async().await, "try later"),
    ] {
        assert_eq!(codes(result.clone()), ["/0 unchecked"]);
        assert_eq!(result.unwrap_err().iter().next().unwrap().source().unwrap().to_string(), cause);
    }
}

#[tokio::test]
async fn it_stands_wherever_a_rule_does() {
    #[derive(Clone, Validate)]
    #[validate(context = Db, custom_batch = rooms_exist)]
    struct Room(u32);
    #[derive(Deserialize)]
    struct Foreign {
        room: u32,
    }
    #[derive(Deserialize, Validate)]
    #[validate(context = Db)]
    enum Stay {
        Day {
            #[validate(custom_batch = rooms_exist, message = "no such room")]
            room: Option<Box<u32>>,
        },
        Week {
            is_final: bool,
            #[validate(when(self.is_final, each(field(room, custom_batch = rooms_exist))))]
            rooms: Vec<Foreign>,
        },
        Month(#[validate(keys(custom_batch = rooms_exist), each(rules = Room))] HashMap<u32, u32>),
    }
    let input = json!([
        {"Day": {"room": 101}}, {"Day": {}}, {"Day": {"room": 1}},
        {"Week": {"is_final": true, "rooms": [{"room": 2}, {"room": 102}]}},
        {"Week": {"is_final": false, "rooms": [{"room": 103}]}},
        {"Month": {"104": 3, "4": 105}},
    ]);
    let db = Db::default();
    let decoded = Decoder::new().context(&db).json_async::<Vec<Stay>>(input.to_string()).await;
    assert!(text(decoded).starts_with("[0].Day.room: no such room\n"));
    assert_eq!(db.queries(), [vec![101, 1], vec![2, 102], vec![4, 104], vec![105, 3]]);
    let issues = codes(Decoder::new().context(&db).json_async::<Vec<Stay>>(input.to_string()).await);
    assert_eq!(
        issues,
        ["/0/Day/room custom", "/3/Week/rooms/1/room custom", "/5/Month/104 custom", "/5/Month/4 custom"]
    );
}

#[tokio::test]
async fn it_takes_borrowed_forms_closures_and_values_without_clone() {
    async fn are_free(names: &[&str]) -> Vec<Result<(), Issue>> {
        names.iter().map(|name| if *name == "ada" { Err(Issue::new("taken")) } else { Ok(()) }).collect()
    }
    async fn are_ordered(pairs: &[&Pair]) -> Result<Vec<Result<(), Issue>>, Issue> {
        Ok(pairs.iter().map(|pair| if pair.0 < pair.1 { Ok(()) } else { Err(Issue::new("order").at(1)) }).collect())
    }
    #[derive(Validate)]
    #[validate(custom_batch = are_ordered)]
    struct Pair(u8, u8);
    #[derive(Validate)]
    struct All<'a, T: Sync> {
        #[validate(custom_batch = are_free)]
        owned: String,
        #[validate(each(custom_batch = are_free))]
        borrowed: Vec<&'a str>,
        #[validate(custom_batch = async |all| vec![false; all.len()])]
        generic: T,
        pairs: Vec<Pair>,
    }
    let all = All { owned: "ada".into(), borrowed: vec!["bo", "ada"], generic: 1, pairs: vec![Pair(1, 2), Pair(2, 1)] };
    let issues = codes(send(all.validate_async()).await);
    assert_eq!(issues, ["/owned taken", "/borrowed/1 taken", "/generic custom", "/pairs/1/1 order"]);
}

#[tokio::test]
async fn it_is_one_call_though_some_values_wait_for_other_async_rules() {
    async fn are_free(stays: &[&Stay], db: &Db) -> Vec<bool> {
        db.queries.lock().unwrap().push(stays.iter().map(|stay| stay.id).collect());
        vec![true; stays.len()]
    }
    #[derive(Clone, Deserialize, Validate)]
    #[validate(context = Db, custom_batch = are_free)]
    struct Stay {
        id: u32,
        #[validate(custom_batch = rooms_exist)]
        room: Option<u32>,
    }
    let input = json!([{"id": 51}, {"id": 52, "room": 1}, {"id": 53, "room": 101}]);
    let expected = (vec!["/2/room custom".into()], vec![vec![1, 101], vec![51, 52]]);
    assert_eq!(decoded::<Vec<Stay>>(input.clone()).await, expected);

    let db = Db::default();
    let batch = Decoder::new().context(&db).json_batch_async::<Stay>(input.to_string()).await.unwrap();
    assert_eq!((codes::<()>(Err(batch.into_parts().1)), db.queries()), expected);
}

#[test]
fn a_synchronous_call_does_not_pass_over_a_nested_one() {
    let db = Db::default();
    assert_eq!(codes(Lines(vec![Line { room: 1, nights: 1 }]).validate_with(&db)), ["/0/room needs_async"]);
    assert_eq!(db.queries(), NO_QUERIES);
}

#[tokio::test]
async fn the_keys_of_a_secret_map_stay_hidden() {
    #[derive(Deserialize, Validate)]
    #[validate(context = Db)]
    struct Vault {
        #[validate(secret, each(custom_batch = rooms_exist))]
        codes: BTreeMap<String, u32>,
    }
    let (issues, queries) = decoded::<Vault>(json!({"codes": {"hush": 101, "psst": 1}})).await;
    assert_eq!((issues, queries), (vec!["/codes custom".into()], vec![vec![101, 1]]));
}

#[tokio::test]
async fn one_call_gets_the_values_of_all_items_of_a_batch() {
    let db = Db::default();
    let decoder = Decoder::new().context(&db);
    let input = json!([{"room": 1}, {"room": 101}, {"room": 2, "nights": "x"}, true, {"room": 3}]).to_string();
    let batch = send(decoder.json_batch_async::<Line>(&input)).await.unwrap();
    assert_eq!((batch.rejected(), db.queries()), (&[1, 2, 3][..], vec![vec![1, 101, 2, 3]]));
    assert_eq!(Vec::from_iter(batch.valid().iter().map(|line| line.room)), [1, 3]);
    let first = batch.report().iter().next().unwrap().location().unwrap().column();
    assert_eq!(Some(first - 1), input.find("101"));
    assert_eq!(codes::<()>(Err(batch.into_parts().1)), ["/1/room custom", "/2/nights invalid_type", "/3 invalid_type"]);

    let batch = decoder.json_batch_async::<Line>(lines([1, DOWN, 0]).to_string()).await.unwrap();
    assert_eq!(codes::<()>(Err(batch.into_parts().1)), ["/0/room unchecked", "/1 unchecked", "/2/room too_small"]);
}

#[tokio::test]
async fn the_async_rules_of_a_batch_run_together_under_the_limit() {
    #[derive(Default)]
    struct Gauge {
        running: AtomicUsize,
        most: AtomicUsize,
    }
    async fn counted(_: &u8, gauge: &Gauge) -> bool {
        gauge.most.fetch_max(gauge.running.fetch_add(1, SeqCst) + 1, SeqCst);
        tokio::task::yield_now().await;
        gauge.running.fetch_sub(1, SeqCst) > 0
    }
    #[derive(Deserialize, Validate)]
    #[validate(context = Gauge)]
    struct Item(#[validate(each(custom_async = counted))] Vec<u8>);

    let gauge = Gauge::default();
    let input = json!(vec![[1, 2]; 20]).to_string();
    let batch = Decoder::new().context(&gauge).max_concurrency(7).json_batch_async::<Item>(input).await.unwrap();
    assert_eq!((batch.valid().len(), gauge.most.into_inner()), (20, 7));
}

#[tokio::test]
async fn every_item_of_a_batch_gets_its_verdict_past_the_limit_of_issues() {
    #[derive(Deserialize, Validate)]
    #[validate(context = Db)]
    struct Room(#[validate(custom_async = room_exists)] u32);
    let db = Db::default();
    let decoder = Decoder::new().context(&db).max_issues(2).max_concurrency(1);
    let batch = decoder.json_batch_async::<Room>("[101, 102, 103, 104, 1]").await.unwrap();
    assert_eq!((batch.rejected(), batch.valid().len(), db.queries().len()), (&[0, 1, 2, 3][..], 1, 5));
    assert_eq!(codes(decoder.json_batch_async::<Room>("[]").await), NONE);
}
