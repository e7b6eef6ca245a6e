#![deny(deprecated)]

use validate_core::Validate;

#[derive(Validate)]
struct Token(bool);

impl Token {
    fn is_valid(&self) -> bool {
        self.0
    }
}

#[derive(Validate)]
struct Innocent;

fn main() {}
