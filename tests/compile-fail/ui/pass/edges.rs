use validate_core::Validate;

const FULL: u32 = 255;

#[derive(Validate)]
struct Edges {
    #[validate(min = 0, max = FULL, lt = 256)]
    byte: u8,
    #[validate(gt = 1, lt = 2)]
    between: f32,
    #[validate(any(max = 1, min = 5))]
    apart: i8,
}

fn main() {
    assert!(Edges { byte: 255, between: 1.5, apart: 5 }.is_valid());
}
