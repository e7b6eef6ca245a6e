//! A field's built-in rules as a value, where all their arguments are literals.

use super::{checks, chosen, phases};
use crate::model::{Field, Model};
use crate::rule::{Kind, Rule};
use proc_macro2::TokenStream;

/// `None` if some rule needs code, or the optimizer is better served by it.
pub fn rules(model: &Model<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let mut values = Vec::new();
    list(&field.annotations.rules, &mut values)?;
    if values.is_empty() {
        return Some(code!(()));
    }
    if super::IS_OPTIMIZED {
        return None;
    }
    let (ty, rules) = (field.serde.ty, paired(&values));
    match phases::peels(model, ty) {
        0 => Some(rules),
        1 => {
            let layers = chosen(&code!(__p::rung::<#ty, ()>().__layers()));
            Some(code!(__p::Inside(#layers, #rules)))
        }
        _ => None,
    }
}

/// Halves nest far less deeply than a list would, and the compiler limits that depth.
fn paired(values: &[TokenStream]) -> TokenStream {
    if let [value] = values {
        return value.clone();
    }
    let (first, second) = values.split_at(values.len() / 2);
    let (first, second) = (paired(first), paired(second));
    code!((#first, #second))
}

fn list(mut rules: &[Rule], values: &mut Vec<TokenStream>) -> Option<()> {
    while let [rule, after @ ..] = rules {
        rules = after;
        if let Some((min, max)) = after.first().and_then(|next| checks::between(rule, next)) {
            values.push(code!(@rule.span => __p::Range(__p::Measure::size, #min, #max)));
            rules = &after[1..];
        } else if let Kind::All(None, None) = rule.kind {
            list(&rule.inner, values)?;
        } else if !rule.is_sanitizer() && !rule.is_custom() {
            values.push(value(rule)?);
        }
    }
    Some(())
}

fn value(rule: &Rule) -> Option<TokenStream> {
    let span = rule.span;
    Some(match &rule.kind {
        Kind::Flag => {
            let name = checks::name(rule);
            code!(@span => __p::Flag(__p::rules::#name))
        }
        Kind::Bound(bound, None) if bound.number.is_some() => {
            let size =
                if rule.name == "len" { code!(@span => __p::counted) } else { code!(@span => __p::Measure::size) };
            let (op, bound) = (checks::op(rule), bound.widened());
            code!(@span => __p::Bound(#size, #op, #bound))
        }
        Kind::Pattern(text) => code!(@span => __p::Matching(__p::rules::Text::as_text, #text)),
        _ => return None,
    })
}
