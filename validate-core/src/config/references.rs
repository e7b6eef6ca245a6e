//! `${NAME}` and `${NAME:-default}`, in `.env` files and in the strings of other files.

use super::layer::Layer;
use crate::document::View;
use crate::document::text::{self, Capacity};
use crate::document::tree::{ANCHORED, KEY};
use crate::gate::RawReport;
use crate::report::Issue;
use crate::report::message as m;
use serde_json::Value;
use std::collections::{HashMap, HashSet};
use std::env::VarError;
use std::string::String;
use std::vec::Vec;

/// `${NAME}` or `${NAME:-default}`.
pub(super) struct Reference<'t> {
    pub name: &'t str,
    pub default: Option<&'t str>,
}

impl<'t> Reference<'t> {
    /// Reads the text after a `${`, and gives what follows the reference. No reason quotes it, as it may be a password.
    pub fn parse(text: &'t str) -> Result<(Self, &'t str), &'static str> {
        let (inside, rest) = text.split_once('}').ok_or("a ${ is not closed")?;
        let (name, default) = inside.split_once(":-").map_or((inside, None), |(name, default)| (name, Some(default)));
        if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.')) {
            return Err("write a variable as ${NAME} or ${NAME:-default}");
        }
        // Some tools end the reference at the first `}`, and some count the braces.
        if default.is_some_and(|default| default.contains('{')) {
            return Err("a default cannot have braces or another variable in it");
        }
        Ok((Self { name, default }, rest))
    }

    /// What stands in its place, given the variable's text. As in a shell, the default is for an empty one too.
    pub fn or_default(&self, found: Option<String>) -> Option<String> {
        match self.default {
            Some(default) if found.as_ref().is_none_or(String::is_empty) => Some(default.replace("$$", "$")),
            _ => found,
        }
    }
}

/// What has become of a string with references.
pub(super) enum Expansion {
    /// It was one reference to the variable of that name, and is now read as a variable's text is.
    Whole(String),
    Part,
    /// It stays as it was written, and is a fault unless a later layer overrides it.
    Failed(Vec<Failure>),
}

pub(super) struct Failure {
    pub issue: Issue,
    /// The variable that is to blame.
    pub name: Option<String>,
    /// Whether that is sure to be a name, and no part of a password that happens to have `${…}` in it.
    pub is_surely_name: bool,
}

/// Fills in the references in the strings of a file, and gives the names that it has looked up.
pub(super) fn expand(layer: &mut Layer, ignores_empty: bool, capacity: Capacity) -> Result<Vec<String>, RawReport> {
    let tree = &layer.tree;
    let mut filler = Filler { ignores_empty, names: Vec::new(), size: 0, capacity };
    let mut replaced = HashMap::new();
    for token in tree.extent(0).filter(|token| !tree.has(*token, KEY)) {
        let View::Text(written) = tree.view(token) else { continue };
        if !is_expanded(written) {
            continue;
        }
        let (text, expansion) = filler.fill(written)?;
        layer.expansions.extend(expansion.map(|expansion| (tree.span(token), expansion)));
        replaced.insert(token, text);
    }
    if !replaced.is_empty() {
        layer.tree.substitute(usize::MAX, &|tree, token, _, builder| {
            let Some(text) = replaced.get(&token) else { return false };
            builder.text(text, tree.token(token).flags & ANCHORED, tree.span(token));
            true
        });
    }
    Ok(filler.names)
}

struct Filler {
    ignores_empty: bool,
    names: Vec<String>,
    /// How many bytes have been filled in.
    size: usize,
    capacity: Capacity,
}

impl Filler {
    /// The string as it is meant. One with nothing but `$$` to replace is no expansion.
    fn fill(&mut self, written: &str) -> Result<(String, Option<Expansion>), RawReport> {
        let mut failures = Vec::new();
        let mut blamed = HashSet::new();
        let mut text = String::new();
        let mut expansion = None;
        let mut rest = written;
        while let Some((before, after)) = rest.split_once('$') {
            text.push_str(before);
            // Any other dollar stays, as in a price or a regex.
            let Some(inside) = after.strip_prefix('{') else {
                text.push('$');
                rest = after.strip_prefix('$').unwrap_or(after);
                continue;
            };
            let reference;
            (reference, rest) = match Reference::parse(inside) {
                Ok(parsed) => parsed,
                Err(reason) => {
                    let issue = text::syntax("with expand_variables", std::format!("{reason}; for a dollar, write $$"));
                    failures.push(Failure { issue, name: None, is_surely_name: false });
                    break;
                }
            };
            let is_whole = rest.is_empty() && inside.len() + "${".len() == written.len();
            let value = match self.look_up(&reference) {
                Ok(value) => value,
                Err(issue) => {
                    let is_surely_name = is_whole || !reference.name.contains(char::is_lowercase);
                    if blamed.insert(reference.name) {
                        failures.push(Failure { issue, name: Some(reference.name.into()), is_surely_name });
                    }
                    continue;
                }
            };
            self.size += value.len();
            text::check_size(self.size, self.capacity)?;
            text.push_str(&value);
            expansion = Some(if is_whole { Expansion::Whole(reference.name.into()) } else { Expansion::Part });
        }
        if !failures.is_empty() {
            return Ok((written.into(), Some(Expansion::Failed(failures))));
        }
        Ok((text + rest, expansion))
    }

    fn look_up(&mut self, reference: &Reference<'_>) -> Result<String, Issue> {
        self.names.push(reference.name.into());
        let found = variable(reference.name)?.filter(|text| !(self.ignores_empty && text.is_empty()));
        reference.or_default(found).ok_or_else(|| Issue::of(&m::UNSET_VARIABLE))
    }
}

/// The value as a file must write it, for [`expand`] to give it back.
pub(super) fn escaped(value: Value) -> Value {
    match value {
        Value::String(text) if is_expanded(&text) => text.replace('$', "$$").into(),
        Value::Array(items) => items.into_iter().map(escaped).collect(),
        Value::Object(entries) => entries.into_iter().map(|(key, value)| (key, escaped(value))).collect(),
        other => other,
    }
}

fn is_expanded(text: &str) -> bool {
    text.contains("${") || text.contains("$$")
}

/// The text of one of the process's variables, if it is set.
pub(super) fn variable(name: &str) -> Result<Option<String>, Issue> {
    match std::env::var(name) {
        Ok(text) => Ok(Some(text)),
        Err(VarError::NotPresent) => Ok(None),
        Err(VarError::NotUnicode(_)) => Err(Issue::with(&m::ENCODING, "UTF-8")),
    }
}
