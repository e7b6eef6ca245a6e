//! Schemas loaded at run time: JSON Schema, the shorthand and the builder.

mod dialects;
mod normalizing;
mod oracle;
mod patterns;
mod references;
mod unevaluated;

use crate::{codes, text};
use serde_json::{Value, json};
use validate_core::{Issue, Registry, Schema, schema};

pub fn load(schema: Value) -> Schema {
    Schema::from_json_schema(&schema).unwrap()
}

#[test]
fn every_mistake_in_a_schema_by_its_path() {
    let schema = json!({"x-mine": 1, "title": 1, "properties": {
        "a": {"type": "strong"}, "b": {"minLenght": 1}, "c": {"minimum": "1", "maxLength": -1, "multipleOf": 0}, "d": {"pattern": "("},
        "e": {"$ref": "#/$defs/none"}, "f": 5, "g": {"format": "emial", "required": [1], "anyOf": []},
    }});
    let report = text(Schema::from_json_schema(&schema));
    assert!(
        report.contains("did you mean \"string\"?")
            && report.contains("minLenght: is not a known field; did you mean \"minLength\"?"),
        "{report}"
    );
    assert_eq!(
        codes(Schema::from_json_schema(&schema)),
        [
            "/title invalid_type",
            "/properties/a/type one_of",
            "/properties/b/minLenght unknown_field",
            "/properties/c/minimum invalid_type",
            "/properties/c/maxLength too_small",
            "/properties/c/multipleOf too_small",
            "/properties/d/pattern invalid_schema",
            "/properties/e/$ref invalid_schema",
            "/properties/f invalid_type",
            "/properties/g/format one_of",
            "/properties/g/required/0 invalid_type",
            "/properties/g/anyOf too_short"
        ]
    );
    assert_eq!(
        codes(Schema::from_json_schema(
            &json!({"$defs": {"a": {"anyOf": [{"$ref": "#/$defs/a"}]}}, "$ref": "#/$defs/a"})
        )),
        ["/$defs/a/anyOf/0/$ref invalid_schema"]
    );
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    for (schema, expected) in [
        (
            json!({"$ref": "file:///a.json"}),
            "$ref: a reference to file:///a.json, without `add_document`, is not supported",
        ),
        (
            json!({"$schema": "http://json-schema.org/draft-03/schema#"}),
            "$schema: the dialect http://json-schema.org/draft-03/schema# is not supported",
        ),
    ] {
        assert_eq!(text(Schema::from_json_schema(&schema)), expected);
    }
}

#[test]
fn draft_7_loads_and_expands_to_2020_12() {
    let old = json!({"$schema": "http://json-schema.org/draft-07/schema#", "$id": "https://example.com/a.json", "definitions": {"n": {"type": "integer"}},
        "items": [{"$ref": "https://example.com/a.json#/definitions/n", "minimum": 5}, {"dependencies": {"a": ["b"], "c": {"required": ["d"]}}}],
        "additionalItems": {"$ref": "#/items/0"}});
    let schema = load(old.clone());
    assert_eq!(schema.definition(), &old);
    for schema in [load(schema.to_json_schema()), schema] {
        assert_eq!(
            codes(schema.validate(&json!([1, {"a": 0, "c": 0}, "x"]))),
            ["/1/b missing", "/1/d missing", "/2 invalid_type"]
        );
        assert_eq!(schema.to_json_schema()["items"], json!({"$ref": "#/prefixItems/0"}));
    }
}

#[test]
fn applicators_give_useful_issues() {
    let schema = load(json!({"properties": {
        "a": {"oneOf": [{"minimum": 1}, {"maximum": 5}]}, "b": {"anyOf": [{"type": "string", "minLength": 2}, {"type": "null"}]},
        "c": {"contains": {"const": 1}}, "d": {"propertyNames": {"maxLength": 1}, "patternProperties": {"^x": false}, "additionalProperties": {"type": "null"}},
        "e": {"if": {"type": "integer"}, "then": {"multipleOf": 2}, "else": {"not": {}}}, "f": {"anyOf": [{"const": "on"}, {"const": "off"}]},
    }}));
    let value = json!({"a": 3, "b": "x", "c": [], "d": {"x": 1, "yy": 1}, "e": 1, "f": "of"});
    assert_eq!(
        codes(schema.validate(&value)),
        [
            "/a ambiguous",
            "/b too_short",
            "/c contains",
            "/d/yy invalid_type",
            "/d/x absent",
            "/d/yy too_long",
            "/e multiple_of",
            "/f one_of"
        ]
    );
    assert_eq!(codes(schema.validate_first(&value)), ["/a ambiguous"]);
}

#[test]
fn formats_are_asserted_by_default() {
    let format = |name: &str, text: &str| load(json!({"format": name})).is_valid(&json!(text));
    assert!(format("email", "\"a b\"@host") && !format("email", "a"));
    assert!(
        format("uri-reference", "../a")
            && !format("uri-reference", "a b")
            && format("iri", "a:ä")
            && !format("iri-reference", "\\")
    );
    assert!(
        format("json-pointer", "/a~0")
            && !format("json-pointer", "/~2")
            && format("relative-json-pointer", "0#")
            && !format("relative-json-pointer", "01")
    );
    assert!(Registry::new().assert_formats(false).load(&json!({"format": "email"})).unwrap().is_valid(&json!("a")));
}

#[test]
fn patterns_take_ecma_262s_own_spellings() {
    for (pattern, good, bad) in [
        (r"^[\w-.]+$", "a-.", "ä"),
        ("^[^]$", "\n", ""),
        ("^[[a&&b]$", "&", "c"),
        (r"^\cJ\uD83D\uDC32$", "\n🐲", ""),
        (r"^\s$", "\u{feff}", "\u{85}"),
    ] {
        let schema = load(json!({"pattern": pattern}));
        assert!(schema.is_valid(&json!(good)) && !schema.is_valid(&json!(bad)), "{pattern}");
    }
}

#[test]
fn made_up_schemas_get_the_verdicts_of_jsonschema() {
    let mut rng = fastrand::Rng::with_seed(7);
    let compared = (0..400).filter(|_| oracle::compare(&mut |count| rng.usize(..count))).count();
    assert!(compared > 200, "{compared}");
}

#[test]
fn a_schema_is_shared_between_threads() {
    let schema = load(json!({"type": "null"}));
    let clone = schema.clone();
    assert!(std::ptr::eq(schema.definition(), clone.definition()));
    assert!(std::thread::spawn(move || clone.is_valid(&Value::Null)).join().unwrap());
}

#[test]
fn the_shorthand() {
    let definition = json!({"name": "string", "age?": "integer", "tags": ["string"], "address": {"city": "string"}, "id": true, "legacy": false, "list?": [], "any?": "any"});
    let schema = Schema::from_shorthand(&definition).unwrap();
    assert!(schema.is_valid(
        &json!({"name": "", "tags": [], "address": {"city": ""}, "id": null, "list": [1, "a"], "any": {}, "more": 1})
    ));
    assert_eq!(
        codes(schema.validate(&json!({"age": 1.5, "tags": [1], "address": {}, "legacy": null}))),
        [
            "/address/city missing",
            "/age invalid_type",
            "/id missing",
            "/legacy absent",
            "/name missing",
            "/tags/0 invalid_type"
        ]
    );
    assert_eq!(schema.definition(), &definition);
    assert_eq!(schema.to_json_schema()["properties"]["tags"], json!({"type": "array", "items": {"type": "string"}}));
}

#[test]
fn the_stored_shorthand_keeps_its_meaning() {
    let read = |text| serde_json::from_str::<Value>(text).unwrap();
    let schema = Schema::from_shorthand(&read(include_str!("../fixtures/shorthand-v1.json"))).unwrap();
    let good = json!({"name": "ada", "email": null, "tags": ["ab"], "version": 1, "$type": true, "why?": "", "address": {"city": "x"}, "id": 0});
    assert_eq!(schema.parse(good, validate_core::Coerce::NONE).unwrap()["role"], "user");
    let bad = json!({"name": "A", "email": "a@host", "tags": ["a", "a"], "version": 2, "role": "x", "address": {"city": "x", "z": 1}, "legacy": 1});
    assert_eq!(
        codes(schema.validate(&bad)),
        [
            "/$type missing",
            "/address/z unknown_field",
            "/email email",
            "/id missing",
            "/legacy absent",
            "/name too_short",
            "/name pattern",
            "/role one_of",
            "/tags unique",
            "/tags/0 too_short",
            "/tags/1 too_short",
            "/version eq",
            "/why? missing"
        ]
    );
}

#[test]
fn mistakes_in_the_shorthand_point_into_it() {
    let definition = json!({"a?": "strong", "b": ["string", "integer"], "c": 1, "d": {"$type": ["text"], "mni": 1, "max": "1", "email": true}, "e": {"$type": "string", "pattern": "("}, "f": true, "f?": true});
    assert_eq!(
        codes(Schema::from_shorthand(&definition)),
        [
            "/b too_long",
            "/c invalid_schema",
            "/d/email invalid_schema",
            "/d/max invalid_type",
            "/d/mni unknown_field",
            "/f? duplicate_field",
            "/a? one_of",
            "/e/pattern invalid_schema",
            "/d/$type/0 one_of"
        ]
    );
}

#[tokio::test]
async fn the_builder() {
    let name = schema::string().min(2).rule(|name, scope| {
        if name.starts_with('_') { Err(Issue::new(format!("at {}", scope.path()))) } else { Ok(()) }
    });
    let schema = schema::object()
        .field("z", schema::array(name).unique())
        .field("a", schema::integer().one_of([1, 2]).nullable().rule_async(|number, _| async move { number != 2 }))
        .field("m", schema::boolean().default(true))
        .optional("e", schema::string().email())
        .closed()
        .build()
        .unwrap();
    let value = json!({"z": ["_", "_a"], "a": 2, "e": "a@host", "x": 1});
    assert_eq!(
        codes(schema.validate_async(&value).await),
        ["/z/0 too_short", "/z/1 at z[1]", "/a custom", "/e email", "/x unknown_field"]
    );
    assert_eq!(codes(schema.validate(&json!({"z": [], "a": 1}))), ["/a needs_async"]);
    assert!(schema.is_valid(&json!({"z": [], "a": null})));
    let wrong = schema::object().field("a", schema::boolean().min(1)).field("b", schema::string().pattern("("));
    assert_eq!(codes(wrong.build()), ["/properties/a/min invalid_schema", "/properties/b/pattern invalid_schema"]);
}
