use validate_core::Validate;

#[derive(Validate)]
struct Name(#[validate(custom_async = is_free)] String);

async fn is_free(_: &str) -> bool {
    true
}

fn main() {
    let _ = Name(String::new()).validate();
}
