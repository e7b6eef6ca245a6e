//! The body of `Derived::fields`, which shows each field to a visitor.
//!
//! Every closure is one more function for the compiler to check and generate, so the commonest
//! fields have none.

use super::phases::{Phase, Scope};
use super::{context, export, literals, path, wire};
use crate::model::{Field, Model};
use crate::rule::Rule;
use proc_macro2::{Ident, Span, TokenStream};

pub fn body(model: &Model<'_>) -> TokenStream {
    let (mut parts, mut arms, mut visits) = (Vec::new(), TokenStream::new(), TokenStream::new());
    for (index, variant) in model.variants.iter().enumerate() {
        let first = parts.len();
        for field in &variant.fields {
            let part = Ident::new(&format!("__part{}", parts.len()), Span::mixed_site());
            visits.extend(visit(model, index, field, parts.len(), &part));
            parts.push(part);
        }
        let fields = || variant.fields.iter().zip(&parts[first..]);
        let may_change =
            |(field, _): &(&Field<'_>, _)| !wire::is_plain(field) || field.annotations.has(&Rule::is_sanitizer);
        arms.extend(arm(&code!(__p::Shared), &path(variant), fields().collect()));
        arms.extend(arm(&code!(__p::Unique), &path(variant), fields().filter(may_change).collect()));
    }
    let needs_whole = model.fields().any(|field| field.annotations.has(&Rule::needs_whole));
    let whole = needs_whole.then(|| code!(let __whole = __part.shared();));
    code! {
        #whole
        #(let mut #parts = __p::Absent;)*
        match __part { #arms _ => {} }
        #visits
    }
}

/// Splits a variant into its parts.
fn arm(access: &TokenStream, variant: &TokenStream, fields: Vec<(&Field<'_>, &Ident)>) -> Option<TokenStream> {
    let members = fields.iter().map(|(field, _)| &field.serde.member);
    let names: Vec<_> = (0..fields.len()).map(|at| Ident::new(&format!("__field{at}"), Span::mixed_site())).collect();
    let parts = fields.iter().map(|(_, part)| part);
    (!fields.is_empty())
        .then(|| code!(#access(#variant { #(#members: #names,)* .. }) => { #(#parts = #access(#names);)* }))
}

/// The call that shows one field to the visitor.
fn visit(model: &Model<'_>, index: usize, field: &Field<'_>, slot: usize, part: &Ident) -> TokenStream {
    let (ty, plan) = (field.serde.ty, wire::plan(model, index, field));
    let scope = Scope::of_field(model, &model.variants[index], field);
    let extras = extras(&scope, field);
    let rules = literals::rules(model, field).unwrap_or_else(|| {
        let (body, context) = (scope.emit(&field.annotations.rules, Phase::BuiltIn), context(model));
        code!(__p::Coded(|__value: &#ty, __check: &__p::Check<'_, #context>| { #body }))
    });
    if extras.is_empty() {
        return code!(__V::field(__visitor, #slot, #part, #plan, #rules););
    }
    let context = context(model);
    let extras = code!(__p::Extras::<#ty, #context> { #(#extras,)* ..__p::Extras::NONE });
    code!(__V::field_with(__visitor, #slot, #part, #plan, #rules, __p::Some(&#extras));)
}

/// The members of `Extras` that the field needs.
fn extras(scope: &Scope<'_>, field: &Field<'_>) -> Vec<TokenStream> {
    let (ty, rules) = (field.serde.ty, &field.annotations.rules);
    let body = |test: fn(&Rule) -> bool, phase| {
        field.annotations.has(&test).then(|| scope.emit(rules, phase)).filter(|body| !body.is_empty())
    };
    let (_, arguments) = export::rules(rules);
    let extras = [
        body(Rule::is_custom, Phase::Custom)
            .map(|body| code!(custom: __V::custom::<#ty, _>(&|__value, __check, __passed| { #body }))),
        body(Rule::is_sanitizer, Phase::Sanitize)
            .map(|body| extra("sanitize", "SANITIZES", &code!(|__value| { #body }))),
        body(Rule::is_async, Phase::Spawn).map(|body| extra("spawn", "SPAWNS", &code!(|__value, __tasks| { #body }))),
        (!arguments.is_empty()).then(|| extra("arguments", "DECODES", &code!(|| __p::Vec::from([#(#arguments),*])))),
        wire::default(scope.model, field).map(|default| {
            extra("default", "DECODES", &code!((#default, |__value| __p::probe(__value).export()(__value))))
        }),
    ];
    extras.into_iter().flatten().collect()
}

/// A member of `Extras`, which is there only for the visitors that have that constant set.
fn extra(name: &str, constant: &str, value: &TokenStream) -> TokenStream {
    let [name, constant] = [name, constant].map(|word| Ident::new(word, Span::mixed_site()));
    code!(#name: if __V::#constant { __p::Some(#value) } else { __p::None })
}
