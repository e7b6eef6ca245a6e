//! Requests through the real router. The statements that each one runs are counted in the log.

use crate::db::Db;
use axum::Router;
use axum::body::Body;
use axum::http::Request;
use serde_json::{Value, json};
use std::sync::{Arc, Mutex};
use tower::ServiceExt;
use tracing::subscriber::DefaultGuard;

#[derive(Clone, Default)]
struct Log(Arc<Mutex<Vec<u8>>>);

impl std::io::Write for Log {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

struct Service {
    router: Router,
    db: Db,
    log: Log,
    _subscriber: DefaultGuard,
}

struct Answer {
    status: u16,
    body: Value,
    /// What was logged meanwhile.
    log: String,
}

impl Answer {
    /// The table of each statement.
    fn statements(&self) -> Vec<&str> {
        let table = |line: &str| ["users", "rooms", "bookings"].into_iter().find(|table| line.contains(table)).unwrap();
        self.log.lines().filter_map(|line| line.split_once("sql=")).map(|(_, sql)| table(sql)).collect()
    }

    fn faults(&self) -> Vec<String> {
        let fault = |fault: &Value| format!("{} {}", fault["field"], fault["code"]).replace('"', "");
        self.body["faults"].as_array().unwrap().iter().map(fault).collect()
    }
}

impl Service {
    fn new() -> Self {
        let log = Log::default();
        let writer = log.clone();
        let subscriber =
            tracing_subscriber::fmt().with_max_level(tracing::Level::DEBUG).with_writer(move || writer.clone());
        let db = Db::open().unwrap();
        let _subscriber = tracing::subscriber::set_default(subscriber.finish());
        Self { router: crate::app::router(db.clone()), db, log, _subscriber }
    }

    async fn send(&self, user: &str, method: &str, uri: &str, body: Value) -> Answer {
        self.log.0.lock().unwrap().clear();
        let request = Request::builder().method(method).uri(uri).header("authorization", format!("Bearer {user}"));
        let request = request.header("content-type", "application/json").body(Body::from(body.to_string())).unwrap();
        let (parts, body) = self.router.clone().oneshot(request).await.unwrap().into_parts();
        let body: Value = serde_json::from_slice(&axum::body::to_bytes(body, usize::MAX).await.unwrap()).unwrap();
        let log = String::from_utf8(self.log.0.lock().unwrap().clone()).unwrap();
        assert_eq!(parts.headers["content-type"], "application/json");
        if !parts.status.is_success() {
            let id = parts.headers["x-request-id"].to_str().unwrap();
            assert!(body["requestId"] == id && log.lines().last().unwrap().contains(id), "{body} {log}");
        }
        Answer { status: parts.status.as_u16(), body, log }
    }

    async fn run(&self, sql: &'static str) {
        self.db.query(sql, Vec::new(), |_| Ok(())).await.unwrap();
    }

    /// Makes a booking for `ada`, and gives its address.
    async fn book(&self) -> String {
        format!("/bookings/{}", self.send("ada", "POST", "/bookings", booking()).await.body["id"])
    }
}

fn lines(rooms: impl IntoIterator<Item = i64>) -> Value {
    rooms.into_iter().map(|room| json!({"room": room, "guests": 2})).collect()
}

fn booking() -> Value {
    json!({
        "checkIn": "2999-05-01", "checkOut": "2999-05-03",
        "deposit": {"amount": "100.50", "currency": "eur"}, "lines": lines([1, 2]),
    })
}

#[tokio::test]
async fn a_booking_is_made_and_read_by_its_guest_or_by_staff() {
    let service = Service::new();
    let made = service.send("ada", "POST", "/bookings", booking()).await;
    assert_eq!((made.status, made.statements()), (201, vec!["users", "rooms", "bookings"]));
    assert_eq!((&made.body["id"], &made.body["userId"]), (&json!(5_000_000_001_i64), &json!(1)));
    assert_eq!(made.body["deposit"], json!({"amount": "100.50", "currency": "EUR"}));
    for (user, status) in [("ada", 200), ("desk", 200), ("bo", 404), ("nobody", 401)] {
        let read = service.send(user, "GET", "/bookings/5000000001", Value::Null).await;
        assert_eq!((read.status, read.body == made.body), (status, status == 200));
    }
}

#[tokio::test]
async fn every_fault_of_a_create_is_in_one_answer() {
    let input = json!({
        "userId": 2, "checkIn": "2001-05-01", "checkOut": "2001-05-01", "status": "confirmed",
        "deposit": {"amount": "-1", "currency": "euro"},
        "lines": [{"room": 501, "guests": "two"}, {"room": 1, "guests": 5}], "note": "a\0", "colour": "red",
    });
    let refused = Service::new().send("ada", "POST", "/bookings", input).await;
    let expected = [
        "/userId read_only",
        "/checkIn future",
        "/checkOut too_small",
        "/status staff_only",
        "/deposit/amount too_small",
        "/deposit/currency currency",
        "/lines/0/room no_such_room",
        "/lines/0/guests invalid_type",
        "/lines/1/guests too_large",
        "/note nul",
        "/colour unknown_field",
    ];
    assert_eq!(refused.faults(), expected);
    assert_eq!((refused.status, refused.statements()), (400, vec!["users", "rooms"]));
}

#[tokio::test]
async fn a_stranger_is_refused_before_the_body_is_checked() {
    let refused = Service::new().send("nobody", "POST", "/bookings", booking()).await;
    assert_eq!((refused.status, refused.statements(), refused.faults()), (401, vec!["users"], vec![]));
}

#[tokio::test]
async fn five_hundred_lines_take_one_statement_and_one_more_takes_none() {
    let service = Service::new();
    let quote = service.send("", "POST", "/quotes", json!({"lines": lines(1..=500)})).await;
    assert_eq!((&quote.body["amount"], quote.statements()), (&json!("49500.00"), vec!["rooms"]));

    let refused = service.send("", "POST", "/quotes", json!({"lines": lines(3..=502)})).await;
    assert_eq!(refused.faults(), ["/lines/498/room no_such_room", "/lines/499/room no_such_room"]);
    assert_eq!(refused.statements(), ["rooms"]);

    let refused = service.send("", "POST", "/quotes", json!({"lines": lines(1..=501)})).await;
    assert_eq!((refused.faults(), refused.statements()), (vec!["/lines too_long".into()], vec![]));
}

#[tokio::test]
async fn a_patch_looks_up_only_lines_that_it_changes() {
    let service = Service::new();
    let uri = service.book().await;
    for patch in [json!({"note": "late"}), json!({"lines": lines([1, 2]), "deposit": {"amount": "7"}})] {
        let changed = service.send("ada", "PATCH", &uri, patch).await;
        assert_eq!((changed.status, changed.statements()), (200, vec!["users", "bookings", "bookings"]));
    }
    let refused = service.send("ada", "PATCH", &uri, json!({"lines": lines([1, 501])})).await;
    assert_eq!(refused.faults(), ["/lines/1/room no_such_room"]);
    assert_eq!(refused.statements(), ["users", "bookings", "rooms"]);
}

#[tokio::test]
async fn a_stay_that_is_under_way_can_be_extended_but_not_moved_into_the_past() {
    let service = Service::new();
    let uri = service.book().await;
    service.run("UPDATE bookings SET content = json_set(content, '$.checkIn', '2001-05-01')").await;
    let changed = service.send("ada", "PATCH", &uri, json!({"checkIn": "2001-05-01", "checkOut": "2999-06-01"})).await;
    assert_eq!((changed.status, &changed.body["checkOut"]), (200, &json!("2999-06-01")));

    let refused = service.send("ada", "PATCH", &uri, json!({"checkIn": "2001-05-02", "checkOut": "2001-05-01"})).await;
    assert_eq!(refused.faults(), ["/checkIn future", "/checkOut too_small"]);
}

#[tokio::test]
async fn only_staff_move_the_status_and_only_forward() {
    let service = Service::new();
    let uri = service.book().await;
    let set = async |user, status| service.send(user, "PATCH", &uri, json!({"status": status})).await;
    assert_eq!(set("ada", "confirmed").await.faults(), ["/status staff_only"]);
    assert_eq!(set("desk", "checkedIn").await.status, 200);
    assert_eq!(set("ada", "checkedIn").await.status, 200);

    // This refusal is the handler's `?`, and has the same body as an extractor's.
    let refused = set("desk", "confirmed").await;
    let fault = json!({"field": "/status", "code": "transition", "message": "can only move forward"});
    assert_eq!((refused.status, &refused.body["faults"]), (400, &json!([fault])));
}

#[tokio::test]
async fn a_stale_version_is_not_saved() {
    let service = Service::new();
    let uri = service.book().await;
    let stale = service.db.booking(5_000_000_001).await.unwrap().unwrap();
    service.send("desk", "PATCH", &uri, json!({"status": "confirmed"})).await;
    assert_eq!(service.db.update(&stale.booking, stale.version).await, Ok(false));
}

#[tokio::test]
async fn a_failing_database_is_logged_and_not_shown() {
    // It fails in a rule, in the handler, and in the session's extractor.
    for sql in ["DROP TABLE rooms", "DROP TABLE bookings", "DROP TABLE users"] {
        let service = Service::new();
        service.run(sql).await;
        let failed = service.send("ada", "POST", "/bookings", booking()).await;
        let expected = json!({"requestId": failed.body["requestId"], "message": "Internal Server Error", "faults": []});
        assert_eq!((failed.status, &failed.body), (500, &expected));
        assert!(
            failed.log.lines().any(|line| line.contains("ERROR") && line.contains("no such table")),
            "{}",
            failed.log
        );
    }
}

#[tokio::test]
async fn the_document_has_the_rules() {
    let document = Service::new().send("", "GET", "/openapi.json", Value::Null).await.body;
    assert_eq!(document["components"]["schemas"]["Enquiry"]["properties"]["lines"]["maxItems"], 500);
}
