//! A reference of the settings, as a Markdown table.

use super::literal;
use super::outline::{ANY_KEY, Form, Need, Setting};
use super::prose::{code_span, sentence};
use crate::config::layer::variable;
use crate::document::formats::env;
use crate::report::{Path, Printable, Segment};
use std::string::{String, ToString};
use std::vec::Vec;

pub(super) fn page(doc: &str, settings: &[Setting], prefix: &str) -> String {
    let mut page = if doc.is_empty() { String::new() } else { prose(doc) + "\n\n" };
    page.push_str("| setting | variable | type | default | description |\n|---|---|---|---|---|\n");
    rows(&mut page, &Path::root(), settings, &env::lead(prefix));
    page
}

fn rows(page: &mut String, parent: &Path, settings: &[Setting], lead: &str) {
    for setting in settings {
        let path = parent.clone().join(&setting.name);
        let key = |step| match step {
            Segment::Key(key) => String::from(key),
            Segment::Index(index) => index.to_string(),
        };
        let keys: Vec<_> = path.segments().map(key).chain((setting.form != Form::Value).then(|| "*".into())).collect();
        let default = match &setting.need {
            Need::Required => "required".into(),
            Need::Optional => "none".into(),
            Need::Unknown => "not known".into(),
            Need::Default(Some(default)) if setting.form != Form::Table => code(&literal::json(default)),
            Need::Default(_) => "built in".into(),
        };
        let notes = setting.notes.iter().map(|note| text(&sentence(note)));
        let words: Vec<_> = [prose(&setting.doc)].into_iter().filter(|doc| !doc.is_empty()).chain(notes).collect();
        let variable = variable(lead, keys.iter().map(|key| &**key));
        let cells = [code(&path.to_string()), code(&variable), setting.kind.clone(), default, words.join(" ")];
        page.extend(["| ", &cells.join(" | "), " |\n"]);
        let path = match setting.form {
            Form::Items => path.join(0),
            Form::Entries => path.join(ANY_KEY),
            _ => path,
        };
        rows(page, &path, &setting.inside, lead);
    }
}

/// A code span that nothing in it can end, and that stays in its cell.
fn code(content: &str) -> String {
    let longest = content.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest + 1);
    let pad = if longest > 0 { " " } else { "" };
    std::format!("{fence}{pad}{}{pad}{fence}", Printable(content).to_string().replace('|', "\\|"))
}

/// Text in which nothing is markup.
fn text(content: &str) -> String {
    let mut escaped = String::new();
    for c in Printable(content).to_string().chars() {
        escaped.extend("\\`*_[]<>|&~$#".contains(c).then_some('\\'));
        escaped.push(c);
    }
    escaped
}

/// A doc comment on one line. Its code spans stay, and all else is text.
fn prose(doc: &str) -> String {
    let line = doc.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut written = String::new();
    let mut rest = &*line;
    while let Some(at) = rest.find('`') {
        // A run of backticks that nothing closes is text.
        let run = rest[at..].trim_start_matches('`');
        let (span, after) = code_span(&rest[at..]).map_or((None, run), |(content, after)| (Some(content), after));
        written += &text(if span.is_some() { &rest[..at] } else { &rest[..rest.len() - run.len()] });
        written.extend(span.map(|content| code(content.trim())));
        rest = after;
    }
    written + &text(rest)
}
