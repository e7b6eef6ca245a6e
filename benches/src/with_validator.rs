//! validator.

use regex::Regex;
use serde::Deserialize;
use std::sync::LazyLock;
use validator::{Validate, ValidationErrors, ValidationErrorsKind};

static NAME: LazyLock<Regex> = LazyLock::new(|| Regex::new("^[a-z0-9_]+$").unwrap());
static ZIP: LazyLock<Regex> = LazyLock::new(|| Regex::new("^[0-9]{5}$").unwrap());
static SKU: LazyLock<Regex> = LazyLock::new(|| Regex::new("^[A-Z]{3}-[0-9]{4}$").unwrap());
static TARGET: LazyLock<Regex> = LazyLock::new(|| Regex::new(crate::LINK).unwrap());

crate::checked!(ValidationErrors, Validate::validate, count);

fn count(errors: &ValidationErrors) -> usize {
    let each = |kind: &ValidationErrorsKind| match kind {
        ValidationErrorsKind::Field(faults) => faults.len(),
        ValidationErrorsKind::Struct(inner) => count(inner),
        ValidationErrorsKind::List(items) => items.values().map(|inner| count(inner)).sum(),
    };
    errors.errors().values().map(each).sum()
}

#[derive(Deserialize, Validate)]
pub struct Signup {
    #[validate(length(min = 3, max = 20), regex(path = *NAME))]
    pub user_name: String,
    #[validate(email)]
    pub email: String,
    #[validate(length(min = 8, max = 64))]
    pub password: String,
    #[validate(range(min = 18, max = 120))]
    pub age: u8,
    #[validate(length(max = 5))]
    pub tags: Vec<String>,
    #[validate(nested)]
    pub address: Address,
}

#[derive(Deserialize, Validate)]
pub struct Address {
    #[validate(length(min = 1, max = 80))]
    pub city: String,
    #[validate(regex(path = *ZIP))]
    pub zip: String,
}

#[derive(Deserialize, Validate)]
pub struct Order {
    #[validate(nested)]
    pub items: Vec<Item>,
}

#[derive(Deserialize, Validate)]
pub struct Item {
    #[validate(regex(path = *SKU))]
    pub sku: String,
    #[validate(length(min = 1, max = 80))]
    pub name: String,
    #[validate(range(min = 1, max = 1000))]
    pub quantity: u32,
    #[validate(range(min = 0.01, max = 100000.0))]
    pub price: f64,
}

#[derive(Deserialize, Validate)]
pub struct Note {
    #[validate(length(min = 10, max = 40))]
    pub title: String,
    #[validate(length(min = 400, max = 1000))]
    pub body: String,
}

#[derive(Deserialize, Validate)]
pub struct Link {
    #[validate(regex(path = *TARGET))]
    pub target: String,
}

#[derive(Deserialize, Validate)]
pub struct Tree {
    #[validate(range(min = 1, max = 1000))]
    pub weight: u32,
    #[validate(nested)]
    pub children: Vec<Tree>,
}
