//! The `validator` crate's attributes keep working.

use crate::codes;
use std::sync::LazyLock;
use validate_core::{Issue, Validate};

static LOWER: LazyLock<regex::Regex> = LazyLock::new(|| regex::Regex::new("^[a-z]+$").unwrap());
const LONGEST: u64 = 3;

#[derive(Validate)]
struct Inner {
    #[validate(required(code = "needed"))]
    id: Option<u8>,
}

#[derive(Validate)]
#[validate(nest_all_fields, context = bool)]
#[validate(schema(function = "whole", skip_on_field_errors = false, use_context))]
struct Everything {
    #[validate(length(min = 2, max = "LONGEST", message = "bad length", code = "length"))]
    name: String,
    #[validate(length(equal = 1))]
    list: Vec<u8>,
    #[validate(range(min = 1, exclusive_max = 5.5), range(exclusive_min = 0))]
    number: f32,
    #[validate(regex(path = *LOWER), regex(path = "LOWER"), contains(pattern = "a"), does_not_contain(pattern = "!"))]
    #[validate(must_match(other = "name"), must_match = "name", non_control_character)]
    word: String,
    #[validate(email(message = "bad email"), url(code = "link"), ip(v4), credit_card)]
    contact: String,
    #[validate(custom(function = "never"), custom(function = never, code = "again"), custom = "never")]
    own: u8,
    #[validate(nested)]
    inner: Inner,
    #[validate]
    older: Vec<Inner>,
}

fn never(_: &u8) -> Result<(), Issue> {
    Err(Issue::new("never"))
}

fn whole(_: &Everything, passes: &bool) -> Result<(), Issue> {
    if *passes { Ok(()) } else { Err(Issue::new("whole")) }
}

#[test]
fn each_spelling_is_its_rule() {
    let everything = Everything {
        name: "a".into(),
        list: vec![],
        number: 5.5,
        word: "!\n".into(),
        contact: String::new(),
        own: 0,
        inner: Inner { id: None },
        older: vec![],
    };
    let expected = "/name length, /list too_short, /number too_large, /word pattern, /word pattern, /word contains, /word does_not_contain, \
        /word same_as, /word same_as, /word no_control, /contact email, /contact link, /contact ipv4, /contact credit_card, \
        /own never, /own again, /own never, /inner/id needed,  whole";
    assert_eq!(codes(everything.validate_with(&false)).join(", "), expected);
    let report = everything.validate_with(&true).unwrap_err().to_string();
    assert!(report.contains("name: bad length\n") && report.contains("contact: bad email\n"));
}
