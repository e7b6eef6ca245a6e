//! A small API of users on 127.0.0.1, at the port in `PORT` or 3000. The form is at `/`.

mod form;
mod models;
mod store;

use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::routing::{get, patch, post, put};
use axum::{Extension, Router};
use models::{NewUser, Page, Paging, Picture, User, UserId, UserPatch};
use store::Store;
use utoipa::OpenApi;
use validate_core::axum::{Config, Json, Multipart, Path, Query, Rejection};
use validate_core::{Decoder, Patch, Report};

#[utoipa::path(post, path = "/users", request_body = NewUser, responses(
    (status = 201, description = "Created", body = User),
    (status = "4XX", description = "Refused", body = Rejection, content_type = "application/problem+json"),
))]
async fn create(State(store): State<Store>, Json(user): Json<NewUser>) -> Result<(StatusCode, Json<User>), Report> {
    Ok((StatusCode::CREATED, Json(store.insert(user, None).await?)))
}

#[utoipa::path(patch, path = "/users/{id}", params(UserId),
    request_body(content = UserPatch, content_type = "application/merge-patch+json"), responses(
    (status = 200, description = "Changed", body = User),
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
    (status = 200, description = "Changed", body = User),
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
    (status = 200, description = "One page", body = Page),
    (status = "4XX", description = "Refused", body = Rejection, content_type = "application/problem+json"),
))]
async fn list(State(store): State<Store>, Query(paging): Query<Paging>) -> Result<Json<Page>, Report> {
    Ok(Json(store.page(paging).await?))
}

#[derive(OpenApi)]
#[openapi(info(title = "Users"), paths(create, update, set_avatar, list))]
struct Api;

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let port: u16 = std::env::var("PORT").map_or(Ok(3000), |port| port.parse())?;
    let document = ([(header::CONTENT_TYPE, "application/json")], Api::openapi().to_pretty_json()?);
    // serde alone would take an array for a struct, which the document does not allow.
    let strict = Extension(Config::new().decoder(Decoder::new().strict()));
    let app = Router::new()
        .route("/", get(form::show).post(form::submit))
        .route("/users", post(create).layer(strict.clone()).get(list))
        .route("/users/{id}", patch(update).layer(strict))
        .route("/users/{id}/avatar", put(set_avatar))
        .route("/openapi.json", get(document))
        .with_state(Store::new()?);
    let listener = tokio::net::TcpListener::bind(("127.0.0.1", port)).await?;
    println!("listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, app).await?)
}
