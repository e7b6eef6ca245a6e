//! Tells the branches of `anyOf` and `oneOf` apart by their properties, as a tagged enum's variants are.

use super::values::is_equal;
use crate::document::names::NameTable;
use crate::document::{Doc, Kinds, View, value};
use crate::graph::walk::entry;
use crate::graph::{Choice, Clause, Graph, Guide, Id, Node, Object};
use crate::report::Issue;
use crate::report::message as m;
use serde_json::Value;
use std::boxed::Box;
use std::collections::BTreeMap;
use std::string::String;
use std::vec::Vec;

/// How many properties of a branch are looked at, and how large a sieve may be.
const MAX_ENTRIES: usize = 4096;

struct Branches {
    /// A property that every branch for objects requires, with the value that each one wants.
    tag: Option<(String, Vec<(Value, Id)>)>,
    sieve: Option<Sieve>,
}

/// A property for which several branches list the values.
struct Sieve {
    name: String,
    texts: NameTable,
    /// For each of those texts, and last for any other, the branches that allow it.
    branches: Vec<Vec<Id>>,
}

impl Guide for Branches {
    fn narrow(&self, value: &Value) -> Option<&[Id]> {
        let sieve = self.sieve.as_ref()?;
        let text = entry(value.as_object()?, &sieve.name)?.1.as_str()?;
        Some(&sieve.branches[sieve.texts.get(text).map_or(sieve.branches.len() - 1, |at| *at as usize)])
    }

    fn named(&self, doc: &Doc<'_>) -> Option<Result<Id, Issue>> {
        let (name, cases) = self.tag.as_ref().filter(|_| matches!(doc.view(), View::Object))?;
        let Some((_, sent)) = doc.entry(name) else { return Some(Err(Issue::of(&m::MISSING).at(name))) };
        let value = sent.to_json();
        let unknown = || Issue::one_of(cases.iter().map(|(tag, _)| tag).collect(), Some(sent.text())).at(name);
        Some(cases.iter().find(|(tag, _)| is_equal(tag, &value)).map(|(_, id)| *id).ok_or_else(unknown))
    }

    fn keys_known(&self, graph: &Graph, branch: Id, doc: &Doc<'_>) -> usize {
        let objects: Vec<_> = objects(graph, branch).collect();
        let is_known = |key: &str| objects.iter().any(|object| object.index(graph).position(key).is_some());
        doc.entries().filter(|(key, _)| is_known(key.text())).count()
    }
}

pub(in crate::schema) fn add_guides(graph: &mut Graph) {
    for id in 0..graph.nodes.len() {
        for at in 0..graph[id].clauses.len() {
            let Clause::Choice(choice) = &graph[id].clauses[at] else { continue };
            let guide = guide(graph, choice);
            if let Clause::Choice(choice) = &mut graph.nodes[id].clauses[at] {
                choice.guide = Some(Box::new(guide));
            }
        }
    }
}

/// The node, and the nearest of those that must hold with it.
fn conjuncts(graph: &Graph, id: Id) -> impl Iterator<Item = &Node> {
    let (mut ids, mut next) = (std::vec![id], 0);
    core::iter::from_fn(move || {
        let node = &graph[*ids.get(next)?];
        ids.extend(node.clauses.iter().filter_map(Clause::alias).take(64 - ids.len()));
        next += 1;
        Some(node)
    })
}

fn objects(graph: &Graph, id: Id) -> impl Iterator<Item = &Object> {
    let clauses = conjuncts(graph, id).flat_map(|node| &node.clauses);
    clauses.filter_map(|clause| if let Clause::Object(object) = clause { Some(object) } else { None })
}

fn listed(graph: &Graph, id: Id) -> Option<&[Value]> {
    let mut clauses = conjuncts(graph, id).flat_map(|node| &node.clauses);
    clauses.find_map(|clause| if let Clause::Keyword(keyword) = clause { keyword.listed() } else { None })
}

/// A branch that lists the values of some property.
struct Listing<'g> {
    branch: Id,
    values: &'g [Value],
    is_required: bool,
}

fn guide(graph: &Graph, choice: &Choice) -> Branches {
    let branches: Vec<_> =
        choice.branches.iter().copied().filter(|id| graph[*id].may_pass.has(Kinds::OBJECT)).collect();
    let mut listings = BTreeMap::<&str, Vec<Listing<'_>>>::new();
    for &branch in &branches {
        let objects: Vec<_> = objects(graph, branch).collect();
        let requires = |object: &&Object, name: &String| {
            object.also_required.contains(name)
                || object.index(graph).position(name).is_some_and(|at| object.properties[at].required)
        };
        for property in objects.iter().flat_map(|object| &object.properties).take(MAX_ENTRIES) {
            let Some(values) = listed(graph, property.node) else { continue };
            let known = listings.entry(&property.name).or_default();
            // Of two lists for one property, the shorter tells more.
            known.pop_if(|last| last.branch == branch && last.values.len() > values.len());
            if known.last().is_none_or(|last| last.branch != branch) {
                let is_required = objects.iter().any(|object| requires(object, &property.name));
                known.push(Listing { branch, values, is_required });
            }
        }
    }

    let tag = listings.iter().filter(|(_, listings)| listings.len() == branches.len()).find_map(|(name, listings)| {
        let is_fixed = listings.iter().all(|listing| listing.is_required && listing.values.len() == 1);
        let values: Vec<_> = is_fixed.then(|| listings.iter().map(|listing| listing.values[0].clone()).collect())?;
        crate::rules::values::unique_by(&values, value::order).ok()?;
        Some((String::from(*name), values.into_iter().zip(branches.iter().copied()).collect()))
    });
    let worth = |listings: &[Listing<'_>]| {
        (listings.len(), core::cmp::Reverse(listings.iter().map(|listing| listing.values.len()).sum::<usize>()))
    };
    let best = listings.iter().filter(|(_, listings)| listings.len() > 1).max_by_key(|(_, listings)| worth(listings));
    Branches { tag, sieve: best.and_then(|(name, listings)| sieve(name, listings, &branches)) }
}

/// `None` if it would be large for what it tells.
fn sieve(name: &str, listings: &[Listing<'_>], branches: &[Id]) -> Option<Sieve> {
    let all = || listings.iter().flat_map(|listing| listing.values).filter_map(Value::as_str);
    if all().take(MAX_ENTRIES + 1).count().saturating_mul(branches.len() - listings.len() + 1) > MAX_ENTRIES {
        return None;
    }
    let texts = NameTable::numbered(NameTable::numbered(all()).iter());
    let (mut allowing, mut listings) = (std::vec![Vec::new(); texts.iter().count() + 1], listings.iter().peekable());
    for &branch in branches {
        match listings.next_if(|listing| listing.branch == branch) {
            Some(listing) => {
                for at in listing.values.iter().filter_map(|value| texts.get(value.as_str()?)).map(|at| *at as usize) {
                    if allowing[at].last() != Some(&branch) {
                        allowing[at].push(branch);
                    }
                }
            }
            None => allowing.iter_mut().for_each(|branches| branches.push(branch)),
        }
    }
    Some(Sieve { name: name.into(), texts, branches: allowing })
}
