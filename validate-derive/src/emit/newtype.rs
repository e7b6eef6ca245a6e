//! What a newtype gets: parsing from text, and its rules as data for `valid!`.

use super::limits;
use crate::model::{Field, Model};
use crate::operand::Operand;
use crate::rule::{Kind, Rule};
use crate::{syntax, types};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::Lit;

pub fn implementations(model: &Model<'_>) -> Option<TokenStream> {
    let field = model.inner_field().and(model.fields().next()).filter(|_| model.fields().count() == 1)?;
    let (name, member, ty) = (&model.input.ident, &field.serde.member, field.serde.ty);
    let mut generics = model.input.generics.clone();
    generics.make_where_clause().predicates.push(syn::parse_quote!(for<'__t> #ty: __p::FromText<'__t>));
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let (kind, range) = match &*types::name(ty) {
        "bool" => ("boolean", code!(__p::None)),
        "f32" | "f64" => ("number", code!(__p::None)),
        name if name != "char" && types::is_built_in(ty) => {
            ("integer", code!(__p::Some([<#ty>::MIN.into(), <#ty>::MAX.into()])))
        }
        _ => ("", code!(__p::None)),
    };
    let constants = (types::is_primitive(ty) && generics.params.is_empty()).then(|| constants(model, field));
    Some(code! {
        #[automatically_derived]
        #[allow(private_bounds)]
        impl #parameters __p::Parsed for #name #arguments #bounds {
            fn parse(__text: &::core::primitive::str) -> __p::Result<Self, __p::Issue> {
                __p::Ok(Self { #member: __p::FromText::from_text(__text, #kind, #range)? })
            }
        }

        #constants
    })
}

fn constants(model: &Model<'_>, field: &Field<'_>) -> TokenStream {
    let (name, member, ty) = (&model.input.ident, &field.serde.member, field.serde.ty);
    let given = match &*types::name(ty) {
        "String" => code!(__p::Given::Text(__value)),
        "char" => code!(__p::Given::Char(__value)),
        "bool" => code!(__p::Given::Bool(__value)),
        "f32" => code!(__p::Given::single(__value)),
        _ => code!(__p::Given::read(__p::gauge(&|| __p::constant::new::<#ty, ()>().__gauge()).read(&__value))),
    };
    let (ty, make) = match types::is_built_in(ty) {
        true => (
            code!(#ty),
            code!(const fn __valid(__value: #ty) -> __p::Valid<Self> { __p::trusted(Self { #member: __value }) }),
        ),
        false => (
            code!(&'static ::core::primitive::str),
            code! {
                fn __valid(__value: &::core::primitive::str) -> __p::Valid<Self> where for<'__t> #ty: __p::FromLiteral<'__t> {
                    __p::trusted(Self { #member: __value.into() })
                }
            },
        ),
    };
    let cases = cases(model, field.annotations.rules.iter().chain(&model.own.rules));
    code! {
        #[doc(hidden)]
        #[allow(private_bounds)]
        impl #name {
            pub const __CASES: &'static [__p::Case] = #cases;
            pub const fn __given(__value: #ty) -> __p::Given { #given }
            pub #make
        }
    }
}

fn cases<'a>(model: &Model<'_>, rules: impl IntoIterator<Item = &'a Rule>) -> TokenStream {
    let cases = rules.into_iter().map(|rule| case(model, rule));
    code!(&[#(#cases),*])
}

fn case(model: &Model<'_>, rule: &Rule) -> TokenStream {
    let (name, inner) = (&rule.name, cases(model, &rule.inner));
    let (operands, written): (Vec<_>, Vec<_>) = match &rule.kind {
        Kind::Pattern(text) => (vec![code!(__p::Given::Text(#text))], vec![text.value()]),
        Kind::Bound(..) | Kind::Substring(_) | Kind::Operand(_) | Kind::Operands(_) | Kind::MultipleOf(_) => {
            let written = |operand: &Operand| {
                operand.expr.to_token_stream().to_string().replacen("- ", "-", usize::from(operand.number.is_some()))
            };
            rule.operands().iter().map(|operand| (given(model, rule, operand), written(operand))).unzip()
        }
        _ => rule.operands().iter().map(|_| (code!(__p::Given::Unknown), String::new())).unzip(),
    };
    let written = written.join(", ");
    let case = code!(__p::Case { name: #name, operands: &[#(#operands),*], written: #written, inner: #inner });
    let Kind::Bound(_, Some(unit)) = &rule.kind else { return case };
    let unit = unit.to_string();
    code!(__p::Case { name: #unit, operands: &[], written: "", inner: &[#case] })
}

fn given(model: &Model<'_>, rule: &Rule, operand: &Operand) -> TokenStream {
    match (syntax::literal(&operand.expr), &rule.kind) {
        (Some(Lit::Str(text)), _) => code!(__p::Given::Text(#text)),
        (Some(Lit::Char(letter)), Kind::Substring(_)) => {
            let text = letter.value().to_string();
            code!(__p::Given::Text(#text))
        }
        (Some(Lit::Bool(value)), _) => code!(__p::Given::Bool(#value)),
        _ => limits::constant(model, operand)
            .map_or_else(|| code!(__p::Given::Unknown), |number| code!(__p::Given::read(#number))),
    }
}

/// The expansion of `valid!`, which is given the path of the crate and then `Newtype(constant)`.
pub fn valid(input: TokenStream) -> syn::Result<TokenStream> {
    let mut tokens = input.into_iter();
    let (krate, call) = (tokens.next(), tokens.collect::<TokenStream>());
    let mistake = || syn::Error::new_spanned(&call, "write a newtype around one constant: `valid!(Port(8080))`");
    let syn::ExprCall { func, args, .. } = syn::parse2(call.clone()).map_err(|_| mistake())?;
    let (syn::Expr::Path(ty), Some(value), 1) = (syntax::bare(&func), args.first(), args.len()) else {
        return Err(mistake());
    };
    let span = syn::spanned::Spanned::span(value);
    Ok(quote::quote_spanned!(span=> {
        const _: () = {
            use #krate::__private::judge as __judge;
            __judge(<#ty>::__CASES, <#ty>::__given(#value))
        };
        <#ty>::__valid(#value)
    }))
}
