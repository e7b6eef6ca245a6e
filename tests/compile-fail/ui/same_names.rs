use validate_core::Validate;

struct Vec<T>(T);

#[derive(Validate)]
struct String(#[validate(min = 1)] u8);

#[derive(Validate)]
struct Holder {
    names: Vec<String>,
}

fn main() {}
