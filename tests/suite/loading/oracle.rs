//! Makes up a schema and values from a stream of choices, and holds our verdicts against those of `jsonschema`.
//! The `schemas` fuzz target includes this file.

use serde_json::{Map, Value, json};
use validate_core::{Coerce, Registry};

const DIALECTS: [&str; 5] = [
    "http://json-schema.org/draft-04/schema#",
    "http://json-schema.org/draft-06/schema#",
    "http://json-schema.org/draft-07/schema#",
    "https://json-schema.org/draft/2019-09/schema",
    "https://json-schema.org/draft/2020-12/schema",
];
const WORDS: [&str; 5] = ["a", "b", "c", "ab", "ä"];
const PATTERNS: [&str; 7] = ["^a", "b$", "^.+$", "^a.+$", "^[a-b]$", "^(?!a)", "^(.)b"];
const TYPES: [&str; 7] = ["object", "array", "string", "integer", "number", "null", "boolean"];

struct Maker<'a> {
    below: &'a mut dyn FnMut(usize) -> usize,
    /// An index into the dialects.
    draft: usize,
}

impl Maker<'_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.below)(choices.len())]
    }

    /// One to three different things.
    fn some(&mut self, mut make: impl FnMut(&mut Self) -> Value) -> Value {
        let mut all = Vec::new();
        for _ in 0..=(self.below)(3) {
            let made = make(self);
            all.extend((!all.contains(&made)).then_some(made));
        }
        all.into()
    }

    fn by_name(&mut self, names: &[&str], mut make: impl FnMut(&mut Self) -> Value) -> Value {
        (0..(self.below)(4)).map(|_| (self.pick(names), make(self))).collect()
    }

    fn value(&mut self, depth: usize) -> Value {
        match (self.below)(if depth == 0 { 3 } else { 7 }) {
            0 => self.pick(&[None, Some(true), Some(false)]).into(),
            1 => self.pick(&["0", "1", "2", "-3", "1.5"]).parse().unwrap(),
            2 => self.pick(&WORDS).into(),
            3 | 4 => (0..(self.below)(4)).map(|_| self.value(depth - 1)).collect(),
            _ => self.by_name(&WORDS, |this| this.value(depth - 1)),
        }
    }

    fn schema(&mut self, depth: usize) -> Value {
        match (self.below)(8) {
            0 if self.draft > 0 => self.pick(&[false, false, true]).into(),
            _ => self.keywords(depth).into(),
        }
    }

    fn keywords(&mut self, depth: usize) -> Map<String, Value> {
        (0..(self.below)(4)).flat_map(|_| self.keyword(depth)).map(|(name, argument)| (name.into(), argument)).collect()
    }

    fn keyword(&mut self, depth: usize) -> Vec<(&'static str, Value)> {
        let inner = |this: &mut Self| this.schema(depth - 1);
        let counts = [
            "minLength",
            "maxLength",
            "minItems",
            "maxItems",
            "minProperties",
            "maxProperties",
            "minContains",
            "maxContains",
        ];
        vec![match (self.below)(if depth == 0 { 10 } else { 24 }) {
            0 => ("type", self.some(|this| this.pick(&TYPES).into())),
            1 => ("const", self.pick(&WORDS).into()),
            2 => ("enum", self.some(|this| this.value(1))),
            3 => ("required", self.some(|this| this.pick(&WORDS).into())),
            4 => (self.pick(&counts), (self.below)(3).into()),
            5 if self.draft == 0 => {
                return vec![("minimum", 1.into()), ("exclusiveMinimum", self.pick(&[true, false]).into())];
            }
            5 => (
                self.pick(&["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"]),
                self.pick(&[1, 2]).into(),
            ),
            6 => ("pattern", self.pick(&PATTERNS).into()),
            7 => ("uniqueItems", true.into()),
            8 => ("$ref", self.pick(&["#", "root#/definitions/a", "root#a", "inner", "root"]).into()),
            9 if self.draft == 3 => ("$recursiveRef", "#".into()),
            9 => ("$dynamicRef", self.pick(&["#node", "inner#node"]).into()),
            10..=12 => ("properties", self.by_name(&WORDS, inner)),
            13 => ("patternProperties", self.by_name(&PATTERNS, inner)),
            // No draft says what the old keyword evaluates. To us it is the new one, and jsonschema takes it to evaluate nothing.
            14 if self.draft >= 3 => ("dependentSchemas", self.by_name(&WORDS, inner)),
            14 => (self.pick(&["dependencies", "dependentSchemas"]), self.by_name(&WORDS, inner)),
            15 => (if self.draft == 4 { "prefixItems" } else { "items" }, self.some(inner)),
            16..=18 => (self.pick(&["allOf", "anyOf", "oneOf"]), self.some(inner)),
            19 => return vec![("if", inner(self)), (self.pick(&["then", "else"]), inner(self))],
            20 | 21 => (self.pick(&["unevaluatedProperties", "unevaluatedItems"]), inner(self)),
            _ => (
                self.pick(&["additionalProperties", "additionalItems", "items", "contains", "propertyNames", "not"]),
                inner(self),
            ),
        }]
    }

    /// Two resources that can extend one another, and a definition with an anchor.
    fn document(&mut self) -> Value {
        let (mut root, mut inner, mut named) = (self.keywords(3), self.keywords(2), self.keywords(2));
        let id = if self.draft == 0 { "id" } else { "$id" };
        for (resource, uri) in [(&mut root, "https://example.com/root"), (&mut inner, "inner"), (&mut named, "#a")] {
            if self.draft < 3 {
                // It would hide the identifier.
                resource.remove("$ref");
            }
            match self.draft {
                3.. if uri == "#a" => resource.insert("$anchor".into(), "a".into()),
                _ => resource.insert(id.into(), uri.into()),
            };
            match self.draft {
                3 if uri != "#a" => resource.insert("$recursiveAnchor".into(), self.pick(&[true, false]).into()),
                4 if uri != "#a" => resource.insert(self.pick(&["$dynamicAnchor", "$anchor"]).into(), "node".into()),
                _ => None,
            };
        }
        root.insert("$schema".into(), DIALECTS[self.draft].into());
        root.insert("definitions".into(), json!({"a": named, "inner": inner}));
        root.into()
    }
}

/// Tells whether there was a schema that both sides load.
pub fn compare(below: &mut dyn FnMut(usize) -> usize) -> bool {
    let mut maker = Maker { draft: [0, 1, 2, 3, 3, 4, 4, 4][below(8)], below };
    let definition = maker.document();
    let schema = match Registry::new().load(&definition) {
        Ok(schema) => schema,
        Err(report) => {
            assert!(report.iter().all(|issue| issue.message().starts_with("leads back")), "{definition}: {report}");
            return false;
        }
    };
    let Ok(theirs) = jsonschema::validator_for(&definition) else { return false };
    let expanded = Registry::new().load(&schema.to_json_schema()).unwrap();
    for _ in 0..8 {
        let value = maker.value(3);
        let result = schema.validate(&value);
        if result.as_ref().is_err_and(|report| report.iter().any(|issue| issue.code() == "too_complex")) {
            continue;
        }
        let verdicts = [
            schema.is_valid(&value),
            schema.validate_first(&value).is_ok(),
            expanded.is_valid(&value),
            theirs.is_valid(&value),
        ];
        assert_eq!(verdicts, [result.is_ok(); 4], "{definition} {value}");
        let shaped = schema.normalize(schema.coerce(schema.fill(value.clone()), Coerce::NONE));
        assert_eq!(
            [shaped.is_object(), shaped.is_array()],
            [value.is_object(), value.is_array()],
            "{definition} {value}"
        );
    }
    true
}
