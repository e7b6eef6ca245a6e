//! The format rules.

mod peers;

use crate::verdicts;
use serde_json::json;
use validate_core::{Schema, Validate, rules};

macro_rules! formats {
    ($($rule:ident: [$($good:expr),*], [$($bad:expr),*];)*) => {$(
        #[test]
        fn $rule() {
            #[derive(Validate)]
            struct Subject(#[validate($rule)] String);
            $(assert!(Subject($good.into()).is_valid(), "{:?} is refused", $good);)*
            $(assert_eq!(crate::codes(Subject($bad.into()).validate()), [concat!(" ", stringify!($rule))], "for {:?}", $bad);)*
        }
    )*};
}

/// An address of that many bytes, with parts that are each within their limits.
fn address(bytes: usize) -> String {
    format!("{}@{label}.{label}.{}", "a".repeat(64), "c".repeat(bytes - 193), label = "b".repeat(63))
}

formats! {
    email: ["a@b.co", "o'neil+x@bücher.example", "a.b@xn--p1ai.xn--p1ai", "a@例え.jp", "a@उदाहरण.परीक्षा", address(254)],
        ["", "a@ex_ample.com", "a@host", "a..b@example.com", ".a@b.co", "a.@b.co", "\"a\"@b.co", "a@[127.0.0.1]", "a@1.2.3.4", "a@-b.co",
        "a@b-.co", "a@b.co.", "a@b..co", "a@b@c.co", " a@b.co", "a@b.co\n", "ü@b.co", "a@bü cher.de", "a@ü", address(255), "a".repeat(65) + "@b.co"];
    url: ["https://example.com", "ftp://u:p@[::1]:21/a?b#c", "https://bücher.example/ä", "postgres://db/x"],
        ["https:/example.com/a", " https://example.com", "https://exa mple.com", "example.com", "mailto:a@b.co", "https:///a", "file:///a", "https://a\\b", "a:b://c", "https://"];
    uri: ["mailto:a@b.co", "a://[v1.x]/%41"], ["/a", "a://b/%4", "a:ä"];
    uuid: ["2EB8AA08-aa98-11ea-b4aa-73b441d16380"], ["2eb8aa08aa9811eab4aa73b441d16380", "2eb8aa08-aa98-11ea-b4aa-73b441d1638g"];
    ip: ["1.2.3.4", "::1"], ["1.2.3", "[::1]"];
    ipv4: ["255.255.255.255"], ["256.0.0.1", "01.2.3.4", "::1"];
    ipv6: ["::ffff:1.2.3.4"], ["1.2.3.4", "fe80::1%eth0"];
    hostname: ["a-1.example", "a".repeat(63)], ["", "a_b", "a.", "a".repeat(64)];
    date: ["2024-02-29", "2000-02-29"], ["2023-02-29", "1900-02-29", "2024-1-01", "2024-04-31"];
    time: ["23:59:60Z", "00:00:00.5+01:00"], ["12:00:00", "24:00:00Z", "12:00:60Z"];
    date_time: ["2024-02-29t12:00:00z"], ["2024-02-29 12:00:00Z", "2024-02-29"];
    duration: ["P1DT12H", "P2W"], ["P", "PT", "P1H", "P1ä"];
    credit_card: ["4111111111111111", "4111 1111 1111 1111", "3782-822463-10005"], ["4111111111111112", "0000000000000000", "4111  1111 1111 1111", "42"];
    phone: ["+41 44 668 18 00", "+1 (650) 253-0000"], ["+1 111 111 1111", "044 668 18 00", "+41 44 668", "call +41446681800", "+"];
}

#[test]
fn url_schemes() {
    verdicts!(#[validate(url(schemes = ["https", "wss"]))] &'static str: "HTTPS://a.example" => "",
        "http://a.example" => "must be a URL with one of these schemes: https, wss", "https" => "must be a valid URL");
}

#[test]
fn alphanumeric_takes_unicodes_letters_digits_and_marks() {
    let wanted = regex::Regex::new(r"[[\p{Alphabetic}\p{N}\p{Mn}\p{Mc}]--\p{Default_Ignorable_Code_Point}]").unwrap();
    // The regex crate's Unicode may be older than the compiler's, which has made letters of some marks since.
    let assigned = regex::Regex::new(r"\p{Assigned}").unwrap();
    for c in ('\0'..='\u{e01ef}').map(String::from).filter(|c| assigned.is_match(c)) {
        assert_eq!(rules::alphanumeric(&format!("a{c}")).is_ok(), wanted.is_match(&c), "{}", c.escape_unicode());
    }
}

#[test]
fn a_stored_schema_keeps_the_code_of_alphanumeric() {
    let stored = json!({"pattern": r"^[\p{Alphabetic}\p{N}]*$", "x-rule": {"alphanumeric": true}});
    assert_eq!(crate::codes(Schema::from_json_schema(&stored).unwrap().validate(&json!("a b"))), [" alphanumeric"]);
}

#[test]
fn phone_takes_libphonenumbers_examples_however_they_are_written() {
    use phonenumber::{Mode, Type::*};
    let kinds = [FixedLine, Mobile, TollFree, PremiumRate, SharedCost, PersonalNumber, Voip, Pager, Uan, Voicemail];
    let mut count = 0;
    for region in phonenumber::metadata::DATABASE.iter() {
        let code = region.country_code();
        for national in kinds.iter().filter_map(|kind| region.descriptors().get(*kind)?.example()) {
            let (head, tail) = national.split_at(3);
            let mut ways = vec![
                format!("+{code}{national}"),
                format!("+{code} {national}"),
                format!("+{code}{head}-{tail}"),
                format!("+{code}-{head}-{tail}"),
                format!("+{code} ({head}) {tail}"),
                format!("+{code}.{head}.{tail}"),
                format!("+{code}\u{a0}{head}\u{2011}{tail}"),
                format!("+{code}\u{202f}{head}\u{2013}{tail}"),
            ];
            let parsed = phonenumber::parse(None, &ways[0]).into_iter().filter(|number| number.is_valid());
            ways.extend(parsed.map(|number| number.format().mode(Mode::International).to_string()));
            for text in ways {
                assert!(rules::phone(&text).is_ok(), "{text:?} of {}", region.id());
            }
            for text in [format!("+{code}{}", &national[..2]), format!("+{code}{national}123456789012")] {
                assert!(rules::phone(&text).is_err(), "{text:?} of {}", region.id());
            }
            count += 1;
        }
    }
    assert!(count > 900, "{count}");
}

#[test]
fn url_refuses_a_host_that_a_browser_would_repair() {
    let refused = "https://https://example.com https://a.example,https://b.example https://a.example,b.example
        https://a.example;b https://example.com: https://[::1]: https://exa\u{200b}mple.com https://exa\u{ad}mple.com
        https://\u{feff}example.com https://\u{ff45}xample.com https://example\u{3002}com https://ex%61mple.com
        https://0x7f.1/ https://2130706433/ https://127.1/ https://0177.0.0.1/ https://127.0.0.1./ http://.. http://.
        http://.example.com http://a..example postgres://d\u{200b}b/x postgres://../x postgres://postgres://db/x";
    for text in refused.split_ascii_whitespace() {
        assert!(rules::url(text, &[]).is_err(), "{text:?} passes");
    }
    let taken = "HTTPS://EXAMPLE.COM https://example.com./ https://example.com:443 https://BÜCHER.example
        https://xn--bcher-kva.example https://straße.example https://उदाहरण.परीक्षा http://my_service:8080 https://*.example.com http://localhost
        http://127.0.0.1:80/ http://[2001:DB8:0::1]/ https://u:p@example.com https://example.com/?to=https://b.example
        https://example.com?a=b@c: mongodb://a.example,b.example/db postgres://%2Fvar%2Frun/db redis://:p@cache:6379";
    for text in taken.split_ascii_whitespace() {
        assert!(rules::url(text, &[]).is_ok(), "{text:?} is refused");
    }
}

#[test]
fn a_uuids_version_is_said_and_exported() {
    const SEVENTH: &str = "017f22e2-79b0-7cc3-98c4-dc0c0c07398f";
    verdicts!(#[validate(uuid(version = 7, message = "needs v{version}"))] &'static str: SEVENTH => "", "x" => "needs v7");

    #[derive(serde::Deserialize, Validate)]
    struct Ids {
        #[validate(uuid(version = 4))]
        text: String,
        #[validate(uuid(version = 4))]
        typed: Option<uuid::Uuid>,
    }
    let exported = Schema::of::<Ids>().to_json_schema();
    assert_eq!(exported["properties"]["text"]["format"], "uuid");
    let reloaded = Schema::from_json_schema(&exported).unwrap();
    for (input, expected) in [
        (json!({"text": "919108f7-52d1-4320-9bac-f847db4148a8"}), ""),
        (json!({"text": "x"}), "text: must be a valid UUID"),
        (
            json!({"text": SEVENTH, "typed": SEVENTH}),
            "text: must be a UUID of version 4\ntyped: must be a UUID of version 4",
        ),
    ] {
        assert_eq!(crate::text(validate_core::from_value::<Ids>(&input)), expected);
        assert_eq!(crate::text(reloaded.validate(&input)), expected);
    }
}
