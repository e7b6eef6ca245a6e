//! `#[validate(debug)]`, held against the standard derive.

use secrecy::SecretString;
use std::collections::HashMap;
use validate_core::Validate;

/// Defines the types once with each derive, and compares what they print for the values.
macro_rules! as_the_standard_derive {
    ({ $($item:item)* } $($value:expr),*) => {{
        macro_rules! printed {
            ($attributes:meta, $setting:meta) => {{
                $(#[$attributes] #[$setting] $item)*
                [$(format!("{0:?} {0:#?} {0:02x?} {0:>12.1?}", $value)),*]
            }};
        }
        assert_eq!(printed!(derive(Validate), validate(debug)), printed!(derive(Debug), allow(dead_code)));
    }};
}

#[test]
#[allow(non_camel_case_types, reason = "a keyword is in lower case")]
fn without_secrets_it_prints_what_the_standard_derive_does() {
    as_the_standard_derive! {
        {
            struct Unit;
            struct Braces {}
            struct Parentheses();
            struct Pair(u8, f32);
            struct r#struct { r#type: Pair, next: Option<Box<Self>> }
            enum Never {}
            enum Shape { Point, r#loop(u8), Line(u8, Pair), Rectangle { r#in: u8, unit: Unit }, Bare {}, Not(Never) }
            struct Generic<'a, T: ?Sized, I: Iterator, const N: usize> where I::Item: Copy {
                text: &'a T,
                items: [I::Item; N],
            }
        }
        Unit, Braces {}, Parentheses(), Pair(200, 1.25),
        r#struct { r#type: Pair(1, 2.0), next: Some(r#struct { r#type: Pair(3, 4.0), next: None }.into()) },
        Shape::Point, Shape::r#loop(10), Shape::Line(1, Pair(2, 3.0)), Shape::Rectangle { r#in: 1, unit: Unit },
        Shape::Bare {}, None::<Never>,
        Generic::<str, std::ops::Range<u8>, 2> { text: "a\n", items: [1, 2] }
    }
}

#[test]
fn it_asks_no_more_of_a_type_parameter_than_debug() {
    #[derive(Debug)]
    struct Foreign;
    #[derive(Validate)]
    #[validate(debug)]
    #[serde(rename = "other", rename_all = "UPPERCASE")]
    struct Page<T> {
        item: T,
    }
    assert_eq!(format!("{:?}", Page { item: Foreign }), "Page { item: Foreign }");
}

#[test]
fn a_secret_field_is_starred_and_needs_no_debug() {
    struct Key;
    #[derive(Validate)]
    #[validate(debug)]
    enum Auth {
        Token(u8, #[validate(secret)] Key),
        Login {
            name: String,
            #[validate(secret)]
            password: Option<String>,
            #[validate(same_as = password)]
            again: Option<String>,
            pin: SecretString,
        },
    }
    assert_eq!(format!("{:#?}", Auth::Token(1, Key)), "Token(\n    1,\n    ********,\n)");
    let login = Auth::Login { name: "ada".into(), password: None, again: Some("hush".into()), pin: "hush".into() };
    assert_eq!(format!("{login:?}"), r#"Login { name: "ada", password: ********, again: ********, pin: ******** }"#);
}

#[derive(PartialEq, Validate)]
#[validate(debug, secret)]
struct Password(String);

#[test]
fn a_field_that_equals_a_secret_type_is_starred() {
    #[derive(Debug, PartialEq)]
    struct Typed(&'static str);
    impl PartialEq<Password> for Typed {
        fn eq(&self, other: &Password) -> bool {
            self.0 == other.0
        }
    }
    #[derive(Validate)]
    #[validate(debug)]
    struct Signup {
        password: Password,
        #[validate(eq = self.password)]
        again: Typed,
        #[validate(same_as = again)]
        once_more: Typed,
    }
    let signup = Signup { password: Password("hush".into()), again: Typed("hush"), once_more: Typed("hush") };
    assert_eq!(format!("{signup:?}"), "Signup { password: ********, again: ********, once_more: ******** }");
}

#[test]
fn a_field_is_starred_whole_if_its_own_debug_might_show_a_secret() {
    #[derive(Debug, Validate)]
    #[validate(context = u8)]
    struct Careless {
        #[validate(secret)]
        token: &'static str,
    }
    #[derive(Validate)]
    #[validate(debug)]
    struct Page<T>(T, #[validate(secret)] u8);
    #[derive(Debug, PartialEq, Eq, Hash)]
    struct Name;
    #[derive(Debug, Validate)]
    #[validate(secret)]
    struct Pin(u16);
    #[derive(Validate)]
    #[validate(debug, context = u8)]
    struct Config {
        careful: Option<Password>,
        careless: HashMap<Name, Vec<Careless>>,
        #[validate(skip)]
        skipped: Pin,
        open_page: Page<u8>,
        secret_page: Page<Pin>,
    }
    let config = Config {
        careful: Some(Password("hush".into())),
        careless: [(Name, vec![Careless { token: "hush" }])].into(),
        skipped: Pin(1234),
        open_page: Page(1, 2),
        secret_page: Page(Pin(1234), 2),
    };
    let expected = "Config { careful: Some(Password(********)), careless: ********, skipped: ********, \
        open_page: Page(1, ********), secret_page: ******** }";
    assert_eq!(format!("{config:?}"), expected);
}
