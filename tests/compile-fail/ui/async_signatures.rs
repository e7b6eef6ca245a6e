use validate_core::Validate;

struct Database;

async fn by_value(_: String) -> bool {
    true
}

async fn gives_a_number(_: &str) -> u8 {
    0
}

fn does_not_wait(_: &str) -> bool {
    true
}

async fn needs_a_database(_: &str, _: &Database) -> bool {
    true
}

#[derive(Validate)]
struct Single {
    #[validate(custom_async = by_value)]
    first: String,
    #[validate(custom_async = gives_a_number)]
    result: String,
    #[validate(custom_async = does_not_wait)]
    at_once: String,
    #[validate(custom_async = needs_a_database)]
    second: String,
    #[validate(custom_async = Database)]
    no_function: String,
}

async fn takes_one(_: &str) -> Vec<bool> {
    Vec::new()
}

async fn gives_one(_: &[&str]) -> bool {
    true
}

async fn takes_numbers(_: &[&u8]) -> Vec<bool> {
    Vec::new()
}

#[derive(Validate)]
struct Batched {
    #[validate(custom_batch = takes_one)]
    first: String,
    #[validate(custom_batch = gives_one)]
    result: String,
    #[validate(custom_batch = takes_numbers)]
    other_type: String,
}

fn main() {}
