//! Two HTML forms, which come back with what was typed and each issue beside its input.

use super::models::{Profile, Signup, UserId};
use super::store::Store;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Redirect, Response};
use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior, context};
use serde::Deserialize;
use std::sync::LazyLock;
use validate_core::axum::{Path, Query, Submission};
use validate_core::{FormState, Issue, Report, Validate};

/// A report here is a failure of the database or of a template, and becomes a 500.
type Page = Result<Response, Report>;

pub async fn new() -> Page {
    page(StatusCode::OK, "sign_up.html", &FormState::blank::<Signup>(), false)
}

pub async fn sign_up(State(store): State<Store>, submission: Submission<Signup>) -> Page {
    let mut form = submission.form();
    if let Ok(signup) = submission.into_result() {
        match store.sign_up(signup).await {
            Ok(id) => return Ok(saved(id)),
            Err(issue) if issue.is_unchecked() => return Err(issue.into()),
            // Someone else has taken the name since it was checked.
            Err(issue) => form.push(issue),
        }
    }
    page(StatusCode::UNPROCESSABLE_ENTITY, "sign_up.html", &form, false)
}

#[derive(Deserialize, Validate)]
pub struct Notice {
    #[serde(default)]
    saved: bool,
}

pub async fn edit(State(store): State<Store>, Path(UserId { id }): Path<UserId>, Query(notice): Query<Notice>) -> Page {
    match store.profile(id).await? {
        Some(profile) => page(StatusCode::OK, "edit.html", &FormState::of(&profile), notice.saved),
        None => Ok(StatusCode::NOT_FOUND.into_response()),
    }
}

pub async fn save(State(store): State<Store>, Path(UserId { id }): Path<UserId>, sent: Submission<Profile>) -> Page {
    match sent.into_result() {
        Ok(profile) => Ok(store.set_profile(id, profile).await?.map_or(StatusCode::NOT_FOUND.into_response(), saved)),
        Err(form) => page(StatusCode::UNPROCESSABLE_ENTITY, "edit.html", &form, false),
    }
}

fn saved(id: u32) -> Response {
    Redirect::to(&format!("/users/{id}/edit?saved")).into_response()
}

/// MiniJinja escapes all that it writes into a template whose name ends in `.html`.
static TEMPLATES: LazyLock<Environment<'static>> = LazyLock::new(|| {
    let mut templates = Environment::new();
    templates.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    templates.set_loader(|name| {
        Ok(match name {
            "inputs.html" => Some(include_str!("templates/inputs.html")),
            "profile.html" => Some(include_str!("templates/profile.html")),
            "sign_up.html" => Some(include_str!("templates/sign_up.html")),
            "edit.html" => Some(include_str!("templates/edit.html")),
            _ => None,
        })
    });
    templates
});

fn page(status: StatusCode, template: &str, form: &FormState, is_saved: bool) -> Page {
    // The page's script copies this row for each link that is added.
    let blank = FormState::blank::<Profile>();
    let new_link = ["links[0].title", "links[0].url"].map(|path| blank.field(path));
    let is_refused = status.is_client_error();
    let values = context! { form => Serde(form), new_link => Serde(&new_link), is_saved, is_refused };
    let html = TEMPLATES.get_template(template).and_then(|template| template.render(values));
    let html = html.inspect_err(|error| eprintln!("{error:#}")).map_err(Issue::unchecked)?;
    Ok((status, [(header::VARY, "accept-language")], Html(html)).into_response())
}
