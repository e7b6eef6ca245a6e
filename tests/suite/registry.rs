//! Own types, keywords, formats and plugins.

use crate::{codes, text};
use serde_json::{Value, json};
use std::sync::Arc;
use validate_core::schema::{Keyword, Plugin, Type};
use validate_core::{Issue, Number, Registry, rules};

#[test]
fn a_binary_type() {
    let mut registry = Registry::new();
    registry.add_type(
        "binary",
        Type::new(|value| value.is_u64() && value.to_string().chars().all(|digit| "01".contains(digit))),
    );
    let schema = registry.load(&json!({"type": "binary"})).unwrap();
    assert!(schema.is_valid(&json!(1111011)) && !schema.is_valid(&json!(12)));
    let optional = registry.load(&json!({"type": ["binary", "null"]})).unwrap();
    assert!(optional.is_valid(&json!(null)) && optional.is_valid(&json!(10)) && !optional.is_valid(&json!(2)));
    assert!(registry.load_shorthand(&json!({"a": "binary"})).unwrap().is_valid(&json!({"a": 1})));

    assert!(registry.remove_type("binary") && !registry.remove_type("binary"));
    assert_eq!(codes(registry.load(&json!({"type": "binary"}))), ["/type one_of"]);
    assert!(schema.is_valid(&json!(1)));
}

#[test]
fn a_type_checks_its_schema_and_reaches_subschemas() {
    let many = Type::with_settings(["of"], |schema, loader| {
        Ok(loader.subschema(schema.get("of").ok_or(Issue::new("needs_of").at("of"))?))
    })
    .check(|item, value, scope| {
        match value.as_array() {
            Some(items) => items.iter().enumerate().for_each(|(index, value)| scope.check_at(index, *item, value)),
            None => scope.check(*item, value),
        }
        true
    })
    .normalize(|item, value, scope| {
        value
            .as_array()
            .cloned()
            .unwrap_or(vec![value])
            .into_iter()
            .map(|value| scope.normalize(*item, value))
            .collect()
    });
    let mut registry = Registry::new();
    registry.add_type("many", many).add_alias("int", "integer");
    let schema =
        registry.load(&json!({"type": "many", "of": {"properties": {"n": {"type": "int", "default": 1}}}})).unwrap();
    assert_eq!(codes(schema.validate(&json!([{}, {"n": ""}]))), ["/1/n invalid_type"]);
    assert_eq!(schema.normalize(json!({"x": 1})), json!([{"n": 1}]));
    assert_eq!(schema.to_json_schema()["of"]["properties"]["n"]["type"], "integer");
    assert_eq!(
        codes(
            registry.load(&json!({"items": {"type": "many"}, "not": {"type": "many", "of": {"type": "x"}}, "of": 1}))
        ),
        ["/of unknown_field", "/items/of needs_of", "/not/of/type one_of"]
    );
    assert_eq!(
        codes(registry.load(&json!({"type": "many", "of": {"$ref": "#"}})).unwrap().validate(&json!(1))),
        [" too_complex"]
    );
}

#[tokio::test]
async fn an_async_keyword_looks_up_an_account() {
    let accounts = Arc::new([("users", "ada")]);
    let free_in = Keyword::new(|table, _| table.as_str().map(String::from).ok_or(Issue::new("no_table")))
        .for_types(["string"])
        .check_async(move |table, name, _| {
            let accounts = Arc::clone(&accounts);
            async move {
                tokio::task::yield_now().await;
                if accounts.iter().any(|row| row.0 == *table && row.1 == name) {
                    Err(Issue::new("taken"))
                } else {
                    Ok(())
                }
            }
        });
    let mut registry = Registry::new();
    registry.add_keyword("freeIn", free_in);
    let schema =
        registry.load(&json!({"items": {"anyOf": [{"type": "string", "freeIn": "users"}, {"type": "null"}]}})).unwrap();
    assert_eq!(codes(schema.validate_async(&json!(["grace", "ada", null, 1])).await), ["/1 taken", "/3 invalid_type"]);
    assert_eq!(codes(schema.validate(&json!(["grace"]))), ["/0 needs_async"]);
    assert_eq!(codes(registry.load(&json!({"freeIn": 1}))), ["/freeIn no_table"]);
    assert_eq!(
        text(registry.load(&json!({"type": "integer", "freeIn": "users"}))),
        "freeIn: is only for these types: string"
    );
}

#[test]
fn min_and_max_as_a_plugin() {
    let bound = |rule: fn(&Value, Number) -> Result<(), Issue>| {
        let keyword = Keyword::new(|bound, _| bound.as_number().map(Number::from).ok_or(Issue::new("not_a_number")));
        keyword.for_types(["string", "number", "array", "object"]).check(move |bound, value, _| rule(value, *bound))
    };
    let mut plugin = Plugin::new("bounds");
    plugin.add_keyword("min", bound(rules::min)).add_keyword("max", bound(rules::max));
    let (mut registry, definition) = (Registry::new(), json!({"items": {"min": 1, "max": 1}}));
    let schema = registry.add_plugin(plugin).load(&definition).unwrap();
    assert_eq!(
        codes(schema.validate(&json!(["", 2, [1, 2], {}, "a", 1, true]))),
        ["/0 too_short", "/1 too_large", "/2 too_long", "/3 too_short"]
    );

    let plugin = registry.remove_plugin("bounds").unwrap();
    assert_eq!(codes(registry.load(&definition)), ["/items/max unknown_field", "/items/min unknown_field"]);
    assert!(registry.remove_plugin("bounds").is_none() && Registry::new().add_plugin(plugin).load(&definition).is_ok());
}

#[test]
fn a_keyword_may_only_carry_data_and_have_a_default() {
    let mut registry = Registry::new();
    registry.add_keyword("label", Keyword::data().for_types(["string"]).default("Text"));
    let schema =
        registry.load_shorthand(&json!({"a": "string", "b": {"$type": "string", "label": "B"}, "c": "null"})).unwrap();
    assert_eq!(
        schema.to_json_schema()["properties"],
        json!({"a": {"type": "string", "label": "Text"}, "b": {"type": "string", "label": "B"}, "c": {"type": "null"}})
    );
}

#[test]
fn formats_are_added_and_built_ins_removed() {
    let mut registry = Registry::new();
    registry.add_format("shout", |text| text.ends_with('!'));
    assert_eq!(
        text(registry.load(&json!({"format": "shout"})).unwrap().validate(&json!("hi"))),
        "must have the format shout"
    );
    assert!(registry.remove_type("null") && registry.remove_keyword("pattern") && registry.remove_format("email"));
    assert_eq!(
        codes(registry.load(&json!({"type": "null", "format": "email", "pattern": "a"}))),
        ["/type one_of", "/format one_of", "/pattern unknown_field"]
    );
    assert!(Registry::new().load(&json!({"type": "null"})).is_ok());
}
