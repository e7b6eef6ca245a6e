//! Merge patches, held against RFC 7396.

use crate::{codes, text};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;
use validate_core::{Decoder, Issue, Patch, Patchable, Report, Schema, Validate, from_json, from_query, from_value};

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize, Validate)]
#[validate(patch)]
struct Address {
    #[validate(trim, min = 2)]
    city: String,
    zip: Option<u16>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize, Validate)]
struct Point {
    x: i8,
    y: Option<i8>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize, Validate)]
#[validate(patch)]
#[serde(rename_all = "camelCase")]
struct User {
    #[validate(read_only)]
    id: u32,
    #[validate(trim, min = 3)]
    #[serde(alias = "login")]
    user_name: String,
    #[validate(min = 18)]
    age: Option<u8>,
    #[validate(min = self.age.unwrap_or(0))]
    retires_at: Option<u8>,
    #[serde(default = "five")]
    level: u8,
    home: Address,
    work: Option<Address>,
    #[validate(max = 2, each(sanitize = bracket, max = 5))]
    notes: BTreeMap<String, String>,
    #[validate(replace)]
    point: Option<Point>,
    #[validate(secret, min = 8)]
    password: Option<String>,
    #[serde(skip)]
    visits: u32,
}

fn five() -> u8 {
    5
}

/// A sanitizer that shows how often it has run.
fn bracket(text: &mut String) {
    *text = format!("<{text}>");
}

fn stored() -> User {
    User {
        id: 7,
        user_name: "ada".into(),
        age: Some(36),
        level: 9,
        home: Address { city: " as stored ".into(), zip: Some(1) },
        notes: [("a".into(), "<a>".into())].into(),
        point: Some(Point { x: 1, y: Some(2) }),
        visits: 3,
        ..User::default()
    }
}

fn applied<T: Patchable<Context = ()>>(stored: &T, patch: Value) -> Result<T, Report> {
    from_json::<Patch<T>>(patch.to_string())?.apply(stored)
}

#[test]
fn what_is_not_named_keeps_its_value() {
    assert_eq!(applied(&stored(), json!({})), Ok(stored()));
    let patch = json!({"login": " grace ", "home": {"zip": null}, "notes": {"b": "b"}, "point": {"x": 5}});
    let expected = User {
        user_name: "grace".into(),
        home: Address { zip: None, ..stored().home },
        notes: [("a".into(), "<a>".into()), ("b".into(), "<b>".into())].into(),
        point: Some(Point { x: 5, y: None }),
        ..stored()
    };
    assert_eq!(applied(&stored(), patch), Ok(expected));
}

#[test]
fn null_clears_resets_removes_or_is_missing() {
    let user = applied(&stored(), json!({"age": null, "level": null, "notes": {"a": null, "z": null}}));
    assert_eq!(user, Ok(User { age: None, level: 5, notes: BTreeMap::new(), ..stored() }));
    let patch = json!({"userName": null, "home": {"city": null}, "notes": null});
    assert_eq!(codes(from_value::<Patch<User>>(patch)), ["/userName missing", "/home/city missing", "/notes missing"]);
}

#[test]
fn the_faults_of_a_patch_come_in_one_report() {
    let patch = r#"{"id": 1, "login": " a ", "age": "x", "home": {"city": "x"}, "notes": {"k": "long"}, "password": "hunter2"}"#;
    let report = Decoder::new().include_values().json::<Patch<User>>(patch).unwrap_err();
    let expected =
        ["/id read_only", "/login too_short", "/age invalid_type", "/home/city too_short", "/notes/k too_long"];
    assert_eq!(codes::<()>(Err(report.clone())), [&expected[..], &["/password too_short"]].concat());
    assert!(!format!("{report:?} {}", report.render()).contains("hunter2"));
    assert_eq!(report.iter().next().unwrap().location().unwrap().column(), 8);

    let strict = Decoder::new().strict();
    assert_eq!(codes(strict.json::<Patch<User>>(r#"{"age": 1, "aeg": 1}"#)), ["/age too_small", "/aeg unknown_field"]);
    assert_eq!(codes(from_json::<Patch<User>>("[]")), [" invalid_type"]);
    assert_eq!(codes(from_json::<Patch<User>>(r#"{"age": "#)), [" syntax"]);
    assert_eq!(codes(from_json::<Patch<User>>(r#"{"age": 20, "age": 21}"#)), ["/age duplicate_field"]);
    assert_eq!(codes(from_json::<Vec<Patch<User>>>(r#"[{"age": 1}, 3]"#)), ["/0/age too_small", "/1 invalid_type"]);
}

#[test]
fn apply_checks_the_whole_result() {
    assert!(from_value::<Patch<User>>(json!({"retiresAt": 20})).is_ok());
    assert_eq!(codes(applied(&stored(), json!({"retiresAt": 20}))), ["/retiresAt too_small"]);
    assert_eq!(codes(applied(&stored(), json!({"notes": {"b": "", "c": ""}}))), ["/notes too_long"]);
    assert_eq!(codes(applied(&stored(), json!({"work": {"zip": 1}}))), ["/work/city missing"]);
    let user = applied(&stored(), json!({"work": {"city": " Bern ", "zip": null}})).unwrap();
    assert_eq!(user.work, Some(Address { city: "Bern".into(), zip: None }));
}

#[test]
fn a_patch_from_plain_serde_is_checked_by_apply() {
    let apply = |json| codes(serde_json::from_str::<Patch<User>>(json).unwrap().apply(&stored()));
    assert_eq!(apply(r#"{"id": 1, "age": "x"}"#), ["/id read_only", "/age invalid_type"]);
    assert_eq!(apply(r#"{"age": 1}"#), ["/age too_small"]);
    assert!(serde_json::from_str::<Patch<User>>("1").is_err());
}

#[test]
fn a_patch_comes_in_any_format() {
    let expected = User { age: Some(40), home: Address { city: "12".into(), zip: Some(8) }, ..stored() };
    let patches: [Patch<User>; 3] = [
        from_query("age=40&home[zip]=8&home[city]=12").unwrap(),
        validate_core::from_yaml("age: 40\nhome: {zip: 8, city: 12}").unwrap(),
        validate_core::from_toml("age = 40\nhome = {zip = 8, city = '12'}").unwrap(),
    ];
    for patch in patches {
        assert_eq!(patch.apply(&stored()).unwrap(), expected);
    }
}

#[test]
fn touches_tells_what_was_sent() {
    let patch = json!({"login": "grace", "age": null, "home": {"zip": 1}, "work": null, "notes": {"a": "b"}, "x": 1});
    let patch = from_value::<Patch<User>>(patch).unwrap();
    for path in ["userName", "login", "age", "home", "home.zip", "work.city", "notes.a"] {
        assert!(patch.touches(path), "{path}");
    }
    for path in ["level", "home.city", "notes.b", "x", "ag", ""] {
        assert!(!patch.touches(path), "{path}");
    }
}

#[tokio::test]
async fn a_patch_has_the_context_and_the_async_rules_of_its_type() {
    struct Taken(&'static str);
    async fn is_free(name: &str, taken: &Taken) -> Result<(), Issue> {
        if name == taken.0 { Err(Issue::new("taken")) } else { Ok(()) }
    }
    #[derive(Clone, Debug, Deserialize, Validate)]
    #[validate(patch, context = Taken)]
    struct Account {
        #[validate(custom_async = is_free)]
        name: String,
        age: u8,
    }
    let decoder = Decoder::new().context(&Taken("ada"));
    let refused = decoder.json_async::<Patch<Account>>(r#"{"name": "ada", "age": -1}"#).await;
    assert_eq!(codes(refused), ["/name taken", "/age too_small"]);
    let patch = decoder.json_async::<Patch<Account>>(r#"{"name": "bob"}"#).await.unwrap();
    let stored = Account { name: "eve".into(), age: 1 };
    assert_eq!(patch.apply_async_with(&stored, &Taken("ada")).await.unwrap().name, "bob");
    assert_eq!(text(patch.apply_async_with(&stored, &Taken("bob")).await), "name: is not valid");
}

#[test]
fn the_schema_of_a_patch_agrees_with_it() {
    let schema = Schema::of::<Patch<User>>().to_json_schema();
    assert_eq!(schema["properties"]["id"]["readOnly"], true);
    assert!(schema["properties"]["level"].get("default").is_none());
    let oracle = jsonschema::validator_for(&schema).unwrap();
    let values = json!([null, 1, 20, "a", "abcdefgh", {}, {"city": null}, {"city": "x"}, {"zip": null}, {"x": 1}, []]);
    for name in ["id", "userName", "age", "level", "home", "work", "point", "password"] {
        for value in values.as_array().unwrap() {
            let patch = json!({name: value});
            let verdict = from_value::<Patch<User>>(&patch).is_ok();
            assert_eq!(oracle.is_valid(&patch), verdict, "{patch}");
        }
    }
    assert!(oracle.is_valid(&json!({"notes": {"a": null}})) && !oracle.is_valid(&json!({"notes": {"a": "too long"}})));
}

/// The algorithm of section 2 of the RFC.
fn merge_patch(target: Value, patch: &Value) -> Value {
    let Value::Object(patch) = patch else { return patch.clone() };
    let mut target = if let Value::Object(target) = target { target } else { serde_json::Map::new() };
    for (name, value) in patch {
        let old = target.remove(name).unwrap_or_default();
        if !value.is_null() {
            target.insert(name.clone(), merge_patch(old, value));
        }
    }
    target.into()
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize, Validate)]
#[validate(patch)]
struct Open {
    #[serde(flatten)]
    all: serde_json::Map<String, Value>,
}

#[test]
fn the_examples_of_the_rfc_hold() {
    let rows = json!([
        [{"a": "b"}, {"a": "c"}, {"a": "c"}],
        [{"a": "b"}, {"b": "c"}, {"a": "b", "b": "c"}],
        [{"a": "b"}, {"a": null}, {}],
        [{"a": "b", "b": "c"}, {"a": null}, {"b": "c"}],
        [{"a": ["b"]}, {"a": "c"}, {"a": "c"}],
        [{"a": "c"}, {"a": ["b"]}, {"a": ["b"]}],
        [{"a": {"b": "c"}}, {"a": {"b": "d", "c": null}}, {"a": {"b": "d"}}],
        [{"a": [{"b": "c"}]}, {"a": [1]}, {"a": [1]}],
        [{"e": null}, {"a": 1}, {"e": null, "a": 1}],
        [{}, {"a": {"bb": {"ccc": null}}}, {"a": {"bb": {}}}],
    ]);
    for row in rows.as_array().unwrap() {
        let result = applied(&from_value::<Open>(&row[0]).unwrap(), row[1].clone()).unwrap();
        assert_eq!(json!(result), row[2]);
    }

    #[derive(Clone, Debug, Deserialize, PartialEq, Validate)]
    #[validate(patch)]
    #[serde(rename_all = "camelCase")]
    struct Author {
        given_name: String,
        family_name: Option<String>,
    }
    #[derive(Clone, Debug, Deserialize, PartialEq, Validate)]
    #[validate(patch)]
    #[serde(rename_all = "camelCase")]
    struct Post {
        title: String,
        author: Author,
        tags: Vec<String>,
        content: String,
        phone_number: Option<String>,
    }
    let (content, phone) = ("This will be unchanged", "+01-123-456-7890");
    let before = json!({"title": "Goodbye!", "author": {"givenName": "John", "familyName": "Doe"},
        "tags": ["example", "sample"], "content": content});
    let patch = json!({"title": "Hello!", "phoneNumber": phone, "author": {"familyName": null}, "tags": ["example"]});
    let after = json!({"title": "Hello!", "author": {"givenName": "John"}, "tags": ["example"], "content": content,
        "phoneNumber": phone});
    assert_eq!(applied(&from_value::<Post>(before).unwrap(), patch), from_value(after));
}

type Table = BTreeMap<String, HashMap<u8, i8>>;

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize, Validate)]
#[validate(patch)]
struct Node {
    n: i8,
    #[serde(default)]
    list: Vec<Option<i8>>,
    next: Option<Box<Node>>,
    #[serde(default)]
    named: HashMap<String, Arc<Node>>,
    table: Option<Table>,
    any: Option<Value>,
    #[serde(flatten)]
    extra: Extra<bool>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize, Validate)]
#[validate(patch)]
struct Extra<T> {
    flag: Option<T>,
}

/// JSON in the form of a `Node`. A patch has nulls and gaps anywhere.
fn generate(rng: &mut fastrand::Rng, kind: &str, depth: u32, is_patch: bool) -> Value {
    let mut object = |entries: &[(&str, &str)]| {
        let mut object = serde_json::Map::new();
        for (name, kind) in entries {
            let is_required = *name == "n";
            if is_required && (!is_patch || rng.u8(..4) > 0) || depth > 0 && rng.bool() {
                let is_null = is_patch && rng.u8(..if is_required { 20 } else { 4 }) == 0;
                let value = if is_null { Value::Null } else { generate(rng, kind, depth.saturating_sub(1), is_patch) };
                object.insert((*name).into(), value);
            }
        }
        Value::Object(object)
    };
    match kind {
        "node" => object(&[
            ("n", "number"),
            ("list", "list"),
            ("next", "node"),
            ("named", "named"),
            ("table", "table"),
            ("any", "any"),
            ("flag", "flag"),
        ]),
        "named" => object(&[("a", "node"), ("b", "node")]),
        "table" => object(&[("a", "row"), ("b", "row")]),
        "row" => object(&[("1", "number"), ("2", "number")]),
        "object" => object(&[("a", "any"), ("b", "any")]),
        "any" => {
            let kind = ["object", "object", "number", "list"][rng.usize(..4)];
            generate(rng, kind, depth, is_patch)
        }
        "list" => json!([rng.i8(..), null]),
        "flag" => rng.bool().into(),
        _ => rng.i8(..).into(),
    }
}

#[test]
fn apply_is_the_merge_of_the_rfc() {
    let (mut rng, mut accepted) = (fastrand::Rng::with_seed(7396), 0);
    for _ in 0..500 {
        let stored: Node = serde_json::from_value(generate(&mut rng, "node", 4, false)).unwrap();
        let (patch, before) = (generate(&mut rng, "node", 4, true), json!(stored));
        let expected = serde_json::from_value::<Node>(merge_patch(before.clone(), &patch)).ok();
        accepted += usize::from(expected.is_some());
        assert_eq!(applied(&stored, patch.clone()).ok(), expected, "{before} {patch}");
        assert_eq!(json!(stored), before);
    }
    assert!((250..490).contains(&accepted), "{accepted}");
}
