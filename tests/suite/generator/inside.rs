//! The rules that look inside a value, and those that a field takes from a newtype, are met and broken.

use super::{assert_covers, faults};
use serde::Deserialize;
use validate_core::Validate;

#[derive(Deserialize, Validate)]
#[validate(min = 3, pattern = "^[a-z]+$")]
struct Slug(String);

#[derive(Deserialize, Validate)]
struct Member {
    id: u8,
    #[serde(default)]
    leads: bool,
    email: Option<String>,
}

#[derive(Deserialize, Validate)]
struct Team {
    #[validate(rules = Slug)]
    name: String,
    #[validate(max = 5)]
    alias: Slug,
    #[validate(field(email, required, email))]
    coach: Member,
    #[validate(min = 4, unique(by = id), count(matching(field(leads, eq = true)), min = 1, max = 1))]
    members: Vec<Member>,
}

#[test]
fn each_is_met_and_broken() {
    assert_covers(
        &faults::<Team>(600),
        "name too_short, name pattern, alias too_long, coach.email missing, coach.email email, members[].id unique, members contains",
    );
}
