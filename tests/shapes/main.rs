//! The test of shapes: no secret is shown, no read-only field is patched, and no rule is skipped, whatever wraps them.
//!
//! `generate.rs` writes a module for each of `subjects.rs` under each of `wrappers.rs`. Each goes through `entries.rs`.

#![allow(dead_code, reason = "most fields exist only to be checked")]

mod entries;
mod subjects;

use entries::{Entry, EntryPoints, Outcome, report_outputs, schema_outputs};
use serde_json::Value;
use subjects::Subject;
use validate_core::Report;

#[allow(unused_imports, reason = "a share of the pairs may not need them all")]
mod prelude {
    pub use crate::Shape;
    pub use crate::entries::entry_points;
    pub use crate::subjects::*;
    pub use serde::{Deserialize, Serialize};
    pub use std::{borrow::Cow, collections::BTreeMap, sync::Arc};
    pub use validate_core::{Valid, Validate};
}

include!(concat!(env!("OUT_DIR"), "/shapes.rs"));

/// Some wrappers around a subject, and what the manual promises of them.
pub struct Shape {
    /// The wrappers as JSON, with `$J` for the subject.
    json: &'static str,
    pointer: &'static str,
    is_checked: bool,
    /// Whether a broken rule is reported at its own path, and not only as a refusal of serde's.
    is_placed: bool,
    is_guarded: bool,
    /// Whether plain serde runs the rules.
    is_enforced: bool,
    /// Whether the subject is inside a type without the derive.
    is_undescribed: bool,
    /// Whether a number may be sent as text. It may not where serde copies it, inside a type that we cannot see into.
    takes_text: bool,
}

#[track_caller]
fn assert_hidden(place: &str, output: &str) {
    let line = output.lines().find(|line| line.to_lowercase().contains("hush"));
    assert!(line.is_none(), "{place} shows a secret: {}", line.unwrap_or_default());
}

/// Looks at all that was written, and gives each issue's pointer and code.
#[track_caller]
fn issues(place: &str, (result, written): Outcome) -> Vec<(String, String)> {
    assert_hidden(place, &written);
    let report = result.err().unwrap_or_else(Report::new);
    assert_hidden(place, &report_outputs(&report));
    report.iter().map(|issue| (issue.path().pointer(), issue.code().to_string())).collect()
}

impl Shape {
    /// A whole document, whose other field has that value.
    fn document(&self, subject: &str, other: &str) -> Value {
        serde_json::from_str(&format!(r#"{{"held": {}, "other": {other}}}"#, self.json.replace("$J", subject))).unwrap()
    }

    fn decoders<'e>(&self, entries: &'e EntryPoints) -> impl Iterator<Item = &'e Entry> {
        entries.decoders.iter().filter(|(name, _)| self.takes_text || !entries::ONLY_TEXT.contains(name))
    }

    fn check<S: Subject>(&self, entries: &EntryPoints) {
        entries.schemas.iter().for_each(|schema| assert_hidden("a schema", &schema_outputs(schema)));
        (entries.forms)(&self.document(S::GOOD, "1")).iter().for_each(|form| assert_hidden("a form", form));
        self.check_good::<S>(entries);
        check_generated(entries);
        S::BROKEN.iter().for_each(|broken| self.check_broken::<S>(entries, *broken));
        // Inside a type without a description, the path of serde's fault has the keys on the way.
        let below_key = S::MALFORMED_BELOW_KEY.filter(|_| !self.is_undescribed);
        for subject in S::MALFORMED.iter().copied().chain(below_key) {
            let doc = self.document(subject, "1");
            for (name, decode) in self.decoders(entries) {
                // A variable for a string may hold any text, and so JSON.
                let is_text = *name == "JSON variables" && self.json == "$J" && S::GOOD.starts_with('"');
                // In a query, a map of scalars takes `key[a]` as a key.
                let is_key = ["query", "pairs", "submission", "axum submission"].contains(name);
                assert!(!issues(name, decode(&doc)).is_empty() || is_text || is_key, "{name} takes {doc}");
            }
            entries.others.iter().for_each(|(name, decode)| drop(issues(name, decode(&doc))));
        }
        if self.is_guarded {
            S::FORBIDDEN.iter().for_each(|subject| self.check_read_only::<S>(entries, subject));
        }
    }

    /// A good subject is shown nowhere, be it beside a broken rule, a wrong type or a syntax error.
    fn check_good<S: Subject>(&self, entries: &EntryPoints) {
        for (other, code) in [("1", None), ("0", Some("too_small")), (r#""x""#, Some("invalid_type"))] {
            let doc = self.document(S::GOOD, other);
            let expected = Vec::from_iter(code.map(|code| ("/other".to_string(), code.to_string())));
            for (name, decode) in self.decoders(entries) {
                assert_eq!(issues(name, decode(&doc)), expected, "{name} on {doc}");
            }
            entries.others.iter().for_each(|(name, decode)| drop(issues(name, decode(&doc))));
        }
        let cut = self.document(S::GOOD, "1").to_string() + "]";
        assert_eq!(issues("a syntax error", (entries.text)(&cut)), [(String::new(), "syntax".to_string())]);
    }

    fn check_broken<S: Subject>(&self, entries: &EntryPoints, (subject, pointer, code): (&str, &str, &str)) {
        let doc = self.document(subject, "1");
        let expected =
            Vec::from_iter(self.is_checked.then(|| (format!("{}{pointer}", self.pointer), code.to_string())));
        let compare = |name: &str, found: Vec<(String, String)>| {
            assert_eq!(found.is_empty(), expected.is_empty(), "{name} on {doc} gives {found:?}");
            // Below a secret, a path ends at the first map.
            let is_cut = S::IS_SECRET_BY_PARENT && self.pointer.contains("/key");
            if self.is_placed && !is_cut {
                assert_eq!(found, expected, "{name} on {doc}");
            }
        };
        for (name, decode) in self.decoders(entries) {
            compare(name, issues(name, decode(&doc)));
        }
        entries.others.iter().for_each(|(name, decode)| drop(issues(name, decode(&doc))));
        match (entries.plain)(&doc) {
            Ok(outcome) => compare("validate", issues("validate", outcome)),
            // A `Valid` that plain serde reads knows nothing of its parents.
            Err(_) if S::IS_SECRET_BY_PARENT => assert!(self.is_enforced),
            Err(message) => {
                assert!(self.is_enforced, "{message}");
                assert_hidden("serde's message", &message);
            }
        }
    }

    fn check_read_only<S: Subject>(&self, entries: &EntryPoints, subject: &str) {
        let (stored, patch) = (self.document(S::GOOD, "1"), self.document(subject, "1"));
        for apply in &entries.patches {
            match apply(&stored, &patch) {
                Ok(result) => assert!(result.to_string().contains(r#""admin":true"#), "{patch} gives {result}"),
                Err(report) => assert_hidden("a patch", &report_outputs(&report)),
            }
            assert!(apply(&stored, &serde_json::json!({"other": 2})).is_ok_and(|result| result["other"] == 2));
        }
    }
}

/// The generator's documents get the verdicts that it promises. They are data, so only its message must hide secrets.
fn check_generated(entries: &EntryPoints) {
    match (entries.generated)() {
        Ok((valid, case)) => {
            assert!((entries.text)(&valid.to_string()).0.is_ok(), "{valid} is refused");
            let report = (entries.text)(&case.json().to_string()).0.unwrap_err();
            let found = Vec::from_iter(report.iter().map(|issue| (issue.path(), issue.code())));
            assert_eq!(found, [(case.path(), case.code())], "{case:?}");
        }
        Err(message) => {
            assert!(message.contains(r#".with("held"#), "{message}");
            assert_hidden("the generator", &message);
        }
    }
}

/// The same marker in a field that is no secret is found, so the search for it can fail.
#[test]
fn what_is_no_secret_is_shown() {
    use prelude::*;
    #[derive(Clone, Debug, Deserialize, Serialize, Validate)]
    #[validate(patch)]
    struct Root {
        held: Open,
    }
    let entries = entry_points::<Root>();
    assert!(entries.schemas.iter().all(|schema| schema_outputs(schema).contains("hush-word")));
    let [blank, stored] = (entries.forms)(&serde_json::json!({"held": {"word": "hush-word"}}));
    assert!(blank.contains("hush-default") && stored.contains("hush-word"));
    for (name, decode) in entries.decoders.iter().chain(&entries.others) {
        let report = decode(&serde_json::json!({"held": {"word": "hush-wort"}})).0.unwrap_err();
        assert!(report_outputs(&report).contains("hush-word"), "{name}");
    }
}
