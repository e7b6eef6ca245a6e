//! `WithContext`, and a middleware's way to the `Rejection`, in both frameworks and without a socket.

use serde::Deserialize;
use validate_core::{Patch, Report, Validate};

/// The user whom the header `user` names.
struct Session(String);

#[derive(Clone, Deserialize, Validate)]
#[validate(context = Session, patch)]
struct Note {
    #[validate(eq = ctx.0, transition = |old, _, session| *old == session.0)]
    author: String,
}

/// The same handlers for either framework. Each gives the author and the user.
macro_rules! handlers {
    ($framework:ident) => {
        use super::*;
        use validate_core::$framework::*;

        handlers!(json Json, form Form, query Query, path Path, headers Headers, multipart Multipart);

        async fn submission(WithContext(form, session): WithContext<Submission<Note>>) -> Result<String, Report> {
            let refused = |_| Report::from(validate_core::Issue::new("eq"));
            Ok(form.into_result().map_err(refused)?.author + &session.0)
        }

        async fn patch(WithContext(Json(patch), session): WithContext<Json<Patch<Note>>>) -> Result<String, Report> {
            Ok(patch.apply_async_with(&Note { author: "ada".into() }, &session).await?.author + &session.0)
        }
    };
    ($($name:ident $extractor:ident),*) => {$(
        async fn $name(WithContext($extractor(note), session): WithContext<$extractor<Note>>) -> String {
            note.author + &session.0
        }
    )*};
}

const FORM: &str = "application/x-www-form-urlencoded";
const PARTS: &str = "--X\r\ncontent-disposition: form-data; name=\"author\"\r\n\r\nada\r\n--X--";

/// Each route with a content type and a body. All say that the author is `ada`, and so does each request's header.
const REQUESTS: [(&str, &str, &str); 8] = [
    ("/json", "application/json", r#"{"author": "ada"}"#),
    ("/patch", "application/merge-patch+json", r#"{"author": "ada"}"#),
    ("/form", FORM, "author=ada"),
    ("/submission", FORM, "author=ada"),
    ("/multipart", "multipart/form-data; boundary=X", PARTS),
    ("/query?author=ada", FORM, ""),
    ("/path/ada", FORM, ""),
    ("/headers", FORM, ""),
];

/// A response's status, and the codes of the `Rejection` among its extensions or else its body.
type Answer = (u16, String);

fn answer(status: u16, rejection: Option<validate_core::axum::Rejection>, body: &[u8]) -> Answer {
    let codes = rejection.map(|rejection| rejection.report().iter().map(|issue| issue.code().to_owned()).collect());
    (status, codes.unwrap_or_else(|| String::from_utf8_lossy(body).into()))
}

async fn check(send: impl AsyncFn((&'static str, &'static str, &'static str), Option<&'static str>) -> Answer) {
    for request in REQUESTS {
        assert_eq!(send(request, Some("ada")).await, (200, "adaada".into()), "{request:?}");
        assert_eq!(send(request, Some("bo")).await, (422, "eq".into()), "{request:?}");
        // The body is not looked at.
        assert_eq!(send((request.0, "text/plain", "{"), None).await, (401, "sign in".into()), "{request:?}");
    }
    // This is the handler's `?`.
    assert_eq!(
        send(("/patch", "application/json", r#"{"author": "bo"}"#), Some("bo")).await,
        (422, "transition".into())
    );
}

mod with_axum {
    handlers!(axum);
    use axum::http::{Request, StatusCode, request::Parts};

    impl<S: Sync> axum::extract::FromRequestParts<S> for Session {
        type Rejection = (StatusCode, &'static str);

        async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Self::Rejection> {
            let user = parts.headers.get("user").ok_or((StatusCode::UNAUTHORIZED, "sign in"))?;
            Ok(Self(user.to_str().unwrap().into()))
        }
    }

    #[tokio::test]
    async fn every_extractor_takes_its_context_from_the_request() {
        use axum::routing::post;
        let app: axum::Router = axum::Router::new()
            .route("/json", post(json))
            .route("/patch", post(patch))
            .route("/form", post(form))
            .route("/submission", post(submission))
            .route("/multipart", post(multipart))
            .route("/query", post(query))
            .route("/path/{author}", post(path))
            .route("/headers", post(headers));
        check(async |(uri, content_type, body), user| {
            let request = Request::post(uri).header("content-type", content_type).header("author", "ada");
            let request = user.into_iter().fold(request, |request, user| request.header("user", user));
            let response = tower::ServiceExt::oneshot(app.clone(), request.body(axum::body::Body::from(body)).unwrap());
            let (parts, body) = response.await.unwrap().into_parts();
            answer(
                parts.status.as_u16(),
                parts.extensions.get().cloned(),
                &axum::body::to_bytes(body, 9999).await.unwrap(),
            )
        })
        .await;
    }
}

mod with_actix {
    handlers!(actix);
    use actix_web::{App, HttpRequest, test, web::post};

    impl actix_web::FromRequest for Session {
        type Error = actix_web::Error;
        type Future = std::future::Ready<Result<Self, Self::Error>>;

        fn from_request(request: &HttpRequest, _: &mut actix_web::dev::Payload) -> Self::Future {
            let user = request.headers().get("user").map(|user| Self(user.to_str().unwrap().into()));
            std::future::ready(user.ok_or_else(|| actix_web::error::ErrorUnauthorized("sign in")))
        }
    }

    #[tokio::test]
    async fn every_extractor_takes_its_context_from_the_request() {
        let app = App::new()
            .route("/json", post().to(json))
            .route("/patch", post().to(patch))
            .route("/form", post().to(form))
            .route("/submission", post().to(submission))
            .route("/multipart", post().to(multipart))
            .route("/query", post().to(query))
            .route("/path/{author}", post().to(path))
            .route("/headers", post().to(headers));
        let app = test::init_service(app).await;
        check(async |(uri, content_type, body), user| {
            let request = test::TestRequest::post().uri(uri).insert_header(("content-type", content_type));
            let request = user.into_iter().fold(request, |request, user| request.insert_header(("user", user)));
            let request = request.insert_header(("author", "ada")).set_payload(body).to_request();
            let response = test::call_service(&app, request).await;
            let (status, rejection) = (response.status().as_u16(), response.response().extensions().get().cloned());
            answer(status, rejection, &test::read_body(response).await)
        })
        .await;
    }
}
