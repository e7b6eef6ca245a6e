//! `$schema`, identifiers and references.
//!
//! A dynamic reference is settled here too. Its target depends on the dynamic anchors met on the way to it, so a
//! schema is compiled once for each set of those that it is reached with, and the walk knows only plain references.

use super::expand::Change;
use super::resources::{check_uri, split_fragment};
use super::{Compiler, Site};
use crate::document::Kinds;
use crate::document::value::address;
use crate::graph::Id;
use crate::report::Issue;
use crate::report::message as m;
use crate::schema::check::{Check, ROOT};
use serde_json::Value;
use std::vec::Vec;

/// For each dynamic anchor met so far, in the order of their names, the outermost resource that has it.
pub(super) type Scope<'a> = Vec<(&'a str, usize)>;

/// How many sets of dynamic anchors there may be. Each can take a copy of every schema.
const MAX_SCOPES: usize = 256;

const IDENTIFIERS: &[(&str, Kinds)] = &[
    ("$schema", Kinds::STRING),
    ("id", Kinds::STRING),
    ("$id", Kinds::STRING),
    ("$anchor", Kinds::STRING),
    ("$dynamicAnchor", Kinds::STRING),
    ("$recursiveAnchor", Kinds::BOOLEAN),
    ("$vocabulary", Kinds::OBJECT),
];

#[cfg_attr(unoptimized, inline)]
fn search(scope: &Scope<'_>, name: &str) -> Result<usize, usize> {
    scope.binary_search_by(|(other, _)| (*other).cmp(name))
}

impl<'a> Compiler<'a> {
    /// The scope inside a resource.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn enter(&mut self, scope: usize, resource: usize) -> usize {
        if let Some(issue) = self.resources.all[resource].fault.take() {
            self.fault(self.resources.all[0].top, issue);
        }
        let anchors = &self.resources.all[resource].dynamic_anchors.values;
        if anchors.iter().all(|(name, _)| search(&self.scopes[scope], name).is_ok()) {
            return scope;
        }
        let mut inner = self.scopes[scope].clone();
        for (name, _) in anchors {
            if let Err(at) = search(&inner, name) {
                inner.insert(at, (name, resource));
            }
        }
        if let Some(known) = self.scopes.iter().position(|other| *other == inner) {
            return known;
        }
        if self.scopes.len() == MAX_SCOPES {
            self.fault(self.resources.all[0].top, Issue::of(&m::TOO_COMPLEX));
            return scope;
        }
        self.scopes.push(inner);
        self.scopes.len() - 1
    }

    /// Checks the keywords that have been read with the resources. The expanded form needs only the root's.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn identifiers(&mut self, site: &Site<'_>) {
        for (keyword, kinds) in IDENTIFIERS {
            let Some(argument) = site.get(keyword) else { continue };
            self.expect(argument, *kinds);
            self.change(Change::Drop(address(argument)));
            match (*keyword, argument.as_str()) {
                ("id" | "$id", Some(id)) if self.here.id == ROOT && !id.starts_with('#') => match check_uri(id) {
                    Ok(()) => self.change(Change::set("$id", split_fragment(id).0.into())),
                    Err(issue) => self.record(argument, issue, !self.vocabulary.denies_unknown),
                },
                // Only a schema with a URI of its own can have another dialect.
                ("$schema", Some(uri))
                    if self.resources.at(site.schema).is_none()
                        && !matches!(self.resources.dialect(uri), Ok(other) if other.draft == site.dialect.draft) =>
                {
                    let feature = std::format!("the dialect {uri}, in a subschema without an identifier,");
                    self.unknown(argument, Issue::with(&m::UNSUPPORTED, feature), false);
                }
                _ => {}
            }
        }
    }

    /// Adds the nodes that this schema refers to.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn references(&mut self, site: &Site<'a>, checks: &mut Vec<Check>) {
        for keyword in ["$ref", "$dynamicRef", "$recursiveRef"] {
            if let Some(argument) = site.get(keyword)
                && let Some(id) = self.reference(keyword, argument)
            {
                checks.push(Check::Same(id));
            }
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn reference(&mut self, keyword: &str, argument: &'a Value) -> Option<Id> {
        self.change(Change::Drop(address(argument)));
        let reference = self.text(argument)?;
        let mut target = match self.resources.resolve(self.here.resource, reference) {
            Ok(target) => target,
            Err(issue) => {
                self.fault(argument, issue);
                return None;
            }
        };
        if keyword != "$ref" {
            // It is dynamic only if it points to a dynamic anchor in the first place.
            let name = split_fragment(reference).1;
            let scope = &self.scopes[self.here.scope];
            let anchor = |resource: usize| self.resources.all[resource].dynamic_anchors.get(name);
            if let (Ok(at), Some(_)) = (search(scope, name), anchor(target.resource))
                && name.is_empty() == (keyword == "$recursiveRef")
            {
                target = anchor(scope[at].1)?.1;
            }
        }
        let id = self.node_of(target);
        self.references.push((self.here.id, argument, id));
        self.expansion.references.push((self.here.id, id));
        Some(id)
    }

    /// Refuses references that come back to themselves without going into the value. Gives the nodes in an order in
    /// which each comes after those that it applies in place.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn refuse_loops(&mut self) -> Vec<Id> {
        let count = self.nodes.len();
        let mut links = Vec::new();
        let mut targets = Vec::new();
        for (id, node) in self.nodes.iter().enumerate() {
            node.in_place(&mut targets);
            while let Some(target) = targets.pop() {
                links.push((id, target));
            }
        }
        let order = ending(count, &links);
        if order.len() == count {
            return order;
        }
        // What both leads to a loop and is led to by one is taken to be on it.
        for link in &mut links {
            *link = (link.1, link.0);
        }
        let mut is_looped = std::vec![true; count];
        for ends in [&order, &ending(count, &links)] {
            for id in ends {
                is_looped[*id] = false;
            }
        }
        for (id, argument, target) in core::mem::take(&mut self.references) {
            if is_looped[id] && is_looped[target] {
                self.fault(
                    argument,
                    Issue::with(&m::INVALID_SCHEMA, "leads back to itself without consuming any input"),
                );
            }
        }
        order
    }
}

/// The nodes from which the links cannot be followed for ever, each after those that it links to.
#[cfg_attr(unoptimized, inline)]
fn ending(count: usize, links: &[(Id, Id)]) -> Vec<Id> {
    // The links to each node form a list: `last` has its head, and `before` the next for each link.
    let (mut open, mut last, mut before) = (std::vec![0_usize; count], std::vec![usize::MAX; count], Vec::new());
    for (at, &(from, to)) in links.iter().enumerate() {
        open[from] += 1;
        before.push(core::mem::replace(&mut last[to], at));
    }
    let mut ends = Vec::with_capacity(count);
    let mut next = 0;
    for (id, open) in open.iter().enumerate() {
        if *open == 0 {
            ends.push(id);
        }
    }
    while let Some(&end) = ends.get(next) {
        let mut link = last[end];
        while let Some(&(from, _)) = links.get(link) {
            open[from] -= 1;
            if open[from] == 0 {
                ends.push(from);
            }
            link = before[link];
        }
        next += 1;
    }
    ends
}
