use validate_core::Validate;

#[derive(Validate)]
#[validate(min = 1)]
struct Keys {
    #[validate(emial, dive, is_prime)]
    unknown: String,
    #[validate(context = u8, each(secret), bytes(email), keys(trim))]
    misplaced: std::collections::BTreeMap<String, String>,
    #[validate(min = 1, code = "a", code = "b")]
    repeated: String,
    #[validate(min = 1, message = "at most {max}")]
    parameter: String,
    #[validate(all(message = "alone"))]
    #[validate(always, min = 1)]
    lonely: String,
    #[validate(min, email = true, length(minimum = 1), when(required), min = 1 max = 2)]
    malformed: String,
    #[validate(skip, min = 1)]
    skipped: String,
    #[validate(same_as = skiped)]
    other: String,
    #[validate(max = ctx.longest)]
    no_context: String,
}

#[derive(Validate)]
enum OnVariant {
    #[validate(min = 1)]
    Text(String),
}

fn main() {
    fn is_still_implemented<T: Validate>() {}
    is_still_implemented::<Keys>();
}
