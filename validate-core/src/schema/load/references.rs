//! `$schema`, identifiers and references.
//!
//! A dynamic reference is settled here too. Its target depends on the dynamic anchors met on the way to it, so a
//! schema is compiled once for each set of those that it is reached with, and the walk knows only plain references.

use super::expand::Change;
use super::{Compiler, Site};
use crate::document::Kinds;
use crate::graph::{Clause, Id};
use crate::report::Issue;
use crate::report::message as m;
use serde_json::Value;
use std::collections::BTreeMap;
use std::vec::Vec;

/// For each dynamic anchor met so far, the outermost resource that has it.
pub(super) type Scope<'a> = BTreeMap<&'a str, usize>;

/// How many sets of dynamic anchors there may be. Each can take a copy of every schema.
const MAX_SCOPES: usize = 256;

impl Compiler<'_> {
    /// The scope inside a resource.
    pub(super) fn enter(&mut self, scope: usize, resource: usize) -> usize {
        if let Some(issue) = self.resources.faults.remove(&resource) {
            self.note(&crate::report::Path::root(), issue);
        }
        let (outer, anchors) = (&self.scopes[scope], &self.resources.all[resource].dynamic_anchors);
        if anchors.keys().all(|name| outer.contains_key(name)) {
            return scope;
        }
        let mut inner = outer.clone();
        for name in anchors.keys() {
            inner.entry(name).or_insert(resource);
        }
        self.scopes.iter().position(|other| *other == inner).unwrap_or_else(|| {
            if self.scopes.len() == MAX_SCOPES {
                self.note(&crate::report::Path::root(), Issue::of(&m::TOO_COMPLEX));
                return scope;
            }
            self.scopes.push(inner);
            self.scopes.len() - 1
        })
    }

    /// Checks the keywords that have been read with the resources. The expanded form needs only the root's.
    pub(super) fn identifiers(&mut self, site: &Site<'_>, schema: &Value) {
        let (text, is_root) = (Kinds::STRING, self.here.id == self.graph.root);
        let keywords = [("$schema", text), ("id", text), ("$id", text), ("$anchor", text), ("$dynamicAnchor", text)];
        for (keyword, kinds) in
            keywords.into_iter().chain([("$recursiveAnchor", Kinds::BOOLEAN), ("$vocabulary", Kinds::OBJECT)])
        {
            let Some((argument, path)) = site.get(keyword) else { continue };
            self.is_of(argument, &path, kinds);
            self.change(Change::Drop(keyword.into()));
            match (keyword, argument.as_str()) {
                ("id" | "$id", Some(id)) if is_root && !id.starts_with('#') => {
                    self.change(Change::Set("$id".into(), id.split('#').next().into()));
                }
                // Only a schema with a URI of its own can have another dialect.
                ("$schema", Some(uri)) if self.resources.at(schema).is_none() => {
                    let draft = self.resources.dialect(uri).map(|dialect| dialect.draft);
                    if draft != Ok(site.dialect.draft) {
                        let feature = std::format!("the dialect {uri}, in a subschema without an identifier,");
                        self.unknown(&path, Issue::with(&m::UNSUPPORTED, feature), false);
                    }
                }
                _ => {}
            }
        }
    }

    /// The nodes that this schema refers to.
    pub(super) fn references(&mut self, site: &Site<'_>) -> Vec<Id> {
        ["$ref", "$dynamicRef", "$recursiveRef"]
            .into_iter()
            .filter_map(|keyword| self.reference(site, keyword))
            .collect()
    }

    fn reference(&mut self, site: &Site<'_>, keyword: &str) -> Option<Id> {
        let (argument, path) = site.get(keyword)?;
        self.change(Change::Drop(keyword.into()));
        let reference = self.typed(argument, &path, Kinds::STRING, Value::as_str)?;
        let resolved = self.resources.resolve(self.here.resource, reference);
        let mut target = resolved.map_or_else(|issue| self.fault(&path, issue), Some)?;

        // It is dynamic only if it points to a dynamic anchor in the first place.
        let name = reference.split_once('#').map_or("", |(_, fragment)| fragment);
        let anchor = |resource: usize| self.resources.all[resource].dynamic_anchors.get(name);
        let is_dynamic = keyword != "$ref" && name.is_empty() == (keyword == "$recursiveRef");
        if let Some(outermost) =
            self.scopes[self.here.scope].get(name).filter(|_| is_dynamic && anchor(target.resource).is_some())
        {
            target = anchor(*outermost)?.clone();
        }
        let id = self.node_of(target);
        self.references.push((self.here.id, path, id));
        Some(id)
    }

    /// Refuses references that come back to themselves without going into the value. Gives the nodes in an order in
    /// which each comes after those that it applies in place.
    pub(super) fn refuse_loops(&mut self) -> Vec<Id> {
        let targets: Vec<Vec<Id>> =
            self.graph.nodes.iter().map(|node| node.clauses.iter().flat_map(Clause::in_place).collect()).collect();
        let mut sources = std::vec![Vec::new(); targets.len()];
        for (id, targets) in targets.iter().enumerate() {
            targets.iter().for_each(|target| sources[*target].push(id));
        }
        // What both leads to a loop and is led to by one is taken to be on it.
        let (order, mut is_looped) = (ending(&targets, &sources), std::vec![true; targets.len()]);
        order.iter().chain(&ending(&sources, &targets)).for_each(|id| is_looped[*id] = false);
        let looped = self.references.iter().filter(|(id, _, target)| is_looped[*id] && is_looped[*target]);
        for (_, path, _) in looped.cloned().collect::<Vec<_>>() {
            self.note(&path, Issue::with(&m::INVALID_SCHEMA, "leads back to itself without consuming any input"));
        }
        order
    }
}

/// The nodes from which the links cannot be followed for ever, each after those that it links to.
fn ending(links: &[Vec<Id>], back: &[Vec<Id>]) -> Vec<Id> {
    let mut open: Vec<_> = links.iter().map(Vec::len).collect();
    let (mut ends, mut next): (Vec<_>, _) = ((0..links.len()).filter(|id| open[*id] == 0).collect(), 0);
    while let Some(&end) = ends.get(next) {
        for &id in &back[end] {
            open[id] -= 1;
            ends.extend((open[id] == 0).then_some(id));
        }
        next += 1;
    }
    ends
}
