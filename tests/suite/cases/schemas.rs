//! Loaded schemas: data that must not be lost, and schemas and patterns that must load.

use crate::{codes, text};
use serde_json::{Value, json};
use validate_core::rules::Pattern;
use validate_core::{Coerce, Registry, Schema, Validate};

const DRAFT_7: &str = "http://json-schema.org/draft-07/schema#";
const DRAFT_2020: &str = "https://json-schema.org/draft/2020-12/schema";

fn load(schema: Value) -> Schema {
    Schema::from_json_schema(&schema).unwrap()
}

fn matches(pattern: &str, text: &str) -> bool {
    load(json!({"pattern": pattern})).is_valid(&text.into())
}

#[test]
fn what_a_matching_subschema_declares_is_kept() {
    let (a, b) = (json!({"properties": {"a": {}}}), json!({"properties": {"b": {}}}));
    let below = |schema: &Value| json!({"properties": {"a": schema}});
    for (schema, kept) in [
        (json!({"anyOf": [a, b]}), json!({"b": "x"})),
        (json!({"anyOf": [a, b]}), json!({"a": 1, "b": "x"})),
        (
            json!({"properties": {"c": {}}, "anyOf": [{"required": ["a"]}, {"required": ["b"]}]}),
            json!({"a": 1, "b": 2}),
        ),
        (json!({"if": {"properties": {"b": {"const": 1}}}, "then": a}), json!({"a": 1, "b": 1})),
        (json!({"if": {"properties": {"b": {"const": 1}}}, "else": a}), json!({"a": 1, "b": 2})),
        (json!({"allOf": [a], "dependentRequired": {"b": ["c"]}}), json!({"b": 1, "c": 2})),
        (json!({"allOf": [a], "dependentSchemas": {"a": b}}), json!({"a": 1, "b": 2})),
        (json!({"anyOf": [below(&a), below(&b)]}), json!({"a": {"a": 1, "b": 2}})),
        (below(&json!({"items": a, "contains": b})), json!({"a": [{"a": 1, "b": 2}]})),
    ] {
        let mut sent = kept.clone();
        sent["undeclared"] = 1.into();
        assert_eq!(load(schema.clone()).parse(sent, Coerce::NONE), Ok(kept), "{schema}");
    }
}

#[test]
fn what_a_valid_value_needs_is_kept() {
    let a = json!({"properties": {"a": {}}});
    for (schema, value) in [
        (json!({"allOf": [a], "minProperties": 2}), json!({"a": 1, "b": 2})),
        (json!({"items": a, "uniqueItems": true}), json!([{"a": 1, "b": 1}, {"a": 1, "b": 2}])),
        (json!({"allOf": [a], "const": {"a": 1, "b": 2}}), json!({"a": 1, "b": 2})),
        (json!({"allOf": [a], "not": {"properties": {"b": {"const": 1}}}}), json!({"b": 2})),
        (json!({"oneOf": [a, {"properties": {"b": {"const": 1}}}]}), json!({"b": 2})),
    ] {
        assert_eq!(load(schema.clone()).parse(value.clone(), Coerce::NONE), Ok(value), "{schema}");
    }
}

#[test]
fn what_a_default_brings_into_force_is_kept() {
    let schema = load(json!({
        "properties": {"kind": {"default": "disk"}},
        "if": {"properties": {"kind": {"const": "disk"}}, "required": ["kind"]},
        "then": {"properties": {"path": {"type": "string"}}},
    }));
    assert_eq!(schema.normalize(json!({"path": "/a", "x": 1})), json!({"kind": "disk", "path": "/a"}));
    assert_eq!(schema.normalize(json!({"kind": "memory", "path": "/a"})), json!({"kind": "memory"}));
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
fn the_root_is_found_by_its_identifier_as_written() {
    for (id, reference, warnings) in [
        ("schemas/a.json", "schemas/a.json", 0),
        ("urn:app/a.json", "a.json", 0),
        ("https://example.com/{version}/a.json", "a.json", 1),
        (r"C:\schemas\a.json", r"C:\schemas\a.json", 1),
    ] {
        let items = json!({"$ref": format!("{reference}#/definitions/a")});
        let schema =
            load(json!({"$schema": DRAFT_7, "$id": id, "items": items, "definitions": {"a": {"type": "string"}}}));
        assert_eq!(schema.warnings().len(), warnings, "{id}");
        for schema in [load(schema.to_json_schema()), schema] {
            assert_eq!(codes(schema.validate(&json!(["a", 1]))), ["/1 invalid_type"], "{id}");
        }
    }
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

#[test]
fn listed_values_are_coerced_to() {
    for (schema, sent, expected) in [
        (json!({"enum": [1, 2]}), json!("1"), json!(1)),
        (json!({"enum": [0.5, "auto"]}), json!("0.5"), json!(0.5)),
        (json!({"enum": [1, "1"]}), json!("1"), json!("1")),
        (json!({"enum": ["1", "2"]}), json!(1), json!("1")),
        (json!({"const": true}), json!("true"), json!(true)),
        (json!({"type": ["string", "integer"], "enum": ["auto", 1]}), json!("1"), json!(1)),
        (json!({"oneOf": [{"const": 1}, {"const": 2}]}), json!("2"), json!(2)),
        (json!({"items": {"$ref": "#/$defs/a"}, "$defs": {"a": {"enum": [1]}}}), json!(["1"]), json!([1])),
        (
            json!({"oneOf": [{"properties": {"v": {"const": 1}}}, {"properties": {"v": {"const": 2}}}]}),
            json!({"v": "2"}),
            json!({"v": 2}),
        ),
    ] {
        assert_eq!(load(schema.clone()).parse(sent, Coerce::ALL), Ok(expected), "{schema}");
    }
    let schema = load(json!({"enum": [1, 2]}));
    assert_eq!(codes(schema.parse(json!("3"), Coerce::ALL)), [" one_of"]);
    assert_eq!(codes(schema.parse(json!("1"), Coerce::STRING)), [" one_of"]);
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

#[test]
fn a_condition_sees_the_defaults() {
    let schema = Schema::from_json_schema(&json!({
        "properties": {"server": {"default": {}, "properties": {"tls": {"default": true}}}},
        "if": {"properties": {"server": {"properties": {"tls": {"const": true}}, "required": ["tls"]}}, "required": ["server"]},
        "then": {"properties": {"port": {"default": 443}}},
        "else": {"properties": {"port": {"default": 80}, "proxy": {}}},
    }))
    .unwrap();
    assert_eq!(schema.normalize(json!({})), json!({"server": {"tls": true}, "port": 443}));
    assert_eq!(
        schema.normalize(json!({"server": {}, "proxy": 1})),
        json!({"server": {"tls": true}, "port": 443, "proxy": 1})
    );
    assert_eq!(schema.normalize(json!({"server": {"tls": false}})), json!({"server": {"tls": false}, "port": 80}));
}

#[test]
fn a_value_that_mixes_two_branches_loses_neither() {
    let closed = |name: &str| json!({"properties": {name: {}}, "required": [name], "additionalProperties": false});
    for keyword in ["oneOf", "anyOf"] {
        let schema = Schema::from_json_schema(&json!({keyword: [closed("card"), closed("iban")]})).unwrap();
        assert!(schema.parse(json!({"card": 1, "iban": 2}), Coerce::NONE).is_err());
        assert_eq!(schema.parse(json!({"card": 1, "other": 2}), Coerce::NONE).unwrap(), json!({"card": 1}));
    }
}

#[test]
fn a_secret_is_one_for_every_subschema() {
    for mark in [json!({"writeOnly": true}), json!({"format": "password"})] {
        for definition in [
            json!({"properties": {"p": {"allOf": [mark, {"enum": ["hunter2"]}]}, "q": {"const": "open"}}}),
            json!({"properties": {"p": mark, "q": {"const": "open"}}, "allOf": [{"properties": {"p": {"const": "hunter2"}}}]}),
        ] {
            let report =
                Schema::from_json_schema(&definition).unwrap().validate(&json!({"p": "x", "q": "y"})).unwrap_err();
            let shown = json!(report).to_string();
            assert!(report.len() == 2 && !shown.contains("hunter2") && shown.contains("open"), "{shown}");
        }
    }
}
