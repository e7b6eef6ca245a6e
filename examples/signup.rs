//! Shows one request accepted and one refused, or checks the JSON file that it is given.

use serde::Deserialize;
use std::process::ExitCode;
use validate_core::{Validate, from_json};

#[derive(Debug, Deserialize, Validate)]
#[serde(rename_all = "camelCase")]
struct Signup {
    #[validate(trim, min = 3, max = 20, pattern = "^[a-z0-9_]+$")]
    user_name: String,
    #[validate(email)]
    email: String,
    #[validate(min = 18, max = 120)]
    age: u8,
    #[validate(max = 5, each(min = 1))]
    tags: Vec<String>,
    address: Address,
}

#[derive(Debug, Deserialize, Validate)]
struct Address {
    #[validate(min = 1)]
    city: String,
    #[validate(pattern = r"^\d{5}$")]
    zip: String,
}

fn show(body: &[u8]) -> ExitCode {
    match from_json::<Signup>(body) {
        Ok(signup) => {
            println!("accepted: {signup:?}");
            ExitCode::SUCCESS
        }
        Err(report) => {
            println!("refused:\n{report:#}");
            ExitCode::FAILURE
        }
    }
}

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        show(include_bytes!("data/signup.json"));
        println!();
        show(include_bytes!("data/signup-invalid.json"));
        return ExitCode::SUCCESS;
    };
    match std::fs::read(&path) {
        Ok(body) => show(&body),
        Err(error) => {
            eprintln!("{}: {error}", path.display());
            ExitCode::from(2)
        }
    }
}
