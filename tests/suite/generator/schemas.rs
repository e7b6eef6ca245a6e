//! Documents for loaded schemas, with the `jsonschema` crate as the judge.

use super::samples;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use validate_core::{Generator, Schema, from_file};

/// Whether the judge accepts each valid sample and refuses each invalid one. It gives how many valid ones differ.
fn judge(definition: &Value, count: usize) -> Result<usize, String> {
    let theirs = jsonschema::options().should_validate_formats(true).build(definition).map_err(|it| it.to_string())?;
    let generator = Generator::from_schema(&Schema::from_json_schema(definition).unwrap());
    let valid = samples(&generator.valid_json(), count)?;
    for json in &valid {
        theirs.validate(json).map_err(|error| format!("refused at {}: {error}", error.instance_path()))?;
    }
    match samples(&generator.invalid_json(), count)?.iter().find(|case| theirs.is_valid(case.json())) {
        Some(case) => Err(format!("accepted: {} {}", case.path(), case.code())),
        None => Ok(BTreeSet::from_iter(valid.iter().map(Value::to_string)).len()),
    }
}

#[test]
fn each_applicator_is_met() {
    let case = |kind: &str, then: Value| json!({"if": {"properties": {"kind": {"const": kind}}}, "then": then});
    for definition in [
        json!({"oneOf": [{"required": ["a"]}, {"required": ["b"]}], "properties": {"a": {"type": "integer"}, "b": {}}}),
        json!({"type": "object", "required": ["kind"], "properties": {"kind": {"enum": ["a", "b"]}}, "allOf": [
            case("a", json!({"required": ["x"], "properties": {"x": {"type": "string", "format": "uuid"}}})),
            case("b", json!({"required": ["y"], "properties": {"y": {"type": "integer", "minimum": 1000}}})),
        ]}),
        json!({"type": "array", "prefixItems": [{"const": 1}], "contains": {"type": "integer"}, "minContains": 2}),
        json!({"type": "object", "patternProperties": {"^x-[a-z]+$": {"type": "boolean"}}, "additionalProperties": false, "minProperties": 2}),
        json!({"type": "object", "properties": {"a": {}, "b": {}}, "dependentRequired": {"a": ["b"]}, "unevaluatedProperties": false}),
        json!({"type": "object", "propertyNames": {"pattern": "^[A-Z]{2}$"}, "additionalProperties": {"$ref": "#"}}),
        json!({"type": "string", "pattern": r"^(?=.*\d)(?!a)[a-z\d]{8,}$", "not": {"enum": ["12345678"]}}),
        json!({"type": "number", "exclusiveMinimum": 0, "maximum": 1000, "multipleOf": 0.25}),
    ] {
        let different = judge(&definition, 60).unwrap_or_else(|reason| panic!("{definition}: {reason}"));
        assert!(different > 20, "{definition}: {different}");
    }
}

#[test]
fn each_format_is_met() {
    let formats = "email idn-email hostname idn-hostname ipv4 ipv6 uri uri-reference iri iri-reference uri-template uuid \
                   date time date-time duration json-pointer relative-json-pointer regex";
    for format in formats.split_whitespace() {
        let definition = json!({"type": "string", "format": format});
        let generator = Generator::from_schema(&Schema::from_json_schema(&definition).unwrap());
        let theirs = jsonschema::options().should_validate_formats(true).build(&definition).unwrap();
        for json in samples(&generator.valid_json(), 50).unwrap() {
            assert!(theirs.is_valid(&json), "{format}: {json}");
        }
    }
}

#[test]
fn a_shorthand_and_a_types_schema_give_documents_too() {
    let shorthand = Schema::from_shorthand(&json!({"name": "string", "age?": "integer"})).unwrap();
    for schema in [shorthand, Schema::of::<crate::properties::model::Everything>()] {
        let generator = Generator::from_schema(&schema);
        assert!(samples(&generator.valid(), 20).unwrap().iter().all(|json| schema.is_valid(json)));
        for case in samples(&generator.invalid_json(), 20).unwrap() {
            assert_eq!(schema.validate(case.json()).unwrap_err().len(), 1);
        }
    }
}

#[test]
#[ignore = "needs the SchemaStore sample"]
fn most_real_schemas_give_samples_that_the_judge_agrees_with() {
    let store = std::env::var_os("SCHEMASTORE").expect("SCHEMASTORE is set");
    let count = std::env::var("SAMPLES").map_or(10, |count| count.parse().unwrap());
    let (mut agreed, mut all) = (0, 0);
    for folder in std::fs::read_dir(store).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        match judge(&from_file(folder.join("schema.json")).unwrap(), count) {
            Ok(_) => agreed += 1,
            Err(reason) => println!("{}: {reason:.300}", folder.file_name().unwrap().display()),
        }
        all += 1;
    }
    println!("{agreed} of {all} schemas give {count} valid and {count} invalid samples that the judge agrees with");
    assert!(all > 0 && agreed * 10 >= all * 9);
}
