//! Tells the branches of `anyOf` and `oneOf` apart by their types, their values and their properties.

use super::objects::entry;
use super::values::{as_list, position};
use super::{Check, Node, Object, TYPES, type_index};
use crate::document::names::{NameMap, NameTable};
use crate::graph::Id;
use crate::report::Issue;
use crate::report::message as m;
use serde_json::Value;
use std::string::String;
use std::vec::Vec;

/// How many properties of a branch are looked at, and how large a sieve may be.
const MAX_ENTRIES: usize = 4096;

#[derive(Default)]
pub(super) struct Guide {
    /// The branches for each of the [`TYPES`].
    by_type: [Vec<Id>; 6],
    /// For strings, if several branches list them.
    by_text: Option<Sieve>,
    /// For objects, if several branches list the values of one property.
    by_property: Option<(String, Sieve)>,
    /// A property that every branch for objects requires, with the value that each one wants.
    tag: Option<(String, Vec<Value>)>,
}

/// The branches that allow each value.
#[derive(Default)]
struct Sieve {
    texts: NameMap<Vec<Id>>,
    /// The values that are no strings, and their branches.
    others: Vec<Value>,
    for_others: Vec<Vec<Id>>,
    /// The branches that list nothing.
    unlisted: Vec<Id>,
    /// The branches that do without the property.
    optional: Vec<Id>,
}

/// A branch that lists its own values, or those of some property.
struct Listing<'n> {
    branch: Id,
    values: &'n [Value],
    is_required: bool,
}

impl Guide {
    #[cfg_attr(unoptimized, inline)]
    pub fn new(nodes: &[Node], branches: &[Id]) -> Self {
        let mut guide = Self::default();
        for &id in branches {
            for (at, kinds) in TYPES.iter().enumerate() {
                if nodes[id].may_pass.has(*kinds) {
                    guide.by_type[at].push(id);
                }
            }
        }
        let [.., strings, _, objects] = &guide.by_type;
        let mut own = Vec::new();
        for &branch in strings {
            if let Some(values) = listed(nodes, branch) {
                own.push(Listing { branch, values, is_required: true });
            }
        }
        guide.by_text = Sieve::new(&own, strings);

        let listings = listings(nodes, objects);
        let mut best = None;
        for (at, name) in listings.names.iter().enumerate() {
            let listings = &listings.values[at];
            if listings.len() == objects.len()
                && !matches!(&guide.tag, Some((other, _)) if **other < *name)
                && let Some(values) = tag_values(listings)
            {
                guide.tag = Some((name.into(), values));
            }
            // Of two properties that as many branches list, the one with fewer values tells more.
            let worth = (listings.len(), usize::MAX - count_values(listings));
            if !matches!(best, Some((_, most)) if most >= worth) {
                best = Some((at, worth));
            }
        }
        if let Some((at, _)) = best
            && let Some(sieve) = Sieve::new(&listings.values[at], objects)
        {
            guide.by_property = Some((listings.names.name(at).into(), sieve));
        }
        guide
    }

    /// The only branches that the value may fit.
    #[inline]
    pub fn narrow(&self, value: &Value) -> &[Id] {
        match (value, &self.by_text, &self.by_property) {
            (Value::String(_), Some(sieve), _) => sieve.narrow(Some(value)),
            (Value::Object(entries), _, Some((name, sieve))) => sieve.narrow(entry(entries, name)),
            _ => &self.by_type[type_index(value)],
        }
    }

    /// If a property tells all branches for objects apart: the one that it names, or its fault.
    #[cfg_attr(unoptimized, inline)]
    pub fn named(&self, value: &Value) -> Option<Result<Id, Issue>> {
        let (name, tags) = self.tag.as_ref()?;
        let [.., objects] = &self.by_type;
        let Some(sent) = value.as_object()?.get(name) else { return Some(Err(Issue::of(&m::MISSING).at(name))) };
        Some(match position(tags, sent) {
            Some(at) => Ok(objects[at]),
            None => Err(Issue::one_of(as_list(tags), Some(sent.as_str().unwrap_or_default())).at(name)),
        })
    }
}

impl Sieve {
    /// `None` if it would be large for what it tells.
    #[cfg_attr(unoptimized, inline)]
    fn new(listings: &[Listing<'_>], branches: &[Id]) -> Option<Self> {
        /// The values that are no strings are searched one by one.
        const MAX_OTHERS: usize = 256;
        if listings.len() < 2
            || count_values(listings).saturating_mul(branches.len() - listings.len() + 1) > MAX_ENTRIES
        {
            return None;
        }
        let mut sieve = Self::default();
        let mut left = listings;
        for &branch in branches {
            let (listing, rest) = match left {
                [listing, rest @ ..] if listing.branch == branch => (listing, rest),
                _ => {
                    for allowing in sieve.texts.values.iter_mut().chain(&mut sieve.for_others) {
                        allowing.push(branch);
                    }
                    sieve.unlisted.push(branch);
                    sieve.optional.push(branch);
                    continue;
                }
            };
            left = rest;
            if !listing.is_required {
                sieve.optional.push(branch);
            }
            for value in listing.values {
                let allowing = sieve.allowing(value);
                if allowing.last() != Some(&branch) {
                    allowing.push(branch);
                }
                if sieve.others.len() > MAX_OTHERS {
                    return None;
                }
            }
        }
        Some(sieve)
    }

    #[cfg_attr(unoptimized, inline)]
    fn allowing(&mut self, value: &Value) -> &mut Vec<Id> {
        if let Value::String(text) = value {
            return self.texts.get_or_insert(text, self.unlisted.clone());
        }
        let at = position(&self.others, value).unwrap_or(self.others.len());
        if at == self.others.len() {
            self.others.push(value.clone());
            self.for_others.push(self.unlisted.clone());
        }
        &mut self.for_others[at]
    }

    #[cfg_attr(unoptimized, inline)]
    fn narrow(&self, value: Option<&Value>) -> &[Id] {
        match value {
            None => &self.optional,
            Some(Value::String(text)) => self.texts.get(text).unwrap_or(&self.unlisted),
            Some(other) => position(&self.others, other).map_or(&self.unlisted, |at| &self.for_others[at]),
        }
    }
}

#[cfg_attr(unoptimized, inline)]
fn count_values(listings: &[Listing<'_>]) -> usize {
    let mut count = 0;
    for listing in listings {
        count += listing.values.len();
    }
    count
}

/// The one value that each branch requires, if they all differ.
#[cfg_attr(unoptimized, inline)]
fn tag_values(listings: &[Listing<'_>]) -> Option<Vec<Value>> {
    let mut values = Vec::new();
    let mut texts = NameTable::default();
    for listing in listings {
        let ([value], true) = (listing.values, listing.is_required) else { return None };
        let is_repeated = match value {
            Value::String(text) => texts.len() > texts.add(text),
            _ => position(&values, value).is_some(),
        };
        if is_repeated {
            return None;
        }
        values.push(value.clone());
    }
    Some(values)
}

/// For each property, the branches that list its values.
#[cfg_attr(unoptimized, inline)]
fn listings<'n>(nodes: &'n [Node], branches: &[Id]) -> NameMap<Vec<Listing<'n>>> {
    let mut listings = NameMap::<Vec<Listing<'_>>>::default();
    for &branch in branches {
        let objects = objects(nodes, branch);
        let mut left = MAX_ENTRIES;
        for object in &objects {
            for at in 0..object.properties.len().min(left) {
                left -= 1;
                let Some(values) = listed(nodes, object.properties[at].node) else { continue };
                let name = object.names.name(at);
                let known = listings.get_or_insert(name, Vec::new());
                match known.last_mut() {
                    // Of two lists for one property, the shorter tells more.
                    Some(last) if last.branch == branch && last.values.len() > values.len() => last.values = values,
                    Some(last) if last.branch == branch => {}
                    _ => known.push(Listing { branch, values, is_required: requires(&objects, name) }),
                }
            }
        }
    }
    listings
}

#[cfg_attr(unoptimized, inline)]
fn requires(objects: &[&Object], name: &str) -> bool {
    objects.iter().any(|object| match object.names.get(name) {
        Some(at) => object.properties[at].is_required,
        None => object.also_required.iter().any(|other| other == name),
    })
}

/// How many keys of an object a branch declares.
#[cfg_attr(unoptimized, inline)]
pub(super) fn keys_known(nodes: &[Node], branch: Id, value: &Value) -> usize {
    let Value::Object(entries) = value else { return 0 };
    let objects = objects(nodes, branch);
    let mut count = 0;
    for (key, _) in entries {
        count += usize::from(objects.iter().any(|object| object.names.get(key).is_some()));
    }
    count
}

/// Gives the checks of the node, and of the nearest of those that must hold with it.
#[cfg_attr(unoptimized, inline)]
fn conjuncts<'n>(nodes: &'n [Node], id: Id, each: &mut dyn FnMut(&'n Check)) {
    let (mut ids, mut count, mut next) = ([id; 64], 1, 0);
    while next < count {
        for check in &nodes[ids[next]].checks {
            match check {
                Check::Same(id) if count < ids.len() => (ids[count], count) = (*id, count + 1),
                other => each(other),
            }
        }
        next += 1;
    }
}

#[cfg_attr(unoptimized, inline)]
fn objects(nodes: &[Node], id: Id) -> Vec<&Object> {
    let mut objects = Vec::new();
    conjuncts(nodes, id, &mut |check| {
        if let Check::Object(object) = check {
            objects.push(&**object);
        }
    });
    objects
}

#[cfg_attr(unoptimized, inline)]
fn listed(nodes: &[Node], id: Id) -> Option<&[Value]> {
    let mut values = None;
    conjuncts(nodes, id, &mut |check| {
        if let (Check::Among(listed), None) = (check, values) {
            values = Some(&listed.values[..]);
        }
    });
    values
}
