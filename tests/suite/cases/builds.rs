//! What should compile, and the schemas that other tools read.

use crate::{codes, text, verdicts};
use serde::Deserialize;
use serde_json::{Value, json};
use std::cell::RefCell;
use std::rc::Rc;
use validate_core::rules::{Wrapper, WrapperMut};
use validate_core::{Issue, Validate, from_json};

#[derive(Deserialize)]
#[serde(untagged)]
enum Maybe<T> {
    Set(T),
    Unset,
}

impl<T> Wrapper for Maybe<T> {
    type Inner = T;

    fn inner(&self) -> Option<&T> {
        if let Self::Set(value) = self { Some(value) } else { None }
    }
}

impl<T> WrapperMut for Maybe<T> {
    type Inner = T;

    fn inner_mut(&mut self) -> Option<&mut T> {
        if let Self::Set(value) = self { Some(value) } else { None }
    }
}

#[test]
fn rules_reach_through_wrappers() {
    struct Name(&'static str);
    impl std::ops::Deref for Name {
        type Target = str;

        fn deref(&self) -> &str {
            self.0
        }
    }
    use ordered_float::OrderedFloat;
    verdicts!(#[validate(min = 2, max = 3)] Name: Name("ab") => "", Name("a") => "must be at least 2 characters long");
    verdicts!(#[validate(min = 0.5)] Option<OrderedFloat<f64>>: None => "", Some(OrderedFloat(0.0)) => "must be at least 0.5");
    verdicts!(#[validate(eq = 5)] Value: json!(5.0) => "", json!("5") => "must be 5");

    #[derive(Deserialize, Validate)]
    struct Word(#[validate(trim, min = 2)] String);
    #[derive(Deserialize, Validate)]
    struct Update(#[validate(trim, min = 2)] Maybe<String>, Maybe<Word>);
    assert_eq!(codes(from_json::<Update>(r#"[" a ", " b "]"#)), ["/0 too_short", "/1 too_short"]);
    assert_eq!(text(from_json::<Update>("[null, null]")), "");
}

#[test]
#[allow(clippy::needless_borrows_for_generic_args, reason = "that is what is tested")]
fn a_parameter_may_be_a_reference() {
    let (count, name) = (5, String::from("a"));
    assert_eq!(
        Issue::new("x").with_param("n", &count).with_param("s", &name),
        Issue::new("x").with_param("n", 5).with_param("s", "a")
    );
}

mod only_the_macro {
    #![deny(deprecated)]
    use validate_core::derive::Validate;

    #[derive(Validate)]
    struct Token(bool);

    impl Token {
        fn is_valid(&self) -> bool {
            self.0
        }
    }

    #[test]
    fn a_type_keeps_its_own_method() {
        assert_eq!([Token(true), Token(false)].iter().filter(|token| token.is_valid()).count(), 1);
    }
}

mod ours {
    #[derive(serde::Deserialize, validate_core::Validate)]
    pub struct Item {
        #[validate(min = 1)]
        count: u8,
    }
}

#[test]
fn schemars_tells_two_types_of_one_name_apart() {
    #[derive(schemars::JsonSchema)]
    struct Item {
        name: String,
    }
    #[derive(Deserialize, Validate)]
    #[validate(schemars)]
    struct Cart(Vec<ours::Item>);
    #[derive(schemars::JsonSchema)]
    struct Before(Item, Cart);
    #[derive(schemars::JsonSchema)]
    struct After(Cart, Item);
    let (item, cart) = (json!({"name": "a"}), json!([{"count": 1}]));
    for (schema, right) in
        [(schemars::schema_for!(Before), json!([item, cart])), (schemars::schema_for!(After), json!([cart, item]))]
    {
        assert!(jsonschema::is_valid(schema.as_value(), &right), "{schema:?}");
        assert_eq!(schema.get("$defs").unwrap().as_object().unwrap().len(), 3, "{schema:?}");
    }
}

#[test]
fn utoipa_has_a_component_with_rules_and_one_without() {
    #[derive(Deserialize, Validate)]
    #[validate(utoipa)]
    struct Checked(ours::Item);
    #[derive(Deserialize, Validate)]
    #[validate(utoipa)]
    struct Skipped(#[validate(skip)] ours::Item);
    #[derive(utoipa::OpenApi)]
    #[openapi(components(schemas(Checked, Skipped)))]
    struct Api;
    let schemas = &json!(<Api as utoipa::OpenApi>::openapi())["components"]["schemas"];
    let least = |name: &str| {
        let item = schemas[name]["$ref"].as_str().unwrap().rsplit('/').next().unwrap();
        schemas[item]["properties"]["count"]["minimum"].clone()
    };
    assert_eq!([least("Checked"), least("Skipped")], [1, 0]);
}

#[test]
fn a_cycle_of_wide_structs_is_too_deep() {
    macro_rules! wide {
        ($($field:ident)*) => {
            #[derive(Default, Validate)]
            struct Wide {
                $(#[validate(max = 9, each(trim, min = 1))] $field: Option<Vec<String>>,)*
                next: Option<Rc<RefCell<Wide>>>,
                owned: Option<Box<Wide>>,
            }
        };
    }
    wide!(a b c d e f g h i j k l m n o p q r s t u v w x y z aa bb cc dd ee ff gg hh ii jj kk ll mm nn);
    let cycle = Rc::new(RefCell::new(Wide::default()));
    cycle.borrow_mut().next = Some(Rc::clone(&cycle));
    assert_eq!(cycle.validate().unwrap_err().iter().map(Issue::code).collect::<Vec<_>>(), ["too_deep"]);
    cycle.borrow_mut().next = None;

    let mut chain = (0..20_000).fold(Wide::default(), |inner, _| Wide { owned: Some(inner.into()), ..Wide::default() });
    chain.sanitize();
    assert_eq!(chain.validate().unwrap_err().iter().map(Issue::code).collect::<Vec<_>>(), ["too_deep"]);
    while let Some(inner) = chain.owned.take() {
        chain = *inner;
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
