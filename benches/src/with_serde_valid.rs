//! serde_valid. It has no email rule, so it borrows the hand-written one.

use serde::Deserialize;
use serde_json::{Value, json};
use serde_valid::Validate;
use serde_valid::validation::{Error, Errors};

crate::checked!(Errors, Validate::validate, |errors| count(&json!(errors)));

fn email(text: &str) -> Result<(), Error> {
    if crate::by_hand::is_email(text) { Ok(()) } else { Err(Error::Custom("not an email address".into())) }
}

fn count(errors: &Value) -> usize {
    match errors {
        Value::Object(members) => members.values().map(count).sum(),
        other => other.as_array().map_or(0, Vec::len),
    }
}

#[derive(Deserialize, Validate)]
pub struct Signup {
    #[validate(min_length = 3)]
    #[validate(max_length = 20)]
    #[validate(pattern = "^[a-z0-9_]+$")]
    pub user_name: String,
    #[validate(custom = email)]
    pub email: String,
    #[validate(min_length = 8)]
    #[validate(max_length = 64)]
    pub password: String,
    #[validate(minimum = 18)]
    #[validate(maximum = 120)]
    pub age: u8,
    #[validate(max_items = 5)]
    pub tags: Vec<String>,
    #[validate]
    pub address: Address,
}

#[derive(Deserialize, Validate)]
pub struct Address {
    #[validate(min_length = 1)]
    #[validate(max_length = 80)]
    pub city: String,
    #[validate(pattern = "^[0-9]{5}$")]
    pub zip: String,
}

#[derive(Deserialize, Validate)]
pub struct Order {
    #[validate]
    pub items: Vec<Item>,
}

#[derive(Deserialize, Validate)]
pub struct Item {
    #[validate(pattern = "^[A-Z]{3}-[0-9]{4}$")]
    pub sku: String,
    #[validate(min_length = 1)]
    #[validate(max_length = 80)]
    pub name: String,
    #[validate(minimum = 1)]
    #[validate(maximum = 1000)]
    pub quantity: u32,
    #[validate(minimum = 0.01)]
    #[validate(maximum = 100000.0)]
    pub price: f64,
}

#[derive(Deserialize, Validate)]
pub struct Note {
    #[validate(min_length = 10)]
    #[validate(max_length = 40)]
    pub title: String,
    #[validate(min_length = 400)]
    #[validate(max_length = 1000)]
    pub body: String,
}

#[derive(Deserialize, Validate)]
pub struct Link {
    #[validate(pattern = r"^(https?://)?([a-z0-9-]+\.)+[a-z]{2,}(/[a-z0-9/_-]*)?$")]
    pub target: String,
}

#[derive(Deserialize, Validate)]
pub struct Tree {
    #[validate(minimum = 1)]
    #[validate(maximum = 1000)]
    pub weight: u32,
    #[validate]
    pub children: Vec<Tree>,
}
