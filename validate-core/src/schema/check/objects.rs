//! The keywords for objects. Their cost follows the document: a property that is not sent costs nothing.

use super::{Check, Matcher, Node, Pass, STRINGS, Walker, type_of, values};
use crate::document::Kinds;
use crate::document::de_error::unknown_field;
use crate::document::names::{NameTable, is_same};
use crate::graph::Id;
use crate::report::Issue;
use crate::report::message as m;
use crate::sort;
use crate::validate::sink::Step;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use serde_json::{Map, Value};
use std::borrow::ToOwned;
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

type Entries = Map<String, Value>;

/// `properties`, `required`, `patternProperties` and `additionalProperties`.
#[derive(Default)]
pub(in crate::schema) struct Object {
    /// The names of the properties, in their order.
    pub names: NameTable,
    pub properties: Vec<Property>,
    /// Names that must be there, though nothing is declared for them.
    pub also_required: Vec<String>,
    pub patterns: Vec<(Arc<Matcher>, Id)>,
    pub rest: Rest,
    /// Whether `rest` lets every value pass.
    is_open: bool,
    /// The positions of the required properties.
    required: Vec<usize>,
    /// A required property that is looked at first in a trial, as it may rule out a branch before some container is
    /// walked. It is a scalar with rules, such as a `version`, if there is one.
    telltale: Option<usize>,
}

pub(in crate::schema) struct Property {
    pub node: Id,
    pub is_required: bool,
    /// The types that pass the node.
    passes: Kinds,
    /// Set once the name is found to match none of the patterns.
    is_unmatched: AtomicBool,
}

/// What becomes of the entries that no property and no pattern takes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::schema) enum Rest {
    #[default]
    Ignored,
    Refused,
    Checked(Id),
}

impl Property {
    #[cfg_attr(unoptimized, inline)]
    pub fn new(node: Id) -> Self {
        Self { node, is_required: false, passes: Kinds::NONE, is_unmatched: AtomicBool::new(false) }
    }
}

impl Object {
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn settle(&mut self, nodes: &[Node]) {
        self.is_open = match self.rest {
            Rest::Ignored => true,
            Rest::Refused => false,
            Rest::Checked(id) => nodes[id].passes == Kinds::ALL,
        };
        let mut follows_container = false;
        let mut is_telling = false;
        for (at, property) in self.properties.iter_mut().enumerate() {
            let node = &nodes[property.node];
            property.passes = node.passes;
            *property.is_unmatched.get_mut() = self.patterns.is_empty();
            let is_walked = node.may_pass.without(node.passes).has(Kinds::ARRAY | Kinds::OBJECT);
            if property.is_required {
                self.required.push(at);
                if follows_container && !is_telling && !is_walked && node.passes == Kinds::NONE {
                    self.telltale = Some(at);
                    is_telling = true;
                }
            }
            follows_container |= is_walked;
        }
        if follows_container && !is_telling {
            self.telltale = self.required.first().copied();
        }
    }

    /// Whether every object passes.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn is_trivial(&self) -> bool {
        self.is_open && self.properties.is_empty() && self.also_required.is_empty() && self.patterns.is_empty()
    }

    /// Gives the node of each pattern that a key matches, and then that of the rest if the key belongs to it.
    #[cfg_attr(unoptimized, inline)]
    pub fn further_nodes(&self, key: &str, each: &mut dyn FnMut(Id)) {
        let mut is_taken = self.names.get(key).is_some();
        for (pattern, id) in &self.patterns {
            if pattern.is_match(key) == Some(true) {
                is_taken = true;
                each(*id);
            }
        }
        if let (Rest::Checked(id), false) = (self.rest, is_taken) {
            each(id);
        }
    }
}

/// The value of a key. Among a few, most are ruled out by their length, which is quicker than a search in order.
#[inline]
pub(super) fn entry<'v>(entries: &'v Entries, name: &str) -> Option<&'v Value> {
    if entries.len() > 4 {
        return entries.get(name);
    }
    for (key, value) in entries {
        if is_same(key, name) {
            return Some(value);
        }
    }
    None
}

impl Walker<'_> {
    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    pub(super) fn object(&self, object: &Object, entries: &Entries, pass: Pass<'_>) -> bool {
        let Some(pass) = self.enter(pass) else { return false };
        if pass.at.is_some() {
            return self.object_in_order(object, entries, pass);
        }
        let pass = Pass { at: None, levels: pass.levels };
        if entries.len() < object.required.len()
            || (!object.also_required.is_empty() || object.telltale.is_some() && self.is_trial.get())
                && self.is_ruled_out(object, entries, pass)
        {
            return false;
        }
        // How many more entries can matter.
        let mut left = usize::MAX;
        if object.is_open && object.patterns.is_empty() {
            left = object.properties.len();
            // It costs about as much to look up one key as to pass over four.
            if left == 0 || left * 4 < entries.len() {
                return left == 0 || self.properties(object, entries, pass);
            }
        }
        let mut required = 0;
        for (key, value) in entries {
            let Some(at) = object.names.get(key) else {
                let goes_on = match object.rest {
                    _ if !object.patterns.is_empty() => self.patterned(object, None, key, value, pass),
                    Rest::Ignored => true,
                    Rest::Refused => false,
                    Rest::Checked(id) => self.visit(id, value, pass),
                };
                if goes_on { continue } else { return false }
            };
            let property = &object.properties[at];
            required += usize::from(property.is_required);
            if !property.passes.covers(type_of(value)) && !self.node(property.node, value, pass)
                || !property.is_unmatched.load(Relaxed) && !self.patterned(object, Some(property), key, value, pass)
            {
                return false;
            }
            left -= 1;
            if left == 0 {
                break;
            }
        }
        required == object.required.len()
    }

    /// Looks for the faults that cost least to find.
    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn is_ruled_out(&self, object: &Object, entries: &Entries, pass: Pass<'_>) -> bool {
        for name in &object.also_required {
            if entry(entries, name).is_none() {
                return true;
            }
        }
        let (Some(at), true) = (object.telltale, self.is_trial.get()) else { return false };
        match entry(entries, object.names.name(at)) {
            Some(Value::Array(_) | Value::Object(_)) => false,
            Some(scalar) => !self.visit(object.properties[at].node, scalar, pass),
            None => true,
        }
    }

    /// Walks an entry against each pattern that its key matches, or else as one of the rest.
    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn patterned(
        &self,
        object: &Object,
        declared: Option<&Property>,
        key: &str,
        value: &Value,
        pass: Pass<'_>,
    ) -> bool {
        let mut is_matched = false;
        for (pattern, id) in &object.patterns {
            match pattern.is_match(key) {
                Some(false) => {}
                Some(true) if self.apply(*id, value, pass) => is_matched = true,
                Some(true) => return false,
                None => return self.too_complex(pass),
            }
        }
        match (declared, object.rest) {
            _ if is_matched => {}
            (Some(property), _) => property.is_unmatched.store(true, Relaxed),
            (None, Rest::Ignored) => {}
            (None, Rest::Refused) => return false,
            (None, Rest::Checked(id)) => return self.visit(id, value, pass),
        }
        true
    }

    /// Looks each property up.
    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn properties(&self, object: &Object, entries: &Entries, pass: Pass<'_>) -> bool {
        for at in 0..object.properties.len() {
            if !self.property(object, at, entries, pass) {
                return false;
            }
        }
        true
    }

    #[inline]
    fn property(&self, object: &Object, at: usize, entries: &Entries, pass: Pass<'_>) -> bool {
        let name = object.names.name(at);
        let property = &object.properties[at];
        match entry(entries, name) {
            Some(value) if pass.at.is_none() => self.visit(property.node, value, pass),
            Some(value) => self.member(property.node, value, Step::Key(name), pass),
            None => !property.is_required || missing(name, pass),
        }
    }

    /// Walks an object in the order of its issues: the properties as declared, the rest, and then the patterns.
    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    fn object_in_order(&self, object: &Object, entries: &Entries, pass: Pass<'_>) -> bool {
        let has_patterns = !object.patterns.is_empty();
        if !self.properties_in_order(object, entries, pass) || !has_patterns && !self.rest(object, entries, pass) {
            return false;
        }
        for name in &object.also_required {
            if entry(entries, name).is_none() && !missing(name, pass) {
                return false;
            }
        }
        !has_patterns || self.rest(object, entries, pass) && self.patterns(object, entries, pass)
    }

    #[cfg_attr(unoptimized, inline)]
    fn properties_in_order(&self, object: &Object, entries: &Entries, pass: Pass<'_>) -> bool {
        if object.properties.len() <= 8 + 2 * entries.len() {
            return self.properties(object, entries, pass);
        }
        let mut positions = object.required.clone();
        for (key, _) in entries {
            match object.names.get(key) {
                Some(at) if !object.properties[at].is_required => positions.push(at),
                _ => {}
            }
        }
        for index in sort::order_of(&positions) {
            if !self.property(object, positions[index], entries, pass) {
                return false;
            }
        }
        true
    }

    #[cfg_attr(unoptimized, inline)]
    fn rest(&self, object: &Object, entries: &Entries, pass: Pass<'_>) -> bool {
        if object.rest == Rest::Ignored {
            return true;
        }
        for (key, value) in entries {
            if object.names.get(key).is_some() || object.patterns.iter().any(|it| it.0.is_match(key) != Some(false)) {
                continue;
            }
            let goes_on = match object.rest {
                Rest::Checked(id) => self.member(id, value, Step::Stray(key), pass),
                _ => unknown(key, &object.names, pass),
            };
            if !goes_on {
                return false;
            }
        }
        true
    }

    #[cfg_attr(unoptimized, inline)]
    fn patterns(&self, object: &Object, entries: &Entries, pass: Pass<'_>) -> bool {
        for (key, value) in entries {
            for (pattern, id) in &object.patterns {
                let goes_on = pass.step(Step::Stray(key), &|pass| match pattern.is_match(key) {
                    Some(matches) => !matches || self.apply(*id, value, pass),
                    None => self.too_complex(pass),
                });
                if !goes_on {
                    return false;
                }
            }
        }
        true
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    pub(super) fn keys(&self, id: Id, entries: &Entries, pass: Pass<'_>) -> bool {
        let check = &self.nodes[id].by_type[STRINGS];
        for (key, _) in entries {
            if !self.is_plainly_met(check, key, true) && !self.key(id, key, pass) {
                return false;
            }
        }
        true
    }

    /// Whether a key passes, as far as can be told without making a `Value` of it.
    #[cfg_attr(unoptimized, inline)]
    fn is_plainly_met(&self, check: &Check, key: &str, may_branch: bool) -> bool {
        match check {
            Check::Always => true,
            Check::Pattern(pattern) => pattern.is_match(key) == Some(true),
            Check::Format(format) => format(key).is_ok(),
            Check::Among(listed) => listed.has_text(key),
            Check::NotAmong(listed) => !listed.has_text(key),
            Check::MinLength(_, least) => values::has_chars(key, *least),
            Check::MaxLength(_, most) => key.len() <= *most,
            Check::All(checks) => checks.iter().all(|check| self.is_plainly_met(check, key, may_branch)),
            Check::Choice(choice) if may_branch && !choice.exclusive => {
                choice.branches.iter().any(|id| self.is_plainly_met(&self.nodes[*id].by_type[STRINGS], key, false))
            }
            _ => false,
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn key(&self, id: Id, key: &str, pass: Pass<'_>) -> bool {
        let mut text = core::mem::take(&mut self.notes().key);
        key.clone_into(&mut text);
        let value = Value::String(text);
        let goes_on = pass.step(Step::Stray(key), &|pass| self.member(id, &value, Step::OfKey, pass));
        if let Value::String(text) = value {
            self.notes().key = text;
        }
        goes_on
    }

    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(never))]
    pub(super) fn dependent(&self, nodes: &[(String, Id)], value: &Value, pass: Pass<'_>) -> bool {
        let Value::Object(entries) = value else { return true };
        for (name, id) in nodes {
            if entry(entries, name).is_some() && !self.apply(*id, value, pass) {
                return false;
            }
        }
        true
    }
}

#[cfg_attr(unoptimized, inline)]
fn missing(name: &str, pass: Pass<'_>) -> bool {
    pass.step(Step::Key(name), &|pass| pass.refuse(&|| Issue::of(&m::MISSING)))
}

/// Refuses an unknown key. One that is nearly a property's name is a slip, and no part of a secret.
#[cfg_attr(unoptimized, inline)]
fn unknown(key: &str, names: &NameTable, pass: Pass<'_>) -> bool {
    let is_read = matches!(pass.at, Some(at) if at.sink.keeps());
    let issue = if is_read { unknown_field(key, &names.to_vec()) } else { Issue::of(&m::UNKNOWN_FIELD) };
    let step = if issue.is(&m::UNKNOWN_FIELD_NEAR) { Step::Key(key) } else { Step::Stray(key) };
    pass.step(step, &|pass| pass.refuse(&|| issue.clone()))
}
