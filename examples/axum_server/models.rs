//! The API's types. Their rules are also its OpenAPI document.

use crate::store::{Store, taken};
use serde::{Deserialize, Deserializer, Serialize};
use validate_core::{Issue, Validate};

/// Someone who signs up.
#[derive(Deserialize, Validate)]
#[validate(context = Store, utoipa)]
#[serde(deny_unknown_fields)]
pub struct NewUser {
    /// It must not be taken.
    #[validate(label = "User name", min = 3, max = 20, pattern = "^[a-z0-9_]+$", custom_async = is_free)]
    pub name: String,
    #[validate(label = "Email", email)]
    pub email: String,
    #[validate(label = "Age", min = 18, max = 120)]
    pub age: Option<u8>,
}

async fn is_free(name: &str, store: &Store) -> Result<(), Issue> {
    if store.has(name.into()).await? { Err(taken()) } else { Ok(()) }
}

/// A field that is left out stays as it is, and one that is null is cleared.
#[derive(Deserialize, Validate)]
#[validate(utoipa)]
#[serde(deny_unknown_fields)]
pub struct UserPatch {
    #[serde(default)]
    pub age: Change,
}

/// Left out, the age stays. Null removes it.
#[derive(Default, Validate)]
pub struct Change(#[validate(min = 18, max = 120)] pub Option<Option<u8>>);

impl<'de> Deserialize<'de> for Change {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Option::deserialize(input).map(|age| Self(Some(age)))
    }
}

#[derive(Deserialize, Validate)]
#[validate(utoipa)]
pub struct UserId {
    #[validate(min = 1)]
    pub id: u32,
}

#[derive(Deserialize, Validate)]
#[validate(utoipa)]
#[serde(default)]
pub struct Paging {
    /// Counted from 1.
    #[validate(min = 1)]
    pub page: u32,
    #[validate(min = 1, max = 100)]
    pub size: u8,
}

impl Default for Paging {
    fn default() -> Self {
        Self { page: 1, size: 20 }
    }
}

#[derive(Deserialize, Serialize, Validate)]
#[validate(utoipa)]
pub struct User {
    pub id: u32,
    pub name: String,
    pub email: String,
    pub age: Option<u8>,
}

#[derive(Deserialize, Serialize, Validate)]
#[validate(utoipa)]
pub struct Page {
    pub users: Vec<User>,
    pub total: u32,
}
