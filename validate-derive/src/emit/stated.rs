//! Writes a field's rules as constant data, from which validate-core makes a JSON Schema.

use super::checks;
use crate::operand::{Literal, Operand};
use crate::rule::{Kind, Rule};
use crate::syntax;
use proc_macro2::TokenStream;
use syn::Lit;

/// A slice of rules that must all hold.
pub fn rules(rules: &[Rule]) -> TokenStream {
    fn flat<'a>(rules: &'a [Rule], all: &mut Vec<&'a Rule>) {
        for rule in rules {
            if let Kind::All(None, None) = rule.kind { flat(&rule.inner, all) } else { all.push(rule) }
        }
    }
    let mut all = Vec::new();
    flat(rules, &mut all);
    list(all)
}

fn list<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> TokenStream {
    let rules = rules.into_iter().filter(|rule| !rule.is_sanitizer()).map(one);
    code!(&[#(__p::Stated::#rules),*])
}

fn one(rule: &Rule) -> TokenStream {
    let (name, variant) = (&rule.name, || checks::capitalized(rule));
    let (variant, contents) = match &rule.kind {
        _ if !rule.operands().iter().all(Operand::is_fixed) => return code!(Opaque),
        Kind::All(None, None) | Kind::Each | Kind::Keys | Kind::Not => (variant(), rules(&rule.inner)),
        Kind::All(..) => (code!(Worded), rules(&rule.inner)),
        Kind::Any => (variant(), list(&rule.inner)),
        Kind::Presence => (code!(Present), if name == "required" { code!(true) } else { code!(false) }),
        Kind::Flag | Kind::Unique | Kind::Url(_) => (code!(Flag), code!(#name)),
        Kind::Pattern(text) => (code!(Named), code!(#name, __p::Text(#text))),
        Kind::Bound(_, None) => (variant(), argument(rule)),
        Kind::MultipleOf(_) | Kind::Substring(_) | Kind::Operand(_) | Kind::Operands(_) | Kind::List(_) => {
            let argument = argument(rule);
            (code!(Named), code!(#name, #argument))
        }
        _ => return code!(Opaque),
    };
    code!(#variant(#contents))
}

fn argument(rule: &Rule) -> TokenStream {
    match (rule.operands().iter().map(literal).collect::<Option<Vec<_>>>(), &rule.kind) {
        (Some(literals), Kind::Operands(_)) => code!(__p::List(&[#(#literals),*])),
        (Some(literals), _) => code!(#(#literals)*),
        (None, _) => {
            let argument = checks::argument(rule);
            code!(__p::Computed(|| #argument))
        }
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
