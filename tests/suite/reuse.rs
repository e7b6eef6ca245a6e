//! `rules = Slug`, and rules on newtypes, wrappers and other kinds of text.

use crate::{codes, text, verdicts};
use serde::Deserialize;
use serde_json::json;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;
use validate_core::rules::{Numeric, Text, Wrapper};
use validate_core::{Decoder, Number, Schema, Validate, from_json};

#[derive(Debug, Deserialize, Validate)]
#[validate(trim, lowercase, min = 3, max = 40, pattern = "^[a-z0-9-]+$")]
struct Slug(String);

#[derive(Debug, Deserialize, Validate)]
struct Post {
    #[validate(rules = Slug)]
    name: String,
    #[validate(rules = Slug, max = 5)]
    alias: Option<String>,
    #[serde(default)]
    #[validate(each(rules = Slug))]
    tags: Vec<String>,
    #[serde(default)]
    #[validate(keys(rules = Slug))]
    links: BTreeMap<String, String>,
}

#[test]
fn a_field_takes_the_sanitizers_and_rules_of_a_newtype() {
    let post =
        from_json::<Post>(r#"{"name": " ABC ", "alias": "DEF", "tags": [" Ghi"], "links": {"jkl": " M "}}"#).unwrap();
    assert_eq!([&post.name, &post.alias.unwrap(), &post.tags[0], &post.links["jkl"]], ["abc", "def", "ghi", " M "]);
    assert_eq!(
        codes(from_json::<Post>(r#"{"name": "a", "alias": "abcdef", "tags": ["a b", 5], "links": {"ABC": ""}}"#)),
        ["/name too_short", "/alias too_long", "/tags/0 pattern", "/tags/1 invalid_type", "/links/ABC pattern"]
    );
    let schema = Schema::of::<Post>().to_json_schema();
    let slug = json!({"type": "string", "minLength": 3, "maxLength": 40, "pattern": "^[a-z0-9-]+$"});
    assert_eq!([&schema["properties"]["name"], &schema["properties"]["tags"]["items"]], [&slug, &slug]);
    assert_eq!(schema["properties"]["links"]["propertyNames"]["minLength"], 3);
}

#[test]
fn custom_rules_come_along() {
    fn is_even(number: &u8) -> bool {
        number.is_multiple_of(2)
    }
    fn is_no_ten(number: &Even) -> bool {
        number.0 != 10
    }
    #[derive(Validate)]
    #[validate(min = 2, custom = is_even, custom = is_no_ten)]
    struct Even(u8);
    verdicts!(#[validate(rules = Even)] u8: 1 => "must be at least 2", 3 => "is not valid", 10 => "is not valid", 4 => "");

    #[derive(Validate)]
    #[validate(context = u8, when(self.0 > 1, custom = |it, limit| it.0 <= *limit))]
    struct Limited(u8);
    #[derive(Validate)]
    #[validate(context = u8)]
    struct Both(#[validate(rules = Limited, when(true, rules = Even))] u8);
    assert_eq!([3, 4].map(|limit| Both(4).is_valid_with(&limit)), [false, true]);
}

#[test]
fn the_rules_inside_a_value_run_once() {
    #[derive(Deserialize, Validate)]
    struct Slugs(#[validate(min = 2, each(max = 4), custom = |slugs| slugs[0].0.len() > 2)] Vec<Slug>);
    #[derive(Deserialize, Validate)]
    struct Holder(#[validate(rules = Slugs)] Vec<Slug>);
    assert_eq!(codes(from_json::<Holder>(r#"["a", "abc"]"#)), ["/0 too_short"]);
    assert_eq!(codes(from_json::<Holder>(r#"[5, "abcde"]"#)), ["/1 too_long", "/0 invalid_type"]);
}

#[test]
fn rules_apply_inside_a_newtype() {
    #[derive(Validate)]
    struct Name(String);
    #[derive(Validate)]
    struct Nickname(Option<Name>);
    #[derive(Validate)]
    struct Count(u8);
    #[derive(Validate)]
    struct Counts(Vec<Count>);
    #[derive(Validate)]
    struct Timeout(Duration);
    let name = |text: &str| Name(text.into());
    const MOST: u8 = 3;

    verdicts!(#[validate(min = 2, max = 3, ascii)] Name: name("ab") => "", name("a") => "must be at least 2 characters long");
    verdicts!(#[validate(email)] Option<Name>: None => "", Some(name("a")) => "must be a valid email address");
    verdicts!(#[validate(one_of = ["a"], bytes(max = 1), pattern = "a")] Name: name("a") => "");
    verdicts!(#[validate(required, starts_with = "a")] Nickname:
        Nickname(None) => "is required", Nickname(Some(name("b"))) => "must start with \"a\"");
    verdicts!(#[validate(max = MOST, multiple_of = 2, ne = 0)] Count:
        Count(4) => "must be at most 3", Count(1) => "must be a multiple of 2", Count(0) => "must not be 0");
    verdicts!(#[validate(len = 1, each(min = 1))] Counts: Counts(vec![Count(0)]) => "[0]: must be at least 1");
    verdicts!(#[validate(min = Duration::from_secs(1))] Timeout: Timeout(Duration::ZERO) => "must be at least 1s");
}

#[test]
fn dates_and_uuids_are_found_inside_a_newtype() {
    #[derive(Validate)]
    struct Born(chrono::NaiveDate);
    #[derive(Validate)]
    struct Key(uuid::Uuid);
    #[derive(Validate)]
    struct Code(String);

    let (first, last) = (chrono::NaiveDate::MIN, chrono::NaiveDate::MAX);
    verdicts!(#[validate(past)] Option<Born>: Some(Born(first)) => "", Some(Born(last)) => "must be in the past");
    verdicts!(#[validate(each(future))] Vec<Born>: vec![Born(last), Born(first)] => "[1]: must be in the future");
    let random = "f47ac10b-58cc-4372-a567-0e02b2c3d479";
    verdicts!(#[validate(uuid(version = 4))] Key: Key(random.parse().unwrap()) => "");
    verdicts!(#[validate(uuid(version = 7))] Code: Code(random.into()) => "must be a UUID of version 7");
}

#[test]
fn a_users_own_measure_wins() {
    #[derive(Deserialize, Validate)]
    struct Cents(i64);
    impl Numeric for Cents {
        fn to_number(&self) -> Number {
            Number::decimal(self.0.into(), 2)
        }
    }
    #[derive(Deserialize, Validate)]
    struct Price(Cents);
    #[derive(Deserialize, Validate)]
    struct Handle(String);
    impl Text for Handle {
        fn as_text(&self) -> &str {
            self.0.trim_start_matches('@')
        }
    }
    #[derive(Deserialize, Validate)]
    struct Offer(#[validate(max = 1)] Price, #[validate(max = 1)] Handle, #[validate(max = 4)] Slug);

    assert_eq!(text(from_json::<Offer>(r#"[100, "@a", "abcd"]"#)), "");
    assert_eq!(codes(from_json::<Offer>(r#"[101, "ab", "abcde"]"#)), ["/0 too_large", "/1 too_long", "/2 too_long"]);
    let schema = Schema::of::<Offer>().to_json_schema();
    assert!(jsonschema::is_valid(&schema, &json!([100, "@a", "abcd"])), "{schema}");
    assert!(!jsonschema::is_valid(&schema, &json!([100, "@a", "abcde"])), "{schema}");
}

#[test]
fn a_public_newtype_may_hold_a_private_type() {
    mod library {
        #[derive(validate_core::Validate)]
        #[validate(min = 1)]
        struct Hidden(u8);
        #[derive(validate_core::Validate)]
        #[validate(max = 5)]
        pub struct Shown(Hidden);

        pub fn shown(number: u8) -> Shown {
            Shown(Hidden(number))
        }
    }
    assert_eq!([0, 1, 6].map(|number| library::shown(number).is_valid()), [false, true, false]);
}

#[test]
fn text_is_whatever_lends_a_str_or_a_path() {
    #[derive(Deserialize)]
    struct Compact(Box<str>);
    impl AsRef<str> for Compact {
        fn as_ref(&self) -> &str {
            &self.0
        }
    }
    impl From<String> for Compact {
        fn from(text: String) -> Self {
            Self(text.into())
        }
    }
    #[derive(Deserialize, Validate)]
    struct Name(String);
    #[derive(Deserialize, Validate)]
    struct Files(
        #[validate(trim, empty_as_none, min = 2, ascii, none_of = ["no"])] Option<Compact>,
        #[validate(lowercase, ends_with = ".pem", max = 6)] PathBuf,
        #[validate(uppercase, empty_as_none, eq = "A")] Option<Name>,
    );
    let files = from_json::<Files>(r#"[" ", "A.PEM", ""]"#).unwrap();
    assert!(files.0.is_none() && files.1.as_os_str() == "a.pem" && files.2.is_none());
    assert_eq!(text(from_json::<Files>(r#"["ab", "a.pem", "a"]"#)), "");
    assert_eq!(
        codes(from_json::<Files>(r#"[" é ", "abc.key", "b"]"#)),
        ["/0 too_short", "/0 ascii", "/1 ends_with", "/1 too_long", "/2 eq"]
    );
    assert_eq!(codes(from_json::<Files>(r#"["no", "a.pem", null]"#)), ["/0 none_of"]);
}

#[test]
fn presence_is_asked_of_any_wrapper() {
    struct Maybe(Option<u8>);
    impl Wrapper for Maybe {
        type Inner = u8;

        fn inner(&self) -> Option<&u8> {
            self.0.as_ref()
        }
    }
    verdicts!(#[validate(required)] Maybe: Maybe(None) => "is required", Maybe(Some(1)) => "");
    verdicts!(#[validate(absent)] Box<Maybe>: Maybe(None).into() => "", Maybe(Some(1)).into() => "must not be given");
    verdicts!(#[validate(each(required))] Vec<Maybe>: vec![Maybe(None)] => "[0]: is required");

    #[derive(Validate)]
    #[validate(exactly_one(a, b))]
    struct Either {
        a: Maybe,
        b: Option<u8>,
    }
    assert_eq!([None, Some(1)].map(|a| Either { a: Maybe(a), b: None }.is_valid()), [false, true]);
}

#[test]
fn async_rules_come_along() {
    async fn is_free(name: &str) -> bool {
        name != "taken"
    }
    #[derive(Clone, Validate)]
    #[validate(custom_async = is_free)]
    struct Username(String);
    #[derive(Deserialize, Validate)]
    struct User(#[validate(rules = Username)] String);

    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    let verdict = |input| codes(runtime.block_on(Decoder::new().json_async::<User>(input)));
    assert_eq!(verdict(r#""taken""#), [" custom"]);
    assert!(verdict(r#""free""#).is_empty());
    assert_eq!(codes(User("free".into()).validate()), [" needs_async"]);
}

#[tokio::test]
async fn async_rules_reach_the_items_of_an_alias_and_of_a_newtype() {
    async fn is_even(number: &u8) -> bool {
        number.is_multiple_of(2)
    }
    async fn are_short(names: &[&str]) -> Vec<bool> {
        names.iter().map(|name| name.len() < 3).collect()
    }
    type Numbers = Vec<u8>;
    type Counts = BTreeMap<String, u8>;
    #[derive(Validate)]
    struct List(Vec<u8>);
    #[derive(Validate)]
    struct Subject {
        #[validate(each(custom_async = is_even))]
        alias: Numbers,
        #[validate(each(custom_async = is_even))]
        newtype: List,
        #[validate(keys(custom_batch = are_short), each(on_change(min = 1)))]
        map: Counts,
    }
    let subject = Subject { alias: vec![2, 3], newtype: List(vec![1]), map: [("long".into(), 0)].into() };
    assert_eq!(
        codes(subject.validate_async().await),
        ["/alias/1 custom", "/newtype/0 custom", "/map/long custom", "/map/long too_small"]
    );
}
