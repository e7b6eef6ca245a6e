//! Messages in other languages.

use crate::codes;
use serde::Deserialize;
use validate_core::{Catalog, Issue, Report, Validate, from_json};

#[derive(Debug, Deserialize, Validate)]
struct Form {
    #[validate(label = "Tags", max = 1)]
    tags: Vec<u8>,
    #[validate(min = 2)]
    more: Vec<u8>,
    #[validate(label = "age-label")]
    age: u8,
    #[validate(custom = |_| Err(Issue::new("taken").with_message("is taken").with_param("count", 2)))]
    name: String,
    #[validate(min = 2, message = "our words")]
    note: String,
}

fn report() -> Report {
    from_json::<Form>(r#"{"tags": [1, 2], "more": [], "age": "x", "name": "", "note": ""}"#).unwrap_err()
}

#[test]
fn plurals_labels_and_own_messages() {
    let expected = "Tags: darf höchstens 1 Eintrag haben\nmore: muss mindestens 2 Einträge haben\nage-label: muss eine ganze Zahl sein, nicht ein Text\nname: is taken\nnote: our words";
    assert_eq!(Catalog::new().render(&report(), "de_CH"), expected);
    assert!(Catalog::new().render(&report(), "ja").starts_with("Tags: 1個以下にしてください\n"));
    assert_eq!(Catalog::new().localize(&report(), "tlh"), report());
    assert_eq!(codes::<()>(Err(Catalog::new().localize(&report(), "fr"))), codes::<()>(Err(report())));
}

#[test]
fn a_stored_report_can_still_be_translated() {
    let restored: Report = serde_json::from_value(serde_json::json!(report())).unwrap();
    assert_eq!(Catalog::new().localize(&restored, "es"), Catalog::new().localize(&report(), "es"));
}

#[test]
fn the_stored_catalog_adds_and_overrides_and_gaps_fall_back() {
    let mut catalog = Catalog::new();
    let stored = include_str!("../fixtures/catalog-v1.ftl");
    catalog
        .add("pl", stored)
        .unwrap()
        .add("de", "too_short = { $label } ist zu kurz\ntoo_long = { $nothing }")
        .unwrap();
    let expected = "Tags: must have at most 1 item\nmore: potrzeba 2 elementy\nWiek: must be an integer, not a string\nname: zajęte 2 razy\nnote: our words";
    assert_eq!(catalog.render(&report(), "pl"), expected);
    assert!(
        catalog.render(&report(), "de").starts_with("Tags: darf höchstens 1 Eintrag haben\nmore: more ist zu kurz\n")
    );
}

#[test]
fn a_bad_catalog_is_refused_with_its_lines() {
    let mut catalog = Catalog::new();
    assert!(format!("{:#}", catalog.add("de", "a = b\n= c\n").unwrap_err()).starts_with("2:1: is not valid Fluent"));
    assert_eq!(codes(catalog.add("not a locale", "a = b")), [" syntax"]);
    assert_eq!(codes(catalog.add("de", format!("a = {}", "{".repeat(100_000)))), [" too_deep"]);
    assert_eq!(codes(catalog.add("de", b"a = \xe4")), [" encoding"]);
}

#[test]
fn a_catalog_means_the_same_with_any_line_ending() {
    let stored = include_str!("../fixtures/catalog-v1.ftl");
    let render = |ending| Catalog::new().add("pl", stored.replace('\n', ending)).unwrap().render(&report(), "pl");
    assert_eq!([render("\r\n"), render("\r")], [render("\n"), render("\n")]);
}

#[test]
fn accept_language() {
    let mut catalog = Catalog::new();
    catalog.add("pt-BR", "").unwrap().add("nb-NO", "").unwrap();
    for (header, expected) in [
        ("", "en"),
        ("de-AT,en;q=0.9", "de"),
        ("en;q=0.2, FR;q=0.8, xx", "fr"),
        ("pt-br", "pt-BR"),
        ("pt-PT", "pt"),
        ("nb", "nb-NO"),
        ("de;q=0, *", "en"),
        ("de-DE, de;q=0", "en"),
        ("zh-Hans-CN", "zh"),
        (";;q=,de;q=x,es;q=2,\u{0},ja;q=0.1", "ja"),
    ] {
        assert_eq!(catalog.negotiate(header), expected, "{header}");
    }
}

#[test]
fn a_locale_is_served_by_its_script_or_by_another_region() {
    let mut catalog = Catalog::new();
    for locale in ["zh-HK", "zh-Hant", "it-IT", "sr-Latn", "de-AT", "en-GB"] {
        catalog.add(locale, format!("missing = {locale}")).unwrap();
    }
    let report = Report::from(validate_core::rules::required(&None::<u8>).unwrap_err());
    let built_in = |locale| Catalog::new().render(&report, locale);
    for (locale, chosen, message) in [
        ("zh-TW", "zh-Hant", "zh-Hant".into()),
        ("zh_mo", "zh-Hant", "zh-Hant".into()),
        ("zh-Hant-TW", "zh-Hant", "zh-Hant".into()),
        ("zh-HK", "zh-HK", "zh-HK".into()),
        ("zh-CN", "zh", built_in("zh")),
        ("zh-Hans-HK", "zh", built_in("zh")),
        ("it-CH", "it-IT", "it-IT".into()),
        ("it", "it-IT", "it-IT".into()),
        ("sr-RS", "sr-Latn", "sr-Latn".into()),
        ("sr-Cyrl", "en", built_in("en")),
        ("de-CH", "de", built_in("de")),
        ("en-US", "en", built_in("en")),
    ] {
        assert_eq!((catalog.negotiate(locale), catalog.render(&report, locale)), (chosen, message), "{locale}");
    }
}

#[test]
fn zero_is_plural_in_portugal() {
    let report = Report::from(validate_core::rules::max(&[1][..], 0).unwrap_err());
    for (locale, ending) in [("pt", "0 item"), ("pt-BR", "0 item"), ("pt-PT", "0 itens"), ("pt_AO", "0 itens")] {
        let message = Catalog::new().render(&report, locale);
        assert!(message.ends_with(ending), "{locale}: {message}");
    }
}
