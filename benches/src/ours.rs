//! validate-core.

use serde::Deserialize;
use validate_core::{Report, Validate};

crate::checked!(Report, Validate::validate, Report::len);

#[derive(Deserialize, Validate)]
pub struct Signup {
    #[validate(min = 3, max = 20, pattern = "^[a-z0-9_]+$")]
    pub user_name: String,
    #[validate(email)]
    pub email: String,
    #[validate(min = 8, max = 64)]
    pub password: String,
    #[validate(min = 18, max = 120)]
    pub age: u8,
    #[validate(max = 5)]
    pub tags: Vec<String>,
    pub address: Address,
}

#[derive(Deserialize, Validate)]
pub struct Address {
    #[validate(min = 1, max = 80)]
    pub city: String,
    #[validate(pattern = "^[0-9]{5}$")]
    pub zip: String,
}

#[derive(Deserialize, Validate)]
pub struct Order {
    pub items: Vec<Item>,
}

#[derive(Deserialize, Validate)]
pub struct Item {
    #[validate(pattern = "^[A-Z]{3}-[0-9]{4}$")]
    pub sku: String,
    #[validate(min = 1, max = 80)]
    pub name: String,
    #[validate(min = 1, max = 1000)]
    pub quantity: u32,
    #[validate(min = 0.01, max = 100000.0)]
    pub price: f64,
}

#[derive(Deserialize, Validate)]
pub struct Note {
    #[validate(min = 10, max = 40)]
    pub title: String,
    #[validate(min = 400, max = 1000)]
    pub body: String,
}

#[derive(Deserialize, Validate)]
pub struct Link {
    #[validate(pattern = r"^(https?://)?([a-z0-9-]+\.)+[a-z]{2,}(/[a-z0-9/_-]*)?$")]
    pub target: String,
}

#[derive(Deserialize, Validate)]
pub struct Tree {
    #[validate(min = 1, max = 1000)]
    pub weight: u32,
    pub children: Vec<Tree>,
}

#[derive(Deserialize, Validate)]
pub struct Person {
    #[validate(min = 2, max = 50)]
    pub name: String,
    #[validate(email)]
    pub email: String,
    #[validate(min = 18)]
    pub age: i64,
}
