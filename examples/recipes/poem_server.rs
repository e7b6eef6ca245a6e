//! The one report in a framework that validate-core has no feature for.

use poem::http::StatusCode;
use poem::web::Json;
use poem::{IntoResponse, Response, Route, Server, handler, listener::TcpListener, post};
use serde::Deserialize;
use validate_core::{Unvalidated, Validate};

#[derive(Deserialize, Validate)]
struct Signup {
    #[validate(email)]
    email: String,
    #[validate(min = 18)]
    age: u8,
}

#[handler]
fn sign_up(Json(body): Json<Unvalidated<Signup>>) -> Response {
    match body.decode() {
        Ok(signup) => format!("welcome, {} ({})", signup.email, signup.age).into_response(),
        Err(report) => (StatusCode::UNPROCESSABLE_ENTITY, Json(report)).into_response(),
    }
}

fn routes() -> Route {
    Route::new().at("/signup", post(sign_up))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> std::io::Result<()> {
    Server::new(TcpListener::bind("127.0.0.1:3000")).run(routes()).await
}

#[tokio::test]
async fn a_wrong_body_gets_422_with_every_fault() {
    use poem::Endpoint;
    let send = async |body: &'static str| {
        let request = poem::Request::builder().method(poem::http::Method::POST).uri_str("/signup");
        let response = routes().get_response(request.content_type("application/json").body(body)).await;
        (response.status().as_u16(), response.into_body().into_string().await.unwrap())
    };
    let (status, body) = send(r#"{"email": "ada", "age": "old"}"#).await;
    let report: validate_core::Report = serde_json::from_str(&body).unwrap();
    assert_eq!(status, 422);
    assert_eq!(report.to_string(), "email: must be a valid email address\nage: must be an integer, not a string");
    assert_eq!(send(r#"{"email": "ada@example.com", "age": 36}"#).await, (200, "welcome, ada@example.com (36)".into()));
}
