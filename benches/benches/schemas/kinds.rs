//! Made-up schemas of the kinds that real configs have, each with valid documents.

use serde_json::{Map, Value, json};

const WORDS: [&str; 24] = [
    "build",
    "cache",
    "deploy",
    "env",
    "format",
    "group",
    "host",
    "image",
    "jobs",
    "key",
    "label",
    "mode",
    "name",
    "output",
    "path",
    "query",
    "retry",
    "source",
    "target",
    "user",
    "version",
    "watch",
    "timeout",
    "dependencies",
];

/// A xorshift generator, so that every run has the same documents.
struct Random(u64);

impl Random {
    fn below(&mut self, count: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % count as u64) as usize
    }

    /// Between `least` and `most` different numbers below `count`.
    fn some(&mut self, least: usize, most: usize, count: usize) -> Vec<usize> {
        let mut all: Vec<_> = (0..count).collect();
        (0..least + self.below(most - least + 1)).map(|_| all.swap_remove(self.below(all.len()))).collect()
    }

    fn names(&mut self, least: usize, most: usize) -> Vec<String> {
        self.some(least, most, 200).into_iter().map(name).collect()
    }

    /// An object with some of the fields that [`fields`] declares.
    fn object(&mut self, least: usize, most: usize, count: usize) -> Map<String, Value> {
        let value = |at: usize| [json!(name(at + 7)), json!(true), json!(at), json!([name(at)])][at % 4].clone();
        self.some(least, most, count).into_iter().map(|at| (name(at), value(at))).collect()
    }
}

fn name(at: usize) -> String {
    let (first, second) = (WORDS[at % WORDS.len()], at / WORDS.len());
    if second == 0 { first.into() } else { format!("{first}_{}", WORDS[second]) }
}

fn fields(range: std::ops::Range<usize>) -> Map<String, Value> {
    let field = |at: usize| {
        let mut field = match at % 4 {
            0 => json!({"type": "string", "minLength": 1}),
            1 => json!({"type": "boolean", "default": false}),
            2 => json!({"type": "integer", "minimum": 0}),
            _ => json!({"type": "array", "items": {"type": "string"}}),
        };
        field["description"] = format!("Sets the {} of this part.", name(at)).into();
        (name(at), field)
    };
    range.map(field).collect()
}

type Kind = (Value, fn(&mut Random) -> Value);

/// A root `oneOf` of eight large versions, with `propertyNames` and nested `anyOf`.
fn versions() -> Kind {
    let version = |at: usize| {
        let options = json!({"type": "object", "properties": fields(0..30 + at), "additionalProperties": false});
        let step = json!({"anyOf": [
            {"type": "string"},
            {"type": "object", "required": ["run"], "properties": {"run": {"type": "string"}, "with": options}},
            {"type": "object", "required": ["uses"], "properties": {"uses": {"anyOf": [{"enum": WORDS}, {"pattern": "^\\./"}]}, "with": options}},
        ]});
        let job = json!({"anyOf": [{"type": "null"}, {"type": "array", "items": step}]});
        json!({"type": "object", "required": ["spec", "tasks"], "additionalProperties": false, "properties": {
            "defaults": options,
            "jobs": {"type": "object", "propertyNames": {"pattern": "^[a-z][a-z0-9_]*$", "maxLength": 64}, "additionalProperties": job},
            "spec": {"const": format!("1.{at}")},
            "tasks": {"type": "object", "propertyNames": {"anyOf": [{"enum": WORDS}, {"pattern": "_"}]}, "additionalProperties": step},
        }})
    };
    (json!({"oneOf": (0..8).map(version).collect::<Vec<_>>()}), |random| {
        let step = |random: &mut Random| match random.below(3) {
            0 => json!("make all"),
            1 => json!({"run": "make test", "with": random.object(1, 5, 30)}),
            _ => json!({"uses": "./local", "with": random.object(1, 5, 30)}),
        };
        let jobs: Map<_, _> =
            random.names(3, 8).into_iter().map(|name| (name, (0..4).map(|_| step(random)).collect())).collect();
        let tasks: Map<_, _> = random.names(2, 10).into_iter().map(|name| (name, step(random))).collect();
        json!({"spec": format!("1.{}", random.below(8)), "defaults": random.object(2, 8, 30), "jobs": jobs, "tasks": tasks})
    })
}

/// Many short lists of strings and of small objects under `uniqueItems`.
fn unique_lists() -> Kind {
    let list = |at: usize| {
        let items = json!({"$ref": if at % 3 == 0 { "#/definitions/entry" } else { "#/definitions/word" }});
        (name(at), json!({"type": "array", "uniqueItems": true, "items": items}))
    };
    let entry = json!({"type": "object", "required": ["id"], "properties": {"id": {"type": "string"}, "enabled": {"type": "boolean"}}});
    let properties: Map<_, _> = (0..30).map(list).collect();
    (json!({"properties": properties, "definitions": {"word": {"type": "string"}, "entry": entry}}), |random| {
        let list = |at: usize, random: &mut Random| {
            let most = if random.below(5) == 0 { 24 } else { 6 };
            let item = |id| if at % 3 == 0 { json!({"enabled": true, "id": id}) } else { json!(id) };
            (name(at), random.names(1, most).into_iter().map(item).collect::<Value>())
        };
        random.some(4, 16, 30).into_iter().map(|at| list(at, random)).collect()
    })
}

/// `allOf` over references to objects with many properties, for small documents.
fn all_of() -> Kind {
    let part = |at: usize| (name(at), json!({"type": "object", "properties": fields(at * 25..at * 25 + 25)}));
    let references: Vec<_> = (0..7).map(|at| json!({"$ref": format!("#/definitions/{}", name(at))})).collect();
    let definitions: Map<_, _> = (0..7).map(part).collect();
    (json!({"type": "object", "allOf": references, "definitions": definitions}), |random| {
        random.object(1, 7, 175).into()
    })
}

/// `patternProperties` on every object, beside `additionalProperties: false`.
fn patterns() -> Kind {
    let closed = |properties: Map<String, Value>| {
        json!({"type": "object", "properties": properties, "patternProperties": {"^x-": {}, "^(\\$|_)comment": {"type": "string"}},
            "additionalProperties": false})
    };
    let named = |pattern: &str| json!({"type": "object", "patternProperties": {pattern: closed(fields(0..40))}, "additionalProperties": false});
    let mut root = fields(0..8);
    root.extend([("services".into(), named("^[a-zA-Z0-9._-]+$")), ("volumes".into(), named("^[^/\\s]+(/[^/\\s]+)*$"))]);
    (closed(root), |random| {
        let mut document = random.object(1, 4, 8);
        for key in ["services", "volumes"] {
            let mut parts: Value = random.names(1, 5).into_iter().map(|name| (name, random.object(2, 9, 40))).collect();
            parts["extra"] = json!({"x-note": 1, "_comment": "none"});
            document.insert(key.into(), parts);
        }
        document.into()
    })
}

/// Dozens of short `enum`s.
fn enums() -> Kind {
    fn choices(at: usize) -> Value {
        match at % 4 {
            0 => json!(["off", "warn", "error", 0, 1, 2]),
            1 => json!([true, false, "auto"]),
            _ => (at..at + 2 + at % 5).map(name).collect(),
        }
    }
    let properties: Map<_, _> = (0..60).map(|at| (name(at), json!({"enum": choices(at)}))).collect();
    (json!({"type": "object", "properties": properties}), |random| {
        let choose = |at, random: &mut Random| {
            (name(at), choices(at)[random.below(choices(at).as_array().unwrap().len())].clone())
        };
        random.some(3, 40, 60).into_iter().map(|at| choose(at, random)).collect()
    })
}

/// An `if` for each value of a `type` field.
fn conditions() -> Kind {
    let case = |at: usize| json!({"if": {"properties": {"type": {"const": name(at)}}}, "then": {"properties": fields(at..at + 10)}});
    let item = json!({"type": "object", "required": ["type"], "allOf": (0..20).map(case).collect::<Vec<_>>()});
    (json!({"type": "array", "items": item}), |random| {
        let item = |at: usize, random: &mut Random| {
            let mut item = random.object(1, 6, 30);
            item.insert("type".into(), name(at).into());
            item
        };
        random.some(1, 8, 20).into_iter().map(|at| item(at, random)).collect()
    })
}

/// Each kind's name, schema and documents.
pub fn all() -> Vec<(String, Value, Vec<Value>)> {
    let kinds = [
        ("versions", versions()),
        ("unique lists", unique_lists()),
        ("allOf", all_of()),
        ("patterns", patterns()),
        ("enums", enums()),
        ("conditions", conditions()),
    ];
    let mut random = Random(0x2545_f491_4f6c_dd1d);
    let with_documents = |(name, (mut schema, document)): (&str, Kind)| {
        schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
        (name.into(), schema, (0..100).map(|_| document(&mut random)).collect())
    };
    kinds.into_iter().map(with_documents).collect()
}
