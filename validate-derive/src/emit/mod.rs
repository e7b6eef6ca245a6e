//! Writes the impls. They only wire the user's fields to validate-core, which has all the logic.

mod checks;
mod export;
mod facts;
mod fields;
mod interop;
mod limits;
mod literals;
mod phases;
mod wire;

use crate::model::{Model, Variant};
use crate::rule::{Kind, Rule};
use crate::types;
use phases::{Phase, Scope};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::parse_quote;

/// Whether to write code that runs fast rather than code that compiles fast. A macro is built with
/// its user's profile. Both kinds mean the same, so a wrong guess costs only time.
const IS_OPTIMIZED: bool = !cfg!(debug_assertions);

pub fn implementation(model: &Model<'_>) -> TokenStream {
    let name = &model.input.ident;
    let krate = model.krate.as_ref().map_or_else(|| code!(::validate_core), ToTokens::to_token_stream);
    let context = context(model);
    let generics = bounded(model);
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let declared_bounds = &model.input.generics.where_clause;

    let facts = facts::of_type(model);
    let mut items = interop::implementations(model, &generics);
    let fields = fields::body(model);
    for (index, variant) in model.variants.iter().enumerate() {
        for field in &variant.fields {
            items.extend(wire::reader(model, index, field));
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
    let check = match model.is_enum() || !model.own.rules.is_empty() {
        true => code!(__p::check_whole(self, __check)),
        false => code! {
            __p::Derived::fields(__p::Shared(self), &mut __p::enter(__check, <Self as __p::Derived<#context>>::TYPE))
        },
    };
    let plan = match read {
        Some(_) => code!(__work.by_plan::<__p::ByFields>()),
        None => code!(__W::by_choice(__work, __p::Reading::<Self>::__PLAN)),
    };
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
            use __p::ladders::*;

            #items
            #with_context

            #[automatically_derived]
            impl #parameters __p::HasRules for #name #arguments #declared_bounds {}

            #[automatically_derived]
            impl #parameters __p::Validate<#context> for #name #arguments #bounds {
                #is_async

                #[inline]
                fn check(&self, __check: &__p::Check<'_, #context>) {
                    #check
                }

                #[inline]
                fn __plan<__W: __p::Work<Self, #context>>(__work: __W) -> __W::Output {
                    #plan
                }
            }

            #[automatically_derived]
            impl #parameters __p::Derived<#context> for #name #arguments #bounds {
                const TYPE: &'static __p::Type = #facts;

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn fields<'__v, __V: __p::Visitor<'__v, #context>>(__part: __p::Part<'__v, Self>, __visitor: &mut __V) {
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

/// The rung that a ladder ends at. Only its type matters, and in code that cannot be reached the
/// compiler finds that type and then drops the ladder, before it checks borrows or generates code.
fn chosen(ladder: &TokenStream) -> TokenStream {
    code!('__choice: { break '__choice __p::Rung::FIRST; #ladder })
}

/// The path by which a variant is matched and built.
fn path(variant: &Variant<'_>) -> TokenStream {
    let name = variant.source.iter().map(|(source, _)| &source.ident);
    code!(Self #(::#name)*)
}

/// A field of `__self` as an `Option` of a reference.
fn access(variant: &Variant<'_>, member: &syn::Member) -> TokenStream {
    if variant.source.is_none() {
        return code!(__p::Some(&__self.#member));
    }
    let path = path(variant);
    code!(match __self { #path { #member: __field, .. } => __p::Some(__field), _ => __p::None })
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

/// The methods for the rules on the type itself.
fn own_methods(model: &Model<'_>) -> TokenStream {
    if model.own.rules.is_empty() {
        return TokenStream::new();
    }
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
