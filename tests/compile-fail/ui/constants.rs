use validate_core::{Valid, Validate, valid};

#[derive(Validate)]
#[validate(min = 1024)]
struct Port(u16);

#[derive(Validate)]
#[validate(trim, email, max = 20)]
struct Email(String);

#[derive(Validate)]
#[validate(pattern = "^(a|b)+$")]
struct General(String);

#[derive(Validate)]
#[validate(custom = |n: &u8| n % 2 == 0)]
struct Even(u8);

const PORT: Valid<Port> = valid!(Port(80));

fn main() {
    valid!(Email("ops"));
    valid!(Email("operations@example.com"));
    valid!(Email(" ops@example.com"));
    valid!(General("ab"));
    valid!(Even(2));
    valid!(Port);
}
