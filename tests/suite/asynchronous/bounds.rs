//! What is past a collection's bound starts no async rule.

use crate::codes;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use validate_core::schema::{Keyword, Registry};
use validate_core::{Decoder, Patch, Validate};

#[derive(Default)]
struct Database {
    calls: AtomicUsize,
}

impl Database {
    fn limit(&self) -> usize {
        2
    }
}

async fn is_free(name: &str, database: &Database) -> bool {
    database.calls.fetch_add(1, SeqCst);
    name != "taken"
}

#[derive(Clone, Deserialize, Validate)]
#[validate(context = Database, patch)]
struct Guest {
    #[validate(custom_async = is_free)]
    name: String,
    #[serde(default)]
    age: u8,
}

const MOST: usize = 2;

/// The issues of an input, and how many calls it made.
async fn decoded<T: DeserializeOwned + Validate<Database>>(input: &Value) -> (Vec<String>, usize) {
    let database = Database::default();
    let issues = codes(Decoder::new().context(&database).json_async::<T>(input.to_string()).await);
    (issues, database.calls.into_inner())
}

fn names(count: usize) -> Vec<Value> {
    (0..count).map(|at| format!("n{at}").into()).collect()
}

fn guests(count: usize) -> Vec<Value> {
    names(count).iter().map(|name| json!({"name": name})).collect()
}

fn list(items: Vec<Value>) -> Value {
    items.into()
}

fn map(items: Vec<Value>) -> Value {
    items.into_iter().enumerate().map(|(at, item)| (format!("k{at}"), item)).collect()
}

fn in_list(items: Vec<Value>) -> Value {
    json!([items])
}

/// Each row has a field that takes two items, its collection, and its items.
macro_rules! bounded {
    ($($name:ident: $(#[$attribute:meta])+ $ty:ty = $collection:ident($items:ident);)*) => {$(
        #[tokio::test]
        async fn $name() {
            #[derive(Deserialize, Validate)]
            #[validate(context = Database)]
            struct Party {
                $(#[$attribute])+
                all: $ty,
                #[serde(default)]
                room: u8,
            }
            assert_eq!(decoded::<Party>(&json!({"all": $collection($items(2))})).await, (vec![], 2));

            let input = json!({"all": $collection($items(50))});
            let (issues, calls) = decoded::<Party>(&input).await;
            assert!(matches!(&issues[..], [only] if only.ends_with(" too_long")) && calls == 0, "{issues:?} {calls}");

            let (database, party) = (Database::default(), Party::deserialize(&input).unwrap());
            assert_eq!((codes(party.validate_async_with(&database).await), database.calls.into_inner()), (issues.clone(), 0));

            let beside = decoded::<Party>(&json!({"all": input["all"], "room": "x"})).await;
            assert_eq!(beside, ([issues, vec!["/room invalid_type".into()]].concat(), 0));

            let mut items = $items(50);
            items.push(true.into());
            let (issues, calls) = decoded::<Party>(&json!({"all": $collection(items)})).await;
            assert!(issues.last().unwrap().ends_with(" invalid_type") && calls == 0, "{issues:?} {calls}");
        }
    )*};
}

bounded! {
    in_a_list: #[validate(max = 2, each(custom_async = is_free))] Vec<String> = list(names);
    before_the_bound: #[validate(each(custom_async = is_free))] #[validate(lt = 3)] Vec<String> = list(names);
    with_always: #[validate(len = 2, each(always, custom_async = is_free))] Vec<String> = list(names);
    in_a_set: #[validate(max = 2, each(custom_async = is_free))] HashSet<String> = list(names);
    in_the_keys_of_a_map: #[validate(max = MOST, keys(custom_async = is_free))] HashMap<String, String> = map(names);
    in_the_values_of_a_map: #[validate(length(max = 2))] BTreeMap<String, Guest> = map(guests);
    behind_wrappers: #[validate(max = 2, message = "too many")] Option<Box<[Guest]>> = list(guests);
    in_a_nested_list: #[validate(each(max = 2))] Vec<Vec<Guest>> = in_list(guests);
    past_a_bound_from_the_context: #[validate(max = ctx.limit())] Vec<Guest> = list(guests);
    past_a_bound_with_a_condition: #[validate(when(ctx.limit() > 0, max = 2))] Vec<Guest> = list(guests);
}

#[derive(Deserialize, Validate)]
#[validate(context = Database, max = 2)]
struct Guests(Vec<Guest>);

#[tokio::test]
async fn a_newtype_with_100_000_items_makes_no_call() {
    assert_eq!(decoded::<Guests>(&list(guests(100_000))).await, (vec![" too_long".into()], 0));
}

#[tokio::test]
async fn they_wait_with_a_bound_that_waits_for_another_field() {
    #[derive(Deserialize, Validate)]
    #[validate(context = Database)]
    struct Party {
        seats: u8,
        #[validate(max = self.seats)]
        guests: Vec<Guest>,
    }
    let party = async |seats: Value| decoded::<Party>(&json!({"seats": seats, "guests": guests(50)})).await;
    assert_eq!(party(json!(50)).await, (vec![], 50));
    assert_eq!(party(json!(2)).await, (vec!["/guests too_long".into()], 0));
    assert_eq!(party(json!("x")).await, (vec!["/seats invalid_type".into()], 0));
}

#[tokio::test]
async fn a_full_report_does_not_hide_the_bound() {
    #[derive(Deserialize, Validate)]
    #[validate(context = Database, each(min = 1, custom_async = is_free), max = 2)]
    struct Names(Vec<String>);
    let (issues, calls) = decoded::<Names>(&list([names(50), vec!["".into(); 1001]].concat())).await;
    assert_eq!((issues.len(), calls), (1000, 0));
}

#[tokio::test]
async fn the_rules_around_the_collection_still_run() {
    #[derive(Deserialize, Validate)]
    #[validate(context = Database)]
    struct Party {
        host: Guest,
        tables: Vec<Guests>,
        #[serde(flatten)]
        #[validate(max = 1, each(custom_async = is_free))]
        roles: BTreeMap<String, String>,
    }
    let host = json!({"name": "taken"});
    let (issues, calls) = decoded::<Party>(&json!({"host": host, "tables": [guests(3), [host]]})).await;
    assert_eq!(
        (issues.join(", "), calls),
        ("/host/name custom, /tables/0 too_long, /tables/1/0/name custom".into(), 2)
    );
    let (issues, calls) = decoded::<Party>(&json!({"host": host, "tables": [], "a": "b", "c": "d"})).await;
    assert_eq!((issues.join(", "), calls), ("/host/name custom,  too_long".into(), 1));
}

#[tokio::test]
async fn within_the_bound_they_run_beside_a_refused_item() {
    let (issues, calls) = decoded::<Guests>(&json!([{"name": "taken", "age": "x"}, true])).await;
    assert_eq!((issues.join(", "), calls), ("/0/name custom, /0/age invalid_type, /1 invalid_type".into(), 1));
}

#[tokio::test]
async fn a_rule_that_was_held_back_has_not_passed() {
    #[derive(Deserialize, Validate)]
    #[validate(context = Database, custom = |_: &Seat| false)]
    struct Seat {
        guest: Guest,
    }
    #[derive(Deserialize, Validate)]
    #[validate(context = Database, max = 1)]
    struct Seats(Vec<Seat>);
    let seat = json!({"guest": {"name": "ada"}});
    assert_eq!(decoded::<Seats>(&json!([seat, seat])).await, (vec![" too_long".into()], 0));
}

#[derive(Clone, Default, Deserialize, Validate)]
#[validate(context = Database, patch)]
struct Event {
    #[validate(max = 2)]
    list: Vec<Guest>,
    #[validate(max = 2, each(custom_async = is_free))]
    names: BTreeMap<String, String>,
    #[validate(max = ctx.limit())]
    guests: BTreeMap<String, Guest>,
}

#[tokio::test]
async fn a_patch_makes_no_call_past_a_bound() {
    for (field, value) in [("list", list(guests(50))), ("names", map(names(50))), ("guests", map(guests(50)))] {
        let database = Database::default();
        let patch =
            Decoder::new().context(&database).json_async::<Patch<Event>>(json!({field: value}).to_string()).await;
        let applied = match patch {
            Ok(patch) => patch.apply_async_with(&Event::default(), &database).await,
            Err(report) => Err(report),
        };
        assert_eq!((codes(applied), database.calls.into_inner()), (vec![format!("/{field} too_long")], 0));
    }
    let within = json!({"names": {"a": null, "b": null, "c": "taken"}});
    assert_eq!(decoded::<Patch<Event>>(&within).await, (vec!["/names/c custom".into()], 1));
}

#[tokio::test]
async fn what_a_patch_leaves_to_apply_holds_back_no_rule_around_it() {
    #[derive(Deserialize, Validate)]
    #[validate(context = Database, custom = |_: &Request| false)]
    struct Request {
        patch: Patch<Event>,
    }
    assert_eq!(decoded::<Request>(&json!({"patch": {"names": map(names(3))}})).await, (vec![" custom".into()], 0));
}

#[tokio::test]
async fn a_loaded_schema_makes_no_call_past_max_items() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counted = Arc::clone(&calls);
    let mut registry = Registry::new();
    let lookup = Keyword::data().check_async(move |_, _, _| {
        counted.fetch_add(1, SeqCst);
        async { true }
    });
    registry.add_keyword("free", lookup);
    for items in [json!({"free": true}), json!({"anyOf": [{"free": true}, {"type": "null"}]})] {
        let schema = registry.load(&json!({"items": items, "maxItems": 2})).unwrap();
        assert_eq!(codes(schema.validate_async(&list(names(50))).await), [" too_long"]);
    }
    assert_eq!(calls.load(SeqCst), 0);
}

#[tokio::test]
async fn a_bound_that_grows_between_rounds_lets_nothing_pass_unchecked() {
    #[derive(Deserialize, Validate)]
    #[validate(context = Database)]
    struct Party {
        host: Guest,
        #[validate(max = ctx.calls.load(SeqCst))]
        guests: Vec<Guest>,
    }
    let input = json!({"host": {"name": "ada"}, "guests": [{"name": "taken"}]});
    assert_eq!(decoded::<Party>(&input).await, (vec![" unchecked".into()], 1));
}
