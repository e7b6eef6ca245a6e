//! The service's own error body. One middleware writes it, whoever refused the request.

use axum::extract::Request;
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use std::error::Error;
use std::hash::{BuildHasher, RandomState};
use tracing::Instrument;
use utoipa::ToSchema;
use validate_core::axum::{Json, Rejection};

/// The body of every answer with a status from 400 up.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Failure {
    /// Also in the header `x-request-id`, and in the service's log.
    request_id: String,
    message: String,
    faults: Vec<Fault>,
}

/// One thing that is wrong with the request.
#[derive(Serialize, ToSchema)]
pub struct Fault {
    /// A JSON Pointer.
    field: String,
    code: String,
    message: String,
}

/// Gives each request an id, and each refusal our body.
pub async fn envelop(request: Request, next: Next) -> Response {
    let request_id = format!("{:016x}", RandomState::new().hash_one(()));
    let span =
        tracing::info_span!("request", id = %request_id, method = %request.method(), path = request.uri().path());
    let mut response = next.run(request).instrument(span.clone()).await;
    if response.status().is_client_error() || response.status().is_server_error() {
        response = span.in_scope(|| failure(response, &request_id));
    }
    if let Ok(id) = HeaderValue::from_str(&request_id) {
        response.headers_mut().insert("x-request-id", id);
    }
    response
}

fn failure(response: Response, request_id: &str) -> Response {
    let (mut parts, _) = response.into_parts();
    // An extractor's rejection is there, and so is the `Report` of a handler's `?`.
    let rejection = parts.extensions.remove::<Rejection>();
    // Our clients know 400 for every fault of the input.
    if parts.status == StatusCode::UNPROCESSABLE_ENTITY {
        parts.status = StatusCode::BAD_REQUEST;
    }
    // The report of a 500 is empty, so nothing of the database reaches the client.
    let issues = rejection.iter().flat_map(Rejection::report);
    let faults: Vec<_> = issues
        .map(|issue| Fault {
            field: issue.path().pointer(),
            code: issue.code().into(),
            message: issue.message().into(),
        })
        .collect();
    match rejection.as_ref().and_then(Error::source) {
        Some(report) => tracing::error!(status = parts.status.as_u16(), cause = causes(report), "failed"),
        None => tracing::info!(status = parts.status.as_u16(), faults = faults.len(), "refused"),
    }
    parts.headers.remove(header::CONTENT_LENGTH);
    parts.headers.remove(header::CONTENT_TYPE);
    let message = parts.status.canonical_reason().unwrap_or("Error").into();
    (parts, Json(Failure { request_id: request_id.into(), message, faults })).into_response()
}

/// An error with all that led to it.
fn causes(error: &(dyn Error + 'static)) -> String {
    let chain = std::iter::successors(Some(error), |&error| error.source());
    chain.map(ToString::to_string).collect::<Vec<_>>().join(": ")
}
