//! The expanded form of a loaded schema: one document of JSON Schema 2020-12, whose references are pointers into it.

use super::places::Places;
use crate::document::names::NameMap;
use crate::document::value::address;
use crate::graph::Id;
use crate::graph::memo::IdMap;
use crate::report::{Path, Segment};
use crate::schema::check::ROOT;
use crate::schema::export::{DIALECT, fragment};
use crate::schema::keywords::{all_of, one};
use serde_json::{Map, Value};
use std::boxed::Box;
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

/// What is different in the expanded form of one schema object.
#[derive(PartialEq)]
pub(super) enum Change {
    Set(Box<(String, Value)>),
    /// Leaves out the keyword whose argument has that address.
    Drop(usize),
    /// `items` is a list.
    TupleItems,
    SplitDependencies,
    /// `contains` evaluates no items, as in 2019-09.
    ContainsApart,
}

impl Change {
    #[cfg_attr(unoptimized, inline)]
    pub fn set(keyword: &str, argument: Value) -> Self {
        Self::Set(Box::new((keyword.into(), argument)))
    }
}

/// What loading notes, so that the expanded form can be written when it is asked for.
pub(in crate::schema) struct Expansion {
    /// The schema as it was loaded.
    pub root: Arc<Value>,
    documents: NameMap<Arc<Value>>,
    /// For each node, the address of its schema in one of those.
    pub(super) addresses: Vec<usize>,
    /// Each node with each of its subschemas' nodes.
    pub(super) children: Vec<(Id, Id)>,
    /// Each node with each that it refers to. Like those of `changes`, the rows of one node stand together.
    pub(super) references: Vec<(Id, Id)>,
    pub(super) changes: Vec<(Id, Change)>,
    pub(super) has_unevaluated_items: bool,
    pub(super) names_dialect: bool,
}

struct Writer<'w> {
    notes: &'w Expansion,
    originals: Places<'w>,
    /// The nodes of subschemas by their owner and address, and each node's first reference and first change.
    index: IdMap,
    /// Where each node has been put.
    places: Vec<Option<Path>>,
    /// The places that are to get a `$ref`, and its node.
    links: Vec<(Path, Id)>,
}

// The kinds of key in a writer's index.
const CHILD: usize = 0;
const REFERENCE: usize = 1;
const CHANGE: usize = 2;

impl Expansion {
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn new(root: Arc<Value>, documents: NameMap<Arc<Value>>) -> Self {
        let (addresses, children, references, changes) = Default::default();
        Self {
            root,
            documents,
            addresses,
            children,
            references,
            changes,
            has_unevaluated_items: false,
            names_dialect: false,
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn writer(&self) -> Writer<'_> {
        let mut originals = Places::default();
        let mut index = IdMap::default();
        originals.add(&self.root, Path::root());
        for (at, document) in self.documents.values.iter().enumerate() {
            originals.add(document, Path::root().join(self.documents.names.name(at)));
        }
        for &(owner, child) in &self.children {
            index.insert([CHILD, owner, self.addresses[child], 0], child);
        }
        for at in (0..self.references.len()).rev() {
            index.insert([REFERENCE, self.references[at].0, 0, 0], at);
        }
        for at in (0..self.changes.len()).rev() {
            index.insert([CHANGE, self.changes[at].0, 0, 0], at);
        }
        Writer { notes: self, originals, index, places: std::vec![None; self.addresses.len()], links: Vec::new() }
    }

    #[cfg_attr(unoptimized, inline)]
    pub fn expanded(&self) -> Value {
        let mut writer = self.writer();
        let mut root = writer.schema(ROOT, &Path::root());
        let mut next = 0;
        let mut number = 1;
        while let Some((place, target)) = writer.links.get(next).cloned() {
            // What is in another document, or under a keyword that means nothing, becomes a definition.
            if writer.places[target].is_none()
                && let Some(definitions) = root.as_object_mut().and_then(|root| object(root, "$defs"))
            {
                let original = writer.original(target);
                let path = writer.originals.path(original);
                let stem = match path.segments().next_back() {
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
            if let (Some(Value::Object(schema)), Some(found)) =
                (root.pointer_mut(&place.pointer()), &writer.places[target])
            {
                let reference = std::format!("#{}", fragment(&found.pointer()));
                if schema.contains_key("$ref") {
                    all_of(schema, one("$ref", reference).into());
                } else {
                    schema.insert("$ref".into(), reference.into());
                }
            }
            next += 1;
        }
        if let (Value::Object(root), true) = (&mut root, self.names_dialect) {
            root.insert("$schema".into(), DIALECT.into());
        }
        root
    }
}

#[cfg_attr(unoptimized, inline)]
fn object<'m>(schema: &'m mut Map<String, Value>, keyword: &str) -> Option<&'m mut Map<String, Value>> {
    schema.entry(keyword).or_insert(Map::new().into()).as_object_mut()
}

impl<'w> Writer<'w> {
    #[cfg_attr(unoptimized, inline)]
    fn original(&mut self, id: Id) -> &'w Value {
        self.originals.value(self.notes.addresses[id]).unwrap_or(&Value::Bool(true))
    }

    /// The rows of one node.
    fn rows<T>(&self, kind: usize, id: Id, rows: &'w [(Id, T)]) -> &'w [(Id, T)] {
        let rows = &rows[self.index.get(&[kind, id, 0, 0]).copied().unwrap_or(rows.len())..];
        &rows[..rows.partition_point(|(owner, _)| *owner == id)]
    }

    #[cfg_attr(unoptimized, inline)]
    fn schema(&mut self, id: Id, place: &Path) -> Value {
        if self.places[id].is_some() {
            self.links.push((place.clone(), id));
            return Map::new().into();
        }
        self.places[id] = Some(place.clone());
        let original = self.original(id);
        let Value::Object(keywords) = original else { return original.clone() };
        let changes = self.rows(CHANGE, id, &self.notes.changes);
        let has = |change: Change| changes.iter().any(|(_, other)| *other == change);
        // These go into `allOf`, where they do not meet the keywords beside them.
        let contains_is_apart = self.notes.has_unevaluated_items && has(Change::ContainsApart);
        let is_crowded = keywords.contains_key("dependentRequired") || keywords.contains_key("dependentSchemas");
        let mut schema = Map::new();
        let mut apart = Map::new();
        let count = if let Some(Value::Array(schemas)) = keywords.get("allOf") { schemas.len() } else { 0 };
        let last = || place.clone().join("allOf").join(count);

        for (keyword, argument) in keywords {
            let name = match keyword.as_str() {
                _ if has(Change::Drop(address(argument))) => continue,
                "items" if has(Change::TupleItems) && argument.get(0).is_none() => continue,
                "items" if has(Change::TupleItems) => "prefixItems",
                "additionalItems" if has(Change::TupleItems) => "items",
                "contains" | "minContains" | "maxContains" if contains_is_apart => {
                    let argument = self.copy(id, argument, &last().join("not").join("not").join(keyword));
                    if let Some(twice_negated) = object(&mut apart, "not").and_then(|not| object(not, "not")) {
                        twice_negated.insert(keyword.clone(), argument);
                    }
                    continue;
                }
                "dependencies" if has(Change::SplitDependencies) => {
                    let (place, target) = if is_crowded { (last(), &mut apart) } else { (place.clone(), &mut schema) };
                    self.dependencies(id, argument, &place, target);
                    continue;
                }
                other => other,
            };
            schema.insert(name.into(), self.copy(id, argument, &place.clone().join(name)));
        }
        if !apart.is_empty() {
            all_of(&mut schema, apart.into());
        }
        for (_, change) in changes {
            if let Change::Set(set) = change {
                schema.insert(set.0.clone(), set.1.clone());
            }
        }
        for (_, target) in self.rows(REFERENCE, id, &self.notes.references) {
            self.links.push((place.clone(), *target));
        }
        schema.into()
    }

    #[cfg_attr(unoptimized, inline)]
    fn dependencies(&mut self, owner: Id, argument: &Value, place: &Path, schema: &mut Map<String, Value>) {
        let Value::Object(dependencies) = argument else { return };
        for (name, argument) in dependencies {
            let keyword = if argument.is_array() { "dependentRequired" } else { "dependentSchemas" };
            let argument = self.copy(owner, argument, &place.clone().join(keyword).join(name));
            if let Some(entries) = object(schema, keyword) {
                entries.insert(name.clone(), argument);
            }
        }
    }

    /// A keyword's argument, with the subschemas in it expanded.
    #[cfg_attr(unoptimized, inline)]
    fn copy(&mut self, owner: Id, value: &Value, place: &Path) -> Value {
        match (self.index.get(&[CHILD, owner, address(value), 0]), value) {
            (Some(id), _) => self.schema(*id, place),
            (_, Value::Array(items)) => {
                let mut copies = Vec::new();
                for (index, item) in items.iter().enumerate() {
                    copies.push(self.copy(owner, item, &place.clone().join(index)));
                }
                Value::Array(copies)
            }
            (_, Value::Object(members)) => {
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
