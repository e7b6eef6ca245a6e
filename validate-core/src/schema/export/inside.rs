//! The keywords of `field(…)` and `count(…)`.

use super::Exporter;
use super::objects::is_sent_as_it_is;
use crate::document::Kinds;
use crate::document::de_error::TypeHint;
use crate::graph::{Clause, Id, Property};
use crate::rules::bounds::Op;
use crate::schema::keywords::{Keywords, SimpleRule, merge, nullable, one};
use crate::validate::info::{Field, FieldName, RuleInfo};
use serde_json::{Value, json};

impl Exporter<'_> {
    /// `field(name, …)` on a value of the node `id`.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn of_inner_field(
        &self,
        owner: Id,
        (name, rules): (&FieldName, &[RuleInfo]),
        id: Id,
        is_exact: &mut bool,
    ) -> Option<Keywords> {
        let Some(property) = self.graph.inner_field(id, name) else {
            *is_exact = false;
            return self.of_foreign_field(owner, (name, rules), id);
        };
        // The fields of a flattened struct are in this very object.
        let is_flattened = property.has(Field::FLATTENED) && !property.has(Field::CUSTOM_READER);
        let are_for_fields = RuleInfo::conjuncts(rules, true).iter().all(|rule| matches!(rule, RuleInfo::Field(..)));
        if is_flattened && are_for_fields && !self.graph.is_optional(property.node) {
            return Some(self.keywords(property.node, rules, Some(property.node), is_exact));
        }
        if !is_sent_as_it_is(property) {
            return None;
        }
        // The gate is asked about this field, and not about the whole, which may have a secret elsewhere.
        let value = self.of_items(property.node, rules, property.node, is_exact);
        let passes_if_left_out = self.passes_if_left_out(property, rules, &value);
        // Under an alias the value escapes the keywords, and a sanitizer may change it.
        let has_aliases = property.names().nth(1).is_some();
        let is_rewritten = property.has(Field::REWRITTEN | Field::TRIMMED | Field::RECASED);
        *is_exact &= passes_if_left_out.is_some() && !has_aliases && !is_rewritten;

        let mut schema = one("properties", one(&property.name, value));
        if passes_if_left_out == Some(false) && !has_aliases {
            schema.insert("required".into(), json!([property.name]));
        }
        Some(schema)
    }

    /// The same on a struct without the derive, which shows no more than the type that it asks for at that field.
    #[cfg_attr(unoptimized, inline)]
    fn of_foreign_field(&self, owner: Id, (name, rules): (&FieldName, &[RuleInfo]), id: Id) -> Option<Keywords> {
        let core = self.graph.core(id);
        let is_converted = self.graph.chain(id).any(|(_, node)| node.converts());
        let typed = self.graph[core].typed.as_ref().filter(|typed| typed.is_foreign && !is_converted)?;
        let TypeHint::Struct(names) = self.graph.probed(core)?.want? else { return None };
        // A type that asks for anything may well be measured otherwise than it is written, as a decimal is.
        let want = self.graph.want_below(typed, name.wire).filter(|_| names.contains(&name.wire))?;
        let foreign_kinds = Some(want.kinds()).filter(|kinds| *kinds != Kinds::ALL)?;
        let mut value = Exporter { foreign_kinds, ..self.for_rules() }.keywords(owner, rules, None, &mut true);
        match self.presence(owner, rules) {
            Some(true) => merge(&mut value, one("not", one("type", "null"))),
            Some(false) => {}
            None => value = nullable(value),
        }
        let mut schema = one("properties", one(name.wire, value));
        schema.extend(self.unstated());
        Some(schema)
    }

    /// Whether the rules pass the value that serde gives a field which is not sent. `None` if that cannot be told.
    #[cfg_attr(unoptimized, inline)]
    fn passes_if_left_out(&self, property: &Property, rules: &[RuleInfo], keywords: &Keywords) -> Option<bool> {
        let passes_none = Some(self.presence(property.node, rules) != Some(true));
        if property.required {
            // The struct's own schema refuses an object without a field that is not optional.
            return passes_none;
        }
        if self.graph.is_output {
            return passes_none.filter(|_| self.is_none_if_left_out(property));
        }
        let default = self.graph.shown_default(property.node)?;
        if default.is_null() {
            return passes_none;
        }
        let expected = keywords.get("const").filter(|_| keywords.len() == 1)?;
        Some(crate::document::value::order(expected, &default).is_eq())
    }

    /// `count(matching(…), …)` on a value of the node `id`.
    #[cfg_attr(unoptimized, inline)]
    pub(super) fn of_count(
        &self,
        owner: Id,
        (rules, bounds): (&[RuleInfo], &[RuleInfo]),
        id: Id,
        is_exact: &mut bool,
    ) -> Option<Keywords> {
        let Clause::Array { rest: Some(item), merges, .. } = self.graph[self.graph.core(id)].clauses.last()? else {
            return None;
        };
        let mut counts_exactly = !merges;
        let mut schema = one("contains", self.of_items(owner, rules, *item, &mut counts_exactly));
        schema.insert("minContains".into(), 0.into());
        for (op, bound) in bounds.iter().filter_map(RuleInfo::bound) {
            let bound: Value = self.argument(owner, SimpleRule::Bound(op), bound)?;
            // Keywords that let more items through than the rules do would find too many.
            let may_limit =
                counts_exactly && (self.is_for_samples() || self.graph.shows_negation(owner, rules, Some(*item)));
            match op {
                Op::Min => schema.insert("minContains".into(), bound),
                _ if may_limit => schema.insert("maxContains".into(), bound),
                _ => {
                    counts_exactly = false;
                    schema.extend(self.unstated());
                    None
                }
            };
        }
        *is_exact &= counts_exactly;
        (schema["minContains"] != 0 || schema.contains_key("maxContains")).then_some(schema)
    }
}
