use validate_core::Validate;

#[derive(Validate)]
#[validate(trim, min = 3)]
struct Slug(String);

#[derive(Validate)]
struct Member {
    id: u8,
    name: String,
}

#[derive(Validate)]
struct Written {
    #[validate(field(name))]
    no_rules: Member,
    #[validate(field("name", min = 1))]
    quoted: Member,
    #[validate(unique(name))]
    no_by: Vec<Member>,
    #[validate(count(matching(eq = 1)))]
    no_bound: Vec<u8>,
    #[validate(count(matching(eq = 1), min = 2, max = 1))]
    no_room: Vec<u8>,
    #[validate(count(matching(trim, min = 1), max = 1))]
    sanitized: Vec<String>,
    #[validate(input = String)]
    not_read: u8,
}

#[derive(Validate)]
struct Typed {
    #[validate(field(nmae, trim, min = 1))]
    misspelt: Member,
    #[validate(unique(by = di))]
    misspelt_key: Vec<Member>,
    #[validate(field(name, rename = "Name", min = 1))]
    renamed: Member,
    #[validate(rules = Member)]
    no_newtype: String,
    #[validate(rules = Slug)]
    other_type: u8,
}

fn main() {}
