//! We open no way into a type that it does not have itself, and take no type for another of its name.

use crate::text;
use serde_json::value::RawValue;
use validate_core::{Valid, Validate};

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

#[tokio::test]
async fn an_async_rule_runs_on_a_type_named_string() {
    struct String(u8);
    async fn is_odd(value: &String) -> bool {
        value.0 % 2 == 1
    }
    #[derive(Validate)]
    struct Holder {
        #[validate(custom_async = is_odd)]
        value: String,
    }
    assert_eq!(text(Holder { value: String(1) }.validate_async().await), "");
    assert_eq!(text(Holder { value: String(2) }.validate_async().await), "value: is not valid");
}

#[test]
fn a_raw_value_is_a_key_as_in_serde_json() {
    #[derive(serde::Deserialize)]
    struct Key(Box<RawValue>);
    struct Keys(Vec<String>);
    impl<'de> serde::Deserialize<'de> for Keys {
        fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            input.deserialize_map(Self(Vec::new()))
        }
    }
    impl<'de> serde::de::Visitor<'de> for Keys {
        type Value = Self;

        fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("a map")
        }

        fn visit_map<A: serde::de::MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
            while let Some((key, _)) = map.next_entry::<Key, u8>()? {
                self.0.push(key.0.get().into());
            }
            Ok(self)
        }
    }
    #[derive(serde::Deserialize, Validate)]
    struct Holder(Keys);

    let json = r#"{"a": 1, "b\"\\" : 2, "": 3}"#;
    assert_eq!(validate_core::from_json::<Holder>(json).unwrap().0.0, serde_json::from_str::<Keys>(json).unwrap().0);
}
