//! The user who is signed in. It is an extractor, and the context of a booking's rules.

use crate::db::Db;
use crate::models::Booking;
use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use validate_core::Report;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Guest,
    Staff,
}

pub struct Session {
    pub user_id: i64,
    pub role: Role,
    pub db: Db,
}

impl Session {
    pub fn is_staff(&self) -> bool {
        self.role == Role::Staff
    }

    pub fn may_see(&self, booking: &Booking) -> bool {
        self.is_staff() || booking.user_id == self.user_id
    }
}

impl FromRequestParts<Db> for Session {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, db: &Db) -> Result<Self, Response> {
        let refused = || (StatusCode::UNAUTHORIZED, [(header::WWW_AUTHENTICATE, "Bearer")]).into_response();
        let header = parts.headers.get(header::AUTHORIZATION).and_then(|value| value.to_str().ok());
        let token = header.and_then(|value| value.strip_prefix("Bearer ")).ok_or_else(refused)?;
        let user = db.user(token).await.map_err(|issue| Report::from(issue).into_response())?;
        let (user_id, role) = user.ok_or_else(refused)?;
        Ok(Self { user_id, role, db: db.clone() })
    }
}
