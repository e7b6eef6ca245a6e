//! A `Valid<T>` is built only as `T` itself can be, and stays valid when it is updated.

use crate::text;
use crate::unvalidated::Job;
use validate_core::{Valid, from_json};

mod library {
    #[derive(Debug, serde::Deserialize, validate_core::Validate)]
    #[serde(try_from = "String")]
    #[validate(min = 2)]
    pub struct Table(String);

    impl TryFrom<String> for Table {
        type Error = &'static str;

        fn try_from(name: String) -> Result<Self, &'static str> {
            if name.contains(';') { Err("not a name") } else { Ok(Self(name)) }
        }
    }

    #[derive(Debug, validate_core::Validate)]
    pub struct Even(u8);

    impl TryFrom<u8> for Even {
        type Error = ();

        fn try_from(number: u8) -> Result<Self, ()> {
            if number.is_multiple_of(2) { Ok(Self(number)) } else { Err(()) }
        }
    }
}

#[test]
fn parsing_goes_through_the_type_s_own_way_in() {
    assert_eq!(text("a; drop".parse::<Valid<library::Table>>()), "is not a valid value");
    assert_eq!(text("a".parse::<Valid<library::Table>>()), "must be at least 2 characters long");
    assert_eq!(text("users".parse::<Valid<library::Table>>()), "");
    assert_eq!(text("3".parse::<Valid<library::Even>>()), "is not a valid value");
    assert_eq!(text("4".parse::<Valid<library::Even>>()), "");
}

#[test]
fn an_update_is_sanitized_and_kept_only_if_it_passes() {
    let mut job = Valid::new(from_json::<Job>(r#"{"name": "a"}"#).unwrap()).unwrap();
    assert_eq!(Valid::update(&mut job, |job| job.name = " b ".into()), Ok(()));
    assert_eq!(text(Valid::update_with(&mut job, |job| job.name.clear(), &())), "name: must not be empty");
    assert_eq!(job.name, "b");
}
