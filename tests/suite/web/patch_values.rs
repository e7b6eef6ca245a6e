//! Patches through wrappers, and how they read their values. `tests/shapes` has `read_only` under each wrapper.

use crate::text;
use serde::Deserialize;
use serde_json::value::RawValue;
use std::collections::HashMap;
use validate_core::{Patch, Valid, Validate, from_json, from_query, from_yaml};

#[derive(Clone, Debug, PartialEq, Deserialize, Validate)]
#[validate(patch)]
struct Account {
    #[validate(min = 2)]
    name: String,
    #[serde(default)]
    #[validate(ne = self.name)]
    alias: String,
    #[serde(default)]
    #[validate(read_only)]
    admin: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize)]
struct Id(u32);

#[derive(Clone, Debug, PartialEq, Deserialize, Validate)]
enum Role {
    User,
    Admin,
    Delegate(Account),
}

type Hidden = Option<Box<HashMap<Id, HashMap<Id, Account>>>>;

#[derive(Clone, Debug, Deserialize, Validate)]
#[validate(patch)]
struct Team {
    owner: Valid<Account>,
    #[serde(default)]
    #[validate(skip)]
    accounts: HashMap<Id, Account>,
    #[validate(skip)]
    hidden: Hidden,
    role: Option<Role>,
    big: Option<u128>,
    raw: Option<Box<RawValue>>,
    #[serde(default)]
    tags: Vec<String>,
    #[serde(default)]
    labels: HashMap<String, String>,
}

fn apply(patch: &str) -> Result<Team, validate_core::Report> {
    let stored = from_json(r#"{"owner": {"name": "ada", "alias": "al"}}"#).unwrap();
    from_json::<Patch<Team>>(patch)?.apply(&stored)
}

#[test]
fn a_valid_struct_is_merged_guarded_and_checked_again() {
    let expected = Account { name: "bo".into(), alias: "al".into(), admin: false };
    assert_eq!(*apply(r#"{"owner": {"name": "bo"}}"#).unwrap().owner, expected);
    assert_eq!(text(apply(r#"{"owner": {"admin": true}}"#)), "owner.admin: cannot be changed");
    assert_eq!(text(apply(r#"{"owner": {"name": "al"}}"#)), "owner.alias: must not be the same as name");
}

#[test]
fn no_wrapper_lets_a_patch_make_an_admin() {
    let admin = r#"{"name": "eve", "admin": true}"#;
    assert_eq!(text(apply(&format!(r#"{{"accounts": {{"1": {admin}}}}}"#))), "accounts.1.admin: cannot be changed");
    assert_eq!(
        text(apply(&format!(r#"{{"hidden": {{"1": {{"2": {admin}}}}}}}"#))),
        "hidden.1.2.admin: cannot be changed"
    );
    assert_eq!(
        text(apply(&format!(r#"{{"role": {{"Delegate": {admin}}}}}"#))),
        "role.Delegate.admin: cannot be changed"
    );
    assert_eq!(apply(r#"{"accounts": {"1": {"name": "eve"}}, "role": "User"}"#).unwrap().accounts.len(), 1);
}

#[test]
fn a_patch_reads_each_value_as_its_type_does() {
    assert_eq!(text(apply(r#"{"role": 1}"#)), "role: must be a string or an object, not a number");
    let by_serde: Patch<Team> = serde_json::from_str(r#"{"role": 1}"#).unwrap();
    assert!(by_serde.apply(&apply("{}").unwrap()).is_err());

    let team = apply(&format!(r#"{{"big": {}, "raw": [1.0,  1e400]}}"#, u128::MAX)).unwrap();
    assert_eq!((team.big, team.raw.as_ref().unwrap().get()), (Some(u128::MAX), "[1.0,  1e400]"));
    let big = u128::MAX - 1;
    for patch in [from_yaml::<Patch<Team>>(format!("big: {big}")), from_query::<Patch<Team>>(format!("big={big}"))] {
        assert_eq!(patch.unwrap().apply(&team).unwrap().big, Some(big));
    }
}

#[test]
fn touches_takes_paths_as_reports_write_them() {
    let patch = from_json::<Patch<Team>>(r#"{"tags": ["a"], "labels": {"a.b": "c"}}"#).unwrap();
    for path in ["tags[0]", r#"labels["a.b"]"#, "labels.a.b", r#"["tags"]"#] {
        assert!(patch.touches(path), "{path}");
    }
    for path in ["labels.a", r#"labels["a"]"#, "tag", "owner.name"] {
        assert!(!patch.touches(path), "{path}");
    }
}

#[derive(Clone, Deserialize, Validate)]
#[validate(patch)]
struct Untyped {
    extra: Option<serde_json::Value>,
    #[serde(flatten)]
    rest: serde_json::Map<String, serde_json::Value>,
}

#[test]
fn the_limit_on_depth_counts_the_levels_around_a_patch() {
    let body = |levels: usize| format!(r#"[[{{"extra":{}{}}}]]"#, "[".repeat(levels - 3), "]".repeat(levels - 3));
    let code = |report: validate_core::Report| report.iter().next().unwrap().code().to_string();
    let patch = |levels| from_json::<Vec<Vec<Patch<Untyped>>>>(body(levels)).err().map(code);
    assert_eq!([128, 129].map(patch), [None, Some("too_deep".into())]);

    #[derive(Deserialize, Validate)]
    struct Later(#[validate(skip)] Vec<Vec<validate_core::Unvalidated<Untyped>>>);
    let later = |levels| from_json::<Later>(body(levels)).map(|later| later.0.len()).map_err(code);
    assert_eq!([128, 129].map(later), [Ok(1), Err("too_deep".into())]);
}

#[test]
fn a_patch_with_a_scalar_that_no_value_holds_is_refused_when_it_is_decoded() {
    for value in ["1e999", "[1e999]", r#""\ud800""#, r#"{"\ud800": 1}"#] {
        let body = format!(r#"{{"extra": {value}}}"#);
        assert_eq!(text(from_json::<Patch<Untyped>>(&body)), "extra: is not a valid value", "{value}");
        assert!(from_json::<Patch<Untyped>>(format!(r#"{{"other": {value}}}"#)).is_err(), "{value}");
    }
    assert!(from_json::<Patch<Untyped>>(r#"{"extra": [1e308, "\ud83d\ude00"]}"#).is_ok());
}

#[test]
fn many_entries_leave_an_index_map_in_one_pass_and_the_rest_keep_their_order() {
    #[derive(Clone, Deserialize, Validate)]
    #[validate(patch)]
    struct Ordered {
        entries: indexmap::IndexMap<u32, u8>,
    }
    let stored = Ordered { entries: (0..60_000).map(|key| (key, 1)).collect() };
    let nulls = String::from_iter((1..59_998).map(|key| format!(r#""{key}": null, "#)));
    let patch = from_json::<Patch<Ordered>>(format!(r#"{{"entries": {{{nulls}"60000": 2, "0": 3}}}}"#)).unwrap();
    let start = std::time::Instant::now();
    let entries = patch.apply(&stored).unwrap().entries;
    assert_eq!(Vec::from_iter(entries), [(0, 3), (59_998, 1), (59_999, 1), (60_000, 2)]);
    // Shifting the entries for each removal takes minutes.
    assert!(start.elapsed().as_secs() < 20);
}
