//! The macro works wherever serde's does, and its code warns of nothing.

#![deny(warnings, clippy::pedantic, clippy::nursery, unused_qualifications, unused_results)]
#![allow(dead_code, reason = "the types only need to compile")]

use crate::codes;
use validate_core::Validate;

macro_rules! bounded {
    ($name:ident, $field:ident: $ty:ty, $min:expr, $pattern:literal, $rule:path) => {
        #[derive(Validate)]
        #[validate(context = u8)]
        struct $name {
            #[validate(min = $min, max = *ctx, pattern = $pattern, custom = $rule, when(self.$field.is_some(), ascii))]
            $field: $ty,
        }
    };
}
bounded!(Made, name: Option<String>, 1 + 1, "^a", str::is_ascii);

#[allow(non_camel_case_types, reason = "shadows a primitive")]
mod shadowed {
    struct Option;
    struct Result;
    struct Vec;
    struct Box;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct usize;
    struct bool;
    trait Default {}
    mod core {}
    mod std {}

    #[derive(::validate_core::Validate)]
    #[validate(custom = |_| true)]
    pub enum Shadowed<T> {
        Text(#[validate(trim, pattern = "a", one_of = ["a"], message = "{pattern}")] ::std::string::String),
        Items {
            #[serde(default)]
            #[validate(max = 300, each(required))]
            items: ::std::vec::Vec<::std::option::Option<T>>,
        },
    }
}

mod other_containers {
    pub struct String;
    pub struct Vec<T>(pub T);
    pub type Option<T> = std::vec::Vec<T>;

    #[derive(validate_core::Validate)]
    pub struct ByTrait(pub String, pub Vec<String>, #[validate(min = 1)] pub Option<u8>);
}

mod renamed {
    pub use validate_core as checks;

    #[derive(checks::Validate)]
    #[validate(crate = self::checks)]
    pub struct Renamed(#[validate(min = 1)] pub u8);
}

#[derive(Validate)]
struct Bare {
    unchecked: u8,
}

#[derive(Validate)]
struct Mixed {
    #[deprecated]
    #[validate(min = Self::LEAST)]
    old: u8,
    #[cfg(any())]
    #[validate(min = 1)]
    absent: DoesNotExist,
    #[cfg_attr(test, validate(max = 0))]
    children: Vec<Self>,
}

impl Mixed {
    const LEAST: u8 = 1;
}

#[derive(serde::Deserialize, schemars::JsonSchema, Validate)]
struct Documented {
    #[schemars(title = "Name")]
    #[validate(trim, min = 3, pattern = "^a", email)]
    name: String,
    #[validate(each(min = 1), length(max = 3))]
    tags: Vec<String>,
}

#[derive(serde::Deserialize, Validate)]
struct Borrowing<'a> {
    #[validate(min = 1)]
    name: &'a str,
    #[serde(borrow)]
    note: std::borrow::Cow<'a, str>,
}

#[derive(serde::Deserialize, Validate)]
struct Static {
    name: &'static str,
}

#[derive(Validate)]
struct AroundStatic(Static, Vec<Static>);

#[test]
fn the_rules_still_apply() {
    assert_eq!(codes(Made { name: Some("b".into()) }.validate_with(&9)), ["/name too_short", "/name pattern"]);
    assert_eq!(codes(shadowed::Shadowed::<u8>::Items { items: vec![None] }.validate()), ["/Items/items/0 missing"]);
    assert!(
        !other_containers::ByTrait(other_containers::String, other_containers::Vec(other_containers::String), vec![])
            .is_valid()
    );
    assert!(!renamed::Renamed(0).is_valid());
    assert!(!serde_json::from_str::<Borrowing<'_>>(r#"{"name": "", "note": ""}"#).unwrap().is_valid());
}
