//! Faults that review and fuzzing have found, a test for each kind.

use crate::{codes, text};
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap};
use validate_core::schema::Keyword;
use validate_core::{
    Check, Decoder, Issue, Registry, Report, Schema, Valid, Validate, from_json, from_query, from_toml, from_yaml,
};

#[test]
fn an_argument_from_self_is_input_and_is_not_shown() {
    #[derive(Validate)]
    #[serde(rename_all = "camelCase")]
    struct Change {
        #[validate(secret)]
        old_password: String,
        #[validate(ne = self.old_password, not(max = 1), does_not_contain = self.old_password)]
        new: String,
        #[validate(eq = self.new.as_str(), message = "not {eq}")]
        again: String,
        start: u32,
        #[validate(gt = self.start, min = self.start * 2)]
        end: u32,
    }
    let change =
        Change { old_password: "hunter2".into(), new: "hunter2".into(), again: String::new(), start: 4711, end: 1 };
    let expected = "new: must not be the same as oldPassword\nnew: is not valid\nagain: not new\nend: must be greater than start\nend: is not valid";
    assert_eq!(text(change.validate()), expected);
    assert_eq!(
        codes(change.validate()),
        ["/new ne", "/new does_not_contain", "/again eq", "/end too_small", "/end too_small"]
    );
    let stored = json!(change.validate().unwrap_err()).to_string();
    assert!(!stored.contains("hunter2") && !stored.contains("4711") && !stored.contains("9422"), "{stored}");
}

#[test]
fn secrets_stay_hidden_behind_opaque_fields_in_keys_and_under_merges() {
    #[derive(Deserialize, Validate)]
    struct Db {
        #[validate(secret, min = 12)]
        password: String,
    }
    #[derive(Debug, PartialEq, Eq, Hash, Deserialize, Validate)]
    #[validate(secret, min = 12)]
    struct Token(String);
    #[derive(Deserialize, Validate)]
    struct With(#[serde(deserialize_with = "Deserialize::deserialize")] Token, #[validate(min = 1)] u8);
    #[derive(Deserialize, Validate)]
    struct Skipping(#[validate(skip)] Db, #[validate(min = 1)] u8);
    #[derive(Deserialize)]
    struct Manual(Db);
    impl Validate for Manual {
        fn check(&self, check: &Check<'_>) {
            check.nested(&self.0);
        }
    }
    #[derive(Deserialize, Validate)]
    struct Keyed(HashMap<Token, u8>);
    let decoder = Decoder::new().include_values();
    let reports: [Option<Report>; 6] = [
        decoder.json::<With>(r#"["hunter2", 0]"#).err(),
        decoder.json::<Skipping>(r#"[{"password": "hunter2"}, 0]"#).err(),
        decoder.json::<Manual>(r#"{"password": "hunter2"}"#).err(),
        decoder.json::<Keyed>(r#"{"hunter2": 1}"#).err(),
        decoder.json::<Keyed>(r#"{"hunter2-long-enough": 300}"#).err(),
        decoder.yaml::<Db>("{<<: {password: hunter2}, password: x}").err(),
    ];
    for report in reports.map(Option::unwrap) {
        let shown = format!("{report:?} {}", report.render());
        assert!(!shown.contains("hunter2"), "{shown}");
    }
}

#[test]
fn no_spelling_hides_a_validated_type() {
    #[derive(Validate)]
    #[allow(clippy::upper_case_acronyms, reason = "it looks like a constant")]
    struct SKU(#[validate(min = 3)] &'static str);
    #[derive(Debug, PartialEq, Eq, Hash)]
    struct Id;
    struct Never;
    impl Validate for Never {
        fn check(&self, check: &Check<'_>) {
            check.report(Issue::new("never"));
        }
    }
    type Wrapped = Option<Vec<HashMap<Id, Never>>>;
    type Name = &'static str;
    #[derive(Validate)]
    struct Outer((std::time::Instant, SKU), Wrapped, #[validate(min = 1)] Name);
    let outer = Outer((std::time::Instant::now(), SKU("")), Some(vec![[(Id, Never)].into()]), "");
    assert_eq!(codes(outer.validate()), ["/0/1 too_short", "/1/0/Id never", "/2 too_short"]);
}

#[test]
fn a_hand_written_impl_that_reads_a_helper_has_the_last_word() {
    #[derive(Validate)]
    struct Server {
        host: String,
        port: u16,
    }
    impl<'de> Deserialize<'de> for Server {
        fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            #[derive(Deserialize)]
            struct Raw {
                host: String,
                port: Option<String>,
            }
            Raw::deserialize(input).map(|raw| Self { host: raw.host, port: raw.port.map_or(80, |_| 81) })
        }
    }
    #[derive(Deserialize, Validate)]
    struct Flat {
        #[serde(flatten)]
        all: BTreeMap<String, Server>,
    }
    assert_eq!(
        codes(from_json::<Vec<Server>>(r#"[{"host": 1, "port": "80"}, {"host": ""}]"#)),
        ["/0/host invalid_type"]
    );
    assert!(from_toml::<Flat>("[a]\nhost = 'h'\nport = '80'").is_ok() && from_yaml::<Flat>("a: {host: h}").is_ok());
}

#[test]
fn a_conversion_that_refuses_counts_in_every_choice() {
    #[derive(Deserialize, Validate)]
    #[serde(try_from = "u8")]
    struct Even(u8);
    impl TryFrom<u8> for Even {
        type Error = &'static str;
        fn try_from(number: u8) -> Result<Self, Self::Error> {
            if number.is_multiple_of(2) { Ok(Self(number)) } else { Err("odd") }
        }
    }
    #[derive(Deserialize, Validate)]
    struct Inner {
        #[validate(min = 1)]
        v: u8,
        even: Even,
    }
    #[derive(Deserialize, Validate)]
    struct Outer {
        #[serde(flatten)]
        inner: Option<Valid<Inner>>,
        n: u8,
    }
    for input in [r#"{"v": 1, "even": 1, "n": ""}"#, r#"{"v": 0, "even": 2, "n": ""}"#] {
        assert_eq!(codes(from_json::<Outer>(input)), ["/n invalid_type"]);
    }
    #[derive(Deserialize, Validate)]
    #[serde(untagged)]
    enum Either {
        Even(Even),
        Text(String),
    }
    assert!(matches!(&from_query::<BTreeMap<String, Either>>("a=3").unwrap()["a"], Either::Text(text) if text == "3"));

    #[derive(Deserialize, Validate)]
    #[serde(from = "&str")]
    struct Borrowed(#[validate(min = 1)] usize);
    impl From<&str> for Borrowed {
        fn from(text: &str) -> Self {
            Self(text.len())
        }
    }
    assert_eq!(codes(from_json::<Vec<Borrowed>>(r#"["", 1]"#)), ["/0 too_small", "/1 invalid_type"]);
}

#[test]
fn a_fields_own_bounds_hold_where_its_value_is_refused() {
    #[derive(Deserialize, Validate)]
    struct Bounded(#[validate(min = 1, max = 99)] Option<u8>, #[validate(min = 2)] BTreeMap<String, u8>);
    let expected = "[0]: must be at most 99\n[1]: must have at least 2 items\n[1].a: must be an integer, not a string";
    assert_eq!(text(from_json::<Bounded>(r#"[300, {"a": ""}]"#)), expected);
    assert!(text(from_json::<Bounded>("[-1, {}]")).starts_with("[0]: must be at least 1\n"));
}

#[test]
fn the_export_takes_what_decodes() {
    #[derive(Deserialize, Validate)]
    enum External {
        A { x: u8 },
        B { y: u8 },
    }
    #[derive(Deserialize)]
    struct Cents(i64);
    impl validate_core::rules::Numeric for Cents {
        fn to_number(&self) -> validate_core::Number {
            validate_core::Number::decimal(self.0.into(), 2)
        }
    }
    #[derive(Deserialize, Validate)]
    #[serde(tag = "t")]
    enum Tagged {
        Enum(External),
        Map(#[validate(max = 1, keys(min = 2))] BTreeMap<String, u8>),
        Price {
            #[validate(max = 10)]
            cents: Cents,
        },
    }
    let exported = jsonschema::validator_for(&Schema::of::<Tagged>().to_json_schema()).unwrap();
    for value in
        [json!({"t": "Enum", "A": {"x": 1}}), json!({"t": "Map", "ab": 1}), json!({"t": "Price", "cents": 500})]
    {
        assert!(validate_core::from_value::<Tagged>(&value).is_ok() && exported.is_valid(&value), "{value}");
    }
}

#[test]
fn issues_say_what_to_set_and_which_keyword_refused() {
    #[derive(Deserialize, Validate)]
    struct Config {
        db: BTreeMap<String, Value>,
    }
    assert_eq!(text(Decoder::new().env_from::<Config>("APP", [("", ""); 0])), "db: is required (APP_DB__*)");
    let mut registry = Registry::new();
    registry.add_keyword("never", Keyword::data().check(|(), _, _| false));
    assert_eq!(text(registry.load(&json!({"never": 1})).unwrap().validate(&json!(1))), "must satisfy never");
}

#[test]
fn an_adjacent_tag_may_be_written_as_any_unit_variant() {
    #[derive(Debug, Deserialize, Validate)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        Unit,
        New(#[validate(min = 1)] u8),
    }
    // A recursive untagged enum has the form checked before serde is asked.
    #[derive(Debug, Deserialize, Validate)]
    #[serde(untagged)]
    enum Nested {
        List(Vec<Nested>),
        Item(Adjacent),
    }
    assert!(from_json::<(Adjacent, Nested)>(r#"[{"t": {"Unit": null}}, [{"t": {"New": null}, "c": 1}]]"#).is_ok());
    assert_eq!(
        codes(from_json::<Vec<Adjacent>>(r#"[{"t": {"New": null}, "c": 0}, {"t": {"Unit": 1}}]"#)),
        ["/0/c too_small", "/1/t invalid_type"]
    );
}

#[test]
fn a_lenient_key_is_refused_where_serde_json_refuses_it() {
    #[derive(PartialEq, Eq, PartialOrd, Ord, Validate)]
    struct Lenient(Option<u8>);
    impl<'de> Deserialize<'de> for Lenient {
        fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            Ok(Self(u8::deserialize(input).ok()))
        }
    }
    type Map = std::collections::BTreeMap<Lenient, u8>;
    for key in ["a", "300", "-1", "1.5", "", "7"] {
        let json = format!(r#"{{"{key}": 1}}"#);
        assert_eq!(from_json::<Map>(&json).is_ok(), serde_json::from_str::<Map>(&json).is_ok(), "{key}");
    }
}

#[test]
fn a_decoded_value_is_dropped_once_however_decoding_ends() {
    use std::cell::Cell;
    use std::task::{Context, Waker};

    thread_local!(static ALIVE: Cell<i32> = const { Cell::new(0) });

    struct Counted;

    impl<'de> Deserialize<'de> for Counted {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            bool::deserialize(deserializer)?;
            ALIVE.set(ALIVE.get() + 1);
            Ok(Self)
        }
    }

    impl Drop for Counted {
        fn drop(&mut self) {
            ALIVE.set(ALIVE.get() - 1);
        }
    }

    fn panics_at_nine(number: &u8) -> Result<(), Issue> {
        assert_ne!(*number, 9);
        Ok(())
    }

    #[derive(Deserialize, Validate)]
    struct Inner {
        #[allow(dead_code, reason = "only its drop matters")]
        counted: Counted,
        #[validate(min = 1, custom = panics_at_nine, sanitize = |number: &mut u8| assert_ne!(*number, 8))]
        number: u8,
    }

    #[derive(Deserialize, Validate)]
    struct Outer {
        items: Vec<Inner>,
    }

    let ways: [fn(&str) -> bool; 3] = [
        |text| from_json::<Outer>(text).is_ok(),
        |text| Decoder::new().strict().json::<Outer>(text).is_ok(),
        |text| {
            let decoder = Decoder::new();
            let future = std::pin::pin!(decoder.json_async::<Outer>(text));
            matches!(future.poll(&mut Context::from_waker(Waker::noop())), std::task::Poll::Ready(Ok(_)))
        },
    ];
    // `None` stands for a panic. An item of the wrong type after the first has the walk decode that one.
    let cases = [
        ("1}]}", Some(true)),
        ("0}]}", Some(false)),
        ("1}]} more", Some(false)),
        ("1}, 5]}", Some(false)),
        ("8}]}", None),
        ("9}]}", None),
        ("9}, 5]}", None),
    ];
    for way in ways {
        for (end, verdict) in cases {
            let text = format!(r#"{{"items": [{{"counted": true, "number": {end}"#);
            assert_eq!(std::panic::catch_unwind(|| way(&text)).ok(), verdict, "{text}");
            assert_eq!(ALIVE.get(), 0, "{text}");
        }
    }
}

#[test]
fn a_deserializer_that_passes_over_its_own_error_is_refused() {
    use serde::de::{DeserializeSeed, SeqAccess, value::SeqAccessDeserializer};

    /// A list of JSON texts, which ends without an error at the first one that is malformed.
    struct Lenient(std::slice::Iter<'static, &'static str>);

    impl SeqAccess<'static> for Lenient {
        type Error = serde_json::Error;

        fn next_element_seed<S: DeserializeSeed<'static>>(&mut self, seed: S) -> Result<Option<S::Value>, Self::Error> {
            Ok(self.0.next().and_then(|text| seed.deserialize(&mut serde_json::Deserializer::from_str(text)).ok()))
        }
    }

    let read = |texts: &'static [&'static str]| {
        validate_core::from_deserializer::<Vec<Vec<u8>>>(SeqAccessDeserializer::new(Lenient(texts.iter())))
    };
    assert_eq!(read(&["[1]", "[2]"]).unwrap(), [[1], [2]]);
    assert_eq!(read(&["[1]", "[2,"]).unwrap_err().iter().map(Issue::code).collect::<Vec<_>>(), ["syntax"]);
}

#[test]
fn a_location_is_right_at_any_distance_into_the_text() {
    #[derive(Debug, Deserialize, Validate)]
    struct Note {
        #[allow(dead_code, reason = "it only moves the next field")]
        text: String,
        #[validate(min = 1)]
        count: u8,
    }

    for length in [0, 1, 240, 250, 256, 65_510, 65_520, 65_536, 70_000] {
        for (letter, line_end) in [("a", ""), ("é", ""), ("a", "\n"), ("語", "\r\n"), ("a", "\r")] {
            let text = format!(r#"{{{}"text":"{}","count":0}}"#, line_end.repeat(length), letter.repeat(length));
            let report = from_json::<Note>(text).unwrap_err();
            let location = report.iter().next().unwrap().location().unwrap();
            let expected =
                if line_end.is_empty() || length == 0 { (1, length + 20) } else { (length + 1, length + 19) };
            assert_eq!((location.line(), location.column()), expected, "{length} of {letter} and {line_end:?}");
        }
    }
}

#[test]
fn a_fault_that_a_parser_hid_is_not_blamed_on_the_last_value() {
    fn lenient<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u8>, D::Error> {
        Ok(u8::deserialize(input).ok())
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Body {
        #[serde(deserialize_with = "lenient")]
        #[validate(max = 9)]
        count: Option<u8>,
    }

    let report = from_json::<Body>(r#"{"count": "\ud800", "other": {"key": 1}}"#).unwrap_err();
    assert_eq!(report.to_string(), "is not a valid value");
}
