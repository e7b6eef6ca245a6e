//! The test of shapes: no secret is shown, no read-only field is patched, and no rule is skipped, whatever wraps them.
//!
//! `generate.rs` writes a module for each of `subjects.rs` under each of `wrappers.rs`. Each goes through `entries.rs`.

#![allow(dead_code, reason = "most fields exist only to be checked")]

mod entries;
mod subjects;

use entries::{Entry, EntryPoints, Outcome, report_outputs, schema_outputs};
use serde_json::{Value, json};
use subjects::Subject;
use validate_core::Report;

#[allow(unused_imports, reason = "a share of the pairs may not need them all")]
mod prelude {
    pub use crate::Shape;
    pub use crate::entries::entry_points;
    pub use crate::subjects::*;
    pub use serde::{Deserialize, Serialize};
    pub use serde_json::Value;
    pub use std::borrow::Cow;
    pub use std::collections::{BTreeMap, BTreeSet};
    pub use std::sync::{Arc, Mutex};
    pub use validate_core::{Valid, Validate};
}

/// Lets any type be the one item of a set.
#[allow(unused_macros, reason = "a share of the pairs may have no set")]
macro_rules! equal_to_all {
    ($name:ident) => {
        impl PartialEq for $name {
            fn eq(&self, _: &Self) -> bool {
                true
            }
        }
        impl Eq for $name {}
        impl PartialOrd for $name {
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }
        impl Ord for $name {
            fn cmp(&self, _: &Self) -> std::cmp::Ordering {
                std::cmp::Ordering::Equal
            }
        }
    };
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
    /// Whether some wrapper has a flattened map.
    takes_any_key: bool,
    /// Whether some wrapper is a set, whose path an issue has if its item cannot be found again.
    is_unordered: bool,
}

#[track_caller]
fn assert_hidden(place: &str, output: &str) {
    let line = output.lines().find(|line| ["hush", "psst"].iter().any(|it| line.to_lowercase().contains(it)));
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

    /// As [`issues`], on what an entry point makes of a document.
    #[track_caller]
    fn issues(&self, (name, decode): &Entry, doc: &Value) -> Vec<(String, String)> {
        let (result, mut written) = decode(doc);
        // A form gives back what was typed, and the marks inside a type without the derive cannot be seen.
        if self.is_undescribed && name.contains("submission") {
            written.clear();
        }
        issues(&format!("{name} on {doc}"), (result, written))
    }

    /// These need not give the decoders' verdict, but show no secret either.
    #[track_caller]
    fn check_others(&self, entries: &EntryPoints, doc: &Value) {
        entries.others.iter().for_each(|entry| drop(self.issues(entry, doc)));
        let [.., output] = &entries.schemas;
        issues(&format!("the schema of output on {doc}"), (output.validate(doc), String::new()));
    }

    fn check<S: Subject>(&self, entries: &EntryPoints) {
        entries.schemas.iter().for_each(|schema| assert_hidden("a schema", &schema_outputs(schema)));
        assert_hidden("a component", &(entries.components)());
        let [.., output] = &entries.schemas;
        let written = (entries.serialized)(&self.document(S::GOOD, "1"));
        assert!(output.is_valid(&written), "{written} is refused by {output:?}");
        assert_hidden("the help", &entries.help);
        (entries.forms)(&self.document(S::GOOD, "1")).iter().for_each(|form| assert_hidden("a form", form));
        self.check_good::<S>(entries);
        check_generated(entries);
        S::BROKEN.iter().for_each(|broken| self.check_broken::<S>(entries, *broken));
        // Inside a type without a description, the path of serde's fault has the keys on the way.
        let below_key = S::MALFORMED_BELOW_KEY.filter(|_| !self.is_undescribed);
        for subject in S::MALFORMED.iter().copied().chain(below_key) {
            let doc = self.document(subject, "1");
            for entry @ (name, _) in self.decoders(entries) {
                // A variable for a string may hold any text, and so JSON.
                let is_text = *name == "JSON variables" && self.json == "$J" && S::GOOD.starts_with('"');
                // In a query, a map of scalars takes `key[a]` as a key.
                let is_key = ["query", "pairs", "submission", "axum submission"].contains(name);
                assert!(!self.issues(entry, &doc).is_empty() || is_text || is_key, "{name} takes {doc}");
            }
            self.check_others(entries, &doc);
        }
        if S::IS_MARKED {
            self.check_wrong_kinds::<S>(entries);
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
            for entry @ (name, _) in self.decoders(entries) {
                assert_eq!(self.issues(entry, &doc), expected, "{name} on {doc}");
            }
            self.check_others(entries, &doc);
        }
        let cut = self.document(S::GOOD, "1").to_string() + "]";
        assert_eq!(issues("a syntax error", (entries.text)(&cut)), [(String::new(), "syntax".to_string())]);
    }

    /// A secret that is put at any level on the way to its place, as text, in a list or in a table, is shown nowhere.
    fn check_wrong_kinds<S: Subject>(&self, entries: &EntryPoints) {
        let ends = self.pointer.match_indices('/').map(|(at, _)| at).skip(1).chain([self.pointer.len()]);
        for pointer in ends.map(|end| &self.pointer[..end]) {
            for wrong in [json!("hush"), json!(["hush"]), json!({"inner": "hush"})] {
                // The other field is wrong too, so that there is a report even where the value happens to fit.
                let mut doc = self.document(S::GOOD, "0");
                // In text, a list is a table with the key 0, which is a true entry of a flattened map.
                let is_entry = self.takes_any_key && wrong.is_array();
                *doc.pointer_mut(pointer).unwrap() = wrong;
                for entry in entries.decoders.iter().filter(|(name, _)| !is_entry || !entries::ONLY_TEXT.contains(name))
                {
                    assert_ne!(self.issues(entry, &doc), [], "{} takes {doc}", entry.0);
                }
                self.check_others(entries, &doc);
            }
        }
    }

    fn check_broken<S: Subject>(&self, entries: &EntryPoints, (subject, pointer, code): (&str, &str, &str)) {
        let doc = self.document(subject, "1");
        let expected =
            Vec::from_iter(self.is_checked.then(|| (format!("{}{pointer}", self.pointer), code.to_string())));
        let compare = |name: &str, found: Vec<(String, String)>| {
            assert_eq!(found.is_empty(), expected.is_empty(), "{name} on {doc} gives {found:?}");
            // Below a secret, a path ends at the first map.
            let is_cut = S::IS_SECRET_BY_PARENT && self.pointer.contains("/key");
            if self.is_placed && !is_cut && self.is_unordered {
                let is_above = |(found, expected): (&(String, String), &(String, String))| {
                    expected.0.starts_with(&found.0) && expected.1 == found.1
                };
                assert!(found.len() <= 1 && found.iter().zip(&expected).all(is_above), "{name} on {doc}: {found:?}");
            } else if self.is_placed && !is_cut {
                assert_eq!(found, expected, "{name} on {doc}");
            }
        };
        for entry @ (name, _) in self.decoders(entries) {
            compare(name, self.issues(entry, &doc));
        }
        self.check_others(entries, &doc);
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

/// The controls: where nothing is marked, the search finds the marker in each output, so it can fail.
mod controls {
    use super::prelude::*;
    use super::{report_outputs, schema_outputs};
    use serde_json::json;

    #[derive(Clone, Debug, Deserialize, Serialize, Validate)]
    #[validate(patch)]
    struct Root {
        held: Open,
        #[serde(default)]
        #[validate(max = 9)]
        note: String,
    }

    #[test]
    fn what_is_written_in_the_type_is_shown() {
        let entries = entry_points::<Root>();
        assert!(entries.schemas.iter().all(|schema| schema_outputs(schema).contains("hush-word")));
        assert!((entries.components)().contains("hush-word"));
        let [blank, _] = (entries.forms)(&json!({"held": {}}));
        assert!(blank.contains("hush-default"));
        for (name, decode) in entries.decoders.iter().chain(&entries.others) {
            let report = decode(&json!({"held": {"word": "x"}})).0.unwrap_err();
            assert!(report_outputs(&report).contains("hush-word"), "{name}");
        }
    }

    /// The type has `leaked` nowhere, so only the input can put it in an output.
    #[test]
    fn what_is_only_in_the_input_is_shown() {
        let entries = entry_points::<Root>();
        let shown_by = |doc: Value| {
            let shows = |decode: &fn(&Value) -> super::Outcome| {
                let (result, written) = decode(&doc);
                (written + &report_outputs(&result.err().unwrap_or_default())).contains("leaked")
            };
            let all = entries.decoders.iter().chain(&entries.others);
            Vec::from_iter(all.filter(|(_, decode)| shows(decode)).map(|(name, _)| *name))
        };
        let all_but = |left_out: &[&str]| {
            let names = entries.decoders.iter().chain(&entries.others).map(|(name, _)| *name);
            Vec::from_iter(names.filter(|name| !left_out.contains(name)))
        };

        let key = json!({"held": {"more": {"leaked": 0}}});
        assert!(report_outputs(&entries.schemas[2].validate(&key).unwrap_err()).contains("leaked"));
        assert_eq!(shown_by(key), all_but(&[]));

        // These have no `include_values`, and no text to draw.
        let mut without_values = vec!["schema", "reasons"];
        without_values.extend(["axum", "axum with a context"].iter().filter(|_| !cfg!(feature = "render")));
        let refused_value = json!({"held": {"word": "hush-word"}, "note": "leaked at length"});
        assert_eq!(shown_by(refused_value), all_but(&without_values));

        let value_beside_fault = shown_by(json!({"held": {"word": "x"}, "note": "leaked"}));
        for name in ["json", "toml", "yaml", "file layer"] {
            assert_eq!(value_beside_fault.contains(&name), cfg!(feature = "render"), "{name}");
        }
        assert!(value_beside_fault.contains(&"submission") && value_beside_fault.contains(&"axum submission"));

        let valid = json!({"held": {"word": "hush-word"}, "note": "leaked"});
        assert!((entries.forms)(&valid)[1].contains("leaked"));
        assert!(["file layer", "env layer", "set layer"].iter().all(|name| shown_by(valid.clone()).contains(name)));
    }
}
