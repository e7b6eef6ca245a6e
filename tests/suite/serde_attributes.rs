//! Full reports through each of serde's attributes.

use crate::{codes, text};
use serde::{Deserialize, Deserializer};
use std::collections::{BTreeMap, HashMap};
use validate_core::{Coerce, Decoder, Valid, Validate, from_json, from_query};

#[derive(Debug, PartialEq, Deserialize, Validate)]
struct Paging {
    #[validate(min = 1)]
    page: u32,
    #[validate(max = 10)]
    limit: u32,
}

#[test]
fn flatten() {
    #[derive(Debug, Deserialize, Validate)]
    struct Middle {
        #[serde(flatten)]
        paging: Paging,
        sorted: Option<bool>,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Outer {
        name: String,
        #[serde(flatten)]
        middle: Middle,
    }
    assert_eq!(
        codes(from_json::<Outer>(r#"{"page": 0, "limit": "x", "sorted": 1}"#)),
        ["/name missing", "/page too_small", "/limit invalid_type", "/sorted invalid_type"]
    );
    assert_eq!(from_query::<Outer>("name=007&page=1&limit=5&sorted=").unwrap().middle.paging.limit, 5);
    assert_eq!(
        text(Decoder::new().strict().json::<Outer>(r#"{"name": "", "page": 1, "limit": 1, "sortd": true}"#)),
        "sortd: is not a known field; did you mean \"sorted\"?"
    );

    #[derive(Deserialize, Validate)]
    struct Open {
        #[serde(flatten)]
        paging: Option<Paging>,
        id: u8,
        #[serde(flatten)]
        #[validate(each(min = 1))]
        rest: BTreeMap<String, u8>,
    }
    assert_eq!(
        codes(from_json::<Open>(r#"{"page": 0, "limit": 1, "b": "x", "a": 0}"#)),
        ["/page too_small", "/id missing", "/a too_small", "/b invalid_type"]
    );
    // serde turns a flattened `Option` that it cannot read into `None`.
    assert_eq!(codes(from_json::<Open>(r#"{"page": "x"}"#)), ["/id missing"]);
    assert_eq!(
        codes(Decoder::new().strict().json::<Open>(r#"{"page": "x", "id": 1}"#)),
        ["/page invalid_type", "/limit missing"]
    );
}

#[test]
fn tagged_enums() {
    #[derive(Debug, Deserialize, Validate)]
    #[serde(rename_all = "lowercase")]
    enum External {
        Unit,
        Pair(u8, #[validate(min = 1)] u8),
        #[serde(alias = "list")]
        Paged(Paging),
    }
    let input = r#"["unit", {"unit": null}, "unti", {"pair": ["x", 0]}, {"list": {"page": 0}}, "pair", {"x": 1}, 5, {"list": {"page": 0, "limit": 1}}]"#;
    assert_eq!(
        codes(from_json::<Vec<External>>(input)),
        [
            "/2 one_of",
            "/3/pair/0 invalid_type",
            "/3/pair/1 too_small",
            "/4/list/page too_small",
            "/4/list/limit missing",
            "/5 invalid_type",
            "/6 one_of",
            "/7 invalid_type",
            "/8/list/page too_small"
        ]
    );
    assert_eq!(
        text(from_json::<External>(r#""unti""#)),
        r#"must be one of "unit", "pair", "paged"; did you mean "unit"?"#
    );

    #[derive(Debug, PartialEq, Deserialize, Validate)]
    #[serde(tag = "kind")]
    enum Internal {
        Unit,
        Named { inner: Paging, on: bool },
        Paged(Paging),
    }
    let input = r#"[{"kind": "Unit", "x": 1}, {"inner": {"page": 0, "limit": []}, "kind": "Named"}, {"kind": "Paged", "limit": 11}, {}, {"kind": "x"}, {"kind": 1.5}]"#;
    assert_eq!(
        codes(from_json::<Vec<Internal>>(input)),
        [
            "/1/inner/page too_small",
            "/1/inner/limit invalid_type",
            "/1/on missing",
            "/2/page missing",
            "/2/limit too_large",
            "/3/kind missing",
            "/4/kind one_of",
            "/5/kind invalid_type"
        ]
    );
    let coerced = Decoder::new()
        .coerce(Coerce::ALL)
        .json(r#"{"kind": "Named", "inner": {"page": "1", "limit": "2"}, "on": "yes"}"#);
    assert_eq!(coerced, Ok(Internal::Named { inner: Paging { page: 1, limit: 2 }, on: true }));
    assert_eq!(
        codes(Decoder::new().strict().json::<Internal>(r#"{"kind": "Paged", "page": 1, "limit": 1, "x": 1}"#)),
        ["/x unknown_field"]
    );

    #[derive(Deserialize, Validate)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        Paged(Paging),
        Maybe(Option<u8>),
        #[serde(other)]
        Other,
    }
    let input = r#"[{"t": "new"}, {"t": "Maybe"}, {"t": "Paged"}, {"c": {"page": 0}, "t": "Paged"}]"#;
    assert_eq!(codes(from_json::<Vec<Adjacent>>(input)), ["/2/c missing", "/3/c/page too_small", "/3/c/limit missing"]);
}

#[test]
fn an_untagged_enum_reports_the_variant_that_fits_best() {
    #[derive(Debug, PartialEq, Deserialize, Validate)]
    #[serde(untagged)]
    enum Source {
        Number(u8),
        Name(#[validate(min = 2)] String),
        Git { git: String },
        Paged(Paging),
    }
    let input = r#"[{"page": 0, "limit": "x"}, {"git": 1}, true, "a", 300]"#;
    let expected = "[0].page: must be at least 1\n[0].limit: must be an integer, not a string\n[1].git: must be a string, not a number\n\
        [2]: must be a string or an integer or an object, not a boolean\n[3]: must be at least 2 characters long\n[4]: must be at most 255";
    assert_eq!(text(from_json::<Vec<Source>>(input)), expected);
    assert_eq!(
        Decoder::new().coerce(Coerce::ALL).json(r#"["12", {"page": "1", "limit": 1}]"#),
        Ok((Source::Name("12".into()), Source::Paged(Paging { page: 1, limit: 1 })))
    );
    assert_eq!(
        from_query("a=12").map(|map: HashMap<String, Source>| map.into_values().collect()),
        Ok(vec![Source::Number(12)])
    );
}

#[test]
fn hooks_defaults_and_skips_invent_nothing() {
    struct NoDefault;
    fn make() -> Option<u8> {
        Some(0)
    }
    fn opaque() -> NoDefault {
        NoDefault
    }
    fn from_text<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u8>, D::Error> {
        String::deserialize(input)?.parse().map(Some).map_err(serde::de::Error::custom)
    }
    fn anything<'de, D: Deserializer<'de>>(input: D) -> Result<NoDefault, D::Error> {
        serde::de::IgnoredAny::deserialize(input).map(|_| NoDefault)
    }
    #[derive(Deserialize, Validate)]
    struct Hooks {
        #[serde(default = "opaque", deserialize_with = "anything")]
        filled: NoDefault,
        #[serde(deserialize_with = "from_text")]
        #[validate(max = 5)]
        with: Option<u8>,
        #[serde(skip)]
        skipped: u8,
        #[serde(default = "make")]
        #[validate(required)]
        defaulted: Option<u8>,
        #[validate(required)]
        needed: Option<u8>,
        optional: Option<u8>,
        raw: Option<Box<serde_json::value::RawValue>>,
        bad: u8,
    }
    assert_eq!(
        codes(from_json::<Hooks>(r#"{"with": "1", "skipped": "x", "needed": 1, "raw": [1], "bad": ""}"#)),
        ["/bad invalid_type"]
    );
    assert_eq!(codes(from_json::<Hooks>(r#"{"with": "6"}"#)), ["/with too_large", "/needed missing", "/bad missing"]);
    assert_eq!(codes(from_json::<Hooks>(r#"{"with": "x", "needed": 1}"#)), ["/with invalid_value", "/bad missing"]);
    assert_eq!(codes(from_json::<Hooks>(r#"{"needed": 1, "bad": 1}"#)), ["/with missing"]);

    #[derive(Default, Deserialize, Validate)]
    #[serde(default)]
    struct Defaults {
        #[validate(min = 1)]
        a: u8,
        b: u8,
    }
    assert_eq!(codes(from_json::<Defaults>(r#"{"b": ""}"#)), ["/a too_small", "/b invalid_type"]);
}

#[test]
fn conversions_and_hand_written_impls() {
    #[derive(Deserialize, Validate)]
    #[serde(try_from = "Paging")]
    struct Offset(#[validate(max = 5)] u32);
    impl TryFrom<Paging> for Offset {
        type Error = &'static str;
        fn try_from(paging: Paging) -> Result<Self, Self::Error> {
            paging.page.checked_sub(1).map(|page| Self(page * paging.limit)).ok_or("page 0")
        }
    }
    let input = r#"[{"page": 0, "limit": 1}, {"page": "x"}, {"page": 1, "limit": 99}, {"page": 2, "limit": 6}]"#;
    assert_eq!(
        codes(from_json::<Vec<Offset>>(input)),
        ["/0 invalid_value", "/1/page invalid_type", "/1/limit missing", "/3 too_large"]
    );

    #[derive(Validate)]
    struct Version {
        #[validate(min = 1)]
        major: u8,
    }
    impl<'de> Deserialize<'de> for Version {
        fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            String::deserialize(input)?.parse().map(|major| Self { major }).map_err(serde::de::Error::custom)
        }
    }
    assert_eq!(
        text(from_json::<Vec<Version>>(r#"["1", "x", {"major": 1}]"#)),
        "[1]: is not a valid value\n[2]: must be a string, not an object"
    );
}

#[test]
fn foreign_types_and_keys() {
    #[derive(Deserialize)]
    struct Foreign {
        inner: Vec<u8>,
    }
    #[derive(PartialEq, Eq, Hash, Deserialize)]
    enum Side {
        Left,
    }
    #[derive(Deserialize, Validate)]
    struct Outer {
        foreign: Vec<Foreign>,
        numbered: BTreeMap<u8, Paging>,
        sides: HashMap<Side, bool>,
    }
    let input = r#"{"foreign": [{}, {"inner": [1, "x"]}], "numbered": {"x": {"page": 1, "limit": 1}, "300": 1, "1": {"page": 0, "limit": 1}}, "sides": {"Lefd": true}}"#;
    assert_eq!(
        codes(from_json::<Outer>(input)),
        [
            "/foreign/0/inner missing",
            "/foreign/1/inner/1 invalid_type",
            "/numbered/x invalid_type",
            "/numbered/1/page too_small",
            "/numbered/300 too_large",
            "/numbered/300 invalid_type",
            "/sides/Lefd one_of"
        ]
    );
}

#[test]
fn a_generic_type_reports_as_fully_as_a_concrete_one() {
    #[derive(Deserialize, Validate)]
    #[validate(custom = |page| page.items.len() <= page.total)]
    struct Page<T> {
        #[validate(min = 1, custom = |items| items.len() != 2)]
        items: Vec<T>,
        total: usize,
        best: Option<Either<T>>,
    }
    #[derive(Deserialize, Validate)]
    #[serde(tag = "t", content = "c")]
    enum Either<T> {
        One(T),
        Many(#[validate(min = 2)] BTreeMap<u8, T>),
    }
    let good = r#"{"page": 1, "limit": 1}"#;
    let input = format!(
        r#"[{{"items": [{good}], "total": 0}}, {{"items": [{good}, {good}], "total": "x", "best": {{"t": "Many", "c": {{"1": {good}}}}}}}, {{"items": [{{"page": 0}}]}}]"#
    );
    assert_eq!(
        codes(from_json::<Vec<Page<Paging>>>(input)),
        [
            "/0 custom",
            "/1/items custom",
            "/1/total invalid_type",
            "/1/best/c too_short",
            "/2/items/0/page too_small",
            "/2/items/0/limit missing",
            "/2/total missing"
        ]
    );
}

#[test]
fn rules_wait_for_a_sanitizer_that_cannot_run() {
    #[derive(Deserialize, Validate)]
    #[validate(sanitize = |form: &mut Form| form.slug = form.title.clone())]
    struct Form {
        title: String,
        #[validate(min = 1)]
        slug: String,
    }
    assert!(from_json::<Form>(r#"{"title": "a", "slug": ""}"#).is_ok());
    assert_eq!(codes(from_json::<Form>(r#"{"title": 1, "slug": ""}"#)), ["/title invalid_type"]);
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
