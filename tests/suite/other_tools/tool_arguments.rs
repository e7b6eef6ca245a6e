//! What schemars gets, which tool servers send to language models.

use super::types::ours;
use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, schema_for};
use serde::Deserialize;
use serde_json::{Value, json};
use validate_core::{Unvalidated, Validate};

#[derive(Deserialize, Validate)]
#[validate(schemars, at_least_one(text, tag))]
struct Search {
    #[validate(when(self.exact, required))]
    text: Option<String>,
    #[validate(when(!self.exact, max = 2))]
    tag: Option<String>,
    exact: bool,
}

#[derive(Deserialize, Validate)]
#[validate(schemars)]
struct Wrapped(ours::Internal);

/// The verdicts of a root, once it is seen to be a plain object.
#[track_caller]
fn verdicts<const N: usize>(root: schemars::Schema, values: [Value; N]) -> [bool; N] {
    let root = root.to_value();
    assert!(root["type"] == "object" && root["properties"].is_object(), "{root}");
    assert!(["allOf", "anyOf", "oneOf", "not"].iter().all(|keyword| root.get(keyword).is_none()), "{root}");
    values.map(|value| jsonschema::is_valid(&root, &value))
}

#[test]
fn a_root_is_a_plain_object_that_keeps_its_verdicts() {
    for root in [schema_for!(Search), schema_for!(Unvalidated<Search>)] {
        let searches = [
            json!({"exact": true, "text": "a", "tag": "abc"}),
            json!({"exact": false, "tag": "ab"}),
            json!({"exact": false}),
            json!({"exact": true, "tag": "ab"}),
            json!({"exact": false, "tag": "abc"}),
        ];
        assert_eq!(verdicts(root, searches), [true, true, false, false, false]);
    }
    for root in [schema_for!(ours::Internal), schema_for!(Wrapped), schema_for!(ours::FlatInternal)] {
        assert_eq!(
            verdicts(root, [json!({"kind": "cash", "name": ""}), json!({"kind": "at", "name": ""})]),
            [true, false]
        );
    }
    assert_eq!(verdicts(schema_for!(ours::Overlapping), [json!({"far": 1}), json!({})]), [true, false]);
}

#[test]
fn an_enum_below_the_root_stays_a_union() {
    #[derive(JsonSchema)]
    struct Outer(ours::Internal, ours::Holder);
    let definitions = schema_for!(Outer).to_value()["$defs"].take();
    assert!(definitions["Internal"]["oneOf"].is_array() && definitions.get("Internal2").is_none(), "{definitions}");
}

#[test]
fn subschemas_are_inlined_unless_they_are_recursive() {
    #[derive(Deserialize, Validate)]
    #[validate(schemars)]
    struct Tree {
        #[validate(field(x, max = 2))]
        at: Option<Spot>,
        children: Vec<Tree>,
    }
    #[derive(Deserialize, Validate)]
    struct Spot {
        #[validate(min = 1)]
        x: u8,
    }
    let generator = || SchemaSettings::default().with(|settings| settings.inline_subschemas = true).into_generator();
    let holder = generator().into_root_schema_for::<ours::Holder>().to_value();
    assert!(!holder.to_string().contains("$ref") && holder.get("$defs").is_none(), "{holder}");
    assert_eq!(holder["properties"]["id"]["minimum"], 1);

    let tree = generator().into_root_schema_for::<Tree>();
    assert!(!json!(tree).to_string().contains("Spot"));
    let child = |at: Value| json!({"children": [{"at": at, "children": []}]});
    let trees = [json!(null), json!({"x": 1}), json!({"x": 0}), json!({"x": 3})].map(child);
    assert_eq!(verdicts(tree, trees), [true, true, false, false]);
}
