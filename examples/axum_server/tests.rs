//! The API's contract, tested through the real router with documents that are made from the models' rules.

use super::app::router;
use super::models::{Paging, Registration, User};
use super::store::Store;
use axum::body::{Body, to_bytes};
use axum::http::Request;
use proptest::prelude::*;
use serde_json::{Value, json};
use tower::ServiceExt;
use validate_core::{Generator, Patch};

/// Sends the requests to a new application, and gives the status and the body of the last answer.
#[tokio::main(flavor = "current_thread")]
async fn send(requests: &[(&str, &str, &Value)]) -> (u16, Value) {
    let app = router(1).unwrap();
    let mut answer = (0, Value::Null);
    for (method, uri, body) in requests {
        let request = Request::builder().method(*method).uri(*uri).header("content-type", "application/json");
        let response = app.clone().oneshot(request.body(Body::from(body.to_string())).unwrap()).await.unwrap();
        let status = response.status().as_u16();
        let body = to_bytes(response.into_body(), usize::MAX).await.unwrap();
        answer = (status, serde_json::from_slice(&body).unwrap());
    }
    answer
}

/// Each issue of an answer as its path and code.
fn issues(body: &Value) -> Value {
    body["issues"].as_array().unwrap().iter().map(|issue| json!([issue["path"], issue["code"]])).collect()
}

fn new_users() -> Generator<Registration> {
    Generator::new().context(Store::new(1).unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn a_valid_user_is_created(user in new_users().valid_json()) {
        let (status, created) = send(&[("POST", "/users", &user)]);
        prop_assert_eq!((status, &created["name"], &created["age"]), (201, &user["name"], &user["age"]));
    }

    #[test]
    fn a_user_with_a_fault_is_refused_for_it(case in new_users().invalid_json()) {
        let (status, body) = send(&[("POST", "/users", case.json())]);
        prop_assert_eq!((status, issues(&body)), (422, json!([[case.path().to_string(), case.code()]])));
    }

    #[test]
    fn a_valid_patch_is_applied(user in new_users().valid_json(), patch in Generator::<Patch<User>>::new().valid_json()) {
        let (status, changed) = send(&[("POST", "/users", &user), ("PATCH", "/users/1", &patch)]);
        prop_assert_eq!((status, &changed["email"]), (200, patch.get("email").unwrap_or(&user["email"])));
    }

    #[test]
    fn a_patch_with_a_fault_is_refused_for_it(case in Generator::<Patch<User>>::new().invalid_json()) {
        let (status, body) = send(&[("PATCH", "/users/1", case.json())]);
        prop_assert_eq!((status, issues(&body)), (422, json!([[case.path().to_string(), case.code()]])));
    }

    #[test]
    fn any_valid_page_is_listed(Paging { page, size } in Generator::<Paging>::new().valid()) {
        let (status, body) = send(&[("GET", &format!("/users?page={page}&size={size}"), &Value::Null)]);
        prop_assert_eq!((status, body), (200, json!({"users": [], "total": 0})));
    }
}
