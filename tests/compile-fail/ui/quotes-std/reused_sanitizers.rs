use validate_core::Validate;

#[derive(Validate)]
#[validate(trim, min = 3)]
struct Slug(String);

#[derive(Validate)]
struct Post {
    is_public: bool,
    #[validate(when(self.is_public, rules = Slug))]
    name: String,
}

fn main() {
    let _ = Post { is_public: true, name: String::new() }.validate();
}
