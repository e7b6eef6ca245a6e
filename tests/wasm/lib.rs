//! Checks that `run.mjs` calls. Each gives whether the result was right, and a panic is a trap.

use serde::Deserialize;
use serde_json::json;
use std::collections::HashMap;
use validate_core::{Schema, Validate, from_json};

#[derive(Debug, Deserialize, Validate)]
struct Signup {
    #[validate(trim, min = 3, pattern = r"^\p{L}+$")]
    name: String,
    #[validate(each(max = 9))]
    scores: HashMap<String, u8>,
}

#[derive(Validate)]
struct Birthday(#[validate(date, past)] String);

/// Valid input is decoded and sanitized.
#[unsafe(no_mangle)]
pub extern "C" fn accepts() -> bool {
    from_json::<Signup>(r#"{"name": " Zoë ", "scores": {"a": 1}}"#).is_ok_and(|signup| signup.name == "Zoë")
}

/// Invalid input gives every issue.
#[unsafe(no_mangle)]
pub extern "C" fn reports() -> bool {
    let report = from_json::<Signup>(r#"{"name": 5, "scores": {"a": 10}}"#).unwrap_err();
    report.to_string() == "name: must be a string, not a number\nscores.a: must be at most 9"
}

/// A schema is exported, loaded and run.
#[unsafe(no_mangle)]
pub extern "C" fn loads_a_schema() -> bool {
    let schema = Schema::from_json_schema(&Schema::of::<Signup>().to_json_schema()).unwrap();
    schema.is_valid(&json!({"name": "Zoë", "scores": {}})) && !schema.is_valid(&json!({"name": "Zoë"}))
}

/// A rule that needs the clock says that it could not check.
#[unsafe(no_mangle)]
pub extern "C" fn has_no_clock() -> bool {
    Birthday("1815-12-10".into()).validate().is_err_and(|report| report.has_unchecked())
}
