//! `$schema`, `$id` and `$ref`.

use super::{Compiler, Site};
use crate::document::Kinds;
use crate::graph::{Clause, Id};
use crate::report::message as m;
use crate::report::{Issue, Path};
use serde_json::Value;
use std::string::String;
use std::vec::Vec;

impl Compiler<'_> {
    pub(super) fn dialect(&mut self) {
        self.is_draft_7 = self.root.get("$schema").and_then(Value::as_str).and_then(is_draft_7) == Some(true);
    }

    /// The node that this schema refers to.
    pub(super) fn reference(&mut self, id: Id, site: &Site<'_>) -> Option<Id> {
        let mut text = |keyword| {
            site.get(keyword)
                .and_then(|(text, path)| Some((self.typed(text, &path, Kinds::STRING, Value::as_str)?, path)))
        };
        let (dialect, identifier, reference) = (text("$schema"), text("$id"), text("$ref"));
        if let Some((dialect, path)) = dialect.filter(|(dialect, _)| is_draft_7(dialect) != Some(self.is_draft_7)) {
            self.unsupported::<()>(&path, std::format!("the dialect {dialect}"));
        }
        if let Some((_, path)) = identifier.filter(|_| !site.path.is_root()) {
            self.unsupported::<()>(&path, "$id below the root");
        }

        let (reference, path) = reference?;
        let (document, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let own = self.root.get("$id").and_then(Value::as_str).unwrap_or_default().trim_end_matches('#');
        if !(document.is_empty() || document == own || own.rsplit_once('/').is_some_and(|(_, file)| file == document)) {
            return self.unsupported(&path, "a reference to another document");
        }
        if !fragment.is_empty() && !fragment.starts_with('/') {
            return self.unsupported(&path, "a reference to an anchor");
        }
        let Some((target, target_path)) = unescape(fragment).and_then(|pointer| follow(self.root, &pointer)) else {
            return self.fault(&path, Issue::with(&m::INVALID_SCHEMA, "points to nothing in this schema"));
        };
        self.references.push((id, site.path.clone(), target_path.clone()));
        Some(self.schema(target, target_path))
    }

    /// Refuses references that come back to themselves without going into the value.
    pub(super) fn refuse_loops(&mut self) {
        let targets: Vec<Vec<Id>> =
            self.graph.nodes.iter().map(|node| node.clauses.iter().flat_map(Clause::in_place).collect()).collect();
        let mut sources = std::vec![Vec::new(); targets.len()];
        for (id, targets) in targets.iter().enumerate() {
            targets.iter().for_each(|target| sources[*target].push(id));
        }
        // What both leads to a loop and is led to by one is taken to be on it.
        let (leads_to, led_to) = (endless(&targets, &sources), endless(&sources, &targets));
        for (id, path, _) in self.references.clone() {
            if leads_to[id] && led_to[id] {
                self.note(
                    &path.join("$ref"),
                    Issue::with(&m::INVALID_SCHEMA, "leads back to itself without consuming any input"),
                );
            }
        }
    }
}

/// For each node, whether the links can be followed from it for ever.
fn endless(links: &[Vec<Id>], back: &[Vec<Id>]) -> Vec<bool> {
    let mut open: Vec<_> = links.iter().map(Vec::len).collect();
    let mut ends: Vec<_> = (0..links.len()).filter(|id| open[*id] == 0).collect();
    while let Some(end) = ends.pop() {
        for &id in &back[end] {
            open[id] -= 1;
            ends.extend((open[id] == 0).then_some(id));
        }
    }
    open.into_iter().map(|links| links > 0).collect()
}

/// `None` for a dialect that is not supported.
fn is_draft_7(uri: &str) -> Option<bool> {
    match uri.trim_end_matches('#').split_once("://")?.1 {
        "json-schema.org/draft/2020-12/schema" => Some(false),
        "json-schema.org/draft-07/schema" => Some(true),
        _ => None,
    }
}

fn unescape(fragment: &str) -> Option<String> {
    let mut parts = fragment.split('%');
    let mut bytes = Vec::from(parts.next()?);
    for part in parts {
        bytes.push(u8::from_str_radix(part.get(..2)?, 16).ok()?);
        bytes.extend(part[2..].bytes());
    }
    String::from_utf8(bytes).ok()
}

fn follow<'v>(root: &'v Value, pointer: &str) -> Option<(&'v Value, Path)> {
    pointer.split('/').skip(1).try_fold((root, Path::root()), |(value, path), token| match value {
        Value::Array(items) => token.parse().ok().and_then(|index: usize| Some((items.get(index)?, path.join(index)))),
        _ => {
            let key = token.replace("~1", "/").replace("~0", "~");
            Some((value.get(&key)?, path.join(&key)))
        }
    })
}
