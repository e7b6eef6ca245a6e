//! Once an async rule gives `unchecked`, no more are started.

use crate::codes;
use serde::Deserialize;
use serde_json::json;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use validate_core::schema::{Keyword, Registry};
use validate_core::{Decoder, Issue, Validate};

#[derive(Default)]
struct Database {
    calls: AtomicUsize,
}

async fn is_free(name: &str, database: &Database) -> Result<(), Issue> {
    database.calls.fetch_add(1, SeqCst);
    tokio::task::yield_now().await;
    match name {
        "down" => Err(Issue::unchecked("the database is down")),
        "taken" => Err(Issue::new("taken")),
        _ => Ok(()),
    }
}

fn is_readable(note: &str) -> Result<(), Issue> {
    if note == "unreadable" { Err(Issue::unchecked("no dictionary")) } else { Ok(()) }
}

#[derive(Default, Deserialize, Validate)]
#[serde(default)]
#[validate(context = Database, custom = |user: &User| user.age != 99)]
struct User {
    #[validate(custom_async = is_free)]
    name: Option<String>,
    #[validate(max = 120)]
    age: u8,
    #[validate(custom = is_readable)]
    note: String,
}

fn user(name: &str, age: u8) -> User {
    User { name: Some(name.into()), age, ..User::default() }
}

#[tokio::test]
async fn only_the_rules_that_are_running_finish() {
    let mut users = vec![user("down", 1), user("taken", 1)];
    users.extend((0..497).map(|_| user("ada", 1)));
    users.push(user("taken", 200));

    let database = Database::default();
    let issues = codes(users.validate_async_with(&database).await);
    assert_eq!(issues, ["/0/name unchecked", "/1/name taken", "/499/age too_large"]);
    assert_eq!(database.calls.into_inner(), 32);

    let database = Database::default();
    let issues = codes(users.validate_async_with(&database).max_concurrency(0).await);
    assert_eq!(issues, ["/0/name unchecked", "/499/age too_large"]);
    assert_eq!(database.calls.into_inner(), 1);
}

#[tokio::test]
async fn a_rule_that_did_not_start_has_not_passed() {
    let users = [user("down", 1), user("ada", 99)];
    assert_eq!(codes(users.validate_async_with(&Database::default()).max_concurrency(1).await), ["/0/name unchecked"]);
}

#[tokio::test]
async fn none_starts_beside_a_refused_value_either() {
    let database = Database::default();
    let input = json!([{"name": "down"}, {"name": "ada"}, {"age": "x"}]).to_string();
    let decoded = Decoder::new().context(&database).max_concurrency(1).json_async::<Vec<User>>(input).await;
    assert_eq!(codes(decoded), ["/0/name unchecked", "/2/age invalid_type"]);
    assert_eq!(database.calls.into_inner(), 1);
}

#[tokio::test]
async fn a_batch_rejects_the_later_items_that_need_a_rule() {
    let database = Database::default();
    let input = json!([{"note": "unreadable"}, {"name": "ada"}, {"name": "down"}, {"name": "bo"}, {}, {"name": "cy", "age": 200}]);
    let batch =
        Decoder::new().context(&database).max_concurrency(1).json_batch_async::<User>(input.to_string()).await.unwrap();
    assert_eq!((batch.rejected(), database.calls.load(SeqCst)), (&[0, 2, 3, 5][..], 2));
    let expected = ["/0/note unchecked", "/2/name unchecked", "/3 unchecked", "/5/age too_large", "/5 unchecked"];
    assert_eq!(codes::<()>(Err(batch.into_parts().1)), expected);
}

#[tokio::test]
async fn the_report_tells_of_it_even_if_its_own_branch_was_not_needed() {
    let mut registry = Registry::new();
    let down = Keyword::data().check_async(|_, _, _| async { Err(Issue::unchecked("the database is down")) });
    registry.add_keyword("down", down);
    registry.add_keyword("never", Keyword::data().check_async(|_, _, _| async { false }));
    registry.add_keyword("fine", Keyword::data().check(|_, _, _| true));
    let either = json!({"anyOf": [{"down": true}, {"fine": true}]});
    let schema = registry.load(&json!({"prefixItems": [either, {"never": true}]})).unwrap();
    assert_eq!(codes(schema.validate_async(&json!([1, 2])).await), [" unchecked"]);
}
