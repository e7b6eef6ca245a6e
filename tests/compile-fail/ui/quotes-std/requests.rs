use serde::Deserialize;
use validate_core::Validate;

#[derive(Clone, Deserialize, Validate)]
struct Address {
    city: String,
}

#[derive(Clone, Deserialize, Validate)]
#[validate(patch)]
struct Nested {
    homes: Option<std::collections::BTreeMap<String, Address>>,
}

#[derive(Validate)]
#[validate(patch)]
enum NoStruct {
    A,
}

#[derive(Validate)]
#[validate(exactly_one(email, phnoe), at_most_one(email), at_least_one(email, name))]
struct Groups {
    #[validate(replace)]
    email: Option<String>,
    #[validate(at_least_one(email, phone))]
    phone: Option<String>,
    name: String,
}

fn main() {}
