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

impl<T> validate_core::rules::Collection for Page<T> {
    type Item = T;

    fn items(&self) -> impl Iterator<Item = &T> {
        self.0.iter()
    }

    fn edit_items(&mut self, edit: impl FnMut(&mut T)) {
        self.0.iter_mut().for_each(edit);
    }
}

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
