//! The rules under plain conditions, as `if` and `then` on their struct.
//!
//! An `if` must be exact, as one that held too often would refuse valid input. So a condition is left out, with its rules,
//! where the input does not show the value that it tests.

use super::Exporter;
use super::rules::presence;
use crate::collect::CollectVec;
use crate::document::Kinds;
use crate::gate::Sensitive;
use crate::graph::{Clause, Id, Object, Property};
use crate::schema::keywords::{Keywords, SimpleRule, all_of, merge, nullable, one};
use crate::validate::info::{Argument, Condition, Field, Relation, RuleInfo, Test};
use serde_json::{Value, json};
use std::vec::Vec;

/// Rules that hold under all of some conditions.
struct Conditional {
    conditions: Vec<&'static Condition>,
    rules: &'static [RuleInfo],
    /// How many `each` are around them.
    depth: usize,
}

fn conditionals(rules: &'static [RuleInfo], around: &[&'static Condition], depth: usize) -> Vec<Conditional> {
    let mut all = Vec::new();
    for rule in RuleInfo::conjuncts(rules, true) {
        if let RuleInfo::When { condition, rules, .. } = rule {
            let conditions = [around, &[*condition]].concat();
            let mut inner = conditionals(rules, &conditions, depth);
            all.push(Conditional { conditions, rules, depth });
            all.append(&mut inner);
        } else if let RuleInfo::Each(rules) = rule {
            all.append(&mut conditionals(rules, around, depth + 1));
        }
    }
    all
}

/// Adds to a `then`, and keeps all its properties under one keyword.
fn add_to(then: &mut Keywords, more: Keywords) {
    for (keyword, argument) in more {
        match (keyword.as_str(), then.get_mut(&keyword), argument) {
            ("required", Some(Value::Array(old)), Value::Array(new)) => {
                let new = new.into_iter().filter(|name| !old.contains(name)).collect_vec();
                old.extend(new);
            }
            ("properties", Some(Value::Object(old)), Value::Object(new))
                if new.keys().all(|name| !old.contains_key(name)) =>
            {
                old.extend(new)
            }
            (_, _, argument) => merge(then, one(&keyword, argument)),
        }
    }
}

impl Exporter<'_> {
    /// Adds the conditional rules of a struct or a variant.
    pub(super) fn conditions(&self, id: Id, schema: &mut Keywords) {
        let Some(Clause::Object(object)) = self.graph[id].clauses.last() else { return };
        let owner = self.graph.variants.iter().find(|(content, ..)| *content == id).map_or(id, |(_, owner, _)| *owner);
        let Some(info) = self.graph[owner].derived().filter(|info| self.with_rules && !info.sanitizes) else { return };

        let mut all = Vec::<(Value, Keywords)>::new();
        let mut add = |conditions: &[&Condition], then: Keywords| {
            let Some(test) = self.joined("allOf", object, conditions).filter(|_| !then.is_empty()) else { return };
            match all.iter_mut().find(|(other, _)| *other == test) {
                Some((_, known)) => add_to(known, then),
                None => all.push((test, then)),
            }
        };
        for property in object.properties.iter().filter(|property| is_read_as_sent(property)) {
            let rules = self.graph[property.node].typed.as_ref().map_or(&[][..], |typed| typed.rules);
            for conditional in conditionals(rules, &[], 0) {
                add(&conditional.conditions, self.then(property, &conditional).unwrap_or_default());
            }
        }
        for conditional in conditionals(info.groups, &[], 0) {
            let mut then = Keywords::new();
            self.add_groups(object, conditional.rules, &mut then);
            add(&conditional.conditions, then);
        }

        let is_alone = all.len() == 1;
        for (test, then) in all {
            let mut pair = one("if", test);
            pair.insert("then".into(), then.into());
            if is_alone { schema.extend(pair) } else { all_of(schema, pair.into()) }
        }
    }

    fn then(&self, property: &Property, Conditional { rules, depth, .. }: &Conditional) -> Option<Keywords> {
        let value = self.at_depth(property.node, rules, property.node, *depth)?;
        let mut then = one("properties", one(&property.name, value));
        let has_no_default = || self.graph.default_of(property.node).is_none_or(|default| default.is_null());
        if *depth == 0 && presence(rules) == Some(true) && has_no_default() {
            then.insert("required".into(), json!([property.name]));
        }
        Some(then)
    }

    /// The keywords of rules for a value of the node `id`, or for the items that many levels inside it.
    fn at_depth(&self, owner: Id, rules: &[RuleInfo], id: Id, depth: usize) -> Option<Keywords> {
        let Some(depth) = depth.checked_sub(1) else {
            return Some(self.of_items(owner, rules, id, &mut true)).filter(|keywords| !keywords.is_empty());
        };
        let (keyword, item) = match self.graph[self.graph.core(id)].clauses.last()? {
            Clause::Array { rest: Some(item), .. } => ("items", item),
            Clause::Map { value, .. } => ("additionalProperties", value),
            _ => return None,
        };
        Some(nullable(one(keyword, self.at_depth(owner, rules, *item, depth)?)))
    }

    fn joined(&self, keyword: &str, object: &Object, parts: &[&Condition]) -> Option<Value> {
        let mut all = parts.iter().map(|part| self.condition(object, part)).collect::<Option<Vec<_>>>()?;
        if all.len() == 1 { all.pop() } else { Some(one(keyword, all).into()) }
    }

    fn condition(&self, object: &Object, condition: &Condition) -> Option<Value> {
        match condition {
            Condition::All(parts) => self.joined("allOf", object, &parts.iter().collect_vec()),
            Condition::Any(parts) => self.joined("anyOf", object, &parts.iter().collect_vec()),
            Condition::Field { name, test, holds } => {
                let property = object.properties.iter().find(|it| it.name == *name && is_read_as_sent(it))?;
                if property.has(Field::REWRITTEN) { None } else { self.test(property, test, *holds) }
            }
        }
    }

    fn test(&self, property: &Property, test: &Test, holds: bool) -> Option<Value> {
        let id = property.node;
        // What the field is if it is left out, where it may be.
        let default = match property.required {
            true => self.graph.is_optional(id).then(|| Sensitive::new(Value::Null)),
            false => Some(self.graph.stable_default(id)?),
        };
        let (passing, is_default_passing) = match test {
            Test::Present => {
                self.graph.chain(id).nth(1).filter(|(_, node)| matches!(node.clauses[..], [Clause::Optional(_)]))?;
                (json!({"not": {"type": "null"}}), default.map(|default| !default.is_null()))
            }
            Test::Empty => (self.empty(id)?, default.map(|default| default.is_empty())),
            Test::Among(arguments) => {
                let values = arguments.iter().map(|it| self.as_sent(id, it)).collect::<Option<Vec<_>>>()?;
                let passing = if let [only] = &values[..] { json!({"const": only}) } else { json!({"enum": values}) };
                let is_default_passing = default.map(|default| default.is_among(&values));
                self.tagged_as(id, passing, is_default_passing)?
            }
        };
        let value = match passing.get("not") {
            _ if holds => passing,
            Some(failing) => failing.clone(),
            None => json!({"not": passing}),
        };
        let mut schema = one("properties", one(&property.name, value));
        if is_default_passing != Some(holds) {
            schema.insert("required".into(), json!([property.name]));
        }
        Some(schema.into())
    }

    fn empty(&self, id: Id) -> Option<Value> {
        let keyword = match self.kinds(id) {
            Kinds::STRING => "maxLength",
            Kinds::ARRAY => "maxItems",
            Kinds::OBJECT => "maxProperties",
            _ => return None,
        };
        // A newtype's `is_empty` is the user's own, and may mean anything.
        let is_newtype = self.graph.chain(id).any(|(_, node)| node.derived().is_some());
        (!is_newtype && self.is_measured_as_written(id)).then(|| one(keyword, 0).into())
    }

    /// A value that the field is compared with, if it may be shown, and is written in the input as it is in the condition.
    fn as_sent(&self, id: Id, argument: &Argument) -> Option<Value> {
        let value = self.argument(id, SimpleRule::Relation(Relation::Eq), argument).filter(|value| !value.is_null())?;
        let is_variant = matches!(argument, Argument::Computed(_));
        let is_exact = match &self.graph[self.graph.core(id)].clauses[..] {
            // The variant for all other names has none of its own.
            [Clause::Tagged(tagged)] if is_variant && !self.graph.is_leaf(self.graph.core(id)) => {
                tagged.cases.iter().any(|case| value == case.variant.wire.name && !case.variant.other)
            }
            _ => {
                (is_variant || self.is_measured_as_written(id))
                    && self.graph.decodes(self.graph[id].typed.as_ref()?, &value)
            }
        };
        is_exact.then_some(value)
    }

    /// Moves a test for the names of variants to the tag, if the field's enum has one.
    fn tagged_as(&self, id: Id, names: Value, is_default_passing: Option<bool>) -> Option<(Value, Option<bool>)> {
        let [Clause::Tagged(tagged)] = &self.graph[self.graph.core(id)].clauses[..] else {
            return Some((names, is_default_passing));
        };
        let Some(tag) = tagged.tag() else { return Some((names, is_default_passing)) };
        // Such a default is an object, which is not compared with the names.
        let has_default = self.graph.default_of(id).is_some_and(|default| !default.is_null());
        (!has_default).then(|| (json!({"type": "object", "properties": {tag: names}}), is_default_passing))
    }
}

fn is_read_as_sent(property: &Property) -> bool {
    property.field.is_some() && !property.has(Field::FLATTENED | Field::SKIPPED | Field::CUSTOM_READER)
}
