use validate_core::{Valid, Validate, valid};

mod library {
    #[derive(validate_core::Validate)]
    pub struct Table(String);
}

const LIMIT: f32 = 0.1;

#[derive(Validate)]
#[validate(ne = LIMIT)]
struct Not(f64);

fn main() {
    let _: Valid<library::Table> = valid!(library::Table("a; drop"));
    let _ = valid!(Not(0.1));
}
