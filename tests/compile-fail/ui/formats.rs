use std::time::SystemTime;
use validate_core::Validate;

struct Unparsed;

#[derive(Validate)]
struct Written {
    #[validate(uuid(version = 9))]
    a: String,
    #[validate(uuid = 4)]
    b: String,
    #[validate(past(today))]
    c: SystemTime,
    #[validate(future = true)]
    d: SystemTime,
    #[validate(past, future)]
    e: SystemTime,
    #[validate(parses = "u8")]
    f: String,
}

#[derive(Validate)]
struct Typed {
    #[validate(past)]
    a: String,
    #[validate(uuid(version = 4))]
    b: u128,
    #[validate(parses = Unparsed)]
    c: String,
    #[validate(parses = u8)]
    d: u8,
}

fn main() {}
