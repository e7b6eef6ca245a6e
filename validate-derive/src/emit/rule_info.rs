//! Writes a field's rules as constant data, from which validate-core makes a JSON Schema.

use super::checks;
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
            _ if rule.is_sanitizer() || rule.only_warns() => {}
            _ => all.push(one(rule)),
        }
    }
    all
}

fn rules(rules: &[Rule]) -> TokenStream {
    let rules = conjuncts(rules);
    code!(&[#(#rules),*])
}

/// The groups on a struct that hold without a condition. It has an item if there is any group at all.
pub fn groups(model: &Model<'_>) -> Option<TokenStream> {
    fn collect(model: &Model<'_>, rules: &[Rule], all: &mut Vec<TokenStream>) {
        for rule in rules {
            match &rule.kind {
                Kind::All(..) => collect(model, &rule.inner, all),
                Kind::Group(members) => {
                    let name = &rule.name;
                    let names = super::groups::names(model, members);
                    all.push(code!(Named(#name, __p::List(&[#(__p::Text(#names)),*]))));
                }
                _ if rule.only_warns() => {}
                _ => all.extend(rule.has(&Rule::is_group).then(|| code!(Opaque))),
            }
        }
    }
    let mut all = Vec::new();
    collect(model, &model.own.rules, &mut all);
    (!all.is_empty()).then(|| code!(&[#(__p::RuleInfo::#all),*]))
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
    let name = &rule.name;
    let variant = || checks::capitalized(rule);
    let (variant, contents) = match &rule.kind {
        _ if !rule.operands().iter().all(Operand::is_fixed) => return opaque(rule),
        Kind::All(None, None) | Kind::Each | Kind::Keys | Kind::Not => (variant(), rules(&rule.inner)),
        Kind::All(..) => (code!(Worded), rules(&rule.inner)),
        Kind::Any => (variant(), list(&rule.inner)),
        Kind::Presence => (code!(Present), if name == "required" { code!(true) } else { code!(false) }),
        Kind::Flag | Kind::Unique | Kind::Url(_) => (code!(Flag), code!(#name)),
        Kind::Pattern(text, _) => (code!(Named), code!(#name, __p::Text(#text))),
        Kind::Bound(_, Some(unit)) if unit == "bytes" && cfg!(feature = "multipart") => {
            let name = format!("bytes.{name}");
            let argument = argument(rule);
            (code!(Named), code!(#name, #argument))
        }
        Kind::Bound(_, None) => (variant(), argument(rule)),
        Kind::ContentType(_)
        | Kind::MultipleOf(_)
        | Kind::Substring(_)
        | Kind::Operand(_)
        | Kind::Operands(_)
        | Kind::List(_) => {
            let argument = argument(rule);
            (code!(Named), code!(#name, #argument))
        }
        _ => return opaque(rule),
    };
    code!(__p::RuleInfo::#variant(#contents))
}

fn opaque(rule: &Rule) -> TokenStream {
    let is_limit = |rule: &Rule| matches!((&rule.kind, &*rule.name), (Kind::Bound(_, None), "max" | "lt" | "len"));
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

fn literal(operand: &Operand) -> Option<TokenStream> {
    match (operand.number, syntax::literal(&operand.expr)) {
        (Some(Literal::Float(number)), _) => Some(code!(__p::Float(#number))),
        (Some(number), _) => number.to_i64().map(|number| code!(__p::Int(#number))),
        (_, Some(Lit::Str(text))) => Some(code!(__p::Text(#text))),
        (_, Some(Lit::Bool(value))) => Some(code!(__p::Bool(#value))),
        _ => None,
    }
}
