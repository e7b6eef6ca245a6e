use validate_core::Validate;

#[derive(Validate)]
#[serde(remote = "std::ops::Range<u8>")]
struct Mirror {
    #[validate(min = 1)]
    start: u8,
    end: u8,
}

struct Child;

#[derive(Validate)]
#[validate(nest_all_fields)]
struct Parent {
    child: Child,
}

#[derive(Validate)]
#[validate(context = Vec<u8>, mutable)]
struct Mutable;

fn main() {}
