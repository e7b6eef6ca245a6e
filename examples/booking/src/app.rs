//! The routes and their handlers.

use crate::db::{Db, Stored};
use crate::errors::{self, Failure};
use crate::models::{Booking, BookingId, Enquiry, Quote};
use crate::session::Session;
use axum::http::StatusCode;
use axum::response::Result;
use axum::routing::{get, post};
use axum::{Extension, Router, middleware};
use rust_decimal::Decimal;
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};
use utoipa::{OpenApi, openapi};
use validate_core::axum::{Config, Json, Path, WithContext};
use validate_core::{Decoder, Output, Patch, Report};

#[utoipa::path(post, path = "/bookings", request_body = Booking, security(("token" = [])), responses(
    (status = 201, description = "Created", body = Output<Booking>),
    (status = 400, description = "Faults in the request", body = Failure),
    (status = 401, description = "Not signed in", body = Failure),
))]
async fn create(
    WithContext(Json(booking), session): WithContext<Json<Booking>>,
) -> Result<(StatusCode, Json<Booking>)> {
    let booking = Booking { user_id: session.user_id, ..booking };
    let id = session.db.insert(&booking).await.map_err(Report::from)?;
    Ok((StatusCode::CREATED, Json(Booking { id, ..booking })))
}

#[utoipa::path(get, path = "/bookings/{id}", params(BookingId), security(("token" = [])), responses(
    (status = 200, description = "The booking", body = Output<Booking>),
    (status = 401, description = "Not signed in", body = Failure),
    (status = 404, description = "No such booking", body = Failure),
))]
async fn read(session: Session, Path(BookingId { id }): Path<BookingId>) -> Result<Json<Booking>> {
    Ok(Json(stored(&session, id).await?.booking))
}

#[utoipa::path(patch, path = "/bookings/{id}", params(BookingId), security(("token" = [])),
    request_body(content = Patch<Booking>, content_type = "application/merge-patch+json"), responses(
    (status = 200, description = "Changed", body = Output<Booking>),
    (status = 400, description = "Faults in the request", body = Failure),
    (status = 401, description = "Not signed in", body = Failure),
    (status = 404, description = "No such booking", body = Failure),
    (status = 409, description = "Changed by someone else meanwhile", body = Failure),
))]
async fn update(
    Path(BookingId { id }): Path<BookingId>,
    WithContext(Json(patch), session): WithContext<Json<Patch<Booking>>>,
) -> Result<Json<Booking>> {
    let Stored { booking, version } = stored(&session, id).await?;
    let booking = patch.apply_async_with(&booking, &session).await?;
    if !session.db.update(&booking, version).await.map_err(Report::from)? {
        return Err(StatusCode::CONFLICT.into());
    }
    Ok(Json(booking))
}

/// A booking that the user may see. That of another guest is as good as not there.
async fn stored(session: &Session, id: i64) -> Result<Stored> {
    let stored = session.db.booking(id).await.map_err(Report::from)?;
    Ok(stored.filter(|stored| session.may_see(&stored.booking)).ok_or(StatusCode::NOT_FOUND)?)
}

// Without `WithContext`, the context is the router's state.
#[utoipa::path(post, path = "/quotes", request_body = Enquiry, responses(
    (status = 200, description = "The price of one night", body = Quote),
    (status = 400, description = "Faults in the request", body = Failure),
))]
async fn quote(Json(enquiry): Json<Enquiry>) -> Json<Quote> {
    let guests: u32 = enquiry.lines.iter().map(|line| u32::from(line.guests)).sum();
    Json(Quote { amount: Decimal::new(49_50, 2) * Decimal::from(guests), currency: "EUR" })
}

#[derive(OpenApi)]
#[openapi(info(title = "Bookings"), paths(create, read, update, quote))]
struct Api;

async fn document() -> Json<openapi::OpenApi> {
    let mut document = Api::openapi();
    let token = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    document.components.get_or_insert_default().add_security_scheme("token", token);
    Json(document)
}

pub fn router(db: Db) -> Router {
    let decoder = Decoder::new().strict().deny_read_only().deny_nul();
    Router::new()
        .route("/bookings", post(create))
        .route("/bookings/{id}", get(read).patch(update))
        .route("/quotes", post(quote))
        .route("/openapi.json", get(document))
        .layer(Extension(Config::new().decoder(decoder)))
        .layer(middleware::from_fn(errors::envelop))
        .with_state(db)
}
