//! Each built-in rule, passing, failing and at its boundary.

use crate::{codes, text, verdicts};
use rust_decimal::Decimal;
use serde_json::{Value, json};
use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::{Arc, LazyLock};
use std::time::Duration;
use validate_core::rules::{self, Collection, Numeric, Text};
use validate_core::{Number, Valid, Validate, partition};

#[test]
fn bounds_on_numbers() {
    verdicts!(#[validate(min = 1, max = 10)] u8: 0 => "must be at least 1", 1 => "", 10 => "", 11 => "must be at most 10");
    verdicts!(#[validate(gt = 1, lt = 3)] i32: 1 => "must be greater than 1", 2 => "", 3 => "must be less than 3");
    verdicts!(#[validate(min = 10, max = 20)] u128: 9 => "must be at least 10", 20 => "", u128::MAX => "must be at most 20");
    verdicts!(#[validate(max = 5_000_000_000)] i64: 5_000_000_000 => "", 5_000_000_001 => "must be at most 5000000000");
    verdicts!(#[validate(max = 5 * 1_000_000_000)] u64: 5_000_000_000 => "", 5_000_000_001 => "must be at most 5000000000");
    verdicts!(#[validate(max = 18_446_744_073_709_551_614)] u64: u64::MAX - 1 => "", u64::MAX => "must be at most 18446744073709551614");
    verdicts!(#[validate(lt = u128::MAX)] u128: u128::MAX - 1 => "", u128::MAX => format!("must be less than {}", u128::MAX));
    verdicts!(#[validate(min = -90)] f32: -90.0 => "", -91.0 => "must be at least -90");
    verdicts!(#[validate(max = 0.1)] f32: 0.1 => "", 0.100_001 => "must be at most 0.1");
    verdicts!(#[validate(min = 1, max = 2)] f32: f32::NAN => "must be at least 1\nmust be at most 2");
    verdicts!(#[validate(min = 1.5)] u8: 1 => "must be at least 1.5", 2 => "");
    verdicts!(#[validate(max = 9_007_199_254_740_992.0)] u64: 9_007_199_254_740_993 => "must be at most 9007199254740992");
    verdicts!(#[validate(min = 2)] std::num::NonZeroU8: 1.try_into().unwrap() => "must be at least 2");
}

#[test]
fn a_bound_is_any_expression() {
    const LIMIT: u64 = 2;
    fn limit() -> u8 {
        2
    }
    verdicts!(#[validate(max = LIMIT)] String: "ab".into() => "", "abc".into() => "must be at most 2 characters long");
    verdicts!(#[validate(min = limit() + 1)] f64: 3.0 => "", 2.5 => "must be at least 3");
}

#[test]
fn bounds_on_other_ordered_types() {
    verdicts!(#[validate(min = 'a', max = 'f')] char: 'f' => "", 'g' => "must be at most f");
    verdicts!(#[validate(min = Duration::from_secs(1))] Option<Duration>: Some(Duration::from_secs(1)) => "", Some(Duration::ZERO) => "must be at least 1s");
    verdicts!(#[validate(min = 0.01)] Decimal: Decimal::new(10, 3) => "", Decimal::new(9, 3) => "must be at least 0.01");
    verdicts!(#[validate(lt = Decimal::new(150, 2), multiple_of = 0.25)] Decimal: Decimal::new(125, 2) => "", Decimal::new(15, 1) => "must be less than 1.50");
    let day = |day| chrono::NaiveDate::from_ymd_opt(2024, 1, day).unwrap();
    verdicts!(#[validate(gt = chrono::NaiveDate::from_ymd_opt(2024, 1, 2).unwrap())] chrono::NaiveDate: day(3) => "", day(2) => "must be after 2024-01-02");
    verdicts!(#[validate(max = jiff::civil::date(2024, 1, 2))] jiff::civil::Date: jiff::civil::date(2024, 1, 3) => "must not be after 2024-01-02");
    verdicts!(#[validate(min = time::Date::MAX)] time::Date: time::Date::MAX => "", time::Date::MIN => "must not be before 9999-12-31");
    verdicts!(#[validate(ne = uuid::Uuid::nil())] uuid::Uuid: uuid::Uuid::max() => "", uuid::Uuid::nil() => "must not be \"00000000-0000-0000-0000-000000000000\"");
    assert_eq!(rules::ordered::min(&'a', &'b').unwrap_err().code(), "too_small");
}

#[test]
fn bounds_on_lengths() {
    verdicts!(#[validate(min = 2, max = 2)] &'static str: "de" => "", "d" => "must be at least 2 characters long");
    verdicts!(#[validate(max = 3)] String: "äöü".into() => "", "äöüß".into() => "must be at most 3 characters long");
    verdicts!(#[validate(min = 1)] Box<str>: "a".into() => "", "".into() => "must not be empty");
    verdicts!(#[validate(gt = 1, lt = 3)] Cow<'static, str>: "a".into() => "must be at least 2 characters long", "abc".into() => "must be at most 2 characters long");
    verdicts!(#[validate(len = 1)] Vec<u8>: vec![] => "must have exactly 1 item", vec![1] => "", vec![1, 2] => "must have exactly 1 item");
    verdicts!(#[validate(max = 1)] HashMap<u8, u8>: [(1, 1)].into() => "", [(1, 1), (2, 2)].into() => "must have at most 1 item");
    verdicts!(#[validate(min = 2)] Arc<[u8]>: [1].into() => "must have at least 2 items");
    verdicts!(#[validate(max = 1)] indexmap::IndexMap<u8, u8>: [(1, 1), (2, 2)].into() => "must have at most 1 item");
    verdicts!(#[validate(each(min = 1))] smallvec::SmallVec<[u8; 2]>: [1, 0].into() => "[1]: must be at least 1");
    verdicts!(#[validate(bytes(max = 2))] String: "ä".into() => "", "äa".into() => "must be at most 2 bytes long");
    verdicts!(#[validate(utf16(len = 2))] String: "😀".into() => "", "ä".into() => "must be exactly 2 UTF-16 code units long");
    verdicts!(#[validate(graphemes(max = 1))] String: "e\u{301}".into() => "", "ee".into() => "must be at most 1 character long");
    assert_eq!(
        [rules::len("a", 2), rules::len("abc", 2)].map(|result| result.unwrap_err().code().to_owned()),
        ["too_short", "too_long"]
    );
}

#[test]
fn json_values_are_measured_by_what_they_hold() {
    verdicts!(#[validate(min = 2)] Value: json!(1) => "must be at least 2", json!("a") => "must be at least 2 characters long",
        json!([1]) => "must have at least 2 items", json!({"a": 1, "b": 2}) => "", json!(null) => "");
}

#[test]
fn equality() {
    #[derive(PartialEq, Validate)]
    #[serde(rename_all = "lowercase")]
    enum Colour {
        Red,
        Blue,
    }
    const SIZES: &[&str] = &["small", "large"];
    verdicts!(#[validate(eq = true)] bool: true => "", false => "must be true");
    verdicts!(#[validate(eq = 1)] f64: 1.0 => "", 1.5 => "must be 1");
    verdicts!(#[validate(ne = "root")] String: "ada".into() => "", "root".into() => "must not be \"root\"");
    verdicts!(#[validate(one_of = [1, 2.5])] f32: 2.5 => "", 2.0 => "must be one of 1, 2.5");
    verdicts!(#[validate(one_of = SIZES)] Option<String>: None => "", Some("lagre".into()) => r#"must be one of "small", "large"; did you mean "large"?"#);
    verdicts!(#[validate(none_of = [Colour::Red])] Colour: Colour::Blue => "", Colour::Red => "must not be one of \"red\"");
    assert!(rules::one_of(&2, &[1, 2]).is_ok() && rules::none_of(&2, &[1, 2]).is_err());
    assert!(rules::eq(&'a', &'a').is_ok() && rules::ne(&'a', &'a').is_err());
}

#[test]
fn numbers() {
    verdicts!(#[validate(multiple_of = 0.01)] f64: 19.99 => "", 0.0 => "", -1e300 => "", 19.999 => "must be a multiple of 0.01", f64::INFINITY => "must be a multiple of 0.01");
    verdicts!(#[validate(multiple_of = 0.01)] f32: 19.99 => "");
    verdicts!(#[validate(multiple_of = 5)] i128: -10 => "", i128::MIN => "must be a multiple of 5");
    verdicts!(#[validate(finite)] f64: f64::MAX => "", f64::NAN => "must be a finite number", f64::NEG_INFINITY => "must be a finite number");
}

#[test]
fn presence() {
    verdicts!(#[validate(required)] Option<u8>: Some(0) => "", None => "is required");
    verdicts!(#[validate(required)] Option<Option<u8>>: Some(None) => "is required");
    verdicts!(#[validate(absent)] Option<Option<u8>>: None => "", Some(None) => "must not be given");
    verdicts!(#[validate(min = 2)] Option<Option<String>>: None => "", Some(None) => "", Some(Some("x".into())) => "must be at least 2 characters long");
    type Deep = Option<Box<Option<Arc<Option<u8>>>>>;
    verdicts!(#[validate(min = 2)] Deep: Some(Box::new(Some(Arc::new(Some(1))))) => "must be at least 2");
}

#[test]
fn uniqueness_for_few_and_for_many() {
    #[derive(PartialEq)]
    struct OnlyEqual(u8);
    const REPEATED: &str = "must not contain duplicates";
    verdicts!(#[validate(unique)] Vec<u32>: vec![] => "", vec![1, 2, 1] => REPEATED, (0..999).collect() => "", (0..999).chain([5]).collect() => REPEATED);
    verdicts!(#[validate(unique)] Vec<f64>: vec![0.0, -0.0] => REPEATED, (0..99).map(f64::from).chain([f64::NAN]).collect() => "");
    verdicts!(#[validate(unique)] Vec<Value>: (0..99).map(Value::from).chain([json!(5)]).collect() => REPEATED);
    verdicts!(#[validate(unique)] Vec<OnlyEqual>: vec![OnlyEqual(1), OnlyEqual(2)] => "", vec![OnlyEqual(1), OnlyEqual(1)] => REPEATED);
}

#[test]
fn text_rules() {
    verdicts!(#[validate(contains = "b", starts_with = 'a', ends_with = "c")] &'static str: "abc" => "",
        "" => "must contain \"b\"\nmust start with \"a\"\nmust end with \"c\"");
    verdicts!(#[validate(does_not_contain = "b")] &'static str: "a" => "", "b" => "must not contain \"b\"");
    verdicts!(#[validate(not_blank)] &'static str: " a" => "", "" => "must not be blank", " \u{3000}\n" => "must not be blank");
    verdicts!(#[validate(ascii)] &'static str: "\x7f" => "", "\u{80}" => "must contain only ASCII characters");
    verdicts!(#[validate(alphanumeric)] &'static str: "aä1" => "", "" => "", "a_" => "must contain only letters and digits");
    verdicts!(#[validate(no_control)] &'static str: "a b" => "", "a\n" => "must not contain control characters");
    verdicts!(#[validate(starts_with = "https")] url::Url: "http://example.com".parse().unwrap() => "must start with \"https\"");
}

#[test]
fn patterns_mean_what_they_mean_in_json_schema() {
    static DIGIT: LazyLock<regex::Regex> = LazyLock::new(|| regex::Regex::new(r"\d").unwrap());
    verdicts!(#[validate(pattern = "b")] &'static str: "abc" => "", "ac" => "must match the pattern b");
    verdicts!(#[validate(pattern = r"^\d+$")] &'static str: "12" => "", "١٢" => r"must match the pattern ^\d+$", "12\n" => r"must match the pattern ^\d+$");
    verdicts!(#[validate(pattern = r"\w")] &'static str: "ä" => r"must match the pattern \w");
    verdicts!(#[validate(pattern = r"\bfoo")] &'static str: "äfoo" => "", "afoo" => r"must match the pattern \bfoo");
    verdicts!(#[validate(pattern = r"^\p{L}{1,255}$")] &'static str: "ä" => "");
    verdicts!(#[validate(pattern = "^.$")] &'static str: "😀" => "", "\r" => "must match the pattern ^.$");
    verdicts!(#[validate(pattern = DIGIT)] &'static str: "١" => "", "a" => r"must match the pattern \d");
    verdicts!(#[validate(pattern = "a", pattern = "b")] &'static str: "" => "must match the pattern a\nmust match the pattern b");
}

#[test]
fn structure() {
    verdicts!(#[validate(each(each(min = 1)))] Option<Vec<Vec<Option<u8>>>>: Some(vec![vec![None], vec![Some(1), Some(0)]]) => "[1][1]: must be at least 1");
    verdicts!(#[validate(keys(min = 2), each(max = 1))] BTreeMap<String, u8>: [("a".into(), 2)].into() => "a: key must be at least 2 characters long\na: must be at most 1");
    verdicts!(#[validate(any(email, all(min = 3, ascii)))] Option<&'static str>: None => "", Some("a@b.example") => "", Some("abc") => "", Some("äöü") => "must match one of the allowed forms");
    verdicts!(#[validate(not(min = 2, max = 3))] Option<u8>: None => "", Some(1) => "", Some(2) => "is not allowed", Some(4) => "");
    verdicts!(#[validate(any(absent, min = 2))] Option<u8>: None => "", Some(1) => "must match one of the allowed forms");
}

#[test]
fn message_and_code_apply_to_their_own_attribute() {
    #[derive(Validate)]
    struct Form {
        #[validate(min = 2, max = 3, message = "{min} to {max} {{letters}}", code = "size")]
        #[validate(ascii)]
        name: String,
        #[validate(each(min = 1, message = "no blanks"))]
        tags: Vec<String>,
    }
    let form = Form { name: "ä".into(), tags: vec![String::new()] };
    assert_eq!(
        text(form.validate()),
        "name: 2 to 3 {letters}\nname: must contain only ASCII characters\ntags[0]: no blanks"
    );
    assert_eq!(codes(form.validate()), ["/name size", "/name ascii", "/tags/0 too_short"]);
}

#[test]
fn rules_across_fields() {
    #[derive(Validate)]
    #[serde(rename_all = "camelCase")]
    struct Form {
        new_password: Option<String>,
        #[validate(required, same_as = new_password)]
        again: Option<String>,
        ships: bool,
        #[validate(when(self.ships, required, min = 2))]
        street: Option<String>,
    }
    let some = |text: &str| Some(text.to_owned());
    let form = Form { new_password: some("x"), again: some("y"), ships: false, street: None };
    assert_eq!(text(form.validate()), "again: must be the same as newPassword");
    let form = Form { again: some("x"), ships: true, ..form };
    assert_eq!(text(form.validate()), "street: is required when ships is true");

    #[derive(Validate)]
    enum Range {
        Closed(u8, #[validate(min = 1, same_as = 0)] u8),
        Open,
    }
    assert_eq!(codes(Range::Closed(1, 2).validate()), ["/Closed/1 same_as"]);
}

#[test]
fn sanitizers_run_in_order_and_at_any_depth() {
    #[derive(Debug, PartialEq, Eq, Hash, Validate)]
    #[validate(trim, uppercase)]
    struct Code(String);

    #[derive(Debug, PartialEq, Validate)]
    struct Form {
        #[validate(trim, lowercase, min = 1)]
        name: Box<str>,
        #[validate(trim, empty_as_none)]
        note: Option<Option<String>>,
        #[validate(each(trim), sanitize = Vec::dedup)]
        tags: Vec<String>,
        #[validate(sanitize = |n| *n = (*n).min(9))]
        level: Option<u8>,
        codes: HashSet<Code>,
    }
    let form = |name: &str, note, tags: &[&str], level, code: &str| Form {
        name: name.into(),
        note: Some(note),
        tags: tags.iter().map(|&tag| tag.into()).collect(),
        level: Some(level),
        codes: [Code(code.into())].into(),
    };
    let dirty = form(" ÄDA ", Some(" ".into()), &["a", " a"], 12, " de ");
    assert_eq!(Valid::new(dirty).unwrap().into_inner(), form("äda", None, &["a"], 9, "DE"));
    assert_eq!(text(Valid::new(form(" ", None, &[], 0, ""))), "name: must not be empty");
}

#[test]
fn partition_keeps_the_good_items() {
    #[derive(Debug, PartialEq, Validate)]
    struct Item(#[validate(trim, min = 1)] String);
    let outcome = partition([" a", " ", "b"].map(|text| Item(text.into())));
    assert_eq!(outcome.valid(), [Item("a".into()), Item("b".into())]);
    assert_eq!((outcome.rejected(), outcome.report().to_string()), (&[1][..], "[1]: must not be empty".into()));

    let outcome = partition((0..2000).map(|_| Item(String::new())).chain([Item("last".into())]));
    assert_eq!((outcome.valid().len(), outcome.rejected().len(), outcome.report().len()), (1, 2000, 1000));
    assert!(outcome.report().is_truncated());
}

#[test]
fn own_types_join_through_one_trait() {
    struct Name(String);
    impl Text for Name {
        fn as_text(&self) -> &str {
            &self.0
        }
    }
    struct Cents(i64);
    impl Numeric for Cents {
        fn to_number(&self) -> Number {
            Number::decimal(self.0.into(), 2)
        }
    }
    struct Pair<T>(T, T);
    impl<T> Collection for Pair<T> {
        type Item = T;
        fn items(&self) -> impl Iterator<Item = &T> {
            [&self.0, &self.1].into_iter()
        }
        fn edit_items(&mut self, edit: impl FnMut(&mut T)) {
            [&mut self.0, &mut self.1].into_iter().for_each(edit);
        }
    }
    #[derive(Validate)]
    struct Positive(#[validate(min = 1)] u8);

    verdicts!(#[validate(min = 2, email)] Name: Name("a".into()) => "must be at least 2 characters long\nmust be a valid email address");
    verdicts!(#[validate(min = 0.5)] Cents: Cents(50) => "", Cents(49) => "must be at least 0.5");
    verdicts!(#[validate(unique, each(max = 1))] Pair<u8>: Pair(2, 2) => "must not contain duplicates\n[0]: must be at most 1\n[1]: must be at most 1");
    verdicts!(#[validate(len = 2)] Pair<Positive>: Pair(Positive(1), Positive(0)) => "[1]: must be at least 1");
}

#[test]
fn a_long_list_of_choices_is_shortened_in_the_message_alone() {
    static CHOICES: std::sync::LazyLock<Vec<String>> =
        std::sync::LazyLock::new(|| (1..=30).map(|number| format!("zone{number}")).collect());
    #[derive(serde::Deserialize, Validate)]
    struct Place {
        #[validate(one_of = CHOICES)]
        zone: String,
        #[validate(none_of = CHOICES)]
        other: String,
    }
    let few = r#""zone1", "zone2", "zone3", "zone4", "zone5", … (+25)"#;
    let report = Place { zone: "zoen27".into(), other: "zone30".into() }.validate().unwrap_err();
    assert_eq!(
        report.to_string(),
        format!("zone: must be one of {few}; did you mean \"zone27\"?\nother: must not be one of {few}")
    );
    let stored = serde_json::json!(report);
    assert_eq!(stored["issues"][0]["params"]["one_of"], serde_json::json!(*CHOICES));

    let restored = serde_json::from_value(stored).unwrap();
    let german = validate_core::Catalog::new().render(&restored, "de");
    assert!(german.starts_with(&format!("zone: muss einer dieser Werte sein: {few}; war")), "{german}");
    let loaded = validate_core::Schema::from_json_schema(&serde_json::json!({"enum": *CHOICES})).unwrap();
    assert_eq!(crate::text(loaded.validate(&"x".into())), format!("must be one of {few}"));
}
