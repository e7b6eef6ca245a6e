//! A plain HTML form that shows each issue beside its field, and keeps what was typed.

use crate::models::NewUser;
use crate::store::Store;
use axum::body::Bytes;
use axum::extract::{FromRequest, Request, State};
use axum::http::request::Parts;
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use std::collections::HashMap;
use validate_core::Report;
use validate_core::axum::{Form, Rejection};

const FIELDS: [(&str, &str); 3] = [("name", "User name"), ("email", "Email"), ("age", "Age (optional)")];

pub async fn show() -> Html<String> {
    page(&HashMap::new(), &Report::new(), "en")
}

pub async fn submit(State(store): State<Store>, parts: Parts, body: Bytes) -> Response {
    let typed = validate_core::from_query(&body).unwrap_or_default();
    let created = match Form::<NewUser>::from_request(Request::from_parts(parts, body.into()), &store).await {
        Ok(Form(user)) => store.insert(user).await.map_err(|issue| Rejection::from(Report::from(issue))),
        Err(rejection) => Err(rejection),
    };
    match created {
        Ok(user) => {
            Html(format!("<!doctype html><meta charset=utf-8><p>Welcome, {}.", escape(&user.name))).into_response()
        }
        Err(rejection) if rejection.status() == 422 => {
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

fn page(typed: &HashMap<String, String>, report: &Report, language: &str) -> Html<String> {
    let note = |text: &str| format!("<strong lang=\"{}\">{}</strong>", escape(language), escape(text));
    let mut html = String::from(
        "<!doctype html><html lang=en><meta charset=utf-8><title>Sign up</title>\
         <style>body{font:16px sans-serif;max-width:36em;margin:2em auto}label,strong{display:block}\
         strong{color:#b00020;font-weight:400}</style><h1>Sign up</h1><form method=post>",
    );
    let elsewhere = report.iter().filter(|issue| FIELDS.iter().all(|(name, _)| issue.path().to_string() != *name));
    html.extend(elsewhere.map(|issue| note(&issue.to_string())));
    for (name, label) in FIELDS {
        let issues = report.iter().filter(|issue| issue.path().to_string() == name);
        let notes: String = issues.map(|issue| note(&issue.message())).collect();
        html += &format!(
            "<p><label for={name}>{label}</label>\
             <input id={name} name={name} value=\"{}\" aria-invalid={} aria-describedby={name}-issues>\
             <span id={name}-issues>{notes}</span>",
            escape(typed.get(name).map_or("", String::as_str)),
            !notes.is_empty(),
        );
    }
    Html(html + "<p><button>Sign up</button></form>")
}
