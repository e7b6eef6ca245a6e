//! A field's rules as keywords. What cannot be expressed is left out, so a schema is never
//! stricter for it.

use super::Exporter;
use crate::collect::CollectVec;
use crate::document::{Kinds, value};
use crate::graph::{Clause, Id, Node};
use crate::rules::bounds::Op;
use crate::schema::keywords::{self, Keywords, merge, nullable, one};
use crate::validate::info::{Field, RuleInfo};
use serde_json::Value;

impl Exporter<'_> {
    /// The types that a node accepts, where some are known better than its `Deserialize` tells.
    pub(super) fn kinds(&self, id: Id) -> Kinds {
        self.stated_kinds(id).unwrap_or_else(|| self.graph.kinds(id))
    }

    fn stated_kinds(&self, id: Id) -> Option<Kinds> {
        let rules = self.graph[self.graph.core(id)].typed.as_ref()?.rules;
        let names = rules.iter().find_map(|rule| if let RuleInfo::Types(names) = rule { Some(names) } else { None })?;
        Some(names.iter().filter_map(|name| Kinds::named(name)).fold(Kinds::NONE, Kinds::or))
    }

    /// The keywords for a value that is not null, and whether it is `required` or must be `absent`. The
    /// rules are those of the node `owner`.
    pub(super) fn rules(&self, owner: Id, id: Id) -> (Keywords, Option<bool>) {
        let Some(typed) = &self.graph[owner].typed else { return (Keywords::new(), None) };
        // Under `with`, the rules are about a value that may look nothing like the input.
        let applies = typed.field.is_none_or(|field| self.with_rules && !field.has(Field::CUSTOM_READER));
        if !applies && !typed.rules.is_empty() {
            return (self.unstated(), None);
        }
        (self.keywords(owner, typed.rules, Some(id), &mut true), presence(typed.rules))
    }

    /// `is_exact` is cleared if the keywords let through more than the rules do.
    fn keywords(&self, owner: Id, rules: &[RuleInfo], id: Option<Id>, is_exact: &mut bool) -> Keywords {
        let mut schema = Keywords::new();
        for rule in RuleInfo::conjuncts(rules, true) {
            let more = self.keyword(owner, rule, id, is_exact);
            *is_exact &= more.is_some();
            merge(&mut schema, more.unwrap_or_else(|| self.unstated()));
        }
        schema
    }

    fn keyword(&self, owner: Id, rule: &RuleInfo, id: Option<Id>, is_exact: &mut bool) -> Option<Keywords> {
        let clauses = id.map_or(&[][..], |id| &self.graph[self.graph.core(id)].clauses);
        match (rule, clauses.last()) {
            (RuleInfo::Each(rules), Some(Clause::Array { rest: Some(item), .. })) => {
                Some(one("items", self.of_items(owner, rules, *item, is_exact)))
            }
            (RuleInfo::Each(rules), Some(Clause::Map { value, .. })) => {
                Some(one("additionalProperties", self.of_items(owner, rules, *value, is_exact)))
            }
            (RuleInfo::Keys(rules), Some(Clause::Map { key, .. })) if self.graph.kinds(*key) == Kinds::STRING => {
                Some(one("propertyNames", self.keywords(owner, rules, Some(*key), is_exact)))
            }
            (RuleInfo::Any(rules), _) => {
                let branch = |rule| self.keywords(owner, core::slice::from_ref(rule), id, is_exact);
                Some(one("anyOf", rules.iter().map(branch).collect_vec()))
            }
            (RuleInfo::Not(rules), _) if !self.graph.shows_negation(owner, rules) => None,
            (RuleInfo::Not(rules), _) => {
                let mut is_exact = true;
                let inner = self.keywords(owner, rules, id, &mut is_exact);
                is_exact.then(|| one("not", inner))
            }
            // Whoever asks about null has dealt with it.
            (RuleInfo::Present(true), _) => Some(Keywords::new()),
            (RuleInfo::Present(false), _) => Some(one("type", "null")),
            (RuleInfo::Flag(name), _) => self.simple(name, &true.into(), id, is_exact),
            (RuleInfo::Named(name, argument), _) => {
                self.simple(name, &value::from_param(&self.argument(owner, name, argument)?), id, is_exact)
            }
            _ => {
                let (op, bound) = rule.bound()?;
                self.simple(op.name(), &value::from_param(&self.argument(owner, op.name(), bound)?), id, is_exact)
            }
        }
    }

    fn simple(&self, name: &str, argument: &Value, id: Option<Id>, is_exact: &mut bool) -> Option<Keywords> {
        if let Some(keywords) = id.and_then(|id| self.of_file(name, argument, id)) {
            *is_exact = false;
            return Some(keywords);
        }
        // A type of the user's may be measured otherwise than it is written, as cents are.
        let measures = Op::named(name).is_some() || name == "multiple_of";
        let is_unwritten = argument.is_null() || argument.as_array().is_some_and(|list| list.contains(&Value::Null));
        if is_unwritten || measures && id.is_some_and(|id| !self.is_measured_as_written(id)) {
            return None;
        }
        let argument =
            &if name == "pattern" { super::pattern::portable(argument.as_str()?)?.into() } else { argument.clone() };
        // A decimal that is sent as text is still measured by its value.
        let is_numeric = id.and_then(|id| self.stated_kinds(id)).is_some();
        let kinds = if is_numeric { Kinds::NUMBER } else { id.map_or(Kinds::ALL, |id| self.kinds(id)) };
        let mut keywords = keywords::of_rule(name, argument, kinds)?;
        *is_exact &= !keywords.contains_key("format") && !is_numeric;
        if name == "email" {
            keywords.remove(keywords::RULE);
        }
        (!is_numeric || !keywords.contains_key("const") && !keywords.contains_key("enum")).then_some(keywords)
    }

    fn is_measured_as_written(&self, id: Id) -> bool {
        let is_plain = |node: &Node| {
            node.typed
                .as_ref()
                .is_some_and(|typed| typed.derived.is_none() && (typed.is_known || !node.clauses.is_empty()))
        };
        self.graph.chain(id).all(|(_, node)| is_plain(node))
    }

    fn of_items(&self, owner: Id, rules: &[RuleInfo], item: Id, is_exact: &mut bool) -> Keywords {
        let mut schema = self.keywords(owner, rules, Some(item), is_exact);
        match presence(rules) {
            Some(true) => merge(&mut schema, one("not", one("type", "null"))),
            None if self.graph.is_optional(item) => schema = nullable(schema),
            _ => {}
        }
        schema
    }
}

fn presence(rules: &[RuleInfo]) -> Option<bool> {
    let presence = |rule: &RuleInfo| if let RuleInfo::Present(is_required) = rule { Some(*is_required) } else { None };
    RuleInfo::conjuncts(rules, true).into_iter().find_map(presence)
}
