use validate_core::{Valid, Validate};

struct Database;

fn by_value(_: String) -> bool {
    true
}

fn gives_a_number(_: &str) -> u8 {
    0
}

async fn waits(_: &str) -> bool {
    true
}

fn needs_a_database(_: &str, _: &Database) -> bool {
    true
}

#[derive(Validate)]
struct Rules {
    #[validate(custom = by_value)]
    first: String,
    #[validate(custom = gives_a_number)]
    result: String,
    #[validate(custom = waits)]
    later: String,
    #[validate(custom = needs_a_database)]
    second: String,
    #[validate(custom = Database)]
    no_function: String,
    #[validate(message = "at most {max}")]
    #[validate(max = 1)]
    every_fault: String,
}

#[derive(serde::Deserialize, Validate)]
#[validate(context = Database)]
struct User;

#[derive(serde::Deserialize, Validate)]
#[validate(context = Database)]
struct Team {
    lead: Valid<User>,
}

fn main() {}
