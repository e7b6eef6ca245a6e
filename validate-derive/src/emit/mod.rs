//! Writes the impls. They only wire the user's fields to validate-core, which has all the logic.

mod checks;
mod export;
mod facts;
mod interop;
mod limits;
mod phases;
mod wire;

use crate::model::{Field, Model, Variant};
use crate::rule::{Kind, Rule};
use crate::types;
use phases::{Phase, Scope};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::parse_quote;

pub fn implementation(model: &Model<'_>) -> TokenStream {
    let name = &model.input.ident;
    let krate = model.krate.as_ref().map_or_else(|| code!(::validate_core), ToTokens::to_token_stream);
    let context = context(model);
    let generics = bounded(model);
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let declared_bounds = &model.input.generics.where_clause;

    let facts = facts::of_type(model);
    let mut items = interop::implementations(model, &generics);
    let mut fields = TokenStream::new();
    for (index, variant) in model.variants.iter().enumerate() {
        for field in &variant.fields {
            fields.extend(visit(model, index, field, &mut items));
            items.extend(limits::assertions(model, field));
        }
    }
    let (own, read, source) = (own_methods(model), wire::read(model), wire::source(model));
    let variant = model.is_enum().then(|| {
        let arms = model.variants.iter().map(path).zip(0_usize..).map(|(path, index)| code!(#path { .. } => #index));
        code!(#[inline] fn variant(&self) -> ::core::primitive::usize { match *self { #(#arms,)* } })
    });
    let is_async = model.own.has(&Rule::is_async) || model.fields().any(|field| field.annotations.has(&Rule::is_async));
    let is_async = is_async.then(|| {
        code!(
            const __ASYNC: ::core::primitive::bool = true;
        )
    });
    // Without a context of its own, the type is a `Model` already.
    let is_own_context = |ty: &&syn::Type| {
        !types::is_generic(ty, &generics) && !matches!(ty, syn::Type::Tuple(unit) if unit.elems.is_empty())
    };
    let with_context = model.context.as_ref().filter(is_own_context).map(|context| {
        code!(#[automatically_derived] impl #parameters __p::Model for #name #arguments #bounds { type Context = #context; type Need = __p::Needed; })
    });

    code! {
        #[allow(deprecated, unused, unreachable_patterns, irrefutable_let_patterns, clippy::all, clippy::pedantic, clippy::nursery)]
        const _: () = {
            use #krate::__private as __p;
            use __p::{Aliased as _, NeedsContext as _, Unreachable as _};

            #items
            #with_context

            #[automatically_derived]
            impl #parameters __p::HasRules for #name #arguments #declared_bounds {}

            #[automatically_derived]
            impl #parameters __p::Validate<#context> for #name #arguments #bounds {
                #is_async

                #[inline]
                fn check(&self, __check: &__p::Check<'_, #context>) {
                    <__p::ByFields as __p::Plan<Self, #context>>::check(self, __check);
                }

                #[inline]
                fn __plan<__W: __p::Work<Self, #context>>(__work: __W) -> __W::Output {
                    __work.by_plan::<__p::ByFields>()
                }
            }

            #[automatically_derived]
            impl #parameters __p::Derived<#context> for #name #arguments #bounds {
                const TYPE: &'static __p::Type = #facts;

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn fields<'__v, __V: __p::Visitor<'__v, Self, #context>>(__visitor: &mut __V) where Self: '__v {
                    #fields
                }

                #variant #own #read #source
            }
        };
    }
}

fn context(model: &Model<'_>) -> TokenStream {
    model.context.as_ref().map_or_else(|| code!(()), ToTokens::to_token_stream)
}

/// The path by which a variant is matched and built.
fn path(variant: &Variant<'_>) -> TokenStream {
    let name = variant.source.iter().map(|(source, _)| &source.ident);
    code!(Self #(::#name)*)
}

/// A field of `whole` as an `Option` of a reference.
fn access(variant: &Variant<'_>, member: &syn::Member, whole: &TokenStream, mutability: &TokenStream) -> TokenStream {
    if variant.source.is_none() {
        return code!(__p::Some(&#mutability #whole.#member));
    }
    let path = path(variant);
    code!(match #whole { #path { #member: __field, .. } => __p::Some(__field), _ => __p::None })
}

fn bounded(model: &Model<'_>) -> syn::Generics {
    let mut generics = model.input.generics.clone();
    let mut found = Vec::new();
    for field in
        model.fields().filter(|field| field.annotations.skip.is_none() && generics.type_params().next().is_some())
    {
        types::parameters(field.serde.ty, &generics, &mut found);
    }
    let predicates = &mut generics.make_where_clause().predicates;
    match &model.bound {
        Some(bound) => predicates.extend(bound.clone()),
        None => {
            predicates.extend(found.into_iter().map(|ty| -> syn::WherePredicate { parse_quote!(#ty: __p::Validate) }))
        }
    }
    generics
}

/// The call that shows one field to the visitor.
fn visit(model: &Model<'_>, index: usize, field: &Field<'_>, items: &mut TokenStream) -> TokenStream {
    let variant = &model.variants[index];
    let (ty, rules) = (field.serde.ty, &field.annotations.rules);
    let scope = Scope::of_field(model, variant, field);
    let (exported, arguments) = export::rules(rules);
    let facts = facts::of_field(model, index, field, &exported);
    let get = access(variant, &field.serde.member, &code!(__self), &code!());
    let get_mut = access(variant, &field.serde.member, &code!(__self), &code!(mut));
    items.extend(wire::reader(model, index, field));
    // Each closure costs the compiler time, so the commonest fields do without these two.
    let plan = wire::plan(model, index, field);
    let plan = if wire::is_plain(field) { code!(__p::rung::<#ty, __p::Free>) } else { code!(|| #plan) };
    let is_untouched = wire::is_plain(field) && !field.annotations.has(&Rule::is_sanitizer);
    let get_mut = if is_untouched { code!(__p::untouched) } else { code!(|__self| #get_mut) };
    let built_in = scope.emit(rules, Phase::BuiltIn);

    let extra = |key: TokenStream, head: TokenStream, body: TokenStream| {
        (!body.is_empty()).then(|| code!(#key: __p::Some(#head { #body }),))
    };
    let extras: TokenStream = [
        extra(code!(custom), code!(|__value, __check, __whole, __passed|), scope.emit(rules, Phase::Custom)),
        extra(code!(sanitize), code!(|__value|), scope.emit(rules, Phase::Sanitize)),
        extra(code!(spawn), code!(|__value, __tasks|), scope.emit(rules, Phase::Spawn)),
        (!arguments.is_empty()).then(|| code!(arguments: __p::Some(|| __p::Vec::from([#(#arguments),*])),)),
        wire::default(model, field)
            .map(|default| code!(default: __p::Some((#default, |__value| __p::probe(__value).export()(__value))),)),
    ]
    .into_iter()
    .flatten()
    .collect();
    let extras =
        if extras.is_empty() { code!(__p::Extras::NONE) } else { code!(__p::Extras { #extras ..__p::Extras::NONE }) };
    code! {
        __visitor.field::<#ty, _>(#facts, |__self| #get, #get_mut, #plan, |__value, __check, __whole| { #built_in }, #extras);
    }
}

/// The methods for the rules on the type itself.
fn own_methods(model: &Model<'_>) -> TokenStream {
    let (scope, context) = (Scope::of_type(model), context(model));
    let method = |head: TokenStream, phase| {
        let body = scope.emit(&model.own.rules, phase);
        let whole = (phase == Phase::Custom).then(|| code!(let __whole = __p::Some(self);));
        (!body.is_empty()).then(|| code!(#[inline] #head { #whole let __value = self; #body }))
    };
    let rules = method(
        code!(fn own_rules(&self, __check: &__p::Check<'_, #context>, __passed: ::core::primitive::bool)),
        Phase::Custom,
    );
    let sanitizers = method(code!(fn own_sanitizers(&mut self)), Phase::Sanitize);
    let tasks = method(code!(fn own_tasks<'__v>(&'__v self, __tasks: &mut __p::Tasks<'__v>)), Phase::Spawn);
    code!(#rules #sanitizers #tasks)
}

fn is_sanitize(rule: &Rule) -> bool {
    matches!(rule.kind, Kind::Sanitize(_))
}
