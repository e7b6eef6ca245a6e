//! Values and keys as JSON, TOML and YAML write them on one line.

use crate::report::is_unprintable;
use serde_json::Value;
use std::string::{String, ToString};
use std::vec::Vec;

/// A string in double quotes, with only the escapes that all three formats have.
fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted.push_str("\\n"),
            '\t' => quoted.push_str("\\t"),
            _ if is_unprintable(c) || c == '\u{feff}' => quoted.push_str(&std::format!("\\u{:04X}", u32::from(c))),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// A key of TOML or YAML.
pub(super) fn key(name: &str) -> String {
    let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-'))
        && !["null", "true", "false"].iter().any(|word| word.eq_ignore_ascii_case(name));
    if is_word { name.into() } else { quoted(name) }
}

/// JSON, which is YAML too.
pub(in crate::config) fn json(value: &Value) -> String {
    write(value, &|name, value| Some(std::format!("{}: {}", quoted(name), json(value))), &json)
}

/// TOML has no null, so an entry with one is left out.
pub(super) fn toml(value: &Value) -> String {
    write(value, &|name, value| (!value.is_null()).then(|| std::format!("{} = {}", key(name), toml(value))), &toml)
}

fn write(value: &Value, entry: &dyn Fn(&str, &Value) -> Option<String>, item: &dyn Fn(&Value) -> String) -> String {
    match value {
        Value::String(text) => quoted(text),
        Value::Array(items) => std::format!("[{}]", items.iter().map(item).collect::<Vec<_>>().join(", ")),
        Value::Object(entries) => {
            let entries: Vec<_> = entries.iter().filter_map(|(name, value)| entry(name, value)).collect();
            std::format!("{{{}}}", entries.join(", "))
        }
        scalar => scalar.to_string(),
    }
}
