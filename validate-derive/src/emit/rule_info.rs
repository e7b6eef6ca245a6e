//! Writes a field's rules as constant data, from which validate-core makes a JSON Schema.

use super::{checks, inside, reuse};
use crate::condition::Condition;
use crate::model::Model;
use crate::operand::{Literal, Operand};
use crate::rule::{Kind, Rule};
use crate::syntax;
use proc_macro2::TokenStream;
use syn::Lit;

/// Rules that must all hold, each as an expression.
pub fn conjuncts(rules: &[Rule]) -> Vec<TokenStream> {
    let mut all = Vec::new();
    for rule in rules {
        match rule.kind {
            Kind::All(None, None) => all.append(&mut conjuncts(&rule.inner)),
            // None of these refuses a whole value.
            _ if rule.is_sanitizer() || rule.only_warns() || rule.is_transition() || rule.steers_inside() => {}
            _ => all.push(one(rule)),
        }
    }
    all
}

fn rules(rules: &[Rule]) -> TokenStream {
    let rules = conjuncts(rules);
    code!(&[#(#rules),*])
}

/// The groups on a struct. It has an item if there is any group at all.
pub fn groups(model: &Model<'_>) -> Option<TokenStream> {
    fn collect(model: &Model<'_>, rules: &[Rule], all: &mut Vec<TokenStream>) {
        for rule in rules {
            match &rule.kind {
                Kind::All(..) => collect(model, &rule.inner, all),
                Kind::Group(members) => {
                    let group = checks::capitalized(rule);
                    let names = super::groups::names(model, members);
                    all.push(code!(__p::RuleInfo::Group(__p::FieldGroup::#group, &[#(#names),*])));
                }
                _ if rule.only_warns() => {}
                Kind::When(Operand { condition: Some(condition), .. }) if rule.has(&Rule::is_group) => {
                    let mut inner = Vec::new();
                    collect(model, &rule.inner, &mut inner);
                    all.push(conditional(condition, code!(&[#(#inner),*]), false));
                }
                _ => all.extend(rule.has(&Rule::is_group).then(|| code!(__p::RuleInfo::Opaque))),
            }
        }
    }
    let mut all = Vec::new();
    collect(model, &model.own.rules, &mut all);
    (!all.is_empty()).then(|| code!(&[#(#all),*]))
}

/// A slice of examples, if there are any. Only a schema shows them, which needs the feature `json`.
pub fn examples(examples: &[syn::Expr]) -> Option<TokenStream> {
    let one = |expr| literal(&Operand::new(expr)).unwrap_or_else(|| code!(__p::Computed(|| __p::example(&(#expr)))));
    let all = examples.iter().map(one);
    (cfg!(feature = "json") && !examples.is_empty()).then(|| code!(&[#(#all),*]))
}

fn list(rules: &[Rule]) -> TokenStream {
    let rules = rules.iter().filter(|rule| !rule.is_sanitizer()).map(one);
    code!(&[#(#rules),*])
}

fn one(rule: &Rule) -> TokenStream {
    if !rule.operands().iter().all(Operand::is_fixed) {
        return reading_fields(rule).unwrap_or_else(|| opaque(rule));
    }
    let name = checks::capitalized(rule);
    let around = |variant: &TokenStream, inner: TokenStream| code!(__p::RuleInfo::#variant(#inner));
    match &rule.kind {
        Kind::All(None, None) | Kind::OnChange | Kind::Each | Kind::Keys | Kind::Not => {
            around(&name, rules(&rule.inner))
        }
        Kind::All(..) => around(&code!(Worded), rules(&rule.inner)),
        Kind::Field(field) => {
            let (field, inner) = (inside::name(field), rules(&rule.inner));
            code!(__p::RuleInfo::Field(#field, #inner))
        }
        Kind::UniqueBy(field) => around(&code!(UniqueBy), inside::name(field)),
        Kind::Count(..) => {
            let (inner, bounds) = (rules(&rule.inner), inside::count_info(rule));
            code!(__p::RuleInfo::Count(#inner, #bounds))
        }
        Kind::Reuse(ty, _) => {
            let reuse = reuse::of(ty);
            code!(__p::RuleInfo::Reused(#reuse.info))
        }
        Kind::Any => around(&name, list(&rule.inner)),
        Kind::Presence => around(&code!(Present), if rule.name == "required" { code!(true) } else { code!(false) }),
        Kind::Format | Kind::Url(None) => code!(__p::RuleInfo::Format(__p::Format::#name)),
        Kind::Url(Some(_)) => {
            let schemes = checks::argument(rule);
            let schemes = code!(__p::RuleInfo::Schemes(__p::Computed(|| #schemes)));
            code!(__p::RuleInfo::All(&[__p::RuleInfo::Format(__p::Format::Url), #schemes]))
        }
        Kind::Exists => code!(__p::RuleInfo::Exists(__p::PathKind::#name)),
        Kind::Time { or_today, .. } => around(&code!(Time), checks::tense(rule, *or_today)),
        Kind::Finite | Kind::Unique => code!(__p::RuleInfo::#name),
        Kind::Bound(_, None) => {
            let bound = argument(rule);
            code!(__p::Bound(__p::#name, #bound))
        }
        // Only the size of a file is read from this.
        Kind::Bound(_, Some(unit)) if unit == "bytes" && cfg!(feature = "multipart") => {
            let bound = argument(rule);
            code!(__p::RuleInfo::Bytes(__p::#name, #bound))
        }
        Kind::UuidVersion(version) => relation(rule, code!(__p::Int(#version as _))),
        Kind::Parses(_, name) => relation(rule, code!(__p::Text(#name))),
        Kind::Pattern(text, _) => relation(rule, code!(__p::Text(#text))),
        Kind::ContentType(_)
        | Kind::MultipleOf(_)
        | Kind::Substring(_)
        | Kind::Operand(_)
        | Kind::Operands(_)
        | Kind::List(_) => relation(rule, argument(rule)),
        Kind::Bound(_, Some(_))
        | Kind::Regex(_)
        | Kind::SameAs(_)
        | Kind::Group(_)
        | Kind::Custom { .. }
        | Kind::Sanitizer
        | Kind::EmptyAsNone
        | Kind::Sanitize(_)
        | Kind::Warn
        | Kind::NestedOnChange
        | Kind::Context(_)
        | Kind::When(_) => opaque(rule),
    }
}

/// A rule under a plain condition, or one whose argument is another field.
fn reading_fields(rule: &Rule) -> Option<TokenStream> {
    let [operand] = rule.operands() else { return None };
    if let Some(condition) = &operand.condition {
        return Some(conditional(condition, rules(&rule.inner), rule.has(&is_limit)));
    }
    let field = operand.wire.as_ref().map(|name| code!(__p::Argument::Field(#name)))?;
    match rule.kind {
        Kind::Bound(_, None) => {
            let op = checks::op(rule);
            Some(code!(__p::Bound(#op, #field)))
        }
        Kind::MultipleOf(_) | Kind::Substring(_) | Kind::Operand(_) | Kind::List(_) => Some(relation(rule, field)),
        _ => None,
    }
}

fn conditional(condition: &Condition, rules: TokenStream, has_limit: bool) -> TokenStream {
    let condition = super::conditions::data(condition);
    code!(__p::RuleInfo::When { condition: &#condition, rules: #rules, has_limit: #has_limit })
}

pub fn is_limit(rule: &Rule) -> bool {
    matches!((&rule.kind, &*rule.name), (Kind::Bound(_, None), "max" | "lt" | "len"))
}

/// The `Relation` of the rule's name, with that argument.
pub fn relation(rule: &Rule, argument: TokenStream) -> TokenStream {
    let name = if matches!(rule.kind, Kind::UuidVersion(_)) { code!(UuidVersion) } else { checks::capitalized(rule) };
    code!(__p::RuleInfo::Relation(__p::Relation::#name, #argument))
}

fn opaque(rule: &Rule) -> TokenStream {
    if !rule.has(&is_limit) {
        return code!(__p::RuleInfo::Opaque);
    }
    let reads_fields = rule.has(&Rule::reads_others);
    code!(__p::RuleInfo::OpaqueLimit { reads_fields: #reads_fields })
}

fn argument(rule: &Rule) -> TokenStream {
    let mut literals = Vec::new();
    for operand in rule.operands() {
        let Some(literal) = literal(operand) else {
            let argument = checks::argument(rule);
            return code!(__p::Computed(|| #argument));
        };
        literals.push(literal);
    }
    match rule.kind {
        Kind::Operands(_) => code!(__p::List(&[#(#literals),*])),
        _ => code!(#(#literals)*),
    }
}

pub fn literal(operand: &Operand) -> Option<TokenStream> {
    match (operand.number, syntax::literal(&operand.expr)) {
        (Some(Literal::Float(number)), _) => Some(code!(__p::Float(#number))),
        (Some(number), _) => number.to_i64().map(|number| code!(__p::Int(#number))),
        (_, Some(Lit::Str(text))) => Some(code!(__p::Text(#text))),
        (_, Some(Lit::Bool(value))) => Some(code!(__p::Bool(#value))),
        _ => None,
    }
}
