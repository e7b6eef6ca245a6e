//! TOML, YAML, query strings, the environment, files, other deserializers and batches.

use crate::{codes, text};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use validate_core::{
    Decoder, Report, Validate, from_deserializer, from_file, from_json, from_query, from_toml, from_value, from_yaml,
};

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Config {
    #[validate(trim, min = 2)]
    app_name: String,
    db: Db,
    #[serde(default)]
    #[validate(each(min = 2))]
    tags: Vec<String>,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
struct Db {
    port: u16,
    timeout: Option<f32>,
    #[serde(flatten)]
    mode: Mode,
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
#[serde(tag = "mode", rename_all = "lowercase", rename_all_fields = "camelCase")]
enum Mode {
    Single,
    Pool {
        #[validate(min = 1)]
        max_size: u8,
        lazy: bool,
    },
}

fn pairs(value: &Value, path: &[String]) -> Vec<(Vec<String>, String)> {
    let below = |key: String, value| pairs(value, &[path, &[key]].concat());
    match value {
        Value::Object(members) => members.iter().flat_map(|(key, value)| below(key.clone(), value)).collect(),
        Value::Array(items) => {
            items.iter().enumerate().flat_map(|(index, item)| below(index.to_string(), item)).collect()
        }
        other => vec![(path.to_vec(), other.as_str().map_or_else(|| other.to_string(), Into::into))],
    }
}

fn yaml(value: &Value, indent: usize) -> String {
    let line = |lead: String, value| format!("\n{:indent$}{lead} {}", "", yaml(value, indent + 2));
    match value {
        Value::Object(members) => members.iter().map(|(key, value)| line(format!("{key}:"), value)).collect(),
        Value::Array(items) => items.iter().map(|item| line("-".into(), item)).collect(),
        other => other.to_string(),
    }
}

fn through_every_format(value: &Value) -> [Result<Config, Report>; 7] {
    let query = pairs(value, &[]).into_iter().map(|(path, value)| {
        format!("{}{}={value}", path[0], path[1..].iter().map(|key| format!("[{key}]")).collect::<String>())
    });
    let variables = pairs(value, &[])
        .into_iter()
        .map(|(path, value)| (format!("APP_{}", path.join("__").replace("Name", "_Name").to_uppercase()), value));
    [
        from_json(value.to_string()),
        from_toml(toml::to_string(value).unwrap()),
        from_yaml(yaml(value, 0)),
        from_value(value),
        from_deserializer(toml::Value::try_from(value).unwrap()),
        from_query(query.collect::<Vec<_>>().join("&")),
        Decoder::new().env_from("APP", variables),
    ]
}

#[test]
fn every_format_gives_the_same_pointers_and_codes() {
    let db = json!({"port": 1, "mode": "single"});
    for (value, expected) in [
        (
            json!({"appName": "ab", "db": {"port": 1, "timeout": 0.5, "mode": "pool", "maxSize": 2, "lazy": true}, "tags": ["ab", "cd"]}),
            &[][..],
        ),
        (json!({"appName": " a", "db": db, "tags": ["ab", "c"]}), &["/appName too_short", "/tags/1 too_short"]),
        (
            json!({"db": {"port": "http", "mode": "pool", "maxSize": 0}, "tagz": "x"}),
            &[
                "/appName missing",
                "/db/port invalid_type",
                "/db/maxSize too_small",
                "/db/lazy missing",
                "/tagz unknown_field",
            ],
        ),
        (
            json!({"appName": {"a": 1}, "db": {"port": 70000, "mode": "poll"}}),
            &["/appName invalid_type", "/db/port too_large", "/db/mode one_of"],
        ),
        (json!({"appName": "ab", "db": "x"}), &["/db invalid_type"]),
    ] {
        let results = through_every_format(&value);
        for (format, result) in results.iter().enumerate() {
            assert_eq!(codes(result.as_ref().map_err(Clone::clone)), expected, "format {format} of {value}");
            assert_eq!(result.as_ref().ok(), results[0].as_ref().ok());
            assert!(
                result.as_ref().err().into_iter().flatten().all(|issue| issue.location().is_some() == (format < 3))
            );
        }
    }
}

fn placed<T>(result: Result<T, Report>) -> String {
    format!("{:#}", result.err().unwrap())
}

#[test]
fn toml_positions_dates_and_syntax() {
    assert_eq!(
        placed(from_toml::<Config>("appName = \"ä\"\n\n[db]\nmode = \"single\"")),
        "1:11: appName: must be at least 2 characters long\n3:1: db.port: is required"
    );
    assert_eq!(codes(from_toml::<Value>("a = 1\na = 2")), [" syntax"]);
    assert!(placed(from_toml::<Value>("a = 1\nb = ")).starts_with("2:5: is not valid TOML"));
    #[derive(Deserialize, Validate)]
    struct Dates {
        a: chrono::NaiveDate,
        b: toml::value::Datetime,
        c: u8,
    }
    let dates: Dates = from_toml("a = 2024-02-29\nb = 10:00:00\nc = 0x1_0").unwrap();
    assert_eq!(format!("{} {} {}", dates.a, dates.b, dates.c), "2024-02-29 10:00:00 16");
}

#[test]
fn toml_is_too_deep_at_the_bracket_that_passes_the_limit() {
    let nested =
        |key: &str, levels| format!("{}1{}", format!("{key} = {{ ").repeat(levels) + "z = ", " }".repeat(levels));
    let column = |report: Report| {
        let issue = report.iter().next().unwrap();
        assert_eq!(issue.code(), "too_deep");
        issue.location().unwrap().column()
    };
    let shallow = Decoder::new().max_depth(3);
    assert!(shallow.toml::<Value>(nested("a", 2)).is_ok());
    assert_eq!(column(shallow.toml::<Value>(nested("a", 9)).unwrap_err()), 3 * "a = { ".len() + "a = {".len());
    // Each is within the parser's limits, and thousands of levels deep.
    for last in ["a", "','", r#"",""#, "'{'", "'['"] {
        let key = "a.".repeat(70) + last;
        let second_bracket = 2 * format!("{key} = {{ ").len() - 1;
        let input = nested(&key, 70);
        let on_small_stack = std::thread::Builder::new().stack_size(256 << 10).spawn(|| from_toml::<Value>(input));
        assert_eq!(column(on_small_stack.unwrap().join().unwrap().unwrap_err()), second_bracket, "{last}");
    }
}

#[test]
fn toml_keys_and_dates_are_converted_inside_flatten_too() {
    #[derive(Debug, Default, Deserialize, PartialEq, Validate)]
    #[serde(default)]
    struct Inner {
        numbers: BTreeMap<i8, u8>,
        flags: BTreeMap<bool, u8>,
        text: String,
    }
    #[derive(Debug, Deserialize, Validate)]
    struct Flat {
        #[serde(flatten)]
        inner: Inner,
    }
    for input in
        ["numbers.0 = 1", "numbers.-9 = 1", "flags.true = 1", "flags.'false' = 1", "text = 2024-02-29", "text = 'a'"]
    {
        assert_eq!(from_toml::<Flat>(input).unwrap().inner, from_toml::<Inner>(input).unwrap(), "{input}");
    }
}

#[test]
fn yaml_scalars_are_never_silently_changed() {
    #[derive(Debug, Deserialize, Validate)]
    struct Flat {
        #[serde(flatten)]
        texts: BTreeMap<String, String>,
    }
    let input = "a: no\nb: 1.10\nc: 007\nd: true\ne: 0x1F\nf: 1e3";
    let expected = r#"{"a": "no", "b": "1.10", "c": "007", "d": "true", "e": "0x1F", "f": "1e3"}"#;
    assert_eq!(format!("{:?}", from_yaml::<BTreeMap<String, String>>(input).unwrap()), expected);
    assert_eq!(format!("{:?}", from_yaml::<Flat>(input).unwrap().texts), expected);
    assert_eq!(
        codes(from_yaml::<(bool, u16, String, u8)>("[no, 0644, ~, '1']")),
        ["/0 invalid_type", "/1 invalid_type", "/2 invalid_type", "/3 invalid_type"]
    );
}

#[test]
fn yaml_structure() {
    let merged = from_yaml::<Value>(
        "base: &b {x: 1, y: 2}\nmore: &m {<<: *b, z: !!str 3}\nall:\n  <<: [*m, {w: 0, x: 9}]\n  y: 5",
    );
    assert_eq!(merged.unwrap()["all"], json!({"x": 1, "y": 5, "z": "3", "w": 0}));
    assert_eq!(from_yaml::<Value>("# nothing\n"), Ok(json!({})));
    assert_eq!(from_yaml::<Value>("---\na: 1\n---\n"), Ok(json!({"a": 1})));
    assert_eq!(
        placed(from_yaml::<Config>("appName: äö\ndb:\n  mode: single\ntags: [ä, b]")),
        "2:1: db.port: is required\n4:8: tags[0]: must be at least 2 characters long\n4:11: tags[1]: must be at least 2 characters long"
    );
    assert_eq!(codes(from_yaml::<Value>("a: 1\na: 2")), ["/a duplicate_field"]);
    for input in
        ["a: 1\n---\nb: 2", "a: !env HOME", "[a]: 1", "a: &x [*x]", "a: [", "<<: 1", "a: !!int x", "a: 1\n\0b: 2"]
    {
        assert_eq!(codes(from_yaml::<Value>(input)), [" syntax"], "{input}");
    }
}

#[test]
fn query_strings() {
    #[derive(Debug, Default, PartialEq, Deserialize, Validate)]
    #[serde(default)]
    struct Search {
        q: Option<String>,
        page: Option<u8>,
        ids: Vec<u8>,
        range: BTreeMap<String, Vec<u8>>,
        exact: bool,
    }
    let search = Search {
        q: Some("ä b".into()),
        ids: vec![1, 2],
        range: [("price".into(), vec![5, 6])].into(),
        exact: true,
        page: None,
    };
    assert_eq!(
        from_query("?q=%C3%A4+b&page=&ids=1&ids=2&range%5Bprice%5D[1]=6&range[price][0]=5&exact=on"),
        Ok(search)
    );
    assert_eq!(from_query("q=&ids=7").map(|search: Search| (search.q, search.ids)), Ok((Some(String::new()), vec![7])));
    assert_eq!(from_query("ids[]=7&ids[]=8").map(|search: Search| search.ids), Ok(vec![7, 8]));
    assert_eq!(
        codes(from_query::<Search>("page=1&page=2&ids=x&range=1&range[a]=2")),
        ["/page duplicate_field", "/ids/0 invalid_type", "/range invalid_type", "/range duplicate_field"]
    );
    assert_eq!(text(from_query::<Search>("ids[999999999]=1")), "ids: must be numbered from 0, without gaps");
    assert_eq!(codes(from_query::<Search>("q=%FF")), ["/q encoding"]);
    assert_eq!(text(from_query::<Db>("port=&mode=single")), "port: is required");
    #[derive(Deserialize, Validate)]
    struct Nest(Vec<Nest>);
    assert!(from_query::<BTreeMap<String, Nest>>("a=1").is_err());
}

#[test]
fn environment_issues_name_the_variable() {
    let variables = [
        ("APP_DB__PORT", "http"),
        ("APP_DB__MODE", "pool"),
        ("APP_DB__MAX_SIZE", "0"),
        ("APPLE", "1"),
        ("APP_DB__LAZY", "no"),
    ];
    let expected = "appName: is required (APP_APP_NAME)\ndb.port: must be an integer, not a string (APP_DB__PORT)\ndb.maxSize: must be at least 1 (APP_DB__MAX_SIZE)";
    assert_eq!(text(Decoder::new().env_from::<Config>("APP_", variables)), expected);
    let package: BTreeMap<String, String> = validate_core::from_env("CARGO_PKG").unwrap();
    assert_eq!(package["name"], "validate-tests");
}

#[test]
fn marks_and_line_ends_change_nothing() {
    type Read = fn(&[u8]) -> Result<Value, Report>;
    let formats: [(&str, Read); 3] = [
        ("{\n\"a\": \"ä\\nb\\n\"\n}\n", |bytes| from_json(bytes)),
        ("a = '''\nä\nb\n'''\n", |bytes| from_toml(bytes)),
        ("a: |\n  ä\n  b\n", |bytes| from_yaml(bytes)),
    ];
    for (clean, read) in formats {
        let marked = format!("\u{feff}\n{clean}\n").replace('\n', "\r\n");
        for bytes in [
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            marked.into_bytes(),
        ] {
            assert_eq!(read(&bytes), Ok(json!({"a": "ä\nb\n"})));
        }
        let latin_1: Vec<u8> = clean.chars().map(|c| c as u8).collect();
        assert!(placed(read(&latin_1)).starts_with("2:") && codes(read(&latin_1)) == [" encoding"]);
        assert_eq!(codes(read(&clean.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())), [" encoding"]);
    }
}

#[test]
fn files_are_told_apart_by_extension() {
    let file = |name: &str, contents: &str| {
        let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::write(&path, contents).unwrap();
        path
    };
    for (name, contents) in [("a.JSON", "{\"a\": 1}"), ("a.Toml", "a = 1"), ("a.yml", "a: 1"), ("a.yaml", "a: 1")] {
        assert_eq!(from_file(file(name, contents)), Ok(json!({"a": 1})));
    }
    assert!(
        text(from_file::<Value>(file("a.ini", "")))
            .ends_with("a.ini: the file's name must end in .json, .toml, .yaml, .yml")
    );
    assert_eq!(codes(from_file::<Value>("no such file.json")), [" io"]);
    assert!(
        placed(from_file::<u8>(file("b.json", "\n true"))).ends_with("b.json:2:2: must be an integer, not a boolean")
    );
}

#[test]
fn another_deserializers_words_are_not_passed_on() {
    let report = from_deserializer::<Value>(&mut serde_json::Deserializer::from_str("[1,")).unwrap_err();
    assert_eq!(report.to_string(), "is not valid input: its parser refused it");
    assert!(std::error::Error::source(&report).unwrap().to_string().contains("EOF"));
}

#[derive(Debug, PartialEq, Deserialize, Validate)]
struct Record {
    #[validate(min = 1)]
    n: u8,
}

#[test]
fn a_batch_keeps_its_good_records() {
    let outcome = Decoder::new().json_batch::<Record>("[{\"n\": 1},\n {\"n\": 0},\n {}, {\"n\": 2}]").unwrap();
    assert_eq!((outcome.valid(), outcome.rejected()), (&[Record { n: 1 }, Record { n: 2 }][..], &[1, 2][..]));
    assert_eq!(format!("{:#}", outcome.report()), "2:8: [1].n: must be at least 1\n3:2: [2].n: is required");
    assert_eq!(codes(Decoder::new().json_batch::<Record>("{}")), [" invalid_type"]);
}

#[test]
fn json_lines_go_on_after_a_bad_line() {
    let lines = format!(
        "\u{feff}{{\"n\": 1}}\r\n\n{{\"n\": 0}}\n{{\"n\"\n{}\n{{\"n\": 2, \"\u{a0a}\u{100}\u{a00}\": 0}}",
        "1".repeat(20_000)
    );
    let expected = [
        "Record { n: 1 }",
        "3:7: n: must be at least 1",
        "4:5: is not valid JSON: the input ends too early",
        "5:1: the input is larger than 100 bytes",
        "Record { n: 2 }",
    ];
    for bytes in [
        lines.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        lines.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        lines.into_bytes(),
    ] {
        let records = Decoder::new().max_bytes(100).json_lines::<Record, _>(&bytes[..]);
        let shown: Vec<_> = records
            .map(|record| record.map_or_else(|report| format!("{report:#}"), |record| format!("{record:?}")))
            .collect();
        assert_eq!(shown, expected);
    }
}

#[test]
fn variables_find_the_names_of_a_foreign_type_inside_a_tagged_enum() {
    #[derive(Debug, PartialEq, serde::Deserialize)]
    #[serde(rename_all_fields = "camelCase")]
    enum Pool {
        Fixed { max_size: u8 },
    }
    #[derive(Debug, PartialEq, serde::Deserialize, validate_core::Validate)]
    #[serde(tag = "kind")]
    enum Store {
        Sql { pool: Pool },
    }
    let variables = [("APP_KIND", "Sql"), ("APP_POOL__FIXED__MAX_SIZE", "4")];
    let store = validate_core::Decoder::new().env_from::<Store>("APP", variables);
    assert_eq!(store, Ok(Store::Sql { pool: Pool::Fixed { max_size: 4 } }));
}
