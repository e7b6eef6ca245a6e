//! One report of every fault in JSON, and the decoder's options.

use crate::{codes, text};
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use validate_core::{Coerce, Decoder, Issue, Valid, Validate, from_json, from_value};

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(rename_all = "camelCase")]
struct Signup {
    #[validate(trim, min = 3, max = 20, pattern = "^[a-z0-9_]+$")]
    user_name: String,
    #[validate(min = 18, max = 120)]
    age: u8,
    #[serde(default)]
    #[validate(max = 2, each(min = 1))]
    tags: Vec<String>,
    address: Option<Address>,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(deny_unknown_fields)]
struct Address {
    #[serde(alias = "postcode")]
    #[validate(len = 5)]
    zip: String,
}

fn signup(input: &str) -> Result<Signup, validate_core::Report> {
    let result = from_json(input);
    if let Ok(value) = serde_json::from_str::<Value>(input) {
        assert_eq!(from_value(value), result);
    }
    result
}

#[test]
fn types_missing_fields_and_rules_together() {
    let report = signup(r#"{"userName": " al ", "age": "old", "tags": ["a", ""], "address": {}}"#);
    let expected = "userName: must be at least 3 characters long\nage: must be an integer, not a string\ntags[1]: must not be empty\naddress.zip: is required";
    assert_eq!(text(report), expected);
    assert_eq!(signup(r#"{"userName": " ada ", "age": 18, "other": 1}"#).unwrap().user_name, "ada");
}

#[test]
fn a_company_with_four_faults() {
    #[derive(Deserialize, Validate)]
    struct Company {
        employees: Vec<Person>,
    }
    #[derive(Deserialize, Validate)]
    #[serde(rename_all = "camelCase")]
    struct Person {
        name: String,
        born: chrono::NaiveDate,
        num_children: u8,
        address: Option<Place>,
        spouse: Option<Box<Person>>,
    }
    #[derive(Deserialize, Validate)]
    struct Place {
        city: String,
        country: String,
    }
    let spouse = json!({"name": 23, "born": "1990-01-01", "numChildren": 0});
    let company = json!({"employees": [
        {"name": "a", "born": 1990, "numChildren": 1},
        {"name": "b", "born": "1990-01-01", "numChildren": null, "address": {"city": "c"}, "spouse": spouse},
    ]});
    let expected = [
        "/employees/0/born invalid_type",
        "/employees/1/numChildren invalid_type",
        "/employees/1/address/country missing",
        "/employees/1/spouse/name invalid_type",
    ];
    assert_eq!(codes(from_json::<Company>(company.to_string())), expected);
}

#[test]
fn numbers_out_of_range_are_too_large_or_too_small() {
    assert_eq!(
        text(from_json::<Vec<u8>>("[300, -1, 1.5, 1e400, 18446744073709551616, 255]")),
        "[0]: must be at most 255\n[1]: must be at least 0\n\
        [2]: must be an integer, not a decimal number\n[3]: must be at most 255\n[4]: must be at most 255"
    );
    assert_eq!(
        codes(from_json::<(u128, f64, char, [u8; 1])>(r#"[18446744073709551616, 1e400, "ab", []]"#)),
        ["/1 too_large", "/2 too_long", "/3 too_short"]
    );
}

#[test]
fn the_walk_keeps_its_place() {
    assert_eq!(
        codes(signup(r#"{"age": [1], "userName": {"a": []}, "address": 5}"#)),
        ["/userName invalid_type", "/age invalid_type", "/address invalid_type"]
    );
    assert_eq!(text(signup("[]")), "must be an object, not an array");
    assert_eq!(signup(r#"["ada", 20, [], null]"#).unwrap().age, 20);
    assert_eq!(codes(signup(r#"["ada", 2, [], ["1"]]"#)), ["/1 too_small", "/3/0 too_short"]);
}

#[test]
fn a_list_with_a_bad_item_still_has_its_rules() {
    assert_eq!(
        codes(signup(r#"{"userName": "ada", "age": 18, "tags": ["", 5, ""]}"#)),
        ["/tags too_long", "/tags/0 too_short", "/tags/1 invalid_type", "/tags/2 too_short"]
    );
    #[derive(Deserialize, Validate)]
    struct Scores(#[validate(keys(min = 2), each(trim, min = 1))] HashMap<String, String>);
    assert_eq!(
        codes(from_json::<Scores>(r#"{"cc": " ", "bb": 1, "a": "x"}"#)),
        ["/a too_short", "/bb invalid_type", "/cc too_short"]
    );
}

#[test]
fn unknown_and_repeated_fields_come_as_written() {
    let report = from_json::<Address>(r#"{"zz": 1, "zpi": 2, "zip": "1", "postcode": "2"}"#);
    let expected = "zip: must be exactly 5 characters long\npostcode: is given more than once\nzz: is not a known field\nzpi: is not a known field; did you mean \"zip\"?";
    assert_eq!(text(report), expected);
    // The first value is replaced before any rule sees it.
    assert_eq!(
        codes(from_json::<BTreeMap<String, Address>>(r#"{"a": {"zip": "1"}, "a": {"zip": "12345"}, "b": 1}"#)),
        ["/b invalid_type"]
    );
}

#[test]
fn paths_are_the_senders() {
    assert_eq!(codes(from_json::<Address>(r#"{"postcode": "1"}"#)), ["/postcode too_short"]);
    #[derive(Deserialize, Validate)]
    struct Tags(#[validate(each(min = 1))] BTreeSet<String>);
    assert_eq!(codes(from_json::<Tags>(r#"["z", "y", ""]"#)), ["/2 too_short"]);
}

#[test]
fn every_issue_has_its_position_in_characters() {
    let positions = |input: &str| -> Vec<_> {
        from_json::<Signup>(input).unwrap_err().iter().map(|issue| issue.location().unwrap().to_string()).collect()
    };
    assert_eq!(positions("{\"ä\": 0, \"userName\": \"a\",\r\n\"age\": 18}"), ["1:22"]);
    assert_eq!(positions("\n {\"age\": 1, \"address\": {\"x\": 1}}"), ["2:2", "2:10", "2:24", "2:25"]);
    assert_eq!(from_value::<u8>(json!("a")).unwrap_err().iter().next().unwrap().location(), None);
}

#[test]
fn bad_syntax_is_named_and_placed() {
    for (input, expected) in [
        (" \n", "2:1: the input is empty"),
        (r#"{"a":1}junk"#, "1:8: is not valid JSON: there is more text after the value"),
        ("{\n// hi\n}", "2:1: is not valid JSON: comments are not allowed"),
        ("[1, /* */ 2]", "1:5: is not valid JSON: comments are not allowed"),
        ("[1,\n]", "1:3: is not valid JSON: a trailing comma is not allowed"),
        ("{'a': 1}", "1:2: is not valid JSON: strings need double quotes, not single quotes"),
        (r#"{"a": "b"#, "1:9: is not valid JSON: the input ends too early"),
        (r#"["\d"]"#, r"1:3: is not valid JSON: this is no escape; a backslash itself is written `\\`"),
    ] {
        let report = from_json::<Value>(input).unwrap_err();
        assert_eq!((format!("{report:#}"), codes::<()>(Err(report))), (expected.into(), vec![" syntax".into()]));
    }
    assert_eq!(codes(from_json::<Vec<String>>(r#"["\ud800", 1]"#)), ["/0 encoding", "/1 invalid_type"]);
}

#[test]
fn valid_wraps_and_nests() {
    #[derive(Deserialize, Validate)]
    struct Outer {
        inner: Valid<Address>,
        n: u8,
    }
    assert_eq!(
        codes(from_json::<Valid<Signup>>(r#"{"userName": "a", "age": 1}"#)),
        ["/userName too_short", "/age too_small"]
    );
    assert_eq!(
        codes(from_json::<Outer>(r#"{"inner": {"zip": "1"}, "n": ""}"#)),
        ["/inner/zip too_short", "/n invalid_type"]
    );
    assert_eq!(
        codes(from_json::<Vec<Valid<Address>>>(r#"[{"zip": "1"}, {}]"#)),
        ["/0/zip too_short", "/1/zip missing"]
    );
    assert!(
        serde_json::from_str::<Valid<Address>>(r#"{"zip": "1"}"#)
            .unwrap_err()
            .to_string()
            .starts_with("zip: must be exactly")
    );
}

#[test]
fn whole_struct_rules_wait_only_for_their_own_struct() {
    #[derive(Deserialize, Validate)]
    #[validate(custom = |pair| pair.a < 9)]
    struct Pair {
        a: u8,
        #[validate(same_as = a, custom = |_| false, when(self.a == 0, min = 1))]
        b: u8,
    }
    assert_eq!(
        codes(from_json::<Vec<Pair>>(r#"[{"a": 1, "b": 2}, {"a": "x", "b": 2}]"#)),
        ["/0/b same_as", "/1/a invalid_type"]
    );
}

#[test]
fn strict_refuses_what_serde_lets_pass() {
    let strict = |input| codes(Decoder::new().strict().json::<Signup>(input));
    assert_eq!(strict(r#"{"userName": "ada", "agee": 1, "age": 1}"#), ["/age too_small", "/agee unknown_field"]);
    assert_eq!(strict(r#"["ada", 20, [], null]"#), [" invalid_type"]);
    assert!(strict(r#"{"userName": "ada", "age": 18}"#).is_empty());
    assert_eq!(
        codes(Decoder::new().strict().json::<HashMap<String, Value>>(r#"{"a": 1, "a": 2, "b": {"c": 1, "c": 2}}"#)),
        ["/a duplicate_field", "/b/c duplicate_field"]
    );
}

#[test]
fn coercion_loses_nothing() {
    let all = Decoder::new().coerce(Coerce::ALL);
    assert_eq!(
        all.json(r#"["76", "YES", 0, 23, "007", 1.10, 2.0, "1.5"]"#),
        Ok((76, true, false, "23".to_owned(), "007".to_owned(), "1.10".to_owned(), 2, 1.5))
    );
    assert_eq!(
        codes(all.json::<(u8, u8, bool, f64, String, u8)>(r#"["1.5", "300", 2, "NaN", null, ""]"#)),
        ["/0 invalid_type", "/1 too_large", "/2 invalid_type", "/3 invalid_type", "/4 invalid_type", "/5 invalid_type"]
    );
    assert_eq!(codes(Decoder::new().coerce(Coerce::BOOL).json::<(bool, u8)>(r#"["on", "1"]"#)), ["/1 invalid_type"]);

    #[derive(Debug, Deserialize, Validate)]
    struct Dates(#[validate(each(date))] Vec<String>, Vec<jiff::Timestamp>, chrono::NaiveDateTime);
    let dates = all
        .json::<Dates>(
            r#"[["2020/3/4", "20200304"], ["2020-03-04 10:00 UTC", "2020.03.04T11:00:00+0100"], "2020-03-04T10:00"]"#,
        )
        .unwrap();
    assert_eq!(
        format!("{dates:?}"),
        r#"Dates(["2020-03-04", "2020-03-04"], [2020-03-04T10:00:00Z, 2020-03-04T10:00:00Z], 2020-03-04T10:00:00)"#
    );
    assert_eq!(
        codes(all.json::<Dates>(r#"[["03/04/2020", "2020/2/30"], ["2020-03-04 10:00"], "2020-03-04"]"#)),
        ["/0/0 date", "/0/1 date", "/1/0 invalid_value", "/2 invalid_value"]
    );
}

#[test]
fn limits_say_which_was_reached() {
    let nested = |levels| "[".repeat(levels) + &"]".repeat(levels);
    assert!(from_json::<Value>(nested(128)).is_ok());
    assert_eq!(text(from_json::<Value>(nested(129))), "is nested more than 128 levels deep");
    assert_eq!(codes(Decoder::new().max_depth(2).json::<Value>(nested(3))), [" too_deep"]);
    assert_eq!(codes(Decoder::new().max_depth(2).value::<Value>(json!([[[]]]))), [" too_deep"]);
    assert!(Decoder::new().max_depth(200).json::<Value>(nested(200)).is_ok());
    assert_eq!(text(Decoder::new().max_bytes(2).json::<u8>("100")), "the input is larger than 2 bytes");
    let two = Decoder::new().max_issues(2);
    assert!(!two.json::<Vec<bool>>("[1, 2]").unwrap_err().is_truncated());
    assert!(
        text(two.json::<Vec<bool>>("[1, 2, 3]"))
            .ends_with("[1]: must be a boolean, not a number\nand more: stopped at the limit of 2 issues")
    );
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
