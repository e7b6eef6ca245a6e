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
        let items = json!({"$ref": if at.is_multiple_of(3) { "#/definitions/entry" } else { "#/definitions/word" }});
        (name(at), json!({"type": "array", "uniqueItems": true, "items": items}))
    };
    let entry = json!({"type": "object", "required": ["id"], "properties": {"id": {"type": "string"}, "enabled": {"type": "boolean"}}});
    let properties: Map<_, _> = (0..30).map(list).collect();
    (json!({"properties": properties, "definitions": {"word": {"type": "string"}, "entry": entry}}), |random| {
        let list = |at: usize, random: &mut Random| {
            let most = if random.below(5) == 0 { 24 } else { 6 };
            let item = |id| if at.is_multiple_of(3) { json!({"enabled": true, "id": id}) } else { json!(id) };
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

/// Versions that each add to the one before, by `allOf` over lists whose items are closed in a last layer.
fn layers() -> Kind {
    let variable = json!({"anyOf": [{"type": "null"}, {"type": "boolean"}, {"type": "string"},
        {"type": "object", "properties": {"value": {"type": "string"}}, "required": ["value"], "additionalProperties": false}]});
    let mut definitions = Map::new();
    let mut versions = Vec::new();
    for at in 0..8 {
        let mut added = fields(at * 3..at * 3 + 3);
        if at == 0 {
            let variables =
                json!({"type": "object", "additionalProperties": variable, "propertyNames": {"pattern": "^.+$"}});
            added.insert("variables".into(), variables);
        }
        definitions
            .insert(format!("layer{at}"), json!({"type": "array", "items": {"type": "object", "properties": added}}));
        let layers: Vec<_> = (0..=at).map(|at| json!({"$ref": format!("#/definitions/layer{at}")})).collect();
        let known: Map<_, _> =
            (0..at * 3 + 3).map(name).chain(["variables".into()]).map(|key| (key, json!({}))).collect();
        let items =
            json!({"type": "object", "properties": known, "required": ["build"], "additionalProperties": false});
        let presets = json!({"type": "array", "allOf": layers, "items": items});
        versions.push(
            json!({"properties": {"version": {"const": at + 1}, "presets": presets}, "additionalProperties": false}),
        );
    }
    (json!({"type": "object", "required": ["version"], "oneOf": versions, "definitions": definitions}), |random| {
        let version = 1 + random.below(8);
        let preset = |random: &mut Random| {
            let mut preset = random.object(1, 3, version * 3);
            preset.insert("build".into(), "release".into());
            preset.insert("variables".into(), random.names(0, 8).into_iter().map(|key| (key, "ON")).collect());
            preset
        };
        json!({"version": version, "presets": (0..2 + random.below(12)).map(|_| preset(random)).collect::<Value>()})
    })
}

/// Lists of lists of numbers, in shapes that a `type` tells apart.
fn shapes() -> Kind {
    let point = json!({"type": "array", "minItems": 2, "items": {"type": "number"}});
    let line = json!({"type": "array", "minItems": 2, "items": point});
    let shape = |name: &str, coordinates: &Value| {
        json!({"type": "object", "required": ["type", "coordinates"],
            "properties": {"type": {"type": "string", "enum": [name]}, "coordinates": coordinates}})
    };
    let area = json!({"type": "array", "items": line});
    let branches = [json!({"type": "null"}), shape("Point", &point), shape("Line", &line), shape("Area", &area)];
    (json!({"type": "array", "items": {"oneOf": branches}}), |random| {
        let line = |random: &mut Random| -> Value {
            (0..4 + random.below(30)).map(|at| json!([at as f64 / 7.0, random.below(900) as f64 / 11.0])).collect()
        };
        json!([{"type": "Point", "coordinates": [1.5, 2.5]}, {"type": "Line", "coordinates": line(random)},
            {"type": "Area", "coordinates": [line(random), line(random)]}])
    })
}

/// Closed objects in one another, with bounds, formats and patterns on their values.
fn settings() -> Kind {
    let closed = |properties: Value| json!({"type": "object", "properties": properties, "additionalProperties": false});
    let files = json!({"type": "array", "minItems": 1, "items": {"type": "string", "pattern": "\\.(json|ya?ml)$"}});
    let service = closed(json!({
        "port": {"type": "integer", "minimum": 1, "maximum": 65535},
        "url": {"type": "string", "format": "uri"},
        "version": {"type": "string", "pattern": "^\\d+\\.\\d+\\.\\d+(-[a-z0-9.]+)?$"},
        "timeout": {"type": "string", "pattern": "^[0-9]+(ms|s|m|h)$"},
        "files": {"oneOf": [{"type": "string"}, files]},
        "options": closed(fields(0..12).into()),
    }));
    (
        closed(json!({"name": {"type": "string", "minLength": 1}, "services": {"additionalProperties": service}})),
        |random| {
            let service = |key: String, random: &mut Random| {
                let files: Value = random.names(1, 4).iter().map(|name| format!("config/{name}.yaml")).collect();
                let service = json!({"port": 1 + random.below(9000), "url": format!("https://example.com/{key}"),
                "version": "1.24.3", "timeout": "30s", "files": files, "options": random.object(0, 5, 12)});
                (key, service)
            };
            json!({"name": "shop", "services": random.names(1, 4).into_iter().map(|key| service(key, random)).collect::<Value>()})
        },
    )
}

/// Expressions in one another, whose branches are references to further choices.
fn expressions() -> Kind {
    let to = |name: &str| json!({"$ref": format!("#/definitions/{name}")});
    let call = |op: Value, operand: &str| {
        json!({"type": "object", "required": ["op", "args"],
            "properties": {"op": op, "args": {"type": "array", "minItems": 1, "items": to(operand)}}})
    };
    let definitions = json!({
        "test": {"oneOf": [to("logic"), to("comparison"), to("function"), {"type": "boolean"}]},
        "logic": call(json!({"enum": ["and", "or", "not"]}), "test"),
        "comparison": {"oneOf": [call(json!({"enum": ["=", "<", ">"]}), "scalar"), call(json!({"enum": ["like"]}), "scalar")]},
        "function": call(json!({"type": "string", "not": {"enum": ["and", "or", "not", "=", "<", ">", "like"]}}), "scalar"),
        "scalar": {"oneOf": [{"type": "string"}, {"type": "number"}, to("function"), {"type": "object", "required": ["property"]}]},
    });
    fn test(random: &mut Random, depth: usize) -> Value {
        match random.below(if depth == 0 { 2 } else { 4 }) {
            0 => json!({"op": "<", "args": [{"property": "size"}, random.below(99)]}),
            1 => json!({"op": "like", "args": [{"op": "lower", "args": [{"property": "name"}]}, "a%"]}),
            _ => json!({"op": "and", "args": [test(random, depth - 1), test(random, depth - 1)]}),
        }
    }
    (json!({"allOf": [to("test")], "definitions": definitions}), |random| test(random, 3))
}

/// Objects that share their extensions, closed by `unevaluatedProperties`.
fn unevaluated() -> Kind {
    let closed = |properties: Map<String, Value>| json!({"type": "object", "$ref": "#/$defs/extensions", "properties": properties, "unevaluatedProperties": false});
    let part = json!({"if": {"required": ["link"]}, "then": {"properties": {"link": {"type": "string"}}}, "else": closed(fields(0..12))});
    let mut group = fields(0..4);
    group.insert("parts".into(), json!({"type": "array", "items": part}));
    let schema = json!({"$schema": "https://json-schema.org/draft/2020-12/schema", "additionalProperties": closed(group),
        "$defs": {"extensions": {"patternProperties": {"^x-": true}}}});
    (schema, |random| {
        let group = |key: String, random: &mut Random| {
            let mut group = random.object(1, 4, 4);
            group.insert(
                "parts".into(),
                json!([{"link": "a"}, random.object(2, 6, 12), random.object(2, 6, 12), {"x-note": 1}]),
            );
            (key, group)
        };
        random.names(2, 8).into_iter().map(|key| group(key, random)).collect()
    })
}

/// Long lists of strings that have nothing to meet but their type, or to be different.
fn long_lists(unique: bool) -> Kind {
    let list = json!({"type": "array", "items": {"type": "string"}, "uniqueItems": unique});
    let schema = json!({"type": "object", "properties": {"words": list, "ignore": list}});
    (schema, |random| json!({"words": random.names(70, 200), "ignore": random.names(0, 40)}))
}

/// Short patterns with look-ahead, on keys and on short values.
fn look_ahead() -> Kind {
    let list = |pattern: &str| json!({"type": "array", "items": {"type": "string", "pattern": pattern}});
    let schema = json!({"type": "object", "properties": {
        "names": list(r"^(?!@@)[\w@]+$"),
        "paths": list(r"^(?!\.{1,2}/)(?!/).+"),
        "slugs": list("^(?=.*[a-z])[a-z0-9_]{3,40}$"),
        "dictionaries": list(r"^(?=[^!*,;{}[\]~\n]+$)(?=(.*\w)).+$"),
        "notes": list("^((?!TODO).)*$"),
        "keys": {"patternProperties": {"^(?!pattern$).*$": {"type": "integer"}}, "additionalProperties": false},
    }});
    (schema, |random| {
        let keys: Value = random.names(1, 8).into_iter().map(|key| (key, 1)).collect();
        let [names, paths, slugs, dictionaries, notes] = [8, 8, 4, 4, 1].map(|most| random.names(0, most));
        json!({"names": names, "paths": paths, "slugs": slugs, "dictionaries": dictionaries, "notes": notes, "keys": keys})
    })
}

/// Keys that are anything but a reserved prefix.
fn reserved_prefix() -> Kind {
    let schema = json!({"patternProperties": {"^(?!x-)": {"type": "string"}}, "additionalProperties": false});
    (schema, |random| random.names(2, 20).into_iter().map(|key| (key, "on")).collect())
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
        ("layers", layers()),
        ("shapes", shapes()),
        ("settings", settings()),
        ("expressions", expressions()),
        ("unevaluated", unevaluated()),
        ("long lists", long_lists(false)),
        ("long unique lists", long_lists(true)),
        ("look-ahead", look_ahead()),
        ("reserved prefix", reserved_prefix()),
    ];
    let mut random = Random(0x2545_f491_4f6c_dd1d);
    let with_documents = |(name, (mut schema, document)): (&str, Kind)| {
        if schema.get("$schema").is_none() {
            schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
        }
        (name.into(), schema, (0..100).map(|_| document(&mut random)).collect())
    };
    kinds.into_iter().map(with_documents).collect()
}
