//! The expanded form of a loaded schema: one document of JSON Schema 2020-12, whose references are pointers into it.

use super::{Compiler, address};
use crate::graph::Id;
use crate::report::{Path, Segment};
use crate::schema::export::{DIALECT, fragment};
use crate::schema::keywords::{all_of, one};
use serde_json::{Map, Value};
use std::collections::BTreeMap;
use std::string::String;
use std::vec::Vec;

/// What is different in the expanded form of one schema object.
#[derive(PartialEq)]
pub(super) enum Change {
    Set(String, Value),
    Drop(String),
    /// `items` is a list.
    TupleItems,
    SplitDependencies,
    /// `contains` evaluates no items, as in 2019-09.
    ContainsApart,
}

/// The schema of a node, as it was written.
pub(super) struct Original<'a> {
    pub schema: &'a Value,
    pub path: Path,
    pub changes: Vec<Change>,
    /// The nodes of its subschemas, by address.
    pub children: BTreeMap<usize, Id>,
}

struct Writer<'w> {
    written: &'w BTreeMap<Id, Original<'w>>,
    /// The nodes that each node refers to.
    references: BTreeMap<Id, Vec<Id>>,
    /// Where each node has been put.
    places: BTreeMap<Id, Path>,
    /// The places that are to get a `$ref`, and its node.
    links: Vec<(Path, Id)>,
    has_unevaluated_items: bool,
}

impl Compiler<'_> {
    pub(super) fn expanded(&self) -> Value {
        let (references, places, links) = Default::default();
        let has_unevaluated_items =
            self.written.values().any(|written| written.schema.get("unevaluatedItems").is_some());
        let mut writer = Writer { written: &self.written, references, places, links, has_unevaluated_items };
        for (id, _, target) in &self.references {
            writer.references.entry(*id).or_default().push(*target);
        }
        let (mut root, mut next, mut number) = (writer.schema(self.graph.root, &Path::root()), 0, 1);
        while let Some((place, target)) = writer.links.get(next).cloned() {
            // What is in another document, or under a keyword that means nothing, becomes a definition.
            if !writer.places.contains_key(&target)
                && let Some(definitions) = root.as_object_mut().and_then(|root| object(root, "$defs"))
            {
                let stem = match self.written[&target].path.segments().next_back() {
                    Some(Segment::Key(key)) => key.rsplit('/').next().unwrap_or(key),
                    _ => "schema",
                };
                let mut name = String::from(stem);
                while definitions.contains_key(&name) {
                    number += 1;
                    name = std::format!("{stem}-{number}");
                }
                let schema = writer.schema(target, &Path::root().join("$defs").join(&name));
                definitions.insert(name, schema);
            }
            if let Some((Value::Object(schema), found)) =
                root.pointer_mut(&place.pointer()).zip(writer.places.get(&target))
            {
                let reference = one("$ref", std::format!("#{}", fragment(&found.pointer())));
                if schema.contains_key("$ref") { all_of(schema, reference.into()) } else { schema.extend(reference) }
            }
            next += 1;
        }
        // Only a schema that names its dialect may have unknown keywords.
        if let (Value::Object(root), true) =
            (&mut root, self.resources.all[0].dialect.is_named || !self.warnings.is_empty())
        {
            root.insert("$schema".into(), DIALECT.into());
        }
        root
    }
}

fn object<'m>(schema: &'m mut Map<String, Value>, keyword: &str) -> Option<&'m mut Map<String, Value>> {
    schema.entry(keyword).or_insert_with(|| Map::new().into()).as_object_mut()
}

impl Writer<'_> {
    fn schema(&mut self, id: Id, place: &Path) -> Value {
        if self.places.contains_key(&id) {
            self.links.push((place.clone(), id));
            return Map::new().into();
        }
        self.places.insert(id, place.clone());
        let written = &self.written[&id];
        let Value::Object(keywords) = written.schema else { return written.schema.clone() };
        let has = |change: Change| written.changes.contains(&change);
        // These go into `allOf`, where they do not meet the keywords beside them.
        let contains_is_apart = self.has_unevaluated_items && has(Change::ContainsApart);
        let is_crowded = keywords.contains_key("dependentRequired") || keywords.contains_key("dependentSchemas");
        let (mut schema, mut apart) = (Map::new(), Map::new());
        let count = keywords.get("allOf").and_then(Value::as_array).map_or(0, Vec::len);
        let aside = place.clone().join("allOf").join(count).join("not").join("not");

        for (keyword, argument) in keywords.iter().filter(|(keyword, _)| !has(Change::Drop((*keyword).clone()))) {
            let (name, is_apart) = match keyword.as_str() {
                "items" if has(Change::TupleItems) && argument.get(0).is_none() => continue,
                "items" if has(Change::TupleItems) => ("prefixItems", false),
                "additionalItems" if has(Change::TupleItems) => ("items", false),
                "contains" | "minContains" | "maxContains" => (&**keyword, contains_is_apart),
                "dependencies" if has(Change::SplitDependencies) => {
                    let place = if is_crowded { place.clone().join("allOf").join(count) } else { place.clone() };
                    self.dependencies(written, argument, &place, if is_crowded { &mut apart } else { &mut schema });
                    continue;
                }
                other => (other, false),
            };
            let argument = self.copy(written, argument, &if is_apart { &aside } else { place }.clone().join(name));
            let target =
                if is_apart { object(&mut apart, "not").and_then(|not| object(not, "not")) } else { Some(&mut schema) };
            target.map(|target| target.insert(name.into(), argument));
        }
        if !apart.is_empty() {
            all_of(&mut schema, apart.into());
        }
        for change in &written.changes {
            if let Change::Set(keyword, argument) = change {
                schema.insert(keyword.clone(), argument.clone());
            }
        }
        self.links.extend(self.references.get(&id).into_iter().flatten().map(|target| (place.clone(), *target)));
        schema.into()
    }

    fn dependencies(&mut self, owner: &Original<'_>, argument: &Value, place: &Path, schema: &mut Map<String, Value>) {
        for (name, argument) in argument.as_object().into_iter().flatten() {
            let keyword = if argument.is_array() { "dependentRequired" } else { "dependentSchemas" };
            let argument = self.copy(owner, argument, &place.clone().join(keyword).join(name));
            object(schema, keyword).map(|entries| entries.insert(name.clone(), argument));
        }
    }

    /// A keyword's argument, with the subschemas in it expanded.
    fn copy(&mut self, owner: &Original<'_>, value: &Value, place: &Path) -> Value {
        match (owner.children.get(&address(value)), value) {
            (Some(id), _) => self.schema(*id, place),
            (_, Value::Array(items)) if !owner.children.is_empty() => {
                let mut copies = Vec::new();
                for (index, item) in items.iter().enumerate() {
                    copies.push(self.copy(owner, item, &place.clone().join(index)));
                }
                copies.into()
            }
            (_, Value::Object(members)) if !owner.children.is_empty() => {
                let mut copies = Map::new();
                for (key, member) in members {
                    copies.insert(key.clone(), self.copy(owner, member, &place.clone().join(key)));
                }
                copies.into()
            }
            _ => value.clone(),
        }
    }
}
