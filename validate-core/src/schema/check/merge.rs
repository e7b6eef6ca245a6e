//! Makes one check of several for the members of the same object or array.
//!
//! The walk counts its steps only where it applies a node in place. So of the checks that cannot be merged, all but
//! one are moved to nodes of their own: else a recursive schema could double the work at each level, uncounted.

use super::simplify::Simplifier;
use super::{Check, Items, Node, Object, Property, Rest, settle};
use crate::document::Kinds;
use crate::graph::Id;
use crate::sort;
use core::fmt::Write;
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

impl Simplifier {
    #[cfg_attr(unoptimized, inline)]
    fn add(&mut self, checks: Vec<Check>) -> Id {
        let id = self.nodes.len();
        self.nodes.push(Node::new(Kinds::ALL, checks));
        settle::settle(&mut self.nodes, id);
        id
    }

    /// A node that holds if all of these do.
    #[cfg_attr(unoptimized, inline)]
    fn conjunction(&mut self, ids: &[Id]) -> Id {
        let mut telling = Vec::new();
        for &id in ids {
            if self.nodes[id].passes != Kinds::ALL {
                telling.push(self.nodes[id].stands_for.map_or(id, |id| id as Id));
            }
        }
        match (&telling[..], ids) {
            ([only], _) | ([], [only, ..]) => return *only,
            _ => {}
        }
        let mut key = String::new();
        let mut checks = Vec::new();
        for at in sort::order_of(&telling) {
            _ = write!(key, "{} ", telling[at]);
            checks.push(Check::Same(telling[at]));
        }
        if let Some(known) = self.conjunctions.get(&key) {
            return *known;
        }
        let id = self.add(checks);
        self.conjunctions.insert(&key, id);
        id
    }

    /// Moves each check for members but the first to a node of its own.
    #[cfg_attr(unoptimized, inline)]
    fn set_apart(&mut self, checks: &mut [Check]) {
        let mut is_first = true;
        for check in checks {
            if matches!(check, Check::Object(_) | Check::Items(_)) && !core::mem::take(&mut is_first) {
                *check = Check::Same(self.add(std::vec![check.clone()]));
            }
        }
    }

    /// Merges the checks for all items, and the bounds on their number.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn merge_items(&mut self, checks: &mut Vec<Check>) {
        let mut merged = Items::new(Vec::new(), None);
        let mut nodes = Vec::new();
        let mut others = Vec::new();
        for check in &*checks {
            match check {
                Check::Items(items) if items.prefix.is_empty() => nodes.extend_from_slice(items.rest.as_slice()),
                Check::MinLength(_, least) => merged.least = merged.least.max(*least),
                Check::MaxLength(_, most) => merged.most = merged.most.min(*most),
                other => others.push(other.clone()),
            }
        }
        if !nodes.is_empty() {
            merged.rest = Some(self.conjunction(&nodes));
            merged.settle(&self.nodes);
            others.insert(0, Check::Items(Arc::new(merged)));
            *checks = others;
        }
        self.set_apart(checks);
    }

    /// Merges the checks for objects that have no patterns.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn merge_objects(&mut self, checks: &mut Vec<Check>) {
        if checks.len() < 2 {
            return;
        }
        let mut objects = Vec::new();
        let mut others = Vec::new();
        let mut names = 0;
        let mut with_rest = 0;
        for check in &*checks {
            match check {
                Check::Object(object) if object.patterns.is_empty() => {
                    names += object.properties.len() + object.also_required.len();
                    with_rest += usize::from(object.rest != Rest::Ignored);
                    objects.push(&**object);
                }
                other => others.push(other.clone()),
            }
        }
        if objects.len() > 1
            && let Some(left) = self.budget.checked_sub(names.saturating_mul(1 + with_rest))
        {
            self.budget = left;
            others.insert(0, Check::Object(Arc::new(self.merged(&objects))));
            *checks = others;
        }
        self.set_apart(checks);
    }

    #[cfg_attr(unoptimized, inline)]
    fn merged(&mut self, objects: &[&Object]) -> Object {
        let mut merged = Object::default();
        // The nodes for each name, and the checks that say something of the names that they do not declare.
        let mut nodes = Vec::<Vec<Id>>::new();
        let mut with_rest = Vec::new();
        for &object in objects {
            for (at, property) in object.properties.iter().enumerate() {
                let place = merged.names.add(object.names.name(at));
                if place == nodes.len() {
                    nodes.push(Vec::new());
                    merged.properties.push(Property::new(property.node));
                }
                nodes[place].push(property.node);
                merged.properties[place].is_required |= property.is_required;
            }
        }
        let mut rest = Vec::new();
        for &object in objects {
            for name in &object.also_required {
                match merged.names.get(name) {
                    Some(at) => merged.properties[at].is_required = true,
                    None => merged.also_required.push(name.clone()),
                }
            }
            match object.rest {
                Rest::Ignored => continue,
                Rest::Refused => {
                    merged.rest = Rest::Refused;
                    rest.push(self.never());
                }
                Rest::Checked(id) => rest.push(id),
            }
            with_rest.push(object);
        }
        for (at, nodes) in nodes.iter_mut().enumerate() {
            for (index, object) in with_rest.iter().enumerate() {
                if object.names.get(merged.names.name(at)).is_none() {
                    nodes.push(rest[index]);
                }
            }
            if nodes.len() > 1 {
                merged.properties[at].node = self.conjunction(nodes);
            }
        }
        if !rest.is_empty() && merged.rest != Rest::Refused {
            merged.rest = Rest::Checked(self.conjunction(&rest));
        }
        merged.settle(&self.nodes);
        merged
    }

    /// The node of the schema `false`.
    #[cfg_attr(unoptimized, inline)]
    fn never(&mut self) -> Id {
        const KEY: &str = "false";
        if let Some(known) = self.conjunctions.get(KEY) {
            return *known;
        }
        let id = self.add(std::vec![Check::Never]);
        self.conjunctions.insert(KEY, id);
        id
    }
}
