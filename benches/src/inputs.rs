//! The inputs, as JSON.

use serde_json::{Value, json};

pub fn signup() -> Value {
    json!({"user_name": "ada_lovelace", "email": "ada.lovelace@example.com", "password": "correct horse battery", "age": 36,
        "tags": ["maths", "engines"], "address": {"city": "London", "zip": "12345"}})
}

pub fn signup_with_six_faults() -> Value {
    json!({"user_name": "Ada Lovelace", "email": "ada.lovelace.example.com", "password": "short", "age": 12,
        "tags": ["a", "b", "c", "d", "e", "f"], "address": {"city": "London", "zip": "1234"}})
}

pub fn item(index: usize) -> Value {
    json!({"sku": format!("ABC-{:04}", index % 10_000), "name": format!("Widget number {}", index % 1000), "quantity": 1 + index % 50, "price": 0.5 + (index % 100) as f64})
}

pub fn order() -> Value {
    json!({"items": (0..100).map(item).collect::<Value>()})
}

/// Faults of type, which eserde can find too: early, in the middle and late.
pub fn order_with_three_faults() -> Value {
    let mut order = order();
    order["items"][10]["quantity"] = json!("many");
    order["items"][50]["name"] = json!(5);
    order["items"][90].as_object_mut().unwrap().remove("price");
    order
}

/// Its byte lengths settle neither bound, so characters must be counted.
pub fn note() -> Value {
    json!({"title": "請求書の確認と支払いのお願いについて", "body": "Größenänderung 変更 ".repeat(50)})
}

pub fn link() -> Value {
    json!({"target": "https://docs.example.com/guides/getting-started"})
}

/// 60 levels, each with two leaves beside the next level.
pub fn tree() -> Value {
    let leaf = json!({"weight": 1, "children": []});
    (0..60).fold(leaf.clone(), |inner, _| json!({"weight": 2, "children": [leaf, inner, leaf]}))
}
