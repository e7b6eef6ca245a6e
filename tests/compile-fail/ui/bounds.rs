use std::time::Duration;
use validate_core::Validate;

const LOW: u32 = 10;
const HIGH: u32 = 1;
type Age = Option<u8>;

#[derive(Validate)]
struct Bounds {
    #[validate(min = 10, max = 1)]
    crossed: u8,
    #[validate(min = LOW)]
    #[validate(max = HIGH)]
    constants: String,
    #[validate(min = Duration::from_secs(2), max = Duration::from_secs(1))]
    durations: Duration,
    #[validate(gt = 1, lt = 2)]
    no_integer: i32,
    #[validate(each(max = 300))]
    too_wide: Vec<Age>,
    #[validate(min = -1)]
    negative: String,
    #[validate(max = 2.5)]
    fraction: String,
    #[validate(len = -1)]
    negative_length: String,
    #[validate(one_of = [])]
    empty: u8,
    #[validate(multiple_of = 0)]
    zero: u8,
    #[validate(required, absent)]
    both: Option<u8>,
}

fn main() {}
