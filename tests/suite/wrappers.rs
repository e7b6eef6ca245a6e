//! Rules on a user's own wrappers.

use crate::{codes, text, verdicts};
use serde::Deserialize;
use serde_json::{Value, json};
use validate_core::rules::{Wrapper, WrapperMut};
use validate_core::{Validate, from_json};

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
