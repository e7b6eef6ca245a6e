//! What `#[validate(patch)]` asks for: the type of the patch, and the way to each field.

use super::phases::{Phase, Scope};
use super::{chosen, context, field_context, interop, plans, type_info, visit_field};
use crate::model::{Field, Model};
use crate::types;
use proc_macro2::TokenStream;
use syn::spanned::Spanned;

/// How many layers an alias may hide.
const HIDDEN_LAYERS: usize = 3;

/// The expression that has the field's way of taking a patch.
fn way(model: &Model<'_>, field: &Field<'_>) -> TokenStream {
    let ty = field.serde.ty;
    let context = context(model);
    let is_whole = field.annotations.replace.is_some() || field.serde.attrs.deserialize_with().is_some();
    if is_whole || !is_changed(model, field) || types::is_primitive(ty) {
        return code!(__p::PlanFor::<#ty, __p::patch::Replaced>::NEW);
    }
    let peels = (0..types::depth(ty, &model.input.generics) + HIDDEN_LAYERS).map(|_| code!(.__peel()));
    let layers = match field_context::rule(field) {
        Some(rule) => field_context::choose(model, field, rule, &code!(__context.layers::<#ty>())),
        None => code!(@ty.span() => __p::patch::layers::<#ty, #context>()),
    };
    chosen(&code!(@ty.span() => #layers #(#peels)* .__core()))
}

fn is_changed(model: &Model<'_>, field: &Field<'_>) -> bool {
    type_info::is_sent(model, field) && field.annotations.read_only.is_none()
}

pub fn implementations(model: &Model<'_>, generics: &syn::Generics, has_context: bool) -> Option<TokenStream> {
    model.patch?;
    let name = &model.input.ident;
    let context = context(model);
    let mut generics = generics.clone();
    let arguments = model.input.generics.split_for_impl().1;
    let whole = code!(#name #arguments);
    let is_generic = !generics.params.is_empty();
    if is_generic {
        generics
            .make_where_clause()
            .predicates
            .push(syn::parse_quote!(#whole: ::core::clone::Clone + __p::DeserializeOwned));
    }
    let (parameters, _, bounds) = generics.split_for_impl();

    let merges = model.fields().map(|field| {
        let way = way(model, field);
        let is_flattened = field.serde.attrs.flatten() && is_changed(model, field);
        code!(@field.serde.ty.span() => __p::patch::merging(|| #way, #is_flattened))
    });
    let arms = model.slots().into_iter().filter(|slot| is_changed(model, slot.field)).map(|slot| {
        let index = slot.index;
        let member = &slot.field.serde.member;
        let ty = slot.field.serde.ty;
        let plan = plans::reading_plan(model, slot);
        let way = way(model, slot.field);
        let code = visit_field::code_of(model, slot);
        code!(#index => __part.field(&mut self.#member, #plan, #way, &__p::FieldCode::<#ty, #context> { #code ..__p::FieldCode::NONE }),)
    });
    let sanitizers = Scope::of_type(model).emit(&model.own.rules, Phase::Sanitize);
    // A constant of a trait is evaluated only where it is used.
    let evaluated =
        (!is_generic).then(|| code!(const _: &[__p::patch::MergeInfo] = <#whole as __p::patch::Patchable>::__MERGES;));
    let with_context = has_context.then(|| {
        code!(#[automatically_derived] impl #parameters __p::Model for __Patch<#whole> #bounds { type Context = #context; type Need = __p::Needed; })
    });
    let interop = interop::of_patch(model, &generics, &whole);

    Some(code! {
        #evaluated

        #[automatically_derived]
        impl #parameters __p::patch::Patchable for #whole #bounds {
            type Context = #context;
            type Patch = __Patch<Self>;

            const __MERGES: &'static [__p::patch::MergeInfo] = &[#(#merges),*];

            fn __merge(&mut self, __index: ::core::primitive::usize, __part: &__p::patch::Part<'_>) {
                match __index { #(#arms)* _ => {} }
            }

            fn __sanitize_whole(&mut self) {
                let __value = self;
                #sanitizers
            }
        }

        #[doc(hidden)]
        pub struct __Patch<T>(__p::patch::Changes<T>);

        impl<T> ::core::ops::Deref for __Patch<T> {
            type Target = __p::patch::Changes<T>;

            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl<T> ::core::clone::Clone for __Patch<T> {
            fn clone(&self) -> Self {
                Self(::core::clone::Clone::clone(&self.0))
            }
        }

        impl<T> ::core::fmt::Debug for __Patch<T> {
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, __f)
            }
        }

        impl<'__de, T> __p::patch::Deserialize<'__de> for __Patch<T> {
            fn deserialize<__D: __p::Deserializer<'__de>>(__input: __D) -> __p::Result<Self, __D::Error> {
                __p::patch::read(__input).map(Self)
            }
        }

        #[automatically_derived]
        impl #parameters __p::Validate<#context> for __Patch<#whole> #bounds {
            const __ASYNC: ::core::primitive::bool = <#whole as __p::Validate<#context>>::__ASYNC;

            fn check(&self, __check: &__p::Check<'_, #context>) {
                __p::patch::check(&self.0, __check);
            }

            fn __plan<__W: __p::PlanVisitor<Self, #context>>(__visitor: __W) -> __W::Output {
                __W::visit_plan(__visitor, __p::PlanFor::<Self, __p::patch::Sent<#whole>>::NEW)
            }
        }

        #with_context #interop
    })
}
