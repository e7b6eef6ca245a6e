//! Collects what the subschemas ask of one value, and picks one branch of each alternative.

use super::limits::{Limits, add_new, items, names};
use super::random::Random;
use super::text::Templates;
use crate::document::{Kinds, value};
use crate::schema::keywords::Keywords;
use crate::schema::keywords::kinds_named;
use core::cell::RefCell;
use serde_json::Value;
use std::collections::HashMap;
use std::string::String;
use std::vec::Vec;

/// The most subschemas that are followed for one value. It ends references that go in a circle.
const MOST_STEPS: usize = 2000;

/// The most levels that the smallest value of a schema is looked for in.
const MOST_LEVELS: usize = 12;

/// A JSON Schema whose references are pointers into it, with what has been worked out about it.
pub(super) struct Rules {
    pub root: Value,
    pub templates: Templates,
    /// Whether the schema at an address has a value of at most that many levels.
    ends_within: RefCell<HashMap<(usize, usize), bool>>,
}

/// The schemas that a value must match, and those that it must not.
#[derive(Clone, Default)]
pub(super) struct Schemas<'s> {
    pub wanted: Vec<&'s Value>,
    pub unwanted: Vec<&'s Value>,
}

/// All that applies to one value, in the branches that were picked.
pub(super) struct Gathered<'s> {
    pub limits: Limits,
    /// The schemas, for their keywords about items and properties.
    pub parts: Vec<&'s Keywords>,
    /// Properties, each with a schema that it must not match.
    pub unwanted_properties: Vec<(&'s str, &'s Value)>,
}

impl Rules {
    pub fn new(root: Value) -> Self {
        Self { root, templates: Templates::default(), ends_within: RefCell::default() }
    }

    /// The schema that the argument of a `$ref` points to.
    pub fn target(&self, reference: &Value) -> Option<&Value> {
        let mut pieces = reference.as_str()?.strip_prefix('#')?.split('%');
        let mut pointer = Vec::from(pieces.next()?);
        for piece in pieces {
            pointer.push(u8::from_str_radix(piece.get(..2)?, 16).ok()?);
            pointer.extend(piece[2..].bytes());
        }
        self.root.pointer(&String::from_utf8(pointer).ok()?)
    }

    /// Adds the schemas to what is `known` of a value. If it `is_last`, the branches are those that end soonest.
    pub fn gather<'s>(
        &'s self,
        schemas: &Schemas<'s>,
        known: &Limits,
        is_last: bool,
        random: &mut Random,
    ) -> Gathered<'s> {
        let gathered = Gathered { limits: known.clone(), parts: Vec::new(), unwanted_properties: Vec::new() };
        let mut gatherer = Gatherer { rules: self, random, gathered, waiting: schemas.clone(), is_last, steps: 0 };
        gatherer.run();
        gatherer.gathered
    }

    /// The levels of the smallest value.
    fn height(&self, schema: &Value) -> usize {
        (0..MOST_LEVELS).find(|levels| self.ends_within(schema, *levels)).unwrap_or(MOST_LEVELS)
    }

    fn ends_within(&self, schema: &Value, levels: usize) -> bool {
        let key = (value::address(schema), levels);
        if let Some(known) = self.ends_within.borrow().get(&key) {
            return *known;
        }
        self.ends_within.borrow_mut().insert(key, false);
        let here = |other: &Value| self.ends_within(other, levels);
        let below = |other: &Value| levels > 0 && self.ends_within(other, levels - 1);
        let has_items = schema["minItems"].as_u64().is_some_and(|least| least > 0);
        let ends = *schema != false
            && self.target(&schema["$ref"]).is_none_or(here)
            && items(&schema["allOf"]).iter().all(here)
            && ["anyOf", "oneOf"].iter().filter_map(|it| schema.get(it)).all(|list| items(list).iter().any(here))
            && (kinds_named(&schema["type"]).has(Kinds::NULL)
                || names(&schema["required"]).all(|name| below(&schema["properties"][name]))
                    && items(&schema["prefixItems"]).iter().all(below)
                    && (!has_items || below(&schema["items"])));
        self.ends_within.borrow_mut().insert(key, ends);
        ends
    }
}

struct Gatherer<'s, 'r> {
    rules: &'s Rules,
    random: &'r mut Random,
    gathered: Gathered<'s>,
    waiting: Schemas<'s>,
    is_last: bool,
    steps: usize,
}

impl<'s> Gatherer<'s, '_> {
    /// What must hold comes first, so that the choices can suit it.
    fn run(&mut self) {
        let mut chosen = 0;
        let mut may_meet_condition = true;
        while self.steps < MOST_STEPS {
            self.steps += 1;
            if let Some(schema) = self.waiting.wanted.pop() {
                self.add(schema);
            } else if let Some(part) = self.gathered.parts.get(chosen).copied() {
                chosen += 1;
                self.choose_branches(part);
                self.choose_dependencies(part);
                if let Some(condition) = part.get("if") {
                    // Conditions mostly exclude one another, so at most one is met on purpose.
                    let later = self.gathered.parts[chosen..].iter().filter(|part| part.contains_key("if")).count();
                    let is_met = may_meet_condition && self.random.one_in(later + 2);
                    may_meet_condition &= !is_met;
                    if is_met { &mut self.waiting.wanted } else { &mut self.waiting.unwanted }.push(condition);
                    self.waiting.wanted.extend(part.get(if is_met { "then" } else { "else" }));
                    // Without its properties a condition is met too, and so are all others.
                    if is_met {
                        add_new(&mut self.gathered.limits.required, keys(&condition["properties"]));
                    }
                }
            } else if let Some(schema) = self.waiting.unwanted.pop() {
                self.exclude(schema);
            } else {
                break;
            }
        }
    }

    fn add(&mut self, schema: &'s Value) {
        let Value::Object(keywords) = schema else {
            if *schema == false {
                self.gathered.limits.kinds = Kinds::NONE;
            }
            return;
        };
        if self.gathered.parts.iter().any(|part| core::ptr::eq(*part, keywords)) {
            return;
        }
        self.gathered.parts.push(keywords);
        for (keyword, argument) in keywords {
            match keyword.as_str() {
                "$ref" => self.waiting.wanted.extend(self.rules.target(argument)),
                "allOf" => self.waiting.wanted.extend(items(argument)),
                "not" if is_anything(argument) => self.gathered.limits.kinds = Kinds::NONE,
                "not" => self.waiting.unwanted.push(argument),
                _ => self.gathered.limits.add(keyword, argument),
            }
        }
    }

    fn choose_branches(&mut self, part: &'s Keywords) {
        for keyword in ["anyOf", "oneOf"] {
            let Some(all) = part.get(keyword).map(items) else { continue };
            let kinds = self.gathered.limits.kinds;
            let suits = |branch: &&Value| branch.get("type").is_none_or(|named| kinds.has(kinds_named(named)));
            let mut branches: Vec<_> = all.iter().filter(suits).collect();
            if self.is_last {
                let lowest = branches.iter().map(|branch| self.rules.height(branch)).min();
                branches.retain(|branch| Some(self.rules.height(branch)) == lowest);
            }
            let mut picked = self.random.pick(&branches).copied();
            if picked.is_some_and(|branch| branch["type"] == "null") {
                picked = self.random.pick(&branches).copied();
            }
            self.waiting.wanted.extend(picked.or(all.first()));
            if keyword == "oneOf" {
                for branch in all {
                    let branch = self.rules.target(&branch["$ref"]).unwrap_or(branch);
                    add_new(&mut self.gathered.limits.avoided, names(&branch["required"]));
                }
            }
        }
    }

    fn choose_dependencies(&mut self, part: &'s Keywords) {
        for keyword in ["dependentRequired", "dependentSchemas"] {
            for (key, dependent) in part.get(keyword).and_then(Value::as_object).into_iter().flatten() {
                let limits = &mut self.gathered.limits;
                if limits.required.contains(key) || !self.is_last && self.random.one_in(4) {
                    add_new(&mut limits.required, names(dependent).chain([key.as_str()]));
                    self.waiting.wanted.push(dependent);
                } else {
                    add_new(&mut limits.avoided, [key.as_str()]);
                }
            }
        }
    }

    /// Takes one way of not matching the schema, if it knows any.
    fn exclude(&mut self, schema: &'s Value) {
        let limits = &mut self.gathered.limits;
        let properties: Vec<_> = schema["properties"].as_object().into_iter().flatten().collect();
        let optional: Vec<_> =
            names(&schema["required"]).filter(|it| !limits.required.iter().any(|key| key == it)).collect();
        let alternatives = || ["anyOf", "oneOf"].iter().flat_map(|keyword| items(&schema[keyword]));

        if let Some(value) = schema.get("const") {
            limits.excluded.push(value.clone());
        } else if let Some(values) = schema.get("enum") {
            limits.excluded.extend_from_slice(items(values));
        } else if let Some(pattern) = schema["pattern"].as_str() {
            add_new(&mut limits.excluded_patterns, [pattern]);
        } else if let Some((key, property)) = self.random.pick(&properties) {
            self.gathered.unwanted_properties.push((key, property));
            add_new(&mut limits.required, [key.as_str()].into_iter().filter(|key| !optional.contains(key)));
        } else if let Some(key) = self.random.pick(&optional) {
            add_new(&mut limits.avoided, [*key]);
        } else if let Some(target) = self.rules.target(&schema["$ref"]) {
            self.waiting.unwanted.push(target);
        } else if let Some(part) = self.random.pick(items(&schema["allOf"])) {
            self.waiting.unwanted.push(part);
        } else if alternatives().next().is_some() {
            self.waiting.unwanted.extend(alternatives());
        } else if let Some(inner) = schema.get("not") {
            self.waiting.wanted.push(inner);
        } else if let Some(named) = schema.get("type") {
            let others = limits.kinds.without(kinds_named(named));
            limits.kinds = if others == Kinds::NONE { limits.kinds } else { others };
        }
    }
}

impl<'s> Gathered<'s> {
    fn arguments(&self, keyword: &'static str) -> impl Iterator<Item = &'s Value> {
        self.parts.iter().filter_map(move |part| part.get(keyword))
    }

    pub fn item(&self, index: usize) -> Schemas<'s> {
        let of_part = |part: &&'s Keywords| part.get("prefixItems").and_then(|it| it.get(index)).or(part.get("items"));
        let mut wanted: Vec<_> = self.parts.iter().filter_map(of_part).collect();
        if wanted.is_empty() {
            wanted.extend(self.arguments("unevaluatedItems"));
        }
        Schemas { wanted, unwanted: Vec::new() }
    }

    /// A schema for each item that `contains` asks for.
    pub fn contained(&self) -> Vec<&'s Value> {
        let of_part = |part: &&'s Keywords| {
            let count = part.get("minContains").and_then(Value::as_u64).unwrap_or(1).min(MOST_STEPS as u64);
            part.get("contains").into_iter().flat_map(move |schema| core::iter::repeat_n(schema, count as usize))
        };
        self.parts.iter().flat_map(of_part).collect()
    }

    /// The schemas that an item must not match, as `maxContains` leaves room only for others. The items that match come
    /// in the order of `contained`.
    pub fn uncontained(&self, index: usize) -> Vec<&'s Value> {
        let mut unwanted = Vec::new();
        let mut first = 0_u64;
        for part in &self.parts {
            let Some(schema) = part.get("contains") else { continue };
            let count = |keyword| part.get(keyword).and_then(Value::as_u64);
            if count("maxContains").is_some_and(|most| !(first..first.saturating_add(most)).contains(&(index as u64))) {
                unwanted.push(schema);
            }
            first = first.saturating_add(count("minContains").unwrap_or(1));
        }
        unwanted
    }

    pub fn property(&self, key: &str, templates: &Templates) -> Schemas<'s> {
        let mut wanted = Vec::new();
        for part in &self.parts {
            let before = wanted.len();
            wanted.extend(part.get("properties").and_then(|properties| properties.get(key)));
            for (pattern, schema) in part.get("patternProperties").and_then(Value::as_object).into_iter().flatten() {
                wanted.extend((templates.is_match(pattern, key) == Some(true)).then_some(schema));
            }
            if wanted.len() == before {
                wanted.extend(part.get("additionalProperties"));
            }
        }
        if wanted.is_empty() {
            wanted.extend(self.arguments("unevaluatedProperties"));
        }
        let unwanted = self.unwanted_properties.iter().filter(|(other, _)| *other == key);
        Schemas { wanted, unwanted: unwanted.map(|(_, schema)| *schema).collect() }
    }

    /// The keys that have a schema under their own name.
    pub fn declared(&self) -> Vec<&'s str> {
        let mut declared: Vec<_> = self.arguments("properties").flat_map(keys).collect();
        declared.sort_unstable();
        declared.dedup();
        declared
    }

    pub fn key_patterns(&self) -> Vec<&'s str> {
        self.arguments("patternProperties").flat_map(keys).collect()
    }

    pub fn key(&self) -> Schemas<'s> {
        Schemas { wanted: self.arguments("propertyNames").collect(), unwanted: Vec::new() }
    }

    /// Whether keys of any name have a schema, as those of a map do.
    pub fn is_map(&self) -> bool {
        self.arguments("additionalProperties").any(Value::is_object)
    }
}

fn keys(object: &Value) -> impl Iterator<Item = &str> {
    object.as_object().into_iter().flatten().map(|(key, _)| key.as_str())
}

fn is_anything(schema: &Value) -> bool {
    *schema == true || schema.as_object().is_some_and(Keywords::is_empty)
}
