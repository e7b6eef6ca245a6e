//! The routes, and the handlers of the JSON API.

use super::form;
use super::models::{Page, Paging, Picture, Registration, User, UserId};
use super::store::Store;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::routing::{get, patch, post, put};
use axum::{Extension, Router};
use utoipa::OpenApi;
use validate_core::axum::{Config, Json, Multipart, Path, Query, Rejection};
use validate_core::{Decoder, Output, Patch, Report};

#[utoipa::path(post, path = "/users", request_body = Registration, responses(
    (status = 201, description = "Created", body = Output<User>),
    (status = "4XX", description = "Refused", body = Rejection, content_type = "application/problem+json"),
))]
async fn create(
    State(store): State<Store>,
    Json(user): Json<Registration>,
) -> Result<(StatusCode, Json<User>), Report> {
    Ok((StatusCode::CREATED, Json(store.insert(user).await?)))
}

#[utoipa::path(patch, path = "/users/{id}", params(UserId),
    request_body(content = Patch<User>, content_type = "application/merge-patch+json"), responses(
    (status = 200, description = "Changed", body = Output<User>),
    (status = 404, description = "No such user"),
    (status = "4XX", description = "Refused", body = Rejection, content_type = "application/problem+json"),
))]
async fn update(
    State(store): State<Store>,
    Path(UserId { id }): Path<UserId>,
    Json(patch): Json<Patch<User>>,
) -> Result<Result<Json<User>, StatusCode>, Report> {
    Ok(store.update(id, patch).await?.map(Json).ok_or(StatusCode::NOT_FOUND))
}

#[utoipa::path(put, path = "/users/{id}/avatar", params(UserId),
    request_body(content = Picture, content_type = "multipart/form-data"), responses(
    (status = 200, description = "Changed", body = Output<User>),
    (status = 404, description = "No such user"),
    (status = "4XX", description = "Refused", body = Rejection, content_type = "application/problem+json"),
))]
async fn set_avatar(
    State(store): State<Store>,
    Path(UserId { id }): Path<UserId>,
    Multipart(Picture { file }): Multipart<Picture>,
) -> Result<Result<Json<User>, StatusCode>, Report> {
    Ok(store.set_avatar(id, file).await?.map(Json).ok_or(StatusCode::NOT_FOUND))
}

#[utoipa::path(get, path = "/users", params(Paging), responses(
    (status = 200, description = "One page", body = Output<Page>),
    (status = "4XX", description = "Refused", body = Rejection, content_type = "application/problem+json"),
))]
async fn list(State(store): State<Store>, Query(paging): Query<Paging>) -> Result<Json<Page>, Report> {
    Ok(Json(store.page(paging).await?))
}

#[derive(OpenApi)]
#[openapi(info(title = "Users"), paths(create, update, set_avatar, list))]
struct Api;

/// The whole application, with an empty database, whose first user gets that id.
pub fn router(first_id: i64) -> Result<Router, Box<dyn std::error::Error>> {
    let file = |content_type, text: String| get(([(header::CONTENT_TYPE, content_type)], text));
    // serde alone would take an array for a struct, which the document does not allow.
    let strict = Extension(Config::new().decoder(Decoder::new().strict()));
    Ok(Router::new()
        .route("/", get(form::new).post(form::sign_up))
        .route("/users/{id}/edit", get(form::edit).post(form::save))
        .route("/form.css", file("text/css", include_str!("form.css").into()))
        .route("/form.js", file("text/javascript", include_str!("form.js").into()))
        .route("/users", post(create).layer(strict.clone()).get(list))
        .route("/users/{id}", patch(update).layer(strict))
        .route("/users/{id}/avatar", put(set_avatar).get(form::avatar))
        .route("/openapi.json", file("application/json", Api::openapi().to_pretty_json()?))
        .with_state(Store::new(first_id)?))
}
