//! The types of the API and of the forms. Their rules are also the OpenAPI document and the inputs' attributes.

use super::store::{Store, taken};
use serde::{Deserialize, Serialize};
use validate_core::{Issue, Upload, Validate};

/// Someone who signs up.
#[derive(Deserialize, Validate)]
#[validate(context = Store, utoipa)]
#[serde(deny_unknown_fields)]
pub struct Registration {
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

/// The sign-up form. The labels of the forms are ids in `texts/`.
#[derive(Deserialize, Validate)]
#[validate(context = Store)]
pub struct Signup {
    #[validate(label = "name-label", trim, min = 3, max = 20, pattern = "^[a-z0-9_]+$", custom_async = is_free)]
    pub name: String,
    #[serde(flatten)]
    pub profile: Profile,
}

/// The edit form.
#[derive(Deserialize, Serialize, Validate)]
pub struct Edit {
    #[serde(flatten)]
    pub profile: Profile,
    /// A new picture takes the place of the stored one, whether or not this is ticked.
    #[validate(label = "remove-avatar-label")]
    pub remove_avatar: bool,
}

/// What a user's pages show that no input can change or hold.
#[derive(Serialize)]
pub struct Account {
    pub id: i64,
    pub name: String,
    pub has_avatar: bool,
}

/// What both forms have.
#[derive(Deserialize, Serialize, Validate)]
pub struct Profile {
    #[validate(label = "contact-label")]
    pub contact: Contact,
    #[validate(label = "age-label", min = 18, max = 120)]
    pub age: Option<u8>,
    #[validate(label = "bio-label", trim, max = 200)]
    pub bio: Option<String>,
    /// Without one, the stored picture stays.
    #[serde(skip_serializing)]
    #[validate(label = "avatar-label", bytes(min = 1, max = 1_000_000), content_type = ["image/png", "image/jpeg"])]
    pub avatar: Option<Upload>,
    #[validate(label = "links-label", max = 3)]
    pub links: Vec<Link>,
    #[validate(label = "newsletter-label")]
    pub newsletter: bool,
}

#[derive(Deserialize, Serialize, Validate)]
pub struct Contact {
    #[validate(label = "email-label", trim, email)]
    pub email: String,
    #[validate(label = "phone-label", trim, phone)]
    pub phone: Option<String>,
}

#[derive(Deserialize, Serialize, Validate)]
pub struct Link {
    #[validate(label = "title-label", trim, min = 1, max = 40)]
    pub title: String,
    #[validate(label = "url-label", trim, url(schemes = ["https"]))]
    pub url: String,
}

/// A new picture.
#[derive(Deserialize, Validate)]
#[validate(utoipa)]
#[serde(deny_unknown_fields)]
pub struct Picture {
    #[validate(bytes(min = 1, max = 100_000), content_type = ["image/png", "image/jpeg"])]
    pub file: Upload,
}

#[derive(Deserialize, Validate)]
#[validate(utoipa)]
pub struct UserId {
    #[validate(min = 1)]
    pub id: i64,
}

#[derive(Debug, Deserialize, Validate)]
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
    pub id: i64,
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
