//! The API's types. Their rules are also its OpenAPI document.

use crate::store::{Store, taken};
use serde::{Deserialize, Serialize};
use validate_core::{Issue, Patch, Upload, Validate};

/// Someone who signs up.
#[derive(Deserialize, Validate)]
#[validate(context = Store, utoipa)]
#[serde(deny_unknown_fields)]
pub struct NewUser {
    /// It must not be taken.
    #[validate(label = "User name", min = 3, max = 20, pattern = "^[a-z0-9_]+$", custom_async = is_free)]
    pub name: String,
    #[validate(label = "Email", email, example = "ada@example.com")]
    pub email: String,
    #[validate(label = "Age", min = 18, max = 120)]
    pub age: Option<u8>,
    #[serde(default)]
    pub newsletter: bool,
}

async fn is_free(name: &str, store: &Store) -> Result<(), Issue> {
    if store.has(name.into()).await? { Err(taken()) } else { Ok(()) }
}

/// What the HTML form sends.
#[derive(Deserialize, Validate)]
#[validate(context = Store)]
pub struct Signup {
    #[serde(flatten)]
    pub user: NewUser,
    #[validate(label = "Picture", bytes(max = 100_000), content_type = ["image/png", "image/jpeg"])]
    pub avatar: Option<Upload>,
}

/// A new picture.
#[derive(Deserialize, Validate)]
#[validate(utoipa)]
#[serde(deny_unknown_fields)]
pub struct Picture {
    #[validate(bytes(min = 1, max = 100_000))]
    pub file: Upload,
}

/// The same as it was typed, to fill the form in again.
#[derive(Default, Deserialize, Validate)]
#[serde(default)]
pub struct Typed {
    pub name: String,
    pub email: String,
    pub age: String,
    pub newsletter: bool,
}

/// utoipa takes a generic type through an alias.
pub type UserPatch = Patch<User>;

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

#[derive(Clone, Deserialize, Serialize, Validate)]
#[validate(patch, utoipa)]
#[serde(deny_unknown_fields)]
pub struct User {
    #[validate(read_only)]
    pub id: u32,
    #[validate(read_only)]
    pub name: String,
    #[validate(label = "Email", email, example = "ada@example.com")]
    pub email: String,
    #[validate(label = "Age", min = 18, max = 120)]
    pub age: Option<u8>,
    #[serde(default)]
    pub newsletter: bool,
    /// The size of the picture in bytes.
    #[validate(read_only)]
    pub avatar_size: Option<u32>,
}

#[derive(Deserialize, Serialize, Validate)]
#[validate(utoipa)]
pub struct Page {
    pub users: Vec<User>,
    pub total: u32,
}
