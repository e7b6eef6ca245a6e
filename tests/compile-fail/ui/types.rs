use validate_core::Validate;

fn takes_a_number(_: &u8) -> bool {
    true
}

fn gives_text(_: &str) -> String {
    String::new()
}

#[derive(Validate)]
struct Types {
    #[validate(email)]
    number: u32,
    #[validate(min = 1)]
    flag: bool,
    #[validate(len = 1)]
    no_length: u8,
    #[validate(each(min = 1))]
    no_items: String,
    #[validate(required)]
    always_there: String,
    #[validate(trim)]
    not_text: Option<u8>,
    #[validate(one_of = ["a"])]
    other_type: u8,
    #[validate(custom = takes_a_number)]
    wrong_argument: String,
    #[validate(custom = gives_text)]
    wrong_result: String,
    #[validate(custom_async = takes_a_number)]
    not_async: u8,
}

fn main() {}
