//! Dialects, warnings, formats and patterns.

use super::load;
use crate::{codes, text};
use serde_json::{Value, json};
use validate_core::schema::Plugin;
use validate_core::{Registry, Schema};

pub(super) const DRAFT_4: &str = "http://json-schema.org/draft-04/schema#";
const DRAFT_6: &str = "http://json-schema.org/draft-06/schema#";
pub(super) const DRAFT_7: &str = "http://json-schema.org/draft-07/schema#";
pub(super) const DRAFT_2019: &str = "https://json-schema.org/draft/2019-09/schema";
pub(super) const DRAFT_2020: &str = "https://json-schema.org/draft/2020-12/schema";

fn warnings(schema: &Schema) -> Vec<String> {
    codes(schema.warnings().clone().into_result())
}

/// The verdict, which the expanded form must share.
pub(super) fn passes(schema: &Schema, value: Value) -> bool {
    let verdicts = [schema.validate(&value).is_ok(), load(schema.to_json_schema()).is_valid(&value)];
    assert_eq!(verdicts, [schema.is_valid(&value); 2], "{value}");
    verdicts[0]
}

#[test]
fn a_keyword_asserts_only_from_its_draft_on() {
    let drafts = [DRAFT_4, DRAFT_6, DRAFT_7, DRAFT_2019, DRAFT_2020];
    for (first, mut keywords, value) in [
        (1, json!({"const": 1}), json!(2)),
        (1, json!({"propertyNames": {"maxLength": 0}}), json!({"a": 1})),
        (2, json!({"if": {}, "then": {"type": "null"}}), json!(1)),
        (3, json!({"contains": {}, "minContains": 2}), json!([1])),
        (3, json!({"dependentRequired": {"a": ["b"]}}), json!({"a": 1})),
        (3, json!({"unevaluatedProperties": false}), json!({"a": 1})),
        (4, json!({"prefixItems": [false]}), json!([1])),
    ] {
        for (at, draft) in drafts.iter().enumerate() {
            keywords["$schema"] = json!(draft);
            let schema = load(keywords.clone());
            assert_eq!([passes(&schema, value.clone()), !schema.warnings().is_empty()], [at < first; 2], "{keywords}");
        }
    }
    assert!(!passes(&load(json!({"$schema": DRAFT_4, "not": {"const": 1}})), json!(2)));
    assert_eq!(
        codes(Schema::from_json_schema(&json!({"$schema": DRAFT_2020, "prefixItems": [{}], "items": [{}]}))),
        ["/items invalid_type"]
    );
}

#[test]
fn draft_4_has_switches_for_its_bounds_and_no_whole_decimals() {
    let schema = load(
        json!({"$schema": DRAFT_4, "minimum": 1, "exclusiveMinimum": true, "maximum": 2, "exclusiveMaximum": false}),
    );
    assert_eq!([1, 2, 3].map(|number| passes(&schema, json!(number))), [false, true, false]);
    assert_eq!(
        text(load(json!({"$schema": DRAFT_4, "type": "integer"})).validate(&json!(1.0))),
        "must be an integer, not a decimal number"
    );
    assert!(load(json!({"$schema": DRAFT_6, "type": "integer"})).is_valid(&json!(1.0)));
    assert_eq!(
        codes(Schema::from_json_schema(&json!({"$schema": DRAFT_4, "exclusiveMinimum": 1}))),
        ["/exclusiveMinimum invalid_type"]
    );
}

#[test]
fn unknown_names_are_warnings_only_under_a_named_dialect() {
    let mut definition = json!({"$schema": DRAFT_7, "minLenght": 3, "format": "emial", "x-mine": 1});
    let (schema, expected) = (load(definition.clone()), ["/format one_of", "/minLenght unknown_field"]);
    assert!(passes(&schema, json!("a")));
    assert_eq!(warnings(&schema), expected);
    assert_eq!(schema.warnings().to_string().matches("did you mean").count(), 2);
    assert_eq!(codes(Registry::new().deny_unknown(true).load(&definition)), expected);
    definition.as_object_mut().unwrap().remove("$schema");
    assert_eq!(codes(Schema::from_json_schema(&definition)), expected);
    assert!(Schema::of::<u8>().warnings().is_empty());
}

#[test]
fn a_removed_name_stays_a_mistake() {
    let (mut registry, mut plugin) = (Registry::new(), Plugin::new("colours"));
    plugin.add_format("colour", |text| text == "red");
    registry.add_plugin(plugin).remove_plugin("colours");
    assert!(registry.remove_keyword("pattern") && registry.remove_format("email"));
    let definition = json!({"$schema": DRAFT_7, "pattern": "a", "format": "email", "items": {"format": "colour"}});
    assert_eq!(codes(registry.load(&definition)), ["/format one_of", "/pattern unknown_field", "/items/format one_of"]);
}

#[test]
fn a_definition_that_is_not_used_may_be_broken() {
    let mut definition = json!({"$schema": DRAFT_7, "definitions": {"a": {"$ref": "#/none"}, "b": {"pattern": "("}}});
    assert_eq!(
        warnings(&load(definition.clone())),
        ["/definitions/a/$ref invalid_schema", "/definitions/b/pattern invalid_schema"]
    );
    definition["items"] = json!({"items": {"$ref": "#/definitions/b"}});
    assert_eq!(codes(Schema::from_json_schema(&definition)), ["/definitions/b/pattern invalid_schema"]);
}

#[test]
fn a_meta_schema_of_ones_own_picks_the_vocabularies() {
    let meta = |vocabulary: &str| json!({"$schema": DRAFT_2020, "$vocabulary": {vocabulary: true}});
    let mut registry = Registry::new();
    registry.add_document("urn:a", meta("https://json-schema.org/draft/2020-12/vocab/applicator"));
    registry.add_document("urn:b", meta("urn:mine")).add_document("urn:c", json!({"$schema": "urn:c"}));
    let schema = registry.load(&json!({"$schema": "urn:a", "minimum": 5, "items": false})).unwrap();
    assert!(passes(&schema, json!(1)) && !passes(&schema, json!([1])));
    assert_eq!(text(registry.load(&json!({"$schema": "urn:b"}))), "$schema: the vocabulary urn:mine is not supported");
    assert_eq!(codes(registry.load(&json!({"$schema": "urn:c"}))), ["/$schema unsupported"]);
}

#[test]
fn the_rarer_formats() {
    // In Punycode, 57 of these take the 63 characters that a label may have.
    let (longest, too_long) = ("ü".repeat(57), "ü".repeat(58));
    for (format, good, bad) in [
        (
            "regex",
            &[r"^(?<a>[\w-.]+?)\k<a>(?!\p{L}){", r"a{1,}|\u{1f432}"][..],
            &["(", "a**", "[b-a]", r"\a", "a{2,1}", "(?i)a", "^*"][..],
        ),
        ("uri-template", &["/a/{b:3}{?c,d*}", "%20"], &["/{a", "a}", "{}", "{a:0}", "{a b}", "%2"]),
        (
            "idn-hostname",
            &["실례.테스트", "bücher.example", "l·l", "हिन्दी", &longest],
            &["", "-ü", "Ü", "a·b", "\u{300}a", "ü b", &too_long],
        ),
        ("idn-email", &["실례@실례.테스트", "a@b"], &["ü", "ü@-ü", "ü..a@b"]),
    ] {
        let schema = load(json!({"format": format}));
        good.iter().for_each(|text| assert!(schema.is_valid(&json!(text)), "{text}"));
        bad.iter().for_each(|text| assert_eq!(codes(schema.validate(&json!(text))), [" format"], "{text}"));
    }
}

#[test]
fn patterns_with_look_around_references_surrogates_and_braces() {
    for (pattern, good, bad) in [
        (r"^(?!a)\w+\b(?<!z)$", "ba", "ab"),
        (r"(?=a)a\B", "ab", "aä"),
        (r#"^(["'])?\d\1$"#, "1", "'1\""),
        (r"^(?<a>.)\k<a>$", "ää", "ab"),
        (r"^[^\uD800-\uDFFF]$", "🐲", "ab"),
        (r"^(?:[\u0020-\uDBFF]|\uDC00|[\uDC00-\uE001])$", "\u{e000}", "\u{e002}"),
        (r"^\$\{{.*}}$", "${{a}}", "${a}"),
        ("^x-", "x-a", "ax-"),
        (r"\.a$", "b.a", "bba"),
        (r"a\$", "a$b", "a"),
        ("^.+$", "ä\t", "a\u{2028}"),
        ("^.*$", "", "\n"),
    ] {
        let schema = load(json!({"pattern": pattern}));
        assert!(schema.is_valid(&json!(good)) && !schema.is_valid(&json!(bad)), "{pattern}");
    }
    assert_eq!(codes(Schema::from_json_schema(&json!({"pattern": "(?=a"}))), ["/pattern invalid_schema"]);
}

#[test]
fn a_match_that_takes_too_many_steps_gives_no_verdict() {
    let (pattern, long) = (r"^(a|aa|(?=a)a)*\1b$", "a".repeat(60));
    assert_eq!(codes(load(json!({"not": {"pattern": pattern}})).validate(&json!(long))), [" too_complex"]);
    let schema = load(json!({"patternProperties": {pattern: false}}));
    assert_eq!(codes(schema.validate(&json!({&long: 1}))), [format!("/{long} too_complex")]);
}

#[test]
fn defs_are_no_mistake_in_an_older_draft() {
    let schema = load(json!({"$schema": DRAFT_7, "items": {"$ref": "#/$defs/n"}, "$defs": {"n": {"type": "null"}}}));
    assert!(schema.warnings().is_empty() && passes(&schema, json!([null])) && !passes(&schema, json!([1])));
}

#[test]
fn a_list_in_items_is_a_tuple_with_a_warning() {
    let definition = json!({"$schema": DRAFT_2020, "items": [{"type": "string"}], "additionalItems": false});
    let schema = load(definition.clone());
    assert_eq!(
        schema.warnings().to_string(),
        "items: is a list, which 2020-12 writes as `prefixItems`; it is read as that"
    );
    for schema in [load(schema.to_json_schema()), schema] {
        assert_eq!(
            [json!(["a"]), json!([1]), json!(["a", 1])].map(|value| schema.is_valid(&value)),
            [true, false, false]
        );
    }
    assert_eq!(codes(Registry::new().deny_unknown(true).load(&definition)), ["/items invalid_schema"]);
}

#[test]
fn a_dialect_that_names_no_draft_is_the_latest() {
    for dialect in [
        "https://spec.openapis.org/oas/3.1/dialect/base",
        "https://spec.openapis.org/oas/3.1/dialect/2024-11-10",
        "http://json-schema.org/schema#",
        "https://json-schema.org/schema",
    ] {
        let schema = load(json!({"$schema": dialect, "prefixItems": [{"type": "string"}], "items": false}));
        assert!(schema.warnings().is_empty(), "{dialect}");
        assert_eq!(codes(schema.validate(&json!([1, 2]))), ["/0 invalid_type", "/1 absent"], "{dialect}");
    }
}

#[test]
fn the_annotations_of_openapi_are_known_in_its_dialect() {
    let warnings = |dialect| {
        let definition = json!({"$schema": dialect, "discriminator": {}, "example": 1, "format": "int64"});
        codes(load(definition).warnings().clone().into_result())
    };
    assert_eq!(warnings("https://spec.openapis.org/oas/3.1/dialect/base"), [""; 0]);
    assert_eq!(warnings(DRAFT_2020), ["/format one_of", "/discriminator unknown_field", "/example unknown_field"]);
}

#[test]
fn a_spelling_of_openapi_3_0_is_told_how_to_write_it() {
    let advice =
        r#"nullable: is a keyword of OpenAPI 3.0 only; to allow null, write "type": ["string", "null"] or the like"#;
    assert_eq!(text(Schema::from_json_schema(&json!({"type": "string", "nullable": true}))), advice);
    assert_eq!(load(json!({"$schema": DRAFT_7, "nullable": true})).warnings().to_string(), advice);
    assert_eq!(
        text(Schema::from_json_schema(&json!({"minimum": 0, "exclusiveMinimum": true}))),
        "exclusiveMinimum: is true or false only in draft-04 and OpenAPI 3.0; write the bound itself here, in place of `minimum` or `maximum`"
    );
}
