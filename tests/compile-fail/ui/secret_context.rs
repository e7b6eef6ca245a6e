use validate_core::Validate;

#[derive(Validate)]
#[validate(context = u32)]
struct Amount(#[validate(max = *ctx)] u32);

#[derive(Validate)]
struct Account {
    #[validate(secret)]
    limit: u32,
    #[validate(context = &self.limit)]
    amount: Amount,
}

fn main() {}
