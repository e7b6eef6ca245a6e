use validate_core::Validate;

struct Foreign;

#[derive(Validate)]
struct Misplaced<'a> {
    #[validate(not(on_change(min = 1)), any(transition = |_, _| true, min = 1), on_change(trim))]
    choice: String,
    #[validate(on_change(min = 1))]
    borrowed: &'a str,
    #[validate(context = &1, on_change(nested))]
    plain: Vec<u8>,
    #[validate(each(context = &1))]
    items: Vec<Foreign>,
}

#[derive(Validate)]
struct Compared {
    #[validate(on_change(custom = |_| true))]
    without_eq: Foreign,
    #[validate(each(transition = |_, _| true))]
    list: Vec<u8>,
    #[validate(transition = |_: &u8| true)]
    one_parameter: u8,
    #[validate(transition = |_: &str, _: &str| true)]
    other_type: u8,
    #[validate(transition = |_: &u8, _: &u8| 1_u8)]
    result: u8,
    #[validate(transition = |_: &u8, _: &u8, _: &Foreign| true)]
    context: u8,
}

#[derive(Validate)]
#[validate(context = u8)]
struct Limited;

#[derive(Validate)]
struct Free;

#[derive(Validate)]
#[validate(context = u16)]
struct Contexts {
    #[validate(context = ctx)]
    other_type: Limited,
    #[validate(context = &1_u8)]
    needless: Vec<Free>,
    #[validate(context = 1_u8)]
    by_value: Limited,
}

fn main() {}
