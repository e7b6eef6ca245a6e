//! A report says what is wrong, and all of it.

use crate::{codes, text};
use serde::Deserialize;
use serde_json::{Value, json};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::net::{IpAddr, SocketAddr};
use std::num::NonZeroU8;
use validate_core::schema::Keyword;
use validate_core::{
    Catalog, Decoder, Issue, Registry, Report, Schema, Validate, from_json, from_json_borrowed, from_query, from_toml,
    from_yaml,
};

#[test]
fn a_rule_on_two_fields_runs_beside_a_missing_third() {
    #[derive(Deserialize, Validate)]
    #[serde(expecting = "struct with a name")]
    struct Booking {
        name: String,
        start: u8,
        #[validate(gt = self.start)]
        end: u8,
        #[validate(same_as = start)]
        again: u8,
    }
    assert_eq!(
        codes(from_json::<Booking>(r#"{"start": 2, "end": 1, "again": 3}"#)),
        ["/name missing", "/end too_small", "/again same_as"]
    );
    assert_eq!(codes(from_json::<Booking>(r#"{"name": "", "end": 1, "again": 3}"#)), ["/start missing"]);
    assert_eq!(Schema::of::<Booking>().to_json_schema()["required"].as_array().unwrap().len(), 4);
}

#[test]
fn a_type_that_borrows_gets_the_whole_report() {
    #[derive(Debug, Deserialize, Validate)]
    struct Note<'a> {
        #[validate(min = 2)]
        title: &'a str,
        #[serde(borrow)]
        #[validate(trim, max = 3)]
        body: Cow<'a, str>,
        tags: Vec<&'a str>,
    }
    let input = String::from(r#"{"title": "ab", "body": "abc", "tags": ["x"]}"#);
    for decoder in [Decoder::new(), Decoder::new().strict(), Decoder::new().coerce(validate_core::Coerce::ALL)] {
        let note = decoder.json_borrowed::<Note<'_>>(&input).unwrap();
        assert!(
            input.as_bytes().as_ptr_range().contains(&note.title.as_ptr()) && matches!(note.body, Cow::Borrowed("abc"))
        );
    }
    assert_eq!(
        text(from_json_borrowed::<Note<'_>>(r#"{"title": "a", "body": " abcd\n", "tags": ["\n"]}"#)),
        "title: must be at least 2 characters long\nbody: must be at most 3 characters long\n\
         tags[0]: must be written without escapes"
    );
}

#[test]
fn what_serde_buffers_is_read_or_explained() {
    #[derive(Debug, Deserialize)]
    struct Paging {
        page: u8,
        #[serde(default)]
        ids: Vec<u8>,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Search {
        #[serde(flatten)]
        paging: Paging,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Wide {
        id: u128,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Outer {
        #[serde(flatten)]
        wide: Wide,
    }
    #[derive(Debug, Deserialize, Validate)]
    #[serde(tag = "type")]
    enum Tagged {
        Pages { codes: BTreeMap<u8, u8> },
    }
    let paging = from_query::<Search>("page=2&ids=3").unwrap().paging;
    assert_eq!((paging.page, paging.ids), (2, vec![3]));
    assert_eq!(codes(from_query::<Search>("page=x")), ["/page invalid_type"]);
    assert_eq!(
        text(from_json::<Outer>(r#"{"id": 1}"#)),
        "id: is not a valid value: serde reads no 128-bit integer inside a flattened field or a tagged enum"
    );
    assert!(
        text(from_json::<Tagged>(r#"{"type": "Pages", "codes": {"7": 1}}"#))
            .starts_with("codes.7: is not a valid value: serde reads the keys")
    );
}

#[test]
fn a_known_type_says_what_it_expects() {
    type All =
        (SocketAddr, IpAddr, uuid::Uuid, url::Url, chrono::NaiveDate, jiff::Timestamp, chrono::NaiveTime, NonZeroU8);
    let report = from_json::<All>(r#"["localhost", "x", "x", "x", "x", "x", "x", 0]"#).unwrap_err();
    let messages: Vec<_> = report.iter().map(Issue::message).collect();
    assert_eq!(
        messages.join("\n"),
        "must have the format ip:port\nmust be a valid IP address\nmust be a valid UUID\nmust be a valid URL\n\
         must be a date such as 2024-12-31\nmust be a date and time such as 2024-12-31T23:59:00Z\n\
         must have the format HH:MM:SS\nmust be at least 1"
    );
    assert!(report.iter().all(|issue| issue.code() == "invalid_value"));
    assert!(Catalog::new().render(&report, "de").ends_with("muss mindestens 1 sein"));
    assert_eq!(serde_json::from_value::<Report>(json!(report)).unwrap(), report);

    let schema = Schema::from_json_schema(&Schema::of::<(SocketAddr, NonZeroU8)>().to_json_schema()).unwrap();
    assert!(schema.is_valid(&json!(["[::1]:80", 1])));
    assert_eq!(codes(schema.validate(&json!(["localhost", 0]))), ["/0 pattern", "/1 too_small"]);
}

#[test]
fn an_enum_of_integers_lists_them() {
    #[derive(Debug, serde_repr::Deserialize_repr)]
    #[repr(u8)]
    enum Narrow {
        Low = 1,
        High = 4,
    }
    #[derive(Debug, serde_repr::Deserialize_repr, Validate)]
    #[repr(i32)]
    enum Wide {
        Low = -70_000,
        Next,
        High = 1 << 20,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Levels(Narrow, Wide);
    assert_eq!(
        text(from_json::<Levels>("[2, 2]")),
        "[0]: must be one of 1, 4\n[1]: must be one of -70000, -69999, 1048576"
    );
    let schema = Schema::of::<Levels>().to_json_schema();
    assert_eq!(schema["prefixItems"][0]["enum"], json!([1, 4]));
    assert_eq!(schema["$defs"]["Wide"]["enum"], json!([-70_000, -69_999, 1 << 20]));
}

#[test]
fn what_cannot_be_seen_is_named() {
    #[derive(Debug, Deserialize, Validate)]
    struct Server {
        port: Option<u8>,
    }
    for result in [
        from_toml::<Server>("port\u{a0}= 1"),
        from_toml("port =\u{202f}1"),
        from_json("{\"port\":\u{a0}1}"),
        from_yaml("port:\u{a0}1"),
        from_yaml("port:\u{a0}1\nother: 2"),
        from_yaml("port\u{a0}: 1"),
    ] {
        assert!(text(result).contains("no-break"));
    }
    assert!(!text(from_toml::<Value>("a = '\u{a0}' b")).contains("no-break"));
    for result in
        [from_json::<Server>("```json\n{}\n```"), from_toml("\n```\nport = 1\n```"), from_yaml("```yaml\nport: 1\n```")]
    {
        assert!(text(result).contains("Markdown code fence"));
    }
}

#[test]
fn a_catalog_formats_numbers_and_knows_earlier_terms() {
    let mut catalog = Catalog::new();
    catalog.add("de", "-shop = Laden").unwrap();
    catalog.add("de-AT", "too_large = { -shop }: { NUMBER($max, minimumFractionDigits: 2) }").unwrap();
    let report = Report::from(validate_core::rules::max(&9, 5).unwrap_err());
    assert_eq!(catalog.render(&report, "de-AT"), "Laden: 5.00");
}

#[test]
fn a_default_that_breaks_its_rule_is_called_the_default() {
    #[derive(Debug, Deserialize, Validate)]
    struct Server {
        #[serde(default)]
        #[validate(min = 1)]
        port: u8,
    }
    let report = from_toml::<Server>("").unwrap_err();
    assert_eq!(report.to_string(), "port: the default must be at least 1");
    assert_eq!(Catalog::new().render(&report, "de"), "port: der Standardwert muss mindestens 1 sein");
    assert_eq!(text(from_toml::<Server>("port = 0")), "port: must be at least 1");

    let schema = Schema::from_shorthand(&json!({"port": {"$type": "integer", "min": 1, "default": 0}})).unwrap();
    assert_eq!(text(schema.parse(json!({}), validate_core::Coerce::NONE)), "port: the default must be at least 1");
}

#[cfg(unix)]
#[test]
fn without_a_prefix_a_variable_that_is_no_text_matters_only_if_it_is_read() {
    #[derive(Debug, Deserialize, Validate)]
    struct Server {
        host: Option<String>,
    }
    let load = |name: &[u8]| {
        let bytes = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes;
        codes(Decoder::new().env_from::<Server>("", [(bytes(name), bytes(b"\xff"))]))
    };
    assert_eq!([load(b"OTHER"), load(b"\xff"), load(b"HOST")], [&[][..], &[], &["/host encoding"]]);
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
