//! What a report says of text that a type of another crate refuses.

use serde::Deserialize;
use validate_core::{Validate, from_json};

#[test]
fn text_that_does_not_parse_is_told_what_is_expected() {
    #[derive(Debug, Deserialize, Validate)]
    #[allow(dead_code, reason = "only decoded")]
    struct Release {
        price: rust_decimal::Decimal,
        version: semver::Version,
        networks: Vec<ipnet::IpNet>,
    }
    let report = from_json::<Release>(r#"{"price": "hush", "version": "hush", "networks": ["hush"]}"#).unwrap_err();
    assert_eq!(
        report.to_string(),
        "price: must be a number\n\
         version: is not a valid value: expected semver version\n\
         networks[0]: is not a valid value: expected IPv4 or IPv6 network address"
    );
    assert!(report.iter().all(|issue| issue.code() == "invalid_value"));
}
