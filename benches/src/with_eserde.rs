//! eserde, which reports every fault of type but has no rules.

#[derive(eserde::Deserialize)]
pub struct Order {
    pub items: Vec<Item>,
}

#[derive(eserde::Deserialize)]
pub struct Item {
    pub sku: String,
    pub name: String,
    pub quantity: u32,
    pub price: f64,
}
