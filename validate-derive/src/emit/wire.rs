//! The code that says how fields are walked and decoded.

use super::{chosen, context, path};
use crate::model::{Field, Model};
use crate::types;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident};
use serde_derive_internals::attr::Default;
use syn::Type;
use syn::spanned::Spanned;

/// An expression whose type is the field's plan.
pub fn plan(model: &Model<'_>, variant: usize, field: &Field<'_>) -> TokenStream {
    let (ty, context) = (field.serde.ty, context(model));
    let mut plan = match field.annotations.skip {
        Some(_) => readable(ty, code!(__p::rung::<#ty, #context>().unchecked())),
        None => plan_of(model, ty),
    };
    if let Some(span) = field.annotations.nested {
        plan = code!(@span => #plan.nested());
    }
    // A newtype may be a map's key.
    if model.variants[variant].fields.len() == 1 && !types::is_primitive(ty) {
        plan = code!(#plan.named());
    }
    let plan = match (field.serde.attrs.deserialize_with(), reader_name(model, variant, field)) {
        (_, Some(reader)) => code!(#plan.wired::<#reader>()),
        (Some(_), None) if !is_borrow_helper(field) => code!(#plan.wired::<__p::Unreadable>()),
        _ => plan,
    };
    // The ladder of a primitive is too short to be worth dropping.
    if types::is_primitive(ty) && field.annotations.skip.is_none() { plan } else { chosen(&plan) }
}

/// Whether the field's plan is simply that of a primitive's own `Validate`.
pub fn is_plain(field: &Field<'_>) -> bool {
    types::is_built_in(field.serde.ty)
        && field.annotations.skip.is_none()
        && field.serde.attrs.deserialize_with().is_none()
}

fn plan_of(model: &Model<'_>, ty: &Type) -> TokenStream {
    if types::is_built_in(ty) {
        return code!(__p::rung::<#ty, __p::Free>());
    }
    if types::is_primitive(ty) {
        return code!(__p::rung::<#ty, ()>().string_plan());
    }
    let written = types::arguments(ty, &model.input.generics);
    let arguments = written.iter().enumerate().map(|(index, argument)| {
        let plan = plan_of(model, argument);
        // The first of several may be a map's key, and the only one a set's item.
        if index == 0 && !types::is_primitive(argument) && types::arguments(argument, &model.input.generics).is_empty()
        {
            return code!(#plan.named());
        }
        plan
    });
    let (context, span) = (context(model), ty.span());
    readable(
        ty,
        match written.is_empty() {
            true => code!(@span => __p::bare::<#ty, #context>().__walked()),
            false => code!(@span => __p::plan::<#ty, #context, _>((#(#arguments,)*)).__walked()),
        },
    )
}

fn readable(ty: &Type, plan: TokenStream) -> TokenStream {
    if types::has_lifetime(ty.to_token_stream()) { plan } else { code!(#plan.__readable()) }
}

/// serde gives a borrowed `Cow` a `deserialize_with` of its own, which reads what `Cow` reads.
pub fn is_borrow_helper(field: &Field<'_>) -> bool {
    field
        .serde
        .attrs
        .deserialize_with()
        .is_some_and(|with| with.path.segments.first().is_some_and(|first| first.ident == "_serde"))
}

/// A function for a generic field may need bounds that are not in sight, so it is not called.
fn reader_name(model: &Model<'_>, variant: usize, field: &Field<'_>) -> Option<Ident> {
    let with = field.serde.attrs.deserialize_with()?;
    let is_generic =
        types::is_generic(field.serde.ty, &model.input.generics) || types::is_generic(with, &model.input.generics);
    let position = model.variants[variant].fields.iter().position(|other| other.serde.member == field.serde.member)?;
    (!is_generic && !is_borrow_helper(field) && !field.serde.attrs.skip_deserializing())
        .then(|| format_ident!("__With{variant}x{position}"))
}

/// A type that decodes a field through its `deserialize_with` function.
pub fn reader(model: &Model<'_>, variant: usize, field: &Field<'_>) -> Option<TokenStream> {
    let (name, ty, with) = (reader_name(model, variant, field)?, field.serde.ty, field.serde.attrs.deserialize_with());
    Some(code! {
        struct #name;

        impl __p::Wire<#ty> for #name {
            const OPAQUE: ::core::primitive::bool = true;
            const READS: ::core::primitive::bool = true;

            fn read<'__de, __I: __p::Input<'__de>>(__input: __I) -> __p::Result<__p::Box<#ty>, __I::Error> {
                #with(__input).map(__p::Box::new)
            }
        }
    })
}

/// A closure that gives serde's default for the field, or `None` where that is out of sight.
pub fn default(model: &Model<'_>, field: &Field<'_>) -> Option<TokenStream> {
    let (ty, member, generics) = (field.serde.ty, &field.serde.member, &model.input.generics);
    let value = match (field.serde.attrs.default(), model.serde.default()) {
        (Default::None, Default::None) => return None,
        (Default::Default, _) => code!(__p::rung::<#ty, ()>().default()),
        (Default::Path(path), _) if !types::is_generic(ty, generics) => code!(__p::Some(#path())),
        (Default::None, Default::Default) => code!(__p::rung::<Self, ()>().default().map(|__all| __all.#member)),
        (Default::None, Default::Path(path)) if generics.params.is_empty() => code!(__p::Some(#path().#member)),
        _ => code!(__p::None),
    };
    Some(code!(|| #value))
}

/// `Derived::read`. A generic type's `Deserialize` is out of sight, so it is built field by field.
pub fn read(model: &Model<'_>) -> Option<TokenStream> {
    let borrows = model.fields().any(|field| types::has_lifetime(field.serde.ty.to_token_stream()));
    if model.input.generics.params.is_empty() && !borrows {
        return None;
    }
    let context = context(model);
    let arms = model.variants.iter().enumerate().map(|(index, variant)| {
        let fields = variant.fields.iter().map(|field| {
            let (member, ty, plan) = (&field.serde.member, field.serde.ty, plan(model, index, field));
            let default = default(model, field).map_or_else(|| code!(__p::None), |default| code!(__p::Some(#default)));
            code!(#member: __p::take::<_, #ty, #context, _>(__parts, #plan, #default)?)
        });
        let path = path(variant);
        code!(#index => __p::Ok(#path { #(#fields,)* }),)
    });
    Some(code! {
        fn read<'__de, __I: __p::Input<'__de>>(__input: __I) -> __p::Result<Self, __I::Error> {
            let (__variant, __parts) = __input.parts::<Self, #context>()?;
            let __parts = &mut __p::IntoIterator::into_iter(__parts);
            match __variant { #(#arms)* _ => __p::Err(__I::unavailable()) }
        }
    })
}

/// `Derived::source`, for a type that serde converts from another.
pub fn source(model: &Model<'_>) -> Option<TokenStream> {
    let ty = model.serde.type_from().or(model.serde.type_try_from())?;
    // It may borrow from the input, by a lifetime that only serde's impl declares.
    let (ty, plan) = match types::has_lifetime(ty.to_token_stream()) {
        true => (code!(()), code!(__p::rung::<(), __p::Foreign>())),
        false => (ty.to_token_stream(), chosen(&code!(__p::rung::<#ty, ()>().key_plan().__readable()))),
    };
    Some(code! {
        fn source<__D: __p::Describer>(__describer: &mut __D) -> __p::Option<__p::Id> {
            __p::source::<_, #ty, (), _>(__describer, #plan)
        }
    })
}
