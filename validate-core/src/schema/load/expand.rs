//! The expanded form of a loaded schema: plain JSON Schema 2020-12.

use super::Compiler;
use crate::report::{Path, Segment};
use crate::schema::export::{DIALECT, fragment};
use crate::sort;
use serde_json::{Map, Value};
use std::string::String;

/// What is different in the expanded form of one schema object.
#[derive(PartialEq)]
pub(super) enum Change {
    Set(String, Value),
    /// `items` is draft-07's list.
    TupleItems,
    SplitDependencies,
    /// Nothing beside `$ref` is checked, as in draft-07.
    KeepReference,
}

impl Compiler<'_> {
    pub(super) fn expanded(&mut self) -> Value {
        for (_, site, target) in core::mem::take(&mut self.references) {
            let moved = self.moved(&target);
            if moved != target {
                self.changes
                    .push((site, Change::Set("$ref".into(), std::format!("#{}", fragment(&moved.pointer())).into())));
            }
        }
        if self.is_draft_7 {
            self.changes.push((Path::root(), Change::Set("$schema".into(), DIALECT.into())));
        }
        let mut expanded = self.root.clone();
        // The deepest first, while their paths still hold.
        sort::by(&mut self.changes, |a, b| b.0.segments().len().cmp(&a.0.segments().len()));
        for (path, change) in self.changes.drain(..) {
            if let Some(schema) = expanded.pointer_mut(&path.pointer()).and_then(Value::as_object_mut) {
                change.apply(schema);
            }
        }
        expanded
    }

    /// Where a part of the schema is in the expanded form.
    fn moved(&self, path: &Path) -> Path {
        let (mut old, mut new) = (Path::root(), Path::root());
        for segment in path.segments() {
            let has = |wanted: Change| self.changes.iter().any(|(path, change)| *change == wanted && *path == old);
            new = new.join(match segment {
                Segment::Key("items") if has(Change::TupleItems) => "prefixItems".into(),
                Segment::Key("additionalItems") if has(Change::TupleItems) => "items".into(),
                Segment::Key("dependencies") if has(Change::SplitDependencies) => "dependentSchemas".into(),
                other => other,
            });
            old = old.join(segment);
        }
        new
    }
}

impl Change {
    fn apply(self, schema: &mut Map<String, Value>) {
        match self {
            Self::Set(keyword, argument) => drop(schema.insert(keyword, argument)),
            Self::TupleItems => {
                let prefix = schema.remove("items").filter(|items| items.get(0).is_some());
                let rest = schema.remove("additionalItems");
                schema.extend(
                    prefix
                        .map(|prefix| ("prefixItems".into(), prefix))
                        .into_iter()
                        .chain(rest.map(|rest| ("items".into(), rest))),
                );
            }
            Self::SplitDependencies => {
                let Some(Value::Object(dependencies)) = schema.remove("dependencies") else { return };
                for (name, argument) in dependencies {
                    let keyword = if argument.is_array() { "dependentRequired" } else { "dependentSchemas" };
                    if let Value::Object(entries) = schema.entry(keyword).or_insert_with(|| Map::new().into()) {
                        entries.insert(name, argument);
                    }
                }
            }
            Self::KeepReference => schema.retain(|keyword, _| {
                keyword.starts_with(['$'])
                    || keyword.starts_with("x-")
                    || keyword == "definitions"
                    || super::ANNOTATIONS.iter().any(|(name, _)| name == keyword)
            }),
        }
    }
}
