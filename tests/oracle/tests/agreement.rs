//! Seeded properties, to be run with and without serde_json's features.

use fastrand::Rng;
use serde::Deserialize;
use serde_json::{Value, json};
use validate_core::{Coerce, Decoder, Schema, Unvalidated, Validate, from_deserializer};
use validate_oracle::{agree, agree_in_place, generate};

#[test]
fn value_and_verdict_are_those_of_serde_json() {
    let mut accepted = 0;
    for mut rng in (0..2000).map(Rng::with_seed) {
        let mut bytes = generate::value(&mut rng, 3).into_bytes();
        accepted += agree(&bytes);
        generate::damage(&mut rng, &mut bytes);
        agree(&bytes);
    }
    assert!(accepted > 6000, "{accepted}");
}

#[test]
fn a_value_is_read_in_place_as_it_is_from_a_tree() {
    let texts = (0..2000).map(|seed| generate::value(&mut Rng::with_seed(seed), 3).replace(r"\u0000", ""));
    let accepted: usize = texts.filter_map(|text| serde_json::from_str(&text).ok()).map(|it| agree_in_place(&it)).sum();
    assert!(accepted > 6000, "{accepted}");
}

#[test]
fn nesting_ends_after_128_levels_unless_it_is_passed_over() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    assert!(agree(nested(127).as_bytes()) > agree(nested(500).as_bytes()));
    assert_eq!([128, 129].map(|depth| validate_core::from_json::<Value>(nested(depth)).is_ok()), [true, false]);
}

#[test]
fn no_option_changes_a_number() {
    let decoders = [Decoder::new().strict(), Decoder::new().coerce(Coerce::ALL), Decoder::new().max_depth(9)];
    for mut rng in (0..3000).map(Rng::with_seed) {
        let text = generate::number(&mut rng);
        for decoder in &decoders {
            assert_eq!(decoder.json::<Value>(&text).ok(), serde_json::from_str(&text).ok(), "{text}");
            assert_eq!(decoder.json::<f64>(&text).ok(), serde_json::from_str(&text).ok(), "{text}");
            assert_eq!(decoder.json::<f32>(&text).ok(), serde_json::from_str(&text).ok(), "{text}");
        }
    }
}

#[cfg(feature = "arbitrary_precision")]
#[test]
fn a_decimal_keeps_every_digit_under_any_option() {
    #[derive(Debug, Deserialize, Validate)]
    struct Share(#[validate(max = 1)] rust_decimal::Decimal);
    for decoder in [Decoder::new(), Decoder::new().strict(), Decoder::new().coerce(Coerce::ALL)] {
        let digits = "1234567890.123456789012";
        assert_eq!(decoder.json::<rust_decimal::Decimal>(digits).unwrap().to_string(), digits);
        assert_eq!(decoder.json::<Share>("1.00000000000000000001").unwrap_err().to_string(), "must be at most 1");
    }
    let huge: Value = serde_json::from_str("1e999").unwrap();
    assert!(Schema::from_json_schema(&json!({"minimum": 0})).unwrap().is_valid(&huge));
    assert!(!Schema::from_json_schema(&json!({"maximum": 0})).unwrap().is_valid(&huge));
}

#[test]
fn a_number_is_a_number_from_a_deserializer_and_in_a_value() {
    #[derive(Debug, Deserialize, Validate)]
    struct Point {
        x: f64,
    }
    assert_eq!(from_deserializer::<Point>(&mut serde_json::Deserializer::from_str(r#"{"x": 1.5}"#)).unwrap().x, 1.5);
    assert!(Schema::from_json_schema(&json!({"type": "number", "minimum": 1})).unwrap().is_valid(&json!(1.5)));
}

/// With `raw_value`, a `Value` takes this key's text for JSON, in all of a program.
#[cfg(not(feature = "raw_value"))]
#[test]
fn no_feature_of_serde_json_is_turned_on_for_a_program() {
    let text = r#"{"$serde_json::private::RawValue":"[1]"}"#;
    assert_eq!(serde_json::from_str::<Value>(text).unwrap().to_string(), text);
    assert_eq!(validate_core::from_json::<Value>(text).unwrap().to_string(), text);
}

#[test]
fn unvalidated_input_keeps_every_digit_or_is_refused() {
    let decode = |text: &str| serde_json::from_str::<Unvalidated<Vec<u128>>>(text).unwrap().decode();
    assert_eq!(decode("[18446744073709551615]").unwrap(), [u64::MAX.into()]);
    let keeps_digits = cfg!(any(feature = "raw_value", feature = "arbitrary_precision"));
    assert_eq!(decode("[18446744073709551617]").ok(), keeps_digits.then(|| vec![(1 << 64) + 1]));
}
