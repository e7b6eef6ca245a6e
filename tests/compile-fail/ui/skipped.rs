use std::time::Instant;
use validate_core::Validate;

#[derive(Validate)]
struct Item(#[validate(min = 1)] u8);

#[derive(Validate)]
struct Page<T>(#[validate(min = 1)] Vec<T>);

struct Database;

#[derive(Validate)]
#[validate(context = Database)]
struct User;

struct Opaque<T>(T);
type Mixed = (Instant, Item);

#[derive(Validate)]
struct Skipped {
    opaque: Opaque<Vec<Item>>,
    alias: Mixed,
    argument: Page<Instant>,
    context: Option<User>,
    #[validate(nested)]
    nothing: Instant,
}

fn main() {
    let _ = User.validate();
}
