//! Constants that fail the build for bounds which the field's type, or one another, rule out.

use super::{checks, inside, phases};
use crate::conflicts::{self, Limit};
use crate::model::{Field, Model};
use crate::operand::{Literal, Operand, rewrite};
use crate::rule::{Kind, Rule};
use crate::types;
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;

pub fn assertions(model: &Model<'_>, field: &Field<'_>) -> TokenStream {
    let ty = field.serde.ty;
    let generics = &model.input.generics;
    if !needs_compiler(&field.annotations.rules, types::sure_range(ty, generics)) {
        return TokenStream::new();
    }
    // A free constant cannot name the type's parameters, so a generic field's range is not known.
    let is_nameable = !types::is_generic(ty, generics)
        || generics.type_params().next().is_none() && generics.const_params().next().is_none();
    let value = is_nameable.then(|| {
        let ty = types::with_lifetime(ty.to_token_stream(), generics, "static");
        code!(__p::any_of(__p::IntoIterator::into_iter(__p::None::<&#ty>)))
    });
    scope(model, &field.annotations.rules, value, phases::peels(model, ty), Some(ty))
}

/// Whether there may be anything to assert, which for most fields there is not.
fn needs_compiler(rules: &[Rule], sure: (f64, f64)) -> bool {
    conflicts::limits(rules).iter().any(|limit| limit.is_strict() || !surely_fits(limit, sure))
        || conflicts::together(rules)
            .iter()
            .any(|rule| matches!(rule.kind, Kind::MultipleOf(_)) || !rule.inner.is_empty())
}

/// `value` is an expression, never evaluated, of the type that the rules are about.
fn scope(
    model: &Model<'_>,
    rules: &[Rule],
    value: Option<TokenStream>,
    peels: usize,
    ty: Option<&syn::Type>,
) -> TokenStream {
    let generics = &model.input.generics;
    let sure = ty.map_or(types::ANY_RANGE, |ty| types::sure_range(ty, generics));
    let unwrapped = value.as_ref().map(|value| {
        let unwrapped = phases::peel(peels, &code!(__value), false);
        code!({ let __value = #value; __p::any_of(__p::IntoIterator::into_iter(#unwrapped)) })
    });
    let const_reader = |limit: &Limit<'_>| match (limit.unit, &unwrapped) {
        (None, Some(unwrapped)) => code!(&__p::const_reader(&|| __p::measured::of(#unwrapped).__const_reader())),
        (None, None) => code!(&__p::const_reader(&|| __p::measured::of(&()).__const_reader())),
        (Some(_), _) => code!(&__p::const_reader(&|| __p::measured::of("").__const_reader())),
    };
    let mut code = TokenStream::new();

    let limits = conflicts::limits(rules);
    for limit in limits.iter().filter(|limit| !surely_fits(limit, sure)) {
        if let Some(bound) = constant(model, limit.value) {
            let const_reader = const_reader(limit);
            let op = checks::op(limit.rule);
            let complaint = format!(
                "{} is outside the range of this field's values or lengths; change the bound or the type",
                limit.text()
            );
            code.extend(assertion(limit.value.span(), code!(__p::in_range(#const_reader, #op, #bound)), &complaint));
        }
    }
    for (lower, upper, complaint) in conflicts::pairs(&limits) {
        let are_literals = lower.value.number.is_some() && upper.value.number.is_some();
        if are_literals && (conflicts::excludes(lower, upper) || !(lower.is_strict() && upper.is_strict())) {
            continue;
        }
        if let (Some(low), Some(high)) = (constant(model, lower.value), constant(model, upper.value)) {
            let const_reader = const_reader(&lower);
            let above = checks::op(lower.rule);
            let below = checks::op(upper.rule);
            code.extend(assertion(
                upper.value.span(),
                code!(__p::leave_room(#const_reader, (#above, #low), (#below, #high))),
                &complaint,
            ));
        }
    }
    for rule in conflicts::together(rules) {
        if let Kind::MultipleOf(step) = &rule.kind
            && let Some(value) = constant(model, step)
            && step.number.is_none()
        {
            code.extend(assertion(
                step.span(),
                code!(__p::is_positive(#value)),
                "`multiple_of` needs a step above zero",
            ));
        }
        let items = unwrapped.as_ref().map(|it| match ty.is_some_and(|ty| types::is_standard(ty, generics)) {
            true => it.clone(),
            false => code!(@rule.span => {
                let __it = #it;
                __p::any_of(__p::IntoIterator::into_iter(__p::subject::<__p::NeedsItems, _>(__it).__subject(__it)))
            }),
        });
        let (value, peels) = match (&rule.kind, unwrapped.as_ref().zip(items)) {
            (Kind::Each | Kind::Count(..), Some((_, items))) => {
                (Some(code!(@rule.span => __p::any_of(__p::Each::each_value(#items)))), 1)
            }
            (Kind::Keys, Some((_, items))) => {
                (Some(code!(@rule.span => __p::any_of(__p::Mapping::entries(#items)).0)), 1)
            }
            (Kind::Field(name), Some((it, _))) => {
                let bound = inside::bind_field(name, false);
                (Some(code!({ let __it = #it; #bound __value })), 1)
            }
            _ => (value.clone(), peels),
        };
        let item =
            if matches!(rule.kind, Kind::Each) { ty.and_then(|ty| types::primitive_item(ty, generics)) } else { None };
        for rules in conflicts::scopes(rule) {
            code.extend(scope(model, rules, value.clone(), peels, item));
        }
    }
    code
}

/// Most bounds plainly fit, and need not cost the compiler anything.
fn surely_fits(limit: &Limit<'_>, sure: (f64, f64)) -> bool {
    let (least, most) = if limit.unit.is_some() { types::ANY_RANGE } else { sure };
    let range = match &*limit.rule.name {
        "gt" => least..=most - 1.0,
        "lt" => least + 1.0..=most,
        _ => least..=most,
    };
    limit.value.number.is_some_and(|bound| {
        range.contains(&bound.to_f64()) && (matches!(bound, Literal::Int(..)) || most.is_infinite())
    })
}

/// The operand as an `Option<Number>`, if the compiler can be asked for it.
pub fn constant(model: &Model<'_>, operand: &Operand) -> Option<TokenStream> {
    if !operand.is_constant() || types::is_generic(operand, &model.input.generics) {
        return None;
    }
    let name = &model.input.ident;
    let value = rewrite(operand.widened(), &mut |ident, _| (ident == "Self").then(|| name.to_token_stream()));
    Some(code!(__p::const_reader(&|| __p::constant::of(&(#value)).__const_reader()).read(const { &(#value) })))
}

fn assertion(span: Span, condition: TokenStream, complaint: &str) -> TokenStream {
    let complaint = complaint.replace('{', "{{").replace('}', "}}");
    code!(@span => const _: () = ::core::assert!(#condition, #complaint);)
}
