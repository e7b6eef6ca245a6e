//! Numbers and dates as browsers and hand-written URLs send them.

use rust_decimal::Decimal;
use serde::Deserialize;
use validate_core::{Decoder, FormState, Validate, from_query};

#[derive(Debug, Default, Deserialize, PartialEq, Validate)]
#[serde(default)]
struct Amounts {
    count: u64,
    small: Vec<i8>,
    ratio: f32,
}

#[derive(Debug, Deserialize, PartialEq, Validate)]
struct Flattened {
    #[serde(flatten)]
    amounts: Amounts,
}

fn messages(form: &FormState, name: &str) -> Vec<String> {
    form.field(name).issues().iter().map(|issue| issue.message().to_string()).collect()
}

#[test]
fn a_form_reads_a_whole_number_in_each_spelling_that_a_browser_lets_through() {
    // With `embedded_json`, the form is read from a tree.
    for decoder in [Decoder::new(), Decoder::new().embedded_json()] {
        for (text, count) in [("1.0", 1), ("1e3", 1000), ("2.50E1", 25), ("-0.0", 0), ("1e19", 10_u64.pow(19))] {
            let form = decoder.submission::<Flattened>(format!("count={text}&small=-2.0")).unwrap();
            assert_eq!(form.amounts, Amounts { count, small: vec![-2], ratio: 0.0 }, "{text}");
        }
        for text in ["1.5", "1e-1", "1.00000000000000000001"] {
            let form = decoder.submission::<Amounts>(format!("count={text}")).unwrap_err();
            assert_eq!(messages(&form, "count"), ["must be a whole number"], "{text}");
        }
        let form = decoder.submission::<Amounts>("small=1e3").unwrap_err();
        assert_eq!(messages(&form, "small[0]"), ["must be at most 127"]);
    }
    assert!(from_query::<Amounts>("count=1.0").is_err());
}

#[test]
fn text_that_an_f32_cannot_hold_is_too_large_and_not_infinity() {
    let codes = |report: validate_core::Report| Vec::from_iter(report.iter().map(|issue| issue.code().to_string()));
    assert_eq!(from_query::<Amounts>("ratio=1e39").map_err(codes), Err(vec!["too_large".into()]));
    assert_eq!(from_query::<Flattened>("ratio=-1e39").map_err(codes), Err(vec!["too_small".into()]));
    assert_eq!(
        Decoder::new().env_from::<Amounts>("A", [("A_RATIO", "1e39")]).map_err(codes),
        Err(vec!["too_large".into()])
    );
    assert_eq!(from_query::<Amounts>("ratio=3.4028235e38").unwrap().ratio, f32::MAX);
}

#[test]
fn a_decimal_must_be_a_number_and_its_input_is_required() {
    #[derive(Debug, Deserialize, Validate)]
    struct Price {
        #[allow(dead_code, reason = "only decoded")]
        amount: Decimal,
    }
    let form = Decoder::new().submission::<Price>("amount=abc").unwrap_err();
    assert_eq!(messages(&form, "amount"), ["must be a number"]);
    assert!(form.field("amount").attributes().contains(&("required", String::new())));
}

#[test]
fn an_offset_whose_plus_became_a_space_gets_a_hint() {
    #[derive(Debug, Deserialize, Validate)]
    #[allow(dead_code, reason = "only decoded")]
    struct Since {
        typed: Option<chrono::DateTime<chrono::FixedOffset>>,
        #[validate(date_time)]
        text: Option<String>,
    }
    let plain = "must be a date and time such as 2024-12-31T23:59:00Z";
    for name in ["typed", "text"] {
        let report = |text: &str| from_query::<Since>(format!("{name}={text}")).unwrap_err().to_string();
        assert_eq!(report("2024-05-01T10:00:00+05:30"), format!("{name}: {plain}; in a URL, write + as %2B"));
        assert_eq!(report("next+week"), format!("{name}: {plain}"));
        assert!(from_query::<Since>(format!("{name}=2024-05-01T10:00:00%2B05:30")).is_ok());
    }
}
