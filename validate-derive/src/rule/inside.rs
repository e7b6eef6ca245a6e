//! Reads the rules that look inside a value, and `rules = Slug`.

use super::parse::group;
use super::{Kind, Rule, retain};
use crate::Errors;
use crate::collect::CollectVec;
use crate::operand::{Literal, Operand};
use crate::syntax::{self, Item, Value};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Expr, LitStr, Member};

/// A field of the value, as a rule names it.
#[derive(Clone)]
pub struct FieldName {
    pub member: Member,
    /// Its name on the wire, for a struct without the derive.
    pub rename: Option<LitStr>,
}

/// What becomes of the sanitizers that `rules = Slug` brings along.
#[derive(Clone, Copy, PartialEq)]
pub enum Sanitizers {
    Run,
    /// Keys are never sanitized.
    LeftOut,
    /// They cannot depend on a condition or a trial, so the newtype must have none.
    Refused,
}

/// A field's name as a user writes it without `r#`, or its index.
pub fn member_text(member: &Member) -> String {
    match member {
        Member::Named(name) => name.unraw().to_string(),
        Member::Unnamed(index) => index.index.to_string(),
    }
}

fn rule(item: &Item, kind: Kind, inner: Vec<Rule>) -> Rule {
    Rule { name: item.key.clone(), span: item.span, kind, inner }
}

/// `rules = Slug`.
pub fn reuse(item: &Item, errors: &mut Errors) -> Option<Rule> {
    let Value::Type(ty) = &item.value else { return item.misspelled(errors) };
    Some(rule(item, Kind::Reuse(ty.clone(), Sanitizers::Run), Vec::new()))
}

/// Notes on `rules = Slug` that it stands inside the rule `around`.
pub fn place_reuse(rule: &mut Rule, around: &str) {
    if let Kind::Reuse(_, sanitizers @ Sanitizers::Run) = &mut rule.kind {
        match around {
            "keys" => *sanitizers = Sanitizers::LeftOut,
            "when" | "on_change" | "any" | "not" | "warn" | "count" => *sanitizers = Sanitizers::Refused,
            _ => {}
        }
    }
}

/// Takes `rename` out of the items.
fn field_name(name: &Expr, items: &mut Vec<Item>, errors: &mut Errors) -> Option<FieldName> {
    let mut rename = None;
    for item in items.iter().filter(|item| item.key == "rename") {
        item.set(&mut rename, item.string(errors), errors);
    }
    items.retain(|item| item.key != "rename");
    let Ok(member) = syn::parse2(syntax::bare(name).to_token_stream()) else {
        return errors.add(name.span(), "write the name of one field as it is in Rust, without quotes or dots");
    };
    Some(FieldName { member, rename })
}

/// `field(name, …)`.
pub fn field(item: &Item, errors: &mut Errors) -> Option<Rule> {
    let Value::Guarded(name, items) = &item.value else { return item.misspelled(errors) };
    let mut items = items.clone();
    let name = field_name(name, &mut items, errors)?;
    if items.is_empty() {
        return item.misspelled(errors);
    }
    Some(rule(item, Kind::Field(name), vec![group(&items, item.span, errors)]))
}

/// Whether this is `unique(by = name)`, rather than `unique` with a wording.
pub fn is_unique_by(item: &Item) -> bool {
    let is_option = |option: &Item| !matches!(&*option.key, "message" | "code");
    item.key == "unique" && matches!(&item.value, Value::List(options) if options.iter().any(is_option))
}

/// `unique(by = name)`.
pub fn unique_by(item: &Item, errors: &mut Errors) -> Option<Rule> {
    let Value::List(options) = &item.value else { return None };
    let mut options = options.clone();
    let by = options.iter().position(|option| option.key == "by").map(|at| options.remove(at));
    let is_known = |option: &Item| option.key == "rename";
    let Some(Value::Expr(name)) = by.map(|by| by.value).filter(|_| options.iter().all(is_known)) else {
        return errors.add(item.span, "`unique` is written alone, or with one field of the items: `unique(by = name)`");
    };
    Some(rule(item, Kind::UniqueBy(field_name(&name, &mut options, errors)?), Vec::new()))
}

/// `count(matching(…), min = 1, max = 1)`.
pub fn count(item: &Item, errors: &mut Errors) -> Option<Rule> {
    let Value::List(options) = &item.value else { return item.misspelled(errors) };
    let (mut matching, mut min, mut max) = (None, None, None);
    let errors_before = errors.0.len();
    for option in options {
        match (&*option.key, &option.value) {
            ("matching", Value::List(rules)) if !rules.is_empty() => option.set(&mut matching, Some(rules), errors),
            ("min", _) => option.set(&mut min, count_bound(option, errors), errors),
            ("max", _) => option.set(&mut max, count_bound(option, errors), errors),
            _ => return item.misspelled(errors),
        }
    }
    if errors.0.len() > errors_before {
        return None;
    }
    let Some(matching) = matching.filter(|_| min.is_some() || max.is_some()) else { return item.misspelled(errors) };
    if let (Some(min), Some(max)) = (&min, &max)
        && min.number.zip(max.number).is_some_and(|(min, max)| min.compare(max).is_gt())
    {
        return errors.add(max.span(), "no count is at least `min` and at most `max`; change one of them");
    }
    let mut all = group(matching, item.span, errors);
    retain_matching(&mut all, errors);
    let names = [min.as_ref().map(|_| "min"), max.as_ref().map(|_| "max")].into_iter().flatten().collect_vec();
    Some(rule(item, Kind::Count(min.into_iter().chain(max).collect_vec(), names), vec![all]))
}

fn count_bound(option: &Item, errors: &mut Errors) -> Option<Operand> {
    let bound = Operand::new(option.expr(errors)?);
    if bound.uses_self {
        return errors
            .add(bound.span(), "a bound of `count` does not see `self`; choose between counts with `when(…)`");
    }
    match bound.number {
        None | Some(Literal::Int(false, _)) => Some(bound),
        Some(_) => errors.add(bound.span(), "a count is a whole number, and never negative"),
    }
}

/// Keeps the rules that can be tried on an item without any effect.
fn retain_matching(all: &mut Rule, errors: &mut Errors) {
    if let Kind::All(message, code) = &all.kind
        && let Some(text) = message.as_ref().or(code.as_ref())
    {
        errors.note(text.span(), "the rules in `matching(…)` report nothing; write this beside `count(…)`");
    }
    retain(&mut all.inner, &mut |rule| {
        place_reuse(rule, "count");
        let complaint = if rule.is_sanitizer() {
            "a sanitizer always runs; move it out of `count(…)`, into `each(…)`"
        } else if rule.is_async() {
            "an async rule cannot be inside `count(…)`; count in the function"
        } else if rule.compares() {
            "an item in `count(…)` is compared with no stored value; write this rule around `count(…)`"
        } else if rule.is_warn() {
            "`warn(…)` cannot be inside `count(…)`; write it around that"
        } else {
            return true;
        };
        errors.add(rule.span, complaint).unwrap_or(false)
    });
}
