//! Patterns that must load and match as ECMAScript has them.

use super::load;
use serde_json::json;
use validate_core::Validate;
use validate_core::rules::Pattern;

fn matches(pattern: &str, text: &str) -> bool {
    load(json!({"pattern": pattern})).is_valid(&text.into())
}

#[test]
fn large_counts_match_in_a_schema() {
    for (pattern, piece, most) in [
        (r"^.{1,65535}$", "ä", 65_535),
        (r"^[\s\S]{1,2097152}$", "\n", 2_097_152),
        (r"^[\p{L}\p{N} ]{1,1000}$", "字", 1000),
        (r"(?i)^[\p{Lu}]{1,1000}$", "ä", 1000),
        (r"^(?:\p{L}\p{M}*){1,1000}$", "e\u{301}", 1000),
        (r"^(?:[^/]{1,65535}|/x)$", "😀", 65_535),
        (r"^(?!\s)[\p{L}\p{N} ]{1,1000}$", "字", 1000),
        (r"^(?=.{1,65535}$)\S+$", "ä", 65_535),
    ] {
        let schema = load(json!({"pattern": pattern}));
        let verdicts = [0, 1, most, most + 1].map(|count| schema.is_valid(&piece.repeat(count).into()));
        assert_eq!(verdicts, [false, true, true, false], "{pattern}");
    }
    assert!(!matches(r"^[\p{L}\p{N} ]{1,1000}$", "a€") && !matches("^.{1,65535}$", "a\u{2028}"));
    assert!(matches(r"^é\p{L}{1,1000}$", "éè") && !matches(r"^é\p{L}{1,1000}$", "èè"));
}

#[test]
fn large_counts_match_in_an_attribute() {
    crate::verdicts!(#[validate(pattern = "^.{1,65535}$", message = "no")] String:
        "ä".repeat(65_535) => "", "ä".repeat(65_536) => "no");
    crate::verdicts!(#[validate(pattern = r"^[\p{L}\p{N} ]{1,1000}$", message = "no")] String:
        "字".repeat(1000) => "", "字".repeat(1001) => "no", "€".into() => "no");
    crate::verdicts!(#[validate(pattern = r"^\p{Lu}\p{L}{0,999}$", message = "no")] String:
        "Ä".repeat(1000) => "", "Ä".repeat(1001) => "no", "ä".into() => "no");
}

#[test]
fn a_flag_is_read_only_where_it_is_one() {
    #[derive(Validate)]
    struct Derived(#[validate(pattern = r"^\(?s.$")] String);
    assert!(Derived("sx".into()).is_valid() && !Derived("s\r".into()).is_valid());
    for pattern in [r"^\(?s.$", r"^[(?s].$", r"^(?s:s).$", r"^(?:(?s)s).$", r"(?s)^s(?-s).$", r"^(?<s>s).$"] {
        assert!(matches(pattern, "sx") && !matches(pattern, "s\r"), "{pattern}");
    }
    for pattern in [r"(?s)^s.$", r"^s(?is:.)$", r"(?s)^(s).$"] {
        assert!(matches(pattern, "s\r"), "{pattern}");
    }
}

#[test]
fn surrogates_match_in_pairs() {
    for pattern in [
        r"^[\uD800-\uDBFF][\uDC00-\uDFFF]$",
        r"^\uD83D[\uDE00-\uDE4F]$",
        r"^[\uD83C-\uD83E]\uDE00$",
        r"^\uD83D\uDE00$",
        r"^(?:[a-z]|[\uD800-\uDBFF][\uDC00-\uDFFF])+$",
        r"^(?!a)[\uD800-\uDBFF][\uDC00-\uDFFF]$",
    ] {
        assert!(matches(pattern, "😀") && !matches(pattern, "ä"), "{pattern}");
        assert!(load(json!({"pattern": pattern})).warnings().is_empty(), "{pattern}");
    }
    assert!(!Pattern::new(r"^\uD83D[\uDE00-\uDE4F]$").unwrap().is_match("🚀"));
    for lone in [r"^[\uD800-\uDFFF]+$", r"^([\uD800-\uDBFF])([\uDC00-\uDFFF])$"] {
        assert_eq!(
            load(json!({"pattern": lone})).warnings().to_string(),
            r"pattern: has half of a surrogate pair by itself, which matches nothing, as text is read by whole characters; write a range such as [\u{10000}-\u{10FFFF}]"
        );
    }
}
