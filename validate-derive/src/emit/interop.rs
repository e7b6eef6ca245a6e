//! The impls that `#[validate(schemars)]` and `#[validate(utoipa)]` ask for.

use super::context;
use crate::model::Model;
use proc_macro2::TokenStream;

pub fn implementations(model: &Model<'_>, generics: &syn::Generics) -> TokenStream {
    of(model, generics, &code!(Self), None)
}

/// The same for the type of its patch.
pub fn of_patch(model: &Model<'_>, generics: &syn::Generics, whole: &TokenStream) -> TokenStream {
    of(model, generics, whole, Some(code!(__Patch<#whole>)))
}

fn of(model: &Model<'_>, generics: &syn::Generics, whole: &TokenStream, patch: Option<TokenStream>) -> TokenStream {
    let ident = &model.input.ident;
    let context = context(model);
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let has_arguments = patch.is_some() || generics.type_params().next().is_some();
    let (ty, name, plan) = match patch {
        Some(patch) => (patch, code!(patch_name), code!(__p::patch::Patching)),
        None => (code!(#ident #arguments), code!(name), code!(__p::WithContext)),
    };
    let of = |path: TokenStream, body: TokenStream| code!(#[automatically_derived] impl #parameters __p::interop::#path for #ty #bounds { #body });
    let text = code!(__p::Cow<'static, ::core::primitive::str>);
    let graph = code!(__p::interop::graph::<#whole, #context, #plan>());
    let name = code!(__p::interop::#name::<#whole, #context>());
    let mut code = TokenStream::new();
    if model.schemars.is_some() {
        code.extend(of(code!(schemars::JsonSchema), code! {
            fn schema_name() -> #text {
                #name
            }
            fn schema_id() -> #text {
                __p::Cow::Borrowed(::core::any::type_name::<Self>())
            }
            fn json_schema(__generator: &mut __p::interop::schemars::SchemaGenerator) -> __p::interop::schemars::Schema {
                __p::interop::schemars::schema::<Self, #whole, #context, #plan>(__generator)
            }
        }));
    }
    if model.utoipa.is_some() {
        let utoipa = code!(__p::interop::utoipa);
        let component = code!(#utoipa::Component::of(#graph, #name, #has_arguments));
        // `PartialSchema` follows from this, which is what utoipa asks of a type that is written with its arguments.
        code.extend(of(
            code!(utoipa::ComposeSchema),
            code!(fn compose(__arguments: __p::Vec<#utoipa::Schema>) -> #utoipa::Schema { #component.compose(&__arguments) }),
        ));
        code.extend(of(
            code!(utoipa::ToSchema),
            code! {
                fn name() -> #text {
                    #name
                }
                fn schemas(__schemas: &mut __p::Vec<(__p::String, #utoipa::Schema)>) {
                    #component.add_to(__schemas);
                }
            },
        ));
        code.extend(of(code!(utoipa::IntoParams), code! {
            fn into_params(__place: impl ::core::ops::Fn() -> __p::Option<#utoipa::ParameterIn>) -> __p::Vec<#utoipa::Parameter> {
                #utoipa::parameters(#graph, __place())
            }
        }));
    }
    code
}
