//! The rules that wait for a `sanitize = f`.

use crate::text;
use serde::Deserialize;
use validate_core::{Report, Validate, from_json};

#[test]
fn a_report_says_that_rules_wait_for_a_sanitizer() {
    #[derive(Debug, Deserialize, Validate)]
    #[validate(sanitize = |post: &mut Post| post.title.truncate(9))]
    struct Post {
        #[validate(min = 1)]
        title: String,
        stars: u8,
    }
    let report = from_json::<Post>(r#"{"title": "", "stars": "x"}"#).unwrap_err();
    let expected =
        "stars: must be an integer, not a string\nand more may follow: some rules run only after this is fixed";
    assert_eq!((report.to_string().as_str(), report.is_truncated()), (expected, true));
    let stored: Report = serde_json::from_str(&serde_json::to_string(&report).unwrap()).unwrap();
    assert_eq!(stored.to_string(), expected);
    assert_eq!(text(from_json::<Post>(r#"{"title": "", "stars": 1}"#)), "title: must not be empty");
    assert_eq!(text(from_json::<Post>("1")), "must be an object, not a number");
}
