use validate_core::Validate;

#[derive(Validate)]
struct Patterns {
    #[validate(pattern = "^[a-z$")]
    invalid: String,
    #[validate(pattern = r"^(?=.*\d).+$")]
    look_around: String,
    #[validate(pattern = "(a{1000}){1000}")]
    large: String,
    #[validate(pattern = "[[:alpha:]]")]
    foreign: String,
    #[validate(pattern = r"\p{Klingon}")]
    class: String,
}

fn main() {}
