//! Two HTML forms, which come back with what was typed and each issue beside its input.

use super::language::Language;
use super::models::{Account, Edit, Profile, Signup, UserId};
use super::store::Store;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Redirect, Response};
use minijinja::value::{Serde, Value};
use minijinja::{Environment, ErrorKind, UndefinedBehavior, context};
use serde::Deserialize;
use std::sync::LazyLock;
use validate_core::axum::{Path, Query, Rejection, Submission};
use validate_core::{FormState, Issue, Report, Validate};

/// A report here is a failure of the database or of a template, and becomes a 500.
type Page = Result<Response, Report>;

/// The id in a page's address. A person who mistypes it gets a page, and not the API's JSON.
type PageId = Result<Path<UserId>, Rejection>;

/// Why a form is shown.
#[derive(PartialEq)]
enum Occasion {
    Opened,
    Saved,
    Refused,
}

pub async fn new(language: Language) -> Page {
    form_page(language, FormState::blank::<Signup>(), None, Occasion::Opened)
}

pub async fn sign_up(State(store): State<Store>, language: Language, submission: Submission<Signup>) -> Page {
    let mut form = submission.form();
    if let Ok(signup) = submission.into_result() {
        match store.sign_up(signup).await {
            Ok(id) => return Ok(saved(id)),
            Err(issue) if issue.is_unchecked() => return Err(issue.into()),
            // Someone else has taken the name since it was checked.
            Err(issue) => form.push(issue),
        }
    }
    form_page(language, form, None, Occasion::Refused)
}

#[derive(Deserialize, Validate)]
pub struct Notice {
    #[serde(default)]
    saved: bool,
}

pub async fn edit(State(store): State<Store>, language: Language, id: PageId, Query(notice): Query<Notice>) -> Page {
    let Some((account, profile)) = stored(&store, id).await? else { return no_user(language) };
    let form = FormState::of(&Edit { profile, remove_avatar: false });
    form_page(language, form, Some(account), if notice.saved { Occasion::Saved } else { Occasion::Opened })
}

pub async fn save(State(store): State<Store>, language: Language, id: PageId, submission: Submission<Edit>) -> Page {
    let Some((account, _)) = stored(&store, id).await? else { return no_user(language) };
    match submission.into_result() {
        Ok(edit) => {
            store.set_profile(account.id, edit).await?;
            Ok(saved(account.id))
        }
        Err(form) => form_page(language, form, Some(account), Occasion::Refused),
    }
}

pub async fn avatar(State(store): State<Store>, Path(UserId { id }): Path<UserId>) -> Page {
    let Some(bytes) = store.avatar(id).await? else { return Ok(StatusCode::NOT_FOUND.into_response()) };
    // The type that the sender claimed is never served, as it could make a browser run the file.
    let content_type = match bytes[..] {
        [0x89, b'P', b'N', b'G', ..] => "image/png",
        [0xFF, 0xD8, 0xFF, ..] => "image/jpeg",
        _ => "application/octet-stream",
    };
    let headers = [
        (header::CONTENT_TYPE, content_type),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    Ok((headers, bytes).into_response())
}

async fn stored(store: &Store, id: PageId) -> Result<Option<(Account, Profile)>, Issue> {
    let Ok(Path(UserId { id })) = id else { return Ok(None) };
    store.profile(id).await
}

fn saved(id: i64) -> Response {
    Redirect::to(&format!("/users/{id}/edit?saved")).into_response()
}

/// MiniJinja escapes all that it writes into a template whose name ends in `.html`.
static TEMPLATES: LazyLock<Environment<'static>> = LazyLock::new(|| {
    let mut templates = Environment::new();
    templates.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    templates.set_loader(|name| {
        Ok(match name {
            "page.html" => Some(include_str!("templates/page.html")),
            "inputs.html" => Some(include_str!("templates/inputs.html")),
            "profile.html" => Some(include_str!("templates/profile.html")),
            "sign_up.html" => Some(include_str!("templates/sign_up.html")),
            "edit.html" => Some(include_str!("templates/edit.html")),
            "no_user.html" => Some(include_str!("templates/no_user.html")),
            _ => None,
        })
    });
    templates
});

/// The edit form of an account, or else the sign-up form.
fn form_page(language: Language, form: FormState, account: Option<Account>, occasion: Occasion) -> Page {
    let (template, address) = match &account {
        Some(account) => ("edit.html", format!("/users/{}/edit", account.id)),
        None => ("sign_up.html", "/".into()),
    };
    // The page's script copies this row for each link that is added.
    let blank = language.localize(FormState::blank::<Profile>());
    let new_link = ["links[0].title", "links[0].url"].map(|path| blank.field(path));
    let is_refused = occasion == Occasion::Refused;
    let values = context! {
        form => Serde(&language.localize(form)),
        account => Serde(&account),
        new_link => Serde(&new_link),
        is_saved => occasion == Occasion::Saved,
        is_refused,
        address,
    };
    page(language, if is_refused { StatusCode::UNPROCESSABLE_ENTITY } else { StatusCode::OK }, template, values)
}

fn no_user(language: Language) -> Page {
    page(language, StatusCode::NOT_FOUND, "no_user.html", context! {})
}

/// A template gets its own words from `text(id)`.
fn page(language: Language, status: StatusCode, template: &str, values: Value) -> Page {
    let text = Value::from_function(move |id: String| {
        language.text(&id).ok_or_else(|| minijinja::Error::new(ErrorKind::InvalidOperation, format!("no text `{id}`")))
    });
    let values = context! { text, language => language.tag(), ..values };
    let html = TEMPLATES.get_template(template).and_then(|template| template.render(values));
    let html = html.inspect_err(|error| eprintln!("{error:#}")).map_err(Issue::unchecked)?;
    Ok((status, [(header::VARY, "accept-language")], Html(html)).into_response())
}
