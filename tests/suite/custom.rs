//! The user's own rules, and context.

use crate::{codes, text, verdicts};
use validate_core::{Check, Issue, Report, Rule, Valid, Validate};

fn is_even(number: &usize) -> bool {
    number.is_multiple_of(2)
}

fn third_is_x(text: &str) -> Result<(), Issue> {
    if text.as_bytes()[2] == b'x' { Ok(()) } else { Err(Issue::new("no_x").with_message("needs an x")) }
}

struct MaxSum(u8);

impl Rule<[u8]> for MaxSum {
    fn check(&self, numbers: &[u8]) -> Result<(), Issue> {
        if numbers.iter().sum::<u8>() <= self.0 { Ok(()) } else { Err(Issue::new("sum").with_param("max", self.0)) }
    }
}

#[test]
fn functions_closures_and_rule_values() {
    verdicts!(#[validate(custom = is_even)] usize: 2 => "", 1 => "is not valid");
    verdicts!(#[validate(custom = third_is_x)] Option<String>: None => "", Some("abx".into()) => "", Some("abc".into()) => "needs an x");
    verdicts!(#[validate(custom = |text| text.len() > 1)] String: "ab".into() => "", "a".into() => "is not valid");
    verdicts!(#[validate(custom = |text: &str| text.len() > 1)] Box<str>: "a".into() => "is not valid");
    verdicts!(#[validate(custom = MaxSum(3), message = "at most {max} in all")] Vec<u8>: vec![1, 2] => "", vec![2, 2] => "at most 3 in all");
    verdicts!(#[validate(custom = is_even, custom = |n| *n > 5)] usize: 1 => "is not valid\nis not valid");
    verdicts!(#[validate(custom = |_| Err(Report::new()))] u8: 1 => "is not valid");
}

#[test]
fn built_in_rules_guard_custom_ones() {
    const SHORT: &str = "must be at least 3 characters long";
    verdicts!(#[validate(custom = third_is_x)] #[validate(min = 3)] &'static str: "" => SHORT);
    verdicts!(#[validate(each(min = 3, custom = third_is_x))] [&'static str; 2]: ["", "abc"] => format!("[0]: {SHORT}\n[1]: needs an x"));
    verdicts!(#[validate(any(custom = third_is_x, email), min = 3)] &'static str: "" => SHORT, "abx" => "");
    verdicts!(#[validate(min = 3)] #[validate(always, custom = |text: &Option<&str>| text.is_some_and(|text| text.len() > 1))] Option<&'static str>:
        None => "is not valid", Some("a") => format!("{SHORT}\nis not valid"));
}

#[test]
fn a_rule_on_the_type_waits_for_the_fields() {
    fn ordered(span: &Span) -> Result<(), Report> {
        let issues = ["start", "end"].map(|field| Issue::new("order").at(field));
        if span.start <= span.end { Ok(()) } else { Err(issues.into_iter().collect()) }
    }
    #[derive(Validate)]
    #[validate(custom = ordered)]
    #[validate(always, custom = |span| span.start != 9, code = "nine")]
    struct Span {
        start: u8,
        #[validate(min = 1)]
        end: u8,
    }
    assert_eq!(codes(Span { start: 2, end: 1 }.validate()), ["/start order", "/end order"]);
    assert_eq!(codes(Span { start: 9, end: 0 }.validate()), ["/end too_small", " nine"]);
}

#[test]
fn a_rule_on_a_newtype_takes_it_or_its_field() {
    #[derive(Validate)]
    #[validate(min = 3, custom = third_is_x, custom = Self::is_short)]
    struct Code(String);
    impl Code {
        fn is_short(&self) -> bool {
            self.0.len() < 4
        }
    }
    assert_eq!(codes(Code(String::new()).validate()), [" too_short"]);
    assert_eq!(codes(Code("abcd".into()).validate()), [" no_x", " custom"]);
}

#[test]
fn context_and_path() {
    struct Plan {
        seats: usize,
        banned: Vec<&'static str>,
    }
    fn allowed(name: &str, plan: &Plan) -> bool {
        !plan.banned.contains(&name)
    }
    fn located(_: &u8, check: &Check<'_, Plan>) {
        check.report(Issue::new("here").with_message(format!("{} of {}", check.path(), check.context().seats)));
    }
    #[derive(Validate)]
    struct Free(#[validate(min = 1)] u8);
    #[derive(Validate)]
    #[validate(context = Plan)]
    struct Member {
        #[validate(custom = allowed)]
        name: String,
        #[validate(when(ctx.seats > 0 && self.name == "root", custom = located))]
        level: u8,
    }
    #[derive(Validate)]
    #[validate(context = Plan)]
    struct Team {
        #[validate(max = ctx.seats)]
        members: Vec<(Member, Free)>,
    }
    let member = |name: &str, free| (Member { name: name.into(), level: 0 }, Free(free));
    let (team, plan) =
        (Team { members: vec![member("ada", 0), member("root", 1)] }, Plan { seats: 1, banned: vec!["root"] });
    let expected = "members: must have at most 1 item\nmembers[0][1]: must be at least 1\nmembers[1][0].name: is not valid\nmembers[1][0].level: members[1][0].level of 1";
    assert_eq!(text(team.validate_with(&plan)), expected);
    assert_eq!(text(Valid::new_with(team, &plan)), expected);
}

#[test]
fn a_rule_that_could_not_check_is_not_turned_into_a_verdict() {
    fn down(_: &u8) -> Result<(), Issue> {
        Err(Issue::unchecked("no connection"))
    }
    verdicts!(#[validate(not(custom = down))] u8: 1 => "could not be checked");
    verdicts!(#[validate(any(custom = down, min = 1))] u8: 0 => "could not be checked", 1 => "");
    verdicts!(#[validate(custom = down, code = "mine", message = "mine")] u8: 1 => "could not be checked");
    let report = Report::from(down(&0).unwrap_err());
    assert!(report.has_unchecked());
    assert_eq!(std::error::Error::source(&report).unwrap().to_string(), "no connection");
    assert!(!format!("{report:?} {}", serde_json::json!(report)).contains("connection"));
}
