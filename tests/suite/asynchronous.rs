//! Async rules.

mod bounds;
mod outages;

use crate::{codes, text};
use serde::Deserialize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use validate_core::{Decoder, Issue, Path, Valid, Validate};

#[derive(Default)]
struct Database {
    calls: AtomicUsize,
    running: AtomicUsize,
    most: AtomicUsize,
}

async fn is_free(name: &str, database: &Database) -> Result<(), Issue> {
    database.calls.fetch_add(1, SeqCst);
    database.most.fetch_max(database.running.fetch_add(1, SeqCst) + 1, SeqCst);
    // Longer names answer later, so answers come out of order.
    for _ in name.chars() {
        tokio::task::yield_now().await;
    }
    database.running.fetch_sub(1, SeqCst);
    if name.starts_with("taken") { Err(Issue::new("taken")) } else { Ok(()) }
}

#[derive(Deserialize, Validate)]
#[validate(context = Database, custom_async = as_a_whole)]
struct User {
    #[validate(trim, min = 3, custom_async = is_free)]
    name: String,
    #[serde(default)]
    #[validate(each(custom_async = is_free))]
    aliases: Vec<String>,
    #[validate(min = 18)]
    age: u8,
}

async fn as_a_whole(user: &User, _: &Database, path: Path) -> Result<(), Issue> {
    if user.age == 99 { Err(Issue::new(format!("whole{path}"))) } else { Ok(()) }
}

fn user(name: &str, aliases: &[&str], age: u8) -> User {
    User { name: name.into(), aliases: aliases.iter().map(|&alias| alias.into()).collect(), age }
}

#[tokio::test]
async fn issues_keep_their_order_and_their_guards() {
    let database = Database::default();
    let users = [
        user("taken and slow", &["free", "taken"], 1),
        user("x", &[], 99),
        user("free", &[], 99),
        user("taken", &[], 99),
    ];
    let expected = [
        "/0/name taken",
        "/0/aliases/1 taken",
        "/0/age too_small",
        "/1/name too_short",
        "/2 whole[2]",
        "/3/name taken",
    ];
    assert_eq!(codes(users.validate_async_with(&database).await), expected);
    assert_eq!(database.calls.load(SeqCst), 5);
}

#[tokio::test]
async fn at_most_32_run_at_once_in_a_send_future() {
    let most = |limit: Option<usize>| async move {
        let (database, user) = (Database::default(), user("ada", &["free"; 99], 20));
        let checking = user.validate_async_with(&database);
        if let Some(limit) = limit { checking.max_concurrency(limit) } else { checking }.await.unwrap();
        database.most.load(SeqCst)
    };
    assert_eq!((tokio::spawn(most(None)).await.unwrap(), most(Some(2)).await), (32, 2));
}

#[test]
fn any_executor_will_do() {
    #[derive(Validate)]
    struct Level(#[validate(custom_async = async |n: &u8| *n > 1, code = "low")] u8);
    let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    let polled = std::pin::pin!(Valid::new_async(Level(1))).poll(&mut context);
    assert_eq!(polled.map(codes), std::task::Poll::Ready(vec![" low".to_owned()]));
}

#[tokio::test]
async fn a_rule_is_never_skipped() {
    #[derive(Validate)]
    #[validate(context = Database)]
    struct Team {
        lead: User,
        locked: Mutex<User>,
    }
    let (database, team) =
        (Database::default(), Team { lead: user("ada", &[], 20), locked: user("grace", &[], 20).into() });
    assert_eq!(codes(team.validate_with(&database)), ["/lead/name needs_async", "/locked/name needs_async"]);
    assert!(!team.is_valid_with(&database));
    // A `User` cannot be copied, and a borrow of it cannot outlive the lock's guard.
    assert_eq!(codes(team.validate_async_with(&database).await), ["/locked needs_async"]);
}

#[tokio::test]
async fn decoding_runs_them_even_if_a_sibling_is_refused() {
    let database = Database::default();
    let decoder = Decoder::new().context(&database);
    assert_eq!(
        codes(decoder.json_async::<User>(r#"{"name": " taken", "age": "old"}"#).await),
        ["/name taken", "/age invalid_type"]
    );
    assert_eq!(codes(decoder.yaml_async::<User>("name: taken\nage: 1").await), ["/name taken", "/age too_small"]);
    assert_eq!(decoder.query_async::<User>("name=+ada&age=20").await.unwrap().name, "ada");
    let batch = decoder
        .json_batch_async::<User>(r#"[{"name": "taken", "age": 20}, {"name": "ada", "age": 20}]"#)
        .await
        .unwrap();
    assert_eq!((batch.valid().len(), batch.report().to_string()), (1, "[0].name: is not valid".into()));
}

#[tokio::test]
async fn the_limit_on_issues_ends_the_calls() {
    let database = Database::default();
    let report = user("ada", &["taken"; 5000], 20).validate_async_with(&database).await.unwrap_err();
    assert!(report.is_truncated() && report.len() == 1000);
    assert!(database.calls.load(SeqCst) < 1100);
}

#[tokio::test]
async fn an_async_rule_runs_on_a_type_named_string() {
    struct String(u8);
    async fn is_odd(value: &String) -> bool {
        value.0 % 2 == 1
    }
    #[derive(Validate)]
    struct Holder {
        #[validate(custom_async = is_odd)]
        value: String,
    }
    assert_eq!(text(Holder { value: String(1) }.validate_async().await), "");
    assert_eq!(text(Holder { value: String(2) }.validate_async().await), "value: is not valid");
}
