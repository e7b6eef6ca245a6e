//! garde.

use garde::{Report, Validate};
use serde::Deserialize;

crate::checked!(Report, Validate::validate, |report: &Report| report.iter().count());

#[derive(Deserialize, Validate)]
pub struct Signup {
    #[garde(length(chars, min = 3, max = 20), pattern("^[a-z0-9_]+$"))]
    pub user_name: String,
    #[garde(email)]
    pub email: String,
    #[garde(length(chars, min = 8, max = 64))]
    pub password: String,
    #[garde(range(min = 18, max = 120))]
    pub age: u8,
    #[garde(length(max = 5))]
    pub tags: Vec<String>,
    #[garde(dive)]
    pub address: Address,
}

#[derive(Deserialize, Validate)]
pub struct Address {
    #[garde(length(chars, min = 1, max = 80))]
    pub city: String,
    #[garde(pattern("^[0-9]{5}$"))]
    pub zip: String,
}

#[derive(Deserialize, Validate)]
pub struct Order {
    #[garde(dive)]
    pub items: Vec<Item>,
}

#[derive(Deserialize, Validate)]
pub struct Item {
    #[garde(pattern("^[A-Z]{3}-[0-9]{4}$"))]
    pub sku: String,
    #[garde(length(chars, min = 1, max = 80))]
    pub name: String,
    #[garde(range(min = 1, max = 1000))]
    pub quantity: u32,
    #[garde(range(min = 0.01, max = 100000.0))]
    pub price: f64,
}

#[derive(Deserialize, Validate)]
pub struct Note {
    #[garde(length(chars, min = 10, max = 40))]
    pub title: String,
    #[garde(length(chars, min = 400, max = 1000))]
    pub body: String,
}

#[derive(Deserialize, Validate)]
pub struct Link {
    #[garde(pattern(r"^(https?://)?([a-z0-9-]+\.)+[a-z]{2,}(/[a-z0-9/_-]*)?$"))]
    pub target: String,
}

#[derive(Deserialize, Validate)]
pub struct Tree {
    #[garde(range(min = 1, max = 1000))]
    pub weight: u32,
    #[garde(dive)]
    pub children: Vec<Tree>,
}
