//! The rules under plain conditions, as `if` and `then` on their struct.
//!
//! An `if` must be exact, as one that held too often would refuse valid input. So a condition is left out, with its rules,
//! where the input does not show the value that it tests.

use super::Exporter;
use super::objects::is_sent_as_it_is;
use crate::collect::CollectVec;
use crate::document::Kinds;
use crate::gate::Sensitive;
use crate::graph::{Clause, Id, Object, Property};
use crate::schema::keywords::{Keywords, SimpleRule, all_of, merge, one};
use crate::validate::info::{Argument, Condition, Field, FieldName, Relation, RuleInfo, Test};
use serde_json::{Value, json};
use std::vec::Vec;

/// A condition, and whether it holds.
pub(super) type Assumption = (&'static Condition, bool);

/// A rule such as `any` is written out once for each way in which the conditions inside it can hold or fail.
const MAX_CONDITIONS_IN_RULE: usize = 4;

/// Rules that hold under all of some assumptions.
struct Conditional {
    assumed: Vec<Assumption>,
    rules: &'static [RuleInfo],
    /// The way from the field to the values that they are about.
    way: Vec<Inside>,
}

#[derive(Clone, Copy)]
enum Inside {
    Items,
    Keys,
    Field(&'static FieldName),
}

/// An output may be a stored value, for which the rules in `on_change` need not hold.
#[cfg_attr(unoptimized, inline)]
fn conditionals(
    rules: &'static [RuleInfo],
    is_output: bool,
    around: &[Assumption],
    way: &[Inside],
) -> Vec<Conditional> {
    let mut all = Vec::new();
    let deeper = |rules, step| conditionals(rules, is_output, around, &[way, &[step]].concat());
    let conjuncts = if is_output { RuleInfo::conjuncts_of_edit(rules) } else { RuleInfo::conjuncts(rules, true) };
    for rule in conjuncts {
        match rule {
            RuleInfo::When { condition, rules, .. } => {
                let assumed = [around, &[(*condition, true)]].concat();
                let mut inner = conditionals(rules, is_output, &assumed, way);
                all.push(Conditional { assumed, rules, way: way.to_vec() });
                all.append(&mut inner);
            }
            RuleInfo::Each(rules) => all.append(&mut deeper(rules, Inside::Items)),
            RuleInfo::Keys(rules) => all.append(&mut deeper(rules, Inside::Keys)),
            RuleInfo::Field(name, rules) => all.append(&mut deeper(rules, Inside::Field(name))),
            _ => {
                let rules = core::slice::from_ref(rule);
                let inside = conditions_in(rules);
                if !(1..=MAX_CONDITIONS_IN_RULE).contains(&inside.len()) {
                    continue;
                }
                for bits in 0..1 << inside.len() {
                    let mut assumed = around.to_vec();
                    for (at, condition) in inside.iter().enumerate() {
                        assumed.push((condition, bits >> at & 1 == 1));
                    }
                    all.push(Conditional { assumed, rules, way: way.to_vec() });
                }
            }
        }
    }
    all
}

/// The conditions of each `when` among the rules, at any depth.
#[cfg_attr(unoptimized, inline)]
fn conditions_in(rules: &'static [RuleInfo]) -> Vec<&'static Condition> {
    let mut all = Vec::new();
    for rule in RuleInfo::conjuncts(rules, true) {
        if let RuleInfo::When { condition, .. } = rule {
            all.push(*condition);
        }
        if let RuleInfo::When { rules, .. }
        | RuleInfo::Each(rules)
        | RuleInfo::Keys(rules)
        | RuleInfo::Field(_, rules)
        | RuleInfo::Count(rules, _)
        | RuleInfo::Any(rules)
        | RuleInfo::Not(rules) = rule
        {
            all.append(&mut conditions_in(rules));
        }
    }
    all
}

/// Adds to a `then`, and keeps all its properties under one keyword.
#[cfg_attr(unoptimized, inline)]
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
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn conditions(&self, id: Id, schema: &mut Keywords) {
        let Some(Clause::Object(object)) = self.graph[id].clauses.last() else { return };
        let owner = self.graph.variants.iter().find(|(content, ..)| *content == id).map_or(id, |(_, owner, _)| *owner);
        let Some(info) = self.graph[owner].derived().filter(|info| self.with_rules && !info.sanitizes) else { return };

        let mut all = Vec::<(Value, Keywords)>::new();
        let mut add = |assumed: &[Assumption], then: Keywords| {
            let Some(test) = self.assumptions(object, assumed).filter(|_| !then.is_empty()) else { return };
            match all.iter_mut().find(|(other, _)| *other == test) {
                Some((_, known)) => add_to(known, then),
                None => all.push((test, then)),
            }
        };
        for property in object.properties.iter().filter(|property| is_sent_as_it_is(property)) {
            let rules = self.graph[property.node].typed.as_ref().map_or(&[][..], |typed| typed.rules);
            for conditional in conditionals(rules, self.graph.is_output, &[], &[]) {
                add(&conditional.assumed, self.then(property, &conditional).unwrap_or_default());
            }
        }
        for conditional in conditionals(info.groups, self.graph.is_output, &[], &[]) {
            let mut then = Keywords::new();
            self.add_groups(object, conditional.rules, &mut then);
            add(&conditional.assumed, then);
        }

        let is_alone = all.len() == 1;
        for (test, then) in all {
            let mut pair = one("if", test);
            pair.insert("then".into(), then.into());
            if is_alone { schema.extend(pair) } else { all_of(schema, pair.into()) }
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn then(&self, property: &Property, Conditional { assumed, rules, way }: &Conditional) -> Option<Keywords> {
        let id = property.node;
        let mut value = Exporter { assumed: assumed.clone(), ..self.for_rules() }.along(way, id, rules, id)?;
        let is_required = way.is_empty() && self.presence(id, rules) == Some(true);
        if is_required {
            merge(&mut value, self.not_cleared(id));
        }
        let mut then = one("properties", one(&property.name, value));
        if is_required && self.is_none_if_left_out(property) {
            then.insert("required".into(), json!([property.name]));
        }
        Some(then)
    }

    /// The keywords of rules for the values at the end of a way into a value of the node `id`.
    #[cfg_attr(unoptimized, inline)]
    fn along(&self, way: &[Inside], owner: Id, rules: &[RuleInfo], id: Id) -> Option<Keywords> {
        let Some((step, way)) = way.split_first() else {
            return Some(self.of_items(owner, rules, id, &mut true)).filter(|keywords| !keywords.is_empty());
        };
        let (keyword, part) = match (step, self.graph[self.graph.core(id)].clauses.last()) {
            (Inside::Field(name), _) if way.is_empty() => {
                return self.of_inner_field(owner, (name, rules), id, &mut true);
            }
            (Inside::Field(name), _) => {
                let property = self.graph.inner_field(id, name).filter(|it| is_sent_as_it_is(it))?;
                let value = self.along(way, property.node, rules, property.node)?;
                return Some(one("properties", one(&property.name, value)));
            }
            (Inside::Items, Some(Clause::Array { rest: Some(item), .. })) => ("items", item),
            (Inside::Items, Some(Clause::Map { value, .. })) => ("additionalProperties", value),
            (Inside::Keys, Some(Clause::Map { key, .. })) if self.kinds(*key) == Kinds::STRING => {
                ("propertyNames", key)
            }
            _ => return None,
        };
        Some(one(keyword, self.along(way, owner, rules, *part)?))
    }

    #[cfg_attr(unoptimized, inline)]
    fn assumptions(&self, object: &Object, assumed: &[Assumption]) -> Option<Value> {
        let mut all = Vec::new();
        for (condition, holds) in assumed {
            let test = self.condition(object, condition)?;
            all.push(if *holds { test } else { json!({"not": test}) });
        }
        if all.len() == 1 { all.pop() } else { Some(one("allOf", all).into()) }
    }

    #[cfg_attr(unoptimized, inline)]
    fn joined(&self, keyword: &str, object: &Object, parts: &[Condition]) -> Option<Value> {
        let mut all = parts.iter().map(|part| self.condition(object, part)).collect::<Option<Vec<_>>>()?;
        if all.len() == 1 { all.pop() } else { Some(one(keyword, all).into()) }
    }

    #[cfg_attr(unoptimized, inline)]
    fn condition(&self, object: &Object, condition: &Condition) -> Option<Value> {
        match condition {
            Condition::All(parts) => self.joined("allOf", object, parts),
            Condition::Any(parts) => self.joined("anyOf", object, parts),
            Condition::Field { name, test, holds } => {
                let property = self.property_named(object, name)?;
                if property.has(Field::REWRITTEN) { None } else { self.test(property, test, *holds) }
            }
        }
    }

    #[cfg_attr(unoptimized, inline)]
    fn test(&self, property: &Property, test: &Test, holds: bool) -> Option<Value> {
        let id = property.node;
        let none = || Sensitive::new(Value::Null);
        // What the field is if it is left out, where it may be.
        let default = match property.required {
            true => self.graph.is_optional(id).then(none),
            false if self.graph.is_output => Some(self.is_none_if_left_out(property).then(none)?),
            false => Some(self.graph.stable_default(id)?),
        };
        let (passing, is_default_passing) = match test {
            Test::Present => {
                self.graph.chain(id).nth(1).filter(|(_, node)| matches!(node.clauses[..], [Clause::Optional(_)]))?;
                (self.present(property).into(), default.map(|default| !default.is_null()))
            }
            Test::Empty => (self.empty(id)?, default.map(|default| default.is_empty())),
            Test::Among(arguments) => {
                let values = arguments.iter().map(|it| self.as_sent(id, it)).collect::<Option<Vec<_>>>()?;
                let passing = if let [only] = &values[..] { json!({"const": only}) } else { json!({"enum": values}) };
                let is_default_passing = default.map(|default| default.is_among(&values));
                self.tagged_as(id, passing, is_default_passing)?
            }
        };
        let value = match passing.get("not").filter(|_| passing.as_object().is_some_and(|all| all.len() == 1)) {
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

    #[cfg_attr(unoptimized, inline)]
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
    #[cfg_attr(unoptimized, inline)]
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
    #[cfg_attr(unoptimized, inline)]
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
