//! Identifiers, anchors, other documents and dynamic references; and files.

use super::dialects::{DRAFT_4, DRAFT_7, DRAFT_2019, passes};
use super::load;
use crate::{codes, text};
use serde_json::{Map, Value, json};
use validate_core::{Coerce, Decoder, Registry, Schema};

#[test]
fn references_follow_identifiers_into_documents_of_other_drafts() {
    let mut registry = Registry::new();
    let old = json!({"$schema": DRAFT_4, "definitions": {"n": {"id": "#n", "minimum": 0, "exclusiveMinimum": true}}});
    registry.add_document("https://example.com/old.json", old);
    let definition = json!({"$id": "https://example.com/a/root.json", "prefixItems": [{"$ref": "../old.json#n"}, {"$ref": "b/c#text"}],
        "$defs": {"c": {"$id": "b/c", "$defs": {"t": {"$anchor": "text", "$ref": "#/$defs/u"}, "u": {"type": "string"}}}}});
    let schema = registry.load(&definition).unwrap();
    assert!(passes(&schema, json!([1, "a"])) && !passes(&schema, json!([0])) && !passes(&schema, json!([1, 1])));
}

#[test]
fn mistakes_in_references_and_in_documents() {
    let mut registry = Registry::new();
    registry.add_document("a.json", json!({"minimum": "1"})).add_document("b.json", json!({"$ref": "b.json"}));
    registry.add_document("c.json", json!({"$schema": "urn:none"}));
    registry.add_document("deep.json", (0..300).fold(json!({}), |inner, _| json!({"not": inner})));
    for (definition, expected) in [
        (json!({"$ref": "deep.json"}), "/$ref too_deep"),
        (json!({"$ref": "a.json"}), "/a.json/minimum invalid_type"),
        (json!({"$ref": "b.json"}), "/b.json/$ref invalid_schema"),
        (json!({"$ref": "c.json"}), "/c.json/$schema unsupported"),
        (json!({"$ref": "d.json"}), "/$ref unsupported"),
        (json!({"$ref": "#a"}), "/$ref invalid_schema"),
        (json!({"items": {"$id": "http://["}}), "/items/$id invalid_schema"),
        (json!({"$ref": "e", "$defs": {"a": {"$id": "e"}, "b": {"$id": "e", "type": "null"}}}), "/$ref invalid_schema"),
    ] {
        assert_eq!(codes(registry.load(&definition)), [expected], "{definition}");
    }
}

#[test]
fn a_reference_into_its_own_siblings_is_exported_whole() {
    let schema = load(json!({"$schema": DRAFT_7, "$ref": "#/properties/a", "minimum": 5,
        "properties": {"a": {"type": ["array", "integer"], "items": {"$ref": "#/$defs/b"}}}, "$defs": {"b": {"$ref": "#"}}}));
    assert!(passes(&schema, json!([[1]])) && !passes(&schema, json!([["a"]])));
}

#[test]
fn dynamic_references_are_checked_and_transformed_by_their_scope() {
    let list = |name: &str, item: Value| json!({"$id": name, "$ref": "list", "$defs": {"item": {"$dynamicAnchor": "item", "allOf": [item]}}});
    let schema = load(json!({
        "properties": {"n": list("n", json!({"type": "integer"})), "o": list("o", json!({"properties": {"a": {"default": 1}}}))},
        "$defs": {"list": {"$id": "list", "items": {"$dynamicRef": "#item"}, "$defs": {"any": {"$dynamicAnchor": "item"}}}},
    }));
    assert!(passes(&schema, json!({"n": [1], "o": ["a"]})) && !passes(&schema, json!({"n": ["a"]})));
    assert_eq!(schema.parse(json!({"n": ["2"], "o": [{"b": 1}]}), Coerce::ALL), Ok(json!({"n": [2], "o": [{"a": 1}]})));
    assert_eq!(schema.fill(json!({"n": [], "o": [{}]})), json!({"n": [], "o": [{"a": null}]}));

    let tree = json!({"$id": "tree", "$recursiveAnchor": true, "items": {"$recursiveRef": "#"}});
    let schema = load(
        json!({"$schema": DRAFT_2019, "$recursiveAnchor": true, "$ref": "tree", "maxItems": 1, "$defs": {"t": tree}}),
    );
    assert!(passes(&schema, json!([[1]])) && !passes(&schema, json!([[1, 2]])));
}

#[test]
fn exponentially_many_scopes_are_refused() {
    let all: Vec<_> = (0..20).map(|at| json!({"$ref": format!("r{at}")})).collect();
    let resource = |at| {
        (format!("r{at}"), json!({"$id": format!("r{at}"), "$dynamicAnchor": format!("a{at}"), "prefixItems": all}))
    };
    let definition = json!({"$ref": "r0", "$defs": (0..20).map(resource).collect::<Map<_, _>>()});
    assert_eq!(codes(Schema::from_json_schema(&definition)), [" too_complex"]);
}

#[test]
fn a_file_is_checked_with_positions() {
    let schema = load(
        json!({"properties": {"day": {"type": "string", "format": "date"}, "port": {"type": "integer", "minimum": 1}}}),
    );
    let check = |decoder: Decoder<'_>, name: &str, contents: &str, schema: &Schema| {
        let path =
            std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("checked-{}.{name}", std::process::id()));
        std::fs::write(&path, contents).unwrap();
        let result = decoder.check_file(&path, schema);
        std::fs::remove_file(path).unwrap();
        result
    };
    for (name, contents, expected) in [
        ("json", "{\n\"port\": 0}", "2:9: port: must be at least 1"),
        ("toml", "day = 2024-02-29\nport = 0", "2:8: port: must be at least 1"),
        ("yaml", "day: 2024-02-29\nport: 0", "2:7: port: must be at least 1"),
        ("yaml", "port: 1\nport: 2", "2:1: port: "),
        ("yaml", "a: !Ref b", "1:"),
        ("yaml", "port:", "1:1: port: must be an integer, not null"),
        ("toml", "a = [nan]", "1:6: a[0]: must be a finite number"),
        ("json", r#"{"a": "\ud800"}"#, "1:7: a: "),
    ] {
        let report = check(Decoder::new(), name, contents, &schema).unwrap_err();
        assert!(report.len() == 1 && format!("{report:#}").contains(&format!(".{name}:{expected}")), "{report:#}");
        assert!(report.render().contains(contents.lines().last().unwrap()), "{}", report.render());
    }
    assert_eq!(check(Decoder::new().coerce(Coerce::NUMBER), "yaml", "port: '80'", &schema), Ok(json!({"port": 80})));
    assert_eq!(text(check(Decoder::new(), "json", "[1, 300]", &Schema::of::<Vec<u8>>())), "[1]: must be at most 255");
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
