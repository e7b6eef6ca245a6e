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

#[test]
#[deny(warnings)]
fn a_type_may_have_methods_named_as_the_trait_s() {
    #[derive(Validate)]
    struct Ticket(#[validate(min = 1)] u8);
    impl Ticket {
        fn is_valid(&self) -> bool {
            self.0 == 0
        }
    }
    assert!(Ticket(0).is_valid() && !Validate::is_valid(&Ticket(0)));
}

mod only_the_macro {
    #![deny(deprecated)]
    use validate_core::derive::Validate;

    #[derive(Validate)]
    struct Token(bool);

    impl Token {
        const fn is_valid(&self) -> bool {
            self.0
        }
    }

    #[test]
    fn a_type_keeps_its_own_method() {
        assert_eq!([Token(true), Token(false)].iter().filter(|token| token.is_valid()).count(), 1);
    }
}

/// Types that are spelled as the standard ones, and are not.
mod impostors {
    use crate::text;
    use std::collections::{BTreeMap, BTreeSet};
    use validate_core::{Validate, from_json};

    #[test]
    fn one_with_a_context_is_checked() {
        #[derive(Validate)]
        #[validate(context = u8)]
        struct Vec<T>(#[validate(max = *ctx)] u8, #[validate(skip)] T);
        #[derive(Validate)]
        #[validate(context = u8)]
        struct String(#[validate(max = *ctx)] u8);
        #[derive(Validate)]
        #[validate(context = u8)]
        struct Both(Vec<f32>, String);
        assert_eq!(Both(Vec(4, 0.0), String(4)).validate_with(&3).unwrap_err().len(), 2);
    }

    #[test]
    fn one_beside_a_foreign_key_is_checked() {
        #[derive(PartialEq, Eq, PartialOrd, Ord)]
        struct String;
        #[derive(Validate)]
        struct Box<T>(#[validate(min = 2)] u8, #[validate(skip)] T);
        #[derive(Validate)]
        struct Holder(BTreeMap<String, Box<u8>>);
        assert!(!Holder([(String, Box(1, 0))].into()).is_valid());
    }

    #[test]
    fn a_string_with_rules_is_checked_and_sanitized() {
        #[derive(Debug, serde::Deserialize, Validate)]
        #[validate(trim, min = 1)]
        struct String(std::string::String);
        #[derive(Debug, serde::Deserialize, Validate)]
        struct Names(String, Option<String>, Vec<String>);
        assert_eq!(from_json::<Names>(r#"[" ", " ", [" "]]"#).unwrap_err().len(), 3);
        assert_eq!(from_json::<Names>(r#"[5, " ", [" ", 5]]"#).unwrap_err().len(), 4);
    }

    #[test]
    fn a_string_may_borrow() {
        type String = &'static str;
        #[derive(Validate)]
        struct Names(#[validate(min = 1)] String, Option<String>, #[validate(each(min = 1))] Vec<String>);
        assert_eq!(Names("", None, vec![""]).validate().unwrap_err().len(), 2);
    }

    #[test]
    fn a_set_keeps_the_senders_positions() {
        type Vec<T> = BTreeSet<T>;
        #[derive(Debug, serde::Deserialize, Validate)]
        struct Numbers {
            #[validate(each(min = 2))]
            all: Vec<u8>,
        }
        assert_eq!(text(from_json::<Numbers>(r#"{"all": [5, 1]}"#)), "all[1]: must be at least 2");
    }
}

#[test]
#[deny(improper_ctypes_definitions)]
fn a_lint_that_is_allowed_on_the_type_does_not_fire_in_generated_code() {
    #[allow(improper_ctypes_definitions, reason = "this is what is tested")]
    #[derive(Validate)]
    struct Plugin {
        #[validate(min = 1)]
        name: String,
        callback: Option<extern "C" fn(String)>,
    }

    assert!(!Plugin { name: String::new(), callback: None }.is_valid());
}
