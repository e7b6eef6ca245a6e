//! Prints the schema that `rules.mjs` gives to Zod, so that a page checks the same rules as the server.

use serde::Deserialize;
use validate_core::{Schema, Validate};

#[derive(Deserialize, Validate)]
#[allow(dead_code, reason = "only the rules are used")]
struct Signup {
    #[validate(trim, min = 3, max = 20, pattern = "^[a-z0-9_]+$")]
    name: String,
    #[validate(email)]
    email: String,
    #[validate(min = 18, max = 120)]
    age: u8,
    #[serde(default)]
    #[validate(max = 2, each(one_of = ["news", "offers", "events"]))]
    topics: Vec<String>,
    #[validate(max = 4)]
    motto: Option<String>,
    #[validate(custom = |code: &str| code.len().is_multiple_of(2))]
    voucher: Option<String>,
}

fn main() {
    println!("{:#}", Schema::of::<Signup>().to_json_schema());
}

/// `check.mjs` holds Zod against the same samples.
#[test]
fn the_server_gives_each_sample_its_verdict() {
    let samples: Vec<serde_json::Value> = serde_json::from_str(include_str!("samples.json")).unwrap();
    for sample in samples {
        assert_eq!(validate_core::from_value::<Signup>(&sample["value"]).is_ok(), sample["valid"], "{sample}");
    }
}
