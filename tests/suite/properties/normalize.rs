//! What `normalize` drops is declared by no subschema that applies, and only a default can make a valid value invalid.

use super::{for_seeds, pick};
use fastrand::Rng;
use serde_json::{Map, Value, json};
use std::collections::HashMap;
use validate_core::{Registry, Schema};

/// Reads the expanded form of a schema by itself, and asks the engine only whether a value fits a subschema.
pub struct Invariant {
    schema: Schema,
    expanded: Value,
    registry: Registry,
    /// The subschemas by their pointers, and the patterns by their definitions.
    loaded: HashMap<String, Schema>,
}

fn entries<'v>(schema: &'v Value, keyword: &str) -> impl Iterator<Item = (&'v String, &'v Value)> + use<'v> {
    schema.get(keyword).and_then(Value::as_object).into_iter().flatten()
}

fn count(schema: &Value, keyword: &str) -> usize {
    schema.get(keyword).and_then(Value::as_array).map_or(0, Vec::len)
}

fn escaped(key: &str) -> String {
    key.replace('~', "~0").replace('/', "~1")
}

fn percent_decoded(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = Vec::from(parts.next().unwrap());
    for part in parts {
        bytes.push(u8::from_str_radix(&part[..2], 16).unwrap());
        bytes.extend(part[2..].bytes());
    }
    String::from_utf8(bytes).unwrap()
}

/// What was sent, with the fields that `shaped` has added. All that was kept must be unchanged.
fn with_defaults(sent: &Value, shaped: &Value) -> Value {
    match (sent, shaped) {
        (Value::Object(sent), Value::Object(shaped)) => {
            let mut all = sent.clone();
            for (key, value) in shaped {
                all.insert(key.clone(), sent.get(key).map_or(value.clone(), |sent| with_defaults(sent, value)));
            }
            all.into()
        }
        (Value::Array(sent), Value::Array(shaped)) if sent.len() == shaped.len() => {
            sent.iter().zip(shaped).map(|(sent, shaped)| with_defaults(sent, shaped)).collect()
        }
        _ => {
            assert_eq!(sent, shaped);
            sent.clone()
        }
    }
}

impl Invariant {
    pub fn new(schema: &Schema) -> Self {
        let expanded = schema.to_json_schema();
        let mut registry = Registry::new();
        registry.add_document("whole", expanded.clone());
        Self { schema: schema.clone(), expanded, registry, loaded: HashMap::new() }
    }

    /// Checks a valid value. Tells whether anything was dropped from it.
    pub fn check(&mut self, sent: &Value) -> Result<bool, String> {
        let shaped = self.schema.normalize(sent.clone());
        self.keeps("", sent, &shaped).map_err(|reason| format!("{reason}: {sent} became {shaped}"))?;
        let undropped = with_defaults(sent, &shaped);
        if !self.schema.is_valid(&shaped) && self.schema.is_valid(&undropped) {
            return Err(format!("{sent} became {shaped}, which is not valid"));
        }
        Ok(undropped != shaped)
    }

    fn passes(&mut self, definition: Value, value: &Value) -> bool {
        let load = || self.registry.load(&definition).unwrap();
        self.loaded.entry(definition.to_string()).or_insert_with(load).is_valid(value)
    }

    fn fits(&mut self, pointer: &str, value: &Value) -> bool {
        self.passes(json!({"$ref": format!("whole#{}", pointer.replace('%', "%25"))}), value)
    }

    /// Whether all is kept that the subschema at `pointer`, and each that it applies, declares.
    fn keeps(&mut self, pointer: &str, sent: &Value, shaped: &Value) -> Result<(), String> {
        let Some(schema) = self.expanded.pointer(pointer).cloned() else { return Ok(()) };
        if !sent.is_object() && !sent.is_array() {
            return Ok(());
        }
        for applied in self.in_place(pointer, &schema, sent) {
            self.keeps(&applied, sent, shaped)?;
        }
        for (index, item) in sent.as_array().into_iter().flatten().enumerate() {
            let keyword = if index < count(&schema, "prefixItems") { &format!("prefixItems/{index}") } else { "items" };
            self.keeps(&format!("{pointer}/{keyword}"), item, &shaped[index])?;
            if schema.get("contains").is_some() && self.fits(&format!("{pointer}/contains"), item) {
                self.keeps(&format!("{pointer}/contains"), item, &shaped[index])?;
            }
        }
        for (key, member) in sent.as_object().into_iter().flatten() {
            for declaring in self.declaring(&schema, key) {
                let kept = shaped.get(key).ok_or_else(|| format!("{key} is declared at {pointer}/{declaring}"))?;
                self.keeps(&format!("{pointer}/{declaring}"), member, kept)?;
            }
        }
        Ok(())
    }

    /// The pointers of the subschemas that apply to the same value.
    fn in_place(&mut self, pointer: &str, schema: &Value, value: &Value) -> Vec<String> {
        let mut applied = Vec::new();
        if let Some(reference) = schema["$ref"].as_str() {
            applied.push(percent_decoded(reference.strip_prefix('#').unwrap()));
        }
        for keyword in ["allOf", "anyOf", "oneOf"] {
            for index in 0..count(schema, keyword) {
                let branch = format!("{pointer}/{keyword}/{index}");
                if keyword == "allOf" || self.fits(&branch, value) {
                    applied.push(branch);
                }
            }
        }
        if schema.get("if").is_some() {
            let condition = format!("{pointer}/if");
            applied.push(format!("{pointer}/{}", if self.fits(&condition, value) { "then" } else { "else" }));
            applied.push(condition);
        }
        for (key, _) in entries(schema, "dependentSchemas").filter(|(key, _)| value.get(key).is_some()) {
            applied.push(format!("{pointer}/dependentSchemas/{}", escaped(key)));
        }
        applied
    }

    /// Where in a schema a key is declared.
    fn declaring(&mut self, schema: &Value, key: &str) -> Vec<String> {
        let mut places = Vec::new();
        if schema["properties"].get(key).is_some() {
            places.push(format!("properties/{}", escaped(key)));
        }
        for (pattern, _) in entries(schema, "patternProperties") {
            if self.passes(json!({"pattern": pattern}), &key.into()) {
                places.push(format!("patternProperties/{}", escaped(pattern)));
            }
        }
        if places.is_empty() && schema.get("additionalProperties").is_some_and(|rest| *rest != false) {
            places.push("additionalProperties".into());
        }
        if schema["required"].as_array().is_some_and(|names| names.contains(&key.into())) {
            places.push("required".into());
        }
        places
    }
}

const KEYS: [&str; 4] = ["a", "b", "c", "ab"];

fn by_key(rng: &mut Rng, most: usize, make: &dyn Fn(&mut Rng) -> Value) -> Value {
    (0..rng.usize(1..=most)).map(|_| (pick(rng, &KEYS), make(rng))).collect()
}

pub(super) fn value(rng: &mut Rng, depth: usize) -> Value {
    match rng.usize(..if depth == 0 { 1 } else { 6 }) {
        0 => pick(rng, &[json!(0), json!(1), json!("x")]),
        1 => (0..rng.usize(..3)).map(|_| value(rng, depth - 1)).collect(),
        _ => by_key(rng, 4, &|rng| value(rng, depth - 1)),
    }
}

/// A schema that says most about objects.
pub(super) fn schema(rng: &mut Rng, depth: usize) -> Value {
    let inner = |rng: &mut Rng| schema(rng, depth - 1);
    let mut keywords = Map::new();
    for _ in 0..rng.usize(..4) + usize::from(depth > 1) {
        let (keyword, argument) = match rng.usize(..if depth == 0 { 6 } else { 24 }) {
            0 => ("required", json!([pick(rng, &KEYS)])),
            1 => ("default", value(rng, 1)),
            2 => (pick(rng, &["minProperties", "maxProperties"]), rng.usize(1..4).into()),
            3 => pick(rng, &[("uniqueItems", json!(true)), ("type", json!("object")), ("const", json!(1))]),
            4 | 5 => ("properties", by_key(rng, 2, &|_| json!({}))),
            6..=11 => ("properties", by_key(rng, 3, &inner)),
            12..=15 => (pick(rng, &["allOf", "anyOf", "anyOf", "oneOf"]), json!([inner(rng), inner(rng)])),
            16 | 17 => {
                keywords.insert("if".into(), inner(rng));
                (pick(rng, &["then", "else"]), inner(rng))
            }
            18 => ("patternProperties", json!({pick(rng, &["^a", "b$"]): inner(rng)})),
            19 => ("dependentSchemas", by_key(rng, 1, &inner)),
            20 => ("additionalProperties", if rng.bool() { false.into() } else { inner(rng) }),
            21 => ("unevaluatedProperties", if rng.bool() { false.into() } else { inner(rng) }),
            22 => ("items", json!({"$ref": "#"})),
            _ => (pick(rng, &["items", "contains", "not"]), inner(rng)),
        };
        keywords.insert(keyword.into(), argument);
    }
    keywords.into()
}

#[test]
fn normalize_keeps_what_is_declared_and_what_is_valid() {
    let (mut valid, mut dropped) = (0, 0);
    for_seeds(1500, |rng| {
        let definition = schema(rng, 3);
        let loaded = Schema::from_json_schema(&definition).unwrap();
        let mut invariant = Invariant::new(&loaded);
        for sent in (0..12).map(|_| value(rng, 3)).filter(|sent| loaded.is_valid(sent)) {
            dropped += usize::from(invariant.check(&sent).unwrap_or_else(|reason| panic!("{definition}: {reason}")));
            valid += 1;
        }
    });
    assert!(valid > 5000 && dropped > 2000, "{valid} {dropped}");
}
