//! Templates of TOML and YAML files.
//!
//! Values are commented out, so that no placeholder is ever loaded. A table's own line is not, unless its being there
//! would change the result.

use super::literal;
use super::outline::{ANY_KEY, Form, Need, Setting};
use crate::config::references;
use crate::document::Kinds;
use crate::report::Printable;
use crate::validate::info::Notation;
use serde_json::Value;
use std::string::String;
use std::vec::Vec;

struct Page {
    text: String,
    /// Whether it will be read under `expand_variables`.
    expands_variables: bool,
}

impl Page {
    fn new(doc: &str, expands_variables: bool) -> Self {
        let mut page = Self { text: String::new(), expands_variables };
        page.comment("", doc);
        page
    }

    /// Prose has `##`, so that taking one `#` from a block of lines leaves it a comment.
    fn comment(&mut self, indent: &str, text: &str) {
        for line in text.lines() {
            self.text.extend([std::format!("{indent}## {}", Printable(line)).trim_end(), "\n"]);
        }
    }

    fn describe(&mut self, indent: &str, setting: &Setting) {
        if !self.text.is_empty() && !self.text.ends_with(":\n") && !self.text.ends_with("-\n") {
            self.text.push('\n');
        }
        self.comment(indent, &setting.doc);
        self.comment(indent, &setting.sentences(setting.need_in_words()));
    }

    fn example(&self, setting: &Setting) -> Value {
        if self.expands_variables { references::escaped(example(setting)) } else { example(setting) }
    }

    fn line(&mut self, indent: &str, is_live: bool, text: &str) {
        self.text.extend([indent, if is_live { "" } else { "# " }, text, "\n"]);
    }
}

/// The default, or else an empty value of the right kind.
fn example(setting: &Setting) -> Value {
    match (&setting.need, setting.kinds) {
        (Need::Default(Some(default)), _) => default.clone(),
        _ if setting.is_scalar && setting.notation == Some(Notation::Duration) => "0s".into(),
        (_, kinds) if kinds.has(Kinds::STRING) => "".into(),
        (_, kinds) if kinds.has(Kinds::NUMBER) => 0.into(),
        (_, kinds) if kinds.has(Kinds::BOOLEAN) => false.into(),
        (_, kinds) if kinds.has(Kinds::ARRAY) => Value::Array(Vec::new()),
        _ => Value::Object(serde_json::Map::new()),
    }
}

/// Whether a table must be there for the file to load. One that may also be a string need not.
fn is_needed(setting: &Setting) -> bool {
    setting.form == Form::Table
        && setting.need == Need::Required
        && !setting.is_conditional
        && setting.kinds == Kinds::OBJECT
}

pub(super) fn toml(doc: &str, settings: &[Setting], expands_variables: bool) -> String {
    let mut page = Page::new(doc, expands_variables);
    toml_table(&mut page, "", settings, true);
    page.text
}

/// `path` leads to the table, with a final dot.
fn toml_table(page: &mut Page, path: &str, settings: &[Setting], is_live: bool) {
    for setting in settings.iter().filter(|setting| setting.has_value()) {
        page.describe("", setting);
        page.line(
            "",
            false,
            &std::format!("{} = {}", literal::key(&setting.name), literal::toml(&page.example(setting))),
        );
    }
    for setting in settings.iter().filter(|setting| setting.form != Form::Value) {
        let mut path = std::format!("{path}{}", literal::key(&setting.name));
        path.extend([".", ANY_KEY].into_iter().filter(|_| setting.form == Form::Entries));
        let is_live = is_live && (is_needed(setting) || is_harmless(setting));
        if setting.has_value() {
            page.text.push('\n')
        } else {
            page.describe("", setting)
        }
        let (open, close) = if setting.form == Form::Items { ("[[", "]]") } else { ("[", "]") };
        page.line("", is_live, &std::format!("{open}{path}{close}"));
        toml_table(page, &(path + "."), &setting.inside, is_live);
    }
}

/// Whether an empty table has the defaults that the template shows, and that it would have if it were left out.
fn is_harmless(setting: &Setting) -> bool {
    let is_same = |whole: &Value, inner: &Setting| match (&inner.need, whole.get(&inner.name)) {
        (Need::Default(Some(own)), part) => part == Some(own),
        (_, part) => part.is_none_or(Value::is_null),
    };
    setting.form == Form::Table
        && setting.kinds == Kinds::OBJECT
        && !setting.is_conditional
        && !setting.has_required()
        && !setting.inside.iter().any(|inner| inner.is_inherited)
        && match &setting.need {
            Need::Default(whole) => whole.iter().all(|whole| setting.inside.iter().all(|inner| is_same(whole, inner))),
            _ => false,
        }
}

pub(super) fn yaml(doc: &str, settings: &[Setting], expands_variables: bool) -> String {
    let mut page = Page::new(doc, expands_variables);
    yaml_table(&mut page, "", settings, true);
    page.text
}

fn yaml_table(page: &mut Page, indent: &str, settings: &[Setting], is_live: bool) {
    for setting in settings {
        let key = literal::key(&setting.name);
        let mut inner = std::format!("{indent}  ");
        page.describe(indent, setting);
        if setting.has_value() {
            page.line(indent, false, &std::format!("{key}: {}", literal::json(&page.example(setting))));
        }
        if setting.form == Form::Value {
            continue;
        }
        let is_live = is_live && (is_needed(setting) || is_harmless(setting));
        page.line(indent, is_live, &std::format!("{key}:"));
        if setting.form != Form::Table {
            page.line(
                &inner,
                false,
                &if setting.form == Form::Items { "-".into() } else { std::format!("{ANY_KEY}:") },
            );
            inner.push_str("  ");
        }
        yaml_table(page, &inner, &setting.inside, is_live);
    }
}
