//! A plain HTML form that shows each issue beside its field, and keeps what was typed.

use crate::models::{Signup, Typed};
use crate::store::Store;
use axum::body::Bytes;
use axum::extract::{FromRequest, Request, State};
use axum::http::request::Parts;
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use validate_core::Report;
use validate_core::axum::{Multipart, Rejection};

pub async fn show() -> Html<String> {
    page(&Typed::default(), &Report::new(), "en")
}

pub async fn submit(State(store): State<Store>, parts: Parts, body: Bytes) -> Response {
    let request = || Request::from_parts(parts.clone(), body.clone().into());
    let created = match Multipart::<Signup>::from_request(request(), &store).await {
        Ok(Multipart(Signup { user, avatar })) => {
            store.insert(user, avatar).await.map_err(|issue| Rejection::from(Report::from(issue)))
        }
        Err(rejection) => Err(rejection),
    };
    match created {
        Ok(user) => {
            Html(format!("<!doctype html><meta charset=utf-8><p>Welcome, {}.", escape(&user.name))).into_response()
        }
        Err(rejection) if rejection.status() == 422 => {
            let typed = Multipart::from_request(request(), &store).await.map(Multipart::into_inner).unwrap_or_default();
            let page = page(&typed, rejection.report(), rejection.language());
            (StatusCode::UNPROCESSABLE_ENTITY, [(header::VARY, "accept-language")], page).into_response()
        }
        Err(rejection) => rejection.into_response(),
    }
}

/// Paths can hold whatever the sender wrote as a key, so everything is escaped.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn page(typed: &Typed, report: &Report, language: &str) -> Html<String> {
    let note = |text: &str| format!("<strong lang=\"{}\">{}</strong>", escape(language), escape(text));
    let value = |text: &str| format!("value=\"{}\"", escape(text));
    let fields = [
        ("name", "User name", value(&typed.name)),
        ("email", "Email", value(&typed.email)),
        ("age", "Age (optional)", value(&typed.age)),
        ("avatar", "Picture (optional)", "type=file accept=image/png,image/jpeg".into()),
        ("newsletter", "Send me news", format!("type=checkbox {}", if typed.newsletter { "checked" } else { "" })),
    ];
    let mut html = String::from(
        "<!doctype html><html lang=en><meta charset=utf-8><title>Sign up</title>\
         <style>body{font:16px sans-serif;max-width:36em;margin:2em auto}label,strong{display:block}\
         strong{color:#b00020;font-weight:400}</style><h1>Sign up</h1><form method=post enctype=multipart/form-data>",
    );
    let elsewhere = report.iter().filter(|issue| fields.iter().all(|(name, ..)| issue.path().to_string() != *name));
    html.extend(elsewhere.map(|issue| note(&issue.to_string())));
    for (name, label, attributes) in &fields {
        let issues = report.iter().filter(|issue| issue.path().to_string() == *name);
        let notes: String = issues.map(|issue| note(&issue.message())).collect();
        html += &format!(
            "<p><label for={name}>{label}</label>\
             <input id={name} name={name} {attributes} aria-invalid={} aria-describedby={name}-issues>\
             <span id={name}-issues>{notes}</span>",
            !notes.is_empty(),
        );
    }
    Html(html + "<p><button>Sign up</button></form>")
}
