//! The `Debug` impl that `#[validate(debug)]` asks for: the standard derive's, with stars for secrets.

use super::{chosen, path, plans};
use crate::model::{Model, Variant};
use crate::{secrets, types};
use proc_macro2::{Ident, Span, TokenStream};
use serde_derive_internals::ast::Style;
use syn::ext::IdentExt;
use syn::{Member, parse_quote};

pub fn implementation(model: &Model<'_>) -> Option<TokenStream> {
    model.debug?;
    let name = &model.input.ident;
    let generics = bounded(model);
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let arms = model.variants.iter().map(|variant| arm(model, variant));
    Some(code! {
        #[automatically_derived]
        impl #parameters ::core::fmt::Debug for #name #arguments #bounds {
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                match *self { #(#arms)* }
            }
        }
    })
}

/// As the standard derive does, asks `Debug` of each type parameter, and of each associated type of one in a field.
fn bounded(model: &Model<'_>) -> syn::Generics {
    let declared = &model.input.generics;
    let mut generics = declared.clone();
    let predicates = &mut generics.make_where_clause().predicates;
    for parameter in declared.type_params().map(|parameter| &parameter.ident) {
        predicates.push(parse_quote!(#parameter: ::core::fmt::Debug));
    }
    let mut in_fields = Vec::new();
    for field in model.fields() {
        types::parameters(field.serde.ty, declared, &mut in_fields);
    }
    for ty in in_fields.into_iter().filter(|ty| types::name(ty).is_empty()) {
        predicates.push(parse_quote!(#ty: ::core::fmt::Debug));
    }
    generics
}

fn arm(model: &Model<'_>, variant: &Variant<'_>) -> TokenStream {
    let name = variant.source.as_ref().map_or(&model.input.ident, |(source, _)| &source.ident).unraw().to_string();
    let mut bindings = TokenStream::new();
    let mut fields = TokenStream::new();
    for (at, field) in variant.fields.iter().enumerate() {
        let member = &field.serde.member;
        let binding = Ident::new(&format!("__field_{at}"), Span::mixed_site());
        bindings.extend(code!(#member: ref #binding,));
        let shown = shown(model, variant, at, &binding);
        fields.extend(match member {
            Member::Named(name) => {
                let name = name.unraw().to_string();
                code!(.field(#name, #shown))
            }
            Member::Unnamed(_) => code!(.field(#shown)),
        });
    }
    let body = match variant.style {
        Style::Struct => code!(__f.debug_struct(#name) #fields .finish()),
        Style::Tuple | Style::Newtype | Style::Unit => code!(__f.debug_tuple(#name) #fields .finish()),
    };
    let path = path(variant);
    code!(#path { #bindings .. } => #body,)
}

/// The `&dyn Debug` for the field at that position.
fn shown(model: &Model<'_>, variant: &Variant<'_>, at: usize, value: &Ident) -> TokenStream {
    let field = &variant.fields[at];
    if field.annotations.secret.or(model.own.secret).is_some() {
        return code!(&__p::Stars);
    }
    // Only the compiler knows whether a field's type has a secret in it.
    let equal = secrets::equal_to(&variant.fields, at);
    let search = if equal.len() > 1 { code!(__p::has_secret) } else { code!(__p::debug_shows_secret) };
    let mut tests = Vec::new();
    for ty in equal.into_iter().map(|other| variant.fields[other].serde.ty) {
        if !types::is_plain(ty, &model.input.generics) {
            let plan = chosen(&plans::describing_plan(model, ty));
            tests.push(code!(#search(#plan)));
        }
    }
    for flag in super::reuse::secret_flags(&variant.fields, at) {
        tests.push(code!(#flag != 0));
    }
    let value = code!(@syn::spanned::Spanned::span(field.serde.ty) => #value);
    if tests.is_empty() { value } else { code!(if #(#tests)||* { &__p::Stars } else { #value }) }
}
