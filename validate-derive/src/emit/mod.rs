//! Writes the impls. They only wire the user's fields to validate-core, which has all the logic.
//!
//! Each token that is written here is compiled again for each of the user's types. So a rule is one call, and what other
//! features need to know of it is constant data. The price is that a rule is written twice, by `checks` and by `rule_info`:
//!
//! ```text
//! #[validate(max = 20)]
//!
//! __p::max(__check, __it, 20);            // the call
//! __p::Bound(__p::Max, __p::Int(20))      // the data
//! ```

mod changes;
mod checks;
mod conditions;
mod debug;
mod field_context;
mod groups;
mod inside;
mod interop;
mod limits;
mod newtype;
mod notation;
mod other_fields;
mod patch;
mod pattern;
mod phases;
mod plans;
mod reuse;
mod rule_info;
mod rustdoc;
mod serialization;
mod subjects;
mod type_info;
mod validator_compat;
mod visit_field;
mod walks;

pub use newtype::valid;

use crate::model::{Model, Variant};
use crate::rule::{Kind, Rule};
use crate::types;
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

    let info = type_info::items(model);
    let doc = rustdoc::list(model).into_iter();
    let mut items = interop::implementations(model, &generics);
    items.extend(newtype::implementations(model));
    items.extend(reuse::implementations(model, &generics));
    items.extend(plans::reads_as_argument(model));
    items.extend(debug::implementation(model));
    for slot in model.slots() {
        items.extend(plans::reader(model, slot));
        items.extend(limits::assertions(model, slot.field));
    }
    let functions = Some(walks::functions(model)).filter(|functions| !functions.is_empty()).into_iter();
    let check = walks::check(model);
    let sanitize = walks::sanitize(model);
    let start_async = walks::start_async(model);
    let key = walks::key(model);
    let field = visit_field::body(model);
    let assemble = plans::assemble(model);
    let source = plans::source(model);
    let is_async = model.own.has(&Rule::is_async) || model.fields().any(|field| field.annotations.has(&Rule::is_async));
    let is_async = is_async.then(|| {
        code!(
            const __ASYNC: ::core::primitive::bool = true;
        )
    });
    let plan = match assemble {
        Some(_) => code!(__p::PlanFor::<Self, __p::Assembled>::NEW),
        None => code!(__p::PlanOf::<Self>::__PLAN),
    };
    // Without a context of its own, the type is a `Model` already.
    let is_own_context = |ty: &&syn::Type| {
        !types::is_generic(ty, &generics) && !matches!(ty, syn::Type::Tuple(unit) if unit.elems.is_empty())
    };
    let with_context = model.context.as_ref().filter(is_own_context).map(|context| {
        code!(#[automatically_derived] impl #parameters __p::Model for #name #arguments #bounds { type Context = #context; type Need = __p::Needed; })
    });

    // A type without nested ones is what long lists are made of, and in their loops its guards are hoisted.
    let inline = model.fields().all(|field| types::is_plain(field.serde.ty, &generics)).then(|| code!(#[inline]));
    items.extend(patch::implementations(model, &generics, with_context.is_some()));

    code! {
        #[allow(deprecated, unused, unreachable_patterns, irrefutable_let_patterns, clippy::all, clippy::pedantic, clippy::nursery)]
        const _: () = {
            use #krate::__private as __p;
            use __p::traits::*;

            #items
            #with_context
            #(impl #parameters #name #arguments #bounds { #functions })*

            #[automatically_derived]
            #[doc(hidden)]
            impl #parameters __p::HasRules for #name #arguments #declared_bounds {}

            #(#[doc = #doc])*
            #[automatically_derived]
            impl #parameters __p::Validate<#context> for #name #arguments #bounds {
                #is_async

                #inline
                #[doc(hidden)]
                fn check(&self, __check: &__p::Check<'_, #context>) {
                    #check
                }

                #inline
                fn __sanitize_within(&mut self, __depth: &mut __p::Depth) {
                    #sanitize
                }

                fn __plan<__W: __p::PlanVisitor<Self, #context>>(__visitor: __W) -> __W::Output {
                    __W::visit_plan(__visitor, #plan)
                }
            }

            #[automatically_derived]
            #[doc(hidden)]
            impl #parameters __p::Reflect<#context> for #name #arguments #bounds {
                #info

                fn visit_field<'__de, __E: __p::FieldVisitor<'__de, #context>>(__index: ::core::primitive::usize, __visitor: &mut __E) {
                    #field
                }

                #start_async #key #assemble #source
            }
        };
    }
}

fn context(model: &Model<'_>) -> TokenStream {
    model.context.as_ref().map_or_else(|| code!(()), ToTokens::to_token_stream)
}

/// An expression with the type of `choice`, which is never evaluated.
///
/// Only the type of a plan matters. In unreachable code the compiler infers that, and then drops the code before it
/// checks borrows or generates anything.
fn chosen(choice: &TokenStream) -> TokenStream {
    code!('__choice: { break '__choice __p::PlanFor::NEW; #choice })
}

/// The path by which a variant is matched and built.
fn path(variant: &Variant<'_>) -> TokenStream {
    let name = variant.source.iter().map(|(source, _)| &source.ident);
    code!(Self #(::#name)*)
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
    predicates.extend(changes::bounds(model));
    generics
}

/// Whether the rule may change what the rules inside the value see.
fn is_sanitize(rule: &Rule) -> bool {
    matches!(rule.kind, Kind::Sanitize(_)) || matches!(rule.kind, Kind::Field(_)) && rule.has(&Rule::is_sanitizer)
}
