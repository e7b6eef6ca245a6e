//! The code of the rules that compare a value with the stored one: `on_change(…)` and `transition`.

use super::checks;
use super::phases::Scope;
use crate::model::Model;
use crate::rule::Rule;
use crate::types;
use proc_macro2::TokenStream;
use syn::{WherePredicate, parse_quote};

/// The statement that offers `__value` for being paired with the stored one.
pub fn offer(model: &Model<'_>, rule: &Rule) -> TokenStream {
    let site = checks::site(model, rule);
    code!(__tasks.offer_compared(#site, __value);)
}

/// Runs `body` unless `__value` is the same as the stored one, or is in a patch that is only decoded.
pub fn if_changed(model: &Model<'_>, rule: &Rule, body: &TokenStream) -> TokenStream {
    let site = checks::site(model, rule);
    let has_limit = rule.has(&super::rule_info::is_limit);
    let is_changed = code!(@rule.span => __p::is_changed(__check, #site, __value, #has_limit));
    code!(if #is_changed { #body })
}

/// The statement that runs `transition = f`.
pub fn transition(scope: &Scope<'_>, rule: &Rule) -> TokenStream {
    let function = &rule.operands()[0];
    let span = function.span();
    let site = checks::site(scope.model, rule);
    let typed = match checks::untyped_parameters(function) {
        2 => code!(@span => __p::binary(__value, __value, #function)),
        3 => code!(@span => __p::ternary(__value, __check.context(), #function)),
        _ => code!(@span => #function),
    };
    let [old, new] = [code!(@span => __old), code!(@span => __value)].map(|value| {
        let inside = match scope.model.inner_field().filter(|_| scope.slot.is_none()) {
            Some(inner) => {
                let member = &scope.model.variants[0].fields[inner].serde.member;
                code!(__p::Some(&#value.#member))
            }
            None => scope.peel(&value),
        };
        code!(@span => __rule.on(__value).__argument(#value, #inside))
    });
    let replaced = code!(@rule.span => __p::replaced(__check, #site, __value));
    code! {@span =>
        for __old in #replaced {
            __p::with_transition(__check, &#typed, |__rule| __rule.check(#old, #new));
        }
    }
}

/// What a generic type's impl needs for the rules that keep a value as a `dyn Any`.
pub fn bounds(model: &Model<'_>) -> Vec<WherePredicate> {
    let generics = &model.input.generics;
    if generics.type_params().next().is_none() {
        return Vec::new();
    }
    let name = &model.input.ident;
    let arguments = generics.split_for_impl().1;
    let whole: syn::Type = parse_quote!(#name #arguments);
    let mut bounds = Vec::new();
    for (ty, annotations) in model.fields().map(|it| (it.serde.ty, &it.annotations)).chain([(&whole, &model.own)]) {
        if !annotations.has(&|rule| rule.compares() || rule.is_batch()) {
            continue;
        }
        let mut parameters = Vec::new();
        types::parameters(ty, generics, &mut parameters);
        bounds.extend(parameters.iter().map(|parameter| -> WherePredicate { parse_quote!(#parameter: 'static) }));
        if !parameters.is_empty() && annotations.has_here(&Rule::compares) {
            bounds.push(parse_quote!(#ty: ::core::cmp::PartialEq + 'static));
        }
    }
    bounds
}
