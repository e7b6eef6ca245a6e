//! Finds rules that contradict one another.

use crate::Errors;
use crate::collect::CollectVec;
use crate::operand::Operand;
use crate::rule::{Kind, Rule};
use quote::ToTokens;

/// A bound that must hold.
#[derive(Clone, Copy)]
pub struct Limit<'a> {
    pub rule: &'a Rule,
    pub value: &'a Operand,
    pub unit: Option<&'a syn::Ident>,
}

impl Limit<'_> {
    pub fn is_strict(&self) -> bool {
        matches!(&*self.rule.name, "gt" | "lt")
    }

    pub fn text(&self) -> String {
        format!("`{} = {}`", self.rule.name, self.value.expr.to_token_stream().to_string().replace(' ', ""))
    }
}

/// The rules that must all hold on one value.
pub fn together(rules: &[Rule]) -> Vec<&Rule> {
    let mut all = Vec::new();
    for rule in rules {
        match rule.kind {
            Kind::All(..) => all.append(&mut together(&rule.inner)),
            _ => all.push(rule),
        }
    }
    all
}

pub fn limits(rules: &[Rule]) -> Vec<Limit<'_>> {
    let mut limits = Vec::new();
    for rule in together(rules) {
        if let Kind::Bound(value, unit) = &rule.kind {
            limits.push(Limit { rule, value, unit: unit.as_ref() });
        }
    }
    limits
}

/// Each lower bound with each upper bound in the same unit, and the error if they leave no room.
pub fn pairs<'a>(limits: &[Limit<'a>]) -> Vec<(Limit<'a>, Limit<'a>, String)> {
    let mut pairs = Vec::new();
    for lower in limits.iter().filter(|limit| matches!(&*limit.rule.name, "min" | "gt" | "len")) {
        for upper in limits.iter().filter(|limit| matches!(&*limit.rule.name, "max" | "lt" | "len")) {
            if lower.unit == upper.unit && !std::ptr::eq(lower.rule, upper.rule) {
                let complaint =
                    format!("no value satisfies both {} and {}; change one of them", lower.text(), upper.text());
                pairs.push((*lower, *upper, complaint));
            }
        }
    }
    pairs
}

/// Whether two numbers that are written out leave no room, whatever the field's type.
pub fn excludes(lower: Limit<'_>, upper: Limit<'_>) -> bool {
    let order = lower.value.number.zip(upper.value.number).map(|(low, high)| low.compare(high));
    order.is_some_and(|order| order.is_gt() || order.is_eq() && (lower.is_strict() || upper.is_strict()))
}

/// The lists of rules inside a group, each of which must hold as a whole.
pub fn scopes(rule: &Rule) -> Vec<&[Rule]> {
    match rule.kind {
        Kind::Any => rule.inner.iter().map(std::slice::from_ref).collect_vec(),
        _ if rule.inner.is_empty() => Vec::new(),
        _ => vec![&rule.inner],
    }
}

pub fn check(rules: &[Rule], errors: &mut Errors) {
    for (lower, upper, complaint) in pairs(&limits(rules)) {
        if excludes(lower, upper) {
            errors.note(upper.value.span(), complaint);
        }
    }
    let rules = together(rules);
    let find = |name: &str| rules.iter().find(|rule| rule.name == name);
    for (first, second) in [("required", "absent"), ("lowercase", "uppercase"), ("ipv4", "ipv6"), ("file", "dir")] {
        if let (Some(_), Some(rule)) = (find(first), find(second)) {
            errors.note(rule.span, format!("`{first}` and `{second}` exclude each other; remove one"));
        }
    }
    let strict = |name: &str| find(name).filter(|rule| matches!(rule.kind, Kind::Time { or_today: false, .. }));
    if let (Some(_), Some(rule)) = (strict("past"), strict("future")) {
        errors.note(rule.span, "`past` and `future` exclude each other; remove one");
    }
    for scope in rules.into_iter().flat_map(scopes) {
        check(scope, errors);
    }
}
